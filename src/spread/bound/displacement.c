/* Solid crowds are bounded by the room that they need, and the other points by their clashes. The
 * sets are disjoint, so their bounds add up. Lengths are in units of the distance. */
#include "spread/bound/displacement.h"

#include "core/memory.h"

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
    double distance;
    uint32_t *order;
    bool *is_in_crowd;
    double *points; /* the centres that are in no crowd, of the disks that `order` then lists */
    clash *clashes;
    size_t clash_count, clash_capacity;
} bounder;

/* The least sum of squared distances from any one spot that `count` points 1 apart can have. */
static double least_moment(disperse_metric metric, size_t count) {
    const double k = (double)count;
    const double by_area =
        metric == DISPERSE_METRIC_L2 ? k * (k - 1) / 8 : k * k / (2 * DISPERSE_PI) - k / 6;
    return disperse_max(by_area, (k - 1) / 2);
}

static double bound_as_one(const bounder *self, const uint32_t *disks, size_t count,
                           const double *middle) {
    const double per_unit = 1 / self->distance;
    double moment = 0;
    for (size_t i = 0; i < count; i++) {
        const double *centre = self->problem->centres + 2 * (size_t)disks[i];
        const double x = (centre[0] - middle[0]) * per_unit;
        const double y = (centre[1] - middle[1]) * per_unit;
        moment += x * x + y * y;
    }
    const double lacking =
        sqrt(least_moment(self->problem->metric, count)) - sqrt(moment * (1 + summing_error));
    return lacking > 0 ? lacking * lacking : 0;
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
    if (high[axis] - low[axis] > self->distance) {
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

static bool note_clash(void *context, const disperse_neighbour *a, const disperse_neighbour *b) {
    bounder *self = context;
    const double apart = disperse_planar_distance(self->problem->metric, a->point, b->point);
    if (apart >= self->distance) {
        return true;
    }
    if (!DISPERSE_RESERVE(self->problem->context.allocator, self->clashes, self->clash_capacity,
                          self->clash_count + 1)) {
        return false;
    }
    self->clashes[self->clash_count++] = (clash){(uint32_t)a->index, (uint32_t)b->index,
                                                 1 - apart / self->distance - DISPERSE_ROUNDING, 0};
    return true;
}

/* The move, within the point's limit, that makes move^2 - load * move least. */
static double move_under(const bounder *self, size_t point, double load) {
    const double radius = self->problem->radii[self->order[point]];
    /* A square's corners are further than its radius, but not on the axis that parts a pair. */
    return disperse_min(load / 2, disperse_round_up(radius / self->distance));
}

/* Each clash needs its two moves to add up to its overlap. This is Hildreth's coordinate ascent on
 * the dual of that problem, in which any multipliers give a bound. */
static double bound_clashes(bounder *self, size_t count) {
    double *loads = self->points; /* the sum of each point's multipliers */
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
    size_t count = 0;
    for (size_t i = 0; i < problem->count; i++) {
        if (!self->is_in_crowd[i]) {
            disperse_copy_point(self->points + 2 * count, problem->centres + 2 * i);
            self->order[count++] = (uint32_t)i;
        }
    }
    if (!disperse_neighbours_build(&problem->grid, problem->context.allocator, count, self->points,
                                   self->distance) ||
        !disperse_neighbours_pairs(&problem->grid, note_clash, self)) {
        return false;
    }
    *squares += self->clash_count > 0 ? bound_clashes(self, count) : 0;
    return true;
}

disperse_status disperse_bound_displacement(disperse_spreading *problem, double distance,
                                            double *bound) {
    *bound = 0;
    if (distance < DISPERSE_MIN_LENGTH) {
        return DISPERSE_OK;
    }
    const disperse_allocator *allocator = problem->context.allocator;
    const size_t count = problem->count;
    bounder self = {.problem = problem, .distance = distance};
    self.order = disperse_allocate(allocator, count, sizeof *self.order);
    self.is_in_crowd = disperse_allocate_zeroed(allocator, count, sizeof *self.is_in_crowd);
    self.points = disperse_allocate(allocator, count, 2 * sizeof *self.points);
    double squares = 0;
    const bool is_done =
        self.order && self.is_in_crowd && self.points && find_squares(&self, &squares);
    *bound = distance * sqrt(squares * (1 - 2 * summing_error) / (double)count);
    disperse_release(allocator, self.order);
    disperse_release(allocator, self.is_in_crowd);
    disperse_release(allocator, self.points);
    disperse_release(allocator, self.clashes);
    return is_done ? DISPERSE_OK : DISPERSE_NO_MEMORY;
}
