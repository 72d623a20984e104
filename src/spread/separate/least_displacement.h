/* Pushing points just far enough off their centres. */
#ifndef DISPERSE_SPREAD_SEPARATE_LEAST_DISPLACEMENT_H
#define DISPERSE_SPREAD_SEPARATE_LEAST_DISPLACEMENT_H

#include "spread/problem.h"

/* Writes to `eased` points that are `distance` > 0 apart and near their centres, starting from
 * those. Some may still be too close when it gives up or `work` is spent. With `must_reach` it
 * tries harder on those. */
disperse_status disperse_ease_apart(disperse_spreading *problem, double distance, double work,
                                    bool must_reach, double *eased);

/* The same, starting from the best placement. With `may_hop` it first looks for a better
 * arrangement. */
disperse_status disperse_ease_best(disperse_spreading *problem, double distance, double work,
                                   bool may_hop, double *eased);

/* The work for that in a pass that brings the effort up to `effort`; 0 if too little to be useful.
 */
double disperse_work_to_shorten_moves(const disperse_spreading *problem, double effort,
                                      double pass_effort);

#endif
