/* Matching disks to lattice sites inside them, with no graph built. */
#ifndef DISPERSE_SPREAD_LATTICE_MATCHING_H
#define DISPERSE_SPREAD_LATTICE_MATCHING_H

#include "spread/lattice/occupancy.h"
#include "spread/problem.h"

typedef struct disperse_matching {
    disperse_spreading *problem;
    disperse_arena arena; /* which its owner may use too */
    disperse_occupancy occupancy;
    /* Set by the caller, for each of the problem's disks. A negative radius leaves one out. */
    disperse_lattice_disk *disks;
    disperse_site *held;

    /* After a failure: disks that together hold fewer unblocked sites than their number. */
    uint32_t *crowd;
    size_t crowd_count;

    struct disperse_searcher *searchers;
    uint32_t *queue, *waiting;
    size_t waiting_count;
    uint32_t search; /* counts the searches */
} disperse_matching;

/* The matching is to be freed even after a failure. */
disperse_status disperse_matching_start(disperse_matching *matching, disperse_spreading *problem);
void disperse_matching_free(disperse_matching *matching);

/* Gives each disk a site of its own, in `held` and in `occupancy`, where every site must be free or
 * blocked. DISPERSE_NOT_FOUND when that is impossible, and DISPERSE_WORK_LIMIT when `work` spent
 * on augmenting paths leaves it undecided. */
disperse_status disperse_matching_find(disperse_matching *matching, double work);

/* Moves and swaps the disks' sites, to bring them nearer their centres. */
disperse_status disperse_matching_shorten_moves(disperse_matching *matching);

#endif
