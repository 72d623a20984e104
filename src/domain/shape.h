/* The inside of a domain, and what each kind fills in. */
#ifndef DISPERSE_DOMAIN_SHAPE_H
#define DISPERSE_DOMAIN_SHAPE_H

#include "core/memory.h"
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
    void (*release)(disperse_domain *domain); /* what is not in the arena */
} disperse_shape;

extern const disperse_shape disperse_box_shape; /* which other kinds may turn out to have */

/* A kind with more to store makes this the first member of its own struct. */
struct disperse_domain {
    const disperse_shape *shape;
    disperse_shape own_shape; /* what that points at, so that a constructor can vary it */
    disperse_allocator allocator;
    disperse_arena arena;
    size_t dimension;       /* of its own coordinates */
    size_t given_dimension; /* of the caller's */
    double globe_radius;    /* if positive, own coordinates are unit vectors */
    bool convex;
    bool is_boundless;                     /* the whole globe */
    size_t depth_cost;                     /* of one query, in distances between two points */
    double resolution;                     /* lengths below this are rounding noise */
    double diameter;                       /* of the bounding box */
    double most_depth;                     /* no point has more; may be infinite */
    const double *outline, *given_outline; /* edges in own coordinates, and in the caller's */
    size_t outline_count, given_outline_count;
    const double *given_low, *given_high; /* the bounding box in the caller's */
    double low[DISPERSE_DOMAIN_MAX_DIMENSION], high[DISPERSE_DOMAIN_MAX_DIMENSION];
    double centre[DISPERSE_DOMAIN_MAX_DIMENSION]; /* the deepest point, in all but two kinds */
};

/* Starts every constructor: checks what all are given, and allocates `size` bytes, all zeros after
 * the common fields. */
disperse_status disperse_domain_begin(const disperse_shape *shape, size_t size, size_t dimension,
                                      const disperse_domain_options *options,
                                      disperse_domain **domain);

/* Ends it: returns `status`, and frees the domain if that is a failure. */
disperse_status disperse_domain_end(disperse_status status, disperse_domain **domain);

/* Sets the bounding box and what follows from it, if it is valid and doubles can resolve it. */
disperse_status disperse_domain_set_box(disperse_domain *domain, const double *low,
                                        const double *high);

/* Grows a box to hold the points. */
void disperse_box_extend(size_t dimension, size_t count, const double *points, double *low,
                         double *high);

/* The depth of a point, and the largest depth in a cell, in the bounding box. */
double disperse_box_depth(const disperse_domain *domain, const double *point);
double disperse_box_deepest_in_cell(const disperse_domain *domain, const double *centre,
                                    const double *half_sides);

/* The `import_point` that takes the caller's bounding box to the unit cube. */
void disperse_box_normalize(const disperse_domain *domain, const double *given, double *point);

#endif
