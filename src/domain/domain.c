#include "domain/domain.h"

#include "core/invariant.h"
#include "core/numbers.h"
#include "domain/capacity.h"
#include "domain/globe/globe.h"
#include "domain/sites.h"

#include <string.h>

/* These leave a bound within 3e-14 of the least spacing that is ruled out. */
enum { BISECTIONS = DBL_MANT_DIG - 8 };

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
    const disperse_status status = disperse_check_values(given, count * domain->given_dimension);
    for (size_t i = 0; status == DISPERSE_OK && domain->globe_radius > 0 && i < count; i++) {
        if (fabs(given[2 * i + 1]) > 90) {
            return DISPERSE_BAD_LATITUDE;
        }
    }
    return status;
}

void disperse_domain_bounds(const disperse_domain *domain, double *low, double *high) {
    const disperse_sites *sites = disperse_sites_of(domain);
    if (sites || disperse_domain_is_globe(domain)) {
        const disperse_globe *globe = (const disperse_globe *)domain;
        memcpy(low, sites ? sites->low : globe->low, domain->given_dimension * sizeof *low);
        memcpy(high, sites ? sites->high : globe->high, domain->given_dimension * sizeof *high);
        return;
    }
    disperse_domain_export(domain, domain->low, low);
    disperse_domain_export(domain, domain->high, high);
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
    if (disperse_domain_is_globe(domain)) {
        const disperse_coast *coast = &((const disperse_globe *)domain)->coast;
        *count = coast->edge_count;
        return coast->edges;
    }
    *count = domain->outline_count;
    return domain->outline;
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

void disperse_domain_inward(const disperse_domain *domain, const double *point, double step,
                            double *direction) {
    double probe[DISPERSE_DOMAIN_MAX_DIMENSION];
    memcpy(probe, point, domain->dimension * sizeof *probe);
    double squared = 0;
    for (size_t axis = 0; axis < domain->dimension; axis++) {
        probe[axis] = point[axis] + step;
        const double ahead = domain->shape->depth(domain, probe);
        probe[axis] = point[axis] - step;
        direction[axis] = (ahead - domain->shape->depth(domain, probe)) / step;
        probe[axis] = point[axis];
        squared += direction[axis] * direction[axis];
    }
    for (size_t axis = 0; axis < domain->dimension; axis++) {
        direction[axis] = squared > 0 ? direction[axis] / sqrt(squared) : 0;
    }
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

bool disperse_domain_may_hold(const disperse_domain *domain, size_t count, double spacing,
                              double depth) {
    return (disperse_domain_is_globe(domain) ||
            disperse_box_may_hold(domain, count, spacing, depth)) &&
           (!domain->shape->may_hold || domain->shape->may_hold(domain, count, spacing, depth));
}

double disperse_domain_spacing_bound(const disperse_domain *domain, size_t count,
                                     double margin_share) {
    const bool cycle = disperse_domain_is_cycle(domain);
    if (count < (margin_share > 0 && !cycle ? 1U : 2U)) {
        return INFINITY;
    }
    /* Only sites can be without a box that bounds them. */
    if ((domain->globe_radius > 0 && !disperse_domain_is_globe(domain)) ||
        domain->dimension > DISPERSE_DOMAIN_MAX_DIMENSION || domain->diameter == 0) {
        return domain->diameter;
    }
    if (domain->dimension == 1) {
        const double gaps = (double)count + (cycle ? 0 : 2 * margin_share - 1);
        return disperse_round_up(domain->diameter / gaps);
    }
    /* A spacing that is ruled out rules out all larger ones, so `above` is always a proof. */
    double above = domain->diameter;
    while (above > domain->resolution &&
           !disperse_domain_may_hold(domain, count, above / 2, margin_share * above / 2)) {
        above /= 2;
    }
    double below = above / 2;
    for (int bit = 0; bit < BISECTIONS; bit++) {
        const double middle = (below + above) / 2;
        if (disperse_domain_may_hold(domain, count, middle, margin_share * middle)) {
            below = middle;
        } else {
            above = middle;
        }
    }
    return disperse_domain_length(domain, disperse_round_up(above) + domain->resolution);
}
