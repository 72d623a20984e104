/* What the rounding of coordinates does to distances and guarantees. METHOD.md has the sums. */
#ifndef DISPERSE_PLACE_ROUNDING_H
#define DISPERSE_PLACE_ROUNDING_H

#include "core/numbers.h"

/* A distance must be this many times the domain's resolution to mean anything. */
#define DISPERSE_PLACE_FEWEST_STEPS 64

/* The guarantee to report, for one that holds in exact arithmetic. A ratio within that proves it
 * for the rounded coordinates too. Otherwise it is widened by the most that rounding can cost at
 * the `least` distance, and never to the ratio, which would hide a fault. */
static inline double disperse_rounded_guarantee(double exact, double ratio, double least,
                                                double resolution) {
    const double lost = 4 * resolution; /* two from a distance, and two from its bound */
    const double arithmetic = 4 * DISPERSE_ROUNDING; /* bounds are rounded up, and then summed */
    return ratio > exact ? exact * (1 + lost / least + arithmetic) : exact;
}

#endif
