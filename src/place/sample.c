/* `sample`: the best of some seeded candidates. */
#include "core/budget.h"
#include "place/sequence.h"

#include <string.h>

enum {
    FRESH_CANDIDATES = 24,     /* from anywhere in the domain */
    NEARBY_CANDIDATES = 8,     /* small moves from the best */
    MOST_COORDINATES = 100000, /* drawn for one arrival, before it gives up */
    MOST_CHORDS = 3,           /* tried for a candidate that misses a polygon */
    FEWEST_STRETCHED_AXES = 9, /* with fewer, the interior holds most points */
    SHALLOW_PERIOD = 4 /* one in so many stays shallow, in case the usual depth is used up */
};

/* How deep candidates are pulled, as shares of a recent clearance. The range lies mostly below 1,
 * since clearances fall. A move from the best must be a little deeper than that to beat it. */
static const double least_margin = 0.8;
static const double most_margin = 1.1;
static const double shallow_margin = 0.5;
static const double nearby_margin = 1.02;

/* Doubling the depth goes on while it multiplies the clearance by this. */
static const double worthwhile_gain = 1.5;

/* Without the boundary, the room in a box of many dimensions is on faces and corners. Draws are
 * stretched from the centre by up to this, and so are pulled back onto those. */
static const double longest_stretch = 32;

typedef struct contest {
    const disperse_sequence *sequence;
    double *best;
    double clearance;
} contest;

static void enter(contest *round, double *candidate, double margin) {
    const disperse_sequence *sequence = round->sequence;
    const disperse_domain *domain = sequence->domain;
    const double depth = disperse_domain_pull_inside(
        domain, candidate, sequence->boundary ? sequence->margin_share * margin : 0);
    const double limit = disperse_room_at_depth(depth, sequence->margin_share);
    if (!(depth >= 0 && limit > round->clearance) ||
        disperse_kdtree_any_within(&sequence->obstacles, candidate, round->clearance) !=
            DISPERSE_NONE) {
        return;
    }
    const double clearance = disperse_sequence_room(sequence, candidate, limit);
    if (clearance > round->clearance) {
        round->clearance = clearance;
        memcpy(round->best, candidate, domain->dimension * sizeof *candidate);
    }
}

/* In many dimensions nearly every random point is next to the boundary, so candidates are pulled
 * about as deep as the last winner's clearance. */
static double draw_margin(const contest *round, double last_clearance, disperse_random *random) {
    const double typical = last_clearance > 0 ? last_clearance : round->clearance;
    return round->sequence->boundary
               ? typical * disperse_random_between(random, least_margin, most_margin)
               : 0;
}

/* A point between two edges of a polygon, which are often neighbours. */
static void draw_on_chord(const disperse_domain *domain, disperse_random *random, double *point) {
    const size_t edges = domain->outline_count;
    const size_t first = disperse_random_below(random, edges);
    const size_t apart = (size_t)pow((double)edges, disperse_random_unit(random));
    const double *one = domain->outline + 4 * first;
    const double *other = domain->outline + 4 * ((first + apart) % edges);
    const double along = disperse_random_unit(random);
    const double across = disperse_random_unit(random);
    for (size_t axis = 0; axis < 2; axis++) {
        const double start = one[axis] + along * (one[2 + axis] - one[axis]);
        point[axis] = start + across * (other[2 + axis] - start);
    }
}

/* Draws from the bounding box can keep missing far islands and rivers. */
void disperse_sample_draw(const disperse_domain *domain, disperse_random *random, double *point) {
    for (size_t axis = 0; axis < domain->dimension; axis++) {
        point[axis] = disperse_random_between(random, domain->low[axis], domain->high[axis]);
    }
    for (int i = 0;
         domain->outline_count > 0 && i < MOST_CHORDS && domain->shape->depth(domain, point) < 0;
         i++) {
        draw_on_chord(domain, random, point);
    }
}

static void stretch(const disperse_domain *domain, double factor, double *point) {
    for (size_t axis = 0; axis < domain->dimension; axis++) {
        point[axis] = domain->centre[axis] + factor * (point[axis] - domain->centre[axis]);
    }
}

/* Pulls the best candidate twice as deep for as long as that pays. */
static void deepen(contest *round) {
    double candidate[DISPERSE_DOMAIN_MAX_DIMENSION];
    for (double before = 0;
         round->sequence->boundary && round->clearance > worthwhile_gain * before;) {
        before = round->clearance;
        memcpy(candidate, round->best, round->sequence->domain->dimension * sizeof *candidate);
        enter(round, candidate, 2 * before);
    }
}

disperse_status disperse_sample_next(disperse_sequence *sequence, double *position,
                                     double *clearance) {
    const disperse_domain *domain = sequence->domain;
    disperse_random random = sequence->random;
    const double least = DISPERSE_PLACE_FEWEST_STEPS * domain->resolution;
    contest round = {sequence, position, least};
    double candidate[DISPERSE_DOMAIN_MAX_DIMENSION];
    memcpy(candidate, domain->centre, sizeof candidate);
    if (sequence->count == 0 && sequence->boundary) {
        enter(&round, candidate, 0);
    }
    const bool stretches = !sequence->boundary && domain->shape->kind == DISPERSE_DOMAIN_BOX &&
                           domain->dimension >= FEWEST_STRETCHED_AXES;
    disperse_budget coordinates = disperse_budget_of(MOST_COORDINATES);
    for (size_t drawn = 0; drawn < FRESH_CANDIDATES || round.clearance == least; drawn++) {
        disperse_budget_spend(&coordinates, domain->dimension);
        if (disperse_budget_exhausted(&coordinates)) {
            return DISPERSE_WORK_LIMIT;
        }
        disperse_sample_draw(domain, &random, candidate);
        if (stretches) {
            stretch(domain, pow(longest_stretch, disperse_random_unit(&random)), candidate);
        }
        const double share = (drawn + 1) % SHALLOW_PERIOD == 0 ? shallow_margin : 1;
        enter(&round, candidate, draw_margin(&round, sequence->last_clearance, &random) * share);
    }
    deepen(&round);
    for (size_t drawn = 0; drawn < NEARBY_CANDIDATES && isfinite(round.clearance); drawn++) {
        const double reach =
            disperse_min(round.clearance, domain->diameter) / sqrt((double)domain->dimension) / 2;
        for (size_t axis = 0; axis < domain->dimension; axis++) {
            candidate[axis] = position[axis] + disperse_random_between(&random, -reach, reach);
        }
        enter(&round, candidate, sequence->boundary ? nearby_margin * round.clearance : 0);
    }
    DISPERSE_TRY(disperse_obstacles_add(&sequence->obstacles, &sequence->allocator, position));
    sequence->random = random;
    sequence->last_clearance = *clearance = round.clearance;
    return DISPERSE_OK;
}

const disperse_algorithm disperse_sample_algorithm = {
    .name = "sample", .size = sizeof(disperse_sequence), .next = disperse_sample_next};
