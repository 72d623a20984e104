/* L-BFGS on the enthalpy: the energy less the pressure times the scale. The variables are the
 * movable bodies' coordinates, and then the scale. */
#include "core/memory.h"
#include "core/sphere.h"
#include "relax/energy.h"
#include "relax/steppers.h"

#include <string.h>

enum { HISTORY = 5, VECTOR_COUNT = 2 * HISTORY + 5, MOST_RETREATS = 12, WORK_A_STEP = 40 };

/* The bodies have settled when the net force is this share of the pressure's. */
static const double settled_share = 2e-4;

/* Armijo's rule: a step must gain this share of what its slope promised. */
static const double sufficient_gain = 1e-4;

/* In typical widths, the root mean square move in one step. More lets bodies jump through each
 * other. */
static const double longest_stride = 0.3;

/* The first step's length for a unit of force: the inverse of a jammed body's stiffness, about. */
static const double first_stride = 0.25;

/* A descent with an energy to beat is reviewed after so many steps, and given up if it would not
 * get there in so many reviews at its present pace. That pays among bodies with sizes, where most
 * hops are hopeless long before they settle; for plain points it gains nothing. */
enum { STEPS_A_REVIEW = 5, REVIEWS_OF_HOPE = 3 };

/* The last few steps and the changes they made to the gradient. */
typedef struct history {
    double *steps, *changes;
    double inverse_curvatures[HISTORY];
    double scale;
    size_t count; /* ever recorded */
} history;

typedef struct solver {
    disperse_relaxation *system;
    const disperse_descent *descent;
    size_t length;
    /* The last variable is the scale times this length, which makes it about as stiff as the rest.
     */
    double lever;
    double *state, *gradient, *next, *next_gradient, *ascent;
    history past;
} solver;

/* Keeps the part of a gradient that lies along the sphere at `point`. */
static void flatten(const double *point, double *gradient) {
    const double outward = disperse_dot(gradient, point, DISPERSE_SPHERE_AXES);
    for (size_t axis = 0; axis < DISPERSE_SPHERE_AXES; axis++) {
        gradient[axis] -= outward * point[axis];
    }
}

/* Sets the bodies to a state, which on the sphere it first corrects. */
static disperse_status take_state(solver *self, double *state) {
    disperse_bodies *bodies = &self->system->bodies;
    disperse_neighbour_list *list = &self->system->list;
    for (size_t i = 0; bodies->is_on_sphere && i < bodies->movable; i++) {
        disperse_sphere_normalise(state + bodies->dimension * i);
    }
    memcpy(bodies->points, state, (self->length - 1) * sizeof *state);
    bodies->scale = state[self->length - 1] / self->lever;
    double wear = 0;
    for (size_t i = 0; list->scale > 0 && i < bodies->movable; i++) {
        wear = disperse_max(wear, bodies->shape == DISPERSE_BODIES_DISKS
                                      ? disperse_body_wear(list, bodies, DISPERSE_BODIES_DISKS, i)
                                      : disperse_body_wear(list, bodies, bodies->shape, i));
    }
    list->wear = wear;
    return bodies->scale > 0 ? disperse_keep_listed(self->system) : DISPERSE_NO_ROOM;
}

/* Writes the energy of a state, and the gradient of its enthalpy. */
static disperse_status evaluate(solver *self, double *state, double *energy, double *gradient) {
    DISPERSE_TRY(take_state(self, state));
    const disperse_bodies *bodies = &self->system->bodies;
    const disperse_neighbour_list *list = &self->system->list;
    double growth = 0;
    *energy = disperse_total_energy(bodies, list, gradient, &growth);
    for (size_t i = 0; i + 1 < self->length; i++) {
        gradient[i] = -gradient[i];
    }
    for (size_t i = 0; bodies->is_on_sphere && i < bodies->movable; i++) {
        flatten(bodies->points + bodies->dimension * i, gradient + bodies->dimension * i);
    }
    gradient[self->length - 1] = (growth - self->descent->pressure) / self->lever;
    return disperse_context_spend(self->system->context,
                                  (list->pair_count + 8 * bodies->movable) * bodies->dimension / 2 +
                                      list->wall_work + WORK_A_STEP);
}

static void add_multiple(double *restrict sum, double factor, const double *restrict term,
                         size_t length) {
    for (size_t i = 0; i < length; i++) {
        sum[i] += factor * term[i];
    }
}

/* Nocedal's two loops, which apply the estimated inverse Hessian to the gradient. */
static void find_ascent(const history *past, const double *gradient, size_t length,
                        double *ascent) {
    const size_t oldest = past->count > HISTORY ? past->count - HISTORY : 0;
    double factors[HISTORY] = {0};
    memcpy(ascent, gradient, length * sizeof *ascent);
    for (size_t turn = past->count; turn != oldest; turn--) {
        const size_t k = (turn - 1) % HISTORY;
        factors[k] = past->inverse_curvatures[k] *
                     disperse_long_dot(past->steps + k * length, ascent, length);
        add_multiple(ascent, -factors[k], past->changes + k * length, length);
    }
    for (size_t i = 0; i < length; i++) {
        ascent[i] *= past->scale;
    }
    for (size_t turn = oldest; turn != past->count; turn++) {
        const size_t k = turn % HISTORY;
        const double undone = past->inverse_curvatures[k] *
                              disperse_long_dot(past->changes + k * length, ascent, length);
        add_multiple(ascent, factors[k] - undone, past->steps + k * length, length);
    }
}

/* Remembers the step to the next state, and makes that the present one. */
static void advance(solver *self) {
    history *past = &self->past;
    const size_t length = self->length;
    const size_t k = past->count % HISTORY;
    double *step = past->steps + k * length;
    double *change = past->changes + k * length;
    for (size_t i = 0; i < length; i++) {
        step[i] = self->next[i] - self->state[i];
        change[i] = self->next_gradient[i] - self->gradient[i];
    }
    const double curvature = disperse_long_dot(step, change, length);
    if (curvature > DBL_EPSILON * disperse_long_dot(step, step, length)) {
        past->inverse_curvatures[k] = 1 / curvature;
        past->scale = curvature / disperse_long_dot(change, change, length);
        past->count++;
    } else {
        /* The way is flat or bends down, so stride out. */
        past->count = 0;
        past->scale = disperse_min(4 * past->scale, 1 / DBL_EPSILON);
    }
    double *const state = self->state;
    double *const gradient = self->gradient;
    self->state = self->next;
    self->gradient = self->next_gradient;
    self->next = state;
    self->next_gradient = gradient;
}

/* Backtracks along the way down until the enthalpy is lower, and then advances. */
static disperse_status search_line(solver *self, double *energy, bool *has_advanced) {
    const size_t length = self->length;
    const size_t last = length - 1;
    find_ascent(&self->past, self->gradient, length, self->ascent);
    const double slope = disperse_long_dot(self->ascent, self->gradient, length);
    const double longest = longest_stride * disperse_typical_width(self->system) *
                           sqrt((double)self->system->bodies.movable);
    double stride =
        disperse_min(1, longest / sqrt(disperse_long_dot(self->ascent, self->ascent, length)));
    *has_advanced = false;
    for (size_t retreat = 0; retreat < MOST_RETREATS && slope > 0; retreat++) {
        for (size_t i = 0; i < length; i++) {
            self->next[i] = self->state[i] - stride * self->ascent[i];
        }
        double reached = INFINITY;
        const disperse_status status = evaluate(self, self->next, &reached, self->next_gradient);
        if (status != DISPERSE_OK && status != DISPERSE_NO_ROOM) {
            return status;
        }
        const double grown = (self->next[last] - self->state[last]) / self->lever;
        if (reached - *energy - self->descent->pressure * grown <
            -sufficient_gain * stride * slope) {
            advance(self);
            *energy = reached;
            *has_advanced = true;
            break;
        }
        stride /= 3;
    }
    return DISPERSE_OK;
}

static bool start(solver *self, disperse_relaxation *system, const disperse_descent *descent) {
    const disperse_bodies *bodies = &system->bodies;
    const size_t length = bodies->dimension * bodies->movable + 1;
    /* The energy writes forces for the obstacles too. */
    const size_t room = bodies->dimension * bodies->count + 1;
    if (!DISPERSE_RESERVE(system->context->allocator, system->vectors, system->vector_capacity,
                          VECTOR_COUNT * room)) {
        return false;
    }
    double *vectors = system->vectors;
    *self = (solver){.system = system,
                     .descent = descent,
                     .length = length,
                     .lever = 2 * sqrt(disperse_bodies_squared_sizes(bodies)),
                     .state = vectors,
                     .gradient = vectors + room,
                     .next = vectors + 2 * room,
                     .next_gradient = vectors + 3 * room,
                     .ascent = vectors + 4 * room,
                     .past = {.steps = vectors + 5 * room,
                              .changes = vectors + (5 + HISTORY) * room,
                              .scale = first_stride}};
    memcpy(self->state, bodies->points, (length - 1) * sizeof *self->state);
    self->state[length - 1] = bodies->scale * self->lever;
    return true;
}

disperse_status disperse_descend_by_lbfgs(disperse_relaxation *system,
                                          const disperse_descent *descent, double *energy) {
    solver self;
    if (!start(&self, system, descent)) {
        return DISPERSE_NO_MEMORY;
    }
    const double settled = settled_share * descent->pressure / self.lever;
    disperse_status status = evaluate(&self, self.state, energy, self.gradient);
    bool has_advanced = true;
    const bool is_reviewed = descent->energy_to_beat > 0 && system->bodies.sizes;
    double reviewed = -(double)INFINITY;
    for (int step = 0;
         status == DISPERSE_OK && has_advanced && step < descent->most_steps &&
         !disperse_budget_exhausted(&system->context->budget) &&
         disperse_long_dot(self.gradient, self.gradient, self.length) > settled * settled;
         step++) {
        status = search_line(&self, energy, &has_advanced);
        if (is_reviewed && has_advanced && (step + 1) % STEPS_A_REVIEW == 0) {
            /* The enthalpy, as a scale. It only rises, and is above that at which the bodies touch.
             */
            const double reached = system->bodies.scale - *energy / descent->pressure;
            if (reached + REVIEWS_OF_HOPE * (reached - reviewed) < 1 / descent->energy_to_beat) {
                break;
            }
            reviewed = reached;
        }
    }
    const disperse_status restored = has_advanced ? DISPERSE_OK : take_state(&self, self.state);
    return status == DISPERSE_OK ? restored : status;
}
