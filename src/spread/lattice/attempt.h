/* Cabello's PLACEMENT: one attempt to put every point on, or beside, a lattice of given spacing. */
#ifndef DISPERSE_SPREAD_LATTICE_ATTEMPT_H
#define DISPERSE_SPREAD_LATTICE_ATTEMPT_H

#include "spread/lattice/matching.h"

typedef struct disperse_lattice {
    double spacing;
    double shift[2]; /* in steps, from 0 to 2 */
} disperse_lattice;

typedef struct disperse_attempt {
    disperse_matching matching;
    uint32_t *along[2]; /* the disks in order of their centres, on each axis */
    double largest_radius;
    double tolerance; /* in steps: what the last attempt added to each radius against rounding */
} disperse_attempt;

/* Its matching is to be freed even after a failure. */
disperse_status disperse_attempt_start(disperse_attempt *attempt, disperse_spreading *problem);

/* DISPERSE_OK leaves the sites in matching.held. DISPERSE_NOT_FOUND proves that the optimum is
 * small; matching.crowd then lists the disks to blame, or none. `work` limits the matching, as
 * in disperse_matching_find. */
disperse_status disperse_attempt_run(disperse_attempt *attempt, disperse_lattice lattice,
                                     double work);

/* Offers the problem the points of a successful attempt, given the sites that it found. */
disperse_status disperse_attempt_offer(disperse_attempt *attempt, disperse_lattice lattice,
                                       const disperse_site *held);

#endif
