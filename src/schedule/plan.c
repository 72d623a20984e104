/* Distances, and the integral of the smallest, by a sweep.
 *
 * Each stay present is queued under the distance to its nearest neighbour when it last looked. Of
 * the closest pair, the one that looked later saw the other, so the head of the queue is right as
 * soon as its neighbour is still there. When that has left, the head looks again. */
#include "schedule/plan.h"

#include "core/heap.h"
#include "core/invariant.h"
#include "place/obstacles.h"

double disperse_plan_room(const disperse_plan *plan, const double *point) {
    const disperse_domain *domain = plan->domain;
    const double depth = plan->margin_share > 0
                             ? domain->shape->depth(domain, point) / plan->margin_share
                             : (double)INFINITY;
    return depth > 0 && plan->existing.count > 0
               ? disperse_obstacles_distance(&plan->existing, domain, point, depth)
               : depth;
}

void disperse_plan_visit(const disperse_plan *plan, const disperse_ranked_tree *tree,
                         const double *centre, const double *radius, disperse_ranked_visitor *visit,
                         void *context) {
    disperse_ranked_tree_visit(tree, centre, radius, visit, context);
    if (disperse_domain_is_cycle(plan->domain)) {
        const double length = plan->domain->high[0];
        const double image = *centre < length / 2 ? *centre + length : *centre - length;
        disperse_ranked_tree_visit(tree, &image, radius, visit, context);
    }
}

typedef struct sweep {
    const disperse_plan *plan;
    const disperse_lanes *lanes;
    const double *positions;
    disperse_ranked_tree tree; /* of positions, ranked by the stay that is there */
    disperse_heap queue;
    uint32_t *neighbours; /* of each stay; itself when no other stay is nearest */
    uint32_t looking;
    double nearest;
} sweep;

static size_t lane_of(const sweep *self, size_t stay) {
    return self->lanes ? self->lanes->of_stay[stay] : stay;
}

static void see(void *context, uint32_t stay, double distance) {
    sweep *self = context;
    if (stay != self->looking) {
        self->nearest = distance;
        self->neighbours[self->looking] = stay;
    }
}

static void look_around(sweep *self, uint32_t stay) {
    const double *point = self->positions + lane_of(self, stay) * self->tree.base.dimension;
    self->looking = self->neighbours[stay] = stay;
    self->nearest = disperse_plan_room(self->plan, point);
    disperse_plan_visit(self->plan, &self->tree, point, &self->nearest, see, self);
    if (isfinite(self->nearest)) {
        DISPERSE_ASSERT(self->queue.count < self->plan->timeline.count); /* one entry a stay */
        disperse_heap_push(&self->queue, self->nearest, stay);
    }
}

static double smallest_in(sweep *self, size_t slice) {
    const disperse_span *spans = self->plan->timeline.spans;
    while (self->queue.count > 0) {
        const size_t stay = self->queue.items[0].index;
        const bool present = spans[stay].end > slice;
        if (present && spans[self->neighbours[stay]].end > slice) {
            return self->queue.items[0].key;
        }
        disperse_heap_pop(&self->queue);
        if (present) {
            look_around(self, (uint32_t)stay);
        }
    }
    return INFINITY;
}

static disperse_score run(sweep *self) {
    const disperse_timeline *timeline = &self->plan->timeline;
    const disperse_event *event = timeline->events;
    disperse_sum integral = {0};
    double least = INFINITY;
    for (size_t slice = 0; slice < timeline->slice_count; slice++) {
        for (; disperse_event_slice(timeline, *event) == slice; event++) {
            disperse_ranked_tree_set(&self->tree, lane_of(self, event->stay),
                                     event->arrives ? event->stay : DISPERSE_OFF);
            if (event->arrives) {
                look_around(self, event->stay);
            }
        }
        const double distance = smallest_in(self, slice);
        const double smallest = disperse_domain_length(self->plan->domain, distance);
        disperse_sum_add(&integral, isfinite(smallest) ? timeline->lengths[slice] * smallest : 0);
        least = disperse_min(least, distance);
    }
    return (disperse_score){disperse_sum_value(integral), least};
}

double disperse_plan_bound(const disperse_plan *plan) {
    const disperse_timeline *timeline = &plan->timeline;
    disperse_sum sum = {0};
    for (size_t slice = 0; slice < timeline->slice_count; slice++) {
        disperse_sum_add(&sum, timeline->lengths[slice] * plan->bounds[timeline->crowds[slice]]);
    }
    return disperse_round_up(disperse_sum_value(sum));
}

bool disperse_plan_score(const disperse_plan *plan, const disperse_lanes *lanes,
                         const double *positions, disperse_score *score) {
    const disperse_allocator *allocator = &plan->allocator;
    const size_t count = plan->timeline.count;
    sweep self = {.plan = plan, .lanes = lanes, .positions = positions};
    self.neighbours = disperse_allocate(allocator, count, sizeof *self.neighbours);
    const bool ready = self.neighbours && disperse_heap_reserve(&self.queue, allocator, count) &&
                       disperse_ranked_tree_build(&self.tree, allocator, plan->domain->dimension,
                                                  lanes ? lanes->count : count, positions);
    if (ready) {
        *score = run(&self);
    }
    disperse_release(allocator, self.neighbours);
    disperse_heap_free(&self.queue, allocator);
    disperse_ranked_tree_free(&self.tree, allocator);
    return ready;
}
