/* A region known only through the caller's signed distance. */
#include "core/numbers.h"
#include "domain/shape.h"

#include <string.h>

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

/* Writes the unit direction in which depth rises, judged over `step`; zeros where it is level. */
static void find_inward(const disperse_domain *domain, const double *point, double step,
                        double *direction) {
    double probe[DISPERSE_DOMAIN_MAX_DIMENSION];
    memcpy(probe, point, domain->dimension * sizeof *probe);
    double squared = 0;
    for (size_t axis = 0; axis < domain->dimension; axis++) {
        probe[axis] = point[axis] + step;
        const double ahead = oracle_depth(domain, probe);
        probe[axis] = point[axis] - step;
        direction[axis] = (ahead - oracle_depth(domain, probe)) / step;
        probe[axis] = point[axis];
        squared += direction[axis] * direction[axis];
    }
    for (size_t axis = 0; axis < domain->dimension; axis++) {
        direction[axis] = squared > 0 ? direction[axis] / sqrt(squared) : 0;
    }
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
        find_inward(domain, point, lacking / SLOPE_SCALE + SLOPE_SCALE * domain->resolution,
                    inward);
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
        find_inward(domain, point, step, normal);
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
    DISPERSE_TRY(disperse_domain_begin(&oracle_shape, sizeof(oracle), dimension, options, domain));
    oracle *self = (oracle *)*domain;
    self->depth = depth;
    self->context = context;
    self->base.depth_cost = ASSUMED_COST;
    return disperse_domain_end(depth && low && high ? disperse_domain_set_box(*domain, low, high)
                                                    : DISPERSE_BAD_ARGUMENT,
                               domain);
}
