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

static bool looks_the_same(const disperse_pack *pack, size_t slot, pack_point centre) {
    double first[2];
    double second[2];
    pack_write_centre(pack, slot, first);
    pack_to_caller(&pack->frame, centre.x, centre.y, second);
    return first[0] == second[0] && first[1] == second[1];
}

void disperse_pack_settle(disperse_pack *pack, size_t slot, pack_point centre, size_t home) {
    if (pack->moves_are_old) {
        disperse_pack_forget_moves(pack);
    }
    pack_circle *circle = &pack->circles[slot];
    const bool stays = centre.x == circle->centre.x && centre.y == circle->centre.y;
    if (slot != disperse_slots_next(&pack->slots) && !stays &&
        !looks_the_same(pack, slot, centre)) {
        const bool grows = pack->growing.former_radius > 0 && slot == pack->growing.slot;
        const double radius =
            (grows ? pack->growing.former_radius : circle->radius) / pack->frame.unit;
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

void disperse_pack_still_layout_free(pack_still_layout *still,
                                     const disperse_allocator *allocator) {
    disperse_pack_bottom_left_free(&still->gaps, allocator);
    disperse_pack_shelves_free(&still->shelves, allocator);
}

static void drop_survey(disperse_pack *pack) {
    disperse_pack_bottom_left_free(&pack->survey, &pack->options.allocator);
    pack->has_survey = false;
}

pack_bottom_left *disperse_pack_index(disperse_pack *pack) {
    const bool in_gaps = !pack->has_survey && pack->tree.count + pack->still.shelves.circles == 0;
    pack_bottom_left *index = in_gaps ? &pack->still.gaps : &pack->survey;
    if (!disperse_pack_bottom_left_reserve(index, &pack->options.allocator,
                                           disperse_slots_live(&pack->slots) + 1)) {
        return NULL;
    }
    for (size_t slot = 0; !in_gaps && !pack->has_survey && slot < pack->slots.count; slot++) {
        if (disperse_slots_is_taken(&pack->slots, slot)) {
            disperse_pack_disc_tree_insert(&index->discs, &pack->outline, pack_disc_for(pack, slot),
                                           slot);
        }
    }
    pack->has_survey = !in_gaps;
    return index;
}

void disperse_pack_adopt(disperse_pack *pack, pack_still_layout layout) {
    disperse_pack_still_layout_free(&pack->still, &pack->options.allocator);
    disperse_pack_still_layout_free(&pack->guide, &pack->options.allocator);
    disperse_pack_split_tree_free(&pack->tree, &pack->options.allocator);
    drop_survey(pack);
    pack->still = layout;
    for (size_t i = 0; i < layout.gaps.discs.count; i++) {
        const pack_resident *resident = &layout.gaps.discs.residents[i];
        disperse_pack_settle(pack, resident->owner,
                             (pack_point){resident->disc.x, resident->disc.y}, 0);
    }
}

void disperse_pack_leave_guide(disperse_pack *pack, size_t slot) {
    const pack_disc_tree *discs = &pack->still.gaps.discs;
    if (!pack_is_guided(pack)) {
        return;
    }
    disperse_pack_shelves_remove(&pack->guide.shelves, pack->circles[slot].home);
    if (discs->count <= DISPERSE_PACK_BOTTOM_LEFT_LIMIT) {
        disperse_pack_still_layout_free(&pack->guide, &pack->options.allocator);
        for (size_t i = 0; i < discs->count; i++) {
            pack->circles[discs->residents[i].owner].home = 0;
        }
    }
}

void disperse_pack_settle_indexed(disperse_pack *pack, size_t slot, pack_disc disc) {
    if (pack->has_survey) {
        const pack_still_layout layout = {.gaps = pack->survey};
        pack->survey = (pack_bottom_left){0};
        if (pack->still.shelves.circles > 0 && !pack->outline.gathers) {
            pack->guide = pack->still;
            pack_disc_tree_clear(&pack->guide.gaps.discs);
            pack->still = layout;
            pack->has_survey = false;
        } else {
            disperse_pack_adopt(pack, layout);
        }
    }
    disperse_pack_leave_guide(pack, slot);
    disperse_pack_settle(pack, slot, (pack_point){disc.x, disc.y}, 0);
}

void disperse_pack_leave_tree(disperse_pack *pack, size_t slot) {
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
    const disperse_keyed item = item_for(pack, newcomer);
    const size_t others = pack_others(pack, newcomer);
    drop_survey(pack);
    if (tree->count == 0 && live > 0) {
        disperse_pack_still_layout_free(&pack->still, allocator);
        disperse_pack_still_layout_free(&pack->guide, allocator);
        disperse_pack_write_items(pack, newcomer, tree->items);
        tree->count = others + 1;
        disperse_pack_split_tree_rebuild(tree, &pack->outline, &sink);
        return DISPERSE_OK;
    }
    if (others < live) {
        disperse_pack_leave_tree(pack, newcomer);
    }
    /* A circle that has shrunk keeps its weight, as a ghost does, until the tree is rebuilt. */
    if (tree->count > 0 && disperse_pack_split_tree_overflows(tree, &pack->outline, -item.key)) {
        for (disperse_keyed *old = tree->items; old < tree->items + tree->count; old++) {
            *old = old->index == DISPERSE_NONE ? *old : item_for(pack, old->index);
        }
    }
    disperse_pack_split_tree_insert(tree, &pack->outline, item, &sink);
    return DISPERSE_OK;
}
