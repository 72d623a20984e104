/* Trials of a gap on nested arcs: difference constraints on the counts of points up to each end. */
#ifndef DISPERSE_INTERVALS_NESTED_COUNTS_H
#define DISPERSE_INTERVALS_NESTED_COUNTS_H

#include "core/bitset.h"
#include "core/budget.h"
#include "core/heap.h"
#include "intervals/nested/bisect.h"

/* Room for any number of trials on one input. Set the first three, and zero the rest. */
typedef struct disperse_counts {
    size_t count;
    double cycle;
    disperse_budget budget; /* in arcs visited */
    struct lo_end *los;
    struct hi_end *his;
    struct contender *contenders;
    disperse_bitset contending;
    disperse_heap due;
} disperse_counts;

/* `by_lo` sorts `arcs`. False when memory runs out. The counts must be freed either way. */
bool disperse_counts_init(disperse_counts *counts, const double *arcs, const disperse_keyed *by_lo,
                          const disperse_allocator *allocator);
void disperse_counts_free(disperse_counts *counts, const disperse_allocator *allocator);

/* Tries a `gap` of at most an equal share. DISPERSE_OK writes the arcs in an order that keeps it up
 * to rounding, each with the turns of its lo as the key. DISPERSE_NOT_REACHED gives the search a
 * certificate of at most `gap`. Otherwise DISPERSE_WORK_LIMIT or DISPERSE_CANCELLED. */
disperse_status disperse_counts_try(disperse_counts *counts, double gap, disperse_search *search,
                                    disperse_keyed *order);

#endif
