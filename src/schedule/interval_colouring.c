/* Four ways to put stays in lanes. All but earliest-first fill one lane at a time, by asking a tree
 * for the best stay left in a window of time. */
#include "schedule/interval_colouring.h"

#include "core/bitset.h"
#include "core/heap.h"
#include "core/invariant.h"
#include "core/memory.h"

/* The stays without a lane, as points (first, end), ranked by preference. Starts as zeros. */
typedef struct pool {
    disperse_ranked_tree tree;
    disperse_keyed *by_rank;
    size_t left;
} pool;

/* Lower is preferred. */
typedef double preference(const void *context, size_t stay);

/* With one dimension the tree knows arrivals only. */
static bool fill_pool(pool *stays, const disperse_plan *plan, size_t dimension, preference *key,
                      const void *context) {
    const disperse_timeline *timeline = &plan->timeline;
    const size_t count = stays->left = timeline->count;
    stays->by_rank = disperse_allocate(&plan->allocator, count, 2 * sizeof *stays->by_rank);
    double *points = disperse_allocate(&plan->allocator, count, dimension * sizeof *points);
    bool filled = stays->by_rank && points;
    for (size_t i = 0; filled && i < count; i++) {
        stays->by_rank[i] = (disperse_keyed){key(context, i), i};
        points[dimension * i + dimension - 1] = timeline->spans[i].end;
        points[dimension * i] = timeline->spans[i].first;
    }
    filled = filled &&
             disperse_ranked_tree_build(&stays->tree, &plan->allocator, dimension, count, points);
    if (filled) {
        disperse_sort(stays->by_rank, count, stays->by_rank + count);
        for (size_t rank = 0; rank < count; rank++) {
            disperse_ranked_tree_set(&stays->tree, stays->by_rank[rank].index, (uint32_t)rank);
        }
    }
    disperse_release(&plan->allocator, points);
    return filled;
}

static void free_pool(pool *stays, const disperse_allocator *allocator) {
    disperse_ranked_tree_free(&stays->tree, allocator);
    disperse_release(allocator, stays->by_rank);
}

static size_t best_in(const pool *stays, const double *low, const double *high) {
    const uint32_t rank = disperse_ranked_tree_least(&stays->tree, low, high);
    return rank == DISPERSE_OFF ? DISPERSE_NONE : stays->by_rank[rank].index;
}

static void take(pool *stays, size_t stay, size_t lane, disperse_lanes *lanes) {
    disperse_ranked_tree_set(&stays->tree, stay, DISPERSE_OFF);
    stays->left--;
    lanes->of_stay[stay] = (uint32_t)lane;
    lanes->count = lane < lanes->count ? lanes->count : lane + 1;
}

static double latest_end(const void *context, size_t stay) {
    const disperse_timeline *timeline = context;
    return -(double)timeline->spans[stay].end;
}

/* Algorithm 3: covers all the time in which a stay is left, with stays from two alternating lanes.
 * `starts` holds the slices where those stays start, and may hold others. */
static void peel_layer(pool *stays, const disperse_timeline *timeline, disperse_bitset *starts,
                       disperse_lanes *lanes) {
    const size_t first_lane = lanes->count;
    size_t turn = 0;
    bool at_start = true;
    for (size_t now = disperse_bitset_next(starts, 0); now != DISPERSE_NONE;) {
        const size_t stay = best_in(stays, (double[]){0}, (double[]){(double)now});
        if (stay != DISPERSE_NONE && timeline->spans[stay].end > now) {
            take(stays, stay, first_lane + turn, lanes);
            now = timeline->spans[stay].end;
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

bool disperse_lanes_by_layers(const disperse_plan *plan, disperse_lanes *lanes) {
    const disperse_timeline *timeline = &plan->timeline;
    pool stays = {0};
    disperse_bitset starts = {0};
    const bool ready = fill_pool(&stays, plan, 1, latest_end, timeline) &&
                       disperse_bitset_init(&starts, &plan->allocator, timeline->slice_count);
    for (size_t i = 0; ready && i < timeline->count; i++) {
        disperse_bitset_add(&starts, timeline->spans[i].first);
    }
    lanes->count = 0;
    while (ready && stays.left > 0) {
        peel_layer(&stays, timeline, &starts, lanes);
    }
    DISPERSE_ASSERT(lanes->count <= 2 * timeline->peak);
    disperse_bitset_free(&starts, &plan->allocator);
    free_pool(&stays, &plan->allocator);
    return ready;
}

static double greatest_length(const void *context, size_t stay) {
    const disperse_timeline *timeline = context;
    return timeline->stays[2 * stay] / 2 - timeline->stays[2 * stay + 1] / 2;
}

/* First fit gives a lane the best stay that fits, and then the same on either side of it.
 * `windows` has room for one more than the stays. */
static void fill_lane(pool *stays, const disperse_timeline *timeline, disperse_span *windows,
                      disperse_lanes *lanes) {
    const size_t lane = lanes->count;
    size_t open = 0;
    windows[open++] = (disperse_span){0, (uint32_t)timeline->slice_count};
    while (open > 0) {
        const disperse_span window = windows[--open];
        const size_t stay = best_in(stays, (double[]){window.first, window.first},
                                    (double[]){window.end, window.end});
        if (stay != DISPERSE_NONE) {
            DISPERSE_ASSERT(window.first <= timeline->spans[stay].first &&
                            timeline->spans[stay].end <= window.end);
            take(stays, stay, lane, lanes);
            windows[open++] = (disperse_span){window.first, timeline->spans[stay].first};
            windows[open++] = (disperse_span){timeline->spans[stay].end, window.end};
        }
    }
}

static bool first_fit(const disperse_plan *plan, preference *key, const void *context,
                      disperse_lanes *lanes) {
    pool stays = {0};
    disperse_span *windows =
        disperse_allocate(&plan->allocator, plan->timeline.count + 1, sizeof *windows);
    const bool ready = windows && fill_pool(&stays, plan, 2, key, context);
    lanes->count = 0;
    while (ready && stays.left > 0) {
        fill_lane(&stays, &plan->timeline, windows, lanes);
    }
    disperse_release(&plan->allocator, windows);
    free_pool(&stays, &plan->allocator);
    return ready;
}

bool disperse_lanes_longest_first(const disperse_plan *plan, disperse_lanes *lanes) {
    return first_fit(plan, greatest_length, &plan->timeline, lanes);
}

typedef struct weights {
    const disperse_span *spans;
    double *before; /* the sum of the weights of earlier slices */
} weights;

static double greatest_weight(const void *context, size_t stay) {
    const weights *slices = context;
    return slices->before[slices->spans[stay].first] - slices->before[slices->spans[stay].end];
}

/* A slice is worth its length times its bound, and the stays present share that. */
bool disperse_lanes_weightiest_first(const disperse_plan *plan, disperse_lanes *lanes) {
    const disperse_timeline *timeline = &plan->timeline;
    double *before =
        disperse_allocate_zeroed(&plan->allocator, timeline->slice_count + 1, sizeof *before);
    for (size_t slice = 0; before && slice < timeline->slice_count; slice++) {
        const uint32_t crowd = timeline->crowds[slice];
        const double worth = timeline->lengths[slice] * plan->bounds[crowd];
        before[slice + 1] = before[slice] + (crowd > 0 ? worth / crowd : 0);
    }
    const bool ready =
        before && first_fit(plan, greatest_weight, &(weights){timeline->spans, before}, lanes);
    disperse_release(&plan->allocator, before);
    return ready;
}

bool disperse_lanes_earliest_first(const disperse_plan *plan, disperse_lanes *lanes) {
    const disperse_timeline *timeline = &plan->timeline;
    disperse_heap vacant = {0};
    if (!disperse_heap_reserve(&vacant, &plan->allocator, timeline->peak)) {
        return false;
    }
    lanes->count = 0;
    for (size_t i = 0; i < 2 * timeline->count; i++) {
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
