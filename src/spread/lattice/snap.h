/* Rounding a placement that is nearly spread to a lattice, on which it is wholly so. */
#ifndef DISPERSE_SPREAD_LATTICE_SNAP_H
#define DISPERSE_SPREAD_LATTICE_SNAP_H

#include "spread/problem.h"

/* Offers the problem lattice sites that keep its goal, each a few steps from its point in `near`,
 * if there are such. The lattice is the densest arrangement, so it has room for a crowd that
 * pushing would take long to part. */
disperse_status disperse_lattice_snap(disperse_spreading *problem, const double *near);

#endif
