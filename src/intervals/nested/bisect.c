#include "intervals/nested/bisect.h"

#include "core/invariant.h"
#include "core/memory.h"
#include "core/report.h"
#include "intervals/nested/trial.h"

#include <string.h>

/* Each side is a rounded quotient, so the two meet only to within a few doubles. */
enum { CLOSED = 4 };

typedef struct search {
    disperse_trial trial;
    double *ends;
    size_t *queue;
    size_t *order; /* the best so far */
    double reached;
    disperse_certificate certificate;
} search;

/* Doubles that are not negative are numbered in order by their bits. */
static int64_t number_of(double gap) {
    const double positive = fabs(gap);
    int64_t number = 0;
    memcpy(&number, &positive, sizeof number);
    return number;
}

static double gap_of(int64_t number) {
    double gap = 0;
    memcpy(&gap, &number, sizeof gap);
    return gap;
}

static int64_t doubles_left(const search *state) {
    return number_of(state->certificate.gap) - number_of(state->reached);
}

static double gap_of_order(search *state) {
    const disperse_gates sorted = state->trial.counted.gates;
    for (size_t gate = 0; gate < sorted.count; gate++) {
        state->ends[2 * gate] = disperse_gate_lo(sorted, state->order[gate]);
        state->ends[2 * gate + 1] = disperse_gate_hi(sorted, state->order[gate]);
    }
    const disperse_gates ordered = {state->ends, sorted.count};
    return disperse_bottleneck_gap(disperse_gates_bottleneck(ordered, state->queue));
}

/* Starts from the order by lo, and from all the points in the span of all the intervals. */
static void open_search(search *state) {
    const disperse_gates gates = state->trial.counted.gates;
    for (size_t gate = 0; gate < gates.count; gate++) {
        state->order[gate] = gate;
    }
    state->reached = gap_of_order(state);
    const size_t last = state->trial.counted.gate_of_rank[gates.count - 1];
    const double gap = disperse_spacing_up(disperse_gate_lo(gates, 0),
                                           disperse_gate_hi(gates, last), gates.count - 1);
    state->certificate = (disperse_certificate){gap, 0, last};
}

/* Each trial at least halves the doubles between the two sides, so there are fewer than 64. */
static disperse_status close_search(search *state, const disperse_progress *progress) {
    const int64_t at_first = doubles_left(state);
    for (int64_t left = at_first; left > CLOSED; left = doubles_left(state)) {
        const double done = 1 - log2((double)left) / log2((double)at_first);
        if (!disperse_progress_continue(progress, done)) {
            return DISPERSE_CANCELLED;
        }
        /* Either outcome moves its side to the gap tried, and usually well past it. */
        const double gap = gap_of(number_of(state->reached) + left / 2);
        if (!(gap > state->reached)) {
            break; /* a denormal, in a host that flushes them to zero */
        }
        if (disperse_trial_run(&state->trial, gap, state->order, &state->certificate)) {
            state->reached = disperse_max(gap, gap_of_order(state));
        }
        DISPERSE_ASSERT(doubles_left(state) <= left - left / 2);
    }
    return DISPERSE_OK;
}

disperse_status disperse_bisect_for_order(disperse_gates sorted,
                                          const disperse_intervals_options *options, size_t *order,
                                          disperse_certificate *certificate) {
    if (sorted.count > DISPERSE_MAX_NESTED) {
        return DISPERSE_COUNT_LIMIT;
    }
    const disperse_allocator *allocator = &options->allocator;
    search state = {0};
    state.order = order;
    state.ends = disperse_allocate(allocator, sorted.count, 2 * sizeof *state.ends);
    state.queue = disperse_allocate(allocator, sorted.count, sizeof *state.queue);
    disperse_status status = DISPERSE_NO_MEMORY;
    if (state.ends && state.queue && disperse_trial_init(&state.trial, sorted, allocator)) {
        open_search(&state);
        status = close_search(&state, &options->progress);
        *certificate = state.certificate;
    }
    disperse_trial_free(&state.trial, allocator);
    disperse_release(allocator, state.queue);
    disperse_release(allocator, state.ends);
    return status;
}
