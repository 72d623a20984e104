/* Trials of a gap on nested intervals: an order that keeps it, or a proof that none does. */
#ifndef DISPERSE_INTERVALS_NESTED_TRIAL_H
#define DISPERSE_INTERVALS_NESTED_TRIAL_H

#include "intervals/nested/forbidden_regions.h"

/* Room for any number of trials on one input. */
typedef struct disperse_trial {
    disperse_spots counted;
    disperse_forbidden forbidden;
    disperse_bitset ready; /* by rank */
} disperse_trial;

/* False when memory runs out. The trial must be freed either way. */
bool disperse_trial_init(disperse_trial *trial, disperse_gates gates,
                         const disperse_allocator *allocator);
void disperse_trial_free(disperse_trial *trial, const disperse_allocator *allocator);

/* Whether points can be `gap` > 0 apart, decided exactly. Writes the gates in an order that allows
 * it, or else a certificate of at most `gap`. O(n log n). */
bool disperse_trial_run(disperse_trial *trial, double gap, size_t *order,
                        disperse_certificate *certificate);

#endif
