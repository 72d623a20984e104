/* Stable sorting of indices by a double key. */
#ifndef DISPERSE_CORE_SORT_H
#define DISPERSE_CORE_SORT_H

#include "core/random.h"

/* An item's sort key, never NaN, and where the item is kept. */
typedef struct disperse_keyed {
    double key;
    size_t index;
} disperse_keyed;

/* Sorts ascending, keeping the order of equal keys. `scratch` has room for `count` items, so the
 * sort cannot fail. O(count), and one pass when the keys are already in order. */
void disperse_sort(disperse_keyed *items, size_t count, disperse_keyed *scratch);

/* Puts the item of this rank in its sorted place, with none larger before it nor smaller after.
 * Keys must be finite. Expected O(count). */
void disperse_select(disperse_keyed *items, size_t count, size_t rank, disperse_random *pivots);

/* The same without sampling. The order that it leaves decides the kd-tree's choice among equally
 * near points, which shows in released answers. */
void disperse_select_plainly(disperse_keyed *items, size_t count, size_t rank,
                             disperse_random *pivots);

#endif
