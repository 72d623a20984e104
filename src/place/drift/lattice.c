/* Along a row of a level the spacing only falls, so the queue holds one cursor a row, and the few
 * points that the boundary or an obstacle holds back. */
#include "place/drift/lattice.h"

#include "core/invariant.h"
#include "core/memory.h"
#include "core/numbers.h"

enum { MOST_LEVELS = 44 }; /* keeps columns within 32 bits, far past the limit on points */

static const double drift_rate = DISPERSE_LN2 / 2;

/* A rectangle round the square's image. */
static const double least_real = 0.985;
static const double most_real = 1.415;
static const double most_imaginary = 0.244;

/* Odd levels have both coordinates odd and diagonal neighbours. Even ones have one odd. */
static bool is_diagonal(int32_t level) {
    return level % 2 == 1;
}

static double grid_step(const disperse_drift_lattice *lattice, int32_t level) {
    return lattice->frame.spacing / (double)(INT32_C(1) << ((level + 1) / 2));
}

static void image_of(const disperse_drift_lattice *lattice, const disperse_drift_node *node,
                     double *image) {
    const double step = grid_step(lattice, node->level);
    image[0] = lattice->frame.origin[0] + step * node->column;
    image[1] = lattice->frame.origin[1] + step * node->row;
}

static void position_of(const disperse_drift_lattice *lattice, const disperse_drift_node *node,
                        double *position) {
    double image[2];
    image_of(lattice, node, image);
    position[0] = log(image[0] * image[0] + image[1] * image[1]) / (2 * drift_rate);
    position[1] = 0.5 + atan(image[1] / image[0]) / drift_rate;
}

/* The distance in the square to the nearest neighbour of this or a coarser level, which is the one
 * farthest out. For a step d it is |log((w + d) / w)| / a = 2 |atanh(s)| / a, s = d / (2w + d). */
static double spacing_at(const disperse_drift_lattice *lattice, const disperse_drift_node *node) {
    double image[2];
    image_of(lattice, node, image);
    const double step = grid_step(lattice, node->level);
    const double rise = is_diagonal(node->level) ? step : 0;
    const double sum[2] = {2 * image[0] + step, 2 * fabs(image[1]) + rise};
    const double inverse = 1 / (sum[0] * sum[0] + sum[1] * sum[1]);
    const double real = (step * sum[0] + rise * sum[1]) * inverse;
    const double modulus = (step * step + rise * rise) * inverse; /* of s squared */
    const double square = 2 * real * real - modulus;              /* real part of s squared */
    const double fourth = 2 * square * square - modulus * modulus;
    const double series = 1 + 2.0 / 3 * square + modulus * modulus / 9 + 2.0 / 5 * fourth;
    return 2 / drift_rate * sqrt(modulus * series);
}

double disperse_drift_room(const disperse_kdtree *obstacles, const double *position, double limit) {
    double room =
        disperse_min(limit, 0.5 - disperse_max(fabs(position[0] - 0.5), fabs(position[1] - 0.5)));
    if (room > 0) {
        disperse_kdtree_nearest(obstacles, position, room, &room);
    }
    return room;
}

/* The same point, at the level where it first appears. */
static disperse_drift_node at_own_level(disperse_drift_node node) {
    int32_t halvings = (node.level + 1) / 2;
    for (; halvings > 0 && node.column % 2 == 0 && node.row % 2 == 0; halvings--) {
        node.column /= 2;
        node.row /= 2;
    }
    const bool both_odd = halvings > 0 && node.column % 2 != 0 && node.row % 2 != 0;
    node.level = 2 * halvings - both_odd;
    return node;
}

/* The distance to the nearest of the four neighbours that have been given out, up to `limit`. */
static double distance_to_placed(const disperse_drift_lattice *lattice,
                                 const disperse_drift_node *node, const double *position,
                                 double limit) {
    const double due = spacing_at(lattice, node);
    int32_t across = 1;
    int32_t up = is_diagonal(node->level);
    for (int turn = 0; turn < 4; turn++) {
        const disperse_drift_node neighbour = at_own_level(
            (disperse_drift_node){node->column + across, node->row + up, node->level, false});
        double there[2];
        position_of(lattice, &neighbour, there);
        if (disperse_drift_room(lattice->obstacles, there, spacing_at(lattice, &neighbour)) >=
            due) {
            limit = disperse_min(limit, sqrt(disperse_squared_distance(position, there, 2)));
        }
        const int32_t turned = -up;
        up = across;
        across = turned;
    }
    return limit;
}

static bool reserve(disperse_drift_lattice *lattice, size_t more) {
    return DISPERSE_RESERVE(lattice->allocator, lattice->nodes, lattice->node_capacity,
                            lattice->node_count + more) &&
           disperse_heap_reserve(&lattice->queue, lattice->allocator, lattice->queue.count + more);
}

static void add_node(disperse_drift_lattice *lattice, disperse_drift_node node, double clearance) {
    lattice->nodes[lattice->node_count] = node;
    disperse_heap_push(&lattice->queue, -clearance, lattice->node_count++);
}

static disperse_status begin_level(disperse_drift_lattice *lattice) {
    const int32_t level = lattice->levels;
    if (level == MOST_LEVELS) {
        return DISPERSE_COUNT_LIMIT;
    }
    const double step = grid_step(lattice, level);
    const double *origin = lattice->frame.origin;
    const int32_t first_column = (int32_t)ceil((least_real - origin[0]) / step);
    const int32_t first_row = (int32_t)ceil((-most_imaginary - origin[1]) / step);
    const int32_t end_row = (int32_t)floor((most_imaginary - origin[1]) / step) + 1;
    if (!reserve(lattice, (size_t)end_row - (size_t)first_row)) {
        return DISPERSE_NO_MEMORY;
    }
    for (int32_t row = first_row; row < end_row; row++) {
        disperse_drift_node node = {first_column, row, level, false};
        node.column += at_own_level(node).level != level;
        if (at_own_level(node).level == level) {
            const double spacing = spacing_at(lattice, &node);
            DISPERSE_ASSERT(level == 0 || spacing <= lattice->next_level_due); /* not begun late */
            add_node(lattice, node, spacing);
        }
    }
    lattice->levels++;
    const double next_distance = is_diagonal(level) ? step : step / DISPERSE_SQRT2;
    lattice->next_level_due = next_distance / (drift_rate * least_real);
    return DISPERSE_OK;
}

static void advance_cursor(disperse_drift_lattice *lattice, size_t index) {
    disperse_drift_node *node = &lattice->nodes[index];
    node->column += node->level == 0 ? 1 : 2;
    double image[2];
    image_of(lattice, node, image);
    if (image[0] <= most_real) {
        disperse_heap_push(&lattice->queue, -spacing_at(lattice, node), index);
    }
}

disperse_status disperse_drift_lattice_next(disperse_drift_lattice *lattice, double *position,
                                            double *clearance) {
    disperse_heap *queue = &lattice->queue;
    for (;;) {
        while (queue->count == 0 || -queue->items[0].key <= lattice->next_level_due) {
            DISPERSE_TRY(begin_level(lattice));
        }
        if (!reserve(lattice, 1)) {
            return DISPERSE_NO_MEMORY;
        }
        const disperse_keyed top = disperse_heap_pop(queue);
        disperse_drift_node node = lattice->nodes[top.index];
        position_of(lattice, &node, position);
        *clearance = -top.key;
        if (node.waiting) {
            return DISPERSE_OK;
        }
        advance_cursor(lattice, top.index);
        const double room = disperse_drift_room(lattice->obstacles, position, 2 * *clearance);
        if (room >= *clearance) {
            /* With twice the room, the nearest neighbour cannot have been held back. */
            if (room < 2 * *clearance || node.level == 0) {
                *clearance = distance_to_placed(lattice, &node, position, room);
            }
            return DISPERSE_OK;
        }
        if (room > 0) {
            node.waiting = true;
            add_node(lattice, node, room);
        }
    }
}

void disperse_drift_lattice_free(disperse_drift_lattice *lattice) {
    disperse_heap_free(&lattice->queue, lattice->allocator);
    disperse_release(lattice->allocator, lattice->nodes);
}
