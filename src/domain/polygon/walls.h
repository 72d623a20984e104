/* The walls round a point inside a polygon. */
#ifndef DISPERSE_DOMAIN_POLYGON_WALLS_H
#define DISPERSE_DOMAIN_POLYGON_WALLS_H

#include "domain/polygon/outline.h"

/* Adds the walls of a point inside. */
void disperse_outline_walls(const disperse_outline *outline, const disperse_domain *domain,
                            const double *point, disperse_wall_list *list);

#endif
