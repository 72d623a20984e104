#include "relax/annealing.h"

#include "relax/energy.h"

#include <string.h>

enum { WORK_A_SEARCH = 20, WORK_A_BODY = 25 };

/* The temperature, in the energy of a spring stretched by a typical width. */
static const double first_heat = 0.5;
static const double last_heat = 0.02;

/* The shares of the moves that are swaps and jumps. The rest are steps of up to this many widths.
 */
static const double swap_share = 0.25;
static const double jump_share = 0.35;
static const double longest_step = 0.3;

typedef struct annealer {
    disperse_bodies *bodies;
    disperse_context *context;
    disperse_neighbours *grid; /* of the points as the sweep began, so it may miss a contact */
    double largest, width, pull, temperature;
    size_t partner; /* a random one of the last body's neighbours */
} annealer;

/* Twice the energy of a body's spring and overlaps. */
static double energy_of(annealer *self, size_t body) {
    const disperse_bodies *bodies = self->bodies;
    const double *point = bodies->points + 2 * body;
    double force[2] = {0, 0};
    double energy = disperse_add_spring(bodies, DISPERSE_BODIES_DISKS, body, self->pull, force);
    const double size = disperse_body_outer(bodies, bodies->shape, body);
    disperse_neighbour_search search =
        disperse_neighbours_near(self->grid, point, bodies->scale * (size + self->largest));
    size_t seen = 0;
    for (const disperse_neighbour *found; (found = disperse_neighbours_next(&search)); seen++) {
        if (found->index != body &&
            disperse_bodies_touch(bodies, bodies->shape, body, found->index)) {
            const double overlap =
                disperse_bodies_contact(bodies, bodies->shape, body, found->index, force).overlap;
            energy += overlap * overlap;
            self->partner = found->index;
        }
    }
    disperse_load walls = {0};
    if (bodies->domain) {
        disperse_add_wall_load(bodies, body, point, force, &walls);
    }
    disperse_budget_spend(&self->context->budget, WORK_A_SEARCH + seen);
    return energy + walls.squares / 2;
}

static void put(const annealer *self, size_t body, const double *place) {
    double confined[2] = {place[0], place[1]};
    disperse_body_confine(self->bodies, DISPERSE_BODIES_DISKS, body, confined);
    memcpy(self->bodies->points + 2 * body, confined, sizeof confined);
}

/* Metropolis's rule. A swap is a jump onto another body, which then takes the place left. */
static void try_move(annealer *self, size_t body) {
    disperse_random *random = &self->context->random;
    double *points = self->bodies->points;
    const double *anchor = self->bodies->anchors + 2 * body;
    const double from[2] = {points[2 * body], points[2 * body + 1]};
    double allowed = energy_of(self, body);
    if (allowed == 0) {
        return;
    }
    allowed -= self->temperature * log(1 - disperse_random_unit(random));
    const double kind = disperse_random_unit(random);
    const bool is_jump = kind < swap_share + jump_share;
    const double reach = is_jump ? self->width + sqrt(disperse_squared_distance(from, anchor, 2))
                                 : longest_step * self->width * disperse_random_unit(random);
    double to[2];
    for (size_t axis = 0; axis < 2; axis++) {
        to[axis] = (is_jump ? anchor : from)[axis] + disperse_random_between(random, -reach, reach);
    }
    put(self, body, to);
    self->partner = DISPERSE_NONE;
    if (energy_of(self, body) <= allowed) {
        return;
    }
    const size_t other = self->partner;
    memcpy(points + 2 * body, from, sizeof from);
    if (kind < swap_share && other < self->bodies->movable) {
        memcpy(to, points + 2 * other, sizeof to);
        allowed += energy_of(self, other);
        put(self, body, to);
        put(self, other, from);
        if (energy_of(self, body) + energy_of(self, other) > allowed) {
            memcpy(points + 2 * body, from, sizeof from);
            memcpy(points + 2 * other, to, sizeof to);
        }
    }
}

disperse_status disperse_anneal(disperse_relaxation *system, double pull, double last_pull,
                                double sweeps) {
    disperse_bodies *bodies = &system->bodies;
    disperse_context *context = system->context;
    annealer self = {.bodies = bodies,
                     .context = context,
                     .grid = &system->list.grid,
                     .largest = disperse_bodies_largest_size(bodies),
                     .width = 2 * bodies->scale * disperse_bodies_typical_size(bodies)};
    const double work = disperse_budget_left(&context->budget);
    disperse_relaxation_disturb(system);
    disperse_status status = DISPERSE_OK;
    double done = 0;
    for (size_t sweep = 1; status == DISPERSE_OK && done < 1; sweep++) {
        if (!disperse_neighbours_build(self.grid, context->allocator, bodies->count, bodies->points,
                                       bodies->scale * self.largest)) {
            return DISPERSE_NO_MEMORY;
        }
        self.pull = pull * pow(last_pull / pull, done);
        self.temperature =
            first_heat * pow(last_heat / first_heat, done) * self.pull * self.width * self.width;
        for (size_t i = 0; i < bodies->movable && !disperse_budget_exhausted(&context->budget);
             i++) {
            try_move(&self, i);
        }
        status = disperse_context_spend(context, WORK_A_BODY * bodies->count);
        done = disperse_max((double)sweep / sweeps,
                            1 - disperse_budget_left(&context->budget) / disperse_max(work, 1));
    }
    return status;
}
