/* The intervals in the order of their points, as gates. A cycle is cut where some optimal placement
 * has a point, and unrolled. */
#ifndef DISPERSE_INTERVALS_ORDERED_LINEUP_H
#define DISPERSE_INTERVALS_ORDERED_LINEUP_H

#include "core/memory.h"
#include "core/sort.h"
#include "intervals/ordered/gates.h"
#include "intervals/problem.h"

typedef struct disperse_lineup {
    size_t count;
    double cycle;
    const double *rows; /* the caller's intervals, or on a cycle their arcs */
    size_t width;       /* of a row, which starts with its lo and ends with its hi */
    bool is_nested;
    bool came_in_order;    /* on a line: then the rows are the gates, and there is no `order` */
    disperse_keyed *order; /* of the points, with the turns of each lo as its key */

    size_t cut;            /* the position in `order` of gate 0 */
    double *ends, *points; /* of the gates; on a cycle, with gate 0 again as the last */
    size_t *queues;
    disperse_bottleneck bottleneck;
} disperse_lineup;

/* Opens the intervals in the order of their los. False when memory runs out. O(n). */
bool disperse_lineup_start(disperse_lineup *lineup, const disperse_intervals_problem *problem,
                           disperse_arena *arena);

/* Makes the gates of the present order, and returns the best gap that it allows. O(n). */
double disperse_lineup_open(disperse_lineup *lineup);

/* Writes the problem's points, its value and a certificate for the order last opened. O(n). */
void disperse_lineup_place(disperse_lineup *lineup, disperse_intervals_problem *problem);

#endif
