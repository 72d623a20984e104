#include "spread/separate/separation.h"

#include "spread/bound/bounds.h"
#include "spread/lattice/attempt.h"
#include "spread/lattice/bisect.h"
#include "spread/separate/holes.h"
#include "spread/separate/least_displacement.h"

/* In steps: how far an eased point may go to its site. */
static const double snapping_reach = 5;

static disperse_status match(disperse_spreading *part, disperse_lattice lattice) {
    disperse_attempt attempt;
    disperse_status status = disperse_attempt_start(&attempt, part);
    if (status == DISPERSE_OK) {
        status = disperse_attempt_run(&attempt, lattice, disperse_lattice_patience(part));
    }
    if (status == DISPERSE_OK) {
        status = disperse_attempt_offer(&attempt, lattice, attempt.matching.held);
    }
    disperse_matching_free(&attempt.matching);
    return status;
}

/* Offers lattice sites that keep the goal, each a few steps from its point in the trial, if there
 * are such. The lattice is the densest arrangement, so it has room for a crowd that pushing would
 * take long to part. */
static disperse_status snap_to_lattice(disperse_spreading *problem) {
    const double spacing = DISPERSE_LATTICE_HEADROOM * problem->goal;
    double *radii = disperse_allocate(problem->context.allocator, problem->count, sizeof *radii);
    if (!radii) {
        return DISPERSE_NO_MEMORY;
    }
    for (size_t i = 0; i < problem->count; i++) {
        const double moved =
            disperse_spreading_distance(problem, problem->trial + 2 * i, problem->centres + 2 * i);
        radii[i] = disperse_clamp(problem->radii[i] - moved, 0, snapping_reach * spacing);
    }
    disperse_spreading part;
    disperse_status status =
        disperse_spreading_start(&part, problem->count, problem->trial, radii, problem->options);
    part.context = problem->context;
    status = status == DISPERSE_OK ? match(&part, (disperse_lattice){.spacing = spacing}) : status;
    problem->context = part.context;
    if (status == DISPERSE_OK && disperse_spreading_has_reached_goal(&part)) {
        for (size_t i = 0; i < problem->count; i++) {
            disperse_copy_point(problem->trial + 2 * (size_t)part.input_index[i],
                                part.best + 2 * i);
        }
        status = disperse_spreading_offer(problem);
    }
    disperse_spreading_free(&part);
    disperse_release(problem->context.allocator, radii);
    return status == DISPERSE_NO_MEMORY || status == DISPERSE_CANCELLED ? status : DISPERSE_OK;
}

disperse_status disperse_reach_for_goal(disperse_spreading *problem) {
    const double work = disperse_spreading_easing_work(problem);
    if (problem->form.limits) {
        DISPERSE_TRY(disperse_bound_roughly(problem));
    }
    if (disperse_spreading_is_solved(problem)) {
        return DISPERSE_OK;
    }
    if (problem->goal <= problem->bound) {
        disperse_spreading_aim(problem, problem->goal);
        DISPERSE_TRY(disperse_ease_apart(problem, work, true));
        DISPERSE_TRY(disperse_spreading_offer(problem));
        if (disperse_spreading_has_reached_goal(problem)) {
            DISPERSE_TRY(disperse_send_best_home(problem));
            return disperse_break_rows(problem);
        }
        DISPERSE_TRY(snap_to_lattice(problem));
    }
    DISPERSE_TRY(disperse_lattice_search(problem, disperse_lattice_patience(problem)));
    if (!disperse_spreading_has_reached_goal(problem)) {
        return DISPERSE_OK;
    }
    DISPERSE_TRY(disperse_send_best_home(problem));
    DISPERSE_TRY(disperse_close_up(problem, work / 8, false));
    return disperse_break_rows(problem);
}
