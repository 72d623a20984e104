/* The filter's inner loop: squared distances between sketches, modulo 2^32. Integer arithmetic
 * makes every kernel give exactly what the portable one gives. */
#ifndef DISPERSE_COVER_FILTER_KERNELS_H
#define DISPERSE_COVER_FILTER_KERNELS_H

#include "disperse/core.h"

enum {
    COVER_STAGE = 32, /* axes between looks at whether a whole panel is already too far */
    COVER_PANEL = 16  /* balls that are measured side by side */
};

/* A norm is the sum of the stage's squared steps. */
typedef struct cover_sketch_stage {
    int16_t steps[COVER_STAGE];
    uint32_t norm;
} cover_sketch_stage;

typedef struct cover_panel_stage {
    int16_t steps[COVER_STAGE / 2][COVER_PANEL][2]; /* two axes for each multiply-and-add */
    uint32_t norms[COVER_PANEL];
} cover_panel_stage;

typedef struct cover_query {
    uint32_t squares[COVER_PANEL]; /* to the panel's balls, over the stages so far */
    const cover_sketch_stage *sketch;
    uint32_t limit;
} cover_query;

/* `near` has a bit for each query that is wanted. Returns those of the queries that are within
 * their limit of some ball of the panel at every stage. */
typedef uint64_t cover_kernel(const cover_panel_stage *panel, size_t stages, cover_query *queries,
                              uint64_t near);

/* The kernels that this processor runs, from the portable one at rank 0 to the fastest; null past
 * that. */
cover_kernel *disperse_cover_kernel(size_t rank);

#endif
