/* The globe as the unit sphere in space. Chords order pairs as great circles do, so a flat index
 * serves it, at the poles and the 180th meridian too.
 *
 * A "point" is a longitude and a latitude in degrees, and a "position" is a unit vector. */
#ifndef DISPERSE_CORE_SPHERE_H
#define DISPERSE_CORE_SPHERE_H

#include "core/numbers.h"

enum { DISPERSE_SPHERE_AXES = 3 };

#define DISPERSE_DEGREE (DISPERSE_PI / 180) /* in radians */
#define DISPERSE_EARTH_RADIUS 6371008.8     /* the mean, in metres */

/* The same meridian, within 180 degrees of 0. Whole turns come off exactly in degrees, and would
 * not in radians. */
static inline double disperse_sphere_longitude(double degrees) {
    return fabs(degrees) <= 180 ? degrees : remainder(degrees, 360);
}

/* Any finite longitude is taken. */
void disperse_sphere_position(const double *point, double *position);

/* The point in the direction of `position`, which may have any length. Its longitude is within
 * 180 degrees of 0. */
void disperse_sphere_point(const double *position, double *point);

/* The chord of an arc of `angle` radians. From half-way round, a length that reaches every
 * position. */
double disperse_sphere_chord(double angle);

/* Its inverse, which keeps a sign. */
static inline double disperse_sphere_angle(double chord) {
    return 2 * asin(disperse_clamp(chord / 2, -1, 1));
}

static inline double disperse_norm(const double *vector) {
    return sqrt(disperse_dot(vector, vector, DISPERSE_SPHERE_AXES));
}

static inline void disperse_cross(const double *a, const double *b, double *product) {
    product[0] = a[1] * b[2] - a[2] * b[1];
    product[1] = a[2] * b[0] - a[0] * b[2];
    product[2] = a[0] * b[1] - a[1] * b[0];
}

/* Makes any vector a position. */
void disperse_sphere_normalise(double *vector);

/* Writes the unit vector along the sphere at `position` that is nearest `way`, which it may be. */
void disperse_sphere_tangent(const double *position, const double *way, double *tangent);

/* Replaces a box by one that holds its part of the sphere, and has a position as its centre. False
 * when there is no such part. */
bool disperse_sphere_fit_box(double *centre, double *half_sides);

/* The directions east, north and up at some point. */
typedef struct disperse_frame {
    double axes[DISPERSE_SPHERE_AXES][DISPERSE_SPHERE_AXES];
} disperse_frame;

disperse_frame disperse_frame_at(const double *point);

/* Turns a vector into the frame, and gives the point of one that is there. */
void disperse_frame_enter(const disperse_frame *frame, double *vector);
void disperse_frame_point(const disperse_frame *frame, const double *vector, double *point);

#endif
