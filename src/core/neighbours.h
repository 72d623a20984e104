/* A static grid over planar points, for finding those close to each other or to a given spot.
 *
 * Rows follow the points, not the coordinates: each starts at the lowest point not yet in a row,
 * and is sorted by x. Empty space therefore costs nothing, and no distance is too great. Searches
 * are by squares, so they serve both metrics. */
#ifndef DISPERSE_CORE_NEIGHBOURS_H
#define DISPERSE_CORE_NEIGHBOURS_H

#include "core/numbers.h"
#include "core/sort.h"

typedef struct disperse_neighbour {
    double point[2];
    size_t index;
} disperse_neighbour;

/* Starts as zeros, and may be built again and again in the same memory. */
typedef struct disperse_neighbours {
    disperse_neighbour *entries; /* row after row */
    disperse_keyed *rows;        /* each row's lowest y and first entry, then an end mark */
    disperse_keyed *order;       /* room for sorting */
    size_t count, row_count, capacity;
    double reach;
} disperse_neighbours;

/* Copies `count` finite points in. `reach` >= 0 is the row height: the distance that
 * disperse_neighbours_pairs looks, and the one at which searches are fastest. False when memory
 * runs out, which leaves the grid empty. O(count). */
bool disperse_neighbours_build(disperse_neighbours *grid, const disperse_allocator *allocator,
                               size_t count, const double *points, double reach);
void disperse_neighbours_free(disperse_neighbours *grid, const disperse_allocator *allocator);

/* Returns false to stop. */
typedef bool disperse_pair_visitor(void *context, const disperse_neighbour *a,
                                   const disperse_neighbour *b);

/* Visits, once, each pair whose coordinates both differ by at most the reach. False when the
 * visitor stopped it. O(count + such pairs). */
bool disperse_neighbours_pairs(const disperse_neighbours *grid, disperse_pair_visitor *visit,
                               void *context);

/* The same for items with a radius each: it also visits, once, each pair whose coordinates both
 * differ by at most twice the larger radius. Items wider than the reach cost a search each, so the
 * reach should be a common diameter. */
bool disperse_neighbours_sized_pairs(const disperse_neighbours *grid, const double *radii,
                                     disperse_pair_visitor *visit, void *context);

typedef struct disperse_neighbour_search {
    const disperse_neighbours *grid;
    double spot[2], reach;
    size_t next_row, at, end;
} disperse_neighbour_search;

/* Starts a search for the points whose coordinates both differ from `spot` by at most `reach`.
 * O(log count) for each row that it crosses. */
disperse_neighbour_search disperse_neighbours_near(const disperse_neighbours *grid,
                                                   const double *spot, double reach);

/* The next point found, or null. */
const disperse_neighbour *disperse_neighbours_next(disperse_neighbour_search *search);

/* The index of the next point found that is less than the search's reach from its spot in this
 * metric, or DISPERSE_NONE. Writes that distance. */
size_t disperse_neighbours_next_within(disperse_neighbour_search *search, disperse_metric metric,
                                       double *distance);

typedef struct disperse_pair {
    double distance;
    size_t index[2]; /* ascending */
} disperse_pair;

/* Finds a closest pair of `count` >= 2 points, with the grid as working room. False when memory
 * runs out. O(count) for each of a few builds, each with under a quarter of the last reach. */
bool disperse_closest_pair(disperse_neighbours *grid, const disperse_allocator *allocator,
                           size_t count, const double *points, disperse_metric metric,
                           disperse_pair *closest);

static inline double disperse_planar_length(disperse_metric metric, double x, double y) {
    return metric == DISPERSE_METRIC_LINF ? disperse_max(fabs(x), fabs(y)) : sqrt(x * x + y * y);
}

static inline double disperse_planar_distance(disperse_metric metric, const double *a,
                                              const double *b) {
    return disperse_planar_length(metric, a[0] - b[0], a[1] - b[1]);
}

#endif
