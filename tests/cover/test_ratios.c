/* The paper's games as adaptive adversaries, its tight examples, and the bounds against brute
 * force.
 */
#include "core/numbers.h"
#include "cover/cases.h"
#include "support/check.h"

#include <string.h>

enum { MOST_AXES = 24, MOST_MOVES = MOST_AXES + 2 };

/* One play against an algorithm, with unit balls. */
typedef struct game {
    disperse_cover *cover;
    cover_answer record;
    double points[MOST_MOVES * MOST_AXES];
    double last_centre[MOST_AXES];
} game;

static void begin(game *play, size_t dimension, disperse_cover_algorithm algorithm) {
    *play = (game){.record = {dimension, 1, {.algorithm = algorithm}, .points = play->points}};
    assert_ok(disperse_cover_create(dimension, 1, &play->record.options, &play->cover));
}

static bool is_covered(const game *play, const double *point) {
    return disperse_cover_find(play->cover, point, NULL, NULL) == DISPERSE_OK;
}

/* Every move must force a new ball. */
static void present(game *play, const double *point) {
    const size_t dimension = play->record.dimension;
    size_t ball = 0;
    assert_ok(disperse_cover_add(play->cover, point, &ball, play->last_centre));
    assert_int_equal(ball, play->record.count);
    memcpy(play->points + play->record.count++ * dimension, point, dimension * sizeof *point);
}

/* One ball would have done: the one at `centre`, or in the plane any that brute force finds. */
static disperse_report finish(game *play, const double *centre) {
    const cover_answer *record = &play->record;
    for (size_t i = 0; centre && i < record->count; i++) {
        assert_true(cover_distance(record, centre, play->points + i * record->dimension) <= 1);
    }
    assert_true(centre || fewest_balls(record, 1 + 1e-15) == 1);
    disperse_report report;
    assert_ok(disperse_cover_report(play->cover, &report));
    assert_near(report.bound, 1, 0);
    assert_at_most(report.value, report.guarantee);
    disperse_cover_destroy(play->cover);
    return report;
}

/* The frame is an origin, then the directions of x and y. */
static const double *in_frame(double frame[3][2], double x, double y, double *point) {
    for (size_t axis = 0; axis < 2; axis++) {
        point[axis] = frame[0][axis] + x * frame[1][axis] + y * frame[2][axis];
    }
    return point;
}

static void theorem_2_forces_four_disks(void **state) {
    (void)state;
    const double small = 0.01;
    disperse_random random = {1};
    for (size_t round = 0; round < 200; round++) {
        game play;
        begin(&play, 2, round % 4 == 0 ? DISPERSE_COVER_CENTERED : DISPERSE_COVER_HYBRID);
        double point[2] = {disperse_random_between(&random, -9, 9),
                           disperse_random_between(&random, -9, 9)};
        present(&play, point);
        /* Both algorithms centre the first disk, so any direction serves as x. */
        assert_memory_equal(point, play.last_centre, sizeof point);
        const double turn = disperse_random_between(&random, 0, 2 * DISPERSE_PI);
        double frame[3][2] = {
            {point[0], point[1]}, {cos(turn), sin(turn)}, {-sin(turn), cos(turn)}};
        present(&play, in_frame(frame, 1 + small * small, 0, point));
        const double height = (play.last_centre[0] - frame[0][0]) * frame[2][0] +
                              (play.last_centre[1] - frame[0][1]) * frame[2][1];
        const double up = height > 0 ? -1 : 1;
        present(&play, in_frame(frame, 0, up * (1 + small), point));
        if (is_covered(&play, in_frame(frame, small - 1, up * sqrt(2 * small), point))) {
            in_frame(frame, 1 + small, up * (1 + small), point);
        }
        present(&play, point);
        assert_near(finish(&play, NULL).value, 4, 0);
    }
}

static double dot(const double *a, const double *b, size_t dimension) {
    double sum = 0;
    for (size_t axis = 0; axis < dimension; axis++) {
        sum += a[axis] * b[axis];
    }
    return sum;
}

/* Makes `way` perpendicular to the points presented after the origin, and of this length. False
 * when nothing is left of it. */
static bool straighten(const game *play, size_t moves, double length, double *way) {
    const size_t dimension = play->record.dimension;
    for (size_t move = 1; move < moves; move++) {
        const double *taken = play->points + move * dimension;
        const double share = dot(way, taken, dimension) / dot(taken, taken, dimension);
        for (size_t axis = 0; axis < dimension; axis++) {
            way[axis] -= share * taken[axis];
        }
    }
    const double left = sqrt(dot(way, way, dimension));
    for (size_t axis = 0; left > 1e-6 && axis < dimension; axis++) {
        way[axis] *= length / left;
    }
    return left > 1e-6;
}

static void draw_direction(disperse_random *random, size_t dimension, double *way) {
    for (size_t axis = 0; axis < dimension; axis++) {
        way[axis] = disperse_random_between(random, -1, 1);
    }
}

/* Presents a point on the sphere that still shares a unit ball with the ball of radius `reach`
 * at `centre`, and moves `centre` to that unit ball's. */
static void present_one_more(game *play, double reach, double *centre, disperse_random *random) {
    const size_t dimension = play->record.dimension;
    double way[MOST_AXES] = {0};
    double point[MOST_AXES] = {0};
    size_t tries = 0;
    do {
        draw_direction(random, dimension, way);
        straighten(play, 0, 1, way);
        for (size_t axis = 0; axis < dimension; axis++) {
            point[axis] = centre[axis] + (2 - reach - 2e-9) * way[axis];
        }
    } while (is_covered(play, point) && ++tries < 10000);
    present(play, point);
    for (size_t axis = 0; axis < dimension; axis++) {
        centre[axis] += (1 - reach - 1e-9) * way[axis];
    }
}

static void theorem_3_forces_more_balls_than_dimensions(void **state) {
    (void)state;
    const double length = 1.001;
    disperse_random random = {2};
    for (size_t round = 0; round < 120; round++) {
        const bool is_hybrid = round % 2 == 1;
        const size_t dimension = is_hybrid ? 2 : 1 + round / 2 % MOST_AXES;
        game play;
        begin(&play, dimension, is_hybrid ? DISPERSE_COVER_HYBRID : DISPERSE_COVER_CENTERED);
        double point[MOST_AXES] = {0};
        double centre[MOST_AXES] = {0};
        present(&play, point);
        for (size_t move = 1; move <= dimension; move++) {
            /* The pole of the hemisphere that faces away from the last ball. */
            for (size_t axis = 0; axis < dimension; axis++) {
                point[axis] = -play.last_centre[axis];
            }
            while (!straighten(&play, move, length, point)) {
                draw_direction(&random, dimension, point);
            }
            present(&play, point);
            for (size_t axis = 0; axis < dimension; axis++) {
                centre[axis] += point[axis] / fmax((double)dimension, 2);
            }
        }
        const bool has_one_more = dimension == 2 || dimension == 3;
        if (has_one_more) {
            present_one_more(&play, length * sqrt(1 - 1 / (double)dimension), centre, &random);
        }
        assert_near(finish(&play, centre).value, (double)(dimension + 1 + has_one_more), 0);
    }
}

/* Theorems 5 and 6: a point, then whichever of two opposite points is uncovered, then the first
 * uncovered one of `thirds`. */
static void play_on_lattice(disperse_cover_algorithm algorithm, const double (*thirds)[2],
                            size_t third_count) {
    for (int start = 0; start < 14 * 14; start++) {
        game play;
        begin(&play, 2, algorithm);
        double frame[3][2] = {{start % 14 - 7, floor(start / 14.0) - 7}, {1, 0}, {0, 1}};
        double point[2];
        present(&play, frame[0]);
        if (is_covered(&play, in_frame(frame, 1, 1, point))) {
            frame[1][0] = frame[2][1] = -1;
        }
        present(&play, in_frame(frame, 1, 1, point));
        size_t third = 0;
        do {
            in_frame(frame, thirds[third][0], thirds[third][1], point);
        } while (is_covered(&play, point) && ++third < third_count);
        present(&play, point);
        assert_near(finish(&play, NULL).value, 3, 0);
    }
}

static void theorems_5_and_6_force_three_disks(void **state) {
    (void)state;
    static const double square[][2] = {{0, 2}, {2, 0}};
    static const double hexagonal[][2] = {{2, 0}, {-1, 2}, {0, 2}, {2, -1}};
    play_on_lattice(DISPERSE_COVER_SQUARE_LATTICE, square, LENGTH(square));
    play_on_lattice(DISPERSE_COVER_CENTERED, square, LENGTH(square));
    play_on_lattice(DISPERSE_COVER_HYBRID, square, LENGTH(square));
    play_on_lattice(DISPERSE_COVER_HEX_LATTICE, hexagonal, LENGTH(hexagonal));
}

static void the_pentagon_and_icosahedron_are_tight(void **state) {
    (void)state;
    static const double origin[3] = {0};
    game play;
    begin(&play, 2, DISPERSE_COVER_CENTERED);
    for (size_t corner = 0; corner < 5; corner++) {
        const double turn = 0.4 * DISPERSE_PI * (double)corner;
        present(&play, (const double[]){0.999 * cos(turn), 0.999 * sin(turn)});
    }
    assert_near(finish(&play, origin).guarantee, 5, 0);

    begin(&play, 3, DISPERSE_COVER_CENTERED);
    const double golden = (1 + sqrt(5)) / 2;
    const double scale = 0.999 / hypot(1, golden);
    for (size_t corner = 0; corner < 12; corner++) {
        double point[3] = {0};
        point[corner / 4] = corner & 1 ? scale : -scale;
        point[(corner / 4 + 1) % 3] = golden * (corner & 2 ? scale : -scale);
        present(&play, point);
    }
    assert_near(finish(&play, origin).guarantee, 12, 0);
}

/* The balls opened for every lattice point of the unit ball at `centre`. */
static size_t blocks_met(const cover_answer *setting, const double *centre) {
    disperse_cover *cover = NULL;
    assert_ok(disperse_cover_create(setting->dimension, 1, &setting->options, &cover));
    for (int step = 0; step < (setting->dimension == 2 ? 16 : 64); step++) {
        const double point[3] = {floor(centre[0]) + (step & 3) - 1,
                                 floor(centre[1]) + (step >> 2 & 3) - 1,
                                 floor(centre[2]) + (step >> 4) - 1};
        if (cover_distance(setting, point, centre) <= 1 + 1e-12) {
            assert_ok(disperse_cover_add(cover, point, NULL, NULL));
        }
    }
    const size_t met = disperse_cover_count(cover);
    disperse_cover_destroy(cover);
    return met;
}

static void no_ball_meets_more_lattice_blocks_than_the_ratio(void **state) {
    (void)state;
    static const disperse_cover_algorithm algorithms[] = {
        DISPERSE_COVER_SQUARE_LATTICE, DISPERSE_COVER_HEX_LATTICE, DISPERSE_COVER_CUBIC_LATTICE};
    for (size_t which = 0; which < LENGTH(algorithms); which++) {
        const cover_answer setting = {
            which < 2 ? 2 : 3, 1, {.algorithm = algorithms[which]}, .count = 0};
        /* Sixths, over at least one period of the blocks. */
        const int span = which < 2 ? 48 : 24;
        size_t most = 0;
        for (int at = 0; at < span * span * (which < 2 ? 1 : span); at++) {
            const int sixths[3] = {at % span, at / span % span, at / span / span};
            const double centre[3] = {sixths[0] / 6.0 - 2, sixths[1] / 6.0 - 2,
                                      sixths[2] / 6.0 - 2};
            const size_t met = blocks_met(&setting, centre);
            most = met > most ? met : most;
        }
        assert_int_equal(most, which < 2 ? 3 : 5);
    }
}

static void tilings_keep_their_ratio_inside_one_ball(void **state) {
    (void)state;
    disperse_random random = {3};
    for (size_t round = 0; round < 400; round++) {
        const bool is_grid = round % 4 == 0;
        const disperse_cover_options options = {
            .algorithm = is_grid ? DISPERSE_COVER_GRID : DISPERSE_COVER_HYBRID,
            .metric = is_grid ? DISPERSE_METRIC_LINF : DISPERSE_METRIC_L2};
        const size_t dimension = is_grid ? 3 : 2;
        cover_answer answer = random_case(dimension, 100, 0, 2, options, &random);
        double centre[3];
        draw_direction(&random, 3, centre);
        for (size_t i = 0; i < answer.count; i++) {
            double *point = answer.points + i * dimension;
            const double length = is_grid ? 1 : hypot(point[0], point[1]);
            for (size_t axis = 0; axis < dimension; axis++) {
                point[axis] = 3 * centre[axis] + point[axis] / length;
            }
        }
        assert_ok(answer_online(&answer));
        assert_verified(verify_online(&answer));
        assert_true(answer.report.guarantee == 8 && answer.report.bound == 1);
        assert_at_most(answer.report.value, 8);
        free_case(&answer);
    }
}

static void bounds_hold_against_the_optimum(void **state) {
    (void)state;
    disperse_random random = {4};
    for (size_t round = 0; round < 700; round++) {
        const size_t kind = round % 7;
        const disperse_cover_options options = {
            .algorithm = kind < 5 ? (disperse_cover_algorithm)kind : DISPERSE_COVER_CENTERED,
            .metric = kind == 2 || kind == 5 ? DISPERSE_METRIC_LINF : DISPERSE_METRIC_L2};
        cover_answer answer = random_case(2, 1 + round % VERIFY_MOST_FOR_OPTIMUM, 0,
                                          disperse_random_between(&random, 1, 7), options, &random);
        assert_ok(kind < 6 ? answer_online(&answer) : answer_offline(&answer));
        assert_verified(verify_cover(&answer));
        assert_verified(verify_against_optimum(&answer));
        assert_at_most(answer.report.ratio, answer.report.guarantee);
        free_case(&answer);
    }
}

static double guarantee_in(size_t dimension, disperse_metric metric) {
    cover_answer empty = {dimension, 1, {.metric = metric}, .count = 0};
    assert_ok(answer_online(&empty));
    assert_verified(verify_online(&empty));
    return empty.report.guarantee;
}

static void each_dimension_has_its_guarantee(void **state) {
    (void)state;
    static const double known[] = {2,     5,     12,    24,    44,    78,    134,    240,
                                   364,   554,   868,   1355,  2064,  3174,  4853,   7320,
                                   10978, 16406, 24417, 36195, 53524, 80810, 122351, 196560};
    for (size_t i = 0; i < LENGTH(known); i++) {
        assert_near(guarantee_in(i + 1, DISPERSE_METRIC_L2), known[i], 0);
    }
    assert_near(guarantee_in(32, DISPERSE_METRIC_L2), 21027121, 0);
    for (size_t dimension = 2; dimension <= DISPERSE_COVER_MAX_DIMENSION; dimension++) {
        assert_true(guarantee_in(dimension, DISPERSE_METRIC_L2) >
                    guarantee_in(dimension - 1, DISPERSE_METRIC_L2));
    }
    assert_near(guarantee_in(10, DISPERSE_METRIC_LINF), 1024, 0);
    assert_true(isnan(guarantee_in(DISPERSE_COVER_MAX_DIMENSION, DISPERSE_METRIC_LINF)));
}

static void each_method_has_its_guarantee(void **state) {
    (void)state;
    static const struct {
        size_t dimension;
        disperse_cover_options options;
        double guarantee;
    } cases[] = {{2, {.algorithm = DISPERSE_COVER_CENTERED}, 5},
                 {2, {.metric = DISPERSE_METRIC_LINF}, 4},
                 {2, {.geo = true}, 5},
                 {2, {.algorithm = DISPERSE_COVER_HYBRID}, 8},
                 {2, {.algorithm = DISPERSE_COVER_GRID, .metric = DISPERSE_METRIC_LINF}, 4},
                 {2, {.algorithm = DISPERSE_COVER_SQUARE_LATTICE}, 3},
                 {2, {.algorithm = DISPERSE_COVER_HEX_LATTICE}, 3},
                 {3, {.algorithm = DISPERSE_COVER_CUBIC_LATTICE}, 5}};
    disperse_random random = {5};
    for (size_t i = 0; i < LENGTH(cases); i++) {
        cover_answer answer = random_case(cases[i].dimension, 20, 0, 6, cases[i].options, &random);
        assert_ok(answer_online(&answer));
        assert_near(answer.report.guarantee, cases[i].guarantee, 0);
        if (cases[i].options.algorithm == DISPERSE_COVER_CENTERED) {
            assert_ok(answer_offline(&answer));
            assert_near(answer.report.guarantee, cases[i].guarantee, 0);
        }
        free_case(&answer);
    }
}

/* Ten points more than a radius apart, and all within a diameter of the leftmost. The sweep finds
 * only that one, and a disk holds at most five. */
static void the_ratio_gives_the_bound_where_the_sweep_is_weak(void **state) {
    (void)state;
    static const double polar[][2] = {{0, 0},       {1.01, -44.25}, {1.01, 44.25}, {1.999, -88.5},
                                      {1.999, -59}, {1.999, -29.5}, {1.999, 0},    {1.999, 29.5},
                                      {1.999, 59},  {1.999, 88.5}};
    game play;
    begin(&play, 2, DISPERSE_COVER_CENTERED);
    for (size_t i = 0; i < LENGTH(polar); i++) {
        const double turn = polar[i][1] * DISPERSE_PI / 180;
        present(&play, (const double[]){polar[i][0] * cos(turn), polar[i][0] * sin(turn)});
    }
    disperse_report report;
    assert_ok(disperse_cover_report(play.cover, &report));
    assert_near(report.bound, 2, 0);
    disperse_cover_destroy(play.cover);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(theorem_2_forces_four_disks),
        cmocka_unit_test(theorem_3_forces_more_balls_than_dimensions),
        cmocka_unit_test(theorems_5_and_6_force_three_disks),
        cmocka_unit_test(the_pentagon_and_icosahedron_are_tight),
        cmocka_unit_test(no_ball_meets_more_lattice_blocks_than_the_ratio),
        cmocka_unit_test(tilings_keep_their_ratio_inside_one_ball),
        cmocka_unit_test(bounds_hold_against_the_optimum),
        cmocka_unit_test(each_dimension_has_its_guarantee),
        cmocka_unit_test(each_method_has_its_guarantee),
        cmocka_unit_test(the_ratio_gives_the_bound_where_the_sweep_is_weak),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
