/* A kd-tree in any dimension, whose points are numbered in insertion order.
 *
 * Lopsided subtrees are rebuilt, so the depth stays logarithmic whatever the order of arrival, and
 * every node has a bounding box, which keeps duplicates and distant queries cheap.
 * Coordinates must pass disperse_check_values. Queries never allocate. Radii and limits are
 * inclusive, not negative, and may be infinite; in L2 they are compared as squares. */
#ifndef DISPERSE_CORE_KDTREE_H
#define DISPERSE_CORE_KDTREE_H

#include "disperse/core.h"

#define DISPERSE_KDTREE_MAX_DIMENSION 1024
#define DISPERSE_KDTREE_MAX_COUNT ((size_t)INT32_MAX)

/* Equal records, of which the unused ones form a list. */
typedef struct disperse_kdtree_pool {
    unsigned char *records;
    size_t record_size, capacity, made, vacant_count;
    uint32_t first_vacant;
} disperse_kdtree_pool;

/* Callers may read the first three fields. */
typedef struct disperse_kdtree {
    size_t count, dimension;
    disperse_metric metric;
    bool uses_avx2;
    disperse_kdtree_pool nodes, leaves;
} disperse_kdtree;

/* An empty tree, which owns no memory yet. */
disperse_kdtree disperse_kdtree_make(size_t dimension, disperse_metric metric);

/* Leaves the tree empty and usable. A tree of zeros may be freed too. */
void disperse_kdtree_free(disperse_kdtree *tree, const disperse_allocator *allocator);

/* Copies `point` in, as number `count`. False, with nothing changed, when memory runs out or the
 * tree is full. Amortised O(dimension log^2 count). */
bool disperse_kdtree_insert(disperse_kdtree *tree, const disperse_allocator *allocator,
                            const double *point);

/* Takes out the point of this number, which was inserted at `point`. It stays in `count`, and the
 * tree keeps its memory and its shape. O(depth), unless many points lie on a splitting plane. */
void disperse_kdtree_remove(disperse_kdtree *tree, const double *point, size_t index);

/* A point nearest to `query` and no farther than `limit`, or DISPERSE_NONE. Writes its distance,
 * or `limit` when there is none; `distance` may be null. */
size_t disperse_kdtree_nearest(const disperse_kdtree *tree, const double *query, double limit,
                               double *distance);

/* The first point found within `radius` of `query`, or DISPERSE_NONE. */
size_t disperse_kdtree_any_within(const disperse_kdtree *tree, const double *query, double radius);

/* `point` is valid during the call only. Returning false ends the search. */
typedef bool disperse_kdtree_visitor(void *context, size_t index, const double *point);

/* Visits every point within `radius` of `query`, nearer regions first. False when the visitor
 * ended the search. */
bool disperse_kdtree_visit_within(const disperse_kdtree *tree, const double *query, double radius,
                                  disperse_kdtree_visitor *visit, void *context);

#endif
