#include "cover/clusters/towers.h"

#include "core/invariant.h"
#include "core/memory.h"

#include <string.h>

/* An index is made anew once its removed towers outnumber the others by this many. */
enum { SPARE_REMOVALS = 32 };

static disperse_status prepare_record(cover_pool *pool, const disperse_allocator *allocator) {
    const size_t needed = (disperse_slots_next(&pool->slots) + 1) * pool->record_size;
    return DISPERSE_RESERVE_TIGHTLY(allocator, pool->records, pool->capacity, needed)
               ? disperse_slots_prepare_take(&pool->slots, allocator)
               : DISPERSE_NO_MEMORY;
}

static void clear_pool(cover_pool *pool, const disperse_allocator *allocator) {
    disperse_slots_free(&pool->slots, allocator);
    disperse_release(allocator, pool->records);
    *pool = (cover_pool){.record_size = pool->record_size};
}

void disperse_towers_clear(disperse_clusters *clusters) {
    clear_pool(&clusters->points, &clusters->space.allocator);
    clear_pool(&clusters->towers, &clusters->space.allocator);
    for (size_t at = 0; at < clusters->level_count; at++) {
        cover_level *level = &clusters->levels[at];
        disperse_cover_index_free(&level->tops);
        disperse_release(&clusters->space.allocator, level->towers);
        *level = (cover_level){.tops = level->tops, .reach = level->reach};
    }
    clusters->next_number = clusters->point_total = 0;
}

/* Puts `slot` before `next`, or last when that is COVER_NO_SLOT. */
static void ring_insert(const cover_pool *pool, uint32_t *first, uint32_t next, uint32_t slot) {
    cover_link *link = cover_link_at(pool, slot);
    link->next = link->previous = slot;
    if (*first != COVER_NO_SLOT) {
        link->next = next == COVER_NO_SLOT ? *first : next;
        link->previous = cover_link_at(pool, link->next)->previous;
        cover_link_at(pool, link->previous)->next = cover_link_at(pool, link->next)->previous =
            slot;
    }
    *first = next == *first ? slot : *first;
}

static void ring_remove(const cover_pool *pool, uint32_t *first, uint32_t slot) {
    const cover_link link = *cover_link_at(pool, slot);
    cover_link_at(pool, link.previous)->next = link.next;
    cover_link_at(pool, link.next)->previous = link.previous;
    if (*first == slot) {
        *first = link.next == slot ? COVER_NO_SLOT : link.next;
    }
}

/* New towers are mostly short, so the way to their place starts from the shortest. One that is
 * as tall as a child can be goes first. */
static void adopt(disperse_clusters *clusters, cover_tower *parent, uint32_t slot) {
    cover_tower *child = cover_tower_at(clusters, slot);
    uint32_t next = child->top + 1 == parent->top ? parent->first_child : COVER_NO_SLOT;
    while (next != parent->first_child) {
        const uint32_t before =
            cover_link_at(&clusters->towers, next == COVER_NO_SLOT ? parent->first_child : next)
                ->previous;
        if (cover_tower_at(clusters, before)->top >= child->top) {
            break;
        }
        next = before;
    }
    ring_insert(&clusters->towers, &parent->first_child, next, slot);
    child->turns =
        (int8_t)disperse_cover_turns(&clusters->space.shape, child->values, parent->values);
}

/* Opens an empty tower up to just under its holder, and makes it the holder-> */
static disperse_status open_tower(disperse_clusters *clusters, cover_place centre,
                                  cover_holder *holder) {
    const disperse_allocator *allocator = &clusters->space.allocator;
    cover_level *ends = &clusters->levels[holder->level - 1];
    const size_t place = ends->tops.count;
    if (!DISPERSE_RESERVE(allocator, ends->towers, ends->capacity, place + 1)) {
        return DISPERSE_NO_MEMORY;
    }
    DISPERSE_TRY(prepare_record(&clusters->towers, allocator));
    DISPERSE_TRY(disperse_cover_index_add(&ends->tops, centre.position));
    const uint32_t slot = ends->towers[place] =
        (uint32_t)disperse_slots_next(&clusters->towers.slots);
    disperse_slots_take(&clusters->towers.slots);
    cover_tower *made = cover_tower_at(clusters, slot);
    *made = (cover_tower){.link.owner = holder->tower,
                          .first_child = COVER_NO_SLOT,
                          .first_point = COVER_NO_SLOT,
                          .place = (uint32_t)place,
                          .top = (uint8_t)(holder->level - 1),
                          .number = clusters->next_number++};
    for (size_t axis = 0; axis < clusters->space.shape.dimension; axis++) {
        made->values[axis] = centre.position[axis];
        cover_sums_of(clusters, made)[axis] = (disperse_sum){0};
    }
    disperse_cover_centre_on(&clusters->space, centre.given, cover_centre_of(clusters, made));
    if (holder->tower != COVER_NO_SLOT) {
        adopt(clusters, cover_tower_at(clusters, holder->tower), slot);
    }
    for (size_t level = 0; level < holder->level; level++) {
        clusters->levels[level].open_count++;
    }
    *holder = (cover_holder){.tower = slot};
    return DISPERSE_OK;
}

/* Counts a position in or out of a tower and those above it. The sums are compensated, so points
 * that have left leave no trace in a mean. */
static void tally(const disperse_clusters *clusters, uint32_t slot, const double *position,
                  int sign) {
    const disperse_cover_shape *shape = &clusters->space.shape;
    int turns = disperse_cover_turns(shape, position, cover_tower_at(clusters, slot)->values);
    while (slot != COVER_NO_SLOT) {
        cover_tower *tower = cover_tower_at(clusters, slot);
        disperse_sum *sums = cover_sums_of(clusters, tower);
        tower->point_count += (uint32_t)sign;
        for (size_t axis = 0; axis < shape->dimension; axis++) {
            disperse_sum_add(&sums[axis], sign * position[axis]);
        }
        if (turns != 0) {
            disperse_sum_add(sums, sign * turns * COVER_TURN);
        }
        turns += tower->turns;
        slot = tower->link.owner;
    }
}

disperse_status disperse_towers_attach(disperse_clusters *clusters, cover_place centre,
                                       cover_place point, cover_holder *holder, disperse_id *id) {
    cover_pool *points = &clusters->points;
    DISPERSE_TRY(prepare_record(points, &clusters->space.allocator));
    DISPERSE_TRY(holder->level > 0 ? open_tower(clusters, centre, holder) : DISPERSE_OK);
    const uint32_t slot = (uint32_t)disperse_slots_next(&points->slots);
    cover_point *made = cover_record(points, slot);
    made->link.owner = holder->tower;
    memcpy(made->given, point.given, clusters->space.dimension * sizeof(double));
    ring_insert(points, &cover_tower_at(clusters, holder->tower)->first_point, COVER_NO_SLOT, slot);
    tally(clusters, holder->tower, point.position, 1);
    clusters->point_total++;
    *id = disperse_slots_take(&points->slots);
    return DISPERSE_OK;
}

/* Without the memory for a new index, the old one serves on. */
static void compact(disperse_clusters *clusters, cover_level *level) {
    disperse_cover_index *tops = &level->tops;
    disperse_cover_index kept =
        disperse_cover_index_make(tops->shape, COVER_OLDEST, tops->allocator);
    for (size_t place = 0; place < tops->count; place++) {
        if (!disperse_cover_is_removed(tops, place) &&
            disperse_cover_index_add(&kept, disperse_cover_position(tops, place)) != DISPERSE_OK) {
            disperse_cover_index_free(&kept);
            return;
        }
    }
    for (uint32_t place = 0, next = 0; place < tops->count; place++) {
        if (!disperse_cover_is_removed(tops, place)) {
            cover_tower_at(clusters, level->towers[place])->place = next;
            level->towers[next++] = level->towers[place];
        }
    }
    disperse_cover_index_free(tops);
    *tops = kept;
}

/* Closes a tower's empty balls, from the bottom up. Returns its parent when none is left. */
static uint32_t close_empty(disperse_clusters *clusters, uint32_t slot) {
    cover_tower *tower = cover_tower_at(clusters, slot);
    if (tower->first_point != COVER_NO_SLOT) {
        return COVER_NO_SLOT;
    }
    const cover_tower *last_closed =
        tower->first_child == COVER_NO_SLOT
            ? tower
            : cover_tower_at(clusters,
                             cover_link_at(&clusters->towers, tower->first_child)->previous);
    for (; tower->bottom <= last_closed->top; tower->bottom++) {
        clusters->levels[tower->bottom].open_count--;
    }
    DISPERSE_ASSERT((tower->point_count == 0) == (last_closed == tower));
    if (last_closed != tower) {
        return COVER_NO_SLOT;
    }
    const uint32_t parent = tower->link.owner;
    if (parent != COVER_NO_SLOT) {
        ring_remove(&clusters->towers, &cover_tower_at(clusters, parent)->first_child, slot);
    }
    cover_level *ends = &clusters->levels[tower->top];
    disperse_cover_index_remove(&ends->tops, tower->place);
    disperse_slots_vacate(&clusters->towers.slots, &clusters->space.allocator, slot);
    if (2 * ends->tops.removed > ends->tops.count + SPARE_REMOVALS) {
        compact(clusters, ends);
    }
    return parent;
}

disperse_status disperse_clusters_remove(disperse_clusters *clusters, disperse_id id) {
    if (!clusters) {
        return DISPERSE_BAD_ARGUMENT;
    }
    const size_t point = disperse_slots_find(&clusters->points.slots, id);
    if (point == DISPERSE_NONE) {
        return DISPERSE_UNKNOWN_ID;
    }
    disperse_heap *vacant = &clusters->towers.slots.vacant;
    if (!disperse_heap_reserve(vacant, &clusters->space.allocator,
                               vacant->count + clusters->level_count) ||
        !disperse_slots_vacate(&clusters->points.slots, &clusters->space.allocator, point)) {
        return DISPERSE_NO_MEMORY;
    }
    const cover_point *gone = cover_record(&clusters->points, point);
    uint32_t tower = gone->link.owner;
    ring_remove(&clusters->points, &cover_tower_at(clusters, tower)->first_point, (uint32_t)point);
    tally(clusters, tower, disperse_cover_embed(&clusters->space, gone->given, clusters->room), -1);
    while (tower != COVER_NO_SLOT) {
        tower = close_empty(clusters, tower);
    }
    clusters->has_lost_openers = true;
    return DISPERSE_OK;
}
