/* Opening crowds of thousands. Pushing spreads a crowd by only a fraction of a distance a step, so
 * groups of points are first spread as single large ones, from the coarsest groups to the finest.
 */
#ifndef DISPERSE_SPREAD_SEPARATE_MULTILEVEL_H
#define DISPERSE_SPREAD_SEPARATE_MULTILEVEL_H

#include "spread/problem.h"

/* Shifts the `points` that lie in deep crowds, within their disks, until each finds room for
 * `distance` close by. Leaves the others alone. */
disperse_status disperse_open_crowds(disperse_spreading *problem, double distance, double work,
                                     double *points);

#endif
