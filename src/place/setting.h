/* The caller's domain and options, as the algorithms see them: in the domain's own coordinates,
 * and with a fixed margin taken off the domain. */
#ifndef DISPERSE_PLACE_SETTING_H
#define DISPERSE_PLACE_SETTING_H

#include "disperse/place.h"
#include "domain/domain.h"

typedef struct disperse_setting {
    const disperse_domain *given;   /* answers are exported through this one */
    const disperse_domain *domain;  /* where points may go */
    disperse_place_options options; /* for that one, so without a fixed margin */
    double margin_share;            /* of their spacing, that points keep from its boundary */
    disperse_domain *inset;
    double *imported; /* the existing points, which outlive the caller's array */
} disperse_setting;

/* Checks the options, which may be null. The setting is to be freed even after a failure. */
disperse_status disperse_setting_start(disperse_setting *setting, const disperse_domain *domain,
                                       const disperse_place_options *options);
void disperse_setting_free(disperse_setting *setting);

/* Writes `count` points in the caller's coordinates. `sites` has their indices among given sites,
 * and is null in other domains. */
void disperse_setting_export(const disperse_setting *setting, size_t count, const double *points,
                             const size_t *sites, double *given);

/* A distance must be this many times the domain's resolution to mean anything. */
#define DISPERSE_PLACE_FEWEST_STEPS 64

/* The guarantee to report, for one that holds in exact arithmetic. A ratio within that proves it
 * for the rounded coordinates too. Otherwise it is widened by the most that rounding can cost at
 * the `least` distance, and never to the ratio, which would hide a fault. METHOD.md has the sums.
 */
static inline double disperse_rounded_guarantee(double exact, double ratio, double least,
                                                double resolution) {
    const double lost = 4 * resolution; /* two from a distance, and two from its bound */
    const double arithmetic = 4 * DISPERSE_ROUNDING; /* bounds are rounded up, and then summed */
    return ratio > exact ? exact * (1 + lost / least + arithmetic) : exact;
}

/* In place.c: starts the online sequence, which then gives the domain's own coordinates. The
 * setting must outlive it. */
disperse_status disperse_place_create_in(const disperse_setting *setting, disperse_place **place);

/* In place.c: the smallest distance ever present, in own coordinates, or infinity. */
double disperse_place_spacing(const disperse_place *place);

#endif
