/* Interval dispersion on the families of tests/intervals/families.h.
 *
 * - Disjoint: lengths and spaces from 0.1 to 1; in order, shuffled, evened, and on a cycle.
 * - Uniform: both ends uniform, so a third of all pairs nest.
 * - Concentric: each inside the next.
 * - Posts: short intervals that each make a forbidden region, with as many long ones across them.
 * - Planted: short and long intervals around hidden points, with little room to spare. As arcs,
 *   they are wound round a cycle of the hidden points' mean length.
 *
 * The quality is the proven bound over the value, which only rounding keeps from 1.
 */
#include "disperse/intervals.h"
#include "harness.h"
#include "intervals/families.h"

#include <stdlib.h>

typedef struct workload {
    interval_family *make;
    bool shuffled, even, on_cycle;
} workload;

static bench_result run(const void *setting, size_t count, disperse_allocator allocator) {
    const workload *work = setting;
    double *intervals = bench_allocate(2 * count, sizeof *intervals);
    double *points = bench_allocate(count, sizeof *points);
    disperse_random random = {1};
    work->make(&random, count, intervals);
    const double span =
        work->make == make_planted ? 1.1 * (double)count : intervals[2 * count - 1] + 1;
    const disperse_intervals_options options = {
        .cycle = work->on_cycle ? span : 0, .even = work->even, .allocator = allocator};
    if (work->shuffled) {
        shuffle_intervals(&random, count, intervals);
    }
    disperse_report report;
    const double start = bench_seconds();
    bench_require(disperse_intervals_solve(count, intervals, &options, points, &report));
    const bench_result result = {bench_seconds() - start, report.ratio};
    free(points);
    free(intervals);
    return result;
}

/* Targets are uniform, and the labels would cover nine tenths of the axis or the dial. */
static bench_result run_labels(const void *setting, size_t count, disperse_allocator allocator) {
    const workload *work = setting;
    double *numbers = bench_allocate(3 * count, sizeof *numbers);
    disperse_random random = {1};
    for (size_t i = 0; i < count; i++) {
        numbers[i] = disperse_random_between(&random, 0, (double)count);
        numbers[count + i] = disperse_random_between(&random, 0.8, 1);
    }
    const disperse_intervals_options options = {.cycle = work->on_cycle ? (double)count : 0,
                                                .allocator = allocator,
                                                .targets = numbers,
                                                .lengths = numbers + count};
    disperse_report report;
    const double start = bench_seconds();
    bench_require(disperse_intervals_solve(count, NULL, &options, numbers + 2 * count, &report));
    const bench_result result = {bench_seconds() - start, report.displacement};
    free(numbers);
    return result;
}

int main(void) {
    static const workload sorted = {.make = make_disjoint};
    static const workload shuffled = {.make = make_disjoint, .shuffled = true};
    static const workload even = {.make = make_disjoint, .even = true};
    static const workload cycle = {.make = make_disjoint, .on_cycle = true};
    static const workload uniform = {.make = make_uniform};
    static const workload concentric = {.make = make_concentric, .shuffled = true};
    static const workload posts = {.make = make_posts, .shuffled = true};
    static const workload planted = {.make = make_planted, .shuffled = true};
    static const workload arcs = {.make = make_planted, .shuffled = true, .on_cycle = true};
    const char *const quality = "certified ratio";
    const bench_case cases[] = {
        {"intervals, disjoint and sorted", 200000, quality, run, &sorted},
        {"intervals, disjoint and shuffled", 200000, quality, run, &shuffled},
        {"intervals, even", 200000, quality, run, &even},
        {"intervals, on a cycle", 200000, quality, run, &cycle},
        {"intervals, nested: uniform", 10000, quality, run, &uniform},
        {"intervals, nested: concentric", 10000, quality, run, &concentric},
        {"intervals, nested: posts", 10000, quality, run, &posts},
        {"intervals, nested: planted", 10000, quality, run, &planted},
        {"intervals, nested arcs: planted", 2000, quality, run, &arcs},
        {"intervals, labels on a line", 50000, "displacement", run_labels, &sorted},
        {"intervals, labels on a dial", 50000, "displacement", run_labels, &cycle},
    };
    bench_table(cases, sizeof cases / sizeof *cases);
    return 0;
}
