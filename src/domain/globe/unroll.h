/* Rings of longitudes and latitudes as a planar polygon that repeats every 360 degrees. */
#ifndef DISPERSE_DOMAIN_GLOBE_UNROLL_H
#define DISPERSE_DOMAIN_GLOBE_UNROLL_H

#include "disperse/domain.h"

/* Makes a planar domain that agrees with the region from longitude -180 to 180, and goes on past
 * both, so that a cut is not boundary. The polygon's sizes and values have been checked. */
disperse_status disperse_unroll(const disperse_polygon *polygon,
                                const disperse_allocator *allocator, disperse_domain **chart);

#endif
