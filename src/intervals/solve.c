/* The public calls: checks, the trivial cases and the report. */
#include "core/invariant.h"
#include "core/memory.h"
#include "core/report.h"
#include "intervals/bearing.h"
#include "intervals/problem.h"

static disperse_intervals_options or_defaults(const disperse_intervals_options *options) {
    return options ? *options : (disperse_intervals_options){0};
}

static bool is_size(double value) {
    return value >= 0 && value <= DISPERSE_MAX_MAGNITUDE;
}

static bool are_valid(const disperse_intervals_options *options) {
    return is_size(options->cycle) && is_size(options->separation) && options->effort >= 0 &&
           options->effort <= DISPERSE_INTERVALS_MAX_EFFORT &&
           disperse_check_values(options->within, 2) == DISPERSE_OK &&
           (!disperse_has_walls(options) || options->within[0] < options->within[1]) &&
           disperse_allocator_is_valid(&options->allocator);
}

static bool moves_least(const disperse_intervals_options *options) {
    return options->separation > 0 || options->lengths;
}

static bool go_together(const disperse_intervals_options *options) {
    const bool has_walls = disperse_has_walls(options);
    return moves_least(options) ? !options->even && !(has_walls && options->cycle > 0)
                                : !options->targets && !has_walls;
}

static disperse_status check_ends(const double *interval, double cycle) {
    const disperse_status status = disperse_check_values(interval, 2);
    if (status == DISPERSE_OK && cycle == 0 && interval[0] > interval[1]) {
        return DISPERSE_BAD_INTERVAL;
    }
    return status;
}

disperse_status disperse_intervals_check(const double *interval,
                                         const disperse_intervals_options *options) {
    if (!interval || (options && !are_valid(options))) {
        return DISPERSE_BAD_ARGUMENT;
    }
    return check_ends(interval, options ? options->cycle : 0);
}

static disperse_status check_label(const double *interval, double target, double length,
                                   const disperse_intervals_options *options) {
    const disperse_status status = interval ? check_ends(interval, options->cycle) : DISPERSE_OK;
    if (status != DISPERSE_OK) {
        return status;
    }
    if (interval && disperse_has_walls(options) &&
        (interval[1] < options->within[0] || interval[0] > options->within[1])) {
        return DISPERSE_NO_ROOM;
    }
    return length < 0 ? DISPERSE_NEGATIVE_SIZE
                      : disperse_check_values((const double[]){target, length}, 2);
}

disperse_status disperse_intervals_check_label(const double *interval, double target, double length,
                                               const disperse_intervals_options *options) {
    const disperse_intervals_options given = or_defaults(options);
    return are_valid(&given) ? check_label(interval, target, length, &given)
                             : DISPERSE_BAD_ARGUMENT;
}

static disperse_status solve(disperse_intervals_problem *problem) {
    const disperse_intervals_options *options = &problem->options;
    const double *intervals = problem->intervals;
    if (!are_valid(options) ||
        (problem->count > 0 && !((intervals || options->targets) && problem->points))) {
        return DISPERSE_BAD_ARGUMENT;
    }
    if (!go_together(options)) {
        return DISPERSE_WRONG_ALGORITHM;
    }
    for (size_t i = 0; i < problem->count; i++) {
        const disperse_status status = check_label(
            intervals ? &intervals[2 * i] : NULL, options->targets ? options->targets[i] : 0,
            options->lengths ? options->lengths[i] : 0, options);
        if (status != DISPERSE_OK) {
            problem->certificate.first = i;
            return status;
        }
    }
    if (moves_least(options)) {
        problem->algorithm = "least-movement";
        return problem->count > 0 ? disperse_intervals_arrange(problem) : DISPERSE_OK;
    }
    if (problem->count == 1 && intervals) {
        double arc[ARC_WIDTH];
        disperse_arc_reduce(intervals, options->cycle, arc);
        problem->points[0] = arc[ARC_LO];
    }
    return problem->count >= 2 ? disperse_intervals_maximise(problem) : DISPERSE_OK;
}

disperse_status disperse_intervals_solve(size_t count, const double *intervals,
                                         const disperse_intervals_options *options, double *points,
                                         disperse_report *report) {
    disperse_intervals_problem problem = {.count = count,
                                          .intervals = intervals,
                                          .options = or_defaults(options),
                                          .value = NAN,
                                          .displacement = NAN,
                                          .displacement_bound = NAN,
                                          .certificate = {NAN, DISPERSE_NONE, DISPERSE_NONE}};
    problem.points = points;
    problem.algorithm = problem.options.cycle > 0 ? "cycle" : "line";
    const disperse_status status = solve(&problem);
    DISPERSE_ASSERT(!(problem.value > problem.certificate.gap));
    DISPERSE_ASSERT(!(problem.displacement < problem.displacement_bound));
    if (report) {
        const bool is_optimal =
            status == DISPERSE_OK && !problem.is_unproved && !moves_least(&problem.options);
        *report = disperse_report_make(problem.algorithm, count, problem.value,
                                       problem.certificate.gap, is_optimal ? 1 : NAN);
        report->displacement = problem.displacement;
        report->displacement_bound = problem.displacement_bound;
        report->witness[0] = problem.certificate.first;
        report->witness[1] = problem.certificate.last;
    }
    return status;
}
