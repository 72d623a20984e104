#include "intervals/verify.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

typedef struct placed {
    double point;
    size_t index;
} placed;

static int compare_placed(const void *left, const void *right) {
    const placed *a = left;
    const placed *b = right;
    return (a->point > b->point) - (a->point < b->point);
}

static placed *sorted_points(const intervals_answer *answer) {
    placed *sorted = calloc(answer->count + 1, sizeof *sorted);
    if (!sorted) {
        abort();
    }
    for (size_t i = 0; i < answer->count; i++) {
        sorted[i] = (placed){answer->points[i], i};
    }
    qsort(sorted, answer->count, sizeof *sorted, compare_placed);
    return sorted;
}

/* What rounding the coordinates may cost. */
static double tolerance_of(const intervals_answer *answer) {
    double magnitude = answer->options.cycle;
    for (size_t end = 0; end < 2 * answer->count; end++) {
        magnitude = fmax(magnitude, fabs(answer->intervals[end]));
    }
    return 8 * (DBL_EPSILON * magnitude + DBL_TRUE_MIN);
}

static bool holds(const double *interval, double point, double cycle) {
    const double lo = interval[0];
    const double hi = interval[1];
    if (cycle > 0 && !(point >= 0 && point < cycle)) {
        return false;
    }
    if (lo > hi) {
        return point >= lo || point <= hi;
    }
    return (point >= lo && point <= hi) || (cycle > 0 && point == 0 && hi == cycle);
}

const char *verify_placement(const intervals_answer *answer) {
    const size_t count = answer->count;
    const double cycle = answer->options.cycle;
    for (size_t i = 0; i < count; i++) {
        if (!holds(&answer->intervals[2 * i], answer->points[i], cycle)) {
            return "a point is outside its interval";
        }
    }
    if (count < 2) {
        return isnan(answer->report.value) ? NULL : "a value without a pair";
    }
    placed *sorted = sorted_points(answer);
    double closest = cycle > 0 ? cycle - sorted[count - 1].point + sorted[0].point : INFINITY;
    for (size_t i = 1; i < count; i++) {
        closest = fmin(closest, sorted[i].point - sorted[i - 1].point);
    }
    free(sorted);
    const double error = cycle > 0 ? 4 * DBL_EPSILON * closest : 0;
    return fabs(closest - answer->report.value) <= error ? NULL
                                                         : "the value is not the closest pair";
}

/* Tries every way to extend an order of `taken` intervals that allows `gap`. */
static long double best_on_line(const intervals_answer *answer, size_t *order, size_t taken,
                                long double gap, long double best) {
    if (taken == answer->count) {
        return gap;
    }
    for (size_t next = 0; next < answer->count; next++) {
        long double narrowed = gap;
        for (size_t i = 0; i < taken; i++) {
            const long double room =
                (long double)answer->intervals[2 * next + 1] - answer->intervals[2 * order[i]];
            narrowed = order[i] == next ? -1 : fminl(narrowed, room / (long double)(taken - i));
        }
        if (narrowed > best) {
            order[taken] = next;
            best = fmaxl(best, best_on_line(answer, order, taken + 1, narrowed, best));
        }
    }
    return best;
}

typedef struct met_arc {
    size_t index;
    int turns;
} met_arc;

/* From the lo of one arc to the hi of another, `laps` further on. */
static long double room_between(const intervals_answer *answer, met_arc from, met_arc to,
                                int laps) {
    const double *last = &answer->intervals[2 * to.index];
    const int turns = to.turns + (last[0] > last[1]) + laps - from.turns;
    return (long double)answer->options.cycle * turns - answer->intervals[2 * from.index] + last[1];
}

/* As on a line, but an arc can be met in several turns, and each is followed by all the others. */
static long double best_on_cycle(const intervals_answer *answer, met_arc *order, size_t taken,
                                 long double gap, long double best) {
    const size_t count = answer->count;
    if (taken == count) {
        return gap;
    }
    for (size_t choice = 0; choice < 4 * count; choice++) {
        const met_arc next = {choice / 4, (int)(choice % 4) - 1};
        long double narrowed = gap;
        for (size_t i = 0; i < taken && narrowed > best; i++) {
            const long double ahead =
                room_between(answer, order[i], next, 0) / (long double)(taken - i);
            const long double behind =
                room_between(answer, next, order[i], 1) / (long double)(count + i - taken);
            narrowed = order[i].index == next.index ? -1 : fminl(narrowed, fminl(ahead, behind));
        }
        if (narrowed > best) {
            order[taken] = next;
            best = fmaxl(best, best_on_cycle(answer, order, taken + 1, narrowed, best));
        }
    }
    return best;
}

static const char *verify_witnesses(const intervals_answer *answer, double tolerance) {
    const disperse_report *report = &answer->report;
    const double cycle = answer->options.cycle;
    const double count = (double)answer->count;
    if (cycle > 0 && report->witness[0] == DISPERSE_NONE && report->witness[1] == DISPERSE_NONE) {
        return fabs(report->bound - cycle / count) <= tolerance ? NULL : "no witnesses";
    }
    if (report->witness[0] >= answer->count || report->witness[1] >= answer->count ||
        report->witness[0] == report->witness[1]) {
        return "the witnesses are not two intervals";
    }
    const double lo = answer->intervals[2 * report->witness[0]];
    const double hi = answer->intervals[2 * report->witness[1] + 1];
    for (int turns = -1; turns <= 2; turns++) {
        const double room = turns * cycle - lo + hi;
        const double gaps = report->bound > 0 ? round(room / report->bound) : 1;
        if (fabs(room / fmin(fmax(gaps, 1), count - 1) - report->bound) <= 2 * tolerance) {
            return NULL;
        }
    }
    return "the witnesses do not give the bound";
}

const char *verify_intervals(const intervals_answer *answer) {
    const disperse_report *report = &answer->report;
    const char *fault = verify_placement(answer);
    if (fault || answer->count < 2) {
        return fault;
    }
    const double tolerance = tolerance_of(answer);
    if (!(report->value <= report->bound && report->bound <= report->value + 2 * tolerance)) {
        return "the value does not meet the bound";
    }
    if (answer->count <= MOST_BY_BRUTE_FORCE) {
        size_t order[MOST_BY_BRUTE_FORCE];
        met_arc arcs[MOST_BY_BRUTE_FORCE] = {{0}};
        const long double share = (long double)answer->options.cycle / (long double)answer->count;
        const long double best = answer->options.cycle > 0
                                     ? best_on_cycle(answer, arcs, 1, share, report->bound)
                                     : best_on_line(answer, order, 0, INFINITY, -1);
        if (report->bound < best * (1 - 4 * LDBL_EPSILON)) {
            return "the bound is below the optimum";
        }
    }
    return verify_witnesses(answer, tolerance);
}

/* Whether a point that is not midway is stopped by the end of its interval. */
static bool is_balanced(const intervals_answer *answer, placed at, double before, double after,
                        double tolerance) {
    const double cycle = answer->options.cycle;
    const double *interval = &answer->intervals[2 * at.index];
    if (fabs(after - before) <= tolerance) {
        return true;
    }
    const double distance = fabs(at.point - interval[after > before]);
    return distance <= tolerance || fabs(distance - cycle) <= tolerance;
}

const char *verify_even(const intervals_answer *answer) {
    const size_t count = answer->count;
    const double cycle = answer->options.cycle;
    placed *sorted = sorted_points(answer);
    const double around =
        cycle > 0 ? cycle - sorted[count - 1].point + sorted[0].point : (double)INFINITY;
    const double tolerance = tolerance_of(answer);
    bool balanced = true;
    for (size_t i = 0; i < count; i++) {
        const double before = i > 0 ? sorted[i].point - sorted[i - 1].point : around;
        const double after = i + 1 < count ? sorted[i + 1].point - sorted[i].point : around;
        balanced &= is_balanced(answer, sorted[i], before, after, tolerance);
    }
    free(sorted);
    return balanced ? NULL : "a point is off balance";
}

typedef struct standing {
    double move;       /* from its target, the short way */
    double slack[2];   /* to its lower and upper limits */
    double gap, pitch; /* to the next label: as placed, and as asked for */
    bool is_opposite;  /* its target, so that the move has no one direction */
} standing;

static standing standing_of(const intervals_answer *answer, placed at, placed next, double scale) {
    const disperse_intervals_options *options = &answer->options;
    const double cycle = options->cycle;
    const double *ends = answer->intervals ? &answer->intervals[2 * at.index] : NULL;
    const double half = options->lengths ? options->lengths[at.index] / 2 : 0;
    const double span = ends ? ends[1] - ends[0] + (ends[0] > ends[1] ? cycle : 0) : 0;
    const double from = options->targets ? options->targets[at.index]
                        : ends           ? ends[0] + span / 2
                                         : 0;
    standing label = {cycle > 0 ? remainder(at.point - from, cycle) : at.point - from,
                      {INFINITY, INFINITY},
                      next.point - at.point,
                      half + (options->lengths ? options->lengths[next.index] / 2 : 0) +
                          options->separation,
                      false};
    label.is_opposite = cycle > 0 && fabs(label.move) > cycle * (0.5 - 1e-12);
    if (ends && !(cycle > 0 && ends[0] == 0 && ends[1] == cycle)) {
        label.slack[0] = at.point - ends[0] + (at.point < ends[0] ? cycle : 0);
        label.slack[1] = span - label.slack[0];
    }
    if (options->within[0] < options->within[1]) {
        label.slack[0] = fmin(label.slack[0], at.point - scale * half - options->within[0]);
        label.slack[1] = fmin(label.slack[1], options->within[1] - at.point - scale * half);
    }
    return label;
}

/* Whether some run with free room on that side would gain by sliding there. */
static bool can_slide(const standing *labels, size_t count, size_t side, double scale,
                      double tolerance) {
    for (size_t start = 0; start < count; start++) {
        double pull = 0;
        for (size_t taken = 0; taken < count; taken++) {
            const size_t at = (side ? start + count - taken : start + taken) % count;
            const standing *outer = &labels[side ? at : (at + count - 1) % count];
            const bool touches = outer->gap <= scale * outer->pitch + tolerance;
            if (touches != (taken > 0) || labels[at].slack[side] <= tolerance) {
                break;
            }
            pull += labels[at].is_opposite ? -fabs(labels[at].move)
                    : side                 ? -labels[at].move
                                           : labels[at].move;
            if (pull > tolerance * (double)count) {
                return true;
            }
        }
    }
    return false;
}

static const char *judge_labels(const intervals_answer *answer, const standing *labels,
                                double scale, double tolerance) {
    const disperse_report *report = &answer->report;
    const size_t count = answer->count;
    const bool has_lengths = answer->options.lengths != NULL;
    long double squares = 0;
    bool shows_order = true; /* points that coincide hide it */
    bool is_tight = has_lengths && (scale < 1 || !isfinite(report->value));
    for (size_t i = 0; i < count; i++) {
        const double kept = report->value * (has_lengths ? labels[i].pitch : 1);
        const double error = tolerance + 8 * DBL_EPSILON * kept + report->value * DBL_MIN;
        if (labels[i].slack[0] < -tolerance || labels[i].slack[1] < -tolerance ||
            (answer->intervals &&
             !holds(&answer->intervals[2 * i], answer->points[i], answer->options.cycle))) {
            return "a label is outside its limits";
        }
        if (labels[i].gap < kept - error) {
            return "two labels are closer than the value";
        }
        is_tight |= count == 1 || labels[i].gap <= kept + error;
        shows_order &= labels[i].gap > tolerance;
        squares += (long double)labels[i].move * labels[i].move;
    }
    if (!is_tight) {
        return "no two labels are as close as the value";
    }
    if (!(fabsl(sqrtl(squares / (long double)count) - report->displacement) <= tolerance + 1e-150 &&
          report->displacement_bound <= report->displacement)) {
        return "the displacement or its bound is wrong";
    }
    return scale == 1 && shows_order &&
                   (can_slide(labels, count, 0, 1, tolerance) ||
                    can_slide(labels, count, 1, 1, tolerance))
               ? "labels could move less"
               : NULL;
}

const char *verify_labels(const intervals_answer *answer, disperse_status status) {
    const disperse_intervals_options *options = &answer->options;
    const size_t count = answer->count;
    const double scale =
        fmin(answer->report.value / (options->lengths ? 1 : options->separation), 1);
    if (status != DISPERSE_OK && !(status == DISPERSE_NOT_REACHED && scale < 1 &&
                                   answer->report.value <= answer->report.bound)) {
        return "the status or the bound does not match the value";
    }
    placed *sorted = sorted_points(answer);
    standing *labels = calloc(count + 1, sizeof *labels);
    if (!labels) {
        abort();
    }
    double magnitude = options->cycle + DBL_MIN;
    for (size_t i = 0; i < count; i++) {
        labels[i] = standing_of(answer, sorted[i], sorted[(i + 1) % count], scale);
        if (i + 1 == count) {
            labels[i].gap += options->cycle > 0 ? options->cycle : (double)INFINITY;
        }
        magnitude = fmax(magnitude, fabs(sorted[i].point) + fabs(labels[i].move));
    }
    for (size_t end = 0; answer->intervals && end < 2 * count; end++) {
        magnitude = fmax(magnitude, fabs(answer->intervals[end]));
    }
    const double tolerance = 8 * DBL_EPSILON * magnitude * (double)count;
    double total = 0;
    for (size_t i = 0; i < count; i++) {
        total += options->separation + (options->lengths ? options->lengths[i] : 0);
    }
    const double gathered = options->cycle > 0 ? (double)count : 1;
    const double rounding = gathered * (tolerance + 8 * DBL_EPSILON * total * (double)count);
    const char *fault = status == DISPERSE_OK && (scale < 0.9999 || (1 - scale) * total > rounding)
                            ? "labels that miss by more than a rounding are said to fit"
                            : judge_labels(answer, labels, scale, tolerance);
    free(labels);
    free(sorted);
    return fault;
}
