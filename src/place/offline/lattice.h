/* Lattices cut to the region that a layout fills. */
#ifndef DISPERSE_PLACE_OFFLINE_LATTICE_H
#define DISPERSE_PLACE_OFFLINE_LATTICE_H

#include "place/offline/search.h"

/* A lattice, apart from its spacing. */
typedef struct disperse_lattice {
    bool is_cubic;   /* or else every other point of that: hexagonal in the plane, fcc in space */
    bool is_aligned; /* with the boundary, so that it may fit exactly */
    double overhang; /* in spacings: the leeway that its points may lack */
    double along[2]; /* the direction of its rows, in the plane of the first two axes */
    /* It has a point at `corner`, plus the margin times `inward`. */
    double corner[DISPERSE_DOMAIN_MAX_DIMENSION], inward[DISPERSE_DOMAIN_MAX_DIMENSION];
} disperse_lattice;

/* The lattices to try, by number. The first few lie along the boundary, and most are random. */
disperse_lattice disperse_lattice_draw(const disperse_search *search, size_t number,
                                       double spacing);

/* Counts the lattice's points in the region, as far as `most`. It counts none where they are too
 * sparse in the bounding box to find quickly. If `most` is their number, it can also write a random
 * `wanted` of them, which rounding may leave just outside. */
size_t disperse_lattice_lay(const disperse_search *search, const disperse_lattice *lattice,
                            double spacing, size_t most, size_t wanted, double *points);

#endif
