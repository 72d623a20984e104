#include "spread/lattice/snap.h"

#include "core/memory.h"
#include "spread/lattice/attempt.h"
#include "spread/lattice/bisect.h"

/* In steps: how far a point may go to its site. */
static const double reach = 5;

static disperse_status match(disperse_spreading *part, double spacing) {
    disperse_attempt attempt;
    const disperse_lattice lattice = {.spacing = spacing};
    disperse_status status = disperse_attempt_start(&attempt, part);
    if (status == DISPERSE_OK) {
        status = disperse_attempt_run(&attempt, lattice, disperse_lattice_patience(part));
    }
    if (status == DISPERSE_OK) {
        status = disperse_attempt_offer(&attempt, lattice, attempt.matching.held);
    }
    disperse_attempt_free(&attempt);
    return status;
}

disperse_status disperse_lattice_snap(disperse_spreading *problem, const double *near) {
    const disperse_allocator *allocator = problem->context.allocator;
    const double spacing = DISPERSE_LATTICE_HEADROOM * problem->goal;
    double *numbers = disperse_allocate(allocator, problem->count, 2 * sizeof *numbers);
    if (!numbers) {
        return DISPERSE_NO_MEMORY;
    }
    for (size_t i = 0; i < problem->count; i++) {
        const double moved =
            disperse_planar_distance(problem->metric, near + 2 * i, problem->centres + 2 * i);
        numbers[i] = disperse_clamp(problem->radii[i] - moved, 0, reach * spacing);
    }
    const disperse_spread_options options = {.metric = problem->metric, .allocator = *allocator};
    disperse_spreading part;
    disperse_status status =
        disperse_spreading_start(&part, problem->count, near, numbers, &options);
    part.context = problem->context;
    status = status == DISPERSE_OK ? match(&part, spacing) : status;
    problem->context = part.context;
    if (status == DISPERSE_OK && part.closest.distance >= problem->goal) {
        for (size_t i = 0; i < problem->count; i++) {
            disperse_copy_point(numbers + 2 * (size_t)part.input_index[i], part.best + 2 * i);
        }
        status = disperse_spreading_offer(problem, numbers);
    }
    disperse_spreading_free(&part);
    disperse_release(allocator, numbers);
    return status == DISPERSE_NO_MEMORY || status == DISPERSE_CANCELLED ? status : DISPERSE_OK;
}
