/* The table behind `drift`: its first positions in the unit square, and the lattice that follows.
 */
#ifndef DISPERSE_PLACE_DRIFT_PREFIX_H
#define DISPERSE_PLACE_DRIFT_PREFIX_H

#include "place/drift/lattice.h"

/* The number of positions, and the steps to a side in which their coordinates are stored. */
enum { DISPERSE_DRIFT_PREFIX = 4096, DISPERSE_DRIFT_PREFIX_UNIT = 65536 };

extern const disperse_drift_frame disperse_drift_prefix_frame;
extern const uint16_t disperse_drift_prefix[2 * DISPERSE_DRIFT_PREFIX];

#endif
