/* Gates: intervals in the order that their points must take. Every case comes down to these.
 *
 * Draw gate k as an upright slot at x = k. A placement is then a path through the slots, and its
 * gaps are the slopes of the path.
 */
#ifndef DISPERSE_INTERVALS_ORDERED_GATES_H
#define DISPERSE_INTERVALS_ORDERED_GATES_H

#include "disperse/core.h"

/* At least two, and no hi is below the lo of an earlier gate. */
typedef struct disperse_gates {
    const double *ends;
    size_t count;
} disperse_gates;

static inline double disperse_gate_lo(disperse_gates gates, size_t gate) {
    return gates.ends[2 * gate];
}

static inline double disperse_gate_hi(disperse_gates gates, size_t gate) {
    return gates.ends[2 * gate + 1];
}

/* The stretch from the lo of one gate to the hi of a later one that leaves least for each gap. */
typedef struct disperse_bottleneck {
    size_t first, last;
    double length;
} disperse_bottleneck;

static inline double disperse_bottleneck_gap(disperse_bottleneck bottleneck) {
    return bottleneck.length / (double)(bottleneck.last - bottleneck.first);
}

/* `queue` is scratch for an index a gate. O(n). */
disperse_bottleneck disperse_gates_bottleneck(disperse_gates gates, size_t *queue);

/* Puts each point as early as the bottleneck's gap allows. O(n). */
void disperse_gates_place_early(disperse_gates gates, disperse_bottleneck bottleneck,
                                double *points);

/* Puts the points on the shortest path from the first lo to the last hi. `queues` is scratch for
 * two indices a gate. O(n). */
void disperse_gates_place_evenly(disperse_gates gates, size_t *queues, double *points);

/* The least difference between neighbours among `count` >= 2 ascending points. */
double disperse_smallest_gap(const double *points, size_t count);

#endif
