/* Pushing points just far enough off their centres for the aimed scale, which must be positive. */
#ifndef DISPERSE_SPREAD_SEPARATE_LEAST_DISPLACEMENT_H
#define DISPERSE_SPREAD_SEPARATE_LEAST_DISPLACEMENT_H

#include "spread/problem.h"

/* Up to so many symbols, a second start is worth its time. */
enum { DISPERSE_MOST_TO_TRY_TWICE = 20000 };

/* Writes a trial, starting from the centres. Some points may still be too close when it gives up or
 * `work` is spent. With `must_reach` it tries harder on those. */
disperse_status disperse_ease_apart(disperse_spreading *problem, double work, bool must_reach);

/* Lets springs draw the best placement in, and settles the result. With `may_hop` it first looks
 * for a better arrangement. */
disperse_status disperse_close_up(disperse_spreading *problem, double work, bool may_hop);

/* Sends the symbols straight from their centres to the nearest holes: in order across their one
 * axis, or else the largest first. If that is best, they close up. */
disperse_status disperse_dodge(disperse_spreading *problem, bool is_in_order);

/* Boxes in a row push each other only along it. So where boxes have moved far, this dodges too. */
disperse_status disperse_break_rows(disperse_spreading *problem);

/* Spends the running pass on closing up, once the goal is reached. */
disperse_status disperse_shorten_moves(disperse_spreading *problem);

#endif
