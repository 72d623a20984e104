/* Packing circles into the unit square, or a disk of the same area.
 *
 * Areas are equal, uniform from 0.01 to 1, spread evenly over six decades, or Pareto with index 1,
 * where a few circles hold much of the area. They are scaled so that n of them fill the capacity.
 * - Fill: n insertions.
 * - Overfill: insertions until the first rejection, with areas a third larger so that about n fit.
 * - Churn: 5n insertions, with random removals that keep the load at 90%, and no circle over half
 * the capacity. Time is for five.
 * - Resize: 2n changes of up to 15% either way from each radius, with 0.539 covered. Time is for
 * two.
 * - Offline: the smallest square that the search finds for n circles, or the smallest disk.
 *
 * With the arguments `peer COUNT`, it prints for each list a line of JSON with the radii and its
 * own times, for peers/d3-hierarchy.
 */
#include "harness.h"

#include "core/numbers.h"
#include "core/random.h"
#include "disperse/pack.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef enum size_kind { EQUAL, UNIFORM, SIX_DECADES, PARETO, SIZE_KINDS } size_kind;

typedef struct workload {
    size_kind sizes;
    disperse_pack_algorithm algorithm;
    disperse_pack_shape shape; /* a square or a disk, of area 1 */
    double effort;
} workload;

static const double capacity = 1 / (3 + 2 * DISPERSE_SQRT2);

/* `total` radii, of which the first `count` fill the capacity. */
static double *make_radii(size_kind kind, size_t count, size_t total) {
    double *radii = bench_allocate(total, sizeof *radii);
    disperse_random random = {1};
    disperse_sum sum = {0};
    for (size_t i = 0; i < total; i++) {
        const double unit = disperse_random_unit(&random);
        const double areas[] = {1, 0.01 + 0.99 * unit, pow(10, -6 * unit), 1 / (1 - unit)};
        radii[i] = areas[kind];
        disperse_sum_add(&sum, i < count ? radii[i] : 0);
    }
    for (size_t i = 0; i < total; i++) {
        radii[i] = sqrt(radii[i] / disperse_sum_value(sum) * capacity);
    }
    return radii;
}

static disperse_pack *start(const workload *load, disperse_allocator allocator) {
    const disperse_pack_container container = {
        .shape = load->shape, .side = 1, .radius = 1 / sqrt(DISPERSE_PI)};
    const disperse_pack_options options = {.algorithm = load->algorithm, .allocator = allocator};
    disperse_pack *pack = NULL;
    bench_require(disperse_pack_create(&container, &options, &pack));
    return pack;
}

static double moved_share(const disperse_pack *pack) {
    disperse_pack_figures figures;
    disperse_pack_get_figures(pack, &figures);
    return figures.moved_area / figures.inserted_area;
}

static bench_result insert(const workload *load, size_t count, disperse_allocator allocator,
                           bool past_capacity) {
    const size_t total = past_capacity ? 2 * count : count;
    double *radii = make_radii(load->sizes, past_capacity ? count * 3 / 4 : count, total);
    double *centres = bench_allocate(total, 2 * sizeof *centres);
    const double began = bench_seconds();
    disperse_pack *pack = start(load, allocator);
    const disperse_status status = disperse_pack_add_many(pack, total, radii, NULL, centres, NULL);
    const double seconds = bench_seconds() - began;
    bench_require(past_capacity && status == DISPERSE_NO_ROOM ? DISPERSE_OK : status);
    disperse_report report;
    disperse_pack_report(pack, &report);
    const bench_result result = {seconds, past_capacity ? report.value : moved_share(pack)};
    disperse_pack_destroy(pack);
    free(radii);
    free(centres);
    return result;
}

static bench_result fill(const void *setting, size_t count, disperse_allocator allocator) {
    return insert(setting, count, allocator, false);
}

static bench_result overfill(const void *setting, size_t count, disperse_allocator allocator) {
    return insert(setting, count, allocator, true);
}

static bench_result churn(const void *setting, size_t count, disperse_allocator allocator) {
    const workload *load = setting;
    const size_t total = 5 * count;
    double *radii = make_radii(load->sizes, count, total);
    disperse_id *live = bench_allocate(total, sizeof *live);
    disperse_random random = {2};
    size_t live_count = 0;
    double weight = 0;
    const double began = bench_seconds();
    disperse_pack *pack = start(load, allocator);
    for (size_t i = 0; i < total; i++) {
        radii[i] = fmin(radii[i], sqrt(capacity / 2));
        weight += radii[i] * radii[i];
        while (weight > 0.9 * capacity && live_count > 0) {
            const size_t at = disperse_random_below(&random, live_count);
            double radius = 0;
            bench_require(disperse_pack_get(pack, live[at], NULL, &radius));
            bench_require(disperse_pack_remove(pack, live[at]));
            live[at] = live[--live_count];
            weight -= radius * radius;
        }
        bench_require(disperse_pack_add(pack, radii[i], &live[live_count++], NULL));
    }
    const bench_result result = {bench_seconds() - began, moved_share(pack)};
    disperse_pack_destroy(pack);
    free(radii);
    free(live);
    return result;
}

static bench_result resize(const void *setting, size_t count, disperse_allocator allocator) {
    const workload *load = setting;
    double *radii = make_radii(load->sizes, count, count);
    disperse_id *ids = bench_allocate(count, sizeof *ids);
    disperse_random random = {3};
    disperse_pack *pack = start(load, allocator);
    bench_require(disperse_pack_add_many(pack, count, radii, ids, NULL, NULL));
    size_t moves = 0;
    const double began = bench_seconds();
    for (size_t i = 0; i < 2 * count; i++) {
        const size_t at = disperse_random_below(&random, count);
        const double radius = radii[at] * disperse_random_between(&random, 0.85, 1.15);
        bench_require(disperse_pack_resize(pack, ids[at], radius, NULL));
        moves += disperse_pack_count_moves(pack);
    }
    const bench_result result = {bench_seconds() - began, (double)moves / (double)(2 * count)};
    disperse_pack_destroy(pack);
    free(radii);
    free(ids);
    return result;
}

static bench_result offline(const void *setting, size_t count, disperse_allocator allocator) {
    const workload *load = setting;
    const disperse_pack_options options = {.algorithm = load->algorithm,
                                           .effort = load->effort,
                                           .fit = load->shape,
                                           .allocator = allocator};
    double *radii = make_radii(load->sizes, count, count);
    double *centres = bench_allocate(count, 2 * sizeof *centres);
    disperse_report report;
    const double began = bench_seconds();
    bench_require(disperse_pack_solve(NULL, count, radii, &options, centres, &report, NULL));
    const bench_result result = {bench_seconds() - began, report.value};
    free(radii);
    free(centres);
    return result;
}

static void print_for_peer(size_t count) {
    static const char *const names[] = {"equal", "uniform", "six decades", "Pareto"};
    for (size_kind kind = 0; kind < SIZE_KINDS; kind++) {
        workload load = {.sizes = kind, .shape = DISPERSE_PACK_DISK};
        const bench_result solved = offline(&load, count, (disperse_allocator){0});
        load.effort = 0.01;
        const bench_result quick = offline(&load, count, (disperse_allocator){0});
        double *radii = make_radii(kind, count, count);
        printf("{\"name\":\"%s\",\"quick\":[%g,%g],\"usual\":[%g,%g],\"radii\":[", names[kind],
               quick.seconds, quick.quality, solved.seconds, solved.quality);
        for (size_t i = 0; i < count; i++) {
            printf("%.17g%s", radii[i], i + 1 < count ? "," : "]}\n");
        }
        free(radii);
    }
}

int main(int count, char **arguments) {
    if (count == 3 && strcmp(arguments[1], "peer") == 0) {
        print_for_peer(strtoul(arguments[2], NULL, 10));
        return 0;
    }
    static const workload equal = {.sizes = EQUAL};
    static const workload uniform = {.sizes = UNIFORM};
    static const workload wide = {.sizes = SIX_DECADES};
    static const workload pareto = {.sizes = PARETO};
    static const workload split = {.sizes = UNIFORM, .algorithm = DISPERSE_PACK_SPLIT};
    static const workload disk = {.sizes = UNIFORM, .shape = DISPERSE_PACK_DISK};
    static const char moved[] = "moved ÷ inserted area";
    static const char covered[] = "covered share";
    const bench_case cases[] = {{"pack, fill, uniform", 100000, moved, fill, &uniform},
                                {"pack, fill, Pareto", 100000, moved, fill, &pareto},
                                {"pack, fill, Pareto", 1000, moved, fill, &pareto},
                                {"pack split, fill, uniform", 100000, moved, fill, &split},
                                {"pack, overfill, uniform", 100000, covered, overfill, &uniform},
                                {"pack, overfill, uniform", 100, covered, overfill, &uniform},
                                {"pack, overfill a disk, uniform", 3000, covered, overfill, &disk},
                                {"pack, resize, uniform", 100, "moves a resize", resize, &uniform},
                                {"pack, resize, uniform", 5000, "moves a resize", resize, &uniform},
                                {"pack, churn, Pareto", 1000, moved, churn, &pareto},
                                {"pack, churn, uniform", 10000, moved, churn, &uniform},
                                {"pack, churn, six decades", 10000, moved, churn, &wide},
                                {"pack, churn, six decades", 100, moved, churn, &wide},
                                {"pack split, churn, uniform", 10000, moved, churn, &split},
                                {"pack offline, uniform", 100000, covered, offline, &uniform},
                                {"pack offline, Pareto", 10000, covered, offline, &pareto},
                                {"pack offline, uniform", 100, covered, offline, &uniform},
                                {"pack offline, equal", 100, covered, offline, &equal},
                                {"pack offline split, uniform", 100000, covered, offline, &split}};
    bench_table(cases, sizeof cases / sizeof *cases);
    return 0;
}
