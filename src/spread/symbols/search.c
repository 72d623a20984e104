#include "spread/symbols/search.h"

#include "core/memory.h"
#include "relax/annealing.h"
#include "spread/bound/subsets.h"
#include "spread/separate/least_displacement.h"
#include "spread/separate/springs.h"
#include "spread/symbols/holes.h"
#include "spread/symbols/swarm.h"

#include <string.h>

enum { FIRST_BISECTIONS = 12, LATER_BISECTIONS = 4, SCALE_DIGITS = 60 };

/* Up to so many symbols a second start is worth its time, and up to fewer a second dodge on one
 * axis. */
enum { MOST_TO_TRY_TWICE = 20000, MOST_TO_DODGE_TWICE = 5000 };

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

/* The displacement, in typical widths, that marks a deep crowd. */
static const double deep_crowd = 3;

static const double done_when_eased = 0.5;
static const double done_at_end = 0.99;

typedef struct searcher {
    disperse_spreading *problem;
    double *trial;
    double displacement; /* of the best placement */
} searcher;

static double reached(const disperse_spreading *problem) {
    return disperse_min(problem->closest.distance, problem->goal);
}

static double typical_width(const disperse_spreading *problem) {
    return 2 * problem->form.scale * disperse_bodies_typical_size(&problem->form);
}

/* The tightest pair, or a lone symbol that leaves the domain sooner than that and the goal. */
static disperse_status measure(disperse_spreading *problem, double *points,
                               disperse_pair *closest) {
    const disperse_status status =
        disperse_spreading_measure(problem, problem->count, points, closest);
    for (size_t i = 0; status == DISPERSE_OK && i < problem->count; i++) {
        double high = disperse_min(closest->distance, problem->goal);
        if (!disperse_spreading_holds(problem, i, points + 2 * i, high)) {
            double low = 0;
            for (int digit = 0; digit < SCALE_DIGITS; digit++) {
                const double middle = (low + high) / 2;
                *(disperse_spreading_holds(problem, i, points + 2 * i, middle) ? &low : &high) =
                    middle;
            }
            *closest = (disperse_pair){low, {i, DISPERSE_NONE}};
        }
    }
    return status;
}

/* Measures points that are inside the domain, and unless they fall short of `to_beat`, returns to
 * its centre each that has room there at the scale found. */
static disperse_status take_as_is(disperse_spreading *problem, double *points, double to_beat,
                                  disperse_pair *closest) {
    disperse_status status = measure(problem, points, closest);
    if (status == DISPERSE_OK && closest->index[1] != DISPERSE_NONE) {
        disperse_bound_pair(problem, closest->index[0], closest->index[1]);
    }
    if (status != DISPERSE_OK || closest->distance < to_beat) {
        return status;
    }
    const double scale = disperse_min(closest->distance, problem->goal);
    status = isfinite(scale) ? disperse_fill_holes(problem, scale, points) : DISPERSE_OK;
    const disperse_status measured =
        status == DISPERSE_NO_MEMORY ? status : measure(problem, points, closest);
    return measured == DISPERSE_OK && status == DISPERSE_CANCELLED ? status : measured;
}

/* Makes a placement of the trial, at the aimed scale if holes allow and otherwise at what it has.
 * Keeps it if it comes nearer the goal, or as near and moves less. */
static disperse_status offer(searcher *self) {
    disperse_spreading *problem = self->problem;
    if (disperse_bring_inside(problem, self->trial) != DISPERSE_NONE) {
        return DISPERSE_OK;
    }
    disperse_pair closest = {0};
    disperse_status status = disperse_fill_holes(problem, problem->form.scale, self->trial);
    if (status == DISPERSE_NO_ROOM) {
        status = take_as_is(problem, self->trial, reached(problem), &closest);
    } else if (status == DISPERSE_OK) {
        status = measure(problem, self->trial, &closest);
    }
    if (status != DISPERSE_OK) {
        return status;
    }
    const double gain = disperse_min(closest.distance, problem->goal) - reached(problem);
    const double displacement = disperse_spreading_displacement(problem, self->trial);
    if (gain > 0 || (gain == 0 && displacement < self->displacement)) {
        memcpy(problem->best, self->trial, 2 * problem->count * sizeof *self->trial);
        problem->closest = closest;
        self->displacement = displacement;
    }
    return DISPERSE_OK;
}

static disperse_status ease_best(searcher *self, double work, bool may_hop) {
    const disperse_status status =
        disperse_ease_best(self->problem, self->problem->form.scale, work, may_hop, self->trial);
    return status == DISPERSE_OK ? offer(self) : status;
}

/* The symbols go straight from their centres to the nearest holes: in order across their one axis,
 * or else the largest first. If that is best, they close up. */
static disperse_status dodge(searcher *self, bool is_in_order) {
    disperse_spreading *problem = self->problem;
    const double before = self->displacement;
    memcpy(self->trial, problem->centres, 2 * problem->count * sizeof *self->trial);
    disperse_status status =
        is_in_order ? disperse_dodge_in_order(problem, self->trial) : DISPERSE_OK;
    if (status == DISPERSE_NOT_FOUND) {
        return DISPERSE_OK;
    }
    status = status == DISPERSE_OK ? offer(self) : status;
    return status == DISPERSE_OK && self->displacement != before
               ? ease_best(self, disperse_spreading_allowance(problem->count) / 2, false)
               : status;
}

/* Boxes, and symbols on one axis, cannot slide round each other. */
static bool can_wedge(const disperse_spreading *problem) {
    return problem->form.locked_axes || problem->form.shape == DISPERSE_BODIES_BOXES;
}

/* From the best placement, at the aimed scale. A deep crowd needs more sweeps to gain anything. */
static disperse_status anneal(searcher *self, double effort) {
    disperse_spreading *problem = self->problem;
    const double scale = problem->form.scale;
    const double work = effort * disperse_spreading_allowance(problem->count);
    const double depth = self->displacement / typical_width(problem);
    if (work < (least_sweeps + depth) * work_to_anneal_a_symbol * (double)problem->count) {
        return DISPERSE_OK;
    }
    disperse_relaxation system = disperse_spreading_relaxation(problem, self->trial);
    memcpy(self->trial, problem->best, 2 * problem->count * sizeof *self->trial);
    double pull = disperse_min(annealing_pull,
                               disperse_bearable_pull(&system.bodies, scale, annealing_pressure));
    disperse_status status = DISPERSE_OK;
    disperse_pair closest = {0};
    const int rounds = problem->form.domain ? MOST_ANNEALING_ROUNDS : 1;
    for (int round = 0; round < rounds && status == DISPERSE_OK && closest.distance < scale;
         round++) {
        const double share = round == 0 ? 1 : later_round_share;
        const double last_pull = pull / annealing_weakening;
        system.bodies.scale = problem->form.domain ? swelling * scale : scale;
        disperse_budget_allow(&problem->context.budget, share * work);
        status = disperse_anneal(&system, pull, last_pull, share * effort * annealing_sweeps);
        if (status == DISPERSE_OK) {
            status = disperse_ease(&system, scale, last_pull, share * work / 2, false);
        }
        if (status == DISPERSE_OK && round + 1 < rounds) {
            status = measure(problem, self->trial, &closest);
        }
        pull = last_pull;
    }
    disperse_relaxation_free(&system);
    return status == DISPERSE_OK ? offer(self) : status;
}

static disperse_status ease_to(searcher *self, double scale, double work) {
    disperse_spreading *problem = self->problem;
    if (!disperse_spreading_aim(problem, scale)) {
        return DISPERSE_OK;
    }
    disperse_status status = disperse_ease_apart(problem, scale, work, true, self->trial);
    status = status == DISPERSE_OK ? offer(self) : status;
    const bool is_wedged =
        reached(problem) < scale && can_wedge(problem) && scale <= problem->bound;
    return status == DISPERSE_OK && is_wedged
               ? anneal(self, work / disperse_spreading_allowance(problem->count) / 2)
               : status;
}

/* Looks for the largest scale below `high` at which the symbols fit. */
static disperse_status bisect(searcher *self, double high, int rounds, double work) {
    disperse_spreading *problem = self->problem;
    disperse_status status = DISPERSE_OK;
    for (int round = 0; round < rounds && status == DISPERSE_OK; round++) {
        high = disperse_min(high, disperse_min(problem->bound, problem->goal));
        if (reached(problem) >= (1 - DISPERSE_SPREAD_NEAR_ENOUGH) * high) {
            break;
        }
        const double middle = (reached(problem) + high) / 2;
        status = ease_to(self, middle, work / rounds);
        high = reached(problem) < middle ? middle : high;
    }
    return status;
}

/* Circles that are free to slide round each other have little left to gain. */
static disperse_status shorten_moves(searcher *self, double effort, double pass_effort) {
    disperse_spreading *problem = self->problem;
    if (can_wedge(problem)) {
        return anneal(self, pass_effort);
    }
    const double hops = disperse_work_to_shorten_moves(problem, effort, pass_effort);
    return hops > 0 ? ease_best(self, hops, true) : DISPERSE_OK;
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

/* Pushing cannot sort symbols on one axis, and sorts them badly in a deep crowd. Dodging can. */
static disperse_status start(searcher *self, double scale, double work) {
    const disperse_spreading *problem = self->problem;
    const bool is_in_line = problem->form.locked_axes != 0;
    const bool can_try_twice = problem->count <= MOST_TO_TRY_TWICE;
    disperse_status status = is_in_line ? dodge(self, true) : DISPERSE_OK;
    if (status == DISPERSE_OK && is_in_line &&
        (reached(problem) < scale || problem->count <= MOST_TO_DODGE_TWICE)) {
        status = dodge(self, false);
    }
    if (status == DISPERSE_OK &&
        (reached(problem) < scale || (is_in_line && can_try_twice && has_order(problem)))) {
        status = ease_to(self, scale, work);
    }
    const bool is_deep = self->displacement > deep_crowd * typical_width(problem) && can_try_twice;
    return status == DISPERSE_OK && !is_in_line && (reached(problem) < scale || is_deep)
               ? dodge(self, false)
               : status;
}

static disperse_status run_passes(searcher *self, double most_effort) {
    disperse_spreading *problem = self->problem;
    const double work = disperse_spreading_easing_work(problem);
    const double most = disperse_min(problem->goal, problem->bound);
    disperse_context_begin(&problem->context, done_when_eased, work);
    if (!disperse_spreading_aim(problem, most)) {
        return DISPERSE_OK;
    }
    disperse_status status = start(self, most, most < problem->goal ? work / 4 : work);
    status = status == DISPERSE_OK ? bisect(self, most, FIRST_BISECTIONS, 2 * work) : status;
    disperse_context_begin(&problem->context, done_at_end,
                           most_effort * disperse_spreading_allowance(problem->count));
    for (double effort = 0; status == DISPERSE_OK && effort < most_effort;) {
        const double pass_effort = disperse_effort_after(effort) - effort;
        effort += pass_effort;
        if (reached(problem) < problem->goal && effort >= 1) {
            status = bisect(self, DISPERSE_SPREAD_RENEWED_HOPE * reached(problem), LATER_BISECTIONS,
                            pass_effort * disperse_spreading_allowance(problem->count));
        } else if (reached(problem) == problem->goal &&
                   disperse_spreading_aim(problem, problem->goal)) {
            status = shorten_moves(self, effort, pass_effort);
        }
    }
    return status;
}

disperse_status disperse_spreading_search(disperse_spreading *problem, double effort) {
    disperse_bound_by_room(problem);
    if (problem->closest.index[1] != DISPERSE_NONE) {
        disperse_bound_pair(problem, problem->closest.index[0], problem->closest.index[1]);
    }
    if (problem->form.domain) {
        /* Only a lone point has neither a goal nor a bound. */
        const double most = disperse_min(problem->goal, problem->bound);
        disperse_spreading_aim(problem, isfinite(most) ? most : 0);
    }
    const size_t outsider = disperse_bring_inside(problem, problem->best);
    if (outsider != DISPERSE_NONE) {
        problem->closest = (disperse_pair){0, {outsider, DISPERSE_NONE}};
        return DISPERSE_NO_ROOM;
    }
    disperse_status status = problem->form.domain
                                 ? take_as_is(problem, problem->best, 0, &problem->closest)
                                 : DISPERSE_OK;
    searcher self = {problem, NULL, disperse_spreading_displacement(problem, problem->best)};
    if (status != DISPERSE_OK || reached(problem) == problem->goal) {
        return status;
    }
    self.trial = disperse_allocate(problem->context.allocator, problem->count, 2 * sizeof(double));
    status = self.trial ? run_passes(&self, effort) : DISPERSE_NO_MEMORY;
    disperse_release(problem->context.allocator, self.trial);
    return status;
}
