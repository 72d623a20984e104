/* The questions that algorithms ask of any domain. */
#ifndef DISPERSE_DOMAIN_DOMAIN_H
#define DISPERSE_DOMAIN_DOMAIN_H

#include "core/sphere.h"
#include "domain/shape.h"

#include <math.h>

static inline bool disperse_domain_is_cycle(const disperse_domain *domain) {
    return domain->shape->kind == DISPERSE_DOMAIN_CYCLE;
}

static inline bool disperse_domain_has_boundary(const disperse_domain *domain) {
    return !disperse_domain_is_cycle(domain) && domain->shape->kind != DISPERSE_DOMAIN_SITES &&
           !domain->is_boundless;
}

/* A region of it, as opposed to sites. */
static inline bool disperse_domain_is_globe(const disperse_domain *domain) {
    return domain->shape->kind == DISPERSE_DOMAIN_GLOBE;
}

/* With its ends apart or joined. */
static inline bool disperse_domain_is_segment(const disperse_domain *domain) {
    return domain->dimension == 1 && domain->shape->kind != DISPERSE_DOMAIN_ORACLE &&
           domain->shape->kind != DISPERSE_DOMAIN_SITES;
}

bool disperse_domain_is_cube(const disperse_domain *domain);

static inline bool disperse_domain_is_square(const disperse_domain *domain) {
    return domain->dimension == 2 && disperse_domain_is_cube(domain);
}

/* An upper bound on the depth in a cell, from the kind's own formula; infinite without one. Depth
 * changes no faster than distance, so the centre's depth plus the half diagonal is another. */
double disperse_domain_deepest_in_cell(const disperse_domain *domain, const double *centre,
                                       const double *half_sides);

/* Whether a planar domain holds an upright rectangle. An oracle must hold the circle round it. */
bool disperse_domain_holds_box(const disperse_domain *domain, const double *centre,
                               const double *half_sides);

/* Only polygons have vicinities. */
static inline disperse_vicinity disperse_domain_vicinity(const disperse_domain *domain,
                                                         const double *centre, double radius) {
    return domain->shape->vicinity ? domain->shape->vicinity(domain, centre, radius)
                                   : (disperse_vicinity){0};
}

/* The depth of a point in the vicinity's ball. */
static inline double disperse_domain_depth_near(const disperse_domain *domain,
                                                const disperse_vicinity *vicinity,
                                                const double *point) {
    return vicinity->count > 0 ? domain->shape->depth_near(domain, vicinity, point)
                               : domain->shape->depth(domain, point);
}

/* Moves a point that is less than `margin` deep to a nearby one that is about that deep. It can
 * miss, so it returns the depth reached. */
double disperse_domain_pull_inside(const disperse_domain *domain, double *point, double margin);

/* Writes the walls whose depth at `point` is below `reach`, in no order, and returns their number.
 * Of more than `capacity` >= 1 it keeps the nearest, so the least depth is always the point's own.
 *
 * - Box, polytope: the plane of each face, from inside or outside.
 * - Ball: one wall. Oracle: one, by finite differences, with a zero normal where depth is level.
 * - Polygon, from inside: each edge that faces the point, and a reflex corner once for both of its
 *   edges. The sum of (reach - depth)^2 is continuous there, unless a convex corner is within reach
 *   behind a nearer wall, or rings meet within it. From outside: only the nearest point of the
 *   boundary.
 * - Cycle: none. */
size_t disperse_domain_walls(const disperse_domain *domain, const double *point, double reach,
                             disperse_wall *walls, size_t capacity);

/* Points come into a module through the first of these, and leave through the second. Every other
 * function here works in the domain's own coordinates. `given` may be `point`. */
void disperse_domain_import(const disperse_domain *domain, const double *given, double *point);
void disperse_domain_export(const disperse_domain *domain, const double *point, double *given);

/* Whether points in the caller's coordinates are valid. */
disperse_status disperse_domain_check_points(const disperse_domain *domain, size_t count,
                                             const double *given);

/* The caller's length for a distance in own coordinates: on the globe, the arc of that chord. */
static inline double disperse_domain_length(const disperse_domain *domain, double distance) {
    return domain->globe_radius > 0 && isfinite(distance)
               ? domain->globe_radius * disperse_sphere_angle(distance)
               : distance;
}

/* Its inverse. A length past half-way round gives a distance that no two points have. */
static inline double disperse_domain_distance(const disperse_domain *domain, double length) {
    const double half_turns = length / (DISPERSE_PI * domain->globe_radius);
    return domain->globe_radius == 0 ? length
           : half_turns < 1          ? disperse_sphere_chord(length / domain->globe_radius)
                                     : 2 * half_turns;
}

/* A distance whose length is `factor` times that of `distance`, or else one that reaches all. */
static inline double disperse_domain_stretch(const disperse_domain *domain, double distance,
                                             double factor) {
    return domain->globe_radius > 0
               ? disperse_sphere_chord(factor * disperse_sphere_angle(distance))
               : factor * distance;
}

/* The resolution of the caller's lengths. */
static inline double disperse_domain_least_length(const disperse_domain *domain) {
    return domain->resolution * (disperse_domain_is_globe(domain) ? domain->globe_radius : 1);
}

/* Makes the part of `whole` that is at least `margin` deep, which `whole` must outlive. It has the
 * whole's own coordinates. Not for a domain without boundary. */
disperse_status disperse_domain_inset(const disperse_domain *whole, double margin,
                                      const disperse_allocator *allocator,
                                      disperse_domain **domain);

/* Points keep `margin_share` of their spacing from the boundary: 1, a half or 0. This is the
 * spacing that a depth allows. */
static inline double disperse_room_at_depth(double depth, double margin_share) {
    return margin_share > 0 ? depth / margin_share : (double)INFINITY;
}

/* False when it is proved that `count` points, `spacing` apart and `depth` inside, do not fit. For
 * two dimensions or more. */
bool disperse_domain_may_hold(const disperse_domain *domain, size_t count, double spacing,
                              double depth);

/* An upper bound on the spacing of `count` points, as a length for the caller. Infinite where there
 * is no distance. */
double disperse_domain_spacing_bound(const disperse_domain *domain, size_t count,
                                     double margin_share);

#endif
