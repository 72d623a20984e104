/* Circles and boxes, one axis, and regions. */
#include "spread/verify_symbols.h"
#include "support/check.h"
#include "support/meter.h"

#include <string.h>

enum { MOST = 3000, FEW = 4 };

static double centres[2 * MOST];
static double radii[MOST];
static double sizes[2 * MOST];
static double points[2 * MOST];

static spread_answer attempt(size_t count, double *limits, disperse_spread_options options,
                             const region *shape) {
    disperse_domain *domain = NULL;
    if (shape) {
        assert_ok(region_create(shape, (disperse_allocator){0}, &domain));
    }
    options.domain = domain;
    spread_answer answer = {count, centres, limits, points, options, DISPERSE_OK, {0}};
    answer.status = disperse_spread_solve(count, centres, limits, &options, points, &answer.report);
    if (answer.status == DISPERSE_OK || answer.status == DISPERSE_NOT_REACHED ||
        answer.status == DISPERSE_CANCELLED) {
        const char *fault = verify_symbols(&answer, shape);
        assert_string_equal(fault ? fault : "", "");
    }
    disperse_domain_destroy(domain);
    return answer;
}

static disperse_report solve(size_t count, disperse_spread_options options, const region *shape) {
    const spread_answer answer = attempt(count, NULL, options, shape);
    assert_ok(answer.status);
    return answer.report;
}

static void scatter(disperse_random *random, size_t count, double side, double least, double most) {
    for (size_t i = 0; i < 2 * count; i++) {
        centres[i] = side * disperse_random_unit(random);
        sizes[i] = least * pow(most / least, disperse_random_unit(random));
        radii[i / 2] = most * (double)disperse_random_below(random, 4);
    }
}

static void every_mix_of_options_keeps_its_promises(void **state) {
    (void)state;
    static const region_kind kinds[] = {REGION_CUBE, REGION_BALL, REGION_SIMPLEX, REGION_ISLANDS,
                                        REGION_SHELL};
    static const double frames[][2] = {{1, 0}, {1e-9, 0}, {1e9, 0}, {100, 5e6}};
    disperse_random random = {1};
    size_t reached = 0;
    size_t missed = 0;
    for (size_t trial = 0; trial < 108; trial++) {
        const double *frame = frames[disperse_random_below(&random, LENGTH(frames))];
        const size_t count = 1 + disperse_random_below(&random, 12);
        scatter(&random, count, frame[0], 0.01 * frame[0], 0.2 * frame[0]);
        for (size_t i = 0; i < 2 * count; i++) {
            centres[i] += frame[1];
        }
        const disperse_spread_options options = {.circles = trial % 3 == 0 ? sizes : NULL,
                                                 .boxes = trial % 3 == 1 ? sizes : NULL,
                                                 .separation = trial % 3 == 2 ? 0.1 * frame[0] : 0,
                                                 .gap = 0.02 * frame[0] *
                                                        (double)disperse_random_below(&random, 2),
                                                 .along = (disperse_spread_along)(trial / 3 % 3),
                                                 .effort = 0.02};
        const region shape = {kinds[trial / 9 % 4 + (trial % 3 == 0 && trial > 54)], 2, frame[0],
                              frame[1]};
        const bool has_region = options.separation > 0 || disperse_random_below(&random, 2);
        const spread_answer answer =
            attempt(count, disperse_random_below(&random, 2) ? radii : NULL, options,
                    has_region ? &shape : NULL);
        reached += answer.status == DISPERSE_OK;
        missed += answer.status == DISPERSE_NOT_REACHED;
        assert_true(answer.status == DISPERSE_OK || answer.status == DISPERSE_NOT_REACHED ||
                    (answer.status == DISPERSE_NO_ROOM && (answer.radii || options.along) &&
                     region_depth(&shape, centres + 2 * answer.report.witness[0]) < 0));
    }
    assert_true(reached > 36 && missed > 6);
}

/* The least sum of squared moves on one axis, where pair k of the boxes takes side (choice >> 2k):
 * left, right, below or above. Hildreth's method solves that convex problem. */
static double least_squares_with(unsigned choice, size_t axis) {
    double moves[FEW] = {0};
    double forces[FEW * FEW] = {0};
    double change = 1;
    for (int sweep = 0; sweep < 200 && change > 1e-9; sweep++) {
        unsigned rest = choice;
        change = 0;
        for (size_t i = 0; i < FEW; i++) {
            for (size_t j = 0; j < i; j++, rest >>= 2) {
                const double sign = rest & 1 ? 1 : -1;
                const double apart =
                    centres[2 * i + axis] + moves[i] - centres[2 * j + axis] - moves[j];
                const double lack = (sizes[2 * i + axis] + sizes[2 * j + axis]) / 2 - sign * apart;
                const double push =
                    (rest >> 1 & 1) == axis ? fmax(lack / 2, -forces[FEW * i + j]) : 0;
                forces[FEW * i + j] += push;
                moves[i] += sign * push;
                moves[j] -= sign * push;
                change += fabs(push);
            }
        }
    }
    double squares = 0;
    for (size_t i = 0; i < FEW; i++) {
        squares += moves[i] * moves[i];
    }
    return change > 1e-6 ? (double)INFINITY : squares;
}

static void few_boxes_move_about_as_little_as_in_any_arrangement(void **state) {
    (void)state;
    disperse_random random = {2};
    double total = 0;
    for (int trial = 0; trial < 20; trial++) {
        scatter(&random, FEW, 2, 1, 4);
        const bool is_in_line = trial % 2;
        double least = INFINITY;
        for (unsigned choice = 0; choice < 1U << FEW * (FEW - 1); choice++) {
            const double sideways = least_squares_with(choice, 0);
            if (!is_in_line || sideways == 0) {
                least = fmin(least, sideways + least_squares_with(choice, 1));
            }
        }
        least = sqrt(least / FEW);
        const disperse_report report =
            solve(FEW,
                  (disperse_spread_options){.boxes = sizes,
                                            .along = is_in_line ? DISPERSE_SPREAD_ALONG_Y
                                                                : DISPERSE_SPREAD_ALONG_BOTH},
                  NULL);
        assert_at_most(report.displacement_bound, least + 1e-6);
        assert_at_least(report.displacement, least - 1e-6);
        total += report.displacement / least;
    }
    assert_at_most(total / 20, 1.04);
}

static void one_clash_is_bounded_exactly(void **state) {
    (void)state;
    memcpy(centres, (const double[]){0, 0, 3, 0}, 4 * sizeof(double));
    memcpy(sizes, (const double[]){4, 1}, 2 * sizeof(double));
    disperse_spread_options options = {.circles = sizes};
    disperse_report report = solve(2, options, NULL);
    assert_near(report.displacement, 1, 0.01);
    assert_near(report.displacement_bound, 1, 1e-5);
    options.along = DISPERSE_SPREAD_ALONG_Y;
    report = solve(2, options, NULL);
    assert_near(report.displacement, 2, 0.01);
    assert_near(report.displacement_bound, 2, 1e-5);
}

static void piles_open_whatever_their_sizes(void **state) {
    (void)state;
    disperse_random random = {3};
    scatter(&random, MOST, 0, 1, 1);
    const disperse_spread_options circles = {.circles = sizes, .effort = 0.01};
    disperse_report report = solve(MOST, circles, NULL);
    assert_at_most(report.displacement, 1.06 * report.displacement_bound);
    report = solve(1000, (disperse_spread_options){.boxes = sizes, .effort = 0.01}, NULL);
    assert_at_most(report.displacement, 1.06 * report.displacement_bound);
    report = solve(501,
                   (disperse_spread_options){
                       .circles = sizes, .along = DISPERSE_SPREAD_ALONG_X, .effort = 0.01},
                   NULL);
    assert_near(report.displacement, 2 * sqrt(250.0 * 251 / 3), 1);
    scatter(&random, 300, 0, 0.001, 1);
    report = solve(300, circles, NULL);
    assert_at_most(report.displacement, 3 * report.displacement_bound);
}

/* In any order, a disk of these circles' area has its mean squared move at half its radius's
 * square. Only the small ones going inside brings it lower, and likewise for boxes. */
static void a_pile_has_its_small_symbols_inside(void **state) {
    (void)state;
    disperse_random random = {9};
    for (int trial = 0; trial < 6; trial++) {
        const bool has_boxes = trial % 2;
        const size_t piles = trial < 4 ? 1 : 2;
        scatter(&random, MOST, trial / 2 == 1, 0.1, 1);
        double area = 0;
        for (size_t i = 0; i < MOST; i++) {
            centres[2 * i] += 1000 * (double)(i % piles);
            sizes[i] = i < 10 ? 0 : sizes[i];
            area += has_boxes ? sizes[2 * i] * sizes[2 * i + 1] : acos(-1) * sizes[i] * sizes[i];
        }
        const disperse_spread_options options = {
            .circles = has_boxes ? NULL : sizes, .boxes = has_boxes ? sizes : NULL, .effort = 0.01};
        assert_at_most(solve(MOST, options, NULL).displacement,
                       0.85 * sqrt(area / (double)piles / acos(-1) / 2));
    }
}

/* From the left, each circle takes the nearest place that touches an earlier one and is free. */
static double greedy_dodge(size_t count) {
    static double heights[MOST];
    double squares = 0;
    for (size_t i = 0, first = 0; i < count; i++) {
        while (centres[2 * first] < centres[2 * i] - 2) {
            first++;
        }
        heights[i] = INFINITY;
        for (size_t k = 2 * first; k <= 2 * i; k++) {
            const double width = sizes[i] + sizes[k / 2];
            const double aside = centres[2 * i] - centres[k / 2 * 2];
            const double reach = (k % 2 ? -1 : 1) * sqrt(fmax(width * width - aside * aside, 0));
            const double height = k == 2 * i ? 0 : heights[k / 2] + reach;
            bool is_better = fabs(height) < fabs(heights[i]);
            for (size_t j = first; j < i && is_better; j++) {
                is_better = hypot(centres[2 * i] - centres[2 * j], height - heights[j]) >
                            sizes[i] + sizes[j] - 1e-9;
            }
            heights[i] = is_better ? height : heights[i];
        }
        squares += heights[i] * heights[i];
    }
    return sqrt(squares / (double)count);
}

static void a_beeswarm_moves_no_more_than_a_greedy_dodge(void **state) {
    (void)state;
    const size_t count = 1000;
    disperse_random random = {10};
    for (int trial = 0; trial < 2; trial++) {
        scatter(&random, count, 0, trial ? 0.3 : 1, 1);
        for (size_t i = 1; i < count; i++) {
            centres[2 * i] = centres[2 * i - 2] + 0.06 * disperse_random_unit(&random);
        }
        const disperse_spread_options options = {
            .circles = sizes, .along = DISPERSE_SPREAD_ALONG_Y, .effort = 0.01};
        assert_at_most(solve(count, options, NULL).displacement, greedy_dodge(count) * (1 + 1e-6));
    }
}

/* They cover 70% of the square. One annealing alone leaves some wedged, which then move far. */
static void crowded_labels_are_not_flung_across_their_region(void **state) {
    (void)state;
    const region square = {REGION_CUBE, 2, 440, 0};
    disperse_random random = {11};
    double total = 0;
    for (int trial = 0; trial < 3; trial++) {
        scatter(&random, 150, 440, 1, 1);
        for (size_t i = 0; i < 150; i++) {
            sizes[2 * i] = disperse_random_between(&random, 30, 90);
            sizes[2 * i + 1] = i % 2 ? 12 : 18;
        }
        total += solve(150, (disperse_spread_options){.boxes = sizes}, &square).displacement;
    }
    assert_at_most(total / 3, 45);
}

static void symbols_that_touch_stay_put_beside_a_clash(void **state) {
    (void)state;
    for (size_t i = 0; i < 402; i++) {
        const size_t row = i / 20;
        centres[2 * i] = i < 400 ? (double)(i % 20) : 50;
        centres[2 * i + 1] = (double)row;
        sizes[2 * i] = sizes[2 * i + 1] = 1;
    }
    solve(402, (disperse_spread_options){.boxes = sizes, .effort = 0.01}, NULL);
    assert_memory_equal(points, centres, 800 * sizeof(double));
}

static void the_factor_is_near_the_best_where_that_is_known(void **state) {
    (void)state;
    const region square = {REGION_CUBE, 2, 1, 0};
    disperse_random random = {4};
    scatter(&random, 4, 1, 1, 1);
    const disperse_spread_options circles = {.circles = sizes};
    assert_near(attempt(1, NULL, circles, &square).report.value, 0.499, 0.001);
    assert_near(attempt(4, NULL, circles, &square).report.value, 0.249, 0.001);
    assert_near(attempt(4, NULL, (disperse_spread_options){.boxes = sizes}, &square).report.value,
                0.498, 0.002);
    assert_near(solve(4, (disperse_spread_options){0}, &square).value, 0.995, 0.005);
    memset(centres, 0, 4 * sizeof(double));
    radii[0] = radii[1] = 0.5;
    const disperse_report report = attempt(2, radii, circles, NULL).report;
    assert_near(report.value, 0.499, 0.001);
    assert_near(report.bound, 0.5, 1e-9);
}

/* A walk out of the corner in steps of their own size would have to cross 130 orders of magnitude.
 */
static void specks_leave_a_corner_in_good_time(void **state) {
    (void)state;
    memcpy(centres, (const double[]){2, 3, 7e-142, 0, 0, 0, 2, 1e-144}, 8 * sizeof(double));
    memcpy(sizes, (const double[]){2e-149, 1e149, 0, 0, 0, 2e-9, 8e-102, 1}, 8 * sizeof(double));
    const disperse_spread_options options = {.boxes = sizes, .gap = 1, .effort = 0.01};
    assert_status(attempt(4, NULL, options, &(region){REGION_ISLANDS, 2, 1e-9, 0}).status,
                  DISPERSE_NOT_REACHED);
}

static void more_effort_is_never_worse(void **state) {
    (void)state;
    disperse_random random = {5};
    scatter(&random, 30, 1, 0.05, 0.3);
    double before = INFINITY;
    static const double efforts[] = {0.01, 0.2, 1, 2};
    for (size_t i = 0; i < LENGTH(efforts); i++) {
        const disperse_spread_options options = {.boxes = sizes, .effort = efforts[i]};
        const double displacement = solve(30, options, NULL).displacement;
        assert_at_most(displacement, before);
        before = displacement;
    }
}

static bool refuse(void *context, double done) {
    (void)context;
    (void)done;
    return false;
}

static void a_cancelled_run_is_measured_truly(void **state) {
    (void)state;
    disperse_random random = {6};
    scatter(&random, 100, 1, 0.01, 0.05);
    const disperse_spread_options options = {.circles = sizes, .progress = {refuse, NULL}};
    assert_status(attempt(100, NULL, options, NULL).status, DISPERSE_CANCELLED);
    assert_status(attempt(100, NULL, options, &(region){REGION_BALL, 2, 1, 0}).status,
                  DISPERSE_CANCELLED);
}

static void bad_input_is_refused(void **state) {
    (void)state;
    disperse_random random = {7};
    scatter(&random, 3, 1, 1, 1);
    const disperse_spread_options bad[] = {{.circles = sizes, .boxes = sizes},
                                           {.circles = sizes, .separation = 1},
                                           {.circles = sizes, .metric = DISPERSE_METRIC_LINF},
                                           {.circles = sizes, .gap = -1},
                                           {.along = DISPERSE_SPREAD_ALONG_X}};
    for (size_t i = 0; i < LENGTH(bad); i++) {
        assert_status(attempt(3, NULL, bad[i], NULL).status, DISPERSE_BAD_ARGUMENT);
    }
    disperse_spread_options options = {.boxes = sizes};
    assert_status(attempt(3, NULL, options, &(region){REGION_CUBE, 3, 1, 0}).status,
                  DISPERSE_BAD_DIMENSION);
    sizes[5] = NAN;
    const spread_answer answer = attempt(3, NULL, options, NULL);
    assert_status(answer.status, DISPERSE_NOT_FINITE);
    assert_int_equal(answer.report.witness[0], 2);
    options.algorithm = DISPERSE_SPREAD_LATTICE;
    assert_status(attempt(3, NULL, options, NULL).status, DISPERSE_WRONG_ALGORITHM);
}

static void every_allocation_may_fail(void **state) {
    (void)state;
    const region square = {REGION_CUBE, 2, 1, 0};
    disperse_random random = {8};
    scatter(&random, 5, 0.3, 0.1, 0.15);
    static const size_t counts[] = {2, 5, 5, 200};
    const disperse_spread_options cases[] = {{.circles = sizes, .gap = 1},
                                             {.boxes = sizes, .along = DISPERSE_SPREAD_ALONG_Y},
                                             {.gap = 0.5},
                                             {.circles = sizes}};
    for (size_t i = 0; i < LENGTH(cases); i++) {
        if (counts[i] > 5) {
            scatter(&random, counts[i], 0, 0.1, 1);
        }
        for (size_t fail_at = 1;; fail_at++) {
            memory_meter meter = {.fail_at = fail_at};
            disperse_spread_options options = cases[i];
            options.effort = 0.01;
            options.allocator = meter_allocator(&meter);
            points[0] = -7;
            const disperse_status status =
                attempt(counts[i], NULL, options, i < 2 ? &square : NULL).status;
            assert_int_equal(meter.live_bytes, 0);
            if (!meter_has_failed(&meter)) {
                break;
            }
            assert_status(status, DISPERSE_NO_MEMORY);
            assert_near(points[0], -7, 0);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_mix_of_options_keeps_its_promises),
        cmocka_unit_test(few_boxes_move_about_as_little_as_in_any_arrangement),
        cmocka_unit_test(one_clash_is_bounded_exactly),
        cmocka_unit_test(piles_open_whatever_their_sizes),
        cmocka_unit_test(a_pile_has_its_small_symbols_inside),
        cmocka_unit_test(a_beeswarm_moves_no_more_than_a_greedy_dodge),
        cmocka_unit_test(crowded_labels_are_not_flung_across_their_region),
        cmocka_unit_test(symbols_that_touch_stay_put_beside_a_clash),
        cmocka_unit_test(the_factor_is_near_the_best_where_that_is_known),
        cmocka_unit_test(specks_leave_a_corner_in_good_time),
        cmocka_unit_test(more_effort_is_never_worse),
        cmocka_unit_test(a_cancelled_run_is_measured_truly),
        cmocka_unit_test(bad_input_is_refused),
        cmocka_unit_test(every_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
