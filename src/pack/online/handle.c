/* The online interface. */
#include "pack/online/handle.h"

#include "core/invariant.h"
#include "core/memory.h"
#include "core/report.h"

enum { PROGRESS_STEP = 1024 }; /* circles between calls of the caller's progress function */

/* Indexing a crowd takes over twice its memory, and makes each later addition a hundred times
 * slower. That is well spent on a chart, but not on more circles than can be told apart. */
enum { SURVEY_LIMIT = 65536 };

disperse_status disperse_pack_create(const disperse_pack_container *container,
                                     const disperse_pack_options *options, disperse_pack **pack) {
    if (!pack) {
        return DISPERSE_BAD_ARGUMENT;
    }
    *pack = NULL;
    disperse_pack made = {0};
    if (!container || !disperse_pack_read_options(options, &made.options)) {
        return DISPERSE_BAD_ARGUMENT;
    }
    pack_frame bare;
    disperse_status status =
        disperse_pack_read_container(container, 0, false, &made.container, &bare);
    if (status == DISPERSE_OK) {
        status = disperse_pack_read_container(container, made.options.gap, false, &made.outline,
                                              &made.frame);
    }
    if (status != DISPERSE_OK) {
        return status;
    }
    made.frame.unit = pack_unit_for(made.frame.size);
    made.container = disperse_pack_scale(&made.container, bare.size / made.frame.unit);
    made.outline = disperse_pack_scale(&made.outline, made.frame.size / made.frame.unit);
    made.outline.gathers = pack_is_disk(&made.outline);
    made.survey_limit = SURVEY_LIMIT;
    made.split_limit = disperse_pack_split_limit(&made.outline);
    *pack = disperse_allocate(&made.options.allocator, 1, sizeof made);
    if (!*pack) {
        return DISPERSE_NO_MEMORY;
    }
    **pack = made;
    return DISPERSE_OK;
}

void disperse_pack_destroy(disperse_pack *pack) {
    if (!pack) {
        return;
    }
    const disperse_allocator *allocator = &pack->options.allocator;
    disperse_slots_free(&pack->slots, allocator);
    disperse_pack_split_tree_free(&pack->tree, allocator);
    disperse_pack_still_layout_free(&pack->still, allocator);
    disperse_pack_still_layout_free(&pack->guide, allocator);
    disperse_pack_bottom_left_free(&pack->survey, allocator);
    disperse_release(allocator, pack->circles);
    disperse_release(allocator, pack->moved);
    disperse_release(allocator, pack->saved);
    disperse_release(allocator, pack);
}

/* Writes a slot's circle as entry `at` of the caller's arrays. */
static void write_circle(const disperse_pack *pack, size_t slot, size_t at, disperse_id *ids,
                         double *centres, double *radii) {
    const pack_circle *circle = &pack->circles[slot];
    if (ids) {
        ids[at] = disperse_slots_id(&pack->slots, slot);
    }
    if (centres) {
        pack_write_centre(pack, slot, centres + 2 * at);
    }
    if (radii) {
        radii[at] = circle->radius;
    }
}

static bool holds_each_circle_once(const disperse_pack *pack) {
    const size_t in_tree = pack->tree.count - pack->tree.ghosts;
    const size_t still = pack->still.gaps.discs.count + pack->still.shelves.circles;
    const size_t live = disperse_slots_live(&pack->slots);
    return (in_tree == 0 || still == 0) && in_tree + still == live &&
           (!pack->has_survey || pack->survey.discs.count == live);
}

static disperse_status place(disperse_pack *pack, size_t slot) {
    const double room = pack_room_for(pack, slot);
    const bool within =
        room < pack->outline.size &&
        pack_within(disperse_sum_value(pack->weight) + room * room, pack->outline.capacity);
    if (pack->options.algorithm == DISPERSE_PACK_AUTO) {
        return disperse_pack_add_by_auto(pack, slot, within);
    }
    if (!within) {
        return DISPERSE_NO_ROOM;
    }
    return pack_others(pack, slot) < pack->split_limit ? disperse_pack_add_by_split(pack, slot)
                                                       : DISPERSE_WORK_LIMIT;
}

/* A rejection is an event, and one that moves nothing. A batch keeps the moves of its other items.
 */
static void reject(disperse_pack *pack, double scaled, double former) {
    disperse_pack_tally_rejection(&pack->tally, &pack->container, scaled, former);
    if (pack->moves_are_old) {
        disperse_pack_forget_moves(pack);
    }
}

/* Adds a circle and writes it as entry `at`. */
static disperse_status add_one(disperse_pack *pack, double radius, size_t at, disperse_id *ids,
                               double *centres) {
    const disperse_allocator *allocator = &pack->options.allocator;
    disperse_status status = disperse_pack_check(radius);
    if (status == DISPERSE_OK) {
        status = disperse_slots_prepare_take(&pack->slots, allocator);
    }
    if (status != DISPERSE_OK) {
        return status;
    }
    const size_t slot = disperse_slots_next(&pack->slots);
    if (!DISPERSE_RESERVE_TIGHTLY(allocator, pack->circles, pack->circle_capacity, slot + 1)) {
        return DISPERSE_NO_MEMORY;
    }
    pack->circles[slot] = (pack_circle){.radius = radius};
    const double scaled = radius / pack->frame.unit;
    status = place(pack, slot);
    DISPERSE_ASSERT(status != DISPERSE_OK || !pack->moves_are_old);
    if (status == DISPERSE_NO_ROOM) {
        reject(pack, scaled, 0);
    } else if (status == DISPERSE_OK) {
        disperse_slots_take(&pack->slots);
        DISPERSE_ASSERT(holds_each_circle_once(pack));
        pack_weigh(pack, slot, 1);
        disperse_sum_add(&pack->tally.inserted, scaled * scaled);
        pack->tally.count++;
        write_circle(pack, slot, at, ids, centres, NULL);
    }
    return status;
}

disperse_status disperse_pack_add(disperse_pack *pack, double radius, disperse_id *id,
                                  double *centre) {
    if (!pack) {
        return DISPERSE_BAD_ARGUMENT;
    }
    pack->moves_are_old = true;
    return add_one(pack, radius, 0, id, centre);
}

disperse_status disperse_pack_add_many(disperse_pack *pack, size_t count, const double *radii,
                                       disperse_id *ids, double *centres, size_t *added) {
    disperse_status status = pack && (radii || count == 0) ? DISPERSE_OK : DISPERSE_BAD_ARGUMENT;
    if (status == DISPERSE_OK && count == 0) {
        disperse_pack_forget_moves(pack);
    } else if (status == DISPERSE_OK) {
        pack->moves_are_old = true;
    }
    size_t done = 0;
    while (status == DISPERSE_OK && done < count) {
        const bool cancelled =
            done % PROGRESS_STEP == 0 &&
            !disperse_progress_continue(&pack->options.progress, (double)done / (double)count);
        status = cancelled ? DISPERSE_CANCELLED : add_one(pack, radii[done], done, ids, centres);
        done += status == DISPERSE_OK;
    }
    if (added) {
        *added = done;
    }
    return status;
}

static bool is_in_gaps(const disperse_pack *pack, size_t slot) {
    return pack->tree.count == 0 && (pack->circles[slot].home == 0 || pack_is_guided(pack));
}

/* Gives a circle a radius for which it has the room where it is. */
static void resize_in_place(disperse_pack *pack, size_t slot, double radius) {
    pack_disc_tree *holders[] = {is_in_gaps(pack, slot) ? &pack->still.gaps.discs : NULL,
                                 pack->has_survey ? &pack->survey.discs : NULL};
    disperse_pack_forget_moves(pack);
    pack->circles[slot].radius = radius;
    for (size_t i = 0; i < 2; i++) {
        if (holders[i]) {
            disperse_pack_disc_tree_remove(holders[i], pack_disc_for(pack, slot));
            disperse_pack_disc_tree_insert(holders[i], &pack->outline, pack_disc_for(pack, slot),
                                           slot);
        }
    }
}

/* A nudge, then moving what is in the way if that is less than the circle, then a new place. */
static disperse_status grow(disperse_pack *pack, size_t slot, double radius) {
    const pack_circle former = pack->circles[slot];
    const pack_disc disc = pack_disc_for(pack, slot);
    const bool nudges = pack->options.algorithm == DISPERSE_PACK_AUTO;
    pack_bottom_left *index = nudges ? disperse_pack_index(pack) : NULL;
    if ((nudges && !index) || !disperse_pack_prepare_moves(pack)) {
        return DISPERSE_NO_MEMORY;
    }
    pack->circles[slot].radius = radius;
    pack->growing = (pack_growing){slot, former.radius};
    pack->moves_are_old = true;
    const double room = pack_room_for(pack, slot);
    disperse_status status = DISPERSE_NO_ROOM;
    if (index) {
        disperse_pack_disc_tree_remove(&index->discs, disc);
    }
    if (index && room <= pack->outline.inradius + pack_tolerance(&pack->outline)) {
        status = disperse_pack_nudge(pack, index, slot, room - disc.radius);
        if (status == DISPERSE_NO_ROOM) {
            status = disperse_pack_make_way_in_place(pack, index, slot, disc.radius * disc.radius);
        }
    }
    status = status == DISPERSE_NO_ROOM ? place(pack, slot) : status;
    pack->growing.former_radius = 0;
    if (status != DISPERSE_OK) {
        pack->circles[slot] = former;
        if (index) {
            disperse_pack_disc_tree_insert(&index->discs, &pack->outline, disc, slot);
        }
    }
    return status;
}

disperse_status disperse_pack_resize(disperse_pack *pack, disperse_id id, double radius,
                                     double *centre) {
    if (!pack) {
        return DISPERSE_BAD_ARGUMENT;
    }
    const size_t slot = disperse_slots_find(&pack->slots, id);
    disperse_status status =
        slot == DISPERSE_NONE ? DISPERSE_UNKNOWN_ID : disperse_pack_check(radius);
    if (status != DISPERSE_OK) {
        return status;
    }
    const pack_circle *circle = &pack->circles[slot];
    const double former = circle->radius / pack->frame.unit;
    const double scaled = radius / pack->frame.unit;
    const double room = scaled + pack->options.gap / 2 / pack->frame.unit;
    const disperse_sum sums[2] = {pack->weight, pack->covered};
    pack_weigh(pack, slot, -1);
    if (radius <= circle->radius ||
        (pack->tree.count > 0 && room * room <= -pack->tree.items[circle->home].key)) {
        resize_in_place(pack, slot, radius);
    } else {
        status = grow(pack, slot, radius);
    }
    DISPERSE_ASSERT(holds_each_circle_once(pack));
    if (status == DISPERSE_NO_ROOM) {
        reject(pack, scaled, former);
    }
    if (status != DISPERSE_OK) {
        pack->weight = sums[0];
        pack->covered = sums[1];
        return status;
    }
    const double gained = disperse_max((scaled - former) * (scaled + former), 0);
    pack_weigh(pack, slot, 1);
    disperse_sum_add(&pack->tally.inserted, gained);
    write_circle(pack, slot, 0, NULL, centre, NULL);
    return DISPERSE_OK;
}

disperse_status disperse_pack_remove(disperse_pack *pack, disperse_id id) {
    if (!pack) {
        return DISPERSE_BAD_ARGUMENT;
    }
    const size_t slot = disperse_slots_find(&pack->slots, id);
    if (slot == DISPERSE_NONE) {
        return DISPERSE_UNKNOWN_ID;
    }
    if (!disperse_slots_vacate(&pack->slots, &pack->options.allocator, slot)) {
        return DISPERSE_NO_MEMORY;
    }
    disperse_pack_forget_moves(pack);
    if (is_in_gaps(pack, slot)) {
        disperse_pack_disc_tree_remove(&pack->still.gaps.discs, pack_disc_for(pack, slot));
        disperse_pack_leave_guide(pack, slot);
    } else if (pack->tree.count > 0) {
        disperse_pack_leave_tree(pack, slot);
    } else {
        disperse_pack_shelves_remove(&pack->still.shelves, pack->circles[slot].home);
    }
    if (pack->has_survey) {
        disperse_pack_disc_tree_remove(&pack->survey.discs, pack_disc_for(pack, slot));
    }
    DISPERSE_ASSERT(holds_each_circle_once(pack));
    pack_weigh(pack, slot, -1);
    if (disperse_slots_live(&pack->slots) == 0) {
        pack->weight = pack->covered = (disperse_sum){0};
    }
    return DISPERSE_OK;
}

size_t disperse_pack_count_moves(const disperse_pack *pack) {
    return pack ? pack->moved_count : 0;
}

disperse_status disperse_pack_list_moves(const disperse_pack *pack, size_t capacity,
                                         disperse_id *ids, double *centres, double *radii) {
    if (!pack) {
        return DISPERSE_BAD_ARGUMENT;
    }
    if (capacity < pack->moved_count) {
        return DISPERSE_SHORT_BUFFER;
    }
    for (size_t i = 0; i < pack->moved_count; i++) {
        write_circle(pack, pack->moved[i], i, ids, centres, radii);
    }
    return DISPERSE_OK;
}

disperse_status disperse_pack_get(const disperse_pack *pack, disperse_id id, double *centre,
                                  double *radius) {
    if (!pack) {
        return DISPERSE_BAD_ARGUMENT;
    }
    const size_t slot = disperse_slots_find(&pack->slots, id);
    if (slot == DISPERSE_NONE) {
        return DISPERSE_UNKNOWN_ID;
    }
    write_circle(pack, slot, 0, NULL, centre, radius);
    return DISPERSE_OK;
}

size_t disperse_pack_count(const disperse_pack *pack) {
    return pack ? disperse_slots_live(&pack->slots) : 0;
}

disperse_status disperse_pack_list(const disperse_pack *pack, size_t capacity, disperse_id *ids,
                                   double *centres, double *radii) {
    if (!pack) {
        return DISPERSE_BAD_ARGUMENT;
    }
    if (capacity < disperse_slots_live(&pack->slots)) {
        return DISPERSE_SHORT_BUFFER;
    }
    for (size_t slot = 0, at = 0; slot < pack->slots.count; slot++) {
        if (disperse_slots_is_taken(&pack->slots, slot)) {
            write_circle(pack, slot, at++, ids, centres, radii);
        }
    }
    return DISPERSE_OK;
}

disperse_status disperse_pack_report(const disperse_pack *pack, disperse_report *report) {
    if (!pack || !report) {
        return DISPERSE_BAD_ARGUMENT;
    }
    const char *method = pack->options.algorithm == DISPERSE_PACK_SPLIT ? "split" : "calm";
    *report = disperse_pack_tally_report(&pack->tally, &pack->container, method,
                                         disperse_max(disperse_sum_value(pack->covered), 0));
    return DISPERSE_OK;
}

disperse_status disperse_pack_get_figures(const disperse_pack *pack,
                                          disperse_pack_figures *figures) {
    if (!pack || !figures) {
        return DISPERSE_BAD_ARGUMENT;
    }
    *figures = disperse_pack_tally_figures(&pack->tally, &pack->container, &pack->frame,
                                           pack->outline.capacity);
    return DISPERSE_OK;
}
