#include "place/greedy/delaunay.h"

#include "core/invariant.h"
#include "core/memory.h"
#include "core/numbers.h"

bool disperse_delaunay_reserve(disperse_delaunay *mesh, const disperse_allocator *allocator,
                               size_t more) {
    return DISPERSE_RESERVE(allocator, mesh->vertices, mesh->vertex_capacity,
                            mesh->vertex_count + more) &&
           DISPERSE_RESERVE(allocator, mesh->triangles, mesh->triangle_capacity,
                            mesh->triangle_count + 2 * more);
}

void disperse_delaunay_free(disperse_delaunay *mesh, const disperse_allocator *allocator) {
    disperse_release(allocator, mesh->vertices);
    disperse_release(allocator, mesh->triangles);
    *mesh = (disperse_delaunay){0};
}

void disperse_delaunay_enclose(disperse_delaunay *mesh, double x, double y, double radius) {
    mesh->vertices[0] = (disperse_vertex){x - 4 * radius, y - 2 * radius, -(double)INFINITY};
    mesh->vertices[1] = (disperse_vertex){x + 4 * radius, y - 2 * radius, -(double)INFINITY};
    mesh->vertices[2] = (disperse_vertex){x, y + 4 * radius, -(double)INFINITY};
    mesh->triangles[0] = (disperse_triangle){
        {0, 1, 2},
        {DISPERSE_DELAUNAY_NO_LINK, DISPERSE_DELAUNAY_NO_LINK, DISPERSE_DELAUNAY_NO_LINK}};
    mesh->vertex_count = 3;
    mesh->triangle_count = 1;
}

size_t disperse_delaunay_locate(const disperse_delaunay *mesh, size_t start, double x, double y) {
    for (size_t steps = 0; steps <= mesh->triangle_count; steps++) {
        const disperse_triangle *at = &mesh->triangles[start];
        const disperse_vertex *a = &mesh->vertices[at->corners[0]];
        const disperse_vertex *b = &mesh->vertices[at->corners[1]];
        const disperse_vertex *c = &mesh->vertices[at->corners[2]];
        /* Both triangles of an edge compare the same two products, so they cannot disagree. */
        if ((b->x - x) * (c->y - y) < (b->y - y) * (c->x - x)) {
            start = at->facing[0] / 4;
        } else if ((c->x - x) * (a->y - y) < (c->y - y) * (a->x - x)) {
            start = at->facing[1] / 4;
        } else if ((a->x - x) * (b->y - y) < (a->y - y) * (b->x - x)) {
            start = at->facing[2] / 4;
        } else {
            return start;
        }
    }
    return DISPERSE_NONE;
}

/* 1 when `new` is certainly inside the circle through the anticlockwise a, b, c; -1 when it is
 * certainly outside. */
static int encircling(const disperse_vertex *new, const disperse_vertex *a,
                      const disperse_vertex *b, const disperse_vertex *c) {
    const double ax = a->x - new->x;
    const double ay = a->y - new->y;
    const double bx = b->x - new->x;
    const double by = b->y - new->y;
    const double cx = c->x - new->x;
    const double cy = c->y - new->y;
    const double a_lift = ax * ax + ay * ay;
    const double b_lift = bx * bx + by * by;
    const double c_lift = cx * cx + cy * cy;
    const double determinant =
        a_lift * (bx * cy - by * cx) + b_lift * (cx * ay - cy * ax) + c_lift * (ax * by - ay * bx);
    const double magnitude = a_lift * (fabs(bx * cy) + fabs(by * cx)) +
                             b_lift * (fabs(cx * ay) + fabs(cy * ax)) +
                             c_lift * (fabs(ax * by) + fabs(ay * bx));
    /* Each term has passed through about ten roundings of half an epsilon. */
    const double error = 8 * DBL_EPSILON * magnitude;
    return (determinant > error) - (determinant < -error);
}

/* A tiny triangle cannot be judged from afar, so a second look is taken from one of its corners. */
static bool is_encircled(const disperse_vertex *new, const disperse_vertex *a,
                         const disperse_vertex *b, const disperse_vertex *c) {
    const int sign = encircling(new, a, b, c);
    return sign != 0 ? sign > 0 : encircling(a, new, b, c) < 0;
}

static void point_back(disperse_triangle *triangles, uint32_t link, uint32_t back) {
    if (link != DISPERSE_DELAUNAY_NO_LINK) {
        triangles[link / 4].facing[link % 4] = back;
    }
}

static void split(disperse_delaunay *mesh, uint32_t triangle, uint32_t vertex) {
    const disperse_triangle old = mesh->triangles[triangle];
    const uint32_t fresh = (uint32_t)mesh->triangle_count;
    const uint32_t thirds[3] = {triangle, fresh, fresh + 1};
    for (size_t i = 0; i < 3; i++) {
        const size_t next = (i + 1) % 3;
        const size_t previous = (i + 2) % 3;
        mesh->triangles[thirds[i]] =
            (disperse_triangle){{vertex, old.corners[next], old.corners[previous]},
                                {old.facing[i], 4 * thirds[next] + 2, 4 * thirds[previous] + 1}};
        point_back(mesh->triangles, old.facing[i], 4 * thirds[i]);
    }
    mesh->triangle_count += 2;
}

/* Flips the edge opposite the new vertex, if the triangle beyond it is no longer empty. */
static bool flip(disperse_delaunay *mesh, uint32_t triangle) {
    static const unsigned char cyclic[] = {0, 1, 2, 0, 1};
    disperse_triangle *inner = &mesh->triangles[triangle];
    const uint32_t link = inner->facing[0];
    if (link == DISPERSE_DELAUNAY_NO_LINK) {
        return false;
    }
    const uint32_t beyond = link / 4;
    disperse_triangle *outer = &mesh->triangles[beyond];
    DISPERSE_ASSERT(outer->facing[link % 4] == 4 * triangle);
    const uint32_t apex = outer->corners[link % 4];
    const disperse_vertex *vertices = mesh->vertices;
    if (!is_encircled(&vertices[inner->corners[0]], &vertices[inner->corners[1]], &vertices[apex],
                      &vertices[inner->corners[2]])) {
        return false;
    }
    const uint32_t first_side = outer->facing[cyclic[link % 4 + 1]];
    const uint32_t second_side = outer->facing[cyclic[link % 4 + 2]];
    *outer = (disperse_triangle){{inner->corners[0], apex, inner->corners[2]},
                                 {second_side, inner->facing[1], 4 * triangle + 1}};
    point_back(mesh->triangles, first_side, 4 * triangle);
    point_back(mesh->triangles, second_side, 4 * beyond);
    point_back(mesh->triangles, inner->facing[1], 4 * beyond + 1);
    inner->corners[2] = apex;
    inner->facing[0] = first_side;
    inner->facing[1] = 4 * beyond + 2;
    return true;
}

void disperse_delaunay_insert(disperse_delaunay *mesh, size_t triangle, disperse_vertex vertex) {
    DISPERSE_ASSERT(mesh->triangle_count == 2 * mesh->vertex_count - 5); /* Euler's formula */
    DISPERSE_ASSERT(mesh->triangle_count + 2 <= mesh->triangle_capacity);
    mesh->vertices[mesh->vertex_count] = vertex;
    split(mesh, (uint32_t)triangle, (uint32_t)mesh->vertex_count++);
    size_t at = triangle;
    for (;;) {
        if (!flip(mesh, (uint32_t)at)) {
            at = disperse_delaunay_next_around(mesh, at);
            if (at == triangle) {
                return;
            }
        }
    }
}
