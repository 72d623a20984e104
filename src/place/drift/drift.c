/* `drift`: an annealed prefix, then a lattice whose spacing drifts across the square. */
#include "place/drift/prefix.h"
#include "place/sequence.h"

/* Verified up to a million points by the tests, and proved beyond in METHOD.md. */
static const double worst_ratio = 1.33;

typedef struct drift {
    disperse_sequence base; /* its obstacles are the prefix, in the unit square */
    disperse_drift_lattice lattice;
} drift;

static disperse_status drift_next(disperse_sequence *sequence, double *position,
                                  double *clearance) {
    if (sequence->count < DISPERSE_DRIFT_PREFIX) {
        const uint16_t *entry = disperse_drift_prefix + 2 * sequence->count;
        position[0] = (double)entry[0] / DISPERSE_DRIFT_PREFIX_UNIT;
        position[1] = (double)entry[1] / DISPERSE_DRIFT_PREFIX_UNIT;
        *clearance = disperse_drift_room(&sequence->obstacles, position, 1);
        DISPERSE_TRY(disperse_obstacles_add(&sequence->obstacles, &sequence->allocator, position));
    } else {
        DISPERSE_TRY(
            disperse_drift_lattice_next(&((drift *)sequence)->lattice, position, clearance));
    }
    disperse_scale_to_square(sequence, position, clearance);
    return DISPERSE_OK;
}

static disperse_status drift_start(disperse_sequence *sequence,
                                   const disperse_place_options *options) {
    (void)options;
    ((drift *)sequence)->lattice = (disperse_drift_lattice){.frame = disperse_drift_prefix_frame,
                                                            .allocator = &sequence->allocator,
                                                            .obstacles = &sequence->obstacles};
    sequence->guarantee = worst_ratio;
    return DISPERSE_OK;
}

static void drift_release(disperse_sequence *sequence) {
    disperse_drift_lattice_free(&((drift *)sequence)->lattice);
}

const disperse_algorithm disperse_drift_algorithm = {
    "drift", sizeof(drift), disperse_is_plain_square, drift_start, drift_next, drift_release};
