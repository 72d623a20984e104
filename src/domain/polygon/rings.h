/* A polygon's rings as drawn, which decide what is inside. */
#ifndef DISPERSE_DOMAIN_POLYGON_RINGS_H
#define DISPERSE_DOMAIN_POLYGON_RINGS_H

#include "core/budget.h"
#include "domain/polygon/edge_tree.h"
#include "domain/shape.h"

/* Edges closer than this many times the domain's resolution touch. */
#define DISPERSE_TOUCHING 16

typedef struct disperse_ring_edge {
    size_t part;
    size_t next; /* the following edge of its ring */
} disperse_ring_edge;

/* The edges as the caller drew them, with each part's and each ring's together. */
typedef struct disperse_rings {
    disperse_edge_tree tree;
    disperse_ring_edge *links;
    disperse_edge_tree boxes; /* the diagonals of a box round each ring */
    size_t *starts;           /* each ring's first edge, and then the number of edges */
} disperse_rings;

/* `polygon` has been checked, and `domain` has its bounding box. */
disperse_status disperse_rings_build(disperse_rings *rings, const disperse_polygon *polygon,
                                     const disperse_domain *domain);
void disperse_rings_free(disperse_rings *rings, const disperse_allocator *allocator);

/* Spends a unit for each box and edge that it looks at. */
bool disperse_rings_contain(const disperse_rings *rings, const disperse_domain *domain,
                            const double *point, disperse_budget *work);

#endif
