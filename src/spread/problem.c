#include "spread/problem.h"

#include "core/memory.h"
#include "domain/domain.h"
#include "relax/body_index.h"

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
        order[i] = (disperse_keyed){radii ? radii[i] : 0, i};
    }
    disperse_sort(order, count, order + count);
    for (size_t i = 0; i < count; i++) {
        order[i].key = centres[2 * order[i].index];
    }
    disperse_sort(order, count, order + count);
    for (size_t i = 0; i < count; i++) {
        order[i].key = centres[2 * order[i].index + 1] + (radii ? radii[order[i].index] : 0);
    }
    disperse_sort(order, count, order + count);
    for (size_t i = 0; i < count; i++) {
        disperse_copy_point(problem->centres + 2 * i, centres + 2 * order[i].index);
        problem->radii[i] = radii ? radii[order[i].index] : (double)INFINITY;
        problem->input_index[i] = (uint32_t)order[i].index;
    }
    disperse_release(problem->context.allocator, order);
    return true;
}

static bool copy_form(disperse_spreading *problem, const disperse_spread_options *options,
                      bool has_limits) {
    const bool is_round = !options->boxes && problem->metric == DISPERSE_METRIC_L2;
    const double *given = options->boxes ? options->boxes : options->circles;
    problem->form = (disperse_bodies){
        .shape = is_round ? DISPERSE_BODIES_DISKS : DISPERSE_BODIES_BOXES,
        .dimension = 2,
        .count = problem->count,
        .movable = problem->count,
        .scale = 1,
        .anchors = problem->centres,
        .limits = has_limits ? problem->radii : NULL,
        .limit_metric = problem->metric,
        .locked_axes = options->along ? 1U << (options->along == DISPERSE_SPREAD_ALONG_X) : 0,
        .domain = options->domain,
        .wall_share = (given != NULL) + DISPERSE_SPREAD_WALL_ALLOWANCE};
    if (!given) {
        return true;
    }
    const size_t length = disperse_size_length(problem->form.shape);
    const size_t total = length * problem->count;
    double *sizes = disperse_allocate(problem->context.allocator, total, 2 * sizeof *sizes);
    for (size_t i = 0; sizes && i < total; i++) {
        sizes[total + i] =
            given[length * problem->input_index[i / length] + i % length] / (is_round ? 1 : 2);
        sizes[i] = sizes[total + i] + options->gap / 2;
    }
    problem->form.sizes = problem->sizes = sizes;
    problem->bare_sizes = sizes ? sizes + total : NULL;
    problem->gap = options->gap;
    problem->goal = 1;
    return sizes != NULL;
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
        !copy_in_order(problem, centres, radii) || !copy_form(problem, options, radii != NULL)) {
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
    disperse_release(problem->context.allocator, problem->sizes);
    disperse_neighbours_free(&problem->grid, problem->context.allocator);
}

/* Small inputs get more for each disk, since it is cheap and pays best. */
double disperse_spreading_allowance(size_t count) {
    return 1e6 * sqrt((double)count) + 1000 * (double)count;
}

/* It parts any crowd of a few thousand, and any number of points that cover two thirds of their
 * map. */
double disperse_spreading_easing_work(const disperse_spreading *problem) {
    return disperse_min(4 * disperse_spreading_allowance(problem->count),
                        1.5e8 + 2500 * (double)problem->count);
}

bool disperse_spreading_aim(disperse_spreading *problem, double scale) {
    problem->form.scale = scale;
    problem->form.wall_margin = -scale * problem->gap / 2;
    return scale * disperse_bodies_largest_size(&problem->form) >= DISPERSE_MIN_LENGTH / 2;
}

bool disperse_spreading_holds(const disperse_spreading *problem, size_t disk, const double *place,
                              double scale) {
    const disperse_domain *domain = problem->form.domain;
    const double *sizes = problem->bare_sizes;
    if (domain && sizes && problem->form.shape == DISPERSE_BODIES_BOXES) {
        const double half_sides[2] = {scale * sizes[2 * disk], scale * sizes[2 * disk + 1]};
        return disperse_domain_holds_box(domain, place, half_sides);
    }
    return !domain || disperse_domain_depth(domain, place) >= (sizes ? scale * sizes[disk] : 0);
}

disperse_status disperse_spreading_measure(disperse_spreading *problem, size_t count,
                                           double *points, disperse_pair *closest) {
    if (problem->sizes || count < 2) {
        disperse_bodies bodies = problem->form;
        bodies.count = count;
        bodies.points = points;
        bodies.domain = NULL;
        bodies.scale = bodies.scale > 0 ? bodies.scale : 1;
        return disperse_tightest_pair(&bodies, &problem->context, closest) ? DISPERSE_OK
                                                                           : DISPERSE_NO_MEMORY;
    }
    disperse_budget_spend(&problem->context.budget, WORK_TO_MEASURE_A_POINT * (uint64_t)count);
    return disperse_closest_pair(&problem->grid, problem->context.allocator, count, points,
                                 problem->metric, closest)
               ? DISPERSE_OK
               : DISPERSE_NO_MEMORY;
}

void disperse_spreading_confine(const disperse_spreading *problem, size_t disk, double *point) {
    const double *centre = problem->centres + 2 * disk;
    const double radius = problem->radii[disk];
    for (size_t axis = 0; axis < 2; axis++) {
        if (radius == 0 || problem->form.locked_axes >> axis & 1) {
            point[axis] = centre[axis];
        }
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

double disperse_spreading_displacement(const disperse_spreading *problem, const double *points) {
    const double share = 1 / (double)problem->count; /* taken first, so that no sum overflows */
    disperse_sum mean = {0};
    for (size_t i = 0; i < 2 * problem->count; i += 2) {
        disperse_sum_add(&mean,
                         share * disperse_squared_distance(points + i, problem->centres + i, 2));
    }
    return sqrt(disperse_sum_value(mean));
}

disperse_relaxation disperse_spreading_relaxation(disperse_spreading *problem, double *points) {
    disperse_relaxation system = {.context = &problem->context, .bodies = problem->form};
    system.bodies.points = points;
    return system;
}
