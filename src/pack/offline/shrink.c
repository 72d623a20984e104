/* Layouts that are built in one pass, largest circle first, and the bisection on their size. */
#include "pack/offline/job.h"

#include "core/report.h"

#include <string.h>

enum {
    ROW_STEPS = 14,
    GAP_STEPS = 6,
    THINNINGS = 4,
    LONG_LIST = 20000, /* beyond it, plain rows are nearly always as good as anything */
    MAX_OBSTACLES = 1024,
    LONG_LIST_OBSTACLES = 192 /* at an effort of 1; the time grows as their square */
};

/* Covered shares: one at which a long list's rows stand, and one that a pass seldom exceeds. */
#define DENSE_ENOUGH 0.85
#define HARDLY_EVER 0.97

/* A smaller gain in size is not worth filling the gaps again. */
#define LEAST_GAIN 1e-9

/* How a layout is built: the largest circles each go to the lowest gap, and the rest in rows. */
typedef struct recipe {
    size_t in_gaps;
    double largest_in_rows; /* smaller circles go to the rows in any case */
    size_t thinning;
    size_t fixed; /* so many have their places already */
} recipe;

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

bool disperse_pack_goes_on(pack_job *job, double done) {
    job->cancelled = job->cancelled || !disperse_progress_continue(&job->options->progress, done);
    const double enough = disperse_max(job->goal, job->least * (1 + 4 * DISPERSE_ROUNDING));
    return !job->cancelled && !(job->solved && job->size <= enough);
}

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
        offer(job);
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
    const double affordable = LONG_LIST_OBSTACLES * sqrt(disperse_max(job->options->effort, 1));
    const bool limited = job->count > LONG_LIST && affordable < MAX_OBSTACLES;
    return (recipe){.in_gaps = limited ? (size_t)affordable : MAX_OBSTACLES,
                    .largest_in_rows = inradius / 128};
}

void disperse_pack_complete(pack_job *job, size_t count) {
    static const double spreads[] = {1, 1.001, 1.004, 1.01};
    if (count == job->count) {
        offer(job);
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
        if (size >= job->size * (1 - LEAST_GAIN) || attempt(job, &method, size)) {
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
    if (job->best[0].radius > job->outline.inradius * low / 4) {
        attempt(job, &method, disperse_round_up(low) * (1 + DISPERSE_ROUNDING / 8));
    }
    low = disperse_max(low, size_at_density(job, HARDLY_EVER));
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
        offer(job);
    }
}

static bool reserve_gaps(pack_job *job) {
    const size_t most =
        job->count < DISPERSE_PACK_BOTTOM_LEFT_LIMIT ? job->count : DISPERSE_PACK_BOTTOM_LEFT_LIMIT;
    return disperse_pack_bottom_left_reserve(&job->gaps, &job->options->allocator, most);
}

disperse_status disperse_pack_shrink(pack_job *job) {
    if (!reserve_gaps(job)) {
        return DISPERSE_NO_MEMORY;
    }
    offer_grid(job);
    const bool long_list = job->count > LONG_LIST;
    const size_t thinnings = long_list ? 1 : THINNINGS;
    for (size_t thinning = 0; thinning < thinnings && disperse_pack_goes_on(job, 0); thinning++) {
        bisect_rows(job, thinning);
    }
    const double done = 0.3;
    const bool rows_stand = long_list && job->size < size_at_density(job, DENSE_ENOUGH) &&
                            job->best[0].radius < job->outline.inradius * job->size / 16;
    if (!rows_stand && disperse_pack_goes_on(job, 0)) {
        bisect_gaps(job, done);
    }
    return job->solved && disperse_pack_goes_on(job, done) ? disperse_pack_squeeze(job, done)
                                                           : DISPERSE_OK;
}

static void keep_if_more(pack_job *job, const recipe *method) {
    build(job, method, job->goal, true);
    if (!job->solved ||
        placed_weight(job->count, job->trial) > placed_weight(job->count, job->best)) {
        memcpy(job->best, job->trial, job->count * sizeof *job->best);
        job->solved = true;
    }
}

disperse_status disperse_pack_fit_most(pack_job *job) {
    if (!reserve_gaps(job)) {
        return DISPERSE_NO_MEMORY;
    }
    recipe method = gaps_recipe(job, job->goal);
    keep_if_more(job, &method);
    for (size_t thinning = 0; thinning < THINNINGS; thinning++) {
        keep_if_more(job, &(recipe){.thinning = thinning});
    }
    const double columns = floor(disperse_round_up(job->goal / (2 * job->trial[0].radius)));
    if (pack_is_square(&job->outline) && columns * columns < (double)method.in_gaps) {
        method.fixed = (size_t)(columns * columns);
        lay_grid(job, (size_t)columns, method.fixed);
        keep_if_more(job, &method);
    }
    return DISPERSE_OK;
}
