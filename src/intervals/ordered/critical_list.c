/* Li and Wang's greedy algorithm, as a pass that finds the optimum and a pass that places. */
#include "intervals/certificate.h"
#include "intervals/ordered/gates.h"

/* Rounding may cost this share of the gap before a better placement is sought. */
static const double NEGLIGIBLE_LOSS = 0x1p-30;

/* Whether the slope from the lo of `from` to the lo of `over` is above the slope from there to
 * `height` at the gate `to`. */
static bool is_steeper(disperse_gates gates, size_t from, size_t over, size_t to, double height) {
    const double base = disperse_gate_lo(gates, from);
    return (disperse_gate_lo(gates, over) - base) * (double)(to - from) >
           (height - base) * (double)(over - from);
}

/* The queue is the paper's critical list: the upper hull of the los, from the last gate whose point
 * rests on its lo. */
disperse_bottleneck disperse_gates_bottleneck(disperse_gates gates, size_t *queue) {
    disperse_bottleneck tightest = {0};
    double gap = INFINITY;
    size_t front = 0;
    size_t back = 0;
    queue[0] = 0;
    for (size_t gate = 1; gate < gates.count; gate++) {
        const double lo = disperse_gate_lo(gates, gate);
        const double hi = disperse_gate_hi(gates, gate);
        const double base = disperse_gate_lo(gates, queue[front]);
        const double needed = gap * (double)(gate - queue[front]);
        if (needed <= lo - base) {
            front = back = 0;
            queue[0] = gate;
            continue;
        }
        if (needed > hi - base) {
            while (front < back && is_steeper(gates, queue[front], queue[front + 1], gate, hi)) {
                front++;
            }
            const size_t first = queue[front];
            tightest = (disperse_bottleneck){first, gate, hi - disperse_gate_lo(gates, first)};
            gap = disperse_bottleneck_gap(tightest);
        }
        while (front < back && !is_steeper(gates, queue[back - 1], queue[back], gate, lo)) {
            back--;
        }
        queue[++back] = gate;
    }
    return tightest;
}

double disperse_smallest_gap(const double *points, size_t count) {
    double smallest = INFINITY;
    for (size_t i = 1; i < count; i++) {
        smallest = disperse_min(smallest, points[i] - points[i - 1]);
    }
    return smallest;
}

/* Whether doubles at least `gap` apart fit the gates. Writes them, unless `points` is null. */
static bool step_through(disperse_gates gates, double gap, double *points) {
    double earliest = -INFINITY;
    for (size_t gate = 0; gate < gates.count; gate++) {
        const double point = disperse_max(earliest, disperse_gate_lo(gates, gate));
        if (point > disperse_gate_hi(gates, gate)) {
            return false;
        }
        if (points) {
            points[gate] = point;
        }
        earliest = disperse_add_up(point, gap);
    }
    return true;
}

/* Where coordinates dwarf the gap, rounding to nearest can swallow it although there is room to
 * round up. This bisects for the largest gap that doubles can keep; usually the first trial shows
 * that there is nothing to gain. */
static void regain_rounding(disperse_gates gates, double ideal, double *points) {
    /* Half of any greater loss is still above zero, even in a host that flushes denormals. */
    const double negligible = disperse_max(ideal * NEGLIGIBLE_LOSS, 2 * disperse_next_up(0));
    const double smallest = disperse_smallest_gap(points, gates.count);
    /* Points that rounding has put out of order are mended, however little that gains. */
    double kept = smallest < 0 && smallest + negligible > ideal ? 0 : smallest + negligible;
    if (kept > ideal || !step_through(gates, kept, NULL)) {
        return;
    }
    for (double lost = ideal; lost - kept > negligible;) {
        const double middle = kept + (lost - kept) / 2;
        if (step_through(gates, middle, NULL)) {
            kept = middle;
        } else {
            lost = middle;
        }
    }
    step_through(gates, kept, points);
}

/* Each point is measured from the last one that rests on its lo, so errors do not add up. */
void disperse_gates_place_early(disperse_gates gates, disperse_bottleneck bottleneck,
                                double *points) {
    const double gaps = (double)(bottleneck.last - bottleneck.first);
    const double gap = disperse_bottleneck_gap(bottleneck);
    size_t resting = 0;
    double base = points[0] = disperse_gate_lo(gates, 0);
    for (size_t gate = 1; gate < gates.count; gate++) {
        const double lo = disperse_gate_lo(gates, gate);
        const double steps = (double)(gate - resting);
        if (gap * steps <= lo - base) {
            resting = gate;
            base = points[gate] = lo;
        } else {
            const double point = base + bottleneck.length * steps / gaps;
            points[gate] = disperse_clamp(point, lo, disperse_gate_hi(gates, gate));
        }
    }
    points[bottleneck.last] = disperse_gate_hi(gates, bottleneck.last);
    regain_rounding(gates, gap, points);
}
