/* Spreading on the globe: balls on the unit sphere, eased apart at scales found by bisection. */
#ifndef DISPERSE_SPREAD_GLOBE_H
#define DISPERSE_SPREAD_GLOBE_H

#include "disperse/spread.h"

/* As disperse_spread_solve, for at least one point, and arguments that are checked and resolved. */
disperse_status disperse_spread_on_globe(size_t count, const double *centres, const double *radii,
                                         const disperse_spread_options *options, double *points,
                                         disperse_report *report);

#endif
