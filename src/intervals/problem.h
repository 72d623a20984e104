/* A call's checked input and its answer, on a line or on a cycle. */
#ifndef DISPERSE_INTERVALS_PROBLEM_H
#define DISPERSE_INTERVALS_PROBLEM_H

#include "disperse/intervals.h"
#include "intervals/certificate.h"

typedef struct disperse_intervals_problem {
    size_t count; /* at least 2, or 1 for labels */
    const double *intervals;
    disperse_intervals_options options;
    double least_gap; /* a search may stop once it proves that this cannot be kept */

    double *points;
    const char *algorithm;
    double value;
    disperse_certificate certificate; /* by input index; of a refusal, just the indices */
    bool is_unproved;                 /* the work limit ended the search */
    double displacement, displacement_bound;
} disperse_intervals_problem;

/* The largest gap. */
disperse_status disperse_intervals_maximise(disperse_intervals_problem *problem);

/* The least movement, for a separation or for lengths. */
disperse_status disperse_intervals_arrange(disperse_intervals_problem *problem);

static inline bool disperse_has_walls(const disperse_intervals_options *options) {
    return options->within[0] != 0 || options->within[1] != 0;
}

#endif
