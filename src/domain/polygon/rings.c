#include "domain/polygon/rings.h"

#include "core/hilbert.h"
#include "core/invariant.h"
#include "core/memory.h"
#include "core/sort.h"
#include "domain/box.h"

typedef struct ring {
    const double *vertices;
    size_t size, part;
} ring;

static void append_ring(disperse_rings *rings, const ring *source) {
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

/* Lists the rings that have vertices, and returns how many do. */
static size_t list_rings(const disperse_polygon *polygon, ring *list) {
    const double *vertices = polygon->vertices;
    size_t count = 0;
    size_t next = 0;
    for (size_t part = 0; next < polygon->ring_count; part++) {
        const size_t end =
            polygon->part_sizes ? next + polygon->part_sizes[part] : polygon->ring_count;
        for (; next < end; vertices += 2 * polygon->ring_sizes[next++]) {
            if (polygon->ring_sizes[next] > 0) {
                list[count++] = (ring){vertices, polygon->ring_sizes[next], part};
            }
        }
    }
    return count;
}

/* Parts, and the rings within each, go along Hilbert's curve, so that runs of edges are compact.
 * `order` has room for three times the rings. */
static void append_in_order(disperse_rings *rings, const ring *list, size_t count,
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

disperse_status disperse_rings_build(disperse_rings *rings, const disperse_polygon *polygon,
                                     const disperse_domain *domain) {
    const disperse_allocator *allocator = &domain->allocator;
    size_t vertex_count = 0;
    for (size_t i = 0; i < polygon->ring_count; i++) {
        vertex_count += polygon->ring_sizes[i];
    }
    rings->tree.edges = disperse_allocate(allocator, vertex_count, sizeof *rings->tree.edges);
    rings->links = disperse_allocate(allocator, vertex_count, sizeof *rings->links);
    rings->boxes.edges =
        disperse_allocate(allocator, polygon->ring_count, 2 * sizeof *rings->boxes.edges);
    rings->starts =
        disperse_allocate_zeroed(allocator, polygon->ring_count + 1, sizeof *rings->starts);
    ring *list = disperse_allocate(allocator, polygon->ring_count, sizeof *list);
    disperse_keyed *order = disperse_allocate(allocator, polygon->ring_count, 3 * sizeof *order);
    disperse_status status = DISPERSE_NO_MEMORY;
    if (rings->tree.edges && rings->links && rings->boxes.edges && rings->starts && list && order) {
        append_in_order(rings, list, list_rings(polygon, list), domain, order);
        DISPERSE_ASSERT(rings->tree.count <= vertex_count);
        const double margin = 2 * DISPERSE_TOUCHING * domain->resolution;
        if (rings->tree.count == 0) {
            status = DISPERSE_EMPTY_DOMAIN;
        } else if (disperse_edge_tree_build(&rings->tree, allocator, margin) &&
                   disperse_edge_tree_build(&rings->boxes, allocator, margin)) {
            status = DISPERSE_OK;
        }
    }
    disperse_release(allocator, list);
    disperse_release(allocator, order);
    return status;
}

void disperse_rings_free(disperse_rings *rings, const disperse_allocator *allocator) {
    disperse_edge_tree_free(&rings->tree, allocator);
    disperse_release(allocator, rings->links);
    disperse_edge_tree_free(&rings->boxes, allocator);
    disperse_release(allocator, rings->starts);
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

static void count_crossings(void *context, size_t first, size_t end) {
    ray_count *self = context;
    const double *point = self->ray.from;
    for (size_t i = first; i < end; i++) {
        const disperse_edge *edge = &self->rings->tree.edges[i];
        const bool rises = edge->to[1] > point[1];
        if (rises != (edge->from[1] > point[1])) {
            self->odd ^= ((disperse_edge_side(edge, point) > 0) == rises) == self->rightward;
        }
    }
}

static void count_rings(void *context, size_t first, size_t end) {
    ray_count *self = context;
    const disperse_rings *rings = self->rings;
    for (const size_t *start = rings->starts + first / 2; start < rings->starts + end / 2;
         start++) {
        if (self->odd && rings->links[*start].part != self->part) {
            return;
        }
        self->part = rings->links[*start].part;
        const disperse_edge_query query = {self->ray, start[0], start[1], count_crossings, self};
        disperse_budget_spend(self->work, disperse_edge_tree_visit(&rings->tree, &query));
    }
}

bool disperse_rings_contain(const disperse_rings *rings, const disperse_domain *domain,
                            const double *point, disperse_budget *work) {
    if (disperse_box_depth(domain, point) < 0) {
        return false;
    }
    ray_count count = {.rings = rings, .work = work, .rightward = point[0] > domain->centre[0]};
    const double exit_x = count.rightward ? domain->high[0] : domain->low[0];
    count.ray = (disperse_edge){{point[0], point[1]}, {exit_x, point[1]}};
    const disperse_edge_query query = {
        {{point[0], point[1]}, {point[0], point[1]}}, 0, rings->boxes.count, count_rings, &count};
    disperse_budget_spend(work, disperse_edge_tree_visit(&rings->boxes, &query));
    return count.odd;
}
