/* What is pushed apart: bodies with sizes, and the places where each may go. */
#ifndef DISPERSE_RELAX_BODIES_H
#define DISPERSE_RELAX_BODIES_H

#include "core/neighbours.h"
#include "core/specialise.h"
#include "disperse/domain.h"

enum { DISPERSE_RELAX_MAX_DIMENSION = DISPERSE_DOMAIN_MAX_DIMENSION };

/* Inner loops are compiled once for each. */
typedef enum disperse_body_shape {
    DISPERSE_BODIES_DISKS, /* in the plane */
    DISPERSE_BODIES_BOXES, /* in the plane, upright */
    DISPERSE_BODIES_BALLS  /* in any dimension */
} disperse_body_shape;

/* Zeros switch each of the optional parts off. The arrays are the caller's. */
typedef struct disperse_bodies {
    disperse_body_shape shape;
    size_t dimension;
    size_t count;
    size_t movable; /* the bodies from here on are obstacles, and have only points and sizes */
    double *points;

    /* A radius for each body, or for a box half its width and half its height. Null gives each a
     * size of 1/2, which makes `scale` the distance that points keep. */
    const double *sizes;
    double scale; /* multiplies every size */

    const double *anchors; /* where each body belongs */
    const double *limits;  /* how far from there it may go; never passed by more than rounding */
    const double *homes;   /* where its spring pulls, if not to the anchor */
    disperse_metric limit_metric;
    uint64_t locked_axes; /* bit k holds coordinate k still */
    bool is_on_sphere;    /* the balls' centres are unit vectors in space, and lengths are chords */

    /* Walls push a body until its centre is `wall_share` of its size, plus `wall_margin`, deep. */
    const disperse_domain *domain;
    double wall_share, wall_margin;
    /* Only the nearest wall pushes. That suits a finely divided outline, but corners settle slowly.
     */
    bool has_one_wall;
    size_t wall_work; /* counted in each step for each body near a wall */
} disperse_bodies;

static DISPERSE_SPECIALISED size_t disperse_bodies_dimension(const disperse_bodies *bodies,
                                                             disperse_body_shape shape) {
    return shape == DISPERSE_BODIES_BALLS ? bodies->dimension : 2;
}

/* The numbers in `sizes` for one body. */
static inline size_t disperse_size_length(disperse_body_shape shape) {
    return shape == DISPERSE_BODIES_BOXES ? 2 : 1;
}

/* How far a body reaches from its centre along an axis, at scale 1. */
static DISPERSE_SPECIALISED double disperse_body_extent(const disperse_bodies *bodies,
                                                        disperse_body_shape shape, size_t body,
                                                        size_t axis) {
    if (!bodies->sizes) {
        return 0.5;
    }
    return bodies->sizes[shape == DISPERSE_BODIES_BOXES ? 2 * body + axis : body];
}

/* Its least and its greatest extent. */
static DISPERSE_SPECIALISED double disperse_body_inner(const disperse_bodies *bodies,
                                                       disperse_body_shape shape, size_t body) {
    return disperse_min(disperse_body_extent(bodies, shape, body, 0),
                        disperse_body_extent(bodies, shape, body, 1));
}

static DISPERSE_SPECIALISED double disperse_body_outer(const disperse_bodies *bodies,
                                                       disperse_body_shape shape, size_t body) {
    return disperse_max(disperse_body_extent(bodies, shape, body, 0),
                        disperse_body_extent(bodies, shape, body, 1));
}

/* Of a planar body at scale 1, in squares of side `unit`. */
static inline double disperse_body_area(const disperse_bodies *bodies, size_t body, double unit) {
    return (bodies->shape == DISPERSE_BODIES_BOXES ? 4 : DISPERSE_PI) *
           (disperse_body_extent(bodies, bodies->shape, body, 0) / unit) *
           (disperse_body_extent(bodies, bodies->shape, body, 1) / unit);
}

/* Moves `point` to the nearest place within `limit` of `anchor`, up to rounding. */
static DISPERSE_SPECIALISED void disperse_keep_within(disperse_metric metric, size_t dimension,
                                                      const double *anchor, double limit,
                                                      double *point) {
    if (metric == DISPERSE_METRIC_LINF) {
        for (size_t axis = 0; axis < dimension; axis++) {
            point[axis] = disperse_clamp(point[axis], anchor[axis] - limit, anchor[axis] + limit);
        }
        return;
    }
    const double squared = disperse_squared_distance(point, anchor, dimension);
    if (squared > limit * limit) {
        const double share = limit / sqrt(squared);
        for (size_t axis = 0; axis < dimension; axis++) {
            point[axis] = anchor[axis] + (point[axis] - anchor[axis]) * share;
        }
    }
}

/* Moves `point` onto the unit sphere, and to within the chord `limit` of `anchor` if there is one.
 */
void disperse_keep_on_sphere(const double *anchor, double limit, double *point);

/* Moves `place` to the nearest that the body may go. It may be the body's own point only when no
 * axis is locked. */
static DISPERSE_SPECIALISED void disperse_body_confine(const disperse_bodies *bodies,
                                                       disperse_body_shape shape, size_t body,
                                                       double *place) {
    const size_t dimension = disperse_bodies_dimension(bodies, shape);
    for (size_t axis = 0; bodies->locked_axes && axis < dimension; axis++) {
        if (bodies->locked_axes >> axis & 1) {
            place[axis] = bodies->points[dimension * body + axis];
        }
    }
    const double *anchor = bodies->limits ? bodies->anchors + dimension * body : NULL;
    if (shape == DISPERSE_BODIES_BALLS && bodies->is_on_sphere) {
        disperse_keep_on_sphere(anchor, anchor ? bodies->limits[body] : 0, place);
    } else if (anchor) {
        disperse_keep_within(bodies->limit_metric, dimension, anchor, bodies->limits[body], place);
    }
}

/* The mean of the bodies' least extents, at scale 1. Steps and tolerances are measured by it. */
double disperse_bodies_typical_size(const disperse_bodies *bodies);

/* The greatest extent of any. */
double disperse_bodies_largest_size(const disperse_bodies *bodies);

/* The sum of the squares of their least extents. */
double disperse_bodies_squared_sizes(const disperse_bodies *bodies);

/* The largest scale at which `body`, at `place`, does not overlap `other`. It may be infinite. */
double disperse_bodies_room(const disperse_bodies *bodies, size_t body, const double *place,
                            size_t other);

/* How far the surface of a body lies from `place`; negative inside it. For a box, along the axis
 * on which that is most. */
double disperse_body_clearance(const disperse_bodies *bodies, size_t body, const double *place);

#endif
