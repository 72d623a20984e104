/* Numbered balls of one shape, and the search for the nearest that holds a position: by spatial
 * hash in up to three dimensions, and by kd-tree beyond. */
#ifndef DISPERSE_COVER_INDEX_H
#define DISPERSE_COVER_INDEX_H

#include "core/kdtree.h"
#include "cover/spatial_hash.h"

typedef struct disperse_cover_index {
    disperse_cover_shape shape;
    double *positions;
    size_t count, capacity; /* balls, and doubles in `positions` */
    bool uses_tree;
    disperse_cover_hash hash;
    disperse_kdtree tree;
} disperse_cover_index;

disperse_cover_index disperse_cover_index_make(disperse_cover_shape shape);
void disperse_cover_index_free(disperse_cover_index *index, const disperse_allocator *allocator);

/* Adds a ball, or changes nothing. The hash is quick only while few centres share one, which every
 * algorithm sees to. */
disperse_status disperse_cover_index_add(disperse_cover_index *index,
                                         const disperse_allocator *allocator,
                                         const double *position);

/* Adds a ball from the caller, and changes to the tree when such balls crowd a cell. After a
 * failure the index can only be freed. */
disperse_status disperse_cover_index_add_given(disperse_cover_index *index,
                                               const disperse_allocator *allocator,
                                               const double *position);

/* Whether a centre lies within a few radii of `position`. Planar L2 only. */
bool disperse_cover_index_any_within(const disperse_cover_index *index, const double *position,
                                     double radii);

/* Whether any ball holds `position`; in many dimensions, quicker than finding the nearest. */
bool disperse_cover_index_holds(const disperse_cover_index *index, const double *position);

/* The nearest ball that holds `position`, or DISPERSE_NONE. */
size_t disperse_cover_index_nearest(const disperse_cover_index *index, const double *position);

/* The same in two steps, which is quicker for several positions. Balls may be added in between. */
typedef struct disperse_cover_block {
    const double *positions[COVER_BLOCK];
    size_t count;
    size_t nearest[COVER_BLOCK]; /* among the first `searched` balls */
    size_t searched;
} disperse_cover_block;

void disperse_cover_index_begin(const disperse_cover_index *index, disperse_cover_block *block);
size_t disperse_cover_index_finish(const disperse_cover_index *index,
                                   const disperse_cover_block *block, size_t at);

static inline const double *disperse_cover_index_position(const disperse_cover_index *index,
                                                          size_t ball) {
    return index->positions + ball * index->shape.dimension;
}

#endif
