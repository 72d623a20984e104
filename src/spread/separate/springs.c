#include "spread/separate/springs.h"

#include "relax/basin_hopping.h"

enum {
    MOST_STAGES = 10,
    STEPS_A_STAGE = 200,
    MOST_STEPS = 4000,
    MOST_UNHURRIED = 20000,
    HURRIED_STEPS = 8,
    WIDENINGS = 3,
    MOST_HOP_ROUNDS = 9,
    HOP_PATIENCE = 30
};

/* How far past the distance points are pushed, as a share of it. A crowd that stalls with overlaps
 * just short is pushed again, with a margin wider by the factor. */
static const double margin = 5e-4;
static const double widening = 6;
static const double just_short = 0.05;

/* Points go on pushing until a tenth of the margin is left. */
static const double persistence = 0.9;

/* Each stage's springs are weaker by this factor, and so nearly are the overlaps that they cause.
 */
static const double weakening = 4;

/* The share of the work that the stages may take. */
static const double share_with_springs = 0.7;

/* Hurried stages end at overlaps this many times as large. */
static const double hurried_slackening = 3;

/* Unequal bodies settle slowly, so very many of them are hurried, at some percent in displacement.
 */
static bool is_vast(const disperse_relaxation *system) {
    return system->bodies.sizes && system->bodies.movable > MOST_UNHURRIED;
}

static disperse_descent aim_past(disperse_relaxation *system, double distance, double share) {
    const double target = distance * (1 + share);
    system->bodies.scale = target;
    return (disperse_descent){.tolerance = disperse_round_up((target - distance) / target),
                              .persistence = persistence,
                              .is_hasty = is_vast(system),
                              .most_steps = MOST_STEPS,
                              .least_gain = DISPERSE_SPREAD_LEAST_GAIN};
}

disperse_descent disperse_aim_past(disperse_relaxation *system, double distance) {
    return aim_past(system, distance, margin);
}

disperse_descent disperse_with_springs(disperse_descent descent, double pull) {
    descent.pull = pull;
    descent.most_steps = descent.is_hasty ? HURRIED_STEPS : STEPS_A_STAGE;
    descent.least_gain /= 10; /* most of the energy is the springs' own, which never goes */
    return descent;
}

double disperse_bearable_pull(const disperse_bodies *bodies, double distance, double pressure) {
    double most = 0;
    const size_t dimension = bodies->dimension;
    for (size_t i = 0; i < dimension * bodies->movable; i += dimension) {
        most = disperse_max(
            most, disperse_squared_distance(bodies->points + i, bodies->anchors + i, dimension));
    }
    const double width = 2 * disperse_bodies_typical_size(bodies) * distance;
    return most > 0 ? pressure * width * width / most : (double)INFINITY;
}

disperse_status disperse_weaken_springs(disperse_relaxation *system, double distance, double pull,
                                        double slight, double work) {
    disperse_budget *budget = &system->context->budget;
    const uint64_t start = budget->spent;
    for (int stage = 0; stage < MOST_STAGES; stage++) {
        const disperse_descent descent =
            disperse_with_springs(disperse_aim_past(system, distance), pull);
        disperse_strain strain = {0};
        /* Nobody knows how many stages are to come, but seldom more than three. */
        disperse_budget_allow(budget, (work - (double)(budget->spent - start)) / 3);
        DISPERSE_TRY(disperse_relax(system, &descent, &strain));
        if (strain.typical < slight) {
            break;
        }
        pull /= weakening;
    }
    return DISPERSE_OK;
}

/* Pushing out the last overlaps without springs costs a share of the displacement about as large as
 * they are. Larger inputs have less work for each point, and stop sooner: at 0.3% up to 400 points,
 * and at 2% from 18,000. */
static double slight_overlap(size_t count) {
    return disperse_clamp(1.5e-4 * sqrt((double)count), 0.003, 0.02);
}

/* Pushes without springs, and while a crowd stalls just short, again with a wider margin. */
static disperse_status push_apart(disperse_relaxation *system, double distance, double work,
                                  int rounds, disperse_strain *strain) {
    double share = margin;
    for (int round = 0; round < rounds; round++) {
        disperse_descent descent = aim_past(system, distance, share);
        /* Persistence would loosen the whole crowd, and not only where it falls short. */
        descent.persistence = round == 0 ? descent.persistence : 0;
        disperse_budget_allow(&system->context->budget, work / rounds);
        DISPERSE_TRY(disperse_relax(system, &descent, strain));
        if (strain->squeezed == 0 || strain->typical > just_short) {
            break;
        }
        share *= widening;
    }
    return DISPERSE_OK;
}

disperse_status disperse_relax_and_hop(disperse_relaxation *system, const disperse_descent *descent,
                                       int rounds, size_t tries, disperse_strain *strain) {
    DISPERSE_TRY(disperse_relax(system, descent, strain));
    size_t kept = strain->squeezed;
    for (int round = 0; round < rounds && kept > 0; round++) {
        DISPERSE_TRY(disperse_hop(system, descent, HOP_PATIENCE + tries * strain->squeezed, &kept));
        if (kept > 0) {
            DISPERSE_TRY(disperse_relax(system, descent, strain));
        }
    }
    return DISPERSE_OK;
}

disperse_status disperse_ease(disperse_relaxation *system, double distance, double pull,
                              double work, bool must_reach) {
    disperse_budget *budget = &system->context->budget;
    const uint64_t start = budget->spent;
    const double slight =
        slight_overlap(system->bodies.movable) * (is_vast(system) ? hurried_slackening : 1);
    DISPERSE_TRY(
        disperse_weaken_springs(system, distance, pull, slight, share_with_springs * work));
    disperse_strain strain = {0};
    DISPERSE_TRY(push_apart(system, distance, work - (double)(budget->spent - start),
                            must_reach ? WIDENINGS : 1, &strain));
    disperse_budget_allow(budget, work - (double)(budget->spent - start));
    const disperse_descent descent = disperse_aim_past(system, distance);
    return must_reach && strain.squeezed > 0
               ? disperse_relax_and_hop(system, &descent, MOST_HOP_ROUNDS, 0, &strain)
               : DISPERSE_OK;
}
