/* The bounding box, which every kind of domain has. */
#ifndef DISPERSE_DOMAIN_BOX_H
#define DISPERSE_DOMAIN_BOX_H

#include "domain/shape.h"

/* The depth of a point, and the largest depth in a cell, in the bounding box. */
double disperse_box_depth(const disperse_domain *domain, const double *point);
double disperse_box_deepest_in_cell(const disperse_domain *domain, const double *centre,
                                    const double *half_sides);

#endif
