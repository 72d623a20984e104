/* Plain points: easing to a separation if there is one, and else the lattice and the polish. */
#include "spread/search.h"

#include "spread/bound/bounds.h"
#include "spread/lattice/bisect.h"
#include "spread/separate/holes.h"
#include "spread/separate/least_displacement.h"
#include "spread/separate/separation.h"

/* What the lattice usually takes for each disk. */
static const double lattice_work = 2000;

/* So many roundings of the largest coordinate are a distance that pushing can still reach. */
static const double resolved_roundings = 1e4;

/* Two pinned points a rounding apart make the lattice too fine to part duplicates elsewhere. Those
 * can still be parted by a distance that doubles resolve. */
static disperse_status outgrow_rounding(disperse_spreading *problem) {
    if (!disperse_lattice_misses_guarantee(problem)) {
        return DISPERSE_OK;
    }
    double magnitude = 0;
    for (size_t i = 0; i < 2 * problem->count; i++) {
        magnitude = disperse_max(magnitude, fabs(problem->centres[i]));
    }
    const double resolved =
        disperse_max(resolved_roundings * disperse_resolution(magnitude), DISPERSE_MIN_LENGTH);
    const double work = disperse_spreading_allowance(problem) / 2;
    disperse_pair closest = {0};
    DISPERSE_TRY(disperse_fill_progressively(problem, resolved, work, &closest));
    disperse_spreading_keep(problem, closest);
    return disperse_send_best_home(problem);
}

/* Polishes, and brings the points back as near their centres as the distance reached allows. */
static disperse_status polish_and_return(disperse_spreading *problem, bool *has_climbed) {
    const double work = disperse_spreading_pass_work(problem);
    if (problem->closest.distance < DISPERSE_MIN_LENGTH) {
        return DISPERSE_OK;
    }
    DISPERSE_TRY(disperse_lattice_shift(problem, work / 10));
    if (!disperse_spreading_is_solved(problem)) {
        DISPERSE_TRY(disperse_polish(problem, has_climbed));
    }
    const double distance = disperse_spreading_reached(problem);
    disperse_spreading_aim(problem, distance);
    DISPERSE_TRY(disperse_ease_apart(problem, work / 3, false));
    disperse_spreading_confine_trial(problem);
    DISPERSE_TRY(disperse_merge(problem, problem->count, distance, problem->best));
    memcpy(problem->best, problem->trial, disperse_spreading_bytes(problem));
    DISPERSE_TRY(disperse_send_best_home(problem));
    return disperse_spreading_has_reached_goal(problem)
               ? disperse_close_up(problem, disperse_spreading_easing_work(problem) / 8, false)
               : DISPERSE_OK;
}

/* Makes an answer of a pass that missed the goal, and keeps it unless an earlier one has a closest
 * pair further apart. The search goes on as if there were no goal to miss. */
static disperse_status settle_for_less(disperse_spreading *problem, double *answer,
                                       disperse_pair *of_answer) {
    const disperse_random random = problem->context.random;
    const double work = disperse_spreading_pass_work(problem) / 2;
    disperse_pair closest = {0};
    DISPERSE_TRY(disperse_fill_progressively(problem, problem->goal, work, &closest));
    problem->context.random = random;
    if (closest.distance >= problem->goal) {
        disperse_spreading_keep(problem, closest);
    } else if (closest.distance >= of_answer->distance) {
        memcpy(answer, problem->trial, disperse_spreading_bytes(problem));
        *of_answer = closest;
    }
    return DISPERSE_OK;
}

/* Looks for the goal, or for the optimum. */
static disperse_status maximise(disperse_spreading *problem) {
    const size_t bytes = disperse_spreading_bytes(problem);
    double *answer =
        isfinite(problem->goal) ? disperse_arena_take(&problem->arena, 1, bytes) : NULL;
    if (problem->arena.has_failed) {
        return DISPERSE_NO_MEMORY;
    }
    /* Only rounding can leave the lattice far from its bound. */
    if (!disperse_spreading_is_solved(problem) && 8 * problem->closest.distance >= problem->bound) {
        DISPERSE_TRY(disperse_bound_locally(problem));
    }
    bool has_climbed = false;
    bool is_final = false;
    disperse_pair of_answer = {0};
    while (disperse_spreading_next_pass(problem)) {
        if (!is_final) {
            DISPERSE_TRY(polish_and_return(problem, &has_climbed));
        }
        DISPERSE_TRY(outgrow_rounding(problem));
        if (answer && !disperse_spreading_has_reached_goal(problem)) {
            DISPERSE_TRY(settle_for_less(problem, answer, &of_answer));
        }
        if (disperse_spreading_has_reached_goal(problem)) {
            return DISPERSE_OK;
        }
        is_final = disperse_spreading_is_solved(problem);
    }
    if (answer) {
        memcpy(problem->best, answer, bytes);
        problem->closest = of_answer;
    }
    return DISPERSE_OK;
}

static disperse_status run_auto(disperse_spreading *problem) {
    DISPERSE_TRY(disperse_reach_for_goal(problem));
    if (!disperse_spreading_has_reached_goal(problem)) {
        /* Without limits the lattice has room for all, unless doubles are too coarse. */
        DISPERSE_TRY(problem->form.limits ? maximise(problem) : DISPERSE_PRECISION_LIMIT);
    }
    while (disperse_spreading_has_reached_goal(problem) && disperse_spreading_next_pass(problem)) {
        DISPERSE_TRY(disperse_shorten_moves(problem));
    }
    return DISPERSE_OK;
}

disperse_status disperse_spread_points(disperse_spreading *problem) {
    const bool has_goal = isfinite(problem->goal);
    disperse_spreading_begin(problem, has_goal ? disperse_spreading_easing_work(problem)
                                               : lattice_work * (double)problem->count);
    if (problem->options->algorithm == DISPERSE_SPREAD_LATTICE) {
        DISPERSE_TRY(disperse_bound_roughly(problem));
        DISPERSE_TRY(disperse_lattice_search(problem, disperse_lattice_patience(problem)));
        return outgrow_rounding(problem);
    }
    const disperse_status status = run_auto(problem);
    /* Points with room go to their centres even after cancelling. */
    if (status == DISPERSE_CANCELLED) {
        DISPERSE_TRY(disperse_send_best_home(problem));
    }
    return status;
}
