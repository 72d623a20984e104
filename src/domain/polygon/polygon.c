#include "domain/polygon/polygon.h"

#include "domain/globe/globe.h"

enum {
    PULL_STEPS = 4,   /* a step off one edge of a corner may land too near the other */
    COST_A_LEVEL = 16 /* of a depth query, for each level of the tree of edges */
};

/* This close to an edge's end, rounding may have picked the wrong edge of a corner. */
static const double near_corner = 1e-9;

/* This close to the tip of a needle, it may have picked the wrong side. */
static const double near_tip = 0.02;

/* Two unit normals that sum to less belong to a needle, and point nowhere reliable. */
static const double least_bisector = 1e-3;

static const disperse_polygon_domain *polygon_of(const disperse_domain *domain) {
    return (const disperse_polygon_domain *)domain;
}

/* The nearest point of the boundary, and the direction into the region there. */
typedef struct foot {
    double point[2], inward[2];
    double depth;
} foot;

static size_t neighbour(const disperse_polygon_domain *self, size_t edge, bool at_end) {
    return at_end ? self->neighbours[edge].next : self->neighbours[edge].previous;
}

/* At a corner of two edges, writes the sum of their normals and the side that a point near it is
 * on: inside both edges of a convex corner, or either of a reflex one. False elsewhere. */
static bool judge_corner(const disperse_polygon_domain *self, size_t edge, bool at_end,
                         const double *point, double *normal, bool *inside) {
    const size_t other = neighbour(self, edge, at_end);
    if (other == DISPERSE_NONE) {
        return false;
    }
    double own[2];
    disperse_edge_normal(&self->outline.edges[edge], own);
    disperse_edge_normal(&self->outline.edges[other], normal);
    const double *corner = at_end ? self->outline.edges[edge].to : self->outline.edges[edge].from;
    const double offset[2] = {point[0] - corner[0], point[1] - corner[1]};
    const double sides[2] = {disperse_dot(offset, own, 2), disperse_dot(offset, normal, 2)};
    const bool is_convex = (own[0] * normal[1] > own[1] * normal[0]) == at_end;
    *inside = (is_convex ? disperse_min(sides[0], sides[1]) : disperse_max(sides[0], sides[1])) > 0;
    normal[0] += own[0];
    normal[1] += own[1];
    return fabs(normal[0]) + fabs(normal[1]) > least_bisector;
}

static inline foot foot_on(const disperse_polygon_domain *self, size_t index, const double *point) {
    const disperse_edge *edge = &self->outline.edges[index];
    double along = 0;
    foot found = {.depth = sqrt(disperse_edge_squared_distance(edge, point, &along))};
    disperse_edge_point(edge, along, found.point);
    const double to_end = disperse_min(along, 1 - along);
    bool inside = disperse_edge_side(edge, point) > 0;
    bool is_sure = true;
    if (to_end <= near_corner) {
        is_sure = judge_corner(self, index, along > 0.5, point, found.inward, &inside);
    } else if (to_end < near_tip && found.depth > DISPERSE_TOUCHING * self->base.resolution) {
        is_sure = judge_corner(self, index, along > 0.5, point, (double[2]){0}, &(bool){false});
    }
    if (!is_sure) {
        /* The point may lie on a seam between parts, so ask about an unremarkable one that no
         * boundary separates from it. */
        const double aside[2] = {point[0] + found.depth / DISPERSE_PI,
                                 point[1] + found.depth * DISPERSE_LN2};
        disperse_budget work = {0};
        inside = disperse_polygon_contains(self, aside, &work);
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

static foot find_foot(const disperse_polygon_domain *self, const double *point) {
    return foot_on(self, disperse_edge_tree_nearest(&self->outline, point), point);
}

static double polygon_depth(const disperse_domain *domain, const double *point) {
    return find_foot(polygon_of(domain), point).depth;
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
    disperse_edge_tree_within(&polygon_of(domain)->outline, centre, reach, add_to_vicinity,
                              &vicinity);
    return vicinity;
}

static size_t nearest_edge(const disperse_polygon_domain *self, const disperse_vicinity *vicinity,
                           const double *point) {
    if (vicinity->count == 0) {
        return disperse_edge_tree_nearest(&self->outline, point);
    }
    size_t nearest = vicinity->edges[0];
    double least = INFINITY;
    for (size_t i = 0; vicinity->count > 1 && i < vicinity->count; i++) {
        double along = 0;
        const double squared =
            disperse_edge_squared_distance(&self->outline.edges[vicinity->edges[i]], point, &along);
        nearest = squared < least ? vicinity->edges[i] : nearest;
        least = disperse_min(squared, least);
    }
    return nearest;
}

static double polygon_depth_near(const disperse_domain *domain, const disperse_vicinity *vicinity,
                                 const double *point) {
    const disperse_polygon_domain *self = polygon_of(domain);
    return foot_on(self, nearest_edge(self, vicinity, point), point).depth;
}

/* Depth is at most the mean distance to any two edges, which is convex and so largest at a corner.
 * On opposite banks, their slopes cancel. */
double disperse_polygon_ridge_depth(const disperse_domain *domain,
                                    const disperse_vicinity *vicinity, const double *centre,
                                    const double *half_sides) {
    const disperse_polygon_domain *self = polygon_of(domain);
    const disperse_edge *near = &self->outline.edges[nearest_edge(self, vicinity, centre)];
    double along = 0;
    double point[2];
    const double distance = sqrt(disperse_edge_squared_distance(near, centre, &along));
    disperse_edge_point(near, along, point);
    const double onward = (half_sides[0] + half_sides[1]) / (distance + domain->resolution);
    for (size_t axis = 0; axis < 2; axis++) {
        point[axis] = centre[axis] + (centre[axis] - point[axis]) * onward;
    }
    const disperse_edge *far = &self->outline.edges[nearest_edge(self, vicinity, point)];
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
        const foot nearest = find_foot(polygon_of(domain), point);
        if (nearest.depth >= margin) {
            return;
        }
        const double length = margin + 2 * step * domain->resolution;
        const double scale = length / hypot(nearest.inward[0], nearest.inward[1]);
        point[0] = nearest.point[0] + scale * nearest.inward[0];
        point[1] = nearest.point[1] + scale * nearest.inward[1];
    }
}

typedef struct box_search {
    const disperse_edge *edges;
    const double *centre, *half_sides;
} box_search;

/* A segment misses a rectangle when an axis, or its own line, parts them. */
static bool misses_box(void *context, size_t index) {
    const box_search *box = context;
    const disperse_edge *edge = &box->edges[index];
    double across = 0;
    for (size_t axis = 0; axis < 2; axis++) {
        const double from = edge->from[axis] - box->centre[axis];
        const double to = edge->to[axis] - box->centre[axis];
        if (disperse_max(disperse_min(from, to), -disperse_max(from, to)) >=
            box->half_sides[axis]) {
            return true;
        }
        across += fabs(to - from) * box->half_sides[1 - axis];
    }
    return fabs(disperse_edge_side(edge, box->centre)) >= across;
}

static bool polygon_cuts_box(const disperse_domain *domain, const double *centre,
                             const double *half_sides) {
    const disperse_edge_tree *outline = &polygon_of(domain)->outline;
    box_search box = {outline->edges, centre, half_sides};
    return !disperse_edge_tree_within(
        outline, centre, sqrt(disperse_dot(half_sides, half_sides, 2)), misses_box, &box);
}

typedef struct wall_search {
    const disperse_polygon_domain *polygon;
    const double *point;
    disperse_wall_list *list;
} wall_search;

/* An edge counts in the strip in front of it, and past a convex corner. Another corner counts for
 * the edge that ends there, in the wedge between the strips, so that each hands over at the same
 * distance. */
static bool add_wall(void *context, size_t index) {
    const wall_search *self = context;
    const disperse_edge *edges = self->polygon->outline.edges;
    const disperse_edge *edge = &edges[index];
    double along = 0;
    const double distance = sqrt(disperse_edge_squared_distance(edge, self->point, &along));
    const bool at_end = along == 1;
    const bool at_corner = at_end || along == 0;
    const size_t other = at_corner ? neighbour(self->polygon, index, at_end) : DISPERSE_NONE;
    double along_other = 0;
    bool is_convex = false;
    if (other != DISPERSE_NONE) {
        disperse_edge_squared_distance(&edges[other], self->point, &along_other);
        is_convex = disperse_edge_side(edge, at_end ? edges[other].to : edges[other].from) > 0;
    }
    const bool counts = at_corner && !is_convex ? at_end && along_other == 0
                                                : disperse_edge_side(edge, self->point) >= 0;
    double *normal = counts ? disperse_wall_list_add(self->list, distance) : NULL;
    if (normal && at_corner && distance > DISPERSE_TOUCHING * self->polygon->base.resolution) {
        const double *corner = at_end ? edge->to : edge->from;
        normal[0] = (self->point[0] - corner[0]) / distance;
        normal[1] = (self->point[1] - corner[1]) / distance;
    } else if (normal) {
        disperse_edge_normal(edge, normal);
    }
    return true;
}

static void polygon_walls(const disperse_domain *domain, const double *point,
                          disperse_wall_list *list) {
    const disperse_polygon_domain *self = polygon_of(domain);
    const foot nearest = find_foot(self, point);
    if (list->capacity > 1 && nearest.depth > 0 && nearest.depth < list->reach) {
        disperse_edge_tree_within(&self->outline, point, list->reach, add_wall,
                                  &(wall_search){self, point, list});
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

static void polygon_release(disperse_domain *domain) {
    disperse_release(&domain->allocator, polygon_of(domain)->outline.edges);
    disperse_release(&domain->allocator, polygon_of(domain)->neighbours);
}

static const disperse_shape polygon_shape = {.kind = DISPERSE_DOMAIN_POLYGON,
                                             .depth = polygon_depth,
                                             .deepest_in_cell = disperse_box_deepest_in_cell,
                                             .pull_inside = polygon_pull_inside,
                                             .walls = polygon_walls,
                                             .may_hold = disperse_polygon_may_hold,
                                             .vicinity = polygon_vicinity,
                                             .depth_near = polygon_depth_near,
                                             .cuts_box = polygon_cuts_box,
                                             .release = polygon_release};

/* On the globe, the polygon is only the chart of the domain that takes its place. */
static disperse_status set_polygon(disperse_domain **domain, const disperse_polygon *polygon,
                                   bool is_geographic, disperse_arena *scratch) {
    disperse_polygon_domain *self = (disperse_polygon_domain *)*domain;
    disperse_ring_list list;
    DISPERSE_TRY(disperse_polygon_list_rings(polygon, scratch, &list));
    if (is_geographic) {
        DISPERSE_TRY(disperse_globe_unroll(&list, scratch));
    }
    DISPERSE_TRY(disperse_polygon_index_rings(self, list, scratch));
    disperse_arena_free(scratch);
    DISPERSE_TRY(disperse_polygon_trace_outline(self));
    if (is_geographic) {
        return disperse_globe_wrap(domain);
    }
    self->base.depth_cost = (size_t)(COST_A_LEVEL * log2((double)self->outline.count));
    disperse_polygon_measure(self);
    return DISPERSE_OK;
}

disperse_status disperse_domain_create_polygon(const disperse_polygon *polygon,
                                               const disperse_domain_options *options,
                                               disperse_domain **domain) {
    DISPERSE_TRY(
        disperse_domain_begin(&polygon_shape, sizeof(disperse_polygon_domain), 2, options, domain));
    disperse_arena scratch = {.allocator = &(*domain)->allocator};
    const disperse_status status = set_polygon(domain, polygon, options && options->geo, &scratch);
    disperse_arena_free(&scratch);
    return disperse_domain_end(status, domain);
}
