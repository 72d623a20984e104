/* Progressive filling: the target rises level by level, and the points that jam at one level are
 * obstacles at the next. So a crowd stops at its own spacing, and holds nothing else back. */
#include "spread/separate/separation.h"

#include "spread/separate/holes.h"
#include "spread/separate/springs.h"
#include "spread/separate/starts.h"

enum { MOST_STEPS = 2000, HOP_ROUNDS = 3 };

/* Levels alone are quick enough for fewer disks, or for radii of fewer distances. */
enum { LEAST_MOBILE_COUNT = 50 };
static const double mobile_radius = 3;

/* More points than this in a square of the target's side have been left behind by the levels. */
enum { HOPELESS_PILE = 8 };

/* As shares of the distance. The steps shrink, since near misses matter most. */
static const double levels[] = {0.004, 0.006, 0.009, 0.0135, 0.02, 0.03, 0.045, 0.067, 0.1,  0.135,
                                0.17,  0.21,  0.26,  0.33,   0.41, 0.51, 0.63,  0.76,  0.87, 0.95};
static const double level_tolerance = 0.02; /* well inside the step to the next */

/* The system lists the points that are still rising first, and these arrays follow its order. */
typedef struct filling {
    disperse_spreading *problem;
    disperse_relaxation system;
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
    memcpy(system->bodies.points, state->kept, 2 * system->bodies.count * sizeof *state->kept);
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
        disperse_spreading_confine(problem, state->disks[i], problem->trial + 2 * i);
    }
    const double distance = disperse_max(assured, problem->closest.distance);
    DISPERSE_TRY(disperse_merge(problem, system->bodies.movable, distance, state->kept));
    memcpy(state->kept, problem->trial, 2 * system->bodies.movable * sizeof *state->kept);
    retire_stuck(state);
    return DISPERSE_OK;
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
    /* Many jams are only a poor arrangement, and retiring is for good. */
    disperse_strain strain = {0};
    DISPERSE_TRY(disperse_relax_and_hop(system, &descent, HOP_ROUNDS, 1, &strain));
    for (size_t i = 0; isfinite(strain.energy) && i < system->awake_count; i++) {
        state->is_stuck[system->awake[i]] = true;
    }
    return keep_trial(state, assured);
}

/* Lists the disks several times as wide as the goal, and those of the others that are clear of
 * each other, in the system's arrays. It lists none where the wide disks are few. */
static bool choose_mobile(filling *state, size_t *count) {
    disperse_spreading *problem = state->problem;
    const double distance = problem->goal;
    size_t narrow = 0;
    for (size_t i = 0; i < problem->count; i++) {
        if (problem->radii[i] < mobile_radius * distance) {
            disperse_copy_point(state->centres + 2 * narrow++, problem->centres + 2 * i);
        }
    }
    if (!disperse_neighbours_build(&problem->grid, problem->context.allocator, narrow,
                                   state->centres, distance)) {
        return false;
    }
    for (size_t i = 0; narrow + LEAST_MOBILE_COUNT <= problem->count && i < problem->count; i++) {
        disperse_neighbour_search search =
            disperse_neighbours_near(&problem->grid, problem->centres + 2 * i, distance);
        disperse_neighbours_next(&search); /* one is the disk itself */
        if (problem->radii[i] >= mobile_radius * distance || !disperse_neighbours_next(&search)) {
            disperse_copy_point(state->centres + 2 * *count, problem->centres + 2 * i);
            state->radii[*count] = problem->radii[i];
            state->disks[(*count)++] = (uint32_t)i;
        }
    }
    return true;
}

/* Levels are too slow to open a large crowd. So the disks that can move far are first solved by
 * themselves, without the tight clashes. */
static disperse_status solve_mobile(filling *state) {
    disperse_spreading *problem = state->problem;
    size_t count = 0;
    if (!choose_mobile(state, &count)) {
        return DISPERSE_NO_MEMORY;
    }
    if (count == 0 || count == problem->count) {
        return DISPERSE_OK;
    }
    disperse_spreading part;
    disperse_status status =
        disperse_spreading_start(&part, count, state->centres, state->radii, problem->options);
    part.context = problem->context;
    status = status == DISPERSE_OK ? disperse_reach_for_goal(&part) : status;
    const bool is_useful = status == DISPERSE_OK && 2 * part.closest.distance >= problem->goal;
    for (size_t i = 0; is_useful && i < count; i++) {
        const size_t disk = state->disks[part.input_index[i]];
        disperse_copy_point(problem->trial + 2 * disk, part.best + 2 * i);
    }
    problem->context = part.context;
    disperse_spreading_free(&part);
    return status == DISPERSE_PRECISION_LIMIT ? DISPERSE_OK : status;
}

/* Opens piles and crowds, where that leaves the closest pair no nearer. */
static disperse_status take_head_start(filling *state, double distance) {
    disperse_relaxation *system = &state->system;
    disperse_spreading *problem = state->problem;
    disperse_aim_past(system, distance);
    DISPERSE_TRY(disperse_unstack(problem, system->bodies.scale, DISPERSE_PILES_SHRINK));
    if (distance == problem->goal) {
        DISPERSE_TRY(solve_mobile(state));
    }
    memcpy(state->centres, problem->centres, disperse_spreading_bytes(problem));
    memcpy(state->kept, problem->best, disperse_spreading_bytes(problem));
    for (size_t i = 0; i < problem->count; i++) {
        state->disks[i] = (uint32_t)i;
        state->radii[i] = problem->radii[i];
        state->is_stuck[i] = problem->radii[i] == 0;
    }
    return keep_trial(state, 0);
}

static disperse_status fill(filling *state, double distance, double work) {
    disperse_relaxation *system = &state->system;
    DISPERSE_TRY(take_head_start(state, distance));
    double assured = state->problem->closest.distance;
    for (size_t i = 0; i < sizeof levels / sizeof *levels; i++) {
        const double target = levels[i] * distance;
        const double enough = target * (1 - level_tolerance);
        if (enough > assured && target >= DISPERSE_MIN_LENGTH) {
            const disperse_descent descent = {.tolerance = level_tolerance,
                                              .most_steps = MOST_STEPS,
                                              .least_gain = DISPERSE_SPREAD_LEAST_GAIN};
            system->bodies.scale = target;
            DISPERSE_TRY(rise(state, assured, descent, work));
            assured = enough;
        }
    }
    DISPERSE_TRY(rise(state, assured, disperse_aim_past(system, distance), work));
    if (system->bodies.movable == 0) {
        return DISPERSE_OK;
    }
    DISPERSE_TRY(disperse_ease(system, distance, DISPERSE_GENTLE_PULL, work, false));
    return keep_trial(state, distance);
}

disperse_status disperse_fill_progressively(disperse_spreading *problem, double distance,
                                            double work, disperse_pair *closest) {
    const size_t count = problem->count;
    disperse_arena arena = {.allocator = problem->context.allocator};
    filling state = {.problem = problem, .system = disperse_spreading_relaxation(problem)};
    state.disks = disperse_arena_take(&arena, count, sizeof *state.disks);
    state.centres = disperse_arena_take(&arena, 2 * count, sizeof *state.centres);
    state.radii = disperse_arena_take(&arena, count, sizeof *state.radii);
    state.kept = disperse_arena_take(&arena, 2 * count, sizeof *state.kept);
    state.is_stuck = disperse_arena_take(&arena, count, sizeof *state.is_stuck);
    state.system.bodies.anchors = state.centres;
    state.system.bodies.limits = state.radii;
    state.system.list.has_crowded_obstacles = true;
    const disperse_status status =
        arena.has_failed ? DISPERSE_NO_MEMORY : fill(&state, distance, work);
    for (size_t i = 0; status == DISPERSE_OK && i < count; i++) {
        disperse_copy_point(problem->trial + 2 * (size_t)state.disks[i], state.kept + 2 * i);
    }
    disperse_relaxation_free(&state.system);
    disperse_arena_free(&arena);
    return status == DISPERSE_OK ? disperse_send_home(problem, distance, problem->trial, closest)
                                 : status;
}
