/* The default online algorithm: free room first, then the room of a few smaller circles, then a
 * rearrangement that earlier insertions have paid for, and Split Packing as the last resort that
 * keeps the promise. */
#include "pack/online/handle.h"

#include "core/invariant.h"
#include "core/memory.h"

enum {
    CROWD_SAMPLE = 64,    /* circles seen before their mean size is trusted */
    FEW = 50,             /* so few are worth rearranging even past the capacity */
    MAX_OBSTACLES = 512,  /* large circles that a rearranged crowd flows round */
    MOST_DISPLACED = 3,   /* times its own weight, by a newcomer */
    MOVES_PER_CREDIT = 10 /* the weight that a unit of inserted weight pays to move */
};

/* Circles are a crowd when as many as the gaps can take would cover less than this share. */
static const double crowd_coverage = 0.3;

/* In a rearranged crowd, a circle above this share of the inradius is an obstacle: its bounding
 * square would waste much room on a shelf. */
static const double obstacle_share = 1.0 / 16;

enum {
    /* Shelves in use are given up only well below the limit, lest the two take turns. */
    FEWEST_ON_SHELVES = DISPERSE_PACK_BOTTOM_LEFT_LIMIT / 2,
    /* A rearrangement leaves the gaps room for later arrivals. */
    MOST_REARRANGED_IN_GAPS = DISPERSE_PACK_BOTTOM_LEFT_LIMIT * 3 / 4
};

/* METHOD.md adds these up to the factor that the documentation promises. */
_Static_assert((MOVES_PER_CREDIT + 1) * MOVES_PER_CREDIT <=
                   (26 - MOST_DISPLACED - MOVES_PER_CREDIT) * (MOVES_PER_CREDIT - 1),
               "auto must move at most 26 times the inserted area more than split");

/* Whether `count` circles of this total weight call for shelves: they are many, or so small that
 * the most that the gaps can take would leave the container largely empty. */
static bool is_crowd(const pack_outline *outline, size_t count, double weight) {
    return count > DISPERSE_PACK_BOTTOM_LEFT_LIMIT ||
           (count > CROWD_SAMPLE && DISPERSE_PI * weight * DISPERSE_PACK_BOTTOM_LEFT_LIMIT <
                                        crowd_coverage * outline->area * (double)count);
}

static disperse_status place_in_gaps(disperse_pack *pack, pack_bottom_left *gaps, size_t slot,
                                     pack_disc *disc) {
    if (!disperse_pack_bottom_left_reserve(gaps, &pack->options.allocator, gaps->count + 1)) {
        return DISPERSE_NO_MEMORY;
    }
    if (!disperse_pack_bottom_left_find(gaps, &pack->outline, disc)) {
        return DISPERSE_NO_ROOM;
    }
    disperse_pack_bottom_left_insert(gaps, *disc, slot);
    return DISPERSE_OK;
}

static disperse_status place_on_shelves(disperse_pack *pack, pack_still_layout *still, bool snug,
                                        pack_disc *disc, uint32_t *block) {
    const disperse_allocator *allocator = &pack->options.allocator;
    return disperse_pack_bottom_left_reserve(&still->gaps, allocator, 0)
               ? disperse_pack_shelves_place(&still->shelves, allocator, &pack->outline,
                                             &still->gaps, snug, disc, block)
               : DISPERSE_NO_MEMORY;
}

static void adopt(disperse_pack *pack, pack_still_layout layout) {
    disperse_pack_still_layout_free(&pack->still, &pack->options.allocator);
    disperse_pack_split_tree_free(&pack->tree, &pack->options.allocator);
    pack->still = layout;
    for (size_t i = 0; i < layout.gaps.count; i++) {
        const pack_resident *resident = &layout.gaps.residents[i];
        disperse_pack_settle(pack, resident->owner,
                             (pack_point){resident->disc.x, resident->disc.y}, 0);
    }
}

/* Looks for a gap among circles that the shelves or the split tree hold. If there is one, they all
 * stay where they are and pass to the gaps. */
static disperse_status place_by_survey(disperse_pack *pack, size_t newcomer, pack_disc *disc) {
    pack_bottom_left *survey = &pack->survey;
    if (survey->count == 0) {
        if (!disperse_pack_bottom_left_reserve(survey, &pack->options.allocator,
                                               disperse_slots_live(&pack->slots) + 1)) {
            return DISPERSE_NO_MEMORY;
        }
        for (size_t slot = 0; slot < pack->slots.count; slot++) {
            if (disperse_slots_is_taken(&pack->slots, slot)) {
                const pack_point centre = pack->circles[slot].centre;
                const pack_disc live = {centre.x, centre.y, pack_room_for(pack, slot)};
                disperse_pack_bottom_left_insert(survey, live, slot);
            }
        }
    }
    const disperse_status status = place_in_gaps(pack, survey, newcomer, disc);
    if (status == DISPERSE_OK) {
        adopt(pack, (pack_still_layout){.gaps = *survey});
        *survey = (pack_bottom_left){0};
    }
    return status;
}

static disperse_status place_without_moves(disperse_pack *pack, size_t newcomer, bool crowd) {
    const size_t live = disperse_slots_live(&pack->slots);
    pack_still_layout *still = &pack->still;
    pack_disc disc = {.radius = pack_room_for(pack, newcomer)};
    uint32_t block = 0;
    disperse_status status = DISPERSE_NO_ROOM;
    if (pack->tree.count == 0 &&
        (crowd || (still->shelves.circles > 0 && live > FEWEST_ON_SHELVES))) {
        const bool repeated = pack->circles[newcomer].radius == pack->last_radius;
        status = place_on_shelves(pack, still, repeated, &disc, &block);
    }
    if (status == DISPERSE_NO_ROOM && live < DISPERSE_PACK_BOTTOM_LEFT_LIMIT) {
        status = still->gaps.count == live ? place_in_gaps(pack, &still->gaps, newcomer, &disc)
                                           : place_by_survey(pack, newcomer, &disc);
    }
    if (status == DISPERSE_OK) {
        disperse_pack_settle(pack, newcomer, (pack_point){disc.x, disc.y}, block);
    }
    return status;
}

/* Fills `layout` with the newcomer, at its lowest place among the discs from `threshold` up, and
 * with every disc that it leaves alone. Returns how many it displaces, or DISPERSE_NONE. */
static size_t displace(disperse_pack *pack, size_t newcomer, double threshold,
                       pack_bottom_left *layout, disperse_keyed *displaced) {
    const pack_bottom_left *gaps = &pack->still.gaps;
    pack_disc disc = {.radius = pack_room_for(pack, newcomer)};
    disperse_pack_bottom_left_clear(layout);
    for (const pack_resident *old = gaps->residents; old < gaps->residents + gaps->count; old++) {
        if (old->disc.radius >= threshold) {
            disperse_pack_bottom_left_insert(layout, old->disc, old->owner);
        }
    }
    if (layout->count == gaps->count ||
        !disperse_pack_bottom_left_find(layout, &pack->outline, &disc)) {
        return DISPERSE_NONE;
    }
    disperse_pack_bottom_left_insert(layout, disc, newcomer);
    size_t count = 0;
    double weight = 0;
    for (const pack_resident *old = gaps->residents; old < gaps->residents + gaps->count; old++) {
        const double radius = old->disc.radius;
        if (radius < threshold && pack_closer_than(&disc, old->disc.x, old->disc.y, radius)) {
            displaced[count++] = (disperse_keyed){-radius, old->owner};
            weight += radius * radius;
        } else if (radius < threshold) {
            disperse_pack_bottom_left_insert(layout, old->disc, old->owner);
        }
    }
    return weight <= MOST_DISPLACED * disc.radius * disc.radius ? count : DISPERSE_NONE;
}

/* Gives the newcomer the room of some smaller circles, if they all find other gaps. */
static disperse_status make_way(disperse_pack *pack, size_t newcomer) {
    /* Of the newcomer's radius: only smaller circles yield, and the smallest are asked first. */
    static const double shares[] = {0.4, 0.7, 1};
    const disperse_allocator *allocator = &pack->options.allocator;
    const size_t live = pack->still.gaps.count;
    pack_still_layout layout = {0};
    disperse_keyed *displaced = disperse_allocate(allocator, 2 * live, sizeof *displaced);
    const bool ready = displaced && disperse_pack_prepare_moves(pack) &&
                       disperse_pack_bottom_left_reserve(&layout.gaps, allocator, live + 1);
    disperse_status status = ready ? DISPERSE_NO_ROOM : DISPERSE_NO_MEMORY;
    for (size_t k = 0; k < sizeof shares / sizeof *shares && status == DISPERSE_NO_ROOM; k++) {
        const size_t count = displace(pack, newcomer, shares[k] * pack_room_for(pack, newcomer),
                                      &layout.gaps, displaced);
        if (count != DISPERSE_NONE) {
            disperse_sort(displaced, count, displaced + count);
            status = DISPERSE_OK;
        }
        for (size_t i = 0; status == DISPERSE_OK && i < count; i++) {
            pack_disc disc = {.radius = -displaced[i].key};
            status = place_in_gaps(pack, &layout.gaps, displaced[i].index, &disc);
        }
    }
    if (status == DISPERSE_OK) {
        adopt(pack, layout);
    } else {
        disperse_pack_still_layout_free(&layout, allocator);
    }
    disperse_release(allocator, displaced);
    return status;
}

/* Takes up a rehearsed layout, whose shelves hold these items. It is built again in the memory of
 * the old shelves, so that two whole layouts are never held at once. */
static disperse_status perform(disperse_pack *pack, pack_still_layout *layout,
                               const disperse_keyed *items, size_t count) {
    const disperse_allocator *allocator = &pack->options.allocator;
    if (!disperse_pack_prepare_moves(pack) ||
        (count > 0 &&
         !disperse_pack_shelves_restart(&pack->still.shelves, allocator, &pack->outline,
                                        &layout->shelves, layout->gaps.count))) {
        return DISPERSE_NO_MEMORY;
    }
    pack_still_layout performed = {.gaps = layout->gaps};
    layout->gaps = (pack_bottom_left){0};
    if (count > 0) {
        performed.shelves = pack->still.shelves;
        pack->still.shelves = (pack_shelves){0};
    }
    adopt(pack, performed);
    for (size_t i = 0; i < count; i++) {
        pack_disc disc = {.radius = pack_room_for(pack, items[i].index)};
        uint32_t block = 0;
        const disperse_status repeated = place_on_shelves(pack, &pack->still, true, &disc, &block);
        DISPERSE_ASSERT(repeated == DISPERSE_OK);
        disperse_pack_settle(pack, items[i].index, (pack_point){disc.x, disc.y}, block);
    }
    return DISPERSE_OK;
}

/* Rehearses a layout with the first `in_gaps` of the sorted items in the gaps and the rest on
 * shelves, and takes it up only if it holds them all. */
static disperse_status try_layout(disperse_pack *pack, const disperse_keyed *items, size_t count,
                                  size_t in_gaps) {
    pack_still_layout layout = {.shelves.rehearsing = true};
    disperse_status status = DISPERSE_OK;
    for (size_t i = 0; i < count && status == DISPERSE_OK; i++) {
        pack_disc disc = {.radius = pack_room_for(pack, items[i].index)};
        uint32_t block = 0;
        status = i < in_gaps ? place_in_gaps(pack, &layout.gaps, items[i].index, &disc)
                             : place_on_shelves(pack, &layout, true, &disc, &block);
    }
    if (status == DISPERSE_OK) {
        status = perform(pack, &layout, items + in_gaps, count - in_gaps);
    }
    disperse_pack_still_layout_free(&layout, &pack->options.allocator);
    return status;
}

/* How many of the sorted items go to the gaps. */
static size_t count_for_gaps(const pack_outline *outline, const disperse_keyed *items,
                             size_t count) {
    const bool few = count <= MOST_REARRANGED_IN_GAPS;
    const size_t most = few ? count : MAX_OBSTACLES;
    const double least = outline->inradius * (few ? DISPERSE_PACK_SPECK : obstacle_share);
    size_t large = 0;
    while (large < most && sqrt(-items[large].key) > least) {
        large++;
    }
    return count - large <= CROWD_SAMPLE ? count : large;
}

/* Places every circle anew, largest first. */
static disperse_status rearrange(disperse_pack *pack, size_t newcomer) {
    const disperse_allocator *allocator = &pack->options.allocator;
    const size_t count = disperse_slots_live(&pack->slots) + 1;
    disperse_keyed *items = disperse_allocate(allocator, count, sizeof *items);
    disperse_keyed *scratch = disperse_allocate(allocator, count, sizeof *scratch);
    const bool ready = items && scratch;
    if (ready) {
        disperse_pack_write_items(pack, newcomer, items);
        disperse_sort(items, count, scratch);
    }
    disperse_release(allocator, scratch);
    disperse_status status = DISPERSE_NO_MEMORY;
    if (ready) {
        const size_t in_gaps = count_for_gaps(&pack->outline, items, count);
        status = try_layout(pack, items, count, in_gaps);
        /* Shelves alone find the square grid, which the gaps pass over for a lower place. */
        if (status == DISPERSE_NO_ROOM && in_gaps > 0) {
            status = try_layout(pack, items, count, 0);
        }
    }
    disperse_release(allocator, items);
    return status;
}

disperse_status disperse_pack_add_by_auto(disperse_pack *pack, size_t newcomer, bool within) {
    const pack_outline *outline = &pack->outline;
    const size_t live = disperse_slots_live(&pack->slots);
    const double radius = pack_room_for(pack, newcomer);
    const double weight = disperse_sum_value(pack->weight);
    const double total = weight + radius * radius;
    const double credit = pack->credit + radius * radius;
    const bool paid = credit * MOVES_PER_CREDIT >= weight;
    if (radius > outline->inradius + pack_tolerance(outline) ||
        DISPERSE_PI * total > outline->area) {
        return DISPERSE_NO_ROOM;
    }
    const size_t specks = radius < DISPERSE_PACK_SPECK * outline->inradius ? pack->specks + 1 : 0;
    const bool crowd = specks > CROWD_SAMPLE || is_crowd(outline, live + 1, total);
    /* Leaving the split tree must wait for credit, or coming back to it would go unpaid. */
    disperse_status status = pack->tree.count > 0 && within && !paid
                                 ? DISPERSE_NO_ROOM
                                 : place_without_moves(pack, newcomer, crowd);
    const bool may_move = within || live < FEW;
    if (status == DISPERSE_NO_ROOM && may_move && pack->still.gaps.count == live &&
        live < DISPERSE_PACK_BOTTOM_LEFT_LIMIT) {
        status = make_way(pack, newcomer);
    }
    const bool attempted = status == DISPERSE_NO_ROOM && may_move && paid;
    if (attempted) {
        status = rearrange(pack, newcomer);
    }
    if (status == DISPERSE_NO_ROOM && within) {
        status = disperse_pack_add_by_split(pack, newcomer);
    }
    if (status == DISPERSE_OK) {
        pack->credit = attempted ? 0 : credit;
        pack->specks = specks;
        pack->last_radius = pack->circles[newcomer].radius;
    }
    return status;
}
