#include "pack/samples.h"
#include "support/check.h"
#include "support/meter.h"

static const disperse_pack_options both[] = {{.algorithm = DISPERSE_PACK_AUTO},
                                             {.algorithm = DISPERSE_PACK_SPLIT}};
static const disperse_pack_container unit_square = {.side = 1};

static void corners_may_be_rounded(void **state) {
    (void)state;
    const disperse_pack_container nearly_right[] = {triangle_of(0, 0, 2, 0, 0.5, 0.87),
                                                    triangle_of(0, 0, 2, 0, 0.5, 0.86),
                                                    triangle_of(0, 0, 1, 0, 0.009, 1)};
    for (size_t k = 0; k < LENGTH(nearly_right) * LENGTH(both); k++) {
        pack_client client;
        disperse_pack_figures figures;
        double radii[30];
        assert_ok(client_open(&client, &nearly_right[k / 2], &both[k % 2]));
        assert_ok(disperse_pack_get_figures(client.pack, &figures));
        assert_near(figures.capacity / verify_capacity(&nearly_right[k / 2]), 0.99, 0.01);
        sample_radii(UNIFORM, &(disperse_random){11}, LENGTH(radii), figures.capacity, radii);
        for (size_t i = 0; i < LENGTH(radii); i++) {
            add_and_verify(&client, radii[i]);
        }
        client_close(&client);
    }
}

static void bad_containers_are_refused(void **state) {
    (void)state;
    const struct {
        disperse_pack_container container;
        disperse_status status;
    } cases[] = {{square_of(0), DISPERSE_EMPTY_DOMAIN},
                 {square_of(NAN), DISPERSE_NOT_FINITE},
                 {rectangle_of(0, 0, 1, -1), DISPERSE_EMPTY_DOMAIN},
                 {rectangle_of(0, NAN, 1, 1), DISPERSE_NOT_FINITE},
                 {rectangle_of(0, 0, 1, 1e6), DISPERSE_PRECISION_LIMIT},
                 {disk_of(0, 0, 0), DISPERSE_EMPTY_DOMAIN},
                 {disk_of(0, 1e200, 1), DISPERSE_TOO_LARGE},
                 {disk_of(1e15, 0, 1), DISPERSE_PRECISION_LIMIT},
                 {square_of(1e200), DISPERSE_TOO_LARGE},
                 {square_of(1e-200), DISPERSE_PRECISION_LIMIT},
                 {triangle_of(0, 0, 1, 1, 2, 2), DISPERSE_EMPTY_DOMAIN},
                 {triangle_of(1, 1, 1, 1, 1, 1), DISPERSE_EMPTY_DOMAIN},
                 {triangle_of(0, 0, 2, 0, 1, 1.7), DISPERSE_ACUTE_TRIANGLE},
                 {triangle_of(0, 0, 10, 0, 2, 1.5), DISPERSE_OBTUSE_TRIANGLE},
                 {triangle_of(0, 0, 1e6, 0, 0, 1), DISPERSE_PRECISION_LIMIT},
                 {triangle_of(1e15, 0, 1e15 + 1, 0, 1e15, 1), DISPERSE_PRECISION_LIMIT}};
    disperse_pack *pack = NULL;
    for (size_t i = 0; i < LENGTH(cases); i++) {
        assert_status(disperse_pack_create(&cases[i].container, NULL, &pack), cases[i].status);
        assert_null(pack);
    }
    assert_status(disperse_pack_create(NULL, NULL, &pack), DISPERSE_BAD_ARGUMENT);
    assert_status(disperse_pack_create(&unit_square, &(disperse_pack_options){.effort = -1}, &pack),
                  DISPERSE_BAD_ARGUMENT);
}

static bool never(void *context, double done) {
    (void)context;
    (void)done;
    return false;
}

static void bad_calls_leave_the_handle_usable(void **state) {
    (void)state;
    pack_client client;
    const disperse_pack_options options = {.progress.update = never};
    assert_ok(client_open(&client, &unit_square, &options));
    add_and_verify(&client, 0.1);
    const disperse_id stale = client.ids[0];
    assert_sound(client_remove(&client, 0));
    add_and_verify(&client, 1e-140);
    disperse_pack *pack = client.pack;
    assert_status(disperse_pack_remove(pack, stale), DISPERSE_UNKNOWN_ID);
    assert_status(disperse_pack_get(pack, 0, NULL, NULL), DISPERSE_UNKNOWN_ID);
    assert_status(disperse_pack_add(pack, 0, NULL, NULL), DISPERSE_ZERO_RADIUS);
    assert_status(disperse_pack_add(pack, -1, NULL, NULL), DISPERSE_NEGATIVE_RADIUS);
    assert_status(disperse_pack_add(pack, NAN, NULL, NULL), DISPERSE_NOT_FINITE);
    assert_status(disperse_pack_add(pack, 1e-200, NULL, NULL), DISPERSE_PRECISION_LIMIT);
    assert_status(disperse_pack_add(pack, 1e200, NULL, NULL), DISPERSE_TOO_LARGE);
    assert_status(disperse_pack_add(pack, 1e150, NULL, NULL), DISPERSE_NO_ROOM);
    assert_status(disperse_pack_add(NULL, 1, NULL, NULL), DISPERSE_BAD_ARGUMENT);
    assert_status(disperse_pack_add_many(pack, 1, NULL, NULL, NULL, NULL), DISPERSE_BAD_ARGUMENT);
    assert_status(disperse_pack_add_many(pack, 1, (double[]){0.1}, NULL, NULL, NULL),
                  DISPERSE_CANCELLED);
    add_and_verify(&client, 0.4);
    client_close(&client);
}

typedef struct move_list {
    disperse_id ids[4];
    double centres[8];
} move_list;

static move_list moves_of(const disperse_pack *pack) {
    move_list list = {{0}, {0}};
    assert_ok(disperse_pack_list_moves(pack, 4, list.ids, list.centres, NULL));
    return list;
}

static void failed_calls_keep_the_list_of_moves(void **state) {
    (void)state;
    for (size_t k = 0; k < LENGTH(both); k++) {
        memory_meter meter = {0};
        disperse_pack_options options = both[k];
        options.allocator = meter_allocator(&meter);
        disperse_pack *pack = NULL;
        disperse_id id = 0;
        assert_ok(disperse_pack_create(&unit_square, &options, &pack));
        assert_ok(disperse_pack_add_many(pack, 3, (double[]){0.1, 0.1, 0.15}, NULL, NULL, NULL));
        assert_ok(disperse_pack_add(pack, k == 0 ? 0.4 : 0.35, &id, NULL));
        assert_true(disperse_pack_count_moves(pack) > 0);
        const move_list before = moves_of(pack);

        assert_status(disperse_pack_add(pack, -1, NULL, NULL), DISPERSE_NEGATIVE_RADIUS);
        assert_status(disperse_pack_resize(pack, id, -1, NULL), DISPERSE_NEGATIVE_RADIUS);
        assert_status(disperse_pack_resize(pack, 0, 0.1, NULL), DISPERSE_UNKNOWN_ID);
        assert_status(disperse_pack_add_many(pack, 2, (double[]){0, 0.01}, NULL, NULL, NULL),
                      DISPERSE_ZERO_RADIUS);
        assert_status(disperse_pack_remove(pack, 0), DISPERSE_UNKNOWN_ID);
        meter.fail_at = meter.requests + 1;
        assert_status(disperse_pack_remove(pack, id), DISPERSE_NO_MEMORY);
        const move_list after = moves_of(pack);
        assert_memory_equal(&before, &after, sizeof before);

        assert_ok(disperse_pack_add_many(pack, 0, NULL, NULL, NULL, NULL));
        assert_int_equal(disperse_pack_count_moves(pack), 0);
        disperse_pack_destroy(pack);
    }
}

/* A program may sum the count of moves after every call that places or rejects. */
static void a_rejection_leaves_no_moves(void **state) {
    (void)state;
    for (size_t k = 0; k < 3 * LENGTH(both); k++) {
        const double radii[] = {0.1, 0.1, 0.15, k % 2 == 0 ? 0.4 : 0.35, 0.4};
        disperse_pack *pack = NULL;
        disperse_id ids[5];
        assert_ok(disperse_pack_create(&unit_square, &both[k % 2], &pack));
        assert_status(disperse_pack_add_many(pack, 5, radii, ids, NULL, NULL), DISPERSE_NO_ROOM);
        assert_true(disperse_pack_count_moves(pack) > 0);
        assert_status(k / 2 == 0   ? disperse_pack_add(pack, 0.4, NULL, NULL)
                      : k / 2 == 1 ? disperse_pack_add_many(pack, 1, radii + 4, NULL, NULL, NULL)
                                   : disperse_pack_resize(pack, ids[0], 0.4, NULL),
                      DISPERSE_NO_ROOM);
        assert_int_equal(disperse_pack_count_moves(pack), 0);
        disperse_pack_destroy(pack);
    }
}

static void the_verifier_sees_faults(void **state) {
    (void)state;
    const double radii[] = {0.25, 0.25};
    assert_sound(verify_packing(&unit_square, 2, (double[]){0.25, 0.25, 0.75, 0.25}, radii));
    assert_non_null(
        verify_packing(&unit_square, 2, (double[]){0.25, 0.25, 0.75 - 1e-11, 0.25}, radii));
    assert_non_null(
        verify_packing(&unit_square, 2, (double[]){0.25, 0.25, 0.75 + 1e-11, 0.25}, radii));
}

/* The lowest point of a fine grid at which a circle is free in the unit square, or infinity. */
static double lowest_on_grid(const pack_client *client, double radius) {
    enum { STEPS = 100 };
    for (size_t cell = 0; cell < (size_t)(STEPS + 1) * (STEPS + 1); cell++) {
        const size_t row = cell / (STEPS + 1);
        const double point[] = {radius + (1 - 2 * radius) * (double)(cell % (STEPS + 1)) / STEPS,
                                radius + (1 - 2 * radius) * (double)row / STEPS};
        size_t i = 0;
        while (i < client->count &&
               sqrt(disperse_squared_distance(point, client->centres + 2 * i, 2)) >=
                   radius + client->radii[i]) {
            i++;
        }
        if (i == client->count) {
            return point[1];
        }
    }
    return INFINITY;
}

static void no_gap_is_overlooked(void **state) {
    (void)state;
    disperse_random random = {12};
    pack_client client;
    assert_ok(client_open(&client, &unit_square, NULL));
    for (size_t step = 0; step < 400; step++) {
        const double radius = 0.2 * pow(0.1, disperse_random_unit(&random));
        const double lowest = lowest_on_grid(&client, radius);
        assert_sound(client_add(&client, radius));
        if (isfinite(lowest)) {
            assert_ok(client.status);
            assert_int_equal(disperse_pack_count_moves(client.pack), 0);
            assert_at_most(client.centres[2 * client.count - 1], lowest + 1e-12);
        }
        if (client.count > 40) {
            assert_sound(client_remove(&client, disperse_random_below(&random, client.count)));
        }
    }
    client_close(&client);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(corners_may_be_rounded),
                                       cmocka_unit_test(bad_containers_are_refused),
                                       cmocka_unit_test(bad_calls_leave_the_handle_usable),
                                       cmocka_unit_test(failed_calls_keep_the_list_of_moves),
                                       cmocka_unit_test(a_rejection_leaves_no_moves),
                                       cmocka_unit_test(the_verifier_sees_faults),
                                       cmocka_unit_test(no_gap_is_overlooked)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
