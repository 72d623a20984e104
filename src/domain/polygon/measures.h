/* How many points a polygon can hold, from its area, perimeter and depths. */
#ifndef DISPERSE_DOMAIN_POLYGON_MEASURES_H
#define DISPERSE_DOMAIN_POLYGON_MEASURES_H

#include "domain/polygon/outline.h"

enum { DISPERSE_DEPTH_LEVELS = 160 }; /* down to a thousandth of the diameter */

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
                                size_t count, double spacing, double depth);

#endif
