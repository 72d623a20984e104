/* Tests that rule out `count` points at least `spacing` apart and `depth` inside. True means "not
 * ruled out". */
#ifndef DISPERSE_DOMAIN_CAPACITY_H
#define DISPERSE_DOMAIN_CAPACITY_H

#include "disperse/domain.h"

/* In the bounding box of any domain of two or more dimensions. */
bool disperse_box_may_hold(const disperse_domain *domain, size_t count, double spacing,
                           double depth);

/* In a closed ball, whose boundary does not count. A negative radius holds nothing. */
bool disperse_ball_may_hold(size_t dimension, double radius, size_t count, double spacing);

/* In a convex planar region that holds a disk of radius `inradius`. */
bool disperse_convex_may_hold(double area, double perimeter, double inradius, size_t count,
                              double spacing, double depth);

#endif
