#include "spread/lattice/attempt.h"

enum { WORK_A_DISK = 10 }; /* to lay a lattice out */

/* In steps. Disks this far apart cannot affect each other, and coordinates stay positive. */
static const double clearance = 4;

/* In steps: what each radius is widened by at least, so that rounding loses no site on a rim. */
static const double least_tolerance = 1e-9;

/* Where a disk that holds no site puts its point, and the sites that this rules out. */
typedef struct stray {
    double position[2];
    disperse_site blocked[4];
    size_t blocked_count;
} stray;

disperse_status disperse_attempt_start(disperse_attempt *attempt, disperse_spreading *problem) {
    const size_t count = problem->count;
    *attempt = (disperse_attempt){0};
    DISPERSE_TRY(disperse_matching_start(&attempt->matching, problem));
    attempt->along[0] = disperse_arena_take(&attempt->matching.arena, count, sizeof(uint32_t));
    attempt->along[1] = disperse_arena_take(&attempt->matching.arena, count, sizeof(uint32_t));
    disperse_keyed *order = disperse_allocate(problem->context.allocator, 2 * count, sizeof *order);
    const bool is_ready = attempt->along[1] && order;
    for (size_t axis = 0; axis < 2 && is_ready; axis++) {
        for (size_t i = 0; i < count; i++) {
            order[i] = (disperse_keyed){problem->centres[2 * i + axis], i};
            attempt->largest_radius = disperse_max(attempt->largest_radius, problem->radii[i]);
        }
        disperse_sort(order, count, order + count);
        for (size_t i = 0; i < count; i++) {
            attempt->along[axis][i] = (uint32_t)order[i].index;
        }
    }
    disperse_release(problem->context.allocator, order);
    return is_ready ? DISPERSE_OK : DISPERSE_NO_MEMORY;
}

/* Measures the centres in steps along one axis, and returns the extent. Gaps that no two disks
 * span are closed up, so the numbers stay small however far apart the clusters lie. Each stretch
 * begins with the edge of a disk on a lattice line, which suits equal squares. */
static double measure_axis(disperse_attempt *attempt, disperse_lattice lattice, size_t axis,
                           double reach) {
    const disperse_spreading *problem = attempt->matching.problem;
    const uint32_t *along = attempt->along[axis];
    disperse_lattice_disk *disks = attempt->matching.disks;
    const double period = axis == 1 ? 2 * disperse_row_height(problem->metric) : 1;
    const double per_step = 1 / lattice.spacing;
    double extent = 0;
    for (size_t start = 0, end = 0; start < problem->count; start = end) {
        const double origin = problem->centres[2 * (size_t)along[start] + axis];
        double low = 0;
        double last = 0;
        for (; end < problem->count; end++) {
            const double steps =
                (problem->centres[2 * (size_t)along[end] + axis] - origin) * per_step;
            if (steps - last > 2 * reach + clearance) {
                break;
            }
            disks[along[end]].centre[axis] = last = steps;
            low = disperse_min(low, steps - disks[along[end]].radius);
        }
        const double offset =
            ceil((extent + clearance) / period) * period + lattice.shift[axis] - low;
        for (size_t i = start; i < end; i++) {
            disks[along[i]].centre[axis] += offset;
        }
        extent = offset + last + reach;
    }
    return extent;
}

static void measure_in_steps(disperse_attempt *attempt, disperse_lattice lattice) {
    const disperse_spreading *problem = attempt->matching.problem;
    disperse_lattice_disk *disks = attempt->matching.disks;
    /* A disk this large holds four sites for each other disk, so it can always be matched. */
    const double ample = 1.1 * sqrt((double)problem->count) + 2;
    for (size_t i = 0; i < problem->count; i++) {
        disks[i].radius = disperse_min(problem->radii[i] / lattice.spacing, ample);
    }
    const double reach = disperse_min(attempt->largest_radius / lattice.spacing, ample);
    const double extent =
        measure_axis(attempt, lattice, 0, reach) + measure_axis(attempt, lattice, 1, reach);
    attempt->tolerance = least_tolerance + 2 * disperse_resolution(extent);
    for (size_t i = 0; i < problem->count; i++) {
        disks[i].radius += attempt->tolerance;
    }
}

/* On a lattice line that crosses the square, or else at its centre. */
static stray stray_square(const disperse_lattice_disk *disk) {
    stray result = {.blocked_count = 0};
    int64_t low[2];
    int64_t high[2];
    for (size_t axis = 0; axis < 2; axis++) {
        const double nearest = floor(disk->centre[axis] + 0.5);
        const bool is_crossed = fabs(nearest - disk->centre[axis]) <= disk->radius;
        result.position[axis] = is_crossed ? nearest : disk->centre[axis];
        low[axis] = (int64_t)result.position[axis];
        high[axis] = low[axis] + !is_crossed;
    }
    for (int64_t row = low[1]; row <= high[1]; row++) {
        for (int64_t column = low[0]; column <= high[0]; column++) {
            result.blocked[result.blocked_count++] = (disperse_site){column, row};
        }
    }
    return result;
}

/* On the nearest side of the triangle around its centre if the disk reaches it, or else at its
 * centre. */
static stray stray_disk(const disperse_lattice_disk *disk) {
    const double height = disperse_row_height(DISPERSE_METRIC_L2);
    const int64_t row = (int64_t)(disk->centre[1] / height);
    const double up = disk->centre[1] / height - (double)row;
    const double slanted = disk->centre[0] - disperse_row_shift(DISPERSE_METRIC_L2, row) - up / 2;
    const int64_t column = (int64_t)slanted;
    const double along = slanted - (double)column;
    const int64_t above = column + (row & 1);
    const bool points_up = along + up <= 1;
    const disperse_site corners[3] = {points_up ? (disperse_site){column, row}
                                                : (disperse_site){above + 1, row + 1},
                                      {column + 1, row},
                                      {above, row + 1}};
    const double weights[3] = {fabs(1 - along - up), points_up ? along : 1 - up,
                               points_up ? up : 1 - along};
    size_t far = weights[1] < weights[0] ? 1 : 0;
    far = weights[2] < weights[far] ? 2 : far;
    const bool is_crossed = weights[far] * height <= disk->radius;
    stray result = {.position = {disk->centre[0], disk->centre[1]}};
    for (size_t i = 0; i < 3; i++) {
        if (is_crossed) {
            double corner[2];
            disperse_site_position(DISPERSE_METRIC_L2, corners[i], corner);
            const double change = i == far ? -weights[far] : weights[far] / 2;
            result.position[0] += change * (corner[0] - disk->centre[0]);
            result.position[1] += change * (corner[1] - disk->centre[1]);
        }
        if (!is_crossed || i != far) {
            result.blocked[result.blocked_count++] = corners[i];
        }
    }
    return result;
}

/* Lays the lattice out and takes the disks that hold no site out of the matching. Their points,
 * in steps, go to the start of the trial in the disks' order. */
static disperse_status place_strays(disperse_attempt *attempt, disperse_lattice lattice,
                                    size_t *stray_count) {
    disperse_matching *matching = &attempt->matching;
    const disperse_spreading *problem = matching->problem;
    measure_in_steps(attempt, lattice);
    disperse_occupancy_clear(&matching->occupancy);
    *stray_count = 0;
    for (size_t i = 0; i < problem->count; i++) {
        disperse_lattice_disk *disk = &matching->disks[i];
        if (disperse_occupancy_any(&matching->occupancy, disk)) {
            continue;
        }
        const stray placed =
            problem->metric == DISPERSE_METRIC_L2 ? stray_disk(disk) : stray_square(disk);
        disperse_copy_point(problem->trial + 2 * (*stray_count)++, placed.position);
        disk->radius = -1;
        for (size_t k = 0; k < placed.blocked_count; k++) {
            if (!disperse_occupancy_set(&matching->occupancy, problem->context.allocator,
                                        placed.blocked[k], DISPERSE_SITE_BLOCKED)) {
                return DISPERSE_NO_MEMORY;
            }
        }
    }
    return DISPERSE_OK;
}

disperse_status disperse_attempt_run(disperse_attempt *attempt, disperse_lattice lattice,
                                     double work) {
    disperse_spreading *problem = attempt->matching.problem;
    attempt->matching.crowd_count = 0;
    size_t stray_count = 0;
    DISPERSE_TRY(disperse_context_spend(&problem->context, WORK_A_DISK * (uint64_t)problem->count));
    DISPERSE_TRY(place_strays(attempt, lattice, &stray_count));
    /* Distinct sites are a step apart by construction. Only the strays need measuring. */
    disperse_pair closest = {.distance = INFINITY};
    if (stray_count >= 2) {
        DISPERSE_TRY(disperse_spreading_measure(problem, stray_count, problem->trial, &closest));
    }
    return closest.distance < disperse_row_height(problem->metric) - 4 * attempt->tolerance
               ? DISPERSE_NOT_FOUND
               : disperse_matching_find(&attempt->matching, work);
}

disperse_status disperse_attempt_offer(disperse_attempt *attempt, disperse_lattice lattice,
                                       const disperse_site *held) {
    disperse_matching *matching = &attempt->matching;
    disperse_spreading *problem = matching->problem;
    size_t stray_count = 0;
    DISPERSE_TRY(place_strays(attempt, lattice, &stray_count));
    for (uint32_t i = 0; i < problem->count; i++) {
        matching->held[i] = held[i];
        if (matching->disks[i].radius >= 0 &&
            !disperse_occupancy_set(&matching->occupancy, problem->context.allocator, held[i], i)) {
            return DISPERSE_NO_MEMORY;
        }
    }
    DISPERSE_TRY(disperse_matching_shorten_moves(matching));
    /* Backwards, so that each stray's position is read before it is overwritten. */
    for (size_t i = problem->count; i-- > 0;) {
        double position[2];
        if (matching->disks[i].radius < 0) {
            disperse_copy_point(position, problem->trial + 2 * --stray_count);
        } else {
            disperse_site_position(problem->metric, matching->held[i], position);
        }
        for (size_t axis = 0; axis < 2; axis++) {
            const double steps = position[axis] - matching->disks[i].centre[axis];
            problem->trial[2 * i + axis] = problem->centres[2 * i + axis] + steps * lattice.spacing;
        }
    }
    return disperse_spreading_offer(problem);
}
