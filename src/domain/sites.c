#include "domain/sites.h"

#include "domain/domain.h"

#include <string.h>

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
    disperse_static_tree_free(&((disperse_sites *)domain)->tree, &domain->allocator);
}

/* Rounding twice covers two sums of 1,024 squares: that of `distance`, and the true one's. Scaled
 * coordinates and unit vectors are themselves rounded. Sites that coincide stay so. */
double disperse_sites_length_above(const disperse_sites *sites, double distance) {
    const disperse_domain *domain = &sites->base;
    const double moved = domain->shape->import_point && distance > 0
                             ? disperse_resolution(sqrt((double)domain->dimension))
                             : 0;
    return disperse_round_up(disperse_domain_length(domain, disperse_round_up(distance) + moved));
}

static bool build_tree(disperse_sites *self, size_t count, const double *points) {
    disperse_domain *domain = &self->base;
    const size_t dimension = domain->dimension;
    double *own = NULL;
    if (domain->shape->import_point) {
        points = own = disperse_allocate(&domain->allocator, count, dimension * sizeof *own);
        for (size_t i = 0; own && i < count; i++) {
            disperse_domain_import(domain, self->given + i * domain->given_dimension,
                                   own + i * dimension);
        }
    }
    const bool built =
        points && disperse_static_tree_build(&self->tree, &domain->allocator, dimension, count,
                                             points, DISPERSE_SITES_A_LEAF);
    disperse_release(&domain->allocator, own);
    return built;
}

static disperse_status set_sites(disperse_sites *self, size_t count, const double *points) {
    disperse_domain *domain = &self->base;
    const size_t width = domain->given_dimension;
    const size_t dimension = domain->dimension;
    if (count == 0 || !points) {
        return count == 0 ? DISPERSE_EMPTY_DOMAIN : DISPERSE_BAD_ARGUMENT;
    }
    DISPERSE_TRY(count > INT32_MAX ? DISPERSE_COUNT_LIMIT
                                   : disperse_domain_check_points(domain, count, points));
    double *copy = disperse_arena_take(&domain->arena, count + 2, width * sizeof *copy);
    if (!copy) {
        return DISPERSE_NO_MEMORY;
    }
    domain->given_low = memcpy(copy, points, width * sizeof *copy);
    domain->given_high = memcpy(copy + width, points, width * sizeof *copy);
    disperse_box_extend(width, count, points, copy, copy + width);
    self->given = memcpy(copy + 2 * width, points, count * width * sizeof *copy);
    if (!build_tree(self, count, points)) {
        return DISPERSE_NO_MEMORY;
    }
    const double *box = disperse_static_tree_box(&self->tree, 1);
    if (dimension <= DISPERSE_DOMAIN_MAX_DIMENSION) {
        memcpy(domain->low, box, dimension * sizeof *box);
        memcpy(domain->high, box + dimension, dimension * sizeof *box);
    }
    domain->diameter = disperse_sites_length_above(
        self, sqrt(disperse_sites_measure(box, box + dimension, dimension)));
    domain->resolution = disperse_resolution(
        domain->shape->import_point ? domain->diameter + domain->globe_radius : 0);
    return DISPERSE_OK;
}

disperse_status disperse_domain_create_sites(size_t dimension, size_t count, const double *points,
                                             const disperse_domain_options *options,
                                             disperse_domain **domain) {
    disperse_shape shape = {
        .kind = DISPERSE_DOMAIN_SITES, .depth = sites_depth, .release = sites_release};
    if (options && (options->geo || options->normalize)) {
        shape.import_point = options->geo ? lift : disperse_box_normalize;
    }
    DISPERSE_TRY(disperse_domain_begin(&shape, sizeof(disperse_sites), dimension, options, domain));
    return disperse_domain_end(set_sites((disperse_sites *)*domain, count, points), domain);
}
