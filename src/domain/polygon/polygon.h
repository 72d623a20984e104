/* Planar polygons. */
#ifndef DISPERSE_DOMAIN_POLYGON_POLYGON_H
#define DISPERSE_DOMAIN_POLYGON_POLYGON_H

#include "domain/shape.h"

/* The public constructor, without `geo`. */
disperse_status disperse_flat_polygon(const disperse_polygon *polygon,
                                      const disperse_domain_options *options,
                                      disperse_domain **domain);

/* Checks the sizes and values, and writes the box round the vertices. */
disperse_status disperse_polygon_bounds(const disperse_polygon *polygon, double *low, double *high);

/* An upper bound on the depth in a cell of a polygon that lies in the vicinity's ball. It is tight
 * along the middle of a corridor, and costs two depth queries. */
double disperse_polygon_ridge_depth(const disperse_domain *domain,
                                    const disperse_vicinity *vicinity, const double *centre,
                                    const double *half_sides);

#endif
