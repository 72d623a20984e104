#include "cover/filter.h"

#include "core/memory.h"

#include <string.h>

enum {
    /* A radius is from 2^10 to 2^11 steps. The slack is then at most 3% of it, and a fold comes
     * every 16 radii or more. */
    RADIUS_BITS = 10,
    FOLD = 1 << 15, /* steps from one fold to the next */
    MOST_STAGES = DISPERSE_COVER_MAX_DIMENSION / COVER_STAGE
};

disperse_cover_filter disperse_cover_filter_make(disperse_cover_shape shape) {
    disperse_cover_filter filter = {.shape = shape,
                                    .steps_per_unit = ldexp(1, RADIUS_BITS - ilogb(shape.radius)),
                                    .stages = (shape.dimension + COVER_STAGE - 1) / COVER_STAGE};
    for (size_t rank = 0; disperse_cover_kernel(rank); rank++) {
        filter.kernel = disperse_cover_kernel(rank);
    }
    return filter;
}

void disperse_cover_filter_free(disperse_cover_filter *filter,
                                const disperse_allocator *allocator) {
    disperse_release(allocator, filter->panels);
    disperse_release(allocator, filter->sketches);
    *filter = disperse_cover_filter_make(filter->shape);
}

bool disperse_cover_filter_reserve(disperse_cover_filter *filter,
                                   const disperse_allocator *allocator, size_t total) {
    if (!filter->sketches) {
        filter->sketches = disperse_allocate(allocator, COVER_FILTER_BLOCK * filter->stages,
                                             sizeof *filter->sketches);
    }
    const size_t needed = (total + COVER_PANEL - 1) / COVER_PANEL * filter->stages;
    return filter->sketches &&
           DISPERSE_RESERVE(allocator, filter->panels, filter->capacity, needed);
}

/* Each axis is cut into whole steps and folded like a carpenter's rule, which brings any
 * coordinate into 16 bits and moves no two apart. */
static void sketch(const disperse_cover_filter *filter, const double *position,
                   cover_sketch_stage *stages) {
    uint32_t norm = 0;
    for (size_t stage = 0; stage < filter->stages; stage++, position += COVER_STAGE) {
        const size_t left = filter->shape.dimension - stage * COVER_STAGE;
        uint16_t whole[COVER_STAGE] = {0};
        for (size_t i = 0; i < (left < COVER_STAGE ? left : COVER_STAGE); i++) {
            whole[i] = (uint16_t)(int64_t)(position[i] * filter->steps_per_unit);
        }
        for (size_t i = 0; i < COVER_STAGE; i++) {
            const int32_t step = (whole[i] < FOLD ? whole[i] : 2 * FOLD - whole[i]) - FOLD / 2;
            stages[stage].steps[i] = (int16_t)step;
            norm += (uint32_t)(step * step);
        }
        stages[stage].norm = norm;
    }
}

void disperse_cover_filter_insert(disperse_cover_filter *filter, const double *position,
                                  size_t ball) {
    cover_panel_stage *panel = filter->panels + ball / COVER_PANEL * filter->stages;
    const size_t lane = ball % COVER_PANEL;
    if (lane == 0) {
        memset(panel, 0, filter->stages * sizeof *panel);
    }
    cover_sketch_stage stages[MOST_STAGES];
    sketch(filter, position, stages);
    for (size_t stage = 0; stage < filter->stages; stage++) {
        for (size_t pair = 0; pair < COVER_STAGE / 2; pair++) {
            memcpy(panel[stage].steps[pair][lane], stages[stage].steps + 2 * pair,
                   2 * sizeof(int16_t));
        }
        panel[stage].norms[lane] = stages[stage].norm;
    }
}

/* The most that sketches can be apart, squared, when their positions measure `squared`: a step on
 * each axis for the cutting, and one more for the rounding of the measure. */
static uint32_t limit_for(const disperse_cover_filter *filter, double squared) {
    const double steps =
        sqrt(squared) * filter->steps_per_unit + sqrt((double)filter->shape.dimension) + 1;
    return (uint32_t)(steps * steps);
}

static void confirm(const disperse_cover_filter *filter, const double *centre, size_t ball,
                    const double *query, disperse_cover_match *match) {
    if (disperse_cover_is_removed(centre)) {
        return;
    }
    const double squared = disperse_squared_distance(query, centre, filter->shape.dimension);
    if (squared == match->squared && match->ball != DISPERSE_NONE) {
        match->is_tied = true;
    } else if (squared <= match->squared) {
        *match = (disperse_cover_match){.ball = ball, .squared = squared};
    }
}

void disperse_cover_filter_search(const disperse_cover_filter *filter, const double *positions,
                                  size_t first, size_t end, size_t count,
                                  const double *const *queries, disperse_cover_match *matches) {
    cover_sketch_stage single[MOST_STAGES];
    cover_sketch_stage *sketches = count == 1 ? single : filter->sketches;
    uint32_t limits[COVER_FILTER_BLOCK];
    for (size_t query = 0; query < count; query++) {
        sketch(filter, queries[query], sketches + query * filter->stages);
        limits[query] = limit_for(filter, matches[query].squared);
    }
    cover_tile tile = {.stages = filter->stages};
    for (size_t base = first - first % COVER_PANEL; base < end; base += COVER_PANEL) {
        tile.panel = filter->panels + base / COVER_PANEL * filter->stages;
        for (size_t row = 0; row < count; row += tile.rows) {
            tile.rows = count - row < COVER_TILE ? 1 : COVER_TILE;
            tile.sketches = sketches + row * filter->stages;
            tile.limits = limits + row;
            const size_t pairs = filter->kernel(&tile) ? tile.rows * COVER_PANEL : 0;
            for (size_t pair = 0; pair < pairs; pair++) {
                const size_t query = row + pair / COVER_PANEL;
                const size_t ball = base + pair % COVER_PANEL;
                if (tile.squares[query - row][ball - base] <= limits[query] && ball >= first &&
                    ball < end) {
                    confirm(filter, positions + ball * filter->shape.dimension, ball,
                            queries[query], &matches[query]);
                    limits[query] = limit_for(filter, matches[query].squared);
                }
            }
        }
    }
}
