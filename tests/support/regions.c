#include "support/regions.h"

#include <math.h>

enum { MOST = DISPERSE_DOMAIN_MAX_DIMENSION, ISLAND_NUMBERS = 28 };

static const double islands[ISLAND_NUMBERS] = {
    0,   0,   1,    0.1,  0.9, 0.45, 0.5,  0.5,  0.55, 0.9, 0.2, 0.7, 0.05, 1, /* mainland */
    0.2, 0.2, 0.35, 0.22, 0.3, 0.4,  0.18, 0.33,                               /* lake */
    0.7, 0.7, 0.98, 0.75, 0.8, 0.97};
static const size_t island_rings[] = {7, 4, 3};
static const size_t island_parts[] = {2, 1};

double rings_depth(const double *vertices, const size_t *ring_sizes, size_t ring_count,
                   const double *point) {
    double least = INFINITY;
    bool inside = false;
    for (size_t ring = 0; ring < ring_count; vertices += 2 * ring_sizes[ring++]) {
        for (size_t i = 0; i < ring_sizes[ring]; i++) {
            const double *a = vertices + 2 * i;
            const double *b = vertices + 2 * ((i + 1) % ring_sizes[ring]);
            const double dx = b[0] - a[0];
            const double dy = b[1] - a[1];
            const double px = point[0] - a[0];
            const double py = point[1] - a[1];
            const double t = fmin(fmax((px * dx + py * dy) / (dx * dx + dy * dy), 0), 1);
            least = fmin(least, (px - t * dx) * (px - t * dx) + (py - t * dy) * (py - t * dy));
            inside ^= (a[1] > point[1]) != (b[1] > point[1]) && px < py * dx / dy;
        }
    }
    return inside ? sqrt(least) : -sqrt(least);
}

region region_pick(uint64_t bits) {
    static const double frames[][2] = {{1, 0}, {1e-9, 0}, {1e9, -3e8}, {40, 5e6}};
    const region_kind kind = (region_kind)(bits % 256 % REGION_KINDS);
    const double *frame = frames[(bits >> 8) % 4];
    if (kind == REGION_CYCLE) {
        return (region){kind, 1, frame[0], 0};
    }
    return (region){kind, kind == REGION_ISLANDS ? 2 : 1 + (size_t)(bits >> 10) % 3, frame[0],
                    frame[1]};
}

static double side_of(const region *shape, size_t axis) {
    return shape->kind == REGION_SLAB && axis + 1 == shape->dimension ? 0.3 : 1;
}

double region_depth(const region *shape, const double *point) {
    double unit[MOST] = {0};
    double to_walls = INFINITY;
    double least = INFINITY;
    double sum = 0;
    double squared = 0;
    for (size_t axis = 0; axis < shape->dimension; axis++) {
        const double x = unit[axis] = (point[axis] - shape->offset) / shape->scale;
        to_walls = fmin(to_walls, fmin(x, side_of(shape, axis) - x));
        least = fmin(least, x);
        sum += x;
        squared += (x - 0.5) * (x - 0.5);
    }
    switch (shape->kind) {
    case REGION_BALL:
        return shape->scale * (0.5 - sqrt(squared));
    case REGION_SIMPLEX:
        return shape->scale * fmin(least, (1 - sum) / sqrt((double)shape->dimension));
    case REGION_SHELL:
        return shape->scale * fmin(0.5 - sqrt(squared), sqrt(squared) - 0.15);
    case REGION_ISLANDS:
        return shape->scale * rings_depth(islands, island_rings, 3, unit);
    case REGION_CYCLE:
        return *point >= 0 && *point < shape->scale ? (double)INFINITY : -shape->scale;
    default:
        return shape->scale * to_walls;
    }
}

static double oracle(void *context, const double *point) {
    return region_depth(context, point);
}

static disperse_status create_simplex(const region *shape, const disperse_domain_options *options,
                                      disperse_domain **domain) {
    const size_t k = shape->dimension;
    double rows[(MOST + 1) * (MOST + 1)] = {0};
    for (size_t axis = 0; axis < k; axis++) {
        rows[axis * (k + 1) + axis] = -1;
        rows[axis * (k + 1) + k] = -shape->offset;
        rows[k * (k + 1) + axis] = 1;
    }
    rows[k * (k + 1) + k] = shape->scale + (double)k * shape->offset;
    return disperse_domain_create_halfspaces(k, k + 1, rows, options, domain);
}

disperse_status region_create(const region *shape, disperse_allocator allocator,
                              disperse_domain **domain) {
    const disperse_domain_options options = {.allocator = allocator};
    double low[MOST] = {0};
    double high[MOST] = {0};
    double centre[MOST] = {0};
    for (size_t axis = 0; axis < shape->dimension; axis++) {
        low[axis] = shape->offset;
        high[axis] = shape->offset + shape->scale * side_of(shape, axis);
        centre[axis] = shape->offset + shape->scale / 2;
    }
    double vertices[ISLAND_NUMBERS];
    for (size_t i = 0; i < ISLAND_NUMBERS; i++) {
        vertices[i] = shape->offset + shape->scale * islands[i];
    }
    switch (shape->kind) {
    case REGION_BALL:
        return disperse_domain_create_ball(shape->dimension, centre, shape->scale / 2, &options,
                                           domain);
    case REGION_SIMPLEX:
        return create_simplex(shape, &options, domain);
    case REGION_SHELL:
        return disperse_domain_create_oracle(shape->dimension, low, high, oracle, (void *)shape,
                                             &options, domain);
    case REGION_ISLANDS:
        return disperse_domain_create_polygon(
            &(disperse_polygon){vertices, island_rings, 3, island_parts, 2}, &options, domain);
    case REGION_CYCLE:
        return disperse_domain_create_cycle(shape->scale, &options, domain);
    default:
        return disperse_domain_create_box(shape->dimension, low, high, &options, domain);
    }
}

double region_distance(const region *shape, const double *a, const double *b) {
    if (shape->kind == REGION_CYCLE) {
        return fabs(
            remainder(remainder(*a, shape->scale) - remainder(*b, shape->scale), shape->scale));
    }
    double squared = 0;
    for (size_t axis = 0; axis < shape->dimension; axis++) {
        squared += (a[axis] - b[axis]) * (a[axis] - b[axis]);
    }
    return sqrt(squared);
}

double region_nearest(const region *shape, const double *point, size_t count, const double *others,
                      double limit) {
    for (const double *other = others; count > 0; count--, other += shape->dimension) {
        if (shape->kind == REGION_CYCLE || fabs(*point - *other) < limit) {
            limit = fmin(limit, region_distance(shape, point, other));
        }
    }
    return limit;
}

void region_draw(const region *shape, disperse_random *random, double *point) {
    for (size_t axis = 0; axis < shape->dimension; axis++) {
        point[axis] =
            shape->offset + shape->scale * side_of(shape, axis) * disperse_random_unit(random);
    }
}

double region_slack(const region *shape) {
    return 1e-14 * (shape->scale + fabs(shape->offset));
}
