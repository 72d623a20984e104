/* Keeping the circles in step with what holds them, and handing them from one holder to another. */
#include "pack/online/handle.h"

#include "core/invariant.h"
#include "core/memory.h"

bool disperse_pack_reserve(disperse_pack *pack, size_t total) {
    const disperse_allocator *allocator = &pack->options.allocator;
    return DISPERSE_RESERVE_TIGHTLY(allocator, pack->circles, pack->circle_capacity, total) &&
           DISPERSE_RESERVE_TIGHTLY(allocator, pack->moved, pack->moved_capacity, total);
}

void disperse_pack_forget_old_moves(disperse_pack *pack) {
    while (pack->moves_are_old && pack->moved_count > 0) {
        pack->circles[pack->moved[--pack->moved_count]].moved = false;
    }
    pack->moves_are_old = false;
}

static bool is_same_point(pack_point a, pack_point b) {
    return a.x == b.x && a.y == b.y;
}

void disperse_pack_settle(disperse_pack *pack, size_t slot, pack_point centre, size_t home) {
    disperse_pack_forget_old_moves(pack);
    pack_circle *circle = &pack->circles[slot];
    const bool stays = is_same_point(centre, circle->centre);
    if (slot != disperse_slots_next(&pack->slots) && !stays &&
        !is_same_point(pack_known_centre(pack, slot),
                       pack_to_caller(&pack->vessel, centre.x, centre.y))) {
        const double radius = circle->radius / pack->vessel.unit;
        disperse_sum_add(&pack->tally.moved, radius * radius);
        pack->tally.moves++;
        if (!circle->moved) {
            DISPERSE_ASSERT(pack->moved_count < pack->moved_capacity);
            circle->moved = true;
            pack->moved[pack->moved_count++] = (uint32_t)slot;
        }
    }
    circle->is_as_saved &= stays;
    circle->centre = centre;
    circle->home = (uint32_t)home;
}

static disperse_keyed item_for(const disperse_pack *pack, size_t slot) {
    const double radius = pack_room_for(pack, slot);
    return (disperse_keyed){-radius * radius, slot};
}

void disperse_pack_write_items(const disperse_pack *pack, size_t newcomer, disperse_keyed *items) {
    for (size_t slot = 0; slot < pack->slots.count; slot++) {
        if (disperse_slots_is_taken(&pack->slots, slot) && slot != newcomer) {
            *items++ = item_for(pack, slot);
        }
    }
    *items = item_for(pack, newcomer);
}

bool disperse_pack_index(disperse_pack *pack) {
    if (!disperse_pack_gaps_reserve(&pack->gaps, &pack->options.allocator,
                                    disperse_slots_live(&pack->slots) + 1)) {
        return false;
    }
    for (size_t slot = 0; !pack->is_indexed && slot < pack->slots.count; slot++) {
        if (disperse_slots_is_taken(&pack->slots, slot)) {
            pack_gaps_insert(&pack->gaps, pack_disc_for(pack, slot), slot);
        }
    }
    pack->is_indexed = true;
    return true;
}

void disperse_pack_drop_layout(disperse_pack *pack) {
    disperse_pack_shelves_free(&pack->shelves, &pack->options.allocator);
    disperse_pack_gaps_free(&pack->obstacles, &pack->options.allocator);
    disperse_pack_gaps_free(&pack->gaps, &pack->options.allocator);
    pack->on_shelves = pack->is_indexed = false;
}

/* Leaves the gaps in charge, and frees a circle's blocks. Only a crowd keeps its shelves. */
static void leave_to_gaps(disperse_pack *pack, size_t slot) {
    const disperse_allocator *allocator = &pack->options.allocator;
    const bool is_crowd = disperse_slots_live(&pack->slots) > DISPERSE_PACK_GAPS_LIMIT;
    if (pack->tree.count > 0 || (pack->shelves.circles > 0 && !is_crowd)) {
        disperse_pack_split_tree_free(&pack->tree, allocator);
        disperse_pack_shelves_free(&pack->shelves, allocator);
        for (size_t i = 0; i < pack->slots.count; i++) {
            pack->circles[i].home = 0;
        }
    }
    disperse_pack_shelves_remove(&pack->shelves, pack->circles[slot].home);
    disperse_pack_gaps_free(&pack->obstacles, allocator);
    pack->on_shelves = false;
}

void disperse_pack_settle_in_gaps(disperse_pack *pack, size_t slot, pack_disc disc) {
    leave_to_gaps(pack, slot);
    disperse_pack_settle(pack, slot, (pack_point){disc.x, disc.y}, 0);
}

/* Makes a ghost of a circle in the split tree. */
static void leave_tree(disperse_pack *pack, size_t slot) {
    pack_split_tree *tree = &pack->tree;
    if (tree->count == tree->ghosts + 1) {
        tree->count = tree->ghosts = 0;
    } else if (disperse_pack_split_tree_remove(tree, pack->circles[slot].home)) {
        for (size_t i = 0; i < tree->count; i++) {
            if (tree->items[i].index != DISPERSE_NONE) {
                pack->circles[tree->items[i].index].home = (uint32_t)i;
            }
        }
    }
}

void disperse_pack_leave(disperse_pack *pack, size_t slot) {
    if (pack->is_indexed) {
        disperse_pack_disc_tree_remove(&pack->gaps.discs, pack_disc_for(pack, slot));
    }
    if (pack->tree.count > 0) {
        leave_tree(pack, slot);
    } else if (!pack->on_shelves) {
        leave_to_gaps(pack, slot);
    } else if (pack->circles[slot].home) {
        disperse_pack_shelves_remove(&pack->shelves, pack->circles[slot].home);
    } else {
        disperse_pack_disc_tree_remove(&pack->obstacles.discs, pack_disc_for(pack, slot));
    }
}

static void settle_item(void *context, const disperse_keyed *item, pack_point centre) {
    disperse_pack *pack = context;
    if (item->index != DISPERSE_NONE) {
        disperse_pack_settle(pack, item->index, centre, (size_t)(item - pack->tree.items));
    }
}

disperse_status disperse_pack_add_by_split(disperse_pack *pack, size_t newcomer) {
    pack_split_tree *tree = &pack->tree;
    const size_t live = disperse_slots_live(&pack->slots);
    if (!disperse_pack_split_tree_reserve(tree, &pack->options.allocator,
                                          live + tree->ghosts + 1)) {
        return DISPERSE_NO_MEMORY;
    }
    tree->outline = &pack->vessel.outline;
    tree->sink = (pack_sink){settle_item, pack};
    const disperse_keyed item = item_for(pack, newcomer);
    const size_t others = pack_others(pack, newcomer);
    if (pack->is_indexed || pack->on_shelves) {
        disperse_pack_drop_layout(pack);
    }
    if (tree->count == 0 && live > 0) {
        disperse_pack_write_items(pack, newcomer, tree->items);
        disperse_pack_split_tree_rebuild(tree, others + 1);
        return DISPERSE_OK;
    }
    if (others < live) {
        leave_tree(pack, newcomer);
    }
    if (!disperse_pack_split_tree_insert(tree, item)) {
        /* The ghosts go now, and so does the weight that a circle has kept since it shrank. */
        for (size_t i = 0, kept = 0; i < tree->count; i++) {
            if (tree->items[i].index != DISPERSE_NONE) {
                tree->items[kept++] = item_for(pack, tree->items[i].index);
            }
        }
        disperse_pack_split_tree_rebuild(tree, others + 1);
    }
    return DISPERSE_OK;
}
