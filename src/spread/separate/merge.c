/* Taking from a trial placement all that does no harm. A trial point is refused if it clashes with
 * another, or with the old place of one refused. What remains of the two then has no clash. */
#include "spread/separate/separation.h"

typedef struct merger {
    disperse_spreading *problem; /* whose grid holds the movable trial points */
    double distance;
    const double *kept;
    bool *is_refused;
    uint32_t *stack; /* of points whose old places are still to be cleared */
    size_t height;
} merger;

/* The next trial point that clashes with `point` at the search's spot, or DISPERSE_NONE. */
static size_t next_clash(const merger *state, disperse_neighbour_search *search, size_t point) {
    const disperse_metric metric = state->problem->metric;
    double apart = 0;
    for (size_t other;
         (other = disperse_neighbours_next_within(search, metric, &apart)) != DISPERSE_NONE;) {
        if (apart <
            disperse_planar_distance(metric, state->kept + 2 * point, state->kept + 2 * other)) {
            return other;
        }
    }
    return DISPERSE_NONE;
}

static void refuse(merger *state, size_t point) {
    if (!state->is_refused[point]) {
        state->is_refused[point] = true;
        state->stack[state->height++] = (uint32_t)point;
    }
}

static void refuse_clashes(merger *state, size_t movable) {
    const disperse_neighbours *grid = &state->problem->grid;
    for (size_t i = 0; i < state->problem->count; i++) {
        disperse_neighbour_search search =
            disperse_neighbours_near(grid, state->problem->trial + 2 * i, state->distance);
        if (i >= movable || next_clash(state, &search, i) != DISPERSE_NONE) {
            refuse(state, i);
        }
    }
    while (state->height > 0) {
        const size_t point = state->stack[--state->height];
        disperse_neighbour_search search =
            disperse_neighbours_near(grid, state->kept + 2 * point, state->distance);
        for (size_t other; (other = next_clash(state, &search, point)) != DISPERSE_NONE;) {
            refuse(state, other);
        }
    }
}

disperse_status disperse_merge(disperse_spreading *problem, size_t movable, double distance,
                               const double *kept) {
    disperse_arena arena = {.allocator = problem->context.allocator};
    merger state = {.problem = problem, .distance = distance, .kept = kept};
    state.is_refused = disperse_arena_take_zeroed(&arena, problem->count, sizeof(bool));
    state.stack = disperse_arena_take(&arena, problem->count, sizeof *state.stack);
    const bool is_ready =
        !arena.has_failed && disperse_neighbours_build(&problem->grid, arena.allocator, movable,
                                                       problem->trial, distance);
    if (is_ready && distance > 0) {
        refuse_clashes(&state, movable);
    }
    for (size_t i = 0; is_ready && i < movable; i++) {
        if (state.is_refused[i]) {
            disperse_copy_point(problem->trial + 2 * i, kept + 2 * i);
        }
    }
    disperse_arena_free(&arena);
    return is_ready ? DISPERSE_OK : DISPERSE_NO_MEMORY;
}
