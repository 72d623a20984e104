/* The figures that the documentation promises, against their literal numbers. */
#include "pack/online/handle.h"
#include "pack/samples.h"
#include "support/check.h"

static const disperse_pack_container unit_square = {.side = 1};

static double capacity_of(disperse_pack_container container) {
    disperse_pack *pack = NULL;
    disperse_pack_figures figures;
    assert_ok(disperse_pack_create(&container, NULL, &pack));
    assert_ok(disperse_pack_get_figures(pack, &figures));
    disperse_pack_destroy(pack);
    return figures.capacity;
}

static void capacities_are_the_published_ones(void **state) {
    (void)state;
    assert_near(capacity_of(square_of(10)), 53.90120844526, 1e-10);
    assert_near(capacity_of(triangle_of(0, 0, 4, 0, 0, 3)), 3.14159265358979, 1e-13);
    assert_near(capacity_of(triangle_of(0, 0, 5, 0, 0, 12)), 12.5663706143592, 1e-12);
}

/* Sides of 1 and `leg` meet at an angle with this cosine. */
static disperse_pack_container with_angle(double cosine, double leg) {
    return triangle_of(0, 0, leg, 0, cosine, sqrt(1 - cosine * cosine));
}

static void a_nearly_right_triangle_keeps_98_percent_of_its_incircle(void **state) {
    (void)state;
    static const double legs[] = {1, 1.001, 1.5, 4, 30};
    for (size_t i = 0; i < LENGTH(legs); i++) {
        for (int sign = -1; sign <= 1; sign += 2) {
            const disperse_pack_container inside = with_angle(sign * 0.00999, legs[i]);
            const double share = capacity_of(inside) / verify_capacity(&inside);
            assert_true(share >= 0.98 && share < 1);
            const disperse_pack_container outside = with_angle(sign * 0.01001, legs[i]);
            disperse_pack *pack = NULL;
            assert_status(disperse_pack_create(&outside, NULL, &pack),
                          sign > 0 ? DISPERSE_ACUTE_TRIANGLE : DISPERSE_OBTUSE_TRIANGLE);
        }
    }
}

static double bound_after_rejecting(disperse_pack *pack, double radius) {
    disperse_report report;
    assert_status(disperse_pack_add(pack, radius, NULL, NULL), DISPERSE_NO_ROOM);
    assert_ok(disperse_pack_report(pack, &report));
    assert_true(isnan(report.guarantee));
    return report.bound;
}

/* The inscribed circle and one of radius 0.08 in a corner do fit together. */
static void the_bound_counts_what_another_method_could_have_taken(void **state) {
    (void)state;
    const disperse_pack_options options = {.algorithm = DISPERSE_PACK_SPLIT};
    disperse_pack *pack = NULL;
    assert_ok(disperse_pack_create(&unit_square, &options, &pack));
    assert_ok(disperse_pack_add(pack, 0.08, NULL, NULL));
    assert_near(bound_after_rejecting(pack, 0.501), 0.020106192983, 1e-12);
    assert_near(bound_after_rejecting(pack, 0.5), 0.805504356380, 1e-12);
    assert_near(bound_after_rejecting(pack, 0.5), 1, 0);
    disperse_pack_destroy(pack);
}

static void split_has_its_stated_limit(void **state) {
    (void)state;
    static const double cases[][2] = {{3, 429496729}, {100, 429453}, {1000, 65536}};
    for (size_t i = 0; i < LENGTH(cases); i++) {
        const disperse_pack_container container = with_angle(0, cases[i][0]);
        disperse_pack *pack = NULL;
        assert_ok(disperse_pack_create(&container, NULL, &pack));
        assert_near((double)pack->split_limit, cases[i][1], 0);
        disperse_pack_destroy(pack);
    }
}

/* The steps behind the factor of 26: short of Split Packing, a newcomer moves at most 3 times its
 * own area, or 10 times what was inserted since the last larger move. */
static void large_moves_are_paid_for(void **state) {
    (void)state;
    disperse_random random = {13};
    pack_client client;
    assert_ok(client_open(&client, &unit_square, NULL));
    double paid_up_to = 0;
    size_t large_moves = 0;
    for (size_t step = 0; step < 3000; step++) {
        const double radius = disperse_random_between(&random, 0.05, 0.11);
        const double before = client.moved_area;
        assert_sound(client_add(&client, radius));
        assert_int_equal(client.pack->tree.count, 0);
        const double moved = client.moved_area - before;
        if (moved > 3 * DISPERSE_PI * radius * radius) {
            assert_at_most(moved, 10 * (client.inserted_area - paid_up_to));
            paid_up_to = client.inserted_area;
            large_moves++;
        }
        if (client.status == DISPERSE_NO_ROOM) {
            assert_sound(client_remove(&client, disperse_random_below(&random, client.count)));
        }
    }
    assert_true(large_moves >= 20);
    client_close(&client);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(capacities_are_the_published_ones),
        cmocka_unit_test(a_nearly_right_triangle_keeps_98_percent_of_its_incircle),
        cmocka_unit_test(the_bound_counts_what_another_method_could_have_taken),
        cmocka_unit_test(split_has_its_stated_limit), cmocka_unit_test(large_moves_are_paid_for)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
