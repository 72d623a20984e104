/* README.md has the rules for steps and poles. */
#include "domain/globe/globe.h"

enum {
    MOST_TURNS = 2,                   /* that a longitude may lie from 0, steps included */
    MOST_COPIES = 2 * MOST_TURNS + 1, /* of a ring */
    CLOSING_VERTICES = 3              /* that take a ring through a pole */
};

/* In degrees. */
static const double longest_literal_edge = 350;
static const double most_lean = 1e-6; /* of an edge that runs due north or south */
static const double at_pole = 89.99;

/* 1 or -1 when the way from a vertex to the next that differs is due north or south, or else 0. */
static int heading(disperse_ring at, size_t vertex, size_t stride) {
    const double *from = at.vertices + 2 * vertex;
    const double *to = from;
    while (to[0] == from[0] && to[1] == from[1]) {
        vertex = (vertex + stride) % at.size;
        to = at.vertices + 2 * vertex;
    }
    return fabs(to[0] - from[0]) < most_lean ? (to[1] > from[1]) - (to[1] < from[1]) : 0;
}

/* What the edge from a vertex adds to all later longitudes. */
static double step_after(disperse_ring at, size_t vertex) {
    const size_t next = (vertex + 1) % at.size;
    const double span = at.vertices[2 * next] - at.vertices[2 * vertex];
    return fabs(span) > longest_literal_edge &&
                   heading(at, vertex, at.size - 1) * heading(at, next, 1) <= 0
               ? copysign(360, -span)
               : 0;
}

static bool is_at_pole(disperse_ring at) {
    size_t i = 0;
    while (i < at.size && fabs(at.vertices[2 * i + 1]) >= at_pole &&
           fabs(at.vertices[2 * i + 1]) <= 90 && at.vertices[2 * i + 1] * at.vertices[1] > 0) {
        i++;
    }
    return i == at.size;
}

/* Writes the ring with its steps taken, closed through a pole if they do not cancel, and grows a
 * box to hold it. Returns its size. */
static size_t take_steps(disperse_ring at, double *out, double *low, double *high) {
    double steps = 0;
    size_t size = 0;
    for (; size <= at.size; size++) {
        out[2 * size] = at.vertices[2 * (size % at.size)] + steps;
        out[2 * size + 1] = at.vertices[2 * (size % at.size) + 1];
        steps += size < at.size ? step_after(at, size) : 0;
    }
    disperse_box_extend(2, size, out, low, high);
    for (size_t i = 0; steps != 0 && i < 2; i++, size++) {
        out[2 * size] = out[i == 0 ? 2 * at.size : 0];
        out[2 * size + 1] = copysign(90, low[1] + high[1]);
    }
    return size;
}

/* Lists the copies of a ring, 360 degrees apart, that meet the chart. */
static disperse_status copy_ring(disperse_ring at, disperse_arena *scratch,
                                 disperse_ring_list *copies) {
    double *whole = disperse_arena_take(scratch, at.size + CLOSING_VERTICES, 2 * sizeof *whole);
    if (!whole) {
        return DISPERSE_NO_MEMORY;
    }
    double low[2] = {at.vertices[0], at.vertices[1]};
    double high[2] = {at.vertices[0], at.vertices[1]};
    const size_t size = take_steps(at, whole, low, high);
    if (disperse_max(high[1], -low[1]) > 90) {
        return DISPERSE_BAD_LATITUDE;
    }
    if (disperse_max(high[0], -low[0]) > 360 * MOST_TURNS) {
        return DISPERSE_TOO_LARGE;
    }
    for (int shift = -360 * MOST_TURNS; shift <= 360 * MOST_TURNS; shift += 360) {
        if (low[0] + shift <= 180 && high[0] + shift >= -180) {
            double *copy = disperse_arena_take(scratch, size, 2 * sizeof *copy);
            for (size_t i = 0; copy && i < 2 * size; i++) {
                copy[i] = whole[i] + (i % 2 ? 0 : shift);
            }
            copies->rings[copies->count++] = (disperse_ring){copy, size, at.part};
        }
    }
    return scratch->has_failed ? DISPERSE_NO_MEMORY : DISPERSE_OK;
}

disperse_status disperse_globe_unroll(disperse_ring_list *list, disperse_arena *scratch) {
    const disperse_ring *rings = list->rings;
    const size_t count = list->count;
    *list =
        (disperse_ring_list){disperse_arena_take(scratch, count, MOST_COPIES * sizeof *rings), 0};
    if (!list->rings) {
        return DISPERSE_NO_MEMORY;
    }
    for (size_t first = 0, end = 0; first < count; first = end) {
        bool leaves_pole = false;
        for (; end < count && rings[end].part == rings[first].part; end++) {
            leaves_pole |= !is_at_pole(rings[end]);
        }
        for (size_t i = first; i < end; i++) {
            if (!leaves_pole || !is_at_pole(rings[i])) {
                DISPERSE_TRY(copy_ring(rings[i], scratch, list));
            }
        }
    }
    return DISPERSE_OK;
}
