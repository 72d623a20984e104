#include "schedule/ranked_tree.h"

#include "core/memory.h"

#include <string.h>

enum { LEAF_SEATS = 8 }; /* so few points are quicker scanned than split */

bool disperse_ranked_tree_build(disperse_ranked_tree *tree, const disperse_allocator *allocator,
                                size_t dimension, size_t count, const double *points) {
    *tree = (disperse_ranked_tree){0};
    if (!disperse_static_tree_build(&tree->base, allocator, dimension, count, points, LEAF_SEATS)) {
        return false;
    }
    const size_t nodes = 2 * tree->base.leaves;
    tree->seats = disperse_allocate(allocator, 2 * count + nodes, sizeof *tree->seats);
    if (!tree->seats) {
        return false;
    }
    tree->ranks = tree->seats + count;
    tree->least = tree->ranks + count;
    memset(tree->ranks, 0xff, (count + nodes) * sizeof *tree->ranks);
    for (size_t seat = 0; seat < count; seat++) {
        tree->seats[tree->base.indices[seat]] = (uint32_t)seat;
    }
    return true;
}

void disperse_ranked_tree_free(disperse_ranked_tree *tree, const disperse_allocator *allocator) {
    disperse_static_tree_free(&tree->base, allocator);
    disperse_release(allocator, tree->seats);
}

static size_t first_seat(const disperse_ranked_tree *tree, size_t leaf) {
    return disperse_static_tree_first(&tree->base, leaf);
}

void disperse_ranked_tree_set(disperse_ranked_tree *tree, size_t index, uint32_t rank) {
    tree->ranks[tree->seats[index]] = rank;
    size_t node = tree->base.leaves + tree->seats[index] / LEAF_SEATS;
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

static uint32_t least_under(const disperse_ranked_tree *tree, size_t node, const double *corner,
                            uint32_t best) {
    const size_t dimension = tree->base.dimension;
    const double *box = disperse_static_tree_box(&tree->base, node);
    if (tree->least[node] >= best || !is_ordered(box, corner, dimension)) {
        return best;
    }
    if (is_ordered(box + dimension, corner, dimension)) {
        return tree->least[node];
    }
    if (node < tree->base.leaves) {
        const size_t hopeful = 2 * node + (tree->least[2 * node + 1] < tree->least[2 * node]);
        return least_under(tree, hopeful ^ 1, corner, least_under(tree, hopeful, corner, best));
    }
    for (size_t seat = first_seat(tree, node); seat < first_seat(tree, node + 1); seat++) {
        if (tree->ranks[seat] < best &&
            is_ordered(tree->base.points + seat * dimension, corner, dimension)) {
            best = tree->ranks[seat];
        }
    }
    return best;
}

uint32_t disperse_ranked_tree_least(const disperse_ranked_tree *tree, const double *corner) {
    return least_under(tree, 1, corner, DISPERSE_OFF);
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
    return disperse_static_tree_gap(&tree->base, node, search->centre, tree->base.dimension);
}

static void visit_under(const ball_search *search, size_t node) {
    const disperse_ranked_tree *tree = search->tree;
    if (node < tree->base.leaves) {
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
                search->centre, tree->base.points + seat * tree->base.dimension,
                tree->base.dimension);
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
