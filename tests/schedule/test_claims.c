/* Guarantees against their published numbers, and bounds against schedules known independently. */
#include "schedule/runs.h"
#include "support/check.h"

static const double two_ln_2 = 1.3862943611198906;

static void guarantees_are_the_published_numbers(void **state) {
    (void)state;
    const double existing[] = {0.3, 0.3};
    const struct {
        region shape;
        disperse_schedule_options options;
        double guarantee;
    } cases[] = {{{REGION_CUBE, 1, 1, 0}, {0}, 2 * two_ln_2},
                 {{REGION_CYCLE, 1, 1, 0}, {0}, 2 * two_ln_2},
                 {{REGION_CUBE, 1, 1, 0}, {.no_boundary = true}, 3 * two_ln_2},
                 {{REGION_CUBE, 2, 1, 0}, {0}, 2.66},
                 {{REGION_CUBE, 2, 1, 0}, {.algorithm = DISPERSE_PLACE_GRID}, 3.182},
                 {{REGION_CUBE, 2, 1, 0}, {.existing = existing, .existing_count = 1}, 4 / 0.9},
                 {{REGION_BALL, 2, 1, 0}, {.no_boundary = true}, 6 / 0.9},
                 {{REGION_BALL, 2, 1, 0},
                  {.no_boundary = true, .existing = existing, .existing_count = 1},
                  NAN},
                 {{REGION_ISLANDS, 2, 1, 0}, {.no_boundary = true}, NAN},
                 {{REGION_CUBE, 2, 1, 0}, {.algorithm = DISPERSE_PLACE_SAMPLE}, NAN}};
    static schedule_answer answer;
    for (size_t i = 0; i < LENGTH(cases); i++) {
        answer = (schedule_answer){.shape = cases[i].shape,
                                   .options = cases[i].options,
                                   .count = 3,
                                   .stays = {0, 2, 1, 4, 3, 5}};
        solve_and_verify(&answer);
        if (isnan(cases[i].guarantee)) {
            assert_true(isnan(answer.report.guarantee));
        } else {
            assert_near(answer.report.guarantee, cases[i].guarantee, 1e-12);
        }
    }
}

/* The worst case for layers: each first takes a fleeting stay, so the crowd that lasts is in every
 * second lane. */
static void stagger(schedule_answer *answer, size_t crowd) {
    const double moment = 1e-9;
    answer->count = 2 * crowd;
    for (size_t i = 0; i < crowd; i++) {
        double *pair = answer->stays + 4 * i;
        pair[0] = 0;
        pair[1] = pair[2] = moment;
        pair[3] = 1;
    }
    answer->options.method = DISPERSE_SCHEDULE_LAYERS;
}

static void the_worst_case_stays_within_the_guarantee(void **state) {
    (void)state;
    static const region shapes[] = {{REGION_CUBE, 1, 30, 1.7e12}, {REGION_CUBE, 2, 1, 5e11}};
    static schedule_answer answer;
    double worst = 0;
    for (size_t trial = 0; trial < LENGTH(shapes) * 100; trial++) {
        answer = (schedule_answer){.shape = shapes[trial / 100]};
        stagger(&answer, 1 + trial % 100);
        assert_ok(solve_schedule(&answer));
        assert_at_most(answer.report.ratio, answer.report.guarantee);
        assert_at_most(answer.report.guarantee, 1.13 * (trial < 100 ? 2 * two_ln_2 : 2.66));
        worst = fmax(worst, answer.report.ratio);
    }
    assert_at_least(worst, 2.7);
}

/* Here place's bound for four points is more than twice its bound for eight. Taken as it stands, it
 * would put the ratio at 4.68. */
static void a_loose_bound_does_not_break_the_guarantee(void **state) {
    (void)state;
    static schedule_answer answer;
    answer = (schedule_answer){.shape = {REGION_SHELL, 1, 1, 0},
                               .options = {.algorithm = DISPERSE_PLACE_GREEDY,
                                           .epsilon = 0.01,
                                           .half_margin = true,
                                           .existing = (const double[]){0.35, 0.3, 0.2},
                                           .existing_count = 3}};
    stagger(&answer, 4);
    assert_ok(solve_schedule(&answer));
    assert_near(answer.report.guarantee, 4 / 0.99, 1e-9);
    assert_at_most(answer.report.ratio, 4 / 0.99);
}

/* Crowds of 1 to 12 follow each other, so each can be evenly spaced. */
static void the_bound_is_the_optimum_for_separate_crowds(void **state) {
    (void)state;
    static schedule_answer answer;
    for (size_t trial = 0; trial < 3; trial++) {
        answer = (schedule_answer){.shape = {trial == 2 ? REGION_CYCLE : REGION_CUBE, 1, 1, 0},
                                   .options.no_boundary = trial == 1};
        double optimum = 0;
        for (size_t crowd = 1; crowd <= 12; crowd++) {
            for (size_t i = 0; i < crowd; i++, answer.count++) {
                answer.stays[2 * answer.count] = 20 * (double)crowd;
                answer.stays[2 * answer.count + 1] = 21 * (double)crowd;
            }
            const size_t gaps[] = {crowd + 1, crowd - 1, crowd};
            optimum += crowd > 1 || trial == 0 ? (double)crowd / (double)gaps[trial] : 0;
        }
        solve_and_verify(&answer);
        assert_at_least(answer.report.bound, optimum);
        assert_at_most(answer.report.bound, optimum + 1e-11);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(guarantees_are_the_published_numbers),
        cmocka_unit_test(the_worst_case_stays_within_the_guarantee),
        cmocka_unit_test(a_loose_bound_does_not_break_the_guarantee),
        cmocka_unit_test(the_bound_is_the_optimum_for_separate_crowds),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
