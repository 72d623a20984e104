#include "spread/stages.h"

#include "core/invariant.h"
#include "core/memory.h"
#include "core/report.h"
#include "spread/bound/subsets.h"
#include "spread/lattice/bisect.h"
#include "spread/lattice/snap.h"
#include "spread/polish.h"
#include "spread/separate/least_displacement.h"
#include "spread/separate/mobile_subset.h"
#include "spread/separate/progressive_filling.h"
#include "spread/separate/snap_back.h"

#include <string.h>

/* What the lattice usually takes for each disk. */
static const double lattice_work = 2000;

/* Progress, as shares of the whole. */
static const double done_when_eased = 0.2;
static const double done_with_lattice = 0.4;
static const double done_at_end = 0.99;

/* So many roundings of the largest coordinate are a distance that pushing can still reach. */
static const double resolved_roundings = 1e4;

/* A placement put aside. */
typedef struct snapshot {
    double *points;
    disperse_pair closest;
} snapshot;

typedef struct solver {
    disperse_spreading *problem;
    const disperse_spread_options *options;
    double *eased;
    snapshot former;
    double spacing; /* of the widest lattice */
    bool has_lattice, has_climbed;
    double effort, done; /* of the passes so far, the running one included */
    double pass_effort;
} solver;

static double pass_work(const solver *self) {
    return self->pass_effort * disperse_spreading_allowance(self->problem->count);
}

/* False when the effort is spent. Passes too short to be useful are joined to the next. */
static bool next_pass(solver *self) {
    const double before = self->effort;
    if (before >= self->options->effort) {
        return false;
    }
    do {
        self->effort = disperse_effort_after(self->effort);
        self->pass_effort = self->effort - before;
    } while (self->effort < 1 &&
             pass_work(self) < DISPERSE_SPREAD_LEAST_PASS_WORK * (double)self->problem->count);
    const double share = self->effort / disperse_effort_rounded(self->options->effort);
    self->done = done_with_lattice + (done_at_end - done_with_lattice) * disperse_min(share, 1);
    return true;
}

/* Begins a stage that takes this share of the progress left in the pass. */
static void begin(solver *self, double share, double work) {
    disperse_context *context = &self->problem->context;
    disperse_context_begin(context, context->stage.to + share * (self->done - context->stage.to),
                           work);
}

static bool save(const disperse_spreading *problem, snapshot *copy) {
    if (!copy->points) {
        copy->points =
            disperse_allocate(problem->context.allocator, problem->count, 2 * sizeof(double));
    }
    if (copy->points) {
        memcpy(copy->points, problem->best, 2 * problem->count * sizeof(double));
        copy->closest = problem->closest;
    }
    return copy->points != NULL;
}

static void restore(disperse_spreading *problem, const snapshot *copy) {
    memcpy(problem->best, copy->points, 2 * problem->count * sizeof(double));
    problem->closest = copy->closest;
}

static bool has_reached_goal(const disperse_spreading *problem) {
    return problem->closest.distance >= problem->goal;
}

bool disperse_spreading_misses_guarantee(const disperse_spreading *problem, double epsilon) {
    return !has_reached_goal(problem) &&
           problem->closest.distance * disperse_lattice_guarantee(problem, epsilon) <
               problem->bound;
}

static disperse_status lay_lattice(solver *self, double done) {
    disperse_spreading *problem = self->problem;
    disperse_context_begin(&problem->context, done, lattice_work * (double)problem->count);
    self->has_lattice = true;
    return disperse_lattice_search(problem, self->options->epsilon,
                                   disperse_lattice_patience(problem), &self->spacing);
}

static disperse_status maximise(solver *self) {
    disperse_spreading *problem = self->problem;
    const double work = pass_work(self);
    const bool is_first = !self->has_lattice;
    disperse_status status = is_first ? lay_lattice(self, done_with_lattice) : DISPERSE_OK;
    /* Shifted lattices get a tenth more, and the way back a third. */
    begin(self, 0.75, 1.1 * work);
    if (status == DISPERSE_OK && !disperse_spreading_is_solved(problem)) {
        status = disperse_lattice_shift(problem, work / 10, &self->spacing);
    }
    /* Only rounding can leave the lattice far from its bound. */
    const bool is_near_bound = 8 * problem->closest.distance >= problem->bound;
    if (status == DISPERSE_OK && !disperse_spreading_is_solved(problem) && is_first &&
        is_near_bound) {
        status = disperse_bound_locally(problem);
    }
    if (status == DISPERSE_OK && !disperse_spreading_is_solved(problem) &&
        problem->closest.distance >= DISPERSE_MIN_LENGTH) {
        status = disperse_polish(problem, work, self->pass_effort, &self->has_climbed);
    }
    return status;
}

/* Ends a stage that had this status. Points with room go to their centres even after cancelling. */
static disperse_status snap_back(disperse_spreading *problem, disperse_status status,
                                 const double *eased) {
    const double distance = disperse_min(problem->closest.distance, problem->goal);
    if ((status != DISPERSE_OK && status != DISPERSE_CANCELLED) || distance < DISPERSE_MIN_LENGTH) {
        return status;
    }
    const disperse_status snapped =
        disperse_snap_back(problem, distance, status == DISPERSE_OK ? eased : NULL);
    DISPERSE_ASSERT(snapped != DISPERSE_OK || problem->closest.distance >= distance);
    return snapped == DISPERSE_OK ? status : snapped;
}

/* With the goal reached: takes the eased points where they fit, if that moves less on the whole. */
static disperse_status keep_if_nearer(solver *self) {
    disperse_spreading *problem = self->problem;
    const double before = disperse_spreading_displacement(problem, problem->best);
    const disperse_status status = save(problem, &self->former)
                                       ? snap_back(problem, DISPERSE_OK, self->eased)
                                       : DISPERSE_NO_MEMORY;
    if (status == DISPERSE_OK &&
        disperse_spreading_displacement(problem, problem->best) >= before) {
        restore(problem, &self->former);
    }
    return status;
}

static disperse_status shorten_moves(solver *self, double work, bool may_hop) {
    begin(self, 1, work);
    const disperse_status status =
        disperse_ease_best(self->problem, self->problem->goal, work, may_hop, self->eased);
    return status == DISPERSE_OK ? keep_if_nearer(self) : status;
}

/* Ends a stage that reached the goal by other means than easing. The points that easing left clear
 * of each other may still be of use. */
static disperse_status return_from_afar(solver *self, disperse_status status) {
    status = snap_back(self->problem, status, NULL);
    status = status == DISPERSE_OK ? keep_if_nearer(self) : status;
    return status == DISPERSE_OK
               ? shorten_moves(self, disperse_spreading_easing_work(self->problem) / 8, false)
               : status;
}

/* Maximises, and brings the points back as near their centres as the distance reached allows. */
static disperse_status maximise_and_return(solver *self) {
    disperse_spreading *problem = self->problem;
    disperse_status status = maximise(self);
    if (has_reached_goal(problem)) {
        return return_from_afar(self, status);
    }
    if (status == DISPERSE_OK && problem->closest.distance >= DISPERSE_MIN_LENGTH) {
        const double work = pass_work(self) / 3;
        begin(self, 0.5, work);
        status = disperse_ease_apart(problem, problem->closest.distance, work, false, self->eased);
    }
    return snap_back(problem, status, self->eased);
}

/* Two pinned points a rounding apart make the lattice too fine to part duplicates elsewhere. Those
 * can still be parted by a distance that doubles resolve. */
static disperse_status outgrow_rounding(solver *self) {
    disperse_spreading *problem = self->problem;
    if (!disperse_spreading_misses_guarantee(problem, self->options->epsilon)) {
        return DISPERSE_OK;
    }
    double magnitude = 0;
    for (size_t i = 0; i < 2 * problem->count; i++) {
        magnitude = disperse_max(magnitude, fabs(problem->centres[i]));
    }
    const double resolved =
        disperse_max(resolved_roundings * disperse_resolution(magnitude), DISPERSE_MIN_LENGTH);
    return snap_back(problem,
                     disperse_fill_progressively(
                         problem, resolved, disperse_spreading_allowance(problem->count) / 2, NULL),
                     NULL);
}

/* A part may be cancelled, but does not advance the progress of the whole. */
static bool mark_time(void *context, double done) {
    (void)done;
    const disperse_context *whole = context;
    return disperse_progress_continue(whole->progress, whole->stage.to);
}

static disperse_status solve(disperse_spreading *problem, const disperse_spread_options *options,
                             bool is_part);

/* Filling pushes, which is too slow to open a large crowd. So the disks that can move far are first
 * solved by themselves, with the lattice if need be. */
static disperse_status separate_where_possible(solver *self) {
    disperse_spreading *problem = self->problem;
    disperse_spread_options of_part = *self->options;
    of_part.effort = self->pass_effort;
    of_part.progress = (disperse_progress){mark_time, &problem->context};
    disperse_spreading part;
    disperse_status status = disperse_mobile_subset(problem, &of_part, &part);
    status = status == DISPERSE_OK ? solve(&part, &of_part, true) : status;
    const bool is_useful = status == DISPERSE_OK && 2 * part.closest.distance >= problem->goal;
    if (status != DISPERSE_NO_MEMORY && status != DISPERSE_CANCELLED) {
        /* A few of the levels take all the work that each is allowed. */
        begin(self, 1, 4 * pass_work(self));
        status = disperse_fill_progressively(problem, problem->goal, pass_work(self) / 2,
                                             is_useful ? &part : NULL);
    }
    disperse_spreading_free(&part);
    return status;
}

/* Makes an answer of a pass that missed the goal, and keeps it in `answer` unless an earlier one
 * has a closest pair further apart. The search goes on as if there were no goal to miss. */
static disperse_status settle_for_less(solver *self, snapshot *answer) {
    disperse_spreading *problem = self->problem;
    const disperse_random random = problem->context.random;
    const disperse_status status =
        save(problem, &self->former) ? separate_where_possible(self) : DISPERSE_NO_MEMORY;
    if (status != DISPERSE_OK || has_reached_goal(problem)) {
        return status;
    }
    if ((!answer->points || problem->closest.distance >= answer->closest.distance) &&
        !save(problem, answer)) {
        return DISPERSE_NO_MEMORY;
    }
    restore(problem, &self->former);
    problem->context.random = random;
    return DISPERSE_OK;
}

/* Passes that look for the goal, or for the optimum. */
static disperse_status run_passes(solver *self, bool is_part) {
    disperse_spreading *problem = self->problem;
    snapshot answer = {0};
    disperse_status status = DISPERSE_OK;
    while (status == DISPERSE_OK && !has_reached_goal(problem) && next_pass(self)) {
        if (!disperse_spreading_is_solved(problem)) {
            status = maximise_and_return(self);
        }
        if (status == DISPERSE_OK && !is_part) {
            status = outgrow_rounding(self);
        }
        if (status == DISPERSE_OK && !is_part &&
            problem->closest.distance < self->options->separation) {
            status = settle_for_less(self, &answer);
        }
    }
    if (status == DISPERSE_OK && answer.points && !has_reached_goal(problem)) {
        restore(problem, &answer);
    }
    disperse_release(problem->context.allocator, answer.points);
    return status;
}

/* This is usually all that a separation takes. */
static disperse_status ease_to_goal(solver *self) {
    disperse_spreading *problem = self->problem;
    const double work = disperse_spreading_easing_work(problem);
    disperse_context_begin(&problem->context, done_when_eased, work);
    disperse_status status = disperse_ease_apart(problem, problem->goal, work, true, self->eased);
    status = status == DISPERSE_OK ? disperse_spreading_offer(problem, self->eased) : status;
    if (status == DISPERSE_OK && !has_reached_goal(problem)) {
        status = disperse_lattice_snap(problem, self->eased);
        if (has_reached_goal(problem)) {
            return return_from_afar(self, status);
        }
    }
    return has_reached_goal(problem) || status == DISPERSE_CANCELLED
               ? snap_back(problem, status, NULL)
               : status;
}

static disperse_status run_auto(solver *self, bool is_part) {
    disperse_spreading *problem = self->problem;
    disperse_status status = problem->goal <= problem->bound ? ease_to_goal(self) : DISPERSE_OK;
    status = status == DISPERSE_OK ? run_passes(self, is_part) : status;
    while (status == DISPERSE_OK && has_reached_goal(problem) && !is_part && next_pass(self)) {
        const double work =
            disperse_work_to_shorten_moves(problem, self->effort, self->pass_effort);
        if (work > 0) {
            status = shorten_moves(self, work, true);
        }
    }
    return status;
}

static disperse_status solve(disperse_spreading *problem, const disperse_spread_options *options,
                             bool is_part) {
    solver self = {.problem = problem, .options = options};
    disperse_status status = disperse_bound_roughly(problem);
    if (status != DISPERSE_OK || has_reached_goal(problem)) {
        return status;
    }
    if (options->algorithm == DISPERSE_SPREAD_LATTICE) {
        status = disperse_spreading_is_solved(problem) ? status : lay_lattice(&self, done_at_end);
        return status == DISPERSE_OK ? outgrow_rounding(&self) : status;
    }
    self.eased =
        disperse_allocate(problem->context.allocator, problem->count, 2 * sizeof *self.eased);
    status = self.eased ? run_auto(&self, is_part) : DISPERSE_NO_MEMORY;
    disperse_release(problem->context.allocator, self.eased);
    disperse_release(problem->context.allocator, self.former.points);
    return status;
}

disperse_status disperse_spreading_run(disperse_spreading *problem,
                                       const disperse_spread_options *options) {
    return solve(problem, options, false);
}
