/* The least movement, against a search of every placement on a grid. */
#include "intervals/families.h"
#include "intervals/solved.h"
#include "support/meter.h"

/* With whole targets and even lengths, the best places of up to four labels are twelfths. */
enum { MOST = 300, MOST_ON_GRID = 4, GRID = 12, SPAN = 8 };

typedef struct sample {
    intervals_answer answer;
    disperse_status status;
    double ends[2 * MOST], targets[MOST], lengths[MOST], points[MOST];
} sample;

static void arrange(sample *made) {
    intervals_answer *answer = &made->answer;
    answer->points = made->points;
    made->status = disperse_intervals_solve(answer->count, answer->intervals, &answer->options,
                                            made->points, &answer->report);
    assert_sound(answer, verify_labels(answer, made->status));
}

enum { DIAL = 1, WINDOWS = 2, SIZES = 4, KINDS = 8 };

static void make(sample *made, disperse_random *random, size_t count, size_t kind, size_t span) {
    for (size_t i = 0; i < count; i++) {
        const double a = (double)disperse_random_below(random, span);
        const double b = (double)disperse_random_below(random, span);
        made->ends[2 * i] = kind & DIAL ? a : fmin(a, b);
        made->ends[2 * i + 1] = kind & DIAL ? b : fmax(a, b);
        made->targets[i] = (double)disperse_random_below(random, span);
        made->lengths[i] = 2 * (double)disperse_random_below(random, 2);
    }
    made->answer = (intervals_answer){
        .count = count,
        .intervals = kind & WINDOWS ? made->ends : NULL,
        .options = {.cycle = kind & DIAL ? (double)span : 0,
                    .separation = (double)(disperse_random_below(random, 2) + !(kind & SIZES)),
                    .lengths = kind & SIZES ? made->lengths : NULL,
                    .targets = made->targets,
                    .within = {0, kind & DIAL ? 0 : (double)span}}};
}

static double distance(const sample *made, double a, double b) {
    return made->answer.options.cycle > 0 ? fmin(fabs(a - b), GRID * SPAN - fabs(a - b))
                                          : fabs(a - b);
}

static bool may_stand(const sample *made, const double *places, size_t label, bool keeps_order) {
    const disperse_intervals_options *options = &made->answer.options;
    const double place = places[label];
    const double sized = options->lengths ? GRID / 2.0 : 0;
    const double half = sized * made->lengths[label];
    const bool past_lo = place >= GRID * made->ends[2 * label];
    const bool before_hi = place <= GRID * made->ends[2 * label + 1];
    const bool wraps = made->ends[2 * label] > made->ends[2 * label + 1];
    bool may = (!made->answer.intervals || (wraps ? past_lo || before_hi : past_lo && before_hi)) &&
               (options->cycle > 0 || (place >= half && place + half <= GRID * SPAN));
    for (size_t i = 0; may && i < label; i++) {
        const double pitch = half + sized * made->lengths[i] + GRID * options->separation;
        const double side = (made->targets[label] >= made->targets[i] ? 1 : -1);
        may = distance(made, place, places[i]) >= pitch &&
              (!keeps_order || side * (place - places[i]) >= 0);
    }
    return may;
}

/* The least sum of squares below `best`, in grid steps. */
static double search(const sample *made, double *places, size_t label, double sum, double best,
                     bool keeps_order) {
    if (label == made->answer.count || label == MOST_ON_GRID) {
        return sum;
    }
    for (int place = 0; place <= GRID * SPAN; place++) {
        const double move = distance(made, place, GRID * made->targets[label]);
        places[label] = place;
        if (sum + move * move < best && may_stand(made, places, label, keeps_order)) {
            best =
                fmin(best, search(made, places, label + 1, sum + move * move, best, keeps_order));
        }
    }
    return best;
}

static double least_on_grid(const sample *made, bool keeps_order) {
    double places[MOST_ON_GRID];
    const double sum = search(made, places, 0, 0, INFINITY, keeps_order);
    return sqrt(sum / (double)made->answer.count) / GRID;
}

static void small_cases_match_the_grid(void **state) {
    (void)state;
    static sample made;
    disperse_random random = {1};
    for (size_t trial = 0; trial < 1600; trial++) {
        const size_t kind = trial % KINDS;
        make(&made, &random, trial < 160 ? MOST_ON_GRID : 1 + trial % 3, kind, SPAN);
        arrange(&made);
        const disperse_report *report = &made.answer.report;
        const double least = least_on_grid(&made, false);
        if (made.status != DISPERSE_OK) {
            /* Only sizes and windows together make the order a guess. */
            assert_true(isinf(least) || ((kind & WINDOWS) && (kind & SIZES) && report->bound >= 1));
            continue;
        }
        assert_at_most(report->displacement_bound, least);
        assert_at_least(report->displacement, least - 1e-12);
        if (!(kind & (WINDOWS | SIZES))) {
            assert_near(report->displacement_bound, least, 1e-12);
            assert_near(report->displacement, least, 1e-12);
        }
        const double in_order = kind & DIAL ? (double)INFINITY : least_on_grid(&made, true);
        if (isfinite(in_order)) {
            assert_near(report->displacement, in_order, 1e-12);
        }
    }
}

static void large_cases_hold_at_any_scale(void **state) {
    (void)state;
    static const double frames[][2] = {{1, 0}, {0.1, 0}, {1e-9, 0}, {1e9, 0}, {0.3, 1.7e9}};
    static sample made;
    disperse_random random = {2};
    for (size_t trial = 0; trial < 400; trial++) {
        const size_t count = 1 + disperse_random_below(&random, trial % 3 ? 12 : MOST);
        const size_t kind = trial % KINDS;
        const double unit = frames[trial % LENGTH(frames)][0];
        const double shift = kind & DIAL ? 0 : frames[trial % LENGTH(frames)][1];
        make(&made, &random, count, kind, count * (1 + disperse_random_below(&random, 4)));
        disperse_intervals_options *options = &made.answer.options;
        options->cycle *= unit;
        options->separation *= unit;
        for (size_t end = 0; end < 2 * count; end++) {
            made.ends[end] = made.ends[end] * unit + shift;
            options->within[end % 2] =
                end < 2 ? options->within[end] * unit + shift : options->within[end % 2];
        }
        for (size_t i = 0; i < count; i++) {
            made.targets[i] = made.targets[i] * unit + shift;
            made.lengths[i] *= unit;
        }
        arrange(&made);
        if (made.status != DISPERSE_OK && !(kind & SIZES)) {
            assert_at_most(made.answer.report.ratio,
                           made.answer.report.value > 0 ? 1.001 : (double)INFINITY);
        }
    }
}

/* Whole hundredths, so that the room needed is known exactly. One hundredth less is too little. */
static void exact_fits_in_decimals_succeed(void **state) {
    (void)state;
    static const double targets[MOST] = {0};
    static const double starts[] = {0, -7, 100001, 170000000003};
    double lengths[MOST];
    double points[MOST];
    for (size_t count = 2; count <= 40; count++) {
        for (size_t trial = 0; trial < 3 * LENGTH(starts); trial++) {
            const bool has_lengths = trial % 3 == 1;
            const bool is_dial = trial % 3 == 2;
            const double start = starts[trial / 3];
            const double gap = (double)(1 + (count + trial) % 37);
            double room = gap * (double)(count - !is_dial);
            for (size_t i = 0; has_lengths && i < count; i++) {
                const double length = (double)(1 + (i * i * 31 + count) % 250);
                lengths[i] = length / 100;
                room += length;
            }
            for (int lack = 0; lack <= 1; lack++) {
                const disperse_intervals_options options = {
                    .separation = gap / 100,
                    .targets = targets,
                    .lengths = has_lengths ? lengths : NULL,
                    .cycle = is_dial ? (room - lack) / 100 : 0,
                    .within = {is_dial ? 0 : start / 100,
                               is_dial ? 0 : (start + room - lack) / 100}};
                assert_status(disperse_intervals_solve(count, NULL, &options, points, NULL),
                              lack ? DISPERSE_NOT_REACHED : DISPERSE_OK);
            }
        }
    }
}

/* The first label could also go last, with room to spare. */
static void a_rounding_does_not_change_the_order(void **state) {
    (void)state;
    const double ends[] = {0.1, 9, 0.1, 0.3, 0.1, 0.3};
    const double targets[] = {0, 0.2, 0.3};
    const disperse_intervals_options options = {.separation = 0.1, .targets = targets};
    double points[3];
    disperse_report report;
    assert_ok(disperse_intervals_solve(3, ends, &options, points, &report));
    assert_near(points[0], 0.1, 1e-15);
    assert_true(report.value < 0.1);
}

static void labels_with_room_stay_exactly(void **state) {
    (void)state;
    static sample made = {.targets = {0.1, 7.3, 7.3, 20.7}};
    for (int cycle = 0; cycle <= 24; cycle += 24) {
        made.answer = (intervals_answer){
            .count = 4, .options = {.cycle = cycle, .separation = 1, .targets = made.targets}};
        arrange(&made);
        assert_near(made.points[0], 0.1, 0);
        assert_near(made.points[1], 6.8, 1e-14);
        assert_near(made.points[3], 20.7, 0);
    }
}

/* The first two cannot keep their order. The last two can, though the later one ends first. */
static void one_conflict_leaves_the_rest_in_order(void **state) {
    (void)state;
    static sample made = {.ends = {5, 5, 0, 3, 10, 90, 20, 60}, .targets = {0, 1, 30, 50}};
    for (int cycle = 0; cycle <= 100; cycle += 100) {
        made.answer = (intervals_answer){
            .count = 4,
            .intervals = made.ends,
            .options = {.cycle = cycle, .separation = 2, .targets = made.targets}};
        arrange(&made);
        assert_memory_equal(made.points, ((const double[]){5, 1, 30, 50}), 4 * sizeof(double));
    }
}

/* The third must pass the two that are pinned together, and cannot stop between them. */
static void a_label_jumps_a_tight_group_across_zero(void **state) {
    (void)state;
    static sample made = {.ends = {23, 23, 0, 0, 10, 4, 6, 6, 7, 7}, .targets = {23, 0, 2, 7, 6}};
    made.answer =
        (intervals_answer){.count = 5,
                           .intervals = made.ends,
                           .options = {.cycle = 24, .separation = 1, .targets = made.targets}};
    arrange(&made);
    assert_near(made.points[2], 2, 0);
}

/* Posts 2 apart, and labels that may go anywhere: the best gap alone would scatter them. */
static void another_order_stays_near_the_targets(void **state) {
    (void)state;
    static sample made;
    disperse_random random = {3};
    for (size_t i = 0; i < MOST; i++) {
        const bool is_post = i % 2 == 0;
        made.ends[2 * i] = is_post ? (double)i : 0;
        made.ends[2 * i + 1] = is_post ? (double)i : MOST - disperse_random_unit(&random);
        made.targets[i] = (double)i + (is_post ? 0 : disperse_random_between(&random, -1, 2));
    }
    for (int cycle = 0; cycle <= MOST; cycle += MOST) {
        made.answer = (intervals_answer){
            .count = MOST,
            .intervals = made.ends,
            .options = {.cycle = cycle, .separation = 0.9, .targets = made.targets}};
        arrange(&made);
        assert_ok(made.status);
        assert_at_most(made.answer.report.displacement, 2);
    }
}

static void unequal_labels_have_a_useful_bound(void **state) {
    (void)state;
    static sample made = {.lengths = {10, 10, 0, 10, 10}};
    made.answer = (intervals_answer){.count = 5,
                                     .options = {.lengths = made.lengths, .targets = made.targets}};
    arrange(&made);
    assert_near(made.answer.report.displacement_bound, 10, 1e-12);
}

static void bad_input_is_refused(void **state) {
    (void)state;
    const double ends[] = {0, 1, 2, 3};
    const double odd[] = {1, -1, NAN};
    const struct {
        disperse_intervals_options options;
        disperse_status status;
        size_t witness;
    } cases[] = {
        {{.lengths = odd}, DISPERSE_NEGATIVE_SIZE, 1},
        {{.separation = 1, .targets = odd + 1}, DISPERSE_NOT_FINITE, 1},
        {{.separation = 1, .within = {2, 9}}, DISPERSE_NO_ROOM, 0},
        {{.separation = -1}, DISPERSE_BAD_ARGUMENT, DISPERSE_NONE},
        {{.separation = 1, .within = {2, 2}}, DISPERSE_BAD_ARGUMENT, DISPERSE_NONE},
        {{.targets = ends}, DISPERSE_WRONG_ALGORITHM, DISPERSE_NONE},
        {{.separation = 1, .even = true}, DISPERSE_WRONG_ALGORITHM, DISPERSE_NONE},
        {{.separation = 1, .cycle = 9, .within = {0, 9}}, DISPERSE_WRONG_ALGORITHM, DISPERSE_NONE}};
    for (size_t i = 0; i < LENGTH(cases); i++) {
        double points[2];
        disperse_report report;
        assert_status(disperse_intervals_solve(2, ends, &cases[i].options, points, &report),
                      cases[i].status);
        assert_int_equal(report.witness[0], cases[i].witness);
    }
}

static void every_allocation_may_fail(void **state) {
    (void)state;
    const double ends[] = {0, 10, 1, 1, 5, 5};
    for (int cycle = 0; cycle <= 13; cycle += 13) {
        for (size_t fail_at = 1;; fail_at++) {
            memory_meter meter = {.fail_at = fail_at};
            const disperse_intervals_options options = {
                .cycle = cycle, .separation = 4, .allocator = meter_allocator(&meter)};
            double points[3] = {-1, -1, -1};
            const disperse_status status =
                disperse_intervals_solve(3, ends, &options, points, NULL);
            assert_int_equal(meter.live_bytes, 0);
            if (!meter_has_failed(&meter)) {
                assert_ok(status);
                assert_true(fail_at > 8);
                break;
            }
            assert_status(status, DISPERSE_NO_MEMORY);
            assert_near(points[0] + points[1] + points[2], -3, 0);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(small_cases_match_the_grid),
        cmocka_unit_test(large_cases_hold_at_any_scale),
        cmocka_unit_test(exact_fits_in_decimals_succeed),
        cmocka_unit_test(a_rounding_does_not_change_the_order),
        cmocka_unit_test(labels_with_room_stay_exactly),
        cmocka_unit_test(one_conflict_leaves_the_rest_in_order),
        cmocka_unit_test(a_label_jumps_a_tight_group_across_zero),
        cmocka_unit_test(another_order_stays_near_the_targets),
        cmocka_unit_test(unequal_labels_have_a_useful_bound),
        cmocka_unit_test(bad_input_is_refused),
        cmocka_unit_test(every_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
