/* The search for free room among discs: exact for up to a few thousand, and first fit beyond. */
#ifndef DISPERSE_PACK_GAPS_H
#define DISPERSE_PACK_GAPS_H

#include "core/sort.h"
#include "pack/disc_tree.h"

/* The most discs among which the search is exact, and round which spans are found. */
#define DISPERSE_PACK_GAPS_LIMIT 2048

/* Circles below this share of the inradius are specks. They would line up by the hundred at one
 * level, where a search must compare each with all, so callers keep many of them out. */
#define DISPERSE_PACK_SPECK 1e-3

typedef struct pack_span {
    double from, to;
} pack_span;

/* Starts as zeros but for the outline, which may change only while there are no discs. */
typedef struct pack_gaps {
    pack_outline outline;
    pack_disc_tree discs;
    bool has_given_up; /* on a disc with too many neighbours, which only first fit does */
    /* Working space, in one block. */
    size_t capacity;
    pack_disc *near;
    pack_span *spans;
    disperse_keyed *shadows;
} pack_gaps;

/* Makes room for `total` discs. Every call below needs it to have succeeded once. */
bool disperse_pack_gaps_reserve(pack_gaps *gaps, const disperse_allocator *allocator, size_t total);
void disperse_pack_gaps_free(pack_gaps *gaps, const disperse_allocator *allocator);

static inline void pack_gaps_insert(pack_gaps *gaps, pack_disc disc, size_t owner) {
    disperse_pack_disc_tree_insert(&gaps->discs, gaps->outline.size, disc, owner);
}

/* Starts a walk over the discs that one here would overlap by more than rounding. */
static inline const pack_resident *pack_first_in_way(pack_walk *walk, const pack_gaps *gaps,
                                                     pack_disc disc) {
    disc.radius -= pack_tolerance(&gaps->outline);
    return disperse_pack_walk_first(walk, &gaps->discs, disc);
}

/* Moves `disc` to the free place at the least level, the leftmost of equals; false when there is
 * none. Past the limit it takes the first place found, and may miss one beside far smaller discs.
 * What it learns speeds up later searches, and does not alter their answers. */
bool disperse_pack_gaps_find(pack_gaps *gaps, pack_disc *disc);

/* Fills `spans`, from the left, with the ranges of x in which the upright segment from `low` to
 * `high` is at least `margin` clear of the walls and the discs. Returns their number. O(count). */
size_t disperse_pack_gaps_spans(pack_gaps *gaps, double low, double high, double margin);

#endif
