/* A call's checked input and its answer, on a line or on a cycle. */
#ifndef DISPERSE_INTERVALS_PROBLEM_H
#define DISPERSE_INTERVALS_PROBLEM_H

#include "disperse/intervals.h"
#include "intervals/certificate.h"

/* A search may stop once it proves that `least` cannot be kept, or reaches `enough` > 0. */
typedef struct disperse_wanted_gaps {
    double least, enough;
} disperse_wanted_gaps;

typedef struct disperse_intervals_problem {
    size_t count; /* at least 2, or 1 for labels */
    const double *intervals;
    disperse_intervals_options options;
    disperse_wanted_gaps wanted; /* zeros for the optimum */

    double *points;
    const char *algorithm;
    double value;
    disperse_certificate certificate; /* by input index; of a refusal, just the indices */
    bool is_unproved;                 /* the work limit ended the search */
    double displacement, displacement_bound;
} disperse_intervals_problem;

disperse_status disperse_intervals_on_line(disperse_intervals_problem *problem);
disperse_status disperse_intervals_on_cycle(disperse_intervals_problem *problem);

static inline disperse_status disperse_intervals_maximise(disperse_intervals_problem *problem) {
    return problem->options.cycle > 0 ? disperse_intervals_on_cycle(problem)
                                      : disperse_intervals_on_line(problem);
}

/* The least movement, for a separation or for lengths. */
disperse_status disperse_intervals_arrange(disperse_intervals_problem *problem);

static inline bool disperse_has_walls(const disperse_intervals_options *options) {
    return options->within[0] != 0 || options->within[1] != 0;
}

/* Writes an interval as an arc's row (bearing.h), on a line too. A whole cycle has one turn between
 * equal ends. */
void disperse_arc_reduce(const double *interval, double length, double *arc);

#endif
