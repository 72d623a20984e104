/* Nested intervals: a search on the gap, closed from below by orders and from above by proofs. */
#ifndef DISPERSE_INTERVALS_NESTED_BISECT_H
#define DISPERSE_INTERVALS_NESTED_BISECT_H

#include "intervals/ordered/gates.h"
#include "intervals/problem.h"

typedef struct disperse_search {
    disperse_wanted_gaps wanted;
    double reached;
    disperse_certificate certificate;
    /* Raises `reached` to at least `gap`, or lowers the certificate to at most it, or else returns
     * why the search must stop. */
    disperse_status (*attempt)(struct disperse_search *search, double gap);
    void *context;
    const disperse_progress *progress;
    double done;
} disperse_search;

/* Makes attempts until the two sides meet or leave the wanted gaps, which takes fewer than 66. */
disperse_status disperse_search_close(disperse_search *search);

/* Finds the best order for gates that are sorted but nest, and a certificate for it. Both are by
 * position in `sorted`, and are written on DISPERSE_CANCELLED too. */
disperse_status disperse_bisect_for_order(disperse_gates sorted,
                                          const disperse_intervals_problem *problem, size_t *order,
                                          disperse_certificate *certificate);

#endif
