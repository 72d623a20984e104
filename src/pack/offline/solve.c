/* The offline interface. */
#include "pack/offline/job.h"

#include "core/memory.h"
#include "core/report.h"
#include "pack/split_packing.h"
#include "pack/tally.h"

/* The inverse of a square's critical density. */
#define SQUARE_GUARANTEE ((3 + 2 * DISPERSE_SQRT2) / DISPERSE_PI)

typedef struct problem {
    size_t count;
    const double *radii;
    bool has_container;
    pack_frame frame;
    disperse_keyed *order; /* the input index of each of the job's discs */
    pack_job job;
} problem;

static void place_disc(void *context, const disperse_keyed *item, pack_point centre) {
    pack_disc *disc = (pack_disc *)context + item->index;
    *disc = (pack_disc){centre.x, centre.y, disc->radius};
}

/* Fills `best` by Split Packing at this size, with each disc, largest first, that is still within
 * the capacity. */
static disperse_status split(pack_job *job, double size) {
    const disperse_allocator *allocator = &job->options->allocator;
    const pack_outline outline = disperse_pack_resize(&job->outline, size);
    disperse_keyed *items = disperse_allocate(allocator, job->count, 2 * sizeof *items);
    if (!items) {
        return DISPERSE_NO_MEMORY;
    }
    disperse_sum total = {0};
    size_t taken = 0;
    for (size_t i = 0; i < job->count; i++) {
        const double weight = job->best[i].radius * job->best[i].radius;
        job->best[i].x = NAN;
        if (pack_within(disperse_sum_value(total) + weight, outline.capacity)) {
            disperse_sum_add(&total, weight);
            items[taken++] = (disperse_keyed){-weight, i};
        }
    }
    job->solved = taken <= disperse_pack_split_limit(&outline);
    if (job->solved) {
        const pack_sink sink = {place_disc, job->best};
        disperse_pack_split(&outline, items, taken, items + taken, &sink);
    }
    disperse_release(allocator, items);
    return job->solved ? DISPERSE_OK : DISPERSE_WORK_LIMIT;
}

/* The size at which the discs just reach the capacity. */
static double size_for_split(const pack_job *job) {
    disperse_sum weight = {0};
    for (size_t i = 0; i < job->count; i++) {
        disperse_sum_add(&weight, job->best[i].radius * job->best[i].radius);
    }
    return sqrt(disperse_sum_value(weight) / job->outline.capacity);
}

/* Sorts the circles that would fit the container alone. */
static bool sort_circles(problem *task) {
    pack_job *job = &task->job;
    const disperse_allocator *allocator = &job->options->allocator;
    task->order = disperse_allocate(allocator, task->count, sizeof *task->order);
    disperse_keyed *scratch = disperse_allocate(allocator, task->count, sizeof *scratch);
    const bool ready = task->order && scratch;
    const double largest =
        (job->outline.inradius + pack_tolerance(&job->outline)) * task->frame.size;
    for (size_t i = 0; ready && i < task->count; i++) {
        if (!task->has_container || task->radii[i] <= largest) {
            task->order[job->count++] = (disperse_keyed){-task->radii[i], i};
        }
    }
    if (ready) {
        disperse_sort(task->order, job->count, scratch);
    }
    disperse_release(allocator, scratch);
    return ready;
}

/* Makes the discs, in a unit near the largest radius. */
static bool start_job(problem *task) {
    pack_job *job = &task->job;
    job->best = disperse_allocate(&job->options->allocator, job->count, sizeof *job->best);
    job->trial = disperse_allocate(&job->options->allocator, job->count, sizeof *job->trial);
    if (!job->best || !job->trial) {
        return false;
    }
    task->frame.unit = pack_unit_for(-task->order[0].key);
    for (size_t i = 0; i < job->count; i++) {
        job->best[i] = (pack_disc){.radius = -task->order[i].key / task->frame.unit};
    }
    job->least = disperse_pack_least_size(&job->outline, job->count, job->best);
    const double least_radius = DISPERSE_PACK_LEAST_RADIUS * size_for_split(job);
    for (size_t i = 0; i < job->count; i++) {
        job->best[i].radius = disperse_max(job->best[i].radius, least_radius);
        job->trial[i] = job->best[i];
    }
    job->size = size_for_split(job);
    job->goal =
        task->has_container ? disperse_min(task->frame.size / task->frame.unit, job->size) : 0;
    return true;
}

static disperse_status search(pack_job *job) {
    /* The share of the progress that layouts built in one go get. */
    const double built = 0.3;
    const double whole = disperse_effort_rounded(job->options->effort);
    disperse_status status = disperse_pack_shrink_rows(job);
    while (status == DISPERSE_OK && job->effort < whole && !disperse_pack_is_done(job)) {
        const double before = job->effort;
        job->effort = disperse_effort_after(before);
        disperse_pack_shrink_gaps(job, built);
        if (job->solved && disperse_pack_goes_on(job, built)) {
            status = disperse_pack_compress(job, job->effort - before,
                                            built + (1 - built) * (job->effort / whole));
        }
    }
    return status;
}

static disperse_status run(problem *task) {
    pack_job *job = &task->job;
    const bool by_split = job->options->algorithm == DISPERSE_PACK_SPLIT;
    const double split_size = job->size;
    disperse_status status = DISPERSE_OK;
    if (!by_split && (!task->has_container || job->goal >= job->least)) {
        status = search(job);
    }
    const bool fits = !task->has_container || job->size <= disperse_round_up(job->goal);
    if (status != DISPERSE_OK || (job->solved && fits)) {
        return status;
    }
    status = split(job, fits ? split_size : job->goal);
    /* What a split was too long for, the other methods can still attempt. */
    if (!by_split && task->has_container && (status == DISPERSE_WORK_LIMIT || !fits)) {
        return status == DISPERSE_NO_MEMORY ? status : disperse_pack_fit_most(job);
    }
    return status;
}

/* Writes the centres and what is to be said of them. */
static disperse_status finish(const problem *task, double *centres, disperse_report *report,
                              disperse_pack_figures *figures) {
    const pack_job *job = &task->job;
    for (size_t i = 0; i < 2 * task->count; i++) {
        centres[i] = NAN;
    }
    for (size_t i = 0; i < job->count; i++) {
        if (!isnan(job->best[i].x)) {
            pack_to_caller(&task->frame, job->best[i].x, job->best[i].y,
                           centres + 2 * task->order[i].index);
        }
    }
    const double unit = task->has_container ? pack_unit_for(task->frame.size) : task->frame.unit;
    const pack_outline outline = disperse_pack_resize(
        &job->outline, task->has_container ? task->frame.size / unit : job->size);
    pack_tally tally = {0};
    size_t first_rejected = DISPERSE_NONE;
    for (size_t i = 0; i < task->count; i++) {
        const double radius = task->radii[i] / unit;
        if (isnan(centres[2 * i])) {
            first_rejected = tally.rejected == 0 ? i : first_rejected;
            disperse_pack_tally_rejection(&tally, &outline, radius);
        } else {
            disperse_sum_add(&tally.inserted, radius * radius);
            tally.count++;
        }
    }
    const double weight = disperse_sum_value(tally.inserted);
    *figures = disperse_pack_tally_figures(&tally, &outline, unit);
    *report = disperse_pack_tally_report(&tally, &outline, report->algorithm, weight);
    report->witness[0] = first_rejected;
    if (!task->has_container) {
        const double bound = job->count > 0 ? DISPERSE_PI * weight / (job->least * job->least) : 0;
        *report = disperse_report_make(
            report->algorithm, task->count, report->value,
            disperse_reported_upper_bound(disperse_min(bound, 1), report->value, 0),
            disperse_round_up(SQUARE_GUARANTEE));
    }
    if (job->cancelled) {
        return DISPERSE_CANCELLED;
    }
    return tally.rejected > 0 ? DISPERSE_NO_ROOM : DISPERSE_OK;
}

static disperse_status check_radii(size_t count, const double *radii, disperse_report *report) {
    for (size_t i = 0; i < count; i++) {
        const disperse_status status = disperse_pack_check(radii[i]);
        if (status != DISPERSE_OK) {
            report->witness[0] = i;
            return status;
        }
    }
    return DISPERSE_OK;
}

disperse_status disperse_pack_solve(const disperse_pack_container *container, size_t count,
                                    const double *radii, const disperse_pack_options *options,
                                    double *centres, disperse_report *report,
                                    disperse_pack_figures *figures) {
    disperse_report unwanted_report = {0};
    disperse_pack_figures unwanted_figures = {0};
    report = report ? report : &unwanted_report;
    figures = figures ? figures : &unwanted_figures;
    disperse_pack_options chosen;
    const bool valid = disperse_pack_read_options(options, &chosen);
    const char *method = chosen.algorithm == DISPERSE_PACK_SPLIT ? "split" : "search";
    *report = disperse_report_make(method, count, NAN, NAN, NAN);
    *figures = (disperse_pack_figures){.capacity = NAN, .side = NAN};
    if (!valid || (count > 0 && (!radii || !centres))) {
        return DISPERSE_BAD_ARGUMENT;
    }
    static const disperse_pack_container any_square = {.side = 1};
    problem task = {
        .count = count, .radii = radii, .has_container = container != NULL, .job.options = &chosen};
    task.job.context = disperse_context_make(&chosen.allocator, &chosen.progress, 0);
    disperse_status status = disperse_pack_read_container(container ? container : &any_square, true,
                                                          &task.job.outline, &task.frame);
    if (status == DISPERSE_OK) {
        status = check_radii(count, radii, report);
    }
    if (status == DISPERSE_OK && !sort_circles(&task)) {
        status = DISPERSE_NO_MEMORY;
    }
    if (status == DISPERSE_OK && task.job.count > 0) {
        status = start_job(&task) ? run(&task) : DISPERSE_NO_MEMORY;
    }
    if (status == DISPERSE_OK) {
        status = finish(&task, centres, report, figures);
    }
    disperse_pack_bottom_left_free(&task.job.gaps, &chosen.allocator);
    disperse_release(&chosen.allocator, task.job.best);
    disperse_release(&chosen.allocator, task.job.trial);
    disperse_release(&chosen.allocator, task.order);
    return status;
}
