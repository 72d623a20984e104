/* A kd-tree over points that are all known at the start. It has no links, so its users keep what
 * they need about each node or seat in arrays of their own. */
#ifndef DISPERSE_CORE_STATIC_TREE_H
#define DISPERSE_CORE_STATIC_TREE_H

#include "core/numbers.h"

/* Starts as zeros. Node 1 is the root, and the halves of node i are 2i and 2i + 1. A point's seat
 * is its place in the tree's order. Leaves are filled from the first, so the last may be empty. */
typedef struct disperse_static_tree {
    size_t count, dimension, leaf_size;
    size_t leaves;     /* a power of two, and the number of the first leaf */
    double *points;    /* by seat */
    uint32_t *indices; /* by seat: the point's number as given */
    double *boxes;     /* the low corner, then the high corner, of each node */
} disperse_static_tree;

/* False when memory runs out; the tree needs freeing either way. O(count log count). */
bool disperse_static_tree_build(disperse_static_tree *tree, const disperse_allocator *allocator,
                                size_t dimension, size_t count, const double *points,
                                size_t leaf_size);
void disperse_static_tree_free(disperse_static_tree *tree, const disperse_allocator *allocator);

static inline double *disperse_static_tree_box(const disperse_static_tree *tree, size_t node) {
    return tree->boxes + 2 * tree->dimension * node;
}

/* A leaf's seats end where those of `leaf + 1` start. */
static inline size_t disperse_static_tree_first(const disperse_static_tree *tree, size_t leaf) {
    const size_t seat = (leaf - tree->leaves) * tree->leaf_size;
    return seat < tree->count ? seat : tree->count;
}

/* The squared distance to a node's box, infinite when that is empty. `dimension` is the tree's, for
 * callers that have it as a constant. */
static inline double disperse_static_tree_gap(const disperse_static_tree *tree, size_t node,
                                              const double *point, size_t dimension) {
    const double *box = tree->boxes + 2 * dimension * node;
    double squared = 0;
    for (size_t axis = 0; axis < dimension; axis++) {
        const double x = point[axis];
        const double gap = x - disperse_clamp(x, box[axis], box[dimension + axis]);
        squared += gap * gap;
    }
    return squared;
}

#endif
