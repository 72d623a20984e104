#include "spread/problem.h"

#include "spread/globe.h"

enum { WORK_TO_MEASURE_A_POINT = 30 };

/* A bound this near is as good as reached: the lattice itself gives up some billionths. */
static const double optimal_share = 1 - 1e-8;

/* Walls push this share of a size further than they must: more than a descent tolerates. */
static const double wall_allowance = 1.5e-3;

/* The shares of the progress that are made before the passes, and by them. */
static const double done_before_passes = 0.4;
static const double done_in_passes = 0.59;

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
        disperse_copy_point(problem->chart + 2 * i, centres + 2 * order[i].index);
        problem->radii[i] = radii ? radii[order[i].index] / problem->unit : (double)INFINITY;
        problem->input_index[i] = (uint32_t)order[i].index;
    }
    disperse_release(problem->context.allocator, order);
    return true;
}

static bool copy_form(disperse_spreading *problem, bool has_limits) {
    const disperse_spread_options *options = problem->options;
    const bool is_round = !options->boxes && problem->metric == DISPERSE_METRIC_L2;
    const double *given = options->boxes ? options->boxes : options->circles;
    problem->form = (disperse_bodies){
        .shape = is_round ? DISPERSE_BODIES_DISKS : DISPERSE_BODIES_BOXES,
        .dimension = problem->dimension,
        .count = problem->count,
        .movable = problem->count,
        .points = problem->trial,
        .scale = 1,
        .anchors = problem->centres,
        .limits = has_limits ? problem->radii : NULL,
        .limit_metric = problem->metric,
        .locked_axes = options->along ? 1U << (options->along == DISPERSE_SPREAD_ALONG_X) : 0,
        .domain = options->domain,
        .wall_share = (given != NULL) + wall_allowance};
    if (!given) {
        return true;
    }
    const size_t length = disperse_size_length(problem->form.shape);
    const size_t total = length * problem->count;
    double *sizes = disperse_arena_take(&problem->arena, total, sizeof *sizes);
    double *bare = disperse_arena_take(&problem->arena, total, sizeof *bare);
    problem->gap = options->gap / problem->unit;
    for (size_t i = 0; bare && i < total; i++) {
        const double size = given[length * problem->input_index[i / length] + i % length];
        bare[i] = size / problem->unit / (is_round ? 1 : 2);
        sizes[i] = bare[i] + problem->gap / 2;
    }
    problem->form.sizes = sizes;
    problem->bare_sizes = bare;
    problem->goal = 1;
    return bare != NULL;
}

disperse_status disperse_spreading_start(disperse_spreading *problem, size_t count,
                                         const double *centres, const double *radii,
                                         const disperse_spread_options *options) {
    *problem = (disperse_spreading){
        .options = options,
        .metric = options->metric,
        .count = count,
        .dimension = options->geo ? DISPERSE_SPHERE_AXES : 2,
        .unit = options->geo ? DISPERSE_EARTH_RADIUS : 1,
        .bound = INFINITY,
        .goal = options->separation > 0 ? options->separation : (double)INFINITY,
        .context = disperse_context_make(&options->allocator, &options->progress, options->seed),
        .arena.allocator = &options->allocator};
    disperse_arena *arena = &problem->arena;
    const size_t point_size = problem->dimension * sizeof(double);
    problem->chart = disperse_arena_take(arena, count, 2 * sizeof(double));
    problem->centres =
        options->geo ? disperse_arena_take(arena, count, point_size) : problem->chart;
    problem->radii = disperse_arena_take(arena, count, sizeof *problem->radii);
    problem->input_index = disperse_arena_take(arena, count, sizeof *problem->input_index);
    problem->best = disperse_arena_take(arena, count, point_size);
    problem->trial = disperse_arena_take(arena, count, point_size);
    if (arena->has_failed || !copy_in_order(problem, centres, radii) ||
        !copy_form(problem, radii != NULL) || (options->geo && !disperse_enter_globe(problem))) {
        return DISPERSE_NO_MEMORY;
    }
    memcpy(problem->best, problem->centres, disperse_spreading_bytes(problem));
    return disperse_spreading_measure(problem, count, problem->best, &problem->closest);
}

void disperse_spreading_free(disperse_spreading *problem) {
    disperse_arena_free(&problem->arena);
    disperse_neighbours_free(&problem->grid, problem->context.allocator);
    disperse_domain_destroy(problem->whole_globe);
}

/* Small inputs get more for each disk, since it is cheap and pays best. */
double disperse_spreading_allowance(const disperse_spreading *problem) {
    return 1e6 * sqrt((double)problem->count) + 1000 * (double)problem->count;
}

/* It parts any crowd of a few thousand, and any number of points that cover two thirds of their
 * map. */
double disperse_spreading_easing_work(const disperse_spreading *problem) {
    return disperse_min(4 * disperse_spreading_allowance(problem),
                        1.5e8 + 2500 * (double)problem->count);
}

void disperse_spreading_begin(disperse_spreading *problem, double work) {
    const bool has_passes = problem->options->algorithm != DISPERSE_SPREAD_LATTICE;
    disperse_context_begin(&problem->context,
                           done_before_passes + (has_passes ? 0 : done_in_passes), work);
}

/* Passes too short to be useful are joined to the next. */
bool disperse_spreading_next_pass(disperse_spreading *problem) {
    const double before = problem->effort;
    const double least_work = DISPERSE_SPREAD_LEAST_PASS_WORK * (double)problem->count;
    if (before >= problem->options->effort) {
        return false;
    }
    do {
        problem->effort = disperse_effort_after(problem->effort);
        problem->pass_effort = problem->effort - before;
    } while (problem->effort < 1 && disperse_spreading_pass_work(problem) < least_work);
    const double share = problem->effort / disperse_effort_rounded(problem->options->effort);
    disperse_context_begin(&problem->context,
                           done_before_passes + done_in_passes * disperse_min(share, 1),
                           1.5 * disperse_spreading_pass_work(problem));
    return true;
}

bool disperse_spreading_aim(disperse_spreading *problem, double scale) {
    problem->form.scale = scale;
    problem->form.wall_margin = problem->rounding - scale * problem->gap / 2;
    return 2 * scale * disperse_bodies_largest_size(&problem->form) >=
           DISPERSE_MIN_LENGTH + problem->rounding;
}

disperse_status disperse_spreading_measure(disperse_spreading *problem, size_t count,
                                           double *points, disperse_pair *closest) {
    disperse_context *context = &problem->context;
    disperse_bodies bodies = problem->form;
    bodies.count = count;
    bodies.points = points;
    bodies.domain = NULL;
    bodies.scale = bodies.scale > 0 ? bodies.scale : 1;
    bool is_done = false;
    if (problem->globe) {
        is_done = disperse_tightest_arc(&bodies, context, closest);
    } else if (bodies.sizes || count < 2) {
        is_done = disperse_tightest_pair(&bodies, context, closest);
    } else {
        disperse_budget_spend(&context->budget, WORK_TO_MEASURE_A_POINT * (uint64_t)count);
        is_done = disperse_closest_pair(&problem->grid, context->allocator, count, points,
                                        problem->metric, closest);
    }
    return is_done ? DISPERSE_OK : DISPERSE_NO_MEMORY;
}

double disperse_spreading_distance(const disperse_spreading *problem, const double *a,
                                   const double *b) {
    return problem->globe ? disperse_arc(a, b) : disperse_planar_distance(problem->metric, a, b);
}

void disperse_spreading_shift(const disperse_spreading *problem, const double *from,
                              const double *offset, double *to) {
    if (problem->globe) {
        disperse_shift_on_globe(from, offset, to);
    } else {
        disperse_copy_point(to, (const double[2]){from[0] + offset[0], from[1] + offset[1]});
    }
}

void disperse_spreading_confine(const disperse_spreading *problem, size_t disk, double *point) {
    if (problem->globe) {
        if (!disperse_spreading_is_home(problem, disk, point)) {
            disperse_body_confine(&problem->form, DISPERSE_BODIES_BALLS, disk, point);
        }
        return;
    }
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

void disperse_spreading_confine_trial(disperse_spreading *problem) {
    for (size_t i = 0; i < problem->count; i++) {
        disperse_spreading_confine(problem, i, problem->trial + problem->dimension * i);
    }
}

void disperse_spreading_keep(disperse_spreading *problem, disperse_pair closest) {
    const double distance = disperse_min(closest.distance, problem->goal);
    const double reached = disperse_spreading_reached(problem);
    if (distance > reached ||
        (distance == reached && disperse_spreading_displacement(problem, problem->trial) <
                                    disperse_spreading_displacement(problem, problem->best))) {
        memcpy(problem->best, problem->trial, disperse_spreading_bytes(problem));
        problem->closest = closest;
    }
}

disperse_status disperse_spreading_offer(disperse_spreading *problem) {
    disperse_spreading_confine_trial(problem);
    disperse_pair closest = {0};
    DISPERSE_TRY(disperse_spreading_measure(problem, problem->count, problem->trial, &closest));
    disperse_spreading_keep(problem, closest);
    return DISPERSE_OK;
}

bool disperse_spreading_is_solved(const disperse_spreading *problem) {
    const bool is_optimal = problem->closest.distance >= optimal_share * problem->bound;
    return problem->goal <= problem->bound ? problem->closest.distance >= problem->goal
                                           : is_optimal;
}

double disperse_spreading_displacement(const disperse_spreading *problem, const double *points) {
    const double share = 1 / (double)problem->count; /* taken first, so that no sum overflows */
    disperse_sum mean = {0};
    for (size_t i = 0; i < problem->dimension * problem->count; i += problem->dimension) {
        const double *centre = problem->centres + i;
        const double squared = problem->globe ? pow(disperse_arc(points + i, centre), 2)
                                              : disperse_squared_distance(points + i, centre, 2);
        disperse_sum_add(&mean, share * squared);
    }
    return sqrt(disperse_sum_value(mean));
}
