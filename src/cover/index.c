#include "cover/index.h"

#include "core/memory.h"
#include "core/random.h"

#include <string.h>

/* Chance alone does not fill this many buckets in a row. */
enum { CROWDED_RUN = 24 };

/* A kd-tree prunes well when nearly all pairs of centres are several radii apart on some axis. It
 * is weighed early, since only among such centres can the filter be blind: whole numbers all fold
 * onto one sketch when the radius is tiny. */
enum { WEIGHED_FROM = 256, SAMPLED_PAIRS = 256, PAIRS_PER_CLOSE_ONE = 32, APART_RADII = 8 };

disperse_cover_index disperse_cover_index_make(disperse_cover_shape shape,
                                               disperse_cover_choice choice) {
    disperse_cover_method method = COVER_TREE;
    if (shape.dimension <= COVER_HASH_MAX_DIMENSION) {
        method = COVER_HASH;
    } else if (shape.dimension >= COVER_FILTER_MIN_DIMENSION &&
               shape.metric == DISPERSE_METRIC_L2) {
        method = COVER_FILTER;
    }
    return (disperse_cover_index){.shape = shape,
                                  .method = method,
                                  .choice = choice,
                                  .hash = disperse_cover_hash_make(shape),
                                  .tree = disperse_kdtree_make(shape.dimension, shape.metric),
                                  .filter = disperse_cover_filter_make(shape)};
}

void disperse_cover_index_free(disperse_cover_index *index, const disperse_allocator *allocator) {
    disperse_release(allocator, index->positions);
    disperse_cover_hash_free(&index->hash, allocator);
    disperse_kdtree_free(&index->tree, allocator);
    disperse_cover_filter_free(&index->filter, allocator);
    *index = disperse_cover_index_make(index->shape, index->choice);
}

/* Gives the tree the first `total` positions. It numbers them as they come, so a removed ball
 * goes in too, under a finite position, and out again. */
static bool grow_tree(disperse_cover_index *index, const disperse_allocator *allocator,
                      size_t total) {
    static const double origin[DISPERSE_COVER_MAX_DIMENSION] = {0};
    for (size_t ball = index->tree.count; ball < total; ball++) {
        const double *position = disperse_cover_index_position(index, ball);
        const bool is_removed = disperse_cover_is_removed(position);
        if (!disperse_kdtree_insert(&index->tree, allocator, is_removed ? origin : position)) {
            return false;
        }
        if (is_removed) {
            disperse_kdtree_remove(&index->tree, origin, ball);
        }
    }
    return true;
}

/* Both give the same answers, so without the memory for the tree the filter serves on. */
static void weigh_tree(disperse_cover_index *index, const disperse_allocator *allocator) {
    const double apart = APART_RADII * index->shape.radius;
    disperse_random random = {1};
    size_t close = 0;
    size_t sampled = 0;
    for (size_t pair = 0; pair < SAMPLED_PAIRS; pair++) {
        const double *first =
            disperse_cover_index_position(index, disperse_random_below(&random, index->count));
        const double *second =
            disperse_cover_index_position(index, disperse_random_below(&random, index->count));
        if (!disperse_cover_is_removed(first) && !disperse_cover_is_removed(second)) {
            sampled++;
            close += disperse_cover_squared_distance(DISPERSE_METRIC_LINF, first, second,
                                                     index->shape.dimension) < apart * apart;
        }
    }
    if (close * PAIRS_PER_CLOSE_ONE > sampled) {
        return;
    }
    if (grow_tree(index, allocator, index->count)) {
        disperse_cover_filter_free(&index->filter, allocator);
        index->method = COVER_TREE;
    } else {
        disperse_kdtree_free(&index->tree, allocator);
    }
}

static disperse_status add(disperse_cover_index *index, const disperse_allocator *allocator,
                           const double *position, size_t *full_buckets) {
    const size_t dimension = index->shape.dimension;
    const size_t ball = index->count;
    if (ball == DISPERSE_KDTREE_MAX_COUNT) {
        return DISPERSE_COUNT_LIMIT;
    }
    if (!DISPERSE_RESERVE(allocator, index->positions, index->capacity, (ball + 1) * dimension)) {
        return DISPERSE_NO_MEMORY;
    }
    memcpy(index->positions + ball * dimension, position, dimension * sizeof *position);
    if (index->method == COVER_HASH) {
        if (!disperse_cover_hash_reserve(&index->hash, allocator, index->positions, ball,
                                         ball + 1)) {
            return DISPERSE_NO_MEMORY;
        }
        *full_buckets = disperse_cover_hash_insert(&index->hash, position, ball);
    } else if (index->method == COVER_FILTER) {
        if (!disperse_cover_filter_reserve(&index->filter, allocator, ball + 1) ||
            (index->tree.count > 0 && !grow_tree(index, allocator, ball + 1))) {
            return DISPERSE_NO_MEMORY;
        }
        disperse_cover_filter_insert(&index->filter, position, ball);
    } else if (!grow_tree(index, allocator, ball + 1)) {
        return DISPERSE_NO_MEMORY;
    }
    index->count++;
    const bool has_doubled = index->count >= WEIGHED_FROM && (index->count & ball) == 0;
    if (has_doubled && index->method == COVER_FILTER) {
        weigh_tree(index, allocator);
    }
    return DISPERSE_OK;
}

disperse_status disperse_cover_index_add(disperse_cover_index *index,
                                         const disperse_allocator *allocator,
                                         const double *position) {
    size_t full_buckets = 0;
    return add(index, allocator, position, &full_buckets);
}

disperse_status disperse_cover_index_add_given(disperse_cover_index *index,
                                               const disperse_allocator *allocator,
                                               const double *position) {
    size_t full_buckets = 0;
    const disperse_status status = add(index, allocator, position, &full_buckets);
    if (full_buckets < CROWDED_RUN) {
        return status;
    }
    disperse_cover_hash_free(&index->hash, allocator);
    index->method = COVER_TREE;
    return grow_tree(index, allocator, index->count) ? DISPERSE_OK : DISPERSE_NO_MEMORY;
}

void disperse_cover_index_remove(disperse_cover_index *index, size_t ball) {
    double *position = index->positions + ball * index->shape.dimension;
    if (index->method == COVER_HASH) {
        disperse_cover_hash_remove(&index->hash, position, ball);
    } else if (index->method == COVER_TREE) {
        disperse_kdtree_remove(&index->tree, position, ball);
    }
    position[0] = INFINITY;
    index->removed++;
}

bool disperse_cover_index_any_within(const disperse_cover_index *index, const double *position,
                                     double radii) {
    if (index->method == COVER_TREE) {
        return disperse_kdtree_any_within(&index->tree, position, radii * index->shape.radius) !=
               DISPERSE_NONE;
    }
    return index->count > 0 &&
           disperse_cover_hash_any_within(&index->hash, index->positions, position, radii);
}

void disperse_cover_index_visit_box(const disperse_cover_index *index, const double *low,
                                    const double *high, disperse_cover_visitor *visit,
                                    void *context) {
    if (index->method == COVER_HASH &&
        disperse_cover_hash_visit_box(&index->hash, index->positions, low, high, index->count,
                                      visit, context)) {
        return;
    }
    for (size_t ball = 0; ball < index->count; ball++) {
        const double *position = disperse_cover_index_position(index, ball);
        if (!disperse_cover_is_removed(position) &&
            disperse_cover_in_box(position, low, high, index->shape.dimension)) {
            visit(context, ball);
        }
    }
}

static inline disperse_cover_match no_match(const disperse_cover_index *index) {
    return (disperse_cover_match){.ball = DISPERSE_NONE,
                                  .squared = index->shape.radius * index->shape.radius};
}

typedef struct ball_search {
    const disperse_cover_index *index;
    const double *position;
    disperse_cover_match best;
} ball_search;

static inline void consider(ball_search *search, size_t ball) {
    if (ball == DISPERSE_NONE) {
        return;
    }
    const double squared = disperse_cover_measure(
        &search->index->shape, disperse_cover_index_position(search->index, ball),
        search->position);
    if (squared < search->best.squared ||
        (squared == search->best.squared && ball < search->best.ball)) {
        search->best = (disperse_cover_match){.ball = ball, .squared = squared};
    }
}

static bool consider_visited(void *search, size_t ball, const double *centre) {
    (void)centre;
    consider(search, ball);
    return true;
}

/* By the hash or the tree, and not across the seam. */
static size_t nearest_flat(const disperse_cover_index *index, const double *position) {
    const double radius = index->shape.radius;
    ball_search search = {index, position, no_match(index)};
    if (index->method == COVER_HASH) {
        disperse_cover_hash_nearest(&index->hash, index->positions, 1, &position,
                                    &search.best.ball);
    } else if (index->choice == COVER_OLDEST) {
        disperse_kdtree_visit_within(&index->tree, position, radius, consider_visited, &search);
    } else {
        return index->choice == COVER_ANY
                   ? disperse_kdtree_any_within(&index->tree, position, radius)
                   : disperse_kdtree_nearest(&index->tree, position, radius, NULL);
    }
    return search.best.ball;
}

static inline bool is_near_seam(const disperse_cover_index *index, const double *position) {
    return index->shape.wraps &&
           disperse_round_up(fabs(position[0]) + index->shape.radius) >= COVER_TURN / 2;
}

size_t disperse_cover_index_nearest(const disperse_cover_index *index, const double *position) {
    if (index->count == 0) {
        return DISPERSE_NONE;
    }
    ball_search search = {index, position, no_match(index)};
    if (index->method == COVER_FILTER) {
        disperse_cover_filter_search(&index->filter, index->positions, 0, index->count, 1,
                                     &position, &search.best);
        return search.best.is_tied && index->tree.count == index->count
                   ? nearest_flat(index, position)
                   : search.best.ball;
    }
    if (!is_near_seam(index, position)) {
        return nearest_flat(index, position);
    }
    const double across[2] = {position[0] - copysign(COVER_TURN, position[0]), position[1]};
    consider(&search, nearest_flat(index, position));
    consider(&search, nearest_flat(index, across));
    return search.best.ball;
}

void disperse_cover_index_begin(const disperse_cover_index *index, disperse_cover_block *block) {
    block->searched = index->method == COVER_TREE ? 0 : index->count;
    if (index->method == COVER_FILTER) {
        for (size_t at = 0; at < block->count; at++) {
            block->matches[at] = no_match(index);
        }
        if (block->searched > 0) {
            disperse_cover_filter_search(&index->filter, index->positions, 0, index->count,
                                         block->count, block->positions, block->matches);
        }
    } else if (block->searched > 0) {
        disperse_cover_hash_nearest(&index->hash, index->positions, block->count, block->positions,
                                    block->nearest);
    }
}

size_t disperse_cover_index_finish(const disperse_cover_index *index, disperse_cover_block *block,
                                   size_t at) {
    const double *position = block->positions[at];
    if (index->method == COVER_FILTER) {
        if (block->searched < index->count) {
            disperse_cover_filter_search(&index->filter, index->positions, block->searched,
                                         index->count, 1, &position, &block->matches[at]);
        }
        return block->matches[at].ball;
    }
    if (block->searched == 0 || index->method == COVER_TREE || is_near_seam(index, position)) {
        return disperse_cover_index_nearest(index, position);
    }
    if (block->searched == index->count) {
        return block->nearest[at];
    }
    ball_search search = {index, position, no_match(index)};
    consider(&search, block->nearest[at]);
    for (size_t ball = block->searched; ball < index->count; ball++) {
        consider(&search, ball);
    }
    return search.best.ball;
}

disperse_status disperse_cover_index_settle(disperse_cover_index *index,
                                            const disperse_allocator *allocator,
                                            const disperse_cover_block *block, size_t at,
                                            size_t *nearest) {
    if (index->choice == COVER_NEAREST && block->matches[at].is_tied) {
        if (!grow_tree(index, allocator, index->count)) {
            return DISPERSE_NO_MEMORY;
        }
        *nearest = nearest_flat(index, block->positions[at]);
    }
    return DISPERSE_OK;
}
