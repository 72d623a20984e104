#include "pack/samples.h"
#include "support/meter.h"

enum { MOST = 70000 };

static double radii[MOST];
static double centres[2 * MOST];
static disperse_report report;
static disperse_pack_figures figures;

static const disperse_pack_options quick = {.effort = 0.02};
static const disperse_pack_options by_split = {.algorithm = DISPERSE_PACK_SPLIT};

static disperse_status solve(const disperse_pack_container *container, size_t count,
                             const disperse_pack_options *options) {
    const disperse_status status =
        disperse_pack_solve(container, count, radii, options, centres, &report, &figures);
    assert_sound(verify_solution(container, count, radii, centres, status, &report, &figures));
    return status;
}

static void make_equal(size_t count, double radius) {
    for (size_t i = 0; i < count; i++) {
        radii[i] = radius;
    }
}

static void the_whole_capacity_fits(void **state) {
    (void)state;
    const disperse_pack_container containers[] = {square_of(1e-9),
                                                  square_of(1e12),
                                                  rectangle_of(5e5, 54e5, 70, 3),
                                                  disk_of(-1, 2, 1e-3),
                                                  triangle_of(0, 0, 1, 0, 0, 1),
                                                  triangle_of(0, 0, 0, 300, 1, 0),
                                                  triangle_of(0, 0, 10, 0, 2, 1.5),
                                                  triangle_of(0, 0, -1, 4, 5, 0),
                                                  triangle_of(-50, 0, 50, 0, 0, -1)};
    static const size_t counts[] = {1, 2, 3, 7, 60};
    disperse_random random = {1};
    for (size_t c = 0; c < LENGTH(containers); c++) {
        for (size_t k = 0; k < SIZE_KINDS * LENGTH(counts); k++) {
            const size_t count = counts[k / SIZE_KINDS];
            sample_radii((size_kind)(k % SIZE_KINDS), &random, count,
                         verify_capacity(&containers[c]), radii);
            assert_ok(solve(&containers[c], count, &by_split));
            assert_ok(solve(&containers[c], count, &quick));
            assert_near(report.ratio, 1, 0);
        }
    }
}

static void a_deep_split_needs_no_deep_stack(void **state) {
    (void)state;
    const disperse_pack_container thin = triangle_of(0, 0, 1000, 0, 0, 1);
    sample_radii(EQUAL, &(disperse_random){2}, 4000, verify_capacity(&thin), radii);
    assert_ok(solve(&thin, 4000, &by_split));
    make_equal(MOST, 1e-3);
    assert_status(disperse_pack_solve(&thin, MOST, radii, &by_split, centres, NULL, NULL),
                  DISPERSE_WORK_LIMIT);
    assert_ok(disperse_pack_solve(&thin, MOST, radii, NULL, centres, NULL, NULL));
}

/* The closest pairs of points in the unit square are the proven optima in E. Specht's Packomania.
 */
static void equal_circles_reach_the_proven_optima(void **state) {
    (void)state;
    static const double spacings[] = {
        1.414213562373, 1.035276180410, 1,   0.707106781186, 0.600925212577,
        0.535898384862, 0.517638090205, 0.5, 0.421279543983, 0.398207310236,
        0.388730126323};
    make_equal(25, 1);
    for (size_t i = 0; i < LENGTH(spacings); i++) {
        const double side = 2 + 2 / spacings[i];
        assert_ok(solve(NULL, i + 2, &(disperse_pack_options){.effort = 0.25}));
        assert_near(figures.side, side, 1e-6);
        assert_at_least(report.bound, DISPERSE_PI * (double)(i + 2) / (side * side) - 1e-11);
        assert_at_most(report.ratio, i + 2 <= 9 ? 1 + 1e-6 : 1.25);
    }
    assert_ok(solve(NULL, 25, &quick));
    assert_near(figures.side, 10, 0);
    assert_ok(solve(NULL, 1, NULL));
    assert_near(figures.side, 2, 0);
}

/* An anneal tends to put the largest in the middle, which here covers only 0.71. */
static void a_few_circles_escape_the_layout_that_annealing_favours(void **state) {
    (void)state;
    static const double list[] = {0.4474, 0.5347, 0.4976, 0.2723, 0.3127, 0.5277, 0.0696};
    for (size_t scale = 1; scale <= 5; scale += 2) {
        for (size_t i = 0; i < LENGTH(list); i++) {
            radii[i] = (double)scale * list[i];
        }
        assert_ok(solve(NULL, LENGTH(list), NULL));
        assert_at_least(report.value, 0.74);
    }
}

static void a_long_overfull_list_is_not_searched_in_parts_by_default(void **state) {
    (void)state;
    memory_meter meter = {0};
    const disperse_pack_container sheet = square_of(1);
    sample_radii(UNIFORM, &(disperse_random){9}, 5000, 1.3, radii);
    assert_status(
        solve(&sheet, 5000, &(disperse_pack_options){.allocator = meter_allocator(&meter)}),
        DISPERSE_NO_ROOM);
    assert_at_least(report.value, 0.85);
    /* One search under pressure allocates more often than this. */
    assert_true(meter.requests < 20);
}

static void the_chosen_square_is_dense(void **state) {
    (void)state;
    const struct {
        size_kind kind;
        size_t count;
        double effort, share;
    } cases[] = {{UNIFORM, 100, 0.15, 0.85},      {SIX_DECADES, 300, 0.15, 0.86},
                 {RISING, 300, 0.15, 0.86},       {EQUAL, 1000, 0.001, 0.86},
                 {GIANT_LAST, 2500, 0.001, 0.87}, {UNIFORM, 21000, 1, 0.86}};
    disperse_random random = {3};
    for (size_t i = 0; i < LENGTH(cases); i++) {
        sample_radii(cases[i].kind, &random, cases[i].count, 1, radii);
        assert_ok(solve(NULL, cases[i].count, &(disperse_pack_options){.effort = cases[i].effort}));
        assert_at_least(report.value, cases[i].share);
        assert_ok(solve(NULL, cases[i].count, &by_split));
        assert_near(report.value, 0.539012084, 1e-9);
    }
}

/* A heap grown from the middle is lopsided round a few large circles, and can cover under 0.6. */
static void the_least_effort_fills_a_disk_with_widely_varying_circles(void **state) {
    (void)state;
    const disperse_pack_options options = {.effort = 0.01, .fit = DISPERSE_PACK_DISK};
    for (uint64_t seed = 0; seed < 12; seed++) {
        sample_radii(SIX_DECADES, &(disperse_random){seed}, 220, 1, radii);
        assert_ok(solve(NULL, 220, &options));
        assert_at_least(report.value, 0.79);
    }
}

static void effort_makes_a_long_list_denser(void **state) {
    (void)state;
    sample_radii(RISING_TAIL, &(disperse_random){5}, 21000, 1, radii);
    assert_ok(solve(NULL, 21000, NULL));
    const double share = report.value;
    assert_at_least(share, 0.87);
    assert_ok(solve(NULL, 21000, &(disperse_pack_options){.effort = 1.5}));
    assert_true(report.value > share);
}

static void more_effort_never_packs_worse(void **state) {
    (void)state;
    static const double efforts[] = {1e-3, 0.02, 0.05, 0.2, 0.7, 1.3};
    static const struct {
        size_kind kind;
        size_t count;
    } cases[] = {{EQUAL, 19}, {UNIFORM, 9}, {SIX_DECADES, 40}, {UNIFORM, 280}};
    for (size_t i = 0; i < LENGTH(cases); i++) {
        sample_radii(cases[i].kind, &(disperse_random){i}, cases[i].count, 1, radii);
        double share = 0;
        for (size_t k = 0; k < LENGTH(efforts); k++) {
            assert_ok(solve(NULL, cases[i].count,
                            &(disperse_pack_options){.effort = efforts[k],
                                                     .fit = i % 2 ? DISPERSE_PACK_DISK
                                                                  : DISPERSE_PACK_SQUARE}));
            assert_at_least(report.value, share);
            assert_near(report.guarantee, i % 2 ? 2.91421356 : 1.85524597, 1e-8);
            share = report.value;
        }
    }
}

static void dust_costs_no_room(void **state) {
    (void)state;
    make_equal(3000, 1e-5);
    radii[10] = radii[20] = radii[30] = 1;
    radii[40] = 1e-100;
    assert_ok(solve(NULL, 3000, &(disperse_pack_options){.effort = 0.1}));
    assert_near(report.ratio, 1, 1e-6);
}

static void the_chosen_square_can_be_given_back(void **state) {
    (void)state;
    const disperse_pack_options options = {.effort = 0.03};
    sample_radii(UNIFORM, &(disperse_random){4}, 30, 1234.5, radii);
    assert_ok(solve(NULL, 30, &options));
    const disperse_pack_container chosen = square_of(figures.side);
    assert_ok(solve(&chosen, 30, &options));
}

static void what_does_not_fit_is_left_out(void **state) {
    (void)state;
    const disperse_pack_container square = square_of(1);
    make_equal(7, 0.25);
    radii[0] = 0.05;
    radii[1] = 1e100;
    assert_status(solve(&square, 7, &quick), DISPERSE_NO_ROOM);
    assert_int_equal(figures.rejected, 2);
    assert_int_equal(report.witness[0], 1);
    assert_near(report.bound, DISPERSE_PI * (5 * 0.0625 + 0.0025), 1e-12);
    assert_status(solve(&square, 7, &by_split), DISPERSE_NO_ROOM);
    assert_int_equal(figures.rejected, 4);
    const disperse_pack_container obtuse = triangle_of(0, 0, 10, 0, 2, 1.5);
    for (size_t count = 100; count <= 10000; count *= 100) {
        sample_radii(UNIFORM, &(disperse_random){5}, count, 15, radii);
        assert_status(solve(&obtuse, count, &quick), DISPERSE_NO_ROOM);
        assert_at_least(report.value, 0.75);
    }
}

/* Proven optima for equal circles, and the best known for radii of 1 to n, as Packomania lists
 * them. */
static void chosen_disks_are_near_the_records(void **state) {
    (void)state;
    static const double cases[][3] = {{1, 0, 1},
                                      {2, 0, 2},
                                      {3, 0, 2.154700538379},
                                      {7, 0, 3},
                                      {19, 0, 4.863703305156},
                                      {10, 1, 22.00019301},
                                      {20, 1, 58.40056747}};
    for (size_t k = 0; k < LENGTH(cases); k++) {
        const size_t count = (size_t)cases[k][0];
        double weight = 0;
        for (size_t i = 0; i < count; i++) {
            radii[i] = 1 + cases[k][1] * (double)i;
            weight += radii[i] * radii[i];
        }
        assert_ok(solve(NULL, count, &(disperse_pack_options){.fit = DISPERSE_PACK_DISK}));
        assert_at_most(figures.radius, cases[k][2] * (cases[k][1] > 0 ? 1.015 : 1 + 1e-6));
        assert_at_least(report.bound, weight / (cases[k][2] * cases[k][2]) - 1e-9);
        assert_at_most(report.ratio, cases[k][1] > 0 ? 1.3 : 1 + 1e-5);
        assert_near(report.guarantee, 2.91421356, 1e-8);
        assert_true(isnan(figures.side) && isnan(figures.width));
    }
}

/* Every small grid and every small set of staggered rows, either way round, with and without a gap.
 * Each is a packing, so the bound must allow it. */
static void grids_and_staggered_rows_are_never_missed(void **state) {
    (void)state;
    for (size_t k = 0; k < (size_t)12 * 7 * 6; k++) {
        const size_t kind = k % 12 / 4; /* a grid, rows of one length, or rows that alternate */
        const size_t columns = 2 + k / 12 % 7;
        const size_t rows = 1 + k / 84 * (k / 84);
        const double gap = k & 2 ? 0.5 : 0;
        const size_t count = rows * columns - (kind == 2 ? rows / 2 : 0);
        const double sides[] = {(double)(2 * columns + (kind == 1)) - gap,
                                2 + (double)(rows - 1) * (kind ? DISPERSE_SQRT3 : 2) - gap};
        const double width = sides[k % 2];
        const double height = sides[1 - k % 2];
        const disperse_pack_options options = {
            .effort = 0.01, .gap = gap, .fit = DISPERSE_PACK_RECTANGLE, .aspect = width / height};
        const disperse_pack_container sheet = rectangle_of(0, 0, width, height);
        make_equal(count, 1 - gap / 2);
        assert_ok(solve(&sheet, count, &options));
        assert_sound(verify_gap(&sheet, gap, count, centres, radii));
        const double share = report.value;
        assert_ok(solve(NULL, count, &options));
        assert_sound(verify_gap(&sheet, gap, count, centres, radii));
        assert_near(figures.width / figures.height, width / height, 1e-12);
        assert_at_most(figures.width, width * 1.0001);
        assert_at_least(report.bound, share - 1e-12);
    }
}

static void an_overfull_sheet_holds_rows_the_better_way_round(void **state) {
    (void)state;
    const disperse_pack_container sheets[] = {rectangle_of(0, 0, 1000, 500),
                                              rectangle_of(0, 0, 500, 1000), disk_of(0, 0, 400)};
    static const size_t held[] = {403, 403, 390};
    make_equal(450, 18.5);
    for (size_t k = 0; k < LENGTH(sheets); k++) {
        assert_status(solve(&sheets[k], 450, &(disperse_pack_options){.effort = 0.25}),
                      DISPERSE_NO_ROOM);
        assert_true(450 - figures.rejected >= held[k]);
    }
    assert_status(solve(&sheets[2], 450, NULL), DISPERSE_NO_ROOM);
    assert_true(450 - figures.rejected >= 394);
}

static void more_effort_never_leaves_more_out(void **state) {
    (void)state;
    static const double efforts[] = {0.01, 0.25, 1, 2};
    const disperse_pack_container sheet = rectangle_of(0, 0, 2, 1);
    sample_radii(UNIFORM, &(disperse_random){8}, 11, 1.75, radii);
    double share = 0;
    for (size_t k = 0; k < LENGTH(efforts); k++) {
        assert_status(solve(&sheet, 11, &(disperse_pack_options){.effort = efforts[k]}),
                      DISPERSE_NO_ROOM);
        assert_at_least(report.value, share);
        share = report.value;
    }
}

static void a_gap_is_kept_between_circles_but_not_at_walls(void **state) {
    (void)state;
    const disperse_pack_container containers[] = {square_of(2), rectangle_of(3, 4, 2, 2.1),
                                                  disk_of(3, 4, 1), triangle_of(0, 0, 4, 0, 0, 3)};
    for (size_t k = 0; k < LENGTH(containers); k++) {
        make_equal(1, 1);
        assert_ok(solve(&containers[k], 1, &(disperse_pack_options){.gap = 7}));
        make_equal(12, 0.1);
        assert_ok(solve(&containers[k], 12, &(disperse_pack_options){.gap = 0.25, .effort = 0.1}));
        assert_sound(verify_gap(&containers[k], 0.25, 12, centres, radii));
    }
    make_equal(2, 1);
    assert_ok(solve(NULL, 2, &(disperse_pack_options){.gap = 3, .fit = DISPERSE_PACK_DISK}));
    assert_near(figures.radius, 3.5, 1e-12);
    assert_near(report.ratio, 1, 1e-12);
}

static void zeros_may_be_skipped(void **state) {
    (void)state;
    const disperse_pack_options options = {.skip_zeros = true};
    make_equal(3, 0);
    for (size_t k = 0; k < 2; k++) {
        radii[1] = (double)k;
        assert_ok(disperse_pack_solve(NULL, 3, radii, &options, centres, &report, &figures));
        assert_true(isnan(centres[0]) && isnan(centres[5]) && figures.rejected == 0);
        assert_near(figures.side, 2 * radii[1], 0);
    }
}

static void bad_input_is_named(void **state) {
    (void)state;
    const disperse_pack_container acute = triangle_of(0, 0, 2, 0, 1, 1.7);
    make_equal(3, 1);
    assert_status(disperse_pack_solve(&acute, 3, radii, NULL, centres, NULL, NULL),
                  DISPERSE_ACUTE_TRIANGLE);
    assert_status(disperse_pack_solve(NULL, 3, radii, NULL, NULL, NULL, NULL),
                  DISPERSE_BAD_ARGUMENT);
    static const disperse_pack_options bad[] = {
        {.gap = -1}, {.gap = NAN}, {.aspect = -2}, {.fit = DISPERSE_PACK_TRIANGLE}};
    for (size_t i = 0; i < LENGTH(bad); i++) {
        assert_status(disperse_pack_solve(NULL, 3, radii, &bad[i], centres, NULL, NULL),
                      DISPERSE_BAD_ARGUMENT);
    }
    radii[2] = 0;
    assert_status(disperse_pack_solve(NULL, 3, radii, NULL, centres, &report, NULL),
                  DISPERSE_ZERO_RADIUS);
    assert_int_equal(report.witness[0], 2);
    assert_ok(solve(NULL, 0, NULL));
    assert_near(figures.side, 0, 0);
}

static void every_allocation_may_fail_while_parts_are_tried(void **state) {
    (void)state;
    const disperse_pack_container disk = disk_of(0, 0, 2.2);
    make_equal(4, 1);
    radii[3] = 0.9;
    bool failed = true;
    for (size_t fail_at = 1; failed; fail_at++) {
        memory_meter meter = {.fail_at = fail_at};
        const disperse_pack_options options = {.allocator = meter_allocator(&meter)};
        const disperse_status status =
            disperse_pack_solve(&disk, 4, radii, &options, centres, NULL, NULL);
        failed = meter_has_failed(&meter);
        assert_status(status, failed ? DISPERSE_NO_MEMORY : DISPERSE_NO_ROOM);
        assert_int_equal(meter.live_bytes, 0);
    }
}

static bool until(void *context, double done) {
    double *latest = context;
    assert_at_least(done, latest[0]);
    assert_at_most(done, 1);
    latest[0] = done;
    return done < latest[1];
}

static void cancelling_keeps_the_best_so_far(void **state) {
    (void)state;
    static const double stops[] = {0, 0.1, 0.31};
    sample_radii(UNIFORM, &(disperse_random){6}, 50, 1, radii);
    for (size_t i = 0; i < LENGTH(stops); i++) {
        const disperse_pack_options options = {.progress = {until, (double[]){0, stops[i]}}};
        assert_status(disperse_pack_solve(NULL, 50, radii, &options, centres, &report, &figures),
                      DISPERSE_CANCELLED);
        assert_sound(verify_solution(NULL, 50, radii, centres, DISPERSE_OK, &report, &figures));
    }
}

static void every_allocation_may_fail(void **state) {
    (void)state;
    const disperse_pack_container tight = square_of(1.03);
    sample_radii(UNIFORM, &(disperse_random){7}, 12, 1, radii);
    for (size_t k = 0; k < 4; k++) {
        bool failed = true;
        for (size_t fail_at = 1; failed; fail_at++) {
            memory_meter meter = {.fail_at = fail_at};
            disperse_pack_options options = k % 2 ? by_split : quick;
            options.allocator = meter_allocator(&meter);
            const disperse_status status = disperse_pack_solve(k < 2 ? NULL : &tight, 12, radii,
                                                               &options, centres, NULL, NULL);
            failed = meter_has_failed(&meter);
            assert_status(status, failed  ? DISPERSE_NO_MEMORY
                                  : k < 2 ? DISPERSE_OK
                                          : DISPERSE_NO_ROOM);
            assert_int_equal(meter.live_bytes, 0);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_whole_capacity_fits),
        cmocka_unit_test(a_deep_split_needs_no_deep_stack),
        cmocka_unit_test(equal_circles_reach_the_proven_optima),
        cmocka_unit_test(a_few_circles_escape_the_layout_that_annealing_favours),
        cmocka_unit_test(a_long_overfull_list_is_not_searched_in_parts_by_default),
        cmocka_unit_test(the_chosen_square_is_dense),
        cmocka_unit_test(the_least_effort_fills_a_disk_with_widely_varying_circles),
        cmocka_unit_test(effort_makes_a_long_list_denser),
        cmocka_unit_test(more_effort_never_packs_worse),
        cmocka_unit_test(dust_costs_no_room),
        cmocka_unit_test(the_chosen_square_can_be_given_back),
        cmocka_unit_test(what_does_not_fit_is_left_out),
        cmocka_unit_test(chosen_disks_are_near_the_records),
        cmocka_unit_test(grids_and_staggered_rows_are_never_missed),
        cmocka_unit_test(an_overfull_sheet_holds_rows_the_better_way_round),
        cmocka_unit_test(more_effort_never_leaves_more_out),
        cmocka_unit_test(a_gap_is_kept_between_circles_but_not_at_walls),
        cmocka_unit_test(zeros_may_be_skipped),
        cmocka_unit_test(every_allocation_may_fail_while_parts_are_tried),
        cmocka_unit_test(bad_input_is_named),
        cmocka_unit_test(cancelling_keeps_the_best_so_far),
        cmocka_unit_test(every_allocation_may_fail)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
