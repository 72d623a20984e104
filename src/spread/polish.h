/* Raising the closest pair by local search. Only measured gains are kept, so it never falls. */
#ifndef DISPERSE_SPREAD_POLISH_H
#define DISPERSE_SPREAD_POLISH_H

#include "spread/problem.h"

/* One pass, which spends about `work` at most, and less when gains dry up; its `effort` says how
 * soon that is. The closest pair must be positive. The first pass that can afford it also climbs
 * from the centres, and sets *has_climbed. */
disperse_status disperse_polish(disperse_spreading *problem, double work, double effort,
                                bool *has_climbed);

#endif
