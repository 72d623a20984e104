#include "pack/verify.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define PI 3.14159265358979323846

/* A disk has no corners. */
typedef struct polygon {
    size_t count;
    long double x[4], y[4];
    long double twice_area, perimeter; /* the area is negative when the corners run clockwise */
    long double tolerance;
    long double radius; /* of a disk, whose centre is the first x and y */
} polygon;

typedef struct circle {
    double x, y, radius;
} circle;

static void *require(void *block) {
    if (!block) {
        abort();
    }
    return block;
}

static polygon polygon_of(const disperse_pack_container *container) {
    const double *c = container->corners;
    if (container->shape == DISPERSE_PACK_DISK) {
        const long double r = container->radius;
        const long double magnitude = hypotl(container->centre[0], container->centre[1]) + r;
        return (polygon){.x = {container->centre[0]},
                         .y = {container->centre[1]},
                         .twice_area = 2 * (long double)PI * r * r,
                         .tolerance = 2e-12L * r + 2 * DBL_EPSILON * magnitude,
                         .radius = r};
    }
    const bool is_square = container->shape == DISPERSE_PACK_SQUARE;
    const double square[] = {0, 0, container->side, container->side};
    const double *low = is_square ? square : container->low;
    const double *high = is_square ? square + 2 : container->high;
    polygon shape = container->shape == DISPERSE_PACK_TRIANGLE
                        ? (polygon){.count = 3, .x = {c[0], c[2], c[4]}, .y = {c[1], c[3], c[5]}}
                        : (polygon){.count = 4,
                                    .x = {low[0], high[0], high[0], low[0]},
                                    .y = {low[1], low[1], high[1], high[1]}};
    long double longest = 0;
    long double magnitude = 0;
    for (size_t i = 0; i < shape.count; i++) {
        const size_t j = (i + 1) % shape.count;
        const long double length = hypotl(shape.x[j] - shape.x[i], shape.y[j] - shape.y[i]);
        shape.perimeter += length;
        shape.twice_area += (shape.x[i] - shape.x[0]) * (shape.y[j] - shape.y[0]) -
                            (shape.x[j] - shape.x[0]) * (shape.y[i] - shape.y[0]);
        longest = fmaxl(longest, length);
        magnitude = fmaxl(magnitude, hypotl(shape.x[i], shape.y[i]));
    }
    shape.tolerance = 1e-12L * longest + 2 * DBL_EPSILON * magnitude;
    return shape;
}

double verify_capacity(const disperse_pack_container *container) {
    const polygon shape = polygon_of(container);
    const long double side = shape.count == 0
                                 ? shape.radius * sqrtl(2)
                                 : fminl(shape.x[1] - shape.x[0], shape.y[2] - shape.y[1]);
    const double radius = (double)(shape.count == 3 ? fabsl(shape.twice_area) / shape.perimeter
                                                    : side / (1 + sqrtl(2)));
    return PI * radius * radius;
}

static const char *check_walls(const polygon *shape, size_t count, const circle *circles) {
    for (size_t k = 0; shape->count == 0 && k < count; k++) {
        const long double out = hypotl(circles[k].x - shape->x[0], circles[k].y - shape->y[0]);
        if (!(out + circles[k].radius <= shape->radius + shape->tolerance)) {
            return "a circle leaves the disk";
        }
    }
    for (size_t i = 0; i < shape->count; i++) {
        const long double x = shape->x[(i + 1) % shape->count] - shape->x[i];
        const long double y = shape->y[(i + 1) % shape->count] - shape->y[i];
        const long double length = copysignl(hypotl(x, y), shape->twice_area);
        for (size_t k = 0; k < count; k++) {
            const long double depth =
                (x * (circles[k].y - shape->y[i]) - y * (circles[k].x - shape->x[i])) / length;
            if (!(depth >= circles[k].radius - shape->tolerance)) {
                return "a circle sticks out";
            }
        }
    }
    return NULL;
}

static int by_left_end(const void *first, const void *second) {
    const circle *a = first;
    const circle *b = second;
    return (a->x - a->radius > b->x - b->radius) - (a->x - a->radius < b->x - b->radius);
}

static const char *check_pairs(double tolerance, size_t count, circle *circles) {
    qsort(circles, count, sizeof *circles, by_left_end);
    for (size_t i = 0; i < count; i++) {
        const circle a = circles[i];
        for (size_t j = i + 1; j < count && circles[j].x - circles[j].radius < a.x + a.radius;
             j++) {
            const circle b = circles[j];
            if (fabs(a.y - b.y) < a.radius + b.radius &&
                hypot(a.x - b.x, a.y - b.y) < a.radius + b.radius - tolerance) {
                return "two circles overlap";
            }
        }
    }
    return NULL;
}

const char *verify_packing(const disperse_pack_container *container, size_t count,
                           const double *centres, const double *radii) {
    const polygon shape = polygon_of(container);
    circle *circles = require(calloc(count + 1, sizeof *circles));
    size_t placed = 0;
    for (size_t i = 0; i < count; i++) {
        if (!isnan(centres[2 * i]) || !isnan(centres[2 * i + 1])) {
            circles[placed++] = (circle){centres[2 * i], centres[2 * i + 1], radii[i]};
        }
    }
    const char *fault = check_walls(&shape, placed, circles);
    fault = fault ? fault : check_pairs((double)shape.tolerance, placed, circles);
    free(circles);
    return fault;
}

const char *verify_gap(const disperse_pack_container *container, double gap, size_t count,
                       const double *centres, const double *radii) {
    circle *circles = require(calloc(count + 1, sizeof *circles));
    for (size_t i = 0; i < count; i++) {
        circles[i] = (circle){centres[2 * i], centres[2 * i + 1], radii[i] + gap / 2};
    }
    const double tolerance = (double)polygon_of(container).tolerance + 1e-12 * gap;
    const char *fault = check_pairs(tolerance, count, circles);
    free(circles);
    return fault;
}

static bool agrees(double a, double b) {
    return fabs(a - b) <= 1e-9 * fmax(a, b) + DBL_MIN;
}

static const char *check_report(const disperse_pack_container *container, double area,
                                const disperse_report *report) {
    const double whole = (double)(fabsl(polygon_of(container).twice_area) / 2);
    if (fabs(report->value * whole - area) > 1e-9 * whole) {
        return "the value is not the covered share";
    }
    return report->bound >= report->value && report->bound <= 1 ? NULL : "the bound is wrong";
}

const char *verify_solution(const disperse_pack_container *container, size_t count,
                            const double *radii, const double *centres, disperse_status status,
                            const disperse_report *report, const disperse_pack_figures *figures) {
    double placed = 0;
    double offered = 0;
    size_t missing = 0;
    for (size_t i = 0; i < count; i++) {
        offered += PI * radii[i] * radii[i];
        placed += isnan(centres[2 * i]) ? 0 : PI * radii[i] * radii[i];
        missing += isnan(centres[2 * i]) != 0;
    }
    if (status != (missing ? DISPERSE_NO_ROOM : DISPERSE_OK) || figures->rejected != missing) {
        return "the status does not match the circles left out";
    }
    if (missing && (!container || offered < figures->capacity * (1 - 1e-12))) {
        return "circles within the capacity were left out";
    }
    if (!container && count > 0 && report->ratio > report->guarantee) {
        return "the container is larger than the guarantee allows";
    }
    const disperse_pack_container chosen = {
        .shape = isnan(figures->radius) ? DISPERSE_PACK_RECTANGLE : DISPERSE_PACK_DISK,
        .high = {figures->width, figures->height},
        .radius = figures->radius};
    container = container ? container : &chosen;
    const char *fault = check_report(container, placed, report);
    return fault ? fault : verify_packing(container, count, centres, radii);
}

disperse_status client_open(pack_client *client, const disperse_pack_container *container,
                            const disperse_pack_options *options) {
    *client = (pack_client){.container = *container, .gap = options ? options->gap : 0};
    return disperse_pack_create(container, options, &client->pack);
}

void client_close(pack_client *client) {
    disperse_pack_destroy(client->pack);
    free(client->ids);
    free(client->centres);
    free(client->radii);
}

static const char *follow_moves(pack_client *client) {
    const size_t count = disperse_pack_count_moves(client->pack);
    if (count == 0) {
        return NULL;
    }
    disperse_id *ids = require(calloc(count, sizeof *ids));
    double *centres = require(calloc(count, 2 * sizeof *centres));
    disperse_pack_list_moves(client->pack, count, ids, centres, NULL);
    const char *fault = NULL;
    for (size_t k = 0; k < count && !fault; k++) {
        size_t i = 0;
        while (i < client->count && client->ids[i] != ids[k]) {
            i++;
        }
        if (i == client->count) {
            fault = "a circle that is not there moved";
        } else if (client->centres[2 * i] == centres[2 * k] &&
                   client->centres[2 * i + 1] == centres[2 * k + 1]) {
            fault = "a move changed nothing";
        } else {
            memcpy(client->centres + 2 * i, centres + 2 * k, 2 * sizeof *centres);
            client->moved_area += PI * client->radii[i] * client->radii[i];
        }
    }
    free(ids);
    free(centres);
    return fault;
}

static const char *check_moves_stand(const pack_client *client, size_t before) {
    const size_t expected = client->status == DISPERSE_NO_ROOM ? 0 : before;
    return disperse_pack_count_moves(client->pack) == expected ? NULL
                                                               : "a failed call left wrong moves";
}

static double widened_area(double radius, double gap) {
    return PI * (radius + gap / 2) * (radius + gap / 2);
}

static double live_area(const pack_client *client, double gap) {
    double area = 0;
    for (size_t i = 0; i < client->count; i++) {
        area += widened_area(client->radii[i], gap);
    }
    return area;
}

static const char *check_rejection(const pack_client *client, double further_area) {
    disperse_pack_figures figures;
    disperse_pack_get_figures(client->pack, &figures);
    return live_area(client, client->gap) + further_area < figures.capacity * (1 - 1e-12)
               ? "a circle within the capacity was rejected"
               : NULL;
}

const char *client_add(pack_client *client, double radius) {
    const size_t at = client->count;
    if (at == client->capacity) {
        client->capacity = 2 * at + 16;
        client->ids = require(realloc(client->ids, client->capacity * sizeof *client->ids));
        client->centres = require(realloc(client->centres, client->capacity * 2 * sizeof(double)));
        client->radii = require(realloc(client->radii, client->capacity * sizeof(double)));
    }
    const size_t moves = disperse_pack_count_moves(client->pack);
    client->status =
        disperse_pack_add(client->pack, radius, client->ids + at, client->centres + 2 * at);
    const char *fault =
        client->status == DISPERSE_OK ? follow_moves(client) : check_moves_stand(client, moves);
    if (client->status == DISPERSE_OK) {
        client->radii[client->count++] = radius;
        client->inserted_area += PI * radius * radius;
    } else if (client->status == DISPERSE_NO_ROOM && !fault) {
        return check_rejection(client, widened_area(radius, client->gap));
    }
    return fault;
}

const char *client_resize(pack_client *client, size_t index, double radius) {
    const size_t moves = disperse_pack_count_moves(client->pack);
    const double former = client->radii[index];
    double centre[2];
    client->status = disperse_pack_resize(client->pack, client->ids[index], radius, centre);
    if (client->status != DISPERSE_OK) {
        const char *fault = check_moves_stand(client, moves);
        const double growth = widened_area(radius, client->gap) - widened_area(former, client->gap);
        return fault || client->status != DISPERSE_NO_ROOM ? fault
               : radius <= former                          ? "shrinking was refused"
                                                           : check_rejection(client, growth);
    }
    if (radius <= former && disperse_pack_count_moves(client->pack) > 0) {
        return "shrinking moved circles";
    }
    const char *fault = follow_moves(client);
    client->radii[index] = radius;
    client->inserted_area += fmax(PI * (radius - former) * (radius + former), 0);
    const bool is_listed =
        centre[0] == client->centres[2 * index] && centre[1] == client->centres[2 * index + 1];
    return fault || is_listed ? fault : "a resized circle's own move was not listed";
}

const char *client_remove(pack_client *client, size_t index) {
    const size_t moves = disperse_pack_count_moves(client->pack);
    client->status = disperse_pack_remove(client->pack, client->ids[index]);
    if (client->status == DISPERSE_OK) {
        const size_t last = --client->count;
        client->ids[index] = client->ids[last];
        client->radii[index] = client->radii[last];
        memmove(client->centres + 2 * index, client->centres + 2 * last, 2 * sizeof(double));
    }
    if (client->status == DISPERSE_UNKNOWN_ID) {
        return "a live circle was unknown";
    }
    if (client->status != DISPERSE_OK) {
        return check_moves_stand(client, moves);
    }
    return disperse_pack_count_moves(client->pack) == 0 ? NULL : "a removal moved circles";
}

const char *client_restart(pack_client *client, const disperse_pack_options *options) {
    for (size_t i = 0; i < 2 * client->count; i++) {
        if (client->radii[i / 2] < 1e-15 * fabs(client->centres[i]) &&
            fabs(client->centres[i]) > 100 * sqrt(verify_capacity(&client->container))) {
            return NULL; /* far from the origin, such circles may round to one centre */
        }
    }
    disperse_pack *pack = NULL;
    client->status = disperse_pack_create(&client->container, options, &pack);
    if (client->status == DISPERSE_OK) {
        client->status = disperse_pack_restore(pack, client->count, client->centres, client->radii,
                                               client->ids, NULL);
    }
    if (client->status != DISPERSE_OK) {
        disperse_pack_destroy(pack);
        return client->status == DISPERSE_NO_MEMORY ? NULL : "its own circles were refused";
    }
    disperse_pack_destroy(client->pack);
    client->pack = pack;
    client->inserted_area = (double)live_area(client, 0);
    client->moved_area = 0;
    return client_verify(client);
}

const char *client_verify(const pack_client *client) {
    if (disperse_pack_count(client->pack) != client->count) {
        return "the count is wrong";
    }
    for (size_t i = 0; i < client->count; i++) {
        double centre[2];
        double radius = 0;
        if (disperse_pack_get(client->pack, client->ids[i], centre, &radius) != DISPERSE_OK ||
            radius != client->radii[i] || centre[0] != client->centres[2 * i] ||
            centre[1] != client->centres[2 * i + 1]) {
            return "a circle is not as the client was told";
        }
    }
    disperse_report report;
    disperse_pack_figures figures;
    disperse_pack_report(client->pack, &report);
    disperse_pack_get_figures(client->pack, &figures);
    if (!agrees(figures.inserted_area, client->inserted_area) ||
        !agrees(figures.moved_area, client->moved_area)) {
        return "the figures are not the client's";
    }
    const char *fault = check_report(&client->container, live_area(client, 0), &report);
    if (!fault && client->gap > 0) {
        fault = verify_gap(&client->container, client->gap, client->count, client->centres,
                           client->radii);
    }
    return fault
               ? fault
               : verify_packing(&client->container, client->count, client->centres, client->radii);
}
