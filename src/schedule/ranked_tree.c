#include "schedule/ranked_tree.h"

#include "core/memory.h"
#include "core/numbers.h"
#include "core/sort.h"

#include <string.h>

enum { LEAF_SEATS = 8 }; /* so few points are quicker scanned than split */

static double *box_of(const disperse_ranked_tree *tree, size_t node) {
    return tree->boxes + 2 * tree->dimension * node;
}

static size_t first_seat(const disperse_ranked_tree *tree, size_t leaf) {
    const size_t seat = (leaf - tree->leaves) * LEAF_SEATS;
    return seat < tree->count ? seat : tree->count;
}

/* `node` has `span` seats from `first`, not all of them filled. `order` is followed by scratch. */
static void build_node(disperse_ranked_tree *tree, size_t node, size_t first, size_t span,
                       const double *points, disperse_keyed *order) {
    const size_t dimension = tree->dimension;
    const size_t end = first + span < tree->count ? first + span : tree->count;
    double *low = box_of(tree, node);
    double *high = low + dimension;
    size_t widest = 0;
    for (size_t axis = 0; axis < dimension; axis++) {
        low[axis] = INFINITY;
        high[axis] = -(double)INFINITY;
        for (size_t seat = first; seat < end; seat++) {
            low[axis] = disperse_min(low[axis], points[order[seat].index * dimension + axis]);
            high[axis] = disperse_max(high[axis], points[order[seat].index * dimension + axis]);
        }
        widest = high[axis] - low[axis] > high[widest] - low[widest] ? axis : widest;
    }
    if (node >= tree->leaves) {
        return;
    }
    if (first + span / 2 < end) {
        for (size_t seat = first; seat < end; seat++) {
            order[seat].key = points[order[seat].index * dimension + widest];
        }
        disperse_sort(order + first, end - first, order + tree->count);
    }
    build_node(tree, 2 * node, first, span / 2, points, order);
    build_node(tree, 2 * node + 1, first + span / 2, span / 2, points, order);
}

bool disperse_ranked_tree_build(disperse_ranked_tree *tree, const disperse_allocator *allocator,
                                size_t dimension, size_t count, const double *points) {
    *tree = (disperse_ranked_tree){.count = count, .dimension = dimension, .leaves = 1};
    while (tree->leaves * LEAF_SEATS < count) {
        tree->leaves *= 2;
    }
    const size_t nodes = 2 * tree->leaves;
    tree->points = disperse_allocate(allocator, count + 2 * nodes, dimension * sizeof *points);
    tree->seats = disperse_allocate(allocator, 2 * count + nodes, sizeof *tree->seats);
    disperse_keyed *order = disperse_allocate(allocator, count, 2 * sizeof *order);
    const bool built = tree->points && tree->seats && order;
    if (built) {
        tree->boxes = tree->points + count * dimension;
        tree->ranks = tree->seats + count;
        tree->least = tree->ranks + count;
        memset(tree->ranks, 0xff, (count + nodes) * sizeof *tree->ranks);
        for (size_t i = 0; i < count; i++) {
            order[i].index = i;
        }
        build_node(tree, 1, 0, tree->leaves * LEAF_SEATS, points, order);
        for (size_t seat = 0; seat < count; seat++) {
            const size_t index = order[seat].index;
            tree->seats[index] = (uint32_t)seat;
            memcpy(tree->points + seat * dimension, points + index * dimension,
                   dimension * sizeof *points);
        }
    }
    disperse_release(allocator, order);
    return built;
}

void disperse_ranked_tree_free(disperse_ranked_tree *tree, const disperse_allocator *allocator) {
    disperse_release(allocator, tree->points);
    disperse_release(allocator, tree->seats);
    *tree = (disperse_ranked_tree){0};
}

void disperse_ranked_tree_set(disperse_ranked_tree *tree, size_t index, uint32_t rank) {
    tree->ranks[tree->seats[index]] = rank;
    size_t node = tree->leaves + tree->seats[index] / LEAF_SEATS;
    for (size_t seat = first_seat(tree, node); seat < first_seat(tree, node + 1); seat++) {
        rank = tree->ranks[seat] < rank ? tree->ranks[seat] : rank;
    }
    for (; node > 0 && tree->least[node] != rank; node /= 2) {
        tree->least[node] = rank;
        rank = tree->least[node ^ 1] < rank ? tree->least[node ^ 1] : rank;
    }
}

static bool is_ordered(const double *low, const double *high, size_t dimension) {
    for (size_t axis = 0; axis < dimension; axis++) {
        if (low[axis] > high[axis]) {
            return false;
        }
    }
    return true;
}

static uint32_t least_under(const disperse_ranked_tree *tree, size_t node, const double *low,
                            const double *high, uint32_t best) {
    const size_t dimension = tree->dimension;
    const double *box = box_of(tree, node);
    if (tree->least[node] >= best || !is_ordered(low, box + dimension, dimension) ||
        !is_ordered(box, high, dimension)) {
        return best;
    }
    if (is_ordered(low, box, dimension) && is_ordered(box + dimension, high, dimension)) {
        return tree->least[node];
    }
    if (node < tree->leaves) {
        const size_t hopeful = 2 * node + (tree->least[2 * node + 1] < tree->least[2 * node]);
        best = least_under(tree, hopeful, low, high, best);
        return least_under(tree, hopeful ^ 1, low, high, best);
    }
    for (size_t seat = first_seat(tree, node); seat < first_seat(tree, node + 1); seat++) {
        const double *point = tree->points + seat * dimension;
        if (tree->ranks[seat] < best && is_ordered(low, point, dimension) &&
            is_ordered(point, high, dimension)) {
            best = tree->ranks[seat];
        }
    }
    return best;
}

uint32_t disperse_ranked_tree_least(const disperse_ranked_tree *tree, const double *low,
                                    const double *high) {
    return least_under(tree, 1, low, high, DISPERSE_OFF);
}

typedef struct ball_search {
    const disperse_ranked_tree *tree;
    const double *centre, *radius;
    disperse_ranked_visitor *visit;
    void *context;
} ball_search;

static double squared_gap(const ball_search *search, size_t node) {
    const disperse_ranked_tree *tree = search->tree;
    if (tree->least[node] == DISPERSE_OFF) {
        return INFINITY;
    }
    const double *box = box_of(tree, node);
    double squared = 0;
    for (size_t axis = 0; axis < tree->dimension; axis++) {
        const double x = search->centre[axis];
        const double gap = x - disperse_clamp(x, box[axis], box[tree->dimension + axis]);
        squared += gap * gap;
    }
    return squared;
}

static void visit_under(const ball_search *search, size_t node) {
    const disperse_ranked_tree *tree = search->tree;
    if (node < tree->leaves) {
        const double gaps[2] = {squared_gap(search, 2 * node), squared_gap(search, 2 * node + 1)};
        for (size_t turn = 0; turn < 2; turn++) {
            const size_t side = (size_t)(gaps[1] < gaps[0]) ^ turn;
            if (gaps[side] < *search->radius * *search->radius) {
                visit_under(search, 2 * node + side);
            }
        }
        return;
    }
    for (size_t seat = first_seat(tree, node); seat < first_seat(tree, node + 1); seat++) {
        if (tree->ranks[seat] != DISPERSE_OFF) {
            const double squared = disperse_squared_distance(
                search->centre, tree->points + seat * tree->dimension, tree->dimension);
            if (squared < *search->radius * *search->radius) {
                search->visit(search->context, tree->ranks[seat], sqrt(squared));
            }
        }
    }
}

void disperse_ranked_tree_visit(const disperse_ranked_tree *tree, const double *centre,
                                const double *radius, disperse_ranked_visitor *visit,
                                void *context) {
    visit_under(&(ball_search){tree, centre, radius, visit, context}, 1);
}
