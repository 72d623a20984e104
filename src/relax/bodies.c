#include "relax/bodies.h"

#include "core/sphere.h"

void disperse_keep_on_sphere(const double *anchor, double limit, double *point) {
    disperse_sphere_normalise(point);
    const double squared =
        anchor ? disperse_squared_distance(point, anchor, DISPERSE_SPHERE_AXES) : 0;
    if (!anchor || squared <= limit * limit) {
        return;
    }
    /* A chord c sinks c^2 / 2 along the anchor. Working from that keeps short chords exact. */
    double aside[DISPERSE_SPHERE_AXES];
    for (size_t axis = 0; axis < DISPERSE_SPHERE_AXES; axis++) {
        aside[axis] = point[axis] - anchor[axis] + squared / 2 * anchor[axis];
    }
    const double length = disperse_norm(aside);
    const double wanted = limit * sqrt(disperse_max(1 - limit * limit / 4, 0));
    const double sunk = length > 0 ? limit * limit / 2 : 0;
    const double share = length > 0 ? wanted / length : 0;
    for (size_t axis = 0; axis < DISPERSE_SPHERE_AXES; axis++) {
        point[axis] = anchor[axis] + (share * aside[axis] - sunk * anchor[axis]);
    }
}

double disperse_bodies_typical_size(const disperse_bodies *bodies) {
    if (!bodies->sizes || bodies->count == 0) {
        return 0.5;
    }
    double total = 0;
    for (size_t body = 0; body < bodies->count; body++) {
        total += disperse_body_inner(bodies, bodies->shape, body);
    }
    return total > 0 ? total / (double)bodies->count : 0.5;
}

double disperse_bodies_largest_size(const disperse_bodies *bodies) {
    double largest = 0;
    for (size_t body = 0; body < (bodies->sizes ? bodies->count : 1); body++) {
        largest = disperse_max(largest, disperse_body_outer(bodies, bodies->shape, body));
    }
    return largest;
}

double disperse_bodies_squared_sizes(const disperse_bodies *bodies) {
    double squares = 0;
    for (size_t body = 0; body < bodies->count; body++) {
        const double size = disperse_body_inner(bodies, bodies->shape, body);
        squares += size * size;
    }
    return squares;
}

double disperse_bodies_room(const disperse_bodies *bodies, size_t body, const double *place,
                            size_t other) {
    const double *at = bodies->points + bodies->dimension * other;
    const bool is_box = bodies->shape == DISPERSE_BODIES_BOXES;
    double room = 0;
    for (size_t axis = 0; axis < disperse_size_length(bodies->shape); axis++) {
        const double extent = disperse_body_extent(bodies, bodies->shape, body, axis) +
                              disperse_body_extent(bodies, bodies->shape, other, axis);
        const double apart = is_box ? fabs(place[axis] - at[axis])
                                    : sqrt(disperse_squared_distance(place, at, bodies->dimension));
        room = disperse_max(room, extent > 0 ? apart / extent : (double)INFINITY);
    }
    return room;
}

double disperse_body_clearance(const disperse_bodies *bodies, size_t body, const double *place) {
    const double *centre = bodies->points + bodies->dimension * body;
    const double across = bodies->scale * disperse_body_extent(bodies, bodies->shape, body, 0);
    if (bodies->shape != DISPERSE_BODIES_BOXES) {
        return sqrt(disperse_squared_distance(place, centre, bodies->dimension)) - across;
    }
    const double up = bodies->scale * disperse_body_extent(bodies, bodies->shape, body, 1);
    return disperse_max(fabs(place[0] - centre[0]) - across, fabs(place[1] - centre[1]) - up);
}
