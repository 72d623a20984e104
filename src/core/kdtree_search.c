/* Searching the kd-tree. The walk is compiled once for each metric and instruction set. A "measure"
 * is a distance in L-infinity, and its square in L2. */
#include "core/invariant.h"
#include "core/kdtree_nodes.h"
#include "core/numbers.h"
#include "core/specialise.h"

/* A search that keeps finding nearer points is creeping along the data from afar, and stops
 * trusting the splitting planes to say which side is nearer. */
enum { USUAL_IMPROVEMENTS = 8 };

typedef enum search_goal { FIND_NEAREST, FIND_ANY, VISIT_ALL } search_goal;

typedef struct tree_search {
    const disperse_kdtree *tree;
    const double *query;
    double limit; /* only measures below this are wanted */
    search_goal goal;
    size_t found, improvements;
    disperse_kdtree_visitor *visit;
    void *context;
} tree_search;

/* The far sides passed on the way down, each with a measure that all its points reach. */
typedef struct far_sides {
    const kd_node *nodes[KD_MAX_DEPTH];
    double measures[KD_MAX_DEPTH];
    size_t count;
} far_sides;

static DISPERSE_SPECIALISED double accumulate(disperse_metric metric, double measure,
                                              double difference) {
    return metric == DISPERSE_METRIC_L2 ? measure + difference * difference
                                        : disperse_max(measure, fabs(difference));
}

/* The axes are summed in the same order as a point's, so rounding never puts a box farther away
 * than a point in it. */
static DISPERSE_SPECIALISED double measure_box(disperse_metric metric, const tree_search *search,
                                               const kd_node *node) {
    const size_t dimension = search->tree->dimension;
    double measure = 0;
    for (size_t axis = 0; axis < dimension; axis++) {
        const double value = search->query[axis];
        const double nearest = disperse_clamp(value, node->box[axis], node->box[dimension + axis]);
        measure = accumulate(metric, measure, value - nearest);
    }
    return measure;
}

/* When a leaf's least measure is below the limit, returns it and writes them all. Otherwise returns
 * the limit or more. */
typedef double leaf_measure(disperse_metric metric, const tree_search *search, const kd_leaf *leaf,
                            double *restrict measures);

static DISPERSE_SPECIALISED double measure_leaf_portably(disperse_metric metric,
                                                         const tree_search *search,
                                                         const kd_leaf *leaf,
                                                         double *restrict measures) {
    for (size_t place = 0; place < KD_LEAF_SIZE; place++) {
        measures[place] = accumulate(metric, 0, search->query[0] - leaf->columns[0][place]);
    }
    for (size_t axis = 1; axis < search->tree->dimension; axis++) {
        for (size_t place = 0; place < KD_LEAF_SIZE; place++) {
            measures[place] = accumulate(metric, measures[place],
                                         search->query[axis] - leaf->columns[axis][place]);
        }
    }
    double even = INFINITY;
    double odd = INFINITY;
    for (size_t place = 0; place < KD_LEAF_SIZE; place += 2) {
        even = disperse_min(even, measures[place]);
        odd = disperse_min(odd, measures[place + 1]);
    }
    return disperse_min(even, odd);
}

static bool visit_leaf(const tree_search *search, const kd_leaf *leaf, const double *measures) {
    double point[DISPERSE_KDTREE_MAX_DIMENSION];
    for (size_t place = 0; place < KD_LEAF_SIZE; place++) {
        if (measures[place] < search->limit) {
            for (size_t axis = 0; axis < search->tree->dimension; axis++) {
                point[axis] = leaf->columns[axis][place];
            }
            if (!search->visit(search->context, leaf->indices[place], point)) {
                return false;
            }
        }
    }
    return true;
}

/* For a leaf with a point below the limit. This and the walks return false to end the search. */
static inline bool take_from_leaf(tree_search *search, const kd_leaf *leaf, const double *measures,
                                  double least) {
    if (search->goal == VISIT_ALL) {
        return visit_leaf(search, leaf, measures);
    }
    size_t place = 0;
    while (place + 1 < KD_LEAF_SIZE && measures[place] != least) {
        place++;
    }
    search->found = leaf->indices[place];
    search->limit = least;
    search->improvements++;
    return search->goal == FIND_NEAREST;
}

static DISPERSE_SPECIALISED const kd_leaf *
descend(disperse_metric metric, const tree_search *search, const kd_node *node, far_sides *later) {
    const disperse_kdtree *tree = search->tree;
    while (node->axis != KD_NO_AXIS) {
        const double offset = search->query[node->axis] - node->split;
        size_t near = offset >= 0;
        double far_measure = accumulate(metric, 0, offset);
        if (search->improvements > USUAL_IMPROVEMENTS) {
            const double low = measure_box(metric, search, kd_node_at(tree, node->children[0]));
            const double high = measure_box(metric, search, kd_node_at(tree, node->children[1]));
            near = high < low;
            far_measure = disperse_max(low, high);
        }
        DISPERSE_ASSERT(later->count < KD_MAX_DEPTH);
        later->nodes[later->count] = kd_node_at(tree, node->children[1 - near]);
        later->measures[later->count] = far_measure;
        later->count += far_measure < search->limit;
        node = kd_node_at(tree, node->children[near]);
    }
    return kd_leaf_of(tree, node);
}

static DISPERSE_SPECIALISED bool walk(disperse_metric metric, leaf_measure *measure_leaf,
                                      tree_search *search) {
    far_sides later;
    later.count = 0;
    const kd_node *node = kd_node_at(search->tree, KD_ROOT);
    for (;;) {
        const kd_leaf *leaf = descend(metric, search, node, &later);
        double measures[KD_LEAF_SIZE];
        const double least = measure_leaf(metric, search, leaf, measures);
        if (least < search->limit && !take_from_leaf(search, leaf, measures, least)) {
            return false;
        }
        do {
            if (later.count == 0) {
                return true;
            }
            node = later.nodes[--later.count];
        } while (later.measures[later.count] >= search->limit ||
                 measure_box(metric, search, node) >= search->limit);
    }
}

#ifdef KD_HAS_AVX2
#include <immintrin.h>

enum {
    LANES = 4,
    VECTORS = KD_LEAF_SIZE / LANES,
    AXES_IN_A_RUN = 8 /* between looks at whether a whole leaf is already too far */
};

__attribute__((target("avx2"))) static DISPERSE_SPECIALISED double
measure_leaf_avx2(disperse_metric metric, const tree_search *search, const kd_leaf *leaf,
                  double *restrict measures) {
    __m256d sums[VECTORS] = {0};
    for (size_t axis = 0;;) {
        do {
            const __m256d values = _mm256_set1_pd(search->query[axis]);
#pragma GCC unroll 8
            for (size_t i = 0; i < VECTORS; i++) {
                const __m256d gaps =
                    _mm256_sub_pd(values, _mm256_loadu_pd(leaf->columns[axis] + i * LANES));
                sums[i] =
                    metric == DISPERSE_METRIC_L2
                        ? _mm256_add_pd(sums[i], _mm256_mul_pd(gaps, gaps))
                        : _mm256_max_pd(sums[i], _mm256_andnot_pd(_mm256_set1_pd(-0.0), gaps));
            }
        } while (++axis < search->tree->dimension && axis % AXES_IN_A_RUN != 0);
        __m256d least = sums[0];
#pragma GCC unroll 8
        for (size_t i = 1; i < VECTORS; i++) {
            least = _mm256_min_pd(least, sums[i]);
        }
        if (!_mm256_movemask_pd(_mm256_cmp_pd(least, _mm256_set1_pd(search->limit), _CMP_LT_OQ))) {
            return INFINITY;
        }
        if (axis == search->tree->dimension) {
#pragma GCC unroll 8
            for (size_t i = 0; i < VECTORS; i++) {
                _mm256_storeu_pd(measures + i * LANES, sums[i]);
            }
            return disperse_min(disperse_min(least[0], least[2]), disperse_min(least[1], least[3]));
        }
    }
}

__attribute__((target("avx2"))) static bool walk_with_avx2(tree_search *search) {
    return search->tree->metric == DISPERSE_METRIC_L2
               ? walk(DISPERSE_METRIC_L2, measure_leaf_avx2, search)
               : walk(DISPERSE_METRIC_LINF, measure_leaf_avx2, search);
}
#endif

static bool run(tree_search *search, double radius) {
    search->limit = disperse_next_up(accumulate(search->tree->metric, 0, radius));
    search->found = DISPERSE_NONE;
    if (search->tree->count == 0) {
        return true;
    }
#ifdef KD_HAS_AVX2
    if (search->tree->uses_avx2) {
        return walk_with_avx2(search);
    }
#endif
    return search->tree->metric == DISPERSE_METRIC_L2
               ? walk(DISPERSE_METRIC_L2, measure_leaf_portably, search)
               : walk(DISPERSE_METRIC_LINF, measure_leaf_portably, search);
}

size_t disperse_kdtree_nearest(const disperse_kdtree *tree, const double *query, double limit,
                               double *distance) {
    tree_search search = {.tree = tree, .query = query, .goal = FIND_NEAREST};
    run(&search, limit);
    if (distance) {
        const double reached =
            tree->metric == DISPERSE_METRIC_L2 ? sqrt(search.limit) : search.limit;
        *distance = search.found == DISPERSE_NONE ? limit : reached;
    }
    return search.found;
}

size_t disperse_kdtree_any_within(const disperse_kdtree *tree, const double *query, double radius) {
    tree_search search = {.tree = tree, .query = query, .goal = FIND_ANY};
    run(&search, radius);
    return search.found;
}

bool disperse_kdtree_visit_within(const disperse_kdtree *tree, const double *query, double radius,
                                  disperse_kdtree_visitor *visit, void *context) {
    tree_search search = {
        .tree = tree, .query = query, .goal = VISIT_ALL, .visit = visit, .context = context};
    return run(&search, radius);
}
