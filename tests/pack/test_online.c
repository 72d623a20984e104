#include "pack/online/handle.h"
#include "pack/samples.h"
#include "support/check.h"
#include "support/meter.h"

static const disperse_pack_options both[] = {{.algorithm = DISPERSE_PACK_AUTO},
                                             {.algorithm = DISPERSE_PACK_SPLIT}};
static const disperse_pack_container unit_square = {.side = 1};

static void add_share(pack_client *client, double share) {
    const double area = share * verify_capacity(&client->container);
    add_and_verify(client, disperse_pack_radius_from_area(area));
}

/* Theorem 28, with the constant from its proof. */
static double paper_bound(const pack_client *client, double elongation) {
    const double base = 1 + elongation * elongation;
    const double capacity = verify_capacity(&client->container);
    double bound = 0;
    for (size_t i = 0; i < client->count; i++) {
        const double area = DISPERSE_PI * client->radii[i] * client->radii[i];
        bound += base * area * (floor(log(capacity / area) / log(base) + 1e-9) + 1);
    }
    return bound;
}

static void fill(const disperse_pack_container *container, double elongation, size_kind kind,
                 size_t count, disperse_random *random) {
    double radii[64];
    sample_radii(kind, random, count, verify_capacity(container), radii);
    for (size_t k = 0; k < LENGTH(both); k++) {
        pack_client client;
        assert_ok(client_open(&client, container, &both[k]));
        for (size_t i = 0; i < count; i++) {
            add_and_verify(&client, radii[i]);
        }
        assert_at_most(client.moved_area, paper_bound(&client, elongation));
        client_close(&client);
    }
}

static void the_whole_capacity_fits_within_the_bound_on_moves(void **state) {
    (void)state;
    const struct {
        disperse_pack_container container;
        double elongation;
    } cases[] = {{square_of(1), 1},
                 {rectangle_of(40, -70, 960, 500), 1},
                 {rectangle_of(0, 0, 1e-9, 3e-7), 1},
                 {disk_of(5e5, 54e5, 300), 1},
                 {triangle_of(0, 0, 1, 0, 0, 1), 1},
                 {triangle_of(0, 1, 1.1, 0, 0, 0), 1.1},
                 {triangle_of(1, 1, 5, 4, -0.5, 3), 2},
                 {triangle_of(0, 0, 0, -10, -1, 0), 10},
                 {triangle_of(0, 0, 1000, 0, 0, 1), 1000}};
    disperse_random random = {1};
    for (size_t c = 0; c < LENGTH(cases); c++) {
        for (size_kind kind = 0; kind < SIZE_KINDS; kind++) {
            static const size_t counts[] = {1, 2, 3, 5, 48};
            for (size_t n = 0; n < LENGTH(counts); n++) {
                fill(&cases[c].container, cases[c].elongation, kind, counts[n], &random);
            }
        }
        /* Short lists reach the repack's rare cases. */
        for (size_t run = 0; run < 60; run++) {
            fill(&cases[c].container, cases[c].elongation, UNIFORM, 3 + run % 4, &random);
        }
    }
}

/* A negative share removes the latest circle. */
static void play_shares(double elongation, const double *shares, size_t count) {
    const disperse_pack_container container = triangle_of(0, 0, elongation, 0, 0, 1);
    pack_client client;
    assert_ok(client_open(&client, &container, &both[1]));
    for (size_t i = 0; i < count; i++) {
        if (shares[i] < 0) {
            assert_sound(client_remove(&client, client.count - 1));
        } else {
            add_share(&client, shares[i]);
        }
    }
    client_close(&client);
}

static void streams_that_a_literal_reading_of_the_paper_overlaps(void **state) {
    (void)state;
    static const double tie_break[] = {0.30, 0.22, 0.01, 0.07, 0.29};
    static const double removed_witness[] = {0.31, 0.29, -1, 0.10, 0.12, 0.13};
    static const double two_largest[] = {0.29, 0.28, 0.27, 0.16};
    play_shares(1, tie_break, LENGTH(tie_break));
    play_shares(1, removed_witness, LENGTH(removed_witness));
    play_shares(1, two_largest, LENGTH(two_largest));
    play_shares(1.1, two_largest, LENGTH(two_largest));
}

/* The default hardly ever needs its last resort, so this hands it over for one insertion. */
static void add_by_last_resort(pack_client *client, double radius) {
    const disperse_pack_algorithm own = client->pack->options.algorithm;
    client->pack->options.algorithm = DISPERSE_PACK_SPLIT;
    assert_sound(client_add(client, radius));
    client->pack->options.algorithm = own;
    client->pack->credit = 0;
}

typedef struct churn {
    size_t steps, verify_every, last_resort_every;
    double largest, decades, load; /* the first and last are shares of the capacity */
} churn;

/* Random arrivals, with random departures that keep to the load. Returns the worst status. */
static disperse_status run_churn(pack_client *client, churn plan, disperse_random *random) {
    const double capacity = verify_capacity(&client->container);
    disperse_status worst = DISPERSE_OK;
    double area = 0;
    for (size_t step = 1; step <= plan.steps; step++) {
        const double share = plan.largest * pow(10, -plan.decades * disperse_random_unit(random));
        while (area + share * capacity > plan.load * capacity) {
            const size_t index = disperse_random_below(random, client->count);
            const double radius = client->radii[index];
            do {
                assert_sound(client_remove(client, index));
            } while (client->status == DISPERSE_NO_MEMORY);
            area -= DISPERSE_PI * radius * radius;
        }
        const double radius = disperse_pack_radius_from_area(share * capacity);
        do {
            if (plan.last_resort_every && step % plan.last_resort_every == 0) {
                add_by_last_resort(client, radius);
            } else {
                assert_sound(client_add(client, radius));
            }
            if (step % plan.verify_every == 0 || client->status == DISPERSE_NO_MEMORY) {
                assert_sound(client_verify(client));
            }
        } while (client->status == DISPERSE_NO_MEMORY);
        area += client->status == DISPERSE_OK ? share * capacity : 0;
        worst = client->status > worst ? client->status : worst;
    }
    return worst;
}

static void churn_stays_valid_after_every_event(void **state) {
    (void)state;
    const disperse_pack_container containers[] = {square_of(3), triangle_of(0, 0, 1, 0, 0, 1),
                                                  triangle_of(1, 1, 5, 4, -0.5, 3)};
    const churn plans[] = {{250, 1, 0, 0.6, 1, 0.9999},
                           {250, 1, 0, 0.5, 5, 0.9999},
                           {250, 1, 23, 0.05, 2, 0.99},
                           {250, 1, 0, 0.3, 2, 1.5}};
    disperse_random random = {2};
    for (size_t c = 0; c < LENGTH(containers); c++) {
        for (size_t k = 0; k < LENGTH(plans) * LENGTH(both); k++) {
            const churn plan = plans[k / 2];
            pack_client client;
            assert_ok(client_open(&client, &containers[c], &both[k % 2]));
            const disperse_status worst = run_churn(&client, plan, &random);
            assert_true(worst == DISPERSE_OK || (plan.load > 1 && worst == DISPERSE_NO_ROOM));
            client_close(&client);
        }
    }
}

static void the_default_hardly_moves_under_churn(void **state) {
    (void)state;
    const disperse_pack_container containers[] = {square_of(1), triangle_of(0, 0, 2, 0, 0, 1)};
    const churn plans[] = {{1000, 500, 0, 0.1, 2, 0.9}, {20000, 2500, 0, 5e-4, 2, 0.9}};
    disperse_random random = {3};
    for (size_t k = 0; k < LENGTH(plans) * LENGTH(containers); k++) {
        pack_client client;
        assert_ok(client_open(&client, &containers[k % 2], NULL));
        assert_ok(run_churn(&client, plans[k / 2], &random));
        assert_at_most(client.moved_area, 0.1 * client.inserted_area);
        client_close(&client);
    }
}

/* Adds circles of about the mean size, and counts those for which the gaps had to be searched. */
static size_t count_searches(pack_client *client, disperse_random *random, size_t steps) {
    size_t searches = 0;
    for (size_t step = 0; step < steps; step++) {
        assert_sound(client_remove(client, disperse_random_below(random, client->count)));
        assert_sound(client_add(client, disperse_random_between(random, 0.003, 0.008)));
        assert_ok(client->status);
        const size_t slot =
            disperse_slots_find(&client->pack->slots, client->ids[client->count - 1]);
        searches += client->pack->circles[slot].home == 0;
        if (step % 500 == 0) {
            assert_sound(client_verify(client));
        }
    }
    return searches;
}

static void a_crowd_keeps_its_quick_additions_after_circles_move(void **state) {
    (void)state;
    const disperse_pack_container containers[] = {square_of(1), triangle_of(0, 0, 2, 0, 0, 1)};
    for (size_t k = 0; k < LENGTH(containers); k++) {
        memory_meter meter = {0};
        const disperse_pack_options options = {.allocator = meter_allocator(&meter)};
        disperse_random random = {14};
        pack_client client;
        assert_ok(client_open(&client, &containers[k], &options));
        while (client.count < 3000) {
            assert_sound(client_add(&client, disperse_random_between(&random, 0.003, 0.008)));
        }
        for (size_t round = 0; round < 3; round++) {
            size_t skipped = 0;
            do {
                meter.fail_at = meter.requests + ++skipped;
                assert_sound(client_add(&client, 0.11));
                assert_sound(client_verify(&client));
            } while (client.status == DISPERSE_NO_MEMORY);
            assert_ok(client.status);
            meter.fail_at = 0;
            assert_sound(client_resize(&client, round, 0.012));
            assert_true(!client.pack->on_shelves && client.pack->shelves.circles > 0);
            assert_true(count_searches(&client, &random, 2000) < 200);
        }
        while (client.count > 1000) {
            assert_sound(client_remove(&client, disperse_random_below(&random, client.count)));
        }
        assert_int_equal(client.pack->shelves.circles, 0);
        count_searches(&client, &random, 1001);
        client_close(&client);
        assert_int_equal(meter.live_bytes, 0);
    }
}

static void a_gap_that_would_round_the_walls_away_is_refused(void **state) {
    (void)state;
    const disperse_pack_container containers[] = {square_of(2), disk_of(0, 0, 1),
                                                  triangle_of(0, 0, 4, 0, 0, 3)};
    for (size_t k = 0; k < 3 * LENGTH(containers); k++) {
        const disperse_pack_options options = {.gap = (double[]){9e4, 2e5, 1e100}[k % 3]};
        const disperse_status expected = k % 3 == 0 ? DISPERSE_OK : DISPERSE_PRECISION_LIMIT;
        disperse_pack *pack = NULL;
        double centre[2];
        assert_status(disperse_pack_create(&containers[k / 3], &options, &pack), expected);
        assert_status(disperse_pack_solve(&containers[k / 3], 1, &(double){0.5}, &options, centre,
                                          NULL, NULL),
                      expected);
        disperse_pack_destroy(pack);
    }
}

static void a_crowd_is_rearranged_round_a_giant(void **state) {
    (void)state;
    disperse_random random = {4};
    for (size_t last_resort_every = 0; last_resort_every <= 4000; last_resort_every += 4000) {
        pack_client client;
        assert_ok(client_open(&client, &unit_square, NULL));
        client.pack->survey_limit = DISPERSE_PACK_GAPS_LIMIT;
        assert_ok(
            run_churn(&client, (churn){7000, 3500, last_resort_every, 4e-4, 1, 0.99}, &random));
        while (client.count > 2200) {
            assert_sound(client_remove(&client, disperse_random_below(&random, client.count)));
        }
        add_share(&client, 0.6);
        assert_true(disperse_pack_count_moves(client.pack) > 0);
        assert_true(client.pack->on_shelves && client.pack->shelves.circles > 0);
        client_close(&client);
    }
}

static size_t count_that_fit(const disperse_pack_container *container, double radius) {
    pack_client client;
    assert_ok(client_open(&client, container, NULL));
    while (client.status == DISPERSE_OK) {
        assert_sound(client_add(&client, radius));
    }
    assert_sound(client_verify(&client));
    const size_t count = client.count;
    client_close(&client);
    return count;
}

static void exact_fits_past_the_capacity_are_found(void **state) {
    (void)state;
    for (size_t columns = 1; columns <= 7; columns++) {
        assert_int_equal(count_that_fit(&unit_square, 0.5 / (double)columns), columns * columns);
    }
    assert_int_equal(count_that_fit(&unit_square, 0.5 + 1e-12), 0);
    assert_int_equal(count_that_fit(&unit_square, 1 / (2 + DISPERSE_SQRT2)), 2);
    const disperse_pack_container triangle = triangle_of(0, 0, 4, 0, 0, 3);
    assert_int_equal(count_that_fit(&triangle, 1), 1);
}

static void dust_flows_round_a_circle_that_fills_the_square(void **state) {
    (void)state;
    pack_client client;
    assert_ok(client_open(&client, &unit_square, NULL));
    add_and_verify(&client, 0.5);
    for (size_t i = 0; i < 6000; i++) {
        assert_sound(client_add(&client, 0.002));
        assert_ok(client.status);
    }
    assert_sound(client_verify(&client));
    assert_near(client.moved_area, 0, 0);
    client_close(&client);
}

static void many_small_circles_go_well_past_the_capacity(void **state) {
    (void)state;
    enum { COUNT = 20000 };
    static double radii[COUNT];
    static double centres[2 * COUNT];
    sample_radii(UNIFORM, &(disperse_random){5}, COUNT, 1, radii);
    disperse_pack *pack = NULL;
    size_t added = 0;
    disperse_report report;
    disperse_pack_figures figures;
    assert_ok(disperse_pack_create(&unit_square, NULL, &pack));
    assert_status(disperse_pack_add_many(pack, COUNT, radii, NULL, centres, &added),
                  DISPERSE_NO_ROOM);
    assert_ok(disperse_pack_report(pack, &report));
    assert_ok(disperse_pack_get_figures(pack, &figures));
    assert_at_least(report.value, 0.68);
    assert_near(report.bound - report.value, DISPERSE_PI * radii[added] * radii[added], 1e-12);
    assert_int_equal(figures.moves, 0);
    assert_int_equal(figures.rejected, 1);
    assert_sound(verify_packing(&unit_square, added, centres, radii));
    disperse_pack_destroy(pack);
}

static void assert_same_layout(const pack_client *a, const pack_client *b) {
    assert_int_equal(a->count, b->count);
    assert_memory_equal(a->ids, b->ids, a->count * sizeof *a->ids);
    assert_memory_equal(a->centres, b->centres, 2 * a->count * sizeof *a->centres);
}

/* A second handle that is never shown the rejected circles gives the same answers. */
static void a_rejected_circle_changes_nothing(void **state) {
    (void)state;
    static const double largest[] = {0.3, 0.08, 0.012};
    disperse_random random = {6};
    for (size_t k = 0; k < LENGTH(largest) * LENGTH(both); k++) {
        pack_client shown;
        pack_client spared;
        assert_ok(client_open(&shown, &unit_square, &both[k % 2]));
        assert_ok(client_open(&spared, &unit_square, &both[k % 2]));
        for (size_t rejected = 0; rejected < 150;) {
            const double radius = largest[k / 2] * disperse_random_between(&random, 0.2, 1);
            assert_sound(client_add(&shown, radius));
            if (shown.status == DISPERSE_OK) {
                assert_sound(client_add(&spared, radius));
            } else if (++rejected % 2 == 0) {
                const size_t index = disperse_random_below(&random, shown.count);
                assert_sound(client_remove(&shown, index));
                assert_sound(client_remove(&spared, index));
            }
        }
        assert_same_layout(&shown, &spared);
        assert_sound(client_verify(&shown));
        client_close(&shown);
        client_close(&spared);
    }
}

/* Each failed call is checked against the client's picture and then made again. */
static void running_out_of_memory_changes_nothing(void **state) {
    (void)state;
    const churn plans[] = {{40, 40, 0, 0.9, 1.5, 1.2}, {120, 120, 90, 1e-4, 1, 1}};
    for (size_t k = 0; k < LENGTH(plans) * LENGTH(both); k++) {
        pack_client expected;
        assert_ok(client_open(&expected, &unit_square, &both[k % 2]));
        run_churn(&expected, plans[k / 2], &(disperse_random){7});
        bool failed = true;
        for (size_t fail_at = 2; failed; fail_at++) {
            memory_meter meter = {.fail_at = fail_at};
            disperse_pack_options options = both[k % 2];
            options.allocator = meter_allocator(&meter);
            pack_client client;
            assert_ok(client_open(&client, &unit_square, &options));
            run_churn(&client, plans[k / 2], &(disperse_random){7});
            assert_same_layout(&client, &expected);
            client_close(&client);
            assert_int_equal(meter.live_bytes, 0);
            failed = meter_has_failed(&meter);
        }
        client_close(&expected);
    }
    memory_meter meter = {.fail_at = 1};
    disperse_pack *pack = NULL;
    const disperse_pack_options options = {.allocator = meter_allocator(&meter)};
    assert_status(disperse_pack_create(&unit_square, &options, &pack), DISPERSE_NO_MEMORY);
    assert_null(pack);
}

/* Shelves are rebuilt in their own memory, so nothing may fail once they have been emptied. */
static void running_out_of_memory_leaves_a_crowd_on_its_shelves(void **state) {
    (void)state;
    bool failed = true;
    for (size_t skipped = 0; failed; skipped++) {
        memory_meter meter = {0};
        const disperse_pack_options options = {.allocator = meter_allocator(&meter)};
        disperse_random random = {11};
        pack_client client;
        assert_ok(client_open(&client, &unit_square, &options));
        client.pack->survey_limit = DISPERSE_PACK_GAPS_LIMIT;
        while (client.count < 2200) {
            assert_sound(client_add(&client, disperse_random_between(&random, 0.002, 0.007)));
        }
        meter.fail_at = meter.requests + skipped + 1;
        assert_sound(client_add(&client, 0.34));
        failed = meter_has_failed(&meter);
        assert_status(client.status, failed ? DISPERSE_NO_MEMORY : DISPERSE_OK);
        assert_sound(client_verify(&client));
        if (failed) {
            assert_sound(client_remove(&client, 1000));
            add_and_verify(&client, 0.34);
        }
        assert_true(client.moved_area > 0 && client.pack->on_shelves &&
                    client.pack->shelves.circles > 0);
        client_close(&client);
        assert_int_equal(meter.live_bytes, 0);
    }
}

static void memory_follows_the_live_circles(void **state) {
    (void)state;
    for (size_t k = 0; k < LENGTH(both); k++) {
        memory_meter meter = {0};
        disperse_pack_options options = both[k];
        options.allocator = meter_allocator(&meter);
        pack_client client;
        assert_ok(client_open(&client, &unit_square, &options));
        add_and_verify(&client, 0.01);
        /* Dust never fills the capacity, so removed circles are never dropped for want of room. */
        disperse_random random = {8};
        for (size_t step = 0; step < 30000; step++) {
            assert_sound(client_add(&client, disperse_random_between(&random, 1e-5, 1e-4)));
            if (client.count > 100) {
                assert_sound(client_remove(&client, 1 + disperse_random_below(&random, 100)));
            }
        }
        assert_sound(client_verify(&client));
        assert_true(meter.peak_bytes < 60000);
        client_close(&client);
    }
}

static void a_crowd_takes_at_most_128_bytes_a_circle(void **state) {
    (void)state;
    enum { COUNT = 100000 };
    static double radii[COUNT];
    static double centres[2 * COUNT];
    static const size_kind kinds[] = {SIX_DECADES, RISING_TAIL};
    for (size_t k = 0; k < LENGTH(kinds); k++) {
        sample_radii(kinds[k], &(disperse_random){10}, COUNT, 0.539, radii);
        memory_meter meter = {0};
        const disperse_pack_options options = {.allocator = meter_allocator(&meter)};
        disperse_pack *pack = NULL;
        assert_ok(disperse_pack_create(&unit_square, &options, &pack));
        assert_ok(disperse_pack_add_many(pack, COUNT, radii, NULL, NULL, NULL));
        assert_true(meter.peak_bytes <= (size_t)128 * COUNT);
        assert_true(kinds[k] != RISING_TAIL || disperse_pack_count_moves(pack) > COUNT / 2);
        assert_ok(disperse_pack_list(pack, COUNT, NULL, centres, radii));
        assert_sound(verify_packing(&unit_square, COUNT, centres, radii));
        disperse_pack_destroy(pack);
    }
}

static void any_scale_and_position_will_do(void **state) {
    (void)state;
    static const double scales[] = {1e-140, 1e-9, 1e-3, 1e6, 1e12, 1e140};
    for (size_t i = 0; i < LENGTH(scales); i++) {
        const double scale = scales[i];
        const disperse_pack_container square = square_of(scale);
        const disperse_pack_container triangle = triangle_of(0, 0, 2 * scale, 0, 0, scale);
        fill(&square, 1, SIX_DECADES, 40, &(disperse_random){9});
        fill(&triangle, 2, SIX_DECADES, 40, &(disperse_random){9});
    }
    const disperse_pack_container field = triangle_of(5e5, 54e5, 500040, 5400030, 499985, 5400020);
    fill(&field, 2, UNIFORM, 40, &(disperse_random){9});
}

static void a_batch_gives_what_single_calls_give(void **state) {
    (void)state;
    enum { COUNT = 200 };
    double radii[COUNT];
    double centres[2 * COUNT];
    disperse_id ids[COUNT];
    sample_radii(RISING, &(disperse_random){10}, COUNT, 0.539, radii);
    for (size_t k = 0; k < LENGTH(both); k++) {
        disperse_pack *pack = NULL;
        pack_client client;
        assert_ok(disperse_pack_create(&unit_square, &both[k], &pack));
        assert_ok(client_open(&client, &unit_square, &both[k]));
        assert_ok(disperse_pack_add_many(pack, COUNT, radii, ids, centres, NULL));
        for (size_t i = 0; i < COUNT; i++) {
            assert_sound(client_add(&client, radii[i]));
            assert_memory_equal(centres + 2 * i, client.centres + 2 * i, 2 * sizeof *centres);
        }
        assert_ok(disperse_pack_list_moves(pack, COUNT, NULL, NULL, NULL));
        assert_status(disperse_pack_list(pack, COUNT - 1, ids, NULL, NULL), DISPERSE_SHORT_BUFFER);
        assert_ok(disperse_pack_list(pack, COUNT, ids, centres, NULL));
        assert_same_layout(&client, &(pack_client){.count = COUNT, .ids = ids, .centres = centres});
        disperse_pack_destroy(pack);
        client_close(&client);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_whole_capacity_fits_within_the_bound_on_moves),
        cmocka_unit_test(streams_that_a_literal_reading_of_the_paper_overlaps),
        cmocka_unit_test(churn_stays_valid_after_every_event),
        cmocka_unit_test(the_default_hardly_moves_under_churn),
        cmocka_unit_test(a_crowd_keeps_its_quick_additions_after_circles_move),
        cmocka_unit_test(a_gap_that_would_round_the_walls_away_is_refused),
        cmocka_unit_test(a_crowd_is_rearranged_round_a_giant),
        cmocka_unit_test(exact_fits_past_the_capacity_are_found),
        cmocka_unit_test(dust_flows_round_a_circle_that_fills_the_square),
        cmocka_unit_test(many_small_circles_go_well_past_the_capacity),
        cmocka_unit_test(a_rejected_circle_changes_nothing),
        cmocka_unit_test(running_out_of_memory_changes_nothing),
        cmocka_unit_test(running_out_of_memory_leaves_a_crowd_on_its_shelves),
        cmocka_unit_test(memory_follows_the_live_circles),
        cmocka_unit_test(a_crowd_takes_at_most_128_bytes_a_circle),
        cmocka_unit_test(any_scale_and_position_will_do),
        cmocka_unit_test(a_batch_gives_what_single_calls_give)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
