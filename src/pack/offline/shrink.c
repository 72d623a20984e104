/* Layouts that are built in one pass, largest circle first, and the bisection on their size. */
#include "pack/offline/job.h"

#include "core/report.h"

#include <string.h>

enum {
    GAP_STEPS = 6, /* halvings of the size; they are dear */
    QUICK_GAP_STEPS = 2,
    LEAST_SHIFTS = 4,
    MOST_SHIFTS = 400, /* of a lattice in a disk */
    /* Rows do ever better as a list grows. Beyond the first length, fewer of them are tried, and
     * beyond the second, fewer circles go to the gaps: from the most down to the least. */
    LONG_LIST = 4000,
    VERY_LONG_LIST = 14000,
    MOST_OBSTACLES = 1280,
    LEAST_OBSTACLES = 192
};

/* From this effort on, the gaps get all their steps. Before, they start from a covered share that
 * they seldom reach, and try sizes at most this factor above the last that failed. */
static const double thorough_effort = 0.25;
static const double seldom = 0.89;
static const double quick_stride = 1.03;

/* A covered share that a pass hardly ever exceeds. */
static const double hardly_ever = 0.97;

/* Circles count as alike down to this share of the largest radius. */
static const double like_radius = 0.9;

/* As shares of the inradius: a circle so large that a few such may settle the size, and one that
 * rows take without loss. */
static const double decisive_radius = 1.0 / 4;
static const double small_radius = 1.0 / 128;

/* Shares of the size: how closely rows are fitted, and a gain that is not worth a new layout. */
static const double row_precision = 3e-5;
static const double least_gain = 1e-9;

/* How a layout is built: the largest circles each go to the lowest gap, and the rest in rows. */
typedef struct recipe {
    size_t in_gaps;
    double largest_in_rows; /* smaller circles go to the rows in any case */
    size_t variant;         /* of the rows */
    bool turned;            /* rows alone, which run up a rectangle */
    bool gathers;           /* the gaps are filled from the middle of a disk */
    size_t fixed;           /* so many have their places already */
} recipe;

/* Builds `trial`, and returns how far down the list it came. Unless `partial`, it gives up at the
 * first disc that finds no gap. */
static size_t build(pack_job *job, const recipe *method, double size, bool partial) {
    const pack_outline outline = disperse_pack_scale(&job->outline, size);
    pack_disc_tree_clear(&job->gaps.discs);
    job->gaps.outline =
        method->turned ? disperse_pack_rectangle(outline.height, outline.right) : outline;
    job->gaps.outline.gathers = method->gathers;
    pack_disc *discs = job->trial;
    double too_large = INFINITY;
    size_t next = 0;
    for (; next < method->fixed; next++) {
        pack_gaps_insert(&job->gaps, discs[next], next);
    }
    for (; next < job->count && job->gaps.discs.count < method->in_gaps &&
           discs[next].radius > method->largest_in_rows;
         next++) {
        if (discs[next].radius < too_large && disperse_pack_gaps_find(&job->gaps, &discs[next])) {
            pack_gaps_insert(&job->gaps, discs[next], next);
        } else if (partial) {
            too_large = discs[next].radius;
            discs[next].x = NAN;
        } else {
            return next;
        }
    }
    next += disperse_pack_hex_rows(&job->gaps, method->variant, job->count - next, discs + next);
    for (size_t i = 0; method->turned && i < next; i++) {
        discs[i] = (pack_disc){discs[i].y, discs[i].x, discs[i].radius};
    }
    for (size_t i = next; partial && i < job->count; i++) {
        discs[i].x = NAN;
    }
    return next;
}

/* Takes `trial`, a whole packing, as the best if it needs a smaller size. */
static void offer(pack_job *job) {
    const double size = disperse_pack_enclose(&job->outline, job->count, job->trial);
    if (size < job->size) {
        pack_disc *former = job->best;
        job->best = job->trial;
        job->trial = former;
        job->size = size;
        job->solved = true;
    }
}

static bool attempt(pack_job *job, const recipe *method, double size) {
    const bool whole = size < job->size && build(job, method, size, false) == job->count;
    if (whole) {
        offer(job);
    }
    return whole;
}

/* Tells the caller of the progress, which never falls; false when the job is done. */
static bool goes_on(pack_job *job, double done) {
    disperse_context_begin(&job->context, done, 0);
    job->cancelled =
        job->cancelled || !disperse_progress_continue(job->context.progress, job->context.stage.to);
    return !pack_is_done(job);
}

/* Writes the next way to lay rows that the effort affords: each variant, both ways round in a
 * rectangle, or each shift in a disk. */
static bool next_rows(pack_job *job, recipe *rows) {
    const pack_outline *outline = &job->outline;
    const bool alike = job->best[job->count - 1].radius >= like_radius * job->best[0].radius;
    const double shifts = alike * MOST_SHIFTS * disperse_min(LONG_LIST / (double)job->count, 1) *
                          disperse_min(job->effort / thorough_effort, 1);
    const size_t variants =
        pack_is_disk(outline) ? (size_t)disperse_max(shifts, LEAST_SHIFTS) : DISPERSE_PACK_GRID + 1;
    const bool may_turn = pack_is_rectangle(outline) && outline->right < 1;
    *rows = (recipe){.variant = job->rows_tried % variants, .turned = job->rows_tried >= variants};
    const bool is_left = job->rows_tried < variants + (may_turn ? DISPERSE_PACK_GRID : 0);
    job->rows_tried += is_left;
    return is_left;
}

/* There is much to try, so a recipe must first match the best. */
static void bisect_rows(pack_job *job, const recipe *rows) {
    double low = job->least;
    double high = job->size * (1 - least_gain);
    if (job->solved && build(job, rows, high, false) < job->count) {
        return;
    }
    while (high - low > row_precision * low) {
        const double middle = (low + high) / 2;
        if (build(job, rows, middle, false) == job->count) {
            high = middle;
        } else {
            low = middle;
        }
    }
    attempt(job, rows, high);
}

static recipe gaps_recipe(const pack_job *job, double size) {
    const double inradius = disperse_pack_scale(&job->outline, size).inradius;
    if (job->count <= DISPERSE_PACK_GAPS_LIMIT) {
        return (recipe){.in_gaps = job->count, .largest_in_rows = inradius * DISPERSE_PACK_SPECK};
    }
    const double share = disperse_min(VERY_LONG_LIST / (double)job->count, 1);
    const double at_default = disperse_max(MOST_OBSTACLES * share, LEAST_OBSTACLES);
    return (recipe){
        .in_gaps = (size_t)disperse_min(at_default * sqrt(job->effort), DISPERSE_PACK_GAPS_LIMIT),
        .largest_in_rows = inradius * small_radius};
}

void disperse_pack_complete(pack_job *job, size_t count) {
    if (count == job->count) {
        offer(job);
        return;
    }
    recipe method = gaps_recipe(job, job->size);
    method.fixed = count;
    attempt(job, &method, disperse_pack_enclose(&job->outline, count, job->trial));
}

static void bisect_gaps(pack_job *job, size_t steps, double done_at_end) {
    const recipe method = gaps_recipe(job, job->size);
    const bool is_quick = steps < GAP_STEPS;
    const double area = DISPERSE_PI * disperse_pack_placed_weight(job->count, job->best);
    double low = job->least;
    /* A few large circles often settle the size, and then the bound itself can be met. */
    const bool is_decided = job->best[0].radius > job->outline.inradius * low * decisive_radius;
    if (is_decided) {
        attempt(job, &method, disperse_round_up(low) * (1 + DISPERSE_ROUNDING / 8));
    }
    low = disperse_max(
        low, disperse_pack_size_for_area(&job->outline, area / (is_quick ? seldom : hardly_ever)));
    /* Growing a heap from the middle needs no guess at the size, and stands for the quick steps
     * unless a few circles make it lopsided. The strides go on while it is far from dense. */
    if (is_quick && pack_is_disk(&job->outline) && method.in_gaps >= job->count) {
        recipe heap = method;
        heap.gathers = true;
        attempt(job, &heap, job->size * (1 - least_gain));
        steps = is_decided ? 1 : 0;
    }
    for (size_t step = 0; step < GAP_STEPS && low < job->size; step++) {
        const double middle = (low + job->size) / 2;
        const double size = is_quick ? disperse_min(middle, low * quick_stride) : middle;
        if ((step >= steps && size == middle) ||
            !goes_on(job, done_at_end * (double)step / GAP_STEPS)) {
            return;
        }
        low = attempt(job, &method, size) ? low : size;
    }
}

/* Whether the job's effort lets the gaps have more work than the last time. */
static bool affords_more(pack_job *job, size_t steps) {
    const size_t before = job->gap_work;
    job->gap_work = steps * gaps_recipe(job, job->size).in_gaps;
    return job->gap_work > before;
}

void disperse_pack_shrink(pack_job *job, double done) {
    for (recipe rows; goes_on(job, 0) && next_rows(job, &rows);) {
        bisect_rows(job, &rows);
    }
    const size_t steps = job->effort < thorough_effort ? QUICK_GAP_STEPS : GAP_STEPS;
    const bool rows_stand = job->best[0].radius <= gaps_recipe(job, job->size).largest_in_rows;
    if (!rows_stand && affords_more(job, steps) && goes_on(job, 0)) {
        bisect_gaps(job, steps, done);
    }
    goes_on(job, done);
}

static void keep_if_more(pack_job *job) {
    if (!job->solved || disperse_pack_placed_weight(job->count, job->trial) >
                            disperse_pack_placed_weight(job->count, job->best)) {
        memcpy(job->best, job->trial, job->count * sizeof *job->best);
        job->solved = true;
    }
}

void disperse_pack_fit_round(pack_job *job, size_t count) {
    recipe method = gaps_recipe(job, job->goal);
    method.fixed = count;
    for (size_t i = count; i < job->count; i++) {
        job->trial[i].x = NAN;
    }
    if (count <= method.in_gaps) {
        build(job, &method, job->goal, true);
    }
    keep_if_more(job);
}

/* Tries rows, the gaps alone, and then the gaps round a grid of the largest circles. */
void disperse_pack_fit(pack_job *job) {
    for (recipe rows; next_rows(job, &rows);) {
        build(job, &rows, job->goal, true);
        keep_if_more(job);
    }
    if (affords_more(job, 1)) {
        disperse_pack_fit_round(job, 0);
        disperse_pack_fit_round(
            job, build(job, &(recipe){.variant = DISPERSE_PACK_GRID}, job->goal, true));
    }
}
