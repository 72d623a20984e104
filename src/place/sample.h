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

#endif
