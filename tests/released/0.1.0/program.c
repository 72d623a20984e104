/* A program written against release 0.1.0. NEVER EDIT this file: see ../README.md.
 *
 * It prints what a formula or a rule fixes, and only checks what later releases may improve. */
#include <disperse/disperse.h>

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define LENGTH(array) (sizeof(array) / sizeof *(array))
#define REQUIRE(condition) require((condition), __LINE__)
#define OK(call) REQUIRE((call) == DISPERSE_OK)
#define NAMED(constant)                                                                            \
    { #constant, (constant) }
#define END SIZE_MAX

static const struct {
    const char *name;
    double value;
} constants[] = {
    NAMED(DISPERSE_OK),
    NAMED(DISPERSE_NO_MEMORY),
    NAMED(DISPERSE_BAD_ARGUMENT),
    NAMED(DISPERSE_BAD_DIMENSION),
    NAMED(DISPERSE_WRONG_ALGORITHM),
    NAMED(DISPERSE_SHORT_BUFFER),
    NAMED(DISPERSE_NOT_FINITE),
    NAMED(DISPERSE_TOO_LARGE),
    NAMED(DISPERSE_UNKNOWN_ID),
    NAMED(DISPERSE_NEGATIVE_RADIUS),
    NAMED(DISPERSE_ZERO_RADIUS),
    NAMED(DISPERSE_BAD_INTERVAL),
    NAMED(DISPERSE_BAD_STAY),
    NAMED(DISPERSE_BAD_LATITUDE),
    NAMED(DISPERSE_NOT_INTEGER),
    NAMED(DISPERSE_NESTED_ARCS),
    NAMED(DISPERSE_EMPTY_DOMAIN),
    NAMED(DISPERSE_UNBOUNDED_DOMAIN),
    NAMED(DISPERSE_ACUTE_TRIANGLE),
    NAMED(DISPERSE_OBTUSE_TRIANGLE),
    NAMED(DISPERSE_PRECISION_LIMIT),
    NAMED(DISPERSE_WORK_LIMIT),
    NAMED(DISPERSE_COUNT_LIMIT),
    NAMED(DISPERSE_NO_ROOM),
    NAMED(DISPERSE_NOT_FOUND),
    NAMED(DISPERSE_NOT_REACHED),
    NAMED(DISPERSE_CANCELLED),
    NAMED(DISPERSE_METRIC_L2),
    NAMED(DISPERSE_METRIC_LINF),
    NAMED(DISPERSE_COVER_CENTERED),
    NAMED(DISPERSE_COVER_HYBRID),
    NAMED(DISPERSE_COVER_GRID),
    NAMED(DISPERSE_COVER_SQUARE_LATTICE),
    NAMED(DISPERSE_COVER_HEX_LATTICE),
    NAMED(DISPERSE_COVER_CUBIC_LATTICE),
    NAMED(DISPERSE_PACK_SQUARE),
    NAMED(DISPERSE_PACK_TRIANGLE),
    NAMED(DISPERSE_PACK_AUTO),
    NAMED(DISPERSE_PACK_SPLIT),
    NAMED(DISPERSE_PLACE_AUTO),
    NAMED(DISPERSE_PLACE_LOG),
    NAMED(DISPERSE_PLACE_HARMONIC),
    NAMED(DISPERSE_PLACE_GRID),
    NAMED(DISPERSE_PLACE_GREEDY),
    NAMED(DISPERSE_PLACE_SAMPLE),
    NAMED(DISPERSE_PLACE_DRIFT),
    NAMED(DISPERSE_SCHEDULE_AUTO),
    NAMED(DISPERSE_SCHEDULE_LAYERS),
    NAMED(DISPERSE_SPREAD_AUTO),
    NAMED(DISPERSE_SPREAD_LATTICE),
    NAMED(DISPERSE_COVER_MAX_DIMENSION),
    NAMED(DISPERSE_COVER_EARTH_RADIUS),
    NAMED(DISPERSE_DOMAIN_MAX_DIMENSION),
    NAMED(DISPERSE_PACK_RIGHT_ANGLE_TOLERANCE),
    NAMED(DISPERSE_PACK_MAX_EFFORT),
    NAMED(DISPERSE_SPREAD_MAX_COUNT),
    NAMED(DISPERSE_SPREAD_MIN_EPSILON),
    NAMED(DISPERSE_SPREAD_MAX_EFFORT),
};

/* Each struct's fields, in the order that an initialiser without names relies on. */
static const size_t offsets[] = {
    offsetof(disperse_allocator, reallocate),
    offsetof(disperse_allocator, release),
    offsetof(disperse_allocator, context),
    END,
    offsetof(disperse_progress, update),
    offsetof(disperse_progress, context),
    END,
    offsetof(disperse_report, algorithm),
    offsetof(disperse_report, count),
    offsetof(disperse_report, value),
    offsetof(disperse_report, bound),
    offsetof(disperse_report, ratio),
    offsetof(disperse_report, guarantee),
    offsetof(disperse_report, witness),
    END,
    offsetof(disperse_cover_options, algorithm),
    offsetof(disperse_cover_options, metric),
    offsetof(disperse_cover_options, geo),
    offsetof(disperse_cover_options, existing),
    offsetof(disperse_cover_options, existing_count),
    offsetof(disperse_cover_options, allocator),
    offsetof(disperse_cover_options, progress),
    END,
    offsetof(disperse_domain_options, allocator),
    END,
    offsetof(disperse_polygon, vertices),
    offsetof(disperse_polygon, ring_sizes),
    offsetof(disperse_polygon, ring_count),
    offsetof(disperse_polygon, part_sizes),
    offsetof(disperse_polygon, part_count),
    END,
    offsetof(disperse_intervals_options, cycle),
    offsetof(disperse_intervals_options, even),
    offsetof(disperse_intervals_options, allocator),
    offsetof(disperse_intervals_options, progress),
    END,
    offsetof(disperse_pack_container, shape),
    offsetof(disperse_pack_container, side),
    offsetof(disperse_pack_container, corners),
    END,
    offsetof(disperse_pack_options, algorithm),
    offsetof(disperse_pack_options, effort),
    offsetof(disperse_pack_options, allocator),
    offsetof(disperse_pack_options, progress),
    END,
    offsetof(disperse_pack_figures, capacity),
    offsetof(disperse_pack_figures, inserted_area),
    offsetof(disperse_pack_figures, moved_area),
    offsetof(disperse_pack_figures, moves),
    offsetof(disperse_pack_figures, rejected),
    offsetof(disperse_pack_figures, side),
    END,
    offsetof(disperse_place_options, algorithm),
    offsetof(disperse_place_options, epsilon),
    offsetof(disperse_place_options, no_boundary),
    offsetof(disperse_place_options, existing),
    offsetof(disperse_place_options, existing_count),
    offsetof(disperse_place_options, seed),
    offsetof(disperse_place_options, allocator),
    offsetof(disperse_place_options, progress),
    END,
    offsetof(disperse_schedule_options, algorithm),
    offsetof(disperse_schedule_options, method),
    offsetof(disperse_schedule_options, epsilon),
    offsetof(disperse_schedule_options, no_boundary),
    offsetof(disperse_schedule_options, existing),
    offsetof(disperse_schedule_options, existing_count),
    offsetof(disperse_schedule_options, seed),
    offsetof(disperse_schedule_options, allocator),
    offsetof(disperse_schedule_options, progress),
    END,
    offsetof(disperse_spread_options, algorithm),
    offsetof(disperse_spread_options, metric),
    offsetof(disperse_spread_options, epsilon),
    offsetof(disperse_spread_options, effort),
    offsetof(disperse_spread_options, separation),
    offsetof(disperse_spread_options, seed),
    offsetof(disperse_spread_options, allocator),
    offsetof(disperse_spread_options, progress),
    END,
};

static void require(bool holds, int line) {
    if (!holds) {
        printf("line %d does not hold\n", line);
        exit(EXIT_FAILURE);
    }
}

static void show(const char *label, const double *values, size_t count) {
    printf("%s", label);
    for (size_t i = 0; i < count; i++) {
        printf(" %.12g", values[i]);
    }
    printf("\n");
}

typedef struct usage {
    size_t allocated, released, updates;
} usage;

static usage used;

static void *counted_reallocate(void *context, void *block, size_t size) {
    ((usage *)context)->allocated += !block;
    return realloc(block, size);
}

static void counted_release(void *context, void *block) {
    ((usage *)context)->released++;
    free(block);
}

static bool counted_update(void *context, double done) {
    ((usage *)context)->updates++;
    return done >= 0 && done <= 1;
}

static const disperse_allocator allocator = {
    .reallocate = counted_reallocate, .release = counted_release, .context = &used};
static const disperse_progress progress = {.update = counted_update, .context = &used};
static const double low[] = {0, 0};
static const double high[] = {4, 4};

static void use_core(void) {
    for (size_t i = 0; i < LENGTH(constants); i++) {
        show(constants[i].name, &constants[i].value, 1);
    }
    for (size_t i = 1; i < LENGTH(offsets); i++) {
        REQUIRE(offsets[i - 1] == END ? offsets[i] == 0 : offsets[i] > offsets[i - 1]);
    }
    char version[64];
    snprintf(version, sizeof version, "%d.%d.%d", DISPERSE_VERSION_MAJOR, DISPERSE_VERSION_MINOR,
             DISPERSE_VERSION_PATCH);
    REQUIRE(strcmp(version, disperse_version()) == 0);
    const disperse_status status = DISPERSE_NO_ROOM;
    REQUIRE(strlen(disperse_status_message(status)) > 0);
}

static double depth_in_disk(void *context, const double *point) {
    return *(const double *)context - hypot(point[0] - 2, point[1] - 2);
}

static void use_domains(void) {
    static const double vertices[] = {0, 0, 4, 0, 4, 4, 0, 4, 2, 2, 3, 2, 3, 3};
    static const double rows[] = {-1, 0, 0, 0, -1, 0, 1, 1, 4};
    const disperse_polygon polygon = {.vertices = vertices,
                                      .ring_sizes = (const size_t[]){4, 3},
                                      .ring_count = 2,
                                      .part_sizes = (const size_t[]){2},
                                      .part_count = 1};
    const disperse_domain_options options = {.allocator = allocator};
    const disperse_depth_function depth = depth_in_disk;
    double radius = 2;
    disperse_domain *domains[5] = {NULL};
    OK(disperse_domain_create_box(2, low, high, &options, &domains[0]));
    OK(disperse_domain_create_ball(2, (const double[]){2, 2}, radius, &options, &domains[1]));
    OK(disperse_domain_create_polygon(&polygon, &options, &domains[2]));
    OK(disperse_domain_create_halfspaces(2, 3, rows, &options, &domains[3]));
    OK(disperse_domain_create_oracle(2, low, high, depth, &radius, NULL, &domains[4]));
    for (size_t i = 0; i < 5; i++) {
        double corners[4];
        size_t edges = 0;
        REQUIRE(disperse_domain_dimension(domains[i]) == 2);
        disperse_domain_bounds(domains[i], corners, corners + 2);
        REQUIRE(fabs(corners[0]) < 1e-6 && fabs(corners[3] - 4) < 1e-6);
        const double *outline = disperse_domain_outline(domains[i], &edges);
        REQUIRE(i != 2 || (outline && edges == 7));
        show("depth",
             (const double[]){disperse_domain_depth(domains[i], (const double[]){2.5, 1.25})}, 1);
        disperse_domain_destroy(domains[i]);
    }
}

static void use_place_on_a_cycle(void) {
    disperse_domain *dial = NULL;
    disperse_place *place = NULL;
    const disperse_place_algorithm algorithm = DISPERSE_PLACE_LOG;
    const disperse_place_options options = {
        .algorithm = algorithm, .allocator = allocator, .progress = progress};
    disperse_id ids[5];
    double positions[5];
    size_t added = 0;
    disperse_report report;
    OK(disperse_domain_create_cycle(12, NULL, &dial));
    OK(disperse_place_create(dial, &options, &place));
    OK(disperse_place_add_many(place, 5, ids, positions, &added));
    show("place", positions, added);
    OK(disperse_place_remove(place, ids[1]));
    REQUIRE(disperse_place_get(place, ids[1], positions) == DISPERSE_UNKNOWN_ID);
    OK(disperse_place_add(place, &ids[1], positions));
    OK(disperse_place_get(place, ids[1], positions + 1));
    show("place again", positions, 2);
    REQUIRE(disperse_place_list(place, 4, ids, positions) == DISPERSE_SHORT_BUFFER);
    OK(disperse_place_list(place, 5, ids, positions));
    show("place list", positions, disperse_place_count(place));
    OK(disperse_place_report(place, &report));
    REQUIRE(strcmp(report.algorithm, "log") == 0 && report.count == 6);
    REQUIRE(report.value <= report.bound && report.ratio <= report.guarantee);
    REQUIRE(report.guarantee < 1.3863 && report.witness[0] == DISPERSE_NONE);
    disperse_place_destroy(place);
    disperse_domain_destroy(dial);
}

static void use_place_and_schedule_in_a_square(void) {
    static const double stays[] = {0, 2, 1, 3, 2, 4};
    const disperse_place_options placing = {.algorithm = DISPERSE_PLACE_GREEDY,
                                            .epsilon = 0.01,
                                            .no_boundary = true,
                                            .existing = low,
                                            .existing_count = 1,
                                            .seed = 3};
    const disperse_schedule_method method = DISPERSE_SCHEDULE_AUTO;
    const disperse_schedule_options scheduling = {.algorithm = DISPERSE_PLACE_AUTO,
                                                  .method = method,
                                                  .epsilon = 0.01,
                                                  .no_boundary = true,
                                                  .existing = low,
                                                  .existing_count = 1,
                                                  .seed = 3,
                                                  .allocator = allocator,
                                                  .progress = progress};
    disperse_domain *square = NULL;
    disperse_place *place = NULL;
    double points[6];
    disperse_report report;
    OK(disperse_domain_create_box(2, low, high, NULL, &square));
    OK(disperse_place_create(square, &placing, &place));
    OK(disperse_place_add(place, NULL, points));
    REQUIRE(hypot(points[0], points[1]) >= 0.99 * hypot(4, 4));
    disperse_place_destroy(place);

    OK(disperse_schedule_check(stays));
    REQUIRE(disperse_schedule_check((const double[]){2, 1}) == DISPERSE_BAD_STAY);
    OK(disperse_schedule_solve(square, 3, stays, &scheduling, points, &report));
    REQUIRE(report.value >= 16 && report.value <= report.bound);
    disperse_domain_destroy(square);
}

static void use_pack_online(void) {
    const disperse_pack_shape shape = DISPERSE_PACK_TRIANGLE;
    const disperse_pack_algorithm algorithm = DISPERSE_PACK_SPLIT;
    const disperse_pack_container triangle = {.shape = shape, .corners = {0, 0, 4, 0, 0, 3}};
    const disperse_pack_options options = {
        .algorithm = algorithm, .allocator = allocator, .progress = progress};
    disperse_pack *pack = NULL;
    disperse_id ids[3];
    double centres[6];
    double radii[3] = {0.25, 0.5};
    size_t added = 0;
    disperse_report report;
    disperse_pack_figures figures;
    REQUIRE(disperse_pack_check(-1) == DISPERSE_NEGATIVE_RADIUS);
    OK(disperse_pack_create(&triangle, &options, &pack));
    OK(disperse_pack_add_many(pack, 2, radii, ids, centres, &added));
    show("pack", centres, 2 * added);
    OK(disperse_pack_add(pack, disperse_pack_radius_from_area(2), &ids[2], centres));
    OK(disperse_pack_list_moves(pack, 3, NULL, centres, radii));
    show("pack moves", centres, 2 * disperse_pack_count_moves(pack));
    REQUIRE(disperse_pack_add(pack, 0.9, NULL, NULL) == DISPERSE_NO_ROOM);
    OK(disperse_pack_remove(pack, ids[0]));
    OK(disperse_pack_get(pack, ids[2], centres, centres + 2));
    show("pack circle", centres, 3);
    OK(disperse_pack_list(pack, 3, ids, centres, radii));
    REQUIRE(disperse_pack_count(pack) == 2 && fmin(radii[0], radii[1]) == 0.5);
    OK(disperse_pack_report(pack, &report));
    OK(disperse_pack_get_figures(pack, &figures));
    show("pack figures",
         (const double[]){report.value, figures.capacity, figures.inserted_area, figures.moved_area,
                          (double)figures.moves, (double)figures.rejected},
         6);
    disperse_pack_destroy(pack);
}

static void use_pack_offline(void) {
    static const double radii[] = {1, 1, 1, 1};
    const disperse_pack_container square = {.shape = DISPERSE_PACK_SQUARE, .side = 5};
    const disperse_pack_options options = {.algorithm = DISPERSE_PACK_AUTO, .effort = 0.5};
    double centres[8];
    disperse_report report;
    disperse_pack_figures figures;
    OK(disperse_pack_solve(&square, 4, radii, NULL, centres, NULL, NULL));
    OK(disperse_pack_solve(NULL, 4, radii, &options, centres, &report, &figures));
    REQUIRE(fabs(figures.side - 4) < 1e-3 && report.guarantee < 1.8553);
}

static void use_cover(void) {
    static const double points[] = {0.5, 0.5, 5, 5, 5.5, 4.5, 6.5, 6.5};
    const disperse_cover_algorithm algorithm = DISPERSE_COVER_CENTERED;
    const disperse_metric metric = DISPERSE_METRIC_LINF;
    const disperse_cover_options options = {.algorithm = algorithm,
                                            .metric = metric,
                                            .existing = low,
                                            .existing_count = 1,
                                            .allocator = allocator,
                                            .progress = progress};
    const disperse_cover_options globe = {.geo = true};
    disperse_cover *cover = NULL;
    size_t balls[4];
    size_t count = 0;
    double centres[10];
    disperse_report report;
    REQUIRE(disperse_cover_check(2, 1, (const double[]){0, 91}, &globe) == DISPERSE_BAD_LATITUDE);
    OK(disperse_cover_check_centre(2, 1, low, &options));
    OK(disperse_cover_create(2, 1, &options, &cover));
    OK(disperse_cover_add_many(cover, 3, points, balls, centres, &count));
    show("cover", centres, 2 * count);
    REQUIRE(disperse_cover_find(cover, points + 6, balls, centres) == DISPERSE_NOT_FOUND);
    OK(disperse_cover_add(cover, points + 6, balls, centres));
    OK(disperse_cover_get(cover, 1, centres, &count));
    REQUIRE(balls[0] == 2 && count == 2);
    OK(disperse_cover_list(cover, 4, centres, balls));
    show("cover list", centres, 2 * disperse_cover_count(cover));
    OK(disperse_cover_report(cover, &report));
    REQUIRE(report.value == 2 && report.bound == 1 && report.guarantee == 4);
    disperse_cover_destroy(cover);

    OK(disperse_cover_solve(2, 1, 4, points, &options, balls, centres, &count, &report));
    REQUIRE(count == 2 && report.value == 1 && balls[0] == 0 && balls[3] == 1);
    OK(disperse_cover_project(2, 1, 2, points, NULL, centres));
    show("cover marks", centres, 8);
}

static void use_intervals(void) {
    static const double intervals[] = {0, 1, 2, 3, 3, 4, 5, 18};
    const disperse_intervals_options dial = {
        .cycle = 20, .even = true, .allocator = allocator, .progress = progress};
    double points[4];
    disperse_report report;
    REQUIRE(disperse_intervals_check((const double[]){2, 1}, NULL) == DISPERSE_BAD_INTERVAL);
    OK(disperse_intervals_solve(4, intervals, NULL, points, &report));
    show("intervals", points, 4);
    REQUIRE(report.value == 2 && report.ratio == 1 && report.guarantee == 1);
    REQUIRE(report.witness[0] < 2 && report.witness[1] == 2);
    OK(disperse_intervals_solve(4, intervals, &dial, points, NULL));
    show("arcs", points, 4);
}

static void use_spread(void) {
    static const double centres[] = {0, 0, 1, 0, 30, 30};
    static const double radii[] = {2, 2, 2};
    const disperse_spread_algorithm algorithm = DISPERSE_SPREAD_AUTO;
    const disperse_spread_options options = {.algorithm = algorithm,
                                             .metric = DISPERSE_METRIC_L2,
                                             .epsilon = 0.05,
                                             .effort = 2,
                                             .separation = 3,
                                             .seed = 1,
                                             .allocator = allocator,
                                             .progress = progress};
    double points[6];
    disperse_report report;
    REQUIRE(disperse_spread_check(centres, NAN) == DISPERSE_NOT_FINITE);
    OK(disperse_spread_solve(3, centres, radii, &options, points, &report));
    REQUIRE(report.value >= 3 && points[4] == 30 && points[5] == 30);
    OK(disperse_spread_solve(3, centres, radii, NULL, points, &report));
    REQUIRE(report.value >= 4.95 && report.bound >= 5);
}

int main(void) {
    use_core();
    use_domains();
    use_place_on_a_cycle();
    use_place_and_schedule_in_a_square();
    use_pack_online();
    use_pack_offline();
    use_cover();
    use_intervals();
    use_spread();
    REQUIRE(used.allocated > 0 && used.released == used.allocated && used.updates > 0);
    return EXIT_SUCCESS;
}
