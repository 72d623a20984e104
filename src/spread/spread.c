/* The public calls. */
#include "disperse/spread.h"

#include "core/memory.h"
#include "core/report.h"
#include "spread/bound/displacement.h"
#include "spread/lattice/bisect.h"
#include "spread/stages.h"

static const double default_epsilon = 0.01;

disperse_status disperse_spread_check(const double *centre, double radius) {
    if (!centre) {
        return DISPERSE_BAD_ARGUMENT;
    }
    const double values[] = {centre[0], centre[1], radius};
    const disperse_status status = disperse_check_values(values, 3);
    return status == DISPERSE_OK && radius < 0 ? DISPERSE_NEGATIVE_RADIUS : status;
}

static disperse_status resolve_options(disperse_spread_options *options) {
    options->epsilon = options->epsilon == 0 ? default_epsilon : options->epsilon;
    options->effort = options->effort == 0 ? 1 : options->effort;
    const bool is_lattice = options->algorithm == DISPERSE_SPREAD_LATTICE;
    const bool is_valid =
        (is_lattice || options->algorithm == DISPERSE_SPREAD_AUTO) &&
        (options->metric == DISPERSE_METRIC_L2 || options->metric == DISPERSE_METRIC_LINF) &&
        options->epsilon >= DISPERSE_SPREAD_MIN_EPSILON && options->epsilon < 1 &&
        options->effort > 0 && options->effort <= DISPERSE_SPREAD_MAX_EFFORT &&
        (options->separation == 0 || (options->separation >= DISPERSE_MIN_LENGTH &&
                                      options->separation <= DISPERSE_MAX_MAGNITUDE)) &&
        disperse_allocator_is_valid(&options->allocator);
    if (!is_valid) {
        return DISPERSE_BAD_ARGUMENT;
    }
    return is_lattice && options->separation > 0 ? DISPERSE_WRONG_ALGORITHM : DISPERSE_OK;
}

/* Judges a run that ended with a placement, and hands that over. */
static disperse_status conclude(disperse_spreading *problem, const disperse_spread_options *options,
                                disperse_status status, double *points, disperse_report *report) {
    const double value = problem->closest.distance;
    const bool has_maximised = status == DISPERSE_OK && value < problem->goal;
    const double guarantee =
        has_maximised ? disperse_lattice_guarantee(problem, options->epsilon) : (double)NAN;
    if (has_maximised && disperse_spreading_misses_guarantee(problem, options->epsilon)) {
        return DISPERSE_PRECISION_LIMIT;
    }
    double least_move = NAN;
    if (options->separation > 0 &&
        disperse_bound_displacement(problem, disperse_min(value, problem->goal), &least_move) !=
            DISPERSE_OK) {
        return DISPERSE_NO_MEMORY;
    }
    *report =
        disperse_report_make(report->algorithm, problem->count, value, problem->bound, guarantee);
    if (options->separation > 0) {
        report->displacement = disperse_spreading_displacement(problem);
        report->displacement_bound = least_move;
    }
    const size_t a = problem->input_index[problem->closest.index[0]];
    const size_t b = problem->input_index[problem->closest.index[1]];
    report->witness[0] = a < b ? a : b;
    report->witness[1] = a < b ? b : a;
    for (size_t i = 0; i < problem->count; i++) {
        disperse_copy_point(points + 2 * (size_t)problem->input_index[i], problem->best + 2 * i);
    }
    if (status == DISPERSE_OK) {
        (void)disperse_progress_continue(problem->context.progress, 1);
    }
    return has_maximised && options->separation > 0 ? DISPERSE_NOT_REACHED : status;
}

static const char *method_name(const disperse_spread_options *options) {
    if (options->algorithm == DISPERSE_SPREAD_LATTICE) {
        return "lattice";
    }
    return options->separation > 0 ? "separate" : "polish";
}

disperse_status disperse_spread_solve(size_t count, const double *centres, const double *radii,
                                      const disperse_spread_options *options, double *points,
                                      disperse_report *report) {
    disperse_spread_options resolved = options ? *options : (disperse_spread_options){0};
    disperse_report unwanted = {0};
    report = report ? report : &unwanted;
    *report = disperse_report_make(method_name(&resolved), count, NAN, NAN, NAN);
    disperse_status status = resolve_options(&resolved);
    if (status != DISPERSE_OK) {
        return status;
    }
    if (count > 0 && (!centres || !radii || !points)) {
        return DISPERSE_BAD_ARGUMENT;
    }
    if (count > DISPERSE_SPREAD_MAX_COUNT) {
        return DISPERSE_COUNT_LIMIT;
    }
    for (size_t i = 0; i < count; i++) {
        status = disperse_spread_check(centres + 2 * i, radii[i]);
        if (status != DISPERSE_OK) {
            report->witness[0] = i;
            return status;
        }
    }
    if (count < 2) {
        if (count == 1) {
            disperse_copy_point(points, centres);
        }
        if (resolved.separation > 0) {
            report->displacement = report->displacement_bound = 0;
        }
        return DISPERSE_OK;
    }
    disperse_spreading problem;
    status = disperse_spreading_start(&problem, count, centres, radii, &resolved);
    if (status == DISPERSE_OK) {
        status = disperse_spreading_run(&problem, &resolved);
    }
    if (status == DISPERSE_OK || status == DISPERSE_CANCELLED) {
        status = conclude(&problem, &resolved, status, points, report);
    }
    disperse_spreading_free(&problem);
    return status;
}
