/* Checks answers on the globe with haversines, and shares nothing with the library. Each check
 * returns null, or what is wrong. */
#ifndef TESTS_GLOBE_VERIFY_H
#define TESTS_GLOBE_VERIFY_H

#include "disperse/place.h"
#include "disperse/spread.h"

#define EARTH 6371008.8
#define HALF_TURN 3.14159265358979323846
#define DEGREE (EARTH * HALF_TURN / 180) /* in metres */

enum { MOST_POINTS = 600 };

/* A cap round the first corner, or one ring whose longitudes go on past 180 without a step. */
typedef struct region {
    size_t count;
    double corners[16];
    double radius;
} region;

disperse_status region_create(const region *shape, disperse_allocator allocator,
                              disperse_domain **domain);
double metres_apart(const double *a, const double *b);
double region_depth(const region *shape, const double *point);

/* The points are inside, and `report` has their spacing and a bound above it. */
const char *verify_layout(const region *shape, const disperse_place_options *options, size_t count,
                          const double *points, const disperse_report *report);

/* Also, each has 1 - epsilon of the room that any place on a grid had when it came. */
const char *verify_greedy(const region *shape, const disperse_place_options *options, size_t count,
                          const double *points, const disperse_report *report);

const char *verify_spread(size_t count, const double *centres, const double *radii,
                          const disperse_spread_options *options, const double *points,
                          const disperse_report *report);

#endif
