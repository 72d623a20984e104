/* An edge counts in the strip in front of it, and past a convex corner. A reflex corner counts in
 * the wedge between the strips of its two edges, so that each hands over to the next at the same
 * distance. */
#include "domain/polygon/walls.h"

/* Each of two pieces may end up to twice the touching distance from where they meet. */
enum { GAP_IN_TOUCHES = 4 };

typedef struct corner_search {
    const disperse_edge *edges;
    size_t edge;
    bool at_end;
    double gap; /* that rounding may leave between two pieces that meet */
    size_t found;
    double turn;
} corner_search;

static double cross(const disperse_edge *a, const disperse_edge *b) {
    return (a->to[0] - a->from[0]) * (b->to[1] - b->from[1]) -
           (a->to[1] - a->from[1]) * (b->to[0] - b->from[0]);
}

static double dot(const disperse_edge *a, const disperse_edge *b) {
    return (a->to[0] - a->from[0]) * (b->to[0] - b->from[0]) +
           (a->to[1] - a->from[1]) * (b->to[1] - b->from[1]);
}

/* Where several edges meet, the sharpest left turn stays with the same sector of the region. */
static bool try_neighbour(void *context, size_t other) {
    corner_search *search = context;
    const disperse_edge *in = &search->edges[search->at_end ? search->edge : other];
    const disperse_edge *out = &search->edges[search->at_end ? other : search->edge];
    if (other != search->edge &&
        disperse_squared_distance(in->to, out->from, 2) <= search->gap * search->gap) {
        const double turn = atan2(cross(in, out), dot(in, out));
        search->found = turn > search->turn ? other : search->found;
        search->turn = disperse_max(turn, search->turn);
    }
    return true;
}

typedef struct wall_search {
    const disperse_outline *outline;
    const double *point;
    double touching;
    disperse_wall_list *list;
} wall_search;

/* The edge that shares one end of `edge`, if that corner is straight or reflex, or else null. */
static const disperse_edge *reflex_neighbour(const wall_search *self, size_t edge, bool at_end) {
    const disperse_outline *outline = self->outline;
    const disperse_edge *edges = outline->tree.edges;
    size_t other = at_end                                        ? outline->next[edge]
                   : edge > 0 && outline->next[edge - 1] == edge ? edge - 1
                                                                 : DISPERSE_NONE;
    if (other == DISPERSE_NONE) {
        corner_search search = {
            edges, edge, at_end, GAP_IN_TOUCHES * self->touching, DISPERSE_NONE, -(double)INFINITY};
        disperse_edge_tree_within(&outline->tree, at_end ? edges[edge].to : edges[edge].from,
                                  search.gap, try_neighbour, &search);
        other = search.found;
    }
    return other != DISPERSE_NONE &&
                   cross(&edges[at_end ? edge : other], &edges[at_end ? other : edge]) <= 0
               ? &edges[other]
               : NULL;
}

/* Whether an edge whose nearest point is one of its ends stands for that corner. Of the two at a
 * reflex corner, the one that ends there does. */
static bool counts_corner(const wall_search *self, size_t edge, bool at_end, bool in_front) {
    const disperse_edge *neighbour = reflex_neighbour(self, edge, at_end);
    if (!neighbour || !at_end) {
        return !neighbour && in_front;
    }
    double along = 0;
    disperse_edge_squared_distance(neighbour, self->point, &along);
    return along == 0;
}

static bool add_edge(void *context, size_t index) {
    const wall_search *self = context;
    const disperse_edge *edge = &self->outline->tree.edges[index];
    double along = 0;
    const double distance = sqrt(disperse_edge_squared_distance(edge, self->point, &along));
    const bool in_front = disperse_edge_side(edge, self->point) >= 0;
    const bool at_corner = along == 0 || along == 1;
    double *normal = (at_corner ? counts_corner(self, index, along == 1, in_front) : in_front)
                         ? disperse_wall_list_add(self->list, distance)
                         : NULL;
    if (normal && at_corner && distance > self->touching) {
        const double *corner = along == 1 ? edge->to : edge->from;
        normal[0] = (self->point[0] - corner[0]) / distance;
        normal[1] = (self->point[1] - corner[1]) / distance;
    } else if (normal) {
        disperse_edge_normal(edge, normal);
    }
    return true;
}

void disperse_outline_walls(const disperse_outline *outline, const disperse_domain *domain,
                            const double *point, disperse_wall_list *list) {
    wall_search self = {outline, point, DISPERSE_TOUCHING * domain->resolution, list};
    disperse_edge_tree_within(&outline->tree, point, list->reach, add_edge, &self);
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

bool disperse_outline_cuts_box(const disperse_outline *outline, const double *centre,
                               const double *half_sides) {
    box_search box = {outline->tree.edges, centre, half_sides};
    return !disperse_edge_tree_within(
        &outline->tree, centre, sqrt(disperse_dot(half_sides, half_sides, 2)), misses_box, &box);
}
