/* The nearest ball in many dimensions, by a scan that rules most balls out in 16-bit integers and
 * measures the rest in doubles. METHOD.md proves that it rules out none that holds the query.
 *
 * The owner keeps the positions, in one array indexed by ball. L2 only. */
#ifndef DISPERSE_COVER_FILTER_H
#define DISPERSE_COVER_FILTER_H

#include "cover/filter_kernels.h"
#include "cover/space.h"

enum {
    COVER_FILTER_MIN_DIMENSION = 32, /* a whole stage; below it, a kd-tree prunes better */
    COVER_FILTER_BLOCK = 64          /* queries that share one pass over the balls */
};

typedef struct disperse_cover_filter {
    disperse_cover_shape shape;
    double steps_per_unit; /* a power of two */
    size_t stages;
    cover_kernel *kernel;
    unsigned char *block; /* the panels, before alignment */
    cover_panel_stage *panels;
    size_t capacity;              /* in bytes */
    cover_sketch_stage *sketches; /* of the block that is being searched */
} disperse_cover_filter;

/* The best ball so far for a query: the nearest, and the lowest of equals. */
typedef struct disperse_cover_match {
    size_t ball;    /* or DISPERSE_NONE */
    double squared; /* its distance, or else the radius */
    bool is_tied;   /* another ball is exactly as near */
} disperse_cover_match;

disperse_cover_filter disperse_cover_filter_make(disperse_cover_shape shape);
void disperse_cover_filter_free(disperse_cover_filter *filter, const disperse_allocator *allocator);

/* Makes room for `total` balls; false when memory runs out. */
bool disperse_cover_filter_reserve(disperse_cover_filter *filter,
                                   const disperse_allocator *allocator, size_t total);

/* Needs reserved room, and balls in the order of their numbers. */
void disperse_cover_filter_insert(disperse_cover_filter *filter, const double *position,
                                  size_t ball);

/* Improves the matches of up to COVER_FILTER_BLOCK queries with the balls from `first` to before
 * `end`. A single query leaves the filter's memory untouched. */
void disperse_cover_filter_search(const disperse_cover_filter *filter, const double *positions,
                                  size_t first, size_t end, size_t count,
                                  const double *const *queries, disperse_cover_match *matches);

#endif
