/* Exact placing, one symbol at a time: what pushing cannot promise. */
#ifndef DISPERSE_SPREAD_SYMBOLS_HOLES_H
#define DISPERSE_SPREAD_SYMBOLS_HOLES_H

#include "spread/problem.h"

/* Brings the `points` within their limits, and in from the walls as far as the aimed scale asks.
 * Returns one whose centre finds no way into the domain, or DISPERSE_NONE. */
size_t disperse_bring_inside(disperse_spreading *problem, double *points);

/* Keeps each symbol that has room at `scale`, moves each other to the nearest hole that it finds,
 * and then returns to its centre every one that has room there. DISPERSE_NO_ROOM, part way, when
 * one finds no hole. */
disperse_status disperse_fill_holes(disperse_spreading *problem, double scale, double *points);

#endif
