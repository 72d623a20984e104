/* The calls that make and fill a disperse_clusters, and its report. */
#include "core/memory.h"
#include "core/sort.h"
#include "cover/bound.h"
#include "cover/clusters/towers.h"

#include <string.h>

/* Numbers are sorted as doubles. */
static const uint64_t highest_number = (UINT64_C(1) << DBL_MANT_DIG) - 1;

disperse_status disperse_clusters_create(size_t dimension, double radius,
                                         const disperse_cover_options *options,
                                         disperse_clusters **clusters) {
    if (!clusters) {
        return DISPERSE_BAD_ARGUMENT;
    }
    *clusters = NULL;
    const disperse_cover_options chosen = options ? *options : (disperse_cover_options){0};
    disperse_cover_space space = {0};
    DISPERSE_TRY(disperse_cover_space_make(dimension, radius, &chosen, &space));
    if (chosen.algorithm != DISPERSE_COVER_CENTERED || chosen.existing_count > 0) {
        return DISPERSE_WRONG_ALGORITHM;
    }
    const size_t levels = chosen.levels > 0 ? chosen.levels : 1;
    disperse_clusters *made = disperse_allocate(
        &space.allocator, 1, sizeof *made + levels * sizeof *made->levels + space.room_size);
    if (!made) {
        return DISPERSE_NO_MEMORY;
    }
    const size_t values = 3 * space.shape.dimension + (space.is_embedded ? dimension : 0);
    *made = (disperse_clusters){.room = (void *)(made->levels + levels), .level_count = levels};
    made->space = space;
    made->points.record_size = sizeof(cover_point) + dimension * sizeof(double);
    made->towers.record_size = sizeof(cover_tower) + values * sizeof(double);
    double reach = 0;
    for (size_t level = 0; level < levels; level++) {
        const disperse_cover_shape shape =
            disperse_cover_shape_scaled(&space, ldexp(1, (int)level));
        reach += shape.radius;
        made->levels[level] = (cover_level){
            .tops = disperse_cover_index_make(shape, COVER_OLDEST, &made->space.allocator),
            .reach = reach};
    }
    *clusters = made;
    return DISPERSE_OK;
}

void disperse_clusters_destroy(disperse_clusters *clusters) {
    if (clusters) {
        disperse_towers_clear(clusters);
        disperse_release(&clusters->space.allocator, clusters);
    }
}

/* Adds the next block of a batch, and moves *done past each point that succeeds. */
static disperse_status add_block(disperse_clusters *clusters, size_t count, const double *points,
                                 disperse_id *ids, size_t *done) {
    const size_t dimension = clusters->space.dimension;
    size_t size =
        disperse_cover_block_size(&clusters->levels[clusters->level_count - 1].tops, count - *done);
    const double *positions[COVER_BLOCK];
    const disperse_status refusal = disperse_cover_embed_block(
        &clusters->space, points + *done * dimension, clusters->room, positions, &size);
    cover_holder holders[COVER_BLOCK];
    disperse_towers_search(clusters, size, positions, holders);
    size_t searched[DISPERSE_COVER_MAX_LEVELS];
    for (size_t level = 0; level < clusters->level_count; level++) {
        searched[level] = clusters->levels[level].tops.count;
    }
    for (size_t i = 0; i < size; i++, ++*done) {
        const cover_place point = {points + *done * dimension, positions[i]};
        disperse_id unwanted = 0;
        disperse_towers_update(clusters, searched, positions[i], &holders[i]);
        DISPERSE_TRY(disperse_towers_attach(clusters, point, point, &holders[i],
                                            ids ? &ids[*done] : &unwanted));
    }
    return refusal;
}

disperse_status disperse_clusters_add(disperse_clusters *clusters, const double *point,
                                      disperse_id *id) {
    size_t done = 0;
    return clusters && point ? add_block(clusters, 1, point, id, &done) : DISPERSE_BAD_ARGUMENT;
}

disperse_status disperse_clusters_add_many(disperse_clusters *clusters, size_t count,
                                           const double *points, disperse_id *ids, size_t *added) {
    disperse_status status =
        clusters && (points || count == 0) ? DISPERSE_OK : DISPERSE_BAD_ARGUMENT;
    size_t done = 0;
    while (status == DISPERSE_OK && done < count) {
        status = disperse_cover_goes_on(&clusters->space, done, count)
                     ? add_block(clusters, count, points, ids, &done)
                     : DISPERSE_CANCELLED;
    }
    if (added) {
        *added = done;
    }
    return status;
}

/* Restores one point. `holder` is that of the point before it in order of number. */
static disperse_status restore_point(disperse_clusters *clusters, const double *point,
                                     uint64_t number, const double *centre, cover_holder *holder,
                                     disperse_id *id) {
    const disperse_cover_space *space = &clusters->space;
    const disperse_cover_shape *shape = &space->shape;
    DISPERSE_TRY(disperse_cover_space_check(space, point));
    DISPERSE_TRY(disperse_cover_space_check(space, centre));
    if (number > highest_number) {
        return DISPERSE_TOO_LARGE;
    }
    const double *middle = disperse_cover_embed(space, centre, clusters->room);
    const double *position =
        disperse_cover_embed(space, point, clusters->room + space->is_embedded * shape->dimension);
    const bool is_new = number >= clusters->next_number;
    if (is_new) {
        disperse_towers_search(clusters, 1, &middle, holder);
        clusters->next_number = number;
    }
    const bool has_own_centre =
        is_new ? holder->level > 0
               : disperse_cover_in_box(cover_tower_at(clusters, holder->tower)->values, middle,
                                       middle, shape->dimension);
    if (!has_own_centre ||
        disperse_cover_measure(shape, middle, position) > shape->radius * shape->radius) {
        return DISPERSE_IMPOSSIBLE_STATE;
    }
    return disperse_towers_attach(clusters, (cover_place){centre, middle},
                                  (cover_place){point, position}, holder, id);
}

/* Balls reopen in the order of their numbers, so ties fall as they would have. */
disperse_status disperse_clusters_restore(disperse_clusters *clusters, size_t count,
                                          const double *points, const uint64_t *numbers,
                                          const double *centres, disperse_id *ids,
                                          size_t *refused) {
    size_t unwanted = 0;
    refused = refused ? refused : &unwanted;
    *refused = DISPERSE_NONE;
    if (!clusters || clusters->point_total > 0 || (count > 0 && !(points && numbers && centres))) {
        return DISPERSE_BAD_ARGUMENT;
    }
    disperse_keyed *order = disperse_allocate(&clusters->space.allocator, count, 2 * sizeof *order);
    if (!order) {
        return DISPERSE_NO_MEMORY;
    }
    for (size_t i = 0; i < count; i++) {
        order[i] = (disperse_keyed){(double)numbers[i], i};
    }
    disperse_sort(order, count, order + count);
    const size_t dimension = clusters->space.dimension;
    disperse_status status = DISPERSE_OK;
    cover_holder holder = {0};
    for (size_t rank = 0; rank < count && status == DISPERSE_OK; rank++) {
        const size_t i = order[rank].index;
        disperse_id id = 0;
        status = restore_point(clusters, points + i * dimension, numbers[i],
                               centres + i * dimension, &holder, ids ? &ids[i] : &id);
        *refused = status == DISPERSE_OK || status == DISPERSE_NO_MEMORY ? DISPERSE_NONE : i;
    }
    disperse_release(&clusters->space.allocator, order);
    if (status != DISPERSE_OK) {
        disperse_towers_clear(clusters);
    }
    clusters->has_lost_openers = clusters->point_total > 0;
    return status;
}

/* Writes the positions of the live points, and then those of the open balls of level 0. */
static void gather_positions(const disperse_clusters *clusters, double *room) {
    const size_t width = clusters->space.shape.dimension;
    for (size_t slot = 0; slot < clusters->points.slots.count; slot++) {
        if (disperse_slots_is_taken(&clusters->points.slots, slot)) {
            const cover_point *point = cover_record(&clusters->points, slot);
            memmove(room, disperse_cover_embed(&clusters->space, point->given, room),
                    width * sizeof *room);
            room += width;
        }
    }
    for (size_t slot = 0; slot < clusters->towers.slots.count; slot++) {
        const cover_tower *tower = cover_tower_at(clusters, slot);
        if (disperse_slots_is_taken(&clusters->towers.slots, slot) && tower->bottom == 0) {
            memcpy(room, tower->values, width * sizeof *room);
            room += width;
        }
    }
}

disperse_status disperse_clusters_report(const disperse_clusters *clusters,
                                         disperse_report *report) {
    if (!clusters || !report) {
        return DISPERSE_BAD_ARGUMENT;
    }
    const disperse_cover_space *space = &clusters->space;
    const size_t live = disperse_slots_live(&clusters->points.slots);
    const size_t open = clusters->levels[0].open_count;
    double *positions = disperse_allocate(&space->allocator, live + open,
                                          space->shape.dimension * sizeof *positions);
    if (!positions) {
        return DISPERSE_NO_MEMORY;
    }
    gather_positions(clusters, positions);
    const double *centres =
        clusters->has_lost_openers ? positions + live * space->shape.dimension : NULL;
    const disperse_cover_outcome outcome = {
        "centered", clusters->point_total, open, positions, live, centres};
    const disperse_status status = disperse_cover_write_report(space, outcome, report);
    disperse_release(&space->allocator, positions);
    return status;
}
