/* Filling in a report, and telling the caller about progress. */
#ifndef DISPERSE_CORE_REPORT_H
#define DISPERSE_CORE_REPORT_H

#include "disperse/core.h"

/* A report with its ratio worked out and no witnesses. Pass NAN for a figure that is missing. */
disperse_report disperse_report_make(const char *algorithm, size_t count, double value,
                                     double bound, double guarantee);

/* An upper bound as it is reported beside a `value` that was reached. Rounding may leave a tight
 * bound just below the value: by DISPERSE_ROUNDING of it, plus `resolution` for the rounding of
 * coordinates. Only that is made good. A bound further down is a fault, and stays in sight. */
double disperse_reported_upper_bound(double bound, double value, double resolution);

/* False when the caller cancels. */
static inline bool disperse_progress_continue(const disperse_progress *progress, double done) {
    return !progress->update || progress->update(progress->context, done);
}

#endif
