/* Pushing bodies apart. README.md has the method, and the settings that each module uses. */
#ifndef DISPERSE_RELAX_RELAX_H
#define DISPERSE_RELAX_RELAX_H

#include "relax/neighbour_list.h"

/* Bodies, and the working room to move them. Starts as zeros but for the first two fields. The
 * caller may change the scale and the other settings between calls, but see
 * disperse_relaxation_disturb. */
typedef struct disperse_relaxation {
    disperse_context *context;
    disperse_bodies bodies;

    disperse_neighbour_list list;
    uint32_t *awake; /* after a relaxation, the bodies that overlap by more than the tolerance */
    size_t awake_count;

    uint32_t *touching;
    unsigned char *moods;
    double *vectors;
    size_t awake_capacity, touching_capacity, mood_capacity, vector_capacity;
} disperse_relaxation;

/* One run downhill. It also ends when the context's budget does. Overlaps are shares of a body's
 * width. */
typedef struct disperse_descent {
    /* If positive, the scale is free too, and grows against the overlaps with this force: see
     * disperse_pressure_for. The bodies can then have no anchors or locked axes. */
    double pressure;
    double pull;      /* the stiffness of the springs, beside 1 for an overlap */
    double tolerance; /* a smaller overlap counts as none */
    /* From 0 to 1: a body stays at work until its overlaps are this much further below that. Bodies
     * that stop at the tolerance hold a large crowd in like friction. */
    double persistence;
    /* Lets momentum go on with a worn list until its steps have cost as much as a new one. In a
     * large system some body is always through its skin. The strain is exact all the same. */
    bool is_hasty;
    int most_steps;
    double least_gain;     /* stop when some steps take less than this share off the energy */
    double energy_to_beat; /* if positive, stop when the energy is not heading below it */
} disperse_descent;

typedef struct disperse_strain {
    /* In squared typical widths. Under pressure it is the inverse of the scale at which the bodies
     * would just touch, to first order. Infinite when they are too crowded to tell. */
    double energy;
    double worst;    /* overlap; 1 when too crowded */
    double typical;  /* overlap, weighted by force; at rest, about what shrinking must give up */
    size_t squeezed; /* bodies left awake */
} disperse_strain;

void disperse_relaxation_free(disperse_relaxation *system);

/* Must follow any change that the caller makes to the points, sizes, counts or walls. */
static inline void disperse_relaxation_disturb(disperse_relaxation *system) {
    system->list.scale = 0;
}

/* Moves the bodies downhill: by L-BFGS under pressure, and otherwise by projected momentum, which
 * works only on those that are not at rest. With no steps it only measures. The bodies keep their
 * limits whatever the status. */
disperse_status disperse_relax(disperse_relaxation *system, const disperse_descent *descent,
                               disperse_strain *strain);

/* The pressure under which jammed bodies of about this scale overlap by `softness` of a radius. */
double disperse_pressure_for(const disperse_bodies *bodies, double softness);

/* These two follow a relaxation whose energy was finite. */

/* The sum of a movable body's overlaps, as a length, and of their squares, in typical widths. */
typedef struct disperse_stress {
    double sum, squares;
} disperse_stress;

disperse_stress disperse_relaxation_stress(const disperse_relaxation *system, size_t body);

/* The largest scale, up to the bodies' own, at which no two overlap. Walls do not count. */
double disperse_relaxation_free_scale(const disperse_relaxation *system);

#endif
