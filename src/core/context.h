/* What the stages of one long search share: memory, randomness, the count of work, and the
 * progress that the caller hears of. */
#ifndef DISPERSE_CORE_CONTEXT_H
#define DISPERSE_CORE_CONTEXT_H

#include "core/budget.h"
#include "core/random.h"
#include "disperse/core.h"

typedef struct disperse_context {
    const disperse_allocator *allocator;
    const disperse_progress *progress;
    disperse_random random;
    disperse_budget budget; /* its limit is that of the running step */

    /* The running stage takes progress from `from` to `to` over `length` units after `start`. */
    struct {
        double from, to, length;
        uint64_t start;
    } stage;
    uint64_t next_update;
} disperse_context;

/* Both pointers must outlive the context. Its work has no limit until one is set. */
disperse_context disperse_context_make(const disperse_allocator *allocator,
                                       const disperse_progress *progress, uint64_t seed);

/* Begins a stage that should take `work` and brings progress up to `done`. */
void disperse_context_begin(disperse_context *context, double done, double work);

/* Counts work, and tells the caller now and then. DISPERSE_CANCELLED if they say so. */
disperse_status disperse_context_spend(disperse_context *context, uint64_t work);

/* A search that has several stages cannot simply stop when its effort is spent: what it did with
 * the half-finished stage might beat what a longer run finds. It runs in whole passes instead, each
 * starting from the best answer so far, until their efforts add up to the one asked for. The passes
 * are the same for any effort, so more is never worse.
 *
 * This gives the total after the next pass: 1/64, 1/16, 1/4, 1, 2, 3, 5, 8, 12, 18, ... */
double disperse_effort_after(double effort_so_far);

/* The first of those totals that is at least `effort`. */
double disperse_effort_rounded(double effort);

#endif
