#include "core/report.h"

#include "core/invariant.h"
#include "core/numbers.h"

static double ratio_of(double value, double bound) {
    if (isnan(value) || isnan(bound)) {
        return NAN;
    }
    if (value == bound) {
        return 1;
    }
    const double smaller = fmin(value, bound);
    return smaller > 0 ? fmax(value, bound) / smaller : (double)INFINITY;
}

disperse_report disperse_report_make(const char *algorithm, size_t count, double value,
                                     double bound, double guarantee) {
    return (disperse_report){.algorithm = algorithm,
                             .count = count,
                             .value = value,
                             .bound = bound,
                             .ratio = ratio_of(value, bound),
                             .guarantee = guarantee,
                             .witness = {DISPERSE_NONE, DISPERSE_NONE},
                             .displacement = NAN,
                             .displacement_bound = NAN};
}

double disperse_reported_upper_bound(double bound, double value, double resolution) {
    if (!(value > bound)) {
        return bound;
    }
    const bool is_rounding = value - bound <= DISPERSE_ROUNDING * fabs(value) + resolution;
    DISPERSE_ASSERT(is_rounding);
    return is_rounding ? value : bound;
}
