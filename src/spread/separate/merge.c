/* A trial point is refused if it clashes with another, or with the old place of one refused. What
 * remains of the two placements then has no clash. */
#include "spread/separate/merge.h"

#include "core/memory.h"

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

static disperse_neighbour_search search_around(const merger *state, const double *spot) {
    return disperse_neighbours_near(&state->problem->grid, spot, state->distance);
}

static void refuse(merger *state, size_t point) {
    if (!state->is_refused[point]) {
        state->is_refused[point] = true;
        state->stack[state->height++] = (uint32_t)point;
    }
}

static void refuse_clashes(merger *state, size_t count, size_t movable, const double *trial) {
    for (size_t i = 0; i < movable; i++) {
        disperse_neighbour_search search = search_around(state, trial + 2 * i);
        if (next_clash(state, &search, i) != DISPERSE_NONE) {
            refuse(state, i);
        }
    }
    for (size_t i = movable; i < count; i++) {
        refuse(state, i);
    }
    while (state->height > 0) {
        const size_t point = state->stack[--state->height];
        disperse_neighbour_search search = search_around(state, state->kept + 2 * point);
        for (size_t other; (other = next_clash(state, &search, point)) != DISPERSE_NONE;) {
            refuse(state, other);
        }
    }
}

bool disperse_merge(disperse_spreading *problem, size_t count, size_t movable, double distance,
                    const double *trial, double *kept) {
    const disperse_allocator *allocator = problem->context.allocator;
    merger state = {.problem = problem, .distance = distance, .kept = kept};
    state.is_refused = disperse_allocate_zeroed(allocator, count, sizeof *state.is_refused);
    state.stack = disperse_allocate(allocator, count, sizeof *state.stack);
    const bool is_ready =
        state.is_refused && state.stack &&
        disperse_neighbours_build(&problem->grid, allocator, movable, trial, distance);
    if (is_ready && distance > 0) {
        refuse_clashes(&state, count, movable, trial);
    }
    for (size_t i = 0; is_ready && i < movable; i++) {
        if (!state.is_refused[i]) {
            disperse_copy_point(kept + 2 * i, trial + 2 * i);
        }
    }
    disperse_release(allocator, state.is_refused);
    disperse_release(allocator, state.stack);
    return is_ready;
}
