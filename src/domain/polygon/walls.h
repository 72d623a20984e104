/* The walls round a point inside a polygon. */
#ifndef DISPERSE_DOMAIN_POLYGON_WALLS_H
#define DISPERSE_DOMAIN_POLYGON_WALLS_H

#include "domain/polygon/outline.h"

/* Adds the walls of a point inside. */
void disperse_outline_walls(const disperse_outline *outline, const disperse_domain *domain,
                            const double *point, disperse_wall_list *list);

/* Whether an edge passes through the inside of an upright rectangle. */
bool disperse_outline_cuts_box(const disperse_outline *outline, const double *centre,
                               const double *half_sides);

#endif
