/* Best-first search for a point of nearly the greatest clearance, in any dimension.
 *
 * Cells that tile the domain wait in a queue under a ceiling on their clearance. New obstacles only
 * lower clearances, so the queue stays valid from one arrival to the next. */
#ifndef DISPERSE_PLACE_GREEDY_BEST_FIRST_H
#define DISPERSE_PLACE_GREEDY_BEST_FIRST_H

#include "core/heap.h"
#include "place/greedy/branch_and_bound.h"

/* Starts as zeros. The owner sets the explorer's tolerance and budget. */
typedef struct disperse_best_first {
    disperse_explorer explorer;
    disperse_heap queue; /* cells, keyed by their ceilings negated */
    double *records;
    size_t used, capacity;
} disperse_best_first;

disperse_status disperse_best_first_start(disperse_best_first *search,
                                          const disperse_sequence *sequence);
void disperse_best_first_free(disperse_best_first *search);

/* Sets the explorer's `rim_only`, and forgets the points found without it. */
void disperse_best_first_keep_to_rim(disperse_best_first *search);

/* No point of interest has more clearance; 0 when there is none. */
double disperse_best_first_ceiling(const disperse_best_first *search);

/* Works until the ceiling is at most `floor`, which is DISPERSE_NOT_FOUND, or a point is within
 * the tolerance of it. Gives the same point until it becomes an obstacle. DISPERSE_WORK_LIMIT when
 * the explorer's budget is exhausted. */
disperse_status disperse_best_first_next(disperse_best_first *search, double floor,
                                         double *position);

#endif
