#include "core/kdtree.h"
#include "core/kdtree_nodes.h"
#include "core/random.h"
#include "support/check.h"
#include "support/meter.h"

#include <stdlib.h>

typedef enum family { UNIFORM, SORTED, FEW_VALUES, IDENTICAL, SHRINKING, FAMILIES } family;

static double *make_points(family kind, size_t count, size_t dimension, disperse_random *random) {
    double *points = malloc(count * dimension * sizeof *points);
    assert_non_null(points);
    for (size_t i = 0; i < count; i++) {
        for (size_t axis = 0; axis < dimension; axis++) {
            const double unit = disperse_random_between(random, -1, 1);
            const double values[FAMILIES] = {unit, (double)i / (double)count, floor(2 * unit), 0.25,
                                             unit * pow(0.99, (double)i)};
            points[i * dimension + axis] = values[kind];
        }
    }
    return points;
}

static double distance_in(const disperse_kdtree *tree, const double *a, const double *b) {
    double sum = 0;
    double largest = 0;
    for (size_t axis = 0; axis < tree->dimension; axis++) {
        sum += (a[axis] - b[axis]) * (a[axis] - b[axis]);
        largest = fmax(largest, fabs(a[axis] - b[axis]));
    }
    return tree->metric == DISPERSE_METRIC_L2 ? sqrt(sum) : largest;
}

typedef struct tally {
    const double *points;
    size_t dimension, count, index_sum, stop_at;
} tally;

static bool count_visit(void *context, size_t index, const double *point) {
    tally *seen = context;
    assert_memory_equal(point, seen->points + index * seen->dimension,
                        seen->dimension * sizeof *point);
    seen->index_sum += index;
    return ++seen->count != seen->stop_at;
}

static void check_query(const disperse_kdtree *tree, const double *points, const double *query) {
    double least = INFINITY;
    for (size_t i = 0; i < tree->count; i++) {
        least = fmin(least, distance_in(tree, query, points + i * tree->dimension));
    }
    double distance = NAN;
    size_t found = disperse_kdtree_nearest(tree, query, INFINITY, &distance);
    assert_near(distance, least, 0);
    assert_near(distance_in(tree, query, points + found * tree->dimension), least, 0);
    disperse_kdtree portable = *tree;
    portable.uses_avx2 = false;
    assert_int_equal(disperse_kdtree_nearest(&portable, query, INFINITY, &distance), found);
    assert_near(distance, least, 0);
    if (least > 0) {
        assert_true(disperse_kdtree_nearest(tree, query, 0.999 * least, NULL) == DISPERSE_NONE);
        assert_true(disperse_kdtree_any_within(tree, query, 0.999 * least) == DISPERSE_NONE);
    }

    const double radius = 1.2345 * least;
    found = disperse_kdtree_any_within(tree, query, radius);
    assert_at_most(distance_in(tree, query, points + found * tree->dimension), radius);
    tally seen = {.points = points, .dimension = tree->dimension};
    assert_true(disperse_kdtree_visit_within(tree, query, radius, count_visit, &seen));
    for (size_t i = 0; i < tree->count; i++) {
        if (distance_in(tree, query, points + i * tree->dimension) <= radius) {
            seen.count--;
            seen.index_sum -= i;
        }
    }
    assert_true(seen.count == 0 && seen.index_sum == 0);
    seen.stop_at = 1;
    assert_false(disperse_kdtree_visit_within(tree, query, INFINITY, count_visit, &seen));
    assert_int_equal(seen.count, 1);
}

static void queries_agree_with_brute_force(void **state) {
    (void)state;
    static const size_t dimensions[] = {1, 2, 3, 5, 8, 33, DISPERSE_KDTREE_MAX_DIMENSION};
    const disperse_allocator allocator = {0};
    disperse_random random = {1};
    for (size_t round = 0; round < LENGTH(dimensions) * FAMILIES * 2; round++) {
        const size_t dimension = dimensions[round % LENGTH(dimensions)];
        const size_t count = 80 + 4000 / dimension;
        double *points = make_points((family)(round % FAMILIES), count, dimension, &random);
        double *queries = make_points(UNIFORM, count, dimension, &random);
        disperse_kdtree tree = disperse_kdtree_make(dimension, (disperse_metric)(round % 2));
        assert_true(disperse_kdtree_nearest(&tree, points, INFINITY, NULL) == DISPERSE_NONE);
        for (size_t i = 0, next_check = 0; i < count; i++) {
            assert_true(disperse_kdtree_insert(&tree, &allocator, points + i * dimension));
            if (i == next_check) {
                check_query(&tree, points, queries + i * dimension);
                check_query(&tree, points, points + (i + (i + 1 < count)) * dimension);
                next_check += 1 + i / 4;
            }
        }
        disperse_kdtree_free(&tree, &allocator);
        free(points);
        free(queries);
    }
}

static double depth_below(const disperse_kdtree *tree, uint32_t number) {
    const kd_node *node = kd_node_at(tree, number);
    return node->axis == KD_NO_AXIS ? 0
                                    : 1 + fmax(depth_below(tree, node->children[0]),
                                               depth_below(tree, node->children[1]));
}

static void no_order_makes_it_deep(void **state) {
    (void)state;
    enum { COUNT = 20000 };
    const disperse_allocator allocator = {0};
    disperse_random random = {2};
    for (family kind = UNIFORM; kind < FAMILIES; kind++) {
        double *points = make_points(kind, COUNT, 2, &random);
        disperse_kdtree tree = disperse_kdtree_make(2, DISPERSE_METRIC_L2);
        for (size_t i = 0; i < COUNT; i++) {
            assert_true(disperse_kdtree_insert(&tree, &allocator, points + 2 * i));
        }
        assert_at_most(depth_below(&tree, KD_ROOT), log(COUNT) / log(8.0 / 7));
        disperse_kdtree_free(&tree, &allocator);
        free(points);
    }
}

static void a_failed_insertion_changes_nothing(void **state) {
    (void)state;
    enum { COUNT = 300 };
    disperse_random random = {3};
    double *points = make_points(SORTED, COUNT, 2, &random);
    bool failed = true;
    for (size_t fail_at = 1; failed; fail_at++) {
        memory_meter meter = {.fail_at = fail_at};
        const disperse_allocator allocator = meter_allocator(&meter);
        disperse_kdtree tree = disperse_kdtree_make(2, DISPERSE_METRIC_L2);
        for (size_t i = 0; i < COUNT; i++) {
            if (!disperse_kdtree_insert(&tree, &allocator, points + 2 * i)) {
                assert_int_equal(tree.count, i);
                assert_true(disperse_kdtree_insert(&tree, &allocator, points + 2 * i));
            }
        }
        for (size_t i = 0; i < COUNT; i++) {
            assert_int_equal(disperse_kdtree_any_within(&tree, points + 2 * i, 0), i);
        }
        disperse_kdtree_free(&tree, &allocator);
        assert_int_equal(meter.live_bytes, 0);
        failed = meter_has_failed(&meter);
    }
    free(points);
}

/* A window slides over the points, so subtrees are rebuilt beside leaves that have been emptied. */
static void removed_points_are_not_found(void **state) {
    (void)state;
    enum { COUNT = 1500, WINDOW = 200 };
    const disperse_allocator allocator = {0};
    disperse_random random = {9};
    for (family kind = UNIFORM; kind < FAMILIES; kind++) {
        double *points = make_points(kind, COUNT, 2, &random);
        disperse_kdtree tree = disperse_kdtree_make(2, DISPERSE_METRIC_LINF);
        for (size_t i = 0; i < COUNT; i++) {
            assert_true(disperse_kdtree_insert(&tree, &allocator, points + 2 * i));
            if (i < WINDOW) {
                continue;
            }
            const double *gone = points + 2 * (i - WINDOW);
            disperse_kdtree_remove(&tree, gone, i - WINDOW);
            double least = INFINITY;
            for (const double *at = gone + 2; at <= points + 2 * i; at += 2) {
                least = fmin(least, fmax(fabs(at[0] - gone[0]), fabs(at[1] - gone[1])));
            }
            double distance = 0;
            const size_t nearest = disperse_kdtree_nearest(&tree, gone, INFINITY, &distance);
            assert_in_range(nearest, i - WINDOW + 1, i);
            assert_near(distance, least, 0);
        }
        disperse_kdtree_free(&tree, &allocator);
        free(points);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(queries_agree_with_brute_force),
        cmocka_unit_test(no_order_makes_it_deep),
        cmocka_unit_test(removed_points_are_not_found),
        cmocka_unit_test(a_failed_insertion_changes_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
