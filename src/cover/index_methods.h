/* The spatial hash and the filter, as the index calls them.
 *
 * Each adds ball number `count`, whose position is in place, and is false, with nothing changed,
 * when memory runs out. Each search needs a ball, and improves the matches of a block of queries:
 * to the nearest ball, and the lowest of equals. */
#ifndef DISPERSE_COVER_INDEX_METHODS_H
#define DISPERSE_COVER_INDEX_METHODS_H

#include "cover/index.h"

/* Writes how many full buckets it had to pass. */
bool disperse_cover_hash_add(disperse_cover_index *index, size_t *passed);
void disperse_cover_hash_remove(disperse_cover_index *index, size_t ball);
void disperse_cover_hash_search(const disperse_cover_index *index, size_t count,
                                const double *const *queries, disperse_cover_match *matches);

/* Visits the balls in the cells that the box meets. It must lie within 1e16 radii of 0. */
bool disperse_cover_hash_visit(const disperse_cover_index *index, const disperse_cover_box *box,
                               disperse_kdtree_visitor *visit, void *context);

bool disperse_cover_filter_add(disperse_cover_index *index);

/* Looks at the balls from `first` on. A single query leaves the filter's memory untouched. */
void disperse_cover_filter_search(const disperse_cover_index *index, size_t first, size_t count,
                                  const double *const *queries, disperse_cover_match *matches);

#endif
