/* The moves of basin hopping: swap, relocate and shake. */
#include "domain/domain.h"
#include "relax/patch.h"

#include <string.h>

enum {
    LEAST_HOLE_SAMPLES = 24,
    HOLE_SAMPLES_A_BODY = 4, /* more, where the hole may be anywhere */
    MOST_HOLE_SAMPLES = 1000,
    SWAP_NEIGHBOURS = 6 /* as many as can touch a disk */
};

/* A shake moves bodies by a share of their width between these. */
static const double weakest_shake = 0.4;
static const double strongest_shake = 1.2;

/* Under pressure on all the bodies at once, a shake of this share of that is disturbance enough,
 * unless they have sizes: small ones must then get past large ones. */
static const double shake_of_all = 0.5;

/* Random places are drawn a little past a body's limit, since the best often lie on it. */
static const double past_limit = 1.2;

/* Where sizes differ and places do not matter, swaps pay best, and get this share of the hops. */
static const double share_of_size_swaps = 0.5;

static double *point_of(const disperse_patch *patch, size_t body) {
    return patch->system.bodies.points + patch->system.bodies.dimension * body;
}

/* Takes the body to the nearest place to this one that it may go. */
static void put(disperse_patch *patch, size_t body, double *place) {
    const disperse_bodies *bodies = &patch->system.bodies;
    disperse_body_confine(bodies, bodies->shape, body, place);
    memcpy(point_of(patch, body), place, bodies->dimension * sizeof *place);
}

/* A random place within about `reach` of a body, or anywhere within a shorter limit. */
static void draw_near(const disperse_patch *patch, size_t body, double reach, double *place) {
    const disperse_bodies *bodies = &patch->system.bodies;
    const size_t dimension = bodies->dimension;
    const bool is_anywhere = bodies->limits && bodies->limits[body] <= reach;
    const double *from = is_anywhere ? bodies->anchors + dimension * body : point_of(patch, body);
    double way[DISPERSE_RELAX_MAX_DIMENSION] = {0};
    do {
        for (size_t axis = 0; axis < dimension; axis++) {
            way[axis] = disperse_random_between(&patch->system.context->random, -1, 1);
        }
    } while (bodies->shape == DISPERSE_BODIES_DISKS && disperse_dot(way, way, 2) > 1);
    const double length = is_anywhere ? past_limit * bodies->limits[body]
                                      : reach * sqrt(2 / disperse_max((double)dimension, 2));
    for (size_t axis = 0; axis < dimension; axis++) {
        place[axis] = from[axis] + length * way[axis];
    }
}

/* A random place in the domain's bounding box, or on the sphere. */
static void draw_anywhere(const disperse_patch *patch, double *place) {
    const disperse_bodies *bodies = &patch->system.bodies;
    const disperse_domain *domain = bodies->is_on_sphere ? NULL : bodies->domain;
    for (size_t axis = 0; axis < bodies->dimension; axis++) {
        place[axis] =
            disperse_random_between(&patch->system.context->random, domain ? domain->low[axis] : -1,
                                    domain ? domain->high[axis] : 1);
    }
}

/* The room for a body at a place, if that is more than `to_beat`. */
static double room_at(const disperse_patch *patch, size_t body, const double *place,
                      double to_beat) {
    const disperse_bodies *bodies = &patch->system.bodies;
    double room = INFINITY;
    if (bodies->domain) {
        const double size = bodies->scale * disperse_body_inner(bodies, bodies->shape, body);
        room = bodies->domain->shape->depth(bodies->domain, place) - bodies->wall_margin +
               (1 - bodies->wall_share) * size;
    }
    size_t other = 0;
    for (; other < bodies->count && room > to_beat; other++) {
        room = disperse_min(room, disperse_body_clearance(bodies, other, place));
    }
    disperse_budget_spend(&patch->system.context->budget, other * bodies->dimension / 2);
    return room;
}

/* Moves a body to the roomiest of some random places. */
static void relocate(disperse_patch *patch, size_t body) {
    const disperse_bodies *bodies = &patch->system.bodies;
    const bool is_whole = isinf(patch->radius);
    const size_t samples =
        LEAST_HOLE_SAMPLES + (is_whole ? HOLE_SAMPLES_A_BODY * bodies->count : 0);
    double best[DISPERSE_RELAX_MAX_DIMENSION];
    memcpy(best, point_of(patch, body), bodies->dimension * sizeof *best);
    double place[DISPERSE_RELAX_MAX_DIMENSION] = {0};
    double most_room = -(double)INFINITY;
    for (size_t sample = 0; sample < samples && sample < MOST_HOLE_SAMPLES; sample++) {
        if (is_whole) {
            draw_anywhere(patch, place);
        } else {
            draw_near(patch, body, patch->radius, place);
        }
        disperse_body_confine(bodies, bodies->shape, body, place);
        const double room = room_at(patch, body, place, most_room);
        if (room > most_room) {
            most_room = room;
            memcpy(best, place, bodies->dimension * sizeof *best);
        }
    }
    put(patch, body, best);
}

/* Exchanges the focus with another body, as far as their limits allow. */
static void swap_with(disperse_patch *patch, size_t other) {
    const size_t bytes = patch->system.bodies.dimension * sizeof(double);
    double places[2][DISPERSE_RELAX_MAX_DIMENSION] = {{0}};
    memcpy(places[0], point_of(patch, other), bytes);
    memcpy(places[1], point_of(patch, 0), bytes);
    put(patch, 0, places[0]);
    put(patch, other, places[1]);
}

/* False, with nothing changed, when the two have one anchor, which would make a swap idle. */
static bool swap_with_neighbour(disperse_patch *patch) {
    const disperse_bodies *bodies = &patch->system.bodies;
    if (!bodies->anchors || bodies->movable < 2) {
        return false;
    }
    const size_t choices =
        bodies->movable <= SWAP_NEIGHBOURS ? bodies->movable - 1 : SWAP_NEIGHBOURS;
    const size_t other = 1 + disperse_random_below(&patch->system.context->random, choices);
    const bool differ =
        bodies->sizes ||
        disperse_squared_distance(bodies->anchors, bodies->anchors + bodies->dimension * other,
                                  bodies->dimension) > 0;
    if (differ) {
        swap_with(patch, other);
    }
    return differ;
}

/* Swaps with the nearest in size, but not equal, of some random bodies. False when it finds none.
 */
static bool swap_with_like_size(disperse_patch *patch) {
    const disperse_bodies *bodies = &patch->system.bodies;
    const double size = disperse_body_outer(bodies, bodies->shape, 0);
    double least = INFINITY;
    size_t best = 0;
    for (size_t tries = 2 + bodies->movable / 3; tries > 0; tries--) {
        const size_t other = disperse_random_below(&patch->system.context->random, bodies->movable);
        const double difference = fabs(disperse_body_outer(bodies, bodies->shape, other) - size);
        if (difference > 0 && difference < least) {
            least = difference;
            best = other;
        }
    }
    if (best > 0) {
        swap_with(patch, best);
    }
    return best > 0;
}

/* Shakes the bodies within a distance of the focus. */
static void shake(disperse_patch *patch, double within) {
    const disperse_bodies *bodies = &patch->system.bodies;
    double place[DISPERSE_RELAX_MAX_DIMENSION] = {0};
    const double strength =
        (isinf(within) && !bodies->sizes ? shake_of_all : 1) *
        disperse_random_between(&patch->system.context->random, weakest_shake, strongest_shake);
    for (size_t i = 0; i < bodies->movable && patch->members[i].key <= within; i++) {
        draw_near(patch, i,
                  strength * 2 * bodies->scale * disperse_body_inner(bodies, bodies->shape, i),
                  place);
        put(patch, i, place);
    }
}

void disperse_patch_disturb(disperse_patch *patch) {
    const disperse_bodies *bodies = &patch->system.bodies;
    disperse_random *random = &patch->system.context->random;
    disperse_relaxation_disturb(&patch->system);
    if (bodies->sizes && !bodies->anchors && disperse_random_unit(random) < share_of_size_swaps &&
        swap_with_like_size(patch)) {
        return;
    }
    const size_t kind = disperse_random_below(random, 4);
    if (kind == 0 && swap_with_neighbour(patch)) {
        return;
    }
    if (kind <= 1) {
        /* Among unequal bodies the most squeezed are large, and seldom fit a hole. */
        const bool is_any = bodies->sizes && isinf(patch->radius);
        relocate(patch, is_any ? disperse_random_below(random, bodies->movable) : 0);
    } else {
        shake(patch,
              kind == 2 ? disperse_random_between(random, 1, 2) * patch->width : patch->radius);
    }
}
