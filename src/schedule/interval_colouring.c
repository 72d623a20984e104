/* Colouring the interval graph of the stays. A colour is called a lane. All but earliest-first
 * fill one lane at a time, by asking a tree for the best stay left in a window of time. */
#include "core/bitset.h"
#include "core/heap.h"
#include "core/invariant.h"
#include "schedule/plan.h"

/* The stays without a lane, ranked by preference. For layers each is the point (first), and for
 * first fit (-first, end), so that those wanted lie below a corner. */
typedef struct pool {
    const disperse_timeline *timeline;
    disperse_lanes *lanes;
    disperse_arena arena;
    disperse_ranked_tree tree;
    disperse_keyed *by_rank;
    size_t left;
} pool;

/* The weight of the slices before each. A slice is worth its length times its bound, and the stays
 * present share that. */
static const double *weigh_slices(const disperse_plan *plan, disperse_arena *arena) {
    const disperse_timeline *timeline = &plan->timeline;
    double *before = disperse_arena_take_zeroed(arena, timeline->slice_count + 1, sizeof *before);
    for (size_t slice = 0; before && slice < timeline->slice_count; slice++) {
        const uint32_t crowd = timeline->crowds[slice];
        const double worth = timeline->lengths[slice] * plan->bounds[crowd];
        before[slice + 1] = before[slice] + (crowd > 0 ? worth / crowd : 0);
    }
    return before;
}

static bool fill_pool(pool *stays, const disperse_plan *plan, bool by_layers) {
    const disperse_span *spans = plan->timeline.spans;
    const size_t count = plan->timeline.count;
    const size_t dimension = by_layers ? 1 : 2;
    const double *before = by_layers ? NULL : weigh_slices(plan, &stays->arena);
    disperse_keyed *by_rank = disperse_arena_take(&stays->arena, count, 2 * sizeof *by_rank);
    double *points = disperse_arena_take(&stays->arena, count, dimension * sizeof *points);
    if (stays->arena.has_failed) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        const disperse_span span = spans[i];
        if (by_layers) {
            by_rank[i] = (disperse_keyed){-(double)span.end, i};
            points[i] = span.first;
        } else {
            by_rank[i] = (disperse_keyed){before[span.first] - before[span.end], i};
            points[2 * i] = -(double)span.first;
            points[2 * i + 1] = span.end;
        }
    }
    if (!disperse_ranked_tree_build(&stays->tree, &plan->allocator, dimension, count, points)) {
        return false;
    }
    disperse_sort(by_rank, count, by_rank + count);
    for (uint32_t rank = 0; rank < count; rank++) {
        const size_t stay = by_rank[rank].index;
        disperse_ranked_tree_set(&stays->tree, stay, spans[stay].end > 0 ? rank : DISPERSE_OFF);
    }
    stays->by_rank = by_rank;
    return true;
}

static size_t best_below(const pool *stays, const double *corner) {
    const uint32_t rank = disperse_ranked_tree_least(&stays->tree, corner);
    return rank == DISPERSE_OFF ? DISPERSE_NONE : stays->by_rank[rank].index;
}

static void take(pool *stays, size_t stay, size_t lane) {
    disperse_ranked_tree_set(&stays->tree, stay, DISPERSE_OFF);
    stays->left--;
    stays->lanes->of_stay[stay] = (uint32_t)lane;
    stays->lanes->count = lane < stays->lanes->count ? stays->lanes->count : lane + 1;
}

/* Algorithm 3: covers all the time in which a stay is left, with stays from two alternating lanes.
 * `starts` holds the slices where those stays start, and may hold others. */
static void peel_layer(pool *stays, disperse_bitset *starts) {
    const size_t first_lane = stays->lanes->count;
    size_t turn = 0;
    bool at_start = true;
    for (size_t now = disperse_bitset_next(starts, 0); now != DISPERSE_NONE;) {
        const size_t stay = best_below(stays, (double[]){(double)now});
        if (stay != DISPERSE_NONE && stays->timeline->spans[stay].end > now) {
            take(stays, stay, first_lane + turn);
            now = stays->timeline->spans[stay].end;
            turn ^= 1;
            at_start = false;
            continue;
        }
        if (at_start) {
            disperse_bitset_remove(starts, now);
        }
        now = disperse_bitset_next(starts, now);
        turn = 0;
        at_start = true;
    }
}

static bool peel_layers(pool *stays) {
    const disperse_timeline *timeline = stays->timeline;
    disperse_bitset starts;
    if (!disperse_bitset_init(&starts, stays->arena.allocator, timeline->slice_count)) {
        return false;
    }
    for (size_t i = 0; i < timeline->count; i++) {
        disperse_bitset_add(&starts, timeline->spans[i].first);
    }
    while (stays->left > 0) {
        peel_layer(stays, &starts);
    }
    DISPERSE_ASSERT(stays->lanes->count <= 2 * timeline->peak);
    disperse_bitset_free(&starts, stays->arena.allocator);
    return true;
}

/* Gives a lane the best stay that fits, and then the same on either side of it. */
static bool first_fit(pool *stays) {
    const disperse_timeline *timeline = stays->timeline;
    disperse_span *windows = disperse_arena_take(&stays->arena, stays->left + 1, sizeof *windows);
    for (size_t lane = 0; windows && stays->left > 0; lane++) {
        windows[0] = (disperse_span){0, (uint32_t)timeline->slice_count};
        for (size_t open = 1; open > 0;) {
            const disperse_span window = windows[--open];
            const size_t stay = best_below(stays, (double[]){-(double)window.first, window.end});
            if (stay != DISPERSE_NONE) {
                take(stays, stay, lane);
                windows[open++] = (disperse_span){window.first, timeline->spans[stay].first};
                windows[open++] = (disperse_span){timeline->spans[stay].end, window.end};
            }
        }
    }
    return windows != NULL;
}

/* First fit by arrival needs no tree. */
static bool earliest_first(const disperse_plan *plan, disperse_lanes *lanes) {
    const disperse_timeline *timeline = &plan->timeline;
    disperse_heap vacant = {0};
    if (!disperse_heap_reserve(&vacant, &plan->allocator, timeline->peak)) {
        return false;
    }
    for (size_t i = 0; i < 2 * timeline->admitted; i++) {
        uint32_t *lane = &lanes->of_stay[timeline->events[i].stay];
        if (timeline->events[i].arrives) {
            *lane =
                (uint32_t)(vacant.count > 0 ? disperse_heap_pop(&vacant).index : lanes->count++);
        } else {
            disperse_heap_push(&vacant, *lane, *lane);
        }
    }
    DISPERSE_ASSERT(lanes->count == timeline->peak);
    disperse_heap_free(&vacant, &plan->allocator);
    return true;
}

bool disperse_assign_lanes(const disperse_plan *plan, disperse_colouring colouring,
                           disperse_lanes *lanes) {
    lanes->count = 0;
    if (colouring == DISPERSE_EARLIEST_FIRST) {
        return earliest_first(plan, lanes);
    }
    const bool by_layers = colouring == DISPERSE_BY_LAYERS;
    pool stays = {&plan->timeline, lanes, .arena.allocator = &plan->allocator,
                  .left = plan->timeline.admitted};
    const bool assigned =
        fill_pool(&stays, plan, by_layers) && (by_layers ? peel_layers(&stays) : first_fit(&stays));
    disperse_ranked_tree_free(&stays.tree, &plan->allocator);
    disperse_arena_free(&stays.arena);
    return assigned;
}
