/* The search for free room among discs: exact for up to a few thousand, and first fit beyond. */
#ifndef DISPERSE_PACK_ONLINE_BOTTOM_LEFT_H
#define DISPERSE_PACK_ONLINE_BOTTOM_LEFT_H

#include "core/sort.h"
#include "pack/online/disc_tree.h"

/* The most discs among which the search is exact, and round which spans are found. */
#define DISPERSE_PACK_BOTTOM_LEFT_LIMIT 2048

/* Circles below this share of the inradius are specks. They would line up by the hundred at one
 * level, where a search must compare each with all, so callers keep many of them out. */
#define DISPERSE_PACK_SPECK 1e-3

typedef struct pack_span {
    double from, to;
} pack_span;

/* Starts as zeros. */
typedef struct pack_bottom_left {
    pack_disc_tree discs;
    bool has_given_up; /* on a disc with too many neighbours, which only first fit does */
    /* Working space, in one block. */
    size_t capacity;
    pack_disc *near;
    pack_span *spans;
    disperse_keyed *shadows;
} pack_bottom_left;

/* Makes room for `total` discs. Every call below needs it to have succeeded once. */
bool disperse_pack_bottom_left_reserve(pack_bottom_left *gaps, const disperse_allocator *allocator,
                                       size_t total);
void disperse_pack_bottom_left_free(pack_bottom_left *gaps, const disperse_allocator *allocator);

/* Moves `disc` to the free place at the least level, the leftmost of equals; false when there is
 * none. Past the limit it takes the first place found, and may miss one beside far smaller discs.
 * What it learns speeds up later searches in the same outline, and does not alter their answers. */
bool disperse_pack_bottom_left_find(pack_bottom_left *gaps, const pack_outline *outline,
                                    pack_disc *disc);

/* Fills `spans`, from the left, with the ranges of x in which the upright segment from `low` to
 * `high` is at least `margin` clear of the walls and the discs. Returns their number. O(count). */
size_t disperse_pack_bottom_left_spans(pack_bottom_left *gaps, const pack_outline *outline,
                                       double low, double high, double margin);

#endif
