/* Clusters for a web map at zooms 0 to 16, with a radius of 40 pixels. "World" points are uniform
 * in longitude and in latitude up to 70 degrees. "Towns" gather round 2,000 such places, of sizes
 * and widths that vary a hundredfold.
 *
 * `bench_clusters world|towns FILE` serves the supercluster peer: it writes a million points and
 * then the viewports to FILE as doubles, and prints its own figures as JSON. */
#include "core/numbers.h"
#include "core/random.h"
#include "disperse/cover.h"
#include "harness.h"
#include "support/meter.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { ZOOM = 16, TOWNS = 2000, VIEWS = 200 * (ZOOM + 1), MOST_SHOWN = 8192, CHANGES = 100000 };

static double *make_points(bool has_towns, size_t count) {
    double *points = bench_allocate(count, 2 * sizeof *points);
    disperse_random random = {1};
    for (size_t i = 0; i < count; i++) {
        double *point = points + 2 * i;
        point[0] = disperse_random_between(&random, -175, 175);
        point[1] = disperse_random_between(&random, -70, 70);
        if (has_towns && i >= TOWNS) {
            const double rank = pow(TOWNS, disperse_random_between(&random, 0, 1));
            const double away = -log(disperse_random_between(&random, 1e-3, 1)) * 0.5 / sqrt(rank);
            const double angle = disperse_random_between(&random, 0, 2 * DISPERSE_PI);
            point[0] = points[2 * ((size_t)rank - 1)] + away * cos(angle);
            point[1] = points[2 * ((size_t)rank - 1) + 1] + away * sin(angle);
        }
    }
    return points;
}

static disperse_clusters *load(size_t count, const double *points, disperse_allocator allocator,
                               disperse_id *ids) {
    const disperse_cover_options options = {
        .web_map = true, .zoom = ZOOM, .levels = ZOOM + 1, .allocator = allocator};
    disperse_clusters *clusters = NULL;
    bench_require(disperse_clusters_create(2, 40, &options, &clusters));
    bench_require(disperse_clusters_add_many(clusters, count, points, ids, NULL));
    return clusters;
}

static bench_result run(const void *has_towns, size_t count, disperse_allocator allocator) {
    double *points = make_points(*(const bool *)has_towns, count);
    bench_result result = {.seconds = -bench_seconds()};
    disperse_clusters *clusters = load(count, points, allocator, NULL);
    result.seconds += bench_seconds();
    for (size_t level = 0; level <= ZOOM; level++) {
        result.quality += (double)disperse_clusters_count(clusters, level) / (double)count;
    }
    disperse_clusters_destroy(clusters);
    free(points);
    return result;
}

/* Screens of about 1920 by 1080 pixels, each on a point, at every zoom in turn. */
static double time_views(const disperse_clusters *clusters, const double *points, FILE *file,
                         size_t *shown) {
    static double boxes[VIEWS][4];
    static disperse_clusters_ball balls[MOST_SHOWN];
    static double means[2 * MOST_SHOWN];
    for (size_t i = 0; i < VIEWS; i++) {
        const double *point = points + 2 * (TOWNS + i);
        const double pixel = ldexp(360.0 / 512, -(int)(i % (ZOOM + 1)));
        const double up = 540 * pixel * cos(point[1] * DISPERSE_PI / 180);
        const double box[4] = {point[0] - 960 * pixel, point[1] - up, point[0] + 960 * pixel,
                               point[1] + up};
        memcpy(boxes[i], box, sizeof box);
    }
    fwrite(boxes, sizeof boxes, 1, file);
    const double start = bench_seconds();
    for (size_t i = 0; i < VIEWS; i++) {
        disperse_clusters_found found = {.capacity = MOST_SHOWN, .balls = balls, .means = means};
        bench_require(disperse_clusters_list(clusters, ZOOM - i % (ZOOM + 1), boxes[i],
                                             boxes[i] + 2, &found));
        *shown += found.count;
    }
    return (bench_seconds() - start) / VIEWS;
}

static void serve_peer(bool has_towns, FILE *file) {
    enum { COUNT = 1000000, STRIDE = 7 }; /* the points that change lie apart in memory */
    double *points = make_points(has_towns, COUNT);
    disperse_id *ids = bench_allocate(COUNT, sizeof *ids);
    fwrite(points, 2 * sizeof *points, COUNT, file);
    memory_meter meter = {0};
    double loading = -bench_seconds();
    disperse_clusters *clusters = load(COUNT, points, meter_allocator(&meter), ids);
    loading += bench_seconds();
    const size_t bytes = meter.peak_bytes;
    size_t shown = 0;
    const double viewing = time_views(clusters, points, file, &shown);
    const double start = bench_seconds();
    for (size_t i = 0; i < CHANGES; i++) {
        bench_require(disperse_clusters_remove(clusters, ids[STRIDE * i]));
    }
    const double middle = bench_seconds();
    for (size_t i = 0; i < CHANGES; i++) {
        bench_require(disperse_clusters_add(clusters, points + 2 * i * STRIDE, NULL));
    }
    printf("{\"count\":%d,\"load\":%g,\"bytes\":%zu,\"view\":%g,\"shown\":%zu,\"remove\":%g,"
           "\"add\":%g}\n",
           COUNT, loading, bytes, viewing, shown / VIEWS, (middle - start) / CHANGES,
           (bench_seconds() - middle) / CHANGES);
    disperse_clusters_destroy(clusters);
    free(points);
    free(ids);
}

int main(int count, char **arguments) {
    if (count == 3) {
        FILE *file = fopen(arguments[2], "wb");
        if (file) {
            serve_peer(strcmp(arguments[1], "towns") == 0, file);
        }
        return file && fclose(file) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
    }
    const bench_case cases[] = {
        {"zooms 0 to 16, world", 100000, "balls a point", run, &(bool){false}},
        {"zooms 0 to 16, towns", 100000, "balls a point", run, &(bool){true}}};
    bench_table(cases, sizeof cases / sizeof *cases);
    return EXIT_SUCCESS;
}
