/* The order of the stages where the lattice does not apply: with sizes, one axis or a domain. */
#ifndef DISPERSE_SPREAD_SYMBOLS_SEARCH_H
#define DISPERSE_SPREAD_SYMBOLS_SEARCH_H

#include "spread/problem.h"

/* Solves a problem that has just been started. The best placement is valid after DISPERSE_CANCELLED
 * too. With DISPERSE_NO_ROOM, `closest` names a symbol that cannot enter the domain. */
disperse_status disperse_spreading_search(disperse_spreading *problem, double effort);

#endif
