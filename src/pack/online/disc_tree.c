#include "pack/online/disc_tree.h"

#include "core/invariant.h"
#include "core/memory.h"

/* Cells in the outline's size. The least radius spans a hundred, so no two centres share one. */
#define CELLS 0x1p50

enum { MOST_DEPTH = 104 }; /* the bits of a cell's two numbers */

typedef struct cell {
    uint64_t along[2];
} cell;

/* The links from the root to a resident. */
typedef struct path {
    uint32_t *links[MOST_DEPTH + 1];
    size_t depth;
} path;

bool disperse_pack_disc_tree_reserve(pack_disc_tree *tree, const disperse_allocator *allocator,
                                     size_t total) {
    return DISPERSE_RESERVE_TIGHTLY(allocator, tree->residents, tree->capacity, total) &&
           DISPERSE_RESERVE_TIGHTLY(allocator, tree->branches, tree->branch_capacity, total);
}

void disperse_pack_disc_tree_free(pack_disc_tree *tree, const disperse_allocator *allocator) {
    disperse_release(allocator, tree->residents);
    disperse_release(allocator, tree->branches);
    *tree = (pack_disc_tree){0};
}

static cell cell_of(const pack_disc_tree *tree, pack_disc disc) {
    return (cell){{(uint64_t)((disc.x / tree->size + 2) * CELLS),
                   (uint64_t)((disc.y / tree->size + 2) * CELLS)}};
}

static size_t side_of(cell place, uint32_t bit) {
    return place.along[bit % 2] >> (bit / 2) & 1;
}

static uint32_t first_difference(cell a, cell b) {
    uint32_t first = 0;
    for (uint32_t axis = 0; axis < 2; axis++) {
        const uint64_t differing = a.along[axis] ^ b.along[axis];
        const uint32_t bit = differing ? 2 * (uint32_t)ilogb((double)differing) + axis : 0;
        first = bit > first ? bit : first;
    }
    DISPERSE_ASSERT(first > 0 && first < MOST_DEPTH);
    return first;
}

/* Returns the last link. */
static uint32_t *follow(pack_disc_tree *tree, cell place, path *way) {
    uint32_t *link = way->links[0] = &tree->root;
    for (way->depth = 0; *link % 2 == 0;) {
        pack_branch *branch = &tree->branches[*link / 2];
        link = way->links[++way->depth] = &branch->links[side_of(place, branch->bit)];
    }
    return link;
}

void disperse_pack_disc_tree_refit(pack_disc_tree *tree, pack_branch *branch) {
    const pack_summary a = pack_summary_of(tree, branch->links[0]);
    const pack_summary b = pack_summary_of(tree, branch->links[1]);
    branch->summary =
        (pack_summary){{disperse_min(a.low.x, b.low.x), disperse_min(a.low.y, b.low.y)},
                       {disperse_max(a.high.x, b.high.x), disperse_max(a.high.y, b.high.y)},
                       a.too_large > b.too_large ? a.too_large : b.too_large,
                       a.learnt > b.learnt ? a.learnt : b.learnt};
}

static void refit_first(pack_disc_tree *tree, const path *way, size_t count) {
    while (count-- > 0) {
        disperse_pack_disc_tree_refit(tree, &tree->branches[*way->links[count] / 2]);
    }
}

void disperse_pack_disc_tree_insert(pack_disc_tree *tree, const pack_outline *outline,
                                    pack_disc disc, size_t owner) {
    DISPERSE_ASSERT(tree->count < tree->capacity);
    const uint32_t leaf = 2 * (uint32_t)tree->count + 1;
    tree->residents[tree->count++] = (pack_resident){disc, INFINITY, owner};
    if (tree->count == 1) {
        tree->root = leaf;
        tree->size = outline->size;
        return;
    }
    path way;
    const cell place = cell_of(tree, disc);
    const pack_disc nearest = tree->residents[*follow(tree, place, &way) / 2].disc;
    const uint32_t bit = first_difference(place, cell_of(tree, nearest));
    while (way.depth > 0 && tree->branches[*way.links[way.depth - 1] / 2].bit < bit) {
        way.depth--;
    }
    uint32_t index = tree->spare;
    if (tree->branch_count + 1 < tree->count) {
        index = (uint32_t)tree->branch_count++;
    } else {
        tree->spare = tree->branches[index].links[0];
    }
    pack_branch *branch = &tree->branches[index];
    branch->bit = bit;
    branch->links[side_of(place, bit)] = leaf;
    branch->links[1 - side_of(place, bit)] = *way.links[way.depth];
    *way.links[way.depth] = 2 * index;
    refit_first(tree, &way, way.depth + 1);
}

static bool box_is_near(const pack_summary *summary, const pack_disc *disc, double clearance) {
    const pack_point nearest = pack_nearest_in(summary, disc->x, disc->y);
    return pack_closer_than(disc, nearest.x, nearest.y, clearance);
}

static void forget_below(pack_disc_tree *tree, uint32_t link, const pack_disc *gone) {
    if (link % 2 == 1) {
        pack_resident *resident = &tree->residents[link / 2];
        const pack_disc *disc = &resident->disc;
        if (pack_closer_than(gone, disc->x, disc->y, disc->radius + 2 * resident->too_large)) {
            resident->too_large = INFINITY;
        }
        return;
    }
    pack_branch *branch = &tree->branches[link / 2];
    const double learnt = (double)branch->summary.learnt;
    if (learnt > 0 && box_is_near(&branch->summary, gone, 2 * learnt)) {
        forget_below(tree, branch->links[0], gone);
        forget_below(tree, branch->links[1], gone);
        disperse_pack_disc_tree_refit(tree, branch);
    }
}

void disperse_pack_disc_tree_forget(pack_disc_tree *tree, pack_disc gone) {
    forget_below(tree, tree->root, &gone);
}

void disperse_pack_disc_tree_remove(pack_disc_tree *tree, pack_disc disc) {
    path way;
    const uint32_t leaf = *follow(tree, cell_of(tree, disc), &way);
    const pack_disc gone = tree->residents[leaf / 2].disc;
    DISPERSE_ASSERT(gone.x == disc.x && gone.y == disc.y);
    tree->count--;
    if (way.depth == 0) {
        return;
    }
    uint32_t *above = way.links[way.depth - 1];
    const uint32_t index = *above / 2;
    uint32_t *links = tree->branches[index].links;
    *above = links[links[0] == leaf];
    links[0] = tree->spare;
    tree->spare = index;
    refit_first(tree, &way, way.depth - 1);
    if (leaf / 2 != tree->count) {
        tree->residents[leaf / 2] = tree->residents[tree->count];
        *follow(tree, cell_of(tree, tree->residents[leaf / 2].disc), &way) = leaf;
    }
    disperse_pack_disc_tree_forget(tree, gone);
}

bool disperse_pack_disc_tree_visit(const pack_disc_tree *tree, pack_disc range, pack_visitor *visit,
                                   void *context) {
    uint32_t waiting[MOST_DEPTH + 2];
    waiting[0] = tree->root;
    for (size_t count = tree->count > 0; count > 0;) {
        const uint32_t link = waiting[--count];
        if (link % 2 == 0) {
            const pack_branch *branch = &tree->branches[link / 2];
            waiting[count] = branch->links[1];
            waiting[count + 1] = branch->links[0];
            count += 2 * (size_t)box_is_near(&branch->summary, &range, 0);
            continue;
        }
        const pack_resident *resident = &tree->residents[link / 2];
        if (pack_closer_than(&resident->disc, range.x, range.y, range.radius) &&
            !(visit && visit(context, resident))) {
            return false;
        }
    }
    return true;
}
