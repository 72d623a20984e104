#include "intervals/bearing.h"

static double remainder_of(double value, double length) {
    return fabs(value) < length ? value : fmod(value, length);
}

/* Only a negative end is rounded on its way into [0, length), and it is rounded inward. */
void disperse_arc_reduce(const double *interval, double length, double *arc) {
    if (length == 0) {
        memcpy(arc, (const double[]){interval[0], 0, interval[1]}, ARC_WIDTH * sizeof *arc);
        return;
    }
    const double lo_rest = remainder_of(interval[0], length);
    const double hi_rest = remainder_of(interval[1], length);
    double lo = lo_rest < 0 ? disperse_add_up(lo_rest, length) : fabs(lo_rest);
    double hi = hi_rest < 0 ? disperse_add_down(hi_rest, length) : fabs(hi_rest);
    const bool whole = disperse_add_down(interval[1], -interval[0]) >= length;
    if (whole) {
        lo = hi = lo < length ? lo : 0;
    } else if (hi < lo && lo_rest <= hi_rest && hi_rest < 0) {
        /* The arc holds no double, so the nearest must do. */
        lo = hi = remainder_of(lo_rest + length, length);
    }
    arc[ARC_LO] = lo < length ? lo : 0;
    arc[ARC_TURNS] = whole || hi < arc[ARC_LO];
    arc[ARC_HI] = hi;
}
