/* The handle's insides, shared by the interface and by restoring. */
#ifndef DISPERSE_PLACE_HANDLE_H
#define DISPERSE_PLACE_HANDLE_H

#include "core/slots.h"
#include "place/sequence.h"

struct disperse_place {
    disperse_setting setting;     /* zeros when it is another's */
    const disperse_domain *given; /* whose coordinates it writes, or null for own ones */
    disperse_sequence *sequence;
    disperse_progress progress;
    disperse_slots slots;          /* slot i is position i of the sequence */
    disperse_point_list positions; /* as they are written */
    size_t *sites;                 /* of the positions, among given sites */
    size_t site_capacity;
    size_t arrivals;
    double smallest;         /* distance ever present */
    disperse_status stopped; /* why the sequence can make no more positions */
    /* The sequence's, as of its last success: a call that fails may have changed them there. */
    const char *name;
    double guarantee, bound;
    double saved_spacing; /* of restored points that are not the sequence's own, or else NaN */
};

/* As disperse_place_create_in, but it writes the coordinates of `given`, unless that is null. */
disperse_status disperse_place_start(const disperse_setting *setting, const disperse_domain *given,
                                     disperse_place **place);

#endif
