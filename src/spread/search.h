/* The order in which the stages run, and the work that each is allowed. Both searches take a
 * problem that has just been started, with no option left at 0 for its default. The best placement
 * is valid after DISPERSE_CANCELLED too. */
#ifndef DISPERSE_SPREAD_SEARCH_H
#define DISPERSE_SPREAD_SEARCH_H

#include "spread/problem.h"

/* For the paper's points, which the lattice can place. */
disperse_status disperse_spread_points(disperse_spreading *problem);

/* For sizes, one axis, a domain or the globe. With DISPERSE_NO_ROOM, `closest` names a symbol that
 * cannot enter the domain. */
disperse_status disperse_spread_symbols(disperse_spreading *problem);

#endif
