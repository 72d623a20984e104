/* The fixed sequences, against the paper's figures and at every prefix. */
#include "core/numbers.h"
#include "place/runs.h"
#include "support/check.h"

static const region unit_segment = {REGION_CUBE, 1, 1, 0};
static const region unit_square = {REGION_CUBE, 2, 1, 0};

static void segments_and_cycles_keep_their_ratio_at_every_prefix(void **state) {
    (void)state;
    static const region shapes[] = {
        {REGION_CUBE, 1, 8, -3}, {REGION_BALL, 1, 40, 5e6}, {REGION_CYCLE, 1, 360, 0}};
    static const double epsilons[] = {0, 0.5, 0.1, 0.01, 1e-6};
    for (size_t i = 0; i < 2 * LENGTH(shapes) * LENGTH(epsilons); i++) {
        const double epsilon = epsilons[i / 2 / LENGTH(shapes)];
        const disperse_place_options options = {.algorithm = epsilon > 0 ? DISPERSE_PLACE_HARMONIC
                                                                         : DISPERSE_PLACE_AUTO,
                                                .epsilon = epsilon,
                                                .no_boundary = i % 2};
        test_run run;
        run_start(&run, shapes[i / 2 % LENGTH(shapes)], options, 600);
        assert_at_most(run_add(&run, 600), 2 * DISPERSE_LN2 + epsilon + 1e-7);
        run_finish(&run);
    }
}

static void positions_are_the_paper_s(void **state) {
    (void)state;
    test_run run;
    run_start(&run, unit_segment, (disperse_place_options){.algorithm = DISPERSE_PLACE_LOG}, 6);
    run_add(&run, 6);
    assert_near(run.verified.points[0], log2(3.0 / 2), 1e-15);
    assert_near(run.verified.points[5], log2(13.0 / 8), 1e-15);
    run_finish(&run);

    /* This epsilon needs r = 127, whose first position is the 64th of Algorithm 1's. */
    const disperse_place_options harmonic = {.algorithm = DISPERSE_PLACE_HARMONIC,
                                             .epsilon = 0.005};
    double sums[2] = {0, 0};
    for (int j = 128; j < 256; j++) {
        sums[j >= 192] += 1.0 / j;
    }
    run_start(&run, unit_segment, harmonic, 1);
    run_add(&run, 1);
    assert_near(run.verified.points[0], sums[0] / (sums[0] + sums[1]), 1e-14);
    run_finish(&run);
}

/* Theorem 1: with r - 1 points present, one of the next r arrivals forces this ratio. */
static void the_adversary_forces_its_ratio_on_every_algorithm(void **state) {
    (void)state;
    static const disperse_place_algorithm algorithms[] = {
        DISPERSE_PLACE_LOG, DISPERSE_PLACE_HARMONIC, DISPERSE_PLACE_GREEDY, DISPERSE_PLACE_SAMPLE};
    for (size_t i = 0; i < LENGTH(algorithms); i++) {
        for (size_t r = 2; r < 200; r += 1 + r / 2) {
            double forced = 0;
            for (size_t j = r + 1; j <= 2 * r; j++) {
                forced += 2 / (double)j;
            }
            test_run run;
            run_start(&run, unit_segment, (disperse_place_options){.algorithm = algorithms[i]},
                      2 * r);
            run_add(&run, r - 2);
            double ratio = 0;
            while (ratio < forced && run.verified.count < 2 * r - 1) {
                run_add(&run, 1);
                ratio = 1 / (run.verified.smallest * (double)(run.verified.count + 1));
            }
            assert_at_least(ratio, forced);
            run_finish(&run);
        }
    }
}

static void assert_level(const double *smallest, size_t *done, size_t last, double distance) {
    for (; *done < last; ++*done) {
        assert_near(smallest[*done], distance, 1e-14);
    }
}

static void grid_follows_table_2_and_the_case_ranges(void **state) {
    (void)state;
    enum { ROUNDS = 4, COUNT = 111 * 111 };
    static double smallest[COUNT];
    test_run run;
    run_start(&run, unit_square, (disperse_place_options){.algorithm = DISPERSE_PLACE_GRID}, COUNT);
    assert_near(run_add(&run, 800), 1.5901, 1e-4);
    run_add_unverified(&run, COUNT - 800);
    assert_true(smallest_in_square(COUNT, run.verified.points, smallest));
    run_finish(&run);

    const double c = 1.271;
    const double x = 1 / (3 + 4 * c);
    const double distances[] = {3, 2 * c, sqrt(2) * c, hypot(1, c), sqrt(2), c, 1};
    const size_t first_lasts[] = {1, 4, 5, 7, 8, 17, 36};
    size_t done = 0;
    for (size_t i = 0; i < LENGTH(first_lasts); i++) {
        assert_level(smallest, &done, first_lasts[i], distances[i] * x);
    }
    for (size_t p = 1; p < 1 << ROUNDS; p *= 2) {
        const size_t lasts[] = {65 * p * p - 22 * p + 2, 89 * p * p - 36 * p + 4,
                                98 * p * p - 42 * p + 5, 130 * p * p - 36 * p + 2,
                                (14 * p - 1) * (14 * p - 1)};
        for (size_t i = 0; i < LENGTH(lasts); i++) {
            assert_level(smallest, &done, lasts[i], distances[2 + i] * x / (double)(2 * p));
        }
    }
    assert_int_equal(done, COUNT);
}

/* Oler's inequality for the inner square, solved for the spacing. */
static double oler_bound(size_t count) {
    const double a = 2 / sqrt(3);
    return 1 / ((sqrt(1 + a * (double)(count - 1)) - 1) / a + 2);
}

static void drift_keeps_its_ratio_up_to_a_million(void **state) {
    (void)state;
    enum { COUNT = 1000000, BY_REPORT = 100, STRIDE = 997 };
    static double smallest[COUNT];
    static double reported[COUNT];
    test_run run;
    run_start(&run, unit_square, (disperse_place_options){0}, COUNT);
    /* The bound for the first few rests on published optima, so the report supplies it. */
    run_add(&run, BY_REPORT);
    disperse_report report = {0};
    while (run.verified.count < COUNT) {
        const size_t done = run.verified.count;
        run_add_unverified(&run, done > 9000 && done + STRIDE < COUNT ? STRIDE : 1);
        assert_ok(disperse_place_report(run.verified.place, &report));
        reported[run.verified.count - 1] = report.value;
    }
    assert_string_equal(report.algorithm, "drift");
    assert_true(smallest_in_square(COUNT, run.verified.points, smallest));
    for (size_t i = BY_REPORT; i < COUNT; i++) {
        assert_at_most(oler_bound(i + 1) / smallest[i], i < 20000 ? 1.33 : 1.3);
        assert_true(reported[i] == 0 || fabs(reported[i] - smallest[i]) < 1e-14);
    }
    assert_at_most(report.ratio, 1.275);
    run_finish(&run);
}

static void squares_may_lie_anywhere(void **state) {
    (void)state;
    static const region shapes[] = {
        {REGION_CUBE, 2, 0.3, 0.1}, {REGION_CUBE, 2, 1e-9, 0}, {REGION_CUBE, 2, 40, 5e6}};
    for (size_t i = 0; i < 2 * LENGTH(shapes); i++) {
        const disperse_place_options options = {.algorithm = i % 2 ? DISPERSE_PLACE_GRID
                                                                   : DISPERSE_PLACE_DRIFT};
        test_run run;
        run_start(&run, shapes[i / 2], options, 200);
        assert_at_most(run_add(&run, 200), i % 2 ? 1.591 : 1.33);
        run_finish(&run);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(segments_and_cycles_keep_their_ratio_at_every_prefix),
        cmocka_unit_test(positions_are_the_paper_s),
        cmocka_unit_test(the_adversary_forces_its_ratio_on_every_algorithm),
        cmocka_unit_test(grid_follows_table_2_and_the_case_ranges),
        cmocka_unit_test(drift_keeps_its_ratio_up_to_a_million),
        cmocka_unit_test(squares_may_lie_anywhere),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
