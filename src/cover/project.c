/* Laying points and balls out on a flat map. */
#include "core/memory.h"
#include "cover/space.h"

enum { TURN = (int)COVER_TURN };

/* The cosine of 87 degrees. A map of the poles would otherwise have no width. */
static const double least_narrowing = 0.05;

/* In [0, 360]. */
static double east_of(double longitude, double meridian) {
    return remainder(remainder(longitude, TURN) - meridian - 180, TURN) + 180;
}

/* The middle of the longest run of whole degrees of longitude without a point. */
static double emptiest_meridian(size_t count, const double *points) {
    bool occupied[TURN] = {false};
    for (size_t i = 0; i < count; i++) {
        occupied[(size_t)east_of(points[2 * i], -180) % TURN] = true;
    }
    double meridian = -180;
    size_t longest = 0;
    for (size_t degree = 0, run = 0; degree < (size_t)2 * TURN; degree++) {
        run = occupied[degree % TURN] ? 0 : run + 1;
        if (run > longest) {
            longest = run;
            meridian = (double)(degree + 1) - (double)run / 2 - 180;
        }
    }
    return meridian;
}

static void project_globe(double metres, size_t count, const double *points, double *marks) {
    const double cut = emptiest_meridian(count, points);
    const double angle = disperse_min(metres / DISPERSE_COVER_EARTH_RADIUS, DISPERSE_PI / 2);
    /* Shapes are true near the points' typical latitude. */
    double narrowing = 0;
    for (size_t i = 0; i < count; i++) {
        narrowing +=
            disperse_max(cos(points[2 * i + 1] * DISPERSE_DEGREE), least_narrowing) / (double)count;
    }
    for (size_t i = 0; i < count; i++) {
        const double latitude = points[2 * i + 1];
        const double sine = sin(angle) / cos(latitude * DISPERSE_DEGREE);
        double *mark = marks + 4 * i;
        mark[0] = narrowing * east_of(points[2 * i], cut);
        mark[1] = latitude;
        mark[2] = narrowing * (sine < 1 ? asin(sine) / DISPERSE_DEGREE : 180);
        mark[3] = angle / DISPERSE_DEGREE;
    }
}

static void project_flat(const disperse_cover_space *space, const double *point, double *mark) {
    double room[DISPERSE_COVER_MAX_DIMENSION];
    const bool is_mapped = space->is_cosine || space->shape.wraps;
    point = is_mapped ? disperse_cover_embed(space, point, room) : point;
    const double second = space->dimension > 1 ? point[1] : 0;
    const bool slanted = space->algorithm == DISPERSE_COVER_HEX_LATTICE;
    mark[0] = slanted ? point[0] + second / 2 : point[0];
    mark[1] = slanted ? second * DISPERSE_SQRT3 / 2 : second;
    mark[2] = mark[3] = is_mapped ? space->shape.radius : space->radius;
}

disperse_status disperse_cover_project(size_t dimension, double radius, size_t count,
                                       const double *points, const disperse_cover_options *options,
                                       double *marks) {
    if (count > 0 && (!points || !marks)) {
        return DISPERSE_BAD_ARGUMENT;
    }
    disperse_cover_space space = {0};
    DISPERSE_TRY(disperse_cover_space_make(dimension, radius, options, &space));
    for (size_t i = 0; i < count; i++) {
        DISPERSE_TRY(disperse_cover_space_check_centre(&space, points + i * dimension));
    }
    if (space.geo) {
        project_globe(radius, count, points, marks);
        return DISPERSE_OK;
    }
    const double cut = space.shape.wraps ? emptiest_meridian(count, points) : 0;
    for (size_t i = 0; i < count; i++) {
        project_flat(&space, points + i * dimension, marks + 4 * i);
        marks[4 * i] = space.shape.wraps ? east_of(points[2 * i], cut) : marks[4 * i];
    }
    return DISPERSE_OK;
}
