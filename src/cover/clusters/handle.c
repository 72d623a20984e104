/* The calls that make and change a disperse_clusters, and its report. */
#include "core/report.h"
#include "core/sort.h"
#include "cover/batch.h"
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
    disperse_cover_space space;
    const disperse_status status = disperse_cover_space_make(dimension, radius, &chosen, &space);
    if (status != DISPERSE_OK) {
        return status;
    }
    if (chosen.algorithm != DISPERSE_COVER_CENTERED || chosen.existing_count > 0) {
        return DISPERSE_WRONG_ALGORITHM;
    }
    const size_t levels = chosen.levels > 0 ? chosen.levels : 1;
    disperse_clusters *made =
        disperse_allocate(&chosen.allocator, 1, sizeof *made + levels * sizeof *made->levels);
    double *rooms = made ? disperse_cover_make_rooms(&space, &chosen.allocator) : NULL;
    if (!rooms) {
        disperse_release(&chosen.allocator, made);
        return DISPERSE_NO_MEMORY;
    }
    const size_t values = 3 * space.shape.dimension + (space.is_embedded ? dimension : 0);
    *made = (disperse_clusters){.rooms = rooms, .level_count = levels};
    made->space = space;
    made->allocator = chosen.allocator;
    made->progress = chosen.progress;
    made->points.record_size = sizeof(cover_point) + dimension * sizeof(double);
    made->towers.record_size = sizeof(cover_tower) + values * sizeof(double);
    double reach = 0;
    for (size_t level = 0; level < levels; level++) {
        const disperse_cover_shape shape =
            disperse_cover_shape_scaled(&space, ldexp(1, (int)level));
        reach += shape.radius;
        made->levels[level] =
            (cover_level){.tops = disperse_cover_index_make(shape, COVER_OLDEST), .reach = reach};
    }
    *clusters = made;
    return DISPERSE_OK;
}

void disperse_clusters_destroy(disperse_clusters *clusters) {
    if (clusters) {
        disperse_towers_clear(clusters);
        disperse_release(&clusters->allocator, clusters->rooms);
        disperse_release(&clusters->allocator, clusters);
    }
}

/* Adds the next block of a batch, and moves *done past each point that succeeds. */
static disperse_status add_block(disperse_clusters *clusters, size_t count, const double *points,
                                 disperse_id *ids, size_t *done) {
    const size_t dimension = clusters->space.dimension;
    const double *positions[COVER_FILTER_BLOCK] = {0};
    size_t taken = 0;
    const disperse_status refusal =
        disperse_cover_embed_block(&clusters->space, &clusters->levels[0].tops, count - *done,
                                   points + *done * dimension, clusters->rooms, positions, &taken);
    cover_holder holders[COVER_FILTER_BLOCK];
    disperse_towers_search(clusters, taken, positions, holders);
    uint32_t opened[COVER_FILTER_BLOCK];
    size_t opened_count = 0;
    for (size_t i = 0; i < taken; i++, ++*done) {
        const double *point = points + *done * dimension;
        disperse_towers_reconsider(clusters, opened_count, opened, positions[i], &holders[i]);
        uint32_t tower = holders[i].tower;
        disperse_status status = disperse_towers_prepare_point(clusters);
        if (status == DISPERSE_OK && holders[i].level > 0) {
            status = disperse_towers_open(clusters, point, positions[i], holders[i], &tower);
            opened[opened_count++] = tower;
        }
        if (status != DISPERSE_OK) {
            return status;
        }
        const disperse_id id = disperse_towers_attach(clusters, tower, point, positions[i]);
        if (ids) {
            ids[*done] = id;
        }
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
        status = disperse_cover_goes_on(&clusters->progress, done, count)
                     ? add_block(clusters, count, points, ids, &done)
                     : DISPERSE_CANCELLED;
    }
    if (added) {
        *added = done;
    }
    return status;
}

disperse_status disperse_clusters_remove(disperse_clusters *clusters, disperse_id id) {
    if (!clusters) {
        return DISPERSE_BAD_ARGUMENT;
    }
    const size_t slot = disperse_slots_find(&clusters->points.slots, id);
    if (slot == DISPERSE_NONE) {
        return DISPERSE_UNKNOWN_ID;
    }
    return disperse_towers_detach(clusters, (uint32_t)slot) ? DISPERSE_OK : DISPERSE_NO_MEMORY;
}

/* Restores one point. `tower` is that of the point before it in order of number. */
static disperse_status restore_point(disperse_clusters *clusters, const double *point,
                                     uint64_t number, const double *centre, uint32_t *tower,
                                     disperse_id *id) {
    const disperse_cover_space *space = &clusters->space;
    disperse_status status = disperse_cover_space_check(space, point);
    status = status == DISPERSE_OK ? disperse_cover_space_check(space, centre) : status;
    if (status != DISPERSE_OK || number > highest_number) {
        return status != DISPERSE_OK ? status : DISPERSE_TOO_LARGE;
    }
    const double *middle = disperse_cover_embed(space, centre, clusters->rooms);
    const double *position = disperse_cover_embed(
        space, point, clusters->rooms + space->is_embedded * space->shape.dimension);
    if (disperse_cover_measure(&space->shape, middle, position) >
        space->shape.radius * space->shape.radius) {
        return DISPERSE_IMPOSSIBLE_STATE;
    }
    if (number >= clusters->next_number) {
        cover_holder holder;
        disperse_towers_search(clusters, 1, &middle, &holder);
        clusters->next_number = number;
        status = holder.level > 0 ? disperse_towers_open(clusters, centre, middle, holder, tower)
                                  : DISPERSE_IMPOSSIBLE_STATE;
    } else if (!disperse_cover_in_box(cover_tower_at(clusters, *tower)->values, middle, middle,
                                      space->shape.dimension)) {
        status = DISPERSE_IMPOSSIBLE_STATE;
    }
    status = status == DISPERSE_OK ? disperse_towers_prepare_point(clusters) : status;
    if (status == DISPERSE_OK) {
        *id = disperse_towers_attach(clusters, *tower, point, position);
    }
    return status;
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
    disperse_keyed *order = disperse_allocate(&clusters->allocator, count, 2 * sizeof *order);
    if (!order) {
        return DISPERSE_NO_MEMORY;
    }
    for (size_t i = 0; i < count; i++) {
        order[i] = (disperse_keyed){(double)numbers[i], i};
    }
    disperse_sort(order, count, order + count);
    const size_t dimension = clusters->space.dimension;
    disperse_status status = DISPERSE_OK;
    uint32_t tower = COVER_NO_SLOT;
    for (size_t rank = 0; rank < count && status == DISPERSE_OK; rank++) {
        const size_t i = order[rank].index;
        disperse_id id = 0;
        status = restore_point(clusters, points + i * dimension, numbers[i],
                               centres + i * dimension, &tower, ids ? &ids[i] : &id);
        *refused = status == DISPERSE_OK || status == DISPERSE_NO_MEMORY ? DISPERSE_NONE : i;
    }
    disperse_release(&clusters->allocator, order);
    if (status != DISPERSE_OK) {
        disperse_towers_clear(clusters);
    }
    clusters->has_lost_openers = clusters->point_total > 0;
    return status;
}

/* The bound comes from the live points, and then from the centres by way of the guarantee. */
static disperse_status bound_of(const disperse_clusters *clusters, double guarantee,
                                double *positions, double *bound) {
    const disperse_cover_space *space = &clusters->space;
    const size_t width = space->shape.dimension;
    size_t count = 0;
    for (size_t slot = 0; slot < clusters->points.slots.count; slot++) {
        if (disperse_slots_is_taken(&clusters->points.slots, slot)) {
            const cover_point *point = cover_record(&clusters->points, slot);
            double *room = positions + count++ * width;
            memmove(room, disperse_cover_embed(space, point->given, room), width * sizeof *room);
        }
    }
    const disperse_status status = disperse_cover_lower_bound(
        space, &clusters->allocator, positions, count, clusters->levels[0].open_count, bound);
    count = 0;
    for (size_t slot = 0; slot < clusters->towers.slots.count; slot++) {
        const cover_tower *tower = cover_tower_at(clusters, slot);
        if (disperse_slots_is_taken(&clusters->towers.slots, slot) && tower->bottom == 0) {
            memcpy(positions + count++ * width, tower->values, width * sizeof *positions);
        }
    }
    return status == DISPERSE_OK
               ? disperse_cover_raise_bound(space, &clusters->allocator, positions, count, count,
                                            guarantee, bound)
               : status;
}

disperse_status disperse_clusters_report(const disperse_clusters *clusters,
                                         disperse_report *report) {
    if (!clusters || !report) {
        return DISPERSE_BAD_ARGUMENT;
    }
    const disperse_cover_space *space = &clusters->space;
    const double guarantee = clusters->has_lost_openers
                                 ? disperse_cover_guarantee_after_removal(space)
                                 : disperse_cover_guarantee(space);
    double *positions =
        disperse_allocate(&clusters->allocator, disperse_slots_live(&clusters->points.slots),
                          space->shape.dimension * sizeof *positions);
    double bound = 0;
    const disperse_status status =
        positions ? bound_of(clusters, guarantee, positions, &bound) : DISPERSE_NO_MEMORY;
    disperse_release(&clusters->allocator, positions);
    if (status == DISPERSE_OK) {
        *report = disperse_report_make("centered", clusters->point_total,
                                       (double)clusters->levels[0].open_count, bound, guarantee);
    }
    return status;
}
