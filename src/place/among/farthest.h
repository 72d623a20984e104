/* Exact farthest-point sampling of given sites. Distances here are squared, in own coordinates. */
#ifndef DISPERSE_PLACE_AMONG_FARTHEST_H
#define DISPERSE_PLACE_AMONG_FARTHEST_H

#include "core/memory.h"
#include "disperse/place.h"
#include "domain/sites.h"

/* Starts as zeros. */
typedef struct disperse_farthest {
    const disperse_static_tree *tree;
    double *room;    /* by seat: to the nearest existing or seen point; negative once taken */
    double *most;    /* room under each node */
    uint32_t *taken; /* seats, in order */
    size_t count;
    size_t measured; /* sites, for the latest arrival */
    /* Once the tree has stopped paying: how many of the taken each seat has seen. */
    uint32_t *seen;
    bool scans;
} disperse_farthest;

/* Takes its arrays from the arena, and allocates nothing afterwards. */
disperse_status disperse_farthest_start(disperse_farthest *self, const disperse_sites *sites,
                                        const disperse_place_options *options,
                                        disperse_arena *arena);

/* The seat of a free site that has the most room, which self->room then holds exactly. There must
 * be a free one. */
size_t disperse_farthest_find(disperse_farthest *self);
void disperse_farthest_take(disperse_farthest *self, size_t seat);

#endif
