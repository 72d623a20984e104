#include "cover/bound.h"

#include "core/invariant.h"
#include "core/memory.h"
#include "core/sort.h"
#include "cover/index.h"

/* The most points of one ball that can be more than a radius apart. METHOD.md has the proofs. */
static double most_apart_in_ball(const disperse_cover_space *space) {
    /* From dimension 3, upper bounds on the kissing number: exact in 3, 4, 8 and 24; up to 10 from
     * Mittelmann and Vallentin, "High accuracy semidefinite programming bounds for kissing numbers"
     * (2009); beyond from Leijenhorst and de Laat, "Solving clustered low-rank semidefinite
     * programs arising from polynomial optimization" (2024). */
    static const double known[] = {2,     5,     12,    24,    44,    78,    134,    240,
                                   364,   554,   868,   1355,  2064,  3174,  4853,   7320,
                                   10978, 16406, 24417, 36195, 53524, 80810, 122351, 196560};
    const double dimension = (double)space->dimension;
    if (space->shape.metric == DISPERSE_METRIC_LINF) {
        return space->dimension < DBL_MAX_EXP ? ldexp(1, (int)space->dimension) : (double)NAN;
    }
    if (space->dimension <= sizeof known / sizeof *known) {
        return known[space->dimension - 1];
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

/* Counts a greedy choice of positions, no two of which are within the shape's radius. They are
 * taken in `order`, or as they come when that is null. */
static disperse_status count_apart(disperse_cover_shape shape, const disperse_allocator *allocator,
                                   const double *positions, const disperse_keyed *order,
                                   size_t count, double *apart) {
    disperse_cover_index chosen = disperse_cover_index_make(shape);
    disperse_status status = DISPERSE_OK;
    for (size_t i = 0; i < count && status == DISPERSE_OK; i++) {
        const double *position = positions + (order ? order[i].index : i) * shape.dimension;
        if (!disperse_cover_index_holds(&chosen, position)) {
            status = disperse_cover_index_add(&chosen, allocator, position);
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

disperse_status disperse_cover_lower_bound(const disperse_cover_space *space,
                                           const disperse_allocator *allocator,
                                           const double *positions, size_t count, size_t opened,
                                           double *bound) {
    disperse_status status = count_lone(space, allocator, positions, count, bound);
    DISPERSE_ASSERT(status != DISPERSE_OK || *bound <= (double)opened);
    const double guarantee = disperse_cover_guarantee(space);
    if (status != DISPERSE_OK || !((double)opened > *bound * guarantee)) {
        return status;
    }
    /* The guarantee says more. Those of Centered and Grid rest on comparisons that rounding can
     * tip, so their argument is made afresh on positions that are surely a radius apart. */
    double proven = (double)opened;
    if (space->algorithm == DISPERSE_COVER_CENTERED || space->algorithm == DISPERSE_COVER_GRID) {
        status = count_apart(disperse_cover_shape_beyond(space, 1), allocator, positions, NULL,
                             count, &proven);
    }
    *bound = disperse_max(*bound, ceil(proven / guarantee));
    return status;
}
