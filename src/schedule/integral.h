/* The objective: the smallest distance present, integrated over time. */
#ifndef DISPERSE_SCHEDULE_INTEGRAL_H
#define DISPERSE_SCHEDULE_INTEGRAL_H

#include "schedule/interval_colouring.h"

typedef struct disperse_score {
    double integral;
    double least; /* distance ever present; infinite without one */
} disperse_score;

/* The score when each lane is at its position; with null lanes, each stay is. False when memory
 * runs out. */
bool disperse_plan_score(const disperse_plan *plan, const disperse_lanes *lanes,
                         const double *positions, disperse_score *score);

/* No positions give a larger integral. */
double disperse_plan_bound(const disperse_plan *plan);

#endif
