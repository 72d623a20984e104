/* Boxes, balls, polytopes and oracles, and the bounds of every kind. */
#include "domain/domain.h"
#include "support/check.h"
#include "support/meter.h"
#include "support/regions.h"

static const disperse_allocator plain = {0};

static const region shapes[] = {
    {REGION_CUBE, 1, 8, -3},      {REGION_SLAB, 64, 1, 0},       {REGION_BALL, 1, 2, 1},
    {REGION_BALL, 3, 1e-9, 0},    {REGION_SIMPLEX, 1, 1, 0},     {REGION_SIMPLEX, 2, 40, 5e6},
    {REGION_SIMPLEX, 4, 1e9, 0},  {REGION_SIMPLEX, 24, 1, -7},   {REGION_SHELL, 3, 1, 0},
    {REGION_ISLANDS, 2, 1e-9, 0}, {REGION_ISLANDS, 2, 1e140, 0}, {REGION_ISLANDS, 2, 40, 5e6}};

static void depths_agree_with_brute_force(void **state) {
    (void)state;
    disperse_random random = {1};
    for (const region *shape = shapes; shape < shapes + LENGTH(shapes); shape++) {
        disperse_domain *domain = NULL;
        assert_ok(region_create(shape, plain, &domain));
        assert_int_equal(disperse_domain_dimension(domain), shape->dimension);
        double point[DISPERSE_DOMAIN_MAX_DIMENSION];
        for (int i = 0; i < 500; i++) {
            region_draw(shape, &random, point);
            const double depth = region_depth(shape, point);
            if (depth > 0) {
                assert_near(disperse_domain_depth(domain, point), depth, region_slack(shape));
            } else {
                assert_at_most(disperse_domain_depth(domain, point), 0);
                disperse_domain_pull_inside(domain, point, 0);
                assert_at_least(region_depth(shape, point), -region_slack(shape));
            }
        }
        point[0] = NAN;
        assert_true(disperse_domain_depth(domain, point) < 0);
        disperse_domain_destroy(domain);
    }
}

static void bad_boxes_and_balls_are_named(void **state) {
    (void)state;
    static const struct {
        double low, high;
        disperse_status status;
    } sides[] = {{1, 1, DISPERSE_EMPTY_DOMAIN},        {2, 1, DISPERSE_EMPTY_DOMAIN},
                 {0, NAN, DISPERSE_NOT_FINITE},        {0, INFINITY, DISPERSE_NOT_FINITE},
                 {0, 1e200, DISPERSE_TOO_LARGE},       {1e9, 1e9 + 1e-6, DISPERSE_PRECISION_LIMIT},
                 {0, 1e-200, DISPERSE_PRECISION_LIMIT}};
    disperse_domain *domain = NULL;
    for (size_t i = 0; i < LENGTH(sides); i++) {
        assert_status(disperse_domain_create_box(1, &sides[i].low, &sides[i].high, NULL, &domain),
                      sides[i].status);
        assert_null(domain);
    }
    const double origin[65] = {0};
    assert_status(disperse_domain_create_ball(65, origin, 1, NULL, &domain),
                  DISPERSE_BAD_DIMENSION);
    assert_status(disperse_domain_create_ball(0, origin, 1, NULL, &domain), DISPERSE_BAD_DIMENSION);
    assert_status(disperse_domain_create_ball(2, origin, 0, NULL, &domain), DISPERSE_EMPTY_DOMAIN);
    assert_status(disperse_domain_create_ball(2, origin, -1, NULL, &domain),
                  DISPERSE_NEGATIVE_RADIUS);
    assert_status(disperse_domain_create_ball(2, origin, NAN, NULL, &domain), DISPERSE_NOT_FINITE);
    assert_status(disperse_domain_create_ball(2, NULL, 1, NULL, &domain), DISPERSE_BAD_ARGUMENT);
    assert_status(disperse_domain_create_cycle(0, NULL, &domain), DISPERSE_EMPTY_DOMAIN);
    assert_status(disperse_domain_create_cycle(1, NULL, NULL), DISPERSE_BAD_ARGUMENT);
}

static void empty_and_unbounded_polytopes_are_told_apart(void **state) {
    (void)state;
    static const struct {
        size_t count;
        double rows[12];
        disperse_status status;
    } cases[] = {{0, {0}, DISPERSE_UNBOUNDED_DOMAIN},
                 {2, {1, 0, 1, 0, 1, 1}, DISPERSE_UNBOUNDED_DOMAIN},
                 {2, {1, 1, 1, -1, -1, 1}, DISPERSE_UNBOUNDED_DOMAIN},
                 {3, {1, 0, 1, -1, 0, 1, 0, 1, 1}, DISPERSE_UNBOUNDED_DOMAIN},
                 {2, {1, 0, -1, -1, 0, -1}, DISPERSE_EMPTY_DOMAIN},
                 {4, {1, 0, 1, -1, 0, -1, 0, 1, 1, 0, -1, 1}, DISPERSE_EMPTY_DOMAIN},
                 {1, {0, 0, -1}, DISPERSE_EMPTY_DOMAIN},
                 {1, {NAN, 0, 1}, DISPERSE_NOT_FINITE}};
    for (size_t i = 0; i < LENGTH(cases); i++) {
        disperse_domain *domain = NULL;
        assert_status(
            disperse_domain_create_halfspaces(2, cases[i].count, cases[i].rows, NULL, &domain),
            cases[i].status);
    }
}

/* Every vertex of a cross-polytope lies on half of its faces, which stalls a careless solver. */
static void a_cross_polytope_has_the_unit_box(void **state) {
    (void)state;
    enum { DIMENSION = 7, FACES = 1 << DIMENSION };
    static double rows[FACES][DIMENSION + 1];
    for (size_t face = 0; face < FACES; face++) {
        for (size_t axis = 0; axis <= DIMENSION; axis++) {
            rows[face][axis] = face >> axis & 1 ? -1 : 1;
        }
    }
    disperse_domain *domain = NULL;
    assert_ok(disperse_domain_create_halfspaces(DIMENSION, FACES, &rows[0][0], NULL, &domain));
    double low[DIMENSION];
    double high[DIMENSION];
    disperse_domain_bounds(domain, low, high);
    for (size_t axis = 0; axis < DIMENSION; axis++) {
        assert_near(low[axis], -1, 1e-13);
        assert_near(high[axis], 1, 1e-13);
    }
    disperse_domain_destroy(domain);
}

/* Each linear program allocates once, so the meter counts how many of the 129 were begun. */
static void too_many_half_spaces_are_refused_after_a_few_programs(void **state) {
    (void)state;
    enum { DIMENSION = 64, COUNT = 16000 };
    static double rows[COUNT * (DIMENSION + 1)];
    disperse_random random = {4};
    for (size_t i = 0; i < LENGTH(rows); i++) {
        rows[i] = i % (DIMENSION + 1) == DIMENSION ? 1 : disperse_random_between(&random, -1, 1);
    }
    memory_meter meter = {0};
    disperse_domain *domain = NULL;
    assert_status(disperse_domain_create_halfspaces(
                      DIMENSION, COUNT, rows,
                      &(disperse_domain_options){.allocator = meter_allocator(&meter)}, &domain),
                  DISPERSE_WORK_LIMIT);
    assert_in_range(meter.requests, 1, 10);
    assert_int_equal(meter.live_bytes, 0);
}

/* Small whole numbers make many rows parallel, repeated or tight at one corner. */
static void half_planes_give_the_depth_of_their_tightest_row(void **state) {
    (void)state;
    disperse_random random = {2};
    size_t bounded = 0;
    for (int trial = 0; trial < 150; trial++) {
        double rows[30][3];
        const size_t count = 3 + disperse_random_below(&random, LENGTH(rows) - 3);
        for (size_t i = 0; i < 3 * count; i++) {
            rows[i / 3][i % 3] = (double)disperse_random_below(&random, 5) + (i % 3 < 2 ? -2 : 1);
        }
        disperse_domain *domain = NULL;
        const disperse_status status =
            disperse_domain_create_halfspaces(2, count, &rows[0][0], NULL, &domain);
        assert_true(status == DISPERSE_OK || status == DISPERSE_UNBOUNDED_DOMAIN);
        bounded += status == DISPERSE_OK;
        for (int probe = 0; domain && probe < 200; probe++) {
            const double x = disperse_random_between(&random, -2, 2);
            const double y = disperse_random_between(&random, -2, 2);
            double depth = INFINITY;
            for (size_t i = 0; i < count; i++) {
                const double *row = rows[i];
                depth = fmin(depth, (row[2] - row[0] * x - row[1] * y) / hypot(row[0], row[1]));
            }
            assert_near(fmax(disperse_domain_depth(domain, (double[]){x, y}), 0), fmax(depth, 0),
                        1e-13);
        }
        disperse_domain_destroy(domain);
    }
    assert_true(bounded > 100);
}

/* Counts the points of the densest lattice, in two or three dimensions, that are deep enough. */
static size_t planted_points(const region *shape, double spacing, double margin,
                             disperse_random *random) {
    const bool flat = shape->dimension == 2;
    const double steps[3] = {flat ? spacing / 2 : spacing / sqrt(2),
                             flat ? spacing * sqrt(3) / 2 : spacing / sqrt(2), spacing / sqrt(2)};
    const double shift = margin + 1e-12 + (disperse_random_bits(random) % 2 ? 0 : spacing / 3);
    const int most = (int)(2 / spacing) + 1;
    size_t count = 0;
    for (int k = 0; k <= (flat ? 0 : most); k++) {
        for (int j = 0; j <= most; j++) {
            for (int i = (j + k) % 2; i <= most; i += 2) {
                const double point[3] = {shift + i * steps[0], shift + j * steps[1],
                                         shift + k * steps[2]};
                count += region_depth(shape, point) >= margin;
            }
        }
    }
    return count;
}

static void no_bound_undercuts_a_planted_lattice(void **state) {
    (void)state;
    disperse_random random = {3};
    for (int choice = 0; choice < 2 * REGION_CYCLE - 1; choice++) {
        const region shape = {(region_kind)(choice / 2), 2 + (size_t)choice % 2, 1, 0};
        disperse_domain *domain = NULL;
        assert_ok(region_create(&shape, plain, &domain));
        for (int step = 0; step < (shape.dimension == 2 ? 80 : 44); step++) {
            const double spacing = pow(0.94, step);
            const bool boundary = step % 2;
            const size_t count = planted_points(&shape, spacing, boundary ? spacing : 0, &random);
            const double bound = disperse_domain_spacing_bound(domain, count, boundary);
            assert_at_least(bound, spacing);
            if (step >= 78 && shape.kind != REGION_SHELL) {
                assert_at_most(bound, 1.04 * spacing);
            }
        }
        disperse_domain_destroy(domain);
    }
}

static void every_allocation_may_fail(void **state) {
    (void)state;
    for (const region *shape = shapes; shape < shapes + LENGTH(shapes); shape++) {
        for (size_t fail_at = 1; shape->dimension < 5; fail_at++) {
            memory_meter meter = {.fail_at = fail_at};
            disperse_domain *domain = NULL;
            const disperse_status status = region_create(shape, meter_allocator(&meter), &domain);
            assert_status(status, meter_has_failed(&meter) ? DISPERSE_NO_MEMORY : DISPERSE_OK);
            disperse_domain_destroy(domain);
            assert_int_equal(meter.live_bytes, 0);
            if (status == DISPERSE_OK) {
                break;
            }
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(depths_agree_with_brute_force),
        cmocka_unit_test(bad_boxes_and_balls_are_named),
        cmocka_unit_test(empty_and_unbounded_polytopes_are_told_apart),
        cmocka_unit_test(a_cross_polytope_has_the_unit_box),
        cmocka_unit_test(too_many_half_spaces_are_refused_after_a_few_programs),
        cmocka_unit_test(half_planes_give_the_depth_of_their_tightest_row),
        cmocka_unit_test(no_bound_undercuts_a_planted_lattice),
        cmocka_unit_test(every_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
