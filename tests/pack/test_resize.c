/* Circles that change size, and crowds that live in the gaps. */
#include "pack/online/handle.h"
#include "pack/samples.h"
#include "support/meter.h"

#include <string.h>

enum { CONTAINERS = 5, CROWD = 2600 };

static double radii[10000];

static disperse_pack_container container_at(size_t index) {
    const disperse_pack_container all[CONTAINERS] = {
        square_of(1e-9), rectangle_of(40, -70, 960, 500), rectangle_of(5e5, 54e5, 30, 200),
        disk_of(-3e9, 1e9, 2e9), triangle_of(1, 1, 5, 4, -0.5, 3)};
    return all[index];
}

static double area_of(const pack_client *client) {
    disperse_report report;
    disperse_pack_report(client->pack, &report);
    double area = 0;
    for (size_t i = 0; i < client->count; i++) {
        area += DISPERSE_PI * client->radii[i] * client->radii[i];
    }
    return area / report.value;
}

/* Adds, resizes or removes, with sizes round `typical`. The same seed makes the same event again.
 */
static void play(pack_client *client, double typical, uint64_t seed) {
    disperse_random random = {disperse_mix(seed)};
    const size_t kind = client->count > 0 ? disperse_random_below(&random, 8) : 0;
    const size_t index = kind > 0 ? disperse_random_below(&random, client->count) : 0;
    const double radius = typical * pow(10, disperse_random_between(&random, -1, 0.5));
    if (kind < 2) {
        assert_sound(client_add(client, radius));
    } else if (kind == 2) {
        assert_sound(client_remove(client, index));
    } else {
        const double modest = client->radii[index] * disperse_random_between(&random, 0.8, 1.3);
        assert_sound(client_resize(client, index, kind == 3 ? radius : modest));
    }
}

static void streams_stay_valid_after_every_event(void **state) {
    (void)state;
    size_t refused = 0;
    for (size_t k = 0; k < (size_t)4 * CONTAINERS; k++) {
        const disperse_pack_container container = container_at(k / 4);
        const double typical = sqrt(verify_capacity(&container)) / 9;
        const disperse_pack_options options = {.algorithm = (disperse_pack_algorithm)(k % 2),
                                               .gap = k & 2 ? typical / 5 : 0};
        pack_client client;
        assert_ok(client_open(&client, &container, &options));
        for (size_t step = 0; step < 400; step++) {
            play(&client, typical, 1000 * k + step);
            assert_sound(client_verify(&client));
            refused += client.status == DISPERSE_NO_ROOM;
        }
        assert_true(client.moved_area > 0);
        client_close(&client);
    }
    assert_true(refused > 100);
}

static void growth_to_the_whole_capacity_succeeds(void **state) {
    (void)state;
    for (size_t k = 0; k < (size_t)2 * CONTAINERS; k++) {
        const disperse_pack_container container = container_at(k / 2);
        const disperse_pack_options options = {.algorithm = (disperse_pack_algorithm)(k % 2)};
        for (size_kind kind = 0; kind < SIZE_KINDS; kind++) {
            const size_t count = kind == EQUAL ? 2 : 20;
            pack_client client;
            assert_ok(client_open(&client, &container, &options));
            sample_radii(kind, &(disperse_random){k}, count, verify_capacity(&container), radii);
            for (size_t i = 0; i < count; i++) {
                add_and_verify(&client, radii[count - 1 - i]);
            }
            for (size_t i = 0; i < 2 * count; i++) {
                const size_t at = i % count;
                assert_sound(
                    client_resize(&client, at, i < count ? client.radii[at] / 9e4 : radii[at]));
                assert_ok(client.status);
                assert_sound(client_verify(&client));
            }
            client_close(&client);
        }
    }
}

static void modest_changes_only_nudge(void **state) {
    (void)state;
    enum { COUNT = 80, STEPS = 200 };
    for (size_t c = 0; c < CONTAINERS; c++) {
        const disperse_pack_container container = container_at(c);
        disperse_random random = {c};
        pack_client client;
        assert_ok(client_open(&client, &container, NULL));
        add_and_verify(&client, sqrt(verify_capacity(&container)) / 100);
        sample_radii(UNIFORM, &random, COUNT, 0.6 * area_of(&client), radii);
        assert_sound(client_remove(&client, 0));
        for (size_t i = 0; i < COUNT; i++) {
            add_and_verify(&client, radii[i]);
        }
        size_t jumps = 0;
        for (size_t step = 0; step < STEPS; step++) {
            double before[2 * COUNT];
            memcpy(before, client.centres, sizeof before);
            const size_t at = disperse_random_below(&random, COUNT);
            const double radius = radii[at] * disperse_random_between(&random, 0.85, 1.15);
            assert_sound(client_resize(&client, at, radius));
            assert_ok(client.status);
            double longest = 0;
            for (size_t i = 0; i < COUNT; i++) {
                longest = fmax(
                    longest, disperse_squared_distance(before + 2 * i, client.centres + 2 * i, 2));
            }
            jumps += sqrt(longest) > radius / 2;
        }
        assert_sound(client_verify(&client));
        assert_at_most((double)jumps, 0.02 * STEPS);
        client_close(&client);
    }
}

static void open_with(pack_client *client, size_t container, size_t count, memory_meter *meter) {
    const disperse_pack_container given = container_at(container);
    const disperse_pack_options options = {.allocator = meter_allocator(meter)};
    assert_ok(client_open(client, &given, &options));
    sample_radii(UNIFORM, &(disperse_random){1}, count, verify_capacity(&given), radii);
    for (size_t i = 0; i < count; i++) {
        assert_sound(client_add(client, radii[i]));
    }
}

/* One handle fails every allocation of every event in turn. The other never fails, and is not shown
 * what the first refuses. */
static void failures_and_refusals_change_nothing(void **state) {
    (void)state;
    static const size_t cases[][3] = {{0, 12, 80}, {3, 12, 80}, {4, 30, 40}, {1, CROWD, 40}};
    for (size_t k = 0; k < LENGTH(cases); k++) {
        memory_meter meters[2] = {{0}, {0}};
        pack_client tried;
        pack_client spared;
        open_with(&tried, cases[k][0], cases[k][1], &meters[0]);
        open_with(&spared, cases[k][0], cases[k][1], &meters[1]);
        assert_sound(client_resize(&tried, 0, sqrt(area_of(&tried)) / 2));
        assert_status(tried.status, DISPERSE_NO_ROOM);
        size_t failures = 0;
        for (size_t step = 0; step < cases[k][2]; step++) {
            tried.status = DISPERSE_NO_MEMORY;
            for (size_t skipped = 0; tried.status == DISPERSE_NO_MEMORY; skipped++) {
                meters[0].fail_at = meters[0].requests + skipped + 1;
                play(&tried, 2 * radii[0], step);
                failures += tried.status == DISPERSE_NO_MEMORY;
                assert_sound(tried.count < 100 || skipped == 3 ? client_verify(&tried) : NULL);
            }
            if (tried.status == DISPERSE_OK) {
                play(&spared, 2 * radii[0], step);
            }
            assert_int_equal(tried.count, spared.count);
            assert_memory_equal(tried.centres, spared.centres, 2 * tried.count * sizeof(double));
        }
        assert_true(failures > cases[k][2]);
        client_close(&tried);
        client_close(&spared);
        assert_int_equal(meters[0].live_bytes, 0);
    }
}

static void bad_resizes_are_refused(void **state) {
    (void)state;
    const disperse_pack_container square = square_of(1);
    pack_client client;
    assert_ok(client_open(&client, &square, NULL));
    add_and_verify(&client, 0.2);
    add_and_verify(&client, 0.2);
    const disperse_id id = client.ids[0];
    assert_status(disperse_pack_resize(NULL, id, 1, NULL), DISPERSE_BAD_ARGUMENT);
    assert_status(disperse_pack_resize(client.pack, 0, 0.1, NULL), DISPERSE_UNKNOWN_ID);
    assert_status(disperse_pack_resize(client.pack, id, 0, NULL), DISPERSE_ZERO_RADIUS);
    assert_status(disperse_pack_resize(client.pack, id, NAN, NULL), DISPERSE_NOT_FINITE);
    assert_status(disperse_pack_resize(client.pack, id, 1e150, NULL), DISPERSE_NO_ROOM);
    assert_status(disperse_pack_resize(client.pack, id, 0.45, NULL), DISPERSE_NO_ROOM);
    disperse_report report;
    assert_ok(disperse_pack_report(client.pack, &report));
    assert_near(report.bound, DISPERSE_PI * (0.04 + 0.2025), 1e-12);
    assert_sound(client_verify(&client));
    client_close(&client);
}

static void circles_gather_round_the_middle_of_a_disk(void **state) {
    (void)state;
    const disperse_pack_container disk = disk_of(7, -3, 1);
    for (size_t count = 60; count <= 6000; count *= 100) {
        pack_client client;
        assert_ok(client_open(&client, &disk, NULL));
        sample_radii(UNIFORM, &(disperse_random){2}, count, 0.15 * DISPERSE_PI, radii);
        for (size_t i = 0; i < count; i++) {
            assert_sound(client_add(&client, radii[i]));
        }
        assert_sound(client_verify(&client));
        const disperse_pack_container middle = disk_of(7, -3, 0.5);
        assert_sound(verify_packing(&middle, count, client.centres, radii));
        client_close(&client);
    }
}

static void heavy_tails_move_little(void **state) {
    (void)state;
    const disperse_pack_container square = square_of(1);
    size_t handed_over = 0;
    for (uint64_t seed = 0; seed < 4; seed++) {
        disperse_random random = {seed};
        double total = 0;
        for (size_t i = 0; i < LENGTH(radii); i++) {
            total += radii[i] = 1 / (1 - disperse_random_unit(&random));
        }
        pack_client client;
        assert_ok(client_open(&client, &square, NULL));
        for (size_t i = 0; i < LENGTH(radii); i++) {
            assert_sound(
                client_add(&client, disperse_pack_radius_from_area(0.539 * radii[i] / total)));
        }
        assert_sound(client_verify(&client));
        assert_at_most(client.moved_area, 0.3 * client.inserted_area);
        handed_over += !client.pack->on_shelves;
        client_close(&client);
    }
    assert_true(handed_over > 0);
}

static void a_crowd_makes_way_for_a_giant(void **state) {
    (void)state;
    memory_meter meter = {0};
    pack_client client;
    open_with(&client, 0, CROWD, &meter);
    disperse_random random = {4};
    for (size_t i = 0; i < CROWD / 2; i++) {
        assert_sound(client_remove(&client, disperse_random_below(&random, client.count)));
    }
    const double area = verify_capacity(&client.container) / 2.5;
    add_and_verify(&client, disperse_pack_radius_from_area(area));
    assert_true(client.moved_area > 0 && client.moved_area < 0.3 * area);
    client_close(&client);
}

static void full_shelves_hand_over_to_the_gaps(void **state) {
    (void)state;
    const disperse_pack_container square = square_of(1);
    pack_client client;
    assert_ok(client_open(&client, &square, NULL));
    sample_radii(SIX_DECADES, &(disperse_random){3}, LENGTH(radii), 1, radii);
    for (size_t i = 0; i < LENGTH(radii); i++) {
        assert_sound(client_add(&client, radii[i]));
    }
    assert_sound(client_verify(&client));
    disperse_report report;
    assert_ok(disperse_pack_report(client.pack, &report));
    assert_at_least(report.value, 0.75);
    assert_false(client.pack->on_shelves);
    assert_near(client.moved_area, 0, 0);
    client_close(&client);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(streams_stay_valid_after_every_event),
                                       cmocka_unit_test(growth_to_the_whole_capacity_succeeds),
                                       cmocka_unit_test(modest_changes_only_nudge),
                                       cmocka_unit_test(failures_and_refusals_change_nothing),
                                       cmocka_unit_test(bad_resizes_are_refused),
                                       cmocka_unit_test(circles_gather_round_the_middle_of_a_disk),
                                       cmocka_unit_test(heavy_tails_move_little),
                                       cmocka_unit_test(a_crowd_makes_way_for_a_giant),
                                       cmocka_unit_test(full_shelves_hand_over_to_the_gaps)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
