/* The one energy: half the sum of the squared overlaps, between bodies and with walls, plus the
 * springs. It is summed for one body at a time, or for all at once. */
#ifndef DISPERSE_RELAX_ENERGY_H
#define DISPERSE_RELAX_ENERGY_H

#include "relax/neighbour_list.h"

/* What a body feels. Overlaps are lengths. */
typedef struct disperse_load {
    double squares, sum; /* of its overlaps; twice where the other side does not count its own */
    double worst;
    double growth;   /* the derivative of its wall energy by the scale */
    size_t contacts; /* with other bodies */
    size_t walls;
} disperse_load;

/* The way in which a body leaves another on the same spot, as a unit vector. The other leaves the
 * opposite way. */
void disperse_parting_way(size_t body, size_t other, size_t dimension, double *way);

/* Adds the walls' push on a body at `place` to `force`. */
void disperse_add_wall_load(const disperse_bodies *bodies, size_t body, const double *place,
                            double *force, disperse_load *load);

/* The sum of two bodies' extents on an axis, at scale 1. */
static DISPERSE_SPECIALISED double disperse_pair_extent(const disperse_bodies *bodies,
                                                        disperse_body_shape shape, size_t a,
                                                        size_t b, size_t axis) {
    return disperse_body_extent(bodies, shape, a, axis) +
           disperse_body_extent(bodies, shape, b, axis);
}

static DISPERSE_SPECIALISED bool disperse_bodies_touch(const disperse_bodies *bodies,
                                                       disperse_body_shape shape, size_t a,
                                                       size_t b) {
    const size_t dimension = disperse_bodies_dimension(bodies, shape);
    const double *at_a = bodies->points + dimension * a;
    const double *at_b = bodies->points + dimension * b;
    const double across = bodies->scale * disperse_pair_extent(bodies, shape, a, b, 0);
    if (shape != DISPERSE_BODIES_BOXES) {
        return disperse_squared_distance(at_a, at_b, dimension) < across * across;
    }
    const double up = bodies->scale * disperse_pair_extent(bodies, shape, a, b, 1);
    return disperse_max(fabs(at_a[0] - at_b[0]) - across, fabs(at_a[1] - at_b[1]) - up) < 0;
}

/* How two bodies that touch push each other. Boxes part along the axis where they overlap less. */
typedef struct disperse_contact {
    double overlap;
    double growth; /* its derivative by the scale */
} disperse_contact;

/* Writes the force on `a`; `b` gets the opposite. */
static DISPERSE_SPECIALISED disperse_contact disperse_bodies_contact(const disperse_bodies *bodies,
                                                                     disperse_body_shape shape,
                                                                     size_t a, size_t b,
                                                                     double *force) {
    const size_t dimension = disperse_bodies_dimension(bodies, shape);
    double squared = 0;
    for (size_t axis = 0; axis < dimension; axis++) {
        force[axis] = bodies->points[dimension * a + axis] - bodies->points[dimension * b + axis];
        squared += force[axis] * force[axis];
    }
    const double across = disperse_pair_extent(bodies, shape, a, b, 0);
    if (shape != DISPERSE_BODIES_BOXES) {
        const double length = sqrt(squared);
        const double overlap = bodies->scale * across - length;
        double share = overlap / (length > 0 ? length : 1);
        if (length == 0) {
            double way[DISPERSE_RELAX_MAX_DIMENSION];
            disperse_parting_way(a, b, dimension, way);
            for (size_t axis = 0; axis < dimension; axis++) {
                force[axis] = way[axis];
            }
        }
        for (size_t axis = 0; axis < dimension; axis++) {
            force[axis] *= share;
        }
        return (disperse_contact){overlap, across};
    }
    const double up = disperse_pair_extent(bodies, shape, a, b, 1);
    const double in_x = bodies->scale * across - fabs(force[0]);
    const double in_y = bodies->scale * up - fabs(force[1]);
    double is_sideways = in_x <= in_y;
    if (force[0] == 0 || force[1] == 0 || bodies->locked_axes) {
        double way[DISPERSE_RELAX_MAX_DIMENSION];
        disperse_parting_way(a, b, 2, way);
        force[0] = force[0] == 0 ? way[0] : force[0];
        force[1] = force[1] == 0 ? way[1] : force[1];
        is_sideways = in_x == in_y ? fabs(way[0]) > fabs(way[1]) : is_sideways;
        is_sideways = bodies->locked_axes ? !(bodies->locked_axes & 1) : is_sideways;
    }
    const double overlap = in_x * is_sideways + in_y * (1 - is_sideways);
    force[0] = copysign(overlap, force[0]) * is_sideways;
    force[1] = copysign(overlap, force[1]) * (1 - is_sideways);
    return (disperse_contact){overlap, across * is_sideways + up * (1 - is_sideways)};
}

/* Writes the force of the overlaps on a movable body, and lists in `touching` the bodies that it
 * meets. The list must be indexed. */
static DISPERSE_SPECIALISED disperse_load disperse_body_load(const disperse_bodies *bodies,
                                                             disperse_body_shape shape,
                                                             const disperse_neighbour_list *list,
                                                             size_t body, uint32_t *touching,
                                                             double *force) {
    const size_t dimension = disperse_bodies_dimension(bodies, shape);
    disperse_load load = {0};
    /* Which neighbours touch is as good as random, so they are picked out without a branch. */
    for (size_t at = list->first[body], end = list->first[body + 1]; at < end; at++) {
        const uint32_t other = list->others[at];
        touching[load.contacts] = other;
        load.contacts += disperse_bodies_touch(bodies, shape, body, other);
    }
    for (size_t axis = 0; axis < dimension; axis++) {
        force[axis] = 0;
    }
    for (size_t i = 0; i < load.contacts; i++) {
        double push[DISPERSE_RELAX_MAX_DIMENSION];
        const double overlap =
            disperse_bodies_contact(bodies, shape, body, touching[i], push).overlap;
        for (size_t axis = 0; axis < dimension; axis++) {
            force[axis] += push[axis];
        }
        const double counted = overlap * (1 + (touching[i] >= bodies->movable));
        load.squares += counted * overlap;
        load.sum += counted;
        load.worst = disperse_max(load.worst, overlap);
    }
    if (bodies->domain && list->is_near_wall[body]) {
        /* Copies, so that the common case keeps its sums in registers. */
        double walled[DISPERSE_RELAX_MAX_DIMENSION];
        disperse_load with_walls = load;
        for (size_t axis = 0; axis < dimension; axis++) {
            walled[axis] = force[axis];
        }
        disperse_add_wall_load(bodies, body, bodies->points + dimension * body, walled,
                               &with_walls);
        for (size_t axis = 0; axis < dimension; axis++) {
            force[axis] = walled[axis];
        }
        load = with_walls;
    }
    return load;
}

/* Adds the pull of a body's spring to `force`, and returns twice its energy. */
static DISPERSE_SPECIALISED double disperse_add_spring(const disperse_bodies *bodies,
                                                       disperse_body_shape shape, size_t body,
                                                       double pull, double *force) {
    const size_t dimension = disperse_bodies_dimension(bodies, shape);
    const double *homes = bodies->homes ? bodies->homes : bodies->anchors;
    double squared = 0;
    for (size_t axis = 0; axis < dimension; axis++) {
        const double stretch =
            homes[dimension * body + axis] - bodies->points[dimension * body + axis];
        force[axis] += pull * stretch;
        squared += stretch * stretch;
    }
    return pull * squared;
}

/* The energy of all the overlaps. Writes the force on every body, obstacles too, and the energy's
 * derivative by the scale. */
double disperse_total_energy(const disperse_bodies *bodies, const disperse_neighbour_list *list,
                             double *forces, double *growth);

#endif
