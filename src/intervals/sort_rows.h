/* Sorting intervals by one end, and ties by the other. */
#ifndef DISPERSE_INTERVALS_SORT_ROWS_H
#define DISPERSE_INTERVALS_SORT_ROWS_H

#include "core/sort.h"
#include "disperse/core.h"

/* The indices of `count` rows of `width` numbers, in dictionary order and otherwise as they came.
 * The caller releases them. Null when memory runs out. O(count). */
disperse_keyed *disperse_sort_rows(const double *rows, size_t count, size_t width,
                                   const disperse_allocator *allocator);

#endif
