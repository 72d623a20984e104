/* How many points a domain can hold. METHOD.md gives the argument for each test. */
#include "core/spacing.h"
#include "domain/domain.h"

/* These leave a bound within 3e-14 of the least spacing that is ruled out. */
enum { BISECTIONS = DBL_MANT_DIG - 8 };

static double unit_ball_volume(size_t dimension) {
    double volume = dimension % 2 ? 2 : 1;
    for (size_t k = dimension; k > 1; k -= 2) {
        volume *= 2 * DISPERSE_PI / (double)k;
    }
    return volume;
}

static bool bounding_box_may_hold(const disperse_domain *domain, size_t count, double spacing,
                                  double depth) {
    const size_t dimension = domain->dimension;
    double sides[DISPERSE_DOMAIN_MAX_DIMENSION] = {0};
    double squared_diagonal = 0;
    double balls = 1 / unit_ball_volume(dimension);
    for (size_t axis = 0; axis < dimension; axis++) {
        sides[axis] = domain->high[axis] - domain->low[axis] - 2 * depth;
        if (sides[axis] < 0) {
            return false;
        }
        squared_diagonal += sides[axis] * sides[axis];
        balls *= 2 * (sides[axis] / spacing + 1);
    }
    if (count < 2) {
        return true;
    }
    if (dimension == 2) {
        return spacing <= disperse_max(sides[0], sides[1]) * disperse_square_spacing(count) &&
               spacing <= sqrt(squared_diagonal) &&
               spacing <=
                   disperse_oler_spacing(sides[0] * sides[1], 2 * (sides[0] + sides[1]), count);
    }
    /* Copies of a box tile space, so Kepler's density holds inside one. */
    const double density = dimension == 3 ? DISPERSE_PI / (3 * DISPERSE_SQRT2) : 1;
    return (double)count <= density * balls &&
           spacing <= sqrt(squared_diagonal) / 2 * disperse_rankin_spacing(dimension, count);
}

bool disperse_domain_may_hold(const disperse_domain *domain, size_t count, double spacing,
                              double depth) {
    return depth <= domain->most_depth &&
           (disperse_domain_is_globe(domain) ||
            bounding_box_may_hold(domain, count, spacing, depth)) &&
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
