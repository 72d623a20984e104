#include "spread/separate/holes.h"

#include "domain/domain.h"
#include "relax/energy.h"
#include "spread/bound/bounds.h"
#include "spread/globe.h"

enum { RAYS = 16, WALL_STEPS = 8, SCALE_DIGITS = 60, NOBODY = INT32_MAX };

/* The steps that all searches together may take before their strides lengthen, and the least and
 * most for one ray. */
static const double patient_steps = 6e6;
static const double least_patience = 4;
static const double most_patience = 500;

typedef struct filler {
    disperse_spreading *problem;
    disperse_bodies bodies;
    disperse_body_index index; /* of the symbols that are placed */
    double patience;
    uint32_t *waiting, *next; /* for each symbol, a chain of those whose centres it covers */
} filler;

static void start(filler *self, disperse_spreading *problem, double scale, double *points) {
    *self = (filler){.problem = problem, .bodies = problem->form};
    self->bodies.points = points;
    self->bodies.scale = scale;
    self->index = disperse_body_index_make(&self->bodies, &problem->context);
    const double rays = problem->form.locked_axes ? 2 : RAYS;
    self->patience = disperse_clamp(patient_steps / rays / (double)problem->count, least_patience,
                                    most_patience);
}

static double *point_of(const filler *self, size_t symbol) {
    return self->bodies.points + self->bodies.dimension * symbol;
}

static double depth_at(const disperse_spreading *problem, const double *place) {
    return problem->globe
               ? disperse_sphere_angle(problem->globe->shape->depth(problem->globe, place))
               : disperse_domain_depth(problem->form.domain, place);
}

/* Whether a point, or its symbol at this scale, is within the domain at `place`. */
static bool is_inside(const disperse_spreading *problem, size_t symbol, const double *place,
                      double scale) {
    const disperse_domain *domain = problem->form.domain;
    const double *sizes = problem->bare_sizes;
    if (domain && sizes && problem->form.shape == DISPERSE_BODIES_BOXES) {
        const double half_sides[2] = {scale * sizes[2 * symbol], scale * sizes[2 * symbol + 1]};
        return disperse_domain_holds_box(domain, place, half_sides);
    }
    return !domain || depth_at(problem, place) >= (sizes ? scale * sizes[symbol] : 0);
}

disperse_status disperse_measure_inside(disperse_spreading *problem, double *points,
                                        disperse_pair *closest) {
    DISPERSE_TRY(disperse_spreading_measure(problem, problem->count, points, closest));
    for (size_t i = 0; problem->form.domain && i < problem->count; i++) {
        const double *point = points + problem->dimension * i;
        double high = disperse_min(closest->distance, problem->goal);
        if (!is_inside(problem, i, point, high)) {
            double low = 0;
            for (int digit = 0; digit < SCALE_DIGITS; digit++) {
                const double middle = (low + high) / 2;
                *(is_inside(problem, i, point, middle) ? &low : &high) = middle;
            }
            *closest = (disperse_pair){low, {i, DISPERSE_NONE}};
        }
    }
    return DISPERSE_OK;
}

/* A listed symbol that this one would overlap at `place`, or DISPERSE_NONE. */
static size_t blocker(const filler *self, size_t symbol, const double *place) {
    const double scale = self->bodies.scale;
    return self->problem->globe
               ? disperse_meet_by_arc(&self->index, symbol, place, scale)
               : disperse_body_index_meet(&self->index, symbol, place, scale, NULL, NULL);
}

/* How far a symbol goes along `way` until it is past one that it overlaps. On the globe it goes
 * only by the overlap and a little more, and looks again. */
static double way_past(const disperse_bodies *bodies, size_t symbol, const double *place,
                       const double *way, size_t other) {
    if (bodies->is_on_sphere) {
        const double reach =
            bodies->scale * disperse_pair_extent(bodies, bodies->shape, symbol, other, 0);
        return reach + reach / most_patience - disperse_arc(place, bodies->points + 3 * other);
    }
    const double off[2] = {bodies->points[2 * other] - place[0],
                           bodies->points[2 * other + 1] - place[1]};
    double length = INFINITY;
    for (size_t axis = 0; axis < 2; axis++) {
        const double reach =
            bodies->scale * disperse_pair_extent(bodies, bodies->shape, symbol, other, axis);
        if (bodies->shape != DISPERSE_BODIES_BOXES) {
            const double aside = off[0] * way[1] - off[1] * way[0];
            return disperse_dot(off, way, 2) + sqrt(disperse_max(reach * reach - aside * aside, 0));
        }
        if (way[axis] != 0) {
            length = disperse_min(length, (off[axis] + copysign(reach, way[axis])) / way[axis]);
        }
    }
    return length;
}

/* The first length below `most` at which a ray from the symbol has room, or infinity. */
static double walk(const filler *self, size_t symbol, const double *way, double most,
                   double *place) {
    const disperse_spreading *problem = self->problem;
    const double *centre = problem->centres + problem->dimension * symbol;
    const double size =
        self->bodies.scale * disperse_body_outer(&self->bodies, self->bodies.shape, symbol);
    for (double length = 0; length < most;) {
        const double offset[2] = {length * way[0], length * way[1]};
        disperse_spreading_shift(problem, point_of(self, symbol), offset, place);
        if (disperse_check_values(place, 2) != DISPERSE_OK ||
            disperse_spreading_distance(problem, place, centre) > problem->radii[symbol]) {
            break;
        }
        const size_t other = blocker(self, symbol, place);
        double stride = 0;
        if (other != DISPERSE_NONE) {
            stride = way_past(&self->bodies, symbol, place, way, other);
        } else if (is_inside(problem, symbol, place, self->bodies.scale)) {
            return length;
        } else {
            stride = disperse_max(-depth_at(problem, place), size / most_patience) +
                     problem->form.domain->resolution;
        }
        length += disperse_max(stride, length / self->patience) + DISPERSE_MIN_LENGTH +
                  disperse_resolution(fabs(place[0]) + fabs(place[1]) + length + size) +
                  problem->rounding;
    }
    return INFINITY;
}

/* No hole lies further than this from `origin`. */
static double longest_walk(const disperse_spreading *problem, const double *origin) {
    const disperse_domain *domain = problem->form.domain;
    if (problem->globe) {
        return DISPERSE_PI;
    }
    return domain ? domain->diameter + sqrt(disperse_squared_distance(origin, domain->low, 2))
                  : (double)INFINITY;
}

static bool move_to_hole(filler *self, size_t symbol) {
    const disperse_bodies *bodies = &self->bodies;
    double *origin = point_of(self, symbol);
    const size_t bytes = bodies->dimension * sizeof *origin;
    const double most = longest_walk(self->problem, origin);
    double least = most;
    double best[DISPERSE_SPREAD_MOST_AXES];
    memcpy(best, origin, bytes);
    /* The first four rays follow the axes, and the others go anywhere. */
    for (size_t ray = 0; ray < (bodies->locked_axes ? 4 : RAYS); ray++) {
        double way[2] = {0, 0};
        double place[DISPERSE_SPREAD_MOST_AXES] = {0};
        way[ray % 2] = ray / 2 == symbol % 2 ? 1 : -1;
        if (ray >= 4) {
            disperse_parting_way(symbol, bodies->count * ray, 2, way);
        }
        const double length = bodies->locked_axes >> ray % 2 & 1
                                  ? (double)INFINITY
                                  : walk(self, symbol, way, least, place);
        if (length < least) {
            least = length;
            memcpy(best, place, bytes);
        }
    }
    memcpy(origin, best, bytes);
    return least < most;
}

size_t disperse_bring_inside(disperse_spreading *problem, double *points) {
    filler self;
    start(&self, problem, 0, points);
    self.patience = most_patience;
    for (size_t i = 0; i < problem->count; i++) {
        double *point = point_of(&self, i);
        disperse_spreading_confine(problem, i, point);
        /* Pushes could leave it far round the globe, from where rays miss a small region. */
        if (problem->globe && !is_inside(problem, i, point, 0)) {
            disperse_domain_pull_inside(problem->globe, point, problem->rounding);
            disperse_spreading_confine(problem, i, point);
        }
        for (int step = 0; step < WALL_STEPS && !is_inside(problem, i, point, problem->form.scale);
             step++) {
            double push[DISPERSE_SPREAD_MOST_AXES] = {0};
            disperse_load load = {0};
            disperse_add_wall_load(&problem->form, i, point, push, &load);
            for (size_t axis = 0; axis < problem->dimension; axis++) {
                point[axis] += push[axis] / disperse_max((double)load.walls, 1);
            }
            disperse_spreading_confine(problem, i, point);
        }
        if (!is_inside(problem, i, point, 0) && !move_to_hole(&self, i)) {
            return i;
        }
    }
    return DISPERSE_NONE;
}

static bool has_room(const filler *self, size_t symbol, const double *place) {
    return blocker(self, symbol, place) == DISPERSE_NONE &&
           is_inside(self->problem, symbol, place, self->bodies.scale);
}

static disperse_status list(filler *self, size_t symbol) {
    return disperse_body_index_add(&self->index, symbol) ? DISPERSE_OK : DISPERSE_NO_MEMORY;
}

/* Pinned symbols go first, and then the classes from the largest, since small ones fit anywhere.
 * Within each, those that have room go before those that must look for it. On one axis they go from
 * the least moved to the most instead, so that each pushes the next outward and the order holds. */
static disperse_status place_all(filler *self, disperse_keyed *order) {
    disperse_spreading *problem = self->problem;
    const bool is_in_line = problem->form.locked_axes != 0;
    uint32_t *turns = self->next;
    for (size_t i = 0; i < problem->count; i++) {
        const size_t rank = 1 + disperse_body_index_class(&self->index, i);
        turns[i] = problem->radii[i] == 0 ? 0 : (uint32_t)(2 * rank + is_in_line);
        const double moved =
            is_in_line ? disperse_squared_distance(point_of(self, i), problem->centres + 2 * i, 2)
                       : 0;
        order[i] = (disperse_keyed){moved, i};
    }
    disperse_sort(order, problem->count, order + problem->count);
    for (uint32_t turn = 0; turn < 2 * (DISPERSE_SIZE_CLASSES + 1); turn++) {
        const bool may_move = turn % 2 == 1;
        for (size_t at = 0; at < problem->count; at++) {
            const size_t i = order[at].index;
            if (turns[i] != turn) {
                continue;
            }
            if (has_room(self, i, point_of(self, i)) || (may_move && move_to_hole(self, i))) {
                DISPERSE_TRY(list(self, i));
                DISPERSE_TRY(disperse_context_spend(&problem->context, 1));
            } else if (may_move) {
                return DISPERSE_NO_ROOM;
            } else {
                turns[i]++;
            }
        }
    }
    return DISPERSE_OK;
}

/* Pushing leaves a box a little off on the axis where nothing holds it. */
static disperse_status line_up(filler *self, size_t box, size_t axis) {
    double *point = point_of(self, box);
    double place[DISPERSE_SPREAD_MOST_AXES] = {point[0], point[1]};
    place[axis] = self->problem->centres[2 * box + axis];
    if (place[axis] == point[axis] || !has_room(self, box, place)) {
        return DISPERSE_OK;
    }
    point[axis] = place[axis];
    return list(self, box);
}

/* A symbol whose centre is covered waits for the one that covers it to go home. */
static disperse_status go_home(filler *self, size_t first) {
    const disperse_spreading *problem = self->problem;
    self->next[first] = NOBODY;
    for (uint32_t stack = (uint32_t)first; stack != NOBODY;) {
        const size_t symbol = stack;
        const double *centre = problem->centres + problem->dimension * symbol;
        stack = self->next[symbol];
        if (disperse_spreading_is_home(problem, symbol, point_of(self, symbol))) {
            continue;
        }
        const size_t other = blocker(self, symbol, centre);
        if (other != DISPERSE_NONE) {
            self->next[symbol] = self->waiting[other];
            self->waiting[other] = (uint32_t)symbol;
        } else if (is_inside(problem, symbol, centre, self->bodies.scale)) {
            memcpy(point_of(self, symbol), centre, problem->dimension * sizeof *centre);
            DISPERSE_TRY(list(self, symbol));
            for (uint32_t freed; (freed = self->waiting[symbol]) != NOBODY; stack = freed) {
                self->waiting[symbol] = self->next[freed];
                self->next[freed] = stack;
            }
        }
    }
    return DISPERSE_OK;
}

/* Without room for an `order`, the symbols are listed where they are. */
static disperse_status place_and_return(filler *self, disperse_keyed *order) {
    const size_t count = self->problem->count;
    if (order) {
        DISPERSE_TRY(place_all(self, order));
    }
    for (size_t i = 0; i < count; i++) {
        self->waiting[i] = NOBODY;
        DISPERSE_TRY(order ? DISPERSE_OK : list(self, i));
    }
    for (size_t i = 0; self->bodies.shape == DISPERSE_BODIES_BOXES && i < 2 * count; i++) {
        DISPERSE_TRY(line_up(self, i / 2, i % 2));
    }
    for (size_t i = 0; i < count; i++) {
        DISPERSE_TRY(go_home(self, i));
    }
    return DISPERSE_OK;
}

/* DISPERSE_NO_ROOM, part way, when a symbol that `seeks_holes` finds none. */
static disperse_status fill(disperse_spreading *problem, double scale, double *points,
                            bool seeks_holes) {
    filler self;
    start(&self, problem, scale, points);
    disperse_arena arena = {.allocator = problem->context.allocator};
    self.waiting = disperse_arena_take(&arena, problem->count, sizeof *self.waiting);
    self.next = disperse_arena_take(&arena, problem->count, sizeof *self.next);
    disperse_keyed *order =
        seeks_holes ? disperse_arena_take(&arena, problem->count, 2 * sizeof *order) : NULL;
    const disperse_status status =
        arena.has_failed ? DISPERSE_NO_MEMORY : place_and_return(&self, order);
    disperse_body_index_free(&self.index);
    disperse_arena_free(&arena);
    return status;
}

disperse_status disperse_send_home(disperse_spreading *problem, double scale, double *points,
                                   disperse_pair *closest) {
    if (isfinite(scale)) {
        DISPERSE_TRY(fill(problem, scale, points, false));
    }
    return disperse_measure_inside(problem, points, closest);
}

disperse_status disperse_send_best_home(disperse_spreading *problem) {
    return disperse_send_home(problem, disperse_spreading_reached(problem), problem->best,
                              &problem->closest);
}

disperse_status disperse_settle(disperse_spreading *problem) {
    if (disperse_bring_inside(problem, problem->trial) != DISPERSE_NONE) {
        return DISPERSE_OK;
    }
    const disperse_status status = fill(problem, problem->form.scale, problem->trial, true);
    if (status != DISPERSE_OK && status != DISPERSE_NO_ROOM) {
        return status;
    }
    disperse_pair closest = {0};
    DISPERSE_TRY(disperse_measure_inside(problem, problem->trial, &closest));
    if (status == DISPERSE_NO_ROOM) {
        disperse_bound_pair(problem, closest.index[0], closest.index[1]);
        const double scale = disperse_min(closest.distance, problem->goal);
        if (scale >= disperse_spreading_reached(problem)) {
            DISPERSE_TRY(disperse_send_home(problem, scale, problem->trial, &closest));
        }
    }
    disperse_spreading_keep(problem, closest);
    return DISPERSE_OK;
}
