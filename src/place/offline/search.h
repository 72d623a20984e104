/* One search serves a known count and a known separation in a continuous domain. It looks for a
 * layout that beats the best so far: as many points farther apart, or more of them as far apart. */
#ifndef DISPERSE_PLACE_OFFLINE_SEARCH_H
#define DISPERSE_PLACE_OFFLINE_SEARCH_H

#include "place/offline/layout.h"
#include "relax/relax.h"

/* A spacing that is met exactly may be missed by this many times the domain's resolution. */
enum { DISPERSE_SEARCH_ROUNDINGS = 8 };

enum { DISPERSE_FULL_BISECTIONS = DBL_MANT_DIG + 4 };

/* Lengths are in own coordinates. */
typedef struct disperse_search {
    disperse_layout *layout;
    disperse_context *context;
    const disperse_domain *domain;
    double margin_share;
    disperse_kdtree existing;
    uint64_t query_work; /* of a point's depth and its nearest neighbour */
    bool by_count;
    double spacing;             /* of the layout, or the separation */
    double bound;               /* on the spacing, or on the count */
    disperse_point_list online; /* the start of the online sequence */
    disperse_point_list trial;  /* followed by the existing points */
    disperse_relaxation system; /* of those, as equal bodies within the walls */
    /* In the context's work: when improving began, and when it is to end. */
    uint64_t started;
    double deadline;
} disperse_search;

/* The least spacing that counts as the separation, and so the one that a bound must allow. */
static inline double disperse_least_spacing(const disperse_domain *domain, double separation) {
    return separation - DISPERSE_SEARCH_ROUNDINGS * domain->resolution;
}

/* Gives the trial `count` points, of which it keeps those that it has. */
disperse_status disperse_search_resize(disperse_search *self, size_t count);

/* Makes the trial the layout, if it is measured to keep the separation, or to beat the spacing by
 * the share `gain`. */
disperse_status disperse_search_offer(disperse_search *self, const char *name, double gain);

/* Improves the layout until the effort is spent or the bound is met. */
disperse_status disperse_search_improve(disperse_search *self);

/* In squeeze.c: one round of new points in the holes of a layout for a separation. */
disperse_status disperse_search_squeeze(disperse_search *search);

/* In line.c: the optimum on a segment or a cycle. */
disperse_status disperse_search_line(disperse_search *self);

#endif
