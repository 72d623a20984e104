/* Bringing points back towards their centres while they keep a distance. */
#ifndef DISPERSE_SPREAD_SEPARATE_SNAP_BACK_H
#define DISPERSE_SPREAD_SEPARATE_SNAP_BACK_H

#include "spread/problem.h"

/* Brings the best placement, which keeps `distance` > 0, nearer the centres without losing that.
 * It takes the `eased` points wherever they fit, unless that is null, exchanges points whose
 * displacements cross, and puts every point whose centre has room on it. */
disperse_status disperse_snap_back(disperse_spreading *problem, double distance,
                                   const double *eased);

/* The last of those steps alone, for a placement that falls short of `distance` in places. A centre
 * in a pile of dozens is taken to have no room. */
disperse_status disperse_snap_back_unevenly(disperse_spreading *problem, double distance);

#endif
