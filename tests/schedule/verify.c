#include "schedule/verify.h"

#include <math.h>

disperse_status solve_schedule(schedule_answer *answer) {
    disperse_domain *domain = NULL;
    disperse_status status = region_create(&answer->shape, (disperse_allocator){0}, &domain);
    if (status == DISPERSE_OK) {
        status = disperse_schedule_solve(domain, answer->count, answer->stays, &answer->options,
                                         answer->positions, &answer->report);
    }
    disperse_domain_destroy(domain);
    return status;
}

double smallest_at(const schedule_answer *answer, double time) {
    const region *shape = &answer->shape;
    const disperse_schedule_options *options = &answer->options;
    double least = INFINITY;
    for (size_t i = 0; i < answer->count; i++) {
        if (!is_present(answer, i, time)) {
            continue;
        }
        const double *point = answer->positions + i * shape->dimension;
        least = options->no_boundary ? least : fmin(least, region_depth(shape, point));
        least = region_nearest(shape, point, options->existing_count, options->existing, least);
        for (size_t j = 0; j < i; j++) {
            if (is_present(answer, j, time)) {
                least = region_nearest(shape, point, 1, answer->positions + j * shape->dimension,
                                       least);
            }
        }
    }
    return least;
}

double next_time(const schedule_answer *answer, double after) {
    double next = INFINITY;
    for (size_t i = 0; i < 2 * answer->count; i++) {
        next = answer->stays[i] > after && answer->stays[i] < next ? answer->stays[i] : next;
    }
    return next;
}

double integral_of(const schedule_answer *answer) {
    double integral = 0;
    double time = next_time(answer, -(double)INFINITY);
    while (isfinite(time)) {
        const double next = next_time(answer, time);
        const double smallest = smallest_at(answer, time);
        integral += isinf(smallest) ? 0 : (next - time) * smallest;
        time = next;
    }
    return integral;
}

const char *verify_schedule(const schedule_answer *answer) {
    const region *shape = &answer->shape;
    const double slack = region_slack(shape);
    double total_time = 0;
    for (size_t i = 0; i < answer->count; i++) {
        if (!(region_depth(shape, answer->positions + i * shape->dimension) >= -slack)) {
            return "a position is outside";
        }
        total_time += answer->stays[2 * i + 1] - answer->stays[2 * i];
    }
    const disperse_report *report = &answer->report;
    if (!(fabs(report->value - integral_of(answer)) <= slack * total_time)) {
        return "the value is not the integral";
    }
    if (!(fabs(report->bound - report->ratio * report->value) <= 1e-12 * report->bound)) {
        return "the ratio is not the bound over the value";
    }
    if (report->value > report->bound || report->ratio > report->guarantee) {
        return "the ratio is below 1 or past the guarantee";
    }
    return report->count == answer->count ? NULL : "the count is wrong";
}
