/* The handle's insides, shared by the interface and by restoring. */
#ifndef DISPERSE_PLACE_HANDLE_H
#define DISPERSE_PLACE_HANDLE_H

#include "core/slots.h"
#include "place/sequence.h"
#include "place/setting.h"

struct disperse_place {
    disperse_setting setting; /* zeros when it is another's */
    disperse_sequence *sequence;
    disperse_progress progress;
    disperse_slots slots; /* slot i is position i of the sequence */
    double *positions;
    size_t capacity; /* in coordinates */
    size_t *sites;   /* of the positions, among given sites */
    size_t site_capacity;
    size_t arrivals;
    double smallest;         /* distance ever present */
    disperse_status stopped; /* why the sequence can make no more positions */
    /* The sequence's, as of its last success: a call that fails may have changed them there. */
    const char *name;
    double guarantee, bound;
    /* Restored points that are not the sequence's own come first, in the caller's coordinates. */
    double *saved;
    size_t saved_count;
    double saved_spacing;
};

#endif
