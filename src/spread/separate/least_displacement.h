/* Pushing points just far enough off their centres for the aimed scale, which must be positive. */
#ifndef DISPERSE_SPREAD_SEPARATE_LEAST_DISPLACEMENT_H
#define DISPERSE_SPREAD_SEPARATE_LEAST_DISPLACEMENT_H

#include "spread/problem.h"

/* Writes a trial, starting from the centres. Some points may still be too close when it gives up or
 * `work` is spent. With `must_reach` it tries harder on those. */
disperse_status disperse_ease_apart(disperse_spreading *problem, double work, bool must_reach);

/* Lets springs draw the best placement in, and settles the result. With `may_hop` it first looks
 * for a better arrangement. */
disperse_status disperse_close_up(disperse_spreading *problem, double work, bool may_hop);

/* Spends the running pass on that, once the goal is reached. */
disperse_status disperse_shorten_moves(disperse_spreading *problem);

#endif
