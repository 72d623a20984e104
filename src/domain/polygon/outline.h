/* The true boundary of rings that may touch, overlap and cross. */
#ifndef DISPERSE_DOMAIN_POLYGON_OUTLINE_H
#define DISPERSE_DOMAIN_POLYGON_OUTLINE_H

#include "domain/polygon/rings.h"

/* The pieces of the rings that have the region on their left only. */
typedef struct disperse_outline {
    disperse_edge_tree tree;
    /* For each piece, the one that follows it, or DISPERSE_NONE where several edges meet. */
    size_t *next;
    size_t next_capacity;
} disperse_outline;

disperse_status disperse_outline_build(disperse_outline *outline, const disperse_rings *rings,
                                       const disperse_domain *domain);
void disperse_outline_free(disperse_outline *outline, const disperse_allocator *allocator);

#endif
