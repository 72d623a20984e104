/* Checks on answers to interval problems, which share no code with the library. */
#ifndef TESTS_INTERVALS_VERIFY_H
#define TESTS_INTERVALS_VERIFY_H

#include "disperse/intervals.h"

enum { MOST_BY_BRUTE_FORCE = 7 };

typedef struct intervals_answer {
    size_t count;
    const double *intervals; /* on a cycle, with ends in [0, cycle] */
    disperse_intervals_options options;
    double *points;
    disperse_report report;
} intervals_answer;

/* What is wrong with an answer, or null. Each point must be in its interval, the value must be
 * their closest pair and within rounding of the bound, and the witnesses must give the bound. Up to
 * MOST_BY_BRUTE_FORCE intervals, the bound must also be the best of every order. */
const char *verify_intervals(const intervals_answer *answer);

/* Whether every point is in its interval and the value is their closest pair. */
const char *verify_placement(const intervals_answer *answer);

/* Whether each point is as near the middle of its neighbours as its interval lets it be, and the
 * outermost points of a line are at their outer ends. No two points may coincide. */
const char *verify_even(const intervals_answer *answer);

/* For a separation or lengths. Each label must keep to its interval and the walls, the report must
 * describe the points, and no run of touching labels may be able to slide nearer its targets. */
const char *verify_labels(const intervals_answer *answer, disperse_status status);

#endif
