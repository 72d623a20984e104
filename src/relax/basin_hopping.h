/* Getting out of local minima: disturb the bodies round a squeezed one, relax them, and keep the
 * result if its energy is lower. At a fixed scale only a patch moves, with its surroundings held
 * still, so a hop costs the same in any crowd. Under pressure all the bodies take part. */
#ifndef DISPERSE_RELAX_BASIN_HOPPING_H
#define DISPERSE_RELAX_BASIN_HOPPING_H

#include "relax/relax.h"

/* Hops a system that was just relaxed by `descent`, the most squeezed bodies first, until none is
 * left, `patience` hops in a row have failed or the budget runs out. Counts those kept. */
disperse_status disperse_hop(disperse_relaxation *system, const disperse_descent *descent,
                             size_t patience, size_t *kept);

#endif
