/* The search for the widest lattice that PLACEMENT can use. */
#ifndef DISPERSE_SPREAD_LATTICE_BISECT_H
#define DISPERSE_SPREAD_LATTICE_BISECT_H

#include "spread/problem.h"

/* The ratio that the search keeps to on these disks. */
double disperse_lattice_guarantee(const disperse_spreading *problem, double epsilon);

/* Improves the placement and the bound, which must be finite, until their ratio is within the
 * guarantee or the goal is reached. Then it spends `shift_work` on shifted lattices. */
disperse_status disperse_lattice_search(disperse_spreading *problem,
                                        const disperse_spread_options *options, double shift_work);

#endif
