/* A kd-tree over a fixed set of points that are switched on, with a rank, and off again.
 *
 * Unlike the core's growing tree, it knows every point in advance, which makes removal cheap. */
#ifndef DISPERSE_SCHEDULE_RANKED_TREE_H
#define DISPERSE_SCHEDULE_RANKED_TREE_H

#include "core/static_tree.h"

/* The rank of a point that is off. */
#define DISPERSE_OFF UINT32_MAX

/* Starts as zeros. */
typedef struct disperse_ranked_tree {
    disperse_static_tree base;
    uint32_t *seats; /* of each point */
    uint32_t *ranks; /* by seat */
    uint32_t *least; /* rank under each node */
} disperse_ranked_tree;

/* All points start off. False when memory runs out; the tree needs freeing either way. */
bool disperse_ranked_tree_build(disperse_ranked_tree *tree, const disperse_allocator *allocator,
                                size_t dimension, size_t count, const double *points);
void disperse_ranked_tree_free(disperse_ranked_tree *tree, const disperse_allocator *allocator);

void disperse_ranked_tree_set(disperse_ranked_tree *tree, size_t index, uint32_t rank);

/* The least rank among the points that are nowhere above `corner`, or DISPERSE_OFF. */
uint32_t disperse_ranked_tree_least(const disperse_ranked_tree *tree, const double *corner);

/* Visits the points that are on and less than *radius from `centre`, nearer regions first. The
 * visitor may shrink the radius. */
typedef void disperse_ranked_visitor(void *context, uint32_t rank, double distance);
void disperse_ranked_tree_visit(const disperse_ranked_tree *tree, const double *centre,
                                const double *radius, disperse_ranked_visitor *visit,
                                void *context);

#endif
