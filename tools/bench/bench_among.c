/* Choosing among n sites that are uniform in the unit cube, the making of the domain included.
 * Thinning is to the distance that the online sequence reaches for the same share of the sites, and
 * "gain" is over that sequence. */
#include "core/random.h"
#include "disperse/place.h"
#include "harness.h"

#include <stdlib.h>

typedef enum among_job { ONLINE, OFFLINE, THINNING } among_job;

typedef struct among_setting {
    among_job job;
    size_t dimension, one_in; /* sites for each one chosen */
} among_setting;

static bench_result run_among(const void *context, size_t count, disperse_allocator allocator) {
    const among_setting *setting = context;
    const size_t chosen = count / setting->one_in;
    double *points = bench_allocate(count, setting->dimension * sizeof *points);
    disperse_random random = {1};
    for (size_t i = 0; i < count * setting->dimension; i++) {
        points[i] = disperse_random_unit(&random);
    }
    const disperse_place_options options = {.allocator = allocator};
    disperse_domain *domain = NULL;
    disperse_place *place = NULL;
    disperse_report report;
    const double start = bench_seconds();
    bench_require(disperse_domain_create_sites(setting->dimension, count, points,
                                               &(disperse_domain_options){.allocator = allocator},
                                               &domain));
    bench_require(disperse_place_create(domain, &options, &place));
    bench_require(disperse_place_add_many(place, chosen, NULL, NULL, NULL));
    bench_require(disperse_place_report(place, &report));
    disperse_place_destroy(place);
    const double online = report.value;
    double quality = report.ratio;
    if (setting->job == OFFLINE) {
        bench_require(disperse_place_solve(domain, chosen, &options, points, NULL, &report));
        quality = report.value / online;
    } else if (setting->job == THINNING) {
        bench_require(disperse_place_fill(domain, online, &options, count, points, NULL, &report));
        quality = report.value / (double)chosen;
    }
    const double seconds = bench_seconds() - start;
    disperse_domain_destroy(domain);
    free(points);
    return (bench_result){seconds, quality};
}

int main(void) {
    const bench_case cases[] = {
        {"3D, a tenth, online", 100000, "ratio", run_among, &(among_setting){ONLINE, 3, 10}},
        {"64D, a twentieth, online", 5000, "ratio", run_among, &(among_setting){ONLINE, 64, 20}},
        {"2D, a twentieth, offline", 10000, "gain", run_among, &(among_setting){OFFLINE, 2, 20}},
        {"2D, a fifth, thinning", 10000, "gain", run_among, &(among_setting){THINNING, 2, 5}}};
    bench_table(cases, sizeof cases / sizeof *cases);
    return 0;
}
