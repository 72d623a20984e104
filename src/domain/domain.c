#include "domain/domain.h"

#include "core/invariant.h"

#include <string.h>

size_t disperse_domain_dimension(const disperse_domain *domain) {
    return domain->given_dimension;
}

bool disperse_domain_is_cube(const disperse_domain *domain) {
    bool is_cube = domain->shape->kind == DISPERSE_DOMAIN_BOX;
    for (size_t axis = 1; is_cube && axis < domain->dimension; axis++) {
        is_cube = fabs((domain->high[0] - domain->low[0]) -
                       (domain->high[axis] - domain->low[axis])) <= domain->resolution;
    }
    return is_cube;
}

void disperse_domain_import(const disperse_domain *domain, const double *given, double *point) {
    if (domain->shape->import_point) {
        domain->shape->import_point(domain, given, point);
    } else {
        memmove(point, given, domain->dimension * sizeof *point);
    }
}

void disperse_domain_export(const disperse_domain *domain, const double *point, double *given) {
    if (domain->shape->export_point) {
        domain->shape->export_point(domain, point, given);
    } else {
        memmove(given, point, domain->dimension * sizeof *given);
    }
}

disperse_status disperse_domain_check_points(const disperse_domain *domain, size_t count,
                                             const double *given) {
    DISPERSE_TRY(disperse_check_values(given, count * domain->given_dimension));
    for (size_t i = 0; domain->globe_radius > 0 && i < count; i++) {
        if (fabs(given[2 * i + 1]) > 90) {
            return DISPERSE_BAD_LATITUDE;
        }
    }
    return DISPERSE_OK;
}

void disperse_domain_bounds(const disperse_domain *domain, double *low, double *high) {
    memcpy(low, domain->given_low, domain->given_dimension * sizeof *low);
    memcpy(high, domain->given_high, domain->given_dimension * sizeof *high);
}

double disperse_domain_depth(const disperse_domain *domain, const double *point) {
    for (size_t axis = 0; axis < domain->given_dimension; axis++) {
        if (!(fabs(point[axis]) <= 2 * DISPERSE_MAX_MAGNITUDE)) {
            return -(double)INFINITY;
        }
    }
    double own[DISPERSE_SITES_MAX_DIMENSION];
    if (domain->shape->import_point) {
        domain->shape->import_point(domain, point, own);
        point = own;
    }
    const double depth = domain->shape->depth(domain, point);
    return disperse_domain_is_globe(domain) ? disperse_domain_length(domain, depth) : depth;
}

const double *disperse_domain_outline(const disperse_domain *domain, size_t *count) {
    *count = domain->given_outline_count;
    return domain->given_outline;
}

double disperse_domain_deepest_in_cell(const disperse_domain *domain, const double *centre,
                                       const double *half_sides) {
    return domain->shape->deepest_in_cell
               ? domain->shape->deepest_in_cell(domain, centre, half_sides)
               : (double)INFINITY;
}

bool disperse_domain_holds_box(const disperse_domain *domain, const double *centre,
                               const double *half_sides) {
    const double depth = domain->shape->depth(domain, centre);
    if (depth >= sqrt(disperse_dot(half_sides, half_sides, 2))) {
        return true;
    }
    if (domain->shape->cuts_box) {
        /* A rectangle with no inside could leave along an edge, or through a vertex. */
        const double thick[2] = {disperse_max(half_sides[0], domain->resolution),
                                 disperse_max(half_sides[1], domain->resolution)};
        return depth >= disperse_min(thick[0], thick[1]) &&
               !domain->shape->cuts_box(domain, centre, thick);
    }
    bool holds = domain->convex;
    for (int corner = 0; holds && corner < 4; corner++) {
        const double point[2] = {centre[0] + (corner & 1 ? half_sides[0] : -half_sides[0]),
                                 centre[1] + (corner & 2 ? half_sides[1] : -half_sides[1])};
        holds = domain->shape->depth(domain, point) >= 0;
    }
    return holds;
}

double disperse_domain_pull_inside(const disperse_domain *domain, double *point, double margin) {
    if (domain->shape->pull_inside) {
        domain->shape->pull_inside(domain, point, margin);
    }
    return domain->shape->depth(domain, point);
}

size_t disperse_domain_walls(const disperse_domain *domain, const double *point, double reach,
                             disperse_wall *walls, size_t capacity) {
    DISPERSE_ASSERT(capacity >= 1);
    disperse_wall_list list = {walls, 0, capacity, reach};
    if (domain->shape->walls) {
        domain->shape->walls(domain, point, &list);
    }
    return list.count;
}
