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

static void append_ring(disperse_rings *rings, const disperse_ring *source) {
    disperse_edge_tree *tree = &rings->tree;
    const size_t first = tree->count;
    for (size_t i = 0; i < source->size; i++) {
        const double *from = source->vertices + 2 * i;
        const double *to = source->vertices + 2 * ((i + 1) % source->size);
        if (from[0] != to[0] || from[1] != to[1]) {
            rings->links[tree->count] = (disperse_ring_edge){source->part, tree->count + 1};
            tree->edges[tree->count++] = (disperse_edge){{from[0], from[1]}, {to[0], to[1]}};
        }
    }
    if (tree->count > first) {
        rings->links[tree->count - 1].next = first;
        disperse_edge_tree *boxes = &rings->boxes;
        disperse_edges_diagonals(tree->edges + first, tree->count - first,
                                 boxes->edges + boxes->count);
        boxes->count += 2;
        rings->starts[boxes->count / 2] = tree->count;
    }
}

/* Parts, and the rings within each, go along Hilbert's curve, so that runs of edges are compact.
 * `order` has room for three times the rings. */
static void append_in_order(disperse_rings *rings, const disperse_ring *list, size_t count,
                            const disperse_domain *domain, disperse_keyed *order) {
    disperse_keyed *parts = order + count;
    disperse_keyed *scratch = parts + count;
    size_t part_count = 0;
    for (size_t i = 0; i < count; i++) {
        order[i] = (disperse_keyed){
            disperse_hilbert_key(list[i].vertices, domain->low, domain->diameter), i};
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
            append_ring(rings, &list[order[i].index]);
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
    disperse_rings *rings = &self->rings;
    disperse_arena *arena = &domain->arena;
    rings->tree.edges = disperse_arena_take(arena, vertex_count, sizeof *rings->tree.edges);
    rings->links = disperse_arena_take(arena, vertex_count, sizeof *rings->links);
    rings->boxes.edges = disperse_arena_take(arena, list.count, 2 * sizeof *rings->boxes.edges);
    rings->starts = disperse_arena_take_zeroed(arena, list.count + 1, sizeof *rings->starts);
    disperse_keyed *order = disperse_arena_take(scratch, list.count, 3 * sizeof *order);
    if (arena->has_failed || !order) {
        return DISPERSE_NO_MEMORY;
    }
    append_in_order(rings, list.rings, list.count, domain, order);
    if (rings->tree.count == 0) {
        return DISPERSE_EMPTY_DOMAIN;
    }
    const double margin = 2 * DISPERSE_TOUCHING * domain->resolution;
    return disperse_edge_tree_build(&rings->tree, arena, margin) &&
                   disperse_edge_tree_build(&rings->boxes, arena, margin)
               ? DISPERSE_OK
               : DISPERSE_NO_MEMORY;
}

/* Only rings whose boxes hold the point can go round it. They arrive in order, so each part's
 * crossings are counted before the next part's begin. */
typedef struct ray_count {
    const disperse_rings *rings;
    disperse_edge ray;
    bool rightward;
    size_t part;
    disperse_budget *work;
    bool odd;
} ray_count;

static bool count_crossing(void *context, size_t index) {
    ray_count *self = context;
    const double *point = self->ray.from;
    const disperse_edge *edge = &self->rings->tree.edges[index];
    const bool rises = edge->to[1] > point[1];
    if (rises != (edge->from[1] > point[1])) {
        self->odd ^= ((disperse_edge_side(edge, point) > 0) == rises) == self->rightward;
    }
    return true;
}

static bool count_ring(void *context, size_t diagonal) {
    ray_count *self = context;
    const disperse_rings *rings = self->rings;
    const size_t *start = rings->starts + diagonal / 2;
    if (self->odd && rings->links[*start].part != self->part) {
        return false;
    }
    self->part = rings->links[*start].part;
    const disperse_edge_query query = {self->ray,      0,    start[0],  start[1],
                                       count_crossing, self, self->work};
    return diagonal % 2 || disperse_edge_tree_visit(&rings->tree, &query);
}

bool disperse_polygon_contains(const disperse_polygon_domain *self, const double *point,
                               disperse_budget *work) {
    const disperse_domain *domain = &self->base;
    if (disperse_box_depth(domain, point) < 0) {
        return false;
    }
    ray_count count = {
        .rings = &self->rings, .work = work, .rightward = point[0] > domain->centre[0]};
    const double exit_x = count.rightward ? domain->high[0] : domain->low[0];
    count.ray = (disperse_edge){{point[0], point[1]}, {exit_x, point[1]}};
    const disperse_edge spot = {{point[0], point[1]}, {point[0], point[1]}};
    const disperse_edge_query query = {spot,       0,      0,   self->rings.boxes.count,
                                       count_ring, &count, work};
    disperse_edge_tree_visit(&self->rings.boxes, &query);
    return count.odd;
}
