/* Starting a packing from saved circles. */
#include "pack/samples.h"
#include "support/meter.h"

enum { COUNT = 30 };

/* Each kind of list fills the capacity exactly, through restarts, removals and growth. */
static void the_capacity_outlives_restarts(void **state) {
    (void)state;
    const disperse_pack_container containers[] = {
        square_of(1e-9), rectangle_of(500000.1, 4e6, 30, 20), disk_of(0.3e9, 0.7e9, 0.7e9),
        triangle_of(0.1, 0.2, 2.1, 1.2, -0.4, 1.2)};
    disperse_random random = {1};
    for (size_t run = 0; run < 4 * LENGTH(containers) * SIZE_KINDS; run++) {
        const disperse_pack_container *container = &containers[run / 4 % LENGTH(containers)];
        double radii[COUNT];
        const double capacity = verify_capacity(container);
        sample_radii((size_kind)(run / 4 / LENGTH(containers)), &random, COUNT, capacity, radii);
        disperse_pack_options options = {.algorithm = (disperse_pack_algorithm)(run % 2)};
        options.gap = run % 4 < 2 ? 0 : (double)INFINITY;
        for (size_t i = 0; i < COUNT; i++) {
            options.gap = fmin(options.gap, radii[i] / 2);
        }
        pack_client client;
        assert_ok(client_open(&client, container, &options));
        for (size_t i = 0; i < COUNT; i++) {
            const double radius = radii[i] - options.gap / 2;
            add_and_verify(&client, i % 2 ? radius : radius / 2);
            if (i % 7 == 0) {
                assert_sound(client_restart(&client, &options));
            }
            assert_sound(i % 3 ? client_resize(&client, i, radius) : client_remove(&client, i));
            assert_ok(client.status);
            if (i % 3 == 0) {
                add_and_verify(&client, radius);
            }
        }
        assert_sound(client_restart(&client, &options));
        client_close(&client);
    }
}

/* Its new shelves know nothing of the saved circles, so each place that they propose is checked. */
static void a_restored_crowd_carries_on(void **state) {
    (void)state;
    const disperse_pack_container square = square_of(1);
    disperse_random random = {2};
    pack_client client;
    assert_ok(client_open(&client, &square, NULL));
    for (size_t step = 0; step < 7000; step++) {
        if (step == 2500) {
            assert_sound(client_restart(&client, NULL));
        }
        if (step >= 2500) {
            assert_sound(client_remove(&client, disperse_random_below(&random, client.count)));
        }
        assert_sound(client_add(&client, disperse_random_between(&random, 0.003, 0.008)));
        assert_sound(step % 500 == 499 ? client_verify(&client) : NULL);
    }
    assert_int_equal(client.count, 2500);
    assert_near(client.moved_area, 0, 0);
    client_close(&client);
}

static void impossible_circles_are_named(void **state) {
    (void)state;
    static const struct {
        double x, y, radius;
        disperse_status status;
    } cases[] = {{0.6 - 1e-11, 0.2, 0.2, DISPERSE_IMPOSSIBLE_STATE},
                 {0.8 + 1e-11, 0.2, 0.2, DISPERSE_IMPOSSIBLE_STATE},
                 {0.9, 0.9, 1e-20, DISPERSE_IMPOSSIBLE_STATE},
                 {1e308, -1e308, 0.2, DISPERSE_IMPOSSIBLE_STATE},
                 {NAN, 0.2, 0.2, DISPERSE_NOT_FINITE},
                 {0.7, 0.2, -1, DISPERSE_NEGATIVE_RADIUS}};
    pack_client client;
    assert_ok(client_open(&client, &(disperse_pack_container){.side = 1}, NULL));
    for (size_t i = 0; i < LENGTH(cases); i++) {
        const double centres[] = {0.2, 0.2, 0.9, 0.9, cases[i].x, cases[i].y};
        const double radii[] = {0.2, 1e-20, cases[i].radius};
        size_t refused = 0;
        assert_status(disperse_pack_restore(client.pack, 3, centres, radii, NULL, &refused),
                      cases[i].status);
        assert_int_equal(refused, 2);
    }
    add_and_verify(&client, 0.5);
    assert_status(disperse_pack_restore(client.pack, 0, NULL, NULL, NULL, NULL),
                  DISPERSE_BAD_ARGUMENT);
    client_close(&client);
}

static void a_failed_allocation_changes_nothing(void **state) {
    (void)state;
    for (size_t turn = 2, failed = true; failed; turn++) {
        memory_meter meter = {.fail_at = turn};
        const disperse_pack_options options = {.allocator = meter_allocator(&meter)};
        pack_client client;
        assert_ok(client_open(&client, &(disperse_pack_container){.side = 1}, &options));
        const disperse_status status =
            disperse_pack_restore(client.pack, 1, (double[]){0.5, 0.5}, &(double){0.3}, NULL, NULL);
        failed = meter_has_failed(&meter);
        assert_status(status, failed ? DISPERSE_NO_MEMORY : DISPERSE_OK);
        if (failed) {
            add_and_verify(&client, 0.5);
        }
        client_close(&client);
        assert_int_equal(meter.live_bytes, 0);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_capacity_outlives_restarts),
        cmocka_unit_test(a_restored_crowd_carries_on),
        cmocka_unit_test(impossible_circles_are_named),
        cmocka_unit_test(a_failed_allocation_changes_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
