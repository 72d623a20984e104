#include "cover/index.h"

#include "core/memory.h"

#include <string.h>

/* Chance alone does not fill this many buckets in a row. */
enum { CROWDED_RUN = 24 };

disperse_cover_index disperse_cover_index_make(disperse_cover_shape shape) {
    return (disperse_cover_index){.shape = shape,
                                  .uses_tree = shape.dimension > COVER_HASH_MAX_DIMENSION,
                                  .hash = disperse_cover_hash_make(shape),
                                  .tree = disperse_kdtree_make(shape.dimension, shape.metric)};
}

void disperse_cover_index_free(disperse_cover_index *index, const disperse_allocator *allocator) {
    disperse_release(allocator, index->positions);
    disperse_cover_hash_free(&index->hash, allocator);
    disperse_kdtree_free(&index->tree, allocator);
    *index = disperse_cover_index_make(index->shape);
}

static disperse_status add(disperse_cover_index *index, const disperse_allocator *allocator,
                           const double *position, size_t *full_buckets) {
    const size_t dimension = index->shape.dimension;
    const size_t ball = index->count;
    if (ball == DISPERSE_KDTREE_MAX_COUNT) {
        return DISPERSE_COUNT_LIMIT;
    }
    if (!DISPERSE_RESERVE(allocator, index->positions, index->capacity, (ball + 1) * dimension)) {
        return DISPERSE_NO_MEMORY;
    }
    if (index->uses_tree) {
        if (!disperse_kdtree_insert(&index->tree, allocator, position)) {
            return DISPERSE_NO_MEMORY;
        }
    } else {
        if (!disperse_cover_hash_reserve(&index->hash, allocator, index->positions, ball,
                                         ball + 1)) {
            return DISPERSE_NO_MEMORY;
        }
        *full_buckets = disperse_cover_hash_insert(&index->hash, position, ball);
    }
    memcpy(index->positions + ball * dimension, position, dimension * sizeof *position);
    index->count++;
    return DISPERSE_OK;
}

disperse_status disperse_cover_index_add(disperse_cover_index *index,
                                         const disperse_allocator *allocator,
                                         const double *position) {
    size_t full_buckets = 0;
    return add(index, allocator, position, &full_buckets);
}

disperse_status disperse_cover_index_add_given(disperse_cover_index *index,
                                               const disperse_allocator *allocator,
                                               const double *position) {
    size_t full_buckets = 0;
    const disperse_status status = add(index, allocator, position, &full_buckets);
    if (full_buckets < CROWDED_RUN) {
        return status;
    }
    disperse_cover_hash_free(&index->hash, allocator);
    index->uses_tree = true;
    for (size_t ball = 0; ball < index->count; ball++) {
        if (!disperse_kdtree_insert(&index->tree, allocator,
                                    disperse_cover_index_position(index, ball))) {
            return DISPERSE_NO_MEMORY;
        }
    }
    return DISPERSE_OK;
}

bool disperse_cover_index_any_within(const disperse_cover_index *index, const double *position,
                                     double radii) {
    if (index->uses_tree) {
        return disperse_kdtree_any_within(&index->tree, position, radii * index->shape.radius) !=
               DISPERSE_NONE;
    }
    return index->count > 0 &&
           disperse_cover_hash_any_within(&index->hash, index->positions, position, radii);
}

bool disperse_cover_index_holds(const disperse_cover_index *index, const double *position) {
    return index->uses_tree ? disperse_cover_index_any_within(index, position, 1)
                            : disperse_cover_index_nearest(index, position) != DISPERSE_NONE;
}

size_t disperse_cover_index_nearest(const disperse_cover_index *index, const double *position) {
    if (index->uses_tree) {
        return disperse_kdtree_nearest(&index->tree, position, index->shape.radius, NULL);
    }
    size_t nearest = DISPERSE_NONE;
    if (index->count > 0) {
        disperse_cover_hash_nearest(&index->hash, index->positions, 1, &position, &nearest);
    }
    return nearest;
}

void disperse_cover_index_begin(const disperse_cover_index *index, disperse_cover_block *block) {
    block->searched = index->uses_tree ? 0 : index->count;
    if (block->searched > 0) {
        disperse_cover_hash_nearest(&index->hash, index->positions, block->count, block->positions,
                                    block->nearest);
    }
}

static inline double squared_distance_to(const disperse_cover_index *index, size_t ball,
                                         const double *position) {
    return disperse_cover_squared_distance(index->shape.metric,
                                           disperse_cover_index_position(index, ball), position,
                                           index->shape.dimension);
}

size_t disperse_cover_index_finish(const disperse_cover_index *index,
                                   const disperse_cover_block *block, size_t at) {
    const double *position = block->positions[at];
    if (block->searched == 0) {
        return disperse_cover_index_nearest(index, position);
    }
    size_t nearest = block->nearest[at];
    for (size_t ball = block->searched; ball < index->count; ball++) {
        const double squared = squared_distance_to(index, ball, position);
        if (squared <= index->shape.radius * index->shape.radius &&
            (nearest == DISPERSE_NONE || squared < squared_distance_to(index, nearest, position))) {
            nearest = ball;
        }
    }
    return nearest;
}
