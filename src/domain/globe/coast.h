/* A polygon's boundary on the unit sphere: short cubic pieces, in a tree of capsules. */
#ifndef DISPERSE_DOMAIN_GLOBE_COAST_H
#define DISPERSE_DOMAIN_GLOBE_COAST_H

#include "core/sphere.h"
#include "domain/shape.h"

/* Starts as zeros. */
typedef struct disperse_coast {
    struct disperse_coast_piece *pieces;
    size_t count;
    struct disperse_capsule *capsules; /* the halves of capsule i are 2i and 2i + 1 */
    double error;                      /* of the pieces */
    double area, perimeter, loops;     /* at least the region's */
    double low[3], high[3];            /* a box round the pieces */
} disperse_coast;

/* The nearest point of a boundary. */
typedef struct disperse_foot {
    double point[3], inward[3]; /* the second has any length */
    double depth;               /* a chord, negative outside */
    bool is_corner;             /* or as near the other side: only the size of `depth` is known */
} disperse_foot;

/* Takes the boundary of a chart, into the domain's arena and as its given outline. Writes the frame
 * that it is held in, whose origin is the region's centroid. False when memory runs out. */
bool disperse_coast_build(disperse_coast *coast, const disperse_domain *chart,
                          disperse_domain *domain, disperse_frame *frame);

/* These need a piece. */
disperse_vicinity disperse_coast_vicinity(const disperse_coast *coast, const double *centre,
                                          double radius);

/* `vicinity` may be null. `walls`, unless null, gains the pieces in reach that face the position.
 */
disperse_foot disperse_coast_foot(const disperse_coast *coast, const double *position,
                                  const disperse_vicinity *vicinity, disperse_wall_list *walls);

#endif
