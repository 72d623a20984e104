/* A region known only through the caller's signed distance. */
#include "core/numbers.h"
#include "domain/box.h"
#include "domain/domain.h"

enum {
    PULL_STEPS = 4,   /* one is enough beside a flat wall; the others are for corners */
    ASSUMED_COST = 8, /* of the caller's function, in distances */
    /* The slope is judged over this fraction of the way to go, so that it is local, and over this
       many resolutions, so that it is not noise. */
    SLOPE_SCALE = 64
};

typedef struct oracle {
    disperse_domain base;
    disperse_depth_function depth;
    void *context;
} oracle;

static double oracle_depth(const disperse_domain *domain, const double *point) {
    const oracle *self = (const oracle *)domain;
    double boxed[DISPERSE_DOMAIN_MAX_DIMENSION];
    for (size_t axis = 0; axis < domain->dimension; axis++) {
        boxed[axis] = disperse_clamp(point[axis], domain->low[axis], domain->high[axis]);
    }
    return disperse_min(disperse_box_depth(domain, point), self->depth(self->context, boxed));
}

static void oracle_pull_inside(const disperse_domain *domain, double *point, double margin) {
    for (int step = 0; step < PULL_STEPS; step++) {
        const double lacking = margin - oracle_depth(domain, point);
        if (!(lacking > 0)) {
            return;
        }
        /* The direction is only an estimate, so later steps overshoot, the last about twofold. */
        const double length = lacking * (1 + step * step / 8.0) + domain->resolution;
        double inward[DISPERSE_DOMAIN_MAX_DIMENSION];
        disperse_domain_inward(domain, point,
                               lacking / SLOPE_SCALE + SLOPE_SCALE * domain->resolution, inward);
        for (size_t axis = 0; axis < domain->dimension; axis++) {
            point[axis] = disperse_clamp(point[axis] + length * inward[axis], domain->low[axis],
                                         domain->high[axis]);
        }
    }
}

static void oracle_walls(const disperse_domain *domain, const double *point,
                         disperse_wall_list *list) {
    double *normal = disperse_wall_list_add(list, oracle_depth(domain, point));
    if (normal) {
        /* Midway, in digits, between what rounding and what curvature would spoil. */
        const double step = sqrt(domain->resolution) * sqrt(domain->diameter);
        disperse_domain_inward(domain, point, step, normal);
    }
}

static const disperse_shape oracle_shape = {.kind = DISPERSE_DOMAIN_ORACLE,
                                            .depth = oracle_depth,
                                            .deepest_in_cell = disperse_box_deepest_in_cell,
                                            .walls = oracle_walls,
                                            .pull_inside = oracle_pull_inside};

disperse_status disperse_domain_create_oracle(size_t dimension, const double *low,
                                              const double *high, disperse_depth_function depth,
                                              void *context, const disperse_domain_options *options,
                                              disperse_domain **domain) {
    disperse_allocator allocator;
    disperse_status status = disperse_domain_begin(dimension, options, &allocator, domain);
    if (status == DISPERSE_OK) {
        status = depth ? disperse_domain_make(&oracle_shape, sizeof(oracle), dimension, low, high,
                                              &allocator, domain)
                       : DISPERSE_BAD_ARGUMENT;
    }
    if (status == DISPERSE_OK) {
        oracle *self = (oracle *)*domain;
        self->depth = depth;
        self->context = context;
        self->base.depth_cost = ASSUMED_COST;
    }
    return status;
}
