/* The filter's inner loop: squared distances between sketches, modulo 2^32. Integer arithmetic
 * makes every kernel give exactly what the portable one gives. */
#ifndef DISPERSE_COVER_FILTER_KERNELS_H
#define DISPERSE_COVER_FILTER_KERNELS_H

#include "disperse/core.h"

enum {
    COVER_STAGE = 32, /* axes between looks at whether a whole tile is already too far */
    COVER_PANEL = 16, /* balls that are measured side by side */
    COVER_TILE = 4    /* queries that are measured against a panel at once */
};

/* A norm is the sum of the squared steps of this stage and those before it. */
typedef struct cover_sketch_stage {
    int16_t steps[COVER_STAGE];
    uint32_t norm;
} cover_sketch_stage;

typedef struct cover_panel_stage {
    int16_t steps[COVER_STAGE / 2][COVER_PANEL][2]; /* two axes for each multiply-and-add */
    uint32_t norms[COVER_PANEL];
} cover_panel_stage;

typedef struct cover_tile {
    const cover_panel_stage *panel;
    const cover_sketch_stage *sketches; /* one query's stages after another's */
    const uint32_t *limits;
    size_t stages, rows; /* 1 or COVER_TILE queries */
    size_t done;         /* stages that are summed in `dots` */
    uint32_t (*dots)[COVER_PANEL];
} cover_tile;

/* Sums further stages, at least one, until the last or until at most half of the queries are near:
 * within their limit of some ball. Returns a bit for each that is, and unless there are none,
 * leaves `done` and `dots` ready to go on from. */
typedef unsigned cover_kernel(cover_tile *tile);

static inline uint32_t cover_square_of(const cover_sketch_stage *query,
                                       const cover_panel_stage *panel, size_t lane, uint32_t dot) {
    return query->norm + panel->norms[lane] - 2 * dot;
}

/* The kernels that this processor runs, from the portable one at rank 0 to the fastest; null past
 * that. */
cover_kernel *disperse_cover_kernel(size_t rank);

#endif
