/* Exact placing, one symbol at a time: what pushing cannot promise. */
#ifndef DISPERSE_SPREAD_SEPARATE_HOLES_H
#define DISPERSE_SPREAD_SEPARATE_HOLES_H

#include "spread/problem.h"

/* Finds the tightest pair, or a lone symbol that leaves the domain sooner than that and the goal.
 */
disperse_status disperse_measure_inside(disperse_spreading *problem, double *points,
                                        disperse_pair *closest);

/* Brings the `points` within their limits, and in from the walls as far as the aimed scale asks.
 * Returns one whose centre finds no way into the domain, or DISPERSE_NONE. */
size_t disperse_bring_inside(disperse_spreading *problem, double *points);

/* Returns to its centre every symbol that has room there at `scale`, and measures the result. */
disperse_status disperse_send_home(disperse_spreading *problem, double scale, double *points,
                                   disperse_pair *closest);

/* The same for the best placement, at the scale that it has reached. */
disperse_status disperse_send_best_home(disperse_spreading *problem);

/* Makes a placement of the trial, and keeps it if it is the best. Each symbol without room at the
 * aimed scale moves to the nearest hole that it finds; if one finds none, the trial is taken at the
 * scale that it has. Then those that have room on their centres go there. */
disperse_status disperse_settle(disperse_spreading *problem);

#endif
