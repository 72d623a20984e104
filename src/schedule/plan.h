/* The problem that the scheduling methods share, and its distances. */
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

/* The distance from a point to the boundary, where it counts, and to the existing points. */
double disperse_plan_room(const disperse_plan *plan, const double *point);

/* As disperse_ranked_tree_visit, but on a cycle the short way round too. */
void disperse_plan_visit(const disperse_plan *plan, const disperse_ranked_tree *tree,
                         const double *centre, const double *radius, disperse_ranked_visitor *visit,
                         void *context);

#endif
