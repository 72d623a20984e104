/* The region that a layout fills, with its existing points. The searches learn of its geometry
 * only through these functions, and through the bodies that they set up. */
#ifndef DISPERSE_PLACE_OFFLINE_FIELD_H
#define DISPERSE_PLACE_OFFLINE_FIELD_H

#include "core/kdtree.h"
#include "place/offline/layout.h"
#include "relax/relax.h"

/* A spacing that is met exactly may be missed by this many times the domain's resolution. */
enum { DISPERSE_FIELD_ROUNDINGS = 8 };

typedef struct disperse_field {
    const disperse_domain *domain;
    double margin_share;
    disperse_kdtree existing;
    disperse_relaxation system; /* equal bodies within the walls; its points are the search's */
} disperse_field;

/* The field is to be freed even after a failure. */
disperse_status disperse_field_start(disperse_field *field, disperse_layout *layout);
void disperse_field_free(disperse_field *field);

/* Suits the walls to about this spacing. */
void disperse_field_expect(disperse_field *field, double spacing);

/* How far a point is from being too near the boundary or an existing point, at this spacing;
 * negative when it is too near. It changes no faster than the point moves. */
double disperse_field_leeway(const disperse_field *field, const double *point, double spacing);

/* Writes a random place about `spacing` from `from` that is deep enough. False when it misses. */
bool disperse_field_draw(const disperse_field *field, const double *from, double spacing,
                         double *place);

/* Pulls strays inside, and writes the points' spacing: 0 if one stays outside. */
disperse_status disperse_field_measure(const disperse_field *field, size_t count, double *points,
                                       double *spacing);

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
disperse_lattice disperse_field_lattice(const disperse_field *field, size_t number, double spacing);

/* Counts the lattice's points in the field, as far as `most`. It counts none where they are too
 * sparse in the bounding box to find quickly. If `most` is their number, it can also write a random
 * `wanted` of them, which rounding may leave just outside. */
size_t disperse_field_lay(const disperse_field *field, const disperse_lattice *lattice,
                          double spacing, size_t most, size_t wanted, double *points);

#endif
