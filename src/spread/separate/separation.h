/* Reaching a separation, or keeping it wherever there is room. For plain points in the plane. */
#ifndef DISPERSE_SPREAD_SEPARATE_SEPARATION_H
#define DISPERSE_SPREAD_SEPARATE_SEPARATION_H

#include "spread/problem.h"

/* Takes a problem that has just been started. Eases it to its goal, which is usually all that it
 * takes. If that fails or there is no goal, it runs the lattice search. */
disperse_status disperse_reach_for_goal(disperse_spreading *problem);

/* Writes a trial with the points of the best placement `distance` apart where it can, and as far
 * apart as it can elsewhere, and measures it. The closest pair comes no nearer. `work` is the
 * allowance for each of some twenty levels, of which few need it. */
disperse_status disperse_fill_progressively(disperse_spreading *problem, double distance,
                                            double work, disperse_pair *closest);

/* Takes some of the trial's first `movable` points back to their places in `kept`, so that no pair
 * is nearer than it is there unless it is `distance` apart. The other points are obstacles. Linear
 * while few movable points of `kept` lie within `distance` of each other. */
disperse_status disperse_merge(disperse_spreading *problem, size_t movable, double distance,
                               const double *kept);

#endif
