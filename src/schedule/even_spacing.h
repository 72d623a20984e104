/* Evenly spaced positions for lanes. */
#ifndef DISPERSE_SCHEDULE_EVEN_SPACING_H
#define DISPERSE_SCHEDULE_EVEN_SPACING_H

#include "schedule/interval_colouring.h"

/* On a segment or a cycle, writes positions for the lanes that are evenly spaced at the crowd that
 * matters most. False when memory runs out. */
bool disperse_even_positions(const disperse_plan *plan, const disperse_lanes *lanes,
                             double *positions);

#endif
