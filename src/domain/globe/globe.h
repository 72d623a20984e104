/* Regions of the globe. Their own coordinates are unit vectors, turned so that the middle of the
 * region is at (0, 0, 1), and their own lengths are chords. */
#ifndef DISPERSE_DOMAIN_GLOBE_GLOBE_H
#define DISPERSE_DOMAIN_GLOBE_GLOBE_H

#include "domain/polygon/polygon.h"

/* disperse_domain_create_ball, with `geo`. */
disperse_status disperse_globe_create_cap(size_t dimension, const double *centre, double metres,
                                          const disperse_domain_options *options,
                                          disperse_domain **domain);

/* Replaces rings of longitudes and latitudes by those of a chart: a planar polygon that agrees with
 * the region from longitude -180 to 180, and goes on past both, so that a cut is not boundary. */
disperse_status disperse_globe_unroll(disperse_ring_list *list, disperse_arena *scratch);

/* Replaces a chart by its region of the globe, which owns it. *domain needs freeing either way. */
disperse_status disperse_globe_wrap(disperse_domain **domain);

/* As disperse_domain_inset, for a margin in metres. With none, it is the view in which twice a
 * depth is the spacing that a half margin allows. */
disperse_status disperse_globe_view(const disperse_domain *whole, double metres,
                                    const disperse_allocator *allocator, disperse_domain **domain);

#endif
