/* A call's checked input and its answer, on a line or on a cycle. */
#ifndef DISPERSE_INTERVALS_PROBLEM_H
#define DISPERSE_INTERVALS_PROBLEM_H

#include "disperse/intervals.h"
#include "intervals/certificate.h"

typedef struct disperse_intervals_problem {
    size_t count; /* at least 2 */
    const double *intervals;
    disperse_intervals_options options;

    double *points;
    const char *algorithm;
    double value;
    disperse_certificate certificate; /* by input index; of a refusal, just the indices */
} disperse_intervals_problem;

disperse_status disperse_intervals_on_line(disperse_intervals_problem *problem);
disperse_status disperse_intervals_on_cycle(disperse_intervals_problem *problem);

/* Where an arc starts, in [0, cycle). */
double disperse_arc_start(const double *interval, double cycle);

#endif
