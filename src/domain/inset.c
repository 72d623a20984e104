/* The part of a domain that lies at least a margin deep. */
#include "core/numbers.h"
#include "domain/domain.h"

typedef struct inset {
    disperse_domain base;
    const disperse_domain *whole;
    double margin;
} inset;

static double inset_depth(const disperse_domain *domain, const double *point) {
    const inset *self = (const inset *)domain;
    return self->whole->shape->depth(self->whole, point) - self->margin;
}

static double inset_deepest_in_cell(const disperse_domain *domain, const double *centre,
                                    const double *half_sides) {
    const inset *self = (const inset *)domain;
    return disperse_domain_deepest_in_cell(self->whole, centre, half_sides) - self->margin;
}

static void inset_pull_inside(const disperse_domain *domain, double *point, double margin) {
    const inset *self = (const inset *)domain;
    disperse_domain_pull_inside(self->whole, point, self->margin + margin);
}

static void inset_walls(const disperse_domain *domain, const double *point,
                        disperse_wall_list *list) {
    const inset *self = (const inset *)domain;
    list->count = disperse_domain_walls(self->whole, point, self->margin + list->reach, list->walls,
                                        list->capacity);
    for (size_t i = 0; i < list->count; i++) {
        list->walls[i].depth -= self->margin;
    }
}

static bool inset_may_hold(const disperse_domain *domain, size_t count, double spacing,
                           double depth) {
    const inset *self = (const inset *)domain;
    return disperse_domain_may_hold(self->whole, count, spacing, self->margin + depth);
}

/* Algorithms know it by its depths alone, as they do an oracle. */
static const disperse_shape inset_shape = {.kind = DISPERSE_DOMAIN_ORACLE,
                                           .depth = inset_depth,
                                           .deepest_in_cell = inset_deepest_in_cell,
                                           .pull_inside = inset_pull_inside,
                                           .walls = inset_walls,
                                           .may_hold = inset_may_hold};

disperse_status disperse_domain_inset(const disperse_domain *whole, double margin,
                                      const disperse_allocator *allocator,
                                      disperse_domain **domain) {
    /* A box stays a box, and so keeps the algorithms that need one. */
    const bool is_box = whole->shape->kind == DISPERSE_DOMAIN_BOX;
    const disperse_domain_options options = {.allocator = *allocator};
    DISPERSE_TRY(disperse_domain_begin(is_box ? &disperse_box_shape : &inset_shape, sizeof(inset),
                                       whole->dimension, &options, domain));
    inset *self = (inset *)*domain;
    disperse_domain *base = &self->base;
    for (size_t axis = 0; axis < whole->dimension; axis++) {
        base->low[axis] = whole->low[axis] + margin;
        base->high[axis] = whole->high[axis] - margin;
    }
    const disperse_status status = disperse_domain_set_box(base, base->low, base->high);
    self->whole = whole;
    self->margin = margin;
    base->resolution = whole->resolution;
    base->convex = whole->convex;
    base->depth_cost = whole->depth_cost;
    base->outline = whole->outline;
    base->outline_count = whole->outline_count;
    return disperse_domain_end(status, domain);
}
