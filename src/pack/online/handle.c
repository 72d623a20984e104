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
    DISPERSE_TRY(disperse_pack_read_container(container, made.options.gap, false, &made.vessel));
    disperse_pack_set_unit(&made.vessel, pack_unit_for(made.vessel.size));
    made.vessel.outline.gathers = pack_is_disk(&made.vessel.outline);
    made.gaps.outline = made.obstacles.outline = made.vessel.outline;
    made.survey_limit = SURVEY_LIMIT;
    made.split_limit = disperse_pack_split_limit(&made.vessel.outline);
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
    disperse_pack_drop_layout(pack);
    disperse_release(allocator, pack->circles);
    disperse_release(allocator, pack->moved);
    disperse_release(allocator, pack->saved);
    disperse_release(allocator, pack);
}

/* Writes a slot's circle as entry `at` of the caller's arrays. */
static void write_circle(const disperse_pack *pack, size_t slot, size_t at, disperse_id *ids,
                         double *centres, double *radii) {
    if (ids) {
        ids[at] = disperse_slots_id(&pack->slots, slot);
    }
    if (centres) {
        const pack_point centre = pack_known_centre(pack, slot);
        centres[2 * at] = centre.x;
        centres[2 * at + 1] = centre.y;
    }
    if (radii) {
        radii[at] = pack->circles[slot].radius;
    }
}

static bool holds_each_circle_once(const disperse_pack *pack) {
    const size_t live = disperse_slots_live(&pack->slots);
    const size_t held = pack->tree.count > 0 ? pack->tree.count - pack->tree.ghosts
                        : pack->on_shelves   ? pack->obstacles.discs.count + pack->shelves.circles
                                             : pack->gaps.discs.count;
    return held == live && pack->gaps.discs.count == (pack->is_indexed ? live : 0);
}

/* Settles a newcomer. `former` is the radius that it grows from, or 0. */
static disperse_status place(disperse_pack *pack, size_t slot, double former) {
    const pack_vessel *vessel = &pack->vessel;
    const double room = pack_room_for(pack, slot);
    const bool within =
        room < vessel->outline.size &&
        pack_within(disperse_sum_value(pack->weight) + room * room, vessel->outline.capacity);
    disperse_status status = DISPERSE_NO_ROOM;
    if (pack->options.algorithm == DISPERSE_PACK_AUTO) {
        status = disperse_pack_add_by_auto(pack, slot, within);
    } else if (within) {
        status = pack_others(pack, slot) < pack->split_limit
                     ? disperse_pack_add_by_split(pack, slot)
                     : DISPERSE_WORK_LIMIT;
    }
    if (status == DISPERSE_NO_ROOM) {
        disperse_pack_tally_rejection(
            &pack->tally, vessel, pack->circles[slot].radius / vessel->unit, former / vessel->unit);
        disperse_pack_forget_old_moves(pack);
    }
    return status;
}

/* Adds a circle and writes it as entry `at`. */
static disperse_status add_one(disperse_pack *pack, double radius, size_t at, disperse_id *ids,
                               double *centres) {
    DISPERSE_TRY(disperse_pack_check(radius));
    DISPERSE_TRY(disperse_slots_prepare_take(&pack->slots, &pack->options.allocator));
    const size_t slot = disperse_slots_next(&pack->slots);
    if (!disperse_pack_reserve(pack, slot + 1)) {
        return DISPERSE_NO_MEMORY;
    }
    pack->circles[slot] = (pack_circle){.radius = radius};
    DISPERSE_TRY(place(pack, slot, 0));
    disperse_slots_take(&pack->slots);
    DISPERSE_ASSERT(holds_each_circle_once(pack) && !pack->moves_are_old);
    pack_weigh(pack, slot, 1);
    const double scaled = radius / pack->vessel.unit;
    disperse_sum_add(&pack->tally.inserted, scaled * scaled);
    pack->tally.count++;
    write_circle(pack, slot, at, ids, centres, NULL);
    return DISPERSE_OK;
}

static void forget_moves(disperse_pack *pack) {
    pack->moves_are_old = true;
    disperse_pack_forget_old_moves(pack);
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
        forget_moves(pack);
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

/* Gives a live circle a new radius: where it is, after a nudge, or in a new place. */
static disperse_status refit(disperse_pack *pack, size_t slot, double radius) {
    pack_circle *circle = &pack->circles[slot];
    const double former = circle->radius;
    const pack_disc disc = pack_disc_for(pack, slot);
    const double room = (radius + pack->options.gap / 2) / pack->vessel.unit;
    const bool has_room = radius <= former || (pack->tree.count > 0 &&
                                               room * room <= -pack->tree.items[circle->home].key);
    const bool nudges = !has_room && pack->options.algorithm == DISPERSE_PACK_AUTO;
    if (nudges && !disperse_pack_index(pack)) {
        return DISPERSE_NO_MEMORY;
    }
    if (pack->is_indexed) {
        disperse_pack_disc_tree_remove(&pack->gaps.discs, disc);
    }
    circle->radius = radius;
    disperse_status status = has_room ? DISPERSE_OK : DISPERSE_NO_ROOM;
    status =
        nudges ? disperse_pack_nudge(pack, slot, pack_room_for(pack, slot) - disc.radius) : status;
    status = status == DISPERSE_NO_ROOM ? place(pack, slot, former) : status;
    circle->radius = status == DISPERSE_OK ? radius : former;
    if (pack->is_indexed && (has_room || status != DISPERSE_OK)) {
        pack_gaps_insert(&pack->gaps, pack_disc_for(pack, slot), slot);
    }
    DISPERSE_ASSERT(holds_each_circle_once(pack));
    return status;
}

static disperse_status find_live(const disperse_pack *pack, disperse_id id, size_t *slot) {
    if (!pack) {
        return DISPERSE_BAD_ARGUMENT;
    }
    *slot = disperse_slots_find(&pack->slots, id);
    return *slot == DISPERSE_NONE ? DISPERSE_UNKNOWN_ID : DISPERSE_OK;
}

disperse_status disperse_pack_resize(disperse_pack *pack, disperse_id id, double radius,
                                     double *centre) {
    size_t slot = 0;
    DISPERSE_TRY(find_live(pack, id, &slot));
    DISPERSE_TRY(disperse_pack_check(radius));
    const double former = pack->circles[slot].radius / pack->vessel.unit;
    const double scaled = radius / pack->vessel.unit;
    const disperse_sum sums[2] = {pack->weight, pack->covered};
    pack->moves_are_old = true;
    pack_weigh(pack, slot, -1);
    const disperse_status status = refit(pack, slot, radius);
    if (status != DISPERSE_OK) {
        pack->weight = sums[0];
        pack->covered = sums[1];
        return status;
    }
    pack_weigh(pack, slot, 1);
    disperse_pack_forget_old_moves(pack);
    disperse_sum_add(&pack->tally.inserted, disperse_max((scaled - former) * (scaled + former), 0));
    /* Its own move counts with its former area. */
    if (pack->circles[slot].moved) {
        disperse_sum_add(&pack->tally.moved, -scaled * scaled);
        disperse_sum_add(&pack->tally.moved, former * former);
    }
    write_circle(pack, slot, 0, NULL, centre, NULL);
    return DISPERSE_OK;
}

disperse_status disperse_pack_remove(disperse_pack *pack, disperse_id id) {
    size_t slot = 0;
    DISPERSE_TRY(find_live(pack, id, &slot));
    if (!disperse_slots_vacate(&pack->slots, &pack->options.allocator, slot)) {
        return DISPERSE_NO_MEMORY;
    }
    forget_moves(pack);
    disperse_pack_leave(pack, slot);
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
    size_t slot = 0;
    DISPERSE_TRY(find_live(pack, id, &slot));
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
    *report = disperse_pack_tally_report(&pack->tally, &pack->vessel, method,
                                         disperse_max(disperse_sum_value(pack->covered), 0));
    return DISPERSE_OK;
}

disperse_status disperse_pack_get_figures(const disperse_pack *pack,
                                          disperse_pack_figures *figures) {
    if (!pack || !figures) {
        return DISPERSE_BAD_ARGUMENT;
    }
    *figures = disperse_pack_tally_figures(&pack->tally, &pack->vessel);
    return DISPERSE_OK;
}
