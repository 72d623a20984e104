/* A start for large piles of unequal symbols. Those move least with the small ones in the middle,
 * which pushing cannot bring about, and no one lattice suits them. */
#ifndef DISPERSE_SPREAD_SEPARATE_GRADED_PILES_H
#define DISPERSE_SPREAD_SEPARATE_GRADED_PILES_H

#include "spread/problem.h"

/* Rewrites the `points` of each such pile, so that but for their limits its symbols do not overlap
 * at this scale. A pile is on one spot, or is the whole input. False when memory runs out. */
bool disperse_grade_piles(disperse_spreading *problem, double scale, double *points);

#endif
