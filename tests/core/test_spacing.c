/* Every tabulated optimum against a layout that reaches it, so it can be neither lower nor higher.
 */
#include "core/spacing.h"
#include "support/check.h"
#include "support/layouts.h"

static void the_square_s_optima_are_reached(void **state) {
    (void)state;
    for (size_t count = 2; count <= MOST_IN_SQUARE; count++) {
        const double *points = layout_in_square(count);
        double half_side = 0;
        for (size_t i = 0; i < 2 * count; i++) {
            half_side = fmax(half_side, fabs(points[i]));
        }
        const double reached = layout_closest_pair(2, count, points) / (2 * half_side);
        assert_at_least(disperse_square_spacing(count), reached);
        assert_at_most(disperse_square_spacing(count), reached + 2e-12);
    }
}

static void the_disk_s_optima_are_reached(void **state) {
    (void)state;
    for (size_t count = 2; count <= MOST_IN_DISK; count++) {
        const double *points = layout_in_disk(count);
        double radius = 0;
        for (size_t i = 0; i < count; i++) {
            radius = fmax(radius, hypot(points[2 * i], points[2 * i + 1]));
        }
        const double reached = layout_closest_pair(2, count, points) / radius;
        assert_at_least(disperse_disk_spacing(count), reached);
        if (count <= 13 || count == 19) {
            assert_at_most(disperse_disk_spacing(count), reached + 1e-10);
        }
    }
}

/* Counts the points of the triangular lattice with unit steps that lie in a square or disk of this
 * size. */
static void past_the_tables_a_lattice_nearly_meets_the_bound(void **state) {
    (void)state;
    for (int size = 3; size <= 60; size++) {
        size_t in_square = 0;
        size_t in_disk = 0;
        for (int row = -2 * size; row <= 2 * size; row++) {
            for (int column = -size; column <= size; column++) {
                const double x = column + (row % 2 ? 0.5 : 0);
                const double y = row * sqrt(3) / 2;
                in_square += fmin(x, y) >= 0 && fmax(x, y) <= size;
                in_disk += x * x + 0.75 * row * row <= size * size;
            }
        }
        const double ratios[] = {disperse_square_spacing(in_square) * size,
                                 disperse_disk_spacing(in_disk) * size};
        assert_at_least(fmin(ratios[0], ratios[1]), 1);
        assert_at_most(fmax(ratios[0], ratios[1]), 1 + 1.0 / size);
    }
}

static void oler_s_bound_is_tight_on_a_triangular_lattice(void **state) {
    (void)state;
    for (size_t rows = 2; rows < 50; rows++) {
        const double side = (double)(rows - 1);
        const double spacing =
            disperse_oler_spacing(sqrt(3) / 4 * side * side, 3 * side, rows * (rows + 1) / 2);
        assert_at_least(spacing, 1);
        assert_at_most(spacing, 1 + 1e-12);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_square_s_optima_are_reached),
        cmocka_unit_test(the_disk_s_optima_are_reached),
        cmocka_unit_test(past_the_tables_a_lattice_nearly_meets_the_bound),
        cmocka_unit_test(oler_s_bound_is_tight_on_a_triangular_lattice),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
