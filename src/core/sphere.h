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

/* Any finite longitude is taken. */
void disperse_sphere_position(const double *point, double *position);

/* The point in the direction of `position`, which may have any length. Its longitude is within
 * 180 degrees of 0. */
void disperse_sphere_point(const double *position, double *point);

/* The chord of an arc of `angle` radians. From half-way round, a length that reaches every
 * position. */
double disperse_sphere_chord(double angle);

#endif
