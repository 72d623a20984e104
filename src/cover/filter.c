#include "cover/filter.h"

#include "core/bitset.h"
#include "core/memory.h"

#include <string.h>

enum {
    /* A radius is from 2^10 to 2^11 steps. The slack is then at most 3% of it, and a fold comes
     * every 16 radii or more. */
    RADIUS_BITS = 10,
    FOLD = 1 << 15, /* steps from one fold to the next */
    CACHE_LINE = 64,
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
    disperse_release(allocator, filter->block);
    disperse_release(allocator, filter->sketches);
    *filter = disperse_cover_filter_make(filter->shape);
}

bool disperse_cover_filter_reserve(disperse_cover_filter *filter,
                                   const disperse_allocator *allocator, size_t total) {
    if (!filter->sketches) {
        filter->sketches = disperse_allocate(allocator, COVER_FILTER_BLOCK * filter->stages,
                                             sizeof *filter->sketches);
    }
    const size_t panels = (total + COVER_PANEL - 1) / COVER_PANEL;
    const size_t needed = panels * filter->stages * sizeof *filter->panels + CACHE_LINE;
    const size_t offset = (0 - (uintptr_t)filter->block) % CACHE_LINE;
    const size_t used = filter->block ? filter->capacity - CACHE_LINE : 0;
    if (!filter->sketches ||
        !DISPERSE_RESERVE(allocator, filter->block, filter->capacity, needed)) {
        return false;
    }
    unsigned char *aligned = filter->block + (0 - (uintptr_t)filter->block) % CACHE_LINE;
    if (aligned != filter->block + offset) {
        memmove(aligned, filter->block + offset, used);
    }
    filter->panels = (void *)aligned;
    return true;
}

/* Each axis is cut into whole steps and folded like a carpenter's rule, which brings any
 * coordinate into 16 bits and moves no two apart. Zero, round which data gathers, lies
 * half-way between folds. */
static void sketch(const disperse_cover_filter *filter, const double *position,
                   cover_sketch_stage *stages) {
    uint32_t norm = 0;
    for (size_t stage = 0; stage < filter->stages; stage++) {
        const size_t first = stage * COVER_STAGE;
        uint16_t whole[COVER_STAGE] = {0};
        for (size_t i = 0; i < COVER_STAGE && first + i < filter->shape.dimension; i++) {
            whole[i] =
                (uint16_t)((int64_t)(position[first + i] * filter->steps_per_unit) + FOLD / 2);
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

/* Takes a query that a tile left near through the remaining stages on its own. Returns a bit for
 * each of the panel's balls that passes. */
static unsigned finish_row(const disperse_cover_filter *filter, cover_tile tile, size_t row) {
    tile.rows = 1;
    tile.sketches += row * tile.stages;
    tile.limits += row;
    tile.dots += row;
    if (tile.done < tile.stages && !filter->kernel(&tile)) {
        return 0;
    }
    const size_t last = tile.stages - 1;
    unsigned lanes = 0;
    for (size_t lane = 0; lane < COVER_PANEL; lane++) {
        const uint32_t square =
            cover_square_of(&tile.sketches[last], &tile.panel[last], lane, tile.dots[0][lane]);
        lanes |= (unsigned)(square <= *tile.limits) << lane;
    }
    return lanes;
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
    uint32_t dots[COVER_TILE][COVER_PANEL];
    cover_tile tile = {.stages = filter->stages, .dots = dots};
    for (size_t base = first - first % COVER_PANEL; base < end; base += COVER_PANEL) {
        tile.panel = filter->panels + base / COVER_PANEL * filter->stages;
        for (size_t row = 0; row < count; row += tile.rows) {
            tile.rows = count - row < COVER_TILE ? 1 : COVER_TILE;
            tile.sketches = sketches + row * filter->stages;
            tile.limits = limits + row;
            tile.done = 0;
            for (unsigned near = filter->kernel(&tile); near != 0; near &= near - 1) {
                const size_t query = row + disperse_lowest_bit(near);
                for (unsigned lanes = finish_row(filter, tile, query - row); lanes != 0;
                     lanes &= lanes - 1) {
                    const size_t ball = base + disperse_lowest_bit(lanes);
                    if (ball >= first && ball < end) {
                        confirm(filter, positions + ball * filter->shape.dimension, ball,
                                queries[query], &matches[query]);
                        limits[query] = limit_for(filter, matches[query].squared);
                    }
                }
            }
        }
    }
}
