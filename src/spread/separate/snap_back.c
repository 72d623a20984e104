/* Every search here is made from, or among, points that keep the distance. Only a few of those
 * fit around any spot, so the work stays linear even when all the centres coincide. Where the
 * points do not keep it, piles of centres are left out instead. */
#include "spread/separate/snap_back.h"

#include "core/memory.h"
#include "spread/separate/merge.h"
#include "spread/separate/unstack.h"

enum {
    MOST_SWAP_PASSES = 12, /* each undoes crossings one neighbour further */
    LARGEST_OPEN_PILE = 48 /* a larger pile would make each search among the centres slow */
};

/* Points within this many distances of each other are tried for an exchange. */
static const double swap_reach = 1.8;

typedef struct snapper {
    disperse_spreading *problem;
    double distance;
    uint32_t *stack, *marks; /* one for each point */
    size_t height;
    size_t swaps;
} snapper;

static bool build_grid(snapper *state, const double *points, double reach) {
    disperse_spreading *problem = state->problem;
    return disperse_neighbours_build(&problem->grid, problem->context.allocator, problem->count,
                                     points, reach);
}

static bool is_home(const disperse_spreading *problem, size_t point) {
    return problem->best[2 * point] == problem->centres[2 * point] &&
           problem->best[2 * point + 1] == problem->centres[2 * point + 1];
}

/* The grid holds places, and `marks` says which point is at each. */
static bool swap_if_shorter(void *context, const disperse_neighbour *a,
                            const disperse_neighbour *b) {
    snapper *state = context;
    disperse_spreading *problem = state->problem;
    const size_t first = state->marks[a->index];
    const size_t second = state->marks[b->index];
    const double *first_centre = problem->centres + 2 * first;
    const double *second_centre = problem->centres + 2 * second;
    /* Negative exactly when the exchange lowers the sum of squared displacements. */
    const double agreement = (a->point[0] - b->point[0]) * (first_centre[0] - second_centre[0]) +
                             (a->point[1] - b->point[1]) * (first_centre[1] - second_centre[1]);
    if (agreement < 0 && !is_home(problem, first) && !is_home(problem, second) &&
        disperse_planar_distance(problem->metric, b->point, first_centre) <=
            problem->radii[first] &&
        disperse_planar_distance(problem->metric, a->point, second_centre) <=
            problem->radii[second]) {
        disperse_copy_point(problem->best + 2 * first, b->point);
        disperse_copy_point(problem->best + 2 * second, a->point);
        state->marks[a->index] = (uint32_t)second;
        state->marks[b->index] = (uint32_t)first;
        state->swaps++;
    }
    return true;
}

static bool uncross(snapper *state) {
    if (!build_grid(state, state->problem->best, swap_reach * state->distance)) {
        return false;
    }
    for (size_t i = 0; i < state->problem->count; i++) {
        state->marks[i] = (uint32_t)i;
    }
    for (int pass = 0; pass < MOST_SWAP_PASSES; pass++) {
        const size_t before = state->swaps;
        disperse_neighbours_pairs(&state->problem->grid, swap_if_shorter, state);
        if (state->swaps == before) {
            break;
        }
    }
    return true;
}

/* `marks` counts the other points too close to each centre. This adds or withdraws one point, and
 * stacks the centres that it leaves clear. */
static void count_blocker(snapper *state, size_t point, const double *place, bool is_arriving) {
    const disperse_metric metric = state->problem->metric;
    disperse_neighbour_search search =
        disperse_neighbours_near(&state->problem->grid, place, state->distance);
    double apart = 0;
    for (size_t other;
         (other = disperse_neighbours_next_within(&search, metric, &apart)) != DISPERSE_NONE;) {
        if (other == point) {
            continue;
        }
        if (is_arriving) {
            state->marks[other]++;
        } else if (--state->marks[other] == 0) {
            state->stack[state->height++] = (uint32_t)other;
        }
    }
}

/* Builds the grid on the centres, without those in piles of more than `largest_pile`. Those count
 * as blocked for good. */
static bool list_centres(snapper *state, size_t largest_pile) {
    disperse_spreading *problem = state->problem;
    disperse_neighbours *grid = &problem->grid;
    uint32_t *sizes =
        disperse_pile_sizes(problem, problem->count, problem->centres, state->distance);
    double *listed =
        disperse_allocate(problem->context.allocator, 2 * problem->count, sizeof *listed);
    bool is_done = sizes && listed;
    size_t count = 0;
    for (size_t at = 0; is_done && at < problem->count; at++) {
        const disperse_neighbour *centre = &grid->entries[at];
        state->marks[centre->index] = sizes[at] > largest_pile;
        if (sizes[at] <= largest_pile) {
            disperse_copy_point(listed + 2 * count, centre->point);
            state->stack[count++] = (uint32_t)centre->index;
        }
    }
    if (is_done && count < problem->count) {
        is_done = disperse_neighbours_build(grid, problem->context.allocator, count, listed,
                                            state->distance);
        for (size_t at = 0; is_done && at < count; at++) {
            grid->entries[at].index = state->stack[grid->entries[at].index];
        }
    }
    disperse_release(problem->context.allocator, sizes);
    disperse_release(problem->context.allocator, listed);
    return is_done;
}

/* A point that goes home stays, so a centre is cleared, and stacked, at most once. */
static bool send_home(snapper *state, size_t largest_pile) {
    disperse_spreading *problem = state->problem;
    if (!list_centres(state, largest_pile)) {
        return false;
    }
    for (size_t i = 0; i < problem->count; i++) {
        count_blocker(state, i, problem->best + 2 * i, true);
    }
    for (size_t i = 0; i < problem->count; i++) {
        state->stack[state->height] = (uint32_t)i;
        state->height += state->marks[i] == 0;
    }
    while (state->height > 0) {
        const size_t point = state->stack[--state->height];
        if (state->marks[point] == 0 && !is_home(problem, point)) {
            count_blocker(state, point, problem->centres + 2 * point, true);
            count_blocker(state, point, problem->best + 2 * point, false);
            disperse_copy_point(problem->best + 2 * point, problem->centres + 2 * point);
        }
    }
    return true;
}

static bool start(snapper *state, disperse_spreading *problem, double distance) {
    *state = (snapper){.problem = problem, .distance = distance};
    state->stack =
        disperse_allocate(problem->context.allocator, problem->count, sizeof *state->stack);
    state->marks =
        disperse_allocate(problem->context.allocator, problem->count, sizeof *state->marks);
    return state->stack && state->marks;
}

static disperse_status finish(snapper *state, bool is_done) {
    disperse_spreading *problem = state->problem;
    disperse_release(problem->context.allocator, state->stack);
    disperse_release(problem->context.allocator, state->marks);
    return is_done ? disperse_spreading_measure(problem, problem->count, problem->best,
                                                &problem->closest)
                   : DISPERSE_NO_MEMORY;
}

disperse_status disperse_snap_back(disperse_spreading *problem, double distance,
                                   const double *eased) {
    const size_t count = problem->count;
    snapper state;
    const bool is_done =
        start(&state, problem, distance) &&
        (!eased || disperse_merge(problem, count, count, distance, eased, problem->best)) &&
        send_home(&state, count) && uncross(&state) &&
        (state.swaps == 0 || send_home(&state, count));
    return finish(&state, is_done);
}

disperse_status disperse_snap_back_unevenly(disperse_spreading *problem, double distance) {
    snapper state;
    const bool is_done = start(&state, problem, distance) && send_home(&state, LARGEST_OPEN_PILE);
    return finish(&state, is_done);
}
