/* What differs on the globe. Bodies are pushed by chords, which are shorter, but judged by arcs. */
#ifndef DISPERSE_SPREAD_GLOBE_H
#define DISPERSE_SPREAD_GLOBE_H

#include "core/sphere.h"
#include "relax/body_index.h"
#include "spread/problem.h"

/* Moves a problem that is being started from its chart to the sphere. False when memory runs out.
 */
bool disperse_enter_globe(disperse_spreading *problem);

/* The angle between two unit vectors. */
double disperse_arc(const double *a, const double *b);

/* Goes from a position along a great circle, by an `offset` east and north. */
void disperse_shift_on_globe(const double *from, const double *offset, double *to);

/* As disperse_body_index_meet without a visitor, and disperse_tightest_pair, but by arcs. */
size_t disperse_meet_by_arc(const disperse_body_index *index, size_t body, const double *place,
                            double scale);
bool disperse_tightest_arc(const disperse_bodies *bodies, disperse_context *context,
                           disperse_pair *tightest);

#endif
