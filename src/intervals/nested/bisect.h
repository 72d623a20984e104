/* Nested intervals: a search on the gap, closed from below by orders and from above by proofs. */
#ifndef DISPERSE_INTERVALS_NESTED_BISECT_H
#define DISPERSE_INTERVALS_NESTED_BISECT_H

#include "disperse/intervals.h"
#include "intervals/certificate.h"
#include "intervals/ordered/gates.h"

/* Finds the best order for gates that are sorted but nest, and a certificate for it. Both are by
 * position in `sorted`, and are written on DISPERSE_CANCELLED too. */
disperse_status disperse_bisect_for_order(disperse_gates sorted,
                                          const disperse_intervals_options *options, size_t *order,
                                          disperse_certificate *certificate);

#endif
