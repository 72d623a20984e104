/* The best layouts known of few points, and the means to measure a layout. */
#ifndef TESTS_SUPPORT_LAYOUTS_H
#define TESTS_SUPPORT_LAYOUTS_H

#include <stddef.h>

enum { MOST_IN_SQUARE = 30, MOST_IN_DISK = 19 };

/* The x, y pairs of `count` >= 2 points in the square or the disk of radius 1 round the origin,
 * which they may leave by 1e-14. */
const double *layout_in_square(size_t count);
const double *layout_in_disk(size_t count);

double layout_closest_pair(size_t dimension, size_t count, const double *points);

#endif
