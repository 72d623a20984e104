/* Arcs on a cycle: cut it where some optimal placement has a point, and unroll it into gates. */
#include "core/memory.h"
#include "intervals/bearing.h"
#include "intervals/nested/counts.h"
#include "intervals/problem.h"
#include "intervals/sort_rows.h"

#include <string.h>

/* How many arcs the search among nested ones may visit at an effort of 1: some seconds' worth, and
 * enough rounds for a large input that is not hard. */
static const double BASE_WORK = 5e7;
static const double WORK_AN_ARC = 128;

typedef struct ring {
    size_t count;
    double length;
    double *arcs;
    disperse_keyed *order; /* of the points, with the turns of each arc's lo as its key */
    size_t cut;            /* the position in `order` of gate 0 */
    double *ends, *points; /* of the gates, with gate 0 again as the last */
    size_t *queues;
} ring;

static double remainder_of(double value, double length) {
    return fabs(value) < length ? value : fmod(value, length);
}

/* Only a negative end is rounded on its way into [0, length), and it is rounded inward. */
void disperse_arc_reduce(const double *interval, double length, double *arc) {
    if (length == 0) {
        memcpy(arc, (const double[]){interval[0], 0, interval[1]}, ARC_WIDTH * sizeof *arc);
        return;
    }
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
    arc[ARC_LO] = lo < length ? lo : 0;
    arc[ARC_TURNS] = whole || hi < arc[ARC_LO];
    arc[ARC_HI] = hi;
}

/* Gates are counted on from the cut, round to gate `count`. */
static disperse_keyed entry_of(const ring *cycle, size_t gate) {
    const size_t position = cycle->cut + gate;
    return cycle->order[position < cycle->count ? position : position - cycle->count];
}

static size_t index_of(const ring *cycle, size_t gate) {
    return entry_of(cycle, gate).index;
}

static disperse_bearing lo_of(const ring *cycle, size_t gate) {
    const disperse_keyed entry = entry_of(cycle, gate);
    const double turns = entry.key - cycle->order[cycle->cut].key;
    return (disperse_bearing){turns + (cycle->cut + gate >= cycle->count),
                              cycle->arcs[ARC_WIDTH * entry.index + ARC_LO]};
}

static disperse_bearing hi_of(const ring *cycle, size_t gate) {
    const double *arc = &cycle->arcs[ARC_WIDTH * index_of(cycle, gate)];
    return (disperse_bearing){lo_of(cycle, gate).turns + arc[ARC_TURNS], arc[ARC_HI]};
}

/* Whether any gate reaches past the next one. */
static bool has_nesting(const ring *cycle) {
    for (size_t gate = 0; gate < cycle->count; gate++) {
        if (disperse_is_before(hi_of(cycle, gate + 1), hi_of(cycle, gate))) {
            return true;
        }
    }
    return false;
}

/* The arc whose lo is furthest ahead of equal spacing; METHOD.md shows why the cut may go there. */
static size_t find_cut(const ring *cycle) {
    const double share = cycle->length / (double)cycle->count;
    size_t cut = 0;
    double most = -INFINITY;
    for (size_t gate = 0; gate < cycle->count; gate++) {
        const double lead =
            disperse_unrolled(lo_of(cycle, gate), cycle->length) - share * (double)gate;
        if (lead > most) {
            most = lead;
            cut = gate;
        }
    }
    return cut;
}

static void unroll(ring *cycle) {
    for (size_t gate = 0; gate <= cycle->count; gate++) {
        cycle->ends[2 * gate] = disperse_unrolled(lo_of(cycle, gate), cycle->length);
        cycle->ends[2 * gate + 1] = disperse_unrolled(hi_of(cycle, gate), cycle->length);
    }
    cycle->ends[1] = cycle->ends[0];
    cycle->ends[2 * cycle->count + 1] = cycle->ends[2 * cycle->count];
}

/* Unrolling rounded the ends, so a point on one goes back to the arc's own. A point strictly
 * between them is inside the arc, and its remainder is exact. */
static disperse_bearing roll_up(const ring *cycle, size_t gate) {
    const double point = cycle->points[gate];
    if (point == cycle->ends[2 * gate]) {
        return lo_of(cycle, gate);
    }
    if (point == cycle->ends[2 * gate + 1]) {
        return hi_of(cycle, gate);
    }
    const double turns = (point >= cycle->length) + (point >= 2 * cycle->length);
    return (disperse_bearing){turns, point - turns * cycle->length};
}

/* Returns the distance of the closest pair. Points within a rounding may have changed places. Then
 * the later one catches up as far as its arc allows, and the earlier one comes back the rest. The
 * gates' points are replaced by their turns. */
static double write_points(ring *cycle, double *points) {
    disperse_bearing point = lo_of(cycle, 0);
    for (size_t gate = 0; gate < cycle->count; gate++) {
        point = disperse_earlier(disperse_later(roll_up(cycle, gate), point), hi_of(cycle, gate));
        cycle->points[gate] = point.turns;
        points[index_of(cycle, gate)] = point.at;
    }
    double smallest = INFINITY;
    disperse_bearing next = lo_of(cycle, cycle->count);
    for (size_t gate = cycle->count; gate-- > 0; next = point) {
        double *at = &points[index_of(cycle, gate)];
        point = disperse_earlier((disperse_bearing){cycle->points[gate], *at}, next);
        smallest = disperse_min(smallest, disperse_gap_between(point, next, cycle->length));
        *at = point.at;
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
    const double length = disperse_reach_up(lo_of(cycle, bottleneck.first),
                                            hi_of(cycle, bottleneck.last), cycle->length);
    return (disperse_certificate){disperse_divide_up(length, gaps),
                                  index_of(cycle, bottleneck.first),
                                  index_of(cycle, bottleneck.last)};
}

/* Cuts and unrolls the cycle in its present order. */
static disperse_bottleneck open_up(ring *cycle) {
    const size_t count = cycle->count;
    cycle->cut = 0;
    cycle->cut = find_cut(cycle);
    unroll(cycle);
    const disperse_bottleneck bottleneck =
        disperse_gates_bottleneck((disperse_gates){cycle->ends, count}, cycle->queues);
    return disperse_bottleneck_gap(bottleneck) >= cycle->length / (double)count
               ? (disperse_bottleneck){0, count, cycle->length}
               : bottleneck;
}

typedef struct ring_search {
    ring *cycle; /* in the best order so far */
    double best;
    disperse_counts counts;
    disperse_keyed *tried;
} ring_search;

static disperse_status attempt(disperse_search *search, double gap) {
    ring_search *state = search->context;
    const disperse_status status = disperse_counts_try(&state->counts, gap, search, state->tried);
    if (status != DISPERSE_OK) {
        return status == DISPERSE_NOT_REACHED ? DISPERSE_OK : status;
    }
    ring other = *state->cycle;
    other.order = state->tried;
    const double allowed = disperse_bottleneck_gap(open_up(&other));
    if (allowed > state->best) {
        state->best = allowed;
        memcpy(state->cycle->order, other.order, other.count * sizeof *other.order);
    }
    search->reached = disperse_max(gap, allowed);
    return DISPERSE_OK;
}

/* Leaves the best order found in the ring, and a bound on every order in the problem. */
static disperse_status search_order(disperse_intervals_problem *problem, ring *cycle) {
    const disperse_intervals_options *options = &problem->options;
    const size_t count = cycle->count;
    const double effort = options->effort > 0 ? options->effort : 1;
    ring_search state = {.cycle = cycle, .best = disperse_bottleneck_gap(open_up(cycle))};
    state.counts = (disperse_counts){
        .count = count,
        .cycle = cycle->length,
        .budget = disperse_budget_of(effort * (BASE_WORK + WORK_AN_ARC * (double)count))};
    state.tried = disperse_allocate(&options->allocator, count, sizeof *state.tried);
    disperse_status status = DISPERSE_NO_MEMORY;
    if (state.tried &&
        disperse_counts_init(&state.counts, cycle->arcs, cycle->order, &options->allocator)) {
        disperse_search search = {
            .wanted = problem->wanted,
            .reached = state.best,
            .certificate = certify(cycle, (disperse_bottleneck){0, count, cycle->length}),
            .attempt = attempt,
            .context = &state,
            .progress = &options->progress};
        status = disperse_search_close(&search);
        problem->certificate = search.certificate;
    }
    disperse_counts_free(&state.counts, &options->allocator);
    disperse_release(&options->allocator, state.tried);
    return status;
}

static disperse_status solve(disperse_intervals_problem *problem, ring *cycle) {
    const size_t count = cycle->count;
    for (size_t position = 0; position < count; position++) {
        cycle->order[position].key = 0;
    }
    const bool is_nested = has_nesting(cycle);
    const disperse_status status = is_nested ? search_order(problem, cycle) : DISPERSE_OK;
    if (status == DISPERSE_NO_MEMORY) {
        return status;
    }
    const disperse_bottleneck bottleneck = open_up(cycle);
    const disperse_gates gates = {cycle->ends, count + 1};
    if (problem->options.even) {
        disperse_gates_place_evenly(gates, cycle->queues, cycle->points);
    } else {
        disperse_gates_place_early(gates, bottleneck, cycle->points);
    }
    problem->value = write_points(cycle, problem->points);
    const disperse_certificate searched = problem->certificate;
    if (!is_nested || (status == DISPERSE_OK && searched.first == searched.last)) {
        problem->certificate = certify(cycle, bottleneck);
    }
    if (is_nested) {
        problem->algorithm = "nested-cycle";
        problem->certificate.gap = searched.gap;
    }
    problem->is_unproved = status == DISPERSE_WORK_LIMIT;
    return problem->is_unproved ? DISPERSE_OK : status;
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
        disperse_arc_reduce(problem->intervals + 2 * i, cycle.length, cycle.arcs + ARC_WIDTH * i);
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
