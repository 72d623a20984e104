/* Regions in which `place` and `schedule` put points.
 *
 * A domain copies its input and never changes, so any number of handles and threads may share it.
 * Coordinates are at most 1e150 in magnitude (DISPERSE_TOO_LARGE). A region without interior is
 * DISPERSE_EMPTY_DOMAIN; one too small for doubles to resolve at its coordinates is
 * DISPERSE_PRECISION_LIMIT. On failure *domain is null.
 */
#ifndef DISPERSE_DOMAIN_H
#define DISPERSE_DOMAIN_H

#include "disperse/core.h"

#ifdef __cplusplus
extern "C" {
#endif

#define DISPERSE_DOMAIN_MAX_DIMENSION 64
#define DISPERSE_SITES_MAX_DIMENSION 1024

typedef struct disperse_domain disperse_domain;

typedef struct disperse_domain_options {
    disperse_allocator allocator;
    /* Measure a box or sites with each axis scaled to run from 0 to 1. Coordinates stay in the
     * caller's units; depths, margins, separations and reports are in the scaled ones. Balls,
     * cycles, polygons, polytopes and oracles ignore it. */
    bool normalize;
    /* Coordinates are a longitude and a latitude in degrees, and lengths are metres along great
     * circles. Boxes, balls, polygons and sites take it, in two dimensions and not with
     * `normalize`. A latitude past 90 is DISPERSE_BAD_LATITUDE, and points come out with longitudes
     * within 180, but for sites, which come out as they were given.
     *
     * Edges are straight in longitude and latitude, and neither a pole nor a cut along the 180th
     * meridian is boundary, so the box from (-180, -90) to (180, 90) is the whole globe. A box runs
     * east from low[0] to high[0], and a ball's radius is in metres. A ring's edge of over 350
     * degrees goes the short way, unless it is the side of a box; a ring that then goes round the
     * axis is closed through the nearer pole. Longitudes past 720 are DISPERSE_TOO_LARGE. */
    bool geo;
} disperse_domain_options;

/* Rings of x, y pairs, in either winding, closed or not. A point is in a part when an odd number
 * of the part's rings go round it, and the region is the union of the parts. */
typedef struct disperse_polygon {
    const double *vertices;   /* every ring's vertices, one ring after another */
    const size_t *ring_sizes; /* vertices in each ring */
    size_t ring_count;
    const size_t *part_sizes; /* rings in each part; null when all rings form one part */
    size_t part_count;
} disperse_polygon;

/* The distance from `point` to the region's boundary: positive inside, negative outside. The
 * guarantees and bounds hold when it is exact. It is only called inside the bounding box. */
typedef double (*disperse_depth_function)(void *context, const double *point);

/* The points with low[i] <= x[i] <= high[i]. In one dimension, a segment. O(dimension). */
disperse_status disperse_domain_create_box(size_t dimension, const double *low, const double *high,
                                           const disperse_domain_options *options,
                                           disperse_domain **domain);

/* The points within `radius` of `centre`. O(dimension). */
disperse_status disperse_domain_create_ball(size_t dimension, const double *centre, double radius,
                                            const disperse_domain_options *options,
                                            disperse_domain **domain);

/* [0, length) with its ends joined. It has one dimension and no boundary. O(1). */
disperse_status disperse_domain_create_cycle(double length, const disperse_domain_options *options,
                                             disperse_domain **domain);

/* A planar region with holes and several parts. Edges with the region on both sides, or on
 * neither, are not boundary. O(v log v) for v vertices when few edges cross. Edges that cross or
 * touch some hundred thousand times pass the limit on tracing the boundary (DISPERSE_WORK_LIMIT):
 * check the order of the vertices, or simplify the rings. */
disperse_status disperse_domain_create_polygon(const disperse_polygon *polygon,
                                               const disperse_domain_options *options,
                                               disperse_domain **domain);

/* The convex polytope of `count` rows (a[0], ..., a[dimension - 1], b), each meaning a . x <= b.
 * Solves 2 * dimension + 1 linear programs. May be DISPERSE_UNBOUNDED_DOMAIN. The programs share a
 * limit of 2e10 multiplications, enough for 5,000 random rows in 64 dimensions. Past it
 * (DISPERSE_WORK_LIMIT), leave out redundant rows, or use an oracle with a known bounding box. */
disperse_status disperse_domain_create_halfspaces(size_t dimension, size_t count,
                                                  const double *rows,
                                                  const disperse_domain_options *options,
                                                  disperse_domain **domain);

/* The region where `depth` is not negative; it must lie within the box from `low` to `high`.
 * `context` must outlive the domain. An empty region or a NaN is found when points are placed.
 * O(dimension). */
disperse_status disperse_domain_create_oracle(size_t dimension, const double *low,
                                              const double *high, disperse_depth_function depth,
                                              void *context, const disperse_domain_options *options,
                                              disperse_domain **domain);

/* `count` given sites, which are the only places for points; up to DISPERSE_SITES_MAX_DIMENSION
 * coordinates each. There is no boundary, so margins do nothing. Sites may coincide, and each is
 * still a place of its own; those less than 1e-150 apart may be taken to coincide. None is
 * DISPERSE_EMPTY_DOMAIN, and 2^31 DISPERSE_COUNT_LIMIT. O(dimension * count + count log count). */
disperse_status disperse_domain_create_sites(size_t dimension, size_t count, const double *points,
                                             const disperse_domain_options *options,
                                             disperse_domain **domain);

/* Frees a domain after the handles that use it. Null is allowed. */
void disperse_domain_destroy(disperse_domain *domain);

/* Coordinates in a point. O(1). */
size_t disperse_domain_dimension(const disperse_domain *domain);

/* Writes the corners of the bounding box, `dimension` numbers each. A region of the globe that
 * reaches the 180th meridian spans every longitude. O(dimension). */
void disperse_domain_bounds(const disperse_domain *domain, double *low, double *high);

/* The distance from `point` to the boundary when it is inside, and a negative number when it is
 * not. Infinite on a cycle, on the whole globe and at a site. O(dimension) in a box or ball, one
 * pass over the rows of a polytope, and typically O(log v) in a polygon. */
double disperse_domain_depth(const disperse_domain *domain, const double *point);

/* For drawing: the boundary of a planar polygon or polytope, or of a geographic box or polygon, as
 * edges (x1, y1, x2, y2) with the region on their left, mostly chained end to start. Sets *count,
 * which is 0 for other domains, and returns the edges, valid as long as the domain. O(1). */
const double *disperse_domain_outline(const disperse_domain *domain, size_t *count);

#ifdef __cplusplus
}
#endif

#endif
