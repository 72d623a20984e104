/* Lower bounds on the movement, over every order of the labels. */
#ifndef DISPERSE_INTERVALS_LABELS_BOUNDS_H
#define DISPERSE_INTERVALS_LABELS_BOUNDS_H

#include "intervals/labels/row.h"

/* The root mean square of the moves from the targets, each the short way round. */
double disperse_row_displacement(const disperse_row *row);

/* A bound on that from the sizes in each block of a pooled row, before rounding is allowed for. */
double disperse_row_crowding_bound(const disperse_row *row);

/* Another, from an easier problem. The row must be in the order of its targets, and is spoilt. */
double disperse_row_relaxed_bound(disperse_row *row);

#endif
