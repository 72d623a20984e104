/* METHOD.md gives the argument for each test. */
#include "domain/capacity.h"

#include "core/numbers.h"
#include "core/spacing.h"
#include "domain/shape.h"

static double unit_ball_volume(size_t dimension) {
    double volume = dimension % 2 ? 2 : 1;
    for (size_t k = dimension; k > 1; k -= 2) {
        volume *= 2 * DISPERSE_PI / (double)k;
    }
    return volume;
}

/* Rankin: the mean squared distance of points in a ball is limited, and more than dimension + 1
 * of them include two at no more than a right angle. */
static bool rankin_allows(size_t dimension, double radius, size_t count, double spacing) {
    const double crowding = count > dimension + 1 ? 1 : (double)count / (double)(count - 1);
    return spacing <= radius * sqrt(2 * crowding);
}

bool disperse_box_may_hold(const disperse_domain *domain, size_t count, double spacing,
                           double depth) {
    const size_t dimension = domain->dimension;
    double sides[DISPERSE_DOMAIN_MAX_DIMENSION] = {0};
    double squared_diagonal = 0;
    double balls = 1 / unit_ball_volume(dimension);
    for (size_t axis = 0; axis < dimension; axis++) {
        sides[axis] = domain->high[axis] - domain->low[axis] - 2 * depth;
        if (sides[axis] < 0) {
            return false;
        }
        squared_diagonal += sides[axis] * sides[axis];
        balls *= 2 * (sides[axis] / spacing + 1);
    }
    if (count < 2) {
        return true;
    }
    if (dimension == 2) {
        return spacing <= disperse_max(sides[0], sides[1]) * disperse_square_spacing(count) &&
               spacing <= sqrt(squared_diagonal) &&
               spacing <=
                   disperse_oler_spacing(sides[0] * sides[1], 2 * (sides[0] + sides[1]), count);
    }
    /* Copies of a box tile space, so Kepler's density holds inside one. */
    const double density = dimension == 3 ? DISPERSE_PI / (3 * DISPERSE_SQRT2) : 1;
    return (double)count <= density * balls &&
           rankin_allows(dimension, sqrt(squared_diagonal) / 2, count, spacing);
}

bool disperse_ball_may_hold(size_t dimension, double radius, size_t count, double spacing) {
    if (radius < 0 || count < 2) {
        return radius >= 0;
    }
    if (dimension == 2) {
        return spacing <= radius * disperse_disk_spacing(count);
    }
    return rankin_allows(dimension, radius, count, spacing) &&
           (double)count <= pow(2 * radius / spacing + 1, (double)dimension);
}

bool disperse_convex_may_hold(double area, double perimeter, double inradius, size_t count,
                              double spacing, double depth) {
    double inner_area = area / spacing / spacing;
    double inner_perimeter = perimeter / spacing;
    const double inset = depth / spacing;
    /* Each unit of inner perimeter adds to the count, and takes from the area. Whichever weighs
     * more decides whether its least or its greatest length is the safe one. */
    if (inset > DISPERSE_SQRT3 / 4) {
        inner_perimeter *= inradius > depth ? 1 - depth / inradius : 0;
    } else {
        inner_perimeter -= 2 * DISPERSE_PI * inset;
    }
    inner_area -= inset * (inner_perimeter + DISPERSE_PI * inset);
    return (double)count <= 2 / DISPERSE_SQRT3 * inner_area + inner_perimeter / 2 + 1;
}
