/* README.md has the rules for steps and poles. */
#include "domain/globe/unroll.h"

#include "core/memory.h"
#include "core/numbers.h"
#include "domain/polygon/polygon.h"

enum {
    MOST_TURNS = 2,                   /* that a longitude may lie from 0, steps included */
    MOST_COPIES = 2 * MOST_TURNS + 1, /* of a ring */
    CLOSING_VERTICES = 3              /* that take a ring through a pole */
};

/* In degrees. */
static const double longest_literal_edge = 350;
static const double most_lean = 1e-6; /* of an edge that runs due north or south */
static const double at_pole = 89.99;

typedef struct ring {
    const double *vertices;
    size_t size;
} ring;

/* 1 or -1 when the way from a vertex to the next that differs is due north or south, or else 0. */
static int heading(ring at, size_t vertex, size_t stride) {
    const double *from = at.vertices + 2 * vertex;
    const double *to = from;
    while (to[0] == from[0] && to[1] == from[1]) {
        vertex = (vertex + stride) % at.size;
        to = at.vertices + 2 * vertex;
    }
    return fabs(to[0] - from[0]) < most_lean ? (to[1] > from[1]) - (to[1] < from[1]) : 0;
}

/* What the edge from a vertex adds to all later longitudes. */
static double step_after(ring at, size_t vertex) {
    const size_t next = (vertex + 1) % at.size;
    const double span = at.vertices[2 * next] - at.vertices[2 * vertex];
    return fabs(span) > longest_literal_edge &&
                   heading(at, vertex, at.size - 1) * heading(at, next, 1) <= 0
               ? copysign(360, -span)
               : 0;
}

static bool is_at_pole(ring at) {
    size_t i = 0;
    while (i < at.size && fabs(at.vertices[2 * i + 1]) >= at_pole &&
           at.vertices[2 * i + 1] * at.vertices[1] > 0) {
        i++;
    }
    return i == at.size;
}

typedef struct copies {
    const disperse_allocator *allocator;
    double *vertices;
    size_t used, capacity; /* in coordinates */
    size_t *ring_sizes, ring_count;
} copies;

/* Appends the ring, moved east by `shift`, unless it then misses the chart. */
static disperse_status copy_ring(copies *self, ring at, double shift) {
    if (!DISPERSE_RESERVE(self->allocator, self->vertices, self->capacity,
                          self->used + 2 * (at.size + CLOSING_VERTICES)) ||
        !self->vertices) {
        return DISPERSE_NO_MEMORY;
    }
    double *out = self->vertices + self->used;
    double low[2] = {INFINITY, INFINITY};
    double high[2] = {-(double)INFINITY, -(double)INFINITY};
    double steps = 0;
    size_t size = 0;
    for (; size <= at.size; size++) {
        out[2 * size] = at.vertices[2 * (size % at.size)] + (shift + steps);
        out[2 * size + 1] = at.vertices[2 * (size % at.size) + 1];
        for (size_t axis = 0; axis < 2; axis++) {
            low[axis] = disperse_min(low[axis], out[2 * size + axis]);
            high[axis] = disperse_max(high[axis], out[2 * size + axis]);
        }
        steps += size < at.size ? step_after(at, size) : 0;
    }
    for (size_t i = 0; steps != 0 && i < 2; i++, size++) {
        out[2 * size] = out[i == 0 ? 2 * at.size : 0];
        out[2 * size + 1] = copysign(90, low[1] + high[1]);
    }
    if (low[0] <= 180 && high[0] >= -180) {
        self->used += 2 * size;
        self->ring_sizes[self->ring_count++] = size;
    }
    return disperse_max(high[0] - shift, shift - low[0]) > 360 * MOST_TURNS ? DISPERSE_TOO_LARGE
                                                                            : DISPERSE_OK;
}

static disperse_status copy_part(copies *self, const double **vertices, const size_t *sizes,
                                 size_t count) {
    bool leaves_pole = false;
    const double *next = *vertices;
    for (size_t i = 0; i < count; next += 2 * sizes[i++]) {
        leaves_pole |= !is_at_pole((ring){next, sizes[i]});
    }
    disperse_status status = DISPERSE_OK;
    for (size_t i = 0; i < count; *vertices += 2 * sizes[i++]) {
        const ring at = {*vertices, sizes[i]};
        const bool counts = at.size > 0 && !(leaves_pole && is_at_pole(at));
        for (int turn = -MOST_TURNS; counts && status == DISPERSE_OK && turn <= MOST_TURNS;
             turn++) {
            status = copy_ring(self, at, 360 * turn);
        }
    }
    return status;
}

disperse_status disperse_unroll(const disperse_polygon *polygon,
                                const disperse_allocator *allocator, disperse_domain **chart) {
    const size_t part_count = polygon->part_sizes ? polygon->part_count : 1;
    size_t *parts =
        disperse_allocate(allocator, part_count + MOST_COPIES * polygon->ring_count, sizeof *parts);
    if (!parts) {
        return DISPERSE_NO_MEMORY;
    }
    copies self = {.allocator = allocator, .ring_sizes = parts + part_count};
    const double *vertices = polygon->vertices;
    const size_t *sizes = polygon->ring_sizes;
    disperse_status status = DISPERSE_OK;
    for (size_t part = 0; status == DISPERSE_OK && part < part_count; part++) {
        const size_t count = polygon->part_sizes ? polygon->part_sizes[part] : polygon->ring_count;
        const size_t before = self.ring_count;
        status = copy_part(&self, &vertices, sizes, count);
        parts[part] = self.ring_count - before;
        sizes += count;
    }
    if (status == DISPERSE_OK) {
        status = disperse_flat_polygon(
            &(disperse_polygon){self.vertices, self.ring_sizes, self.ring_count, parts, part_count},
            &(disperse_domain_options){.allocator = *allocator}, chart);
    }
    disperse_release(allocator, self.vertices);
    disperse_release(allocator, parts);
    return status;
}
