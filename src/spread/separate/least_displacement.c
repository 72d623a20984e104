/* A penalty method for the least displacement: springs to the centres, weakened in steps. */
#include "spread/separate/least_displacement.h"

#include "spread/kick.h"
#include "spread/separate/unstack.h"

enum { STEPS_A_PULL = 40, MOST_STEPS = 4000, MOST_KICK_ROUNDS = 8 };

static const double margin = 1e-3;

disperse_push disperse_push_past(double distance) {
    const double target = distance * (1 + margin);
    return (disperse_push){.target = target,
                           .tolerance = disperse_round_up((target - distance) / target)};
}

disperse_status disperse_ease(disperse_relaxation *system, double distance, double work,
                              size_t patience) {
    static const double pulls[] = {0.1, 0.02, 0.004};
    const size_t pull_count = sizeof pulls / sizeof *pulls;
    disperse_spreading *problem = system->problem;
    const double start = problem->work;
    disperse_push push = disperse_push_past(distance);
    push.most_steps = STEPS_A_PULL;
    push.least_gain = 0.002;
    disperse_strain strain = {0};
    disperse_status status = DISPERSE_OK;
    for (size_t i = 0; i < pull_count && status == DISPERSE_OK; i++) {
        push.pull = pulls[i];
        push.work_limit = problem->work + work / 8;
        status = disperse_relax(system, &push, &strain);
    }
    push.pull = 0;
    push.most_steps = MOST_STEPS;
    push.least_gain = 0.01;
    push.work_limit = start + work;
    for (int round = 0; round <= MOST_KICK_ROUNDS && status == DISPERSE_OK; round++) {
        status = disperse_relax(system, &push, &strain);
        size_t kept = 0;
        if (status == DISPERSE_OK && strain.worst > push.tolerance && patience > 0) {
            status = disperse_kick(system, &push, patience, &kept);
        }
        if (kept == 0) {
            break;
        }
    }
    return status;
}

disperse_status disperse_ease_apart(disperse_spreading *problem, double distance, double work,
                                    size_t patience, double *eased) {
    disperse_relaxation system;
    disperse_status status = disperse_relaxation_start(&system, problem, problem->count);
    if (status == DISPERSE_OK) {
        status = disperse_unstack(problem, disperse_push_past(distance).target, DISPERSE_PILES_CLIP,
                                  system.points);
    }
    if (status == DISPERSE_OK) {
        status = disperse_ease(&system, distance, work, patience);
    }
    for (size_t i = 0; status == DISPERSE_OK && i < problem->count; i++) {
        disperse_copy_point(eased + 2 * i, system.points + 2 * i);
        disperse_spreading_confine(problem, i, eased + 2 * i);
    }
    disperse_relaxation_free(&system);
    return status;
}
