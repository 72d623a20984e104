#include "spread/verify.h"

#include <math.h>

/* Shorter distances cannot be squared, and count as nothing. */
static const double speck = 1e-150;
static const double slack = 1e-14;

double plain_distance(disperse_metric metric, const double *a, const double *b) {
    const double x = fabs(a[0] - b[0]);
    const double y = fabs(a[1] - b[1]);
    return metric == DISPERSE_METRIC_LINF ? fmax(x, y) : hypot(x, y);
}

double plain_closest(disperse_metric metric, size_t count, const double *points) {
    double least = INFINITY;
    for (size_t i = 0; i < count; i++) {
        for (size_t j = 0; j < i; j++) {
            if (fabs(points[2 * i] - points[2 * j]) < least) {
                least = fmin(least, plain_distance(metric, points + 2 * i, points + 2 * j));
            }
        }
    }
    return least;
}

static bool agree(double a, double b) {
    return fabs(a - b) <= slack * fmax(a, b) + speck;
}

static double promised_ratio(const spread_answer *answer) {
    bool are_equal = answer->radii[0] > 0;
    for (size_t i = 1; i < answer->count; i++) {
        are_equal = are_equal && answer->radii[i] == answer->radii[0];
    }
    const double round = are_equal ? 2.23932 : 8.0 / 3;
    const double epsilon = answer->options.epsilon > 0 ? answer->options.epsilon : 0.01;
    return (1 + epsilon) * (answer->options.metric == DISPERSE_METRIC_LINF ? 2 : round);
}

static const char *verify_report(const spread_answer *answer) {
    const disperse_report *report = &answer->report;
    const disperse_metric metric = answer->options.metric;
    const double separation = answer->options.separation;
    if (!agree(report->value, plain_closest(metric, answer->count, answer->points))) {
        return "the value is not the closest pair's distance";
    }
    if (report->witness[0] >= report->witness[1] || report->witness[1] >= answer->count ||
        !agree(report->value, plain_distance(metric, answer->points + 2 * report->witness[0],
                                             answer->points + 2 * report->witness[1]))) {
        return "the witnesses are not a closest pair";
    }
    if (!(report->bound >= report->value)) {
        return "the bound is below the value";
    }
    if (answer->status == DISPERSE_CANCELLED || (separation > 0 && report->value >= separation)) {
        if (answer->status == DISPERSE_NOT_REACHED) {
            return "a separation that was reached is denied";
        }
        return isnan(report->guarantee) ? NULL : "a run that stopped early claims a guarantee";
    }
    if ((answer->status == DISPERSE_NOT_REACHED) != (separation > 0)) {
        return "the status does not say that the separation was missed";
    }
    if (!agree(report->guarantee, promised_ratio(answer))) {
        return "the guarantee is not the paper's";
    }
    return report->ratio <= report->guarantee * (1 + slack) ? NULL : "the guarantee is broken";
}

static const char *verify_displacement(const spread_answer *answer) {
    const disperse_report *report = &answer->report;
    if (answer->options.separation == 0) {
        return isnan(report->displacement) && isnan(report->displacement_bound)
                   ? NULL
                   : "a displacement without a separation";
    }
    double length = 0;
    for (size_t i = 0; i < answer->count; i++) {
        length = hypot(length, plain_distance(DISPERSE_METRIC_L2, answer->points + 2 * i,
                                              answer->centres + 2 * i));
    }
    const double displacement = length / sqrt((double)answer->count);
    if (!(fabs(report->displacement - displacement) <= 1e-11 * displacement + speck)) {
        return "the displacement is not the root mean square move";
    }
    return report->displacement_bound >= 0 && report->displacement_bound <= displacement + speck
               ? NULL
               : "the points moved less than their bound";
}

/* Whether a point has left a centre on which it would keep the distance. */
static bool has_strayed(const spread_answer *answer, size_t point) {
    const disperse_metric metric = answer->options.metric;
    const double *centre = answer->centres + 2 * point;
    const double separation = answer->options.separation;
    const double reached =
        separation > 0 ? fmin(separation, answer->report.value) : answer->report.value;
    const double kept = answer->status == DISPERSE_NOT_REACHED ? separation : reached;
    if (kept < speck || plain_distance(metric, centre, answer->points + 2 * point) == 0) {
        return false;
    }
    for (size_t other = 0; other < answer->count; other++) {
        if (other != point &&
            plain_distance(metric, centre, answer->points + 2 * other) < kept * (1 + slack)) {
            return false;
        }
    }
    return true;
}

const char *verify_spread(const spread_answer *answer) {
    for (size_t i = 0; i < answer->count; i++) {
        const double away =
            plain_distance(answer->options.metric, answer->points + 2 * i, answer->centres + 2 * i);
        if (!(away <= answer->radii[i] * (1 + slack) + (answer->radii[i] > 0 ? speck : 0))) {
            return "a point is outside its disk";
        }
    }
    if (answer->report.count != answer->count) {
        return "the count is wrong";
    }
    if (answer->count < 2) {
        return isnan(answer->report.value) && isnan(answer->report.bound)
                   ? NULL
                   : "a distance without a pair";
    }
    const char *fault = verify_report(answer);
    fault = fault ? fault : verify_displacement(answer);
    for (size_t i = 0;
         !fault && answer->options.algorithm == DISPERSE_SPREAD_AUTO && i < answer->count; i++) {
        fault = has_strayed(answer, i) ? "a point with room is off its centre" : NULL;
    }
    return fault;
}
