/* One point or ball of a disperse_clusters, and a ball's children and points. */
#include "core/memory.h"
#include "cover/clusters/towers.h"

#include <string.h>

/* A ball is its whole tower less the children that reach its level. Returns its number of points,
 * and writes their sums on the first `axes` axes. */
static size_t add_up(const disperse_clusters *clusters, cover_tower *tower, size_t level,
                     size_t axes, disperse_sum *sums) {
    size_t count = tower->point_count;
    for (size_t axis = 0; axis < axes; axis++) {
        sums[axis] = cover_sums_of(clusters, tower)[axis];
    }
    for (uint32_t at = tower->first_child; cover_reaches(clusters, tower, at, level);
         at = cover_ring_next(&clusters->towers, tower->first_child, at)) {
        cover_tower *child = cover_tower_at(clusters, at);
        count -= child->point_count;
        for (size_t axis = 0; axis < axes; axis++) {
            disperse_sum_add(&sums[axis], -cover_sums_of(clusters, child)[axis].rounded);
            disperse_sum_add(&sums[axis], -cover_sums_of(clusters, child)[axis].lost);
        }
        if (axes > 0 && child->turns != 0) {
            disperse_sum_add(sums, -COVER_TURN * child->turns * child->point_count);
        }
    }
    return count;
}

static void write_mean(const disperse_clusters *clusters, cover_tower *tower,
                       const disperse_sum *sums, double count, double *mean) {
    const disperse_cover_space *space = &clusters->space;
    double position[DISPERSE_COVER_MAX_DIMENSION];
    bool is_centre = !space->is_cosine;
    for (size_t axis = 0; axis < space->shape.dimension; axis++) {
        /* Dividing the remainder too makes a pile's mean exactly its place. */
        const double rough = disperse_sum_value(sums[axis]) / count;
        position[axis] = rough + (fma(-rough, count, sums[axis].rounded) + sums[axis].lost) / count;
        is_centre &= position[axis] == tower->values[axis];
    }
    /* A lone marker or a pile keeps its digits, which the way to the map and back would round. */
    if (is_centre) {
        memcpy(mean, cover_centre_of(clusters, tower), space->dimension * sizeof *mean);
    } else {
        disperse_cover_unembed(space, position, mean);
    }
}

void disperse_towers_add_found(const disperse_clusters *clusters, uint32_t slot, size_t level,
                               disperse_clusters_found *found) {
    const size_t at = found->count++;
    if (at >= found->capacity) {
        return;
    }
    const size_t dimension = clusters->space.dimension;
    const disperse_slots *slots = &clusters->towers.slots;
    cover_tower *tower = cover_tower_at(clusters, slot);
    disperse_sum sums[DISPERSE_COVER_MAX_DIMENSION];
    const size_t count =
        add_up(clusters, tower, level, found->means ? clusters->space.shape.dimension : 0, sums);
    if (found->balls) {
        const uint32_t parent = level < tower->top ? slot : tower->link.owner;
        found->balls[at] = (disperse_clusters_ball){
            .id = disperse_slots_id(slots, slot),
            .parent = parent == COVER_NO_SLOT ? 0 : disperse_slots_id(slots, parent),
            .number = tower->number,
            .point_count = count};
    }
    if (found->centres) {
        memcpy(found->centres + at * dimension, cover_centre_of(clusters, tower),
               dimension * sizeof(double));
    }
    if (found->means) {
        write_mean(clusters, tower, sums, (double)count, found->means + at * dimension);
    }
}

static disperse_status find_ball(const disperse_clusters *clusters, size_t level, disperse_id id,
                                 uint32_t *slot) {
    if (!clusters) {
        return DISPERSE_BAD_ARGUMENT;
    }
    const size_t found = disperse_slots_find(&clusters->towers.slots, id);
    *slot = (uint32_t)found;
    return found != DISPERSE_NONE && cover_tower_at(clusters, found)->bottom <= level &&
                   level <= cover_tower_at(clusters, found)->top
               ? DISPERSE_OK
               : DISPERSE_UNKNOWN_ID;
}

disperse_status disperse_clusters_get(const disperse_clusters *clusters, disperse_id id,
                                      double *point, disperse_id *ball) {
    if (!clusters) {
        return DISPERSE_BAD_ARGUMENT;
    }
    const size_t slot = disperse_slots_find(&clusters->points.slots, id);
    if (slot == DISPERSE_NONE) {
        return DISPERSE_UNKNOWN_ID;
    }
    const cover_point *kept = cover_record(&clusters->points, slot);
    if (point) {
        memcpy(point, kept->given, clusters->space.dimension * sizeof *point);
    }
    if (ball) {
        *ball = disperse_slots_id(&clusters->towers.slots, kept->link.owner);
    }
    return DISPERSE_OK;
}

size_t disperse_clusters_count(const disperse_clusters *clusters, size_t level) {
    return clusters && level < clusters->level_count ? clusters->levels[level].open_count : 0;
}

disperse_status disperse_clusters_get_ball(const disperse_clusters *clusters, size_t level,
                                           disperse_id id, disperse_clusters_ball *ball,
                                           double *centre, double *mean) {
    uint32_t slot = 0;
    DISPERSE_TRY(find_ball(clusters, level, id, &slot));
    disperse_towers_add_found(clusters, slot, level,
                              &(disperse_clusters_found){1, ball, centre, mean, 0});
    return DISPERSE_OK;
}

disperse_status disperse_clusters_list_children(const disperse_clusters *clusters, size_t level,
                                                disperse_id ball, disperse_clusters_found *found) {
    uint32_t slot = 0;
    DISPERSE_TRY(found ? find_ball(clusters, level, ball, &slot) : DISPERSE_BAD_ARGUMENT);
    const cover_tower *tower = cover_tower_at(clusters, slot);
    found->count = 0;
    if (tower->bottom < level) {
        disperse_towers_add_found(clusters, slot, level - 1, found);
    }
    for (uint32_t at = tower->first_child;
         level > 0 && cover_reaches(clusters, tower, at, level - 1);
         at = cover_ring_next(&clusters->towers, tower->first_child, at)) {
        if (!cover_reaches(clusters, tower, at, level)) {
            disperse_towers_add_found(clusters, at, level - 1, found);
        }
    }
    return found->count > found->capacity ? DISPERSE_SHORT_BUFFER : DISPERSE_OK;
}

/* Writes ids from place `count` on, until there are `capacity`, and returns the new count. */
static size_t gather_points(const disperse_clusters *clusters, const cover_tower *tower,
                            size_t level, size_t capacity, disperse_id *ids, size_t count) {
    for (uint32_t at = tower->first_point; at != COVER_NO_SLOT && count < capacity;
         at = cover_ring_next(&clusters->points, tower->first_point, at)) {
        ids[count++] = disperse_slots_id(&clusters->points.slots, at);
    }
    for (uint32_t at = tower->first_child; at != COVER_NO_SLOT && count < capacity;
         at = cover_ring_next(&clusters->towers, tower->first_child, at)) {
        if (!cover_reaches(clusters, tower, at, level)) {
            count =
                gather_points(clusters, cover_tower_at(clusters, at), level, capacity, ids, count);
        }
    }
    return count;
}

disperse_status disperse_clusters_list_points(const disperse_clusters *clusters, size_t level,
                                              disperse_id ball, size_t capacity, disperse_id *ids) {
    uint32_t slot = 0;
    DISPERSE_TRY(ids || capacity == 0 ? find_ball(clusters, level, ball, &slot)
                                      : DISPERSE_BAD_ARGUMENT);
    cover_tower *tower = cover_tower_at(clusters, slot);
    return gather_points(clusters, tower, level, capacity, ids, 0) <
                   add_up(clusters, tower, level, 0, NULL)
               ? DISPERSE_SHORT_BUFFER
               : DISPERSE_OK;
}
