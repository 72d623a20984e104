/* Dispersion with every stay known in advance: one position for each stay, so that the smallest
 * distance present, integrated over time, is large.
 *
 * After section 6 of Chen, Li and Li, "Efficient Approximations for the Online Dispersion Problem".
 * A stay is the pair (arrive, depart), and lasts from its arrival up to but not including its
 * departure. Times are any finite numbers.
 */
#ifndef DISPERSE_SCHEDULE_H
#define DISPERSE_SCHEDULE_H

#include "disperse/core.h"
#include "disperse/domain.h"
#include "disperse/place.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef enum disperse_schedule_method {
    DISPERSE_SCHEDULE_AUTO = 0,  /* never worse than layers; may improve in later releases */
    DISPERSE_SCHEDULE_LAYERS = 1 /* the paper's; twice the ratio of the place algorithm */
} disperse_schedule_method;

/* Apart from `method`, the fields are those of disperse_place_options, and choose the sequence of
 * positions that the methods start from. */
typedef struct disperse_schedule_options {
    disperse_place_algorithm algorithm;
    disperse_schedule_method method;
    double epsilon;
    bool no_boundary;
    const double *existing;
    size_t existing_count;
    uint64_t seed;
    disperse_allocator allocator;
    disperse_progress progress;
    double margin;
    bool half_margin;
} disperse_schedule_options;

/* Whether one stay is valid: DISPERSE_NOT_FINITE or DISPERSE_BAD_STAY when it is not. O(1). */
disperse_status disperse_schedule_check(const double *stay);

/* Writes a position in `domain` for each of `count` stays. Near-linear time and linear memory, on
 * top of placing at most twice as many points as are ever present together.
 *
 * `report` may be null. Its value is the integral, to which stretches with no distance to measure
 * add nothing, and its bound is at least the best possible integral. Its guarantee allows for
 * rounding, as in disperse_place_report. An invalid stay is named by witness[0]. A failed call
 * leaves `positions` alone, except that DISPERSE_CANCELLED gives the best schedule so far, with its
 * report; progress is first told once there is one. */
disperse_status disperse_schedule_solve(const disperse_domain *domain, size_t count,
                                        const double *stays,
                                        const disperse_schedule_options *options, double *positions,
                                        disperse_report *report);

/* The same, and writes the index of each stay's given site to `sites`, or DISPERSE_NONE in a domain
 * without sites. `sites` may be null. With either call, a stay that arrives when every site is
 * taken is turned away, with NaN as its position and DISPERSE_NONE as its site. The status is then
 * DISPERSE_NO_ROOM, witness[0] names the first such stay, and the arrays and the report have the
 * schedule of the others. */
disperse_status disperse_schedule_solve_sites(const disperse_domain *domain, size_t count,
                                              const double *stays,
                                              const disperse_schedule_options *options,
                                              double *positions, size_t *sites,
                                              disperse_report *report);

#ifdef __cplusplus
}
#endif

#endif
