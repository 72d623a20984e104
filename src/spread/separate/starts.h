/* Where to start from when many centres lie together. Pushing alone would take long to open such a
 * crowd, and would leave it loose. Each of these writes the problem's trial. */
#ifndef DISPERSE_SPREAD_SEPARATE_STARTS_H
#define DISPERSE_SPREAD_SEPARATE_STARTS_H

#include "spread/problem.h"

typedef enum disperse_pile_fit {
    /* Only dozens of points all but on one spot, among which no order is worth keeping. Where their
     * disks cannot hold them, the outer points stop on the rim. */
    DISPERSE_PILES_TIGHT,
    /* Every pile of more than five, laid out as close as its disks require. */
    DISPERSE_PILES_SHRINK
} disperse_pile_fit;

/* Puts each point on its centre, or if that is in a pile, nearby on a lattice of this spacing.
 * Small symbols take short steps, which keeps them in the middle. O(count). */
disperse_status disperse_unstack(disperse_spreading *problem, double spacing,
                                 disperse_pile_fit fit);

/* Builds the problem's grid on planar `points`, and returns for each of its entries how many share
 * a square of side `reach` with it. The caller releases that. Null when memory runs out. O(count).
 */
uint32_t *disperse_pile_sizes(disperse_spreading *problem, size_t count, const double *points,
                              double reach);

/* Lays out each large pile of unequal symbols with the small ones in the middle, so that but for
 * their limits they do not overlap at this scale. A pile is on one spot, or is the whole input. */
disperse_status disperse_grade_piles(disperse_spreading *problem, double scale);

/* In the plane, shifts the points that lie in deep crowds, within their disks, until each finds
 * room for `distance` close by. Leaves the others alone. */
disperse_status disperse_open_crowds(disperse_spreading *problem, double distance, double work);

/* For symbols on one axis, at the aimed scale. In order of the coordinate that is locked, each
 * takes the place nearest its centre that those before it leave. Limits and the domain are left
 * out. The trial must be on the centres, and where so many thousands lie side by side that
 * the work runs out, the last stay there. */
disperse_status disperse_dodge_in_order(disperse_spreading *problem);

#endif
