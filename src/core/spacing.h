/* Upper bounds on the closest pair of `count` >= 2 points in a closed region. */
#ifndef DISPERSE_CORE_SPACING_H
#define DISPERSE_CORE_SPACING_H

#include "core/numbers.h"

/* In the unit square: the optimum up to 30 points, to 1e-12. */
double disperse_square_spacing(size_t count);

/* In the disk of radius 1: the optimum up to 13 points and of 19, to 1e-10. */
double disperse_disk_spacing(size_t count);

/* In the ball of radius 1, by Rankin: the mean squared distance is limited, and more than
 * dimension + 1 points include two at no more than a right angle. The caller rounds it up. */
static inline double disperse_rankin_spacing(size_t dimension, size_t count) {
    return sqrt(2 * (count > dimension + 1 ? 1 : (double)count / (double)(count - 1)));
}

/* In a convex planar region of area A and perimeter P, by Oler's inequality: n points at least d
 * apart satisfy n <= 2A / (sqrt(3) d^2) + P / (2d) + 1. */
static inline double disperse_oler_spacing(double area, double perimeter, size_t count) {
    const double others = (double)(count - 1);
    const double quarter = perimeter / 4;
    const double root = sqrt(quarter * quarter + 2 / DISPERSE_SQRT3 * area * others);
    return disperse_round_up((quarter + root) / others);
}

#endif
