/* Keeping a distance wherever there is room for it, when it cannot be kept everywhere. */
#ifndef DISPERSE_SPREAD_SEPARATE_PROGRESSIVE_FILLING_H
#define DISPERSE_SPREAD_SEPARATE_PROGRESSIVE_FILLING_H

#include "spread/problem.h"

/* Moves the points of the best placement `distance` apart where it can, and as far as it can
 * elsewhere. The closest pair comes no nearer. `work` is the allowance for each of some twenty
 * levels, of which few need it. `part` is null, or a solved part of the problem to start from.
 * Cancelling leaves the best placement as it was. */
disperse_status disperse_fill_progressively(disperse_spreading *problem, double distance,
                                            double work, const disperse_spreading *part);

#endif
