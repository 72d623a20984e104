/* Layouts that are built in one pass, largest circle first, and the bisection on their size. */
#include "pack/offline/job.h"

#include <string.h>

enum {
    /* Halvings of the size. Rows are cheap, and gaps dear. */
    ROW_STEPS = 14,
    GAP_STEPS = 6,
    QUICK_GAP_STEPS = 2,
    THINNINGS = 4,     /* rows with up to three half columns fewer sometimes nestle better */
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

/* A smaller gain in size is not worth filling the gaps again. */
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

/* Builds `trial`, and returns whether it holds every disc. Unless `partial`, it gives up at the
 * first that does not fit. */
static bool build(pack_job *job, const recipe *method, double size, bool partial) {
    pack_outline outline = disperse_pack_scale(&job->outline, size);
    if (method->turned) {
        outline = disperse_pack_rectangle(outline.height, outline.right);
    }
    outline.gathers = method->gathers;
    pack_disc *discs = job->trial;
    pack_disc_tree_clear(&job->gaps.discs);
    double too_large = INFINITY;
    size_t next = 0;
    for (; next < method->fixed; next++) {
        disperse_pack_disc_tree_insert(&job->gaps.discs, &outline, discs[next], next);
    }
    for (; next < job->count && job->gaps.discs.count < method->in_gaps &&
           discs[next].radius > method->largest_in_rows;
         next++) {
        if (discs[next].radius < too_large &&
            disperse_pack_bottom_left_find(&job->gaps, &outline, &discs[next])) {
            disperse_pack_disc_tree_insert(&job->gaps.discs, &outline, discs[next], next);
        } else if (partial) {
            too_large = discs[next].radius;
            discs[next].x = NAN;
        } else {
            return false;
        }
    }
    next += disperse_pack_hex_rows(&outline, &job->gaps, method->variant, job->count - next,
                                   discs + next);
    for (size_t i = 0; method->turned && i < next; i++) {
        discs[i] = (pack_disc){discs[i].y, discs[i].x, discs[i].radius};
    }
    for (size_t i = next; partial && i < job->count; i++) {
        discs[i].x = NAN;
    }
    return next == job->count;
}

static bool attempt(pack_job *job, const recipe *method, double size) {
    const bool whole = size < job->size && build(job, method, size, false);
    if (whole) {
        disperse_pack_offer(job);
    }
    return whole;
}

/* The ways to lay rows: thinnings, both ways round in a rectangle, or shifts in a disk. */
static size_t count_row_recipes(const pack_job *job) {
    if (!pack_is_disk(&job->outline)) {
        return (size_t)THINNINGS << (pack_is_rectangle(&job->outline) && job->outline.right < 1);
    }
    const bool alike = job->best[job->count - 1].radius >= like_radius * job->best[0].radius;
    const double affordable = MOST_SHIFTS * disperse_min(LONG_LIST / (double)job->count, 1) *
                              disperse_min(job->effort / thorough_effort, 1);
    return alike ? (size_t)disperse_max(affordable, THINNINGS) : THINNINGS;
}

static recipe row_recipe(const pack_job *job, size_t index) {
    const bool turned = !pack_is_disk(&job->outline) && index >= THINNINGS;
    return (recipe){.variant = turned ? index - THINNINGS : index, .turned = turned};
}

static void bisect_rows(pack_job *job, recipe rows) {
    /* Where there is much to try, a recipe must first match the best. */
    if (job->solved && (pack_is_disk(&job->outline) || job->count > LONG_LIST) &&
        !build(job, &rows, job->size * (1 - least_gain), false)) {
        return;
    }
    double low = job->least;
    double high = job->size;
    bool found = false;
    for (size_t step = 0; step < ROW_STEPS; step++) {
        const double middle = (low + high) / 2;
        if (build(job, &rows, middle, false)) {
            high = middle;
            found = true;
        } else {
            low = middle;
        }
    }
    if (found) {
        attempt(job, &rows, high);
    }
}

static recipe gaps_recipe(const pack_job *job, double size) {
    const double inradius = disperse_pack_scale(&job->outline, size).inradius;
    if (job->count <= DISPERSE_PACK_BOTTOM_LEFT_LIMIT) {
        return (recipe){.in_gaps = job->count, .largest_in_rows = inradius * DISPERSE_PACK_SPECK};
    }
    const double share = disperse_min(VERY_LONG_LIST / (double)job->count, 1);
    const double at_default = disperse_max(MOST_OBSTACLES * share, LEAST_OBSTACLES);
    return (recipe){.in_gaps = (size_t)disperse_min(at_default * sqrt(job->effort),
                                                    DISPERSE_PACK_BOTTOM_LEFT_LIMIT),
                    .largest_in_rows = inradius * small_radius};
}

void disperse_pack_complete(pack_job *job, size_t count) {
    /* Dust that does not fit the gaps may once they are opened a little. */
    static const double spreads[] = {1, 1.001, 1.004, 1.01};
    if (count == job->count) {
        disperse_pack_offer(job);
        return;
    }
    recipe method = gaps_recipe(job, job->size);
    method.fixed = count;
    for (size_t k = 0; k < sizeof spreads / sizeof *spreads; k++) {
        for (size_t i = 0; i < count; i++) {
            job->trial[i].x *= spreads[k];
            job->trial[i].y *= spreads[k];
        }
        const double size = disperse_pack_enclose(&job->outline, count, job->trial);
        if (size >= job->size * (1 - least_gain) || attempt(job, &method, size)) {
            return;
        }
    }
}

static double size_at_density(const pack_job *job, double density) {
    return disperse_pack_size_for_area(
        &job->outline, DISPERSE_PI * disperse_pack_placed_weight(job->count, job->best) / density);
}

static void bisect_gaps(pack_job *job, size_t steps, double done_at_end) {
    const recipe method = gaps_recipe(job, job->size);
    double low = job->least;
    /* A few large circles often settle the size, and then the bound itself can be met. */
    const bool is_decided = job->best[0].radius > job->outline.inradius * low * decisive_radius;
    if (is_decided) {
        attempt(job, &method, disperse_round_up(low) * (1 + DISPERSE_ROUNDING / 8));
    }
    const bool is_quick = steps < GAP_STEPS;
    size_t step = 0;
    /* Growing a heap from the middle needs no guess at the size, and is good enough unless a few
     * circles make it lopsided. */
    if (is_quick && pack_is_disk(&job->outline) && method.in_gaps >= job->count) {
        recipe heap = method;
        heap.gathers = true;
        attempt(job, &heap, job->size * (1 - least_gain));
        step = is_decided ? 1 : GAP_STEPS;
    }
    low = disperse_max(low, size_at_density(job, is_quick ? seldom : hardly_ever));
    for (; step < GAP_STEPS && low < job->size; step++) {
        const double middle = (low + job->size) / 2;
        const double size = is_quick ? disperse_min(middle, low * quick_stride) : middle;
        if ((step >= steps && size == middle) ||
            !disperse_pack_goes_on(job, done_at_end * (double)step / GAP_STEPS)) {
            return;
        }
        low = attempt(job, &method, size) ? low : size;
    }
}

/* The best layout for 4, 9, 16, 25 or 36 equal circles, which nestling never finds. */
static void lay_grid(pack_job *job, size_t columns, size_t count) {
    const double radius = job->trial[0].radius;
    for (size_t i = 0; i < count; i++) {
        const size_t row = i / columns;
        job->trial[i].x = (double)(2 * (i % columns) + 1) * radius;
        job->trial[i].y = (double)(2 * row + 1) * radius;
    }
}

static void offer_grid(pack_job *job) {
    const double diameter = 2 * job->trial[0].radius;
    double least = job->size;
    size_t best = 0;
    for (size_t columns = 1; (columns - 1) * (columns - 1) < job->count; columns++) {
        const double rows = ceil((double)job->count / (double)columns);
        const double size = disperse_max(
            rows * diameter,
            pack_size_as_wide(&job->outline, (double)columns * diameter / job->outline.right));
        best = size < least ? columns : best;
        least = disperse_min(size, least);
    }
    if (pack_is_rectangle(&job->outline) && best > 0) {
        lay_grid(job, best, job->count);
        disperse_pack_offer(job);
    }
}

/* Whether the job's effort lets the gaps have more work than the last time. */
static bool affords_more(pack_job *job, size_t steps) {
    const size_t before = job->gap_work;
    job->gap_work = steps * gaps_recipe(job, job->size).in_gaps;
    return job->gap_work > before;
}

void disperse_pack_shrink(pack_job *job, double done) {
    offer_grid(job);
    while (job->rows_tried < count_row_recipes(job) && disperse_pack_goes_on(job, 0)) {
        bisect_rows(job, row_recipe(job, job->rows_tried++));
    }
    const size_t steps = job->effort < thorough_effort ? QUICK_GAP_STEPS : GAP_STEPS;
    const bool rows_stand = job->best[0].radius <= gaps_recipe(job, job->size).largest_in_rows;
    if (!rows_stand && affords_more(job, steps) && disperse_pack_goes_on(job, 0)) {
        bisect_gaps(job, steps, done);
    }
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
    while (job->rows_tried < count_row_recipes(job)) {
        const recipe method = row_recipe(job, job->rows_tried++);
        build(job, &method, job->goal, true);
        keep_if_more(job);
    }
    if (!affords_more(job, 1)) {
        return;
    }
    disperse_pack_fit_round(job, 0);
    const double rows = disperse_round_up(job->goal / (2 * job->trial[0].radius));
    const double columns = disperse_min(floor(rows * job->outline.right), (double)job->count);
    if (pack_is_rectangle(&job->outline) && columns >= 1) {
        const size_t count = (size_t)disperse_min(columns * floor(rows), (double)job->count);
        lay_grid(job, (size_t)columns, count);
        disperse_pack_fit_round(job, count);
    }
}
