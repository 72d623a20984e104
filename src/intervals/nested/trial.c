#include "intervals/nested/trial.h"

#include "intervals/bearing.h"

/* Keeps counts of gaps on a line within 64 bits. */
static const size_t MOST_ON_LINE = (size_t)1 << 30;

/* How many arcs the trials on a cycle may visit at an effort of 1: some seconds' worth, and enough
 * rounds for a large input that is not hard. */
static const double BASE_WORK = 5e7;
static const double WORK_AN_ARC = 128;

static void rank_ends(disperse_trial *trial, const disperse_lineup *lineup) {
    const size_t count = trial->count;
    for (size_t lo = 0; lo < count; lo++) {
        const size_t interval = lineup->order[lo].index;
        const double *row = &lineup->rows[lineup->width * interval];
        const size_t lap = trial->cycle > 0 && row[ARC_TURNS] > 0 ? count : 0;
        trial->los[lo] = (disperse_lo){.at = row[0], .interval = interval, .own_hi = lap};
        trial->his[lo] = (disperse_keyed){row[lineup->width - 1], lo};
    }
    disperse_sort(trial->his, count, trial->order);
    for (size_t lo = 0, hi = 0; lo < count; lo++) {
        while (hi < count && trial->his[hi].key < trial->los[lo].at) {
            hi++;
        }
        trial->los[lo].next_hi = hi;
    }
    for (size_t hi = 0; hi < count; hi++) {
        trial->los[trial->his[hi].index].own_hi += hi;
    }
}

disperse_status disperse_trial_start(disperse_trial *trial, const disperse_lineup *lineup,
                                     const disperse_intervals_options *options,
                                     disperse_arena *arena) {
    const size_t count = trial->count = lineup->count;
    const double cycle = trial->cycle = lineup->cycle;
    if (cycle == 0 && count > MOST_ON_LINE) {
        return DISPERSE_COUNT_LIMIT;
    }
    const double effort = options->effort > 0 ? options->effort : 1;
    trial->budget = disperse_budget_of(effort * (BASE_WORK + WORK_AN_ARC * (double)count));
    trial->progress = &options->progress;
    trial->los = disperse_arena_take(arena, count, sizeof *trial->los);
    trial->his = disperse_arena_take(arena, count, sizeof *trial->his);
    trial->order = disperse_arena_take(arena, count, sizeof *trial->order);
    (cycle > 0 ? disperse_counts_start : disperse_regions_start)(trial, arena);
    if (arena->has_failed ||
        !disperse_bitset_init(&trial->contenders, arena->allocator, (cycle > 0 ? 3 : 1) * count) ||
        !disperse_bitset_init(&trial->leads, arena->allocator, count)) {
        return DISPERSE_NO_MEMORY;
    }
    rank_ends(trial, lineup);
    trial->certificate = cycle > 0 ? disperse_equal_shares(cycle, count)
                                   : disperse_stretch(trial, 0, count - 1, count - 1);
    return DISPERSE_OK;
}

/* Gives each point to the waiting interval that ends first. On a cycle, that repeats from the
 * second lap on. */
static void match(disperse_trial *trial) {
    const size_t count = trial->count;
    const size_t points = trial->cycle > 0 ? 2 * count : count;
    disperse_bitset *waiting = &trial->contenders;
    disperse_bitset_clear(waiting);
    for (size_t point = 0, lo = 0; point < points; point++) {
        for (; disperse_before_lo(trial, lo) - trial->los[0].points <= (int64_t)point; lo++) {
            disperse_bitset_add(waiting,
                                disperse_lo_at(trial, lo)->own_hi + disperse_lapped(trial, lo));
        }
        const size_t hi = disperse_bitset_next(waiting, 0);
        if (hi != DISPERSE_NONE) {
            disperse_bitset_remove(waiting, hi);
            const disperse_lo *own = &trial->los[trial->his[hi - disperse_lapped(trial, hi)].index];
            trial->order[point - disperse_lapped(trial, point)] =
                (disperse_keyed){hi != own->own_hi, own->interval};
        }
    }
}

disperse_status disperse_trial_run(disperse_trial *trial, double gap) {
    DISPERSE_TRY((trial->cycle > 0 ? disperse_counts_try : disperse_regions_try)(trial, gap));
    match(trial);
    return DISPERSE_OK;
}
