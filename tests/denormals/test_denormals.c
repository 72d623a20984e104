/* Inputs that lead every module to zeros, ties and denormal numbers. They matter most in the
 * flushed run, where a step to the next double above zero goes nowhere. */
#include "core/kdtree.h"
#include "disperse/disperse.h"
#include "support/check.h"
#include "support/regions.h"

enum { COUNT = 300, FEW = 24 };

static const disperse_allocator plain = {0};

/* Where squares, then rounding errors, then the numbers themselves become denormal. */
static const double scales[] = {1, 1e-150, 1e-156, 1e-295, 1e-303, 1e-306, 3e-308, 1e-320};

/* Small multiples of the scale, so that many are zero or equal. */
static void draw(disperse_random *random, double scale, size_t count, double *values) {
    for (size_t i = 0; i < count; i++) {
        values[i] = scale * ((double)disperse_random_below(random, 7) - 2);
    }
}

static void draw_spans(disperse_random *random, double scale, size_t count, double *spans) {
    draw(random, scale, 2 * count, spans);
    for (size_t i = 0; i < count; i++) {
        spans[2 * i + 1] = spans[2 * i] + fabs(spans[2 * i + 1]);
    }
}

static void a_disk_without_boundary_fills(void **state) {
    (void)state;
    const region disk = {REGION_BALL, 2, 2, -1};
    disperse_domain *domain = NULL;
    disperse_place *place = NULL;
    static double points[2 * COUNT];
    assert_ok(region_create(&disk, plain, &domain));
    assert_ok(
        disperse_place_create(domain, &(disperse_place_options){.no_boundary = true}, &place));
    assert_ok(disperse_place_add_many(place, COUNT, NULL, points, NULL));
    for (size_t i = 0; i < COUNT; i++) {
        assert_at_least(region_nearest(&disk, points + 2 * i, i, points, 1), 0.05);
    }
    disperse_place_destroy(place);
    disperse_domain_destroy(domain);
}

static void the_kd_tree_splits_at_zero_and_finds_a_point_at_no_distance(void **state) {
    (void)state;
    disperse_random random = {1};
    for (size_t trial = 0; trial < 2 * LENGTH(scales); trial++) {
        disperse_kdtree tree =
            disperse_kdtree_make(2, trial % 2 ? DISPERSE_METRIC_L2 : DISPERSE_METRIC_LINF);
        for (size_t i = 0; i < COUNT; i++) {
            double point[2];
            draw(&random, scales[trial / 2], 2, point);
            assert_true(disperse_kdtree_insert(&tree, &plain, point));
            assert_true(disperse_kdtree_any_within(&tree, point, 0) <= i);
        }
        disperse_kdtree_free(&tree, &plain);
    }
}

static void points_stay_in_tiny_intervals(void **state) {
    (void)state;
    disperse_random random = {2};
    for (size_t trial = 0; trial < 200 * LENGTH(scales); trial++) {
        const double scale = scales[trial % LENGTH(scales)];
        const size_t count = 2 + disperse_random_below(&random, FEW - 2);
        double spans[2 * FEW];
        double points[FEW];
        draw_spans(&random, scale, count, spans);
        const disperse_intervals_options options = {.even = trial % 3 == 0};
        disperse_report report;
        assert_ok(disperse_intervals_solve(count, spans, &options, points, &report));
        for (size_t i = 0; i < count; i++) {
            assert_at_least(points[i], spans[2 * i]);
            assert_at_most(points[i], spans[2 * i + 1]);
        }
        assert_at_most(report.value, report.bound);
    }
}

static void points_stay_in_tiny_disks(void **state) {
    (void)state;
    disperse_random random = {3};
    for (size_t trial = 0; trial < 4 * LENGTH(scales); trial++) {
        const double scale = scales[trial / 4];
        double centres[2 * FEW];
        double points[2 * FEW];
        double radii[FEW];
        draw(&random, scale, LENGTH(centres), centres);
        for (size_t i = 0; i < FEW; i++) {
            radii[i] = scale * (double)(1 + i % 3);
        }
        const disperse_spread_options options = {
            .metric = trial % 2 ? DISPERSE_METRIC_L2 : DISPERSE_METRIC_LINF,
            .effort = 0.05,
            .separation = trial % 4 < 2 && scale >= 1e-150 ? scale : 0};
        const disperse_status status =
            disperse_spread_solve(FEW, centres, radii, &options, points, NULL);
        if (scale == 1 || (status != DISPERSE_PRECISION_LIMIT && status != DISPERSE_NOT_REACHED)) {
            assert_ok(status);
            for (size_t i = 0; i < LENGTH(points); i++) {
                assert_at_most(fabs(points[i] - centres[i]), radii[i / 2] * (1 + 1e-12));
            }
        }
    }
}

static void tiny_points_share_a_ball(void **state) {
    (void)state;
    disperse_random random = {4};
    for (size_t trial = 0; trial < 4 * LENGTH(scales); trial++) {
        const size_t dimension = 1 + trial % 4 * 3;
        static double points[10 * COUNT];
        size_t ball_count = 0;
        draw(&random, scales[trial / 4], dimension * COUNT, points);
        disperse_cover *cover = NULL;
        assert_ok(disperse_cover_create(dimension, 20, NULL, &cover));
        assert_ok(disperse_cover_add_many(cover, COUNT, points, NULL, NULL, NULL));
        assert_int_equal(disperse_cover_count(cover), 1);
        disperse_cover_destroy(cover);
        assert_ok(
            disperse_cover_solve(2, 20, COUNT / 2, points, NULL, NULL, NULL, &ball_count, NULL));
        assert_int_equal(ball_count, 1);
    }
}

static void tiny_stays_get_positions(void **state) {
    (void)state;
    const region disk = {REGION_BALL, 2, 2, -1};
    disperse_random random = {5};
    disperse_domain *domain = NULL;
    assert_ok(region_create(&disk, plain, &domain));
    for (const double *scale = scales; scale < scales + LENGTH(scales); scale++) {
        double stays[2 * FEW];
        double positions[2 * FEW];
        draw_spans(&random, *scale, FEW, stays);
        for (size_t i = 0; i < FEW; i++) {
            stays[2 * i + 1] += *scale;
        }
        const disperse_status status =
            disperse_schedule_solve(domain, FEW, stays, NULL, positions, NULL);
        assert_status(status, stays[1] > stays[0] ? DISPERSE_OK : DISPERSE_BAD_STAY);
        for (size_t i = 0; status == DISPERSE_OK && i < FEW; i++) {
            assert_at_least(region_depth(&disk, positions + 2 * i), 0.01);
        }
    }
    disperse_domain_destroy(domain);
}

static void tiny_circles_fit_beside_a_large_one(void **state) {
    (void)state;
    const disperse_pack_container square = {.side = 100};
    for (const double *scale = scales; scale < scales + LENGTH(scales); scale++) {
        double radii[FEW] = {20};
        double centres[2 * FEW];
        for (size_t i = 1; i < FEW; i++) {
            radii[i] = *scale * (double)(1 + i % 3);
        }
        disperse_pack *pack = NULL;
        assert_ok(disperse_pack_create(&square, NULL, &pack));
        const disperse_status online = disperse_pack_add_many(pack, FEW, radii, NULL, NULL, NULL);
        disperse_pack_destroy(pack);
        const disperse_status status =
            disperse_pack_solve(&square, FEW, radii, NULL, centres, NULL, NULL);
        if (*scale == 1 || status == DISPERSE_OK) {
            assert_ok(online);
            assert_ok(status);
            for (size_t i = 1; i < FEW; i++) {
                assert_at_least(hypot(centres[2 * i] - centres[0], centres[2 * i + 1] - centres[1]),
                                20 - 1e-9);
            }
        }
    }
}

/* The edge from the second vertex to the third is too short to square. */
static void a_polygon_may_have_a_tiny_edge(void **state) {
    (void)state;
    for (const double *scale = scales + 1; scale < scales + LENGTH(scales); scale++) {
        const double vertices[] = {0, 4, 0, *scale, *scale, 0, 3, 0};
        disperse_domain *domain = NULL;
        assert_ok(disperse_domain_create_polygon(
            &(disperse_polygon){vertices, (size_t[]){4}, 1, NULL, 0}, NULL, &domain));
        assert_near(disperse_domain_depth(domain, (double[]){1, 1}), 1, 1e-14);
        assert_near(disperse_domain_depth(domain, (double[]){-3, -4}), -5, 1e-14);
        disperse_domain_destroy(domain);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_disk_without_boundary_fills),
        cmocka_unit_test(the_kd_tree_splits_at_zero_and_finds_a_point_at_no_distance),
        cmocka_unit_test(points_stay_in_tiny_intervals),
        cmocka_unit_test(points_stay_in_tiny_disks),
        cmocka_unit_test(tiny_points_share_a_ball),
        cmocka_unit_test(tiny_stays_get_positions),
        cmocka_unit_test(tiny_circles_fit_beside_a_large_one),
        cmocka_unit_test(a_polygon_may_have_a_tiny_edge),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
