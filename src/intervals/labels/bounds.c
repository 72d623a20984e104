/* The movement, and lower bounds on it over every order of the labels. */
#include "intervals/labels/row.h"

double disperse_row_displacement(const disperse_row *row) {
    disperse_sum mean = {0};
    for (const disperse_label *label = row->labels; label < row->labels + row->count; label++) {
        const double direct = fabs(label->point.at - label->target.at);
        const double move = row->cycle > 0 ? disperse_min(direct, row->cycle - direct) : direct;
        disperse_sum_add(&mean, move * (move / (double)row->count));
    }
    return sqrt(disperse_sum_value(mean));
}

/* Labels that do not overlap have at least the moment of inertia of a solid bar, and their targets
 * have only so much. Sizes are in units of the largest, so that cubes stay in range. */
static double crowding_of(const disperse_row *row, const disperse_block *block) {
    const ptrdiff_t first = (ptrdiff_t)block->first;
    const ptrdiff_t end = first + (ptrdiff_t)block->count;
    double largest = 0;
    for (ptrdiff_t position = first; position < end; position++) {
        largest = disperse_max(largest, disperse_row_at(row, position).length + row->separation);
    }
    const double origin = disperse_unrolled(disperse_row_at(row, first).target, row->cycle);
    double total = 0;
    double bar = 0;
    double centre = 0;
    double inertia = 0;
    for (ptrdiff_t position = first; position < end; position++) {
        const disperse_label label = disperse_row_at(row, position);
        const double size = (label.length + row->separation) / largest;
        const double offset = disperse_unrolled(label.target, row->cycle) - origin - centre;
        if (size > 0) {
            bar += total * size * (total + size) / 4;
            inertia += offset * offset * (size * total / (total + size));
            total += size;
            centre += offset * (size / total);
        }
    }
    return disperse_max(sqrt(bar) * largest * row->scale - sqrt(inertia), 0);
}

double disperse_row_crowding_bound(const disperse_row *row) {
    disperse_sum mean = {0};
    for (const disperse_block *block = row->blocks; block < row->blocks + row->block_count;
         block++) {
        const double root = block->count > 1 ? crowding_of(row, block) : 0;
        disperse_sum_add(&mean, root * (root / (double)row->count));
    }
    return sqrt(disperse_sum_value(mean));
}

/* With one length, and with ends that ascend, no order is better than that of the targets. */
double disperse_row_relaxed_bound(disperse_row *row) {
    disperse_label *labels = row->labels;
    double shortest = INFINITY;
    double lo = row->cycle > 0 ? -(double)INFINITY : (double)INFINITY;
    double hi = -lo;
    for (size_t position = row->count; position-- > 0;) {
        shortest = disperse_min(shortest, labels[position].length);
        lo = disperse_min(lo, labels[position].lo.at);
        labels[position].lo = (disperse_bearing){row->cycle > 0 ? -FREE_TURNS : 0, lo};
    }
    for (size_t position = 0; position < row->count; position++) {
        labels[position].length = shortest;
        hi = disperse_max(hi, labels[position].hi.at);
        labels[position].hi = (disperse_bearing){row->cycle > 0 ? FREE_TURNS : 0, hi};
    }
    disperse_row_pool(row);
    return disperse_row_displacement(row);
}
