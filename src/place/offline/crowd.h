/* Points that keep a separation, and squeezing more in among them. */
#ifndef DISPERSE_PLACE_OFFLINE_CROWD_H
#define DISPERSE_PLACE_OFFLINE_CROWD_H

#include "place/offline/field.h"

/* Points in a row. Starts as zeros. */
typedef struct disperse_point_list {
    double *points;
    size_t count, capacity;
} disperse_point_list;

/* The owner sets the fields up to `tree`, and the rest start as zeros. Whenever the points in hand
 * are more than the layout's, they become the layout's. */
typedef struct disperse_crowd {
    disperse_layout *layout;
    disperse_field field;
    const disperse_allocator *allocator;
    size_t dimension;
    double separation;
    double most, work;          /* growth ends at this count, or when the context has spent this */
    disperse_point_list online; /* the start of the online sequence, which keeps the separation */
    disperse_kdtree tree;       /* of the entries */

    disperse_point_list entries; /* a point that moves is marked as gone, and entered again */
    bool *is_gone;
    size_t live;
    disperse_point_list holes, patch;
    disperse_keyed *ranks, *members; /* of the holes, and of the entries round one */
    size_t member_count, gone_capacity, rank_capacity, member_capacity;
    const double *hole;
} disperse_crowd;

void disperse_crowd_free(disperse_crowd *self);

/* False when memory runs out, as for the next. */
bool disperse_crowd_append(const disperse_crowd *self, disperse_point_list *list,
                           const double *point);

/* Starts again from these points, but for any that rounding has left outside for good. */
bool disperse_crowd_take(disperse_crowd *self, size_t count, double *points);

/* One round: finds the holes, and tries a new point in each, the roomiest first. */
disperse_status disperse_crowd_fill_holes(disperse_crowd *self);

static inline bool disperse_crowd_may_grow(const disperse_crowd *self) {
    return (double)self->layout->context.budget.spent < self->work &&
           (double)self->live < self->most && (double)self->layout->count < self->most;
}

#endif
