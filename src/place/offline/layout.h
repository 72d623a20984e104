/* What the offline calls hand to a method, and get back. */
#ifndef DISPERSE_PLACE_OFFLINE_LAYOUT_H
#define DISPERSE_PLACE_OFFLINE_LAYOUT_H

#include "core/context.h"
#include "place/setting.h"

/* The best answer so far. The call frees the arrays, and exports them after DISPERSE_OK or
 * DISPERSE_CANCELLED. */
typedef struct disperse_layout {
    disperse_setting setting;
    disperse_context context;
    double effort;
    size_t count;
    double *points;  /* in the domain's own coordinates */
    size_t capacity; /* in coordinates */
    size_t *sites;   /* among given sites, in place of the points; otherwise null */
    disperse_report report;
} disperse_layout;

/* The methods for continuous domains: for a known count, and for a known separation. */
disperse_status disperse_layout_by_count(disperse_layout *layout, size_t count);
disperse_status disperse_layout_by_separation(disperse_layout *layout, double separation);

/* The same for given sites, in among/choose.c. */
disperse_status disperse_choose_by_count(disperse_layout *layout, size_t count);
disperse_status disperse_choose_by_separation(disperse_layout *layout, double separation);

/* At least the number of points that fit. */
double disperse_layout_most(const disperse_setting *setting, double separation);

#endif
