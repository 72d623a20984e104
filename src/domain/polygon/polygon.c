/* A planar region with holes and several parts. */
#include "domain/polygon/polygon.h"

#include "core/numbers.h"
#include "domain/box.h"
#include "domain/polygon/measures.h"
#include "domain/polygon/walls.h"

enum {
    PULL_STEPS = 4,   /* a step off one edge of a corner may land too near the other */
    COST_A_LEVEL = 16 /* of a depth query, for each level of the tree of edges */
};

/* This close to an edge's end, rounding may have picked the wrong edge of a corner. */
static const double near_corner = 1e-9;

/* Two unit normals that sum to less belong to a needle, and point nowhere reliable. */
static const double least_bisector = 1e-3;

typedef struct polygon_domain {
    disperse_domain base;
    disperse_rings rings;
    disperse_outline outline;
    disperse_measures measures;
} polygon_domain;

/* The nearest point of the boundary, and the direction into the region there. */
typedef struct foot {
    double point[2], inward[2];
    double depth;
} foot;

/* At a corner of two edges, writes the sum of their normals and the side that a point near it is
 * on: inside both edges of a convex corner, or either of a reflex one. False elsewhere. */
static bool judge_corner(const disperse_outline *outline, size_t edge, bool at_end,
                         const double *point, double *normal, bool *inside) {
    const size_t other = at_end ? outline->next[edge] : edge - 1;
    if (other == DISPERSE_NONE || (!at_end && outline->next[other] != edge)) {
        return false;
    }
    double own[2];
    disperse_edge_normal(&outline->tree.edges[edge], own);
    disperse_edge_normal(&outline->tree.edges[other], normal);
    const double *corner = at_end ? outline->tree.edges[edge].to : outline->tree.edges[edge].from;
    const double offset[2] = {point[0] - corner[0], point[1] - corner[1]};
    const double sides[2] = {disperse_dot(offset, own, 2), disperse_dot(offset, normal, 2)};
    const bool is_convex = (own[0] * normal[1] > own[1] * normal[0]) == at_end;
    *inside = (is_convex ? disperse_min(sides[0], sides[1]) : disperse_max(sides[0], sides[1])) > 0;
    normal[0] += own[0];
    normal[1] += own[1];
    return fabs(normal[0]) + fabs(normal[1]) > least_bisector;
}

static inline foot foot_on(const polygon_domain *self, size_t index, const double *point) {
    const disperse_edge *edge = &self->outline.tree.edges[index];
    double along = 0;
    foot found = {.depth = sqrt(disperse_edge_squared_distance(edge, point, &along))};
    disperse_edge_point(edge, along, found.point);
    bool inside = false;
    if (along > near_corner && along < 1 - near_corner) {
        inside = disperse_edge_side(edge, point) > 0;
    } else if (!judge_corner(&self->outline, index, along > 0.5, point, found.inward, &inside)) {
        /* The point may lie on a seam between parts, so ask about an unremarkable one that no
         * boundary separates from it. */
        const double aside[2] = {point[0] + found.depth / DISPERSE_PI,
                                 point[1] + found.depth * DISPERSE_LN2};
        disperse_budget work = {0};
        inside = disperse_rings_contain(&self->rings, &self->base, aside, &work);
    }
    if (found.inward[0] == 0 && found.inward[1] == 0) {
        found.inward[0] = edge->from[1] - edge->to[1];
        found.inward[1] = edge->to[0] - edge->from[0];
    }
    /* From very far away, an edge on the other side is as near as any. */
    inside = inside && found.depth < self->base.diameter;
    found.depth = inside || found.depth == 0 ? found.depth : -found.depth;
    return found;
}

static foot find_foot(const polygon_domain *self, const double *point) {
    return foot_on(self, disperse_edge_tree_nearest(&self->outline.tree, point), point);
}

static double polygon_depth(const disperse_domain *domain, const double *point) {
    return find_foot((const polygon_domain *)domain, point).depth;
}

static bool add_to_vicinity(void *context, size_t edge) {
    disperse_vicinity *vicinity = context;
    if (vicinity->count == DISPERSE_VICINITY_EDGES) {
        vicinity->count = 0;
        return false;
    }
    vicinity->edges[vicinity->count++] = edge;
    return true;
}

static disperse_vicinity polygon_vicinity(const disperse_domain *domain, const double *centre,
                                          double radius) {
    disperse_vicinity vicinity = {0};
    const double reach = fabs(polygon_depth(domain, centre)) + 2 * radius + domain->resolution;
    disperse_edge_tree_within(&((const polygon_domain *)domain)->outline.tree, centre, reach,
                              add_to_vicinity, &vicinity);
    return vicinity;
}

static size_t nearest_edge(const polygon_domain *self, const disperse_vicinity *vicinity,
                           const double *point) {
    if (vicinity->count == 0) {
        return disperse_edge_tree_nearest(&self->outline.tree, point);
    }
    size_t nearest = vicinity->edges[0];
    double least = INFINITY;
    for (size_t i = 0; vicinity->count > 1 && i < vicinity->count; i++) {
        double along = 0;
        const double squared = disperse_edge_squared_distance(
            &self->outline.tree.edges[vicinity->edges[i]], point, &along);
        nearest = squared < least ? vicinity->edges[i] : nearest;
        least = disperse_min(squared, least);
    }
    return nearest;
}

static double polygon_depth_near(const disperse_domain *domain, const disperse_vicinity *vicinity,
                                 const double *point) {
    const polygon_domain *self = (const polygon_domain *)domain;
    return foot_on(self, nearest_edge(self, vicinity, point), point).depth;
}

/* Depth is at most the mean distance to any two edges, which is convex and so largest at a corner.
 * On opposite banks, their slopes cancel. */
double disperse_polygon_ridge_depth(const disperse_domain *domain,
                                    const disperse_vicinity *vicinity, const double *centre,
                                    const double *half_sides) {
    const polygon_domain *self = (const polygon_domain *)domain;
    const disperse_edge *near = &self->outline.tree.edges[nearest_edge(self, vicinity, centre)];
    double along = 0;
    double point[2];
    const double distance = sqrt(disperse_edge_squared_distance(near, centre, &along));
    disperse_edge_point(near, along, point);
    const double onward = (half_sides[0] + half_sides[1]) / (distance + domain->resolution);
    for (size_t axis = 0; axis < 2; axis++) {
        point[axis] = centre[axis] + (centre[axis] - point[axis]) * onward;
    }
    const disperse_edge *far = &self->outline.tree.edges[nearest_edge(self, vicinity, point)];
    double to_near = 0;
    double to_both = 0;
    for (int corner = 0; corner < 4; corner++) {
        point[0] = centre[0] + (corner & 1 ? half_sides[0] : -half_sides[0]);
        point[1] = centre[1] + (corner & 2 ? half_sides[1] : -half_sides[1]);
        const double first = sqrt(disperse_edge_squared_distance(near, point, &along));
        const double second = sqrt(disperse_edge_squared_distance(far, point, &along));
        to_near = disperse_max(to_near, first);
        to_both = disperse_max(to_both, (first + second) / 2);
    }
    return disperse_min(to_near, to_both) + domain->resolution;
}

static void polygon_pull_inside(const disperse_domain *domain, double *point, double margin) {
    for (int step = 1; step <= PULL_STEPS; step++) {
        const foot nearest = find_foot((const polygon_domain *)domain, point);
        if (nearest.depth >= margin) {
            return;
        }
        const double length = margin + 2 * step * domain->resolution;
        const double scale = length / hypot(nearest.inward[0], nearest.inward[1]);
        point[0] = nearest.point[0] + scale * nearest.inward[0];
        point[1] = nearest.point[1] + scale * nearest.inward[1];
    }
}

static bool polygon_cuts_box(const disperse_domain *domain, const double *centre,
                             const double *half_sides) {
    return disperse_outline_cuts_box(&((const polygon_domain *)domain)->outline, centre,
                                     half_sides);
}

static void polygon_walls(const disperse_domain *domain, const double *point,
                          disperse_wall_list *list) {
    const polygon_domain *self = (const polygon_domain *)domain;
    const foot nearest = find_foot(self, point);
    if (list->capacity > 1 && nearest.depth > 0 && nearest.depth < list->reach) {
        disperse_outline_walls(&self->outline, domain, point, list);
    }
    double *normal = list->count == 0 ? disperse_wall_list_add(list, nearest.depth) : NULL;
    if (normal) {
        /* Very near the boundary, the way from the foot to the point is all rounding. */
        const bool clear = fabs(nearest.depth) > DISPERSE_TOUCHING * domain->resolution;
        const double x = clear ? point[0] - nearest.point[0] : nearest.inward[0];
        const double y = clear ? point[1] - nearest.point[1] : nearest.inward[1];
        const double length = clear ? copysign(hypot(x, y), nearest.depth) : hypot(x, y);
        normal[0] = x / length;
        normal[1] = y / length;
    }
}

static bool polygon_may_hold(const disperse_domain *domain, size_t count, double spacing,
                             double depth) {
    return disperse_measures_may_hold(&((const polygon_domain *)domain)->measures, domain, count,
                                      spacing, depth);
}

static void polygon_release(disperse_domain *domain) {
    polygon_domain *self = (polygon_domain *)domain;
    disperse_rings_free(&self->rings, &domain->allocator);
    disperse_outline_free(&self->outline, &domain->allocator);
}

static const disperse_shape polygon_shape = {.kind = DISPERSE_DOMAIN_POLYGON,
                                             .depth = polygon_depth,
                                             .deepest_in_cell = disperse_box_deepest_in_cell,
                                             .pull_inside = polygon_pull_inside,
                                             .walls = polygon_walls,
                                             .may_hold = polygon_may_hold,
                                             .vicinity = polygon_vicinity,
                                             .depth_near = polygon_depth_near,
                                             .cuts_box = polygon_cuts_box,
                                             .release = polygon_release};

static bool parts_add_up(const disperse_polygon *polygon) {
    size_t rings_left = polygon->ring_count;
    for (size_t part = 0; part < polygon->part_count; part++) {
        if (polygon->part_sizes[part] > rings_left) {
            return false;
        }
        rings_left -= polygon->part_sizes[part];
    }
    return rings_left == 0;
}

disperse_status disperse_polygon_bounds(const disperse_polygon *polygon, double *low,
                                        double *high) {
    if (!polygon || (polygon->ring_count > 0 && !polygon->ring_sizes) ||
        (polygon->part_sizes && !parts_add_up(polygon))) {
        return DISPERSE_BAD_ARGUMENT;
    }
    size_t count = 0;
    for (size_t i = 0; i < polygon->ring_count; i++) {
        count += polygon->ring_sizes[i];
    }
    if (count == 0 || !polygon->vertices) {
        return count == 0 ? DISPERSE_EMPTY_DOMAIN : DISPERSE_BAD_ARGUMENT;
    }
    low[0] = high[0] = polygon->vertices[0];
    low[1] = high[1] = polygon->vertices[1];
    for (size_t i = 0; i < 2 * count; i++) {
        low[i % 2] = disperse_min(low[i % 2], polygon->vertices[i]);
        high[i % 2] = disperse_max(high[i % 2], polygon->vertices[i]);
    }
    return disperse_check_values(polygon->vertices, 2 * count);
}

static disperse_status build(polygon_domain *self, const disperse_polygon *polygon) {
    disperse_status status = disperse_rings_build(&self->rings, polygon, &self->base);
    if (status == DISPERSE_OK) {
        status = disperse_outline_build(&self->outline, &self->rings, &self->base);
    }
    if (status == DISPERSE_OK) {
        _Static_assert(sizeof(disperse_edge) == 4 * sizeof(double), "edges are read as numbers");
        self->base.outline = (const double *)self->outline.tree.edges;
        self->base.outline_count = self->outline.tree.count;
        self->base.depth_cost = (size_t)(COST_A_LEVEL * log2((double)self->outline.tree.count));
        disperse_measures_take(&self->measures, &self->outline, &self->base);
    }
    return status;
}

disperse_status disperse_flat_polygon(const disperse_polygon *polygon,
                                      const disperse_domain_options *options,
                                      disperse_domain **domain) {
    disperse_allocator allocator;
    double low[2];
    double high[2];
    disperse_status status = disperse_domain_begin(2, options, &allocator, domain);
    if (status == DISPERSE_OK) {
        status = disperse_polygon_bounds(polygon, low, high);
    }
    if (status == DISPERSE_OK) {
        status = disperse_domain_make(&polygon_shape, sizeof(polygon_domain), 2, low, high,
                                      &allocator, domain);
    }
    if (status == DISPERSE_OK) {
        status = build((polygon_domain *)*domain, polygon);
        if (status != DISPERSE_OK) {
            disperse_domain_destroy(*domain);
            *domain = NULL;
        }
    }
    return status;
}
