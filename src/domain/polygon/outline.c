/* Each edge is cut where others meet it, and a piece is kept when the region lies on exactly one
 * side. That cannot change along a run of edges that nothing else touches, so one probe serves the
 * whole run. */
#include "core/heap.h"
#include "core/invariant.h"
#include "domain/polygon/polygon.h"

/* Work is counted in boxes and edges looked at. */
enum {
    BASE_WORK = 250000000, /* a second or two, or some hundred thousand crossings */
    WORK_AN_EDGE = 1000, /* allowed on top: several times what an edge needs that meets no other */
    WORK_A_MEETING = 2,  /* charged for testing two edges against each other */
    WORK_A_PIECE = 50,   /* charged for a cut's turn in the heap, and for keeping its piece */
    EDGES_A_SAMPLE = 128 /* a trial traces one edge in so many */
};

/* The sides of a piece are probed at the touching distance over this: clear of rounding, and short
 * of any edge that does not touch it. */
enum { PROBES_A_TOUCH = 4 };

/* Of the outline's boxes, in resolutions. It covers the rounding of turned coordinates. */
enum { BOX_MARGIN = 4 };

typedef enum facing { REGION_ON_LEFT, REGION_ON_RIGHT, NOT_BOUNDARY } facing;

typedef struct tracer {
    disperse_polygon_domain *polygon;
    const disperse_edge_tree *rings;
    size_t edge_capacity, neighbour_capacity; /* of the outline */
    double touching;
    disperse_budget work;
    bool out_of_memory;
    size_t edge;        /* the one being examined */
    disperse_heap cuts; /* how far along it other edges meet it */
} tracer;

static bool same_point(const double *a, const double *b) {
    return a[0] == b[0] && a[1] == b[1];
}

static size_t next_in_ring(const tracer *self, size_t edge) {
    const disperse_ring_span *ring = self->polygon->ring_of[edge];
    return edge + 1 < ring->end ? edge + 1 : ring->first;
}

static bool touches(const tracer *self, const disperse_edge *edge, const double *point,
                    double *along) {
    return disperse_edge_squared_distance(edge, point, along) <= self->touching * self->touching;
}

static void add_cut(tracer *self, double along) {
    if (disperse_heap_reserve(&self->cuts, &self->polygon->base.allocator, self->cuts.count + 1)) {
        disperse_heap_push(&self->cuts, along, 0);
    } else {
        self->out_of_memory = true;
    }
}

static bool meet_edge(void *context, size_t index) {
    tracer *self = context;
    disperse_budget_spend(&self->work, WORK_A_MEETING);
    if (index == self->edge) {
        return true;
    }
    const disperse_edge *edge = &self->rings->edges[self->edge];
    const disperse_edge *other = &self->rings->edges[index];
    /* The vertex that neighbours in a ring share is no meeting. */
    const bool follows = next_in_ring(self, self->edge) == index;
    const bool precedes = next_in_ring(self, index) == self->edge;
    double along = 0;
    const size_t before = self->cuts.count;
    if ((!follows || precedes) && touches(self, edge, other->from, &along)) {
        add_cut(self, along);
    }
    if (!precedes && touches(self, edge, other->to, &along)) {
        add_cut(self, along);
    }
    if (!precedes && touches(self, other, edge->from, &along)) {
        add_cut(self, 0);
    }
    if (!follows && touches(self, other, edge->to, &along)) {
        add_cut(self, 1);
    }
    if (self->cuts.count == before && !follows && !precedes) {
        const double start = disperse_edge_side(other, edge->from);
        const double finish = disperse_edge_side(other, edge->to);
        if ((start > 0) != (finish > 0) && (disperse_edge_side(edge, other->from) > 0) !=
                                               (disperse_edge_side(edge, other->to) > 0)) {
            add_cut(self, start / (start - finish));
        }
    }
    return true;
}

static void find_cuts(tracer *self, size_t edge) {
    self->edge = edge;
    self->cuts.count = 0;
    const disperse_edge_query query = {.segment = self->rings->edges[edge],
                                       .visit = meet_edge,
                                       .context = self,
                                       .work = &self->work};
    disperse_edge_tree_visit(self->rings, &query);
}

static facing probe(tracer *self, const disperse_edge *piece) {
    double normal[2];
    disperse_edge_normal(piece, normal);
    double middle[2];
    disperse_edge_point(piece, 0.5, middle);
    bool inside[2];
    for (size_t side = 0; side < 2; side++) {
        const double offset = (side == 0 ? self->touching : -self->touching) / PROBES_A_TOUCH;
        const double point[2] = {middle[0] + offset * normal[0], middle[1] + offset * normal[1]};
        inside[side] = disperse_polygon_contains(self->polygon, point, &self->work);
    }
    return inside[0] == inside[1] ? NOT_BOUNDARY : inside[0] ? REGION_ON_LEFT : REGION_ON_RIGHT;
}

static void keep(tracer *self, const disperse_edge *piece, facing side,
                 disperse_edge_neighbours neighbours) {
    disperse_edge_tree *tree = &self->polygon->outline;
    const disperse_allocator *allocator = &self->polygon->base.allocator;
    if (!DISPERSE_RESERVE(allocator, tree->edges, self->edge_capacity, tree->count + 1) ||
        !DISPERSE_RESERVE(allocator, self->polygon->neighbours, self->neighbour_capacity,
                          tree->count + 1)) {
        self->out_of_memory = true;
        return;
    }
    const disperse_edge reversed = {{piece->to[0], piece->to[1]}, {piece->from[0], piece->from[1]}};
    self->polygon->neighbours[tree->count] = neighbours;
    tree->edges[tree->count++] = side == REGION_ON_LEFT ? *piece : reversed;
}

/* Keeps the untouched edges [first, end), if they are boundary. */
static void trace_run(tracer *self, size_t first, size_t end) {
    if (first == end) {
        return;
    }
    const disperse_edge *edges = self->rings->edges;
    const disperse_edge *longest = &edges[first];
    for (const disperse_edge *edge = longest; edge < edges + end; edge++) {
        if (disperse_squared_distance(edge->from, edge->to, 2) >
            disperse_squared_distance(longest->from, longest->to, 2)) {
            longest = edge;
        }
    }
    const facing side = probe(self, longest);
    const size_t start = self->polygon->outline.count;
    const size_t count = end - first;
    const bool is_ring = next_in_ring(self, end - 1) == first;
    for (size_t i = 0; side != NOT_BOUNDARY && i < count; i++) {
        const disperse_edge_neighbours neighbours = {
            i > 0 || is_ring ? start + (i + count - 1) % count : DISPERSE_NONE,
            i + 1 < count || is_ring ? start + (i + 1) % count : DISPERSE_NONE};
        keep(self, &edges[side == REGION_ON_LEFT ? first + i : end - 1 - i], side, neighbours);
    }
}

static bool is_not_earlier(void *context, size_t edge) {
    return edge >= ((const tracer *)context)->edge;
}

/* Keeps the pieces of the examined edge that are boundary and lie on no earlier edge. */
static void trace_pieces(tracer *self) {
    const disperse_edge *edge = &self->rings->edges[self->edge];
    const double least = self->touching * self->touching;
    disperse_edge piece = *edge;
    while (!same_point(piece.from, edge->to) && !disperse_budget_exhausted(&self->work)) {
        disperse_edge_point(edge, self->cuts.count ? disperse_heap_pop(&self->cuts).key : 1,
                            piece.to);
        if (disperse_squared_distance(piece.to, edge->to, 2) <= least) {
            piece.to[0] = edge->to[0];
            piece.to[1] = edge->to[1];
        } else if (disperse_squared_distance(piece.from, piece.to, 2) <= least) {
            continue;
        }
        disperse_budget_spend(&self->work, WORK_A_PIECE);
        const facing side = probe(self, &piece);
        double middle[2];
        disperse_edge_point(&piece, 0.5, middle);
        if (side != NOT_BOUNDARY &&
            disperse_edge_tree_within(self->rings, middle, self->touching / PROBES_A_TOUCH,
                                      is_not_earlier, self)) {
            keep(self, &piece, side, (disperse_edge_neighbours){DISPERSE_NONE, DISPERSE_NONE});
        }
        piece.from[0] = piece.to[0];
        piece.from[1] = piece.to[1];
    }
}

static bool has_stopped(const tracer *self) {
    return self->out_of_memory || disperse_budget_exhausted(&self->work);
}

/* Whether tracing every edge would clearly take more than `limit`. */
static bool is_hopeless(tracer *self, double limit) {
    const size_t count = self->rings->count;
    const size_t samples = count / EDGES_A_SAMPLE;
    disperse_random random = {0};
    bool overran = samples > 0;
    for (int trial = 0; trial < DISPERSE_BUDGET_TRIALS && overran; trial++) {
        self->work = disperse_budget_for_trial(limit * (double)samples / (double)count);
        for (size_t i = 0; i < samples && !has_stopped(self); i++) {
            find_cuts(self, disperse_random_below(&random, count));
            if (self->cuts.count > 0) {
                trace_pieces(self);
            }
            self->polygon->outline.count = 0;
        }
        overran = disperse_budget_exhausted(&self->work);
    }
    return overran;
}

static void trace_all(tracer *self, double limit) {
    self->work = disperse_budget_of(limit);
    size_t run = 0;
    for (size_t i = 0; i < self->rings->count && !has_stopped(self); i++) {
        find_cuts(self, i);
        if (self->cuts.count > 0) {
            trace_run(self, run, i);
            trace_pieces(self);
            run = i + 1;
        } else if (next_in_ring(self, i) != i + 1) {
            trace_run(self, run, i + 1);
            run = i + 1;
        }
    }
    DISPERSE_ASSERT(has_stopped(self) || run == self->rings->count);
}

disperse_status disperse_polygon_trace_outline(disperse_polygon_domain *self) {
    disperse_domain *domain = &self->base;
    tracer trace = {
        .polygon = self, .rings = &self->rings, .touching = DISPERSE_TOUCHING * domain->resolution};
    const double limit = BASE_WORK + WORK_AN_EDGE * (double)self->rings.count;
    if (!is_hopeless(&trace, limit)) {
        trace_all(&trace, limit);
    }
    disperse_heap_free(&trace.cuts, &domain->allocator);
    if (has_stopped(&trace)) {
        return trace.out_of_memory ? DISPERSE_NO_MEMORY : DISPERSE_WORK_LIMIT;
    }
    if (self->outline.count < 3) {
        return DISPERSE_EMPTY_DOMAIN;
    }
    _Static_assert(sizeof(disperse_edge) == 4 * sizeof(double), "edges are read as numbers");
    domain->outline = domain->given_outline = (const double *)self->outline.edges;
    domain->outline_count = domain->given_outline_count = self->outline.count;
    return disperse_edge_tree_build(&self->outline, &domain->arena, BOX_MARGIN * domain->resolution)
               ? DISPERSE_OK
               : DISPERSE_NO_MEMORY;
}
