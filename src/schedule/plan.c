#include "schedule/plan.h"

#include "place/obstacles.h"

#include <math.h>

double disperse_plan_room(const disperse_plan *plan, const double *point) {
    const disperse_domain *domain = plan->domain;
    const double depth = plan->margin_share > 0
                             ? domain->shape->depth(domain, point) / plan->margin_share
                             : (double)INFINITY;
    return depth > 0 && plan->existing.count > 0
               ? disperse_obstacles_distance(&plan->existing, domain, point, depth)
               : depth;
}

void disperse_plan_visit(const disperse_plan *plan, const disperse_ranked_tree *tree,
                         const double *centre, const double *radius, disperse_ranked_visitor *visit,
                         void *context) {
    disperse_ranked_tree_visit(tree, centre, radius, visit, context);
    if (disperse_domain_is_cycle(plan->domain)) {
        const double length = plan->domain->high[0];
        const double image = *centre < length / 2 ? *centre + length : *centre - length;
        disperse_ranked_tree_visit(tree, &image, radius, visit, context);
    }
}
