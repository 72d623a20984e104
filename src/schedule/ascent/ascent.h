/* Gradient ascent on the integral. */
#ifndef DISPERSE_SCHEDULE_ASCENT_ASCENT_H
#define DISPERSE_SCHEDULE_ASCENT_ASCENT_H

#include "schedule/plan.h"

/* Moves each stay's position to raise the integral, which never falls; nor does the least distance,
 * below half of what it was. On DISPERSE_CANCELLED the two still agree. Progress runs from `done`
 * to 1. */
disperse_status disperse_ascend(const disperse_plan *plan, const disperse_progress *progress,
                                double done, double *positions, double *integral);

#endif
