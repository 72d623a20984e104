#include "spread/verify_symbols.h"

#include <math.h>

enum { SAMPLES_A_SIDE = 16 };

static const double rounding = 1e-12;

/* Half a symbol's extent, without the gap. */
static double half_size(const disperse_spread_options *options, size_t i, size_t axis) {
    if (options->boxes) {
        return options->boxes[2 * i + axis] / 2;
    }
    return options->circles ? options->circles[i] : 0;
}

/* The scale at which symbol i at `place` touches j, or for plain points their distance. */
static double room_between(const spread_answer *answer, size_t i, const double *place, size_t j) {
    const disperse_spread_options *options = &answer->options;
    const double *other = answer->points + 2 * j;
    if (!options->boxes && !options->circles) {
        return plain_distance(options->metric, place, other);
    }
    double room = 0;
    for (size_t axis = 0; axis < 2; axis++) {
        const double reach =
            half_size(options, i, axis) + half_size(options, j, axis) + options->gap;
        const double apart = options->boxes ? fabs(place[axis] - other[axis])
                                            : plain_distance(DISPERSE_METRIC_L2, place, other);
        room = fmax(room, reach > 0 ? apart / reach : (double)INFINITY);
    }
    return room;
}

static double least_room(const spread_answer *answer, size_t i, const double *place) {
    double room = INFINITY;
    for (size_t j = 0; j < answer->count; j++) {
        room = j == i ? room : fmin(room, room_between(answer, i, place, j));
    }
    return room;
}

/* How far the symbol stays from the boundary; for a box, the least over a grid of its points. */
static double clearance(const spread_answer *answer, const region *shape, size_t i,
                        const double *place, double scale) {
    const disperse_spread_options *options = &answer->options;
    if (!options->boxes) {
        return region_depth(shape, place) - (options->circles ? scale * options->circles[i] : 0);
    }
    double least = INFINITY;
    for (int row = 0; row <= SAMPLES_A_SIDE; row++) {
        for (int column = 0; column <= SAMPLES_A_SIDE; column++) {
            const double point[2] = {
                place[0] + scale * half_size(options, i, 0) * (2.0 * column / SAMPLES_A_SIDE - 1),
                place[1] + scale * half_size(options, i, 1) * (2.0 * row / SAMPLES_A_SIDE - 1)};
            least = fmin(least, region_depth(shape, point));
        }
    }
    return least;
}

static const char *verify_one(const spread_answer *answer, const region *shape, size_t i,
                              double scale) {
    const disperse_spread_options *options = &answer->options;
    const double *centre = answer->centres + 2 * i;
    const double *point = answer->points + 2 * i;
    if (!(plain_distance(options->metric, point, centre) <=
          (answer->radii ? answer->radii[i] * (1 + 1e-15) : (double)INFINITY))) {
        return "a symbol passed its limit";
    }
    const size_t held = options->along == DISPERSE_SPREAD_ALONG_X;
    if (options->along && point[held] != centre[held]) {
        return "a symbol left its axis";
    }
    if (shape && clearance(answer, shape, i, point, scale) < -region_slack(shape)) {
        return "a symbol left the region";
    }
    const double between_samples =
        options->boxes
            ? scale * (options->boxes[2 * i] + options->boxes[2 * i + 1]) / SAMPLES_A_SIDE
            : 0;
    const bool fits_at_home = least_room(answer, i, centre) > scale * (1 + rounding) &&
                              (!shape || clearance(answer, shape, i, centre, scale) >
                                             between_samples + region_slack(shape));
    const bool has_moved = point[0] != centre[0] || point[1] != centre[1];
    return fits_at_home && has_moved && answer->status != DISPERSE_CANCELLED
               ? "a symbol with room on its centre is elsewhere"
               : NULL;
}

static const char *verify_report(const spread_answer *answer, double aim, double tightest,
                                 double displacement) {
    const disperse_report *report = &answer->report;
    const bool is_at_wall = answer->options.domain && report->witness[1] == DISPERSE_NONE &&
                            report->value < fmin(aim, tightest);
    if (answer->count > 1 && !is_at_wall && report->value != tightest &&
        !(fabs(report->value - tightest) <= rounding * report->value)) {
        return "the value is not the scale";
    }
    if (report->bound < report->value) {
        return "the bound is below the value";
    }
    if (isinf(aim)) {
        return NULL;
    }
    if (answer->status != DISPERSE_CANCELLED &&
        (answer->status == DISPERSE_NOT_REACHED) != (report->value < aim)) {
        return "the status does not match the value";
    }
    if (!(fabs(report->displacement - displacement) <= 1e-9 * displacement + 1e-150)) {
        return "the displacement is wrong";
    }
    return report->displacement_bound <= displacement ? NULL
                                                      : "the displacement is below its bound";
}

const char *verify_symbols(const spread_answer *answer, const region *shape) {
    const disperse_spread_options *options = &answer->options;
    const double wish = options->circles || options->boxes ? 1 : options->separation + options->gap;
    const double aim = wish > 0 ? wish : (double)INFINITY;
    double tightest = INFINITY;
    double displacement = 0;
    for (size_t i = 0; i < answer->count; i++) {
        const char *fault = verify_one(answer, shape, i, fmin(answer->report.value, aim));
        if (fault) {
            return fault;
        }
        const double *point = answer->points + 2 * i;
        tightest = fmin(tightest, least_room(answer, i, point));
        displacement =
            hypot(displacement, plain_distance(DISPERSE_METRIC_L2, point, answer->centres + 2 * i) /
                                    sqrt((double)answer->count));
    }
    return verify_report(answer, aim, tightest, displacement);
}
