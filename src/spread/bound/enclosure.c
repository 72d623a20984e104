#include "spread/bound/enclosure.h"

#include "core/spacing.h"

double disperse_ball_spacing(disperse_metric metric, size_t count) {
    if (metric == DISPERSE_METRIC_LINF) {
        return disperse_round_up(2 / (ceil(sqrt((double)count)) - 1));
    }
    return disperse_disk_spacing(count);
}

void disperse_hull_start(disperse_hull *hull, disperse_metric metric, const double *origin) {
    *hull = (disperse_hull){.metric = metric,
                            .sides = metric == DISPERSE_METRIC_LINF ? 4 : DISPERSE_HULL_SIDES,
                            .origin = {origin[0], origin[1]}};
    const size_t quarter = hull->sides / 4;
    for (size_t side = 0; side < hull->sides; side++) {
        const double angle = DISPERSE_PI / 2 * (double)side / (double)quarter;
        hull->normals[side][0] = side < quarter ? cos(angle) : -hull->normals[side - quarter][1];
        hull->normals[side][1] = side < quarter ? sin(angle) : hull->normals[side - quarter][0];
        hull->support[side] = -(double)INFINITY;
    }
}

void disperse_hull_add(disperse_hull *hull, const double *centre, double radius) {
    const double x = centre[0] - hull->origin[0];
    const double y = centre[1] - hull->origin[1];
    for (size_t side = 0; side < hull->sides; side++) {
        const double reach = x * hull->normals[side][0] + y * hull->normals[side][1] + radius;
        hull->support[side] = disperse_max(hull->support[side], reach);
    }
    hull->magnitude = disperse_max(hull->magnitude, fabs(x) + fabs(y) + radius);
    hull->count++;
}

/* Points more than d apart lie in different cells of any grid whose cells are at most d wide, so
 * a grid with fewer cells than points bounds d by the longer side of a cell. */
static double rectangle_spacing(double width, double height, size_t count, double known) {
    if (ceil(width / known) * ceil(height / known) >= (double)count) {
        return known;
    }
    const double shorter = disperse_min(width, height);
    const double longer = disperse_max(width, height);
    for (size_t across = 1; across * across < count; across++) {
        const size_t along = (count - 1) / across;
        const double side = disperse_max(shorter / (double)across, longer / (double)along);
        known = disperse_min(known, disperse_round_up(side));
    }
    return known;
}

double disperse_hull_spacing(const disperse_hull *hull, double known) {
    if (hull->count < 2) {
        return known;
    }
    /* Moving every side out by this covers the rounding in the supports and in the sums below. */
    const double margin = (double)hull->sides * DISPERSE_ROUNDING * hull->magnitude;
    const double *support = hull->support;
    if (hull->metric == DISPERSE_METRIC_LINF) {
        return rectangle_spacing(support[0] + support[2] + margin, support[1] + support[3] + margin,
                                 hull->count, known);
    }
    const double cosine = hull->normals[1][0];
    const double per_sine = 1 / hull->normals[1][1];
    double area = 0;
    double perimeter = 0;
    for (size_t side = 0; side < DISPERSE_HULL_SIDES; side++) {
        const double distance = support[side] + margin;
        const double beside = support[(side + 1) % DISPERSE_HULL_SIDES] +
                              support[(side + DISPERSE_HULL_SIDES - 1) % DISPERSE_HULL_SIDES];
        const double length = (beside + 2 * margin - 2 * cosine * distance) * per_sine;
        area += length * distance / 2;
        perimeter += length;
    }
    area += margin * hull->magnitude * DISPERSE_HULL_SIDES;
    return disperse_min(disperse_oler_spacing(area, perimeter, hull->count), known);
}
