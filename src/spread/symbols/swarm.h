/* The greedy dodge of a beeswarm, exactly. */
#ifndef DISPERSE_SPREAD_SYMBOLS_SWARM_H
#define DISPERSE_SPREAD_SYMBOLS_SWARM_H

#include "spread/problem.h"

/* For symbols on one axis, at the aimed scale. In order of the coordinate that is locked, each
 * takes the place nearest its centre that those before it leave. Limits and the domain are left
 * out. DISPERSE_NOT_FOUND, when so many thousands lie side by side that it would take long. */
disperse_status disperse_dodge_in_order(disperse_spreading *problem, double *points);

#endif
