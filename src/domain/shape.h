/* The inside of a domain, and what each kind fills in. */
#ifndef DISPERSE_DOMAIN_SHAPE_H
#define DISPERSE_DOMAIN_SHAPE_H

#include "disperse/domain.h"

/* Any convex region of one dimension is a box. */
typedef enum disperse_domain_kind {
    DISPERSE_DOMAIN_BOX,
    DISPERSE_DOMAIN_BALL,
    DISPERSE_DOMAIN_CYCLE,
    DISPERSE_DOMAIN_POLYGON,
    DISPERSE_DOMAIN_POLYTOPE,
    DISPERSE_DOMAIN_ORACLE,
    DISPERSE_DOMAIN_SITES,
    DISPERSE_DOMAIN_GLOBE
} disperse_domain_kind;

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

enum { DISPERSE_VICINITY_EDGES = 24 }; /* past this, the index is as quick as a scan */

/* The few edges that can be nearest anywhere in a small ball, which spare queries there the
 * index. No edges means that it does not apply. */
typedef struct disperse_vicinity {
    size_t count;
    size_t edges[DISPERSE_VICINITY_EDGES];
} disperse_vicinity;

/* What differs between the kinds. Only `depth` is required; domain.h describes each. */
typedef struct disperse_shape {
    disperse_domain_kind kind;
    double (*depth)(const disperse_domain *domain, const double *point);
    double (*deepest_in_cell)(const disperse_domain *domain, const double *centre,
                              const double *half_sides);
    void (*pull_inside)(const disperse_domain *domain, double *point, double margin);
    void (*walls)(const disperse_domain *domain, const double *point, disperse_wall_list *list);
    bool (*may_hold)(const disperse_domain *domain, size_t count, double spacing, double depth);
    disperse_vicinity (*vicinity)(const disperse_domain *domain, const double *centre,
                                  double radius);
    double (*depth_near)(const disperse_domain *domain, const disperse_vicinity *vicinity,
                         const double *point);
    /* For a domain that has coordinates of its own: from the caller's, and back. */
    void (*import_point)(const disperse_domain *domain, const double *given, double *point);
    void (*export_point)(const disperse_domain *domain, const double *point, double *given);
    bool (*cuts_box)(const disperse_domain *domain, const double *centre, const double *half_sides);
    void (*release)(disperse_domain *domain);
} disperse_shape;

/* A kind with more to store makes this the first member of its own struct. */
struct disperse_domain {
    const disperse_shape *shape;
    disperse_allocator allocator;
    size_t dimension;       /* of its own coordinates */
    size_t given_dimension; /* of the caller's */
    double globe_radius;    /* if positive, own coordinates are unit vectors */
    bool convex;
    bool is_boundless; /* the whole globe */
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

/* Whether a box is valid and doubles can resolve it. Writes its resolution. */
disperse_status disperse_domain_check_bounds(size_t dimension, const double *low,
                                             const double *high, double *resolution);

/* Checks the bounding box, then allocates `size` bytes, all zeros after the common fields. */
disperse_status disperse_domain_make(const disperse_shape *shape, size_t size, size_t dimension,
                                     const double *low, const double *high,
                                     const disperse_allocator *allocator, disperse_domain **domain);

#endif
