/* Projected gradient descent with Nesterov's momentum and adaptive restart. A body is worked on
 * only while it is restless: while it overlaps another, or, with springs, while its forces do not
 * balance. */
#include "core/invariant.h"
#include "core/memory.h"
#include "relax/energy.h"
#include "relax/steppers.h"

enum { STEPS_A_REVIEW = 20, WORK_A_STEP = 10, WORK_A_BODY = 4, WORK_A_LISTING = 80 };
enum { BODIES_IN_CACHE = 4000, SCANS_A_MISS = 16 };

typedef enum mood { ASLEEP, CALM, RESTLESS } mood;

/* Of the typical width, so that bodies do not jump through each other. */
static const double longest_step = 0.25;

/* Some helps even under the stiffest springs, and more than the most never dies down. */
static const double least_momentum = 0.4;
static const double most_momentum = 0.98;

/* A body on a spring is at rest when about this share of its width from where it would settle.
 * The displacement lost is of the second order in it. */
static const double spring_tolerance = 0.02;

/* Specks would otherwise have to part to within a share of nothing. */
static const double least_width = 1e-6;

/* Bodies too crowded to list shrink by the first factor, and regrow by the second each review. */
static const double shrinking = 0.6;
static const double regrowth = 1.3;

/* A descent gives up on an energy that it would not reach in so many reviews at its present pace.
 */
static const double reviews_of_hope = 5;

/* The share of each first push that is turned aside. Bodies in a line would otherwise never leave
 * it. */
static const double sidestep = 0.1;

/* What one step finds. */
typedef struct step_state {
    int run;           /* steps since the momentum was last lost */
    double energy;     /* of the awake bodies, before the step */
    bool is_tolerable; /* none of them overlapped by more than the tolerance */
} step_state;

/* Each body has a velocity and then a push in `vectors`. */
static inline double *velocity_of(const disperse_relaxation *system, size_t dimension,
                                  size_t body) {
    return system->vectors + 2 * dimension * body;
}

static DISPERSE_SPECIALISED double width_of(const disperse_bodies *bodies,
                                            disperse_body_shape shape, size_t body,
                                            double typical_width) {
    return disperse_max(2 * bodies->scale * disperse_body_inner(bodies, shape, body),
                        least_width * typical_width);
}

static DISPERSE_SPECIALISED void wake(disperse_relaxation *system, size_t dimension,
                                      uint32_t body) {
    if (body < system->bodies.movable && system->moods[body] == ASLEEP) {
        system->moods[body] = CALM;
        for (size_t axis = 0; axis < dimension; axis++) {
            velocity_of(system, dimension, body)[axis] = 0;
        }
        system->awake[system->awake_count++] = body;
    }
}

/* Whether the spring and the overlaps leave a force that the body is free to follow. */
static DISPERSE_SPECIALISED bool is_unbalanced(const disperse_bodies *bodies,
                                               disperse_body_shape shape, size_t body,
                                               const double *force, double slack) {
    const size_t dimension = disperse_bodies_dimension(bodies, shape);
    if (disperse_dot(force, force, dimension) <= slack * slack) {
        return false;
    }
    const double *here = bodies->points + dimension * body;
    double next[DISPERSE_RELAX_MAX_DIMENSION];
    for (size_t axis = 0; axis < dimension; axis++) {
        next[axis] = here[axis] + force[axis];
    }
    disperse_body_confine(bodies, shape, body, next);
    return disperse_squared_distance(next, here, dimension) > slack * slack;
}

/* Works out each awake body's push. Returns whether they are moving with their forces. */
static DISPERSE_SPECIALISED bool gather_forces(disperse_relaxation *system,
                                               disperse_body_shape shape,
                                               const disperse_descent *descent, step_state *state) {
    const disperse_bodies own = system->bodies;
    const disperse_bodies *bodies = &own;
    const disperse_neighbour_list *list = &system->list;
    const size_t dimension = disperse_bodies_dimension(bodies, shape);
    const double typical_width = disperse_typical_width(system);
    const double pull = descent->pull;
    const double slack = pull * spring_tolerance * typical_width;
    const double restless_share = 1 - descent->persistence;
    bool is_tolerable = true;
    double squares = 0;
    double power = 0;
    size_t links = 0;
    for (size_t i = 0; i < system->awake_count; i++) {
        const size_t body = system->awake[i];
        double *velocity = velocity_of(system, dimension, body);
        double force[DISPERSE_RELAX_MAX_DIMENSION];
        const disperse_load load =
            disperse_body_load(bodies, shape, list, body, system->touching, force);
        const double tolerated = descent->tolerance * width_of(bodies, shape, body, typical_width);
        bool is_restless = load.worst > restless_share * tolerated;
        is_tolerable &= load.worst <= tolerated;
        if (pull > 0) {
            squares += 2 * disperse_add_spring(bodies, shape, body, pull, force);
            is_restless = is_unbalanced(bodies, shape, body, force, slack);
        }
        system->moods[body] = is_restless ? RESTLESS : CALM;
        for (size_t k = 0; is_restless && k < load.contacts; k++) {
            wake(system, dimension, system->touching[k]);
        }
        /* The inverse of the curvature that its contacts can give a body, about. */
        const double step = 1 / (1.5 + pull + 0.5 * (double)(load.contacts + load.walls));
        for (size_t axis = 0; axis < dimension; axis++) {
            velocity[dimension + axis] = step * force[axis];
            power += force[axis] * velocity[axis];
        }
        squares += load.squares;
        links += list->first[body + 1] - list->first[body];
    }
    disperse_budget_spend(&system->context->budget,
                          (links + WORK_A_BODY * system->awake_count) * dimension / 2 +
                              list->wall_work * system->awake_count / (bodies->movable + 1));
    state->energy = squares / typical_width / typical_width / 2;
    state->is_tolerable = is_tolerable;
    return power >= 0;
}

/* Moves the awake bodies, and puts the calm ones to sleep. */
static DISPERSE_SPECIALISED void move_bodies(disperse_relaxation *system, disperse_body_shape shape,
                                             double momentum) {
    const disperse_bodies own = system->bodies;
    const disperse_bodies *bodies = &own;
    const size_t dimension = disperse_bodies_dimension(bodies, shape);
    const double limit = longest_step * disperse_typical_width(system);
    double wear = system->list.wear;
    size_t kept = 0;
    for (size_t i = 0; i < system->awake_count; i++) {
        const size_t body = system->awake[i];
        const bool is_restless = system->moods[body] == RESTLESS;
        double *velocity = velocity_of(system, dimension, body);
        double *here = bodies->points + dimension * body;
        double next[DISPERSE_RELAX_MAX_DIMENSION];
        for (size_t axis = 0; axis < dimension; axis++) {
            const double coasting = is_restless ? momentum * velocity[axis] : 0;
            next[axis] =
                here[axis] + disperse_clamp(coasting + velocity[dimension + axis], -limit, limit);
        }
        disperse_body_confine(bodies, shape, body, next);
        for (size_t axis = 0; axis < dimension; axis++) {
            velocity[axis] = next[axis] - here[axis];
            here[axis] = next[axis];
        }
        wear = disperse_max(wear, disperse_body_wear(&system->list, bodies, shape, body));
        system->moods[body] = is_restless ? RESTLESS : ASLEEP;
        system->awake[kept] = (uint32_t)body;
        kept += is_restless;
    }
    system->list.wear = wear;
    system->awake_count = kept;
}

/* Waking scrambles the list of those awake, and then each costs a cache miss. */
static void restore_order(disperse_relaxation *system) {
    const size_t movable = system->bodies.movable;
    if (movable < BODIES_IN_CACHE || system->awake_count < movable / SCANS_A_MISS) {
        return;
    }
    size_t count = 0;
    for (uint32_t body = 0; body < movable; body++) {
        system->awake[count] = body;
        count += system->moods[body] != ASLEEP;
    }
    DISPERSE_ASSERT(count == system->awake_count);
}

static void break_symmetry(disperse_relaxation *system) {
    const size_t dimension = system->bodies.dimension;
    for (size_t i = 0; i < system->awake_count; i++) {
        double *push = velocity_of(system, dimension, system->awake[i]) + dimension;
        for (size_t axis = 0; axis + 1 < dimension; axis++) {
            const double turn =
                disperse_random_between(&system->context->random, -sidestep, sidestep);
            const double sideways = turn * push[axis];
            push[axis] -= turn * push[axis + 1];
            push[axis + 1] += sideways;
        }
    }
}

static DISPERSE_SPECIALISED void step_in_shape(disperse_relaxation *system,
                                               disperse_body_shape shape,
                                               const disperse_descent *descent, bool is_first,
                                               step_state *state) {
    state->run = gather_forces(system, shape, descent, state) ? state->run + 1 : 0;
    if (state->is_tolerable && descent->persistence > 0 && descent->pull == 0) {
        system->awake_count = 0;
    }
    if (is_first) {
        break_symmetry(system);
    }
    /* A spring rings when the momentum is past critical damping. */
    const double undamped = 1 - disperse_min(sqrt(descent->pull), 1 - least_momentum);
    move_bodies(
        system, shape,
        disperse_min(state->run / (state->run + 3.0), disperse_min(undamped, most_momentum)));
}

static void take_step(disperse_relaxation *system, const disperse_descent *descent, bool is_first,
                      step_state *state) {
    switch (system->bodies.shape) {
    case DISPERSE_BODIES_DISKS:
        step_in_shape(system, DISPERSE_BODIES_DISKS, descent, is_first, state);
        break;
    case DISPERSE_BODIES_BOXES:
        step_in_shape(system, DISPERSE_BODIES_BOXES, descent, is_first, state);
        break;
    default:
        step_in_shape(system, DISPERSE_BODIES_BALLS, descent, is_first, state);
    }
}

/* With `wakes_unbalanced` it wakes the bodies that a descent must move, not those that overlap. */
static DISPERSE_SPECIALISED disperse_strain survey_in_shape(disperse_relaxation *system,
                                                            disperse_body_shape shape,
                                                            const disperse_descent *descent,
                                                            bool wakes_unbalanced) {
    const disperse_bodies own = system->bodies;
    const disperse_bodies *bodies = &own;
    const double typical_width = disperse_typical_width(system);
    const double slack = descent->pull * spring_tolerance * typical_width;
    disperse_strain strain = {0};
    double squeezed_squares = 0;
    double squeezed_sum = 0;
    system->awake_count = 0;
    for (uint32_t body = 0; body < bodies->movable; body++) {
        double force[DISPERSE_RELAX_MAX_DIMENSION];
        const disperse_load load =
            disperse_body_load(bodies, shape, &system->list, body, system->touching, force);
        const double worst = load.worst / width_of(bodies, shape, body, typical_width);
        bool is_awake = worst > descent->tolerance;
        squeezed_squares += is_awake ? load.squares : 0;
        squeezed_sum += is_awake ? load.sum : 0;
        strain.energy += load.squares;
        strain.worst = disperse_max(strain.worst, worst);
        if (descent->pull > 0) {
            strain.energy += 2 * disperse_add_spring(bodies, shape, body, descent->pull, force);
            is_awake =
                wakes_unbalanced ? is_unbalanced(bodies, shape, body, force, slack) : is_awake;
        }
        system->moods[body] = is_awake ? CALM : ASLEEP;
        system->awake[system->awake_count] = body;
        system->awake_count += is_awake;
    }
    disperse_budget_spend(&system->context->budget,
                          (system->list.pair_count + bodies->movable) * bodies->dimension);
    strain.energy = strain.energy / typical_width / typical_width / 2;
    strain.typical = squeezed_sum > 0 ? squeezed_squares / squeezed_sum / typical_width : 0;
    strain.squeezed = system->awake_count;
    return strain;
}

static disperse_strain survey(disperse_relaxation *system, const disperse_descent *descent,
                              bool wakes_unbalanced) {
    switch (system->bodies.shape) {
    case DISPERSE_BODIES_DISKS:
        return survey_in_shape(system, DISPERSE_BODIES_DISKS, descent, wakes_unbalanced);
    case DISPERSE_BODIES_BOXES:
        return survey_in_shape(system, DISPERSE_BODIES_BOXES, descent, wakes_unbalanced);
    default:
        return survey_in_shape(system, DISPERSE_BODIES_BALLS, descent, wakes_unbalanced);
    }
}

disperse_status disperse_survey(disperse_relaxation *system, const disperse_descent *descent,
                                disperse_strain *strain) {
    if (!disperse_neighbour_list_index(&system->list, &system->bodies, system->context)) {
        return DISPERSE_NO_MEMORY;
    }
    *strain = survey(system, descent, false);
    return DISPERSE_OK;
}

static void wake_restless(disperse_relaxation *system, const disperse_descent *descent) {
    const size_t dimension = system->bodies.dimension;
    survey(system, descent, true);
    for (size_t i = 0; i < system->awake_count; i++) {
        for (size_t axis = 0; axis < dimension; axis++) {
            velocity_of(system, dimension, system->awake[i])[axis] = 0;
        }
    }
}

/* Makes the list good, and lowers the scale while the bodies are too crowded for that. */
static disperse_status shrink_until_listed(disperse_relaxation *system) {
    disperse_status status = disperse_keep_listed(system);
    while (status == DISPERSE_NO_ROOM && !disperse_budget_exhausted(&system->context->budget) &&
           disperse_typical_width(system) >= DISPERSE_MIN_LENGTH) {
        system->bodies.scale *= shrinking;
        status = disperse_keep_listed(system);
    }
    return status != DISPERSE_OK ||
                   disperse_neighbour_list_index(&system->list, &system->bodies, system->context)
               ? status
               : DISPERSE_NO_MEMORY;
}

static bool has_stalled(const disperse_descent *descent, double earlier, double energy) {
    const double gain = fabs(earlier - energy);
    return gain < descent->least_gain * energy ||
           (descent->energy_to_beat > 0 &&
            energy - reviews_of_hope * gain > descent->energy_to_beat);
}

static disperse_status descend(disperse_relaxation *system, const disperse_descent *descent) {
    disperse_context *context = system->context;
    double *scale = &system->bodies.scale;
    const double full_scale = *scale;
    double surveyed = 0; /* the scale for which the right bodies are awake */
    double reviewed_energy = INFINITY;
    uint64_t next_listing = 0;
    step_state state = {0};
    for (int step = 0; step < descent->most_steps && !disperse_budget_exhausted(&context->budget);
         step++) {
        const bool may_wait = descent->is_hasty && context->budget.spent < next_listing &&
                              system->awake_count > 0 && *scale == surveyed;
        DISPERSE_TRY(may_wait ? DISPERSE_OK : shrink_until_listed(system));
        if (system->list.wear == 0 || step == 0) {
            next_listing = context->budget.spent + (uint64_t)WORK_A_LISTING * system->bodies.count;
        }
        if (*scale > surveyed || system->awake_count == 0) {
            /* A spring's last small step may unbalance a sleeper, but hardly. */
            if (descent->pull > 0 && surveyed == full_scale) {
                break;
            }
            wake_restless(system, descent);
            surveyed = *scale;
            reviewed_energy = INFINITY;
            if (system->awake_count == 0 && *scale == full_scale) {
                break;
            }
        }
        take_step(system, descent, step == 0, &state);
        restore_order(system);
        DISPERSE_TRY(disperse_context_spend(context, WORK_A_STEP));
        if (step % STEPS_A_REVIEW == 0) {
            if (*scale == full_scale && has_stalled(descent, reviewed_energy, state.energy)) {
                break;
            }
            reviewed_energy = state.energy;
            *scale = disperse_min(regrowth * *scale, full_scale);
        }
    }
    return DISPERSE_OK;
}

disperse_status disperse_descend_by_momentum(disperse_relaxation *system,
                                             const disperse_descent *descent) {
    disperse_bodies *bodies = &system->bodies;
    if (!DISPERSE_RESERVE(system->context->allocator, system->vectors, system->vector_capacity,
                          2 * bodies->dimension * bodies->movable)) {
        return DISPERSE_NO_MEMORY;
    }
    const double full_scale = bodies->scale;
    const disperse_status status = descend(system, descent);
    bodies->scale = full_scale;
    return status == DISPERSE_OK ? disperse_keep_listed(system) : status;
}
