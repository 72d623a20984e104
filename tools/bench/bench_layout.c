/* The offline calls of place, with the boundary and the default effort. Cubes have side 1. */
#include "disperse/place.h"
#include "domains.h"
#include "harness.h"

#include <stdlib.h>

typedef struct layout_setting {
    bench_shape shape;
    size_t dimension;
    bool by_separation; /* which is then the one that the search by count reaches */
} layout_setting;

static bench_result run_layout(const void *context, size_t count, disperse_allocator allocator) {
    const layout_setting *setting = context;
    disperse_domain *domain = bench_domain(setting->shape, setting->dimension);
    const disperse_place_options options = {.allocator = allocator};
    const size_t capacity = 2 * count;
    double *points = bench_allocate(capacity, setting->dimension * sizeof *points);
    disperse_report report;
    double start = bench_seconds();
    bench_require(disperse_place_solve(domain, count, setting->by_separation ? NULL : &options,
                                       points, NULL, &report));
    if (setting->by_separation) {
        start = bench_seconds();
        bench_require(
            disperse_place_fill(domain, report.value, &options, capacity, points, NULL, &report));
    }
    const double seconds = bench_seconds() - start;
    free(points);
    disperse_domain_destroy(domain);
    return (bench_result){seconds, report.ratio};
}

int main(void) {
    const bench_case cases[] = {
        {"Italy, count", 500, "ratio", run_layout, &(layout_setting){BENCH_ITALY, 2, false}},
        {"Italy, count", 10000, "ratio", run_layout, &(layout_setting){BENCH_ITALY, 2, false}},
        {"Italy on the globe, count", 500, "ratio", run_layout,
         &(layout_setting){BENCH_ITALY_ON_GLOBE, 2, false}},
        {"3D cube, count", 1000, "ratio", run_layout, &(layout_setting){BENCH_CUBE, 3, false}},
        {"Italy, separation", 10000, "ratio", run_layout, &(layout_setting){BENCH_ITALY, 2, true}}};
    bench_table(cases, sizeof cases / sizeof *cases);
    return 0;
}
