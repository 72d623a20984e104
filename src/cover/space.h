/* A cover's settings, checked, and the flat space in which its distances are measured.
 *
 * A "point" is in the caller's coordinates and a "position" in that space. They are the same but
 * for the globe and the hexagonal lattice, which are embedded in three dimensions; cosine, whose
 * positions are unit vectors; and the web map, which is measured in degrees of its equator. */
#ifndef DISPERSE_COVER_SPACE_H
#define DISPERSE_COVER_SPACE_H

#include "core/report.h"
#include "core/sphere.h"
#include "disperse/cover.h"

enum {
    COVER_EMBEDDED_DIMENSION = DISPERSE_SPHERE_AXES,
    COVER_BLOCK = 64 /* the most points of a batch that are searched together */
};

#define COVER_TURN 360.0 /* degrees */

/* A ball's shape, among positions. */
typedef struct disperse_cover_shape {
    size_t dimension;
    disperse_metric metric;
    double radius;
    bool wraps; /* the first of two axes is a longitude, within half a turn of 0 */
} disperse_cover_shape;

typedef struct disperse_cover_space {
    disperse_cover_algorithm algorithm;
    bool geo, on_lattice, is_cosine, is_embedded;
    size_t dimension; /* of points */
    double radius;    /* as the caller gave it */
    double extent;    /* the largest coordinate taken */
    size_t room_size; /* in bytes, for the positions of a block */
    disperse_cover_shape shape;
    disperse_allocator allocator;
    disperse_progress progress;
} disperse_cover_space;

/* `options` may be null. */
disperse_status disperse_cover_space_make(size_t dimension, double radius,
                                          const disperse_cover_options *options,
                                          disperse_cover_space *space);

disperse_status disperse_cover_space_check(const disperse_cover_space *space, const double *point);
disperse_status disperse_cover_space_check_centre(const disperse_cover_space *space,
                                                  const double *centre);

/* A point's position: the point itself, or `room`, which has the places of a position. */
const double *disperse_cover_embed(const disperse_cover_space *space, const double *point,
                                   double *room);

/* Checks `count` points, at most a block, and writes their positions. It stops at a point that is
 * refused and returns why, and leaves in *count how many came before. */
disperse_status disperse_cover_embed_block(const disperse_cover_space *space, const double *points,
                                           double *room, const double **positions, size_t *count);

/* Writes the centre of a ball opened on a point: the point, brought onto the web map. */
void disperse_cover_centre_on(const disperse_cover_space *space, const double *point,
                              double *centre);

/* Writes the point for a mean of positions, which need not lie on the globe or the map. */
void disperse_cover_unembed(const disperse_cover_space *space, const double *position,
                            double *point);

/* The shape of a ball `radii` times as large. Not for cosine. */
disperse_cover_shape disperse_cover_shape_scaled(const disperse_cover_space *space, double radii);

/* A shape whose radius is safely more than the distance between positions of points that are
 * `radii` radii apart, which for cosine multiplies the angle. */
disperse_cover_shape disperse_cover_shape_beyond(const disperse_cover_space *space, double radii);

/* Tells the caller how far a batch is, every so many blocks. False when they cancel it. */
static inline bool disperse_cover_goes_on(const disperse_cover_space *space, size_t done,
                                          size_t count) {
    return done % (64 * (size_t)COVER_BLOCK) != 0 ||
           disperse_progress_continue(&space->progress, (double)done / (double)count);
}

static inline bool disperse_cover_in_box(const double *position, const double *low,
                                         const double *high, size_t dimension) {
    size_t axis = 0;
    while (axis < dimension && position[axis] >= low[axis] && position[axis] <= high[axis]) {
        axis++;
    }
    return axis == dimension;
}

/* The whole turns, -1, 0 or 1, that bring position `from` nearest to `to`. */
static inline int disperse_cover_turns(const disperse_cover_shape *shape, const double *from,
                                       const double *to) {
    const double east = shape->wraps ? to[0] - from[0] : 0;
    return (east > COVER_TURN / 2) - (east < -COVER_TURN / 2);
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

/* The same, the short way round where the shape wraps. */
static inline double disperse_cover_measure(const disperse_cover_shape *shape, const double *centre,
                                            const double *position) {
    if (!shape->wraps) {
        return disperse_cover_squared_distance(shape->metric, centre, position, shape->dimension);
    }
    const double near[2] = {
        position[0] + COVER_TURN * disperse_cover_turns(shape, position, centre), position[1]};
    return disperse_squared_distance(centre, near, 2);
}

#endif
