/* An online sequence must suit every crowd, and pays 2 ln 2 for it. A schedule knows which crowds
 * last. This cuts the segment into equal cells, puts the first lanes on the cuts and the rest in
 * the middles, and picks the number of cells that promises most. */
#include "schedule/even_spacing.h"

#include "core/heap.h"
#include "core/memory.h"
#include "core/numbers.h"

/* Lanes that sit on the ends rather than split a gap. */
static size_t lanes_at_ends(const disperse_plan *plan) {
    return plan->margin_share > 0 ? 0 : disperse_domain_is_cycle(plan->domain) ? 1 : 2;
}

/* Sets time_below[k] to the time for which only the first k lanes are in use, but at least one. */
static bool measure_use(const disperse_plan *plan, const disperse_lanes *lanes,
                        double *time_below) {
    const disperse_timeline *timeline = &plan->timeline;
    disperse_heap highest = {0};
    if (!disperse_heap_reserve(&highest, &plan->allocator, timeline->count)) {
        return false;
    }
    const disperse_event *event = timeline->events;
    for (size_t slice = 0; slice < timeline->slice_count; slice++) {
        for (; disperse_event_slice(timeline, *event) == slice; event++) {
            if (event->arrives) {
                disperse_heap_push(&highest, -(double)lanes->of_stay[event->stay], event->stay);
            }
        }
        while (highest.count > 0 && timeline->spans[highest.items[0].index].end <= slice) {
            disperse_heap_pop(&highest);
        }
        if (highest.count > 0) {
            time_below[lanes->of_stay[highest.items[0].index] + 1] += timeline->lengths[slice];
        }
    }
    for (size_t k = 1; k <= lanes->count; k++) {
        time_below[k] += time_below[k - 1];
    }
    disperse_heap_free(&highest, &plan->allocator);
    return true;
}

/* The integral on a unit segment, if the lanes below the highest in use were all in use too. */
static double promise(const double *time_below, size_t lanes, size_t ends, size_t cells) {
    double total = 0;
    size_t gaps = 1;
    size_t lanes_done = ends < 2 ? ends : 1;
    for (double gap = (double)cells; lanes_done < lanes;) {
        const size_t upto = gaps - 1 + ends < lanes ? gaps - 1 + ends : lanes;
        total += (time_below[upto] - time_below[lanes_done]) * gap;
        lanes_done = upto;
        gap = gaps < cells ? disperse_max(floor(gap / 2), 1) : gap / 2;
        gaps = gaps < cells && 2 * gaps > cells ? cells : 2 * gaps;
    }
    return total / (double)cells;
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

bool disperse_even_positions(const disperse_plan *plan, const disperse_lanes *lanes,
                             double *positions) {
    const disperse_allocator *allocator = &plan->allocator;
    double *time_below = disperse_allocate_zeroed(allocator, lanes->count + 1, sizeof *time_below);
    disperse_heap gaps = {0};
    const bool ready = time_below && measure_use(plan, lanes, time_below) &&
                       disperse_heap_reserve(&gaps, allocator, lanes->count + 1);
    if (ready) {
        const size_t ends = lanes_at_ends(plan);
        size_t cells = 1;
        double best = 0;
        for (size_t tried = 1; tried <= lanes->count + 1; tried++) {
            const double total = promise(time_below, lanes->count, ends, tried);
            cells = total > best ? tried : cells;
            best = disperse_max(total, best);
        }
        split_gaps(&gaps, ends, cells, lanes->count, positions);
        const double low = plan->domain->low[0];
        const double high = plan->domain->high[0];
        for (size_t lane = 0; lane < lanes->count; lane++) {
            positions[lane] =
                disperse_min(low + (high - low) * (positions[lane] / (double)cells), high);
        }
    }
    disperse_release(allocator, time_below);
    disperse_heap_free(&gaps, allocator);
    return ready;
}
