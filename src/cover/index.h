/* Numbered balls of one shape, and the search for the nearest that holds a position: by spatial
 * hash in up to three dimensions, by the filter from 32 in L2, and otherwise by kd-tree. The filter
 * gives way to the tree where the balls lie so far apart that the tree prunes well. */
#ifndef DISPERSE_COVER_INDEX_H
#define DISPERSE_COVER_INDEX_H

#include "core/kdtree.h"
#include "cover/filter.h"
#include "cover/spatial_hash.h"

typedef enum disperse_cover_method { COVER_HASH, COVER_TREE, COVER_FILTER } disperse_cover_method;

/* Which of several balls that hold a position is wanted. */
typedef enum disperse_cover_choice {
    COVER_NEAREST, /* of equals, the hash takes the lowest, and the others the kd-tree's first */
    COVER_OLDEST,  /* the nearest, and always the lowest of equals */
    COVER_ANY
} disperse_cover_choice;

typedef struct disperse_cover_index {
    disperse_cover_shape shape;
    disperse_cover_method method;
    disperse_cover_choice choice;
    double *positions;
    size_t count, capacity; /* balls, those removed included, and doubles in `positions` */
    size_t removed;
    disperse_cover_hash hash;
    disperse_kdtree tree;
    disperse_cover_filter filter;
} disperse_cover_index;

disperse_cover_index disperse_cover_index_make(disperse_cover_shape shape,
                                               disperse_cover_choice choice);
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

/* Needs COVER_OLDEST. The ball keeps its number and its memory, so that the numbers stay in order
 * of age; the owner makes a new index once many have gone. */
void disperse_cover_index_remove(disperse_cover_index *index, size_t ball);

/* Whether a centre lies within a few radii of `position`. Planar L2 only. */
bool disperse_cover_index_any_within(const disperse_cover_index *index, const double *position,
                                     double radii);

/* Visits each ball whose centre lies in the box, once. The hash looks at the box's cells where
 * they are fewer than the balls. */
void disperse_cover_index_visit_box(const disperse_cover_index *index, const double *low,
                                    const double *high, disperse_cover_visitor *visit,
                                    void *context);

/* The chosen ball that holds `position`, or DISPERSE_NONE. */
size_t disperse_cover_index_nearest(const disperse_cover_index *index, const double *position);

/* The same in two steps, which is quicker for several positions. Balls may be added in between. */
typedef struct disperse_cover_block {
    const double *const *positions;
    size_t count; /* at most disperse_cover_index_block_size */
    size_t searched;
    union { /* among the first `searched` balls */
        size_t nearest[COVER_BLOCK];
        disperse_cover_match matches[COVER_FILTER_BLOCK];
    };
} disperse_cover_block;

void disperse_cover_index_begin(const disperse_cover_index *index, disperse_cover_block *block);
size_t disperse_cover_index_finish(const disperse_cover_index *index, disperse_cover_block *block,
                                   size_t at);

/* Follows disperse_cover_index_finish for COVER_NEAREST with the filter, which builds the kd-tree
 * only once a tie calls for it. */
disperse_status disperse_cover_index_settle(disperse_cover_index *index,
                                            const disperse_allocator *allocator,
                                            const disperse_cover_block *block, size_t at,
                                            size_t *nearest);

static inline size_t disperse_cover_index_block_size(const disperse_cover_index *index) {
    return index->method == COVER_FILTER ? COVER_FILTER_BLOCK : COVER_BLOCK;
}

static inline const double *disperse_cover_index_position(const disperse_cover_index *index,
                                                          size_t ball) {
    return index->positions + ball * index->shape.dimension;
}

#endif
