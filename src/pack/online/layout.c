/* Keeping the handle's circles in step with its layout, and handing the layout to the split tree.
 */
#include "pack/online/handle.h"

#include "core/invariant.h"
#include "core/memory.h"

bool disperse_pack_prepare_moves(disperse_pack *pack) {
    const size_t live = disperse_slots_live(&pack->slots);
    return DISPERSE_RESERVE_TIGHTLY(&pack->options.allocator, pack->moved, pack->moved_capacity,
                                    live);
}

void disperse_pack_forget_moves(disperse_pack *pack) {
    for (size_t i = 0; i < pack->moved_count; i++) {
        pack->circles[pack->moved[i]].moved = false;
    }
    pack->moved_count = 0;
    pack->moves_are_old = false;
}

static bool looks_the_same(const pack_frame *frame, pack_point a, pack_point b) {
    double first[2];
    double second[2];
    pack_to_caller(frame, a.x, a.y, first);
    pack_to_caller(frame, b.x, b.y, second);
    return first[0] == second[0] && first[1] == second[1];
}

void disperse_pack_settle(disperse_pack *pack, size_t slot, pack_point centre, size_t home) {
    if (pack->moves_are_old) {
        disperse_pack_forget_moves(pack);
    }
    pack_circle *circle = &pack->circles[slot];
    if (slot != disperse_slots_next(&pack->slots) &&
        !looks_the_same(&pack->frame, circle->centre, centre)) {
        const double radius = circle->radius / pack->frame.unit;
        disperse_sum_add(&pack->tally.moved, radius * radius);
        pack->tally.moves++;
        if (!circle->moved) {
            DISPERSE_ASSERT(pack->moved_count < pack->moved_capacity);
            circle->moved = true;
            pack->moved[pack->moved_count++] = (uint32_t)slot;
        }
    }
    circle->centre = centre;
    circle->home = (uint32_t)home;
}

static disperse_keyed item_for(const disperse_pack *pack, size_t slot) {
    const double radius = pack_room_for(pack, slot);
    return (disperse_keyed){-radius * radius, slot};
}

void disperse_pack_write_items(const disperse_pack *pack, size_t newcomer, disperse_keyed *items) {
    for (size_t slot = 0; slot < pack->slots.count; slot++) {
        if (disperse_slots_is_taken(&pack->slots, slot)) {
            *items++ = item_for(pack, slot);
        }
    }
    *items = item_for(pack, newcomer);
}

void disperse_pack_still_layout_free(pack_still_layout *still,
                                     const disperse_allocator *allocator) {
    disperse_pack_bottom_left_free(&still->gaps, allocator);
    disperse_pack_shelves_free(&still->shelves, allocator);
}

static void settle_item(void *context, const disperse_keyed *item, pack_point centre) {
    disperse_pack *pack = context;
    if (item->index != DISPERSE_NONE) {
        disperse_pack_settle(pack, item->index, centre, (size_t)(item - pack->tree.items));
    }
}

disperse_status disperse_pack_add_by_split(disperse_pack *pack, size_t newcomer) {
    const disperse_allocator *allocator = &pack->options.allocator;
    pack_split_tree *tree = &pack->tree;
    const size_t live = disperse_slots_live(&pack->slots);
    if (!disperse_pack_prepare_moves(pack) ||
        !disperse_pack_split_tree_reserve(tree, allocator, live + tree->ghosts + 1)) {
        return DISPERSE_NO_MEMORY;
    }
    const pack_sink sink = {settle_item, pack};
    if (tree->count == 0 && live > 0) {
        disperse_pack_still_layout_free(&pack->still, allocator);
        disperse_pack_write_items(pack, newcomer, tree->items);
        tree->count = live + 1;
        disperse_pack_split_tree_rebuild(tree, &pack->outline, &sink);
    } else {
        disperse_pack_split_tree_insert(tree, &pack->outline, item_for(pack, newcomer), &sink);
    }
    return DISPERSE_OK;
}
