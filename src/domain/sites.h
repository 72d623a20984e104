/* A domain of given sites. Its own coordinates may be scaled, or be unit vectors. */
#ifndef DISPERSE_DOMAIN_SITES_H
#define DISPERSE_DOMAIN_SITES_H

#include "core/specialise.h"
#include "core/static_tree.h"
#include "domain/shape.h"

enum {
    DISPERSE_SITES_A_LEAF = 32,
    DISPERSE_SITES_FEW_AXES = 8 /* up to here a tree always pays, and a distance is one sum */
};

/* The base's box is set only where it has room for the dimension, and its centre never. */
typedef struct disperse_sites {
    disperse_domain base;
    disperse_static_tree tree; /* in own coordinates */
    const double *given;       /* the sites as given */
} disperse_sites;

/* Null for any other kind. */
static inline const disperse_sites *disperse_sites_of(const disperse_domain *domain) {
    return domain->shape->kind == DISPERSE_DOMAIN_SITES ? (const disperse_sites *)domain : NULL;
}

/* The squared distance in own coordinates. In many dimensions, four partial sums let the additions
 * overlap. */
static DISPERSE_SPECIALISED double disperse_sites_measure(const double *a, const double *b,
                                                          size_t dimension) {
    if (dimension <= DISPERSE_SITES_FEW_AXES) {
        return disperse_squared_distance(a, b, dimension);
    }
    double sums[4] = {0};
    size_t axis = 0;
    for (; axis + 4 <= dimension; axis += 4) {
        for (size_t lane = 0; lane < 4; lane++) {
            sums[lane] += (a[axis + lane] - b[axis + lane]) * (a[axis + lane] - b[axis + lane]);
        }
    }
    return (sums[0] + sums[2]) + (sums[1] + sums[3]) +
           disperse_squared_distance(a + axis, b + axis, dimension - axis);
}

/* At least the length, for the caller, of any distance that is computed as `distance` or less in
 * own coordinates. */
double disperse_sites_length_above(const disperse_sites *sites, double distance);

#endif
