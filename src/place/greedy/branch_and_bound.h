/* Branch and bound for the point of greatest clearance in one box-shaped cell. */
#ifndef DISPERSE_PLACE_GREEDY_BRANCH_AND_BOUND_H
#define DISPERSE_PLACE_GREEDY_BRANCH_AND_BOUND_H

#include "core/budget.h"
#include "place/sequence.h"

/* What stays the same from cell to cell. */
typedef struct disperse_explorer {
    const disperse_sequence *sequence;
    double tolerance; /* the share of a cell's ceiling that its best point may lack */
    /* Only points whose clearance the boundary limits are of interest, and the obstacles may lack
     * those more than DISPERSE_RIM_WIDTH ceilings deep. */
    bool rim_only;
    disperse_budget work; /* in coordinates compared; the owner sets the limit */
    disperse_point_list nearby;
    uint32_t *lists; /* a stack of lists of indices into `nearby` */
    size_t list_capacity;
} disperse_explorer;

/* In ceilings: a point of interest is up to two deep, and its nearest obstacle one farther. */
#define DISPERSE_RIM_WIDTH 3

typedef struct disperse_cell {
    double *centre, *half_sides;
    double ceiling; /* no point in the cell has more clearance; 0 when none is of interest */
    /* A point that was within the tolerance of the ceiling when found, and its clearance, which
     * is 0 when there is no such point. */
    double *best, *clearance;
} disperse_cell;

/* Lowers the cell's ceiling, by a fair step or to within the tolerance of a best point. Clears
 * *settled when that takes long, whether or not it was done, and the cell should be split. */
disperse_status disperse_cell_explore(disperse_explorer *explorer, disperse_cell *cell,
                                      bool *settled);

size_t disperse_longest_axis(const double *half_sides, size_t dimension);

#endif
