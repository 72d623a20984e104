/* What all kinds of domain share. */
#include "domain/domain.h"

#include "core/invariant.h"
#include "core/memory.h"
#include "core/numbers.h"
#include "domain/capacity.h"

#include <string.h>

/* A side must span this many times the resolution to be worth placing points along. */
enum { FEWEST_STEPS_A_SIDE = 256 };

disperse_status disperse_domain_begin(size_t dimension, const disperse_domain_options *options,
                                      disperse_allocator *allocator, disperse_domain **domain) {
    if (!domain) {
        return DISPERSE_BAD_ARGUMENT;
    }
    *domain = NULL;
    *allocator = options ? options->allocator : (disperse_allocator){0};
    if (!disperse_allocator_is_valid(allocator)) {
        return DISPERSE_BAD_ARGUMENT;
    }
    return dimension >= 1 && dimension <= DISPERSE_DOMAIN_MAX_DIMENSION ? DISPERSE_OK
                                                                        : DISPERSE_BAD_DIMENSION;
}

disperse_status disperse_domain_make(const disperse_shape *shape, size_t size, size_t dimension,
                                     const double *low, const double *high,
                                     const disperse_allocator *allocator,
                                     disperse_domain **domain) {
    if (!low || !high) {
        return DISPERSE_BAD_ARGUMENT;
    }
    double magnitude = 0;
    double shortest = INFINITY;
    for (size_t axis = 0; axis < dimension; axis++) {
        const disperse_status status = disperse_check_values((double[]){low[axis], high[axis]}, 2);
        if (status != DISPERSE_OK) {
            return status;
        }
        magnitude = disperse_max(magnitude, disperse_max(fabs(low[axis]), fabs(high[axis])));
        shortest = disperse_min(shortest, high[axis] - low[axis]);
    }
    const double resolution = disperse_max(disperse_resolution(magnitude), DISPERSE_MIN_LENGTH);
    if (shortest < FEWEST_STEPS_A_SIDE * resolution) {
        return shortest > 0 ? DISPERSE_PRECISION_LIMIT : DISPERSE_EMPTY_DOMAIN;
    }
    disperse_domain *made = disperse_allocate_zeroed(allocator, 1, size);
    if (!made) {
        return DISPERSE_NO_MEMORY;
    }
    made->shape = shape;
    made->allocator = *allocator;
    made->dimension = dimension;
    made->depth_cost = 1;
    made->resolution = resolution;
    made->diameter = sqrt(disperse_squared_distance(low, high, dimension));
    for (size_t axis = 0; axis < dimension; axis++) {
        made->low[axis] = low[axis];
        made->high[axis] = high[axis];
        made->centre[axis] = (low[axis] + high[axis]) / 2;
    }
    *domain = made;
    return DISPERSE_OK;
}

void disperse_domain_destroy(disperse_domain *domain) {
    if (!domain) {
        return;
    }
    if (domain->shape->release) {
        domain->shape->release(domain);
    }
    disperse_release(&domain->allocator, domain);
}

size_t disperse_domain_dimension(const disperse_domain *domain) {
    return domain->dimension;
}

void disperse_domain_bounds(const disperse_domain *domain, double *low, double *high) {
    memcpy(low, domain->low, domain->dimension * sizeof *low);
    memcpy(high, domain->high, domain->dimension * sizeof *high);
}

double disperse_domain_depth(const disperse_domain *domain, const double *point) {
    for (size_t axis = 0; axis < domain->dimension; axis++) {
        if (!(fabs(point[axis]) <= 2 * DISPERSE_MAX_MAGNITUDE)) {
            return -(double)INFINITY;
        }
    }
    return domain->shape->depth(domain, point);
}

const double *disperse_domain_outline(const disperse_domain *domain, size_t *count) {
    *count = domain->outline_count;
    return domain->outline;
}

double disperse_domain_deepest_in_cell(const disperse_domain *domain, const double *centre,
                                       const double *half_sides) {
    return domain->shape->deepest_in_cell
               ? domain->shape->deepest_in_cell(domain, centre, half_sides)
               : (double)INFINITY;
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

static bool may_hold(const disperse_domain *domain, size_t count, double spacing, bool boundary) {
    return disperse_box_may_hold(domain, count, spacing, boundary) &&
           (!domain->shape->may_hold || domain->shape->may_hold(domain, count, spacing, boundary));
}

double disperse_domain_spacing_bound(const disperse_domain *domain, size_t count, bool boundary) {
    const bool cycle = disperse_domain_is_cycle(domain);
    if (count < (boundary && !cycle ? 1U : 2U)) {
        return INFINITY;
    }
    if (domain->dimension == 1) {
        const size_t gaps = cycle ? count : boundary ? count + 1 : count - 1;
        return disperse_round_up(domain->diameter / (double)gaps);
    }
    /* A spacing that is ruled out rules out all larger ones, so `above` is always a proof. */
    double above = domain->diameter;
    while (above > domain->resolution && !may_hold(domain, count, above / 2, boundary)) {
        above /= 2;
    }
    double below = above / 2;
    for (int bit = 0; bit < DBL_MANT_DIG - 8; bit++) {
        const double middle = (below + above) / 2;
        if (may_hold(domain, count, middle, boundary)) {
            below = middle;
        } else {
            above = middle;
        }
    }
    return disperse_round_up(above) + domain->resolution;
}
