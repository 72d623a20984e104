#include "spread/problem.h"

#include "core/memory.h"

#include <string.h>

enum { WORK_TO_MEASURE_A_POINT = 30 };

/* A bound this near is as good as reached: the lattice itself gives up some billionths. */
static const double optimal_share = 1 - 1e-8;

static bool copy_in_order(disperse_spreading *problem, const double *centres, const double *radii) {
    const size_t count = problem->count;
    disperse_keyed *order = disperse_allocate(problem->context.allocator, 2 * count, sizeof *order);
    if (!order) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        order[i] = (disperse_keyed){radii[i], i};
    }
    disperse_sort(order, count, order + count);
    for (size_t i = 0; i < count; i++) {
        order[i].key = centres[2 * order[i].index];
    }
    disperse_sort(order, count, order + count);
    for (size_t i = 0; i < count; i++) {
        order[i].key = centres[2 * order[i].index + 1] + radii[order[i].index];
    }
    disperse_sort(order, count, order + count);
    for (size_t i = 0; i < count; i++) {
        disperse_copy_point(problem->centres + 2 * i, centres + 2 * order[i].index);
        problem->radii[i] = radii[order[i].index];
        problem->input_index[i] = (uint32_t)order[i].index;
    }
    disperse_release(problem->context.allocator, order);
    return true;
}

disperse_status disperse_spreading_start(disperse_spreading *problem, size_t count,
                                         const double *centres, const double *radii,
                                         const disperse_spread_options *options) {
    const disperse_allocator *allocator = &options->allocator;
    *problem = (disperse_spreading){
        .count = count,
        .metric = options->metric,
        .bound = INFINITY,
        .goal = options->separation > 0 ? options->separation : (double)INFINITY,
        .context = disperse_context_make(allocator, &options->progress, options->seed),
    };
    problem->centres = disperse_allocate(allocator, 2 * count, sizeof *problem->centres);
    problem->radii = disperse_allocate(allocator, count, sizeof *problem->radii);
    problem->input_index = disperse_allocate(allocator, count, sizeof *problem->input_index);
    problem->best = disperse_allocate(allocator, 2 * count, sizeof *problem->best);
    if (!problem->centres || !problem->radii || !problem->input_index || !problem->best ||
        !copy_in_order(problem, centres, radii)) {
        return DISPERSE_NO_MEMORY;
    }
    memcpy(problem->best, problem->centres, 2 * count * sizeof *problem->best);
    return disperse_spreading_measure(problem, count, problem->best, &problem->closest);
}

void disperse_spreading_free(disperse_spreading *problem) {
    disperse_release(problem->context.allocator, problem->centres);
    disperse_release(problem->context.allocator, problem->radii);
    disperse_release(problem->context.allocator, problem->input_index);
    disperse_release(problem->context.allocator, problem->best);
    disperse_neighbours_free(&problem->grid, problem->context.allocator);
}

disperse_status disperse_spreading_measure(disperse_spreading *problem, size_t count,
                                           const double *points, disperse_pair *closest) {
    disperse_budget_spend(&problem->context.budget, WORK_TO_MEASURE_A_POINT * (uint64_t)count);
    return disperse_closest_pair(&problem->grid, problem->context.allocator, count, points,
                                 problem->metric, closest)
               ? DISPERSE_OK
               : DISPERSE_NO_MEMORY;
}

void disperse_spreading_confine(const disperse_spreading *problem, size_t disk, double *point) {
    const double *centre = problem->centres + 2 * disk;
    const double radius = problem->radii[disk];
    if (radius == 0) {
        disperse_copy_point(point, centre);
    }
    double margin = 0;
    while (disperse_planar_distance(problem->metric, point, centre) > radius) {
        disperse_keep_within(problem->metric, 2, centre, disperse_max(radius - margin, 0), point);
        margin = disperse_max(2 * margin, disperse_max(DBL_EPSILON * radius, DBL_MIN));
    }
}

disperse_status disperse_spreading_offer(disperse_spreading *problem, double *points) {
    for (size_t i = 0; i < problem->count; i++) {
        disperse_spreading_confine(problem, i, points + 2 * i);
    }
    disperse_pair closest;
    const disperse_status status =
        disperse_spreading_measure(problem, problem->count, points, &closest);
    if (status == DISPERSE_OK && closest.distance > problem->closest.distance) {
        memcpy(problem->best, points, 2 * problem->count * sizeof *points);
        problem->closest = closest;
    }
    return status;
}

bool disperse_spreading_is_solved(const disperse_spreading *problem) {
    const bool is_optimal = problem->closest.distance >= optimal_share * problem->bound;
    return problem->goal <= problem->bound ? problem->closest.distance >= problem->goal
                                           : is_optimal;
}

double disperse_spreading_displacement(const disperse_spreading *problem) {
    const double share = 1 / (double)problem->count; /* taken first, so that no sum overflows */
    disperse_sum mean = {0};
    for (size_t i = 0; i < 2 * problem->count; i += 2) {
        disperse_sum_add(
            &mean, share * disperse_squared_distance(problem->best + i, problem->centres + i, 2));
    }
    return sqrt(disperse_sum_value(mean));
}

disperse_relaxation disperse_spreading_relaxation(disperse_spreading *problem, double *points) {
    const bool is_round = problem->metric == DISPERSE_METRIC_L2;
    disperse_relaxation system = {
        .context = &problem->context,
        .bodies = {.shape = is_round ? DISPERSE_BODIES_DISKS : DISPERSE_BODIES_BOXES,
                   .dimension = 2,
                   .count = problem->count,
                   .movable = problem->count,
                   .anchors = problem->centres,
                   .limits = problem->radii,
                   .limit_metric = problem->metric}};
    system.bodies.points = points;
    return system;
}
