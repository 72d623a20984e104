/* Taking from a trial placement all that does no harm. */
#ifndef DISPERSE_SPREAD_SEPARATE_MERGE_H
#define DISPERSE_SPREAD_SEPARATE_MERGE_H

#include "spread/problem.h"

/* Moves as many as it can of the first `movable` points of `kept` to their places in `trial`,
 * bringing no pair nearer than it was unless that pair stays `distance` apart. The other points are
 * obstacles. False when memory runs out. Linear while few movable points of `kept` lie within
 * `distance` of each other. */
bool disperse_merge(disperse_spreading *problem, size_t count, size_t movable, double distance,
                    const double *trial, double *kept);

#endif
