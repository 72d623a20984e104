#include "domain/sites.h"

#include "core/memory.h"
#include "core/sphere.h"
#include "domain/domain.h"

#include <string.h>

/* An axis on which all sites agree is left out of every distance. */
static void normalize(const disperse_domain *domain, const double *given, double *point) {
    const disperse_sites *self = disperse_sites_of(domain);
    for (size_t axis = 0; axis < domain->dimension; axis++) {
        const double range = self->high[axis] - self->low[axis];
        point[axis] = range > 0 ? (given[axis] - self->low[axis]) / range : 0;
    }
}

/* A pole is one place, and so is a latitude on the 180th meridian, however they are written. */
static void lift(const disperse_domain *domain, const double *given, double *point) {
    (void)domain;
    const double longitude = fabs(given[1]) == 90 ? 0 : remainder(given[0], 360);
    disperse_sphere_position((double[]){longitude == -180 ? 180 : longitude, given[1]}, point);
}

static double least_under(const disperse_static_tree *tree, size_t node, const double *point,
                          double least) {
    if (disperse_static_tree_gap(tree, node, point, tree->dimension) >= least) {
        return least;
    }
    if (node < tree->leaves) {
        const size_t near =
            2 * node + (disperse_static_tree_gap(tree, 2 * node + 1, point, tree->dimension) <
                        disperse_static_tree_gap(tree, 2 * node, point, tree->dimension));
        return least_under(tree, near ^ 1, point, least_under(tree, near, point, least));
    }
    const size_t end = disperse_static_tree_first(tree, node + 1);
    for (size_t seat = disperse_static_tree_first(tree, node); seat < end; seat++) {
        least = disperse_min(least, disperse_sites_measure(tree->points + seat * tree->dimension,
                                                           point, tree->dimension));
    }
    return least;
}

static double sites_depth(const disperse_domain *domain, const double *point) {
    const double least = least_under(&disperse_sites_of(domain)->tree, 1, point, INFINITY);
    return least > 0 ? -disperse_domain_length(domain, sqrt(least)) : (double)INFINITY;
}

static void sites_release(disperse_domain *domain) {
    disperse_sites *self = (disperse_sites *)domain;
    disperse_static_tree_free(&self->tree, &domain->allocator);
    disperse_release(&domain->allocator, self->given);
}

#define SITES_SHAPE(import)                                                                        \
    {                                                                                              \
        .kind = DISPERSE_DOMAIN_SITES, .depth = sites_depth, .import_point = (import),             \
        .release = sites_release                                                                   \
    }
static const disperse_shape plain_shape = SITES_SHAPE(NULL);
static const disperse_shape normalized_shape = SITES_SHAPE(normalize);
static const disperse_shape geographic_shape = SITES_SHAPE(lift);

/* Rounding twice covers two sums of 1,024 squares: that of `distance`, and the true one's. Scaled
 * coordinates and unit vectors are themselves rounded. Sites that coincide stay so. */
double disperse_sites_length_above(const disperse_sites *sites, double distance) {
    const disperse_domain *domain = &sites->base;
    const double moved = domain->shape->import_point && distance > 0
                             ? disperse_resolution(sqrt((double)domain->dimension))
                             : 0;
    return disperse_round_up(disperse_domain_length(domain, disperse_round_up(distance) + moved));
}

static bool take_in(disperse_sites *self, size_t count, const double *points) {
    disperse_domain *domain = &self->base;
    const size_t width = domain->given_dimension;
    const size_t dimension = domain->dimension;
    self->given = disperse_allocate(&domain->allocator, count + 2, width * sizeof *points);
    if (!self->given) {
        return false;
    }
    memcpy(self->given, points, count * width * sizeof *points);
    double *low = memcpy(self->given + count * width, points, width * sizeof *points);
    double *high = memcpy(low + width, points, width * sizeof *points);
    for (size_t at = 0; at < count * width; at += width) {
        for (size_t axis = 0; axis < width; axis++) {
            low[axis] = disperse_min(low[axis], points[at + axis]);
            high[axis] = disperse_max(high[axis], points[at + axis]);
        }
    }
    self->low = low;
    self->high = high;
    double *own = NULL;
    if (domain->shape->import_point) {
        points = own = disperse_allocate(&domain->allocator, count, dimension * sizeof *own);
        for (size_t i = 0; own && i < count; i++) {
            domain->shape->import_point(domain, self->given + i * width, own + i * dimension);
        }
    }
    const bool built =
        points && disperse_static_tree_build(&self->tree, &domain->allocator, dimension, count,
                                             points, DISPERSE_SITES_A_LEAF);
    disperse_release(&domain->allocator, own);
    return built;
}

disperse_status disperse_domain_create_sites(size_t dimension, size_t count, const double *points,
                                             const disperse_domain_options *options,
                                             disperse_domain **domain) {
    const disperse_domain_options settled = options ? *options : (disperse_domain_options){0};
    disperse_domain base = {.shape = settled.geo         ? &geographic_shape
                                     : settled.normalize ? &normalized_shape
                                                         : &plain_shape,
                            .dimension = settled.geo ? DISPERSE_SPHERE_AXES : dimension,
                            .given_dimension = dimension,
                            .globe_radius = settled.geo ? DISPERSE_EARTH_RADIUS : 0};
    disperse_status status = disperse_domain_begin(
        1, &(disperse_domain_options){.allocator = settled.allocator}, &base.allocator, domain);
    if (status != DISPERSE_OK || (count > 0 && !points) || (settled.geo && settled.normalize)) {
        return DISPERSE_BAD_ARGUMENT;
    }
    if (dimension < 1 || dimension > DISPERSE_SITES_MAX_DIMENSION ||
        (settled.geo && dimension != 2)) {
        return DISPERSE_BAD_DIMENSION;
    }
    if (count == 0 || count > INT32_MAX) {
        return count == 0 ? DISPERSE_EMPTY_DOMAIN : DISPERSE_COUNT_LIMIT;
    }
    status = disperse_domain_check_points(&base, count, points);
    if (status != DISPERSE_OK) {
        return status;
    }
    disperse_sites *self = disperse_allocate(&base.allocator, 1, sizeof *self);
    if (!self) {
        return DISPERSE_NO_MEMORY;
    }
    *self = (disperse_sites){.base = base};
    if (!take_in(self, count, points)) {
        disperse_domain_destroy(&self->base);
        return DISPERSE_NO_MEMORY;
    }
    const double *box = disperse_static_tree_box(&self->tree, 1);
    if (base.dimension <= DISPERSE_DOMAIN_MAX_DIMENSION) {
        memcpy(self->base.low, box, base.dimension * sizeof *box);
        memcpy(self->base.high, box + base.dimension, base.dimension * sizeof *box);
    }
    self->base.diameter = disperse_sites_length_above(
        self, sqrt(disperse_sites_measure(box, box + base.dimension, base.dimension)));
    self->base.resolution =
        disperse_resolution(base.shape->import_point ? self->base.diameter + base.globe_radius : 0);
    *domain = &self->base;
    return DISPERSE_OK;
}
