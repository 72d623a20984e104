/* What is proved about a cover: each algorithm's ratio, and a lower bound on the optimum. */
#ifndef DISPERSE_COVER_BOUND_H
#define DISPERSE_COVER_BOUND_H

#include "cover/space.h"

/* The competitive ratio of the space's algorithm; NaN when it is past the range of a double. */
double disperse_cover_guarantee(const disperse_cover_space *space);

/* Centered's ratio once points may leave; NaN likewise. */
double disperse_cover_guarantee_after_removal(const disperse_cover_space *space);

/* A number of balls that any cover of these positions needs. `opened` is how many the space's
 * algorithm opened for them. */
disperse_status disperse_cover_lower_bound(const disperse_cover_space *space,
                                           const disperse_allocator *allocator,
                                           const double *positions, size_t count, size_t opened,
                                           double *bound);

/* Raises *bound to what `guarantee` proves of `opened` balls, from these positions. */
disperse_status disperse_cover_raise_bound(const disperse_cover_space *space,
                                           const disperse_allocator *allocator,
                                           const double *positions, size_t count, size_t opened,
                                           double guarantee, double *bound);

#endif
