/* `grid` (Algorithms 2 and 4): a grid of three short and four long steps an axis, halved in
 * rounds. Each round's new vertices fall into a few rectangular blocks of equal clearance. */
#include "place/sequence.h"

#include <string.h>

enum { SHORT_STEPS = 3, STEPS = 7, PREFIXED = 36, BLOCKS = 14 };

/* The paper's long step over its short one, and the ratio that it proves for that. */
static const double stretch = 1.271;
static const double worst_ratio = 1.591;

static const unsigned char prefixed[PREFIXED][2] = {
    {3, 3}, {5, 5}, {3, 5}, {5, 3}, {4, 4}, {4, 2}, {2, 4}, {2, 2}, {5, 4}, {4, 5}, {6, 6}, {6, 5},
    {6, 4}, {6, 3}, {5, 6}, {4, 6}, {3, 6}, {3, 4}, {4, 3}, {5, 2}, {2, 5}, {2, 3}, {3, 2}, {6, 2},
    {6, 1}, {5, 1}, {4, 1}, {3, 1}, {2, 1}, {1, 1}, {1, 2}, {1, 3}, {1, 4}, {1, 5}, {1, 6}, {2, 6}};

/* Every second grid line from `first` to `last`. */
typedef struct span {
    size_t first, last;
} span;

typedef struct block {
    span columns, rows;
    double clearance; /* in short steps */
} block;

typedef struct grid {
    disperse_sequence base;
    size_t scale; /* steps of this round in one of the first grid */
    block blocks[BLOCKS];
    size_t current;
    size_t column, row; /* from the corner of the current block */
} grid;

static double short_step(size_t scale) {
    return 1 / ((SHORT_STEPS + (STEPS - SHORT_STEPS) * stretch) * (double)scale);
}

static void locate(size_t scale, size_t column, size_t row, double *position) {
    const double short_steps = (double)(SHORT_STEPS * scale);
    for (size_t axis = 0; axis < 2; axis++) {
        const double line = (double)(axis == 0 ? column : row);
        const double long_steps = disperse_max(line - short_steps, 0);
        position[axis] = (line - long_steps + long_steps * stretch) * short_step(scale);
    }
}

static void start_round(grid *self) {
    self->scale *= 2;
    const size_t bend = SHORT_STEPS * self->scale;
    const size_t end = STEPS * self->scale;
    const span first = {1, 1};
    const span near = {3, bend - 1};
    const span far = {bend + 1, end - 3};
    const span last = {end - 1, end - 1};
    const span odd_near = {1, bend - 1};
    const span odd_far = {bend + 1, end - 1};
    const span even_near = {2, bend};
    const span even_far = {bend + 2, end - 2};
    const span odd = {1, end - 1};
    const span even = {2, end - 2};
    const block blocks[BLOCKS] = {{far, far, DISPERSE_SQRT2 * stretch},
                                  {near, far, hypot(1, stretch)},
                                  {far, near, hypot(1, stretch)},
                                  {near, near, DISPERSE_SQRT2},
                                  {last, {3, end - 1}, stretch},
                                  {{3, end - 3}, last, stretch},
                                  {odd_far, even_far, stretch},
                                  {even_far, odd_far, stretch},
                                  {first, odd, 1},
                                  {{3, end - 1}, first, 1},
                                  {odd_near, even, 1},
                                  {odd_far, even_near, 1},
                                  {even, odd_near, 1},
                                  {even_near, odd_far, 1}};
    memcpy(self->blocks, blocks, sizeof blocks);
    self->current = 0;
}

static void next_prefixed(size_t count, double *position, double *clearance) {
    locate(1, prefixed[count][0], prefixed[count][1], position);
    *clearance = disperse_min(disperse_min(position[0], 1 - position[0]),
                              disperse_min(position[1], 1 - position[1]));
    for (size_t i = 0; i < count; i++) {
        double earlier[2];
        locate(1, prefixed[i][0], prefixed[i][1], earlier);
        *clearance =
            disperse_min(*clearance, sqrt(disperse_squared_distance(position, earlier, 2)));
    }
}

static void next_in_round(grid *self, double *position, double *clearance) {
    if (self->current == BLOCKS) {
        start_round(self);
    }
    const block *at = &self->blocks[self->current];
    locate(self->scale, at->columns.first + self->column, at->rows.first + self->row, position);
    *clearance = at->clearance * short_step(self->scale);
    self->column += 2;
    if (at->columns.first + self->column > at->columns.last) {
        self->column = 0;
        self->row += 2;
    }
    if (at->rows.first + self->row > at->rows.last) {
        self->row = 0;
        self->current++;
    }
}

static disperse_status grid_next(disperse_sequence *sequence, double *position, double *clearance) {
    if (sequence->count < PREFIXED) {
        next_prefixed(sequence->count, position, clearance);
    } else {
        next_in_round((grid *)sequence, position, clearance);
    }
    disperse_scale_to_square(sequence, position, clearance);
    return DISPERSE_OK;
}

static disperse_status grid_start(disperse_sequence *sequence,
                                  const disperse_place_options *options) {
    (void)options;
    grid *self = (grid *)sequence;
    self->scale = 1;
    self->current = BLOCKS;
    sequence->guarantee = worst_ratio;
    return DISPERSE_OK;
}

const disperse_algorithm disperse_grid_algorithm = {
    "grid", sizeof(grid), disperse_is_plain_square, grid_start, grid_next, NULL};
