/* Solid crowds are bounded by the room that they need, and the other points by their clashes. The
 * sets are disjoint, so their bounds add up. Lengths are in units of the largest symbol's width. */
#include "spread/bound/bounds.h"

#include "relax/energy.h"
#include "spread/globe.h"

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
    double largest, unit; /* the largest extent, and its width at the scale reached */
    disperse_arena arena;
    uint32_t *order;
    bool *is_in_crowd;
    clash *clashes;
    size_t clash_count;
} bounder;

/* The Euclidean distance or the arc, in units and rounded up. */
static double apart(const bounder *self, const double *a, const double *b) {
    if (self->problem->globe) {
        return disperse_round_up((disperse_arc(a, b) + 2 * self->problem->rounding) / self->unit);
    }
    return disperse_round_up(disperse_planar_length(DISPERSE_METRIC_L2, (a[0] - b[0]) / self->unit,
                                                    (a[1] - b[1]) / self->unit));
}

/* Each symbol weighs its share of the largest one's area. */
static double bound_as_one(const bounder *self, const uint32_t *disks, size_t count,
                           const double *middle) {
    const disperse_bodies *form = &self->problem->form;
    const bool is_box = form->shape == DISPERSE_BODIES_BOXES;
    double moment = 0;
    double own_moments = 0;
    double area = 0;
    double heaviest = 0;
    for (size_t i = 0; i < count; i++) {
        const double away = apart(self, form->anchors + form->dimension * disks[i], middle);
        const double a = disperse_body_extent(form, form->shape, disks[i], 0) / (2 * self->largest);
        const double b = disperse_body_extent(form, form->shape, disks[i], 1) / (2 * self->largest);
        const double weight = disperse_body_area(form, disks[i], 2 * self->largest);
        moment += weight * away * away;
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
        below += self->problem->centres[self->problem->dimension * disk + axis] <= cut;
    }
    return below;
}

/* The best sum over solid crowds that halving these disks' box again and again can find. */
static double bound_crowds(bounder *self, uint32_t *disks, size_t count) {
    if (count < LEAST_CROWD) {
        return 0;
    }
    const size_t dimension = self->problem->dimension;
    double low[DISPERSE_SPREAD_MOST_AXES] = {0};
    double high[DISPERSE_SPREAD_MOST_AXES] = {0};
    double middle[DISPERSE_SPREAD_MOST_AXES] = {0};
    size_t axis = 0; /* the longest */
    for (size_t k = 0; k < dimension; k++) {
        low[k] = high[k] = self->problem->centres[dimension * disks[0] + k];
        for (size_t i = 0; i < count; i++) {
            const double value = self->problem->centres[dimension * disks[i] + k];
            low[k] = disperse_min(low[k], value);
            high[k] = disperse_max(high[k], value);
            middle[k] += value;
        }
        middle[k] = disperse_clamp(middle[k] / (double)count, low[k], high[k]);
        axis = high[k] - low[k] > high[axis] - low[axis] ? k : axis;
    }
    if (self->problem->globe) {
        disperse_sphere_normalise(middle);
    }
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
    const bool is_box = form->shape == DISPERSE_BODIES_BOXES;
    const double *from = form->anchors + form->dimension * a;
    const double *to = form->anchors + form->dimension * b;
    double off[2];
    double reach[2];
    for (size_t axis = 0; axis < 2; axis++) {
        off[axis] = disperse_round_up(fabs(from[axis] - to[axis]) / self->unit);
        reach[axis] = disperse_round_down(disperse_pair_extent(form, form->shape, a, b, axis) /
                                          (2 * self->largest));
    }
    if (!form->locked_axes) {
        return is_box ? disperse_min(reach[0] - off[0], reach[1] - off[1])
                      : reach[0] - apart(self, from, to);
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
    const size_t dimension = problem->dimension;
    double *sizes = disperse_arena_take(&self->arena, problem->count, length * sizeof *sizes);
    disperse_bodies loose = {.shape = shape,
                             .dimension = dimension,
                             .points = problem->trial,
                             .sizes = problem->form.sizes ? sizes : NULL,
                             .scale = disperse_spreading_reached(problem)};
    for (size_t i = 0; sizes && i < problem->count; i++) {
        if (!self->is_in_crowd[i]) {
            memcpy(loose.points + dimension * loose.count, problem->centres + dimension * i,
                   dimension * sizeof(double));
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
        self->clashes = disperse_arena_take(&self->arena, list.pair_count, sizeof *self->clashes);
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
    double *loads = self->problem->trial; /* the sum of each point's multipliers */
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

disperse_status disperse_bound_displacement(disperse_spreading *problem, double *bound) {
    const size_t count = problem->count;
    bounder self = {.problem = problem, .arena.allocator = problem->context.allocator};
    self.largest = disperse_bodies_largest_size(&problem->form);
    self.unit = 2 * self.largest * disperse_spreading_reached(problem);
    *bound = 0;
    if (self.unit < DISPERSE_MIN_LENGTH) {
        return DISPERSE_OK;
    }
    self.order = disperse_arena_take(&self.arena, count, sizeof *self.order);
    self.is_in_crowd = disperse_arena_take_zeroed(&self.arena, count, sizeof *self.is_in_crowd);
    bool is_done = !self.arena.has_failed;
    for (size_t i = 0; is_done && i < count; i++) {
        self.order[i] = (uint32_t)i;
    }
    double squares = is_done ? bound_crowds(&self, self.order, count) : 0;
    is_done = is_done && find_clashes(&self);
    squares += self.clash_count > 0 ? bound_clashes(&self, count) : 0;
    *bound = self.unit * sqrt(squares * (1 - 2 * summing_error) / (double)count);
    disperse_arena_free(&self.arena);
    return is_done ? DISPERSE_OK : DISPERSE_NO_MEMORY;
}
