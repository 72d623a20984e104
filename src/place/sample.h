/* Choosing the best of some seeded candidates. */
#ifndef DISPERSE_PLACE_SAMPLE_H
#define DISPERSE_PLACE_SAMPLE_H

#include "core/random.h"
#include "place/obstacles.h"

typedef struct disperse_sampler {
    disperse_random random;
    double last_clearance; /* 0 when unknown */
} disperse_sampler;

/* As an algorithm's `next`. It keeps clear of `obstacles`, and adds the position to them. */
disperse_status disperse_sampler_next(disperse_sampler *sampler, const disperse_sequence *sequence,
                                      disperse_kdtree *obstacles, double *position,
                                      double *clearance);

/* Positions that are as good as each other, since the boundary caps their clearance. */
typedef struct disperse_tie {
    double depth, least_depth; /* aimed at, and accepted */
    double least_distance;     /* from the obstacles */
} disperse_tie;

/* Moves `position` to the tied candidate that is farthest from the obstacles, if that is farther
 * than it is. Returns whether it ends more than the least distance from them. */
bool disperse_sampler_break_tie(const disperse_sequence *sequence, const disperse_kdtree *obstacles,
                                disperse_random random, disperse_tie tie, double *position);

#endif
