#include "core/static_tree.h"

#include "core/memory.h"
#include "core/sort.h"

#include <string.h>

enum { AXIS_SAMPLES = 32 }; /* about so many points choose the axis that a node is split along */

typedef struct builder {
    disperse_static_tree *tree;
    const double *points;
    disperse_keyed *order;
    disperse_random pivots;
} builder;

/* Sets a node's box to that of every `stride`th point from `first`, and returns its widest axis. */
static size_t enclose(const builder *self, size_t node, size_t first, size_t end, size_t stride) {
    const size_t dimension = self->tree->dimension;
    double *low = disperse_static_tree_box(self->tree, node);
    double *high = low + dimension;
    size_t widest = 0;
    for (size_t axis = 0; axis < dimension; axis++) {
        double least = INFINITY;
        double most = -(double)INFINITY;
        for (size_t seat = first; seat < end; seat += stride) {
            const double x = self->points[self->order[seat].index * dimension + axis];
            least = disperse_min(least, x);
            most = disperse_max(most, x);
        }
        low[axis] = least;
        high[axis] = most;
        widest = most - least > high[widest] - low[widest] ? axis : widest;
    }
    return widest;
}

/* `node` has `span` seats from `first`, not all of them filled. */
static void build_node(builder *self, size_t node, size_t first, size_t span) {
    const disperse_static_tree *tree = self->tree;
    const size_t dimension = tree->dimension;
    const size_t end = first + span < tree->count ? first + span : tree->count;
    if (node >= tree->leaves) {
        enclose(self, node, first, end, 1);
        for (size_t seat = first; seat < end; seat++) {
            const size_t index = self->order[seat].index;
            tree->indices[seat] = (uint32_t)index;
            memcpy(tree->points + seat * dimension, self->points + index * dimension,
                   dimension * sizeof *tree->points);
        }
        return;
    }
    if (first + span / 2 < end) {
        const size_t axis = enclose(self, node, first, end, (end - first) / AXIS_SAMPLES + 1);
        for (size_t seat = first; seat < end; seat++) {
            self->order[seat].key = self->points[self->order[seat].index * dimension + axis];
        }
        disperse_select(self->order + first, end - first, span / 2, &self->pivots);
    }
    build_node(self, 2 * node, first, span / 2);
    build_node(self, 2 * node + 1, first + span / 2, span / 2);
    double *box = disperse_static_tree_box(tree, node);
    const double *one = disperse_static_tree_box(tree, 2 * node);
    const double *other = disperse_static_tree_box(tree, 2 * node + 1);
    for (size_t axis = 0; axis < dimension; axis++) {
        box[axis] = disperse_min(one[axis], other[axis]);
        box[dimension + axis] = disperse_max(one[dimension + axis], other[dimension + axis]);
    }
}

bool disperse_static_tree_build(disperse_static_tree *tree, const disperse_allocator *allocator,
                                size_t dimension, size_t count, const double *points,
                                size_t leaf_size) {
    *tree = (disperse_static_tree){
        .count = count, .dimension = dimension, .leaf_size = leaf_size, .leaves = 1};
    while (tree->leaves * leaf_size < count) {
        tree->leaves *= 2;
    }
    const size_t width = dimension > 2 ? dimension : 2; /* in doubles, and enough for a key */
    tree->points = disperse_allocate(allocator, count + 4 * tree->leaves, width * sizeof *points);
    tree->indices = disperse_allocate(allocator, count, sizeof *tree->indices);
    if (!tree->points || !tree->indices) {
        return false;
    }
    tree->boxes = tree->points + count * width;
    /* The order borrows the end of the points' room. Seats are filled from the first, so a point
     * covers only entries that have been used. */
    builder self = {tree, points, (disperse_keyed *)(void *)tree->boxes - count, {0}};
    for (size_t i = 0; i < count; i++) {
        self.order[i].index = i;
    }
    build_node(&self, 1, 0, tree->leaves * leaf_size);
    return true;
}

void disperse_static_tree_free(disperse_static_tree *tree, const disperse_allocator *allocator) {
    disperse_release(allocator, tree->points);
    disperse_release(allocator, tree->indices);
    *tree = (disperse_static_tree){0};
}
