/* The search for the widest lattice that PLACEMENT can use. */
#ifndef DISPERSE_SPREAD_LATTICE_BISECT_H
#define DISPERSE_SPREAD_LATTICE_BISECT_H

#include "spread/problem.h"

/* A lattice this much wider than a distance still keeps it after rounding. */
#define DISPERSE_LATTICE_HEADROOM (1 + 1e-6)

/* The ratio that the search keeps to on these disks. */
double disperse_lattice_guarantee(const disperse_spreading *problem);

/* Whether the goal is missed, and that ratio too. Only rounding can leave a search so. */
bool disperse_lattice_misses_guarantee(const disperse_spreading *problem);

/* What a failure at this spacing proves about the optimum: Cabello's Lemmas 2, 11 and 16.
 * `diameter` is that of equal round disks, or else 0. They are never tried on a lattice wider than
 * sqrt(3) / 2 of it, where Lemma 16 ends. */
double disperse_lattice_failure_bound(disperse_metric metric, double diameter, double spacing);

/* The work after which an attempt is given up at first: some dozen phases of a large matching. */
static inline double disperse_lattice_patience(const disperse_spreading *problem) {
    return 1e7 + 300 * (double)problem->count;
}

/* Improves the placement and the bound until their ratio is within the guarantee or the goal is
 * reached. The bound or the goal must be finite. */
disperse_status disperse_lattice_search(disperse_spreading *problem, double patience);

/* After that, spends `work` on shifted lattices that are wider still. */
disperse_status disperse_lattice_shift(disperse_spreading *problem, double work);

#endif
