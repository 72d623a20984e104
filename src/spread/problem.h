/* One call's disks, and the best placement and bound so far, which every stage tries to improve. */
#ifndef DISPERSE_SPREAD_PROBLEM_H
#define DISPERSE_SPREAD_PROBLEM_H

#include "core/memory.h"
#include "disperse/spread.h"
#include "relax/relax.h"

#include <string.h>

/* A relaxation has jammed when twenty steps take less than this share off its energy. */
#define DISPERSE_SPREAD_LEAST_GAIN 0.01

/* What a pass needs for each disk to do more than its own overhead. */
#define DISPERSE_SPREAD_LEAST_PASS_WORK 4000

enum { DISPERSE_SPREAD_MOST_AXES = 3 };

typedef struct disperse_spreading {
    const disperse_spread_options *options;
    disperse_metric metric;

    /* The disks, by rising top edge, with equal disks side by side. Radii may be infinite, and
     * there may be only one disk, unless the lattice is to run. */
    size_t count;
    double *centres, *radii;
    uint32_t *input_index;

    /* On the globe, points are unit vectors and lengths are angles. */
    const disperse_domain *globe; /* the caller's domain or `whole_globe`; null in the plane */
    disperse_domain *whole_globe;
    size_t dimension;
    double *chart;   /* the centres as given, two numbers each */
    double unit;     /* the caller's length for a length of 1 */
    double rounding; /* the error in a length that comes of changing coordinates */

    /* The points as bodies. Where they have sizes, every "distance" is a scale of those. */
    disperse_bodies form;
    const double *bare_sizes; /* without the half of the gap that the form's include */
    double gap;

    double *best;
    double *trial;         /* the placement that a stage is working on, and otherwise spare room */
    disperse_pair closest; /* of `best` */
    double bound;
    double goal;            /* a distance that is enough, or infinity */
    double lattice_spacing; /* the widest that has been offered, or 0 */

    double effort, pass_effort; /* of the passes so far, and of the running one among them */
    disperse_context context;
    disperse_neighbours grid; /* working room for any stage */
    disperse_arena arena;
} disperse_spreading;

/* Copies valid disks in, and starts with every point on its centre. `options` must outlive the
 * problem, which is to be freed even after a failure. */
disperse_status disperse_spreading_start(disperse_spreading *problem, size_t count,
                                         const double *centres, const double *radii,
                                         const disperse_spread_options *options);
void disperse_spreading_free(disperse_spreading *problem);

/* The work for one unit of effort, and for easing to the goal whatever the effort. */
double disperse_spreading_allowance(const disperse_spreading *problem);
double disperse_spreading_easing_work(const disperse_spreading *problem);

/* Begins the stage before the passes, which should take `work`. */
void disperse_spreading_begin(disperse_spreading *problem, double work);

/* Begins the next pass, unless the effort is spent. */
bool disperse_spreading_next_pass(disperse_spreading *problem);

/* Sets the form's scale, and its walls to suit. False when that is too small to work with. */
bool disperse_spreading_aim(disperse_spreading *problem, double scale);

/* Finds the closest pair among `count` points, which with sizes are those of the first disks. */
disperse_status disperse_spreading_measure(disperse_spreading *problem, size_t count,
                                           double *points, disperse_pair *closest);

/* In the problem's metric, or along a great circle. */
double disperse_spreading_distance(const disperse_spreading *problem, const double *a,
                                   const double *b);

/* Writes the place at a planar offset from another. */
void disperse_spreading_shift(const disperse_spreading *problem, const double *from,
                              const double *offset, double *to);

/* Moves a point that is outside its disk, or off its axis, back; or every point of the trial. */
void disperse_spreading_confine(const disperse_spreading *problem, size_t disk, double *point);
void disperse_spreading_confine_trial(disperse_spreading *problem);

/* Makes the trial, whose closest pair is given, the best placement if it comes nearer the goal, or
 * as near and moves less. So more effort is never worse. */
void disperse_spreading_keep(disperse_spreading *problem, disperse_pair closest);

/* Confines and measures the trial, and then does the same. It does not look at the domain. */
disperse_status disperse_spreading_offer(disperse_spreading *problem);

/* Whether the goal or the bound is reached. */
bool disperse_spreading_is_solved(const disperse_spreading *problem);

/* The root mean square of a placement's moves, which are Euclidean or along great circles. */
double disperse_spreading_displacement(const disperse_spreading *problem, const double *points);

/* The best placement's distance, or the goal if that is less. */
static inline double disperse_spreading_reached(const disperse_spreading *problem) {
    return disperse_min(problem->closest.distance, problem->goal);
}

static inline bool disperse_spreading_has_reached_goal(const disperse_spreading *problem) {
    return problem->closest.distance >= problem->goal;
}

static inline double disperse_spreading_pass_work(const disperse_spreading *problem) {
    return problem->pass_effort * disperse_spreading_allowance(problem);
}

/* A relaxation of the trial. */
static inline disperse_relaxation disperse_spreading_relaxation(disperse_spreading *problem) {
    return (disperse_relaxation){.context = &problem->context, .bodies = problem->form};
}

/* The size of a placement. */
static inline size_t disperse_spreading_bytes(const disperse_spreading *problem) {
    return problem->dimension * problem->count * sizeof(double);
}

static inline bool disperse_spreading_is_home(const disperse_spreading *problem, size_t disk,
                                              const double *point) {
    const double *centre = problem->centres + problem->dimension * disk;
    return point[0] == centre[0] && point[1] == centre[1] &&
           (!problem->globe || point[2] == centre[2]);
}

/* For planar points. */
static inline void disperse_copy_point(double *to, const double *from) {
    to[0] = from[0];
    to[1] = from[1];
}

#endif
