/* Simulated annealing of planar bodies on springs. Boxes, and bodies on one axis, cannot slide
 * round each other, so which lies where is a choice that no descent revisits. */
#ifndef DISPERSE_RELAX_ANNEALING_H
#define DISPERSE_RELAX_ANNEALING_H

#include "relax/relax.h"

/* Lets the bodies step, jump and change places while they cool and their springs weaken from `pull`
 * to `last_pull`, over so many `sweeps` or the context's budget. They keep their limits, and are
 * left overlapping a little. */
disperse_status disperse_anneal(disperse_relaxation *system, double pull, double last_pull,
                                double sweeps);

#endif
