/* A program written against what release 0.2.0 added. NEVER EDIT this file: see ../README.md.
 *
 * It prints what a formula or a rule fixes, and only checks what later releases may improve. */
#include <disperse/disperse.h>

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#define LENGTH(array) (sizeof(array) / sizeof *(array))
#define REQUIRE(condition) require((condition), __LINE__)
#define OK(call) REQUIRE((call) == DISPERSE_OK)
#define SHOW(constant) show(#constant, (const double[]){(constant)}, 1)
#define FOLLOWS(type, before, field) REQUIRE(offsetof(type, before) < offsetof(type, field))

static void require(bool holds, int line) {
    if (!holds) {
        printf("line %d does not hold\n", line);
        exit(EXIT_FAILURE);
    }
}

static void show(const char *label, const double *values, size_t count) {
    printf("%s", label);
    for (size_t i = 0; i < count; i++) {
        printf(" %.9g", values[i]);
    }
    printf("\n");
}

static void use_constants(void) {
    SHOW(DISPERSE_NEGATIVE_SIZE);
    SHOW(DISPERSE_ZERO_VECTOR);
    SHOW(DISPERSE_IMPOSSIBLE_STATE);
    SHOW(DISPERSE_METRIC_COSINE);
    SHOW(DISPERSE_PACK_RECTANGLE);
    SHOW(DISPERSE_PACK_DISK);
    SHOW(DISPERSE_PLACE_COSETS);
    SHOW(DISPERSE_SPREAD_ALONG_BOTH);
    SHOW(DISPERSE_SPREAD_ALONG_X);
    SHOW(DISPERSE_SPREAD_ALONG_Y);
    SHOW(DISPERSE_COVER_MAX_LEVELS);
    SHOW(DISPERSE_COVER_MAX_ZOOM);
    SHOW(DISPERSE_SITES_MAX_DIMENSION);
    SHOW(DISPERSE_INTERVALS_MAX_EFFORT);
    SHOW(DISPERSE_PLACE_MAX_EFFORT);
    SHOW(DISPERSE_PLACE_MAX_COORDINATES);
}

/* The order that an initialiser without names relies on. */
static void use_fields(void) {
    FOLLOWS(disperse_report, witness, displacement);
    FOLLOWS(disperse_report, displacement, displacement_bound);
    FOLLOWS(disperse_cover_options, progress, web_map);
    FOLLOWS(disperse_cover_options, web_map, zoom);
    FOLLOWS(disperse_cover_options, zoom, levels);
    FOLLOWS(disperse_clusters_ball, id, parent);
    FOLLOWS(disperse_clusters_ball, parent, number);
    FOLLOWS(disperse_clusters_ball, number, point_count);
    FOLLOWS(disperse_clusters_found, capacity, balls);
    FOLLOWS(disperse_clusters_found, balls, centres);
    FOLLOWS(disperse_clusters_found, centres, means);
    FOLLOWS(disperse_clusters_found, means, count);
    FOLLOWS(disperse_domain_options, allocator, normalize);
    FOLLOWS(disperse_domain_options, normalize, geo);
    FOLLOWS(disperse_intervals_options, progress, effort);
    FOLLOWS(disperse_intervals_options, effort, separation);
    FOLLOWS(disperse_intervals_options, separation, lengths);
    FOLLOWS(disperse_intervals_options, lengths, targets);
    FOLLOWS(disperse_intervals_options, targets, within);
    FOLLOWS(disperse_pack_container, corners, low);
    FOLLOWS(disperse_pack_container, low, high);
    FOLLOWS(disperse_pack_container, high, centre);
    FOLLOWS(disperse_pack_container, centre, radius);
    FOLLOWS(disperse_pack_options, progress, gap);
    FOLLOWS(disperse_pack_options, gap, aspect);
    FOLLOWS(disperse_pack_options, aspect, fit);
    FOLLOWS(disperse_pack_options, fit, skip_zeros);
    FOLLOWS(disperse_pack_figures, side, width);
    FOLLOWS(disperse_pack_figures, width, height);
    FOLLOWS(disperse_pack_figures, height, radius);
    FOLLOWS(disperse_place_options, progress, margin);
    FOLLOWS(disperse_place_options, margin, half_margin);
    FOLLOWS(disperse_place_options, half_margin, effort);
    FOLLOWS(disperse_schedule_options, progress, margin);
    FOLLOWS(disperse_schedule_options, margin, half_margin);
    FOLLOWS(disperse_spread_options, progress, circles);
    FOLLOWS(disperse_spread_options, circles, boxes);
    FOLLOWS(disperse_spread_options, boxes, gap);
    FOLLOWS(disperse_spread_options, gap, domain);
    FOLLOWS(disperse_spread_options, domain, along);
    FOLLOWS(disperse_spread_options, along, geo);
}

static void use_sites(void) {
    static const double points[] = {0, 0, 1, 0, 4, 0, 9, 0};
    static const double stays[] = {0, 2, 1, 3};
    disperse_domain *domain = NULL;
    disperse_place *place = NULL;
    disperse_id ids[2];
    double positions[8];
    size_t sites[4];
    size_t refused = 0;
    disperse_report report;
    OK(disperse_domain_create_sites(2, 4, points, NULL, &domain));
    OK(disperse_place_create(domain, NULL, &place));
    OK(disperse_place_restore(place, 1, points + 2, (const size_t[]){1}, ids, &refused));
    OK(disperse_place_add(place, &ids[1], positions));
    REQUIRE(refused == DISPERSE_NONE && disperse_place_site(place, ids[1]) == 3);
    disperse_place_destroy(place);

    OK(disperse_place_solve(domain, 3, NULL, positions, sites, &report));
    REQUIRE(sites[0] == 0 && sites[1] == 2 && sites[2] == 3 && report.value == 4);
    REQUIRE(disperse_place_solve(domain, 5, NULL, positions, NULL, NULL) == DISPERSE_NO_ROOM);
    OK(disperse_schedule_solve_sites(domain, 2, stays, NULL, positions, sites, &report));
    REQUIRE(sites[0] + sites[1] == 3 && report.value == 9);
    disperse_domain_destroy(domain);
}

static void use_margins_and_the_globe(void) {
    const disperse_place_options half = {.half_margin = true, .effort = 0.25};
    const disperse_place_options fixed = {.margin = 0.25};
    const disperse_schedule_options scheduling = {.margin = 0.25, .half_margin = false};
    const disperse_domain_options scaled = {.normalize = true};
    const disperse_domain_options geo = {.geo = true};
    disperse_domain *domain = NULL;
    double positions[64];
    size_t capacity = 0;
    disperse_report report;
    OK(disperse_domain_create_box(1, (const double[]){0}, (const double[]){8}, &scaled, &domain));
    OK(disperse_place_solve(domain, 4, &half, positions, NULL, &report));
    show("half margin", &report.value, 1);
    OK(disperse_place_fill_capacity(domain, 0.2, &fixed, &capacity));
    REQUIRE(capacity >= 3 && capacity <= LENGTH(positions));
    OK(disperse_place_fill(domain, 0.2, &fixed, capacity, positions, NULL, &report));
    REQUIRE(report.count == 3 && report.value == 3 && report.bound >= 3);
    OK(disperse_schedule_solve(domain, 1, (const double[]){0, 1}, &scheduling, positions, NULL));
    REQUIRE(positions[0] > 1.99 && positions[0] < 6.01);
    disperse_domain_destroy(domain);

    OK(disperse_domain_create_ball(2, (const double[]){180, 10}, 500000, &geo, &domain));
    show("depth", (const double[]){disperse_domain_depth(domain, (const double[]){-179, 10})}, 1);
    disperse_domain_destroy(domain);
}

static void use_pack(void) {
    const disperse_pack_container sheet = {
        .shape = DISPERSE_PACK_RECTANGLE, .low = {0, 0}, .high = {12, 6}};
    const disperse_pack_container dish = {
        .shape = DISPERSE_PACK_DISK, .centre = {1, 1}, .radius = 3};
    const disperse_pack_options spaced = {.gap = 0.5};
    const disperse_pack_options fitted = {
        .aspect = 2, .fit = DISPERSE_PACK_RECTANGLE, .skip_zeros = true};
    static const double radii[] = {1, 1, 0};
    disperse_pack *pack = NULL;
    disperse_id ids[2];
    double centres[6] = {1, 1, 3, 1};
    size_t refused = 0;
    disperse_pack_figures figures;
    OK(disperse_pack_create(&sheet, &spaced, &pack));
    REQUIRE(disperse_pack_restore(pack, 2, centres, radii, ids, &refused) ==
            DISPERSE_IMPOSSIBLE_STATE);
    REQUIRE(refused == 1);
    centres[2] = 4;
    OK(disperse_pack_restore(pack, 2, centres, radii, ids, NULL));
    OK(disperse_pack_resize(pack, ids[1], 0.5, centres));
    REQUIRE(centres[0] == 4 && centres[1] == 1 && disperse_pack_count_moves(pack) == 0);
    OK(disperse_pack_resize(pack, ids[0], 1.5, NULL));
    REQUIRE(disperse_pack_count_moves(pack) > 0);
    REQUIRE(disperse_pack_resize(pack, ids[0], 4, NULL) == DISPERSE_NO_ROOM);
    REQUIRE(disperse_pack_count_moves(pack) == 0);
    disperse_pack_destroy(pack);

    OK(disperse_pack_solve(&dish, 2, radii, NULL, centres, NULL, &figures));
    REQUIRE(figures.radius == 3 && isnan(figures.width));
    OK(disperse_pack_solve(NULL, 3, radii, &fitted, centres, NULL, &figures));
    REQUIRE(fabs(figures.width - 4) < 1e-3 && fabs(figures.height - 2) < 1e-3 && isnan(centres[4]));
}

static void use_clusters(void) {
    static const double points[] = {0, 0, 0.5, 0, 1.75, 0, 9, 9};
    const disperse_cover_options options = {.levels = 2};
    disperse_clusters *clusters = NULL;
    disperse_id ids[4];
    disperse_id own = 0;
    disperse_clusters_ball balls[4];
    double centres[8];
    double means[8];
    disperse_clusters_found found = {
        .capacity = 4, .balls = balls, .centres = centres, .means = means};
    size_t added = 0;
    disperse_report report;
    OK(disperse_clusters_create(2, 1, &options, &clusters));
    OK(disperse_clusters_restore(clusters, 1, points, (const uint64_t[]){6}, points, ids, NULL));
    OK(disperse_clusters_add_many(clusters, 2, points + 2, ids + 1, &added));
    OK(disperse_clusters_add(clusters, points + 6, &ids[3]));
    OK(disperse_clusters_remove(clusters, ids[0]));
    REQUIRE(disperse_clusters_count(clusters, 0) == 3 && disperse_clusters_count(clusters, 1) == 2);
    OK(disperse_clusters_get(clusters, ids[2], centres, &own));
    OK(disperse_clusters_get_ball(clusters, 0, own, balls, centres, means));
    REQUIRE(balls[0].id == own && balls[0].number == 7 && balls[0].point_count == 1);
    const disperse_id parent = balls[0].parent;
    OK(disperse_clusters_list_children(clusters, 1, parent, &found));
    REQUIRE(found.count == 2);
    OK(disperse_clusters_list_points(clusters, 1, parent, 2, ids));
    OK(disperse_clusters_list(clusters, 1, points, (const double[]){5, 5}, &found));
    show("cluster mean", means, 2 * found.count);
    OK(disperse_clusters_report(clusters, &report));
    REQUIRE(report.value == 3 && report.bound <= 2 && report.guarantee <= 21);
    disperse_clusters_destroy(clusters);
}

static void use_cover_spaces(void) {
    const disperse_cover_options cosine = {.metric = DISPERSE_METRIC_COSINE};
    const disperse_cover_options map = {.web_map = true, .zoom = 3};
    disperse_cover *cover = NULL;
    REQUIRE(disperse_cover_check(2, 0.1, (const double[]){0, 0}, &cosine) == DISPERSE_ZERO_VECTOR);
    OK(disperse_cover_create(2, 40, &map, &cover));
    OK(disperse_cover_add_many(cover, 3, (const double[]){179, 0, -179, 0, 170, 0}, NULL, NULL,
                               NULL));
    REQUIRE(disperse_cover_count(cover) == 2);
    disperse_cover_destroy(cover);
}

static void use_labels(void) {
    const disperse_intervals_options options = {.effort = 1,
                                                .separation = 1,
                                                .lengths = (const double[]){2, 4, 2},
                                                .targets = (const double[]){1, 2, 15},
                                                .within = {0, 20}};
    const disperse_intervals_options dial = {.cycle = 24};
    double points[3];
    disperse_report report;
    REQUIRE(disperse_intervals_check_label(NULL, 0, -1, &options) == DISPERSE_NEGATIVE_SIZE);
    REQUIRE(disperse_intervals_middle((const double[]){22, 4}, &dial) == 1);
    OK(disperse_intervals_solve(3, NULL, &options, points, &report));
    show("labels", points, 3);
    show("label moves", &report.displacement, 1);
    REQUIRE(report.displacement_bound <= report.displacement);
}

static void use_symbols(void) {
    static const double centres[] = {4, 5, 5, 5};
    static const double sizes[] = {1, 1, 1, 1};
    disperse_domain *box = NULL;
    double points[4];
    disperse_report report;
    OK(disperse_domain_create_box(2, (const double[]){0, 0}, (const double[]){9, 9}, NULL, &box));
    const disperse_spread_options circles = {
        .circles = sizes, .gap = 1, .domain = box, .along = DISPERSE_SPREAD_ALONG_X};
    const disperse_spread_options boxes = {.boxes = sizes};
    const disperse_spread_options globe = {.separation = 200000, .geo = true};
    REQUIRE(disperse_spread_check_size(-1) == DISPERSE_NEGATIVE_SIZE);
    OK(disperse_spread_solve(2, centres, NULL, &circles, points, &report));
    REQUIRE(fabs(points[2] - points[0]) >= 3 && points[1] == 5 && report.displacement < 1.02);
    OK(disperse_spread_solve(2, centres, NULL, &boxes, points, &report));
    REQUIRE(points[0] == 4 && points[2] == 5 && report.displacement == 0);
    OK(disperse_spread_solve(2, centres, NULL, &globe, points, &report));
    REQUIRE(report.value >= 200000 && report.displacement < 46000);
    disperse_domain_destroy(box);
}

int main(void) {
    use_constants();
    use_fields();
    use_sites();
    use_margins_and_the_globe();
    use_pack();
    use_clusters();
    use_cover_spaces();
    use_labels();
    use_symbols();
    return EXIT_SUCCESS;
}
