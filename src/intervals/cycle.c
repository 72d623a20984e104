/* Arcs on a cycle: cut it where some optimal placement has a point, and unroll it into gates. */
#include "core/memory.h"
#include "intervals/ordered/gates.h"
#include "intervals/problem.h"
#include "intervals/sort_rows.h"

/* An arc is a row of three numbers, in the order that it is sorted by. Its ends lie in [0, length),
 * and TURNS is 1 when it runs past zero. */
enum { LO, TURNS, HI, ARC_WIDTH };

/* A place on the unrolled cycle, without the rounding of adding the turns to it. */
typedef struct bearing {
    double turns, at;
} bearing;

typedef struct ring {
    size_t count;
    double length;
    double *arcs;
    disperse_keyed *order;
    size_t cut;            /* the position in `order` of gate 0 */
    double *ends, *points; /* of the gates, with gate 0 again as the last */
    size_t *queues;
} ring;

static double remainder_of(double value, double length) {
    return fabs(value) < length ? value : fmod(value, length);
}

/* Only a negative end is rounded on its way into [0, length), and it is rounded inward. */
static void reduce(const double *interval, double length, double *arc) {
    const double lo_rest = remainder_of(interval[0], length);
    const double hi_rest = remainder_of(interval[1], length);
    double lo = lo_rest < 0 ? disperse_add_up(lo_rest, length) : fabs(lo_rest);
    double hi = hi_rest < 0 ? disperse_add_down(hi_rest, length) : fabs(hi_rest);
    const bool whole = disperse_add_down(interval[1], -interval[0]) >= length;
    if (whole) {
        lo = hi = lo < length ? lo : 0;
    } else if (hi < lo && lo_rest <= hi_rest && hi_rest < 0) {
        /* The arc holds no double, so the nearest must do. */
        lo = hi = remainder_of(lo_rest + length, length);
    }
    arc[LO] = lo < length ? lo : 0;
    arc[TURNS] = whole || hi < arc[LO];
    arc[HI] = hi;
}

double disperse_arc_start(const double *interval, double cycle) {
    double arc[ARC_WIDTH];
    reduce(interval, cycle, arc);
    return arc[LO];
}

/* Gates are counted on from the cut, round to gate `count`. */
static size_t index_of(const ring *cycle, size_t gate) {
    const size_t position = cycle->cut + gate;
    return cycle->order[position < cycle->count ? position : position - cycle->count].index;
}

static bearing lo_of(const ring *cycle, size_t gate) {
    const double *arc = &cycle->arcs[ARC_WIDTH * index_of(cycle, gate)];
    return (bearing){cycle->cut + gate >= cycle->count, arc[LO]};
}

static bearing hi_of(const ring *cycle, size_t gate) {
    const double *arc = &cycle->arcs[ARC_WIDTH * index_of(cycle, gate)];
    return (bearing){lo_of(cycle, gate).turns + arc[TURNS], arc[HI]};
}

static bool is_before(bearing a, bearing b) {
    return a.turns < b.turns || (a.turns == b.turns && a.at < b.at);
}

/* The first gate that reaches past the next one, or DISPERSE_NONE. */
static size_t find_outer(const ring *cycle) {
    for (size_t gate = 0; gate < cycle->count; gate++) {
        if (is_before(hi_of(cycle, gate + 1), hi_of(cycle, gate))) {
            return gate;
        }
    }
    return DISPERSE_NONE;
}

/* The arc whose lo is furthest ahead of equal spacing; METHOD.md shows why the cut may go there. */
static size_t find_cut(const ring *cycle) {
    const double share = cycle->length / (double)cycle->count;
    size_t cut = 0;
    double most = -INFINITY;
    for (size_t gate = 0; gate < cycle->count; gate++) {
        const double lead = lo_of(cycle, gate).at - share * (double)gate;
        if (lead > most) {
            most = lead;
            cut = gate;
        }
    }
    return cut;
}

static void unroll(ring *cycle) {
    for (size_t gate = 0; gate <= cycle->count; gate++) {
        const bearing lo = lo_of(cycle, gate);
        const bearing hi = hi_of(cycle, gate);
        cycle->ends[2 * gate] = lo.at + lo.turns * cycle->length;
        cycle->ends[2 * gate + 1] = hi.at + hi.turns * cycle->length;
    }
    cycle->ends[1] = cycle->ends[0];
    cycle->ends[2 * cycle->count + 1] = cycle->ends[2 * cycle->count];
}

/* Unrolling rounded the ends, so a point on one goes back to the arc's own. A point strictly
 * between them is inside the arc, and its remainder is exact. */
static bearing roll_up(const ring *cycle, size_t gate) {
    const double point = cycle->points[gate];
    if (point == cycle->ends[2 * gate]) {
        return lo_of(cycle, gate);
    }
    if (point == cycle->ends[2 * gate + 1]) {
        return hi_of(cycle, gate);
    }
    const double turns = (point >= cycle->length) + (point >= 2 * cycle->length);
    return (bearing){turns, point - turns * cycle->length};
}

/* Returns the distance of the closest pair. */
static double write_points(const ring *cycle, double *points) {
    double smallest = INFINITY;
    bearing previous = roll_up(cycle, 0);
    for (size_t gate = 1; gate <= cycle->count; gate++) {
        bearing point = roll_up(cycle, gate);
        if (is_before(point, previous)) {
            point = previous; /* they were within a rounding */
        }
        const double gap =
            point.turns == previous.turns
                ? point.at - previous.at
                : disperse_add_down(disperse_add_down(cycle->length, -previous.at), point.at);
        smallest = disperse_min(smallest, gap);
        points[index_of(cycle, gate - 1)] = previous.at;
        previous = point;
    }
    return smallest;
}

/* Measures the arcs themselves, which unrolling has not rounded. */
static disperse_certificate certify(const ring *cycle, disperse_bottleneck bottleneck) {
    const size_t gaps = bottleneck.last - bottleneck.first;
    if (gaps == cycle->count) {
        return (disperse_certificate){disperse_divide_up(cycle->length, gaps), DISPERSE_NONE,
                                      DISPERSE_NONE};
    }
    const bearing from = lo_of(cycle, bottleneck.first);
    const bearing to = hi_of(cycle, bottleneck.last);
    const double turns = (to.turns - from.turns) * cycle->length;
    const double length = disperse_add_up(disperse_add_up(turns, -from.at), to.at);
    return (disperse_certificate){disperse_divide_up(length, gaps),
                                  index_of(cycle, bottleneck.first),
                                  index_of(cycle, bottleneck.last)};
}

static disperse_status solve(disperse_intervals_problem *problem, ring *cycle) {
    const size_t count = cycle->count;
    const size_t outer = find_outer(cycle);
    if (outer != DISPERSE_NONE) {
        problem->certificate.first = index_of(cycle, outer);
        problem->certificate.last = index_of(cycle, outer + 1);
        return DISPERSE_NESTED_ARCS;
    }
    cycle->cut = find_cut(cycle);
    unroll(cycle);
    disperse_bottleneck bottleneck =
        disperse_gates_bottleneck((disperse_gates){cycle->ends, count}, cycle->queues);
    if (disperse_bottleneck_gap(bottleneck) >= cycle->length / (double)count) {
        bottleneck = (disperse_bottleneck){0, count, cycle->length};
    }
    const disperse_gates gates = {cycle->ends, count + 1};
    if (problem->options.even) {
        disperse_gates_place_evenly(gates, cycle->queues, cycle->points);
    } else {
        disperse_gates_place_early(gates, bottleneck, cycle->points);
    }
    problem->value = write_points(cycle, problem->points);
    problem->certificate = certify(cycle, bottleneck);
    return DISPERSE_OK;
}

disperse_status disperse_intervals_on_cycle(disperse_intervals_problem *problem) {
    const disperse_allocator *allocator = &problem->options.allocator;
    const size_t count = problem->count;
    ring cycle = {.count = count, .length = problem->options.cycle};
    cycle.arcs = disperse_allocate(allocator, count, ARC_WIDTH * sizeof *cycle.arcs);
    if (!cycle.arcs) {
        return DISPERSE_NO_MEMORY;
    }
    for (size_t i = 0; i < count; i++) {
        reduce(problem->intervals + 2 * i, cycle.length, cycle.arcs + ARC_WIDTH * i);
    }
    const size_t queue_count = problem->options.even ? 2 : 1;
    cycle.order = disperse_sort_rows(cycle.arcs, count, ARC_WIDTH, allocator);
    cycle.ends = disperse_allocate(allocator, count + 1, 2 * sizeof *cycle.ends);
    cycle.points = disperse_allocate(allocator, count + 1, sizeof *cycle.points);
    cycle.queues = disperse_allocate(allocator, count + 1, queue_count * sizeof *cycle.queues);
    const disperse_status status = cycle.order && cycle.ends && cycle.points && cycle.queues
                                       ? solve(problem, &cycle)
                                       : DISPERSE_NO_MEMORY;
    disperse_release(allocator, cycle.queues);
    disperse_release(allocator, cycle.points);
    disperse_release(allocator, cycle.ends);
    disperse_release(allocator, cycle.order);
    disperse_release(allocator, cycle.arcs);
    return status;
}
