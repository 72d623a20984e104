/* Starting from saved circles. They all go to the gaps, from which both algorithms can carry on. */
#include "pack/online/handle.h"

#include "core/memory.h"

/* The overlap that pack.h allows, as a share of the outline's size. */
static const double promised_overlap = 1e-12;

/* Centres this far apart, in least radii, are still in different cells of the index. */
static const double least_apart = 1.0 / 16;

typedef struct arrival {
    pack_disc disc;
    double tolerance, least_distance;
} arrival;

static bool is_clear(void *context, const pack_resident *resident) {
    const arrival *self = context;
    const pack_disc *other = &resident->disc;
    return hypot(other->x - self->disc.x, other->y - self->disc.y) >=
           disperse_max(other->radius + self->disc.radius - self->tolerance, self->least_distance);
}

static disperse_status admit(disperse_pack *pack, size_t slot, const double *centre,
                             double radius) {
    disperse_status status = disperse_pack_check(radius);
    status = status == DISPERSE_OK && !(isfinite(centre[0]) && isfinite(centre[1]))
                 ? DISPERSE_NOT_FINITE
                 : status;
    if (status != DISPERSE_OK) {
        return status;
    }
    const pack_frame *frame = &pack->frame;
    const pack_outline *outline = &pack->outline;
    const double x = (centre[0] - frame->origin.x) / frame->unit;
    const double y = (centre[1] - frame->origin.y) / frame->unit;
    const pack_point own = {x * frame->across.x + y * frame->across.y,
                            x * frame->up.x + y * frame->up.y};
    pack->saved[slot] = (pack_point){centre[0], centre[1]};
    pack->circles[slot] = (pack_circle){.centre = own, .radius = radius, .is_as_saved = true};
    const double magnitude = fabs(frame->origin.x) + fabs(frame->origin.y) + frame->size;
    arrival self = {pack_disc_for(pack, slot),
                    promised_overlap * outline->size + disperse_resolution(magnitude) / frame->unit,
                    least_apart * DISPERSE_PACK_LEAST_RADIUS * outline->size};
    pack_disc_tree *discs = &pack->still.gaps.discs;
    if (!pack_is_inside(outline, own, self.disc.radius - self.tolerance) ||
        !disperse_pack_disc_tree_visit(discs, self.disc, is_clear, &self)) {
        return DISPERSE_IMPOSSIBLE_STATE;
    }
    disperse_pack_disc_tree_insert(discs, outline, self.disc, slot);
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
    if (!pack->saved || !disperse_pack_bottom_left_reserve(&pack->still.gaps, allocator, count) ||
        !DISPERSE_RESERVE_TIGHTLY(allocator, pack->circles, pack->circle_capacity, count) ||
        !DISPERSE_RESERVE(allocator, pack->slots.generations, pack->slots.capacity, count)) {
        return DISPERSE_NO_MEMORY;
    }
    for (size_t slot = 0; slot < count; slot++) {
        const disperse_status status = admit(pack, slot, centres + 2 * slot, radii[slot]);
        if (status != DISPERSE_OK) {
            pack_disc_tree_clear(&pack->still.gaps.discs);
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
    pack->tally.inserted = pack->covered;
    pack->tally.count += count;
    pack->credit = disperse_sum_value(pack->weight);
    return DISPERSE_OK;
}
