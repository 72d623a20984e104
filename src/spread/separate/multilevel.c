/* Opening crowds of thousands. Pushing spreads a crowd by only a fraction of a distance a step, so
 * groups of points are first spread as single large ones, from the coarsest groups to the finest.
 */
#include "spread/separate/starts.h"

#include "core/hilbert.h"
#include "spread/separate/springs.h"

enum {
    MOST_WITHOUT_HELP = 4000, /* the work allowed opens any crowd of so many, and better */
    BRANCHING = 4,
    FEWEST_GROUPS = 32, /* so few open in a few steps, however deep the crowd */
    /* A crowd that moves no group of this many opens without help. */
    DEEP_GROUP = 64
};

/* Groups are this much wider than their points' area, so that those are left some room to shuffle.
 */
static const double slack = 1.02;

/* The typical overlap at which groups are spread enough. */
static const double slight = 0.02;

/* The pressure at the middle of an opened crowd, for the stiffest springs that it gets. */
static const double most_pressure = 0.15;

/* In groups' widths. A shorter shift is an accident of the grouping. Points that reach further than
 * the second are too sparse to matter. */
static const double least_shift = 1;
static const double widest_group = 3;

typedef struct coarsening {
    disperse_spreading *problem;
    double *points;
    disperse_keyed *order;      /* the points along Hilbert's curve */
    disperse_relaxation system; /* of one level's groups */
    double *middles, *anchors, *limits, *sizes;
    uint32_t *firsts; /* each group's place in the order */
} coarsening;

static void sort_spatially(coarsening *self) {
    const size_t count = self->problem->count;
    double low[2] = {INFINITY, INFINITY};
    double side = DISPERSE_MIN_LENGTH;
    for (size_t i = 0; i < 2 * count; i++) {
        low[i % 2] = disperse_min(low[i % 2], self->points[i]);
    }
    for (size_t i = 0; i < 2 * count; i++) {
        side = disperse_max(side, self->points[i] - low[i % 2]);
    }
    for (size_t i = 0; i < count; i++) {
        self->order[i] = (disperse_keyed){disperse_hilbert_key(self->points + 2 * i, low, side), i};
    }
    disperse_sort(self->order, count, self->order + count);
}

/* Makes the next group of the `size` points from `first` on. Returns how many it got through, which
 * is fewer when one lies too far away, and then there is no group. */
static size_t add_group(coarsening *self, size_t first, size_t size, double width) {
    const disperse_spreading *problem = self->problem;
    const double *origin = self->points + 2 * self->order[first].index;
    const disperse_body_shape shape = problem->form.shape;
    double middle[2] = {0, 0};
    double anchor[2] = {0, 0};
    double squares[2] = {0, 0};
    double limit = INFINITY;
    for (size_t taken = 0; taken < size; taken++) {
        const size_t point = self->order[first + taken].index;
        if (disperse_planar_distance(DISPERSE_METRIC_LINF, self->points + 2 * point, origin) >
            widest_group * width) {
            return taken;
        }
        for (size_t axis = 0; axis < 2; axis++) {
            middle[axis] += self->points[2 * point + axis] - origin[axis];
            anchor[axis] += problem->centres[2 * point + axis] - origin[axis];
            const double extent = disperse_body_extent(&problem->form, shape, point, axis);
            squares[axis] += extent * extent / (double)size;
        }
        limit = disperse_min(limit, problem->radii[point]);
    }
    const size_t group = self->system.bodies.count++;
    for (size_t axis = 0; axis < 2; axis++) {
        self->middles[2 * group + axis] = origin[axis] + middle[axis] / (double)size;
        self->anchors[2 * group + axis] = origin[axis] + anchor[axis] / (double)size;
    }
    for (size_t length = disperse_size_length(shape), axis = 0; axis < length; axis++) {
        self->sizes[length * group + axis] = sqrt(squares[axis]);
    }
    self->limits[group] = limit;
    self->firsts[group] = (uint32_t)first;
    return size;
}

/* Spreads the groups of this size, and takes their points along. A group that would hardly leave
 * its place stays there exactly. */
static disperse_status spread_level(coarsening *self, size_t size, double distance, double work,
                                    bool *has_moved) {
    const disperse_spreading *problem = self->problem;
    disperse_bodies *groups = &self->system.bodies;
    const double scale = slack * distance * sqrt((double)size);
    const double width = 2 * disperse_bodies_typical_size(&problem->form) * scale;
    groups->count = 0;
    for (size_t first = 0; first + size <= problem->count;) {
        first += add_group(self, first, size, width);
    }
    groups->movable = groups->count;
    memcpy(groups->points, self->middles, 2 * groups->count * sizeof *groups->points);
    disperse_relaxation_disturb(&self->system);
    const double pull = disperse_min(4 * DISPERSE_GENTLE_PULL,
                                     disperse_bearable_pull(groups, scale, most_pressure));
    DISPERSE_TRY(disperse_weaken_springs(&self->system, scale, pull, slight, work));
    *has_moved = false;
    for (size_t group = 0; group < groups->count; group++) {
        const double *anchor = self->anchors + 2 * group;
        const bool stays = disperse_planar_distance(problem->metric, groups->points + 2 * group,
                                                    anchor) < least_shift * width;
        const double *to =
            stays && disperse_squared_distance(self->middles + 2 * group, anchor, 2) == 0
                ? anchor
                : groups->points + 2 * group;
        const double shift[2] = {to[0] - self->middles[2 * group],
                                 to[1] - self->middles[2 * group + 1]};
        *has_moved |= !stays;
        for (size_t at = self->firsts[group]; at < self->firsts[group] + size; at++) {
            const size_t point = self->order[at].index;
            self->points[2 * point] += shift[0];
            self->points[2 * point + 1] += shift[1];
            disperse_spreading_confine(problem, point, self->points + 2 * point);
        }
    }
    return DISPERSE_OK;
}

static disperse_status spread_levels(coarsening *self, double distance, double work) {
    size_t size = DEEP_GROUP;
    while (self->problem->count / size >= (size_t)BRANCHING * FEWEST_GROUPS) {
        size *= BRANCHING;
    }
    sort_spatially(self);
    for (bool has_moved = false; size >= (has_moved ? BRANCHING : DEEP_GROUP); size /= BRANCHING) {
        DISPERSE_TRY(spread_level(self, size, distance, work / sqrt((double)size) / 2, &has_moved));
    }
    return DISPERSE_OK;
}

disperse_status disperse_open_crowds(disperse_spreading *problem, double distance, double work) {
    if (problem->count <= MOST_WITHOUT_HELP) {
        return DISPERSE_OK;
    }
    const size_t most = problem->count / BRANCHING;
    disperse_arena arena = {.allocator = problem->context.allocator};
    coarsening self = {problem, problem->trial, .system = disperse_spreading_relaxation(problem)};
    disperse_bodies *groups = &self.system.bodies;
    self.order = disperse_arena_take(&arena, problem->count, 2 * sizeof *self.order);
    self.firsts = disperse_arena_take(&arena, most, sizeof *self.firsts);
    self.middles = disperse_arena_take(&arena, most, 2 * sizeof(double));
    self.sizes = disperse_arena_take(&arena, most, 2 * sizeof(double));
    groups->sizes = groups->sizes ? self.sizes : NULL;
    groups->points = disperse_arena_take(&arena, most, 2 * sizeof(double));
    groups->anchors = self.anchors = disperse_arena_take(&arena, most, 2 * sizeof(double));
    groups->limits = self.limits = disperse_arena_take(&arena, most, sizeof(double));
    const disperse_status status =
        arena.has_failed ? DISPERSE_NO_MEMORY : spread_levels(&self, distance, work);
    disperse_relaxation_free(&self.system);
    disperse_arena_free(&arena);
    return status;
}
