#include "place/among/conflicts.h"

#include "core/memory.h"

#include <string.h>

enum {
    MOST_REMEMBERED = 1 << 25, /* entries of the pool, which is emptied when it passes this */
    LIST_COST = 8,             /* of fetching a list, beside one for each entry */
    MOST_IDLE_PASSES = 24      /* that leave the cover as large as it was */
};

bool disperse_conflicts_spend(disperse_conflicts *graph, uint64_t work) {
    if (graph->status == DISPERSE_OK) {
        graph->status = disperse_context_spend(graph->context, work);
    }
    return graph->status == DISPERSE_OK;
}

void disperse_conflicts_set_reach(disperse_conflicts *graph, double reach) {
    graph->reach = reach;
    graph->used = 0;
    memset(graph->starts, 0, graph->tree.count * sizeof *graph->starts);
}

/* Appends the neighbours under a node, and returns the distances measured. */
static size_t gather(disperse_conflicts *graph, size_t node, size_t vertex) {
    const disperse_static_tree *tree = &graph->tree;
    const size_t dimension = tree->dimension;
    const double *point = tree->points + vertex * dimension;
    /* A box is summed in another order than a site, and must not seem the farther. */
    if (disperse_static_tree_gap(tree, node, point, dimension) * (1 - 16 * DISPERSE_ROUNDING) >=
        graph->reach) {
        return 1;
    }
    if (node < tree->leaves) {
        const size_t measured = 1 + gather(graph, 2 * node, vertex);
        return measured + gather(graph, 2 * node + 1, vertex);
    }
    const size_t end = disperse_static_tree_first(tree, node + 1);
    size_t used = graph->used;
    for (size_t seat = disperse_static_tree_first(tree, node); seat < end; seat++) {
        graph->pool[used] = (uint32_t)seat;
        used += (seat != vertex) & (disperse_sites_measure(tree->points + seat * dimension, point,
                                                           dimension) < graph->reach);
    }
    graph->used = used;
    return tree->leaf_size;
}

disperse_vertices disperse_conflicts_of(disperse_conflicts *graph, size_t vertex) {
    size_t work = LIST_COST;
    if (graph->starts[vertex] == 0 && graph->status == DISPERSE_OK) {
        if (graph->used > MOST_REMEMBERED) {
            disperse_conflicts_set_reach(graph, graph->reach);
        }
        if (DISPERSE_RESERVE(graph->context->allocator, graph->pool, graph->capacity,
                             graph->used + graph->tree.count + 1)) {
            const size_t start = graph->starts[vertex] = (uint32_t)++graph->used;
            work += gather(graph, 1, vertex) * graph->tree.dimension;
            graph->pool[start - 1] = (uint32_t)(graph->used - start);
        } else {
            graph->status = DISPERSE_NO_MEMORY;
        }
    }
    if (graph->status != DISPERSE_OK) {
        return (disperse_vertices){0};
    }
    const uint32_t *items = graph->pool + graph->starts[vertex];
    disperse_conflicts_spend(graph, work + items[-1]);
    return (disperse_vertices){items, items[-1]};
}

/* Cliques are numbered from 1, and 0 stands for none. */
typedef struct cover {
    uint32_t *order, *clique_of; /* of the vertices */
    uint32_t *sizes, *hits;      /* of the cliques */
    size_t count, cliques;
} cover;

/* Each vertex joins the first clique that it neighbours in full, or starts one. False when the
 * budget ends it. */
static bool fit_first(disperse_conflicts *graph, cover *self) {
    memset(self->clique_of, 0, graph->tree.count * sizeof *self->clique_of);
    self->cliques = 0;
    for (size_t i = 0; i < self->count; i++) {
        const disperse_vertices near = disperse_conflicts_of(graph, self->order[i]);
        uint32_t best = 0;
        for (size_t k = 0; k < near.count; k++) {
            const uint32_t clique = self->clique_of[near.items[k]];
            if (clique > 0 && ++self->hits[clique] == self->sizes[clique] &&
                (best == 0 || clique < best)) {
                best = clique;
            }
        }
        for (size_t k = 0; k < near.count; k++) {
            self->hits[self->clique_of[near.items[k]]] = 0;
        }
        if (best == 0) {
            best = (uint32_t)++self->cliques;
            self->sizes[best] = 0;
        }
        self->clique_of[self->order[i]] = best;
        self->sizes[best]++;
        if (!disperse_conflicts_spend(graph, 2 * near.count) ||
            disperse_budget_exhausted(&graph->context->budget)) {
            return false;
        }
    }
    return true;
}

/* Orders the vertices clique by clique, the cliques backwards or at random. First fit then makes no
 * more cliques than there were. */
static void regroup(cover *self, size_t vertex_count, disperse_random *random) {
    uint32_t *turns = self->hits;
    const bool shuffles = disperse_random_below(random, 2) == 0;
    for (size_t i = 0; i < self->cliques; i++) {
        const size_t other = shuffles ? disperse_random_below(random, i + 1) : i;
        turns[i] = turns[other];
        turns[other] = (uint32_t)(self->cliques - i);
    }
    for (uint32_t i = 0, end = 0; i < self->cliques; i++) {
        end = self->sizes[turns[i]] += end;
        turns[i] = 0;
    }
    for (size_t vertex = 0; vertex < vertex_count; vertex++) {
        if (self->clique_of[vertex] > 0) {
            self->order[--self->sizes[self->clique_of[vertex]]] = (uint32_t)vertex;
        }
    }
}

size_t disperse_conflicts_cover(disperse_conflicts *graph, size_t enough) {
    const size_t count = graph->tree.count;
    const size_t length = count + 1;
    uint32_t *block =
        disperse_allocate_zeroed(graph->context->allocator, length, 4 * sizeof *block);
    if (!block) {
        graph->status = DISPERSE_NO_MEMORY;
        return count;
    }
    cover self = {block, block + length, block + 2 * length, block + 3 * length, 0, 0};
    for (size_t vertex = 0; vertex < count; vertex++) {
        self.order[self.count] = (uint32_t)vertex;
        self.count += graph->room[vertex] >= graph->reach;
    }
    size_t fewest = self.count;
    for (size_t idle = 0; fewest > enough && idle < MOST_IDLE_PASSES && fit_first(graph, &self);) {
        idle = self.cliques < fewest ? 0 : idle + 1;
        fewest = self.cliques;
        regroup(&self, count, &graph->context->random);
    }
    disperse_release(graph->context->allocator, block);
    return fewest;
}
