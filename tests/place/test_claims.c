/* Guarantees against their published numbers, and bounds against layouts known independently. */
#include "place/runs.h"
#include "support/check.h"

static const double two_ln_2 = 1.3862943611198906;

static disperse_report report_after(region shape, disperse_place_options options, size_t count) {
    test_run run;
    run_start(&run, shape, options, count);
    run_add_unverified(&run, count);
    disperse_report report;
    assert_ok(disperse_place_report(run.verified.place, &report));
    run_finish(&run);
    return report;
}

static void guarantees_are_the_published_numbers(void **state) {
    (void)state;
    const struct {
        size_t dimension;
        disperse_place_options options;
        const char *name;
        double guarantee;
    } cases[] = {{1, {0}, "log", two_ln_2},
                 {1, {.no_boundary = true}, "log", two_ln_2},
                 /* Twice the sum of 1/j for j from 2 to 3, and from 64 to 127. */
                 {1, {.algorithm = DISPERSE_PLACE_HARMONIC, .epsilon = 0.3}, "harmonic", 5.0 / 3},
                 {1, {.algorithm = DISPERSE_PLACE_HARMONIC}, "harmonic", 1.3941373777668067},
                 {2, {0}, "drift", 1.33},
                 {2, {.algorithm = DISPERSE_PLACE_GRID}, "grid", 1.591},
                 {2, {.no_boundary = true}, "greedy", 2 / 0.9},
                 {3, {.epsilon = 0.5}, "greedy", 4},
                 {6, {0}, "greedy", 2 / 0.9},
                 {7, {0}, "greedy", 2 / 0.75},
                 {8, {0}, "greedy", 2 / 0.75}};
    for (size_t i = 0; i < LENGTH(cases); i++) {
        const disperse_report report =
            report_after((region){REGION_CUBE, cases[i].dimension, 1, 0}, cases[i].options, 5);
        assert_string_equal(report.algorithm, cases[i].name);
        assert_near(report.guarantee, cases[i].guarantee, 1e-12);
    }
}

/* Fills the domain until precision runs out, and returns the widest guarantee reported. */
static double widest_guarantee(region shape, disperse_place_options options, double exact) {
    test_run run;
    run_start(&run, shape, options, 1);
    const double step = nextafter(shape.offset, INFINITY) - shape.offset;
    double widest = 0;
    disperse_status status = DISPERSE_OK;
    while ((status = disperse_place_add(run.verified.place, NULL, NULL)) == DISPERSE_OK) {
        disperse_report report;
        assert_ok(disperse_place_report(run.verified.place, &report));
        if (!isnan(report.value)) {
            assert_at_most(report.ratio, report.guarantee);
            assert_at_most(report.guarantee, exact * (1 + fmin(32 * step / report.value, 0.0626)));
            widest = fmax(widest, report.guarantee);
        }
    }
    assert_status(status, DISPERSE_PRECISION_LIMIT);
    run_finish(&run);
    return widest;
}

static void coarse_coordinates_widen_a_guarantee_by_their_rounding(void **state) {
    (void)state;
    const struct {
        region shape;
        disperse_place_options options;
        double exact;
        bool is_tight; /* so that rounding is sure to show */
    } cases[] = {
        {{REGION_CUBE, 1, 1, 1.7e9}, {0}, two_ln_2, true},
        {{REGION_CUBE, 1, 60, 1.7e12}, {.no_boundary = true}, two_ln_2, true},
        {{REGION_CUBE, 1, 1, 1.7e9}, {.algorithm = DISPERSE_PLACE_HARMONIC}, 1.39414, true},
        {{REGION_CUBE, 2, 1, 5e11}, {0}, 1.33, true},
        {{REGION_CUBE, 2, 1, 5e11}, {.algorithm = DISPERSE_PLACE_GRID}, 1.591, false},
        {{REGION_BALL, 2, 8, 5e11}, {0}, 2 / 0.9, false},
        {{REGION_SHELL, 2, 2, 5e11}, {.epsilon = 0.5, .no_boundary = true}, 4, false}};
    for (size_t i = 0; i < LENGTH(cases); i++) {
        const double widest = widest_guarantee(cases[i].shape, cases[i].options, cases[i].exact);
        assert_true(widest > (cases[i].is_tight ? 1.001 * cases[i].exact : 0));
    }
}

/* A grid with `side` points an axis, which is optimal on a line and for few points in a square. */
static void bounds_allow_a_cubic_grid(void **state) {
    (void)state;
    static const disperse_place_algorithm algorithms[] = {
        DISPERSE_PLACE_AUTO, DISPERSE_PLACE_GREEDY, DISPERSE_PLACE_SAMPLE};
    for (size_t trial = 0; trial < 6 * LENGTH(algorithms); trial++) {
        const size_t dimension = 1 + trial / 2 % 3;
        const disperse_place_options options = {.algorithm = algorithms[trial / 6],
                                                .no_boundary = trial % 2};
        for (size_t side = 2; side <= 7; side++) {
            const size_t count = (size_t)lround(pow((double)side, (double)dimension));
            const double spacing = 1 / (double)(options.no_boundary ? side - 1 : side + 1);
            const double bound =
                report_after((region){REGION_CUBE, dimension, 1, 0}, options, count).bound;
            assert_at_least(bound, spacing);
            if (dimension == 1 || (dimension == 2 && side <= 5)) {
                assert_at_most(bound, spacing + 1e-9);
            }
        }
    }
}

/* The domain's bound knows nothing of existing points, so here greedy's own one decides. Between
 * existing points at 0 and 1, n points can be 1 / (n + 1) apart. */
static void greedy_s_own_bound_allows_even_spacing(void **state) {
    (void)state;
    const disperse_place_options options = {
        .epsilon = 0.001, .no_boundary = true, .existing = (double[]){0, 1}, .existing_count = 2};
    for (size_t count = 1; count <= 40; count++) {
        const double bound = report_after((region){REGION_CUBE, 1, 1, 0}, options, count).bound;
        assert_at_least(bound, 1 / (double)(count + 1));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(guarantees_are_the_published_numbers),
        cmocka_unit_test(coarse_coordinates_widen_a_guarantee_by_their_rounding),
        cmocka_unit_test(bounds_allow_a_cubic_grid),
        cmocka_unit_test(greedy_s_own_bound_allows_even_spacing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
