/* Layouts that are built in one pass, largest circle first, and the bisection on their size. */
#include "pack/offline/job.h"

#include <string.h>

enum {
    /* Halvings of the size. Rows are cheap, and gaps dear. */
    ROW_STEPS = 14,
    GAP_STEPS = 6,
    THINNINGS = 4,     /* rows with up to three half columns fewer sometimes nestle better */
    LONG_LIST = 20000, /* beyond it, plain rows are nearly always as good as anything */
    MAX_OBSTACLES = 1024,
    LONG_LIST_OBSTACLES = 192 /* at an effort of 1; the time grows as their square */
};

/* Covered shares: one at which a long list's rows stand, and one that a pass seldom exceeds. */
static const double dense_enough = 0.85;
static const double hardly_ever = 0.97;

/* As shares of the inradius: a circle so large that a few such may settle the size, one that
 * leaves room beside it in the rows, and one that rows take without loss. */
static const double decisive_radius = 1.0 / 4;
static const double large_radius = 1.0 / 16;
static const double small_radius = 1.0 / 128;

/* A smaller gain in size is not worth filling the gaps again. */
static const double least_gain = 1e-9;

/* How a layout is built: the largest circles each go to the lowest gap, and the rest in rows. */
typedef struct recipe {
    size_t in_gaps;
    double largest_in_rows; /* smaller circles go to the rows in any case */
    size_t thinning;
    size_t fixed; /* so many have their places already */
} recipe;

/* Builds `trial`, and returns whether it holds every disc. Unless `partial`, it gives up at the
 * first that does not fit. */
static bool build(pack_job *job, const recipe *method, double size, bool partial) {
    const pack_outline outline = disperse_pack_resize(&job->outline, size);
    pack_disc *discs = job->trial;
    disperse_pack_bottom_left_clear(&job->gaps);
    double too_large = INFINITY;
    size_t next = 0;
    for (; next < method->fixed; next++) {
        disperse_pack_bottom_left_insert(&job->gaps, discs[next], next);
    }
    for (; next < job->count && job->gaps.count < method->in_gaps &&
           discs[next].radius > method->largest_in_rows;
         next++) {
        if (discs[next].radius < too_large &&
            disperse_pack_bottom_left_find(&job->gaps, &outline, &discs[next])) {
            disperse_pack_bottom_left_insert(&job->gaps, discs[next], next);
        } else if (partial) {
            too_large = discs[next].radius;
            discs[next].x = NAN;
        } else {
            return false;
        }
    }
    next += disperse_pack_hex_rows(&outline, &job->gaps, method->thinning, job->count - next,
                                   discs + next);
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

static void bisect_rows(pack_job *job, size_t thinning) {
    const recipe rows = {.thinning = thinning};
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
    const double inradius = job->outline.inradius * size;
    if (job->count <= DISPERSE_PACK_BOTTOM_LEFT_LIMIT) {
        return (recipe){.in_gaps = job->count, .largest_in_rows = inradius * DISPERSE_PACK_SPECK};
    }
    const double affordable = LONG_LIST_OBSTACLES * sqrt(disperse_max(job->effort, 1));
    const bool limited = job->count > LONG_LIST && affordable < MAX_OBSTACLES;
    return (recipe){.in_gaps = limited ? (size_t)affordable : MAX_OBSTACLES,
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

static double placed_weight(size_t count, const pack_disc *discs) {
    double weight = 0;
    for (size_t i = 0; i < count; i++) {
        weight += isnan(discs[i].x) ? 0 : discs[i].radius * discs[i].radius;
    }
    return weight;
}

static double size_at_density(const pack_job *job, double density) {
    return sqrt(DISPERSE_PI * placed_weight(job->count, job->best) / (density * job->outline.area));
}

static void bisect_gaps(pack_job *job, double done_at_end) {
    const recipe method = gaps_recipe(job, job->size);
    double low = job->least;
    /* A few large circles often settle the size, and then the bound itself can be met. */
    if (job->best[0].radius > job->outline.inradius * low * decisive_radius) {
        attempt(job, &method, disperse_round_up(low) * (1 + DISPERSE_ROUNDING / 8));
    }
    low = disperse_max(low, size_at_density(job, hardly_ever));
    for (size_t step = 0; step < GAP_STEPS; step++) {
        if (!disperse_pack_goes_on(job, done_at_end * (double)step / GAP_STEPS)) {
            return;
        }
        const double middle = (low + job->size) / 2;
        low = attempt(job, &method, middle) ? low : middle;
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
    const double columns = ceil(sqrt((double)job->count));
    if (pack_is_square(&job->outline) && 2 * job->trial[0].radius * columns < job->size) {
        lay_grid(job, (size_t)columns, job->count);
        disperse_pack_offer(job);
    }
}

static bool reserve_gaps(pack_job *job) {
    const size_t most =
        job->count < DISPERSE_PACK_BOTTOM_LEFT_LIMIT ? job->count : DISPERSE_PACK_BOTTOM_LEFT_LIMIT;
    return disperse_pack_bottom_left_reserve(&job->gaps, &job->options->allocator, most);
}

disperse_status disperse_pack_shrink_rows(pack_job *job) {
    if (!reserve_gaps(job)) {
        return DISPERSE_NO_MEMORY;
    }
    offer_grid(job);
    const size_t thinnings = job->count > LONG_LIST ? 1 : THINNINGS;
    for (size_t thinning = 0; thinning < thinnings && disperse_pack_goes_on(job, 0); thinning++) {
        bisect_rows(job, thinning);
    }
    return DISPERSE_OK;
}

/* Whether the job's effort lets more circles go to the gaps than the last time. */
static bool takes_more_in_gaps(pack_job *job) {
    const size_t before = job->most_in_gaps;
    job->most_in_gaps = gaps_recipe(job, job->size).in_gaps;
    return job->most_in_gaps > before;
}

void disperse_pack_shrink_gaps(pack_job *job, double done) {
    const bool rows_stand = job->count > LONG_LIST &&
                            job->size < size_at_density(job, dense_enough) &&
                            job->best[0].radius < job->outline.inradius * job->size * large_radius;
    if (!rows_stand && takes_more_in_gaps(job) && disperse_pack_goes_on(job, 0)) {
        bisect_gaps(job, done);
    }
}

static void keep_if_more(pack_job *job, const recipe *method) {
    build(job, method, job->goal, true);
    if (!job->solved ||
        placed_weight(job->count, job->trial) > placed_weight(job->count, job->best)) {
        memcpy(job->best, job->trial, job->count * sizeof *job->best);
        job->solved = true;
    }
}

static void fit_most_in_gaps(pack_job *job) {
    recipe method = gaps_recipe(job, job->goal);
    keep_if_more(job, &method);
    const double columns = floor(disperse_round_up(job->goal / (2 * job->trial[0].radius)));
    if (pack_is_square(&job->outline) && columns * columns < (double)method.in_gaps) {
        method.fixed = (size_t)(columns * columns);
        lay_grid(job, (size_t)columns, method.fixed);
        keep_if_more(job, &method);
    }
}

disperse_status disperse_pack_fit_most(pack_job *job) {
    if (!reserve_gaps(job)) {
        return DISPERSE_NO_MEMORY;
    }
    job->most_in_gaps = 0;
    for (job->effort = 0; job->effort < job->options->effort;) {
        job->effort = disperse_effort_after(job->effort);
        if (takes_more_in_gaps(job)) {
            fit_most_in_gaps(job);
        }
    }
    for (size_t thinning = 0; thinning < THINNINGS; thinning++) {
        keep_if_more(job, &(recipe){.thinning = thinning});
    }
    return DISPERSE_OK;
}
