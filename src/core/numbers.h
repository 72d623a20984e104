/* Constants, tolerances and small numeric helpers. Every tolerance derives from these. */
#ifndef DISPERSE_CORE_NUMBERS_H
#define DISPERSE_CORE_NUMBERS_H

#include "disperse/core.h"

#include <float.h>
#include <math.h>

#define DISPERSE_PI 3.14159265358979323846
#define DISPERSE_SQRT2 1.41421356237309504880
#define DISPERSE_SQRT3 1.73205080756887729353
#define DISPERSE_LN2 0.69314718055994530942

/* Lengths in this range can be squared and summed without overflow or underflow. */
#define DISPERSE_MAX_MAGNITUDE 1e150
#define DISPERSE_MIN_LENGTH 1e-150

/* The relative error allowed for a formula of up to some dozens of operations. */
#define DISPERSE_ROUNDING (64 * DBL_EPSILON)

/* The error to expect in a length computed from coordinates as large as `magnitude`. */
static inline double disperse_resolution(double magnitude) {
    return 4 * DBL_EPSILON * magnitude;
}

/* Round a computed, non-negative bound outward. */
static inline double disperse_round_up(double bound) {
    return bound * (1 + DISPERSE_ROUNDING);
}

static inline double disperse_round_down(double bound) {
    return bound * (1 - DISPERSE_ROUNDING);
}

/* Unlike fmin and fmax, these compile to one instruction. With a NaN they return `b`. */
static inline double disperse_min(double a, double b) {
    return a < b ? a : b;
}

static inline double disperse_max(double a, double b) {
    return a > b ? a : b;
}

/* The least double that compares above a finite `value`. Use it in place of nextafter: a host may
 * flush denormals to zero, and then nothing lies between 0 and DBL_MIN. */
static inline double disperse_next_up(double value) {
    const double next = nextafter(value, INFINITY);
    return next > value ? next : disperse_max(value, DBL_MIN);
}

static inline double disperse_clamp(double value, double low, double high) {
    return disperse_min(disperse_max(value, low), high);
}

static inline double disperse_dot(const double *a, const double *b, size_t count) {
    double sum = 0;
    for (size_t i = 0; i < count; i++) {
        sum += a[i] * b[i];
    }
    return sum;
}

/* The same for long vectors: four partial sums let the additions overlap. */
static inline double disperse_long_dot(const double *a, const double *b, size_t length) {
    double sums[4] = {0};
    size_t i = 0;
    for (; i + 4 <= length; i += 4) {
        for (size_t lane = 0; lane < 4; lane++) {
            sums[lane] += a[i + lane] * b[i + lane];
        }
    }
    for (; i < length; i++) {
        sums[0] += a[i] * b[i];
    }
    return (sums[0] + sums[2]) + (sums[1] + sums[3]);
}

static inline double disperse_squared_distance(const double *a, const double *b, size_t dimension) {
    double sum = 0;
    for (size_t axis = 0; axis < dimension; axis++) {
        sum += (a[axis] - b[axis]) * (a[axis] - b[axis]);
    }
    return sum;
}

/* DISPERSE_NOT_FINITE or DISPERSE_TOO_LARGE for the first value that is. */
static inline disperse_status disperse_check_values(const double *values, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (!(fabs(values[i]) <= DISPERSE_MAX_MAGNITUDE)) {
            return isfinite(values[i]) ? DISPERSE_TOO_LARGE : DISPERSE_NOT_FINITE;
        }
    }
    return DISPERSE_OK;
}

/* A compensated sum, whose error does not grow with the number of terms. Starts as zeros. */
typedef struct disperse_sum {
    double rounded, lost;
} disperse_sum;

static inline void disperse_sum_add(disperse_sum *sum, double term) {
    const double next = sum->rounded + term;
    const double taken = next - sum->rounded;
    sum->lost += (sum->rounded - (next - taken)) + (term - taken);
    sum->rounded = next;
}

static inline double disperse_sum_value(disperse_sum sum) {
    return sum.rounded + sum.lost;
}

#endif
