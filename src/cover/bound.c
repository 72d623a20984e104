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

double disperse_cover_guarantee(const disperse_cover_space *space) {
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

double disperse_cover_guarantee_after_removal(const disperse_cover_space *space) {
    const double dimension = (double)own_dimension(space);
    double most = floor(disperse_round_up(pow(5, dimension)));
    if (space->shape.metric == DISPERSE_METRIC_LINF || dimension == 1) {
        most = exp2(2 * dimension);
    } else if (dimension == 2) {
        most = 21;
    }
    return isfinite(most) ? most : (double)NAN;
}

/* Counts a greedy choice of positions, no two of which are within the shape's radius. They are
 * taken in `order`, or as they come when that is null. */
static disperse_status count_apart(disperse_cover_shape shape, const disperse_allocator *allocator,
                                   const double *positions, const disperse_keyed *order,
                                   size_t count, double *apart) {
    disperse_cover_index chosen = disperse_cover_index_make(shape, COVER_ANY);
    const size_t most = disperse_cover_index_block_size(&chosen);
    const double *queries[COVER_FILTER_BLOCK];
    disperse_cover_block block = {.positions = queries};
    disperse_status status = DISPERSE_OK;
    for (size_t first = 0; first < count && status == DISPERSE_OK; first += most) {
        block.count = count - first < most ? count - first : most;
        for (size_t i = first; i < first + block.count; i++) {
            queries[i - first] = positions + (order ? order[i].index : i) * shape.dimension;
        }
        disperse_cover_index_begin(&chosen, &block);
        for (size_t i = 0; i < block.count && status == DISPERSE_OK; i++) {
            if (disperse_cover_index_finish(&chosen, &block, i) == DISPERSE_NONE) {
                status = disperse_cover_index_add(&chosen, allocator, queries[i]);
            }
        }
    }
    *apart = (double)chosen.count;
    disperse_cover_index_free(&chosen, allocator);
    return status;
}

/* Positions more than a diameter apart need a ball each. A sweep packs them closer than arrival
 * order does, and so finds more. */
static disperse_status count_lone(const disperse_cover_space *space,
                                  const disperse_allocator *allocator, const double *positions,
                                  size_t count, double *lone) {
    disperse_keyed *order = disperse_allocate(allocator, count, 2 * sizeof *order);
    if (!order) {
        return DISPERSE_NO_MEMORY;
    }
    for (size_t i = 0; i < count; i++) {
        order[i] = (disperse_keyed){positions[i * space->shape.dimension], i};
    }
    disperse_sort(order, count, order + count);
    const disperse_status status = count_apart(disperse_cover_shape_beyond(space, 2), allocator,
                                               positions, order, count, lone);
    disperse_release(allocator, order);
    return status;
}

/* The ratios of Centered and Grid rest on comparisons that rounding can tip, so their argument is
 * made afresh on positions that are surely a radius apart. */
disperse_status disperse_cover_raise_bound(const disperse_cover_space *space,
                                           const disperse_allocator *allocator,
                                           const double *positions, size_t count, size_t opened,
                                           double guarantee, double *bound) {
    if (!((double)opened > *bound * guarantee)) {
        return DISPERSE_OK;
    }
    disperse_status status = DISPERSE_OK;
    double proven = (double)opened;
    if (space->algorithm == DISPERSE_COVER_CENTERED || space->algorithm == DISPERSE_COVER_GRID) {
        status = count_apart(disperse_cover_shape_beyond(space, 1), allocator, positions, NULL,
                             count, &proven);
    }
    *bound = disperse_max(*bound, ceil(proven / guarantee));
    return status;
}

disperse_status disperse_cover_lower_bound(const disperse_cover_space *space,
                                           const disperse_allocator *allocator,
                                           const double *positions, size_t count, size_t opened,
                                           double *bound) {
    const disperse_status status = count_lone(space, allocator, positions, count, bound);
    DISPERSE_ASSERT(status != DISPERSE_OK || *bound <= (double)opened);
    return status == DISPERSE_OK
               ? disperse_cover_raise_bound(space, allocator, positions, count, opened,
                                            disperse_cover_guarantee(space), bound)
               : status;
}
