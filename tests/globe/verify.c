#include "globe/verify.h"

#include <math.h>

enum { SAMPLES_AN_EDGE = 24, NARROWINGS = 45, GRID = 16 };

static const double radian = HALF_TURN / 180;

/* In metres. Near the antipode, an arc has half the digits of its chord. */
static double slack(double length) {
    return 1e-5 + (length > 179 * DEGREE ? 10 : 1e-9 * length);
}

disperse_status region_create(const region *shape, disperse_allocator allocator,
                              disperse_domain **domain) {
    const disperse_domain_options options = {.allocator = allocator, .geo = true};
    const disperse_polygon ring = {shape->corners, &shape->count, 1, NULL, 0};
    return shape->count == 1
               ? disperse_domain_create_ball(2, shape->corners, shape->radius, &options, domain)
               : disperse_domain_create_polygon(&ring, &options, domain);
}

double metres_apart(const double *a, const double *b) {
    const double share =
        pow(sin((a[1] - b[1]) * radian / 2), 2) +
        cos(a[1] * radian) * cos(b[1] * radian) * pow(sin((a[0] - b[0]) * radian / 2), 2);
    return 2 * EARTH * asin(sqrt(fmin(share, 1)));
}

static double along_edge(const double *from, const double *to, double t, const double *point) {
    t = fmin(fmax(t, 0), 1);
    return metres_apart(
        (double[]){from[0] + t * (to[0] - from[0]), from[1] + t * (to[1] - from[1])}, point);
}

/* Narrows down on each sample that is nearer than its neighbours. */
static double to_edge(const double *from, const double *to, const double *point) {
    double samples[SAMPLES_AN_EDGE + 3];
    for (int i = 0; i < SAMPLES_AN_EDGE + 3; i++) {
        samples[i] = along_edge(from, to, (i - 1.0) / SAMPLES_AN_EDGE, point);
    }
    double least = INFINITY;
    for (int i = 1; i < SAMPLES_AN_EDGE + 2; i++) {
        if (samples[i] > samples[i - 1] || samples[i] > samples[i + 1]) {
            continue;
        }
        double t = (i - 1.0) / SAMPLES_AN_EDGE;
        double best = samples[i];
        for (int step = 0; step < 2 * NARROWINGS; step++) {
            const double tried = t + ldexp(step % 2 ? 0.5 : -0.5, -(step / 2)) / SAMPLES_AN_EDGE;
            const double distance = along_edge(from, to, tried, point);
            t = distance < best ? tried : t;
            best = fmin(best, distance);
        }
        least = fmin(least, best);
    }
    return least;
}

double region_depth(const region *shape, const double *point) {
    if (shape->count == 1) {
        return shape->radius < 180 * DEGREE ? shape->radius - metres_apart(shape->corners, point)
                                            : (double)INFINITY;
    }
    const bool is_band = shape->corners[2] - shape->corners[0] == 360;
    const double y = fmin(point[1], 90 - 1e-13);
    double least = INFINITY;
    bool inside = false;
    for (size_t i = 0; i < shape->count; i++) {
        const double *from = shape->corners + 2 * i;
        const double *to = shape->corners + 2 * ((i + 1) % shape->count);
        if (fabs(from[1] + to[1]) < 180 && !(is_band && from[0] == to[0])) {
            least = fmin(least, to_edge(from, to, point));
        }
        for (int turn = -2; (from[1] > y) != (to[1] > y) && turn <= 2; turn++) {
            inside ^= point[0] + 360 * turn <
                      from[0] + (y - from[1]) / (to[1] - from[1]) * (to[0] - from[0]);
        }
    }
    return inside ? least : -least;
}

/* From the boundary and the existing points; negative outside. */
static double room_at(const region *shape, const disperse_place_options *options,
                      const double *point, double rounding) {
    const double depth = region_depth(shape, point) - options->margin;
    double room = options->half_margin && isfinite(depth)       ? fmin(2 * depth, 180 * DEGREE)
                  : options->no_boundary || options->margin > 0 ? (double)INFINITY
                                                                : depth;
    for (size_t i = 0; i < options->existing_count; i++) {
        room = fmin(room, metres_apart(point, options->existing + 2 * i));
    }
    return depth < -rounding ? -1 : room;
}

static const char *verify(const region *shape, const disperse_place_options *options, size_t count,
                          const double *points, const disperse_report *report, double *rooms) {
    double least = INFINITY;
    for (size_t i = 0; i < count; i++) {
        rooms[i] = room_at(shape, options, points + 2 * i, slack(0));
        if (rooms[i] < 0 || fabs(points[2 * i]) > 180 || fabs(points[2 * i + 1]) > 90) {
            return "a point is outside";
        }
        for (size_t j = 0; j < i; j++) {
            rooms[i] = fmin(rooms[i], metres_apart(points + 2 * i, points + 2 * j));
        }
        least = fmin(least, rooms[i]);
    }
    if (isinf(least)) {
        return isnan(report->value) ? NULL : "a value without a distance";
    }
    return !(fabs(report->value - least) <= slack(least))                  ? "wrong value"
           : report->ratio < 1 || report->ratio > report->guarantee + 1e-6 ? "wrong ratio"
                                                                           : NULL;
}

const char *verify_layout(const region *shape, const disperse_place_options *options, size_t count,
                          const double *points, const disperse_report *report) {
    double rooms[MOST_POINTS];
    return verify(shape, options, count, points, report, rooms);
}

const char *verify_greedy(const region *shape, const disperse_place_options *options, size_t count,
                          const double *points, const disperse_report *report) {
    double rooms[MOST_POINTS];
    const char *fault = verify(shape, options, count, points, report, rooms);
    double low[2] = {INFINITY, INFINITY};
    double high[2] = {-(double)INFINITY, -(double)INFINITY};
    for (size_t i = 0; i < 2 * count; i++) {
        low[i % 2] = fmin(low[i % 2], points[i]);
        high[i % 2] = fmax(high[i % 2], points[i]);
    }
    for (int cell = 0; !fault && count > 0 && cell < GRID * GRID; cell++) {
        const int row = cell / GRID;
        const double probe[] = {low[0] + (high[0] - low[0]) * (cell % GRID + 0.4) / GRID,
                                low[1] + (high[1] - low[1]) * (row + 0.4) / GRID};
        double room = room_at(shape, options, probe, 0);
        for (size_t i = 0; !fault && i < count; i++) {
            fault = rooms[i] < (1 - options->epsilon) * room ? "a wider gap was missed" : NULL;
            room = fmin(room, metres_apart(probe, points + 2 * i));
        }
    }
    return fault;
}

const char *verify_spread(size_t count, const double *centres, const double *radii,
                          const disperse_spread_options *options, const double *points,
                          const disperse_report *report) {
    const double *sizes = options->circles;
    const double goal = sizes                     ? 1
                        : options->separation > 0 ? options->separation
                                                  : (double)INFINITY;
    double least = INFINITY;
    double squares = 0;
    for (size_t i = 0; i < count; i++) {
        const double move = metres_apart(centres + 2 * i, points + 2 * i);
        double at_home = INFINITY;
        for (size_t j = 0; j < count; j++) {
            const double unit = sizes ? sizes[i] + sizes[j] + options->gap : 1;
            if (j != i && unit > 0) {
                least = fmin(least, metres_apart(points + 2 * i, points + 2 * j) / unit);
                at_home = fmin(at_home, metres_apart(centres + 2 * i, points + 2 * j) / unit);
            }
        }
        if ((radii && move > radii[i] * (1 + 1e-9) + 1e-8) || fabs(points[2 * i]) > 180) {
            return "a point is out of reach";
        }
        if (!options->domain && move > 1e-8 &&
            at_home > fmin(report->value, goal) * (1 + 1e-6) + 1e-7) {
            return "a point with room has moved";
        }
        squares += move * move;
    }
    const double displacement = sqrt(squares / (double)count);
    return isfinite(least) && !(fabs(report->value - least) <= slack(least) + 1e-7 * least)
               ? "wrong value"
           : report->bound < report->value ? "wrong bound"
           : fabs(report->displacement - displacement) > slack(displacement) ||
                   report->displacement_bound > displacement + slack(0)
               ? "wrong displacement"
               : NULL;
}
