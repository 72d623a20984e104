/* A spatial hash of ball centres in up to three dimensions.
 *
 * Cells are a little wider than a ball, so a query meets two of them on each axis. A cell's balls
 * share one cache line, which holds their coordinates to a thirtieth of a radius, a byte each.
 * Eight balls are tested at once in 64-bit words, and only those that pass are measured exactly.
 *
 * The owner keeps the positions, in one array indexed by ball. */
#ifndef DISPERSE_COVER_SPATIAL_HASH_H
#define DISPERSE_COVER_SPATIAL_HASH_H

#include "cover/space.h"

enum {
    COVER_HASH_MAX_DIMENSION = 3,
    COVER_BLOCK = 16 /* queries that are searched together */
};

typedef struct disperse_cover_hash {
    disperse_cover_shape shape;
    double steps_per_unit;
    void *block; /* the buckets, before alignment */
    struct cover_bucket *buckets;
    size_t bucket_count; /* a power of two */
    unsigned hash_shift;
} disperse_cover_hash;

disperse_cover_hash disperse_cover_hash_make(disperse_cover_shape shape);
void disperse_cover_hash_free(disperse_cover_hash *table, const disperse_allocator *allocator);

/* Makes room for `total` balls, of which the first `count` are in; false when memory runs out. */
bool disperse_cover_hash_reserve(disperse_cover_hash *table, const disperse_allocator *allocator,
                                 const double *positions, size_t count, size_t total);

/* Needs reserved room. Returns how many full buckets it had to pass. */
size_t disperse_cover_hash_insert(disperse_cover_hash *table, const double *position, size_t ball);

/* Frees the ball's slot. It still counts towards the room that is reserved. */
void disperse_cover_hash_remove(disperse_cover_hash *table, const double *position, size_t ball);

/* The queries need room to have been reserved. */

/* For each of up to COVER_BLOCK queries, writes the nearest ball that holds it, the lowest of
 * equals, or DISPERSE_NONE. */
void disperse_cover_hash_nearest(const disperse_cover_hash *table, const double *positions,
                                 size_t count, const double *const *queries, size_t *nearest);

/* Whether a centre lies within a few radii of `query`. Planar L2 only. */
bool disperse_cover_hash_any_within(const disperse_cover_hash *table, const double *positions,
                                    const double *query, double radii);

typedef void disperse_cover_visitor(void *context, size_t ball);

/* Visits each ball whose centre lies in the box, once. False, with none visited, when the box
 * meets `most_cells` or more. */
bool disperse_cover_hash_visit_box(const disperse_cover_hash *table, const double *positions,
                                   const double *low, const double *high, size_t most_cells,
                                   disperse_cover_visitor *visit, void *context);

#endif
