/* Checks choices among given sites by brute force. These return null, or what is wrong. */
#ifndef TESTS_SITES_VERIFY_H
#define TESTS_SITES_VERIFY_H

#include "disperse/schedule.h"

/* With no more sites than this, bounds are held to the optimum. */
enum { MOST_SOLVED_SITES = 24, MOST_VERIFIED_SITES = 6000 };

typedef struct site_set {
    size_t dimension, count;
    const double *points;
    disperse_domain_options measure;
    disperse_place_options options;
    disperse_domain *domain;
} site_set;

double site_distance(const site_set *set, const double *a, const double *b);

/* The least distance among some sites, and from them to the existing points. */
double least_among(const site_set *set, size_t count, const size_t *sites);

/* The most sites that are `separation` apart, among few. */
size_t most_apart(const site_set *set, double separation);

/* Makes `count` arrivals, each of which must take a farthest free site. */
const char *verify_arrivals(const site_set *set, size_t count, disperse_report *report);

/* These make the offline calls. */
const char *verify_solve(const site_set *set, size_t count, disperse_report *report);
const char *verify_fill(const site_set *set, double separation, disperse_report *report);

#endif
