/* A cover's settings, checked, and the flat space in which its distances are measured.
 *
 * A "point" is in the caller's coordinates and a "position" in that space. They are the same but
 * for the globe and the hexagonal lattice, which are embedded in three dimensions. */
#ifndef DISPERSE_COVER_SPACE_H
#define DISPERSE_COVER_SPACE_H

#include "core/sphere.h"
#include "disperse/cover.h"

enum { COVER_EMBEDDED_DIMENSION = DISPERSE_SPHERE_AXES };

/* A ball's shape, among positions. */
typedef struct disperse_cover_shape {
    size_t dimension;
    disperse_metric metric;
    double radius;
} disperse_cover_shape;

typedef struct disperse_cover_space {
    disperse_cover_algorithm algorithm;
    bool geo, on_lattice;
    size_t dimension; /* of points */
    double radius;    /* as the caller gave it */
    double extent;    /* the largest coordinate taken */
    disperse_cover_shape shape;
} disperse_cover_space;

/* `options` may be null. */
disperse_status disperse_cover_space_make(size_t dimension, double radius,
                                          const disperse_cover_options *options,
                                          disperse_cover_space *space);

disperse_status disperse_cover_space_check(const disperse_cover_space *space, const double *point);
disperse_status disperse_cover_space_check_centre(const disperse_cover_space *space,
                                                  const double *centre);

/* A point's position: the point itself, or `room`, which has COVER_EMBEDDED_DIMENSION places. */
const double *disperse_cover_embed(const disperse_cover_space *space, const double *point,
                                   double *room);

/* A shape whose radius is safely more than the distance between positions of points that are
 * `radii` radii apart. */
disperse_cover_shape disperse_cover_shape_beyond(const disperse_cover_space *space, double radii);

static inline bool disperse_cover_is_embedded(const disperse_cover_space *space) {
    return space->shape.dimension != space->dimension;
}

/* The squared distance, in either metric. A ball holds what is at most its squared radius away. */
static inline double disperse_cover_squared_distance(disperse_metric metric, const double *a,
                                                     const double *b, size_t dimension) {
    if (metric == DISPERSE_METRIC_L2) {
        return disperse_squared_distance(a, b, dimension);
    }
    double largest = 0;
    for (size_t axis = 0; axis < dimension; axis++) {
        largest = disperse_max(largest, (a[axis] - b[axis]) * (a[axis] - b[axis]));
    }
    return largest;
}

#endif
