/* Spreading on the families of tests/spread/families.h, with one disk to each unit of area.
 *
 * - Sparse and crowded: uniform centres, with radii of 0.25 and of 2.
 * - Mixed: radii from 0.1 to 4.
 * - Clusters: radius 1, in ten normal clusters.
 * - Identical: copies of the unit disk.
 * - Separation: the crowded disks, eased to a distance of 0.5, which is about half their optimum.
 * - Circles and boxes: symbols of mixed sizes that cover half and a third of their map.
 *
 * The quality is the proven bound over the value, or for a separation and symbols the root mean
 * square move over its proven bound.
 */
#include "disperse/spread.h"
#include "harness.h"
#include "spread/families.h"

#include <stdlib.h>

typedef struct workload {
    disk_family family;
    disperse_spread_options options;
    size_t sizes_a_symbol;
} workload;

static bench_result run(const void *setting, size_t count, disperse_allocator allocator) {
    const workload *work = setting;
    double *centres = bench_allocate(2 * count, sizeof *centres);
    double *radii = bench_allocate(count, sizeof *radii);
    double *points = bench_allocate(2 * count, sizeof *points);
    make_disks(work->family, 1, count, centres, radii);
    disperse_spread_options options = work->options;
    double *sizes = bench_allocate(2 * count, sizeof *sizes);
    for (size_t i = 0; work->sizes_a_symbol == 1 && i < count; i++) {
        sizes[i] = 0.27 * radii[i];
    }
    for (size_t i = 0; work->sizes_a_symbol == 2 && i < count; i++) {
        sizes[2 * i] = 0.8 + radii[i] / 2;
        sizes[2 * i + 1] = 0.25;
    }
    options.circles = work->sizes_a_symbol == 1 ? sizes : NULL;
    options.boxes = work->sizes_a_symbol == 2 ? sizes : NULL;
    options.allocator = allocator;
    disperse_report report;
    const double start = bench_seconds();
    bench_require(disperse_spread_solve(count, centres, work->sizes_a_symbol ? NULL : radii,
                                        &options, points, &report));
    const double seconds = bench_seconds() - start;
    free(sizes);
    free(points);
    free(radii);
    free(centres);
    return (bench_result){seconds, !isnan(report.displacement)
                                       ? report.displacement / report.displacement_bound
                                       : report.ratio};
}

int main(void) {
    static const workload sparse = {.family = SPARSE};
    static const workload squares = {SPARSE, .options = {.metric = DISPERSE_METRIC_LINF}};
    static const workload crowded = {.family = CROWDED};
    static const workload mixed = {.family = MIXED};
    static const workload clusters = {.family = CLUSTERED};
    static const workload identical = {.family = IDENTICAL};
    static const workload lattice = {CROWDED, .options = {.algorithm = DISPERSE_SPREAD_LATTICE}};
    static const workload separation = {CROWDED, .options = {.separation = 0.5}};
    static const workload circles = {.family = MIXED, .sizes_a_symbol = 1};
    static const workload boxes = {.family = MIXED, .sizes_a_symbol = 2};
    const char *const ratio = "certified ratio";
    const bench_case cases[] = {
        {"spread, sparse", 10000, ratio, run, &sparse},
        {"spread, sparse squares", 10000, ratio, run, &squares},
        {"spread, mixed", 10000, ratio, run, &mixed},
        {"spread, crowded", 10000, ratio, run, &crowded},
        {"spread, clusters", 10000, ratio, run, &clusters},
        {"spread, identical", 10000, ratio, run, &identical},
        {"spread, crowded, lattice alone", 10000, ratio, run, &lattice},
        {"spread, separation", 10000, "move ÷ its bound", run, &separation},
        {"spread, circles", 10000, "move ÷ its bound", run, &circles},
        {"spread, boxes", 10000, "move ÷ its bound", run, &boxes},
    };
    bench_table(cases, sizeof cases / sizeof *cases);
    return 0;
}
