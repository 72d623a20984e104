/* The stretches of the line where no point can lie, if a given gap is to be kept. */
#ifndef DISPERSE_INTERVALS_NESTED_FORBIDDEN_REGIONS_H
#define DISPERSE_INTERVALS_NESTED_FORBIDDEN_REGIONS_H

#include "core/bitset.h"
#include "intervals/certificate.h"
#include "intervals/nested/spots.h"

/* No point can lie strictly between `start` and the lo of `gate`. */
typedef struct disperse_region {
    disperse_spot start;
    size_t gate;
} disperse_region;

typedef struct disperse_forbidden {
    disperse_region *regions; /* from right to left */
    size_t count;

    /* Working space. */
    struct disperse_track *tracks;     /* by rank */
    disperse_keyed *phases;            /* the ranks by phase, then as much scratch */
    disperse_bitset leads, contenders; /* by position in `phases`, and by rank */
} disperse_forbidden;

/* Makes room for `count` gates. False when memory runs out; it must be freed either way. */
bool disperse_forbidden_init(disperse_forbidden *forbidden, size_t count,
                             const disperse_allocator *allocator);
void disperse_forbidden_free(disperse_forbidden *forbidden, const disperse_allocator *allocator);

/* Fills `regions` for the gap that the ends were counted in. False, with a certificate, when it
 * cannot be kept. O(n log n). */
bool disperse_forbidden_find(disperse_forbidden *forbidden, const disperse_spots *counted,
                             disperse_certificate *certificate);

#endif
