/* The public calls. */
#include "disperse/spread.h"

#include "core/report.h"
#include "domain/domain.h"
#include "spread/bound/bounds.h"
#include "spread/lattice/bisect.h"
#include "spread/search.h"

static const double default_epsilon = 0.01;

disperse_status disperse_spread_check(const double *centre, double radius) {
    if (!centre) {
        return DISPERSE_BAD_ARGUMENT;
    }
    const double values[] = {centre[0], centre[1], radius};
    const disperse_status status = disperse_check_values(values, 3);
    return status == DISPERSE_OK && radius < 0 ? DISPERSE_NEGATIVE_RADIUS : status;
}

disperse_status disperse_spread_check_size(double size) {
    const disperse_status status = disperse_spread_check((const double[2]){0, 0}, size);
    if (status == DISPERSE_NEGATIVE_RADIUS) {
        return DISPERSE_NEGATIVE_SIZE;
    }
    return size > 0 && size < DISPERSE_MIN_LENGTH ? DISPERSE_PRECISION_LIMIT : status;
}

static bool has_sizes(const disperse_spread_options *options) {
    return options->circles || options->boxes;
}

/* Whether these are the paper's points, which the lattice can place. */
static bool is_plain(const disperse_spread_options *options) {
    return !has_sizes(options) && !options->along && !options->domain && !options->geo;
}

static bool has_aim(const disperse_spread_options *options) {
    return has_sizes(options) || options->separation > 0;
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
        disperse_spread_check_size(options->separation) == DISPERSE_OK &&
        disperse_spread_check_size(options->gap) == DISPERSE_OK &&
        (unsigned)options->along <= DISPERSE_SPREAD_ALONG_Y &&
        !(has_sizes(options) && options->separation > 0) &&
        !(options->circles && (options->boxes || options->metric != DISPERSE_METRIC_L2)) &&
        !(options->geo &&
          (options->boxes || options->along || options->metric != DISPERSE_METRIC_L2)) &&
        disperse_allocator_is_valid(&options->allocator);
    if (!is_valid) {
        return DISPERSE_BAD_ARGUMENT;
    }
    if (options->domain && disperse_domain_dimension(options->domain) != 2) {
        return DISPERSE_BAD_DIMENSION;
    }
    if (options->domain &&
        (options->geo ? !disperse_domain_is_globe(options->domain)
                      : options->domain->shape->import_point ||
                            options->domain->shape->kind == DISPERSE_DOMAIN_SITES)) {
        return DISPERSE_WRONG_ALGORITHM;
    }
    options->separation += has_sizes(options) ? 0 : options->gap;
    return is_lattice && (has_aim(options) || !is_plain(options)) ? DISPERSE_WRONG_ALGORITHM
                                                                  : DISPERSE_OK;
}

static disperse_status check_item(const disperse_spread_options *options, const double *centres,
                                  const double *radii, size_t item) {
    disperse_status status = disperse_spread_check(centres + 2 * item, radii ? radii[item] : 0);
    for (size_t axis = 0; axis < 2 && status == DISPERSE_OK && has_sizes(options); axis++) {
        status = disperse_spread_check_size(options->boxes ? options->boxes[2 * item + axis]
                                                           : options->circles[item]);
    }
    return status == DISPERSE_OK && options->geo && fabs(centres[2 * item + 1]) > 90
               ? DISPERSE_BAD_LATITUDE
               : status;
}

static void name_witnesses(const disperse_spreading *problem, disperse_report *report) {
    size_t pair[2];
    for (size_t i = 0; i < 2; i++) {
        const size_t disk = problem->closest.index[i];
        pair[i] = disk == DISPERSE_NONE ? DISPERSE_NONE : problem->input_index[disk];
    }
    report->witness[0] = pair[pair[0] > pair[1]];
    report->witness[1] = pair[pair[0] <= pair[1]];
}

static void write_points(const disperse_spreading *problem, double *points) {
    for (size_t i = 0; i < problem->count; i++) {
        const double *place = problem->best + problem->dimension * i;
        double *point = points + 2 * (size_t)problem->input_index[i];
        if (!problem->globe) {
            disperse_copy_point(point, place);
        } else if (disperse_spreading_is_home(problem, i, place)) {
            point[0] = disperse_sphere_longitude(problem->chart[2 * i]);
            point[1] = problem->chart[2 * i + 1];
        } else {
            disperse_domain_export(problem->globe, place, point);
        }
    }
}

/* Judges a run that ended with a placement, and hands that over. */
static disperse_status conclude(disperse_spreading *problem, disperse_status status, double *points,
                                disperse_report *report) {
    const disperse_spread_options *options = problem->options;
    const bool has_maximised = status == DISPERSE_OK && problem->closest.distance < problem->goal;
    const bool has_guarantee = has_maximised && is_plain(options);
    if (has_guarantee && disperse_lattice_misses_guarantee(problem)) {
        return DISPERSE_PRECISION_LIMIT;
    }
    double least_move = NAN;
    if (has_aim(options)) {
        DISPERSE_TRY(disperse_bound_displacement(problem, &least_move));
    }
    const double unit = has_sizes(options) ? 1 : problem->unit;
    const bool is_alone = problem->count == 1 && isinf(problem->closest.distance);
    *report =
        disperse_report_make(report->algorithm, problem->count,
                             is_alone ? (double)NAN : unit * problem->closest.distance,
                             is_alone ? (double)NAN : unit * problem->bound,
                             has_guarantee ? disperse_lattice_guarantee(problem) : (double)NAN);
    if (has_aim(options)) {
        report->displacement =
            problem->unit * disperse_spreading_displacement(problem, problem->best);
        report->displacement_bound = problem->unit * least_move;
    }
    name_witnesses(problem, report);
    write_points(problem, points);
    if (status == DISPERSE_OK) {
        (void)disperse_progress_continue(problem->context.progress, 1);
    }
    return has_maximised && has_aim(options) ? DISPERSE_NOT_REACHED : status;
}

static const char *method_name(const disperse_spread_options *options) {
    if (options->algorithm == DISPERSE_SPREAD_LATTICE) {
        return "lattice";
    }
    if (!is_plain(options)) {
        return options->geo ? "globe" : "symbols";
    }
    return options->separation > 0 || options->gap > 0 ? "separate" : "polish";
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
    if (count > 0 && (!centres || !points || (!radii && !has_aim(&resolved) && !resolved.domain))) {
        return DISPERSE_BAD_ARGUMENT;
    }
    if (count > DISPERSE_SPREAD_MAX_COUNT) {
        return DISPERSE_COUNT_LIMIT;
    }
    for (size_t i = 0; i < count; i++) {
        status = check_item(&resolved, centres, radii, i);
        if (status != DISPERSE_OK) {
            report->witness[0] = i;
            return status;
        }
    }
    if (count == 0) {
        if (has_aim(&resolved)) {
            report->displacement = report->displacement_bound = 0;
        }
        return DISPERSE_OK;
    }
    disperse_spreading problem;
    status = disperse_spreading_start(&problem, count, centres, radii, &resolved);
    if (status == DISPERSE_OK) {
        status = is_plain(&resolved) ? disperse_spread_points(&problem)
                                     : disperse_spread_symbols(&problem);
    }
    if (status == DISPERSE_NO_ROOM) {
        name_witnesses(&problem, report);
    }
    if (status == DISPERSE_OK || status == DISPERSE_CANCELLED) {
        status = conclude(&problem, status, points, report);
    }
    disperse_spreading_free(&problem);
    return status;
}
