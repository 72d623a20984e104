/* Intervals on a line: put them in the order of their points, then place the points. */
#include "core/memory.h"
#include "intervals/nested/bisect.h"
#include "intervals/problem.h"
#include "intervals/sort_rows.h"

/* Whether both ends ascend, in which case the points may as well. */
static bool is_ascending(disperse_gates gates) {
    for (size_t end = 2; end < 2 * gates.count; end++) {
        if (gates.ends[end] < gates.ends[end - 2]) {
            return false;
        }
    }
    return true;
}

/* Writes the points, and the problem's value and certificate, by position among the gates. */
static disperse_status place(disperse_intervals_problem *problem, disperse_gates gates,
                             double *points) {
    const disperse_intervals_options *options = &problem->options;
    size_t *queues = disperse_allocate(&options->allocator, gates.count,
                                       (options->even ? 2 : 1) * sizeof *queues);
    if (!queues) {
        return DISPERSE_NO_MEMORY;
    }
    const disperse_bottleneck bottleneck = disperse_gates_bottleneck(gates, queues);
    if (options->even) {
        disperse_gates_place_evenly(gates, queues, points);
    } else {
        disperse_gates_place_early(gates, bottleneck, points);
    }
    disperse_release(&options->allocator, queues);
    const size_t first = bottleneck.first;
    const size_t last = bottleneck.last;
    const double bound = disperse_spacing_up(disperse_gate_lo(gates, first),
                                             disperse_gate_hi(gates, last), last - first);
    problem->value = disperse_smallest_gap(points, gates.count);
    problem->certificate = (disperse_certificate){bound, first, last};
    return DISPERSE_OK;
}

static disperse_gates gather(const disperse_intervals_problem *problem, const disperse_keyed *order,
                             double *ends) {
    for (size_t gate = 0; gate < problem->count; gate++) {
        ends[2 * gate] = problem->intervals[2 * order[gate].index];
        ends[2 * gate + 1] = problem->intervals[2 * order[gate].index + 1];
    }
    return (disperse_gates){ends, problem->count};
}

static disperse_certificate by_input_index(disperse_certificate certificate,
                                           const disperse_keyed *order) {
    return (disperse_certificate){certificate.gap, order[certificate.first].index,
                                  order[certificate.last].index};
}

/* As place, but by input index. */
static disperse_status place_in_order(disperse_intervals_problem *problem, disperse_gates gates,
                                      const disperse_keyed *order) {
    const disperse_allocator *allocator = &problem->options.allocator;
    double *points = disperse_allocate(allocator, gates.count, sizeof *points);
    const disperse_status status = points ? place(problem, gates, points) : DISPERSE_NO_MEMORY;
    if (status == DISPERSE_OK) {
        for (size_t gate = 0; gate < gates.count; gate++) {
            problem->points[order[gate].index] = points[gate];
        }
        problem->certificate = by_input_index(problem->certificate, order);
    }
    disperse_release(allocator, points);
    return status;
}

/* Takes `order` and `ends` sorted, and rearranges them. `best` is scratch for an index a gate. */
static disperse_status solve_nested(disperse_intervals_problem *problem, disperse_keyed *order,
                                    double *ends, size_t *best) {
    const size_t count = problem->count;
    disperse_certificate certificate;
    const disperse_status searched =
        disperse_bisect_for_order((disperse_gates){ends, count}, problem, best, &certificate);
    if (searched != DISPERSE_OK && searched != DISPERSE_CANCELLED) {
        return searched;
    }
    certificate = by_input_index(certificate, order);
    for (size_t gate = 0; gate < count; gate++) {
        best[gate] = order[best[gate]].index;
    }
    for (size_t gate = 0; gate < count; gate++) {
        order[gate].index = best[gate];
    }
    const disperse_status placed = place_in_order(problem, gather(problem, order, ends), order);
    if (placed != DISPERSE_OK) {
        return placed;
    }
    /* The bottleneck of one order says nothing about the others, so the search's certificate takes
     * its place. That may name one interval twice, where others end within a rounding of it. */
    if (certificate.first != certificate.last || searched == DISPERSE_CANCELLED) {
        problem->certificate = certificate;
    }
    problem->certificate.gap = certificate.gap;
    return searched;
}

static disperse_status solve_sorted(disperse_intervals_problem *problem, disperse_keyed *order,
                                    double *ends) {
    const disperse_gates gates = gather(problem, order, ends);
    if (is_ascending(gates)) {
        return place_in_order(problem, gates, order);
    }
    problem->algorithm = "nested";
    const disperse_allocator *allocator = &problem->options.allocator;
    size_t *best = disperse_allocate(allocator, gates.count, sizeof *best);
    const disperse_status status =
        best ? solve_nested(problem, order, ends, best) : DISPERSE_NO_MEMORY;
    disperse_release(allocator, best);
    return status;
}

disperse_status disperse_intervals_on_line(disperse_intervals_problem *problem) {
    const disperse_gates given = {problem->intervals, problem->count};
    if (is_ascending(given)) {
        return place(problem, given, problem->points);
    }
    const disperse_allocator *allocator = &problem->options.allocator;
    disperse_keyed *order = disperse_sort_rows(given.ends, given.count, 2, allocator);
    double *ends = disperse_allocate(allocator, given.count, 2 * sizeof *ends);
    const disperse_status status =
        order && ends ? solve_sorted(problem, order, ends) : DISPERSE_NO_MEMORY;
    disperse_release(allocator, ends);
    disperse_release(allocator, order);
    return status;
}
