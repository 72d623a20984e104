/* Progressive filling: the target rises level by level, and the points that jam at one level are
 * obstacles at the next. So a crowd stops at its own spacing, and holds nothing else back. */
#include "spread/separate/progressive_filling.h"

#include "core/memory.h"
#include "spread/kick.h"
#include "spread/separate/least_displacement.h"
#include "spread/separate/merge.h"
#include "spread/separate/snap_back.h"
#include "spread/separate/unstack.h"

#include <string.h>

enum { MOST_STEPS = 2000, KICK_ROUNDS = 3, KICK_PATIENCE = 30 };

/* More points than this in a square of the target's side have been left behind by the levels. */
enum { HOPELESS_PILE = 8 };

/* As shares of the distance. The steps shrink, since near misses matter most. */
static const double levels[] = {0.004, 0.006, 0.009, 0.0135, 0.02, 0.03, 0.045, 0.067, 0.1,  0.135,
                                0.17,  0.21,  0.26,  0.33,   0.41, 0.51, 0.63,  0.76,  0.87, 0.95};
static const double level_tolerance = 0.02;

/* The system lists the points that are still rising first, and these arrays follow its order. */
typedef struct filling {
    disperse_relaxation system;
    uint32_t *disks;
    double *centres, *radii;
    double *kept; /* the placement so far; the system's points are a trial */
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
    for (size_t i = system->movable; i-- > 0;) {
        if (state->is_stuck[i]) {
            const size_t last = --system->movable;
            const uint32_t disk = state->disks[i];
            state->disks[i] = state->disks[last];
            state->disks[last] = disk;
            exchange(state->centres + 2 * i, state->centres + 2 * last, 2);
            exchange(state->radii + i, state->radii + last, 1);
            exchange(state->kept + 2 * i, state->kept + 2 * last, 2);
            state->is_stuck[i] = false;
        }
    }
    memcpy(system->points, state->kept, 2 * system->count * sizeof *state->kept);
    disperse_relaxation_disturb(system);
}

/* This keeps every later search linear. */
static bool retire_piles(filling *state, double target) {
    disperse_spreading *problem = state->system.problem;
    const size_t movable = state->system.movable;
    uint32_t *sizes = disperse_pile_sizes(problem, movable, state->kept, target);
    if (!sizes) {
        return false;
    }
    for (size_t at = 0; at < movable; at++) {
        state->is_stuck[problem->grid.entries[at].index] = sizes[at] > HOPELESS_PILE;
    }
    disperse_release(problem->allocator, sizes);
    retire_stuck(state);
    return true;
}

/* Keeps the system's points wherever they bring no pair below `assured`, nor below the closest. */
static disperse_status keep_trial(filling *state, double assured) {
    disperse_relaxation *system = &state->system;
    disperse_spreading *problem = system->problem;
    for (size_t i = 0; i < system->movable; i++) {
        disperse_spreading_confine(problem, state->disks[i], system->points + 2 * i);
    }
    if (!disperse_merge(problem, system->count, system->movable,
                        disperse_max(assured, problem->closest.distance), system->points,
                        state->kept)) {
        return DISPERSE_NO_MEMORY;
    }
    retire_stuck(state);
    return DISPERSE_OK;
}

/* Completes a push that has only its target and tolerance. */
static disperse_push limited(const disperse_spreading *problem, disperse_push push, double work) {
    push.most_steps = MOST_STEPS;
    push.least_gain = 0.01;
    push.work_limit = problem->work + work;
    return push;
}

/* A wave of pressure passing through a crowd can look like a stall, so this makes sure. */
static disperse_status relax_to_rest(disperse_relaxation *system, const disperse_push *push,
                                     disperse_strain *strain) {
    disperse_status status = disperse_relax(system, push, strain);
    double earlier = INFINITY;
    while (status == DISPERSE_OK && strain->squeezed > 0 && strain->energy < 0.97 * earlier &&
           system->problem->work < push->work_limit) {
        earlier = strain->energy;
        status = disperse_relax(system, push, strain);
    }
    return status;
}

/* Pushes the rising points from `assured` to the target, and retires those that do not get there.
 */
static disperse_status rise(filling *state, double assured, disperse_push aim, double work) {
    disperse_relaxation *system = &state->system;
    if (!retire_piles(state, aim.target)) {
        return DISPERSE_NO_MEMORY;
    }
    if (system->movable == 0) {
        return DISPERSE_OK;
    }
    const disperse_push push = limited(system->problem, aim, work);
    disperse_strain strain;
    disperse_status status = relax_to_rest(system, &push, &strain);
    /* Many jams are only a poor arrangement, and retiring is for good. */
    size_t kept = strain.squeezed;
    for (int round = 0; round < KICK_ROUNDS && status == DISPERSE_OK && kept > 0; round++) {
        status = disperse_kick(system, &push, KICK_PATIENCE + strain.squeezed, &kept);
        if (status == DISPERSE_OK && kept > 0) {
            status = relax_to_rest(system, &push, &strain);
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
    disperse_spreading *problem = system->problem;
    disperse_status status = disperse_unstack(problem, disperse_push_past(distance).target,
                                              DISPERSE_PILES_SHRINK, system->points);
    for (size_t i = 0; part && i < part->count; i++) {
        disperse_copy_point(system->points + 2 * (size_t)part->input_index[i], part->best + 2 * i);
    }
    /* A clash with a disk left out would send one point back, and that its neighbours, and so on.
     */
    if (status == DISPERSE_OK && part && problem->closest.distance >= DISPERSE_MIN_LENGTH) {
        const disperse_push push =
            limited(problem, disperse_push_past(problem->closest.distance), work);
        disperse_strain strain;
        status = relax_to_rest(system, &push, &strain);
    }
    return status == DISPERSE_OK ? keep_trial(state, 0) : status;
}

static disperse_status fill(filling *state, double distance, double work) {
    disperse_relaxation *system = &state->system;
    double assured = system->problem->closest.distance;
    disperse_status status = DISPERSE_OK;
    for (size_t i = 0; i < sizeof levels / sizeof *levels && status == DISPERSE_OK; i++) {
        const double target = levels[i] * distance;
        const double enough = target * (1 - level_tolerance);
        if (enough > assured && target >= DISPERSE_MIN_LENGTH) {
            const disperse_push aim = {.target = target, .tolerance = level_tolerance};
            status = rise(state, assured, aim, work);
            assured = enough;
        }
    }
    if (status == DISPERSE_OK) {
        status = rise(state, assured, disperse_push_past(distance), work);
    }
    if (status == DISPERSE_OK && system->movable > 0) {
        status = disperse_ease(system, distance, work, 0);
        status = status == DISPERSE_OK ? keep_trial(state, distance) : status;
    }
    return status;
}

static bool start(filling *state, disperse_spreading *problem) {
    const disperse_allocator *allocator = problem->allocator;
    const size_t count = problem->count;
    const disperse_status status = disperse_relaxation_start(&state->system, problem, count);
    state->disks = disperse_allocate(allocator, count, sizeof *state->disks);
    state->centres = disperse_allocate(allocator, 2 * count, sizeof *state->centres);
    state->radii = disperse_allocate(allocator, count, sizeof *state->radii);
    state->kept = disperse_allocate(allocator, 2 * count, sizeof *state->kept);
    state->is_stuck = disperse_allocate(allocator, count, sizeof *state->is_stuck);
    if (status != DISPERSE_OK || !state->disks || !state->centres || !state->radii ||
        !state->kept || !state->is_stuck) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        state->disks[i] = (uint32_t)i;
        disperse_copy_point(state->centres + 2 * i, problem->centres + 2 * i);
        disperse_copy_point(state->kept + 2 * i, problem->best + 2 * i);
        state->radii[i] = problem->radii[i];
        state->is_stuck[i] = problem->radii[i] == 0;
    }
    state->system.centres = state->centres;
    state->system.radii = state->radii;
    state->system.links.has_crowded_obstacles = true;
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
    disperse_release(problem->allocator, state.disks);
    disperse_release(problem->allocator, state.centres);
    disperse_release(problem->allocator, state.radii);
    disperse_release(problem->allocator, state.kept);
    disperse_release(problem->allocator, state.is_stuck);
    return status == DISPERSE_OK ? disperse_snap_back_unevenly(problem, distance) : status;
}
