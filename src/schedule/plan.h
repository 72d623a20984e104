/* The problem, its objective, and the scheduling methods that share them. Those that return a bool
 * are false when memory runs out. */
#ifndef DISPERSE_SCHEDULE_PLAN_H
#define DISPERSE_SCHEDULE_PLAN_H

#include "core/kdtree.h"
#include "domain/domain.h"
#include "schedule/ranked_tree.h"
#include "schedule/timeline.h"

typedef struct disperse_plan {
    const disperse_domain *domain;
    disperse_allocator allocator;
    double margin_share; /* see disperse_room_at_depth */
    disperse_kdtree existing;
    disperse_timeline timeline;
    double *bounds; /* on the smallest distance, by crowd, up to twice the peak; 0 without one */
} disperse_plan;

/* Stays that share a lane never overlap, and take the same position. */
typedef struct disperse_lanes {
    uint32_t *of_stay;
    size_t count;
} disperse_lanes;

typedef struct disperse_score {
    double integral;
    double least; /* distance ever present; infinite without one */
} disperse_score;

/* The distance from a point to the boundary, where it counts, and to the existing points. */
double disperse_plan_room(const disperse_plan *plan, const double *point);

/* As disperse_ranked_tree_visit, but on a cycle the short way round too. */
void disperse_plan_visit(const disperse_plan *plan, const disperse_ranked_tree *tree,
                         const double *centre, const double *radius, disperse_ranked_visitor *visit,
                         void *context);

/* The score when each lane is at its position; with null lanes, each stay is. */
bool disperse_plan_score(const disperse_plan *plan, const disperse_lanes *lanes,
                         const double *positions, disperse_score *score);

/* No positions give a larger integral. */
double disperse_plan_bound(const disperse_plan *plan);

typedef enum disperse_colouring {
    DISPERSE_BY_LAYERS,
    DISPERSE_EARLIEST_FIRST,
    DISPERSE_WEIGHTIEST_FIRST, /* needs the plan's bounds */
    DISPERSE_COLOURINGS
} disperse_colouring;

/* Fills in lanes that have room for every stay. */
bool disperse_assign_lanes(const disperse_plan *plan, disperse_colouring colouring,
                           disperse_lanes *lanes);

/* On a segment or a cycle, writes `count` positions that are evenly spaced at the crowd that
 * matters most. */
bool disperse_even_positions(const disperse_plan *plan, size_t count, double *positions);

/* Moves each stay's position to raise the integral, which never falls; nor does the least distance,
 * below half of what it was. On DISPERSE_CANCELLED the two still agree. Progress runs from `done`
 * to 1. */
disperse_status disperse_ascend(const disperse_plan *plan, const disperse_progress *progress,
                                double done, double *positions, double *integral);

#endif
