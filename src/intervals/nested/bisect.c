#include "intervals/nested/bisect.h"

#include "core/invariant.h"
#include "core/memory.h"
#include "core/report.h"
#include "intervals/nested/trial.h"

/* Each side is a rounded quotient, so the two meet only to within a few doubles. */
enum { CLOSED = 4 };

typedef struct line_search {
    disperse_trial trial;
    double *ends;
    size_t *queue;
    size_t *order; /* the best so far */
} line_search;

static int64_t doubles_left(const disperse_search *search) {
    return disperse_number_of(search->certificate.gap) - disperse_number_of(search->reached);
}

static double gap_of_order(line_search *state) {
    const disperse_gates sorted = state->trial.counted.gates;
    for (size_t gate = 0; gate < sorted.count; gate++) {
        state->ends[2 * gate] = disperse_gate_lo(sorted, state->order[gate]);
        state->ends[2 * gate + 1] = disperse_gate_hi(sorted, state->order[gate]);
    }
    const disperse_gates ordered = {state->ends, sorted.count};
    return disperse_bottleneck_gap(disperse_gates_bottleneck(ordered, state->queue));
}

/* Starts from the order by lo, and from all the points in the span of all the intervals. */
static void open_search(disperse_search *search, line_search *state) {
    const disperse_gates gates = state->trial.counted.gates;
    for (size_t gate = 0; gate < gates.count; gate++) {
        state->order[gate] = gate;
    }
    search->reached = gap_of_order(state);
    const size_t last = state->trial.counted.gate_of_rank[gates.count - 1];
    const double gap = disperse_spacing_up(disperse_gate_lo(gates, 0),
                                           disperse_gate_hi(gates, last), gates.count - 1);
    search->certificate = (disperse_certificate){gap, 0, last};
}

static disperse_status attempt_on_line(disperse_search *search, double gap) {
    line_search *state = search->context;
    if (disperse_trial_run(&state->trial, gap, state->order, &search->certificate)) {
        search->reached = disperse_max(gap, gap_of_order(state));
    }
    return DISPERSE_OK;
}

static bool is_open(const disperse_search *search, double gap) {
    return search->reached < gap && gap < search->certificate.gap;
}

static bool is_settled(const disperse_search *search) {
    return search->certificate.gap < search->wanted.least ||
           (search->wanted.enough > 0 && search->reached >= search->wanted.enough);
}

/* Apart from the two wanted gaps, each attempt at least halves the doubles between the sides. */
disperse_status disperse_search_close(disperse_search *search) {
    const disperse_wanted_gaps wanted = search->wanted;
    const int64_t at_first = doubles_left(search);
    for (int64_t left = at_first; left > CLOSED && !is_settled(search);
         left = doubles_left(search)) {
        search->done = 1 - log2((double)left) / log2((double)at_first);
        if (!disperse_progress_continue(search->progress, search->done)) {
            return DISPERSE_CANCELLED;
        }
        /* Either outcome moves its side to the gap tried, and usually well past it. */
        const double middle = disperse_double_of(disperse_number_of(search->reached) + left / 2);
        const double gap = is_open(search, wanted.enough)  ? wanted.enough
                           : is_open(search, wanted.least) ? wanted.least
                                                           : middle;
        if (!(gap > search->reached)) {
            break; /* a denormal, in a host that flushes them to zero */
        }
        const disperse_status status = search->attempt(search, gap);
        if (status != DISPERSE_OK) {
            return status;
        }
        DISPERSE_ASSERT(gap != middle || doubles_left(search) <= left - left / 2);
    }
    return DISPERSE_OK;
}

disperse_status disperse_bisect_for_order(disperse_gates sorted,
                                          const disperse_intervals_problem *problem, size_t *order,
                                          disperse_certificate *certificate) {
    if (sorted.count > DISPERSE_MAX_NESTED) {
        return DISPERSE_COUNT_LIMIT;
    }
    const disperse_allocator *allocator = &problem->options.allocator;
    line_search state = {0};
    state.order = order;
    state.ends = disperse_allocate(allocator, sorted.count, 2 * sizeof *state.ends);
    state.queue = disperse_allocate(allocator, sorted.count, sizeof *state.queue);
    disperse_status status = DISPERSE_NO_MEMORY;
    if (state.ends && state.queue && disperse_trial_init(&state.trial, sorted, allocator)) {
        disperse_search search = {.wanted = problem->wanted,
                                  .attempt = attempt_on_line,
                                  .context = &state,
                                  .progress = &problem->options.progress};
        open_search(&search, &state);
        status = disperse_search_close(&search);
        *certificate = search.certificate;
    }
    disperse_trial_free(&state.trial, allocator);
    disperse_release(allocator, state.queue);
    disperse_release(allocator, state.ends);
    return status;
}
