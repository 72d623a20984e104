/* Places on an unrolled cycle, without the rounding of adding the turns to them. On a line the
 * cycle is 0, and so are the turns. */
#ifndef DISPERSE_INTERVALS_BEARING_H
#define DISPERSE_INTERVALS_BEARING_H

#include "intervals/certificate.h"

typedef struct disperse_bearing {
    double turns, at;
} disperse_bearing;

/* An arc is a row of three numbers, in the order that it is sorted by. Its ends lie in [0, cycle),
 * and ARC_TURNS is 1 when it runs past zero. */
enum { ARC_LO, ARC_TURNS, ARC_HI, ARC_WIDTH };

/* Writes an interval as such a row, on a line too. A whole cycle has one turn between equal ends.
 */
void disperse_arc_reduce(const double *interval, double length, double *arc);

static inline bool disperse_is_before(disperse_bearing a, disperse_bearing b) {
    return a.turns < b.turns || (a.turns == b.turns && a.at < b.at);
}

static inline disperse_bearing disperse_later(disperse_bearing a, disperse_bearing b) {
    return disperse_is_before(a, b) ? b : a;
}

static inline disperse_bearing disperse_earlier(disperse_bearing a, disperse_bearing b) {
    return disperse_is_before(b, a) ? b : a;
}

static inline double disperse_unrolled(disperse_bearing place, double cycle) {
    return place.at + place.turns * cycle;
}

/* Exact, except that a place below zero is rounded to the doubles of the turn before. */
static inline disperse_bearing disperse_bearing_of(double place, double cycle) {
    if (cycle == 0) {
        return (disperse_bearing){0, place};
    }
    const double rest = fmod(place, cycle);
    const double lifted = rest < 0 ? rest + cycle : fabs(rest);
    const double at = lifted < cycle ? lifted : 0;
    return (disperse_bearing){round((place - at) / cycle), at};
}

/* From one place on to the next. Past zero it is rounded down. */
static inline double disperse_gap_between(disperse_bearing from, disperse_bearing to,
                                          double cycle) {
    const double turns = (to.turns - from.turns) * cycle;
    return turns == 0 ? to.at - from.at
                      : disperse_add_down(disperse_add_down(turns, -from.at), to.at);
}

/* At least that distance. */
static inline double disperse_reach_up(disperse_bearing from, disperse_bearing to, double cycle) {
    return disperse_add_up(disperse_add_up((to.turns - from.turns) * cycle, -from.at), to.at);
}

#endif
