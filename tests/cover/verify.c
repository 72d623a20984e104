#include "cover/verify.h"

#include <float.h>
#include <math.h>

static const long double degree = 3.14159265358979323846264338327950288L / 180;

disperse_status answer_online(cover_answer *answer) {
    disperse_cover *cover = NULL;
    disperse_status status =
        disperse_cover_create(answer->dimension, answer->radius, &answer->options, &cover);
    if (status != DISPERSE_OK) {
        return status;
    }
    status = disperse_cover_add_many(cover, answer->count, answer->points, answer->balls, NULL,
                                     &answer->count);
    answer->ball_count = disperse_cover_count(cover);
    disperse_cover_list(cover, answer->ball_count, answer->centres, NULL);
    const disperse_status reported = disperse_cover_report(cover, &answer->report);
    disperse_cover_destroy(cover);
    return status != DISPERSE_OK ? status : reported;
}

disperse_status answer_offline(cover_answer *answer) {
    return disperse_cover_solve(answer->dimension, answer->radius, answer->count, answer->points,
                                &answer->options, answer->balls, answer->centres,
                                &answer->ball_count, &answer->report);
}

/* Vincenty's form, which is accurate at every distance. */
static long double great_circle(const double *a, const double *b) {
    const long double turn = (fmodl(b[0], 360) - fmodl(a[0], 360)) * degree;
    const long double from = a[1] * degree;
    const long double to = b[1] * degree;
    const long double sine =
        hypotl(cosl(to) * sinl(turn), cosl(from) * sinl(to) - sinl(from) * cosl(to) * cosl(turn));
    return DISPERSE_COVER_EARTH_RADIUS *
           atan2l(sine, sinl(from) * sinl(to) + cosl(from) * cosl(to) * cosl(turn));
}

long double cover_map_height(double latitude) {
    const long double pi = acosl(-1);
    return fminl(fmaxl(atanhl(sinl(latitude * pi / 180)), -pi), pi) * 180 / pi;
}

static long double cosine_distance(const double *a, const double *b, size_t dimension) {
    long double sums[3] = {0};
    for (size_t axis = 0; axis < dimension; axis++) {
        sums[0] += (long double)a[axis] * b[axis];
        sums[1] += (long double)a[axis] * a[axis];
        sums[2] += (long double)b[axis] * b[axis];
    }
    return 1 - sums[0] / sqrtl(sums[1]) / sqrtl(sums[2]);
}

long double cover_distance(const cover_answer *answer, const double *a, const double *b) {
    if (answer->options.web_map) {
        const long double degrees = hypotl(remainderl((long double)a[0] - b[0], 360),
                                           cover_map_height(a[1]) - cover_map_height(b[1]));
        return ldexpl(degrees / 360 * 512, (int)answer->options.zoom);
    }
    if (answer->options.metric == DISPERSE_METRIC_COSINE) {
        return cosine_distance(a, b, answer->dimension);
    }
    if (answer->options.geo) {
        return great_circle(a, b);
    }
    long double sum = 0;
    long double largest = 0;
    for (size_t axis = 0; axis < answer->dimension; axis++) {
        const long double difference = fabsl((long double)a[axis] - b[axis]);
        sum += difference * difference;
        largest = difference > largest ? difference : largest;
    }
    if (answer->options.algorithm == DISPERSE_COVER_HEX_LATTICE) {
        sum += ((long double)a[0] - b[0]) * ((long double)a[1] - b[1]);
    }
    return answer->options.metric == DISPERSE_METRIC_L2 ? sqrtl(sum) : largest;
}

/* What the manual allows for rounding. */
static double slack_at(const cover_answer *answer, const double *point) {
    double slack = 1e-13 * answer->radius;
    if (answer->options.geo) {
        return slack + (answer->radius < 1.9e7 ? 1e-7 : 1);
    }
    if (answer->options.algorithm == DISPERSE_COVER_GRID) {
        for (size_t axis = 0; axis < answer->dimension; axis++) {
            slack = fmax(slack, 4 * DBL_EPSILON * fabs(point[axis]));
        }
    }
    return slack;
}

static const double *point_at(const cover_answer *answer, size_t i) {
    return answer->points + i * answer->dimension;
}

static long double distance_to_ball(const cover_answer *answer, size_t i, size_t ball) {
    return cover_distance(answer, point_at(answer, i), answer->centres + ball * answer->dimension);
}

static const char *verify_report(const cover_answer *answer) {
    const disperse_report *report = &answer->report;
    const size_t opened = answer->ball_count - answer->options.existing_count;
    if (report->count != answer->count || report->value != (double)opened) {
        return "the report miscounts";
    }
    if (!(report->bound <= report->value && report->bound >= (opened > 0))) {
        return "the bound is out of range";
    }
    return report->ratio == (opened > 0 ? report->value / report->bound : 1) ? NULL
                                                                             : "the ratio is wrong";
}

const char *verify_cover(const cover_answer *answer) {
    size_t used = answer->options.existing_count;
    for (size_t i = 0; i < used * answer->dimension; i++) {
        if (answer->centres[i] != answer->options.existing[i]) {
            return "an existing ball moved";
        }
    }
    for (size_t i = 0; i < answer->count; i++) {
        const size_t ball = answer->balls[i];
        if (ball > used || ball >= answer->ball_count) {
            return "balls are not numbered in order of first use";
        }
        used += ball == used;
        if (!(distance_to_ball(answer, i, ball) <=
              answer->radius + slack_at(answer, point_at(answer, i)))) {
            return "a point is outside its ball";
        }
    }
    return used == answer->ball_count ? verify_report(answer) : "a new ball is empty";
}

const char *verify_online(const cover_answer *answer) {
    const char *fault = verify_cover(answer);
    size_t open = answer->options.existing_count;
    for (size_t i = 0; i < answer->count && !fault; i++) {
        const size_t own = answer->balls[i];
        const long double to_own = distance_to_ball(answer, i, own);
        const long double floor =
            (own == open ? answer->radius : to_own) - slack_at(answer, point_at(answer, i));
        for (size_t ball = 0; ball < open; ball++) {
            if (distance_to_ball(answer, i, ball) < floor) {
                return own == open ? "a ball was opened for a covered point"
                                   : "a point passed over a nearer ball";
            }
        }
        if (own == open && answer->options.algorithm == DISPERSE_COVER_CENTERED &&
            to_own > slack_at(answer, point_at(answer, i))) {
            return "a ball is not centred on its first point";
        }
        open += own == open;
    }
    return fault;
}

/* The radius of the smallest ball round three points of the plane. */
static long double enclosing_radius(const cover_answer *answer, size_t i, size_t j, size_t k) {
    const long double a = cover_distance(answer, point_at(answer, j), point_at(answer, k));
    const long double b = cover_distance(answer, point_at(answer, i), point_at(answer, k));
    const long double c = cover_distance(answer, point_at(answer, i), point_at(answer, j));
    const long double longest = fmaxl(a, fmaxl(b, c));
    const long double shortest = fminl(a, fminl(b, c));
    if (answer->options.metric == DISPERSE_METRIC_LINF || shortest <= 1e-15L * longest ||
        2 * longest * longest >= a * a + b * b + c * c) {
        return longest / 2;
    }
    /* The law of sines, at the widest angle. */
    const long double middle = a + b + c - longest - shortest;
    const long double cosine =
        (shortest * shortest - (longest - middle) * (longest + middle)) / (2 * shortest * middle);
    return longest / (2 * sqrtl(1 - cosine * cosine));
}

size_t fewest_balls(const cover_answer *answer, double radius) {
    const size_t all = ((size_t)1 << answer->count) - 1;
    /* By Helly's theorem a set fits in one ball when every three of its points do. */
    bool too_wide[1 << VERIFY_MOST_FOR_OPTIMUM] = {false};
    for (size_t i = 0; i < answer->count; i++) {
        for (size_t j = 0; j < i; j++) {
            for (size_t k = 0; k <= j; k++) {
                too_wide[1U << i | 1U << j | 1U << k] = enclosing_radius(answer, i, j, k) > radius;
            }
        }
    }
    size_t fewest[1 << VERIFY_MOST_FOR_OPTIMUM] = {0};
    for (size_t set = 1; set <= all; set++) {
        fewest[set] = answer->count;
        for (size_t part = (set - 1) & set; part > 0; part = (part - 1) & set) {
            const size_t split = fewest[part] + fewest[set ^ part];
            fewest[set] = split < fewest[set] ? split : fewest[set];
            too_wide[set] = too_wide[set] || too_wide[part];
        }
        fewest[set] = too_wide[set] ? fewest[set] : 1;
    }
    return fewest[all];
}

const char *verify_against_optimum(const cover_answer *answer) {
    if (answer->report.bound > (double)fewest_balls(answer, answer->radius)) {
        return "the bound is above the optimum";
    }
    double slack = 0;
    for (size_t i = 0; i < answer->count; i++) {
        slack = fmax(slack, slack_at(answer, point_at(answer, i)));
    }
    const double optimum = (double)fewest_balls(answer, answer->radius - slack);
    return answer->report.value <= answer->report.guarantee * optimum ? NULL
                                                                      : "the guarantee is broken";
}
