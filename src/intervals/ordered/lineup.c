#include "intervals/ordered/lineup.h"

#include "intervals/bearing.h"

/* Gates are counted on from the cut, round to gate `count`. */
static disperse_keyed entry_of(const disperse_lineup *lineup, size_t gate) {
    const size_t position = lineup->cut + gate;
    return lineup->order[position < lineup->count ? position : position - lineup->count];
}

static size_t index_of(const disperse_lineup *lineup, size_t gate) {
    return entry_of(lineup, gate).index;
}

static disperse_bearing lo_of(const disperse_lineup *lineup, size_t gate) {
    const disperse_keyed entry = entry_of(lineup, gate);
    const double turns = entry.key - lineup->order[lineup->cut].key;
    return (disperse_bearing){turns + (lineup->cut + gate >= lineup->count),
                              lineup->rows[ARC_WIDTH * entry.index + ARC_LO]};
}

static inline disperse_bearing hi_of(const disperse_lineup *lineup, size_t gate) {
    const double *arc = &lineup->rows[ARC_WIDTH * index_of(lineup, gate)];
    return (disperse_bearing){lo_of(lineup, gate).turns + arc[ARC_TURNS], arc[ARC_HI]};
}

/* Whether any gate reaches past the next one. */
static bool has_nested_arcs(const disperse_lineup *lineup) {
    for (size_t gate = 0; gate < lineup->count; gate++) {
        if (disperse_is_before(hi_of(lineup, gate + 1), hi_of(lineup, gate))) {
            return true;
        }
    }
    return false;
}

/* The arc whose lo is furthest ahead of equal spacing; METHOD.md shows why the cut may go there. */
static size_t find_cut(const disperse_lineup *lineup) {
    const double share = lineup->cycle / (double)lineup->count;
    size_t cut = 0;
    double most = -INFINITY;
    for (size_t gate = 0; gate < lineup->count; gate++) {
        const double lead =
            disperse_unrolled(lo_of(lineup, gate), lineup->cycle) - share * (double)gate;
        if (lead > most) {
            most = lead;
            cut = gate;
        }
    }
    return cut;
}

static void unroll(disperse_lineup *lineup) {
    lineup->cut = 0;
    lineup->cut = find_cut(lineup);
    for (size_t gate = 0; gate <= lineup->count; gate++) {
        lineup->ends[2 * gate] = disperse_unrolled(lo_of(lineup, gate), lineup->cycle);
        lineup->ends[2 * gate + 1] = disperse_unrolled(hi_of(lineup, gate), lineup->cycle);
    }
    lineup->ends[1] = lineup->ends[0];
    lineup->ends[2 * lineup->count + 1] = lineup->ends[2 * lineup->count];
}

/* Unrolling rounded the ends, so a point on one goes back to the arc's own. A point strictly
 * between them is inside the arc, and its remainder is exact. */
static disperse_bearing roll_up(const disperse_lineup *lineup, size_t gate) {
    const double point = lineup->points[gate];
    if (point == lineup->ends[2 * gate]) {
        return lo_of(lineup, gate);
    }
    if (point == lineup->ends[2 * gate + 1]) {
        return hi_of(lineup, gate);
    }
    const double turns = (point >= lineup->cycle) + (point >= 2 * lineup->cycle);
    return (disperse_bearing){turns, point - turns * lineup->cycle};
}

/* Returns the distance of the closest pair. Points within a rounding may have changed places. Then
 * the later one catches up as far as its arc allows, and the earlier one comes back the rest. The
 * gates' points are replaced by their turns. */
static double write_round(disperse_lineup *lineup, double *points) {
    disperse_bearing point = lo_of(lineup, 0);
    for (size_t gate = 0; gate < lineup->count; gate++) {
        point = disperse_earlier(disperse_later(roll_up(lineup, gate), point), hi_of(lineup, gate));
        lineup->points[gate] = point.turns;
        points[index_of(lineup, gate)] = point.at;
    }
    double smallest = INFINITY;
    disperse_bearing next = lo_of(lineup, lineup->count);
    for (size_t gate = lineup->count; gate-- > 0; next = point) {
        double *at = &points[index_of(lineup, gate)];
        point = disperse_earlier((disperse_bearing){lineup->points[gate], *at}, next);
        smallest = disperse_min(smallest, disperse_gap_between(point, next, lineup->cycle));
        *at = point.at;
    }
    return smallest;
}

static double write_along(const disperse_lineup *lineup, double *points) {
    for (size_t gate = 0; !lineup->came_in_order && gate < lineup->count; gate++) {
        points[lineup->order[gate].index] = lineup->points[gate];
    }
    return disperse_smallest_gap(lineup->points, lineup->count);
}

static disperse_gates gates_of(const disperse_lineup *lineup) {
    return (disperse_gates){lineup->came_in_order ? lineup->rows : lineup->ends, lineup->count};
}

/* On a cycle this measures the arcs themselves, which unrolling has not rounded. */
static disperse_certificate certify(const disperse_lineup *lineup) {
    const size_t first = lineup->bottleneck.first;
    const size_t last = lineup->bottleneck.last;
    if (last - first == lineup->count) {
        return disperse_equal_shares(lineup->cycle, lineup->count);
    }
    const disperse_gates gates = gates_of(lineup);
    const double length =
        lineup->cycle > 0
            ? disperse_reach_up(lo_of(lineup, first), hi_of(lineup, last), lineup->cycle)
            : disperse_add_up(disperse_gate_hi(gates, last), -disperse_gate_lo(gates, first));
    const double gap = disperse_divide_up(length, last - first);
    return lineup->came_in_order
               ? (disperse_certificate){gap, first, last}
               : (disperse_certificate){gap, index_of(lineup, first), index_of(lineup, last)};
}

double disperse_lineup_open(disperse_lineup *lineup) {
    const size_t count = lineup->count;
    if (lineup->cycle > 0) {
        unroll(lineup);
    } else if (!lineup->came_in_order) {
        for (size_t gate = 0; gate < count; gate++) {
            memcpy(&lineup->ends[2 * gate], &lineup->rows[2 * lineup->order[gate].index],
                   2 * sizeof *lineup->ends);
        }
    }
    lineup->bottleneck = disperse_gates_bottleneck(gates_of(lineup), lineup->queues);
    if (lineup->cycle > 0 &&
        disperse_bottleneck_gap(lineup->bottleneck) >= lineup->cycle / (double)count) {
        lineup->bottleneck = (disperse_bottleneck){0, count, lineup->cycle};
    }
    return disperse_bottleneck_gap(lineup->bottleneck);
}

void disperse_lineup_place(disperse_lineup *lineup, disperse_intervals_problem *problem) {
    disperse_gates gates = gates_of(lineup);
    gates.count += lineup->cycle > 0;
    if (problem->options.even) {
        disperse_gates_place_evenly(gates, lineup->queues, lineup->points);
    } else {
        disperse_gates_place_early(gates, lineup->bottleneck, lineup->points);
    }
    problem->value = lineup->cycle > 0 ? write_round(lineup, problem->points)
                                       : write_along(lineup, problem->points);
    problem->certificate = certify(lineup);
}

/* Whether both ends ascend, in which case the points may as well. */
static bool is_ascending(disperse_gates gates) {
    for (size_t end = 2; end < 2 * gates.count; end++) {
        if (gates.ends[end] < gates.ends[end - 2]) {
            return false;
        }
    }
    return true;
}

/* Sorts rows that are equal before `column` by the rest, and leaves their keys at 0. */
static void sort_from(const disperse_lineup *lineup, size_t column, disperse_keyed *order,
                      size_t count, disperse_keyed *scratch) {
    for (size_t i = 0; i < count; i++) {
        order[i].key = lineup->rows[order[i].index * lineup->width + column];
    }
    disperse_sort(order, count, scratch);
    for (size_t start = 0, end = 1; start < count; start = end++) {
        while (column + 1 < lineup->width && end < count && order[end].key == order[start].key) {
            end++;
        }
        if (end - start > 1) {
            sort_from(lineup, column + 1, order + start, end - start, scratch);
        }
        order[start].key = 0;
    }
}

bool disperse_lineup_start(disperse_lineup *lineup, const disperse_intervals_problem *problem,
                           disperse_arena *arena) {
    const size_t count = problem->count;
    const double cycle = problem->options.cycle;
    *lineup = (disperse_lineup){count, cycle, problem->intervals, 2, .points = problem->points};
    if (cycle > 0) {
        double *arcs = disperse_arena_take(arena, count, ARC_WIDTH * sizeof *arcs);
        if (!arcs) {
            return false;
        }
        for (size_t i = 0; i < count; i++) {
            disperse_arc_reduce(problem->intervals + 2 * i, cycle, arcs + ARC_WIDTH * i);
        }
        lineup->rows = arcs;
        lineup->width = ARC_WIDTH;
    }
    lineup->came_in_order = cycle == 0 && is_ascending((disperse_gates){lineup->rows, count});
    if (!lineup->came_in_order) {
        lineup->order = disperse_arena_take(arena, count, sizeof *lineup->order);
        lineup->ends = disperse_arena_take(arena, count + 1, 2 * sizeof *lineup->ends);
        lineup->points = disperse_arena_take(arena, count + 1, sizeof *lineup->points);
    }
    const size_t queue_count = problem->options.even ? 2 : 1;
    lineup->queues = disperse_arena_take(arena, count + 1, queue_count * sizeof *lineup->queues);
    if (arena->has_failed) {
        return false;
    }
    if (!lineup->came_in_order) {
        for (size_t i = 0; i < count; i++) {
            lineup->order[i].index = i;
        }
        _Static_assert(sizeof(disperse_keyed) <= 2 * sizeof(double), "the ends serve as scratch");
        sort_from(lineup, 0, lineup->order, count, (disperse_keyed *)lineup->ends);
    }
    disperse_lineup_open(lineup);
    lineup->is_nested = cycle > 0 ? has_nested_arcs(lineup)
                                  : !lineup->came_in_order && !is_ascending(gates_of(lineup));
    return true;
}
