/* The distances that are, or may soon be, the smallest in some slice. */
#ifndef DISPERSE_SCHEDULE_ASCENT_CONTACTS_H
#define DISPERSE_SCHEDULE_ASCENT_CONTACTS_H

#include "schedule/plan.h"

/* Between two stays, or, when both are the same, from one to the boundary and existing points. */
typedef struct disperse_contact {
    uint32_t stays[2];
    disperse_span shared;
    double distance, strength; /* the ascent's */
} disperse_contact;

/* Starts as zeros. */
typedef struct disperse_contacts {
    disperse_contact *items;
    size_t count, capacity;
} disperse_contacts;

/* Refills the list. DISPERSE_WORK_LIMIT when that is more work than `limit` contacts. */
disperse_status disperse_contacts_find(disperse_contacts *contacts, const disperse_plan *plan,
                                       const double *positions, size_t limit);

#endif
