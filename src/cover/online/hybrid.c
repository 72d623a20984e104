/* Hybrid: a lone point gets a disk of its own, and crowded points share a hexagonal tiling, which
 * is the thinnest way to cover the plane. */
#include "cover/online/algorithms.h"

/* A point is lone when no centre is within this many radii. */
static const double lone_radii = 3;

/* Cells are this much of the largest that fit, so that rounding never leaves a corner outside. */
static const double cell_scale = 1 - 0x1p-12;

static void hexagon_centre(double radius, const double *point, double *centre) {
    /* The centres form two rectangular grids, one in the middle of the other's cells. */
    const double periods[2] = {DISPERSE_SQRT3 * cell_scale * radius, 3 * cell_scale * radius};
    double corner[2];
    double middle[2];
    for (size_t axis = 0; axis < 2; axis++) {
        const double place = point[axis] / periods[axis];
        corner[axis] = floor(place + 0.5) * periods[axis];
        middle[axis] = (floor(place) + 0.5) * periods[axis];
    }
    const bool corner_is_nearer =
        disperse_squared_distance(point, corner, 2) <= disperse_squared_distance(point, middle, 2);
    centre[0] = corner_is_nearer ? corner[0] : middle[0];
    centre[1] = corner_is_nearer ? corner[1] : middle[1];
}

void disperse_cover_hybrid_centre(const disperse_cover_index *balls, const double *point,
                                  double *centre) {
    if (disperse_cover_index_any_within(balls, point, lone_radii)) {
        hexagon_centre(balls->shape.radius, point, centre);
    } else {
        centre[0] = point[0];
        centre[1] = point[1];
    }
}
