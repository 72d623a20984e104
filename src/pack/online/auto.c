/* The default online algorithm: free room first, then the room of a few smaller circles, then a
 * rearrangement that earlier insertions have paid for, and Split Packing as the last resort that
 * keeps the promise. */
#include "pack/online/handle.h"

#include "core/invariant.h"
#include "core/memory.h"

enum {
    CROWD_SAMPLE = 64,    /* circles seen before their mean size is trusted */
    FEW = 50,             /* so few are worth rearranging even past the capacity */
    FEW_IN_A_DISK = 512,  /* so few still make way then, since a heap meets the rim badly */
    MAX_OBSTACLES = 512,  /* large circles that a rearranged crowd flows round */
    OUTSIZE = 16,         /* times the mean weight */
    MOST_PROPOSALS = 32,  /* of the guide for one circle; so many cost about what a search does */
    BLOCKS_A_CIRCLE = 2,  /* at most, in the guide, lest dust beside a giant eat up memory */
    MOST_DISPLACED = 3,   /* times its own weight, by a newcomer */
    MOVES_PER_CREDIT = 10 /* the weight that a unit of inserted weight pays to move */
};

/* Circles are a crowd when as many as the gaps can take would cover less than this share. */
static const double crowd_coverage = 0.3;

/* A square's critical density. Up to it, circles move for a newcomer in a rectangle or a disk too,
 * although less is promised there. */
static const double movable_coverage = 0.539;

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

static disperse_status place_in_gaps(disperse_pack *pack, const pack_outline *outline,
                                     pack_bottom_left *gaps, size_t slot, pack_disc *disc) {
    if (!disperse_pack_bottom_left_reserve(gaps, &pack->options.allocator, gaps->discs.count + 1)) {
        return DISPERSE_NO_MEMORY;
    }
    if (!disperse_pack_bottom_left_find(gaps, outline, disc)) {
        return DISPERSE_NO_ROOM;
    }
    disperse_pack_disc_tree_insert(&gaps->discs, outline, *disc, slot);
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

/* Shelves are for a new circle in a crowd, unless the gaps hold too many to cut them round. They
 * would not gather round the middle. */
static bool suits_shelves(const disperse_pack *pack, size_t newcomer, bool crowd) {
    const size_t live = disperse_slots_live(&pack->slots);
    return pack->tree.count == 0 && pack_others(pack, newcomer) == live &&
           pack->still.gaps.discs.count <= DISPERSE_PACK_BOTTOM_LEFT_LIMIT &&
           ((crowd && !pack->outline.gathers) ||
            (pack->still.shelves.circles > 0 && live > FEWEST_ON_SHELVES));
}

static disperse_status add_to_shelves(disperse_pack *pack, size_t newcomer) {
    if (pack->has_survey && !disperse_pack_index(pack)) {
        return DISPERSE_NO_MEMORY;
    }
    const bool repeated = pack->circles[newcomer].radius == pack->last_radius;
    pack_disc disc = {.radius = pack_room_for(pack, newcomer)};
    uint32_t block = 0;
    const disperse_status status = place_on_shelves(pack, &pack->still, repeated, &disc, &block);
    if (status == DISPERSE_OK) {
        disperse_pack_settle(pack, newcomer, (pack_point){disc.x, disc.y}, block);
        if (pack->has_survey) {
            disperse_pack_disc_tree_insert(&pack->survey.discs, &pack->outline, disc, newcomer);
        }
    }
    return status;
}

static bool note_owner(void *context, const pack_resident *resident) {
    *(size_t *)context = resident->owner;
    return false;
}

/* Takes the first free place that the guide proposes. A block that proves to be covered stays with
 * the circle in the way, and so is not proposed again until that leaves. */
static disperse_status add_as_guided(disperse_pack *pack, size_t newcomer) {
    pack_bottom_left *index = disperse_pack_index(pack);
    pack_shelves *shelves = &pack->guide.shelves;
    for (size_t k = 0;
         index && k < MOST_PROPOSALS && shelves->circles < BLOCKS_A_CIRCLE * index->discs.count;
         k++) {
        pack_disc disc = {.radius = pack_room_for(pack, newcomer)};
        uint32_t block = 0;
        const disperse_status status = place_on_shelves(pack, &pack->guide, false, &disc, &block);
        if (status != DISPERSE_OK) {
            return status;
        }
        size_t blocker = 0;
        const pack_disc range = {disc.x, disc.y, disc.radius - pack_tolerance(&pack->outline)};
        if (disperse_pack_disc_tree_visit(&index->discs, range, note_owner, &blocker)) {
            disperse_pack_disc_tree_insert(&index->discs, &pack->outline, disc, newcomer);
            disperse_pack_settle(pack, newcomer, (pack_point){disc.x, disc.y}, block);
            return DISPERSE_OK;
        }
        disperse_pack_shelves_tie(shelves, block, &pack->circles[blocker].home);
    }
    return index ? DISPERSE_NO_ROOM : DISPERSE_NO_MEMORY;
}

/* Looks for a gap among all the circles, and for the room of smaller ones. For a circle far above
 * a crowd's mean, first fit is slow and may miss free room, so it makes way first. */
static disperse_status add_to_gaps(disperse_pack *pack, size_t newcomer, bool may_move) {
    pack_bottom_left *index = disperse_pack_index(pack);
    pack_disc disc = {.radius = pack_room_for(pack, newcomer)};
    const double weight = disc.radius * disc.radius;
    const double allowance = may_move * MOST_DISPLACED * weight;
    const double others = (double)pack_others(pack, newcomer);
    const bool is_outsize = others > DISPERSE_PACK_BOTTOM_LEFT_LIMIT &&
                            weight * others > OUTSIZE * disperse_sum_value(pack->weight);
    disperse_status status = index ? DISPERSE_NO_ROOM : DISPERSE_NO_MEMORY;
    if (index && is_outsize) {
        status = disperse_pack_make_way(pack, index, newcomer, allowance);
    }
    if (status != DISPERSE_NO_ROOM) {
        return status;
    }
    status = place_in_gaps(pack, &pack->outline, index, newcomer, &disc);
    if (status == DISPERSE_OK) {
        disperse_pack_settle_indexed(pack, newcomer, disc);
    }
    return status == DISPERSE_NO_ROOM && may_move && !is_outsize
               ? disperse_pack_make_way(pack, index, newcomer, allowance)
               : status;
}

/* Takes up a rehearsed layout, whose shelves hold these items. It is built again in the memory of
 * the old shelves, so that two whole layouts are never held at once. */
static disperse_status perform(disperse_pack *pack, pack_still_layout *layout,
                               const disperse_keyed *items, size_t count) {
    const disperse_allocator *allocator = &pack->options.allocator;
    if (!disperse_pack_prepare_moves(pack) ||
        (count > 0 &&
         !disperse_pack_shelves_restart(&pack->still.shelves, allocator, &pack->outline,
                                        &layout->shelves, layout->gaps.discs.count))) {
        return DISPERSE_NO_MEMORY;
    }
    pack_still_layout performed = {.gaps = layout->gaps};
    layout->gaps = (pack_bottom_left){0};
    if (count > 0) {
        performed.shelves = pack->still.shelves;
        pack->still.shelves = (pack_shelves){0};
    }
    disperse_pack_adopt(pack, performed);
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
static disperse_status try_layout(disperse_pack *pack, const pack_outline *outline,
                                  const disperse_keyed *items, size_t count, size_t in_gaps) {
    pack_still_layout layout = {.shelves.rehearsing = true};
    disperse_status status = DISPERSE_OK;
    for (size_t i = 0; i < count && status == DISPERSE_OK; i++) {
        pack_disc disc = {.radius = pack_room_for(pack, items[i].index)};
        uint32_t block = 0;
        status = i < in_gaps ? place_in_gaps(pack, outline, &layout.gaps, items[i].index, &disc)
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
    const size_t count = pack_others(pack, newcomer) + 1;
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
        pack_outline outline = pack->outline;
        status = try_layout(pack, &outline, items, count, in_gaps);
        /* A large circle in the middle of a disk can leave no room for the next. */
        if (status == DISPERSE_NO_ROOM && outline.gathers) {
            outline.gathers = false;
            status = try_layout(pack, &outline, items, count, in_gaps);
        }
        /* Shelves alone find the square grid, which the gaps pass over for a lower place. */
        if (status == DISPERSE_NO_ROOM && in_gaps > 0) {
            status = try_layout(pack, &outline, items, count, 0);
        }
    }
    disperse_release(allocator, items);
    return status;
}

disperse_status disperse_pack_add_by_auto(disperse_pack *pack, size_t newcomer, bool within) {
    const pack_outline *outline = &pack->outline;
    const size_t live = pack_others(pack, newcomer);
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
    const bool may_move =
        within || live < FEW ||
        (!pack_is_triangle(outline) && DISPERSE_PI * total <= movable_coverage * outline->area);
    disperse_status status =
        suits_shelves(pack, newcomer, crowd) ? add_to_shelves(pack, newcomer) : DISPERSE_NO_ROOM;
    /* Not past the capacity, where a rejection would leave its proposals behind. */
    if (within && pack_is_guided(pack) && live == disperse_slots_live(&pack->slots)) {
        status = add_as_guided(pack, newcomer);
    }
    /* Leaving the split tree must wait for credit, or coming back to it would go unpaid. */
    const bool must_wait = pack->tree.count > 0 && !paid;
    const bool is_indexed = pack->has_survey || pack->still.gaps.discs.count == live;
    const bool looks_for_gaps =
        !within || (!must_wait && (is_indexed || live <= pack->survey_limit));
    if (status == DISPERSE_NO_ROOM && looks_for_gaps) {
        status =
            add_to_gaps(pack, newcomer, may_move || (outline->gathers && live < FEW_IN_A_DISK));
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
