#include "place/obstacles.h"

#include "core/memory.h"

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
        if (!disperse_kdtree_insert(obstacles, allocator, point)) {
            return DISPERSE_NO_MEMORY;
        }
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
    const disperse_sequence *sequence;
    disperse_obstacle_list *list;
    size_t most;
    double shift;
} gathering;

static bool append(void *context, size_t index, const double *point) {
    (void)index;
    const gathering *self = context;
    disperse_obstacle_list *list = self->list;
    const size_t dimension = self->sequence->domain->dimension;
    const size_t used = list->count * dimension;
    if (!DISPERSE_RESERVE(&self->sequence->allocator, list->coordinates, list->capacity,
                          used + dimension)) {
        return false;
    }
    for (size_t axis = 0; axis < dimension; axis++) {
        list->coordinates[used + axis] = point[axis] + self->shift;
    }
    return ++list->count < self->most;
}

bool disperse_obstacles_append(const disperse_kdtree *obstacles, const disperse_sequence *sequence,
                               const double *point, double radius, size_t most,
                               disperse_obstacle_list *list) {
    gathering self = {sequence, list, most, 0};
    bool gathered = disperse_kdtree_visit_within(obstacles, point, radius, append, &self);
    for (int turn = -1; gathered && disperse_domain_is_cycle(sequence->domain) && turn <= 1;
         turn += 2) {
        self.shift = turn * sequence->domain->high[0];
        gathered = disperse_kdtree_visit_within(obstacles, (double[]){*point - self.shift}, radius,
                                                append, &self);
    }
    return gathered || list->count == most;
}
