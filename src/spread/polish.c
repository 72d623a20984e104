#include "spread/polish.h"

#include "spread/kick.h"
#include "spread/separate/unstack.h"

#include <string.h>

enum { MOST_STAGES = 40, MOST_STEPS = 2000, KICK_PATIENCE = 24, ROUND_PATIENCE = 20 };

/* Relative precisions: of each placement tried, and of the one that is returned. */
static const double rough = 1e-4;
static const double fine = 1e-10;

/* About what it takes, for each of its points, to rearrange a jammed crowd. */
static const double work_to_rearrange = 2e4;

/* A lattice within this ratio of the bound is hard to beat. */
static const double near_bound = 1.08;

/* A push to a target that is `gap` above what it should reach, as a share of it. */
static disperse_push push_to(double target, double gap, double work_limit) {
    return (disperse_push){.target = target,
                           .tolerance = gap / 20,
                           .most_steps = MOST_STEPS,
                           .least_gain = 0.01,
                           .work_limit = work_limit};
}

static void return_to_best(disperse_relaxation *system) {
    memcpy(system->points, system->problem->best, 2 * system->count * sizeof *system->points);
    disperse_relaxation_disturb(system);
}

/* Relaxes, and offers the result if it looks like a gain. */
static disperse_status relax_and_offer(disperse_relaxation *system, const disperse_push *push,
                                       disperse_strain *strain) {
    const disperse_status status = disperse_relax(system, push, strain);
    const bool is_gain = push->target * (1 - strain->worst) > system->problem->closest.distance;
    return status == DISPERSE_OK && is_gain
               ? disperse_spreading_offer(system->problem, system->points)
               : status;
}

/* No target need be higher. A little above the goal, so that the tolerance does not miss it. */
static double ceiling(const disperse_spreading *problem) {
    return disperse_min(problem->bound, 1.01 * problem->goal);
}

/* Finds the distance at which the system's arrangement jams. While the points have room, the
 * target rises. Once they are squeezed, the typical overlap tells where they jam, as in Newton's
 * method, and the target comes down to just above that. */
static disperse_status climb(disperse_relaxation *system, double from, double gap, double precision,
                             double work_limit) {
    disperse_spreading *problem = system->problem;
    for (int stage = 0; stage < MOST_STAGES && problem->work < work_limit; stage++) {
        const double target = disperse_min(from * (1 + gap), ceiling(problem));
        const disperse_push push = push_to(target, disperse_min(gap, 0.1), work_limit);
        disperse_strain strain;
        const disperse_status status = relax_and_offer(system, &push, &strain);
        if (status != DISPERSE_OK || disperse_spreading_is_solved(problem)) {
            return status;
        }
        if (strain.worst <= push.tolerance) {
            gap = target < ceiling(problem) ? 2 * gap : gap / 20;
            from = target;
            continue;
        }
        const double hope = target * (1 - 0.7 * strain.typical);
        if (strain.worst < precision || hope < problem->closest.distance) {
            break;
        }
        from = target * (1 - strain.typical);
        gap = strain.typical / 5;
    }
    return DISPERSE_OK;
}

/* Squeezes the system a little past the best distance, kicks it, and lets it jam again. */
static disperse_status kick_round(disperse_relaxation *system, double work_limit) {
    disperse_spreading *problem = system->problem;
    const double best = problem->closest.distance;
    const double gap = 0.004 * pow(25, disperse_random_unit(&problem->random));
    const disperse_push push = push_to(best * (1 + gap), gap, work_limit);
    disperse_strain strain;
    disperse_status status = relax_and_offer(system, &push, &strain);
    size_t kept = 0;
    if (status == DISPERSE_OK) {
        status = disperse_kick(system, &push, KICK_PATIENCE, &kept);
    }
    if (status == DISPERSE_OK && (kept > 0 || push.target * (1 - strain.typical) > best)) {
        status = climb(system, best, gap / 2, rough, work_limit);
    }
    return status;
}

static disperse_status kick_rounds(disperse_relaxation *system, double effort, double work_limit) {
    disperse_spreading *problem = system->problem;
    disperse_status status = DISPERSE_OK;
    size_t fruitless = 0;
    return_to_best(system);
    while (status == DISPERSE_OK && (double)fruitless < ROUND_PATIENCE * effort &&
           problem->work < work_limit && !disperse_spreading_is_solved(problem)) {
        const double before = problem->closest.distance;
        status = kick_round(system, work_limit);
        fruitless = problem->closest.distance > before * (1 + 3 * rough) ? 0 : fruitless + 1;
        if (fruitless % 8 == 7) {
            return_to_best(system);
        }
    }
    return status;
}

static bool is_vast(size_t crowd, double work) {
    return (double)crowd * work_to_rearrange > work;
}

/* Climbs from the centres. In a crowd too vast to rearrange with this work, nothing beats a lattice
 * that is near its bound or ahead of that climb; then *is_futile is set. */
static disperse_status climb_from_centres(disperse_relaxation *system, double work,
                                          bool *is_futile) {
    disperse_spreading *problem = system->problem;
    const double work_limit = problem->work + 0.4 * work;
    const double lattice = problem->closest.distance;
    const double halfway = disperse_min(sqrt(lattice * problem->bound), ceiling(problem));
    const double gap = disperse_max(halfway / lattice - 1, 0.01);
    disperse_status status =
        disperse_unstack(problem, halfway, DISPERSE_PILES_CLIP, system->points);
    if (status == DISPERSE_OK && problem->bound < near_bound * lattice) {
        disperse_push look = push_to(halfway, gap, work_limit);
        look.most_steps = 0;
        disperse_strain strain;
        status = disperse_relax(system, &look, &strain);
        *is_futile = is_vast(strain.squeezed, work);
    }
    if (status == DISPERSE_OK && !*is_futile) {
        status = climb(system, lattice, gap, rough, work_limit);
        *is_futile = problem->closest.distance == lattice && is_vast(system->awake_count, work);
    }
    return status;
}

static disperse_status search(disperse_relaxation *system, double work, double effort) {
    disperse_spreading *problem = system->problem;
    const double start = problem->work;
    bool is_futile = false;
    disperse_status status = climb_from_centres(system, work, &is_futile);
    if (is_futile) {
        return status;
    }
    if (status == DISPERSE_OK) {
        status = kick_rounds(system, effort, start + 0.9 * work);
    }
    if (status == DISPERSE_OK && !disperse_spreading_is_solved(problem)) {
        return_to_best(system);
        status =
            climb(system, problem->closest.distance, 10 * rough, fine, problem->work + 0.1 * work);
    }
    return status;
}

disperse_status disperse_polish(disperse_spreading *problem, double work, double effort) {
    disperse_relaxation system;
    disperse_status status = disperse_relaxation_start(&system, problem, problem->count);
    if (status == DISPERSE_OK) {
        status = search(&system, work, effort);
    }
    disperse_relaxation_free(&system);
    return status;
}
