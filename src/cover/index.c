#include "core/memory.h"
#include "core/random.h"
#include "cover/index_methods.h"

#include <string.h>

enum {
    FILTERED_FROM = 32, /* axes: a whole stage. With fewer, a kd-tree prunes better. */
    CROWDED_RUN = 24    /* chance alone does not fill this many buckets in a row */
};

/* A kd-tree prunes well when nearly all pairs of centres are several radii apart on some axis. It
 * is weighed early, since only among such centres can the filter be blind: whole numbers all fold
 * onto one sketch when the radius is tiny. */
enum { WEIGHED_FROM = 256, SAMPLED_PAIRS = 256, PAIRS_PER_CLOSE_ONE = 32, APART_RADII = 8 };

disperse_cover_index disperse_cover_index_make(disperse_cover_shape shape,
                                               disperse_cover_choice choice,
                                               const disperse_allocator *allocator) {
    disperse_cover_method method = shape.dimension <= COVER_HASH_AXES ? COVER_HASH : COVER_TREE;
    if (shape.dimension >= FILTERED_FROM && shape.metric == DISPERSE_METRIC_L2) {
        method = COVER_FILTER;
    }
    return (disperse_cover_index){.shape = shape,
                                  .allocator = allocator,
                                  .method = method,
                                  .choice = choice,
                                  .tree = disperse_kdtree_make(shape.dimension, shape.metric)};
}

static void free_hash_and_filter(disperse_cover_index *index) {
    disperse_release(index->allocator, index->hash.block);
    disperse_release(index->allocator, index->filter.block);
    disperse_release(index->allocator, index->filter.sketches);
    index->hash = (disperse_cover_hash){0};
    index->filter = (disperse_cover_filter){0};
}

void disperse_cover_index_free(disperse_cover_index *index) {
    free_hash_and_filter(index);
    disperse_kdtree_free(&index->tree, index->allocator);
    disperse_release(index->allocator, index->positions);
    *index = disperse_cover_index_make(index->shape, index->choice, index->allocator);
}

/* Gives the tree the balls that it lacks. It numbers them as they come, so a removed ball goes in
 * too, under a finite position, and out again. */
static bool grow_tree(disperse_cover_index *index) {
    static const double origin[DISPERSE_COVER_MAX_DIMENSION] = {0};
    for (size_t ball = index->tree.count; ball < index->count; ball++) {
        const bool is_removed = disperse_cover_is_removed(index, ball);
        if (!disperse_kdtree_insert(&index->tree, index->allocator,
                                    is_removed ? origin : disperse_cover_position(index, ball))) {
            return false;
        }
        if (is_removed) {
            disperse_kdtree_remove(&index->tree, origin, ball);
        }
    }
    return true;
}

static bool change_to_tree(disperse_cover_index *index) {
    if (!grow_tree(index)) {
        disperse_kdtree_free(&index->tree, index->allocator);
        return false;
    }
    free_hash_and_filter(index);
    index->method = COVER_TREE;
    return true;
}

static bool tree_would_prune(const disperse_cover_index *index) {
    const double apart = APART_RADII * index->shape.radius;
    disperse_random random = {1};
    size_t close = 0;
    size_t sampled = 0;
    for (size_t pair = 0; pair < SAMPLED_PAIRS; pair++) {
        const size_t first = disperse_random_below(&random, index->count);
        const size_t second = disperse_random_below(&random, index->count);
        if (!disperse_cover_is_removed(index, first) && !disperse_cover_is_removed(index, second)) {
            sampled++;
            close += disperse_cover_squared_distance(DISPERSE_METRIC_LINF,
                                                     disperse_cover_position(index, first),
                                                     disperse_cover_position(index, second),
                                                     index->shape.dimension) < apart * apart;
        }
    }
    return close * PAIRS_PER_CLOSE_ONE <= sampled;
}

disperse_status disperse_cover_index_add(disperse_cover_index *index, const double *position) {
    const size_t dimension = index->shape.dimension;
    const size_t ball = index->count;
    if (ball == DISPERSE_KDTREE_MAX_COUNT) {
        return DISPERSE_COUNT_LIMIT;
    }
    if (!DISPERSE_RESERVE(index->allocator, index->positions, index->capacity,
                          (ball + 1) * dimension)) {
        return DISPERSE_NO_MEMORY;
    }
    memcpy(disperse_cover_position(index, ball), position, dimension * sizeof *position);
    size_t full_buckets = 0;
    bool is_in = false;
    if (index->method == COVER_HASH) {
        is_in = disperse_cover_hash_add(index, &full_buckets);
    } else if (index->method == COVER_FILTER) {
        is_in = disperse_cover_filter_add(index);
    } else {
        is_in = disperse_kdtree_insert(&index->tree, index->allocator, position);
    }
    index->count += is_in;
    if (!is_in || (index->may_crowd && full_buckets >= CROWDED_RUN && !change_to_tree(index))) {
        return DISPERSE_NO_MEMORY;
    }
    const bool has_doubled = index->count >= WEIGHED_FROM && (index->count & ball) == 0;
    if (index->method == COVER_FILTER && has_doubled && tree_would_prune(index)) {
        /* Both give the same answers, so without the memory for the tree the filter serves on. */
        change_to_tree(index);
    }
    return DISPERSE_OK;
}

void disperse_cover_index_remove(disperse_cover_index *index, size_t ball) {
    double *position = disperse_cover_position(index, ball);
    if (index->method == COVER_HASH) {
        disperse_cover_hash_remove(index, ball);
    } else if (index->method == COVER_TREE) {
        disperse_kdtree_remove(&index->tree, position, ball);
    }
    position[0] = INFINITY;
    index->removed++;
}

typedef struct ball_search {
    const disperse_cover_index *index;
    const double *position;
    disperse_cover_match *best;
} ball_search;

static inline bool consider(void *context, size_t ball, const double *centre) {
    const ball_search *search = context;
    disperse_cover_match *best = search->best;
    const double squared = disperse_cover_measure(&search->index->shape, centre, search->position);
    if (squared < best->squared || (squared == best->squared && ball < best->ball)) {
        *best = (disperse_cover_match){.ball = ball, .squared = squared};
    }
    return true;
}

static void search_tree(const disperse_cover_index *index, const double *position,
                        disperse_cover_match *match) {
    const double radius = index->shape.radius;
    ball_search search = {index, position, match};
    if (index->choice == COVER_OLDEST) {
        disperse_kdtree_visit_within(&index->tree, position, radius, consider, &search);
        return;
    }
    const size_t ball = index->choice == COVER_ANY
                            ? disperse_kdtree_any_within(&index->tree, position, radius)
                            : disperse_kdtree_nearest(&index->tree, position, radius, NULL);
    if (ball != DISPERSE_NONE) {
        consider(&search, ball, disperse_cover_position(index, ball));
    }
}

static void search_flat(const disperse_cover_index *index, size_t count,
                        const double *const *positions, disperse_cover_match *matches) {
    if (index->method == COVER_HASH) {
        disperse_cover_hash_search(index, count, positions, matches);
    } else if (index->method == COVER_FILTER) {
        disperse_cover_filter_search(index, 0, count, positions, matches);
    } else {
        for (size_t at = 0; at < count; at++) {
            search_tree(index, positions[at], &matches[at]);
        }
    }
}

/* What reaches the web map's seam is looked for a turn away too. */
static inline bool reaches_seam(const disperse_cover_index *index, double longitude, double reach) {
    return index->shape.wraps && disperse_round_up(fabs(longitude) + reach) >= COVER_TURN / 2;
}

void disperse_cover_index_search(const disperse_cover_index *index, size_t count,
                                 const double *const *positions, disperse_cover_match *matches) {
    for (size_t at = 0; at < count; at++) {
        matches[at] = disperse_cover_no_match(index);
    }
    if (index->count == 0) {
        return;
    }
    search_flat(index, count, positions, matches);
    for (size_t at = 0; index->shape.wraps && at < count; at++) {
        const double *position = positions[at];
        if (reaches_seam(index, position[0], index->shape.radius)) {
            const double across[2] = {position[0] - copysign(COVER_TURN, position[0]), position[1]};
            search_flat(index, 1, &(const double *){across}, &matches[at]);
        }
    }
}

size_t disperse_cover_index_nearest(const disperse_cover_index *index, const double *position) {
    disperse_cover_match match;
    disperse_cover_index_search(index, 1, &position, &match);
    return match.ball;
}

void disperse_cover_index_update(const disperse_cover_index *index, size_t first,
                                 const double *position, disperse_cover_match *match) {
    if (first == index->count) {
        return;
    }
    if (index->method == COVER_HASH) {
        ball_search search = {index, position, match};
        for (size_t ball = first; ball < index->count; ball++) {
            consider(&search, ball, disperse_cover_position(index, ball));
        }
    } else if (index->method == COVER_FILTER) {
        disperse_cover_filter_search(index, first, 1, &position, match);
    } else {
        disperse_cover_index_search(index, 1, &position, match);
    }
}

bool disperse_cover_index_settle(disperse_cover_index *index, const double *position,
                                 disperse_cover_match *match) {
    if (index->choice != COVER_NEAREST) {
        return true;
    }
    if (!grow_tree(index)) {
        return false;
    }
    match->ball = disperse_kdtree_nearest(&index->tree, position, index->shape.radius, NULL);
    return true;
}

bool disperse_cover_index_visit(const disperse_cover_index *index, const disperse_cover_box *box,
                                disperse_kdtree_visitor *visit, void *context) {
    const double radius = index->shape.radius;
    /* A box that could meet its own cells across the seam would visit their balls twice. */
    bool by_cells = index->method == COVER_HASH &&
                    !(index->shape.wraps && box->half[0] + 2 * radius >= COVER_TURN / 2);
    double cells = 1;
    for (size_t axis = 0; by_cells && axis < index->shape.dimension; axis++) {
        cells *= box->half[axis] / radius + 2;
        by_cells = cells < (double)index->count && fabs(box->middle[axis]) < 1e15 * radius;
    }
    if (by_cells) {
        disperse_cover_box across = *box;
        across.middle[0] -= copysign(COVER_TURN, box->middle[0]);
        return disperse_cover_hash_visit(index, box, visit, context) &&
               (!reaches_seam(index, box->middle[0], box->half[0]) ||
                disperse_cover_hash_visit(index, &across, visit, context));
    }
    for (size_t ball = 0; ball < index->count; ball++) {
        if (!disperse_cover_is_removed(index, ball) &&
            !visit(context, ball, disperse_cover_position(index, ball))) {
            return false;
        }
    }
    return true;
}
