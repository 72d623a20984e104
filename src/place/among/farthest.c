/* Each node of the sites' tree holds the most room under it. An arrival lowers the room of the
 * sites near it, and passes over a node that is too far to lose any. Where that passes over few,
 * each site instead waits until it seems the farthest, and only then scans the arrivals since. */
#include "place/among/farthest.h"

#include "place/sequence.h"

#include <string.h>

enum {
    FEWEST_TO_JUDGE = 32, /* earlier arrivals reach most sites in any dimension */
    BATCH = 16,           /* leaves that are fetched from memory together */
    LINE = 8              /* doubles in a cache line */
};

/* The tree is given up when an arrival measures this share of the sites. */
static const double most_measured = 0.5;

/* `room` is padded to whole leaves. Four running maxima overlap in time. */
static inline void refresh_leaf(disperse_farthest *self, size_t leaf) {
    const double *room = self->room + (leaf - self->tree->leaves) * DISPERSE_SITES_A_LEAF;
    double most[4] = {room[0], room[1], room[2], room[3]};
    for (size_t i = 4; i < DISPERSE_SITES_A_LEAF; i += 4) {
        for (size_t lane = 0; lane < 4; lane++) {
            most[lane] = disperse_max(most[lane], room[i + lane]);
        }
    }
    self->most[leaf] = disperse_max(disperse_max(most[0], most[1]), disperse_max(most[2], most[3]));
}

static void refresh_node(disperse_farthest *self, size_t node) {
    self->most[node] = disperse_max(self->most[2 * node], self->most[2 * node + 1]);
}

static void refresh_above(disperse_farthest *self, size_t seat) {
    size_t node = self->tree->leaves + seat / DISPERSE_SITES_A_LEAF;
    refresh_leaf(self, node);
    while (node /= 2) {
        refresh_node(self, node);
    }
}

static DISPERSE_SPECIALISED void lower_leaf(disperse_farthest *self, size_t leaf,
                                            const double *restrict point, size_t dimension) {
    const size_t first = disperse_static_tree_first(self->tree, leaf);
    const size_t end = disperse_static_tree_first(self->tree, leaf + 1);
    const double *points = self->tree->points;
    double *restrict room = self->room;
    for (size_t seat = first; seat < end; seat++) {
        room[seat] = disperse_min(
            room[seat], disperse_sites_measure(points + seat * dimension, point, dimension));
    }
    refresh_leaf(self, leaf);
    self->measured += end - first;
}

/* Lowers the room in these leaves, which are in order, and in the nodes above them. */
static DISPERSE_SPECIALISED void lower_batch(disperse_farthest *self, const size_t *leaves,
                                             size_t count, const double *point, size_t dimension) {
    for (size_t i = 0; i < count; i++) {
        lower_leaf(self, leaves[i], point, dimension);
        size_t next = i + 1 < count ? leaves[i + 1] / 2 : 0;
        for (size_t node = leaves[i] / 2; node != next; node /= 2, next /= 2) {
            refresh_node(self, node);
        }
    }
}

static inline void prefetch(const double *values, size_t count) {
    for (size_t at = 0; at < count; at += LINE) {
        disperse_prefetch(values + at);
    }
}

/* A walk without a stack: after a node comes its twin, or else its parent's. */
static DISPERSE_SPECIALISED void lower_near(disperse_farthest *self, const double *point,
                                            size_t dimension) {
    const disperse_static_tree *tree = self->tree;
    size_t leaves[BATCH];
    size_t count = 0;
    for (size_t node = 1; node > 0;) {
        const bool is_near =
            disperse_static_tree_gap(tree, node, point, dimension) < self->most[node];
        if (is_near && node < tree->leaves) {
            if (dimension <= 3 && node < tree->leaves / 2) { /* the four boxes two levels down */
                prefetch(disperse_static_tree_box(tree, 4 * node), 8 * dimension);
            }
            node *= 2;
            continue;
        }
        if (is_near) {
            const size_t first = disperse_static_tree_first(tree, node);
            const size_t size = disperse_static_tree_first(tree, node + 1) - first;
            prefetch(self->room + first, size);
            prefetch(tree->points + first * dimension, size * (dimension < 3 ? dimension : 3));
            leaves[count++] = node;
        }
        while (node % 2 == 1) {
            node /= 2;
        }
        node += node > 0;
        if (count == BATCH || node == 0) {
            lower_batch(self, leaves, count, point, dimension);
            count = 0;
        }
    }
}

void disperse_farthest_take(disperse_farthest *self, size_t seat) {
    const disperse_static_tree *tree = self->tree;
    const double *point = tree->points + seat * tree->dimension;
    self->taken[self->count++] = (uint32_t)seat;
    self->room[seat] = -1;
    refresh_above(self, seat);
    self->measured = 0;
    if (self->scans) {
        return;
    }
    if (tree->dimension == 2) {
        lower_near(self, point, 2);
    } else if (tree->dimension == 3) {
        lower_near(self, point, 3);
    } else {
        lower_near(self, point, tree->dimension);
    }
    self->scans = self->seen && self->count >= FEWEST_TO_JUDGE &&
                  (double)self->measured > most_measured * (double)tree->count;
    for (size_t i = 0; self->scans && i < tree->count; i++) {
        self->seen[i] = (uint32_t)self->count;
    }
}

/* Scans the arrivals that a seat has not seen, until one takes room from it. False if none does. */
static bool loses_room(disperse_farthest *self, size_t seat) {
    const size_t dimension = self->tree->dimension;
    const double *points = self->tree->points;
    while (self->room[seat] > 0 && self->seen[seat] < self->count) {
        const double squared =
            disperse_sites_measure(points + seat * dimension,
                                   points + self->taken[self->seen[seat]++] * dimension, dimension);
        self->measured++;
        if (squared < self->room[seat]) {
            self->room[seat] = squared;
            return true;
        }
    }
    return false;
}

/* The site farthest from the mean of all. */
static size_t find_outlier(const disperse_static_tree *tree) {
    const size_t dimension = tree->dimension;
    double mean[DISPERSE_SITES_MAX_DIMENSION] = {0};
    const double share = 1 / (double)tree->count;
    for (size_t at = 0; at < tree->count * dimension; at += dimension) {
        for (size_t axis = 0; axis < dimension; axis++) {
            mean[axis] += share * tree->points[at + axis];
        }
    }
    size_t outlier = 0;
    double most = 0;
    for (size_t seat = 0; seat < tree->count; seat++) {
        const double squared =
            disperse_sites_measure(tree->points + seat * dimension, mean, dimension);
        outlier = squared > most ? seat : outlier;
        most = disperse_max(most, squared);
    }
    return outlier;
}

size_t disperse_farthest_find(disperse_farthest *self) {
    if (isinf(self->most[1])) {
        return find_outlier(self->tree);
    }
    for (;;) {
        size_t node = 1;
        while (node < self->tree->leaves) {
            node = 2 * node + (self->most[2 * node + 1] > self->most[2 * node]);
        }
        size_t seat = disperse_static_tree_first(self->tree, node);
        while (self->room[seat] < self->most[node]) {
            seat++;
        }
        if (!self->scans || !loses_room(self, seat)) {
            return seat;
        }
        refresh_above(self, seat);
    }
}

disperse_status disperse_farthest_start(disperse_farthest *self, const disperse_sites *sites,
                                        const disperse_place_options *options,
                                        disperse_arena *arena) {
    const disperse_allocator *allocator = arena->allocator;
    const disperse_static_tree *tree = self->tree = &sites->tree;
    const bool may_scan = tree->dimension > DISPERSE_SITES_FEW_AXES;
    const size_t seats = tree->leaves * DISPERSE_SITES_A_LEAF;
    self->room = disperse_arena_take(arena, seats + 2 * tree->leaves, sizeof *self->room);
    self->taken = disperse_arena_take(arena, tree->count, (1U + may_scan) * sizeof *self->taken);
    if (arena->has_failed) {
        return DISPERSE_NO_MEMORY;
    }
    self->most = self->room + seats;
    for (size_t seat = tree->count; seat < seats; seat++) {
        self->room[seat] = -1;
    }
    self->seen = may_scan ? self->taken + tree->count : NULL;
    disperse_kdtree existing;
    const disperse_status status = disperse_obstacles_start(
        &existing, &sites->base, allocator, options->existing_count, options->existing);
    for (size_t seat = 0; seat < tree->count; seat++) {
        const double *point = tree->points + seat * tree->dimension;
        const size_t nearest = existing.count > 0
                                   ? disperse_kdtree_nearest(&existing, point, INFINITY, NULL)
                                   : DISPERSE_NONE;
        self->room[seat] =
            nearest == DISPERSE_NONE
                ? (double)INFINITY
                : disperse_sites_measure(options->existing + nearest * tree->dimension, point,
                                         tree->dimension);
    }
    disperse_kdtree_free(&existing, allocator);
    for (size_t node = 2 * tree->leaves - 1; node > 0; node--) {
        (node < tree->leaves ? refresh_node : refresh_leaf)(self, node);
    }
    return status;
}

typedef struct among {
    disperse_sequence base;
    disperse_farthest farthest;
    disperse_arena arena;
} among;

static disperse_status among_next(disperse_sequence *sequence, double *position,
                                  double *clearance) {
    disperse_farthest *farthest = &((among *)sequence)->farthest;
    const disperse_sites *sites = (const disperse_sites *)sequence->domain;
    const disperse_static_tree *tree = farthest->tree;
    if (farthest->count == tree->count) {
        return DISPERSE_NO_ROOM;
    }
    const size_t seat = disperse_farthest_find(farthest);
    const double distance = sqrt(farthest->room[seat]);
    *clearance = distance;
    /* Of n + 1 optimal sites, one is half their spacing from all n taken before. */
    sequence->bound = (sequence->count > 0 ? 2 : 1) * disperse_sites_length_above(sites, distance);
    sequence->site = tree->indices[seat];
    /* The handle copies the site as it was given, which can arrive from memory meanwhile. */
    disperse_prefetch(sites->given + sequence->site * sites->base.given_dimension);
    memcpy(position, tree->points + seat * tree->dimension, tree->dimension * sizeof *position);
    disperse_farthest_take(farthest, seat);
    return DISPERSE_OK;
}

static disperse_status among_start(disperse_sequence *sequence,
                                   const disperse_place_options *options) {
    sequence->guarantee = 2;
    among *self = (among *)sequence;
    self->arena.allocator = &sequence->allocator;
    return disperse_farthest_start(&self->farthest, (const disperse_sites *)sequence->domain,
                                   options, &self->arena);
}

void disperse_farthest_occupy(disperse_sequence *sequence, const bool *is_taken) {
    disperse_farthest *farthest = &((among *)sequence)->farthest;
    for (size_t seat = 0; seat < farthest->tree->count; seat++) {
        if (is_taken[farthest->tree->indices[seat]]) {
            disperse_farthest_take(farthest, seat);
        }
    }
}

static bool among_fits(const disperse_domain *domain, const disperse_place_options *options) {
    (void)domain;
    return options->algorithm == DISPERSE_PLACE_AUTO || options->algorithm == DISPERSE_PLACE_GREEDY;
}

static void among_release(disperse_sequence *sequence) {
    disperse_arena_free(&((among *)sequence)->arena);
}

const disperse_algorithm disperse_farthest_algorithm = {"greedy",    sizeof(among), among_fits,
                                                        among_start, among_next,    among_release};
