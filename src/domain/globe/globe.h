/* Regions of the globe. Their own coordinates are unit vectors, turned so that the middle of the
 * region is at (0, 0, 1), and their own lengths are chords. */
#ifndef DISPERSE_DOMAIN_GLOBE_GLOBE_H
#define DISPERSE_DOMAIN_GLOBE_GLOBE_H

#include "domain/globe/coast.h"

typedef struct disperse_globe {
    disperse_domain base;
    disperse_frame frame;
    double low[2], high[2]; /* longitudes and latitudes */
    double radius;          /* of a cap, as an angle; otherwise of a cap with at least its area */
    disperse_domain *chart; /* of a polygon: unrolled, to tell inside from outside */
    disperse_coast coast;
    /* A view borrows those two. */
    bool is_view;
    double margin;  /* an angle that is taken off every depth */
    bool is_halved; /* a depth is half the chord of twice its angle */
} disperse_globe;

/* The public constructors, for `geo` input that has been checked. */
disperse_status disperse_globe_create_cap(const double *centre, double metres,
                                          const disperse_allocator *allocator,
                                          disperse_domain **domain);
disperse_status disperse_globe_create_polygon(const disperse_polygon *polygon,
                                              const disperse_allocator *allocator,
                                              disperse_domain **domain);

/* As disperse_domain_inset, for a margin in metres. With none, it is the view in which twice a
 * depth is the spacing that a half margin allows. */
disperse_status disperse_globe_view(const disperse_domain *whole, double metres,
                                    const disperse_allocator *allocator, disperse_domain **domain);

#endif
