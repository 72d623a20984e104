/* `drift`: an annealed prefix, then a lattice whose spacing drifts across the square. */
#include "core/numbers.h"
#include "place/drift/prefix.h"
#include "place/sequence.h"

/* Verified up to a million points by the tests, and proved beyond in METHOD.md. */
static const double worst_ratio = 1.33;

typedef struct drift {
    disperse_sequence base;
    disperse_kdtree prefix; /* as far as it has been given out */
    disperse_drift_lattice lattice;
} drift;

static disperse_status next_in_prefix(drift *self, double *position, double *clearance) {
    const uint16_t *entry = disperse_drift_prefix + 2 * self->base.count;
    position[0] = (double)entry[0] / DISPERSE_DRIFT_PREFIX_UNIT;
    position[1] = (double)entry[1] / DISPERSE_DRIFT_PREFIX_UNIT;
    *clearance = disperse_drift_room(&self->prefix, position, 1);
    return disperse_kdtree_insert(&self->prefix, &self->base.allocator, position)
               ? DISPERSE_OK
               : DISPERSE_NO_MEMORY;
}

static disperse_status drift_next(disperse_sequence *sequence, double *position,
                                  double *clearance) {
    drift *self = (drift *)sequence;
    const disperse_status status =
        sequence->count < DISPERSE_DRIFT_PREFIX
            ? next_in_prefix(self, position, clearance)
            : disperse_drift_lattice_next(&self->lattice, position, clearance);
    return status == DISPERSE_OK ? disperse_scale_to_square(sequence, position, clearance) : status;
}

static disperse_status drift_start(disperse_sequence *sequence,
                                   const disperse_place_options *options) {
    (void)options;
    drift *self = (drift *)sequence;
    self->prefix = disperse_kdtree_make(2, DISPERSE_METRIC_L2);
    self->lattice.frame = disperse_drift_prefix_frame;
    self->lattice.allocator = &sequence->allocator;
    self->lattice.obstacles = &self->prefix;
    sequence->guarantee = worst_ratio;
    return DISPERSE_OK;
}

static void drift_release(disperse_sequence *sequence) {
    drift *self = (drift *)sequence;
    disperse_drift_lattice_free(&self->lattice);
    disperse_kdtree_free(&self->prefix, &sequence->allocator);
}

const disperse_algorithm disperse_drift_algorithm = {
    "drift", sizeof(drift), disperse_is_plain_square, drift_start, drift_next, drift_release};
