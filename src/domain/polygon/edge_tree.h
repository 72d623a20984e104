/* A hierarchy of tilted boxes over runs of consecutive edges. Tilting keeps boxes thin round long
 * diagonal edges and spikes, where upright ones would all overlap. */
#ifndef DISPERSE_DOMAIN_POLYGON_EDGE_TREE_H
#define DISPERSE_DOMAIN_POLYGON_EDGE_TREE_H

#include "core/budget.h"
#include "core/memory.h"
#include "core/numbers.h"

/* Its ends differ. */
typedef struct disperse_edge {
    double from[2], to[2];
} disperse_edge;

typedef struct disperse_tilted_box {
    double centre[2], axis[2];
    double half_length, half_width;
} disperse_tilted_box;

/* Starts as zeros. The owner fills in the edges, neighbours near each other, then builds it. */
typedef struct disperse_edge_tree {
    disperse_edge *edges;
    size_t count;
    disperse_tilted_box *boxes; /* the halves of box i are 2i and 2i + 1 */
} disperse_edge_tree;

/* Needs an edge. Boxes grow by `margin`, which must cover rounding. False when memory runs out. */
bool disperse_edge_tree_build(disperse_edge_tree *tree, disperse_arena *arena, double margin);

/* Returns the squared distance from `point` to an edge, and writes how far along the edge, from 0
 * to 1, its nearest point is. */
static inline double disperse_edge_squared_distance(const disperse_edge *edge, const double *point,
                                                    double *along) {
    const double edge_x = edge->to[0] - edge->from[0];
    const double edge_y = edge->to[1] - edge->from[1];
    const double x = point[0] - edge->from[0];
    const double y = point[1] - edge->from[1];
    *along = disperse_clamp((x * edge_x + y * edge_y) / (edge_x * edge_x + edge_y * edge_y), 0, 1);
    const double off_x = x - *along * edge_x;
    const double off_y = y - *along * edge_y;
    return off_x * off_x + off_y * off_y;
}

/* Positive when `point` is left of the edge: twice the area of their triangle. */
static inline double disperse_edge_side(const disperse_edge *edge, const double *point) {
    return (edge->to[0] - edge->from[0]) * (point[1] - edge->from[1]) -
           (edge->to[1] - edge->from[1]) * (point[0] - edge->from[0]);
}

static inline void disperse_edge_point(const disperse_edge *edge, double along, double *point) {
    point[0] = edge->from[0] + along * (edge->to[0] - edge->from[0]);
    point[1] = edge->from[1] + along * (edge->to[1] - edge->from[1]);
}

/* Writes the unit normal on the edge's left, and returns the edge's length. */
double disperse_edge_normal(const disperse_edge *edge, double *normal);

size_t disperse_edge_tree_nearest(const disperse_edge_tree *tree, const double *point);

/* Returns whether to go on. */
typedef bool (*disperse_edge_visitor)(void *context, size_t edge);

typedef struct disperse_edge_query {
    disperse_edge segment; /* may be a point */
    double radius;         /* if positive, the query is the ball round the segment's start */
    disperse_edge_visitor visit;
    /* Unless null, the query is a point, and this gets the runs whose boxes miss it, in their turn.
     */
    void (*pass)(void *context, size_t first, size_t end);
    void *context;
    disperse_budget *work; /* spends a unit for each box and edge looked at */
} disperse_edge_query;

/* Visits, in order, the edges that meet the ball; or those within the margin of the segment, and
 * some others. False when the visitor stopped it. */
bool disperse_edge_tree_visit(const disperse_edge_tree *tree, const disperse_edge_query *query);

/* The same for a ball. */
bool disperse_edge_tree_within(const disperse_edge_tree *tree, const double *point, double radius,
                               disperse_edge_visitor visit, void *context);

#endif
