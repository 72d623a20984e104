/* Colouring the interval graph of the stays. A colour is called a lane. */
#ifndef DISPERSE_SCHEDULE_INTERVAL_COLOURING_H
#define DISPERSE_SCHEDULE_INTERVAL_COLOURING_H

#include "schedule/plan.h"

/* Stays that share a lane never overlap, and take the same position. */
typedef struct disperse_lanes {
    uint32_t *of_stay;
    size_t count;
} disperse_lanes;

/* Each of these fills in lanes that have room for every stay; false when memory runs out. */
bool disperse_lanes_by_layers(const disperse_plan *plan, disperse_lanes *lanes);
bool disperse_lanes_earliest_first(const disperse_plan *plan, disperse_lanes *lanes);
bool disperse_lanes_longest_first(const disperse_plan *plan, disperse_lanes *lanes);
/* This one needs the plan's bounds. */
bool disperse_lanes_weightiest_first(const disperse_plan *plan, disperse_lanes *lanes);

#endif
