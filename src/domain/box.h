/* The bounding box, which every kind of domain has. */
#ifndef DISPERSE_DOMAIN_BOX_H
#define DISPERSE_DOMAIN_BOX_H

#include "domain/shape.h"

/* The depth of a point, and the largest depth in a cell, in the bounding box. */
double disperse_box_depth(const disperse_domain *domain, const double *point);
double disperse_box_deepest_in_cell(const disperse_domain *domain, const double *centre,
                                    const double *half_sides);

/* The public constructors, without `geo`. The second is in ball.c. */
disperse_status disperse_flat_box(size_t dimension, const double *low, const double *high,
                                  const disperse_domain_options *options, disperse_domain **domain);
disperse_status disperse_flat_ball(size_t dimension, const double *centre, double radius,
                                   const disperse_domain_options *options,
                                   disperse_domain **domain);

#endif
