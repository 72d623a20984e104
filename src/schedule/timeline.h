/* The stays, as ranges of slices of time. */
#ifndef DISPERSE_SCHEDULE_TIMELINE_H
#define DISPERSE_SCHEDULE_TIMELINE_H

#include "core/memory.h"

/* A stay is present in the slices [first, end). One that is turned away has zeros. */
typedef struct disperse_span {
    uint32_t first, end;
} disperse_span;

typedef struct disperse_event {
    uint32_t stay;
    bool arrives;
} disperse_event;

/* Time, cut into slices at every arrival and departure. Starts as zeros. */
typedef struct disperse_timeline {
    size_t count, slice_count;
    size_t admitted, first_turned_away;
    disperse_span *spans;
    disperse_event *events; /* two an admitted stay, by time, and departures first */
    double *lengths;        /* of the slices, in units of 2^exponent so that sums stay finite */
    double duration;        /* their sum */
    int exponent;
    uint32_t *crowds; /* stays present in each slice */
    size_t peak;
} disperse_timeline;

/* Needs a stay. One that arrives when `room` >= 1 others are present is turned away. False when
 * memory runs out. */
bool disperse_timeline_build(disperse_timeline *timeline, disperse_arena *arena, size_t count,
                             const double *stays, size_t room);

/* The slice that an event opens; `slice_count` for the last ones. */
static inline size_t disperse_event_slice(const disperse_timeline *timeline, disperse_event event) {
    return event.arrives ? timeline->spans[event.stay].first : timeline->spans[event.stay].end;
}

#endif
