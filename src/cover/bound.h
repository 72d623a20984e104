/* What is proved about a cover: each algorithm's ratio, and a lower bound on the optimum. */
#ifndef DISPERSE_COVER_BOUND_H
#define DISPERSE_COVER_BOUND_H

#include "cover/space.h"

typedef struct disperse_cover_outcome {
    const char *name;
    size_t point_total, ball_count;
    const double *positions; /* that any cover must hold */
    size_t count;
    /* Of the balls, where they may have outlived the points that opened them. Null means that
     * those points are among the positions. */
    const double *centres;
} disperse_cover_outcome;

/* Works out the guarantee and the bound. A failure leaves the report alone. */
disperse_status disperse_cover_write_report(const disperse_cover_space *space,
                                            disperse_cover_outcome outcome,
                                            disperse_report *report);

#endif
