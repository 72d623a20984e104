/* Interval dispersion: one point in each interval, with the closest pair as far apart as possible.
 *
 * After Li and Wang, "Dispersing Points on Intervals", extended to nested intervals. The answer is
 * optimal, up to the rounding of its coordinates. An interval is two doubles, lo and hi, and
 * includes both. With a separation or with lengths, the points are instead labels, which move no
 * further from their targets than it takes to part them.
 */
#ifndef DISPERSE_INTERVALS_H
#define DISPERSE_INTERVALS_H

#include "disperse/core.h"

#ifdef __cplusplus
extern "C" {
#endif

#define DISPERSE_INTERVALS_MAX_EFFORT 1e4

typedef struct disperse_intervals_options {
    /* The length of the cycle that the intervals lie on; 0 for a line. On a cycle, ends are taken
     * modulo the length, an arc with lo > hi wraps past zero, and points lie in [0, cycle). */
    double cycle;
    /* Makes the other gaps as even as they can be, within the order found. Without it, each point
     * is as early as the smallest gap allows. */
    bool even;
    disperse_allocator allocator;
    disperse_progress progress; /* follows the search that nested intervals need */
    double effort;              /* scales the work limit for nested arcs; 0 means 1 */

    /* Either of these two asks for the least movement, which does not go with `even`. */
    double separation;     /* the distance between points, or the room between labels */
    const double *lengths; /* one for each label, which is centred on its point; null for points */
    /* These need one of those. Options that do not go together are DISPERSE_WRONG_ALGORITHM. */
    const double *targets; /* where each point wants to be; null for the middle of its interval */
    double within[2];      /* on a line, lo < hi that whole labels stay between; zeros for none */
} disperse_intervals_options;

/* Whether disperse_intervals_solve would take this interval: DISPERSE_NOT_FINITE,
 * DISPERSE_TOO_LARGE past 1e150, or DISPERSE_BAD_INTERVAL for lo > hi on a line. O(1). */
disperse_status disperse_intervals_check(const double *interval,
                                         const disperse_intervals_options *options);

/* The same for a label, whose `interval` may be null. Also DISPERSE_NEGATIVE_SIZE, and
 * DISPERSE_NO_ROOM for an interval that lies outside `within`. O(1). */
disperse_status disperse_intervals_check_label(const double *interval, double target, double length,
                                               const disperse_intervals_options *options);

/* The middle of an interval that passes the check, or of its arc: the default target. O(1). */
double disperse_intervals_middle(const double *interval, const disperse_intervals_options *options);

/* Writes to points[i] a point of the interval from intervals[2 * i] to intervals[2 * i + 1]. The
 * intervals may come in any order, touch, overlap, nest or have no length. `points` must not
 * overlap the input, and the arrays may be null when `count` is 0.
 *
 * `report` may be null. Its `value` is the distance of the closest pair as written, and NaN for
 * fewer than two points. The witnesses force the optimum: it is the distance from the lo of the
 * first to the hi of the second, over a whole number of gaps. There are none when the points can
 * share a cycle equally.
 *
 * A refused interval is named by witness[0]. A failed call leaves `points` alone, except that
 * DISPERSE_CANCELLED gives the best placement so far, with its report.
 *
 * O(n) time and memory. When intervals nest, the time is O(n log n) for each of under 64 trials,
 * and more than 2^30 intervals are DISPERSE_COUNT_LIMIT on a line. Trials on nested arcs take
 * up to O(n^2) and share a work limit of some seconds. Past it the call still succeeds, with the
 * best placement found, a proven `bound`, and NaN for the `guarantee`; more effort is never worse.
 *
 * With a separation or lengths, the points have exactly the least sum of squared moves for the
 * order that they take, and `intervals` may be null if there are targets. The order is that of the
 * targets, ties by index, if it fits. Otherwise it is sought as for nested intervals, so that
 * without lengths any separation that some order allows is reached, short of the work limit. On a
 * cycle moves are measured the short way round; where one nears half a turn, the least is local.
 * - `value` is the closest pair's distance, or with lengths the factor by which all labels and the
 *   separation could grow before two overlap. The witnesses are that pair.
 * - `displacement` is the root mean square move, and its bound holds for every order.
 * - DISPERSE_NOT_REACHED: `value` is below the separation, or with lengths below 1. The points and
 *   the report are those of the labels shrunk to that size, and only now is there a `bound`, which
 *   no order passes. A miss by the rounding of the points, and by under 0.01%, still succeeds, as
 *   four points 0.1 apart do between 0 and 0.3; `value` shows it.
 * O(n) time and memory when the order of the targets fits. */
disperse_status disperse_intervals_solve(size_t count, const double *intervals,
                                         const disperse_intervals_options *options, double *points,
                                         disperse_report *report);

#ifdef __cplusplus
}
#endif

#endif
