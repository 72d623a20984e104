/* The inside of a domain, and the questions that algorithms ask of one. */
#ifndef DISPERSE_DOMAIN_DOMAIN_H
#define DISPERSE_DOMAIN_DOMAIN_H

#include "disperse/domain.h"

/* Any convex region of one dimension is a box. */
typedef enum disperse_domain_kind {
    DISPERSE_DOMAIN_BOX,
    DISPERSE_DOMAIN_BALL,
    DISPERSE_DOMAIN_CYCLE,
    DISPERSE_DOMAIN_POLYGON,
    DISPERSE_DOMAIN_POLYTOPE,
    DISPERSE_DOMAIN_ORACLE
} disperse_domain_kind;

enum { DISPERSE_VICINITY_EDGES = 24 };

/* The few edges that can be nearest anywhere in a small ball, which spare queries there the
 * index. No edges means that it does not apply. */
typedef struct disperse_vicinity {
    size_t count;
    size_t edges[DISPERSE_VICINITY_EDGES];
} disperse_vicinity;

/* A piece of boundary, as seen from a point. */
typedef struct disperse_wall {
    double depth;                                 /* the distance to it, negative beyond it */
    double normal[DISPERSE_DOMAIN_MAX_DIMENSION]; /* the unit direction in which `depth` rises */
} disperse_wall;

/* Gathers the nearest `capacity` walls that are less than `reach` deep. */
typedef struct disperse_wall_list {
    disperse_wall *walls;
    size_t count, capacity;
    double reach;
} disperse_wall_list;

/* Returns the new wall's normal to fill in, or null when the wall is too far to be listed. */
static inline double *disperse_wall_list_add(disperse_wall_list *list, double depth) {
    if (!(depth < list->reach)) {
        return NULL;
    }
    size_t slot = list->count;
    if (slot < list->capacity) {
        list->count++;
    } else {
        slot = 0;
        for (size_t i = 1; i < list->count; i++) {
            slot = list->walls[i].depth > list->walls[slot].depth ? i : slot;
        }
        if (depth >= list->walls[slot].depth) {
            return NULL;
        }
    }
    list->walls[slot].depth = depth;
    return list->walls[slot].normal;
}

/* What differs between the kinds. Only `depth` is required; see the functions below. */
typedef struct disperse_shape {
    disperse_domain_kind kind;
    double (*depth)(const disperse_domain *domain, const double *point);
    double (*deepest_in_cell)(const disperse_domain *domain, const double *centre,
                              const double *half_sides);
    void (*pull_inside)(const disperse_domain *domain, double *point, double margin);
    void (*walls)(const disperse_domain *domain, const double *point, disperse_wall_list *list);
    bool (*may_hold)(const disperse_domain *domain, size_t count, double spacing, bool boundary);
    void (*release)(disperse_domain *domain);
} disperse_shape;

/* A kind with more to store makes this the first member of its own struct. */
struct disperse_domain {
    const disperse_shape *shape;
    disperse_allocator allocator;
    size_t dimension;
    bool convex;
    size_t depth_cost; /* of one query, in distances between two points */
    double resolution; /* lengths below this are rounding noise */
    double diameter;   /* of the bounding box */
    const double *outline;
    size_t outline_count;
    double low[DISPERSE_DOMAIN_MAX_DIMENSION], high[DISPERSE_DOMAIN_MAX_DIMENSION];
    double centre[DISPERSE_DOMAIN_MAX_DIMENSION]; /* the deepest point, in all but two kinds */
};

/* The checks that start every constructor. It clears *domain and fills in *allocator. */
disperse_status disperse_domain_begin(size_t dimension, const disperse_domain_options *options,
                                      disperse_allocator *allocator, disperse_domain **domain);

/* Checks the bounding box, then allocates `size` bytes, all zeros after the common fields. */
disperse_status disperse_domain_make(const disperse_shape *shape, size_t size, size_t dimension,
                                     const double *low, const double *high,
                                     const disperse_allocator *allocator, disperse_domain **domain);

static inline bool disperse_domain_is_cycle(const disperse_domain *domain) {
    return domain->shape->kind == DISPERSE_DOMAIN_CYCLE;
}

/* With its ends apart or joined. */
static inline bool disperse_domain_is_segment(const disperse_domain *domain) {
    return domain->dimension == 1 && domain->shape->kind != DISPERSE_DOMAIN_ORACLE;
}

bool disperse_domain_is_square(const disperse_domain *domain);

/* The depth of a point, and the largest depth in a cell, in the bounding box. */
double disperse_box_depth(const disperse_domain *domain, const double *point);
double disperse_box_deepest_in_cell(const disperse_domain *domain, const double *centre,
                                    const double *half_sides);

/* An upper bound on the depth in a cell, from the kind's own formula; infinite without one. Depth
 * changes no faster than distance, so the centre's depth plus the half diagonal is another. */
double disperse_domain_deepest_in_cell(const disperse_domain *domain, const double *centre,
                                       const double *half_sides);

/* Only polygons have vicinities. */
disperse_vicinity disperse_domain_vicinity(const disperse_domain *domain, const double *centre,
                                           double radius);
double disperse_polygon_depth_near(const disperse_domain *domain, const disperse_vicinity *vicinity,
                                   const double *point);

/* An upper bound on the depth in a cell of a polygon that lies in the vicinity's ball. It is tight
 * along the middle of a corridor, and costs two depth queries. */
double disperse_polygon_ridge_depth(const disperse_domain *domain,
                                    const disperse_vicinity *vicinity, const double *centre,
                                    const double *half_sides);

/* The depth of a point in the vicinity's ball. */
static inline double disperse_domain_depth_near(const disperse_domain *domain,
                                                const disperse_vicinity *vicinity,
                                                const double *point) {
    return vicinity->count > 0 ? disperse_polygon_depth_near(domain, vicinity, point)
                               : domain->shape->depth(domain, point);
}

/* Moves a point that is less than `margin` deep to a nearby one that is about that deep. It can
 * miss, so it returns the depth reached. */
double disperse_domain_pull_inside(const disperse_domain *domain, double *point, double margin);

/* Writes the unit direction in which depth rises, judged over `step`; zeros where it is level. */
void disperse_domain_inward(const disperse_domain *domain, const double *point, double step,
                            double *direction);

/* Writes the walls whose depth at `point` is below `reach`, in no order, and returns their number.
 * Of more than `capacity` >= 1 it keeps the nearest, so the least depth is always the point's own.
 *
 * - Box, polytope: the plane of each face, from inside or outside.
 * - Ball: one wall. Oracle: one, by finite differences, with a zero normal where depth is level.
 * - Polygon, from inside: each edge that faces the point, and a reflex corner once for both of its
 *   edges. The sum of (reach - depth)^2 is continuous there, unless a convex corner is within reach
 *   behind a nearer wall. From outside: only the nearest point of the boundary.
 * - Cycle: none. */
size_t disperse_domain_walls(const disperse_domain *domain, const double *point, double reach,
                             disperse_wall *walls, size_t capacity);

/* An upper bound on the smallest distance among `count` points and, with `boundary`, from them to
 * the boundary. Infinite where there is no distance. */
double disperse_domain_spacing_bound(const disperse_domain *domain, size_t count, bool boundary);

#endif
