/* Online Split Packing (Oh and Gilbert). Only the tree's right spine is kept: each level's left
 * child is packed offline, and its right child is the next level. */
#ifndef DISPERSE_PACK_ONLINE_SPLIT_TREE_H
#define DISPERSE_PACK_ONLINE_SPLIT_TREE_H

#include "pack/split_packing.h"

typedef struct pack_level pack_level;

/* Starts as zeros but for the first two fields. The items of each level's left child lie together,
 * level after level, so a subtree's items are a suffix. A removed circle stays as a ghost, whose
 * index is DISPERSE_NONE: it may be the circle that justifies a rounded corner. */
typedef struct pack_split_tree {
    const pack_outline *outline;
    pack_sink sink; /* hears of every item that is packed, ghosts included */
    pack_level *levels;
    size_t level_count;
    disperse_keyed *items, *scratch;
    size_t count, ghosts, capacity, scratch_capacity;
    pack_proportions proportions;
} pack_split_tree;

/* Makes room for `total` items, after which no call here can fail. */
bool disperse_pack_split_tree_reserve(pack_split_tree *tree, const disperse_allocator *allocator,
                                      size_t total);
void disperse_pack_split_tree_free(pack_split_tree *tree, const disperse_allocator *allocator);

/* Packs the whole outline anew, with the `count` live circles that the caller has put in `items`.
 */
void disperse_pack_split_tree_rebuild(pack_split_tree *tree, size_t count);

/* Adds an item. False when the
 * ghosts leave no room for it: it is then among the items, and the caller must rebuild. */
bool disperse_pack_split_tree_insert(pack_split_tree *tree, disperse_keyed item);

/* Makes a ghost of the item at `place`. True when ghosts were merged, which shifts the items. */
bool disperse_pack_split_tree_remove(pack_split_tree *tree, size_t place);

#endif
