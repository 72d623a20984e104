#include "core/sphere.h"

void disperse_sphere_position(const double *point, double *position) {
    const double longitude = disperse_sphere_longitude(point[0]) * DISPERSE_DEGREE;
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

void disperse_sphere_normalise(double *vector) {
    const double length = disperse_norm(vector);
    for (size_t axis = 0; axis < DISPERSE_SPHERE_AXES; axis++) {
        vector[axis] = length > 0 ? vector[axis] / length : axis == 0;
    }
}

void disperse_sphere_tangent(const double *position, const double *way, double *tangent) {
    double aside[DISPERSE_SPHERE_AXES];
    disperse_cross(position, way, aside);
    disperse_cross(aside, position, tangent);
    disperse_sphere_normalise(tangent);
}

/* Seen along the axis that faces it most, a small box holds a sheet between two heights. */
bool disperse_sphere_fit_box(double *centre, double *half_sides) {
    const double steep = 0.1; /* a squared height below which roots magnify rounding */
    size_t up = fabs(centre[1]) > fabs(centre[0]);
    up = fabs(centre[2]) > fabs(centre[up]) ? 2 : up;
    double squares[3] = {1, 1, 1}; /* of the heights: the least, the centre's and the greatest */
    for (size_t axis = 0; axis < DISPERSE_SPHERE_AXES; axis++) {
        for (int i = 0; axis != up && i < 3; i++) {
            const double aside = disperse_max(fabs(centre[axis]) + (1 - i) * half_sides[axis], 0);
            squares[i] -= aside * aside;
        }
    }
    const double slack = disperse_resolution(4);
    const double low = disperse_max(fabs(centre[up]) - half_sides[up], 0);
    const double high = fabs(centre[up]) + half_sides[up];
    if (low * low > squares[2] + slack || high * high < squares[0] - slack) {
        return false;
    }
    if (low > 0 && squares[0] > steep) {
        const double height = sqrt(squares[1]);
        centre[up] = copysign(height, centre[up]);
        half_sides[up] = slack + disperse_max(height - disperse_max(low, sqrt(squares[0])),
                                              disperse_min(high, sqrt(squares[2])) - height);
        return true;
    }
    const double before[] = {centre[0], centre[1], centre[2]};
    disperse_sphere_normalise(centre);
    for (size_t axis = 0; axis < DISPERSE_SPHERE_AXES; axis++) {
        half_sides[axis] += fabs(centre[axis] - before[axis]) + slack;
    }
    return true;
}

disperse_frame disperse_frame_at(const double *point) {
    disperse_frame frame = {0};
    disperse_sphere_position((double[]){point[0] + 90, 0}, frame.axes[0]);
    disperse_sphere_position(point, frame.axes[2]);
    disperse_cross(frame.axes[2], frame.axes[0], frame.axes[1]);
    return frame;
}

void disperse_frame_enter(const disperse_frame *frame, double *vector) {
    const double given[] = {vector[0], vector[1], vector[2]};
    for (size_t axis = 0; axis < DISPERSE_SPHERE_AXES; axis++) {
        vector[axis] = disperse_dot(frame->axes[axis], given, DISPERSE_SPHERE_AXES);
    }
}

void disperse_frame_point(const disperse_frame *frame, const double *vector, double *point) {
    double position[DISPERSE_SPHERE_AXES];
    for (size_t axis = 0; axis < DISPERSE_SPHERE_AXES; axis++) {
        position[axis] = vector[0] * frame->axes[0][axis] + vector[1] * frame->axes[1][axis] +
                         vector[2] * frame->axes[2][axis];
    }
    disperse_sphere_point(position, point);
}
