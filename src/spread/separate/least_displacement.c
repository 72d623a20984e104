#include "spread/separate/least_displacement.h"

#include "core/sphere.h"
#include "spread/separate/holes.h"
#include "spread/separate/separation.h"
#include "spread/separate/springs.h"
#include "spread/separate/starts.h"

/* The springs under which a placement is improved, and the most pressure that they may cause.
 * Stiffer ones relax sooner, but blur its arrangement. */
static const double improving_pull = 1.0 / 32;
static const double improving_pressure = 0.3;

/* For one unit of effort up to 1, the work on a goal that is already reached: a few milliseconds,
 * since there is little left to gain. */
static const double work_to_shorten_moves = 2e6;

/* The aimed scale for a relaxation. On the globe that pushes by chords, which for circles errs on
 * the safe side. */
static double pushing_scale(const disperse_spreading *problem) {
    const disperse_bodies *form = &problem->form;
    return problem->globe && !form->sizes ? disperse_sphere_chord(form->scale) : form->scale;
}

static bool has_left_centres(const disperse_spreading *problem) {
    return memcmp(problem->trial, problem->centres, disperse_spreading_bytes(problem)) != 0;
}

/* Opens the large crowds of an unstacked trial. */
static disperse_status open_up(disperse_spreading *problem, double spacing, double work) {
    DISPERSE_TRY(disperse_grade_piles(problem, spacing));
    /* On one axis, no group of neighbours keeps its shape. */
    if (problem->form.locked_axes || problem->globe) {
        return DISPERSE_OK;
    }
    disperse_pair closest = {0};
    if (has_left_centres(problem)) {
        DISPERSE_TRY(disperse_spreading_measure(problem, problem->count, problem->trial, &closest));
    }
    return 2 * closest.distance < spacing ? disperse_open_crowds(problem, spacing, work)
                                          : DISPERSE_OK;
}

disperse_status disperse_ease_apart(disperse_spreading *problem, double work, bool must_reach) {
    const double distance = pushing_scale(problem);
    disperse_relaxation system = disperse_spreading_relaxation(problem);
    disperse_aim_past(&system, distance);
    DISPERSE_TRY(disperse_unstack(problem, system.bodies.scale, DISPERSE_PILES_TIGHT));
    if (must_reach) {
        DISPERSE_TRY(open_up(problem, system.bodies.scale, work));
    }
    /* Springs to the centres would crush an opened crowd, so they pull to where it starts. */
    double *homes = NULL;
    if (has_left_centres(problem)) {
        homes = disperse_allocate(problem->context.allocator, 1, disperse_spreading_bytes(problem));
        if (!homes) {
            return DISPERSE_NO_MEMORY;
        }
        system.bodies.homes = memcpy(homes, problem->trial, disperse_spreading_bytes(problem));
    }
    const disperse_status status =
        disperse_ease(&system, distance, DISPERSE_STIFF_PULL, work, must_reach);
    disperse_release(problem->context.allocator, homes);
    disperse_relaxation_free(&system);
    return status;
}

disperse_status disperse_close_up(disperse_spreading *problem, double work, bool may_hop) {
    const double distance = pushing_scale(problem);
    disperse_relaxation system = disperse_spreading_relaxation(problem);
    memcpy(problem->trial, problem->best, disperse_spreading_bytes(problem));
    const double pull = disperse_min(
        improving_pull, disperse_bearable_pull(&system.bodies, distance, improving_pressure));
    disperse_status status = DISPERSE_OK;
    if (may_hop) {
        const disperse_descent sprung =
            disperse_with_springs(disperse_aim_past(&system, distance), pull);
        disperse_budget_allow(&problem->context.budget, work);
        disperse_strain strain = {0};
        status = disperse_relax_and_hop(&system, &sprung, 1, 2, &strain);
    }
    if (status == DISPERSE_OK) {
        status = disperse_ease(&system, distance, pull, work, false);
    }
    disperse_relaxation_free(&system);
    DISPERSE_TRY(status);
    /* Points that still clash are better off where they were than in a distant hole. */
    if (!problem->form.sizes && !problem->globe && disperse_spreading_has_reached_goal(problem)) {
        disperse_spreading_confine_trial(problem);
        DISPERSE_TRY(disperse_merge(problem, problem->count, distance, problem->best));
    }
    return disperse_settle(problem);
}

disperse_status disperse_dodge(disperse_spreading *problem, bool is_in_order) {
    memcpy(problem->trial, problem->centres, disperse_spreading_bytes(problem));
    if (is_in_order) {
        DISPERSE_TRY(disperse_dodge_in_order(problem));
    }
    DISPERSE_TRY(disperse_settle(problem));
    return memcmp(problem->best, problem->trial, disperse_spreading_bytes(problem)) == 0
               ? disperse_close_up(problem, disperse_spreading_allowance(problem) / 2, false)
               : DISPERSE_OK;
}

disperse_status disperse_break_rows(disperse_spreading *problem) {
    const disperse_bodies *form = &problem->form;
    const bool may_gain = form->shape == DISPERSE_BODIES_BOXES &&
                          problem->count <= DISPERSE_MOST_TO_TRY_TWICE &&
                          disperse_spreading_displacement(problem, problem->best) >
                              2 * form->scale * disperse_bodies_typical_size(form);
    return may_gain ? disperse_dodge(problem, false) : DISPERSE_OK;
}

disperse_status disperse_shorten_moves(disperse_spreading *problem) {
    const double work = problem->effort > 1 ? disperse_spreading_pass_work(problem)
                                            : problem->pass_effort * work_to_shorten_moves;
    const bool is_useful = work >= DISPERSE_SPREAD_LEAST_PASS_WORK * (double)problem->count;
    return is_useful && disperse_spreading_aim(problem, problem->goal)
               ? disperse_close_up(problem, work, true)
               : DISPERSE_OK;
}
