#include "spread/symbols/holes.h"

#include "core/memory.h"
#include "domain/domain.h"
#include "relax/body_index.h"
#include "relax/energy.h"

enum { RAYS = 16, WALL_STEPS = 8, NOBODY = INT32_MAX };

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
    double last_origin[2], last_length; /* of the search before, where a pile's next resumes */
    uint32_t *waiting, *next; /* for each symbol, a chain of those whose centres it covers */
} filler;

static filler make_filler(disperse_spreading *problem, double scale, double *points) {
    filler self = {.problem = problem, .bodies = problem->form};
    self.bodies.points = points;
    self.bodies.scale = scale;
    const double rays = problem->form.locked_axes ? 2 : RAYS;
    self.patience = disperse_clamp(patient_steps / rays / (double)problem->count, least_patience,
                                   most_patience);
    return self;
}

/* How far a symbol goes along `way` until it is past one that it overlaps. */
static double way_past(const disperse_bodies *bodies, size_t symbol, const double *place,
                       const double *way, size_t other) {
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

/* The first length from `length` to `most` at which a ray from the symbol has room, or infinity. */
static double walk(const filler *self, size_t symbol, const double *way, double length, double most,
                   double *place) {
    const disperse_spreading *problem = self->problem;
    const double *origin = self->bodies.points + 2 * symbol;
    const double size =
        self->bodies.scale * disperse_body_outer(&self->bodies, self->bodies.shape, symbol);
    for (const double start = length; length < most;) {
        place[0] = origin[0] + length * way[0];
        place[1] = origin[1] + length * way[1];
        if (disperse_check_values(place, 2) != DISPERSE_OK ||
            disperse_planar_distance(problem->metric, place, problem->centres + 2 * symbol) >
                problem->radii[symbol]) {
            break;
        }
        const size_t other =
            disperse_body_index_meet(&self->index, symbol, place, self->bodies.scale, NULL, NULL);
        double stride = 0;
        if (other != DISPERSE_NONE) {
            stride = way_past(&self->bodies, symbol, place, way, other);
        } else if (disperse_spreading_holds(problem, symbol, place, self->bodies.scale)) {
            return length;
        } else {
            stride = disperse_max(-disperse_domain_depth(problem->form.domain, place),
                                  size / most_patience);
        }
        length += disperse_max(stride, (length - start) / self->patience) + DISPERSE_MIN_LENGTH +
                  disperse_resolution(fabs(place[0]) + fabs(place[1]) + length + size);
    }
    return INFINITY;
}

static bool move_to_hole(filler *self, size_t symbol) {
    const disperse_bodies *bodies = &self->bodies;
    double *origin = bodies->points + 2 * symbol;
    const double width = 2 * bodies->scale * disperse_body_outer(bodies, bodies->shape, symbol);
    const bool resumes = disperse_squared_distance(origin, self->last_origin, 2) == 0;
    const double start = resumes ? disperse_max(self->last_length - self->patience * width, 0) : 0;
    const double most = bodies->domain
                            ? bodies->domain->diameter +
                                  sqrt(disperse_squared_distance(origin, bodies->domain->low, 2))
                            : (double)INFINITY;
    double least = most;
    double best[2] = {0, 0};
    /* The first four rays follow the axes, and the others go anywhere. */
    for (size_t ray = 0; ray < (bodies->locked_axes ? 4 : RAYS); ray++) {
        double way[2] = {0, 0};
        double place[2] = {0, 0};
        way[ray % 2] = ray / 2 == symbol % 2 ? 1 : -1;
        if (ray >= 4) {
            disperse_parting_way(symbol, bodies->count * ray, 2, way);
        }
        const double length = bodies->locked_axes >> ray % 2 & 1
                                  ? (double)INFINITY
                                  : walk(self, symbol, way, start, least, place);
        if (length < least) {
            least = length;
            disperse_copy_point(best, place);
        }
    }
    if (least < most) {
        disperse_copy_point(self->last_origin, origin);
        self->last_length = least;
        disperse_copy_point(origin, best);
    }
    return least < most;
}

size_t disperse_bring_inside(disperse_spreading *problem, double *points) {
    filler self = make_filler(problem, 0, points);
    self.index = disperse_body_index_make(&self.bodies, &problem->context);
    self.patience = most_patience;
    for (size_t i = 0; i < problem->count; i++) {
        double *point = points + 2 * i;
        disperse_spreading_confine(problem, i, point);
        for (int step = 0;
             step < WALL_STEPS && !disperse_spreading_holds(problem, i, point, problem->form.scale);
             step++) {
            double push[2] = {0, 0};
            disperse_load load = {0};
            disperse_add_wall_load(&problem->form, i, point, push, &load);
            point[0] += push[0] / disperse_max((double)load.walls, 1);
            point[1] += push[1] / disperse_max((double)load.walls, 1);
            disperse_spreading_confine(problem, i, point);
        }
        if (!disperse_spreading_holds(problem, i, point, 0) && !move_to_hole(&self, i)) {
            return i;
        }
    }
    return DISPERSE_NONE;
}

static bool has_room(const filler *self, size_t symbol, const double *place) {
    const double scale = self->bodies.scale;
    return disperse_body_index_meet(&self->index, symbol, place, scale, NULL, NULL) ==
               DISPERSE_NONE &&
           disperse_spreading_holds(self->problem, symbol, place, scale);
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
        order[i] =
            (disperse_keyed){is_in_line ? disperse_squared_distance(self->bodies.points + 2 * i,
                                                                    problem->centres + 2 * i, 2)
                                        : 0,
                             i};
    }
    disperse_sort(order, problem->count, order + problem->count);
    disperse_status status = DISPERSE_OK;
    for (uint32_t turn = 0; turn < 2 * (DISPERSE_SIZE_CLASSES + 1); turn++) {
        for (size_t at = 0; at < problem->count && status == DISPERSE_OK; at++) {
            const size_t i = order[at].index;
            if (turns[i] != turn) {
                continue;
            }
            if (has_room(self, i, self->bodies.points + 2 * i) ||
                (turn % 2 == 1 && move_to_hole(self, i))) {
                status = disperse_body_index_add(&self->index, i)
                             ? disperse_context_spend(&problem->context, 1)
                             : DISPERSE_NO_MEMORY;
            } else {
                turns[i]++;
                status = turn % 2 == 1 ? DISPERSE_NO_ROOM : status;
            }
        }
    }
    return status;
}

/* Pushing leaves a box a little off on the axis where nothing holds it. */
static bool line_up(filler *self, size_t box, size_t axis) {
    double *point = self->bodies.points + 2 * box;
    double place[2] = {point[0], point[1]};
    place[axis] = self->problem->centres[2 * box + axis];
    if (place[axis] == point[axis] || !has_room(self, box, place)) {
        return true;
    }
    point[axis] = place[axis];
    return disperse_body_index_add(&self->index, box);
}

/* A symbol whose centre is covered waits for the one that covers it to go home. */
static bool send_home(filler *self, size_t first) {
    const disperse_spreading *problem = self->problem;
    self->next[first] = NOBODY;
    for (uint32_t stack = (uint32_t)first; stack != NOBODY;) {
        const size_t symbol = stack;
        const double *centre = problem->centres + 2 * symbol;
        double *point = self->bodies.points + 2 * symbol;
        stack = self->next[symbol];
        if (point[0] == centre[0] && point[1] == centre[1]) {
            continue;
        }
        const size_t other =
            disperse_body_index_meet(&self->index, symbol, centre, self->bodies.scale, NULL, NULL);
        if (other != DISPERSE_NONE) {
            self->next[symbol] = self->waiting[other];
            self->waiting[other] = (uint32_t)symbol;
        } else if (disperse_spreading_holds(problem, symbol, centre, self->bodies.scale)) {
            disperse_copy_point(point, centre);
            if (!disperse_body_index_add(&self->index, symbol)) {
                return false;
            }
            for (uint32_t freed; (freed = self->waiting[symbol]) != NOBODY; stack = freed) {
                self->waiting[symbol] = self->next[freed];
                self->next[freed] = stack;
            }
        }
    }
    return true;
}

disperse_status disperse_fill_holes(disperse_spreading *problem, double scale, double *points) {
    filler self = make_filler(problem, scale, points);
    self.waiting =
        disperse_allocate(problem->context.allocator, problem->count, 2 * sizeof(uint32_t));
    disperse_keyed *order = self.waiting ? disperse_allocate(problem->context.allocator,
                                                             problem->count, 2 * sizeof *order)
                                         : NULL;
    if (!order) {
        disperse_release(problem->context.allocator, self.waiting);
        return DISPERSE_NO_MEMORY;
    }
    self.next = self.waiting + problem->count;
    self.index = disperse_body_index_make(&self.bodies, &problem->context);
    for (size_t i = 0; i < problem->count; i++) {
        self.waiting[i] = NOBODY;
    }
    disperse_status status = place_all(&self, order);
    disperse_release(problem->context.allocator, order);
    const bool has_boxes = self.bodies.shape == DISPERSE_BODIES_BOXES;
    for (size_t i = 0; has_boxes && i < 2 * problem->count && status == DISPERSE_OK; i++) {
        status = line_up(&self, i / 2, i % 2) ? status : DISPERSE_NO_MEMORY;
    }
    for (size_t i = 0; i < problem->count && status == DISPERSE_OK; i++) {
        status = send_home(&self, i) ? status : DISPERSE_NO_MEMORY;
    }
    disperse_body_index_free(&self.index);
    disperse_release(problem->context.allocator, self.waiting);
    return status;
}
