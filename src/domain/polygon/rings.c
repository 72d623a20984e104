/* A polygon's rings as drawn. */
#include "core/hilbert.h"
#include "core/sort.h"
#include "domain/polygon/polygon.h"

disperse_status disperse_polygon_list_rings(const disperse_polygon *polygon,
                                            disperse_arena *scratch, disperse_ring_list *list) {
    if (!polygon || (polygon->ring_count > 0 && !polygon->ring_sizes)) {
        return DISPERSE_BAD_ARGUMENT;
    }
    *list = (disperse_ring_list){
        disperse_arena_take(scratch, polygon->ring_count, sizeof *list->rings), 0};
    if (!list->rings) {
        return DISPERSE_NO_MEMORY;
    }
    const double *vertices = polygon->vertices;
    size_t next = 0;
    for (size_t part = 0; part < (polygon->part_sizes ? polygon->part_count : 1); part++) {
        const size_t count = polygon->part_sizes ? polygon->part_sizes[part] : polygon->ring_count;
        if (count > polygon->ring_count - next) {
            return DISPERSE_BAD_ARGUMENT;
        }
        for (const size_t end = next + count; next < end; next++) {
            const size_t size = polygon->ring_sizes[next];
            if (size > 0) {
                DISPERSE_TRY(vertices ? disperse_check_values(vertices, 2 * size)
                                      : DISPERSE_BAD_ARGUMENT);
                list->rings[list->count++] = (disperse_ring){vertices, size, part};
                vertices += 2 * size;
            }
        }
    }
    return next == polygon->ring_count ? DISPERSE_OK : DISPERSE_BAD_ARGUMENT;
}

static void append_ring(disperse_polygon_domain *self, const disperse_ring *source,
                        disperse_ring_span *span) {
    disperse_edge_tree *tree = &self->rings;
    const size_t first = tree->count;
    for (size_t i = 0; i < source->size; i++) {
        const double *from = source->vertices + 2 * i;
        const double *to = source->vertices + 2 * ((i + 1) % source->size);
        if (from[0] != to[0] || from[1] != to[1]) {
            self->ring_of[tree->count] = span;
            tree->edges[tree->count++] = (disperse_edge){{from[0], from[1]}, {to[0], to[1]}};
        }
    }
    *span = (disperse_ring_span){source->part, first, tree->count};
}

/* Parts, and the rings within each, go along Hilbert's curve, so that runs of edges are compact.
 * `order` has room for three times the rings. */
static void append_in_order(disperse_polygon_domain *self, const disperse_ring *list, size_t count,
                            disperse_ring_span *spans, disperse_keyed *order) {
    disperse_keyed *parts = order + count;
    disperse_keyed *scratch = parts + count;
    size_t part_count = 0;
    for (size_t i = 0; i < count; i++) {
        order[i] = (disperse_keyed){
            disperse_hilbert_key(list[i].vertices, self->base.low, self->base.diameter), i};
        if (i == 0 || list[i].part != list[i - 1].part) {
            parts[part_count++] = order[i];
        }
    }
    disperse_sort(parts, part_count, scratch);
    for (size_t p = 0; p < part_count; p++) {
        const size_t first = parts[p].index;
        size_t end = first;
        while (end < count && list[end].part == list[first].part) {
            end++;
        }
        disperse_sort(order + first, end - first, scratch);
        for (size_t i = first; i < end; i++) {
            append_ring(self, &list[order[i].index], spans++);
        }
    }
}

disperse_status disperse_polygon_index_rings(disperse_polygon_domain *self, disperse_ring_list list,
                                             disperse_arena *scratch) {
    disperse_domain *domain = &self->base;
    double low[2] = {INFINITY, INFINITY};
    double high[2] = {-(double)INFINITY, -(double)INFINITY};
    size_t vertex_count = 0;
    for (size_t i = 0; i < list.count; i++) {
        disperse_box_extend(2, list.rings[i].size, list.rings[i].vertices, low, high);
        vertex_count += list.rings[i].size;
    }
    DISPERSE_TRY(list.count > 0 ? disperse_domain_set_box(domain, low, high)
                                : DISPERSE_EMPTY_DOMAIN);
    disperse_arena *arena = &domain->arena;
    self->rings.edges = disperse_arena_take(arena, vertex_count, sizeof *self->rings.edges);
    self->ring_of = disperse_arena_take(arena, vertex_count, sizeof(disperse_ring_span *));
    disperse_ring_span *spans = disperse_arena_take(arena, list.count, sizeof *spans);
    disperse_keyed *order = disperse_arena_take(scratch, list.count, 3 * sizeof *order);
    if (arena->has_failed || !order) {
        return DISPERSE_NO_MEMORY;
    }
    append_in_order(self, list.rings, list.count, spans, order);
    if (self->rings.count == 0) {
        return DISPERSE_EMPTY_DOMAIN;
    }
    const double margin = 2 * DISPERSE_TOUCHING * domain->resolution;
    return disperse_edge_tree_build(&self->rings, arena, margin) ? DISPERSE_OK : DISPERSE_NO_MEMORY;
}

/* Of a ray to the right. Edges arrive in order, so each part's crossings are counted before the
 * next part's begin. */
typedef struct ray_count {
    const disperse_polygon_domain *polygon;
    const double *point;
    size_t part;
    bool is_inside; /* that part so far, or else an earlier one */
} ray_count;

/* Counts the chord of the edges [first, end) of one ring. */
static void count_chord(ray_count *self, size_t first, size_t end) {
    const size_t part = self->polygon->ring_of[first]->part;
    if (self->is_inside && part != self->part) {
        return;
    }
    self->part = part;
    const double *from = self->polygon->rings.edges[first].from;
    const double *to = self->polygon->rings.edges[end - 1].to;
    const bool rises = to[1] > self->point[1];
    if (rises != (from[1] > self->point[1])) {
        const disperse_edge chord = {{from[0], from[1]}, {to[0], to[1]}};
        self->is_inside ^= (disperse_edge_side(&chord, self->point) > 0) == rises;
    }
}

/* A chain in a box that the point is outside crosses the ray an odd number of times just when its
 * chord does. So whole rings there do not count. */
static void count_run(void *context, size_t first, size_t end) {
    ray_count *self = context;
    const disperse_ring_span *one = self->polygon->ring_of[first];
    count_chord(self, first, one->end < end ? one->end : end);
    if (one->end < end) {
        count_chord(self, self->polygon->ring_of[end - 1]->first, end);
    }
}

static bool count_edge(void *context, size_t edge) {
    count_chord(context, edge, edge + 1);
    return true;
}

bool disperse_polygon_contains(const disperse_polygon_domain *self, const double *point,
                               disperse_budget *work) {
    ray_count count = {.polygon = self, .point = point};
    const disperse_edge spot = {{point[0], point[1]}, {point[0], point[1]}};
    disperse_edge_tree_visit(&self->rings,
                             &(disperse_edge_query){spot, 0, count_edge, count_run, &count, work});
    return count.is_inside;
}
