#include "cover/space.h"

#include "core/memory.h"

/* In radii. Within the first, rounding moves a position by under a hundredth of a radius. Within
 * the second, a computed centre is off by under a ten-thousandth. */
static const double widest_extent = 1e14;
static const double widest_tiled_extent = 1e11;

/* In metres; positions on the globe are good to a few nanometres. */
static const double smallest_geo_radius = 1e-6;

static double chord_of(double metres) {
    return disperse_sphere_chord(metres / DISPERSE_COVER_EARTH_RADIUS);
}

static bool algorithm_fits(size_t dimension, double radius, const disperse_cover_options *options) {
    const bool round = options->metric == DISPERSE_METRIC_L2;
    if (options->geo) {
        return options->algorithm == DISPERSE_COVER_CENTERED && round;
    }
    switch (options->algorithm) {
    case DISPERSE_COVER_CENTERED:
        return true;
    case DISPERSE_COVER_HYBRID:
        return round && dimension == 2;
    case DISPERSE_COVER_GRID:
        return !round;
    case DISPERSE_COVER_SQUARE_LATTICE:
    case DISPERSE_COVER_HEX_LATTICE:
        return round && dimension == 2 && radius == 1;
    case DISPERSE_COVER_CUBIC_LATTICE:
        return round && dimension == 3 && radius == 1;
    }
    return false;
}

static disperse_status check_settings(size_t dimension, double radius,
                                      const disperse_cover_options *options) {
    if ((unsigned)options->algorithm > DISPERSE_COVER_CUBIC_LATTICE ||
        (unsigned)options->metric > DISPERSE_METRIC_LINF ||
        (options->existing_count > 0 && !options->existing) ||
        !disperse_allocator_is_valid(&options->allocator)) {
        return DISPERSE_BAD_ARGUMENT;
    }
    if (dimension == 0 || dimension > DISPERSE_COVER_MAX_DIMENSION ||
        (options->geo && dimension != 2)) {
        return DISPERSE_BAD_DIMENSION;
    }
    const disperse_status status = disperse_check_values(&radius, 1);
    if (status != DISPERSE_OK) {
        return status;
    }
    if (radius <= 0) {
        return radius < 0 ? DISPERSE_NEGATIVE_RADIUS : DISPERSE_ZERO_RADIUS;
    }
    if (radius < (options->geo ? smallest_geo_radius : DISPERSE_MIN_LENGTH)) {
        return DISPERSE_PRECISION_LIMIT;
    }
    return algorithm_fits(dimension, radius, options) ? DISPERSE_OK : DISPERSE_WRONG_ALGORITHM;
}

disperse_status disperse_cover_space_make(size_t dimension, double radius,
                                          const disperse_cover_options *options,
                                          disperse_cover_space *space) {
    const disperse_cover_options chosen = options ? *options : (disperse_cover_options){0};
    const disperse_status status = check_settings(dimension, radius, &chosen);
    if (status != DISPERSE_OK) {
        return status;
    }
    const bool tiled =
        chosen.algorithm == DISPERSE_COVER_HYBRID || chosen.algorithm == DISPERSE_COVER_GRID;
    const double extent = radius * (tiled ? widest_tiled_extent : widest_extent);
    *space = (disperse_cover_space){.algorithm = chosen.algorithm,
                                    .geo = chosen.geo,
                                    .on_lattice = chosen.algorithm >= DISPERSE_COVER_SQUARE_LATTICE,
                                    .dimension = dimension,
                                    .radius = radius,
                                    .extent = disperse_min(extent, DISPERSE_MAX_MAGNITUDE),
                                    .shape = {dimension, chosen.metric, radius}};
    if (chosen.geo) {
        space->extent = DISPERSE_MAX_MAGNITUDE;
        space->shape.dimension = COVER_EMBEDDED_DIMENSION;
        space->shape.radius = chord_of(radius);
    } else if (chosen.algorithm == DISPERSE_COVER_HEX_LATTICE) {
        /* The double nearest the root of 2 lies above it, so neighbours are held. */
        space->shape.dimension = COVER_EMBEDDED_DIMENSION;
        space->shape.radius = DISPERSE_SQRT2;
    }
    return DISPERSE_OK;
}

static disperse_status check_within(const disperse_cover_space *space, const double *point,
                                    double extent) {
    for (size_t axis = 0; axis < space->dimension; axis++) {
        if (!(fabs(point[axis]) <= extent)) {
            const disperse_status status = disperse_check_values(point, space->dimension);
            return status != DISPERSE_OK ? status : DISPERSE_PRECISION_LIMIT;
        }
    }
    return space->geo && fabs(point[1]) > 90 ? DISPERSE_BAD_LATITUDE : DISPERSE_OK;
}

disperse_status disperse_cover_space_check(const disperse_cover_space *space, const double *point) {
    const disperse_status status = check_within(space, point, space->extent);
    if (status != DISPERSE_OK || !space->on_lattice) {
        return status;
    }
    for (size_t axis = 0; axis < space->dimension; axis++) {
        if (point[axis] != (double)(int64_t)point[axis]) {
            return DISPERSE_NOT_INTEGER;
        }
    }
    return DISPERSE_OK;
}

disperse_status disperse_cover_space_check_centre(const disperse_cover_space *space,
                                                  const double *centre) {
    /* Whatever one run gives as a centre, the next takes. */
    return check_within(space, centre, space->extent + 2 * space->radius);
}

disperse_status disperse_cover_check(size_t dimension, double radius, const double *point,
                                     const disperse_cover_options *options) {
    disperse_cover_space space;
    const disperse_status status =
        point ? disperse_cover_space_make(dimension, radius, options, &space)
              : DISPERSE_BAD_ARGUMENT;
    return status == DISPERSE_OK ? disperse_cover_space_check(&space, point) : status;
}

disperse_status disperse_cover_check_centre(size_t dimension, double radius, const double *centre,
                                            const disperse_cover_options *options) {
    disperse_cover_space space;
    const disperse_status status =
        centre ? disperse_cover_space_make(dimension, radius, options, &space)
               : DISPERSE_BAD_ARGUMENT;
    return status == DISPERSE_OK ? disperse_cover_space_check_centre(&space, centre) : status;
}

const double *disperse_cover_embed(const disperse_cover_space *space, const double *point,
                                   double *room) {
    if (!disperse_cover_is_embedded(space)) {
        return point;
    }
    if (space->geo) {
        disperse_sphere_position(point, room);
    } else {
        /* In the plane x + y + z = 0, the hexagonal lattice has whole coordinates. */
        room[0] = point[0];
        room[1] = point[1];
        room[2] = -(point[0] + point[1]);
    }
    return room;
}

disperse_cover_shape disperse_cover_shape_beyond(const disperse_cover_space *space, double radii) {
    disperse_cover_shape shape = space->shape;
    shape.radius = space->geo ? chord_of(radii * space->radius) + 2 * disperse_resolution(1)
                              : radii * shape.radius;
    /* A sum of many squares gathers more error than a short formula does. */
    shape.radius = disperse_round_up(shape.radius * (1 + (double)shape.dimension * DBL_EPSILON));
    return shape;
}
