/* Progressive filling: the target rises level by level, and the points that jam at one level are
 * obstacles at the next. So a crowd stops at its own spacing, and holds nothing else back. */
#include "spread/separate/progressive_filling.h"

#include "core/memory.h"
#include "relax/basin_hopping.h"
#include "spread/separate/merge.h"
#include "spread/separate/snap_back.h"
#include "spread/separate/springs.h"
#include "spread/separate/unstack.h"

#include <string.h>

enum { MOST_STEPS = 2000, HOP_ROUNDS = 3, HOP_PATIENCE = 30 };

/* More points than this in a square of the target's side have been left behind by the levels. */
enum { HOPELESS_PILE = 8 };

/* As shares of the distance. The steps shrink, since near misses matter most. */
static const double levels[] = {0.004, 0.006, 0.009, 0.0135, 0.02, 0.03, 0.045, 0.067, 0.1,  0.135,
                                0.17,  0.21,  0.26,  0.33,   0.41, 0.51, 0.63,  0.76,  0.87, 0.95};
static const double level_tolerance = 0.02; /* well inside the step to the next */

/* A second relaxation that leaves less than this share of the energy shows that the first had not
 * jammed. */
static const double still_falling = 0.97;

/* The system lists the points that are still rising first, and these arrays follow its order. */
typedef struct filling {
    disperse_spreading *problem;
    disperse_relaxation system;
    double *trial; /* the system's points */
    uint32_t *disks;
    double *centres, *radii;
    double *kept; /* the placement so far */
    bool *is_stuck;
} filling;

static void exchange(double *a, double *b, size_t count) {
    for (size_t i = 0; i < count; i++) {
        const double held = a[i];
        a[i] = b[i];
        b[i] = held;
    }
}

/* Makes obstacles of the points marked as stuck, and sets the system to the placement so far. */
static void retire_stuck(filling *state) {
    disperse_relaxation *system = &state->system;
    for (size_t i = system->bodies.movable; i-- > 0;) {
        if (state->is_stuck[i]) {
            const size_t last = --system->bodies.movable;
            const uint32_t disk = state->disks[i];
            state->disks[i] = state->disks[last];
            state->disks[last] = disk;
            exchange(state->centres + 2 * i, state->centres + 2 * last, 2);
            exchange(state->radii + i, state->radii + last, 1);
            exchange(state->kept + 2 * i, state->kept + 2 * last, 2);
            state->is_stuck[i] = false;
        }
    }
    memcpy(state->trial, state->kept, 2 * system->bodies.count * sizeof *state->kept);
    disperse_relaxation_disturb(system);
}

/* This keeps every later search linear. */
static bool retire_piles(filling *state, double target) {
    disperse_spreading *problem = state->problem;
    const size_t movable = state->system.bodies.movable;
    uint32_t *sizes = disperse_pile_sizes(problem, movable, state->kept, target);
    if (!sizes) {
        return false;
    }
    for (size_t at = 0; at < movable; at++) {
        state->is_stuck[problem->grid.entries[at].index] = sizes[at] > HOPELESS_PILE;
    }
    disperse_release(problem->context.allocator, sizes);
    retire_stuck(state);
    return true;
}

/* Keeps the system's points wherever they bring no pair below `assured`, nor below the closest. */
static disperse_status keep_trial(filling *state, double assured) {
    disperse_relaxation *system = &state->system;
    disperse_spreading *problem = state->problem;
    for (size_t i = 0; i < system->bodies.movable; i++) {
        disperse_spreading_confine(problem, state->disks[i], state->trial + 2 * i);
    }
    if (!disperse_merge(problem, system->bodies.count, system->bodies.movable,
                        disperse_max(assured, problem->closest.distance), state->trial,
                        state->kept)) {
        return DISPERSE_NO_MEMORY;
    }
    retire_stuck(state);
    return DISPERSE_OK;
}

/* A wave of pressure passing through a crowd can look like a stall, so this makes sure. */
static disperse_status relax_to_rest(disperse_relaxation *system, const disperse_descent *descent,
                                     disperse_strain *strain) {
    disperse_status status = disperse_relax(system, descent, strain);
    double earlier = INFINITY;
    while (status == DISPERSE_OK && strain->squeezed > 0 &&
           strain->energy < still_falling * earlier &&
           !disperse_budget_exhausted(&system->context->budget)) {
        earlier = strain->energy;
        status = disperse_relax(system, descent, strain);
    }
    return status;
}

/* Pushes the rising points from `assured` to the system's scale, and retires those that do not get
 * there. */
static disperse_status rise(filling *state, double assured, disperse_descent descent, double work) {
    disperse_relaxation *system = &state->system;
    if (!retire_piles(state, system->bodies.scale)) {
        return DISPERSE_NO_MEMORY;
    }
    if (system->bodies.movable == 0) {
        return DISPERSE_OK;
    }
    disperse_budget_allow(&system->context->budget, work);
    disperse_strain strain;
    disperse_status status = relax_to_rest(system, &descent, &strain);
    /* Many jams are only a poor arrangement, and retiring is for good. */
    size_t kept = strain.squeezed;
    for (int round = 0; round < HOP_ROUNDS && status == DISPERSE_OK && kept > 0; round++) {
        status = disperse_hop(system, &descent, HOP_PATIENCE + strain.squeezed, &kept);
        if (status == DISPERSE_OK && kept > 0) {
            status = relax_to_rest(system, &descent, &strain);
        }
    }
    if (status != DISPERSE_OK) {
        return status;
    }
    for (size_t i = 0; isfinite(strain.energy) && i < system->awake_count; i++) {
        state->is_stuck[system->awake[i]] = true;
    }
    return keep_trial(state, assured);
}

/* Opens piles, and takes the part's points, where that leaves the closest pair no nearer. The
 * system is still in the problem's order. */
static disperse_status take_head_start(filling *state, double distance, double work,
                                       const disperse_spreading *part) {
    disperse_relaxation *system = &state->system;
    disperse_spreading *problem = state->problem;
    disperse_aim_past(system, distance);
    disperse_status status =
        disperse_unstack(problem, system->bodies.scale, DISPERSE_PILES_SHRINK, state->trial);
    for (size_t i = 0; part && i < part->count; i++) {
        disperse_copy_point(state->trial + 2 * (size_t)part->input_index[i], part->best + 2 * i);
    }
    /* A clash with a disk left out would send one point back, and that its neighbours, and so on.
     */
    if (status == DISPERSE_OK && part && problem->closest.distance >= DISPERSE_MIN_LENGTH) {
        const disperse_descent descent = disperse_aim_past(system, problem->closest.distance);
        disperse_budget_allow(&system->context->budget, work);
        disperse_strain strain;
        status = relax_to_rest(system, &descent, &strain);
    }
    return status == DISPERSE_OK ? keep_trial(state, 0) : status;
}

static disperse_status fill(filling *state, double distance, double work) {
    disperse_relaxation *system = &state->system;
    double assured = state->problem->closest.distance;
    disperse_status status = DISPERSE_OK;
    for (size_t i = 0; i < sizeof levels / sizeof *levels && status == DISPERSE_OK; i++) {
        const double target = levels[i] * distance;
        const double enough = target * (1 - level_tolerance);
        if (enough > assured && target >= DISPERSE_MIN_LENGTH) {
            const disperse_descent descent = {.tolerance = level_tolerance,
                                              .most_steps = MOST_STEPS,
                                              .least_gain = DISPERSE_SPREAD_LEAST_GAIN};
            system->bodies.scale = target;
            status = rise(state, assured, descent, work);
            assured = enough;
        }
    }
    if (status == DISPERSE_OK) {
        status = rise(state, assured, disperse_aim_past(system, distance), work);
    }
    if (status == DISPERSE_OK && system->bodies.movable > 0) {
        status = disperse_ease(system, distance, DISPERSE_GENTLE_PULL, work, false);
        status = status == DISPERSE_OK ? keep_trial(state, distance) : status;
    }
    return status;
}

static bool start(filling *state, disperse_spreading *problem) {
    const disperse_allocator *allocator = problem->context.allocator;
    const size_t count = problem->count;
    state->problem = problem;
    state->trial = disperse_allocate(allocator, 2 * count, sizeof *state->trial);
    state->system = disperse_spreading_relaxation(problem, state->trial);
    state->disks = disperse_allocate(allocator, count, sizeof *state->disks);
    state->centres = disperse_allocate(allocator, 2 * count, sizeof *state->centres);
    state->radii = disperse_allocate(allocator, count, sizeof *state->radii);
    state->kept = disperse_allocate(allocator, 2 * count, sizeof *state->kept);
    state->is_stuck = disperse_allocate(allocator, count, sizeof *state->is_stuck);
    if (!state->trial || !state->disks || !state->centres || !state->radii || !state->kept ||
        !state->is_stuck) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        state->disks[i] = (uint32_t)i;
        disperse_copy_point(state->centres + 2 * i, problem->centres + 2 * i);
        disperse_copy_point(state->kept + 2 * i, problem->best + 2 * i);
        state->radii[i] = problem->radii[i];
        state->is_stuck[i] = problem->radii[i] == 0;
    }
    state->system.bodies.anchors = state->centres;
    state->system.bodies.limits = state->radii;
    state->system.list.has_crowded_obstacles = true;
    return true;
}

disperse_status disperse_fill_progressively(disperse_spreading *problem, double distance,
                                            double work, const disperse_spreading *part) {
    filling state;
    disperse_status status =
        start(&state, problem) ? take_head_start(&state, distance, work, part) : DISPERSE_NO_MEMORY;
    status = status == DISPERSE_OK ? fill(&state, distance, work) : status;
    for (size_t i = 0; status == DISPERSE_OK && i < problem->count; i++) {
        disperse_copy_point(problem->best + 2 * (size_t)state.disks[i], state.kept + 2 * i);
    }
    disperse_relaxation_free(&state.system);
    disperse_release(problem->context.allocator, state.trial);
    disperse_release(problem->context.allocator, state.disks);
    disperse_release(problem->context.allocator, state.centres);
    disperse_release(problem->context.allocator, state.radii);
    disperse_release(problem->context.allocator, state.kept);
    disperse_release(problem->context.allocator, state.is_stuck);
    return status == DISPERSE_OK ? disperse_snap_back_unevenly(problem, distance) : status;
}
