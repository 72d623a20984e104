/* A live map: vans come and go, and every zoom is always ready. It shows the markers of a viewport,
 * then what a click on the largest would open. */
#include <disperse/cover.h>

#include <stdio.h>
#include <stdlib.h>

enum { MAX_ZOOM = 16, VANS = 8, SHOWN_ZOOM = 5 };

static const char *const towns[VANS] = {"Rome", "Ostia",  "Tivoli", "Milan",
                                        "Como", "Naples", "Paris",  "Latina"};
static const double places[2 * VANS] = {12.50, 41.90, 12.28, 41.73, 12.80, 41.96, 9.19,  45.46,
                                        9.09,  45.81, 14.27, 40.85, 2.35,  48.86, 12.90, 41.47};

static void print_markers(const disperse_clusters_found *found) {
    for (size_t i = 0; i < found->count; i++) {
        printf("  %zu at %.2f E, %.2f N\n", found->balls[i].point_count, found->means[2 * i],
               found->means[2 * i + 1]);
    }
}

static disperse_status show(const disperse_clusters *map, const disperse_id *vans) {
    static const double south_west[2] = {6, 36};
    static const double north_east[2] = {19, 47};
    const size_t level = MAX_ZOOM - SHOWN_ZOOM;
    disperse_clusters_ball balls[VANS] = {{0}};
    double means[2 * VANS];
    disperse_clusters_found found = {.capacity = VANS, .balls = balls, .means = means};
    disperse_status status = disperse_clusters_list(map, level, south_west, north_east, &found);
    if (status != DISPERSE_OK || found.count == 0) {
        return status;
    }
    printf("Italy at zoom %d:\n", SHOWN_ZOOM);
    print_markers(&found);

    disperse_clusters_ball largest = balls[0];
    for (size_t i = 1; i < found.count; i++) {
        largest = balls[i].point_count > largest.point_count ? balls[i] : largest;
    }
    disperse_id inside[VANS];
    status = disperse_clusters_list_points(map, level, largest.id, VANS, inside);
    printf("The largest holds");
    for (size_t i = 0; i < largest.point_count && status == DISPERSE_OK; i++) {
        for (size_t van = 0; van < VANS; van++) {
            printf("%s%s", vans[van] == inside[i] ? " " : "",
                   vans[van] == inside[i] ? towns[van] : "");
        }
    }
    printf(", and at zoom %d it is:\n", SHOWN_ZOOM + 1);
    if (status == DISPERSE_OK) {
        status = disperse_clusters_list_children(map, level, largest.id, &found);
        print_markers(&found);
    }
    disperse_clusters_ball parent;
    if (status == DISPERSE_OK) {
        status = disperse_clusters_get_ball(map, level + 1, largest.parent, &parent, NULL, NULL);
    }
    if (status == DISPERSE_OK) {
        printf("At zoom %d it is part of a marker of %zu.\n", SHOWN_ZOOM - 1, parent.point_count);
    }
    return status;
}

int main(void) {
    const disperse_cover_options options = {
        .web_map = true, .zoom = MAX_ZOOM, .levels = MAX_ZOOM + 1};
    disperse_clusters *map = NULL;
    disperse_id vans[VANS];
    disperse_status status = disperse_clusters_create(2, 40, &options, &map);
    status =
        status == DISPERSE_OK ? disperse_clusters_add_many(map, VANS, places, vans, NULL) : status;
    status = status == DISPERSE_OK ? show(map, vans) : status;

    printf("\nThe van in %s goes off duty.\n\n", towns[0]);
    status = status == DISPERSE_OK ? disperse_clusters_remove(map, vans[0]) : status;
    status = status == DISPERSE_OK ? show(map, vans) : status;
    disperse_clusters_destroy(map);
    if (status != DISPERSE_OK) {
        fprintf(stderr, "%s\n", disperse_status_message(status));
    }
    return status == DISPERSE_OK ? EXIT_SUCCESS : EXIT_FAILURE;
}
