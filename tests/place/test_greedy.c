/* Greedy and sample, against brute force. */
#include "place/runs.h"
#include "support/check.h"

typedef struct greedy_case {
    region shape;
    size_t count;
    double epsilon;
} greedy_case;

static void check_greedy(const greedy_case *task, disperse_place_options options) {
    options.algorithm = DISPERSE_PLACE_GREEDY;
    options.epsilon = task->epsilon;
    disperse_random random = {task->count};
    test_run run;
    run_start(&run, task->shape, options, task->count);
    while (run.verified.count < task->count) {
        const size_t left = task->count - run.verified.count;
        const size_t stride = 1 + run.verified.count / 3;
        assert_at_most(run_add(&run, stride < left ? stride : left), 2 / (1 - task->epsilon));
        assert_no_fault(verify_greedy_choice(&run.verified, task->epsilon, 400, &random));
    }
    run_finish(&run);
}

static void greedy_misses_no_wider_gap(void **state) {
    (void)state;
    static const greedy_case cases[] = {
        {{REGION_CUBE, 1, 1, 0}, 100, 0.01},       {{REGION_CYCLE, 1, 360, 0}, 100, 0.1},
        {{REGION_SHELL, 1, 1, 0}, 50, 0.1},        {{REGION_CUBE, 2, 1, 0}, 1000, 0.02},
        {{REGION_SLAB, 2, 1e9, 0}, 300, 0.001},    {{REGION_BALL, 2, 1e-9, 0}, 700, 0.1},
        {{REGION_SIMPLEX, 2, 1e140, 0}, 500, 0.5}, {{REGION_SHELL, 2, 1, 0}, 700, 0.1},
        {{REGION_ISLANDS, 2, 40, 5e6}, 1500, 0.1}, {{REGION_CUBE, 3, 1, 0}, 200, 0.1},
        {{REGION_BALL, 3, 4, -2}, 150, 0.1},       {{REGION_SIMPLEX, 3, 1, 0}, 150, 0.1},
        {{REGION_SHELL, 3, 1, 0}, 60, 0.2},        {{REGION_SLAB, 5, 1, 0}, 30, 0.2}};
    for (size_t i = 0; i < 2 * LENGTH(cases); i++) {
        check_greedy(&cases[i / 2], (disperse_place_options){.no_boundary = i % 2, .seed = i});
    }
}

/* Existing points in a row, on a grid, repeated, nearly repeated, outside and very far away. */
static void existing_points_are_kept_clear(void **state) {
    (void)state;
    enum { COUNT = 200 };
    double existing[COUNT][2] = {{1e100, -1e100}, {1.001, 0.5}, {-7.25, 0.5}};
    for (size_t i = 3; i < COUNT; i++) {
        const size_t twin = i / 2;
        const size_t row = twin / 6;
        existing[i][0] =
            i < 100 ? (double)(twin % 6) / 8 : (double)twin / 100 + 1e-13 * (double)(i % 2);
        existing[i][1] = i < 100 ? (double)row / 8 : 0.7 * existing[i][0];
    }
    static const greedy_case cases[] = {{{REGION_CUBE, 2, 1, 0}, 1000, 0.1},
                                        {{REGION_ISLANDS, 2, 1, 0}, 600, 0.05},
                                        {{REGION_CUBE, 1, 1, 0}, 50, 0.1},
                                        {{REGION_CYCLE, 1, 1, 0}, 50, 0.1}};
    for (size_t i = 0; i < 2 * LENGTH(cases); i++) {
        const size_t skipped = cases[i / 2].shape.kind == REGION_CYCLE;
        check_greedy(&cases[i / 2], (disperse_place_options){.no_boundary = i % 2,
                                                             .existing = existing[skipped],
                                                             .existing_count = COUNT - skipped});
    }
}

/* Points that the search finds on the rim must not land on those that the holes placed. */
static void a_long_planar_run_reports_its_true_distance(void **state) {
    (void)state;
    enum { COUNT = 60000 };
    static double smallest[COUNT];
    test_run run;
    run_start(&run, (region){REGION_CUBE, 2, 1, 0},
              (disperse_place_options){.algorithm = DISPERSE_PLACE_GREEDY}, COUNT);
    run_add_unverified(&run, COUNT);
    assert_true(smallest_in_square(COUNT, run.verified.points, smallest));
    disperse_report report;
    assert_ok(disperse_place_report(run.verified.place, &report));
    assert_near(report.value, smallest[COUNT - 1], 1e-15);
    assert_at_most(report.ratio, 1.36);
    run_finish(&run);

    run_start(&run, (region){REGION_ISLANDS, 2, 1, 0},
              (disperse_place_options){.no_boundary = true}, COUNT);
    run_add_unverified(&run, COUNT);
    assert_ok(disperse_place_report(run.verified.place, &report));
    assert_at_most(report.ratio, 1.36);
    run_finish(&run);
}

static void symmetric_domains_do_not_lock_into_a_pattern(void **state) {
    (void)state;
    test_run run;
    run_start(&run, (region){REGION_BALL, 2, 1, 0}, (disperse_place_options){0}, 1000);
    run_add(&run, 200);
    assert_at_most(run_add(&run, 800), 1.4);
    run_finish(&run);
}

static void sample_spreads_points_in_any_domain(void **state) {
    (void)state;
    static const region shapes[] = {{REGION_SLAB, 20, 1, 0},    {REGION_BALL, 64, 1, 0},
                                    {REGION_SIMPLEX, 12, 1, 0}, {REGION_SHELL, 10, 1, 0},
                                    {REGION_ISLANDS, 2, 1, 0},  {REGION_CYCLE, 1, 1, 0}};
    for (size_t i = 0; i < 2 * LENGTH(shapes); i++) {
        const region shape = shapes[i / 2];
        const disperse_place_options options = {
            .algorithm = shape.dimension > 8 ? DISPERSE_PLACE_AUTO : DISPERSE_PLACE_SAMPLE,
            .no_boundary = i % 2};
        test_run run;
        run_start(&run, shape, options, 60);
        const double ratio = run_add(&run, 60);
        assert_true(ratio < 2.5 || shape.kind == REGION_SIMPLEX || shape.kind == REGION_SHELL);
        disperse_report report;
        assert_ok(disperse_place_report(run.verified.place, &report));
        assert_string_equal(report.algorithm, "sample");
        assert_true(isnan(report.guarantee));
        run_finish(&run);
    }
}

/* The verifier measures each value, and these hold it to that of a good code. */
static void cosets_keep_the_distances_of_their_codes(void **state) {
    (void)state;
    static const struct {
        size_t dimension, count;
        bool no_boundary;
        double least;
    } cases[] = {{10, 1300, true, 1},   {20, 600, true, 2},      {64, 100, true, 5},
                 {33, 64, true, 3.7},   {9, 600, false, 0.24},   {20, 300, false, 0.4},
                 {64, 40, false, 0.44}, {1, 33, true, 1 / 32.0}, {3, 729, true, 0.125},
                 {5, 400, true, 0.35},  {9, 3000, false, 0.25},  {4, 60, false, 0.15}};
    for (size_t i = 0; i < LENGTH(cases); i++) {
        const region cube = {REGION_CUBE, cases[i].dimension, i % 2 ? 1e-9 : 64, i % 2 ? 0 : 4e6};
        const disperse_place_options options = {
            .algorithm = cube.dimension > 8 ? DISPERSE_PLACE_AUTO : DISPERSE_PLACE_COSETS,
            .no_boundary = cases[i].no_boundary,
            .seed = i};
        test_run run;
        run_start(&run, cube, options, cases[i].count);
        run_add(&run, cases[i].count);
        assert_at_least(run.verified.smallest, (1 - 1e-9) * cases[i].least * cube.scale);
        run_finish(&run);
    }
}

static double smallest_distance(const double *points, size_t count, size_t dimension) {
    double least = INFINITY;
    for (size_t i = 0; i < count; i++) {
        for (size_t j = 0; j < i; j++) {
            double squared = 0;
            for (size_t axis = 0; axis < dimension; axis++) {
                const double gap = points[i * dimension + axis] - points[j * dimension + axis];
                squared += gap * gap;
            }
            least = fmin(least, squared);
        }
    }
    return sqrt(least);
}

/* Four axes pass through several grids, and nine are where `auto` starts to choose them. */
static void cosets_measure_unequal_sides(void **state) {
    (void)state;
    enum { MOST = 1458, AXES = 9 };
    static double points[MOST * AXES];
    static const double low[AXES] = {0};
    static const double high[AXES] = {1.3, 2, 1, 1.7, 1.1, 1.9, 1.25, 1.5, 1.05};
    for (size_t dimension = 4; dimension <= AXES; dimension += 5) {
        const disperse_place_options options = {
            .algorithm = dimension == AXES ? DISPERSE_PLACE_AUTO : DISPERSE_PLACE_COSETS,
            .no_boundary = true};
        disperse_domain *domain = NULL;
        disperse_place *place = NULL;
        assert_ok(disperse_domain_create_box(dimension, low, high, NULL, &domain));
        assert_ok(disperse_place_create(domain, &options, &place));
        for (size_t count = 2, done = 0; count <= MOST; done = count, count += (count + 3) / 4) {
            disperse_report report;
            assert_ok(disperse_place_add_many(place, count - done, NULL, points + done * dimension,
                                              NULL));
            assert_ok(disperse_place_report(place, &report));
            assert_string_equal(report.algorithm, "cosets");
            assert_near(report.value, smallest_distance(points, count, dimension), 1e-12);
        }
        disperse_place_destroy(place);
        disperse_domain_destroy(domain);
    }
}

static double constant_depth(void *context, const double *point) {
    (void)point;
    return *(const double *)context;
}

static void an_empty_or_broken_oracle_is_named(void **state) {
    (void)state;
    double depths[] = {-0.01, NAN};
    for (size_t i = 0; i < 2 * LENGTH(depths); i++) {
        disperse_domain *domain = NULL;
        disperse_place *place = NULL;
        assert_ok(disperse_domain_create_oracle(2, (double[]){0, 0}, (double[]){1, 1},
                                                constant_depth, &depths[i / 2], NULL, &domain));
        assert_ok(
            disperse_place_create(domain, &(disperse_place_options){.no_boundary = i % 2}, &place));
        assert_status(disperse_place_add(place, NULL, NULL),
                      i / 2 ? DISPERSE_NOT_FINITE : DISPERSE_EMPTY_DOMAIN);
        disperse_place_destroy(place);
        disperse_domain_destroy(domain);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(greedy_misses_no_wider_gap),
        cmocka_unit_test(existing_points_are_kept_clear),
        cmocka_unit_test(a_long_planar_run_reports_its_true_distance),
        cmocka_unit_test(symmetric_domains_do_not_lock_into_a_pattern),
        cmocka_unit_test(sample_spreads_points_in_any_domain),
        cmocka_unit_test(cosets_keep_the_distances_of_their_codes),
        cmocka_unit_test(cosets_measure_unequal_sides),
        cmocka_unit_test(an_empty_or_broken_oracle_is_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
