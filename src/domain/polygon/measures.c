/* How many points a polygon can hold, from its area, perimeter and depths. METHOD.md has the
 * arguments. */
#include "domain/polygon/polygon.h"

enum { LEVELS_AN_OCTAVE = 16 }; /* neighbouring depths of the ladder differ by 4% */

/* The survey's finest cells have a half side of the perimeter or the bounding box's side over one
 * of the first two, and deeper ones grow with the third. That keeps it to some 30,000 cells. */
enum { CELLS_ALONG_BOUNDARY = 1200, CELLS_ALONG_SIDE = 128, CELLS_ACROSS_DEPTH = 8 };

/* More than the relative rounding in a sum of the survey's areas. */
static const double survey_error = 1e-9;

/* Cutting edges leaves gaps of rounding size, so sums over them get a generous allowance. */
static double allowance(const disperse_domain *domain, size_t edges) {
    return DISPERSE_TOUCHING * domain->resolution * (double)edges;
}

/* The ladder's depths fall from the diameter; this is the first rung not above `depth`. */
static size_t level_of(const disperse_domain *domain, double depth) {
    const double level = ceil(LEVELS_AN_OCTAVE * log2(domain->diameter / depth));
    return (size_t)disperse_clamp(level, 0, DISPERSE_DEPTH_LEVELS);
}

/* Credits each cell's area to the deepest level that it may reach. */
static void survey(disperse_measures *measures, const disperse_domain *domain, const double *centre,
                   double half_side, double finest) {
    const double depth = domain->shape->depth(domain, centre);
    const double reach = disperse_round_up(half_side * DISPERSE_SQRT2) + domain->resolution;
    measures->inradius = disperse_max(measures->inradius, depth);
    if (depth + reach <= 0) {
        return;
    }
    if (half_side > disperse_max(finest, depth / (2 * CELLS_ACROSS_DEPTH))) {
        for (int quarter = 0; quarter < 4; quarter++) {
            const double inner[2] = {centre[0] + (quarter & 1 ? half_side : -half_side) / 2,
                                     centre[1] + (quarter & 2 ? half_side : -half_side) / 2};
            survey(measures, domain, inner, half_side / 2, finest);
        }
        return;
    }
    const size_t level = level_of(domain, depth + reach);
    if (level < DISPERSE_DEPTH_LEVELS) {
        measures->area_deeper[level] += 4 * half_side * half_side;
    }
}

void disperse_polygon_measure(disperse_polygon_domain *self) {
    disperse_domain *domain = &self->base;
    disperse_measures *measures = &self->measures;
    const disperse_edge_tree *tree = &self->outline;
    disperse_sum area = {0};
    size_t loose_ends = 0;
    domain->convex = true;
    for (size_t i = 0; i < tree->count; i++) {
        double normal[2];
        disperse_sum_add(&area, disperse_edge_side(&tree->edges[i], domain->centre) / 2);
        measures->perimeter += disperse_edge_normal(&tree->edges[i], normal);
        measures->loops += self->neighbours[i].next != i + 1;
        loose_ends += self->neighbours[i].next == DISPERSE_NONE;
        const size_t next = (i + 1) % tree->count;
        domain->convex &= self->neighbours[i].next == next &&
                          disperse_edge_side(&tree->edges[i], tree->edges[next].to) >= 0;
    }
    const double doubt =
        allowance(domain, 4 * loose_ends) + DISPERSE_ROUNDING * measures->perimeter;
    measures->area = disperse_sum_value(area) + doubt * domain->diameter +
                     allowance(domain, 1) * measures->perimeter;
    measures->perimeter +=
        allowance(domain, 4 * loose_ends) + DBL_EPSILON * measures->perimeter * (double)tree->count;

    const double side =
        disperse_max(domain->high[0] - domain->low[0], domain->high[1] - domain->low[1]);
    const double finest =
        disperse_min(measures->perimeter / CELLS_ALONG_BOUNDARY, side / CELLS_ALONG_SIDE);
    survey(measures, domain, domain->centre, side / 2, finest);
    for (size_t level = 1; level < DISPERSE_DEPTH_LEVELS; level++) {
        measures->area_deeper[level] += measures->area_deeper[level - 1];
    }
}

/* At least the area of the points that are `depth` or more inside. */
static double inner_area(const disperse_measures *measures, const disperse_domain *domain,
                         double depth) {
    const double root = disperse_max(sqrt(measures->area) - depth * sqrt(DISPERSE_PI), 0);
    const size_t level = level_of(domain, depth);
    return level < DISPERSE_DEPTH_LEVELS
               ? disperse_min(root * root, measures->area_deeper[level] * (1 + survey_error))
               : root * root;
}

/* Oler's inequality, on the part that is deep enough. */
static bool convex_may_hold(const disperse_measures *measures, size_t count, double spacing,
                            double depth) {
    double area = measures->area / spacing / spacing;
    double perimeter = measures->perimeter / spacing;
    const double inset = depth / spacing;
    /* Each unit of inner perimeter adds to the count, and takes from the area. Whichever weighs
     * more decides whether its least or its greatest length is the safe one. */
    if (inset > DISPERSE_SQRT3 / 4) {
        perimeter *= measures->inradius > depth ? 1 - depth / measures->inradius : 0;
    } else {
        perimeter -= 2 * DISPERSE_PI * inset;
    }
    area -= inset * (perimeter + DISPERSE_PI * inset);
    return (double)count <= 2 / DISPERSE_SQRT3 * area + perimeter / 2 + 1;
}

bool disperse_polygon_may_hold(const disperse_domain *domain, size_t count, double spacing,
                               double depth) {
    const disperse_measures *measures = &((const disperse_polygon_domain *)domain)->measures;
    if (domain->convex && !convex_may_hold(measures, count, spacing, depth)) {
        return false;
    }
    /* Each point owns a hexagon's worth of the disk of this radius round it. */
    const double radius = spacing / DISPERSE_SQRT3;
    const double owned = (double)count * DISPERSE_SQRT3 / 2 * spacing * spacing;
    if (depth > 0 && inner_area(measures, domain, depth) == 0) {
        return false;
    }
    const double beyond = radius - depth;
    return owned <= (beyond < 0
                         ? inner_area(measures, domain, -beyond)
                         : measures->area + beyond * (measures->perimeter +
                                                      measures->loops * DISPERSE_PI * beyond));
}
