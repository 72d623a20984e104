/* Starting from saved circles. They all go to the gaps, from which both algorithms can carry on. */
#include "pack/online/handle.h"

#include "core/memory.h"

/* The overlap that pack.h allows, as a share of the outline's size. */
static const double promised_overlap = 1e-12;

/* Centres this far apart, in least radii, are still in different cells of the index. */
static const double least_apart = 1.0 / 16;

static disperse_status admit(disperse_pack *pack, size_t slot, const double *centre,
                             double radius) {
    DISPERSE_TRY(disperse_pack_check(radius));
    if (!isfinite(centre[0]) || !isfinite(centre[1])) {
        return DISPERSE_NOT_FINITE;
    }
    const pack_vessel *vessel = &pack->vessel;
    const pack_outline *outline = &vessel->outline;
    const double x = (centre[0] - vessel->origin.x) / vessel->unit;
    const double y = (centre[1] - vessel->origin.y) / vessel->unit;
    const pack_point own = {x * vessel->across.x + y * vessel->across.y,
                            x * vessel->up.x + y * vessel->up.y};
    pack->saved[slot] = (pack_point){centre[0], centre[1]};
    pack->circles[slot] = (pack_circle){.centre = own, .radius = radius, .is_as_saved = true};
    const double magnitude = fabs(vessel->origin.x) + fabs(vessel->origin.y) + vessel->size;
    const double tolerance =
        promised_overlap * outline->size + disperse_resolution(magnitude) / vessel->unit;
    const double least_distance = least_apart * DISPERSE_PACK_LEAST_RADIUS * outline->size;
    const pack_disc disc = pack_disc_for(pack, slot);
    if (!pack_is_inside(outline, own, disc.radius - tolerance)) {
        return DISPERSE_IMPOSSIBLE_STATE;
    }
    pack_walk walk;
    for (const pack_resident *other = pack_first_in_way(&walk, &pack->gaps, disc); other;
         other = disperse_pack_walk_next(&walk)) {
        if (hypot(other->disc.x - disc.x, other->disc.y - disc.y) <
            disperse_max(other->disc.radius + disc.radius - tolerance, least_distance)) {
            return DISPERSE_IMPOSSIBLE_STATE;
        }
    }
    pack_gaps_insert(&pack->gaps, disc, slot);
    return DISPERSE_OK;
}

disperse_status disperse_pack_restore(disperse_pack *pack, size_t count, const double *centres,
                                      const double *radii, disperse_id *ids, size_t *refused) {
    size_t unwanted = 0;
    refused = refused ? refused : &unwanted;
    *refused = DISPERSE_NONE;
    if (!pack || pack->slots.count > 0 || (count > 0 && !(centres && radii))) {
        return DISPERSE_BAD_ARGUMENT;
    }
    if (count == 0 || count > DISPERSE_MAX_SLOTS) {
        return count == 0 ? DISPERSE_OK : DISPERSE_COUNT_LIMIT;
    }
    const disperse_allocator *allocator = &pack->options.allocator;
    disperse_release(allocator, pack->saved);
    pack->saved = disperse_allocate(allocator, count, sizeof *pack->saved);
    if (!pack->saved || !disperse_pack_gaps_reserve(&pack->gaps, allocator, count) ||
        !disperse_pack_reserve(pack, count) ||
        !DISPERSE_RESERVE(allocator, pack->slots.generations, pack->slots.capacity, count)) {
        return DISPERSE_NO_MEMORY;
    }
    for (size_t slot = 0; slot < count; slot++) {
        const disperse_status status = admit(pack, slot, centres + 2 * slot, radii[slot]);
        if (status != DISPERSE_OK) {
            pack_disc_tree_clear(&pack->gaps.discs);
            *refused = slot;
            return status;
        }
    }
    for (size_t slot = 0; slot < count; slot++) {
        const disperse_id id = disperse_slots_take(&pack->slots);
        pack_weigh(pack, slot, 1);
        if (ids) {
            ids[slot] = id;
        }
    }
    pack->is_indexed = true;
    pack->tally.inserted = pack->covered;
    pack->tally.count += count;
    pack->credit = disperse_sum_value(pack->weight);
    return DISPERSE_OK;
}
