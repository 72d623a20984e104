/* Where the lattice does not apply: easing to the goal, and bisecting the scale if that fails. */
#include "spread/search.h"

#include "relax/annealing.h"
#include "spread/bound/bounds.h"
#include "spread/separate/holes.h"
#include "spread/separate/least_displacement.h"
#include "spread/separate/springs.h"
#include "spread/separate/starts.h"

enum { FIRST_BISECTIONS = 12, LATER_BISECTIONS = 4 };

/* A bisection ends within this share, and a later pass looks this much higher again. */
static const double near_enough = 1e-3;
static const double renewed_hope = 1.03;

/* For one unit of effort. Fewer sweeps than the least gain nothing. */
static const double annealing_sweeps = 1500;
static const double least_sweeps = 20;
static const double work_to_anneal_a_symbol = 120;

/* The springs under which annealing starts, the most pressure that they may cause, and the factor
 * by which they weaken. */
static const double annealing_pull = 0.1;
static const double annealing_pressure = 2.5;
static const double annealing_weakening = 10;

/* Between walls, annealing leaves columns wedged, and a box taken out of one finds its hole far off
 * or not at all. So the symbols anneal a little swollen, and while any is wedged go on under weaker
 * springs, for this share of the work each time. */
enum { MOST_ANNEALING_ROUNDS = 5 };
static const double swelling = 1.01;
static const double later_round_share = 0.15;

/* Boxes, and symbols on one axis, cannot slide round each other. */
static bool can_wedge(const disperse_spreading *problem) {
    return problem->form.locked_axes || problem->form.shape == DISPERSE_BODIES_BOXES;
}

static disperse_status anneal_in_rounds(disperse_spreading *problem, disperse_relaxation *system,
                                        double effort) {
    const double scale = problem->form.scale;
    double pull = disperse_min(annealing_pull,
                               disperse_bearable_pull(&system->bodies, scale, annealing_pressure));
    disperse_pair closest = {0};
    const int rounds = problem->form.domain ? MOST_ANNEALING_ROUNDS : 1;
    for (int round = 0; round < rounds && closest.distance < scale; round++) {
        const double spent = round == 0 ? effort : later_round_share * effort;
        const double work = spent * disperse_spreading_allowance(problem);
        const double last_pull = pull / annealing_weakening;
        system->bodies.scale = problem->form.domain ? swelling * scale : scale;
        disperse_budget_allow(&problem->context.budget, work);
        DISPERSE_TRY(disperse_anneal(system, pull, last_pull, spent * annealing_sweeps));
        DISPERSE_TRY(disperse_ease(system, scale, last_pull, work / 2, false));
        if (round + 1 < rounds) {
            DISPERSE_TRY(disperse_measure_inside(problem, problem->trial, &closest));
        }
        pull = last_pull;
    }
    return DISPERSE_OK;
}

/* From the best placement, at the aimed scale. A deep crowd needs more sweeps to gain anything. */
static disperse_status anneal(disperse_spreading *problem, double effort) {
    const double width = 2 * problem->form.scale * disperse_bodies_typical_size(&problem->form);
    const double sweeps =
        least_sweeps + disperse_spreading_displacement(problem, problem->best) / width;
    if (effort * disperse_spreading_allowance(problem) <
        sweeps * work_to_anneal_a_symbol * (double)problem->count) {
        return DISPERSE_OK;
    }
    memcpy(problem->trial, problem->best, disperse_spreading_bytes(problem));
    disperse_relaxation system = disperse_spreading_relaxation(problem);
    const disperse_status status = anneal_in_rounds(problem, &system, effort);
    disperse_relaxation_free(&system);
    return status == DISPERSE_OK ? disperse_settle(problem) : status;
}

static disperse_status ease_to(disperse_spreading *problem, double scale, double work) {
    if (!disperse_spreading_aim(problem, scale)) {
        return DISPERSE_OK;
    }
    DISPERSE_TRY(disperse_ease_apart(problem, work, true));
    DISPERSE_TRY(disperse_settle(problem));
    const bool is_wedged = disperse_spreading_reached(problem) < scale && can_wedge(problem) &&
                           scale <= problem->bound;
    return is_wedged ? anneal(problem, work / disperse_spreading_allowance(problem) / 2)
                     : DISPERSE_OK;
}

/* Looks for the largest scale below `high` at which the symbols fit. */
static disperse_status bisect(disperse_spreading *problem, double high, int rounds, double work) {
    for (int round = 0; round < rounds; round++) {
        const double low = disperse_spreading_reached(problem);
        high = disperse_min(high, disperse_min(problem->bound, problem->goal));
        if (low >= (1 - near_enough) * high) {
            break;
        }
        const double middle = (low + high) / 2;
        DISPERSE_TRY(ease_to(problem, middle, work / rounds));
        high = disperse_spreading_reached(problem) < middle ? middle : high;
    }
    return DISPERSE_OK;
}

/* Whether the centres differ along the one axis. If not, pushing has no order to keep. */
static bool has_order(const disperse_spreading *problem) {
    const double *along = problem->centres + (problem->form.locked_axes & 1);
    for (size_t i = 1; i < problem->count; i++) {
        if (along[2 * i] != along[0]) {
            return true;
        }
    }
    return false;
}

/* Pushing cannot sort symbols on one axis, and dodging can. */
static disperse_status start(disperse_spreading *problem, double scale, double work) {
    if (!problem->form.locked_axes) {
        DISPERSE_TRY(ease_to(problem, scale, work));
        return disperse_break_rows(problem);
    }
    DISPERSE_TRY(disperse_dodge(problem, true));
    if (disperse_spreading_reached(problem) < scale) {
        DISPERSE_TRY(disperse_dodge(problem, false));
    }
    const bool may_gain = problem->count <= DISPERSE_MOST_TO_TRY_TWICE && has_order(problem);
    return disperse_spreading_reached(problem) < scale || may_gain ? ease_to(problem, scale, work)
                                                                   : DISPERSE_OK;
}

static disperse_status run_pass(disperse_spreading *problem) {
    const double hope = renewed_hope * disperse_spreading_reached(problem);
    /* A bisection only nears the goal. From so close, the best placement may swell to it. */
    if (disperse_min(hope, problem->bound) >= problem->goal) {
        disperse_spreading_aim(problem, problem->goal);
        DISPERSE_TRY(can_wedge(problem) ? anneal(problem, problem->pass_effort)
                                        : disperse_shorten_moves(problem));
    }
    return problem->effort >= 1
               ? bisect(problem, hope, LATER_BISECTIONS, disperse_spreading_pass_work(problem))
               : DISPERSE_OK;
}

/* Makes a first placement of the centres. */
static disperse_status enter_domain(disperse_spreading *problem) {
    /* Only a lone point has neither a goal nor a bound. */
    const double most = disperse_min(problem->goal, problem->bound);
    disperse_spreading_aim(problem, isfinite(most) ? most : 0);
    const size_t outsider = disperse_bring_inside(problem, problem->best);
    if (outsider != DISPERSE_NONE) {
        problem->closest = (disperse_pair){0, {outsider, DISPERSE_NONE}};
        return DISPERSE_NO_ROOM;
    }
    DISPERSE_TRY(disperse_measure_inside(problem, problem->best, &problem->closest));
    disperse_bound_pair(problem, problem->closest.index[0], problem->closest.index[1]);
    return disperse_send_best_home(problem);
}

disperse_status disperse_spread_symbols(disperse_spreading *problem) {
    disperse_bound_by_room(problem);
    disperse_bound_pair(problem, problem->closest.index[0], problem->closest.index[1]);
    if (problem->form.domain) {
        DISPERSE_TRY(enter_domain(problem));
    }
    const double most = disperse_min(problem->goal, problem->bound);
    if (disperse_spreading_has_reached_goal(problem) || !disperse_spreading_aim(problem, most)) {
        return DISPERSE_OK;
    }
    const double work = disperse_spreading_easing_work(problem);
    disperse_spreading_begin(problem, work);
    DISPERSE_TRY(start(problem, most, most < problem->goal ? work / 4 : work));
    DISPERSE_TRY(bisect(problem, most, FIRST_BISECTIONS, 2 * work));
    while (disperse_spreading_next_pass(problem)) {
        DISPERSE_TRY(run_pass(problem));
    }
    return DISPERSE_OK;
}
