/* Pushing points just far enough off their centres. */
#ifndef DISPERSE_SPREAD_SEPARATE_LEAST_DISPLACEMENT_H
#define DISPERSE_SPREAD_SEPARATE_LEAST_DISPLACEMENT_H

#include "spread/relax.h"

/* Sets only the target and the tolerance of a push: the target a little above `distance` > 0, so
 * that the pushing ends in finite time, and the tolerance so that exactly `distance` is enough. */
disperse_push disperse_push_past(double distance);

/* Brings a system's points `distance` > 0 apart and near their centres. Some may still be too close
 * when it gives up or `work` is spent. With a `patience` it kicks those, as disperse_kick does. */
disperse_status disperse_ease(disperse_relaxation *system, double distance, double work,
                              size_t patience);

/* The same for the whole problem, starting from the centres. Writes the points to `eased`. */
disperse_status disperse_ease_apart(disperse_spreading *problem, double distance, double work,
                                    size_t patience, double *eased);

#endif
