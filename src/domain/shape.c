/* Making and freeing what all kinds of domain share. */
#include "domain/shape.h"

#include "core/memory.h"
#include "core/numbers.h"

/* A side must span this many times the resolution to be worth placing points along. */
enum { FEWEST_STEPS_A_SIDE = 256 };

disperse_status disperse_domain_begin(size_t dimension, const disperse_domain_options *options,
                                      disperse_allocator *allocator, disperse_domain **domain) {
    if (!domain) {
        return DISPERSE_BAD_ARGUMENT;
    }
    *domain = NULL;
    *allocator = options ? options->allocator : (disperse_allocator){0};
    if (!disperse_allocator_is_valid(allocator) || (options && options->geo)) {
        return DISPERSE_BAD_ARGUMENT;
    }
    return dimension >= 1 && dimension <= DISPERSE_DOMAIN_MAX_DIMENSION ? DISPERSE_OK
                                                                        : DISPERSE_BAD_DIMENSION;
}

disperse_status disperse_domain_check_bounds(size_t dimension, const double *low,
                                             const double *high, double *resolution) {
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
    *resolution = disperse_max(disperse_resolution(magnitude), DISPERSE_MIN_LENGTH);
    if (shortest < FEWEST_STEPS_A_SIDE * *resolution) {
        return shortest > 0 ? DISPERSE_PRECISION_LIMIT : DISPERSE_EMPTY_DOMAIN;
    }
    return DISPERSE_OK;
}

disperse_status disperse_domain_make(const disperse_shape *shape, size_t size, size_t dimension,
                                     const double *low, const double *high,
                                     const disperse_allocator *allocator,
                                     disperse_domain **domain) {
    if (!low || !high) {
        return DISPERSE_BAD_ARGUMENT;
    }
    double resolution = 0;
    const disperse_status status = disperse_domain_check_bounds(dimension, low, high, &resolution);
    if (status != DISPERSE_OK) {
        return status;
    }
    disperse_domain *made = disperse_allocate_zeroed(allocator, 1, size);
    if (!made) {
        return DISPERSE_NO_MEMORY;
    }
    made->shape = shape;
    made->allocator = *allocator;
    made->dimension = made->given_dimension = dimension;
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
