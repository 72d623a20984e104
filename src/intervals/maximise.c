/* The largest gap. Where intervals nest, the order of the points comes from a search on the gap,
 * which is closed from below by orders and from above by proofs. */
#include "core/invariant.h"
#include "core/report.h"
#include "intervals/nested/trial.h"

/* Each side is a rounded quotient, so the two meet only to within a few doubles. */
enum { CLOSED = 4 };

static int64_t doubles_between(double reached, const disperse_trial *trial) {
    return disperse_number_of(trial->certificate.gap) - disperse_number_of(reached);
}

/* Leaves the best order found in the lineup. Apart from one at the least gap, each trial at least
 * halves the doubles between the sides. */
static disperse_status search(disperse_lineup *lineup, disperse_trial *trial, double least) {
    double best = disperse_bottleneck_gap(lineup->bottleneck);
    double reached = best;
    const int64_t at_first = doubles_between(reached, trial);
    for (int64_t left = at_first; left > CLOSED && trial->certificate.gap >= least;
         left = doubles_between(reached, trial)) {
        trial->done = 1 - log2((double)left) / log2((double)at_first);
        if (!disperse_progress_continue(trial->progress, trial->done)) {
            return DISPERSE_CANCELLED;
        }
        /* Either outcome moves its side to the gap tried, and usually well past it. */
        const double middle = disperse_double_of(disperse_number_of(reached) + left / 2);
        const double gap = reached < least && least < trial->certificate.gap ? least : middle;
        if (!(gap > reached)) {
            break; /* a denormal, in a host that flushes them to zero */
        }
        const disperse_status status = disperse_trial_run(trial, gap);
        if (status == DISPERSE_OK) {
            disperse_lineup tried = *lineup;
            tried.order = trial->order;
            const double allowed = disperse_lineup_open(&tried);
            if (allowed >= best) {
                best = allowed;
                trial->order = lineup->order;
                lineup->order = tried.order;
            }
            reached = disperse_max(gap, allowed);
        } else if (status != DISPERSE_NOT_REACHED) {
            return status;
        }
        DISPERSE_ASSERT(gap != middle || doubles_between(reached, trial) <= left - left / 2);
    }
    return DISPERSE_OK;
}

static disperse_status solve_nested(disperse_intervals_problem *problem, disperse_lineup *lineup,
                                    disperse_trial *trial, disperse_arena *arena) {
    problem->algorithm = lineup->cycle > 0 ? "nested-cycle" : "nested";
    DISPERSE_TRY(disperse_trial_start(trial, lineup, &problem->options, arena));
    const disperse_status status = search(lineup, trial, problem->least_gap);
    disperse_lineup_open(lineup);
    disperse_lineup_place(lineup, problem);
    /* The bottleneck of one order says nothing about the others, so the search's certificate takes
     * its place. That may name one interval twice, where others end within a rounding of it. */
    if (trial->certificate.first != trial->certificate.last || status != DISPERSE_OK) {
        problem->certificate = trial->certificate;
    }
    problem->certificate.gap = trial->certificate.gap;
    problem->is_unproved = status == DISPERSE_WORK_LIMIT;
    return problem->is_unproved ? DISPERSE_OK : status;
}

disperse_status disperse_intervals_maximise(disperse_intervals_problem *problem) {
    disperse_arena arena = {.allocator = &problem->options.allocator};
    disperse_lineup lineup;
    disperse_status status = DISPERSE_OK;
    if (!disperse_lineup_start(&lineup, problem, &arena)) {
        status = DISPERSE_NO_MEMORY;
    } else if (lineup.is_nested) {
        disperse_trial trial = {0};
        status = solve_nested(problem, &lineup, &trial, &arena);
        disperse_bitset_free(&trial.leads, arena.allocator);
        disperse_bitset_free(&trial.contenders, arena.allocator);
    } else {
        disperse_lineup_place(&lineup, problem);
    }
    disperse_arena_free(&arena);
    return status;
}
