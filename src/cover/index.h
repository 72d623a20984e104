/* Numbered balls of one shape, and the search for the nearest that holds a position: by spatial
 * hash in up to three dimensions, by the filter from 32 in L2, and otherwise by kd-tree. The other
 * two give way to the tree where they would be slow. */
#ifndef DISPERSE_COVER_INDEX_H
#define DISPERSE_COVER_INDEX_H

#include "core/kdtree.h"
#include "cover/space.h"

enum {
    COVER_HASH_AXES = 3,  /* the most that the hash takes */
    COVER_HASH_BLOCK = 16 /* queries whose reads from the hash overlap */
};

typedef enum disperse_cover_method { COVER_HASH, COVER_TREE, COVER_FILTER } disperse_cover_method;

/* Which of several balls that hold a position is wanted. */
typedef enum disperse_cover_choice {
    COVER_NEAREST, /* of equals, the hash takes the lowest, and the others the kd-tree's first */
    COVER_OLDEST,  /* the nearest, and always the lowest of equals */
    COVER_ANY
} disperse_cover_choice;

typedef struct disperse_cover_hash {
    void *block; /* the buckets, before alignment */
    struct cover_bucket *buckets;
    size_t bucket_count; /* a power of two */
    unsigned hash_shift;
    double steps_per_unit;
} disperse_cover_hash;

typedef struct disperse_cover_filter {
    unsigned char *block;                /* the panels, before alignment */
    size_t capacity;                     /* in bytes */
    struct cover_sketch_stage *sketches; /* of the block that is being searched */
} disperse_cover_filter;

typedef struct disperse_cover_index {
    disperse_cover_shape shape;
    const disperse_allocator *allocator;
    disperse_cover_method method;
    disperse_cover_choice choice;
    /* Set while the balls are the caller's. The hash is quick only while few centres share a cell,
     * which every algorithm sees to. */
    bool may_crowd;
    double *positions;
    size_t count, capacity; /* balls, those removed included, and doubles in `positions` */
    size_t removed;
    disperse_cover_hash hash;
    disperse_kdtree tree;
    disperse_cover_filter filter;
} disperse_cover_index;

/* The best ball so far for a position. */
typedef struct disperse_cover_match {
    size_t ball;    /* or DISPERSE_NONE */
    double squared; /* its distance, or else the radius */
    bool is_tied;   /* the filter met another ball exactly as near */
} disperse_cover_match;

/* A box on the first axes of positions. A half side may be infinite. */
typedef struct disperse_cover_box {
    double middle[COVER_HASH_AXES], half[COVER_HASH_AXES];
} disperse_cover_box;

/* The allocator must outlive the index. */
disperse_cover_index disperse_cover_index_make(disperse_cover_shape shape,
                                               disperse_cover_choice choice,
                                               const disperse_allocator *allocator);

/* Leaves the index empty and usable. */
void disperse_cover_index_free(disperse_cover_index *index);

/* Adds a ball, or changes nothing. After a failure with `may_crowd`, the index can only be freed.
 */
disperse_status disperse_cover_index_add(disperse_cover_index *index, const double *position);

/* Needs COVER_OLDEST. The ball keeps its number and its memory, so that the numbers stay in order
 * of age; the owner makes a new index once many have gone. */
void disperse_cover_index_remove(disperse_cover_index *index, size_t ball);

/* The chosen ball that holds `position`, or DISPERSE_NONE. */
size_t disperse_cover_index_nearest(const disperse_cover_index *index, const double *position);

/* The same for a block of positions, which is quicker. */
void disperse_cover_index_search(const disperse_cover_index *index, size_t count,
                                 const double *const *positions, disperse_cover_match *matches);

/* Improves a match with the balls from `first` on, if any were added after its search. */
void disperse_cover_index_update(const disperse_cover_index *index, size_t first,
                                 const double *position, disperse_cover_match *match);

/* Makes the choice of COVER_NEAREST for a tied match. The filter builds the kd-tree only once a tie
 * calls for it, so this is false when memory runs out. */
bool disperse_cover_index_settle(disperse_cover_index *index, const double *position,
                                 disperse_cover_match *match);

/* Visits each ball whose centre lies in the box, and perhaps others, each once. The hash looks at
 * the box's cells where they are fewer than the balls. False when the visitor ended it. */
bool disperse_cover_index_visit(const disperse_cover_index *index, const disperse_cover_box *box,
                                disperse_kdtree_visitor *visit, void *context);

/* How many of `count` positions to search at once. The tree gains nothing from more than one. */
static inline size_t disperse_cover_block_size(const disperse_cover_index *index, size_t count) {
    const size_t most = index->method == COVER_FILTER ? COVER_BLOCK
                        : index->method == COVER_HASH ? COVER_HASH_BLOCK
                                                      : 1;
    return count < most ? count : most;
}

static inline double *disperse_cover_position(const disperse_cover_index *index, size_t ball) {
    return index->positions + ball * index->shape.dimension;
}

/* A removed ball is infinitely far away. */
static inline bool disperse_cover_is_removed(const disperse_cover_index *index, size_t ball) {
    return *disperse_cover_position(index, ball) > DBL_MAX;
}

static inline disperse_cover_match disperse_cover_no_match(const disperse_cover_index *index) {
    return (disperse_cover_match){.ball = DISPERSE_NONE,
                                  .squared = index->shape.radius * index->shape.radius};
}

#endif
