#include "schedule/timeline.h"

#include "core/invariant.h"
#include "core/numbers.h"
#include "core/sort.h"

/* First come, first served. In `order`, indices below the count are departures, and the rest
 * arrivals. Only those of admitted stays are left there. */
static void admit(disperse_timeline *timeline, disperse_keyed *order, size_t room) {
    const size_t count = timeline->count;
    size_t kept = 0;
    for (size_t i = 0; i < 2 * count; i++) {
        const disperse_event event = {(uint32_t)(order[i].index % count), order[i].index >= count};
        uint32_t *is_admitted = &timeline->spans[event.stay].end;
        *is_admitted = event.arrives ? room > 0 : *is_admitted;
        if (*is_admitted) {
            room = event.arrives ? room - 1 : room + 1;
            timeline->events[kept] = event;
            order[kept++] = order[i];
        } else if (timeline->first_turned_away == DISPERSE_NONE) {
            timeline->first_turned_away = event.stay;
        }
    }
    timeline->admitted = kept / 2;
}

static void cut_slices(disperse_timeline *timeline, const disperse_keyed *order) {
    const size_t count = timeline->admitted;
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
        const disperse_event event = timeline->events[i];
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

bool disperse_timeline_build(disperse_timeline *timeline, disperse_arena *arena, size_t count,
                             const double *stays, size_t room) {
    *timeline = (disperse_timeline){.count = count, .first_turned_away = DISPERSE_NONE};
    timeline->spans = disperse_arena_take_zeroed(arena, count, sizeof *timeline->spans);
    timeline->events = disperse_arena_take(arena, count, 2 * sizeof *timeline->events);
    timeline->lengths = disperse_arena_take(arena, count, 2 * sizeof *timeline->lengths);
    timeline->crowds = disperse_arena_take(arena, count, 2 * sizeof *timeline->crowds);
    disperse_keyed *order =
        arena->has_failed ? NULL : disperse_allocate(arena->allocator, count, 4 * sizeof *order);
    if (!order) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        order[i] = (disperse_keyed){stays[2 * i + 1], i};
        order[count + i] = (disperse_keyed){stays[2 * i], count + i};
    }
    disperse_sort(order, 2 * count, order + 2 * count);
    admit(timeline, order, room);
    cut_slices(timeline, order);
    disperse_release(arena->allocator, order);
    return true;
}
