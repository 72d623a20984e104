/* A trial on a cycle: difference constraints on the counts of points up to each end. They are
 * solved by Bellman-Ford, with each round in linear time. A lap later, every count is greater by
 * one point for each arc. */
#include "core/report.h"
#include "intervals/bearing.h"
#include "intervals/nested/trial.h"

/* A `parent` is the end that last lowered this one's points. */
typedef struct disperse_lo_claim {
    size_t parent, visitor;
    int64_t gained; /* points over its rank, in the last trial that succeeded */
} lo_claim;

typedef struct disperse_hi_claim {
    size_t parent;
    int64_t points; /* up to this hi */
    double above;   /* the parent's claim holds for every gap above this */
} hi_claim;

/* A hi that may yet have the fewest points to spare, and how many more it has than the previous. */
typedef struct disperse_contender {
    size_t previous;
    int64_t excess;
} contender;

void disperse_counts_start(disperse_trial *trial, disperse_arena *arena) {
    trial->lo_claims = disperse_arena_take_zeroed(arena, trial->count, sizeof *trial->lo_claims);
    trial->hi_claims = disperse_arena_take(arena, trial->count, sizeof *trial->hi_claims);
    trial->list = disperse_arena_take(arena, trial->count, 2 * sizeof *trial->list);
}

static int64_t up_to_hi(const disperse_trial *trial, size_t hi) {
    const size_t lapped = disperse_lapped(trial, hi);
    return trial->hi_claims[hi - lapped].points + (int64_t)lapped;
}

static size_t next_hi(const disperse_trial *trial, size_t lo) {
    return disperse_lo_at(trial, lo)->next_hi + disperse_lapped(trial, lo);
}

static disperse_bearing place_of(const disperse_trial *trial, size_t lo) {
    return (disperse_bearing){lo >= trial->count, disperse_lo_at(trial, lo)->at};
}

/* Whether points `gap` apart that start at `lo` run later than those from the earlier `leader`. */
static bool overtakes(const disperse_trial *trial, size_t lo, size_t leader, double gap) {
    const double room =
        disperse_gap_between(place_of(trial, leader), place_of(trial, lo), trial->cycle);
    const int64_t between = disperse_before_lo(trial, lo) - disperse_before_lo(trial, leader);
    return lo - leader >= trial->count || room >= gap * (double)between;
}

/* A hi has no more points than the next lo, nor than fit after an earlier one. */
static void limit_by_room(disperse_trial *trial, double gap) {
    const size_t count = trial->count;
    for (size_t hi = 0, lo = 1, leader = 0; hi < count; hi++) {
        for (; lo < 2 * count && next_hi(trial, lo) <= count + hi; lo++) {
            leader = overtakes(trial, lo, leader, gap) ? lo : leader;
        }
        hi_claim *claim = &trial->hi_claims[hi];
        const int64_t before_next = disperse_before_lo(trial, lo) - (int64_t)count;
        if (before_next < claim->points) {
            *claim = (hi_claim){lo % count, before_next, 0};
        }
        const double room = disperse_reach_up(
            place_of(trial, leader), (disperse_bearing){1, trial->his[hi].key}, trial->cycle);
        const size_t fit = (size_t)disperse_min(room / gap, (double)count) + 1;
        const int64_t points = disperse_before_lo(trial, leader) + (int64_t)fit - (int64_t)count;
        if (fit < count && points < claim->points) {
            *claim = (hi_claim){leader % count, points, disperse_divide_up(room, fit)};
        }
    }
}

/* Hall's condition: from a lo to any hi there is a point for each arc within. Going backward, an
 * arc takes a point from its own hi and all later ones, so a hi with no fewer to spare than a later
 * one drops out. Returns whether any count fell. */
static bool limit_by_arcs(disperse_trial *trial) {
    const size_t ranks = 2 * trial->count;
    contender *list = trial->list;
    size_t first = ranks - 1;
    int64_t fewest = up_to_hi(trial, first);
    bool fell = false;
    disperse_bitset_clear(&trial->contenders);
    disperse_bitset_add(&trial->contenders, first);
    for (size_t lo = ranks, hi = first; lo-- > 0;) {
        disperse_lo *end = disperse_lo_at(trial, lo);
        while (hi > next_hi(trial, lo)) {
            const int64_t points = up_to_hi(trial, --hi);
            if (points < fewest) {
                list[first] = (contender){hi, fewest - points};
                disperse_bitset_add(&trial->contenders, first = hi);
                fewest = points;
            }
        }
        const size_t own = end->own_hi + disperse_lapped(trial, lo);
        const size_t hit = own < ranks ? disperse_bitset_next(&trial->contenders, own) : ranks;
        if (hit == first) {
            fewest--;
        } else if (hit < ranks && --list[hit].excess == 0) {
            const size_t beaten = list[hit].previous;
            disperse_bitset_remove(&trial->contenders, beaten);
            if (beaten == first) {
                first = hit;
            } else {
                list[hit] = list[beaten];
            }
        }
        if (lo < trial->count && fewest < end->points) {
            end->points = fewest;
            trial->lo_claims[lo].parent = first - disperse_lapped(trial, first);
            fell = true;
        }
    }
    return fell;
}

/* A cycle of parents is a contradiction, for every gap at which all its claims hold. */
static bool refute(disperse_trial *trial) {
    lo_claim *los = trial->lo_claims;
    const hi_claim *his = trial->hi_claims;
    for (size_t lo = 0; lo < trial->count; lo++) {
        los[lo].visitor = DISPERSE_NONE;
    }
    for (size_t start = 0; start < trial->count; start++) {
        size_t lo = start;
        for (; los[lo].parent != DISPERSE_NONE && los[lo].visitor == DISPERSE_NONE;
             lo = his[los[lo].parent].parent) {
            los[lo].visitor = start;
        }
        if (los[lo].visitor != start) {
            continue;
        }
        size_t weakest = los[lo].parent;
        for (size_t at = his[weakest].parent; at != lo; at = his[los[at].parent].parent) {
            weakest = his[los[at].parent].above > his[weakest].above ? los[at].parent : weakest;
        }
        trial->certificate =
            (disperse_certificate){his[weakest].above, trial->los[his[weakest].parent].interval,
                                   trial->los[trial->his[weakest].index].interval};
        return true;
    }
    return false;
}

disperse_status disperse_counts_try(disperse_trial *trial, double gap) {
    for (size_t rank = 0; rank < trial->count; rank++) {
        trial->los[rank].points = (int64_t)rank + trial->lo_claims[rank].gained;
        trial->lo_claims[rank].parent = DISPERSE_NONE;
        trial->hi_claims[rank].points = INT64_MAX / 2;
    }
    for (;;) {
        disperse_budget_spend(&trial->budget, trial->count);
        if (disperse_budget_exhausted(&trial->budget)) {
            return DISPERSE_WORK_LIMIT;
        }
        limit_by_room(trial, gap);
        if (!limit_by_arcs(trial)) {
            break;
        }
        if (refute(trial)) {
            return DISPERSE_NOT_REACHED;
        }
        if (!disperse_progress_continue(trial->progress, trial->done)) {
            return DISPERSE_CANCELLED;
        }
    }
    for (size_t lo = 0; lo < trial->count; lo++) {
        trial->lo_claims[lo].gained = trial->los[lo].points - (int64_t)lo;
    }
    return DISPERSE_OK;
}
