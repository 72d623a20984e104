/* The two ways downhill. Each leaves the bodies in a valid state whatever it returns, and
 * DISPERSE_NO_ROOM when they are too crowded to list. */
#ifndef DISPERSE_RELAX_STEPPERS_H
#define DISPERSE_RELAX_STEPPERS_H

#include "relax/relax.h"

/* Both leave the list good for the bodies when they return DISPERSE_OK. */
disperse_status disperse_descend_by_momentum(disperse_relaxation *system,
                                             const disperse_descent *descent);

/* Also writes the energy at the end, without the pressure's part. */
disperse_status disperse_descend_by_lbfgs(disperse_relaxation *system,
                                          const disperse_descent *descent, double *energy);

/* Measures every body, and leaves awake those that overlap by more than the tolerance. */
disperse_status disperse_survey(disperse_relaxation *system, const disperse_descent *descent,
                                disperse_strain *strain);

/* Lists the neighbours again if they may have changed. */
static inline disperse_status disperse_keep_listed(disperse_relaxation *system) {
    return disperse_neighbour_list_holds(&system->list, system->bodies.scale)
               ? DISPERSE_OK
               : disperse_neighbour_list_build(&system->list, &system->bodies, system->context);
}

/* Twice the typical size, at the bodies' scale. The list must have been built. */
static inline double disperse_typical_width(const disperse_relaxation *system) {
    return 2 * system->bodies.scale * system->list.typical;
}

#endif
