/* Elastic discs under pressure. The energy is half the sum of the squared overlaps, plus the
 * pressure times the outline's inradius, which is itself free to change. */
#ifndef DISPERSE_PACK_OFFLINE_PRESS_H
#define DISPERSE_PACK_OFFLINE_PRESS_H

#include "core/sort.h"
#include "pack/container.h"

typedef struct pack_pair {
    uint32_t first, second;
} pack_pair;

/* A state is each disc's x and y from the outline's incentre, and then the inradius. */
typedef struct pack_press {
    const disperse_allocator *allocator;
    const pack_outline *outline;
    const pack_disc *discs; /* for their radii */
    size_t count;
    double work; /* done so far, in roughly equal steps */
    /* Once it is not DISPERSE_OK, results mean nothing. DISPERSE_WORK_LIMIT says that small discs
     * crowd too closely for a list of pairs. */
    disperse_status status;

    double skin;    /* the pairs were listed if they were closer than this */
    double *listed; /* in this state */
    pack_pair *pairs;
    size_t pair_count, pair_capacity;
    disperse_keyed *sweep;
    double *vectors;
} pack_press;

static inline size_t pack_state_length(size_t count) {
    return 2 * count + 1;
}

/* Free the press even when this fails. */
bool disperse_pack_press_start(pack_press *press, const disperse_allocator *allocator,
                               const pack_outline *outline, size_t count, const pack_disc *discs);
void disperse_pack_press_free(pack_press *press);

/* Lets a state settle under the pressure at which overlaps are about `softness` of a radius, for at
 * most `steps` steps of L-BFGS. Returns a figure that rises with the energy: the inradius that the
 * state would need without pressure, to first order. */
double disperse_pack_press_relax(pack_press *press, double *state, double softness, size_t steps);

/* Hands the radii out anew, so that places under a heavy load get smaller discs and loose places
 * larger ones. `boldness` is the change in radius sought for a unit of load. */
void disperse_pack_press_redeal(pack_press *press, double *state, double boldness);

/* The factor by which the centres must be spread for no two discs to overlap. */
double disperse_pack_press_spread(pack_press *press, const double *state);

#endif
