/* What all kinds of domain share: their making and freeing, and a bounding box. */
#include "domain/shape.h"

#include "core/sphere.h"

/* A side must span this many times the resolution to be worth placing points along. */
enum { FEWEST_STEPS_A_SIDE = 256 };

disperse_status disperse_domain_begin(const disperse_shape *shape, size_t size, size_t dimension,
                                      const disperse_domain_options *options,
                                      disperse_domain **domain) {
    if (!domain) {
        return DISPERSE_BAD_ARGUMENT;
    }
    *domain = NULL;
    const disperse_domain_options own = options ? *options : (disperse_domain_options){0};
    const bool is_sites = shape->kind == DISPERSE_DOMAIN_SITES;
    const bool is_flat = own.normalize || shape->kind == DISPERSE_DOMAIN_CYCLE ||
                         shape->kind == DISPERSE_DOMAIN_POLYTOPE ||
                         shape->kind == DISPERSE_DOMAIN_ORACLE;
    if (!disperse_allocator_is_valid(&own.allocator) || (own.geo && is_flat)) {
        return DISPERSE_BAD_ARGUMENT;
    }
    const size_t most = is_sites ? DISPERSE_SITES_MAX_DIMENSION : DISPERSE_DOMAIN_MAX_DIMENSION;
    if (dimension < 1 || dimension > most || (own.geo && dimension != 2)) {
        return DISPERSE_BAD_DIMENSION;
    }
    disperse_domain *made = disperse_allocate_zeroed(&own.allocator, 1, size);
    if (!made) {
        return DISPERSE_NO_MEMORY;
    }
    const bool is_lifted = own.geo && (is_sites || shape->kind == DISPERSE_DOMAIN_GLOBE);
    *made = (disperse_domain){.shape = &made->own_shape,
                              .own_shape = *shape,
                              .allocator = own.allocator,
                              .arena.allocator = &made->allocator,
                              .dimension = is_lifted ? DISPERSE_SPHERE_AXES : dimension,
                              .given_dimension = dimension,
                              .globe_radius = is_lifted ? DISPERSE_EARTH_RADIUS : 0,
                              .depth_cost = 1,
                              .most_depth = INFINITY,
                              .given_low = made->low,
                              .given_high = made->high};
    *domain = made;
    return DISPERSE_OK;
}

disperse_status disperse_domain_end(disperse_status status, disperse_domain **domain) {
    if (status != DISPERSE_OK) {
        disperse_domain_destroy(*domain);
        *domain = NULL;
    }
    return status;
}

void disperse_domain_destroy(disperse_domain *domain) {
    if (!domain) {
        return;
    }
    if (domain->shape->release) {
        domain->shape->release(domain);
    }
    disperse_arena_free(&domain->arena);
    disperse_release(&domain->allocator, domain);
}

disperse_status disperse_domain_set_box(disperse_domain *domain, const double *low,
                                        const double *high) {
    double magnitude = 0;
    double shortest = INFINITY;
    for (size_t axis = 0; axis < domain->dimension; axis++) {
        DISPERSE_TRY(disperse_check_values((double[]){low[axis], high[axis]}, 2));
        magnitude = disperse_max(magnitude, disperse_max(fabs(low[axis]), fabs(high[axis])));
        shortest = disperse_min(shortest, high[axis] - low[axis]);
        domain->low[axis] = low[axis];
        domain->high[axis] = high[axis];
        domain->centre[axis] = (low[axis] + high[axis]) / 2;
    }
    domain->diameter = sqrt(disperse_squared_distance(low, high, domain->dimension));
    domain->resolution = disperse_max(disperse_resolution(magnitude), DISPERSE_MIN_LENGTH);
    if (shortest < FEWEST_STEPS_A_SIDE * domain->resolution) {
        return shortest > 0 ? DISPERSE_PRECISION_LIMIT : DISPERSE_EMPTY_DOMAIN;
    }
    return DISPERSE_OK;
}

void disperse_box_extend(size_t dimension, size_t count, const double *points, double *low,
                         double *high) {
    for (size_t i = 0; i < count; i++) {
        for (size_t axis = 0; axis < dimension; axis++) {
            low[axis] = disperse_min(low[axis], points[i * dimension + axis]);
            high[axis] = disperse_max(high[axis], points[i * dimension + axis]);
        }
    }
}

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

/* An axis without extent is left out of every distance. */
void disperse_box_normalize(const disperse_domain *domain, const double *given, double *point) {
    for (size_t axis = 0; axis < domain->dimension; axis++) {
        const double range = domain->given_high[axis] - domain->given_low[axis];
        point[axis] = range > 0 ? (given[axis] - domain->given_low[axis]) / range : 0;
    }
}
