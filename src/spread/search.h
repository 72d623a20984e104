/* The order in which the stages run, and the work that each is allowed. Both searches take a
 * problem that has just been started, with no option left at 0 for its default. The best placement
 * is valid after DISPERSE_CANCELLED too. */
#ifndef DISPERSE_SPREAD_SEARCH_H
#define DISPERSE_SPREAD_SEARCH_H

#include "spread/problem.h"

/* For the paper's points, which the lattice can place. */
disperse_status disperse_spread_points(disperse_spreading *problem);

/* Their local search, which never brings the closest pair closer. That must be positive. It spends
 * about the running pass's work at most, and less when gains dry up. The first pass that can afford
 * it also climbs from the centres, and sets *has_climbed. */
disperse_status disperse_polish(disperse_spreading *problem, bool *has_climbed);

/* For sizes, one axis, a domain or the globe. With DISPERSE_NO_ROOM, `closest` names a symbol that
 * cannot enter the domain. */
disperse_status disperse_spread_symbols(disperse_spreading *problem);

#endif
