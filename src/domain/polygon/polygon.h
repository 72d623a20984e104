/* Planar polygons, and the depth queries that they answer faster or more tightly within a small
 * ball. */
#ifndef DISPERSE_DOMAIN_POLYGON_POLYGON_H
#define DISPERSE_DOMAIN_POLYGON_POLYGON_H

#include "domain/shape.h"

/* The public constructor, without `geographic`. */
disperse_status disperse_flat_polygon(const disperse_polygon *polygon,
                                      const disperse_domain_options *options,
                                      disperse_domain **domain);

/* Checks the sizes and values, and writes the box round the vertices. */
disperse_status disperse_polygon_bounds(const disperse_polygon *polygon, double *low, double *high);

enum { DISPERSE_VICINITY_EDGES = 24 }; /* past this, the index is as quick as a scan */

/* The few edges that can be nearest anywhere in a small ball, which spare queries there the
 * index. No edges means that it does not apply. */
typedef struct disperse_vicinity {
    size_t count;
    size_t edges[DISPERSE_VICINITY_EDGES];
} disperse_vicinity;

/* Only polygons have vicinities. */
disperse_vicinity disperse_domain_vicinity(const disperse_domain *domain, const double *centre,
                                           double radius);
double disperse_polygon_depth_near(const disperse_domain *domain, const disperse_vicinity *vicinity,
                                   const double *point);

/* An upper bound on the depth in a cell of a polygon that lies in the vicinity's ball. It is tight
 * along the middle of a corridor, and costs two depth queries. */
double disperse_polygon_ridge_depth(const disperse_domain *domain,
                                    const disperse_vicinity *vicinity, const double *centre,
                                    const double *half_sides);

/* The depth of a point in the vicinity's ball. */
static inline double disperse_domain_depth_near(const disperse_domain *domain,
                                                const disperse_vicinity *vicinity,
                                                const double *point) {
    return vicinity->count > 0 ? disperse_polygon_depth_near(domain, vicinity, point)
                               : domain->shape->depth(domain, point);
}

#endif
