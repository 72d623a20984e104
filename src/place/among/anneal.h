/* Growing an independent set of the conflict graph by annealing. */
#ifndef DISPERSE_PLACE_AMONG_ANNEAL_H
#define DISPERSE_PLACE_AMONG_ANNEAL_H

#include "place/among/conflicts.h"

/* The owner gives each array room for every vertex. */
typedef struct disperse_annealer {
    disperse_conflicts *graph;
    uint32_t *blockers; /* by vertex: its chosen neighbours, and more if it is chosen or barred */
    uint32_t *freed;
    size_t count; /* chosen */
} disperse_annealer;

/* Starts again at the graph's reach, with as many of these vertices as fit, in their order. */
void disperse_annealer_restart(disperse_annealer *self, const uint32_t *vertices, size_t count);

/* Offers each vertex one move. */
void disperse_annealer_sweep(disperse_annealer *self);

/* Writes the chosen vertices, `most` of them at most, and returns their number. */
size_t disperse_annealer_list(const disperse_annealer *self, size_t most, uint32_t *vertices);

#endif
