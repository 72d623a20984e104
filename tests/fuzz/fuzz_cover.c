/* Covers of every kind, online and offline. Three bytes pick the settings, the dimension and the
 * number of existing balls. Then come the radius, an origin, and the points as steps from it.
 * With the first byte's top bit, the rest are events for clusters, held to the plain reference. */
#include "cover/reference.h"
#include "cover/verify.h"
#include "fuzz/fuzz.h"

#include <math.h>

enum { MOST_POINTS = 96, MOST_AXES = 5, LINF = 8, GEO = 16, OFFLINE = 32, RAW = 64, EVENTS = 128 };

static void require_none(const char *fault) {
    if (fault) {
        fuzz_fail(fault, __FILE__, __LINE__);
    }
}

/* Steps of an eighth of a radius make many points touch a ball exactly. */
static size_t draw_points(fuzz_input *input, const cover_answer *answer, bool raw, double *points) {
    const bool on_lattice = answer->options.algorithm >= DISPERSE_COVER_SQUARE_LATTICE;
    const double step = on_lattice ? 1 : answer->radius / (answer->options.geo ? 889560 : 8);
    const double origin = fuzz_number(input);
    size_t count = 0;
    for (; count < MOST_POINTS && input->size > 0; count++) {
        for (size_t axis = 0; axis < answer->dimension; axis++) {
            points[count * answer->dimension + axis] =
                raw ? fuzz_number(input) : origin + step * ((double)fuzz_bytes(input, 1) - 128);
        }
    }
    return count;
}

static disperse_status check_point(const cover_answer *answer, size_t i) {
    return disperse_cover_check(answer->dimension, answer->radius,
                                answer->points + i * answer->dimension, &answer->options);
}

/* Solves the points that the online run took. */
static void solve_offline(cover_answer *answer) {
    const size_t centered = answer->ball_count;
    FUZZ_REQUIRE(answer_offline(answer) == DISPERSE_OK);
    FUZZ_REQUIRE(answer->ball_count <= centered);
    require_none(verify_cover(answer));
}

/* Small whole numbers are measured exactly, so ties are real ones. */
static void play_events(fuzz_input *input, uint64_t mode) {
    static const size_t dimensions[] = {1, 2, 3, 5, 33};
    const cover_answer question = {
        .dimension = dimensions[fuzz_bytes(input, 1) % 5],
        .radius = 3,
        .options = {.metric = mode & LINF ? DISPERSE_METRIC_LINF : DISPERSE_METRIC_L2,
                    .levels = 1 + mode % 8}};
    reference *plain = reference_create(question);
    double point[REFERENCE_AXES] = {0};
    for (size_t event = 0; event < MOST_POINTS && input->size > 0; event++) {
        const uint64_t choice = fuzz_bytes(input, 1);
        if (choice % 3 == 0 && plain->live > 0) {
            FUZZ_REQUIRE(reference_remove(plain, choice / 3 % plain->live) == DISPERSE_OK);
        } else {
            point[choice / 3 % question.dimension] = (double)fuzz_bytes(input, 1) - 128;
            FUZZ_REQUIRE(reference_add(plain, point) == DISPERSE_OK);
        }
        require_none(reference_compare(plain));
    }
    reference_destroy(plain);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static double points[MOST_POINTS * MOST_AXES];
    static double centres[MOST_POINTS * MOST_AXES];
    static double marks[MOST_POINTS * 4];
    static size_t balls[MOST_POINTS];
    fuzz_input input = {data, size};
    const uint64_t mode = fuzz_bytes(&input, 1);
    if (mode & EVENTS) {
        play_events(&input, mode);
        return 0;
    }
    cover_answer answer = {
        .options = {.algorithm = (disperse_cover_algorithm)(mode % 8 % 6),
                    .metric = mode & LINF ? DISPERSE_METRIC_LINF : DISPERSE_METRIC_L2,
                    .geo = mode & GEO,
                    .existing = points},
        .balls = balls,
        .centres = centres};
    answer.dimension = 1 + fuzz_bytes(&input, 1) % MOST_AXES;
    const size_t existing = fuzz_bytes(&input, 1);
    answer.radius = fuzz_number(&input);
    const size_t drawn = draw_points(&input, &answer, mode & RAW, points);
    answer.options.existing_count = existing < drawn ? existing : 0;
    answer.count = drawn - answer.options.existing_count;
    answer.points = points + answer.options.existing_count * answer.dimension;

    const disperse_status status = answer_online(&answer);
    if (!answer.report.algorithm) {
        FUZZ_REQUIRE(status != DISPERSE_OK);
        return 0;
    }
    FUZZ_REQUIRE(status == DISPERSE_OK || status == check_point(&answer, answer.count));
    require_none(verify_online(&answer));
    if (mode & OFFLINE && answer.dimension == 2 &&
        answer.options.algorithm == DISPERSE_COVER_CENTERED) {
        solve_offline(&answer);
    }
    if (answer.dimension == 2 && !answer.options.geo && answer.options.existing_count == 0 &&
        answer.count <= VERIFY_MOST_FOR_OPTIMUM) {
        require_none(verify_against_optimum(&answer));
    }
    FUZZ_REQUIRE(disperse_cover_project(answer.dimension, answer.radius, answer.ball_count, centres,
                                        &answer.options, marks) == DISPERSE_OK);
    for (size_t i = 0; i < 4 * answer.ball_count; i++) {
        FUZZ_REQUIRE(isfinite(marks[i]));
    }
    return 0;
}
