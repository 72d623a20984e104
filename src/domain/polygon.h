/* The parts of a polygon domain: the rings as drawn, their true boundary, and its measures. */
#ifndef DISPERSE_DOMAIN_POLYGON_H
#define DISPERSE_DOMAIN_POLYGON_H

#include "domain/domain.h"
#include "domain/edge_tree.h"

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

/* Adds the number of boxes and edges that it looks at to *work. */
bool disperse_rings_contain(const disperse_rings *rings, const disperse_domain *domain,
                            const double *point, size_t *work);

/* The pieces of the rings that have the region on their left only. */
typedef struct disperse_outline {
    disperse_edge_tree tree;
    /* For each piece, the one that follows it, or DISPERSE_NONE where several edges meet. */
    size_t *next;
    size_t next_capacity;
} disperse_outline;

disperse_status disperse_outline_build(disperse_outline *outline, const disperse_rings *rings,
                                       const disperse_domain *domain);
void disperse_outline_free(disperse_outline *outline, const disperse_allocator *allocator);

/* Adds the walls of a point inside. */
void disperse_outline_walls(const disperse_outline *outline, const disperse_domain *domain,
                            const double *point, disperse_wall_list *list);

enum { DISPERSE_DEPTH_LEVELS = 160 };

/* Figures that limit how many points a polygon holds. */
typedef struct disperse_measures {
    double area, perimeter;
    double loops;    /* at least the number of connected pieces of boundary */
    double inradius; /* a depth that some point has */
    /* At least the area that lies deeper than each of a falling ladder of depths. */
    double area_deeper[DISPERSE_DEPTH_LEVELS];
} disperse_measures;

/* The domain must answer depth queries already. This also settles whether it is convex. */
void disperse_measures_take(disperse_measures *measures, const disperse_outline *outline,
                            disperse_domain *domain);
bool disperse_measures_may_hold(const disperse_measures *measures, const disperse_domain *domain,
                                size_t count, double spacing, bool boundary);

/* `rows` have unit normals, and bound a region with `centre` inside. */
disperse_status disperse_halfplanes_polygon(size_t count, const double *rows, const double *centre,
                                            const disperse_domain_options *options,
                                            disperse_domain **domain);

#endif
