/* Bellman-Ford, with each round in linear time. Ends are ranked round the cycle, and ranks run on
 * into later laps, where the counts are greater by one point for each arc. */
#include "intervals/nested/counts.h"

#include "core/memory.h"
#include "core/report.h"
#include "intervals/bearing.h"

/* `points` lie before a lo, or up to a hi. `parent` is the end that last lowered them. */
typedef struct lo_end {
    double at;
    size_t arc, own_hi, next_hi; /* next_hi: the first that is not before it */
    int64_t points, kept;        /* kept: from the last trial that succeeded */
    size_t parent, visitor;
} lo_end;

typedef struct hi_end {
    double at;
    size_t arc, parent;
    int64_t points;
    double above; /* the parent's claim holds for every gap above this */
} hi_end;

/* A hi that may yet have the fewest points to spare, and how many more it has than the previous. */
typedef struct contender {
    size_t previous;
    int64_t excess;
} contender;

bool disperse_counts_init(disperse_counts *counts, const double *arcs, const disperse_keyed *by_lo,
                          const disperse_allocator *allocator) {
    const size_t count = counts->count;
    lo_end *los = counts->los = disperse_allocate(allocator, count, sizeof *los);
    hi_end *his = counts->his = disperse_allocate(allocator, count, sizeof *his);
    counts->contenders = disperse_allocate(allocator, count, 2 * sizeof(contender));
    disperse_keyed *by_hi = disperse_allocate(allocator, count, 2 * sizeof *by_hi);
    const bool has_room = los && his && counts->contenders && by_hi &&
                          disperse_bitset_init(&counts->contending, allocator, 2 * count) &&
                          disperse_heap_reserve(&counts->due, allocator, 2 * count);
    if (has_room) {
        for (size_t lo = 0; lo < count; lo++) {
            by_hi[lo] = (disperse_keyed){arcs[ARC_WIDTH * by_lo[lo].index + ARC_HI], lo};
        }
        disperse_sort(by_hi, count, by_hi + count);
        for (size_t lo = 0, hi = 0; lo < count; lo++) {
            const double at = arcs[ARC_WIDTH * by_lo[lo].index + ARC_LO];
            while (hi < count && by_hi[hi].key < at) {
                hi++;
            }
            los[lo] =
                (lo_end){.at = at, .arc = by_lo[lo].index, .next_hi = hi, .kept = (int64_t)lo};
        }
        for (size_t hi = 0; hi < count; hi++) {
            lo_end *own = &los[by_hi[hi].index];
            own->own_hi = hi + (arcs[ARC_WIDTH * own->arc + ARC_TURNS] > 0 ? count : 0);
            his[hi] = (hi_end){.at = by_hi[hi].key, .arc = own->arc};
        }
    }
    disperse_release(allocator, by_hi);
    return has_room;
}

void disperse_counts_free(disperse_counts *counts, const disperse_allocator *allocator) {
    disperse_heap_free(&counts->due, allocator);
    disperse_bitset_free(&counts->contending, allocator);
    disperse_release(allocator, counts->contenders);
    disperse_release(allocator, counts->his);
    disperse_release(allocator, counts->los);
}

/* The ranks in the laps before this one's, of which there are at most two. */
static size_t lapped(const disperse_counts *counts, size_t rank) {
    return counts->count * ((size_t)(rank >= counts->count) + (rank >= 2 * counts->count));
}

static lo_end *lo_at(const disperse_counts *counts, size_t lo) {
    return &counts->los[lo - lapped(counts, lo)];
}

static int64_t before_lo(const disperse_counts *counts, size_t lo) {
    return lo_at(counts, lo)->points + (int64_t)lapped(counts, lo);
}

static int64_t up_to_hi(const disperse_counts *counts, size_t hi) {
    return counts->his[hi - lapped(counts, hi)].points + (int64_t)lapped(counts, hi);
}

static disperse_bearing place_of(const disperse_counts *counts, size_t lo) {
    return (disperse_bearing){lo >= counts->count, lo_at(counts, lo)->at};
}

/* Whether points `gap` apart that start at `lo` run later than those from the earlier `leader`. */
static bool overtakes(const disperse_counts *counts, size_t lo, size_t leader, double gap) {
    const double room =
        disperse_gap_between(place_of(counts, leader), place_of(counts, lo), counts->cycle);
    return lo - leader >= counts->count ||
           room >= gap * (double)(before_lo(counts, lo) - before_lo(counts, leader));
}

/* A hi has no more points than the next lo, nor than fit after an earlier one. */
static void limit_by_room(disperse_counts *counts, double gap) {
    const size_t count = counts->count;
    for (size_t hi = count, lo = 1, leader = 0; hi < 2 * count; hi++) {
        for (; lo < 2 * count && lo_at(counts, lo)->next_hi + lapped(counts, lo) <= hi; lo++) {
            leader = overtakes(counts, lo, leader, gap) ? lo : leader;
        }
        hi_end *end = &counts->his[hi - count];
        if (before_lo(counts, lo) < up_to_hi(counts, hi)) {
            *end =
                (hi_end){end->at, end->arc, lo % count, before_lo(counts, lo) - (int64_t)count, 0};
        }
        const double room = disperse_reach_up(place_of(counts, leader),
                                              (disperse_bearing){1, end->at}, counts->cycle);
        const size_t fit = (size_t)disperse_min(room / gap, (double)count) + 1;
        const int64_t points = before_lo(counts, leader) + (int64_t)fit - (int64_t)count;
        if (fit < count && points < end->points) {
            *end =
                (hi_end){end->at, end->arc, leader % count, points, disperse_divide_up(room, fit)};
        }
    }
}

/* Hall's condition: from a lo to any hi there is a point for each arc within. Going backward, an
 * arc takes a point from its own hi and all later ones, so a hi with no fewer to spare than a later
 * one drops out. Returns whether any count fell. */
static bool limit_by_arcs(disperse_counts *counts) {
    const size_t ranks = 2 * counts->count;
    contender *list = counts->contenders;
    size_t first = ranks - 1;
    int64_t fewest = up_to_hi(counts, first);
    bool fell = false;
    disperse_bitset_clear(&counts->contending);
    disperse_bitset_add(&counts->contending, first);
    for (size_t lo = ranks, hi = first; lo-- > 0;) {
        lo_end *end = lo_at(counts, lo);
        while (hi > end->next_hi + lapped(counts, lo)) {
            const int64_t points = up_to_hi(counts, --hi);
            if (points < fewest) {
                list[first] = (contender){hi, fewest - points};
                disperse_bitset_add(&counts->contending, first = hi);
                fewest = points;
            }
        }
        const size_t own = end->own_hi + lapped(counts, lo);
        const size_t hit = own < ranks ? disperse_bitset_next(&counts->contending, own) : ranks;
        if (hit == first) {
            fewest--;
        } else if (hit < ranks && --list[hit].excess == 0) {
            const size_t beaten = list[hit].previous;
            disperse_bitset_remove(&counts->contending, beaten);
            if (beaten == first) {
                first = hit;
            } else {
                list[hit] = list[beaten];
            }
        }
        if (lo < counts->count && fewest < end->points) {
            end->points = fewest;
            end->parent = first - lapped(counts, first);
            fell = true;
        }
        end->visitor = DISPERSE_NONE;
    }
    return fell;
}

/* A cycle of parents is a contradiction, for every gap at which all its claims hold. */
static bool refute(disperse_counts *counts, disperse_certificate *certificate) {
    lo_end *los = counts->los;
    for (size_t start = 0; start < counts->count; start++) {
        size_t lo = start;
        for (; los[lo].parent != DISPERSE_NONE && los[lo].visitor == DISPERSE_NONE;
             lo = counts->his[los[lo].parent].parent) {
            los[lo].visitor = start;
        }
        if (los[lo].visitor != start) {
            continue;
        }
        const hi_end *weakest = &counts->his[los[lo].parent];
        for (size_t at = weakest->parent; at != lo; at = counts->his[los[at].parent].parent) {
            const hi_end *claim = &counts->his[los[at].parent];
            weakest = claim->above > weakest->above ? claim : weakest;
        }
        *certificate =
            (disperse_certificate){weakest->above, los[weakest->parent].arc, weakest->arc};
        return true;
    }
    return false;
}

/* Gives each point to the waiting arc that ends first. From the second lap on, that repeats. */
static void match(disperse_counts *counts, disperse_keyed *order) {
    const size_t count = counts->count;
    counts->due.count = 0;
    for (size_t point = 0, lo = 0; point < 2 * count; point++) {
        for (; before_lo(counts, lo) - before_lo(counts, 0) <= (int64_t)point; lo++) {
            const size_t own = lo_at(counts, lo)->own_hi + lapped(counts, lo);
            disperse_heap_push(&counts->due, (double)up_to_hi(counts, own), lo);
        }
        if (counts->due.count > 0) {
            const size_t served = disperse_heap_pop(&counts->due).index;
            order[point % count] = (disperse_keyed){served >= count, lo_at(counts, served)->arc};
        }
    }
}

disperse_status disperse_counts_try(disperse_counts *counts, double gap, disperse_search *search,
                                    disperse_keyed *order) {
    for (size_t rank = 0; rank < counts->count; rank++) {
        counts->los[rank].points = counts->los[rank].kept;
        counts->los[rank].parent = DISPERSE_NONE;
        counts->his[rank].points = INT64_MAX / 2;
    }
    for (;;) {
        disperse_budget_spend(&counts->budget, counts->count);
        if (disperse_budget_exhausted(&counts->budget)) {
            return DISPERSE_WORK_LIMIT;
        }
        limit_by_room(counts, gap);
        if (!limit_by_arcs(counts)) {
            break;
        }
        if (refute(counts, &search->certificate)) {
            return DISPERSE_NOT_REACHED;
        }
        if (!disperse_progress_continue(search->progress, search->done)) {
            return DISPERSE_CANCELLED;
        }
    }
    for (size_t lo = 0; lo < counts->count; lo++) {
        counts->los[lo].kept = counts->los[lo].points;
    }
    match(counts, order);
    return DISPERSE_OK;
}
