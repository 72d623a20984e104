#include "support/layouts.h"

#include <math.h>

static const double numbers[] = {
#include "support/layouts.inc"
};

/* In the layouts of 2 to count - 1 points. */
#define NUMBERS_BEFORE(count) ((size_t)(count) * ((count)-1) - 2)

_Static_assert(sizeof numbers ==
                   (NUMBERS_BEFORE(MOST_IN_SQUARE + 1) + NUMBERS_BEFORE(MOST_IN_DISK + 1)) *
                       sizeof *numbers,
               "there is a layout for every count");

const double *layout_in_square(size_t count) {
    return numbers + NUMBERS_BEFORE(count);
}

const double *layout_in_disk(size_t count) {
    return numbers + NUMBERS_BEFORE(MOST_IN_SQUARE + 1) + NUMBERS_BEFORE(count);
}

double layout_closest_pair(size_t dimension, size_t count, const double *points) {
    double least = INFINITY;
    for (const double *a = points; a < points + count * dimension; a += dimension) {
        for (const double *b = points; b < a; b += dimension) {
            double squared = 0;
            for (size_t axis = 0; axis < dimension; axis++) {
                squared += (a[axis] - b[axis]) * (a[axis] - b[axis]);
            }
            least = fmin(least, squared);
        }
    }
    return sqrt(least);
}
