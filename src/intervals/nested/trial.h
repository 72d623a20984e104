/* Trials of a gap on nested intervals: an order that keeps it, or a proof that none does. */
#ifndef DISPERSE_INTERVALS_NESTED_TRIAL_H
#define DISPERSE_INTERVALS_NESTED_TRIAL_H

#include "core/bitset.h"
#include "core/budget.h"
#include "intervals/ordered/lineup.h"

/* Los and his are each known by their rank in ascending order. On a cycle, ranks run on into later
 * laps. */
typedef struct disperse_lo {
    double at;
    size_t interval;
    size_t own_hi, next_hi; /* next_hi: the first that is not before it */
    int64_t points;         /* before it, once a trial has succeeded */
} disperse_lo;

/* Room for any number of trials on one input. Starts as zeros. */
typedef struct disperse_trial {
    size_t count;
    double cycle;
    disperse_lo *los;
    disperse_keyed *his; /* each with the rank of its own lo */

    disperse_keyed *order;            /* of a trial that succeeds; scratch until then */
    disperse_certificate certificate; /* of the last that failed, or from the room in all */
    disperse_budget budget;           /* in arcs visited */
    const disperse_progress *progress;
    double done;

    /* Working space. The caller frees the sets. */
    disperse_bitset contenders, leads;
    struct disperse_spot *spots; /* on a line: of the los, then the his */
    struct disperse_track *tracks;
    struct disperse_region *regions;
    disperse_keyed *phases;
    struct disperse_lo_claim *lo_claims; /* on a cycle */
    struct disperse_hi_claim *hi_claims;
    struct disperse_contender *list;
} disperse_trial;

/* Takes a lineup in the order of its los. */
disperse_status disperse_trial_start(disperse_trial *trial, const disperse_lineup *lineup,
                                     const disperse_intervals_options *options,
                                     disperse_arena *arena);

/* Tries a `gap` above 0 and below the certificate's. DISPERSE_OK writes an order that keeps it, on
 * a cycle up to rounding. DISPERSE_NOT_REACHED lowers the certificate to at most `gap`. On a cycle
 * there are also DISPERSE_WORK_LIMIT and DISPERSE_CANCELLED. */
disperse_status disperse_trial_run(disperse_trial *trial, double gap);

/* The two methods. Each decides a gap as above, but writes only the points before each lo. */
void disperse_regions_start(disperse_trial *trial, disperse_arena *arena);
disperse_status disperse_regions_try(disperse_trial *trial, double gap);
void disperse_counts_start(disperse_trial *trial, disperse_arena *arena);
disperse_status disperse_counts_try(disperse_trial *trial, double gap);

/* The ranks in the laps before this one's, of which there are at most two. */
static inline size_t disperse_lapped(const disperse_trial *trial, size_t rank) {
    return trial->count * ((size_t)(rank >= trial->count) + (rank >= 2 * trial->count));
}

static inline disperse_lo *disperse_lo_at(const disperse_trial *trial, size_t lo) {
    return &trial->los[lo - disperse_lapped(trial, lo)];
}

static inline int64_t disperse_before_lo(const disperse_trial *trial, size_t lo) {
    return disperse_lo_at(trial, lo)->points + (int64_t)disperse_lapped(trial, lo);
}

/* The claim that `gaps` gaps fit between a lo and a hi on a line. */
static inline disperse_certificate disperse_stretch(const disperse_trial *trial, size_t lo,
                                                    size_t hi, size_t gaps) {
    const double length = disperse_add_up(trial->his[hi].key, -trial->los[lo].at);
    return (disperse_certificate){disperse_divide_up(length, gaps), trial->los[lo].interval,
                                  trial->los[trial->his[hi].index].interval};
}

#endif
