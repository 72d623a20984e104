#include "spread/separate/least_displacement.h"

#include "core/memory.h"
#include "relax/basin_hopping.h"
#include "spread/separate/graded_piles.h"
#include "spread/separate/multilevel.h"
#include "spread/separate/springs.h"
#include "spread/separate/unstack.h"

#include <string.h>

enum { LEAST_HOP_PATIENCE = 30 };

/* The springs under which a placement is improved, and the most pressure that they may cause.
 * Stiffer ones relax sooner, but blur its arrangement. */
static const double improving_pull = 1.0 / 32;
static const double improving_pressure = 0.3;

/* For one unit of effort up to 1, the work on a goal that is already reached: a few milliseconds,
 * since there is little left to gain. */
static const double work_to_shorten_moves = 2e6;

double disperse_work_to_shorten_moves(const disperse_spreading *problem, double effort,
                                      double pass_effort) {
    const double work = pass_effort * (effort > 1 ? disperse_spreading_allowance(problem->count)
                                                  : work_to_shorten_moves);
    return work >= DISPERSE_SPREAD_LEAST_PASS_WORK * (double)problem->count ? work : 0;
}

static disperse_status finish(disperse_spreading *problem, disperse_relaxation *system,
                              disperse_status status) {
    for (size_t i = 0; status == DISPERSE_OK && i < problem->count; i++) {
        disperse_spreading_confine(problem, i, system->bodies.points + 2 * i);
    }
    disperse_relaxation_free(system);
    return status;
}

/* Writes where to start from: the centres, with large crowds opened. */
static disperse_status open_up(disperse_spreading *problem, double spacing, double work,
                               double *points) {
    disperse_status status = disperse_unstack(problem, spacing, DISPERSE_PILES_TIGHT, points);
    if (status == DISPERSE_OK && !disperse_grade_piles(problem, spacing, points)) {
        return DISPERSE_NO_MEMORY;
    }
    disperse_pair closest = {0};
    if (status == DISPERSE_OK && problem->count > 1 &&
        memcmp(points, problem->centres, 2 * problem->count * sizeof *points) != 0) {
        status = disperse_spreading_measure(problem, problem->count, points, &closest);
    }
    /* On one axis, no group of neighbours keeps its shape. */
    return status == DISPERSE_OK && 2 * closest.distance < spacing && !problem->form.locked_axes
               ? disperse_open_crowds(problem, spacing, work, points)
               : status;
}

disperse_status disperse_ease_apart(disperse_spreading *problem, double distance, double work,
                                    bool must_reach, double *eased) {
    const disperse_allocator *allocator = problem->context.allocator;
    const size_t bytes = 2 * problem->count * sizeof *eased;
    disperse_relaxation system = disperse_spreading_relaxation(problem, eased);
    disperse_aim_past(&system, distance);
    disperse_status status =
        must_reach ? open_up(problem, system.bodies.scale, work, eased)
                   : disperse_unstack(problem, system.bodies.scale, DISPERSE_PILES_CLIP, eased);
    /* Springs to the centres would crush an opened crowd, so they pull to where it starts. */
    double *homes = NULL;
    if (status == DISPERSE_OK && memcmp(eased, problem->centres, bytes) != 0) {
        homes = disperse_allocate(allocator, 1, bytes);
        system.bodies.homes = homes ? memcpy(homes, eased, bytes) : NULL;
        status = homes ? status : DISPERSE_NO_MEMORY;
    }
    if (status == DISPERSE_OK) {
        status = disperse_ease(&system, distance, DISPERSE_STIFF_PULL, work, must_reach);
    }
    disperse_release(allocator, homes);
    return finish(problem, &system, status);
}

disperse_status disperse_ease_best(disperse_spreading *problem, double distance, double work,
                                   bool may_hop, double *eased) {
    disperse_relaxation system = disperse_spreading_relaxation(problem, eased);
    memcpy(eased, problem->best, 2 * problem->count * sizeof *eased);
    const double pull = disperse_min(
        improving_pull, disperse_bearable_pull(&system.bodies, distance, improving_pressure));
    disperse_status status = DISPERSE_OK;
    if (may_hop) {
        const disperse_descent sprung =
            disperse_with_springs(disperse_aim_past(&system, distance), pull);
        disperse_strain strain;
        size_t kept = 0;
        disperse_budget_allow(&problem->context.budget, work);
        status = disperse_relax(&system, &sprung, &strain);
        if (status == DISPERSE_OK) {
            status =
                disperse_hop(&system, &sprung, LEAST_HOP_PATIENCE + 2 * strain.squeezed, &kept);
        }
    }
    if (status == DISPERSE_OK) {
        status = disperse_ease(&system, distance, pull, work, false);
    }
    return finish(problem, &system, status);
}
