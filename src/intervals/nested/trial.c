/* One trial: count the ends in gaps, find the forbidden regions, and serve the earliest hi first.
 */
#include "intervals/nested/trial.h"

#include "core/invariant.h"

bool disperse_trial_init(disperse_trial *trial, disperse_gates gates,
                         const disperse_allocator *allocator) {
    *trial = (disperse_trial){0};
    return disperse_forbidden_init(&trial->forbidden, gates.count, allocator) &&
           disperse_spots_init(&trial->counted, gates, trial->forbidden.phases, allocator) &&
           disperse_bitset_init(&trial->ready, allocator, gates.count);
}

void disperse_trial_free(disperse_trial *trial, const disperse_allocator *allocator) {
    disperse_bitset_free(&trial->ready, allocator);
    disperse_spots_free(&trial->counted, allocator);
    disperse_forbidden_free(&trial->forbidden, allocator);
}

/* At each spot that no region forbids, serves the open interval that ends first. */
static void serve(disperse_trial *trial, size_t *order) {
    const size_t count = trial->counted.gates.count;
    const disperse_spot *los = trial->counted.spots;
    const disperse_region *regions = trial->forbidden.regions;
    size_t ahead = trial->forbidden.count;
    size_t opened = 0;
    disperse_spot spot = los[0];
    for (size_t served = 0; served < count; served++, spot.gaps++) {
        if (opened == served && disperse_spot_is_before(spot, los[opened])) {
            spot = los[opened];
        }
        while (ahead > 0 && disperse_spot_is_before(regions[ahead - 1].start, spot)) {
            const disperse_spot end = los[regions[--ahead].gate];
            spot = disperse_spot_is_before(spot, end) ? end : spot;
        }
        for (; opened < count && !disperse_spot_is_before(spot, los[opened]); opened++) {
            disperse_bitset_add(&trial->ready, trial->counted.rank_of_gate[opened]);
        }
        const size_t rank = disperse_bitset_next(&trial->ready, 0);
        /* Outside the forbidden regions, serving the earliest hi is never late. */
        DISPERSE_ASSERT(rank < count && !disperse_spot_is_before(los[count + rank], spot));
        disperse_bitset_remove(&trial->ready, rank);
        order[served] = trial->counted.gate_of_rank[rank];
    }
}

bool disperse_trial_run(disperse_trial *trial, double gap, size_t *order,
                        disperse_certificate *certificate) {
    disperse_spots_count(&trial->counted, gap);
    if (!disperse_forbidden_find(&trial->forbidden, &trial->counted, certificate)) {
        certificate->gap = disperse_min(certificate->gap, gap);
        return false;
    }
    serve(trial, order);
    return true;
}
