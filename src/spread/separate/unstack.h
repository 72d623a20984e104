/* A start for relaxing: the centres, with piles of them already laid out side by side. Pushing
 * alone would take long to open a pile, and would leave it loose. */
#ifndef DISPERSE_SPREAD_SEPARATE_UNSTACK_H
#define DISPERSE_SPREAD_SEPARATE_UNSTACK_H

#include "spread/problem.h"

typedef enum disperse_pile_fit {
    /* Every pile of more than five. Where its disks cannot hold it, the outer points stop on the
       rim, */
    DISPERSE_PILES_CLIP,
    /* or the whole is laid out closer. */
    DISPERSE_PILES_SHRINK,
    /* As the first, but only for dozens of points all but on one spot. No order among their
     * centres is then worth keeping. */
    DISPERSE_PILES_TIGHT
} disperse_pile_fit;

/* Writes a point in each disk: its centre, or for one of a pile a place nearby on a lattice of
 * this spacing. Small symbols take short steps, which keeps them in the middle. O(count). */
disperse_status disperse_unstack(disperse_spreading *problem, double spacing, disperse_pile_fit fit,
                                 double *points);

/* Builds the problem's grid on `points`, and returns for each of its entries how many share a
 * square of side `reach` with it. The caller releases that. Null when memory runs out. O(count). */
uint32_t *disperse_pile_sizes(disperse_spreading *problem, size_t count, const double *points,
                              double reach);

#endif
