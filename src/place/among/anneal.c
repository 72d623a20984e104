/* A vertex that no chosen one blocks is chosen at once. One with a single blocker may take its
 * place, which costs nothing and lets gaps wander until they meet. Rarely, one takes the place of
 * two, which undoes jams. */
#include "place/among/anneal.h"

#define CHOSEN (UINT32_C(1) << 31)

enum { BARRED = 3 }; /* more blockers than any move removes */

static const double swap_chance = 0.5;
static const double loss_chance = 1.5e-4;
static const double least_losses = 0.2; /* a sweep, if every vertex had two blockers */

static void choose(disperse_annealer *self, size_t vertex) {
    const disperse_vertices near = disperse_conflicts_of(self->graph, vertex);
    for (size_t i = 0; i < near.count; i++) {
        self->blockers[near.items[i]]++;
    }
    self->blockers[vertex] += CHOSEN;
    self->count++;
}

static void displace(disperse_annealer *self, size_t vertex) {
    uint32_t *blockers = self->blockers;
    uint32_t leaving[2];
    size_t count = 0;
    const disperse_vertices near = disperse_conflicts_of(self->graph, vertex);
    for (size_t i = 0; i < near.count; i++) {
        if (blockers[near.items[i]]++ >= CHOSEN) {
            leaving[count++] = near.items[i];
        }
    }
    blockers[vertex] += CHOSEN;
    self->count = self->count + 1 - count;
    size_t freed = 0;
    for (size_t k = 0; k < count; k++) {
        const disperse_vertices left = disperse_conflicts_of(self->graph, leaving[k]);
        blockers[leaving[k]] -= CHOSEN;
        for (size_t i = 0; i < left.count; i++) {
            if (--blockers[left.items[i]] == 0) {
                self->freed[freed++] = left.items[i];
            }
        }
    }
    for (size_t i = 0; i < freed; i++) {
        if (blockers[self->freed[i]] == 0) {
            choose(self, self->freed[i]);
        }
    }
}

void disperse_annealer_sweep(disperse_annealer *self) {
    disperse_conflicts *graph = self->graph;
    const size_t count = graph->tree.count;
    const double chances[BARRED] = {1, swap_chance,
                                    disperse_max(loss_chance, least_losses / (double)count)};
    for (size_t vertex = 0; vertex < count && graph->status == DISPERSE_OK; vertex++) {
        const uint32_t blockers = self->blockers[vertex];
        if (blockers < BARRED &&
            disperse_random_unit(&graph->context->random) < chances[blockers]) {
            displace(self, vertex);
        }
    }
    disperse_conflicts_spend(graph, 4 * count); /* a draw costs about four list entries */
}

void disperse_annealer_restart(disperse_annealer *self, const uint32_t *vertices, size_t count) {
    const disperse_conflicts *graph = self->graph;
    for (size_t vertex = 0; vertex < graph->tree.count; vertex++) {
        self->blockers[vertex] = graph->room[vertex] < graph->reach ? BARRED : 0;
    }
    self->count = 0;
    for (size_t i = 0; i < count; i++) {
        if (self->blockers[vertices[i]] == 0) {
            choose(self, vertices[i]);
        }
    }
}

size_t disperse_annealer_list(const disperse_annealer *self, size_t most, uint32_t *vertices) {
    size_t count = 0;
    for (size_t vertex = 0; vertex < self->graph->tree.count && count < most; vertex++) {
        vertices[count] = (uint32_t)vertex;
        count += self->blockers[vertex] >= CHOSEN;
    }
    return count;
}
