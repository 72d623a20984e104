/* A planar region with holes and several parts. */
#ifndef DISPERSE_DOMAIN_POLYGON_POLYGON_H
#define DISPERSE_DOMAIN_POLYGON_POLYGON_H

#include "domain/polygon/edge_tree.h"
#include "domain/shape.h"

/* Edges closer than this many times the domain's resolution touch. */
#define DISPERSE_TOUCHING 16

enum { DISPERSE_DEPTH_LEVELS = 160 }; /* down to a thousandth of the diameter */

typedef struct disperse_ring {
    const double *vertices;
    size_t size, part;
} disperse_ring;

/* Rings that have vertices, with each part's together. */
typedef struct disperse_ring_list {
    disperse_ring *rings;
    size_t count;
} disperse_ring_list;

/* Edges [first, end) of the tree. */
typedef struct disperse_ring_span {
    size_t part, first, end;
} disperse_ring_span;

/* The pieces before and after one of the outline; DISPERSE_NONE where several edges meet. */
typedef struct disperse_edge_neighbours {
    size_t previous, next;
} disperse_edge_neighbours;

/* Figures that limit how many points a polygon holds. */
typedef struct disperse_measures {
    double area, perimeter;
    double loops;    /* at least the number of connected pieces of boundary */
    double inradius; /* a depth that some point has */
    /* At least the area that lies deeper than each of a falling ladder of depths. */
    double area_deeper[DISPERSE_DEPTH_LEVELS];
} disperse_measures;

typedef struct disperse_polygon_domain {
    disperse_domain base;
    /* The edges as drawn, with each part's and each ring's together. They decide what is inside. */
    disperse_edge_tree rings;
    const disperse_ring_span **ring_of; /* each edge */
    /* The true boundary: the pieces of the rings that have the region on their left only. Its edges
     * and neighbours grow, and so are not in the arena. */
    disperse_edge_tree outline;
    disperse_edge_neighbours *neighbours;
    disperse_measures measures;
} disperse_polygon_domain;

/* The steps of making one, in order. The first checks the input, and the second sets the box. */
disperse_status disperse_polygon_list_rings(const disperse_polygon *polygon,
                                            disperse_arena *scratch, disperse_ring_list *list);
disperse_status disperse_polygon_index_rings(disperse_polygon_domain *self, disperse_ring_list list,
                                             disperse_arena *scratch);
disperse_status disperse_polygon_trace_outline(disperse_polygon_domain *self);
void disperse_polygon_measure(disperse_polygon_domain *self);

/* By the rings. Spends a unit for each box and edge that it looks at. */
bool disperse_polygon_contains(const disperse_polygon_domain *self, const double *point,
                               disperse_budget *work);

bool disperse_polygon_may_hold(const disperse_domain *domain, size_t count, double spacing,
                               double depth);

/* An upper bound on the depth in a cell of a polygon that lies in the vicinity's ball. It is tight
 * along the middle of a corridor, and costs two depth queries. */
double disperse_polygon_ridge_depth(const disperse_domain *domain,
                                    const disperse_vicinity *vicinity, const double *centre,
                                    const double *half_sides);

#endif
