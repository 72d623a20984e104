/* Many dimensions: the filter's kernels, its answers, and cosine. */
#include "core/kdtree.h"
#include "cover/cases.h"
#include "cover/filter_kernels.h"
#include "cover/index.h"
#include "support/check.h"
#include "support/meter.h"

#include <string.h>

static void every_kernel_gives_what_the_portable_one_gives(void **state) {
    (void)state;
    enum { STAGES = 3, QUERIES = 5, ROUNDS = 400 };
    disperse_random random = {1};
    size_t passed = 0;
    for (size_t round = 0; round < ROUNDS; round++) {
        cover_panel_stage panel[STAGES];
        cover_sketch_stage sketches[QUERIES][STAGES];
        cover_query plain[QUERIES];
        for (size_t i = 0; i < (size_t)STAGES * COVER_STAGE * COVER_PANEL; i++) {
            const size_t lane = i % COVER_PANEL;
            const size_t axis = i / COVER_PANEL % COVER_STAGE;
            const size_t stage = i / COVER_PANEL / COVER_STAGE;
            cover_sketch_stage *sketch = sketches[lane % QUERIES];
            panel[stage].steps[axis / 2][lane][axis % 2] =
                (int16_t)disperse_random_between(&random, -16385, 16385);
            sketch[stage].steps[axis] = (int16_t)disperse_random_between(&random, -16385, 16385);
            panel[stage].norms[lane] = (uint32_t)disperse_random_below(&random, UINT32_MAX);
            sketch[stage].norm = (uint32_t)disperse_random_below(&random, UINT32_MAX);
            plain[lane % QUERIES] =
                (cover_query){.sketch = sketch,
                              .limit = (uint32_t)disperse_random_below(&random, UINT32_MAX / 12)};
        }
        const uint64_t wanted = disperse_random_below(&random, 1U << QUERIES);
        cover_query fresh[QUERIES];
        memcpy(fresh, plain, sizeof fresh);
        const uint64_t near = disperse_cover_kernel(0)(panel, STAGES, plain, wanted);
        for (size_t rank = 1; disperse_cover_kernel(rank); rank++) {
            cover_query queries[QUERIES];
            memcpy(queries, fresh, sizeof queries);
            assert_int_equal(disperse_cover_kernel(rank)(panel, STAGES, queries, wanted), near);
            for (size_t at = 0; at < QUERIES; at++) {
                assert_memory_equal(queries[at].squares, plain[at].squares, sizeof plain->squares);
            }
        }
        passed += near != 0;
    }
    assert_in_range(passed, ROUNDS / 10, ROUNDS - ROUNDS / 10);
}

/* Centered on the core's kd-tree, whose choice among equals must be kept too. */
static void assert_as_by_tree(const cover_answer *answer) {
    const disperse_allocator allocator = {0};
    disperse_kdtree tree = disperse_kdtree_make(answer->dimension, DISPERSE_METRIC_L2);
    for (size_t i = 0; i < answer->count; i++) {
        const double *point = answer->points + i * answer->dimension;
        const size_t ball = disperse_kdtree_nearest(&tree, point, answer->radius, NULL);
        assert_int_equal(answer->balls[i], ball == DISPERSE_NONE ? tree.count : ball);
        assert_true(ball != DISPERSE_NONE || disperse_kdtree_insert(&tree, &allocator, point));
    }
    assert_in_range(tree.count, 40, answer->count - 40);
    disperse_kdtree_free(&tree, &allocator);
}

/* Every second point lies a radius from an earlier one, give or take the rounding. */
static void the_filter_loses_no_ball_at_any_scale(void **state) {
    (void)state;
    static const size_t dimensions[] = {32, 33, 95, 384, DISPERSE_COVER_MAX_DIMENSION};
    static const double scales[][3] = {/* the radius, and in radii the middle and the side */
                                       {1, 0, 1},      {1.999, 0, 300}, {1e-9, 1e6, 1},
                                       {1e9, -40, 2},  {1e-150, 0, 1},  {1e140, 0, 1e9},
                                       {0.7, 9e13, 50}};
    disperse_random random = {2};
    for (size_t i = 0; i < LENGTH(dimensions) * LENGTH(scales); i++) {
        const size_t dimension = dimensions[i % LENGTH(dimensions)];
        const double *scale = scales[i / LENGTH(dimensions)];
        cover_answer answer = random_case(dimension, 300, scale[0] * scale[1], scale[0] * scale[2],
                                          (disperse_cover_options){0}, &random);
        answer.radius = scale[0];
        for (size_t at = 1; at < answer.count; at += 2) {
            const double *from =
                answer.points + 2 * disperse_random_below(&random, at / 2 + 1) * dimension;
            const double step = scale[0] / sqrt((double)dimension) * (at % 4 == 1 ? 1 : 0.4);
            for (size_t axis = 0; axis < dimension; axis++) {
                answer.points[at * dimension + axis] =
                    from[axis] + (disperse_random_below(&random, 2) ? step : -step);
            }
        }
        assert_ok(answer_online(&answer));
        assert_as_by_tree(&answer);
        free_case(&answer);
    }
}

static void ties_fall_as_in_the_tree_whichever_allocation_fails(void **state) {
    (void)state;
    disperse_random random = {3};
    cover_answer answer = random_case(32, 400, 1, 2, (disperse_cover_options){0}, &random);
    for (size_t i = 0; i < 32 * answer.count; i++) {
        answer.points[i] = floor(answer.points[i]);
    }
    answer.radius = 3.1;
    memory_meter meter = {.fail_at = 1, .requests = 1};
    for (size_t fail_at = 1; meter_has_failed(&meter); fail_at++) {
        meter = (memory_meter){.fail_at = fail_at};
        const disperse_cover_options options = {.allocator = meter_allocator(&meter)};
        disperse_cover *cover = NULL;
        disperse_cover_create(32, answer.radius, &options, &cover);
        for (size_t done = 0, added = 0; cover && done < answer.count; done += added) {
            disperse_cover_add_many(cover, answer.count - done, answer.points + 32 * done,
                                    answer.balls + done, NULL, &added);
        }
        if (cover) {
            assert_as_by_tree(&answer);
        }
        disperse_cover_destroy(cover);
        assert_int_equal(meter.live_bytes, 0);
    }
    free_case(&answer);
}

/* The sum is that of release 0.1.0, over thousands of ties among enough balls for deep rebuilds. */
static void ties_fall_as_released(void **state) {
    (void)state;
    disperse_cover *cover = NULL;
    assert_ok(disperse_cover_create(40, 3.2, NULL, &cover));
    uint64_t bits = 1;
    size_t sum = 0;
    for (size_t i = 0; i < 9000; i++) {
        double point[40];
        for (size_t axis = 0; axis < 40; axis++) {
            bits = bits * UINT64_C(6364136223846793005) + 1;
            point[axis] = (double)(bits >> 63);
        }
        size_t ball = 0;
        assert_ok(disperse_cover_add(cover, point, &ball, NULL));
        sum += ball;
    }
    assert_int_equal(sum, 7874173);
    disperse_cover_destroy(cover);
}

/* Past 256 balls on a line, the index changes to the tree, in the middle of a block. */
static void the_change_to_the_tree_does_not_show(void **state) {
    (void)state;
    disperse_random random = {5};
    cover_answer answer = random_case(32, 1000, 0, 0.1, (disperse_cover_options){0}, &random);
    for (size_t i = 0; i < answer.count; i++) {
        answer.points[32 * i] = (double)disperse_random_below(&random, 6000) * 2;
    }
    assert_ok(answer_online(&answer));
    assert_at_least((double)answer.ball_count, 900);
    assert_as_by_tree(&answer);
    disperse_clusters *clusters = NULL;
    assert_ok(disperse_clusters_create(32, answer.radius, NULL, &clusters));
    assert_ok(disperse_clusters_add_many(clusters, answer.count, answer.points, NULL, NULL));
    assert_int_equal(disperse_clusters_count(clusters, 0), answer.ball_count);
    disperse_clusters_destroy(clusters);
    free_case(&answer);
}

/* Under this radius all whole numbers have one sketch, so a scan would measure every ball. */
static void the_tree_takes_over_where_folds_hide_differences(void **state) {
    (void)state;
    enum { AXES = 40, COUNT = 300 };
    static double points[COUNT][AXES];
    const disperse_allocator allocator = {0};
    disperse_random random = {6};
    for (size_t removing = 0; removing < 2; removing++) {
        disperse_cover_index index =
            disperse_cover_index_make((disperse_cover_shape){AXES, DISPERSE_METRIC_L2, 0.01, false},
                                      COVER_OLDEST, &allocator);
        for (size_t ball = 0; ball < COUNT; ball++) {
            for (size_t axis = 0; axis < AXES; axis++) {
                points[ball][axis] = (double)disperse_random_below(&random, 2);
            }
            assert_ok(disperse_cover_index_add(&index, points[ball]));
            if (removing && ball % 3 == 1) {
                disperse_cover_index_remove(&index, ball - 1);
            }
        }
        assert_int_equal(index.method, COVER_TREE);
        for (size_t ball = 0; ball < COUNT; ball++) {
            assert_int_equal(disperse_cover_index_nearest(&index, points[ball]),
                             removing && ball % 3 == 0 ? DISPERSE_NONE : ball);
        }
        assert_int_equal(disperse_cover_index_nearest(&index, (double[AXES]){0}), DISPERSE_NONE);
        disperse_cover_index_free(&index);
    }
}

static void cosine_minds_directions_only(void **state) {
    (void)state;
    const disperse_cover_options cosine = {.metric = DISPERSE_METRIC_COSINE};
    static const double cases[][2] = {{1, 0.5}, {2, 0.01}, {3, 1.2}, {8, 0.3}, {48, 0.7}, {5, 2}};
    disperse_random random = {4};
    for (size_t i = 0; i < LENGTH(cases); i++) {
        const size_t dimension = (size_t)cases[i][0];
        cover_answer answer = random_case(dimension, 300, 0, 2, cosine, &random);
        answer.radius = cases[i][1];
        for (size_t at = 0; at < answer.count * dimension; at++) {
            answer.points[at] *= pow(1e100, (double)(at / dimension % 4) - 2);
        }
        assert_ok(answer_online(&answer));
        assert_verified(verify_online(&answer));
        assert_memory_equal(answer.centres, answer.points, dimension * sizeof(double));
        free_case(&answer);
    }
    assert_status(disperse_cover_check(2, 0.1, (double[]){0, -0.0}, &cosine), DISPERSE_ZERO_VECTOR);
    assert_status(disperse_cover_solve(2, 0.1, 0, NULL, &cosine, NULL, NULL, NULL, NULL),
                  DISPERSE_WRONG_ALGORITHM);
}

/* One ball holds both vectors up to an angle of twice its own, where 1 - cos is 4R - 2R^2. */
static void the_cosine_bound_doubles_the_angle(void **state) {
    (void)state;
    for (size_t wide = 0; wide < 2; wide++) {
        const double angle = 2 * acos(0.9) + (wide ? 1e-9 : 0);
        cover_answer answer = {2,
                               0.1,
                               {.metric = DISPERSE_METRIC_COSINE},
                               2,
                               (double[]){3, 0, cos(angle), sin(angle)},
                               (size_t[2]){0},
                               (double[4]){0},
                               .ball_count = 0};
        assert_ok(answer_online(&answer));
        assert_near(answer.report.value, 2, 0);
        assert_near(answer.report.bound, (double)(1 + wide), 0);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_kernel_gives_what_the_portable_one_gives),
        cmocka_unit_test(the_filter_loses_no_ball_at_any_scale),
        cmocka_unit_test(ties_fall_as_in_the_tree_whichever_allocation_fails),
        cmocka_unit_test(ties_fall_as_released),
        cmocka_unit_test(the_change_to_the_tree_does_not_show),
        cmocka_unit_test(the_tree_takes_over_where_folds_hide_differences),
        cmocka_unit_test(cosine_minds_directions_only),
        cmocka_unit_test(the_cosine_bound_doubles_the_angle),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
