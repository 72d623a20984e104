/* Boxes, and the cycle, which is a segment without ends. */
#include "domain/box.h"

#include "core/numbers.h"

#include <string.h>

double disperse_box_depth(const disperse_domain *domain, const double *point) {
    double depth = INFINITY;
    for (size_t axis = 0; axis < domain->dimension; axis++) {
        depth = disperse_min(depth, point[axis] - domain->low[axis]);
        depth = disperse_min(depth, domain->high[axis] - point[axis]);
    }
    return depth;
}

double disperse_box_deepest_in_cell(const disperse_domain *domain, const double *centre,
                                    const double *half_sides) {
    double depth = INFINITY;
    for (size_t axis = 0; axis < domain->dimension; axis++) {
        const double low = domain->low[axis];
        const double high = domain->high[axis];
        const double at_centre = disperse_min(centre[axis] - low, high - centre[axis]);
        depth = disperse_min(depth, disperse_min(at_centre + half_sides[axis], (high - low) / 2));
    }
    return depth;
}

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

static const disperse_shape box_shape = {.kind = DISPERSE_DOMAIN_BOX,
                                         .depth = disperse_box_depth,
                                         .deepest_in_cell = disperse_box_deepest_in_cell,
                                         .pull_inside = box_pull_inside,
                                         .walls = box_walls};

/* The unit cube, standing for the caller's box. */
typedef struct normalized_box {
    disperse_domain base;
    double low[DISPERSE_DOMAIN_MAX_DIMENSION], high[DISPERSE_DOMAIN_MAX_DIMENSION];
} normalized_box;

static void normalized_import(const disperse_domain *domain, const double *given, double *point) {
    const normalized_box *self = (const normalized_box *)domain;
    for (size_t axis = 0; axis < domain->dimension; axis++) {
        point[axis] = (given[axis] - self->low[axis]) / (self->high[axis] - self->low[axis]);
    }
}

static void normalized_export(const disperse_domain *domain, const double *point, double *given) {
    const normalized_box *self = (const normalized_box *)domain;
    for (size_t axis = 0; axis < domain->dimension; axis++) {
        const double low = self->low[axis];
        const double high = self->high[axis];
        given[axis] = point[axis] < 1 ? disperse_min(low + (high - low) * point[axis], high) : high;
    }
}

static const disperse_shape normalized_shape = {.kind = DISPERSE_DOMAIN_BOX,
                                                .depth = disperse_box_depth,
                                                .deepest_in_cell = disperse_box_deepest_in_cell,
                                                .pull_inside = box_pull_inside,
                                                .walls = box_walls,
                                                .import_point = normalized_import,
                                                .export_point = normalized_export};

/* Each axis need only be resolved at its own magnitude. */
static disperse_status make_normalized(size_t dimension, const double *low, const double *high,
                                       const disperse_allocator *allocator,
                                       disperse_domain **domain) {
    const double zeros[DISPERSE_DOMAIN_MAX_DIMENSION] = {0};
    double ones[DISPERSE_DOMAIN_MAX_DIMENSION] = {0};
    double coarsest = 0;
    for (size_t axis = 0; axis < dimension; axis++) {
        double resolution = 0;
        const disperse_status status =
            disperse_domain_check_bounds(1, low + axis, high + axis, &resolution);
        if (status != DISPERSE_OK) {
            return status;
        }
        coarsest = disperse_max(coarsest, resolution / (high[axis] - low[axis]));
        ones[axis] = 1;
    }
    const disperse_status status = disperse_domain_make(&normalized_shape, sizeof(normalized_box),
                                                        dimension, zeros, ones, allocator, domain);
    if (status == DISPERSE_OK) {
        normalized_box *self = (normalized_box *)*domain;
        memcpy(self->low, low, dimension * sizeof *low);
        memcpy(self->high, high, dimension * sizeof *high);
        self->base.resolution += coarsest;
    }
    return status;
}

disperse_status disperse_flat_box(size_t dimension, const double *low, const double *high,
                                  const disperse_domain_options *options,
                                  disperse_domain **domain) {
    disperse_allocator allocator;
    disperse_status status = disperse_domain_begin(dimension, options, &allocator, domain);
    if (status == DISPERSE_OK && options && options->normalize && low && high) {
        status = make_normalized(dimension, low, high, &allocator, domain);
    } else if (status == DISPERSE_OK) {
        status = disperse_domain_make(&box_shape, sizeof **domain, dimension, low, high, &allocator,
                                      domain);
    }
    if (status == DISPERSE_OK) {
        (*domain)->convex = true;
    }
    return status;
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
    const disperse_domain_options plain = {.allocator = options ? options->allocator
                                                                : (disperse_allocator){0},
                                           .geo = options && options->geo};
    const disperse_status status = disperse_flat_box(1, (double[]){0}, &length, &plain, domain);
    if (status == DISPERSE_OK) {
        (*domain)->shape = &cycle_shape;
    }
    return status;
}
