/* How far a separation moves the points, the bound on that, and what effort buys. */
#include "spread/families.h"
#include "spread/verify.h"
#include "support/check.h"

#include <string.h>

enum { MOST = 6000, FEW = 30 };

static double centres[2 * MOST];
static double radii[MOST];
static double points[2 * MOST];

static disperse_report solve(size_t count, disperse_spread_options options) {
    spread_answer answer = {count, centres, radii, points, options, DISPERSE_OK, {0}};
    answer.status = disperse_spread_solve(count, centres, radii, &options, points, &answer.report);
    assert_true(answer.status == DISPERSE_OK || answer.status == DISPERSE_NOT_REACHED);
    const char *fault = verify_spread(&answer);
    assert_string_equal(fault ? fault : "", "");
    return answer.report;
}

/* Free points in a square, of which symbols 1 wide would cover this share. */
static void scatter(uint64_t seed, size_t count, double coverage) {
    disperse_random random = {seed};
    const double side = sqrt((double)count * DISPERSE_PI / 4 / coverage);
    for (size_t i = 0; i < 2 * count; i++) {
        centres[i] = side * disperse_random_unit(&random);
        radii[i / 2] = 1000;
    }
}

static void add_overlap_slopes(const double *at, double *slopes) {
    for (size_t i = 0; i < FEW; i++) {
        for (size_t j = 0; j < i; j++) {
            const double x = at[2 * i] - at[2 * j];
            const double y = at[2 * i + 1] - at[2 * j + 1];
            const double share = x * x + y * y < 1 ? 1 - 1 / sqrt(x * x + y * y) : 0;
            slopes[2 * i] += share * x;
            slopes[2 * i + 1] += share * y;
            slopes[2 * j] -= share * x;
            slopes[2 * j + 1] -= share * y;
        }
    }
}

/* The reference: a heavy ball on all pairs, under springs that fade very slowly. */
static double patient_displacement(void) {
    enum { STEPS = 2000 };
    double at[2 * FEW];
    double velocity[2 * FEW] = {0};
    memcpy(at, centres, sizeof at);
    for (int step = 0; step < STEPS; step++) {
        const double pull = pow(1e-4, (double)step / STEPS);
        double slopes[2 * FEW] = {0};
        add_overlap_slopes(at, slopes);
        for (size_t i = 0; i < LENGTH(at); i++) {
            velocity[i] = 0.9 * velocity[i] - 0.15 * (slopes[i] + pull * (at[i] - centres[i]));
            at[i] += velocity[i];
        }
    }
    assert_at_least(plain_closest(DISPERSE_METRIC_L2, FEW, at), 0.999);
    return sqrt(disperse_squared_distance(at, centres, LENGTH(at)) / FEW);
}

static void crowds_move_as_little_as_under_a_patient_optimiser(void **state) {
    (void)state;
    enum { TRIALS = 10 };
    double shares = 0;
    for (uint64_t seed = 0; seed < TRIALS; seed++) {
        scatter(seed, FEW, seed % 2 ? 1.5 : 0.7);
        const double reference = patient_displacement();
        const disperse_report report = solve(FEW, (disperse_spread_options){.separation = 1});
        assert_at_least(report.value, 1);
        assert_at_most(report.displacement, 1.06 * reference);
        assert_at_most(report.displacement_bound, reference);
        assert_at_least(report.displacement_bound, 0.35 * reference);
        for (size_t i = 0; i < FEW; i++) {
            assert_at_most(plain_distance(DISPERSE_METRIC_L2, points + 2 * i, centres + 2 * i),
                           2.2);
        }
        shares += report.displacement / reference / TRIALS;
    }
    assert_at_most(shares, 1.01);
}

static void the_bound_is_exact_where_the_least_move_is_known(void **state) {
    (void)state;
    static const struct {
        double disks[3][3], squares;
    } cases[] = {{{{0, 0, 9}, {0.4, 0, 9}, {50, 0, 9}}, 2 * 0.3 * 0.3},
                 {{{0, 0, 0}, {0.4, 0, 9}, {50, 0, 9}}, 0.6 * 0.6},
                 {{{0, 0, 0.1}, {0.4, 0, 9}, {50, 0, 9}}, 0.1 * 0.1 + 0.5 * 0.5},
                 {{{-0.8, 0, 9}, {0, 0, 0}, {0.9, 0, 9}}, 0.2 * 0.2 + 0.1 * 0.1}};
    for (size_t i = 0; i < 2 * LENGTH(cases); i++) {
        for (size_t k = 0; k < 3; k++) {
            memcpy(centres + 2 * k, cases[i / 2].disks[k], 2 * sizeof *centres);
            radii[k] = cases[i / 2].disks[k][2];
        }
        const disperse_report report = solve(
            3, (disperse_spread_options){.metric = (disperse_metric)(i % 2), .separation = 1});
        const double least = sqrt(cases[i / 2].squares / 3);
        assert_at_most(report.displacement_bound, least);
        assert_at_least(report.displacement_bound, 0.995 * least);
        assert_at_most(report.displacement, 1.005 * least);
    }
}

/* The verifier holds the bound below the displacement reached, and here that is nearly the least.
 */
static void a_pile_is_bounded_by_the_room_that_it_needs(void **state) {
    (void)state;
    static const size_t counts[] = {4, 7, 19, 45, 500};
    for (size_t i = 0; i < 2 * LENGTH(counts); i++) {
        const size_t count = counts[i / 2];
        scatter(i, count, 1e12);
        const disperse_report report =
            solve(count, (disperse_spread_options){
                             .metric = (disperse_metric)(i % 2), .effort = 0.1, .separation = 1});
        assert_at_least(report.displacement_bound,
                        (count < 500 ? 0.85 : 0.94) * report.displacement);
    }
}

static void a_vast_crowd_swells_evenly(void **state) {
    (void)state;
    scatter(1, MOST, 4);
    const disperse_report report = solve(MOST, (disperse_spread_options){.separation = 1});
    /* Scaling the square up to where disks jam, at a coverage of 0.84, moves points by this. */
    const double side = sqrt(MOST * DISPERSE_PI / 4);
    const double scaled = (side / sqrt(0.84) - side / sqrt(4)) / sqrt(6);
    assert_at_least(report.value, 1);
    assert_at_most(report.displacement, 1.06 * scaled);
}

static void more_effort_is_never_worse(void **state) {
    (void)state;
    static const double efforts[] = {1e-3, 0.02, 0.05, 0.2, 0.7, 1.3};
    /* None, one that fits, and one that does not. */
    static const double separations[] = {0, 0.3, 1.6};
    for (size_t i = 0; i < 2 * LENGTH(separations); i++) {
        make_disks(i % 2 ? IDENTICAL : SPARSE, i, 16, centres, radii);
        disperse_spread_options options = {.metric = (disperse_metric)(i % 4 == 0),
                                           .separation = separations[i / 2]};
        disperse_report before = {.displacement = INFINITY};
        for (size_t k = 0; k < LENGTH(efforts); k++) {
            options.effort = efforts[k];
            const disperse_report report = solve(16, options);
            if (options.separation > 0 && before.value >= options.separation) {
                assert_at_least(report.value, options.separation);
                assert_at_most(report.displacement, before.displacement);
            } else {
                assert_at_least(report.value, before.value);
            }
            before = report;
        }
    }
}

/* Three rows of 70 hold them with moves of about 0.9, while one row of 210 takes 40. */
static void squares_in_a_row_step_out_of_it(void **state) {
    (void)state;
    enum { COUNT = 210 };
    for (uint64_t seed = 0; seed < 4; seed++) {
        for (size_t i = 0; i < COUNT; i++) {
            centres[2 * i] = (double)i / 3;
            centres[2 * i + 1] = 0;
            radii[i] = 1000;
        }
        const disperse_spread_options options = {
            .metric = DISPERSE_METRIC_LINF, .separation = 1, .seed = seed};
        assert_at_most(solve(COUNT, options).displacement, 1.2);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(crowds_move_as_little_as_under_a_patient_optimiser),
        cmocka_unit_test(the_bound_is_exact_where_the_least_move_is_known),
        cmocka_unit_test(a_pile_is_bounded_by_the_room_that_it_needs),
        cmocka_unit_test(a_vast_crowd_swells_evenly),
        cmocka_unit_test(squares_in_a_row_step_out_of_it),
        cmocka_unit_test(more_effort_is_never_worse),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
