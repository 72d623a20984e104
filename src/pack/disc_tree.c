#include "pack/disc_tree.h"

#include "core/invariant.h"
#include "core/memory.h"

/* Cells in the outline's size. The least radius spans a hundred, so no two centres share one. */
#define CELLS 0x1p50

typedef struct cell {
    uint64_t along[2];
} cell;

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
    DISPERSE_ASSERT(first > 0 && first < DISPERSE_PACK_MOST_DEPTH);
    return first;
}

/* The link to the resident that shares the most bits with a cell. */
static uint32_t *follow(pack_disc_tree *tree, cell place) {
    uint32_t *link = &tree->root;
    while (*link % 2 == 0) {
        link = &tree->branches[*link / 2].links[side_of(place, tree->branches[*link / 2].bit)];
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

/* Hangs the last resident, whose cell first differs from the others' in this bit, below a link. */
static void insert_below(pack_disc_tree *tree, uint32_t *link, cell place, uint32_t bit) {
    if (*link % 2 == 0 && tree->branches[*link / 2].bit > bit) {
        pack_branch *branch = &tree->branches[*link / 2];
        insert_below(tree, &branch->links[side_of(place, branch->bit)], place, bit);
    } else {
        const bool is_new = tree->branch_count + 1 < tree->count;
        const uint32_t index = is_new ? (uint32_t)tree->branch_count++ : tree->spare;
        pack_branch *branch = &tree->branches[index];
        tree->spare = is_new ? 0 : branch->links[0];
        branch->bit = bit;
        branch->links[side_of(place, bit)] = 2 * (uint32_t)tree->count - 1;
        branch->links[1 - side_of(place, bit)] = *link;
        *link = 2 * index;
    }
    disperse_pack_disc_tree_refit(tree, &tree->branches[*link / 2]);
}

void disperse_pack_disc_tree_insert(pack_disc_tree *tree, double size, pack_disc disc,
                                    size_t owner) {
    DISPERSE_ASSERT(tree->count < tree->capacity);
    tree->residents[tree->count++] = (pack_resident){disc, INFINITY, owner};
    if (tree->count == 1) {
        tree->root = 1;
        tree->size = size;
        return;
    }
    const cell place = cell_of(tree, disc);
    const pack_disc nearest = tree->residents[*follow(tree, place) / 2].disc;
    insert_below(tree, &tree->root, place, first_difference(place, cell_of(tree, nearest)));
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

/* Unhangs the resident in this cell from below a branch's link, and returns its own link. */
static uint32_t remove_below(pack_disc_tree *tree, uint32_t *link, cell place) {
    const uint32_t index = *link / 2;
    pack_branch *branch = &tree->branches[index];
    const size_t side = side_of(place, branch->bit);
    uint32_t leaf = branch->links[side];
    if (leaf % 2 == 0) {
        leaf = remove_below(tree, &branch->links[side], place);
        disperse_pack_disc_tree_refit(tree, branch);
    } else {
        *link = branch->links[1 - side];
        branch->links[0] = tree->spare;
        tree->spare = index;
    }
    return leaf;
}

void disperse_pack_disc_tree_remove(pack_disc_tree *tree, pack_disc disc) {
    if (--tree->count == 0) {
        return;
    }
    const uint32_t leaf = remove_below(tree, &tree->root, cell_of(tree, disc));
    const pack_disc gone = tree->residents[leaf / 2].disc;
    DISPERSE_ASSERT(gone.x == disc.x && gone.y == disc.y);
    if (leaf / 2 != tree->count) {
        tree->residents[leaf / 2] = tree->residents[tree->count];
        *follow(tree, cell_of(tree, tree->residents[leaf / 2].disc)) = leaf;
    }
    disperse_pack_disc_tree_forget(tree, gone);
}

const pack_resident *disperse_pack_walk_first(pack_walk *walk, const pack_disc_tree *tree,
                                              pack_disc range) {
    walk->tree = tree;
    walk->range = range;
    walk->count = tree->count > 0;
    walk->waiting[0] = tree->root;
    return disperse_pack_walk_next(walk);
}

const pack_resident *disperse_pack_walk_next(pack_walk *walk) {
    const pack_disc_tree *tree = walk->tree;
    const pack_disc *range = &walk->range;
    for (size_t count = walk->count; count > 0;) {
        const uint32_t link = walk->waiting[--count];
        if (link % 2 == 0) {
            const pack_branch *branch = &tree->branches[link / 2];
            walk->waiting[count] = branch->links[1];
            walk->waiting[count + 1] = branch->links[0];
            count += 2 * (size_t)box_is_near(&branch->summary, range, 0);
        } else if (pack_closer_than(&tree->residents[link / 2].disc, range->x, range->y,
                                    range->radius)) {
            walk->count = count;
            return &tree->residents[link / 2];
        }
    }
    return NULL;
}
