/* What is proved about a problem; METHOD.md has the proofs. The upper bounds on the distance come
 * from sets of disks, since the whole cannot spread further than any part. Each call lowers the
 * problem's bound if it can, and may use its trial as spare room. */
#ifndef DISPERSE_SPREAD_BOUND_BOUNDS_H
#define DISPERSE_SPREAD_BOUND_BOUNDS_H

#include "spread/problem.h"

/* From the closest centres, the closest pinned points and all the disks together. It comes first,
 * while the points are on their centres, and gives 0 exactly when the optimum is 0. Any
 * other bound too short to square is DISPERSE_PRECISION_LIMIT. */
disperse_status disperse_bound_roughly(disperse_spreading *problem);

/* From the listed disks, and the tightest cluster near them. */
disperse_status disperse_bound_crowd(disperse_spreading *problem, const uint32_t *crowd,
                                     size_t crowd_count);

/* From every pair and every small cluster. The bound must already be within a small factor of the
 * optimum, which keeps the neighbourhoods small. */
disperse_status disperse_bound_locally(disperse_spreading *problem);

/* What follows also holds with sizes, an axis, a domain and the globe. These are by two disks,
 * unless `b` is DISPERSE_NONE, and by the area that all can reach, in O(count). */
void disperse_bound_pair(disperse_spreading *problem, size_t a, size_t b);
void disperse_bound_by_room(disperse_spreading *problem);

/* Writes a lower bound on the root mean square move of any placement that does as well as the best
 * or keeps the goal. O(count log count). */
disperse_status disperse_bound_displacement(disperse_spreading *problem, double *bound);

#endif
