/* The points of a drifting lattice in the unit square, in order of falling clearance.
 *
 * A square lattice in the plane of w is refined, level after level, by the centres of its cells.
 * The map w = exp(a (x + i (y - 1/2))), with a = ln(2) / 2, carries it into the square with its
 * angles kept, and with a spacing that falls by sqrt(2) from left to right. So each level starts
 * on the left at the clearance where the last ended on the right. METHOD.md has the analysis. */
#ifndef DISPERSE_PLACE_DRIFT_LATTICE_H
#define DISPERSE_PLACE_DRIFT_LATTICE_H

#include "core/heap.h"
#include "core/kdtree.h"

/* The coarsest lattice, in the plane of w. Distances are exact for a spacing up to 0.02. */
typedef struct disperse_drift_frame {
    double origin[2];
    double spacing;
} disperse_drift_frame;

typedef struct disperse_drift_node {
    int32_t column, row; /* in steps of the level's grid */
    int32_t level;
    bool waiting; /* for room from the boundary or an obstacle, and so no longer its row's cursor */
} disperse_drift_node;

/* The owner sets the first three fields, and the rest starts as zeros. */
typedef struct disperse_drift_lattice {
    disperse_drift_frame frame;
    const disperse_allocator *allocator;
    const disperse_kdtree *obstacles; /* points placed before */
    int32_t levels;                   /* begun */
    double next_level_due;
    disperse_heap queue; /* nodes, keyed by clearance negated */
    disperse_drift_node *nodes;
    size_t node_count, node_capacity;
} disperse_drift_lattice;

/* The distance to the square's boundary and the obstacles, up to `limit`; not positive outside. */
double disperse_drift_room(const disperse_kdtree *obstacles, const double *position, double limit);

/* As an algorithm's `next`. O(log n), and O(sqrt n) where a level begins. */
disperse_status disperse_drift_lattice_next(disperse_drift_lattice *lattice, double *position,
                                            double *clearance);
void disperse_drift_lattice_free(disperse_drift_lattice *lattice);

#endif
