/* A Verlet list: the pairs of bodies that touch or nearly do, and the bodies near a wall. Each body
 * is listed with a skin round it, so the list holds until one has moved or grown through that. */
#ifndef DISPERSE_RELAX_NEIGHBOUR_LIST_H
#define DISPERSE_RELAX_NEIGHBOUR_LIST_H

#include "core/context.h"
#include "relax/bodies.h"

/* Starts as zeros. */
typedef struct disperse_neighbour_list {
    uint32_t *pairs; /* two bodies each, of which one at least can move */
    size_t pair_count;
    bool *is_near_wall; /* for each movable body, when there is a domain */
    size_t wall_work;   /* of those, in one step */

    /* After disperse_neighbour_list_index, body i has others[first[i]] to others[first[i + 1]]. */
    uint32_t *first, *others;
    bool is_indexed;

    double scale;       /* of the bodies as they were listed; 0 when there is no list */
    double *listed_at;  /* their points then */
    double typical;     /* their typical size */
    double least_skin;  /* at scale 1 */
    double wear;        /* the square of the largest share of its skin that a body has crossed */
    double growth_room; /* the share by which the scale may grow while nothing moves */

    bool has_crowded_obstacles; /* set by the caller when their pairs are too many to pass over */
    disperse_neighbours grid;   /* of the listed points, or empty */
    double *reaches;
    size_t pair_capacity, wall_capacity, first_capacity, other_capacity, point_capacity,
        reach_capacity;
} disperse_neighbour_list;

/* DISPERSE_NO_ROOM when the bodies overlap so much that they have dozens of neighbours each.
 * Memory therefore stays linear. */
disperse_status disperse_neighbour_list_build(disperse_neighbour_list *list,
                                              const disperse_bodies *bodies,
                                              disperse_context *context);

/* Sorts the pairs by body, unless that is done. False when memory runs out. */
bool disperse_neighbour_list_index(disperse_neighbour_list *list, const disperse_bodies *bodies,
                                   disperse_context *context);

/* The listed pair with the least room, as disperse_tightest_pair gives it. */
disperse_pair disperse_neighbour_list_tightest(const disperse_neighbour_list *list,
                                               const disperse_bodies *bodies);

void disperse_neighbour_list_free(disperse_neighbour_list *list,
                                  const disperse_allocator *allocator);

/* A large body's skin is at least this share of it, so that the scale has room to grow. */
#define DISPERSE_SKIN_OF_LARGE_BODIES 0.15

static DISPERSE_SPECIALISED double disperse_body_skin(const disperse_neighbour_list *list,
                                                      const disperse_bodies *bodies,
                                                      disperse_body_shape shape, size_t body) {
    const double own = DISPERSE_SKIN_OF_LARGE_BODIES * disperse_body_outer(bodies, shape, body);
    return list->scale * disperse_max(list->least_skin, own);
}

/* The square of the share of its skin that a body has crossed. Whoever moves a body raises `wear`
 * to this. */
static DISPERSE_SPECIALISED double disperse_body_wear(const disperse_neighbour_list *list,
                                                      const disperse_bodies *bodies,
                                                      disperse_body_shape shape, size_t body) {
    const size_t dimension = disperse_bodies_dimension(bodies, shape);
    const double skin = disperse_body_skin(list, bodies, shape, body);
    return disperse_squared_distance(bodies->points + dimension * body,
                                     list->listed_at + dimension * body, dimension) /
           (skin * skin);
}

/* Whether the list has every contact at this scale. */
static inline bool disperse_neighbour_list_holds(const disperse_neighbour_list *list,
                                                 double scale) {
    return list->scale > 0 &&
           sqrt(list->wear) + disperse_max(scale / list->scale - 1, 0) / list->growth_room <= 1;
}

#endif
