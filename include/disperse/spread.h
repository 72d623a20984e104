/* Spreading points: one point in each disk of the plane, as far apart as possible.
 *
 * After Cabello, "Approximation Algorithms for Spreading Points". The disks may overlap, coincide
 * and differ in size; one of radius 0 pins its point. With DISPERSE_METRIC_LINF they are squares,
 * and the radius is half the side.
 *
 * The points may also be the centres of symbols, circles or rectangles, which must not overlap and
 * should move little. They may be held to one axis, and inside a domain.
 */
#ifndef DISPERSE_SPREAD_H
#define DISPERSE_SPREAD_H

#include "disperse/core.h"
#include "disperse/domain.h"

#ifdef __cplusplus
extern "C" {
#endif

#define DISPERSE_SPREAD_MAX_COUNT 100000000
#define DISPERSE_SPREAD_MIN_EPSILON 1e-6
#define DISPERSE_SPREAD_MAX_EFFORT 1e4

typedef enum disperse_spread_algorithm {
    /* The lattice, then a polish that never lowers the closest pair. A point whose centre has
     * room at the distance reached lies exactly on it. May improve in later releases. */
    DISPERSE_SPREAD_AUTO = 0,
    /* Matching to a lattice. The ratio is 1 + epsilon times 2 for squares, 8/3 for disks, and
     * 2.23932 for disks of one size. */
    DISPERSE_SPREAD_LATTICE = 1
} disperse_spread_algorithm;

/* The axis along which points move. */
typedef enum disperse_spread_along {
    DISPERSE_SPREAD_ALONG_BOTH = 0,
    DISPERSE_SPREAD_ALONG_X = 1,
    DISPERSE_SPREAD_ALONG_Y = 2
} disperse_spread_along;

typedef struct disperse_spread_options {
    disperse_spread_algorithm algorithm;
    disperse_metric metric;
    double epsilon; /* from DISPERSE_SPREAD_MIN_EPSILON to below 1; 0 means 0.01 */
    double effort;  /* scales the counted work; more never gives a worse answer; 0 means 1 */
    /* If positive, stop at this distance, leave the points that have room on their centres, and
     * keep the sum of squared moves small. The report then has `displacement` and its bound, for
     * this distance or for `value` if that is less. With the lattice alone this is
     * DISPERSE_WRONG_ALGORITHM. */
    double separation;
    uint64_t seed;
    disperse_allocator allocator;
    disperse_progress progress;

    /* The lattice alone takes none of what follows (DISPERSE_WRONG_ALGORITHM). */

    /* A radius for each point, or a width and a height. Sizes may be 0. At most one of these two
     * and `separation` may be set, and circles need DISPERSE_METRIC_L2. For boxes the metric only
     * shapes the limits on their moves. */
    const double *circles, *boxes;
    /* Room between symbols, but not at the boundary. For plain points it adds to `separation`. */
    double gap;
    /* Points and whole symbols stay inside. It must be a planar region, and neither normalized nor
     * a set of sites (DISPERSE_WRONG_ALGORITHM). */
    const disperse_domain *domain;
    disperse_spread_along along; /* the other coordinate is kept exactly */
    /* Points are a longitude and a latitude in degrees, and lengths are metres along great circles.
     * It takes circles and a `geo` domain, but no boxes, axis or DISPERSE_METRIC_LINF. A
     * latitude past 90 is DISPERSE_BAD_LATITUDE, and longitudes are written within 180. */
    bool geo;
} disperse_spread_options;

/* Whether disperse_spread_solve takes this disk: DISPERSE_NOT_FINITE, DISPERSE_NEGATIVE_RADIUS, or
 * DISPERSE_TOO_LARGE past 1e150. O(1). */
disperse_status disperse_spread_check(const double *centre, double radius);

/* The same for a symbol's radius, width or height, but with DISPERSE_NEGATIVE_SIZE, and
 * DISPERSE_PRECISION_LIMIT between 0 and 1e-150. O(1). */
disperse_status disperse_spread_check_size(double size);

/* Writes a point for each of `count` disks; `points` may be `centres` itself. `value` is the
 * closest pair's distance, and the witnesses are that pair. With fewer than two disks `value` and
 * `bound` are NaN. A run that reaches its separation does not maximise, so its `guarantee` is NaN.
 *
 * With null `radii` a point may move any distance. That needs sizes, a separation, a gap or a
 * domain.
 *
 * With sizes, `value` is the largest factor by which all symbols, with the gap, can be scaled about
 * their centres without overlapping, and infinite if none can meet. The aim is 1, with a small sum
 * of squared moves, and what is said of a separation holds for that aim. Below it, symbols stay in
 * the domain at the scale `value`; where the boundary is what limits that, there is one witness. A
 * symbol that would meet no other on its centre, nor the boundary, lies exactly there.
 *
 * With sizes, an axis, a domain or the globe there is no `guarantee`, and `bound` may be infinite.
 * An aim that is missed is lowered for all the points alike. DISPERSE_NO_ROOM means that the
 * witness found no way into the domain within its limit and along its axis.
 *
 * Two outcomes besides DISPERSE_OK write valid points and a report:
 * - DISPERSE_NOT_REACHED: `value` is below the separation. If `bound` is too, it is impossible.
 *   The separation is still kept wherever room for it was found, and only crowds fall short.
 * - DISPERSE_CANCELLED: the best placement so far, with no guarantee.
 * Any other leaves `points` alone. DISPERSE_PRECISION_LIMIT means that doubles are too coarse at
 * these coordinates to keep the guarantee.
 *
 * O(count) memory. The time is near-linear in practice, and proportional to the effort. */
disperse_status disperse_spread_solve(size_t count, const double *centres, const double *radii,
                                      const disperse_spread_options *options, double *points,
                                      disperse_report *report);

#ifdef __cplusplus
}
#endif

#endif
