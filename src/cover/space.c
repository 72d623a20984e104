#include "cover/space.h"

#include "core/memory.h"

#include <string.h>

/* In radii. Within the first, rounding moves a position by under a hundredth of a radius. Within
 * the second, a computed centre is off by under a ten-thousandth. */
static const double widest_extent = 1e14;
static const double widest_tiled_extent = 1e11;

/* In metres; positions on the globe are good to a few nanometres. */
static const double smallest_geo_radius = 1e-6;

/* Its chord is some ten thousand times the rounding of a unit vector of the most dimensions. */
static const double smallest_cosine_radius = 1e-18;

/* Where the web map is as high as it is wide: atan(sinh(pi)), in degrees. */
static const double last_latitude = 85.0511287798066;

enum { TILE_PIXELS = 512 };

/* The angle of a cosine distance, which is 2 sin^2(angle / 2). */
static double angle_of(double distance) {
    return 2 * asin(sqrt(disperse_min(distance / 2, 1)));
}

static double chord_of(double metres) {
    return disperse_sphere_chord(metres / DISPERSE_COVER_EARTH_RADIUS);
}

static bool algorithm_fits(size_t dimension, double radius, const disperse_cover_options *options) {
    const bool round = options->metric == DISPERSE_METRIC_L2;
    if (options->geo || options->web_map) {
        return options->algorithm == DISPERSE_COVER_CENTERED && round &&
               options->geo != options->web_map;
    }
    if (options->metric == DISPERSE_METRIC_COSINE) {
        return options->algorithm == DISPERSE_COVER_CENTERED && options->levels <= 1;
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

static double smallest_radius(const disperse_cover_options *options) {
    if (options->web_map) {
        return ldexp(TILE_PIXELS / widest_extent, (int)options->zoom);
    }
    if (options->metric == DISPERSE_METRIC_COSINE) {
        return smallest_cosine_radius;
    }
    return options->geo ? smallest_geo_radius : DISPERSE_MIN_LENGTH;
}

static disperse_status check_settings(size_t dimension, double radius,
                                      const disperse_cover_options *options) {
    if ((unsigned)options->algorithm > DISPERSE_COVER_CUBIC_LATTICE ||
        (unsigned)options->metric > DISPERSE_METRIC_COSINE ||
        options->levels > (options->web_map ? options->zoom + 1 : DISPERSE_COVER_MAX_LEVELS) ||
        options->zoom > (options->web_map ? DISPERSE_COVER_MAX_ZOOM : 0) ||
        (options->existing_count > 0 && !options->existing) ||
        !disperse_allocator_is_valid(&options->allocator)) {
        return DISPERSE_BAD_ARGUMENT;
    }
    if (dimension == 0 || dimension > DISPERSE_COVER_MAX_DIMENSION ||
        ((options->geo || options->web_map) && dimension != 2)) {
        return DISPERSE_BAD_DIMENSION;
    }
    const double radii[2] = {radius,
                             ldexp(radius, options->levels > 0 ? (int)options->levels - 1 : 0)};
    DISPERSE_TRY(disperse_check_values(radii, 2));
    if (radius <= 0) {
        return radius < 0 ? DISPERSE_NEGATIVE_RADIUS : DISPERSE_ZERO_RADIUS;
    }
    if (radius < smallest_radius(options)) {
        return DISPERSE_PRECISION_LIMIT;
    }
    return algorithm_fits(dimension, radius, options) ? DISPERSE_OK : DISPERSE_WRONG_ALGORITHM;
}

disperse_status disperse_cover_space_make(size_t dimension, double radius,
                                          const disperse_cover_options *options,
                                          disperse_cover_space *space) {
    const disperse_cover_options chosen = options ? *options : (disperse_cover_options){0};
    DISPERSE_TRY(check_settings(dimension, radius, &chosen));
    const bool tiled =
        chosen.algorithm == DISPERSE_COVER_HYBRID || chosen.algorithm == DISPERSE_COVER_GRID;
    const double extent = radius * (tiled ? widest_tiled_extent : widest_extent);
    *space = (disperse_cover_space){.algorithm = chosen.algorithm,
                                    .geo = chosen.geo,
                                    .on_lattice = chosen.algorithm >= DISPERSE_COVER_SQUARE_LATTICE,
                                    .dimension = dimension,
                                    .radius = radius,
                                    .extent = disperse_min(extent, DISPERSE_MAX_MAGNITUDE),
                                    .shape = {dimension, chosen.metric, radius, chosen.web_map},
                                    .allocator = chosen.allocator,
                                    .progress = chosen.progress};
    space->is_cosine = chosen.metric == DISPERSE_METRIC_COSINE;
    if (chosen.geo || chosen.web_map || space->is_cosine) {
        space->extent = DISPERSE_MAX_MAGNITUDE;
        space->is_embedded = true;
    }
    if (space->is_cosine) {
        space->shape.metric = DISPERSE_METRIC_L2;
        space->shape.radius = radius < 2 ? sqrt(2 * radius) : 3; /* past any chord */
    } else if (chosen.web_map) {
        space->shape.radius = ldexp(radius * (COVER_TURN / TILE_PIXELS), -(int)chosen.zoom);
    } else if (chosen.geo) {
        space->shape.dimension = COVER_EMBEDDED_DIMENSION;
        space->shape.radius = chord_of(radius);
    } else if (chosen.algorithm == DISPERSE_COVER_HEX_LATTICE) {
        /* The double nearest the root of 2 lies above it, so neighbours are held. */
        space->shape.dimension = COVER_EMBEDDED_DIMENSION;
        space->shape.radius = DISPERSE_SQRT2;
        space->is_embedded = true;
    }
    space->room_size =
        space->is_embedded ? COVER_BLOCK * space->shape.dimension * sizeof(double) : 0;
    return DISPERSE_OK;
}

static disperse_status check_within(const disperse_cover_space *space, const double *point,
                                    double extent) {
    for (size_t axis = 0; axis < space->dimension; axis++) {
        if (!(fabs(point[axis]) <= extent)) {
            DISPERSE_TRY(disperse_check_values(point, space->dimension));
            return DISPERSE_PRECISION_LIMIT;
        }
    }
    if (space->is_cosine) {
        size_t axis = 0;
        while (axis < space->dimension && fabs(point[axis]) < DBL_MIN) {
            axis++;
        }
        return axis < space->dimension ? DISPERSE_OK : DISPERSE_ZERO_VECTOR;
    }
    return (space->geo || space->shape.wraps) && fabs(point[1]) > 90 ? DISPERSE_BAD_LATITUDE
                                                                     : DISPERSE_OK;
}

disperse_status disperse_cover_space_check(const disperse_cover_space *space, const double *point) {
    DISPERSE_TRY(check_within(space, point, space->extent));
    for (size_t axis = 0; space->on_lattice && axis < space->dimension; axis++) {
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
    disperse_cover_space space = {0};
    DISPERSE_TRY(point ? disperse_cover_space_make(dimension, radius, options, &space)
                       : DISPERSE_BAD_ARGUMENT);
    return disperse_cover_space_check(&space, point);
}

disperse_status disperse_cover_check_centre(size_t dimension, double radius, const double *centre,
                                            const disperse_cover_options *options) {
    disperse_cover_space space = {0};
    DISPERSE_TRY(centre ? disperse_cover_space_make(dimension, radius, options, &space)
                        : DISPERSE_BAD_ARGUMENT);
    return disperse_cover_space_check_centre(&space, centre);
}

static void normalise(const double *vector, size_t dimension, double *unit) {
    double squared = disperse_long_dot(vector, vector, dimension);
    if (squared < DISPERSE_MIN_LENGTH) {
        /* Squares may have been lost. Scaled exactly, the least normal number has one. */
        for (size_t axis = 0; axis < dimension; axis++) {
            unit[axis] = vector[axis] * 0x1p700;
        }
        vector = unit;
        squared = disperse_long_dot(vector, vector, dimension);
    }
    const double scale = 1 / sqrt(squared);
    for (size_t axis = 0; axis < dimension; axis++) {
        unit[axis] = vector[axis] * scale;
    }
}

void disperse_cover_centre_on(const disperse_cover_space *space, const double *point,
                              double *centre) {
    if (space->shape.wraps) {
        centre[0] = disperse_sphere_longitude(point[0]);
        centre[1] = disperse_clamp(point[1], -last_latitude, last_latitude);
    } else {
        memcpy(centre, point, space->dimension * sizeof *centre);
    }
}

void disperse_cover_unembed(const disperse_cover_space *space, const double *position,
                            double *point) {
    if (space->geo) {
        disperse_sphere_point(position, point);
    } else if (space->shape.wraps) {
        point[0] = disperse_sphere_longitude(position[0]);
        point[1] = atan(sinh(position[1] * DISPERSE_DEGREE)) / DISPERSE_DEGREE;
    } else {
        memcpy(point, position, space->dimension * sizeof *point);
    }
}

const double *disperse_cover_embed(const disperse_cover_space *space, const double *point,
                                   double *room) {
    if (!space->is_embedded) {
        return point;
    }
    if (space->geo) {
        disperse_sphere_position(point, room);
    } else if (space->is_cosine) {
        normalise(point, space->dimension, room);
    } else if (space->shape.wraps) {
        disperse_cover_centre_on(space, point, room);
        room[1] = asinh(tan(room[1] * DISPERSE_DEGREE)) / DISPERSE_DEGREE;
    } else {
        /* In the plane x + y + z = 0, the hexagonal lattice has whole coordinates. */
        room[0] = point[0];
        room[1] = point[1];
        room[2] = -(point[0] + point[1]);
    }
    return room;
}

disperse_status disperse_cover_embed_block(const disperse_cover_space *space, const double *points,
                                           double *room, const double **positions, size_t *count) {
    for (size_t i = 0; i < *count; i++, points += space->dimension) {
        const disperse_status status = disperse_cover_space_check(space, points);
        if (status != DISPERSE_OK) {
            *count = i;
            return status;
        }
        positions[i] = space->is_embedded
                           ? disperse_cover_embed(space, points, room + i * space->shape.dimension)
                           : points;
    }
    return DISPERSE_OK;
}

disperse_cover_shape disperse_cover_shape_scaled(const disperse_cover_space *space, double radii) {
    disperse_cover_shape shape = space->shape;
    shape.radius = space->geo ? chord_of(radii * space->radius) : radii * shape.radius;
    return shape;
}

disperse_cover_shape disperse_cover_shape_beyond(const disperse_cover_space *space, double radii) {
    disperse_cover_shape shape = disperse_cover_shape_scaled(space, radii);
    if (space->is_cosine) {
        shape.radius = disperse_sphere_chord(radii * angle_of(space->radius)) +
                       disperse_resolution((double)shape.dimension);
    } else if (space->geo || shape.wraps) {
        /* Near its edge the map stretches a latitude's rounding twelvefold. */
        shape.radius += 2 * disperse_resolution(space->geo ? 1 : 3 * COVER_TURN);
    }
    /* A sum of many squares gathers more error than a short formula does. */
    shape.radius = disperse_round_up(shape.radius * (1 + (double)shape.dimension * DBL_EPSILON));
    return shape;
}
