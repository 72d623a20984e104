#include "pack/online/split_tree.h"

#include "core/invariant.h"
#include "core/memory.h"

#include <string.h>

/* A level has at most three quarters of its parent's capacity, so this many lead from any outline
 * to below the weight of the least radius. */
enum { MAX_LEVELS = 216 };

/* Ghosts are merged once about one item in this many is one, which bounds their memory. */
enum { ITEMS_PER_GHOST = 8 };

/* How far rounding may take a level past its capacity. A tight level's right child gets twice as
 * much extra: an error in a nearly empty child's area would be its square root in length. */
#define OVERFILL (4 * DISPERSE_ROUNDING)

struct pack_level {
    pack_hat hat;      /* of a square, only the capacity */
    disperse_sum held; /* the weight in both children */
    size_t first;      /* of its items */
    bool tight;        /* the left child is full; otherwise both have their ideal capacities */
};

bool disperse_pack_split_tree_reserve(pack_split_tree *tree, const disperse_allocator *allocator,
                                      size_t total) {
    if (!tree->levels) {
        tree->levels = disperse_allocate(allocator, MAX_LEVELS, sizeof *tree->levels);
    }
    return tree->levels &&
           DISPERSE_RESERVE_TIGHTLY(allocator, tree->items, tree->capacity, total) &&
           DISPERSE_RESERVE_TIGHTLY(allocator, tree->scratch, tree->scratch_capacity, total);
}

void disperse_pack_split_tree_free(pack_split_tree *tree, const disperse_allocator *allocator) {
    disperse_release(allocator, tree->levels);
    disperse_release(allocator, tree->items);
    disperse_release(allocator, tree->scratch);
    *tree = (pack_split_tree){0};
}

static disperse_sum total_weight(const disperse_keyed *items, size_t count) {
    disperse_sum total = {0};
    for (size_t i = 0; i < count; i++) {
        disperse_sum_add(&total, -items[i].key);
    }
    return total;
}

/* The paper's Algorithm 4: from the largest down, items leave while the rest weigh `least` or
 * more. Those that stay come first, and their number is returned. */
static size_t keep_at_least(disperse_keyed *items, size_t count, disperse_sum total, double least,
                            disperse_keyed *scratch) {
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        if (disperse_sum_value(total) + items[i].key >= least) {
            disperse_sum_add(&total, items[i].key);
            scratch[i - kept] = items[i];
        } else {
            items[kept++] = items[i];
        }
    }
    memcpy(items + kept, scratch, (count - kept) * sizeof *items);
    return kept;
}

/* Cases 1, 3 and 4 of a triangle's repack, for items that overfill the ideal long child. Those for
 * the left child come first, and their number is returned. */
static size_t choose_left(disperse_keyed *items, size_t count, double capacity,
                          const pack_proportions *proportions, disperse_keyed *scratch) {
    const double ideal = capacity * proportions->long_share;
    if (-items[0].key > ideal) {
        return 1;
    }
    disperse_sum taken = {0};
    size_t left = 0;
    size_t right = count;
    for (size_t i = 0; i < count; i++) {
        if (disperse_sum_value(taken) - items[i].key <= ideal) {
            disperse_sum_add(&taken, -items[i].key);
            scratch[left++] = items[i];
        } else {
            scratch[--right] = items[i];
        }
    }
    const double root_of_limit = 1 - 1 / (2 * proportions->cosecant - 1);
    if (ideal - disperse_sum_value(taken) >= root_of_limit * root_of_limit * capacity) {
        return 2;
    }
    for (size_t i = 0; i < count; i++) {
        items[i] = i < left ? scratch[i] : scratch[count - 1 - (i - left)];
    }
    return left;
}

/* Makes the level at `depth` the last but one, above an empty right child. */
static void open_right_child(pack_split_tree *tree, size_t depth, double capacity, size_t first) {
    DISPERSE_ASSERT(depth + 1 < MAX_LEVELS);
    const pack_hat *hat = &tree->levels[depth].hat;
    tree->levels[depth + 1] =
        (pack_level){.hat = depth == 0 && !pack_is_triangle(tree->outline)
                                ? disperse_pack_square_hat(tree->outline, true, capacity)
                                : disperse_pack_short_child(hat, &tree->proportions, capacity),
                     .first = first};
    tree->level_count = depth + 2;
}

static void repack(pack_split_tree *tree, size_t depth) {
    const pack_proportions *proportions = &tree->proportions;
    size_t first = tree->levels[depth].first;
    disperse_sort(tree->items + first, tree->count - first, tree->scratch);
    for (; first < tree->count; depth++) {
        pack_level *level = &tree->levels[depth];
        disperse_keyed *items = tree->items + first;
        const bool square = depth == 0 && !pack_is_triangle(tree->outline);
        const double capacity = level->hat.capacity;
        double left_capacity = capacity * proportions->long_share;
        double right_capacity = capacity * proportions->short_share;
        size_t left = tree->count - first;
        level->held = total_weight(items, left);
        level->tight = disperse_sum_value(level->held) > left_capacity;
        if (level->tight) {
            left = square ? keep_at_least(items, left, level->held, left_capacity, tree->scratch)
                          : choose_left(items, left, capacity, proportions, tree->scratch);
            left_capacity = disperse_sum_value(total_weight(items, left));
            right_capacity = capacity - left_capacity + 2 * OVERFILL * capacity;
        }
        disperse_pack_fill_hat(square
                                   ? disperse_pack_square_hat(tree->outline, false, left_capacity)
                                   : disperse_pack_long_child(&level->hat, left_capacity),
                               proportions, items, left, tree->scratch, &tree->sink);
        first += left;
        open_right_child(tree, depth, right_capacity, first);
    }
}

static void start_root(pack_split_tree *tree) {
    tree->proportions = disperse_pack_proportions(tree->outline);
    tree->levels[0] = (pack_level){.hat.capacity = tree->outline->capacity};
    if (pack_is_triangle(tree->outline)) {
        tree->levels[0].hat = disperse_pack_whole_hat(tree->outline);
    }
    tree->level_count = 1;
}

void disperse_pack_split_tree_rebuild(pack_split_tree *tree, size_t count) {
    tree->count = count;
    tree->ghosts = 0;
    start_root(tree);
    repack(tree, 0);
}

bool disperse_pack_split_tree_insert(pack_split_tree *tree, disperse_keyed item) {
    if (tree->count == 0) {
        start_root(tree);
    }
    const double weight = -item.key;
    const size_t place = tree->count++;
    tree->items[place] = item;
    if (disperse_sum_value(tree->levels[0].held) + weight >
        tree->outline->capacity * (1 + OVERFILL)) {
        return false;
    }
    for (size_t depth = 0;; depth++) {
        pack_level *level = &tree->levels[depth];
        if (depth + 1 == tree->level_count) {
            open_right_child(tree, depth, level->hat.capacity * tree->proportions.short_share,
                             place);
        }
        const pack_level *right = level + 1;
        if (!level->tight &&
            !pack_within(disperse_sum_value(right->held) + weight, right->hat.capacity)) {
            repack(tree, depth);
            return true;
        }
        disperse_sum_add(&level->held, weight);
    }
}

/* Joins each level's ghosts into one. That keeps every total and can only raise the largest weight,
 * which is all that a later repack relies on; and nothing moves. */
static void merge_ghosts(pack_split_tree *tree) {
    size_t kept = 0;
    tree->ghosts = 0;
    for (size_t depth = 0; depth < tree->level_count; depth++) {
        pack_level *level = &tree->levels[depth];
        const size_t end = depth + 1 < tree->level_count ? level[1].first : tree->count;
        const size_t first = level->first;
        disperse_sum ghost = {0};
        level->first = kept;
        for (size_t i = first; i < end; i++) {
            if (tree->items[i].index == DISPERSE_NONE) {
                disperse_sum_add(&ghost, tree->items[i].key);
            } else {
                tree->items[kept++] = tree->items[i];
            }
        }
        if (ghost.rounded < 0) {
            tree->items[kept++] = (disperse_keyed){disperse_sum_value(ghost), DISPERSE_NONE};
            tree->ghosts++;
        }
    }
    tree->count = kept;
}

bool disperse_pack_split_tree_remove(pack_split_tree *tree, size_t place) {
    DISPERSE_ASSERT(place < tree->count && tree->items[place].index != DISPERSE_NONE);
    tree->items[place].index = DISPERSE_NONE;
    tree->ghosts++;
    /* A merge leaves up to a ghost a level, and waits for enough more to pay for its pass. */
    const bool crowded = tree->ghosts > tree->count / ITEMS_PER_GHOST + 2 * tree->level_count;
    if (crowded) {
        merge_ghosts(tree);
    }
    return crowded;
}
