/* A lower bound on how far the points must move to be a distance apart. METHOD.md has the proof. */
#ifndef DISPERSE_SPREAD_BOUND_DISPLACEMENT_H
#define DISPERSE_SPREAD_BOUND_DISPLACEMENT_H

#include "spread/problem.h"

/* Writes a bound on the root mean square move of any placement that keeps `distance`.
 * O(count log count). */
disperse_status disperse_bound_displacement(disperse_spreading *problem, double distance,
                                            double *bound);

#endif
