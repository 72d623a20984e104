#include "intervals/nested/spots.h"

#include "core/memory.h"
#include "core/numbers.h"

/* Below this, a rounded quotient is within a quarter of the true one. */
#define LARGEST_QUICK_QUOTIENT 0x1p50

/* Beyond a gap for each point: room for the remainder and a forbidden region at either end. */
enum { SPARE_GAPS = 4 };

static void rank_ends(disperse_spots *counted, disperse_keyed *his) {
    const disperse_gates gates = counted->gates;
    const size_t count = gates.count;
    for (size_t gate = 0; gate < count; gate++) {
        his[gate] = (disperse_keyed){disperse_gate_hi(gates, gate), gate};
    }
    disperse_sort(his, count, his + count);
    for (size_t rank = 0, gate = 0; rank < count; rank++) {
        counted->gate_of_rank[rank] = his[rank].index;
        counted->rank_of_gate[his[rank].index] = rank;
        for (; gate < count && disperse_gate_lo(gates, gate) <= his[rank].key; gate++) {
            counted->ends[gate + rank] = (disperse_keyed){disperse_gate_lo(gates, gate), gate};
        }
        counted->ends[gate + rank] = (disperse_keyed){his[rank].key, count + rank};
    }
}

bool disperse_spots_init(disperse_spots *counted, disperse_gates gates, disperse_keyed *scratch,
                         const disperse_allocator *allocator) {
    const size_t count = gates.count;
    *counted = (disperse_spots){.gates = gates};
    counted->rank_of_gate = disperse_allocate(allocator, count, sizeof *counted->rank_of_gate);
    counted->gate_of_rank = disperse_allocate(allocator, count, sizeof *counted->gate_of_rank);
    counted->ends = disperse_allocate(allocator, 2 * count, sizeof *counted->ends);
    counted->spots = disperse_allocate(allocator, 2 * count, sizeof *counted->spots);
    if (!counted->rank_of_gate || !counted->gate_of_rank || !counted->ends || !counted->spots) {
        return false;
    }
    rank_ends(counted, scratch);
    return true;
}

void disperse_spots_free(disperse_spots *counted, const disperse_allocator *allocator) {
    disperse_release(allocator, counted->spots);
    disperse_release(allocator, counted->ends);
    disperse_release(allocator, counted->gate_of_rank);
    disperse_release(allocator, counted->rank_of_gate);
}

/* The exact remainder in (-gap / 2, gap / 2]. */
static double phase_of(double value, double gap) {
    const double quotient = value / gap;
    if (fabs(quotient) < LARGEST_QUICK_QUOTIENT) {
        /* Faster than remainder(), and exact whenever the result is under half a gap. */
        const double phase = fma(-rint(quotient), gap, value);
        if (2 * fabs(phase) < gap) {
            return phase;
        }
    }
    const double phase = remainder(value, gap);
    return 2 * phase == -gap ? -phase : phase;
}

/* A stretch without ends that has room for every point is as good as any longer one. Counting it
 * as no more keeps the numbers small, however tiny the gap. */
void disperse_spots_count(disperse_spots *counted, double gap) {
    const double ample = (double)counted->gates.count + SPARE_GAPS;
    double value = counted->ends[0].key;
    disperse_spot spot = {0, phase_of(value, gap)};
    for (size_t i = 0; i < 2 * counted->gates.count; i++) {
        const disperse_keyed end = counted->ends[i];
        const double phase = phase_of(end.key, gap);
        const double gaps = ((end.key - value) - (phase - spot.phase)) / gap;
        spot = (disperse_spot){spot.gaps + (int64_t)rint(disperse_min(gaps, ample)), phase};
        value = end.key;
        counted->spots[end.index] = spot;
    }
}
