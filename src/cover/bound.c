#include "cover/bound.h"

#include "core/invariant.h"
#include "core/memory.h"
#include "core/sort.h"
#include "cover/index.h"

/* Unit vectors lie on a sphere, which has one dimension fewer. */
static size_t own_dimension(const disperse_cover_space *space) {
    return space->dimension - (space->is_cosine && space->dimension > 1);
}

/* The most points of one ball that can be more than a radius apart. METHOD.md has the proofs. */
static double most_apart_in_ball(const disperse_cover_space *space) {
    /* From dimension 3, upper bounds on the kissing number: exact in 3, 4, 8 and 24; up to 10 from
     * Mittelmann and Vallentin, "High accuracy semidefinite programming bounds for kissing numbers"
     * (2009); beyond from Leijenhorst and de Laat, "Solving clustered low-rank semidefinite
     * programs arising from polynomial optimization" (2024). */
    static const double known[] = {2,     5,     12,    24,    44,    78,    134,    240,
                                   364,   554,   868,   1355,  2064,  3174,  4853,   7320,
                                   10978, 16406, 24417, 36195, 53524, 80810, 122351, 196560};
    const double dimension = (double)own_dimension(space);
    if (space->shape.metric == DISPERSE_METRIC_LINF) {
        return space->dimension < DBL_MAX_EXP ? ldexp(1, (int)space->dimension) : (double)NAN;
    }
    if (own_dimension(space) <= sizeof known / sizeof *known) {
        return known[own_dimension(space) - 1];
    }
    return floor(
        disperse_round_up(dimension * sqrt(DISPERSE_PI * dimension) * exp2(dimension / 2)));
}

/* NaN when it is past the range of a double. */
static double competitive_ratio(const disperse_cover_space *space) {
    switch (space->algorithm) {
    case DISPERSE_COVER_HYBRID:
        return 8;
    case DISPERSE_COVER_SQUARE_LATTICE:
    case DISPERSE_COVER_HEX_LATTICE:
        return 3;
    case DISPERSE_COVER_CUBIC_LATTICE:
        return 5;
    default:
        return most_apart_in_ball(space);
    }
}

static double ratio_after_removal(const disperse_cover_space *space) {
    const double dimension = (double)own_dimension(space);
    double most = floor(disperse_round_up(pow(5, dimension)));
    if (space->shape.metric == DISPERSE_METRIC_LINF || dimension == 1) {
        most = exp2(2 * dimension);
    } else if (dimension == 2) {
        most = 21;
    }
    return isfinite(most) ? most : (double)NAN;
}

/* Counts a greedy choice of positions, no two of which are within so many radii. They are
 * taken in `order`, or as they come when that is null. */
static disperse_status count_apart(const disperse_cover_space *space, double radii, size_t count,
                                   const double *positions, const disperse_keyed *order,
                                   double *apart) {
    disperse_cover_index chosen = disperse_cover_index_make(
        disperse_cover_shape_beyond(space, radii), COVER_ANY, &space->allocator);
    disperse_status status = DISPERSE_OK;
    for (size_t done = 0; done < count && status == DISPERSE_OK;) {
        const size_t size = disperse_cover_block_size(&chosen, count - done);
        const size_t searched = chosen.count;
        const double *block[COVER_BLOCK];
        for (size_t i = 0; i < size; i++, done++) {
            block[i] = positions + (order ? order[done].index : done) * space->shape.dimension;
        }
        disperse_cover_match matches[COVER_BLOCK];
        disperse_cover_index_search(&chosen, size, block, matches);
        for (size_t i = 0; i < size && status == DISPERSE_OK; i++) {
            disperse_cover_index_update(&chosen, searched, block[i], &matches[i]);
            if (matches[i].ball == DISPERSE_NONE) {
                status = disperse_cover_index_add(&chosen, block[i]);
            }
        }
    }
    *apart = (double)chosen.count;
    disperse_cover_index_free(&chosen);
    return status;
}

/* Positions more than a diameter apart need a ball each. A sweep packs them closer than arrival
 * order does, and so finds more. */
static disperse_status count_lone(const disperse_cover_space *space, size_t count,
                                  const double *positions, double *lone) {
    disperse_keyed *order = disperse_allocate(&space->allocator, count, 2 * sizeof *order);
    if (!order) {
        return DISPERSE_NO_MEMORY;
    }
    for (size_t i = 0; i < count; i++) {
        order[i] = (disperse_keyed){positions[i * space->shape.dimension], i};
    }
    disperse_sort(order, count, order + count);
    const disperse_status status = count_apart(space, 2, count, positions, order, lone);
    disperse_release(&space->allocator, order);
    return status;
}

/* Raises *bound to what a ratio proves of so many balls. The ratios of Centered and Grid rest on
 * comparisons that rounding can tip, so their argument is made afresh on those of the positions
 * that are surely a radius apart. */
static disperse_status raise_bound(const disperse_cover_space *space, size_t count,
                                   const double *positions, double balls, double ratio,
                                   double *bound) {
    if (balls > *bound * ratio) {
        if (space->algorithm == DISPERSE_COVER_CENTERED ||
            space->algorithm == DISPERSE_COVER_GRID) {
            DISPERSE_TRY(count_apart(space, 1, count, positions, NULL, &balls));
        }
        *bound = disperse_max(*bound, ceil(balls / ratio));
    }
    return DISPERSE_OK;
}

disperse_status disperse_cover_write_report(const disperse_cover_space *space,
                                            disperse_cover_outcome outcome,
                                            disperse_report *report) {
    const double value = (double)outcome.ball_count;
    double guarantee = competitive_ratio(space);
    double bound = 0;
    DISPERSE_TRY(outcome.count > 0 ? count_lone(space, outcome.count, outcome.positions, &bound)
                                   : DISPERSE_OK);
    DISPERSE_ASSERT(bound <= value);
    DISPERSE_TRY(raise_bound(space, outcome.count, outcome.positions, value, guarantee, &bound));
    if (outcome.centres) {
        guarantee = ratio_after_removal(space);
        DISPERSE_TRY(
            raise_bound(space, outcome.ball_count, outcome.centres, value, guarantee, &bound));
    }
    *report = disperse_report_make(outcome.name, outcome.point_total, value, bound, guarantee);
    return DISPERSE_OK;
}
