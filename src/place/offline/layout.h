/* What the offline calls hand to a method, and get back. */
#ifndef DISPERSE_PLACE_OFFLINE_LAYOUT_H
#define DISPERSE_PLACE_OFFLINE_LAYOUT_H

#include "core/context.h"
#include "place/obstacles.h"
#include "place/setting.h"

/* The best answer so far. The call frees the arrays, and exports them after DISPERSE_OK or
 * DISPERSE_CANCELLED. */
typedef struct disperse_layout {
    disperse_setting setting;
    disperse_context context;
    double effort;
    disperse_point_list points; /* in the domain's own coordinates */
    size_t *sites; /* among given sites, in place of the points' coordinates; otherwise null */
    disperse_report report;
} disperse_layout;

/* The methods: for a known separation, or where that is 0 for a known count. The second is in
 * among/choose.c. */
disperse_status disperse_layout_in_region(disperse_layout *layout, size_t count, double separation);
disperse_status disperse_layout_among_sites(disperse_layout *layout, size_t count,
                                            double separation);

/* At least the number of points that fit. */
double disperse_layout_most(const disperse_setting *setting, double separation);

/* The most points that a call takes on in a region. */
static inline size_t disperse_layout_limit(const disperse_domain *domain) {
    return DISPERSE_PLACE_MAX_COORDINATES / domain->given_dimension;
}

#endif
