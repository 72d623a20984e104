/* The public calls, and the order in which the stages run. */
#include "disperse/spread.h"

#include "core/memory.h"
#include "core/report.h"
#include "spread/bound/subsets.h"
#include "spread/lattice/bisect.h"
#include "spread/polish.h"
#include "spread/separate/least_displacement.h"
#include "spread/separate/mobile_subset.h"
#include "spread/separate/progressive_filling.h"
#include "spread/separate/snap_back.h"

enum { EASING_PATIENCE = 30 };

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

/* The polish's allowance. Small inputs get more for each disk, since it is cheap and pays best. */
static double allowance(const disperse_spreading *problem, const disperse_spread_options *options) {
    const double count = (double)problem->count;
    return options->effort * (1e6 * sqrt(count) + 1000 * count);
}

static double lattice_work(const disperse_spreading *problem) {
    return 2000 * (double)problem->count;
}

static disperse_status maximise(disperse_spreading *problem,
                                const disperse_spread_options *options) {
    const double work = allowance(problem, options);
    disperse_spreading_begin(problem, 0.4, lattice_work(problem) + work / 10);
    disperse_status status = disperse_lattice_search(problem, options, work / 10);
    /* Only rounding can leave the lattice far from its bound. */
    const bool is_near_bound = 8 * problem->closest.distance >= problem->bound;
    if (status == DISPERSE_OK && !disperse_spreading_is_solved(problem) && is_near_bound) {
        status = disperse_bound_locally(problem);
    }
    disperse_spreading_begin(problem, 0.85, work);
    if (status == DISPERSE_OK && !disperse_spreading_is_solved(problem) &&
        problem->closest.distance >= DISPERSE_MIN_LENGTH) {
        status = disperse_polish(problem, work, options->effort);
    }
    return status;
}

/* Eases the points to the goal if that works, and maximises if not. Then brings them back as near
 * their centres as the distance reached allows. */
static disperse_status run_auto(disperse_spreading *problem, const disperse_spread_options *options,
                                double *eased) {
    const double work = allowance(problem, options);
    const bool may_reach_goal = problem->goal <= problem->bound;
    disperse_status status = DISPERSE_OK;
    if (may_reach_goal) {
        disperse_spreading_begin(problem, 0.2, 2 * work);
        status = disperse_ease_apart(problem, problem->goal, 2 * work, EASING_PATIENCE, eased);
        status = status == DISPERSE_OK ? disperse_spreading_offer(problem, eased) : status;
    }
    if (status == DISPERSE_OK && !disperse_spreading_is_solved(problem)) {
        status = maximise(problem, options);
    }
    const double distance = disperse_min(problem->closest.distance, problem->goal);
    if (distance < DISPERSE_MIN_LENGTH) {
        return status;
    }
    if (status == DISPERSE_OK && distance < problem->goal) {
        disperse_spreading_begin(problem, 0.9, work / 3);
        status = disperse_ease_apart(problem, distance, work / 3, 0, eased);
    }
    if (status != DISPERSE_OK && status != DISPERSE_CANCELLED) {
        return status;
    }
    const disperse_status settled =
        disperse_snap_back(problem, distance, status == DISPERSE_OK ? eased : NULL);
    return settled == DISPERSE_OK ? status : settled;
}

static disperse_status run(disperse_spreading *problem, const disperse_spread_options *options) {
    disperse_status status = disperse_bound_roughly(problem);
    if (status != DISPERSE_OK || disperse_spreading_is_solved(problem)) {
        return status;
    }
    if (options->algorithm == DISPERSE_SPREAD_LATTICE) {
        disperse_spreading_begin(problem, 0.99, lattice_work(problem));
        return disperse_lattice_search(problem, options, 0);
    }
    double *eased = disperse_allocate(problem->allocator, 2 * problem->count, sizeof *eased);
    status = eased ? run_auto(problem, options, eased) : DISPERSE_NO_MEMORY;
    disperse_release(problem->allocator, eased);
    return status;
}

static bool has_missed_guarantee(const disperse_spreading *problem,
                                 const disperse_spread_options *options) {
    const double value = problem->closest.distance;
    return value < problem->goal &&
           value * disperse_lattice_guarantee(problem, options->epsilon) < problem->bound;
}

/* Two pinned points a rounding apart make the lattice too fine to part duplicates elsewhere. Those
 * can still be parted by a distance that doubles resolve. */
static disperse_status outgrow_rounding(disperse_spreading *problem,
                                        const disperse_spread_options *options) {
    double magnitude = 0;
    for (size_t i = 0; i < 2 * problem->count; i++) {
        magnitude = disperse_max(magnitude, fabs(problem->centres[i]));
    }
    const double resolved = disperse_max(1e4 * disperse_resolution(magnitude), DISPERSE_MIN_LENGTH);
    const disperse_status status =
        disperse_fill_progressively(problem, resolved, allowance(problem, options) / 2, NULL);
    const double distance = disperse_min(problem->closest.distance, problem->goal);
    return status == DISPERSE_OK && distance >= DISPERSE_MIN_LENGTH
               ? disperse_snap_back(problem, distance, NULL)
               : status;
}

/* A part may be cancelled, but does not advance the progress of the whole. */
static bool mark_time(void *context, double done) {
    (void)done;
    const disperse_spreading *whole = context;
    return disperse_progress_continue(whole->progress, whole->stage.to);
}

/* Relief pushes, which is too slow to open a large crowd. So the disks that can move far are first
 * solved by themselves, with the lattice if need be. */
static disperse_status separate_where_possible(disperse_spreading *problem,
                                               const disperse_spread_options *options) {
    disperse_spread_options of_part = *options;
    of_part.progress = (disperse_progress){mark_time, problem};
    disperse_spreading part;
    disperse_status status = disperse_mobile_subset(problem, &of_part, &part);
    status = status == DISPERSE_OK ? run(&part, &of_part) : status;
    const bool is_useful = status == DISPERSE_OK && 2 * part.closest.distance >= problem->goal;
    if (status != DISPERSE_NO_MEMORY && status != DISPERSE_CANCELLED) {
        const double work = allowance(problem, options);
        disperse_spreading_begin(problem, 0.99, 4 * work);
        status =
            disperse_fill_progressively(problem, problem->goal, work / 2, is_useful ? &part : NULL);
    }
    disperse_spreading_free(&part);
    return status;
}

/* Judges a run that ended with a placement, and hands that over. */
static disperse_status conclude(const disperse_spreading *problem,
                                const disperse_spread_options *options, disperse_status status,
                                double *points, disperse_report *report) {
    const double value = problem->closest.distance;
    const bool has_maximised = status == DISPERSE_OK && value < problem->goal;
    const double guarantee =
        has_maximised ? disperse_lattice_guarantee(problem, options->epsilon) : (double)NAN;
    if (has_maximised && has_missed_guarantee(problem, options)) {
        return DISPERSE_PRECISION_LIMIT;
    }
    *report =
        disperse_report_make(report->algorithm, problem->count, value, problem->bound, guarantee);
    const size_t a = problem->input_index[problem->closest.index[0]];
    const size_t b = problem->input_index[problem->closest.index[1]];
    report->witness[0] = a < b ? a : b;
    report->witness[1] = a < b ? b : a;
    for (size_t i = 0; i < problem->count; i++) {
        disperse_copy_point(points + 2 * (size_t)problem->input_index[i], problem->best + 2 * i);
    }
    if (status == DISPERSE_OK) {
        (void)disperse_progress_continue(problem->progress, 1);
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
        return DISPERSE_OK;
    }
    disperse_spreading problem;
    status = disperse_spreading_start(&problem, count, centres, radii, &resolved);
    if (status == DISPERSE_OK) {
        status = run(&problem, &resolved);
    }
    if (status == DISPERSE_OK && has_missed_guarantee(&problem, &resolved)) {
        status = outgrow_rounding(&problem, &resolved);
    }
    if (status == DISPERSE_OK && problem.closest.distance < resolved.separation) {
        status = separate_where_possible(&problem, &resolved);
    }
    if (status == DISPERSE_OK || status == DISPERSE_CANCELLED) {
        status = conclude(&problem, &resolved, status, points, report);
    }
    disperse_spreading_free(&problem);
    return status;
}
