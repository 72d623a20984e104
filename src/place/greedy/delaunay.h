/* An insert-only Delaunay triangulation inside one huge triangle.
 *
 * An edge is flipped only when rounding cannot be the reason, so the triangulation stays valid,
 * and is Delaunay to within rounding. Coordinates should be scaled to about 1. */
#ifndef DISPERSE_PLACE_GREEDY_DELAUNAY_H
#define DISPERSE_PLACE_GREEDY_DELAUNAY_H

#include "disperse/core.h"

#define DISPERSE_DELAUNAY_MAX_VERTICES ((size_t)1 << 28)

/* A link names a triangle and one of its corners, as 4 * triangle + corner. */
#define DISPERSE_DELAUNAY_NO_LINK UINT32_MAX

typedef struct disperse_vertex {
    double x, y;
    double depth; /* the owner's */
} disperse_vertex;

typedef struct disperse_triangle {
    uint32_t corners[3]; /* anticlockwise */
    uint32_t facing[3];  /* the link to the corner across the edge opposite each corner */
} disperse_triangle;

/* Starts as zeros. */
typedef struct disperse_delaunay {
    disperse_vertex *vertices;
    disperse_triangle *triangles;
    size_t vertex_count, vertex_capacity;
    size_t triangle_count, triangle_capacity;
} disperse_delaunay;

/* Makes room for `more` vertices and their triangles; false when memory runs out. */
bool disperse_delaunay_reserve(disperse_delaunay *mesh, const disperse_allocator *allocator,
                               size_t more);
void disperse_delaunay_free(disperse_delaunay *mesh, const disperse_allocator *allocator);

/* Needs room for three vertices. They go far from the disk that will hold all the others. */
void disperse_delaunay_enclose(disperse_delaunay *mesh, double x, double y, double radius);

/* Walks from triangle `start` to the one that holds the point. DISPERSE_NONE if rounding sends
 * the walk in circles. */
size_t disperse_delaunay_locate(const disperse_delaunay *mesh, size_t start, double x, double y);

/* Inserts a vertex into the triangle that holds it. Afterwards that triangle, like all the others
 * that changed, has the vertex as corner 0; disperse_delaunay_next_around goes through them. */
void disperse_delaunay_insert(disperse_delaunay *mesh, size_t triangle, disperse_vertex vertex);

static inline size_t disperse_delaunay_next_around(const disperse_delaunay *mesh, size_t triangle) {
    return mesh->triangles[triangle].facing[1] / 4;
}

/* A triangle that was made with the vertex, and so is still near it. */
static inline size_t disperse_delaunay_triangle_near(size_t vertex) {
    return vertex < 3 ? 0 : 2 * (vertex - 2);
}

#endif
