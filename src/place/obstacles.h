/* The points that a new one must keep clear of. On a cycle, distances go the short way round. */
#ifndef DISPERSE_PLACE_OBSTACLES_H
#define DISPERSE_PLACE_OBSTACLES_H

#include "core/kdtree.h"
#include "core/memory.h"
#include "domain/domain.h"

/* Points in a row. The owner sets the first two fields, and releases `coordinates`. */
typedef struct disperse_point_list {
    const disperse_allocator *allocator;
    size_t dimension;
    double *coordinates;
    size_t count, capacity; /* in points, and in coordinates */
} disperse_point_list;

static inline double *disperse_point_at(const disperse_point_list *list, size_t index) {
    return list->coordinates + index * list->dimension;
}

/* Makes room for `count` points in all. */
disperse_status disperse_point_list_reserve(disperse_point_list *list, size_t count);
disperse_status disperse_point_list_add(disperse_point_list *list, size_t count,
                                        const double *points);

/* Starts the tree with `count` points. It needs freeing even when this fails. */
disperse_status disperse_obstacles_start(disperse_kdtree *obstacles, const disperse_domain *domain,
                                         const disperse_allocator *allocator, size_t count,
                                         const double *points);

static inline disperse_status disperse_obstacles_add(disperse_kdtree *obstacles,
                                                     const disperse_allocator *allocator,
                                                     const double *point) {
    return disperse_kdtree_insert(obstacles, allocator, point) ? DISPERSE_OK : DISPERSE_NO_MEMORY;
}

/* The distance from `point` to the nearest obstacle, or `limit` when that is less. */
double disperse_obstacles_distance(const disperse_kdtree *obstacles, const disperse_domain *domain,
                                   const double *point, double limit);

/* Adds the obstacles within `radius` of `point` to the list, until that has `most`; on a cycle,
 * their images on the line. */
disperse_status disperse_obstacles_list(const disperse_kdtree *obstacles,
                                        const disperse_domain *domain, const double *point,
                                        double radius, size_t most, disperse_point_list *list);

#endif
