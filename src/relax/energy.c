#include "relax/energy.h"

#include "domain/domain.h"

#include <string.h>

/* A corner of a box in the highest dimension has this many. */
enum { MOST_WALLS = DISPERSE_RELAX_MAX_DIMENSION };

void disperse_parting_way(size_t body, size_t other, size_t dimension, double *way) {
    disperse_random random = {(uint64_t)(body + other) << 32 ^ (body ^ other)};
    for (size_t axis = 0; axis < dimension; axis++) {
        /* Halfway between integers, so never 0. */
        way[axis] = (double)disperse_random_below(&random, 1000) - 499.5;
    }
    const double length = sqrt(disperse_dot(way, way, dimension));
    for (size_t axis = 0; axis < dimension; axis++) {
        way[axis] /= body < other ? length : -length;
    }
}

/* How far a body reaches towards a wall, at scale 1. */
static double extent_towards(const disperse_bodies *bodies, size_t body, const double *normal) {
    const double across = disperse_body_extent(bodies, bodies->shape, body, 0);
    if (bodies->shape != DISPERSE_BODIES_BOXES) {
        return across;
    }
    return fabs(normal[0]) * across +
           fabs(normal[1]) * disperse_body_extent(bodies, bodies->shape, body, 1);
}

static void press_on(const disperse_wall *wall, double overlap, double growth, size_t dimension,
                     double *force, disperse_load *load) {
    if (overlap > 0) {
        for (size_t axis = 0; axis < dimension; axis++) {
            force[axis] += overlap * wall->normal[axis];
        }
        load->squares += 2 * overlap * overlap;
        load->sum += 2 * overlap;
        load->worst = disperse_max(load->worst, overlap);
        load->growth += overlap * growth;
        load->walls++;
    }
}

/* A wall that curves inward meets a box at its corners. */
static void press_on_corners(const disperse_bodies *bodies, size_t box, const double *place,
                             double *force, disperse_load *load) {
    for (size_t corner = 0; corner < 4; corner++) {
        double offset[2];
        double point[2];
        for (size_t axis = 0; axis < 2; axis++) {
            offset[axis] = (corner >> axis & 1 ? bodies->wall_share : -bodies->wall_share) *
                           disperse_body_extent(bodies, DISPERSE_BODIES_BOXES, box, axis);
            point[axis] = place[axis] + bodies->scale * offset[axis];
        }
        disperse_wall wall;
        if (disperse_domain_walls(bodies->domain, point, bodies->wall_margin, &wall, 1) > 0) {
            press_on(&wall, bodies->wall_margin - wall.depth, -disperse_dot(offset, wall.normal, 2),
                     2, force, load);
        }
    }
}

void disperse_add_wall_load(const disperse_bodies *bodies, size_t body, const double *place,
                            double *force, disperse_load *load) {
    const bool is_box = bodies->shape == DISPERSE_BODIES_BOXES;
    const disperse_domain_kind kind = bodies->domain->shape->kind;
    if (is_box && (kind == DISPERSE_DOMAIN_BALL || kind == DISPERSE_DOMAIN_ORACLE)) {
        press_on_corners(bodies, body, place, force, load);
        return;
    }
    const double share = bodies->wall_share * bodies->scale;
    const double outer = disperse_body_outer(bodies, bodies->shape, body);
    disperse_wall walls[MOST_WALLS];
    const size_t count = disperse_domain_walls(
        bodies->domain, place, share * outer * (is_box ? DISPERSE_SQRT2 : 1) + bodies->wall_margin,
        walls, bodies->has_one_wall ? 1 : MOST_WALLS);
    for (const disperse_wall *wall = walls; wall < walls + count; wall++) {
        const double extent = extent_towards(bodies, body, wall->normal);
        press_on(wall, share * extent + bodies->wall_margin - wall->depth,
                 bodies->wall_share * extent, bodies->dimension, force, load);
    }
}

static DISPERSE_SPECIALISED double pair_energy(const disperse_bodies *shared,
                                               disperse_body_shape shape,
                                               const disperse_neighbour_list *list,
                                               double *restrict forces, double *growth) {
    /* A copy, which no write to a force can be thought to change. */
    const disperse_bodies own = *shared;
    const disperse_bodies *bodies = &own;
    const size_t dimension = disperse_bodies_dimension(bodies, shape);
    double squares = 0;
    double slope = 0;
    for (size_t k = 0; k < list->pair_count; k++) {
        const size_t a = list->pairs[2 * k];
        const size_t b = list->pairs[2 * k + 1];
        if (disperse_bodies_touch(bodies, shape, a, b)) {
            double push[DISPERSE_RELAX_MAX_DIMENSION];
            const disperse_contact contact = disperse_bodies_contact(bodies, shape, a, b, push);
            for (size_t axis = 0; axis < dimension; axis++) {
                forces[dimension * a + axis] += push[axis];
                forces[dimension * b + axis] -= push[axis];
            }
            squares += contact.overlap * contact.overlap;
            slope += contact.overlap * contact.growth;
        }
    }
    *growth = slope;
    return squares / 2;
}

double disperse_total_energy(const disperse_bodies *bodies, const disperse_neighbour_list *list,
                             double *forces, double *growth) {
    const size_t dimension = bodies->dimension;
    memset(forces, 0, dimension * bodies->count * sizeof *forces);
    const double energy = bodies->shape == DISPERSE_BODIES_DISKS
                              ? pair_energy(bodies, DISPERSE_BODIES_DISKS, list, forces, growth)
                              : pair_energy(bodies, bodies->shape, list, forces, growth);
    disperse_load walls = {0};
    for (size_t i = 0; bodies->domain && i < bodies->movable; i++) {
        if (list->is_near_wall[i]) {
            disperse_add_wall_load(bodies, i, bodies->points + dimension * i,
                                   forces + dimension * i, &walls);
        }
    }
    *growth += walls.growth;
    return energy + walls.squares / 4;
}
