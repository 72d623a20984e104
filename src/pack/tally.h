/* What the online and offline calls share: checking options, and keeping count for the report. */
#ifndef DISPERSE_PACK_TALLY_H
#define DISPERSE_PACK_TALLY_H

#include "pack/container.h"

/* Starts as zeros. Lengths are in the vessel's unit, and the sums are of squared radii. */
typedef struct pack_tally {
    disperse_sum inserted, moved;
    disperse_sum missed; /* rejected, though it would fit the empty container */
    size_t count, moves, rejected;
} pack_tally;

/* Copies the options, or the defaults for null; false when they are invalid. */
bool disperse_pack_read_options(const disperse_pack_options *given, disperse_pack_options *options);

/* Counts a rejected circle, or a refused growth from the radius `former`. */
void disperse_pack_tally_rejection(pack_tally *tally, const pack_vessel *vessel, double radius,
                                   double former);

/* The report for live circles of this total weight in a fixed container. */
disperse_report disperse_pack_tally_report(const pack_tally *tally, const pack_vessel *vessel,
                                           const char *method, double weight);

disperse_pack_figures disperse_pack_tally_figures(const pack_tally *tally,
                                                  const pack_vessel *vessel);

#endif
