/* The bound of each kind of domain against good layouts, most of them optimal. A bound may never be
 * below a layout, and where its argument is exact it must meet it. */
#include "domain/domain.h"
#include "support/check.h"
#include "support/layouts.h"
#include "support/regions.h"

#include <string.h>

enum { MOST_NUMBERS = 8192 };

static const disperse_allocator plain = {0};
static const double exact = 1 + 1e-9;
static double points[MOST_NUMBERS];

/* Measures the first `count` points. The bound may be up to `looseness` times their spacing. */
static void check_layout(const disperse_domain *domain, size_t count, bool boundary,
                         double looseness) {
    const size_t dimension = disperse_domain_dimension(domain);
    double spacing = layout_closest_pair(dimension, count, points);
    for (size_t i = 0; i < count; i++) {
        const double depth = disperse_domain_depth(domain, points + i * dimension);
        assert_at_least(depth, -1e-13);
        spacing = boundary ? fmin(spacing, depth) : spacing;
    }
    const double bound = disperse_domain_spacing_bound(domain, count, boundary);
    assert_at_least(bound, spacing - 1e-13);
    assert_at_most(bound, looseness * spacing);
}

/* Checks a layout that touches every wall, then shrinks it about the origin, which is 1 deep, until
 * the walls are as far as the neighbours, and checks it with the boundary. */
static void check_both_ways(const disperse_domain *domain, size_t count, double looseness) {
    const size_t dimension = disperse_domain_dimension(domain);
    check_layout(domain, count, false, looseness);
    const double share = 1 / (1 + layout_closest_pair(dimension, count, points));
    for (size_t i = 0; i < count * dimension; i++) {
        points[i] *= share;
    }
    check_layout(domain, count, true, looseness);
}

static disperse_domain *make_region(region_kind kind, size_t dimension) {
    disperse_domain *domain = NULL;
    assert_ok(region_create(&(region){kind, dimension, 2, -1}, plain, &domain));
    return domain;
}

/* The rings are of one size, and each is a part. */
static disperse_domain *make_polygon(const double *vertices, size_t ring_count, size_t ring_size) {
    size_t ring_sizes[64];
    size_t part_sizes[64];
    for (size_t i = 0; i < ring_count; i++) {
        ring_sizes[i] = ring_size;
        part_sizes[i] = 1;
    }
    disperse_domain *domain = NULL;
    assert_ok(disperse_domain_create_polygon(
        &(disperse_polygon){vertices, ring_sizes, ring_count, part_sizes, ring_count}, NULL,
        &domain));
    return domain;
}

static void equal_gaps_are_exact(void **state) {
    (void)state;
    disperse_domain *segment = make_region(REGION_CUBE, 1);
    disperse_domain *cycle = make_region(REGION_CYCLE, 1);
    for (size_t count = 2; count < 40; count++) {
        for (size_t i = 0; i < count; i++) {
            points[i] = 2 * (double)i / (double)(count - 1) - 1;
        }
        check_both_ways(segment, count, exact);
        for (size_t i = 0; i < count; i++) {
            points[i] = 2 * (double)i / (double)count;
        }
        check_layout(cycle, count, count % 2, exact);
    }
    disperse_domain_destroy(segment);
    disperse_domain_destroy(cycle);
}

static double depth_in_square(void *context, const double *point) {
    (void)context;
    return 1 - fmax(fabs(point[0]), fabs(point[1]));
}

static void a_square_in_every_form_has_the_proven_optima(void **state) {
    (void)state;
    enum { FORMS = 4 };
    disperse_domain *forms[FORMS] = {make_region(REGION_CUBE, 2),
                                     make_polygon((double[]){-1, -1, 1, -1, 1, 1, -1, 1}, 1, 4)};
    assert_ok(disperse_domain_create_halfspaces(
        2, 4, (double[]){1, 0, 1, -1, 0, 1, 0, 1, 1, 0, -1, 1}, NULL, &forms[2]));
    assert_ok(disperse_domain_create_oracle(2, (double[]){-1, -1}, (double[]){1, 1},
                                            depth_in_square, NULL, NULL, &forms[3]));
    for (size_t form = 0; form < FORMS; form++) {
        for (size_t count = 2; count <= MOST_IN_SQUARE; count++) {
            memcpy(points, layout_in_square(count), 2 * count * sizeof *points);
            check_both_ways(forms[form], count, exact);
        }
        disperse_domain_destroy(forms[form]);
    }
}

static void a_disk_has_the_proven_optima(void **state) {
    (void)state;
    disperse_domain *disk = make_region(REGION_BALL, 2);
    for (size_t count = 2; count <= MOST_IN_DISK; count++) {
        memcpy(points, layout_in_disk(count), 2 * count * sizeof *points);
        check_both_ways(disk, count, count <= 13 || count == 19 ? exact : 1.13);
    }
    disperse_domain_destroy(disk);
}

static void a_long_rectangle_holds_its_diagonal_and_a_zigzag(void **state) {
    (void)state;
    disperse_domain *domain = NULL;
    const double height = sqrt(3) / 2;
    assert_ok(
        disperse_domain_create_box(2, (double[]){0, 0}, (double[]){20, height}, NULL, &domain));
    memcpy(points, (double[]){0, 0, 20, height}, 4 * sizeof *points);
    check_layout(domain, 2, false, exact);
    for (size_t i = 0; i <= 40; i++) {
        points[2 * i] = (double)i / 2;
        points[2 * i + 1] = i % 2 ? height : 0;
    }
    check_layout(domain, 41, false, 1.015);
    disperse_domain_destroy(domain);
}

/* Oler's inequality is an equality here. */
static void a_triangle_holds_its_lattice(void **state) {
    (void)state;
    const double root = sqrt(3);
    disperse_domain *domain = make_polygon((double[]){-root, -1, root, -1, 0, 2}, 1, 3);
    for (size_t steps = 1; steps < 30; steps++) {
        size_t count = 0;
        for (size_t row = 0; row <= steps; row++) {
            for (size_t i = 0; i <= row; i++, count++) {
                points[2 * count] = root * (2 * (double)i - (double)row) / (double)steps;
                points[2 * count + 1] = 2 - 3 * (double)row / (double)steps;
            }
        }
        check_layout(domain, count, false, exact);
        check_both_ways(domain, count, 1 + 0.5 / (double)steps);
    }
    disperse_domain_destroy(domain);
}

/* Islets have next to no area or perimeter, so all rests on their number. A comb has only its
 * perimeter. */
static void islets_and_a_comb_hold_points_without_area(void **state) {
    (void)state;
    enum { ISLETS = 50, TEETH = 8, POINTS_A_TOOTH = 40 };
    const double thin = 1e-6;
    double vertices[6 * ISLETS];
    for (size_t i = 0; i < ISLETS; i++) {
        const double x = points[2 * i] = (double)(i * 10);
        const double y = points[2 * i + 1] = (double)(i % 2 * 400);
        memcpy(vertices + 6 * i, (double[]){x, y, x + thin, y, x, y + thin}, 6 * sizeof *vertices);
    }
    disperse_domain *domain = make_polygon(vertices, ISLETS, 3);
    check_layout(domain, ISLETS, false, 4);
    disperse_domain_destroy(domain);
    for (size_t i = 0; i < TEETH; i++) {
        const double x = (double)(i * 10);
        memcpy(vertices + 6 * i, (double[]){x, 0, x + thin, 0, x, POINTS_A_TOOTH},
               6 * sizeof *vertices);
        for (size_t j = 0; j < POINTS_A_TOOTH; j++) {
            memcpy(points + 2 * (i * POINTS_A_TOOTH + j), (double[]){x, (double)j},
                   2 * sizeof *points);
        }
    }
    domain = make_polygon(vertices, TEETH, 3);
    check_layout(domain, (size_t)TEETH * POINTS_A_TOOTH, false, 1.45);
    disperse_domain_destroy(domain);
}

/* One point at the middle of each of some squares, which the survey of depths must not overlook. */
static void separate_squares_hold_their_middles(void **state) {
    (void)state;
    for (size_t count = 2; count < 12; count++) {
        double vertices[8 * 12];
        for (size_t i = 0; i < count; i++) {
            const double x = points[2 * i] = points[2 * i + 1] = 2.37 * (double)i;
            memcpy(vertices + 8 * i,
                   (double[]){x - 1, x - 1, x + 1, x - 1, x + 1, x + 1, x - 1, x + 1},
                   8 * sizeof *vertices);
        }
        disperse_domain *domain = make_polygon(vertices, count, 4);
        check_layout(domain, count, true, 1.2);
        disperse_domain_destroy(domain);
    }
}

/* Rankin's bound is exact for a regular simplex of any size, and for part or all of a
 * cross-polytope. */
static void a_ball_holds_simplices_and_a_cross_polytope(void **state) {
    (void)state;
    for (size_t dimension = 3; dimension <= 12; dimension++) {
        disperse_domain *ball = make_region(REGION_BALL, dimension);
        for (size_t count = 2; count <= 2 * dimension; count++) {
            memset(points, 0, sizeof points);
            for (size_t i = 0; i < count && count > dimension + 1; i++) {
                points[i * dimension + i / 2] = i % 2 ? 1 : -1;
            }
            /* The columns of Helmert's matrix. */
            for (size_t axis = 0; axis + 1 < count && count <= dimension + 1; axis++) {
                const double k = (double)axis + 1;
                for (size_t i = 0; i <= axis + 1; i++) {
                    points[i * dimension + axis] =
                        (i <= axis ? 1 : -k) *
                        sqrt((double)count / (double)(count - 1) / (k * (k + 1)));
                }
            }
            check_both_ways(ball, count, exact);
        }
        disperse_domain_destroy(ball);
    }
}

/* The points of a grid over the cube whose steps sum to an even number: the densest lattice in
 * three and four dimensions. Keeps those in the domain. */
static size_t plant_checkerboard(const disperse_domain *domain, size_t steps) {
    const size_t dimension = disperse_domain_dimension(domain);
    size_t count = 0;
    for (size_t cell = 0; (double)cell < pow((double)steps + 1, (double)dimension); cell++) {
        size_t sum = 0;
        for (size_t axis = 0, rest = cell; axis < dimension; axis++, rest /= steps + 1) {
            points[count * dimension + axis] = 2 * (double)(rest % (steps + 1)) / (double)steps - 1;
            sum += rest % (steps + 1);
        }
        count += sum % 2 == 0 && disperse_domain_depth(domain, points + count * dimension) >= 0;
    }
    return count;
}

static void cubes_and_balls_hold_the_densest_lattice(void **state) {
    (void)state;
    static const struct {
        region_kind kind;
        size_t dimension, steps;
        double looseness;
    } cases[] = {{REGION_CUBE, 3, 1, 1 + 1e-9}, {REGION_CUBE, 3, 2, 1.3},
                 {REGION_CUBE, 3, 16, 1.03},    {REGION_CUBE, 4, 1, 1 + 1e-9},
                 {REGION_CUBE, 4, 6, 1.3},      {REGION_BALL, 3, 20, 1.2},
                 {REGION_BALL, 4, 8, 1.45}};
    for (size_t i = 0; i < LENGTH(cases); i++) {
        disperse_domain *domain = make_region(cases[i].kind, cases[i].dimension);
        check_both_ways(domain, plant_checkerboard(domain, cases[i].steps), cases[i].looseness);
        disperse_domain_destroy(domain);
    }
}

/* Too many to list, and so close to Kepler's density that a thousandth less would rule them out. */
static void a_cube_holds_a_vast_lattice(void **state) {
    (void)state;
    const size_t across = 1501;
    disperse_domain *cube = make_region(REGION_CUBE, 3);
    const double spacing = sqrt(2) * 2 / (double)(across - 1);
    const double bound =
        disperse_domain_spacing_bound(cube, (across * across * across + 1) / 2, false);
    assert_at_least(bound, spacing);
    assert_at_most(bound, 1.0003 * spacing);
    disperse_domain_destroy(cube);
}

static void a_simplex_holds_its_incentre(void **state) {
    (void)state;
    for (size_t dimension = 3; dimension <= 12; dimension++) {
        disperse_domain *domain = make_region(REGION_SIMPLEX, dimension);
        for (size_t axis = 0; axis < dimension; axis++) {
            points[axis] = 2 / ((double)dimension + sqrt((double)dimension)) - 1;
        }
        check_layout(domain, 1, true, 1 + 1e-7);
        disperse_domain_destroy(domain);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(equal_gaps_are_exact),
        cmocka_unit_test(a_square_in_every_form_has_the_proven_optima),
        cmocka_unit_test(a_disk_has_the_proven_optima),
        cmocka_unit_test(a_long_rectangle_holds_its_diagonal_and_a_zigzag),
        cmocka_unit_test(a_triangle_holds_its_lattice),
        cmocka_unit_test(islets_and_a_comb_hold_points_without_area),
        cmocka_unit_test(separate_squares_hold_their_middles),
        cmocka_unit_test(a_ball_holds_simplices_and_a_cross_polytope),
        cmocka_unit_test(cubes_and_balls_hold_the_densest_lattice),
        cmocka_unit_test(a_cube_holds_a_vast_lattice),
        cmocka_unit_test(a_simplex_holds_its_incentre),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
