/* One call's disks, and the best placement and bound so far, which every stage tries to improve. */
#ifndef DISPERSE_SPREAD_PROBLEM_H
#define DISPERSE_SPREAD_PROBLEM_H

#include "disperse/spread.h"
#include "relax/relax.h"

/* A relaxation has jammed when twenty steps take less than this share off its energy. */
#define DISPERSE_SPREAD_LEAST_GAIN 0.01

/* What a pass needs for each disk to do more than its own overhead. */
#define DISPERSE_SPREAD_LEAST_PASS_WORK 4000

/* Walls push this share of a size further than they must, which is more than a descent tolerates.
 */
#define DISPERSE_SPREAD_WALL_ALLOWANCE 1.5e-3

/* A bisection of the scale ends within this share, and a later pass looks this much higher again.
 */
#define DISPERSE_SPREAD_NEAR_ENOUGH 1e-3
#define DISPERSE_SPREAD_RENEWED_HOPE 1.03

typedef struct disperse_spreading {
    /* The disks, by rising top edge, with equal disks side by side. Radii may be infinite, and
     * there may be only one disk, unless the lattice is to run. */
    size_t count;
    double *centres, *radii;
    uint32_t *input_index;
    disperse_metric metric;

    /* The points as bodies, with all but their places. Where they have sizes, every "distance" is
     * a scale of those. */
    disperse_bodies form;
    double *sizes;            /* as bodies have them, with half the gap, or null */
    const double *bare_sizes; /* without it */
    double gap;

    double *best;
    disperse_pair closest; /* of `best` */
    double bound;
    double goal; /* a distance that is enough, or infinity */

    disperse_context context;
    disperse_neighbours grid; /* working room for any stage */
} disperse_spreading;

/* Copies valid disks in, and starts with every point on its centre. `options` must outlive the
 * problem, which is to be freed even after a failure. */
disperse_status disperse_spreading_start(disperse_spreading *problem, size_t count,
                                         const double *centres, const double *radii,
                                         const disperse_spread_options *options);
void disperse_spreading_free(disperse_spreading *problem);

/* The work for one unit of effort, and for easing to the goal whatever the effort. */
double disperse_spreading_allowance(size_t count);
double disperse_spreading_easing_work(const disperse_spreading *problem);

/* Sets the form's scale, and its walls to suit. False when that is too small to work with. */
bool disperse_spreading_aim(disperse_spreading *problem, double scale);

/* Whether a point, or its symbol at this scale, is within the domain at `place`. */
bool disperse_spreading_holds(const disperse_spreading *problem, size_t disk, const double *place,
                              double scale);

/* Finds the closest pair among `count` points, which with sizes are those of the first disks. */
disperse_status disperse_spreading_measure(disperse_spreading *problem, size_t count,
                                           double *points, disperse_pair *closest);

/* Moves a point that rounding has left outside its disk, or off its axis, back. */
void disperse_spreading_confine(const disperse_spreading *problem, size_t disk, double *point);

/* Confines `points`, and makes them the best placement if their closest pair is further apart. */
disperse_status disperse_spreading_offer(disperse_spreading *problem, double *points);

/* Whether the goal or the bound is reached. */
bool disperse_spreading_is_solved(const disperse_spreading *problem);

/* The root mean square of a placement's moves, which are Euclidean. */
double disperse_spreading_displacement(const disperse_spreading *problem, const double *points);

/* A relaxation of a point in each disk, whose scale is the distance that they keep. */
disperse_relaxation disperse_spreading_relaxation(disperse_spreading *problem, double *points);

static inline void disperse_copy_point(double *to, const double *from) {
    to[0] = from[0];
    to[1] = from[1];
}

#endif
