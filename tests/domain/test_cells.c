/* The bounds on depth over a cell, which let a search discard it, against depths sampled there. */
#include "domain/domain.h"
#include "domain/polygon/polygon.h"
#include "support/check.h"
#include "support/regions.h"

enum { CELLS = 1500, CORNERS = 4, SAMPLES = 12 };

static void check_cell(const region *shape, const disperse_domain *domain,
                       disperse_random *random) {
    double centre[3] = {0};
    region_draw(shape, random, centre);
    const double size = ldexp(1, -3 - (int)disperse_random_below(random, 6));
    const double half_sides[3] = {size, size * disperse_random_between(random, 0.3, 1), size};
    const disperse_vicinity vicinity =
        disperse_domain_vicinity(domain, centre, hypot(half_sides[0], half_sides[1]));
    double bound = disperse_domain_deepest_in_cell(domain, centre, half_sides);
    if (shape->kind == REGION_ISLANDS) {
        bound = fmin(bound, disperse_polygon_ridge_depth(domain, &vicinity, centre, half_sides));
    }
    for (int sample = 0; sample < SAMPLES; sample++) {
        double point[3];
        for (size_t axis = 0; axis < LENGTH(point); axis++) {
            const double share = sample >= CORNERS        ? disperse_random_between(random, -1, 1)
                                 : sample >> axis % 2 & 1 ? 1
                                                          : -1;
            point[axis] = centre[axis] + share * half_sides[axis];
        }
        const double depth = region_depth(shape, point);
        assert_at_least(bound, depth - region_slack(shape));
        assert_near(fmax(disperse_domain_depth_near(domain, &vicinity, point), 0), fmax(depth, 0),
                    region_slack(shape));
    }
}

static void no_point_of_a_cell_is_deeper_than_its_bound(void **state) {
    (void)state;
    static const region shapes[] = {{REGION_SLAB, 3, 1, 0},
                                    {REGION_BALL, 3, 1, 0},
                                    {REGION_SIMPLEX, 3, 1, 0},
                                    {REGION_SHELL, 2, 1, 0},
                                    {REGION_ISLANDS, 2, 1, 0}};
    disperse_random random = {1};
    for (const region *shape = shapes; shape < shapes + LENGTH(shapes); shape++) {
        disperse_domain *domain = NULL;
        assert_ok(region_create(shape, (disperse_allocator){0}, &domain));
        for (int cell = 0; cell < CELLS; cell++) {
            check_cell(shape, domain, &random);
        }
        disperse_domain_destroy(domain);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_point_of_a_cell_is_deeper_than_its_bound)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
