/* Checks placements by brute force. These return null, or what is wrong. */
#ifndef TESTS_PLACE_VERIFY_H
#define TESTS_PLACE_VERIFY_H

#include "disperse/place.h"
#include "support/regions.h"

/* A handle, and the positions that it has made. */
typedef struct placement {
    region shape;
    disperse_place_options options;
    disperse_place *place;
    double *points;
    size_t count;
    double smallest; /* starts infinite */
} placement;

/* The distance from `point` to the boundary, the existing points and the first `count` points. */
double clearance_among(const placement *run, const double *point, size_t count);

/* Counts in the position just written after the others: it must be inside, and the report true. */
const char *verify_new_position(placement *run);

/* An offline answer in the run's points: for a known count when `separation` is 0. */
const char *verify_layout(const placement *run, double separation, const disperse_report *report);

/* No probe may have much more clearance than the latest position had. */
const char *verify_greedy_choice(const placement *run, double epsilon, int probes,
                                 disperse_random *random);

/* Writes the smallest distance present after each of `count` arrivals in the unit square, with its
 * boundary. Near-linear for well-spread points. False when memory runs out. */
bool smallest_in_square(size_t count, const double *points, double *smallest);

#endif
