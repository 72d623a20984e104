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
    MOST_PROPOSALS = 32,  /* by shelves for one circle; so many cost about what a search does */
    BLOCKS_A_CIRCLE = 2,  /* at most, among those, lest dust beside a giant eat up memory */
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
    FEWEST_ON_SHELVES = DISPERSE_PACK_GAPS_LIMIT / 2,
    /* A rearrangement leaves the gaps room for later arrivals. */
    MOST_REARRANGED_IN_GAPS = DISPERSE_PACK_GAPS_LIMIT * 3 / 4
};

/* METHOD.md adds these up to the factor that the documentation promises. */
_Static_assert((MOVES_PER_CREDIT + 1) * MOVES_PER_CREDIT <=
                   (26 - MOST_DISPLACED - MOVES_PER_CREDIT) * (MOVES_PER_CREDIT - 1),
               "auto must move at most 26 times the inserted area more than split");

/* Whether `count` circles of this total weight call for shelves: they are many, or so small that
 * the most that the gaps can take would leave the container largely empty. */
static bool is_crowd(const pack_outline *outline, size_t count, double weight) {
    return count > DISPERSE_PACK_GAPS_LIMIT ||
           (count > CROWD_SAMPLE && DISPERSE_PI * weight * DISPERSE_PACK_GAPS_LIMIT <
                                        crowd_coverage * outline->area * (double)count);
}

/* Whether the gaps are in charge of a crowd, so that shelves can only propose places. */
static bool must_check_shelves(const disperse_pack *pack) {
    return !pack->on_shelves && pack->gaps.discs.count > DISPERSE_PACK_GAPS_LIMIT;
}

/* Shelves are for a new circle in a crowd, but would not gather round the middle. Past the capacity
 * they do not propose, since a rejection would leave covered blocks behind. */
static bool suits_shelves(const disperse_pack *pack, size_t newcomer, bool crowd, bool within) {
    const size_t live = disperse_slots_live(&pack->slots);
    return pack->tree.count == 0 && pack_others(pack, newcomer) == live &&
           (within || !must_check_shelves(pack)) &&
           ((crowd && !pack->vessel.outline.gathers) ||
            (pack->shelves.circles > 0 && live > FEWEST_ON_SHELVES));
}

/* Puts the shelves in charge, and takes over the discs that they were cut round. */
static void leave_to_shelves(disperse_pack *pack, pack_gaps *large) {
    disperse_pack_gaps_free(&pack->obstacles, &pack->options.allocator);
    pack->obstacles = *large;
    *large = (pack_gaps){.outline = large->outline};
    disperse_pack_gaps_free(&pack->gaps, &pack->options.allocator);
    disperse_pack_split_tree_free(&pack->tree, &pack->options.allocator);
    pack->on_shelves = true;
    pack->is_indexed = false;
}

/* Takes the first free place on the shelves. A block that proves to be covered stays with the
 * circle in the way, and so is not proposed again until that leaves. */
static disperse_status add_to_shelves(disperse_pack *pack, size_t newcomer) {
    const disperse_allocator *allocator = &pack->options.allocator;
    if (pack->is_indexed && !disperse_pack_index(pack)) {
        return DISPERSE_NO_MEMORY;
    }
    const bool checks = must_check_shelves(pack);
    const bool repeated = pack->circles[newcomer].radius == pack->last_radius;
    pack_gaps *obstacles = pack->on_shelves || checks ? &pack->obstacles : &pack->gaps;
    pack_disc disc = {.radius = pack_room_for(pack, newcomer)};
    uint32_t block = 0;
    for (size_t k = 0;; k++) {
        if (checks && (k == MOST_PROPOSALS ||
                       pack->shelves.circles >= BLOCKS_A_CIRCLE * pack->gaps.discs.count)) {
            return DISPERSE_NO_ROOM;
        }
        DISPERSE_TRY(disperse_pack_shelves_place(&pack->shelves, allocator, obstacles, repeated,
                                                 &disc, &block));
        pack_walk walk;
        const pack_resident *blocker = checks ? pack_first_in_way(&walk, &pack->gaps, disc) : NULL;
        if (!blocker) {
            break;
        }
        disperse_pack_shelves_tie(&pack->shelves, block, &pack->circles[blocker->owner].home);
    }
    if (obstacles == &pack->gaps) {
        leave_to_shelves(pack, obstacles);
    } else if (pack->is_indexed) {
        pack_gaps_insert(&pack->gaps, disc, newcomer);
    }
    disperse_pack_settle(pack, newcomer, (pack_point){disc.x, disc.y}, block);
    return DISPERSE_OK;
}

/* Shelves the items, and unless that is a rehearsal, settles them. */
static disperse_status shelve(disperse_pack *pack, pack_shelves *shelves, pack_gaps *obstacles,
                              const disperse_keyed *items, size_t count) {
    for (size_t i = 0; i < count; i++) {
        pack_disc disc = {.radius = pack_room_for(pack, items[i].index)};
        uint32_t block = 0;
        DISPERSE_TRY(disperse_pack_shelves_place(shelves, &pack->options.allocator, obstacles, true,
                                                 &disc, &block));
        if (!shelves->rehearsing) {
            disperse_pack_settle(pack, items[i].index, (pack_point){disc.x, disc.y}, block);
        }
    }
    return DISPERSE_OK;
}

/* Rehearses a layout with the first `in_gaps` of the sorted items in the gaps and the rest on
 * shelves. If it holds them all, it is built again in the memory of the old shelves, so that two
 * whole layouts are never held at once. */
static disperse_status lay_out(disperse_pack *pack, pack_gaps *large, pack_shelves *rehearsal,
                               const disperse_keyed *items, size_t count, size_t in_gaps) {
    const disperse_allocator *allocator = &pack->options.allocator;
    disperse_pack_shelves_free(rehearsal, allocator);
    rehearsal->rehearsing = true;
    pack_disc_tree_clear(&large->discs);
    for (size_t i = 0; i < in_gaps; i++) {
        pack_disc disc = {.radius = pack_room_for(pack, items[i].index)};
        if (!disperse_pack_gaps_find(large, &disc)) {
            return DISPERSE_NO_ROOM;
        }
        pack_gaps_insert(large, disc, items[i].index);
    }
    DISPERSE_TRY(shelve(pack, rehearsal, large, items + in_gaps, count - in_gaps));
    if (!disperse_pack_shelves_restart(&pack->shelves, allocator, large, rehearsal)) {
        return DISPERSE_NO_MEMORY;
    }
    for (size_t i = 0; i < in_gaps; i++) {
        const pack_disc disc = large->discs.residents[i].disc;
        disperse_pack_settle(pack, items[i].index, (pack_point){disc.x, disc.y}, 0);
    }
    const disperse_status repeated =
        shelve(pack, &pack->shelves, large, items + in_gaps, count - in_gaps);
    DISPERSE_ASSERT(repeated == DISPERSE_OK);
    leave_to_shelves(pack, large);
    return DISPERSE_OK;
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
    disperse_keyed *items = disperse_allocate(allocator, count, 2 * sizeof *items);
    if (!items) {
        return DISPERSE_NO_MEMORY;
    }
    disperse_pack_write_items(pack, newcomer, items);
    disperse_sort(items, count, items + count);
    pack_gaps large = {.outline = pack->vessel.outline};
    pack_shelves rehearsal = {0};
    const size_t in_gaps = count_for_gaps(&large.outline, items, count);
    disperse_status status = disperse_pack_gaps_reserve(&large, allocator, in_gaps)
                                 ? lay_out(pack, &large, &rehearsal, items, count, in_gaps)
                                 : DISPERSE_NO_MEMORY;
    /* A large circle in the middle of a disk can leave no room for the next. */
    if (status == DISPERSE_NO_ROOM && large.outline.gathers) {
        large.outline.gathers = false;
        status = lay_out(pack, &large, &rehearsal, items, count, in_gaps);
    }
    /* Shelves alone find the square grid, which the gaps pass over for a lower place. */
    if (status == DISPERSE_NO_ROOM && in_gaps > 0) {
        status = lay_out(pack, &large, &rehearsal, items, count, 0);
    }
    disperse_pack_gaps_free(&large, allocator);
    disperse_pack_shelves_free(&rehearsal, allocator);
    disperse_release(allocator, items);
    return status;
}

disperse_status disperse_pack_add_by_auto(disperse_pack *pack, size_t newcomer, bool within) {
    const pack_outline *outline = &pack->vessel.outline;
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
    disperse_status status = suits_shelves(pack, newcomer, crowd, within)
                                 ? add_to_shelves(pack, newcomer)
                                 : DISPERSE_NO_ROOM;
    /* Leaving the split tree must wait for credit, or coming back to it would go unpaid. */
    const bool must_wait = pack->tree.count > 0 && !paid;
    const bool looks_for_gaps =
        !within || (!must_wait && (pack->is_indexed || live <= pack->survey_limit));
    if (status == DISPERSE_NO_ROOM && looks_for_gaps) {
        const bool may_evict = may_move || (outline->gathers && live < FEW_IN_A_DISK);
        status =
            disperse_pack_add_to_gaps(pack, newcomer, may_evict * MOST_DISPLACED * radius * radius);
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
