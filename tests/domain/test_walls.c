/* The walls that a relaxation pushes against. */
#include "domain/domain.h"
#include "support/check.h"
#include "support/regions.h"

enum { ROOM = 32 };

static const disperse_allocator plain = {0};
static disperse_wall walls[ROOM];

/* The sum of squared penetrations, and its slope along the first two axes. */
static double energy(const disperse_domain *domain, const double *point, double reach,
                     double *slope) {
    const size_t count = disperse_domain_walls(domain, point, reach, walls, ROOM);
    double sum = 0;
    slope[0] = slope[1] = 0;
    for (const disperse_wall *wall = walls; wall < walls + count; wall++) {
        sum += (reach - wall->depth) * (reach - wall->depth);
        slope[0] -= 2 * (reach - wall->depth) * wall->normal[0];
        slope[1] -= 2 * (reach - wall->depth) * wall->normal[1];
    }
    return sum;
}

static void the_nearest_wall_leads_to_the_boundary(void **state) {
    (void)state;
    static const region shapes[] = {{REGION_CUBE, 1, 8, -3},     {REGION_SLAB, 5, 1, 0},
                                    {REGION_BALL, 3, 1e-9, 0},   {REGION_SIMPLEX, 2, 40, 5e6},
                                    {REGION_SIMPLEX, 3, 1e9, 0}, {REGION_SHELL, 3, 1, 0},
                                    {REGION_ISLANDS, 2, 1, 0}};
    disperse_random random = {1};
    for (const region *shape = shapes; shape < shapes + LENGTH(shapes); shape++) {
        disperse_domain *domain = NULL;
        assert_ok(region_create(shape, plain, &domain));
        const double reach = 0.08 * shape->scale;
        for (int i = 0; i < 500; i++) {
            double point[5];
            region_draw(shape, &random, point);
            const double depth = region_depth(shape, point);
            assert_int_equal(disperse_domain_walls(domain, point, reach, walls, 1), depth < reach);
            if (depth < reach && (depth > 0 || shape->kind != REGION_SIMPLEX)) {
                assert_near(walls->depth, depth, region_slack(shape));
                for (size_t axis = 0; axis < shape->dimension; axis++) {
                    point[axis] -= depth * walls->normal[axis];
                }
                assert_near(region_depth(shape, point), 0, 1e-7 * shape->scale);
            }
        }
        disperse_domain_destroy(domain);
    }
}

static void a_corner_has_a_wall_an_axis_and_a_cycle_none(void **state) {
    (void)state;
    disperse_domain *domain = NULL;
    assert_ok(region_create(&(region){REGION_CUBE, 3, 8, 0}, plain, &domain));
    double slope[2];
    assert_near(energy(domain, (double[]){-1, 7.5, 0.75}, 1, slope), 4 + 0.25 + 0.0625, 0);
    assert_near(slope[0], -4, 0);
    assert_near(slope[1], 1, 0);
    disperse_domain_destroy(domain);
    assert_ok(disperse_domain_create_cycle(1, NULL, &domain));
    assert_int_equal(disperse_domain_walls(domain, (double[]){0}, 9, walls, ROOM), 0);
    disperse_domain_destroy(domain);
}

/* Round a loop that stays inside, each change of the energy is what its slope predicts. */
static void check_smooth(const disperse_domain *domain, double radius) {
    double before[2] = {0};
    double slope_before[2] = {0};
    double energy_before = NAN;
    for (int step = 0; step < 6400; step++) {
        const double point[2] = {radius * cos(step * 1e-3), radius * sin(step * 1e-3)};
        double slope[2] = {0};
        const double now = disperse_domain_depth(domain, point) > 0
                               ? energy(domain, point, 1, slope)
                               : (double)NAN;
        if (!isnan(now) && !isnan(energy_before)) {
            const double predicted =
                slope_before[0] * (point[0] - before[0]) + slope_before[1] * (point[1] - before[1]);
            assert_near(now - energy_before, predicted, 1e-5);
        }
        for (size_t axis = 0; axis < 2; axis++) {
            before[axis] = point[axis];
            slope_before[axis] = slope[axis];
        }
        energy_before = now;
    }
}

static void the_energy_is_smooth_round_the_corners_of_a_ring(void **state) {
    (void)state;
    static const struct {
        double vertices[16];
        size_t ring_sizes[2], ring_count, walls_ahead;
    } corners[] = {
        {{0, 0, 5, -1, 5, -5, -5, -5, -5, 5, 5, 5, 5, 1}, {7}, 1, 1}, /* a thin notch */
        {{5, 5, 5, 4, 0, 0, 5, -4, 5, -5, -5, -5, -5, 5}, {7}, 1, 1}, /* a wide one */
        {{0, 0, 0, 5, -5, 0, 0, -5}, {4}, 1, 1},                      /* straight */
        {{0, 0, -1, 5, -5, 0, -1, -5}, {4}, 1, 2},                    /* convex */
        {{-5, -5, -5, 5, 5, 5, -5, -5, -5, 5, 5, -5}, {3, 3}, 2, 1}}; /* where two parts cross */
    for (size_t i = 0; i < LENGTH(corners); i++) {
        const disperse_polygon polygon = {corners[i].vertices, corners[i].ring_sizes,
                                          corners[i].ring_count, (size_t[]){1, 1},
                                          corners[i].ring_count};
        disperse_domain *domain = NULL;
        assert_ok(disperse_domain_create_polygon(&polygon, NULL, &domain));
        assert_int_equal(disperse_domain_walls(domain, (double[]){-0.5, 0}, 1, walls, ROOM),
                         corners[i].walls_ahead);
        if (corners[i].ring_count == 1) { /* edges of different rings are not linked */
            check_smooth(domain, 0.5);
        }
        disperse_domain_destroy(domain);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_nearest_wall_leads_to_the_boundary),
        cmocka_unit_test(a_corner_has_a_wall_an_axis_and_a_cycle_none),
        cmocka_unit_test(the_energy_is_smooth_round_the_corners_of_a_ring),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
