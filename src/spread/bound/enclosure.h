/* How far apart k points can be at most, given a shape that encloses all of their disks. */
#ifndef DISPERSE_SPREAD_BOUND_ENCLOSURE_H
#define DISPERSE_SPREAD_BOUND_ENCLOSURE_H

#include "disperse/core.h"

enum { DISPERSE_HULL_SIDES = 32 };

/* The bound for `count` >= 2 points in a disk or square of radius 1. */
double disperse_ball_spacing(disperse_metric metric, size_t count);

/* A convex polygon with fixed side directions, grown around disks; a rectangle for squares. */
typedef struct disperse_hull {
    disperse_metric metric;
    size_t sides, count;
    double origin[2];
    double normals[DISPERSE_HULL_SIDES][2];
    double support[DISPERSE_HULL_SIDES]; /* each side's distance from the origin */
    double magnitude;                    /* of the numbers behind them */
} disperse_hull;

/* An empty hull. An origin near the disks keeps the rounding small. */
void disperse_hull_start(disperse_hull *hull, disperse_metric metric, const double *origin);
void disperse_hull_add(disperse_hull *hull, const double *centre, double radius);

/* The lesser of `known` and the bound for the disks added. */
double disperse_hull_spacing(const disperse_hull *hull, double known);

#endif
