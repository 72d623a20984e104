/* The intervals' ends counted in gaps, which makes a trial exact. */
#ifndef DISPERSE_INTERVALS_NESTED_SPOTS_H
#define DISPERSE_INTERVALS_NESTED_SPOTS_H

#include "core/sort.h"
#include "intervals/ordered/gates.h"

/* Keeps counts of gaps within 64 bits. */
#define DISPERSE_MAX_NESTED ((size_t)1 << 30)

/* A place on the line, as a whole number of gaps and a remainder of at most half a gap either way.
 * Remainders of doubles are exact, so stepping by a gap and comparing never round. */
typedef struct disperse_spot {
    int64_t gaps;
    double phase;
} disperse_spot;

static inline bool disperse_spot_is_before(disperse_spot a, disperse_spot b) {
    return a.gaps < b.gaps || (a.gaps == b.gaps && a.phase < b.phase);
}

/* Ranks number the his in ascending order. */
typedef struct disperse_spots {
    disperse_gates gates; /* sorted by lo */
    size_t *rank_of_gate, *gate_of_rank;
    disperse_keyed *ends; /* all of them, ascending, each with its index in `spots` */
    disperse_spot *spots; /* the los by gate, then the his by rank */
} disperse_spots;

/* Ranks the ends. `scratch` has room for two items a gate. False when memory runs out; they must be
 * freed either way. */
bool disperse_spots_init(disperse_spots *counted, disperse_gates gates, disperse_keyed *scratch,
                         const disperse_allocator *allocator);
void disperse_spots_free(disperse_spots *counted, const disperse_allocator *allocator);

/* Sets `spots` for a gap above 0. O(n). */
void disperse_spots_count(disperse_spots *counted, double gap);

#endif
