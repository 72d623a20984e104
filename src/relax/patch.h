/* A copy of the bodies round one of a system, to try a disturbance on. */
#ifndef DISPERSE_RELAX_PATCH_H
#define DISPERSE_RELAX_PATCH_H

#include "relax/relax.h"

typedef struct disperse_patch {
    disperse_relaxation system; /* body 0 is the focus, and the others follow by distance */
    disperse_keyed *members;    /* each body's distance from the focus, and index in the whole */
    double width;               /* the focus's, or the typical one if that is more */
    double radius;              /* within which bodies move; infinite when the patch is the whole */

    size_t capacity;
    double largest; /* extent of any body of the whole, at scale 1 */
    double *sizes, *anchors, *limits, *homes;
} disperse_patch;

/* The patch is to be freed even after a failure. */
bool disperse_patch_start(disperse_patch *patch, const disperse_relaxation *whole, bool takes_all);
void disperse_patch_free(disperse_patch *patch);

/* Copies in the bodies round a movable one: all of them, or those within a random radius and a rim
 * of obstacles. */
void disperse_patch_cut(disperse_patch *patch, const disperse_relaxation *whole, size_t focus,
                        bool takes_all);

/* Swaps the focus with another body, moves it to a hole, or shakes up those round it. */
void disperse_patch_disturb(disperse_patch *patch);

/* Copies the movable bodies' points, and the scale, back. */
void disperse_patch_paste(const disperse_patch *patch, disperse_relaxation *whole);

#endif
