/* The disks that may need to move far, and can: a part of the problem worth solving by itself. */
#ifndef DISPERSE_SPREAD_SEPARATE_MOBILE_SUBSET_H
#define DISPERSE_SPREAD_SEPARATE_MOBILE_SUBSET_H

#include "spread/problem.h"

/* Starts `part` on the disks several times as wide as the goal, and on those of the others that are
 * clear of each other. Its input indices name the problem's disks. DISPERSE_NOT_FOUND when the wide
 * disks are few or nothing is left out. Otherwise as disperse_spreading_start. */
disperse_status disperse_mobile_subset(disperse_spreading *problem,
                                       const disperse_spread_options *options,
                                       disperse_spreading *part);

#endif
