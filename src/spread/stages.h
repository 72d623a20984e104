/* The order in which the stages run, and the work that each is allowed. */
#ifndef DISPERSE_SPREAD_STAGES_H
#define DISPERSE_SPREAD_STAGES_H

#include "spread/problem.h"

/* Solves a problem that has just been started with these options, in which no default is left at
 * 0. The best placement is valid after DISPERSE_CANCELLED too. */
disperse_status disperse_spreading_run(disperse_spreading *problem,
                                       const disperse_spread_options *options);

/* Only rounding can cause this. */
bool disperse_spreading_misses_guarantee(const disperse_spreading *problem, double epsilon);

#endif
