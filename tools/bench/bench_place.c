/* Arrivals only, with the boundary and the default epsilon. Cubes have side 1. */
#include "disperse/place.h"
#include "domains.h"
#include "harness.h"

#include <stdlib.h>

typedef struct place_setting {
    bench_shape shape;
    size_t dimension;
    disperse_place_algorithm algorithm;
} place_setting;

static bench_result run_place(const void *context, size_t count, disperse_allocator allocator) {
    const place_setting *setting = context;
    disperse_domain *domain = bench_domain(setting->shape, setting->dimension);
    const disperse_place_options options = {.algorithm = setting->algorithm,
                                            .allocator = allocator};
    disperse_place *place = NULL;
    const double start = bench_seconds();
    bench_require(disperse_place_create(domain, &options, &place));
    bench_require(disperse_place_add_many(place, count, NULL, NULL, NULL));
    const double seconds = bench_seconds() - start;
    disperse_report report;
    bench_require(disperse_place_report(place, &report));
    disperse_place_destroy(place);
    disperse_domain_destroy(domain);
    return (bench_result){seconds, report.ratio};
}

/* Restores greedy's points in a disk, under the seed that made them or another, and adds as many.
 */
static bench_result run_restore(const void *seed, size_t count, disperse_allocator allocator) {
    disperse_domain *domain = bench_domain(BENCH_BALL, 2);
    double *points = bench_allocate(count, 2 * sizeof *points);
    disperse_place *place = NULL;
    bench_require(disperse_place_create(domain, NULL, &place));
    bench_require(disperse_place_add_many(place, count, NULL, points, NULL));
    disperse_place_destroy(place);
    const disperse_place_options options = {.seed = *(const uint64_t *)seed,
                                            .allocator = allocator};
    const double start = bench_seconds();
    bench_require(disperse_place_create(domain, &options, &place));
    bench_require(disperse_place_restore(place, count, points, NULL, NULL, NULL));
    bench_require(disperse_place_add_many(place, count, NULL, NULL, NULL));
    const double seconds = bench_seconds() - start;
    disperse_report report;
    bench_require(disperse_place_report(place, &report));
    disperse_place_destroy(place);
    disperse_domain_destroy(domain);
    free(points);
    return (bench_result){seconds, report.ratio};
}

#define CASE(name, count, shape, dimension, algorithm)                                             \
    {                                                                                              \
        name, count, "ratio", run_place, &(place_setting) {                                        \
            shape, dimension, DISPERSE_PLACE_##algorithm                                           \
        }                                                                                          \
    }

int main(void) {
    const bench_case cases[] = {
        CASE("Segment, log", 100000, BENCH_CUBE, 1, LOG),
        CASE("Square, drift", 100000, BENCH_CUBE, 2, DRIFT),
        CASE("Square, grid", 100000, BENCH_CUBE, 2, GRID),
        CASE("Square, greedy", 100000, BENCH_CUBE, 2, GREEDY),
        CASE("Disk, greedy", 100000, BENCH_BALL, 2, GREEDY),
        CASE("Italy, greedy", 10000, BENCH_ITALY, 2, GREEDY),
        CASE("Italy, greedy", 100000, BENCH_ITALY, 2, GREEDY),
        CASE("3D cube, greedy", 10000, BENCH_CUBE, 3, GREEDY),
        CASE("6D cube, greedy", 200, BENCH_CUBE, 6, GREEDY),
        CASE("20D cube, sample", 500, BENCH_CUBE, 20, SAMPLE),
        CASE("20D cube, cosets", 20000, BENCH_CUBE, 20, COSETS),
        {"Disk, restore and double", 10000, "ratio", run_restore, &(uint64_t){0}},
        {"Disk, the same with another seed", 10000, "ratio", run_restore, &(uint64_t){1}}};
    bench_table(cases, sizeof cases / sizeof *cases);
    return 0;
}
