/* The nearest ball in many dimensions, by a scan that rules most balls out in 16-bit integers and
 * measures the rest in doubles. METHOD.md proves that it rules out none that holds the query. */
#include "core/bitset.h"
#include "core/memory.h"
#include "cover/filter_kernels.h"
#include "cover/index_methods.h"

#include <string.h>

enum {
    /* A radius is from 2^10 to 2^11 steps. The slack is then at most 3% of it, and a fold comes
     * every 16 radii or more. */
    RADIUS_BITS = 10,
    FOLD = 1 << 15, /* steps from one fold to the next */
    CACHE_LINE = 64,
    MOST_STAGES = DISPERSE_COVER_MAX_DIMENSION / COVER_STAGE
};

static double steps_per_unit(const disperse_cover_shape *shape) {
    return ldexp(1, RADIUS_BITS - ilogb(shape->radius));
}

static size_t stages_of(const disperse_cover_shape *shape) {
    return (shape->dimension + COVER_STAGE - 1) / COVER_STAGE;
}

/* Each axis is cut into whole steps and folded like a carpenter's rule, which brings any
 * coordinate into 16 bits and moves no two apart. Zero, round which data gathers, lies
 * half-way between folds. */
static void make_sketch(const disperse_cover_shape *shape, const double *position,
                        cover_sketch_stage *stage) {
    const double scale = steps_per_unit(shape);
    for (size_t first = 0; first < shape->dimension; first += COVER_STAGE, stage++) {
        uint16_t whole[COVER_STAGE] = {0};
        for (size_t i = 0; i < COVER_STAGE && first + i < shape->dimension; i++) {
            whole[i] = (uint16_t)((int64_t)(position[first + i] * scale) + FOLD / 2);
        }
        stage->norm = 0;
        for (size_t i = 0; i < COVER_STAGE; i++) {
            const int32_t step = (whole[i] < FOLD ? whole[i] : 2 * FOLD - whole[i]) - FOLD / 2;
            stage->steps[i] = (int16_t)step;
            stage->norm += (uint32_t)(step * step);
        }
    }
}

static cover_panel_stage *panels_of(const disperse_cover_filter *filter) {
    return (void *)(filter->block + (0 - (uintptr_t)filter->block) % CACHE_LINE);
}

bool disperse_cover_filter_add(disperse_cover_index *index) {
    disperse_cover_filter *filter = &index->filter;
    const size_t stages = stages_of(&index->shape);
    const size_t first = index->count / COVER_PANEL * stages;
    const size_t lane = index->count % COVER_PANEL;
    if (!filter->sketches) {
        filter->sketches =
            disperse_allocate(index->allocator, COVER_BLOCK * stages, sizeof *filter->sketches);
    }
    const size_t offset = (0 - (uintptr_t)filter->block) % CACHE_LINE;
    const size_t needed = (first + stages) * sizeof(cover_panel_stage) + CACHE_LINE;
    if (!filter->sketches ||
        !DISPERSE_RESERVE(index->allocator, filter->block, filter->capacity, needed)) {
        return false;
    }
    /* The block grows only for a new panel, and may then be aligned differently. */
    if ((void *)panels_of(filter) != filter->block + offset) {
        memmove(panels_of(filter), filter->block + offset, first * sizeof(cover_panel_stage));
    }
    cover_panel_stage *panel = panels_of(filter) + first;
    if (lane == 0) {
        memset(panel, 0, stages * sizeof *panel);
    }
    cover_sketch_stage *sketch = filter->sketches;
    make_sketch(&index->shape, disperse_cover_position(index, index->count), sketch);
    for (size_t stage = 0; stage < stages; stage++) {
        for (size_t pair = 0; pair < COVER_STAGE / 2; pair++) {
            memcpy(panel[stage].steps[pair][lane], sketch[stage].steps + 2 * pair,
                   2 * sizeof(int16_t));
        }
        panel[stage].norms[lane] = sketch[stage].norm;
    }
    return true;
}

/* The most that sketches can be apart, squared, when their positions measure `squared`: a step on
 * each axis for the cutting, and one more for the rounding of the measure. */
static uint32_t limit_for(const disperse_cover_shape *shape, double squared) {
    const double steps = sqrt(squared) * steps_per_unit(shape) + sqrt((double)shape->dimension) + 1;
    return (uint32_t)(steps * steps);
}

/* Measures the balls from `first` to the end of their panel that have passed the filter. */
static void confirm(const disperse_cover_index *index, size_t first, const double *position,
                    cover_query *query, disperse_cover_match *match) {
    const size_t end = first - first % COVER_PANEL + COVER_PANEL;
    for (size_t ball = first; ball < end && ball < index->count; ball++) {
        if (query->squares[ball % COVER_PANEL] > query->limit ||
            disperse_cover_is_removed(index, ball)) {
            continue;
        }
        const double squared = disperse_squared_distance(
            position, disperse_cover_position(index, ball), index->shape.dimension);
        if (squared == match->squared && match->ball != DISPERSE_NONE) {
            match->is_tied = true;
        } else if (squared <= match->squared) {
            *match = (disperse_cover_match){.ball = ball, .squared = squared};
            query->limit = limit_for(&index->shape, squared);
        }
    }
}

void disperse_cover_filter_search(const disperse_cover_index *index, size_t first, size_t count,
                                  const double *const *queries, disperse_cover_match *matches) {
    cover_kernel *kernel = disperse_cover_kernel(0);
    for (size_t rank = 1; disperse_cover_kernel(rank); rank++) {
        kernel = disperse_cover_kernel(rank);
    }
    const size_t stages = stages_of(&index->shape);
    cover_sketch_stage single[MOST_STAGES];
    cover_sketch_stage *sketches = count == 1 ? single : index->filter.sketches;
    cover_query sketched[COVER_BLOCK];
    _Static_assert(COVER_BLOCK <= 64, "a bit for each query");
    uint64_t all = 0;
    for (size_t at = 0; at < count; at++) {
        make_sketch(&index->shape, queries[at], sketches + at * stages);
        all |= UINT64_C(1) << at;
        sketched[at].sketch = sketches + at * stages;
        sketched[at].limit = limit_for(&index->shape, matches[at].squared);
    }
    for (size_t ball = first; ball < index->count; ball += COVER_PANEL - ball % COVER_PANEL) {
        const cover_panel_stage *panel = panels_of(&index->filter) + ball / COVER_PANEL * stages;
        for (uint64_t near = kernel(panel, stages, sketched, all); near != 0; near &= near - 1) {
            const size_t at = disperse_lowest_bit(near);
            confirm(index, ball, queries[at], &sketched[at], &matches[at]);
        }
    }
}
