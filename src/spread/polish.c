/* Raising the closest pair by local search. Only measured gains are kept. */
#include "spread/search.h"

#include "relax/basin_hopping.h"
#include "spread/separate/starts.h"

enum {
    MOST_STAGES = 40,
    MOST_STEPS = 2000,
    HOP_PATIENCE = 24,
    ROUND_PATIENCE = 20 /* rounds without a gain after which a pass of effort 1 ends */
};

/* Relative precisions: of each placement tried, and of the one that is returned. */
static const double rough = 1e-4;
static const double fine = 1e-10;

/* About what it takes, for each of its points, to rearrange a jammed crowd. */
static const double work_to_rearrange = 2e4;

/* A lattice within this ratio of the bound is hard to beat. */
static const double near_bound = 1.08;

/* Shares of a pass's work: the most for the climb from the centres, and for the last, fine climb.
 */
static const double share_to_climb = 0.4;
static const double share_to_finish = 0.1;

/* A target lies above the distance that it should give by a share called its gap. A climb starts
 * with at least the first, and a round of hops draws its own from between the other two. */
static const double least_first_gap = 0.01;
static const double least_round_gap = 0.004;
static const double widest_gap = 0.1;

/* Overlaps below this share of the gap count as none. */
static const double tolerated_share = 1.0 / 20;

/* A squeezed arrangement jams lower than its target by at least this share of its typical overlap.
 */
static const double least_retreat = 0.7;

static disperse_descent aim_at(disperse_relaxation *system, double target, double gap) {
    system->bodies.scale = target;
    return (disperse_descent){.tolerance = tolerated_share * disperse_min(gap, widest_gap),
                              .most_steps = MOST_STEPS,
                              .least_gain = DISPERSE_SPREAD_LEAST_GAIN};
}

static void return_to_best(const disperse_spreading *problem, disperse_relaxation *system) {
    memcpy(problem->trial, problem->best, disperse_spreading_bytes(problem));
    disperse_relaxation_disturb(system);
}

/* Relaxes, and offers the result if it looks like a gain. */
static disperse_status relax_and_offer(disperse_spreading *problem, disperse_relaxation *system,
                                       const disperse_descent *descent, disperse_strain *strain) {
    DISPERSE_TRY(disperse_relax(system, descent, strain));
    const bool is_gain = system->bodies.scale * (1 - strain->worst) > problem->closest.distance;
    return is_gain ? disperse_spreading_offer(problem) : DISPERSE_OK;
}

/* No target need be higher. A little above the goal, so that the tolerance does not miss it. */
static double ceiling(const disperse_spreading *problem) {
    return disperse_min(problem->bound, (1 + least_first_gap) * problem->goal);
}

static bool goes_on(const disperse_spreading *problem) {
    return !disperse_budget_exhausted(&problem->context.budget) &&
           !disperse_spreading_is_solved(problem);
}

/* Finds the distance at which the system's arrangement jams. While the points have room, the
 * target rises. Once they are squeezed, the typical overlap tells where they jam, as in Newton's
 * method, and the target comes down to just above that. */
static disperse_status climb(disperse_spreading *problem, disperse_relaxation *system, double from,
                             double gap, double precision) {
    for (int stage = 0; stage < MOST_STAGES && goes_on(problem); stage++) {
        const double target = disperse_min(from * (1 + gap), ceiling(problem));
        const disperse_descent descent = aim_at(system, target, gap);
        disperse_strain strain = {0};
        DISPERSE_TRY(relax_and_offer(problem, system, &descent, &strain));
        if (strain.worst <= descent.tolerance) {
            gap *= target < ceiling(problem) ? 2 : tolerated_share;
            from = target;
            continue;
        }
        const double hope = target * (1 - least_retreat * strain.typical);
        if (strain.worst < precision || hope < problem->closest.distance) {
            break;
        }
        from = target * (1 - strain.typical);
        gap = strain.typical / 5; /* about how far that estimate is off */
    }
    return DISPERSE_OK;
}

/* Squeezes the system a little past the best distance, hops, and lets it jam again. */
static disperse_status hop_round(disperse_spreading *problem, disperse_relaxation *system) {
    const double best = problem->closest.distance;
    const double gap = least_round_gap * pow(widest_gap / least_round_gap,
                                             disperse_random_unit(&problem->context.random));
    const double target = best * (1 + gap);
    const disperse_descent descent = aim_at(system, target, gap);
    disperse_strain strain = {0};
    DISPERSE_TRY(relax_and_offer(problem, system, &descent, &strain));
    size_t kept = 0;
    DISPERSE_TRY(disperse_hop(system, &descent, HOP_PATIENCE, &kept));
    const bool is_promising = kept > 0 || target * (1 - strain.typical) > best;
    return is_promising ? climb(problem, system, best, gap / 2, rough) : DISPERSE_OK;
}

static disperse_status hop_rounds(disperse_spreading *problem, disperse_relaxation *system) {
    size_t fruitless = 0;
    return_to_best(problem, system);
    while ((double)fruitless < ROUND_PATIENCE * problem->pass_effort && goes_on(problem)) {
        const double before = problem->closest.distance;
        DISPERSE_TRY(hop_round(problem, system));
        fruitless = problem->closest.distance > before * (1 + 3 * rough) ? 0 : fruitless + 1;
    }
    return DISPERSE_OK;
}

/* Climbs from the centres, towards halfway between the best and the bound. In a crowd too vast to
 * rearrange with this work, nothing beats a lattice that is near its bound; then *is_futile is set.
 */
static disperse_status climb_from_centres(disperse_spreading *problem, disperse_relaxation *system,
                                          double work, bool *is_futile) {
    const double best = problem->closest.distance;
    const double halfway = disperse_min(sqrt(best * problem->bound), ceiling(problem));
    const double gap = disperse_max(halfway / best - 1, least_first_gap);
    disperse_budget_allow(&problem->context.budget, share_to_climb * work);
    DISPERSE_TRY(disperse_unstack(problem, halfway, DISPERSE_PILES_TIGHT));
    if (problem->bound < near_bound * best) {
        disperse_descent look = aim_at(system, halfway, gap);
        look.most_steps = 0;
        disperse_strain strain = {0};
        DISPERSE_TRY(disperse_relax(system, &look, &strain));
        *is_futile = (double)strain.squeezed * work_to_rearrange > work;
    }
    return *is_futile ? DISPERSE_OK : climb(problem, system, best, gap, rough);
}

static disperse_status search(disperse_spreading *problem, disperse_relaxation *system,
                              bool *has_climbed) {
    disperse_budget *budget = &problem->context.budget;
    const double work = disperse_spreading_pass_work(problem);
    const uint64_t start = budget->spent;
    if (!*has_climbed) {
        bool is_futile = false;
        DISPERSE_TRY(climb_from_centres(problem, system, work, &is_futile));
        if (is_futile) {
            return DISPERSE_OK;
        }
        *has_climbed = !disperse_budget_exhausted(budget);
    }
    disperse_budget_allow(budget, (1 - share_to_finish) * work - (double)(budget->spent - start));
    DISPERSE_TRY(hop_rounds(problem, system));
    return_to_best(problem, system);
    disperse_budget_allow(budget, share_to_finish * work);
    return climb(problem, system, problem->closest.distance, 10 * rough, fine);
}

disperse_status disperse_polish(disperse_spreading *problem, bool *has_climbed) {
    disperse_relaxation system = disperse_spreading_relaxation(problem);
    const disperse_status status = search(problem, &system, has_climbed);
    disperse_relaxation_free(&system);
    return status;
}
