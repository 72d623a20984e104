/* An independent check of covers, by brute force in long double. Each function returns what is
 * wrong, or null. */
#ifndef TESTS_COVER_VERIFY_H
#define TESTS_COVER_VERIFY_H

#include "disperse/cover.h"

enum { VERIFY_MOST_FOR_OPTIMUM = 9 };

typedef struct cover_answer {
    size_t dimension;
    double radius;
    disperse_cover_options options;
    size_t count;
    double *points;
    size_t *balls;   /* room for `count` */
    double *centres; /* room for `count` and the existing ones */
    size_t ball_count;
    disperse_report report;
} cover_answer;

/* These fill in an answer from its question. The online one adds the points in one batch, and on a
 * refusal shortens `count` to those that were added. */
disperse_status answer_online(cover_answer *answer);
disperse_status answer_offline(cover_answer *answer);

/* Web Mercator's y, in degrees of the equator. */
long double cover_map_height(double latitude);

long double cover_distance(const cover_answer *answer, const double *a, const double *b);

/* Every point lies in its ball, no new ball is empty, and the report adds up. */
const char *verify_cover(const cover_answer *answer);

/* That, and each point joined the nearest ball then open, or opened one only when it had to. */
const char *verify_online(const cover_answer *answer);

/* The fewest balls of this radius that cover a few points of the plane, in either metric. */
size_t fewest_balls(const cover_answer *answer, double radius);

/* For such points and no existing balls: the bound and the guarantee hold against the optimum. */
const char *verify_against_optimum(const cover_answer *answer);

#endif
