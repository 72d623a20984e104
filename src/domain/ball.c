#include "core/numbers.h"
#include "domain/box.h"
#include "domain/capacity.h"
#include "domain/shape.h"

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
    return disperse_ball_may_hold(domain->dimension, radius_of(domain) - depth, count, spacing);
}

static const disperse_shape ball_shape = {.kind = DISPERSE_DOMAIN_BALL,
                                          .depth = ball_depth,
                                          .deepest_in_cell = ball_deepest_in_cell,
                                          .pull_inside = ball_pull_inside,
                                          .walls = ball_walls,
                                          .may_hold = ball_may_hold};

disperse_status disperse_flat_ball(size_t dimension, const double *centre, double radius,
                                   const disperse_domain_options *options,
                                   disperse_domain **domain) {
    disperse_allocator allocator;
    disperse_status status = disperse_domain_begin(dimension, options, &allocator, domain);
    if (status != DISPERSE_OK || !centre) {
        return status != DISPERSE_OK ? status : DISPERSE_BAD_ARGUMENT;
    }
    if (radius < 0) {
        return DISPERSE_NEGATIVE_RADIUS;
    }
    double low[DISPERSE_DOMAIN_MAX_DIMENSION] = {0};
    double high[DISPERSE_DOMAIN_MAX_DIMENSION] = {0};
    for (size_t axis = 0; axis < dimension; axis++) {
        low[axis] = centre[axis] - radius;
        high[axis] = centre[axis] + radius;
    }
    status = dimension == 1
                 ? disperse_flat_box(1, low, high,
                                     &(disperse_domain_options){.allocator = allocator}, domain)
                 : disperse_domain_make(&ball_shape, sizeof(ball), dimension, low, high, &allocator,
                                        domain);
    if (status == DISPERSE_OK && dimension > 1) {
        memcpy((*domain)->centre, centre, dimension * sizeof *centre);
        (*domain)->convex = true;
        ((ball *)*domain)->radius = radius;
    }
    /* A radius can vanish in rounding beside a large centre. */
    return status == DISPERSE_EMPTY_DOMAIN && radius > 0 ? DISPERSE_PRECISION_LIMIT : status;
}
