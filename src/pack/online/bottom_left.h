/* An exact search for free room among a few thousand discs at most. */
#ifndef DISPERSE_PACK_ONLINE_BOTTOM_LEFT_H
#define DISPERSE_PACK_ONLINE_BOTTOM_LEFT_H

#include "core/sort.h"
#include "pack/container.h"

/* The most discs that callers put in, since a search visits them all. */
#define DISPERSE_PACK_BOTTOM_LEFT_LIMIT 2048

/* Circles below this share of the inradius are specks. They would line up by the hundred at one
 * level, where a search must compare each with all, so callers keep many of them out. */
#define DISPERSE_PACK_SPECK 1e-3

typedef struct pack_resident {
    pack_disc disc;
    double too_large; /* no free circle of this radius touches the disc */
    size_t owner;
} pack_resident;

typedef struct pack_span {
    double from, to;
} pack_span;

/* Starts as zeros. */
typedef struct pack_bottom_left {
    pack_resident *residents; /* by their lowest points */
    size_t count, capacity;
    double largest; /* at least every radius */
    /* Working space, in the same block as the residents. */
    pack_disc *near;
    pack_span *spans;
    disperse_keyed *shadows;
} pack_bottom_left;

/* Makes room for `total` discs. Every call below needs it to have succeeded once. */
bool disperse_pack_bottom_left_reserve(pack_bottom_left *gaps, const disperse_allocator *allocator,
                                       size_t total);
void disperse_pack_bottom_left_free(pack_bottom_left *gaps, const disperse_allocator *allocator);

/* Forgets the discs and keeps the memory. */
void disperse_pack_bottom_left_clear(pack_bottom_left *gaps);

/* These take O(count). */
void disperse_pack_bottom_left_insert(pack_bottom_left *gaps, pack_disc disc, size_t owner);
void disperse_pack_bottom_left_remove(pack_bottom_left *gaps, size_t owner);

/* Moves `disc` to the lowest free place, the leftmost of equals; false when there is none. What it
 * learns speeds up later searches in the same outline, and does not alter their answers. */
bool disperse_pack_bottom_left_find(pack_bottom_left *gaps, const pack_outline *outline,
                                    pack_disc *disc);

/* Fills `spans`, from the left, with the ranges of x in which the upright segment from `low` to
 * `high` is at least `margin` clear of the walls and the discs. Returns their number. O(count). */
size_t disperse_pack_bottom_left_spans(pack_bottom_left *gaps, const pack_outline *outline,
                                       double low, double high, double margin);

#endif
