/* Success is not monotone in the spacing, and need not be: a success and a failure close together
 * are all that the guarantee takes. */
#include "spread/lattice/bisect.h"

#include "spread/bound/bounds.h"
#include "spread/lattice/attempt.h"

/* Among a few disks, this many shifts have tried every way that the lattice can lie. */
enum { MOST_SHIFTS = 400 };

/* A shifted lattice must be this much wider to count. */
static const double least_widening = 1.002;

/* 1 + 13 / sqrt(65 + 26 sqrt(3)), rounded up: Cabello's Theorem 17. */
static const double equal_disk_ratio = 2.23932;

/* The search takes this share of epsilon, and leaves the rest for rounding. */
static const double search_share = 0.9;

typedef struct search {
    disperse_spreading *problem;
    disperse_attempt attempt;
    double diameter;         /* of the disks if they are equal and round, or else 0 */
    disperse_lattice widest; /* that succeeded; its spacing is 0 until one has */
    disperse_site *held;     /* on the widest lattice */
    uint32_t *crowd;         /* of the last failure that had one */
    size_t crowd_count;
    double attempt_work; /* after which an attempt is given up */
    bool has_given_up;
} search;

static double common_diameter(const disperse_spreading *problem) {
    for (size_t i = 1; i < problem->count; i++) {
        if (problem->radii[i] != problem->radii[0]) {
            return 0;
        }
    }
    return problem->metric == DISPERSE_METRIC_L2 ? 2 * problem->radii[0] : 0;
}

double disperse_lattice_guarantee(const disperse_spreading *problem) {
    const double epsilon = problem->options->epsilon;
    const double round_ratio = common_diameter(problem) > 0 ? equal_disk_ratio : 8.0 / 3;
    return (1 + epsilon) * (problem->metric == DISPERSE_METRIC_L2 ? round_ratio : 2);
}

bool disperse_lattice_misses_guarantee(const disperse_spreading *problem) {
    const double distance = problem->closest.distance;
    return distance < problem->goal &&
           distance * disperse_lattice_guarantee(problem) < problem->bound;
}

double disperse_lattice_failure_bound(disperse_metric metric, double diameter, double spacing) {
    if (metric == DISPERSE_METRIC_LINF || 2 * spacing <= diameter) {
        return 2 * spacing;
    }
    if (diameter == 0) {
        return 4 / DISPERSE_SQRT3 * spacing;
    }
    const double share = spacing / diameter;
    return diameter * (1 + DISPERSE_SQRT3 * share - sqrt(1 - share * share));
}

/* The widest spacing worth trying. */
static double top_spacing(const search *state) {
    const disperse_spreading *problem = state->problem;
    const double height = disperse_row_height(problem->metric);
    const double enough = DISPERSE_LATTICE_HEADROOM * problem->goal;
    return state->diameter > 0
               ? disperse_min(problem->bound, disperse_min(enough, height * state->diameter))
               : disperse_min(problem->bound, enough / height);
}

/* Keeps a success, or what a failure proves. Either is DISPERSE_OK, and so is giving up. */
static disperse_status try_lattice(search *state, disperse_lattice lattice) {
    disperse_spreading *problem = state->problem;
    const disperse_matching *matching = &state->attempt.matching;
    const disperse_status status =
        disperse_attempt_run(&state->attempt, lattice, state->attempt_work);
    if (status == DISPERSE_OK && lattice.spacing > state->widest.spacing) {
        state->widest = lattice;
        memcpy(state->held, matching->held, problem->count * sizeof *state->held);
    }
    if (status == DISPERSE_WORK_LIMIT) {
        state->has_given_up = true;
        return DISPERSE_OK;
    }
    if (status != DISPERSE_NOT_FOUND) {
        return status;
    }
    const double slack = 1 + 8 * state->attempt.tolerance;
    problem->bound = disperse_min(
        problem->bound,
        slack * disperse_lattice_failure_bound(problem->metric, state->diameter, lattice.spacing));
    if (matching->crowd_count > 0) {
        state->crowd_count = matching->crowd_count;
        memcpy(state->crowd, matching->crowd, state->crowd_count * sizeof *state->crowd);
    }
    return DISPERSE_OK;
}

/* Narrows the spacing by growing factors until an attempt succeeds, and then bisects. */
static disperse_status bisect(search *state) {
    const double near_enough = 1 + search_share * state->problem->options->epsilon;
    double failed = top_spacing(state);
    if (failed < DISPERSE_MIN_LENGTH) {
        return DISPERSE_PRECISION_LIMIT;
    }
    DISPERSE_TRY(try_lattice(state, (disperse_lattice){.spacing = failed}));
    double factor = DISPERSE_SQRT2;
    while (failed > state->widest.spacing * near_enough) {
        if (failed <= DISPERSE_MIN_LENGTH) {
            return DISPERSE_PRECISION_LIMIT;
        }
        const double spacing = state->widest.spacing > 0
                                   ? sqrt(state->widest.spacing) * sqrt(failed)
                                   : disperse_max(failed / factor, DISPERSE_MIN_LENGTH);
        factor *= disperse_min(factor, 1e6); /* squared, but short of overflow */
        DISPERSE_TRY(try_lattice(state, (disperse_lattice){.spacing = spacing}));
        failed = state->widest.spacing == spacing ? failed : spacing;
    }
    return DISPERSE_OK;
}

/* Where the lattice lies matters by a percent or two in a crowd, which a polish cannot make up. */
static disperse_status try_shifts(search *state, double work) {
    disperse_context *context = &state->problem->context;
    const uint64_t end = context->budget.spent + (uint64_t)work;
    for (int i = 0; i < MOST_SHIFTS && context->budget.spent < end; i++) {
        const double widest = state->widest.spacing;
        disperse_lattice lattice = {.spacing = widest * least_widening};
        lattice.shift[0] = disperse_random_unit(&context->random);
        lattice.shift[1] = 2 * disperse_random_unit(&context->random);
        while (lattice.spacing <= top_spacing(state) && context->budget.spent < end) {
            DISPERSE_TRY(try_lattice(state, lattice));
            if (state->widest.spacing != lattice.spacing) {
                break;
            }
            lattice.spacing *= lattice.spacing / widest;
        }
    }
    return DISPERSE_OK;
}

/* Offers the widest lattice if it is new, even after a cancelled search, and passes `status` on. */
static disperse_status offer_widest(search *state, disperse_status status) {
    if ((status == DISPERSE_OK || status == DISPERSE_CANCELLED) &&
        state->widest.spacing > state->problem->lattice_spacing) {
        state->problem->lattice_spacing = state->widest.spacing;
        DISPERSE_TRY(disperse_attempt_offer(&state->attempt, state->widest, state->held));
    }
    return status;
}

/* Attempts right at the threshold are by far the dearest. They arise in large crowds, where the
 * crowd's own bound is tight, so at first they are given up. They are seen through only if the
 * guarantee turns out to need them. */
static disperse_status search_widest(search *state) {
    DISPERSE_TRY(offer_widest(state, bisect(state)));
    DISPERSE_TRY(disperse_bound_crowd(state->problem, state->crowd, state->crowd_count));
    state->attempt_work = INFINITY;
    return state->has_given_up && disperse_lattice_misses_guarantee(state->problem)
               ? offer_widest(state, bisect(state))
               : DISPERSE_OK;
}

/* Bisects if no lattice has been laid yet, and otherwise shifts. */
static disperse_status run(disperse_spreading *problem, double attempt_work, double shifting_work) {
    if (disperse_spreading_is_solved(problem)) {
        return DISPERSE_OK;
    }
    search state = {.problem = problem,
                    .diameter = common_diameter(problem),
                    .widest.spacing = problem->lattice_spacing,
                    .attempt_work = attempt_work};
    disperse_status status = disperse_attempt_start(&state.attempt, problem);
    disperse_arena *arena = &state.attempt.matching.arena;
    state.held = disperse_arena_take(arena, problem->count, sizeof *state.held);
    state.crowd = disperse_arena_take(arena, problem->count, sizeof *state.crowd);
    status = arena->has_failed ? DISPERSE_NO_MEMORY : status;
    if (status == DISPERSE_OK) {
        status = problem->lattice_spacing == 0
                     ? search_widest(&state)
                     : offer_widest(&state, try_shifts(&state, shifting_work));
    }
    disperse_matching_free(&state.attempt.matching);
    return status;
}

disperse_status disperse_lattice_search(disperse_spreading *problem, double patience) {
    return run(problem, patience, 0);
}

disperse_status disperse_lattice_shift(disperse_spreading *problem, double work) {
    return run(problem, work / 4, work);
}
