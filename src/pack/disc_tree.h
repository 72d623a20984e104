/* Discs that come and go, indexed by place: a crit-bit tree on the interleaved bits of their
 * centres, with a bounding box at each branch. Its shape depends only on the discs that it holds,
 * so undoing a change restores it exactly. It is O(log n) deep for like sizes. */
#ifndef DISPERSE_PACK_DISC_TREE_H
#define DISPERSE_PACK_DISC_TREE_H

#include "pack/container.h"

enum { DISPERSE_PACK_MOST_DEPTH = 104 }; /* the bits of a cell's two numbers */

typedef struct pack_resident {
    pack_disc disc;
    double too_large; /* no free circle of this radius touches the disc */
    size_t owner;
} pack_resident;

/* What is known of all the discs below a link. */
typedef struct pack_summary {
    pack_point low, high;
    float too_large; /* at least each one's */
    float learnt; /* the same for those that are below the outline's size, and so say something */
} pack_summary;

/* A link is twice a branch's index, or twice a resident's plus one. */
typedef struct pack_branch {
    pack_summary summary;
    uint32_t links[2];
    uint32_t bit; /* the first in which its two sides differ */
} pack_branch;

/* Starts as zeros. */
typedef struct pack_disc_tree {
    pack_resident *residents; /* in no order */
    pack_branch *branches;
    size_t count, capacity, branch_count, branch_capacity;
    uint32_t root;
    uint32_t spare; /* the first unused branch, when there are `count` or more */
    double size;    /* of the outline */
} pack_disc_tree;

bool disperse_pack_disc_tree_reserve(pack_disc_tree *tree, const disperse_allocator *allocator,
                                     size_t total);
void disperse_pack_disc_tree_free(pack_disc_tree *tree, const disperse_allocator *allocator);

/* Forgets the discs and keeps the memory. */
static inline void pack_disc_tree_clear(pack_disc_tree *tree) {
    tree->count = tree->branch_count = 0;
}

/* Needs reserved room. The discs lie apart, in an outline whose size stays the same. */
void disperse_pack_disc_tree_insert(pack_disc_tree *tree, double size, pack_disc disc,
                                    size_t owner);

/* Takes out the disc with this centre, and forgets what was too large for those round it. */
void disperse_pack_disc_tree_remove(pack_disc_tree *tree, pack_disc disc);

/* Forgets what was too large for the discs where such a circle would have met `gone`. */
void disperse_pack_disc_tree_forget(pack_disc_tree *tree, pack_disc gone);

/* Must follow a change to what lies directly below a branch. */
void disperse_pack_disc_tree_refit(pack_disc_tree *tree, pack_branch *branch);

/* A walk over the discs that overlap a range, during which the tree must not change. */
typedef struct pack_walk {
    const pack_disc_tree *tree;
    pack_disc range;
    size_t count;
    uint32_t waiting[DISPERSE_PACK_MOST_DEPTH + 2];
} pack_walk;

/* These return the first such disc and the next, or null. */
const pack_resident *disperse_pack_walk_first(pack_walk *walk, const pack_disc_tree *tree,
                                              pack_disc range);
const pack_resident *disperse_pack_walk_next(pack_walk *walk);

static inline pack_summary pack_summary_of(const pack_disc_tree *tree, uint32_t link) {
    if (link % 2 == 0) {
        return tree->branches[link / 2].summary;
    }
    const pack_resident *resident = &tree->residents[link / 2];
    const pack_disc disc = resident->disc;
    const float too_large = (float)(resident->too_large * (1 + (double)FLT_EPSILON));
    return (pack_summary){{disc.x - disc.radius, disc.y - disc.radius},
                          {disc.x + disc.radius, disc.y + disc.radius},
                          too_large,
                          resident->too_large < tree->size ? too_large : 0};
}

/* The point of a summary's box that is nearest to (x, y). */
static inline pack_point pack_nearest_in(const pack_summary *summary, double x, double y) {
    return (pack_point){disperse_clamp(x, summary->low.x, summary->high.x),
                        disperse_clamp(y, summary->low.y, summary->high.y)};
}

#endif
