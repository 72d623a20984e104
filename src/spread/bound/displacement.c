/* Solid crowds are bounded by the room that they need, and the other points by their clashes. The
 * sets are disjoint, so their bounds add up. Lengths are in units of the largest symbol's width. */
#include "spread/bound/displacement.h"

#include "core/memory.h"
#include "relax/energy.h"

enum { SWEEPS = 8, LEAST_CROWD = 4 };

/* A crowd is solid when its bound is this much a point, which clashes alone seldom prove. */
static const double solid_bound = 0.16;

/* More than plain sums of DISPERSE_SPREAD_MAX_COUNT points' terms can lose. */
static const double summing_error = 1e-6;

typedef struct clash {
    uint32_t a, b;
    double overlap, multiplier;
} clash;

typedef struct bounder {
    disperse_spreading *problem;
    double distance, largest,
        unit; /* the scale, the largest extent, and the width that they make */
    uint32_t *order;
    bool *is_in_crowd;
    double *room; /* four numbers for each point */
    clash *clashes;
    size_t clash_count;
} bounder;

/* Each symbol weighs its share of the largest one's area. */
static double bound_as_one(const bounder *self, const uint32_t *disks, size_t count,
                           const double *middle) {
    const disperse_bodies *form = &self->problem->form;
    const double per_unit = 1 / self->unit;
    const bool is_box = form->shape == DISPERSE_BODIES_BOXES;
    double moment = 0;
    double own_moments = 0;
    double area = 0;
    double heaviest = 0;
    for (size_t i = 0; i < count; i++) {
        const double *centre = self->problem->centres + 2 * (size_t)disks[i];
        const double x = (centre[0] - middle[0]) * per_unit;
        const double y = (centre[1] - middle[1]) * per_unit;
        const double a = disperse_body_extent(form, form->shape, disks[i], 0) / (2 * self->largest);
        const double b = disperse_body_extent(form, form->shape, disks[i], 1) / (2 * self->largest);
        const double weight = disperse_body_area(form, disks[i], 2 * self->largest);
        moment += weight * (x * x + y * y);
        own_moments += weight * (a * a + b * b) / (is_box ? 3 : 4);
        area += weight;
        heaviest = disperse_max(heaviest, weight);
    }
    const double by_area = area * area / (2 * DISPERSE_PI) * (1 - summing_error) - own_moments;
    const double by_pairs = form->sizes ? 0 : heaviest * (double)(count - 1) / 2;
    const double lacking =
        sqrt(disperse_max(by_area, by_pairs)) - sqrt(moment * (1 + summing_error));
    return lacking > 0 ? lacking * lacking / heaviest : 0;
}

/* Puts first the disks whose centres are at most `cut` on this axis, and counts them. */
static size_t partition(const bounder *self, uint32_t *disks, size_t count, size_t axis,
                        double cut) {
    size_t below = 0;
    for (size_t i = 0; i < count; i++) {
        const uint32_t disk = disks[i];
        disks[i] = disks[below];
        disks[below] = disk;
        below += self->problem->centres[2 * (size_t)disk + axis] <= cut;
    }
    return below;
}

/* The best sum over solid crowds that halving these disks' box again and again can find. */
static double bound_crowds(bounder *self, uint32_t *disks, size_t count) {
    if (count < LEAST_CROWD) {
        return 0;
    }
    double low[2] = {INFINITY, INFINITY};
    double high[2] = {-(double)INFINITY, -(double)INFINITY};
    double middle[2] = {0, 0};
    for (size_t i = 0; i < count; i++) {
        for (size_t axis = 0; axis < 2; axis++) {
            const double value = self->problem->centres[2 * (size_t)disks[i] + axis];
            low[axis] = disperse_min(low[axis], value);
            high[axis] = disperse_max(high[axis], value);
            middle[axis] += value;
        }
    }
    for (size_t axis = 0; axis < 2; axis++) {
        middle[axis] = disperse_clamp(middle[axis] / (double)count, low[axis], high[axis]);
    }
    const size_t axis = high[1] - low[1] > high[0] - low[0];
    double in_halves = 0;
    if (high[axis] - low[axis] > self->unit) {
        const double cut = (low[axis] + high[axis]) / 2;
        const size_t below =
            partition(self, disks, count, axis, cut < high[axis] ? cut : low[axis]);
        in_halves =
            bound_crowds(self, disks, below) + bound_crowds(self, disks + below, count - below);
    }
    const double as_one = bound_as_one(self, disks, count, middle);
    if (as_one <= in_halves || as_one < solid_bound * (double)count) {
        return in_halves;
    }
    for (size_t i = 0; i < count; i++) {
        self->is_in_crowd[disks[i]] = true;
    }
    return as_one;
}

/* The least sum of two moves that parts two symbols. */
static double overlap_of(const bounder *self, size_t a, size_t b) {
    const disperse_bodies *form = &self->problem->form;
    double off[2];
    double reach[2];
    for (size_t axis = 0; axis < 2; axis++) {
        off[axis] = fabs(form->anchors[2 * a + axis] - form->anchors[2 * b + axis]) / self->unit;
        off[axis] = disperse_round_up(off[axis]);
        reach[axis] = disperse_round_down(disperse_pair_extent(form, form->shape, a, b, axis) /
                                          (2 * self->largest));
    }
    const bool is_box = form->shape == DISPERSE_BODIES_BOXES;
    if (!form->locked_axes) {
        return is_box ? disperse_min(reach[0] - off[0], reach[1] - off[1])
                      : reach[0] - sqrt(disperse_dot(off, off, 2));
    }
    const size_t axis = form->locked_axes & 1;
    const double left = reach[1 - axis] - off[1 - axis];
    return left <= 0 ? 0
                     : (is_box ? reach[axis] : sqrt(left * (reach[0] + off[1 - axis]))) - off[axis];
}

/* Lists the clashes outside the crowds. Any of them give a bound, so where they are too many for
 * the neighbour list, those that it got to will do. */
static bool find_clashes(bounder *self) {
    disperse_spreading *problem = self->problem;
    const disperse_body_shape shape = problem->form.shape;
    const size_t length = disperse_size_length(shape);
    double *sizes = self->room + 2 * problem->count;
    disperse_bodies loose = {.shape = shape,
                             .dimension = 2,
                             .points = self->room,
                             .sizes = problem->sizes ? sizes : NULL,
                             .scale = self->distance};
    for (size_t i = 0; i < problem->count; i++) {
        if (!self->is_in_crowd[i]) {
            disperse_copy_point(loose.points + 2 * loose.count, problem->centres + 2 * i);
            for (size_t axis = 0; axis < length; axis++) {
                sizes[length * loose.count + axis] =
                    disperse_body_extent(&problem->form, shape, i, axis);
            }
            self->order[loose.count++] = (uint32_t)i;
        }
    }
    loose.movable = loose.count;
    disperse_neighbour_list list = {0};
    if (loose.count == 0 ||
        disperse_neighbour_list_build(&list, &loose, &problem->context) != DISPERSE_NO_MEMORY) {
        self->clashes =
            disperse_allocate(problem->context.allocator, list.pair_count, sizeof *self->clashes);
    }
    for (size_t k = 0; self->clashes && k < list.pair_count; k++) {
        const uint32_t a = self->order[list.pairs[2 * k]];
        const uint32_t b = self->order[list.pairs[2 * k + 1]];
        const double overlap = overlap_of(self, a, b);
        self->clashes[self->clash_count] = (clash){a, b, overlap, 0};
        self->clash_count += overlap > 0;
    }
    disperse_neighbour_list_free(&list, problem->context.allocator);
    return self->clashes != NULL;
}

/* The move, within the point's limit, that makes move^2 - load * move least. */
static double move_under(const bounder *self, size_t point, double load) {
    const double radius = self->problem->radii[point];
    /* A square's corners are further than its radius, but not on the axis that parts a pair. */
    return disperse_min(load / 2, disperse_round_up(radius / self->unit));
}

/* Each clash needs its two moves to add up to its overlap. This is Hildreth's coordinate ascent on
 * the dual of that problem, in which any multipliers give a bound. */
static double bound_clashes(bounder *self, size_t count) {
    double *loads = self->room; /* the sum of each point's multipliers */
    for (size_t sweep = 0; sweep <= SWEEPS; sweep++) {
        for (size_t i = 0; sweep % SWEEPS == 0 && i < count; i++) {
            loads[i] = 0;
        }
        for (clash *pair = self->clashes; pair < self->clashes + self->clash_count; pair++) {
            /* The last sweep only adds the loads up afresh, free of cancellation. */
            const double lacking = pair->overlap - move_under(self, pair->a, loads[pair->a]) -
                                   move_under(self, pair->b, loads[pair->b]);
            const double change = disperse_max(lacking, -pair->multiplier);
            pair->multiplier += sweep < SWEEPS ? change : 0;
            loads[pair->a] += sweep < SWEEPS ? change : pair->multiplier;
            loads[pair->b] += sweep < SWEEPS ? change : pair->multiplier;
        }
    }
    double gain = 0;
    double loss = 0;
    for (size_t i = 0; i < self->clash_count; i++) {
        gain += self->clashes[i].multiplier * self->clashes[i].overlap;
    }
    for (size_t i = 0; i < count; i++) {
        const double move = move_under(self, i, loads[i]);
        loss += move * (loads[i] - move);
    }
    return disperse_max(gain - loss * (1 + summing_error), 0);
}

static bool find_squares(bounder *self, double *squares) {
    disperse_spreading *problem = self->problem;
    for (size_t i = 0; i < problem->count; i++) {
        self->order[i] = (uint32_t)i;
    }
    *squares = bound_crowds(self, self->order, problem->count);
    if (!find_clashes(self)) {
        return false;
    }
    *squares += self->clash_count > 0 ? bound_clashes(self, problem->count) : 0;
    return true;
}

disperse_status disperse_bound_displacement(disperse_spreading *problem, double distance,
                                            double *bound) {
    *bound = 0;
    const double largest = disperse_bodies_largest_size(&problem->form);
    const double unit = 2 * largest * distance;
    if (unit < DISPERSE_MIN_LENGTH) {
        return DISPERSE_OK;
    }
    const disperse_allocator *allocator = problem->context.allocator;
    const size_t count = problem->count;
    bounder self = {.problem = problem, .distance = distance, .largest = largest, .unit = unit};
    self.order = disperse_allocate(allocator, count, sizeof *self.order);
    self.is_in_crowd = disperse_allocate_zeroed(allocator, count, sizeof *self.is_in_crowd);
    self.room = disperse_allocate(allocator, count, 4 * sizeof *self.room);
    double squares = 0;
    const bool is_done =
        self.order && self.is_in_crowd && self.room && find_squares(&self, &squares);
    *bound = unit * sqrt(squares * (1 - 2 * summing_error) / (double)count);
    disperse_release(allocator, self.order);
    disperse_release(allocator, self.is_in_crowd);
    disperse_release(allocator, self.room);
    disperse_release(allocator, self.clashes);
    return is_done ? DISPERSE_OK : DISPERSE_NO_MEMORY;
}
