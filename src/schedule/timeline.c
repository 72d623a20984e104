#include "schedule/timeline.h"

#include "core/invariant.h"
#include "core/memory.h"
#include "core/numbers.h"
#include "core/sort.h"

/* In `order`, indices below the count are departures, and the rest arrivals. */
static void cut_slices(disperse_timeline *timeline, const disperse_keyed *order) {
    const size_t count = timeline->count;
    timeline->exponent = ilogb(disperse_max(fabs(order[0].key), fabs(order[2 * count - 1].key)));
    uint32_t slice = 0;
    uint32_t crowd = 0;
    for (size_t i = 0; i < 2 * count; i++) {
        if (i > 0 && order[i].key > order[i - 1].key) {
            timeline->lengths[slice] = ldexp(order[i].key, -timeline->exponent) -
                                       ldexp(order[i - 1].key, -timeline->exponent);
            timeline->duration += timeline->lengths[slice];
            timeline->crowds[slice++] = crowd;
            timeline->peak = crowd > timeline->peak ? crowd : timeline->peak;
        }
        const disperse_event event = {(uint32_t)(order[i].index % count), order[i].index >= count};
        timeline->events[i] = event;
        if (event.arrives) {
            timeline->spans[event.stay].first = slice;
            crowd++;
        } else {
            DISPERSE_ASSERT(crowd > 0 && timeline->spans[event.stay].first < slice);
            timeline->spans[event.stay].end = slice;
            crowd--;
        }
    }
    timeline->slice_count = slice;
}

bool disperse_timeline_build(disperse_timeline *timeline, const disperse_allocator *allocator,
                             size_t count, const double *stays) {
    *timeline = (disperse_timeline){
        .count = count,
        .stays = stays,
        .spans = disperse_allocate(allocator, count, sizeof *timeline->spans),
        .events = disperse_allocate(allocator, count, 2 * sizeof *timeline->events),
        .lengths = disperse_allocate(allocator, count, 2 * sizeof *timeline->lengths),
        .crowds = disperse_allocate(allocator, count, 2 * sizeof *timeline->crowds)};
    disperse_keyed *order = disperse_allocate(allocator, count, 4 * sizeof *order);
    const bool built =
        timeline->spans && timeline->events && timeline->lengths && timeline->crowds && order;
    if (built) {
        for (size_t i = 0; i < count; i++) {
            order[i] = (disperse_keyed){stays[2 * i + 1], i};
            order[count + i] = (disperse_keyed){stays[2 * i], count + i};
        }
        disperse_sort(order, 2 * count, order + 2 * count);
        cut_slices(timeline, order);
    }
    disperse_release(allocator, order);
    return built;
}

void disperse_timeline_free(disperse_timeline *timeline, const disperse_allocator *allocator) {
    disperse_release(allocator, timeline->spans);
    disperse_release(allocator, timeline->events);
    disperse_release(allocator, timeline->lengths);
    disperse_release(allocator, timeline->crowds);
}
