/* Covering with a radius of 1, in one batch. Points are uniform in a cube whose volume grows with
 * their number, and "density" is points per unit of volume. In 8 and 32 dimensions the cube is
 * fixed instead. "Sorted" points arrive in rising order of x. On the globe,
 * points are uniform in longitude and latitude over 60 by 40 degrees, with the radius that gives
 * about that density. */
#include "core/random.h"
#include "disperse/cover.h"
#include "harness.h"

#include <math.h>
#include <stdlib.h>

typedef struct cover_setting {
    size_t dimension;
    double density; /* or 0, with a fixed side */
    double side;
    disperse_cover_algorithm algorithm;
    bool sorted, geo, offline;
} cover_setting;

static double *make_points(const cover_setting *setting, size_t count, double *radius) {
    const size_t dimension = setting->dimension;
    const double side = setting->density > 0
                            ? pow((double)count / setting->density, 1 / (double)dimension)
                            : setting->side;
    double *points = bench_allocate(count * dimension, sizeof *points);
    disperse_random random = {1};
    for (size_t i = 0; i < count; i++) {
        double *point = points + i * dimension;
        for (size_t axis = 0; axis < dimension; axis++) {
            point[axis] = disperse_random_between(&random, -side / 2, side / 2);
        }
        if (setting->sorted) {
            point[0] = side * (double)i / (double)count;
        }
        if (setting->geo) {
            point[0] *= 60 / side;
            point[1] *= 40 / side;
        }
    }
    *radius = setting->geo ? 5.4e6 / side : 1;
    return points;
}

static double online_balls(size_t dimension, double radius, size_t count, const double *points,
                           const disperse_cover_options *options) {
    disperse_cover *cover = NULL;
    bench_require(disperse_cover_create(dimension, radius, options, &cover));
    bench_require(disperse_cover_add_many(cover, count, points, NULL, NULL, NULL));
    const size_t balls = disperse_cover_count(cover);
    disperse_cover_destroy(cover);
    return (double)balls;
}

/* Quality is balls per point for Centered, and otherwise balls over Centered's. */
static bench_result run(const void *context, size_t count, disperse_allocator allocator) {
    const cover_setting *setting = context;
    double radius = 0;
    double *points = make_points(setting, count, &radius);
    const disperse_cover_options options = {
        .algorithm = setting->algorithm, .geo = setting->geo, .allocator = allocator};
    bench_result result = {.seconds = -bench_seconds()};
    if (setting->offline) {
        size_t balls = 0;
        bench_require(
            disperse_cover_solve(2, radius, count, points, &options, NULL, NULL, &balls, NULL));
        result.quality = (double)balls;
    } else {
        result.quality = online_balls(setting->dimension, radius, count, points, &options);
    }
    result.seconds += bench_seconds();
    const disperse_cover_options centered = {.geo = setting->geo};
    result.quality /= setting->offline || setting->algorithm != DISPERSE_COVER_CENTERED
                          ? online_balls(2, radius, count, points, &centered)
                          : (double)count;
    free(points);
    return result;
}

int main(void) {
    static const char each[] = "balls a point";
    static const char share[] = "of Centered's disks";
    const bench_case cases[] = {
        {"cover, 2D, density 0.1", 100000, each, run,
         &(cover_setting){.dimension = 2, .density = 0.1}},
        {"cover, 2D, density 10", 100000, each, run,
         &(cover_setting){.dimension = 2, .density = 10}},
        {"cover, 2D, density 10, sorted", 100000, each, run,
         &(cover_setting){.dimension = 2, .density = 10, .sorted = true}},
        {"cover, globe, density 10", 100000, each, run,
         &(cover_setting){.dimension = 2, .density = 10, .geo = true}},
        {"cover, 3D, density 10", 100000, each, run,
         &(cover_setting){.dimension = 3, .density = 10}},
        {"cover, 4D, density 10", 30000, each, run,
         &(cover_setting){.dimension = 4, .density = 10}},
        {"cover, 8D, side 3", 10000, each, run, &(cover_setting){.dimension = 8, .side = 3}},
        {"cover, 8D, side 3, sorted", 10000, each, run,
         &(cover_setting){.dimension = 8, .side = 3, .sorted = true}},
        {"cover, 32D, side 0.6", 3000, each, run, &(cover_setting){.dimension = 32, .side = 0.6}},
        {"cover hybrid, density 10", 100000, share, run,
         &(cover_setting){.dimension = 2, .density = 10, .algorithm = DISPERSE_COVER_HYBRID}},
        {"cover hybrid, density 50", 100000, share, run,
         &(cover_setting){.dimension = 2, .density = 50, .algorithm = DISPERSE_COVER_HYBRID}},
        {"cover offline, density 1", 30000, share, run,
         &(cover_setting){.dimension = 2, .density = 1, .offline = true}},
        {"cover offline, density 10", 100000, share, run,
         &(cover_setting){.dimension = 2, .density = 10, .offline = true}},
        {"cover offline, density 50", 100000, share, run,
         &(cover_setting){.dimension = 2, .density = 50, .offline = true}},
        {"cover offline, globe, density 10", 30000, share, run,
         &(cover_setting){.dimension = 2, .density = 10, .geo = true, .offline = true}},
    };
    bench_table(cases, sizeof cases / sizeof *cases);
    return 0;
}
