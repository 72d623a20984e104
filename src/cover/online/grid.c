/* Grid: the balls are the cubes of a fixed grid with a corner at the origin. */
#include "cover/online/algorithms.h"

void disperse_cover_grid_centre(disperse_cover_shape shape, const double *point, double *centre) {
    for (size_t axis = 0; axis < shape.dimension; axis++) {
        centre[axis] = (2 * floor(point[axis] / (2 * shape.radius)) + 1) * shape.radius;
    }
}

size_t disperse_cover_grid_ball(const disperse_cover_index *balls, const double *point) {
    double centre[DISPERSE_COVER_MAX_DIMENSION];
    disperse_cover_grid_centre(balls->shape, point, centre);
    const size_t ball = disperse_cover_index_nearest(balls, centre);
    for (size_t axis = 0; ball != DISPERSE_NONE && axis < balls->shape.dimension; axis++) {
        if (disperse_cover_index_position(balls, ball)[axis] != centre[axis]) {
            return DISPERSE_NONE;
        }
    }
    return ball;
}
