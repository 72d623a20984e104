/* A disperse_clusters beside a plain list of every ball at every level, searched by brute force. */
#ifndef TESTS_COVER_REFERENCE_H
#define TESTS_COVER_REFERENCE_H

#include "cover/verify.h"

enum { REFERENCE_AXES = 40, REFERENCE_LEVELS = 8, REFERENCE_ADDITIONS = 1024 };

typedef struct reference_ball {
    size_t opener; /* the addition that is its centre */
    size_t parent, count;
    uint64_t number;
} reference_ball;

typedef struct reference {
    cover_answer question; /* its dimension, radius and options */
    disperse_clusters *clusters;
    double points[REFERENCE_ADDITIONS][REFERENCE_AXES];
    disperse_id ids[REFERENCE_ADDITIONS];
    size_t homes[REFERENCE_ADDITIONS][REFERENCE_LEVELS]; /* each point's balls */
    size_t present[REFERENCE_ADDITIONS];
    size_t added, live;
    reference_ball balls[REFERENCE_LEVELS][REFERENCE_ADDITIONS]; /* closed ones stay, empty */
    size_t opened[REFERENCE_LEVELS];
} reference;

/* Null when the library refuses. */
reference *reference_create(cover_answer question);
void reference_destroy(reference *plain);

/* These change the list only when the library succeeds. `which` is a place in `present`. */
disperse_status reference_add(reference *plain, const double *point);
disperse_status reference_remove(reference *plain, size_t which);

/* These return what differs, or null: every ball with its count, parent, children, points and
 * mean; and the balls in a box. */
const char *reference_compare(const reference *plain);
const char *reference_compare_box(const reference *plain, size_t level, const double *low,
                                  const double *high);

#endif
