/* The offline interface. */
#include "pack/offline/job.h"

#include "core/memory.h"
#include "core/report.h"
#include "pack/split_packing.h"
#include "pack/tally.h"

#include <string.h>

/* When not everything fits, a pass searches so many parts of the list, with so many discs in all
 * for each unit of effort. A long part costs half a second, where rows and gaps take a few
 * hundredths. */
enum { PARTS_A_PASS = 3, DISCS_IN_PARTS = 2048 };

/* In a long list, where gaps are seldom filled round a part, the first is to beat the best by this
 * factor. */
static const double first_hope = 1.02;

typedef struct problem {
    size_t count;
    const double *radii;
    bool has_container;
    disperse_pack_options options;
    pack_vessel vessel;
    disperse_arena arena;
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
    const pack_outline outline = disperse_pack_scale(&job->outline, size);
    disperse_keyed *items =
        disperse_allocate(job->context.allocator, job->count, 2 * sizeof *items);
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
    disperse_release(job->context.allocator, items);
    return job->solved ? DISPERSE_OK : DISPERSE_WORK_LIMIT;
}

/* The size at which the discs just reach the capacity. */
static double size_for_split(const pack_job *job) {
    const double weight = disperse_pack_placed_weight(job->count, job->best);
    return pack_size_as_wide(&job->outline, sqrt(weight / job->outline.capacity));
}

/* Sorts the circles that have a size and would fit the container alone, widened by the gap. */
static bool sort_circles(problem *task) {
    pack_job *job = &task->job;
    task->order = disperse_arena_take(&task->arena, task->count, sizeof *task->order);
    disperse_keyed *scratch =
        task->order ? disperse_allocate(task->arena.allocator, task->count, sizeof *scratch) : NULL;
    if (!scratch) {
        return false;
    }
    const double largest =
        (job->outline.inradius + pack_tolerance(&job->outline)) * task->vessel.size;
    for (size_t i = 0; i < task->count; i++) {
        const double room = task->radii[i] + task->options.gap / 2;
        if (task->radii[i] > 0 && (!task->has_container || room <= largest)) {
            task->order[job->count++] = (disperse_keyed){-room, i};
        }
    }
    disperse_sort(task->order, job->count, scratch);
    disperse_release(task->arena.allocator, scratch);
    return true;
}

/* Makes the discs, in a unit near the largest radius. */
static bool start_job(problem *task) {
    pack_job *job = &task->job;
    pack_vessel *vessel = &task->vessel;
    job->best = disperse_arena_take(&task->arena, job->count, 2 * sizeof *job->best);
    const size_t in_gaps =
        job->count < DISPERSE_PACK_GAPS_LIMIT ? job->count : DISPERSE_PACK_GAPS_LIMIT;
    if (!job->best || !disperse_pack_gaps_reserve(&job->gaps, task->arena.allocator, in_gaps)) {
        return false;
    }
    job->trial = job->best + job->count;
    vessel->unit = pack_unit_for(-task->order[0].key);
    for (size_t i = 0; i < job->count; i++) {
        job->best[i] = (pack_disc){.radius = -task->order[i].key / vessel->unit};
    }
    const double gap = task->options.gap;
    if (!task->has_container && pack_is_rectangle(&job->outline) && gap > 0) {
        job->outline.extra_width = gap / vessel->unit * (1 - job->outline.right);
        vessel->origin = (pack_point){-gap / 2, -gap / 2};
    }
    job->least = disperse_pack_least_size(&job->outline, job->count, job->best);
    const double least_radius = DISPERSE_PACK_LEAST_RADIUS * size_for_split(job);
    for (size_t i = 0; i < job->count; i++) {
        job->best[i].radius = disperse_max(job->best[i].radius, least_radius);
        job->trial[i] = job->best[i];
    }
    job->size = size_for_split(job);
    job->goal = task->has_container ? disperse_min(vessel->size / vessel->unit, job->size) : 0;
    return true;
}

static disperse_status search(pack_job *job, double effort) {
    /* The share of the progress that layouts built in one go get. */
    const double built = 0.3;
    const double whole = disperse_effort_rounded(effort);
    while (job->effort < whole && !pack_is_done(job)) {
        const double before = job->effort;
        job->effort = disperse_effort_after(before);
        disperse_pack_shrink(job, built);
        if (job->solved && !pack_is_done(job)) {
            DISPERSE_TRY(disperse_pack_compress(job, job->effort - before,
                                                built + (1 - built) * (job->effort / whole)));
        }
    }
    return DISPERSE_OK;
}

/* Searches for a small container for the `count` largest discs, and keeps them if it is within the
 * goal. Writes its size, or infinity. */
static disperse_status fit_part(pack_job *job, size_t count, double *size) {
    pack_disc *discs = disperse_allocate(job->context.allocator, count, 2 * sizeof *discs);
    if (!discs) {
        return DISPERSE_NO_MEMORY;
    }
    for (size_t i = 0; i < count; i++) {
        discs[i] = discs[count + i] = (pack_disc){.radius = job->best[i].radius};
    }
    pack_job part = {.outline = job->outline,
                     .count = count,
                     .best = discs,
                     .trial = discs + count,
                     .least = disperse_pack_least_size(&job->outline, count, discs),
                     .gaps = job->gaps, /* only its memory, which never grows */
                     .context = job->context};
    /* What an earlier search drew depends on the whole effort, which no pass may do. */
    part.context.random = (disperse_random){0};
    part.size = size_for_split(&part);
    const disperse_status status =
        part.least <= job->goal ? search(&part, job->effort) : DISPERSE_OK;
    job->context = part.context;
    job->cancelled = part.cancelled;
    *size = part.solved ? part.size : (double)INFINITY;
    if (*size <= job->goal) {
        memcpy(job->trial, part.best, count * sizeof *discs);
        disperse_pack_fit_round(job, count);
    }
    disperse_release(job->context.allocator, discs);
    return status;
}

/* Tries parts of the list that would beat the best. The density of each says how long the next
 * should be. */
static disperse_status fit_parts(pack_job *job) {
    size_t too_many = job->count;
    double hoped = job->count > DISPERSE_PACK_GAPS_LIMIT
                       ? first_hope * disperse_pack_placed_weight(job->count, job->best)
                       : 0;
    double affordable = DISCS_IN_PARTS * job->effort;
    for (size_t k = 0; k < PARTS_A_PASS && !job->cancelled; k++) {
        const double held = disperse_round_up(disperse_pack_placed_weight(job->count, job->best));
        double weight = 0;
        size_t count = 0;
        for (; count < too_many; count++) {
            const double next = weight + job->best[count].radius * job->best[count].radius;
            if (weight > held && next > hoped) {
                break;
            }
            weight = next;
        }
        affordable -= (double)count;
        if (count == too_many || affordable < 0) {
            break;
        }
        double size = INFINITY;
        DISPERSE_TRY(fit_part(job, count, &size));
        too_many = size > job->goal ? count : too_many;
        hoped = weight * (job->goal / size) * (job->goal / size);
    }
    return DISPERSE_OK;
}

/* Fills `best` with as much as it can fit at the size `goal`, in the search's passes. */
static disperse_status fit_most(pack_job *job, double effort) {
    job->rows_tried = job->gap_work = 0;
    for (job->effort = 0; job->effort < effort;) {
        job->effort = disperse_effort_after(job->effort);
        disperse_pack_fit(job);
        DISPERSE_TRY(job->effort >= 1 ? fit_parts(job) : DISPERSE_OK);
    }
    return DISPERSE_OK;
}

static disperse_status run(problem *task) {
    pack_job *job = &task->job;
    const bool searches = task->options.algorithm == DISPERSE_PACK_AUTO;
    const double split_size = job->size;
    if (searches && (!task->has_container || job->goal >= job->least)) {
        DISPERSE_TRY(search(job, task->options.effort));
    }
    const bool fits = !task->has_container || job->size <= disperse_round_up(job->goal);
    if (job->solved && fits) {
        return DISPERSE_OK;
    }
    const disperse_status status = split(job, fits ? split_size : job->goal);
    /* What a split was too long for, the other methods can still attempt. */
    const bool is_partial = status == DISPERSE_WORK_LIMIT || (status == DISPERSE_OK && !fits);
    return searches && task->has_container && is_partial ? fit_most(job, task->options.effort)
                                                         : status;
}

/* In the caller's unit, the size of the chosen container when that of the widened one is `size`.
 * The largest circle keeps it from vanishing beside a vast gap. */
static double chosen_size(const problem *task, double size) {
    double largest = 0;
    for (size_t i = 0; i < task->count; i++) {
        largest = disperse_max(largest, task->radii[i]);
    }
    return disperse_max(size * task->vessel.unit - task->options.gap,
                        disperse_round_down(largest / task->vessel.bare.inradius));
}

static disperse_report report_on_fit(const problem *task, const disperse_report *report,
                                     double weight) {
    const pack_outline *shape = &task->vessel.bare;
    const double least = chosen_size(task, task->job.least) / task->vessel.unit;
    const double bound = weight > 0 ? DISPERSE_PI * weight / (shape->area * least * least) : 0;
    const double guarantee = disperse_round_up(shape->area / (DISPERSE_PI * shape->capacity));
    return disperse_report_make(
        report->algorithm, task->count, report->value,
        disperse_reported_upper_bound(disperse_min(bound, 1), report->value, 0),
        task->options.gap > 0 ? (double)NAN : guarantee);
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
            const pack_point centre = pack_to_caller(&task->vessel, job->best[i].x, job->best[i].y);
            centres[2 * task->order[i].index] = centre.x;
            centres[2 * task->order[i].index + 1] = centre.y;
        }
    }
    pack_vessel vessel = task->vessel;
    if (!task->has_container) {
        vessel.outline = job->outline;
        vessel.size = job->size * vessel.unit;
        vessel.bare_size = chosen_size(task, job->size);
    }
    disperse_pack_set_unit(&vessel, task->has_container ? pack_unit_for(vessel.size) : vessel.unit);
    pack_tally tally = {0};
    size_t first_rejected = DISPERSE_NONE;
    for (size_t i = 0; i < task->count; i++) {
        const double radius = task->radii[i] / vessel.unit;
        if (isnan(centres[2 * i]) && task->radii[i] > 0) {
            first_rejected = tally.rejected == 0 ? i : first_rejected;
            disperse_pack_tally_rejection(&tally, &vessel, radius, 0);
        } else {
            disperse_sum_add(&tally.inserted, radius * radius);
            tally.count++;
        }
    }
    const double weight = disperse_sum_value(tally.inserted);
    *figures = disperse_pack_tally_figures(&tally, &vessel);
    *report = disperse_pack_tally_report(&tally, &vessel, report->algorithm, weight);
    report->witness[0] = first_rejected;
    if (!task->has_container) {
        *report = report_on_fit(task, report, weight);
    }
    if (job->cancelled) {
        return DISPERSE_CANCELLED;
    }
    return tally.rejected > 0 ? DISPERSE_NO_ROOM : DISPERSE_OK;
}

/* Checks the radii, and reads the container or else one of the shape to fit. That is widened once
 * its unit is known. */
static disperse_status read_problem(problem *task, const disperse_pack_container *container,
                                    disperse_report *report) {
    const disperse_pack_options *options = &task->options;
    const disperse_pack_container shape = {
        .shape = options->fit, .side = 1, .high = {options->aspect, 1}, .radius = 1};
    if (!container && options->fit == DISPERSE_PACK_TRIANGLE) {
        return DISPERSE_BAD_ARGUMENT;
    }
    DISPERSE_TRY(disperse_pack_read_container(container ? container : &shape,
                                              container ? options->gap : 0, true, &task->vessel));
    for (size_t i = 0; i < task->count; i++) {
        const disperse_status status = disperse_pack_check(task->radii[i]);
        if (status != DISPERSE_OK && !(status == DISPERSE_ZERO_RADIUS && options->skip_zeros)) {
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
    problem task = {.count = count, .radii = radii, .has_container = container != NULL};
    const bool valid = disperse_pack_read_options(options, &task.options);
    const char *method = task.options.algorithm == DISPERSE_PACK_SPLIT ? "split" : "search";
    *report = disperse_report_make(method, count, NAN, NAN, NAN);
    *figures = (disperse_pack_figures){
        .capacity = NAN, .side = NAN, .width = NAN, .height = NAN, .radius = NAN};
    if (!valid || (count > 0 && (!radii || !centres))) {
        return DISPERSE_BAD_ARGUMENT;
    }
    DISPERSE_TRY(read_problem(&task, container, report));
    task.arena.allocator = &task.options.allocator;
    task.job.context = disperse_context_make(task.arena.allocator, &task.options.progress, 0);
    task.job.outline = task.vessel.outline;
    disperse_status status = sort_circles(&task) ? DISPERSE_OK : DISPERSE_NO_MEMORY;
    if (task.job.count > 0) {
        status = start_job(&task) ? run(&task) : DISPERSE_NO_MEMORY;
    }
    if (status == DISPERSE_OK) {
        status = finish(&task, centres, report, figures);
    }
    disperse_pack_gaps_free(&task.job.gaps, task.arena.allocator);
    disperse_arena_free(&task.arena);
    return status;
}
