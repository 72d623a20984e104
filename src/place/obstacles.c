#include "place/obstacles.h"

#include <string.h>

disperse_status disperse_point_list_reserve(disperse_point_list *list, size_t count) {
    return DISPERSE_RESERVE(list->allocator, list->coordinates, list->capacity,
                            count * list->dimension)
               ? DISPERSE_OK
               : DISPERSE_NO_MEMORY;
}

disperse_status disperse_point_list_add(disperse_point_list *list, size_t count,
                                        const double *points) {
    DISPERSE_TRY(disperse_point_list_reserve(list, list->count + count));
    if (count > 0) {
        memcpy(disperse_point_at(list, list->count), points,
               count * list->dimension * sizeof *points);
    }
    list->count += count;
    return DISPERSE_OK;
}

disperse_status disperse_obstacles_start(disperse_kdtree *obstacles, const disperse_domain *domain,
                                         const disperse_allocator *allocator, size_t count,
                                         const double *points) {
    *obstacles = disperse_kdtree_make(domain->dimension, DISPERSE_METRIC_L2);
    for (size_t i = 0; i < count; i++) {
        const double *point = points + i * domain->dimension;
        double wrapped = *point;
        if (disperse_domain_is_cycle(domain)) {
            disperse_domain_pull_inside(domain, &wrapped, 0);
            point = &wrapped;
        }
        DISPERSE_TRY(disperse_obstacles_add(obstacles, allocator, point));
    }
    return DISPERSE_OK;
}

double disperse_obstacles_distance(const disperse_kdtree *obstacles, const disperse_domain *domain,
                                   const double *point, double limit) {
    disperse_kdtree_nearest(obstacles, point, limit, &limit);
    if (disperse_domain_is_cycle(domain)) {
        disperse_kdtree_nearest(obstacles, (double[]){*point - domain->high[0]}, limit, &limit);
        disperse_kdtree_nearest(obstacles, (double[]){*point + domain->high[0]}, limit, &limit);
    }
    return limit;
}

typedef struct gathering {
    disperse_point_list *list;
    size_t most;
    double shift;
} gathering;

static bool append(void *context, size_t index, const double *point) {
    (void)index;
    const gathering *self = context;
    if (disperse_point_list_add(self->list, 1, point) != DISPERSE_OK) {
        return false;
    }
    *disperse_point_at(self->list, self->list->count - 1) += self->shift;
    return self->list->count < self->most;
}

disperse_status disperse_obstacles_list(const disperse_kdtree *obstacles,
                                        const disperse_domain *domain, const double *point,
                                        double radius, size_t most, disperse_point_list *list) {
    gathering self = {list, most, 0};
    bool gathered = disperse_kdtree_visit_within(obstacles, point, radius, append, &self);
    for (int turn = -1; gathered && disperse_domain_is_cycle(domain) && turn <= 1; turn += 2) {
        self.shift = turn * domain->high[0];
        gathered = disperse_kdtree_visit_within(obstacles, (double[]){*point - self.shift}, radius,
                                                append, &self);
    }
    return gathered || list->count == most ? DISPERSE_OK : DISPERSE_NO_MEMORY;
}
