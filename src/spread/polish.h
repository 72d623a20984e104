/* Raising the closest pair by local search. Only measured gains are kept, so it never falls. */
#ifndef DISPERSE_SPREAD_POLISH_H
#define DISPERSE_SPREAD_POLISH_H

#include "spread/problem.h"

/* Spends about the running pass's work at most, and less when gains dry up. The closest pair must
 * be positive. The first pass that can afford it also climbs from the centres, and sets
 * *has_climbed. */
disperse_status disperse_polish(disperse_spreading *problem, bool *has_climbed);

#endif
