/* The points that a new one must keep clear of. On a cycle, distances go the short way round. */
#ifndef DISPERSE_PLACE_OBSTACLES_H
#define DISPERSE_PLACE_OBSTACLES_H

#include "core/kdtree.h"
#include "place/sequence.h"

/* Starts the tree with `count` points. It needs freeing even when this fails. */
disperse_status disperse_obstacles_start(disperse_kdtree *obstacles, const disperse_domain *domain,
                                         const disperse_allocator *allocator, size_t count,
                                         const double *points);

/* The distance from `point` to the nearest obstacle, or `limit` when that is less. */
double disperse_obstacles_distance(const disperse_kdtree *obstacles, const disperse_domain *domain,
                                   const double *point, double limit);

/* Coordinates in a row. Starts as zeros. */
typedef struct disperse_obstacle_list {
    double *coordinates;
    size_t count, capacity;
} disperse_obstacle_list;

/* Adds the obstacles within `radius` of `point` to the list, until that has `most`; on a cycle,
 * their images on the line. False when memory runs out. */
bool disperse_obstacles_append(const disperse_kdtree *obstacles, const disperse_sequence *sequence,
                               const double *point, double radius, size_t most,
                               disperse_obstacle_list *list);

#endif
