/* A penalty method for the least displacement: springs, weakened in stages. Under stiff springs the
 * points are soft and slide past each other, so they find a good arrangement before they jam. */
#ifndef DISPERSE_SPREAD_SEPARATE_SPRINGS_H
#define DISPERSE_SPREAD_SEPARATE_SPRINGS_H

#include "spread/problem.h"

/* The stiffness to start from: to find an arrangement, and to keep one. */
#define DISPERSE_STIFF_PULL 1.0
#define DISPERSE_GENTLE_PULL (1.0 / 16)

/* Sets the system's scale a little above `distance` > 0, so that pushing ends in finite time, and
 * returns a descent for which exactly `distance` is enough. */
disperse_descent disperse_aim_past(disperse_relaxation *system, double distance);

/* The same descent, with springs. */
disperse_descent disperse_with_springs(disperse_descent descent, double pull);

/* The pressure inside a crowd grows as the square of the moves at its edge. This is the pull that
 * gives about that `pressure`, in overlaps of a whole distance; infinite when nothing has moved. */
double disperse_bearable_pull(const disperse_bodies *bodies, double distance, double pressure);

/* Weakens the springs from `pull` on, until the typical overlap is below `slight`. */
disperse_status disperse_weaken_springs(disperse_relaxation *system, double distance, double pull,
                                        double slight, double work);

/* Relaxes, and then hops and relaxes for up to so many `rounds`, while that helps. A round is the
 * more patient for each squeezed body, by so many `tries`. */
disperse_status disperse_relax_and_hop(disperse_relaxation *system, const disperse_descent *descent,
                                       int rounds, size_t tries, disperse_strain *strain);

/* Weakens the springs, and then pushes the points `distance` apart. Some may still be too close
 * when it gives up or `work` is spent. With `must_reach` it tries harder on those. */
disperse_status disperse_ease(disperse_relaxation *system, double distance, double pull,
                              double work, bool must_reach);

#endif
