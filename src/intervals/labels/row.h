/* Labels in one order, on a line or unrolled from a dial, at some share of their size. */
#ifndef DISPERSE_INTERVALS_LABELS_ROW_H
#define DISPERSE_INTERVALS_LABELS_ROW_H

#include "intervals/bearing.h"

/* On a dial, a free label's ends are also this many turns away, which no point ever is. */
enum { FREE_TURNS = 1 << 30 };

typedef struct disperse_label {
    disperse_bearing lo, hi, target, point; /* a free label's ends are infinite */
    double length;
    size_t index;
} disperse_label;

/* Labels that touch, and so move as one. Places are those of the first. */
typedef struct disperse_block {
    size_t first, count;
    double wanted, low, high;
    double width; /* from the first to where the label after the last could be */
} disperse_block;

typedef struct disperse_row {
    size_t count;
    double cycle, separation;
    double walls[2]; /* infinite without `within` */
    double scale;    /* of the lengths and the separation, from 0 to 1 */
    disperse_label *labels;
    disperse_block *blocks; /* room for one more than the labels */
    size_t block_count;
} disperse_row;

static inline disperse_label disperse_label_turned(disperse_label label, double turns) {
    label.lo.turns += turns;
    label.hi.turns += turns;
    label.target.turns += turns;
    label.point.turns += turns;
    return label;
}

/* How far apart two neighbours' points must be at full size. */
static inline double disperse_row_pitch(const disperse_row *row, const disperse_label *a,
                                        const disperse_label *b) {
    return disperse_add_up(disperse_add_up(a->length, b->length) / 2, row->separation);
}

/* The label at a position from one lap before the row to one lap after it. */
disperse_label disperse_row_at(const disperse_row *row, ptrdiff_t position);

/* Sets the largest scale that the order allows, or -1 if it does not even fit at 0. O(count), and
 * 63 times as long below 1. */
void disperse_row_fit(disperse_row *row);

/* Finds the blocks, and the points with the least sum of squared moves. O(count). */
void disperse_row_pool(disperse_row *row);

/* Moves the points by the roundings that it takes to keep every distance in doubles. O(count). */
void disperse_row_tidy(disperse_row *row);

/* Takes points that fit, and moves labels toward the order of their targets where they still do. */
void disperse_row_untangle(disperse_row *row);

/* The root mean square of the moves from the targets, each the short way round. */
double disperse_row_displacement(const disperse_row *row);

/* A bound on that from the sizes in each block of a pooled row, before rounding is allowed for. */
double disperse_row_crowding_bound(const disperse_row *row);

/* Another, from an easier problem. The row must be in the order of its targets, and is spoilt. */
double disperse_row_relaxed_bound(disperse_row *row);

#endif
