#include "core/sphere.h"

void disperse_sphere_position(const double *point, double *position) {
    /* Whole turns come off exactly in degrees, and would not in radians. */
    const double degrees = fabs(point[0]) <= 180 ? point[0] : remainder(point[0], 360);
    const double longitude = degrees * DISPERSE_DEGREE;
    const double latitude = point[1] * DISPERSE_DEGREE;
    position[0] = cos(latitude) * cos(longitude);
    position[1] = cos(latitude) * sin(longitude);
    position[2] = sin(latitude);
}

void disperse_sphere_point(const double *position, double *point) {
    const double latitude = atan2(position[2], hypot(position[0], position[1]));
    point[0] = disperse_clamp(atan2(position[1], position[0]) / DISPERSE_DEGREE, -180, 180);
    point[1] = disperse_clamp(latitude / DISPERSE_DEGREE, -90, 90);
}

double disperse_sphere_chord(double angle) {
    return angle < DISPERSE_PI ? 2 * sin(angle / 2) : disperse_round_up(2);
}
