/* Boxes, and the cycle, which is a segment without ends. */
#include "core/numbers.h"
#include "domain/shape.h"

#include <string.h>

static void box_pull_inside(const disperse_domain *domain, double *point, double margin) {
    for (size_t axis = 0; axis < domain->dimension; axis++) {
        const double middle = domain->centre[axis];
        point[axis] = disperse_clamp(point[axis], disperse_min(domain->low[axis] + margin, middle),
                                     disperse_max(domain->high[axis] - margin, middle));
    }
}

static void box_walls(const disperse_domain *domain, const double *point,
                      disperse_wall_list *list) {
    for (size_t face = 0; face < 2 * domain->dimension; face++) {
        const size_t axis = face / 2;
        double *normal = disperse_wall_list_add(list, face % 2 ? domain->high[axis] - point[axis]
                                                               : point[axis] - domain->low[axis]);
        if (normal) {
            memset(normal, 0, domain->dimension * sizeof *normal);
            normal[axis] = face % 2 ? -1 : 1;
        }
    }
}

const disperse_shape disperse_box_shape = {.kind = DISPERSE_DOMAIN_BOX,
                                           .depth = disperse_box_depth,
                                           .deepest_in_cell = disperse_box_deepest_in_cell,
                                           .pull_inside = box_pull_inside,
                                           .walls = box_walls};

static void normalized_export(const disperse_domain *domain, const double *point, double *given) {
    for (size_t axis = 0; axis < domain->dimension; axis++) {
        const double low = domain->given_low[axis];
        const double high = domain->given_high[axis];
        given[axis] = point[axis] < 1 ? disperse_min(low + (high - low) * point[axis], high) : high;
    }
}

/* Makes it the unit cube, standing for the caller's box. */
static disperse_status set_normalized(disperse_domain *domain, const double *low,
                                      const double *high) {
    const size_t dimension = domain->dimension;
    double *given = disperse_arena_take(&domain->arena, 2 * dimension, sizeof *given);
    if (!given) {
        return DISPERSE_NO_MEMORY;
    }
    double coarsest = 0;
    for (size_t axis = 0; axis < dimension; axis++) {
        /* Each axis need only be resolved at its own magnitude. */
        disperse_domain side = {.dimension = 1};
        DISPERSE_TRY(disperse_domain_set_box(&side, low + axis, high + axis));
        coarsest = disperse_max(coarsest, side.resolution / (high[axis] - low[axis]));
        domain->high[axis] = 1;
    }
    DISPERSE_TRY(disperse_domain_set_box(domain, domain->low, domain->high));
    domain->own_shape.import_point = disperse_box_normalize;
    domain->own_shape.export_point = normalized_export;
    domain->resolution += coarsest;
    domain->given_low = memcpy(given, low, dimension * sizeof *low);
    domain->given_high = memcpy(given + dimension, high, dimension * sizeof *high);
    return DISPERSE_OK;
}

/* Puts a polygon of the globe in the box's place. */
static disperse_status set_geographic(disperse_domain **domain, const double *low,
                                      const double *high, const disperse_domain_options *options) {
    DISPERSE_TRY(disperse_check_values(high, 2));
    if (high[1] < low[1]) {
        return DISPERSE_EMPTY_DOMAIN;
    }
    const double east =
        disperse_clamp(high[0] + (high[0] < low[0] ? 360 : 0), low[0], low[0] + 360);
    const double corners[] = {low[0], low[1], east, low[1], east, high[1], low[0], high[1]};
    const disperse_polygon ring = {
        .vertices = corners, .ring_sizes = (size_t[]){4}, .ring_count = 1};
    disperse_domain_destroy(*domain);
    return disperse_domain_create_polygon(&ring, options, domain);
}

disperse_status disperse_domain_create_box(size_t dimension, const double *low, const double *high,
                                           const disperse_domain_options *options,
                                           disperse_domain **domain) {
    DISPERSE_TRY(
        disperse_domain_begin(&disperse_box_shape, sizeof **domain, dimension, options, domain));
    (*domain)->convex = true;
    const disperse_status status =
        !low || !high                   ? DISPERSE_BAD_ARGUMENT
        : options && options->geo       ? set_geographic(domain, low, high, options)
        : options && options->normalize ? set_normalized(*domain, low, high)
                                        : disperse_domain_set_box(*domain, low, high);
    return disperse_domain_end(status, domain);
}

static double cycle_depth(const disperse_domain *domain, const double *point) {
    (void)domain;
    (void)point;
    return INFINITY;
}

static void cycle_wrap(const disperse_domain *domain, double *point, double margin) {
    (void)margin;
    const double length = domain->high[0];
    const double rest = fmod(*point, length); /* exact, however many turns away */
    const double wrapped = rest < 0 ? rest + length : rest;
    *point = wrapped > 0 && wrapped < length ? wrapped : 0;
}

static const disperse_shape cycle_shape = {
    .kind = DISPERSE_DOMAIN_CYCLE, .depth = cycle_depth, .pull_inside = cycle_wrap};

disperse_status disperse_domain_create_cycle(double length, const disperse_domain_options *options,
                                             disperse_domain **domain) {
    DISPERSE_TRY(disperse_domain_begin(&cycle_shape, sizeof **domain, 1, options, domain));
    (*domain)->convex = true;
    return disperse_domain_end(disperse_domain_set_box(*domain, (double[]){0}, &length), domain);
}
