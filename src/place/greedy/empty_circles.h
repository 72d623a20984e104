/* The empty circles among planar obstacles, largest first.
 *
 * They are the circumcircles of the Delaunay triangles. Radii are rounded to levels, and the
 * queue is one byte a triangle, scanned once a level: it has no stale entries and never allocates.
 * On the globe the mesh is a stereographic projection, which keeps circles.
 */
#ifndef DISPERSE_PLACE_GREEDY_EMPTY_CIRCLES_H
#define DISPERSE_PLACE_GREEDY_EMPTY_CIRCLES_H

#include "place/greedy/delaunay.h"
#include "place/sequence.h"

/* Neighbouring levels differ by no more than this share. */
#define DISPERSE_EMPTY_CIRCLES_STEP 0.004

/* Triangles fetched from memory together. */
enum { DISPERSE_EMPTY_CIRCLES_BATCH = 16 };

/* Starts as zeros. */
typedef struct disperse_empty_circles {
    const disperse_sequence *sequence;
    disperse_delaunay mesh;
    bool is_globe;
    double scale, unscale; /* powers of two, from the domain to the mesh and back */
    uint64_t level;        /* being worked through; no empty circle in the domain is much larger */
    double largest; /* squared radius in the mesh that an empty circle in the domain can have */
    unsigned char *marks; /* when each triangle is next due */
    size_t mark_capacity;
    size_t scanned; /* triangles, in this pass */
    bool scan_again;
    uint32_t due[2 * DISPERSE_EMPTY_CIRCLES_BATCH];
    size_t due_count;
} disperse_empty_circles;

typedef struct disperse_empty_circle {
    double centre[DISPERSE_SPHERE_AXES]; /* two of them in the plane */
    double depth;                        /* of the centre, or less; exact on the rim */
    size_t triangle;                     /* at or near the centre */
} disperse_empty_circle;

/* Whether the domain is planar, or on the globe and well away from the projection's pole. */
bool disperse_empty_circles_fit(const disperse_domain *domain, double ceiling);

/* Triangulates the obstacles. No point of the domain may have more clearance than `ceiling`. On
 * failure the empty circles are all zeros again. */
disperse_status disperse_empty_circles_start(disperse_empty_circles *circles,
                                             const disperse_sequence *sequence, double ceiling);
void disperse_empty_circles_free(disperse_empty_circles *circles,
                                 const disperse_allocator *allocator);

/* Finds an empty circle at the current level whose clearance the boundary does not limit; the same
 * one until it is filled. Points less than `rim_width` deep are on the rim. */
bool disperse_empty_circles_next(disperse_empty_circles *circles, double rim_width,
                                 disperse_empty_circle *circle);

/* The smallest radius of the next level, and the step down to it. No empty circle in the domain is
 * above `ceiling` from then on. */
double disperse_empty_circles_next_floor(const disperse_empty_circles *circles);
void disperse_empty_circles_descend(disperse_empty_circles *circles, double ceiling);

/* Makes sure that filling the empty circle succeeds, and moves its triangle onto its centre. */
disperse_status disperse_empty_circles_prepare(disperse_empty_circles *circles,
                                               disperse_empty_circle *circle);

/* Makes the centre the mesh's last vertex, and returns its distance to the nearest other. */
double disperse_empty_circles_fill(disperse_empty_circles *circles,
                                   const disperse_empty_circle *circle);

#endif
