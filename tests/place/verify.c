#include "place/verify.h"

#include <math.h>
#include <stdlib.h>

double clearance_among(const placement *run, const double *point, size_t count) {
    const disperse_place_options *options = &run->options;
    double least = options->no_boundary || options->margin > 0
                       ? (double)INFINITY
                       : (1 + options->half_margin) * region_depth(&run->shape, point);
    least = region_nearest(&run->shape, point, options->existing_count, options->existing, least);
    return region_nearest(&run->shape, point, count, run->points, least);
}

const char *verify_new_position(placement *run) {
    const double slack = region_slack(&run->shape);
    const double *point = run->points + run->count * run->shape.dimension;
    run->smallest = fmin(run->smallest, clearance_among(run, point, run->count++));
    disperse_report report;
    if (!(region_depth(&run->shape, point) >= run->options.margin - slack) ||
        !(run->smallest > 0)) {
        return "a point is outside or repeated";
    }
    if (disperse_place_report(run->place, &report) != DISPERSE_OK) {
        return "there is no report";
    }
    if (isinf(run->smallest)) {
        return isnan(report.value) && isnan(report.bound) ? NULL : "a distance where there is none";
    }
    if (!(fabs(report.value - run->smallest) <= (1 + run->options.half_margin) * slack)) {
        return "the value is not the smallest distance";
    }
    if (!(report.bound >= report.value) || report.ratio != report.bound / report.value) {
        return "the ratio is not the bound over the value";
    }
    return report.ratio > report.guarantee ? "the ratio is past the guarantee" : NULL;
}

const char *verify_layout(const placement *run, double separation, const disperse_report *report) {
    const double slack = 4 * region_slack(&run->shape);
    double smallest = INFINITY;
    for (size_t i = 0; i < report->count; i++) {
        const double *point = run->points + i * run->shape.dimension;
        smallest = fmin(smallest, clearance_among(run, point, i));
        if (!(region_depth(&run->shape, point) >= run->options.margin - slack)) {
            return "a point is outside";
        }
    }
    if (separation > 0 &&
        (smallest < separation - slack || report->value != (double)report->count)) {
        return "the separation is not kept, or the value is not the count";
    }
    if (separation == 0 && isinf(smallest)) {
        return isnan(report->value) ? NULL : "a distance where there is none";
    }
    if (separation == 0 && !(fabs(report->value - smallest) <= slack)) {
        return "the value is not the smallest distance";
    }
    return !(report->bound >= report->value) || report->ratio > report->guarantee
               ? "the bound or the guarantee is false"
               : NULL;
}

const char *verify_greedy_choice(const placement *run, double epsilon, int probes,
                                 disperse_random *random) {
    const size_t before = run->count - 1;
    const double taken = clearance_among(run, run->points + before * run->shape.dimension, before);
    for (int i = 0; i < probes; i++) {
        double probe[DISPERSE_DOMAIN_MAX_DIMENSION];
        region_draw(&run->shape, random, probe);
        if (region_depth(&run->shape, probe) >= run->options.margin &&
            (1 - epsilon) * clearance_among(run, probe, before) > taken) {
            return "a wider gap was missed";
        }
    }
    return NULL;
}

static size_t cell_along(double coordinate, size_t cells) {
    return (size_t)fmin(fmax(coordinate, 0) * (double)cells, (double)cells - 1);
}

/* Cells are no narrower than the smallest distance so far, so the nine round a point suffice. */
static void sweep_cells(size_t first, size_t end, const double *points, size_t cells,
                        size_t *latest, size_t *earlier, double *smallest) {
    for (size_t i = 0; i < end; i++) {
        const double *point = points + 2 * i;
        const size_t column = 1 + cell_along(point[0], cells);
        const size_t row = 1 + cell_along(point[1], cells);
        if (i >= first) {
            double least = fmin(fmin(point[0], 1 - point[0]), fmin(point[1], 1 - point[1]));
            for (size_t near = 0; near < 9; near++) {
                const size_t cell = (row + near / 3 - 1) * (cells + 2) + column + near % 3 - 1;
                for (size_t other = latest[cell]; other > 0; other = earlier[other - 1]) {
                    const double x = point[0] - points[2 * other - 2];
                    const double y = point[1] - points[2 * other - 1];
                    least = x * x + y * y < least * least ? sqrt(x * x + y * y) : least;
                }
            }
            smallest[i] = i > 0 ? fmin(smallest[i - 1], least) : least;
        }
        earlier[i] = latest[row * (cells + 2) + column];
        latest[row * (cells + 2) + column] = i + 1;
    }
}

bool smallest_in_square(size_t count, const double *points, double *smallest) {
    for (size_t done = 0; done < count;) {
        const size_t end = 2 * done + 1 < count ? 2 * done + 1 : count;
        const double fitting = done > 0 && smallest[done - 1] > 0 ? 1 / smallest[done - 1] : 1;
        const size_t cells = (size_t)fmin(fitting, 2 * sqrt((double)end));
        size_t *latest = calloc((cells + 2) * (cells + 2) + end, sizeof *latest);
        if (!latest) {
            return false;
        }
        sweep_cells(done, end, points, cells, latest, latest + (cells + 2) * (cells + 2), smallest);
        free(latest);
        done = end;
    }
    return true;
}
