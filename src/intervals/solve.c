/* The public calls: checks, the trivial cases and the report. */
#include "core/invariant.h"
#include "core/memory.h"
#include "core/report.h"
#include "intervals/problem.h"

static disperse_intervals_options or_defaults(const disperse_intervals_options *options) {
    return options ? *options : (disperse_intervals_options){0};
}

static bool are_valid(const disperse_intervals_options *options) {
    return options->cycle >= 0 && options->cycle <= DISPERSE_MAX_MAGNITUDE &&
           disperse_allocator_is_valid(&options->allocator);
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

static disperse_status solve(disperse_intervals_problem *problem) {
    const double cycle = problem->options.cycle;
    const double *intervals = problem->intervals;
    if (!are_valid(&problem->options) || (problem->count > 0 && !(intervals && problem->points))) {
        return DISPERSE_BAD_ARGUMENT;
    }
    for (size_t i = 0; i < problem->count; i++) {
        const disperse_status status = check_ends(&intervals[2 * i], cycle);
        if (status != DISPERSE_OK) {
            problem->certificate.first = i;
            return status;
        }
    }
    if (problem->count >= 2) {
        return cycle > 0 ? disperse_intervals_on_cycle(problem)
                         : disperse_intervals_on_line(problem);
    }
    if (problem->count == 1) {
        problem->points[0] = cycle > 0 ? disperse_arc_start(intervals, cycle) : intervals[0];
    }
    return DISPERSE_OK;
}

disperse_status disperse_intervals_solve(size_t count, const double *intervals,
                                         const disperse_intervals_options *options, double *points,
                                         disperse_report *report) {
    disperse_intervals_problem problem = {.count = count,
                                          .intervals = intervals,
                                          .options = or_defaults(options),
                                          .value = NAN,
                                          .certificate = {NAN, DISPERSE_NONE, DISPERSE_NONE}};
    problem.points = points;
    problem.algorithm = problem.options.cycle > 0 ? "cycle" : "line";
    const disperse_status status = solve(&problem);
    DISPERSE_ASSERT(!(problem.value > problem.certificate.gap));
    if (report) {
        *report = disperse_report_make(problem.algorithm, count, problem.value,
                                       problem.certificate.gap, status == DISPERSE_OK ? 1 : NAN);
        report->witness[0] = problem.certificate.first;
        report->witness[1] = problem.certificate.last;
    }
    return status;
}
