/* An online sequence must suit every crowd, and pays 2 ln 2 for it. A schedule knows which crowds
 * last. This cuts the segment into equal cells, puts the first lanes on the cuts and the rest in
 * the middles, and picks the number of cells that promises most. */
#include "core/heap.h"
#include "schedule/plan.h"

/* The integral on a unit segment, if each crowd were in the first lanes. `time_within` is by the
 * number of gaps that a crowd makes, up to `most`. */
static double promise(const double *time_within, size_t most, size_t cells) {
    double total = 0;
    for (size_t done = 0, gaps = 1; done < most;) {
        const double narrowest = (double)cells / (double)gaps;
        total += (time_within[gaps < most ? gaps : most] - time_within[done]) *
                 (gaps < cells ? floor(narrowest) : narrowest);
        done = gaps;
        gaps = gaps < cells && 2 * gaps > cells ? cells : 2 * gaps;
    }
    return total / (double)cells;
}

/* `time_within` comes as zeros. */
static size_t choose_cells(const disperse_plan *plan, size_t ends, double *time_within) {
    const disperse_timeline *timeline = &plan->timeline;
    const size_t most = timeline->peak + 1 - ends;
    for (size_t slice = 0; slice < timeline->slice_count; slice++) {
        if (plan->bounds[timeline->crowds[slice]] > 0) {
            time_within[timeline->crowds[slice] + 1 - ends] += timeline->lengths[slice];
        }
    }
    for (size_t gaps = 1; gaps <= most; gaps++) {
        time_within[gaps] += time_within[gaps - 1];
    }
    size_t cells = 1;
    double best = 0;
    for (size_t tried = 1; tried <= most; tried++) {
        const double total = promise(time_within, most, tried);
        cells = total > best ? tried : cells;
        best = disperse_max(total, best);
    }
    return cells;
}

/* Splits the widest gap again and again: on a cut while it holds one, then in the middle. The
 * queue's index is the lane at a gap's left, plus one, and `positions` are counted in cells. */
static void split_gaps(disperse_heap *gaps, size_t ends, size_t cells, size_t lanes,
                       double *positions) {
    disperse_heap_push(gaps, -(double)cells, 0);
    for (size_t lane = 0; lane < lanes; lane++) {
        if (lane < ends) {
            positions[lane] = (double)(lane * cells);
            continue;
        }
        const disperse_keyed widest = disperse_heap_pop(gaps);
        const double width = -widest.key;
        const double left = width > 1 ? floor(width / 2) : width / 2;
        positions[lane] = (widest.index > 0 ? positions[widest.index - 1] : 0) + left;
        disperse_heap_push(gaps, -left, widest.index);
        disperse_heap_push(gaps, left - width, lane + 1);
    }
}

bool disperse_even_positions(const disperse_plan *plan, size_t count, double *positions) {
    const disperse_allocator *allocator = &plan->allocator;
    double *times = disperse_allocate_zeroed(allocator, plan->timeline.peak + 2, sizeof *times);
    disperse_heap gaps = {0};
    const bool ready = times && disperse_heap_reserve(&gaps, allocator, count + 1);
    if (ready) {
        /* So many lanes sit on the ends rather than split a gap. */
        const size_t ends = plan->margin_share > 0                   ? 0
                            : disperse_domain_is_cycle(plan->domain) ? 1
                                                                     : 2;
        const size_t cells = choose_cells(plan, ends, times);
        split_gaps(&gaps, ends, cells, count, positions);
        const double low = plan->domain->low[0];
        const double high = plan->domain->high[0];
        for (size_t lane = 0; lane < count; lane++) {
            positions[lane] =
                disperse_min(low + (high - low) * (positions[lane] / (double)cells), high);
        }
    }
    disperse_release(allocator, times);
    disperse_heap_free(&gaps, allocator);
    return ready;
}
