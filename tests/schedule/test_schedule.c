#include "schedule/plan.h"
#include "schedule/runs.h"
#include "support/check.h"
#include "support/meter.h"

#include <string.h>

static const region unit_segment = {REGION_CUBE, 1, 1, 0};

/* Whole-number times tie often. */
static void draw_stays(schedule_answer *answer, disperse_random *random, bool whole) {
    for (double *stay = answer->stays; stay < answer->stays + 2 * answer->count; stay += 2) {
        const double arrival = disperse_random_between(random, -10, 10);
        const double length = -3 * log(1 - disperse_random_unit(random));
        stay[0] = whole ? floor(arrival) : arrival;
        stay[1] = stay[0] + (whole ? floor(length) + 1 : length + 1e-3);
    }
}

static bool overlap(const double *stays, size_t a, size_t b) {
    return stays[2 * a] < stays[2 * b + 1] && stays[2 * b] < stays[2 * a + 1];
}

static disperse_lanes assign(const schedule_answer *answer, disperse_colouring method) {
    static uint32_t of_stay[MOST_STAYS];
    double bounds[MOST_STAYS + 1] = {0};
    for (size_t crowd = 1; crowd <= MOST_STAYS; crowd++) {
        bounds[crowd] = 1 / (double)(crowd + 1);
    }
    disperse_plan plan = {.bounds = bounds};
    disperse_lanes lanes = {of_stay, 0};
    disperse_arena arena = {.allocator = &plan.allocator};
    assert_true(disperse_timeline_build(&plan.timeline, &arena, answer->count, answer->stays,
                                        answer->count));
    assert_true(disperse_assign_lanes(&plan, method, &lanes));
    disperse_arena_free(&arena);
    return lanes;
}

/* The paper's two properties: no lane holds overlapping stays, and every layer of two lanes takes
 * one of the stays present at any time, so k stays lie within the first 2k lanes. */
static void check_layers(const schedule_answer *answer) {
    const disperse_lanes lanes = assign(answer, DISPERSE_BY_LAYERS);
    for (size_t event = 0; event < 2 * answer->count; event++) {
        bool in_use[MOST_STAYS + 2] = {false};
        size_t highest = 0;
        size_t crowd = 0;
        for (size_t stay = 0; stay < answer->count; stay++) {
            if (is_present(answer, stay, answer->stays[event])) {
                assert_false(in_use[lanes.of_stay[stay]]);
                in_use[lanes.of_stay[stay]] = true;
                highest = lanes.of_stay[stay] > highest ? lanes.of_stay[stay] : highest;
                crowd++;
            }
        }
        assert_true(crowd == 0 || highest < 2 * crowd);
        for (size_t lane = 0; lane + 2 <= highest; lane++) {
            assert_true(in_use[lane] || in_use[lane + 1] || in_use[lane + 2]);
        }
    }
}

static double earliness(const schedule_answer *answer, size_t stay) {
    return -answer->stays[2 * stay];
}

/* A crowd of k is worth 1 / (k + 1) a unit of time, in k equal shares. */
static double weight_of(const schedule_answer *answer, size_t stay) {
    double weight = 0;
    double time = answer->stays[2 * stay];
    while (is_present(answer, stay, time)) {
        double crowd = 0;
        for (size_t other = 0; other < answer->count; other++) {
            crowd += is_present(answer, other, time);
        }
        const double next = next_time(answer, time);
        weight += (next - time) / (crowd + 1) / crowd;
        time = next;
    }
    return weight;
}

/* Each stay must be in the lowest lane where no stay before it in the order overlaps it. */
static void check_first_fit(const schedule_answer *answer, disperse_colouring method,
                            double (*priority)(const schedule_answer *, size_t)) {
    const disperse_lanes lanes = assign(answer, method);
    double priorities[MOST_STAYS];
    for (size_t i = 0; i < answer->count; i++) {
        priorities[i] = priority(answer, i);
    }
    const double *stays = answer->stays;
    for (size_t i = 0; i < answer->count; i++) {
        bool blocked[MOST_STAYS + 1] = {false};
        for (size_t j = 0; j < answer->count; j++) {
            const double lead = priorities[j] - priorities[i];
            blocked[lanes.of_stay[j]] |= (lead > 0 || (lead == 0 && j < i)) && overlap(stays, i, j);
        }
        size_t lowest = 0;
        while (blocked[lowest]) {
            lowest++;
        }
        assert_int_equal(lanes.of_stay[i], lowest);
    }
}

static void lanes_have_their_properties(void **state) {
    (void)state;
    static schedule_answer answer;
    disperse_random random = {1};
    for (size_t trial = 0; trial < 150; trial++) {
        answer.count = trial < 140 ? 1 + trial / 4 : MOST_STAYS;
        draw_stays(&answer, &random, trial % 2);
        check_layers(&answer);
        check_first_fit(&answer, DISPERSE_EARLIEST_FIRST, earliness);
        if (trial % 2 == 0) { /* rounding would decide between the tied weights of whole times */
            check_first_fit(&answer, DISPERSE_WEIGHTIEST_FIRST, weight_of);
        }
    }
}

/* The best integral with positions on twelfths, which hold the even spacings of up to three. */
static double best_on_a_grid(const schedule_answer *given) {
    static schedule_answer trial;
    trial = *given;
    double best = 0;
    for (size_t code = 0; code < (size_t)13 * 13 * 7; code++) {
        for (size_t stay = 0, rest = code; stay < 3; stay++, rest /= 13) {
            trial.positions[stay] = (double)(rest % 13) / 12;
        }
        best = fmax(best, integral_of(&trial));
    }
    return best;
}

static void all_triples_of_stays_are_near_the_optimum(void **state) {
    (void)state;
    static const double spans[][2] = {{0, 1}, {0, 3}, {0, 7}, {1, 3}, {1, 7}, {3, 7}};
    static schedule_answer answer;
    const size_t kinds = LENGTH(spans);
    for (size_t code = 0; code < 2 * kinds * kinds * kinds; code++) {
        const size_t picks[] = {code / 2 % kinds, code / 2 / kinds % kinds,
                                code / 2 / kinds / kinds};
        if (picks[0] > picks[1] || picks[1] > picks[2]) {
            continue;
        }
        answer =
            (schedule_answer){.shape = unit_segment, .count = 3, .options.no_boundary = code % 2};
        for (size_t stay = 0; stay < 3; stay++) {
            memcpy(answer.stays + 2 * stay, spans[picks[stay]], sizeof *spans);
        }
        const double best = best_on_a_grid(&answer);
        solve_and_verify(&answer);
        assert_at_least(answer.report.bound, best);
        assert_at_least(answer.report.value, 0.8 * best);
        answer.options.method = DISPERSE_SCHEDULE_LAYERS;
        solve_and_verify(&answer);
        assert_at_least(answer.report.value * answer.report.guarantee, best);
    }
}

static void the_default_beats_layers_in_every_domain(void **state) {
    (void)state;
    static const region shapes[] = {{REGION_CUBE, 1, 8, -3},   {REGION_CYCLE, 1, 360, 0},
                                    {REGION_CUBE, 2, 1e-9, 0}, {REGION_BALL, 2, 1e9, 0},
                                    {REGION_SHELL, 2, 1, 0},   {REGION_ISLANDS, 2, 40, 5e6},
                                    {REGION_SIMPLEX, 3, 1, 0}, {REGION_SHELL, 1, 1, 0}};
    static schedule_answer answer;
    disperse_random random = {2};
    for (size_t trial = 0; trial < 3 * LENGTH(shapes); trial++) {
        answer = (schedule_answer){.shape = shapes[trial / 3], .count = 50};
        double existing[2 * MOST_AXES];
        region_draw(&answer.shape, &random, existing);
        region_draw(&answer.shape, &random, existing + answer.shape.dimension);
        answer.options = (disperse_schedule_options){.method = DISPERSE_SCHEDULE_LAYERS,
                                                     .no_boundary = trial % 3 == 1,
                                                     .existing = existing,
                                                     .existing_count = trial % 3 == 2 ? 2 : 0};
        draw_stays(&answer, &random, trial % 2);
        solve_and_verify(&answer);
        const disperse_report layers = answer.report;
        assert_string_equal(layers.algorithm, "layers");

        answer.options.method = DISPERSE_SCHEDULE_AUTO;
        solve_and_verify(&answer);
        assert_at_least(answer.report.value, 1.05 * layers.value);
    }
}

static void a_steady_crowd_is_spaced_evenly(void **state) {
    (void)state;
    static schedule_answer answer;
    for (size_t trial = 0; trial < 3; trial++) {
        answer = (schedule_answer){
            .shape = unit_segment, .count = 100, .options.no_boundary = trial == 1};
        answer.shape.kind = trial == 2 ? REGION_CYCLE : REGION_CUBE;
        for (size_t stay = 0; stay < answer.count; stay++) {
            answer.stays[2 * stay] = 1.7e9 + (double)(stay % 4);
            answer.stays[2 * stay + 1] = answer.stays[2 * stay] + 1;
        }
        solve_and_verify(&answer);
        assert_near(answer.report.ratio, 1, 1e-12);
        /* The first fits tie here, and the one tried first wins. */
        assert_string_equal(answer.report.algorithm, "earliest first, even");
    }
}

/* The integral would be largest with both in the middle. */
static void stays_that_barely_overlap_keep_apart(void **state) {
    (void)state;
    static schedule_answer answer;
    answer = (schedule_answer){.shape = unit_segment, .count = 2, .stays = {0, 100, 99.9, 200}};
    solve_and_verify(&answer);
    assert_string_equal(answer.report.algorithm, "relaxed");
    assert_at_least(smallest_at(&answer, 99.95), 0.1);
}

/* Two stays outlast a crowd. They are the shortest and the last to come, yet are worth most. */
static void the_quiet_hours_get_the_best_lanes(void **state) {
    (void)state;
    static schedule_answer answer;
    answer = (schedule_answer){.shape = unit_segment, .count = 60};
    for (size_t stay = 0; stay < answer.count; stay++) {
        answer.stays[2 * stay] = stay < 58 ? 0 : 9;
        answer.stays[2 * stay + 1] = stay < 58 ? 10 : 18;
    }
    solve_and_verify(&answer);
    assert_at_least(smallest_at(&answer, 15), 0.24);
    assert_at_most(answer.report.ratio, 1.35);
}

static void times_may_be_any_finite_numbers(void **state) {
    (void)state;
    static schedule_answer answer;
    answer = (schedule_answer){
        .shape = unit_segment, .count = 2, .stays = {-1.5e308, 1.5e308, -1.5e308, 1.5e308}};
    assert_ok(solve_schedule(&answer));
    assert_near(answer.report.value, 1e308, 1e296);
    assert_near(answer.report.ratio, 1, 1e-12);

    answer.stays[3] = answer.stays[2];
    assert_status(solve_schedule(&answer), DISPERSE_BAD_STAY);
    assert_int_equal(answer.report.witness[0], 1);
    answer.stays[1] = INFINITY;
    assert_status(solve_schedule(&answer), DISPERSE_NOT_FINITE);
    assert_int_equal(answer.report.witness[0], 0);
    answer.count = 0;
    solve_and_verify(&answer);
}

static bool until_a_share(void *context, double done) {
    return done < *(const double *)context;
}

static void cancelling_gives_the_best_so_far(void **state) {
    (void)state;
    static schedule_answer answer;
    disperse_random random = {3};
    double share = 0;
    answer = (schedule_answer){
        .shape = unit_segment, .count = 40, .options.progress = {until_a_share, &share}};
    draw_stays(&answer, &random, false);
    assert_status(solve_schedule(&answer), DISPERSE_CANCELLED);
    assert_null(verify_schedule(&answer));
    const double early = answer.report.value;
    share = 0.8;
    assert_status(solve_schedule(&answer), DISPERSE_CANCELLED);
    assert_null(verify_schedule(&answer));
    assert_true(answer.report.value > early);
}

static void every_allocation_may_fail(void **state) {
    (void)state;
    static schedule_answer answer;
    for (size_t existing_count = 0; existing_count < 2; existing_count++) {
        disperse_random random = {4};
        answer = (schedule_answer){.shape = unit_segment, .count = 6, .positions = {-1}};
        draw_stays(&answer, &random, true);
        memory_meter meter = {0};
        answer.options = (disperse_schedule_options){.existing = (double[]){0.3},
                                                     .existing_count = existing_count,
                                                     .allocator = meter_allocator(&meter)};
        do {
            assert_near(answer.positions[0], -1, 0);
            meter = (memory_meter){.fail_at = meter.fail_at + 1};
            const disperse_status status = solve_schedule(&answer);
            assert_status(status, meter_has_failed(&meter) ? DISPERSE_NO_MEMORY : DISPERSE_OK);
            assert_int_equal(meter.live_bytes, 0);
        } while (meter_has_failed(&meter));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lanes_have_their_properties),
        cmocka_unit_test(all_triples_of_stays_are_near_the_optimum),
        cmocka_unit_test(the_default_beats_layers_in_every_domain),
        cmocka_unit_test(a_steady_crowd_is_spaced_evenly),
        cmocka_unit_test(stays_that_barely_overlap_keep_apart),
        cmocka_unit_test(the_quiet_hours_get_the_best_lanes),
        cmocka_unit_test(times_may_be_any_finite_numbers),
        cmocka_unit_test(cancelling_gives_the_best_so_far),
        cmocka_unit_test(every_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
