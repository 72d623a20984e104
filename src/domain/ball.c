#include "core/spacing.h"
#include "domain/globe/globe.h"

#include <string.h>

typedef struct ball {
    disperse_domain base;
    double radius;
} ball;

static double radius_of(const disperse_domain *domain) {
    return ((const ball *)domain)->radius;
}

static double ball_depth(const disperse_domain *domain, const double *point) {
    return radius_of(domain) -
           sqrt(disperse_squared_distance(point, domain->centre, domain->dimension));
}

static double ball_deepest_in_cell(const disperse_domain *domain, const double *centre,
                                   const double *half_sides) {
    double squared = 0;
    for (size_t axis = 0; axis < domain->dimension; axis++) {
        const double gap =
            disperse_max(fabs(centre[axis] - domain->centre[axis]) - half_sides[axis], 0);
        squared += gap * gap;
    }
    return radius_of(domain) - sqrt(squared);
}

static void ball_pull_inside(const disperse_domain *domain, double *point, double margin) {
    const double distance =
        sqrt(disperse_squared_distance(point, domain->centre, domain->dimension));
    const double reach = disperse_max(radius_of(domain) - margin - 2 * domain->resolution, 0);
    for (size_t axis = 0; distance > reach && axis < domain->dimension; axis++) {
        const double centre = domain->centre[axis];
        point[axis] = centre + (point[axis] - centre) * (reach / distance);
    }
}

static void ball_walls(const disperse_domain *domain, const double *point,
                       disperse_wall_list *list) {
    const double distance =
        sqrt(disperse_squared_distance(point, domain->centre, domain->dimension));
    double *normal = disperse_wall_list_add(list, radius_of(domain) - distance);
    for (size_t axis = 0; normal && axis < domain->dimension; axis++) {
        /* At the centre, one direction is as good as another. */
        normal[axis] = distance > DISPERSE_MIN_LENGTH
                           ? (domain->centre[axis] - point[axis]) / distance
                           : axis == 0;
    }
}

static bool ball_may_hold(const disperse_domain *domain, size_t count, double spacing,
                          double depth) {
    const size_t dimension = domain->dimension;
    const double radius = radius_of(domain) - depth;
    if (radius < 0 || count < 2) {
        return radius >= 0;
    }
    if (dimension == 2) {
        return spacing <= radius * disperse_disk_spacing(count);
    }
    return spacing <= radius * disperse_rankin_spacing(dimension, count) &&
           (double)count <= pow(2 * radius / spacing + 1, (double)dimension);
}

static const disperse_shape ball_shape = {.kind = DISPERSE_DOMAIN_BALL,
                                          .depth = ball_depth,
                                          .deepest_in_cell = ball_deepest_in_cell,
                                          .pull_inside = ball_pull_inside,
                                          .walls = ball_walls,
                                          .may_hold = ball_may_hold};

static disperse_status set_ball(ball *self, const double *centre, double radius) {
    disperse_domain *domain = &self->base;
    if (!centre || radius < 0) {
        return centre ? DISPERSE_NEGATIVE_RADIUS : DISPERSE_BAD_ARGUMENT;
    }
    for (size_t axis = 0; axis < domain->dimension; axis++) {
        domain->low[axis] = centre[axis] - radius;
        domain->high[axis] = centre[axis] + radius;
    }
    const disperse_status status = disperse_domain_set_box(domain, domain->low, domain->high);
    if (domain->dimension == 1) {
        domain->own_shape = disperse_box_shape;
    } else {
        memcpy(domain->centre, centre, domain->dimension * sizeof *centre);
    }
    domain->convex = true;
    self->radius = radius;
    /* A radius can vanish in rounding beside a large centre. */
    return status == DISPERSE_EMPTY_DOMAIN && radius > 0 ? DISPERSE_PRECISION_LIMIT : status;
}

disperse_status disperse_domain_create_ball(size_t dimension, const double *centre, double radius,
                                            const disperse_domain_options *options,
                                            disperse_domain **domain) {
    if (options && options->geo) {
        return disperse_globe_create_cap(dimension, centre, radius, options, domain);
    }
    DISPERSE_TRY(disperse_domain_begin(&ball_shape, sizeof(ball), dimension, options, domain));
    return disperse_domain_end(set_ball((ball *)*domain, centre, radius), domain);
}
