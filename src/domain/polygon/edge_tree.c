#include "domain/polygon/edge_tree.h"

#include "core/invariant.h"

enum {
    LEAF_EDGES = 4, /* a box costs about as much to test as an edge */
    THIN = 4        /* a box this many times as long as it is wide needs no upright rival */
};

/* A box and the edges [first, end) that it holds. */
typedef struct branch {
    size_t box, first, end;
} branch;

static bool is_leaf(branch at) {
    return at.end - at.first <= LEAF_EDGES;
}

/* Where runs are split decides which of two equally near edges is found, and so shows in answers.
 */
static branch half(branch at, bool second) {
    const size_t middle = at.first + (at.end - at.first + 3) / 4 * 2;
    return second ? (branch){2 * at.box + 1, middle, at.end}
                  : (branch){2 * at.box, at.first, middle};
}

static disperse_tilted_box enclose(const disperse_edge *edges, size_t count, double run,
                                   double rise) {
    const double length = hypot(run, rise);
    const double axis[2] = {isnormal(length) ? run / length : 1,
                            isnormal(length) ? rise / length : 0};
    const double *origin = edges[0].from;
    double low[2] = {0, 0};
    double high[2] = {0, 0};
    for (size_t i = 0; i < 2 * count; i++) {
        const double *end = i % 2 ? edges[i / 2].to : edges[i / 2].from;
        const double x = end[0] - origin[0];
        const double y = end[1] - origin[1];
        const double turned[2] = {x * axis[0] + y * axis[1], y * axis[0] - x * axis[1]};
        for (size_t k = 0; k < 2; k++) {
            low[k] = disperse_min(low[k], turned[k]);
            high[k] = disperse_max(high[k], turned[k]);
        }
    }
    const double along = (low[0] + high[0]) / 2;
    const double across = (low[1] + high[1]) / 2;
    return (disperse_tilted_box){{origin[0] + (along * axis[0] - across * axis[1]),
                                  origin[1] + (along * axis[1] + across * axis[0])},
                                 {axis[0], axis[1]},
                                 (high[0] - low[0]) / 2,
                                 (high[1] - low[1]) / 2};
}

static disperse_tilted_box smaller(disperse_tilted_box a, disperse_tilted_box b) {
    return a.half_length * a.half_width < b.half_length * b.half_width ? a : b;
}

/* The smallest of the boxes along the edges' prevailing direction, along the run's chord and, where
 * those are not thin, upright. */
static disperse_tilted_box fit(const disperse_edge *edges, size_t count) {
    double doubled[2] = {0, 0};
    for (size_t i = 0; i < count; i++) {
        const double x = edges[i].to[0] - edges[i].from[0];
        const double y = edges[i].to[1] - edges[i].from[1];
        doubled[0] += (x * x - y * y) / (double)count;
        doubled[1] += 2 * x * y / (double)count;
    }
    const double *start = edges[0].from;
    const double *finish = edges[count - 1].to;
    const double angle = atan2(doubled[1], doubled[0]) / 2;
    const disperse_tilted_box tilted =
        smaller(enclose(edges, count, cos(angle), sin(angle)),
                enclose(edges, count, finish[0] - start[0], finish[1] - start[1]));
    return THIN * tilted.half_width < tilted.half_length
               ? tilted
               : smaller(tilted, enclose(edges, count, 1, 0));
}

static void build_branch(disperse_edge_tree *tree, branch at, double margin) {
    disperse_tilted_box *box = &tree->boxes[at.box];
    *box = fit(tree->edges + at.first, at.end - at.first);
    box->half_length += margin;
    box->half_width += margin;
    if (!is_leaf(at)) {
        build_branch(tree, half(at, false), margin);
        build_branch(tree, half(at, true), margin);
    }
}

bool disperse_edge_tree_build(disperse_edge_tree *tree, disperse_arena *arena, double margin) {
    DISPERSE_ASSERT(tree->count > 0);
    size_t leaves = 1;
    while (leaves * LEAF_EDGES < tree->count) {
        leaves *= 2;
    }
    tree->boxes = disperse_arena_take(arena, 2 * leaves, sizeof *tree->boxes);
    if (tree->boxes) {
        build_branch(tree, (branch){1, 0, tree->count}, margin);
    }
    return tree->boxes != NULL;
}

double disperse_edge_normal(const disperse_edge *edge, double *normal) {
    const double length = hypot(edge->to[0] - edge->from[0], edge->to[1] - edge->from[1]);
    normal[0] = (edge->from[1] - edge->to[1]) / length;
    normal[1] = (edge->to[0] - edge->from[0]) / length;
    return length;
}

static double box_squared_distance(const disperse_tilted_box *box, const double *point) {
    const double x = point[0] - box->centre[0];
    const double y = point[1] - box->centre[1];
    const double along = fabs(x * box->axis[0] + y * box->axis[1]);
    const double across = fabs(y * box->axis[0] - x * box->axis[1]);
    const double past_end = along - disperse_min(along, box->half_length);
    const double past_side = across - disperse_min(across, box->half_width);
    return past_end * past_end + past_side * past_side;
}

typedef struct nearest_search {
    const disperse_edge_tree *tree;
    const double *point;
    double squared;
    size_t edge;
} nearest_search;

static void search_branch(nearest_search *search, branch at) {
    const disperse_edge_tree *tree = search->tree;
    while (!is_leaf(at)) {
        const double first = box_squared_distance(&tree->boxes[2 * at.box], search->point);
        const double second = box_squared_distance(&tree->boxes[2 * at.box + 1], search->point);
        if (disperse_min(first, second) < search->squared) {
            search_branch(search, half(at, second < first));
        }
        if (disperse_max(first, second) >= search->squared) {
            return;
        }
        at = half(at, second >= first);
    }
    for (size_t i = at.first; i < at.end; i++) {
        double along = 0;
        const double squared =
            disperse_edge_squared_distance(&tree->edges[i], search->point, &along);
        search->edge = squared < search->squared ? i : search->edge;
        search->squared = disperse_min(squared, search->squared);
    }
}

size_t disperse_edge_tree_nearest(const disperse_edge_tree *tree, const double *point) {
    nearest_search search = {tree, point, INFINITY, 0};
    search_branch(&search, (branch){1, 0, tree->count});
    return search.edge;
}

/* No axis of the box, nor the segment's normal, separates them. */
static bool meets(const disperse_tilted_box *box, const disperse_edge *segment) {
    const double *axis = box->axis;
    const double half_x = (segment->to[0] - segment->from[0]) / 2;
    const double half_y = (segment->to[1] - segment->from[1]) / 2;
    const double x = segment->from[0] - box->centre[0] + half_x;
    const double y = segment->from[1] - box->centre[1] + half_y;
    const double along = fabs(half_x * axis[0] + half_y * axis[1]);
    const double across = fabs(half_y * axis[0] - half_x * axis[1]);
    return fabs(x * axis[0] + y * axis[1]) <= box->half_length + along &&
           fabs(y * axis[0] - x * axis[1]) <= box->half_width + across &&
           fabs(x * half_y - y * half_x) <= box->half_length * across + box->half_width * along;
}

static bool visit_branch(const disperse_edge_tree *tree, branch at,
                         const disperse_edge_query *query) {
    const double *point = query->segment.from;
    const double squared = query->radius * query->radius;
    disperse_budget_spend(query->work, 1);
    if (query->radius > 0 || query->pass
            ? box_squared_distance(&tree->boxes[at.box], point) > squared
            : !meets(&tree->boxes[at.box], &query->segment)) {
        if (query->pass) {
            query->pass(query->context, at.first, at.end);
        }
        return true;
    }
    if (!is_leaf(at)) {
        return visit_branch(tree, half(at, false), query) &&
               visit_branch(tree, half(at, true), query);
    }
    disperse_budget_spend(query->work, LEAF_EDGES);
    for (size_t i = at.first; i < at.end; i++) {
        double along = 0;
        if ((query->radius == 0 ||
             disperse_edge_squared_distance(&tree->edges[i], point, &along) <= squared) &&
            !query->visit(query->context, i)) {
            return false;
        }
    }
    return true;
}

bool disperse_edge_tree_visit(const disperse_edge_tree *tree, const disperse_edge_query *query) {
    return visit_branch(tree, (branch){1, 0, tree->count}, query);
}

bool disperse_edge_tree_within(const disperse_edge_tree *tree, const double *point, double radius,
                               disperse_edge_visitor visit, void *context) {
    disperse_budget work = {0};
    const disperse_edge_query query = {.segment.from = {point[0], point[1]},
                                       .radius = radius,
                                       .visit = visit,
                                       .context = context,
                                       .work = &work};
    return disperse_edge_tree_visit(tree, &query);
}
