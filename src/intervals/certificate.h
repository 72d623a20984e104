/* Upper bounds on the optimum, and the directed rounding that makes them proofs. */
#ifndef DISPERSE_INTERVALS_CERTIFICATE_H
#define DISPERSE_INTERVALS_CERTIFICATE_H

#include "core/numbers.h"

#include <string.h>

/* No placement has a closest pair above `gap`: the distance from the lo of the interval `first` to
 * the hi of `last`, over the number of gaps that must fit there. */
typedef struct disperse_certificate {
    double gap;
    size_t first, last;
} disperse_certificate;

/* The least double that is at least a + b. */
static inline double disperse_add_up(double a, double b) {
    disperse_sum sum = {.rounded = a};
    disperse_sum_add(&sum, b);
    return sum.lost > 0 ? disperse_next_up(sum.rounded) : sum.rounded;
}

static inline double disperse_add_down(double a, double b) {
    return 0 - disperse_add_up(-a, -b);
}

/* The least double that is at least length / parts. */
static inline double disperse_divide_up(double length, size_t parts) {
    const double part = length / (double)parts;
    return fma(part, (double)parts, -length) < 0 ? disperse_next_up(part) : part;
}

/* No two intervals force this one. */
static inline disperse_certificate disperse_equal_shares(double cycle, size_t count) {
    return (disperse_certificate){disperse_divide_up(cycle, count), DISPERSE_NONE, DISPERSE_NONE};
}

/* Doubles that are not negative are numbered in order by their bits, for searches to bisect. */
static inline int64_t disperse_number_of(double value) {
    const double positive = fabs(value);
    int64_t number = 0;
    memcpy(&number, &positive, sizeof number);
    return number;
}

static inline double disperse_double_of(int64_t number) {
    double value = 0;
    memcpy(&value, &number, sizeof value);
    return value;
}

#endif
