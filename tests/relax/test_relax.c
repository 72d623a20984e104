/* The relaxation layer in each of its settings, against plain loops and known optima. */
#include "relax/basin_hopping.h"
#include "relax/energy.h"
#include "support/check.h"
#include "support/meter.h"

#include <string.h>

enum { MOST = 300, MOST_AXES = 5 };

static double points[MOST_AXES * MOST];
static double anchors[MOST_AXES * MOST];
static double sizes[2 * MOST];
static double limits[MOST];

static const disperse_allocator plain_allocator;
static const disperse_progress unwatched;
static disperse_context context;

static const struct {
    disperse_body_shape shape;
    size_t dimension;
} forms[] = {{DISPERSE_BODIES_DISKS, 2},
             {DISPERSE_BODIES_BOXES, 2},
             {DISPERSE_BODIES_BALLS, 3},
             {DISPERSE_BODIES_BALLS, 5}};

/* Bodies in the unit cube, with sizes from 1 down to `smallest`. */
static disperse_relaxation scatter(disperse_body_shape shape, size_t dimension, size_t count,
                                   double smallest, uint64_t seed) {
    context = disperse_context_make(&plain_allocator, &unwatched, seed);
    for (size_t i = 0; i < dimension * count; i++) {
        anchors[i] = points[i] = disperse_random_unit(&context.random);
    }
    for (size_t i = 0; i < 2 * count; i++) {
        sizes[i] = pow(smallest, disperse_random_unit(&context.random));
    }
    return (disperse_relaxation){.context = &context,
                                 .bodies = {.shape = shape,
                                            .dimension = dimension,
                                            .count = count,
                                            .movable = count,
                                            .points = points,
                                            .sizes = smallest < 1 ? sizes : NULL,
                                            .scale = 0.03}};
}

/* The scale at which two bodies touch. */
static double touching_scale(const disperse_bodies *bodies, size_t a, size_t b) {
    const size_t dimension = bodies->dimension;
    double length = 0;
    double widest = 0;
    for (size_t axis = 0; axis < dimension; axis++) {
        const double apart = fabs(points[dimension * a + axis] - points[dimension * b + axis]);
        length = hypot(length, apart);
        if (bodies->shape == DISPERSE_BODIES_BOXES) {
            widest = fmax(widest,
                          apart / (bodies->sizes ? sizes[2 * a + axis] + sizes[2 * b + axis] : 1));
        }
    }
    return bodies->shape == DISPERSE_BODIES_BOXES
               ? widest
               : length / (bodies->sizes ? sizes[a] + sizes[b] : 1);
}

static double least_touching_scale(const disperse_bodies *bodies) {
    double least = INFINITY;
    for (size_t a = 0; a < bodies->movable; a++) {
        for (size_t b = a + 1; b < bodies->count; b++) {
            least = fmin(least, touching_scale(bodies, a, b));
        }
    }
    return least;
}

static void check_list(const disperse_relaxation *system) {
    static bool is_listed[MOST][MOST];
    const disperse_bodies *bodies = &system->bodies;
    memset(is_listed, 0, sizeof is_listed);
    for (size_t k = 0; k < system->list.pair_count; k++) {
        const uint32_t *pair = system->list.pairs + 2 * k;
        assert_false(is_listed[pair[0]][pair[1]] || pair[0] == pair[1]);
        is_listed[pair[0]][pair[1]] = is_listed[pair[1]][pair[0]] = true;
    }
    for (size_t a = 0; a < bodies->movable; a++) {
        for (size_t b = a + 1; b < bodies->count; b++) {
            assert_true(is_listed[a][b] || touching_scale(bodies, a, b) >= bodies->scale);
        }
    }
}

static void the_list_has_every_contact_once_while_it_holds(void **state) {
    (void)state;
    for (size_t i = 0; i < 12 * LENGTH(forms); i++) {
        const size_t form = i / 12;
        disperse_relaxation system = scatter(forms[form].shape, forms[form].dimension,
                                             i % 2 ? MOST : 60, i % 4 < 2 ? 1 : 1e-3, i);
        system.bodies.scale = 0.03 * (double)forms[form].dimension;
        system.bodies.movable -= i % 3 ? 20 : 0;
        system.list.has_crowded_obstacles = i % 3 == 2;
        for (int steps = 0; steps < 3; steps++) {
            disperse_strain strain;
            assert_ok(disperse_relax(&system, &(disperse_descent){.most_steps = steps}, &strain));
            assert_true(isfinite(strain.energy));
            check_list(&system);
            assert_near(disperse_relaxation_free_scale(&system),
                        fmin(system.bodies.scale, least_touching_scale(&system.bodies)), 1e-12);
            system.bodies.scale *= 1.1;
        }
        disperse_relaxation_free(&system);
    }
}

static void specks_that_lie_together_among_giants_are_listed(void **state) {
    (void)state;
    disperse_relaxation system = scatter(DISPERSE_BODIES_DISKS, 2, MOST, 0.5, 1);
    for (size_t i = 50; i < MOST; i++) {
        sizes[i] /= 1000;
        points[2 * i] = 2 + points[2 * i] / 1000;
        points[2 * i + 1] /= 1000;
    }
    disperse_strain strain;
    assert_ok(disperse_relax(&system, &(disperse_descent){0}, &strain));
    assert_true(isfinite(strain.energy));
    check_list(&system);
    disperse_relaxation_free(&system);
}

/* An L, whose arms are half as wide as the unit square. */
static disperse_domain *make_region(size_t kind, size_t dimension) {
    static const double zeros[MOST_AXES] = {0};
    static const double ones[] = {1, 1, 1, 1, 1};
    static const double halves[] = {0.5, 0.5, 0.5, 0.5, 0.5};
    static const double corners[] = {0, 0, 1, 0, 1, 0.5, 0.5, 0.5, 0.5, 1, 0, 1};
    const disperse_polygon ell = {
        .vertices = corners, .ring_sizes = (size_t[]){6}, .ring_count = 1};
    disperse_domain *domain = NULL;
    if (kind == 0) {
        assert_ok(disperse_domain_create_box(dimension, zeros, ones, NULL, &domain));
    } else if (kind == 1 || dimension > 2) {
        assert_ok(disperse_domain_create_ball(dimension, halves, 0.5, NULL, &domain));
    } else {
        assert_ok(disperse_domain_create_polygon(&ell, NULL, &domain));
    }
    return domain;
}

static double energy_with_springs(const disperse_relaxation *system, double *forces,
                                  double *growth) {
    const disperse_bodies *bodies = &system->bodies;
    double energy = disperse_total_energy(bodies, &system->list, forces, growth);
    for (size_t i = 0; i < bodies->count; i++) {
        energy +=
            disperse_add_spring(bodies, bodies->shape, i, 0.3, forces + bodies->dimension * i) / 2;
    }
    return energy;
}

static double slope_by(disperse_relaxation *system, double *variable) {
    static double unused[MOST_AXES * MOST + 1];
    const double step = 1e-7;
    const double value = *variable;
    *variable = value + step;
    const double above = energy_with_springs(system, unused + 1, unused);
    *variable = value - step;
    const double below = energy_with_springs(system, unused + 1, unused);
    *variable = value;
    return (above - below) / (2 * step);
}

static void forces_are_the_slopes_of_the_energy(void **state) {
    (void)state;
    enum { COUNT = 25 };
    for (size_t i = 0; i < 2 * LENGTH(forms); i++) {
        const size_t dimension = forms[i / 2].dimension;
        disperse_domain *domain = make_region(i % 2, dimension);
        disperse_relaxation system = scatter(forms[i / 2].shape, dimension, COUNT, 0.3, i);
        system.bodies.scale = 0.08 * (double)dimension;
        system.bodies.anchors = anchors + 1;
        system.bodies.domain = domain;
        system.bodies.wall_share = 0.7;
        system.bodies.wall_margin = 0.01;
        disperse_strain strain;
        assert_ok(disperse_relax(&system, &(disperse_descent){.pull = 0.3}, &strain));
        double forces[MOST_AXES * COUNT];
        double growth = 0;
        const double energy = energy_with_springs(&system, forces, &growth);
        const double width = 2 * system.bodies.scale * system.list.typical;
        assert_near(strain.energy * width * width, 2 * energy, 1e-12); /* body by body */
        assert_near(growth, slope_by(&system, &system.bodies.scale), 1e-6);
        for (size_t k = 0; k < dimension * COUNT; k++) {
            assert_near(forces[k], -slope_by(&system, &points[k]), 1e-6);
        }
        disperse_relaxation_free(&system);
        disperse_domain_destroy(domain);
    }
}

static disperse_status jam(disperse_relaxation *system) {
    disperse_status status = DISPERSE_OK;
    for (int stage = 0; stage < 5 && status == DISPERSE_OK; stage++) {
        const disperse_descent descent = {
            .pressure = disperse_pressure_for(&system->bodies, 0.1 * pow(0.05, stage)),
            .most_steps = 300,
            .least_gain = 1e-6};
        disperse_strain strain;
        size_t kept = 0;
        status = disperse_relax(system, &descent, &strain);
        if (status == DISPERSE_OK && stage == 1) {
            status = disperse_hop(system, &descent, 30, &kept);
        }
    }
    return status;
}

static void pressure_and_hops_reach_known_optima(void **state) {
    (void)state;
    const struct {
        disperse_body_shape shape;
        size_t dimension, count;
        double spacing;
    } cases[] = {{DISPERSE_BODIES_DISKS, 2, 7, 4 - 2 * sqrt(3)},
                 {DISPERSE_BODIES_DISKS, 2, 10, 0.421279543983},
                 {DISPERSE_BODIES_BOXES, 2, 4, 1},
                 {DISPERSE_BODIES_BALLS, 3, 4, sqrt(2)},
                 {DISPERSE_BODIES_BALLS, 3, 9, sqrt(3) / 2}};
    for (size_t i = 0; i < LENGTH(cases); i++) {
        disperse_domain *cube = make_region(0, cases[i].dimension);
        disperse_relaxation system =
            scatter(cases[i].shape, cases[i].dimension, cases[i].count, 1, i);
        system.bodies.scale = 0.3;
        system.bodies.domain = cube;
        assert_ok(jam(&system));
        assert_near(least_touching_scale(&system.bodies), cases[i].spacing, 1e-4);
        disperse_relaxation_free(&system);
        disperse_domain_destroy(cube);
    }
}

static void pressure_on_the_sphere_finds_the_octahedron_and_the_icosahedron(void **state) {
    (void)state;
    for (size_t count = 6; count <= 12; count += 6) {
        disperse_relaxation system = scatter(DISPERSE_BODIES_BALLS, 3, count, 1, count);
        system.bodies.is_on_sphere = true;
        system.bodies.scale = 0.5;
        assert_ok(jam(&system));
        assert_near(least_touching_scale(&system.bodies),
                    count == 6 ? sqrt(2) : 1 / sin(0.4 * DISPERSE_PI), 1e-5);
        assert_near(disperse_dot(points, points, 3 * count), (double)count, 1e-12);
        disperse_relaxation_free(&system);
    }
}

static disperse_status part(disperse_relaxation *system) {
    disperse_descent descent = {
        .tolerance = 1e-3, .persistence = 0.5, .most_steps = 2000, .least_gain = 0.01};
    disperse_strain strain = {.squeezed = 1};
    disperse_status status = DISPERSE_OK;
    for (int round = 0; round < 20 && status == DISPERSE_OK && (round < 3 || strain.squeezed > 0);
         round++) {
        size_t kept = 0;
        descent.pull = round < 2 ? pow(0.1, round + 1) : 0;
        status = disperse_relax(system, &descent, &strain);
        if (status == DISPERSE_OK && round >= 2) {
            status = disperse_hop(system, &descent, 30, &kept);
        }
    }
    return status;
}

static void check_inside(const disperse_bodies *bodies, size_t body) {
    const double slack = 3e-3 * bodies->scale;
    if (bodies->shape != DISPERSE_BODIES_BOXES) {
        assert_at_least(disperse_domain_depth(bodies->domain, points + bodies->dimension * body),
                        bodies->scale * sizes[body] - slack);
        return;
    }
    for (int across = -4; across <= 4; across++) {
        for (int up = -4; up <= 4; up++) {
            const double spot[2] = {points[2 * body] + bodies->scale * sizes[2 * body] * across / 4,
                                    points[2 * body + 1] +
                                        bodies->scale * sizes[2 * body + 1] * up / 4};
            assert_at_least(disperse_domain_depth(bodies->domain, spot), -slack);
        }
    }
}

static void anchored_bodies_part_inside_any_region(void **state) {
    (void)state;
    for (size_t i = 0; i < 3 * LENGTH(forms); i++) {
        disperse_domain *domain = make_region(i % 3, forms[i / 3].dimension);
        disperse_relaxation system =
            scatter(forms[i / 3].shape, forms[i / 3].dimension, 100, 0.2, i);
        system.bodies.scale = forms[i / 3].dimension > 2 ? 0.1 : 0.055;
        system.bodies.anchors = anchors;
        system.bodies.domain = domain;
        system.bodies.wall_share = 1;
        assert_ok(part(&system));
        assert_at_least(least_touching_scale(&system.bodies), (1 - 1e-3) * system.bodies.scale);
        for (size_t body = 0; body < 100; body++) {
            check_inside(&system.bodies, body);
        }
        disperse_relaxation_free(&system);
        disperse_domain_destroy(domain);
    }
}

static void a_locked_axis_keeps_its_coordinates(void **state) {
    (void)state;
    for (size_t i = 0; i < 4; i++) {
        disperse_relaxation system = scatter(forms[i / 2].shape, 2, 60, 0.5, i);
        system.bodies.anchors = anchors;
        system.bodies.scale = 0.06;
        system.bodies.locked_axes = 1 + i % 2;
        assert_ok(part(&system));
        assert_at_least(least_touching_scale(&system.bodies), (1 - 1e-3) * system.bodies.scale);
        for (size_t body = 0; body < 60; body++) {
            assert_near(points[2 * body + i % 2], anchors[2 * body + i % 2], 0);
        }
        disperse_relaxation_free(&system);
    }
}

/* Three points that share a small cap end on its rim, a third of a turn apart. */
static void limits_hold_on_the_sphere(void **state) {
    (void)state;
    const double limit = 1e-5;
    disperse_relaxation system = scatter(DISPERSE_BODIES_BALLS, 3, 3, 1, 1);
    for (size_t i = 0; i < 9; i++) {
        points[i] = anchors[i] = (double[]){2, -3, 6}[i % 3] / 7;
        limits[i / 3] = limit;
    }
    system.bodies.anchors = anchors;
    system.bodies.limits = limits;
    system.bodies.is_on_sphere = true;
    system.bodies.scale = 1.8 * limit;
    assert_ok(part(&system));
    assert_near(least_touching_scale(&system.bodies), sqrt(3) * limit, 1e-3 * limit);
    for (size_t i = 0; i < 9; i += 3) {
        assert_near(sqrt(disperse_squared_distance(points + i, anchors + i, 3)), limit, 1e-15);
        assert_near(disperse_dot(points + i, points + i, 3), 1, 1e-15);
    }
    disperse_relaxation_free(&system);
}

static void every_allocation_may_fail(void **state) {
    (void)state;
    for (size_t i = 0; i < 2 * LENGTH(forms) - 2; i++) {
        disperse_domain *domain = make_region(0, forms[i / 2].dimension);
        bool has_failed = true;
        for (size_t fail_at = 1; has_failed; fail_at++) {
            memory_meter meter = {.fail_at = fail_at};
            const disperse_allocator allocator = meter_allocator(&meter);
            disperse_relaxation system =
                scatter(forms[i / 2].shape, forms[i / 2].dimension, i % 2 ? 5 : 90, 0.5, i);
            context.allocator = &allocator;
            context.budget = disperse_budget_of(1e5);
            system.bodies.scale = 0.1;
            system.bodies.anchors = i % 2 ? NULL : anchors;
            system.bodies.domain = domain;
            const disperse_status status = i % 2 ? jam(&system) : part(&system);
            disperse_relaxation_free(&system);
            has_failed = meter_has_failed(&meter);
            assert_status(status, has_failed ? DISPERSE_NO_MEMORY : DISPERSE_OK);
            assert_int_equal(meter.live_bytes, 0);
        }
        disperse_domain_destroy(domain);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_list_has_every_contact_once_while_it_holds),
        cmocka_unit_test(specks_that_lie_together_among_giants_are_listed),
        cmocka_unit_test(forces_are_the_slopes_of_the_energy),
        cmocka_unit_test(pressure_and_hops_reach_known_optima),
        cmocka_unit_test(pressure_on_the_sphere_finds_the_octahedron_and_the_icosahedron),
        cmocka_unit_test(anchored_bodies_part_inside_any_region),
        cmocka_unit_test(a_locked_axis_keeps_its_coordinates),
        cmocka_unit_test(limits_hold_on_the_sphere),
        cmocka_unit_test(every_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
