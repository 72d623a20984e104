/* Searching the kd-tree. The walk is compiled once for each metric and instruction set. */
#include "core/kdtree.h"

#include "core/invariant.h"
#include "core/kdtree_measure.h"

/* A search that keeps finding nearer points is creeping along the data from afar, and stops
 * trusting the splitting planes to say which side is nearer. */
enum { USUAL_IMPROVEMENTS = 8 };

typedef enum search_goal { FIND_NEAREST, FIND_ANY, VISIT_ALL } search_goal;

typedef struct tree_search {
    const disperse_kdtree *tree;
    kd_query query;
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

typedef bool box_test(disperse_metric metric, const kd_query *query, const kd_node *node);
typedef double leaf_measure(disperse_metric metric, const kd_query *query, const kd_leaf *leaf,
                            double *restrict measures);

static bool visit_leaf(const tree_search *search, const kd_leaf *leaf, const double *measures) {
    double point[DISPERSE_KDTREE_MAX_DIMENSION];
    for (size_t place = 0; place < KD_LEAF_SIZE; place++) {
        if (measures[place] < search->query.limit) {
            for (size_t axis = 0; axis < search->query.dimension; axis++) {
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
    search->query.limit = least;
    search->improvements++;
    return search->goal == FIND_NEAREST;
}

static DISPERSE_SPECIALISED const kd_leaf *
descend(disperse_metric metric, const tree_search *search, const kd_node *node, far_sides *later) {
    const disperse_kdtree *tree = search->tree;
    const kd_query *query = &search->query;
    while (node->axis != KD_NO_AXIS) {
        const double offset = query->point[node->axis] - node->split;
        size_t near = offset >= 0;
        double far_measure = metric == DISPERSE_METRIC_L2 ? offset * offset : fabs(offset);
        if (search->improvements > USUAL_IMPROVEMENTS) {
            const double low =
                kd_measure_box(metric, query, kd_node_at(tree, node->children[0]), 0, 0);
            const double high =
                kd_measure_box(metric, query, kd_node_at(tree, node->children[1]), 0, 0);
            near = high < low;
            far_measure = disperse_max(low, high);
        }
        DISPERSE_ASSERT(later->count < KD_MAX_DEPTH);
        later->nodes[later->count] = kd_node_at(tree, node->children[1 - near]);
        later->measures[later->count] = far_measure;
        later->count += far_measure < query->limit;
        node = kd_node_at(tree, node->children[near]);
    }
    return kd_leaf_of(tree, node);
}

static DISPERSE_SPECIALISED bool walk(disperse_metric metric, box_test *is_too_far,
                                      leaf_measure *measure_leaf, tree_search *search) {
    far_sides later;
    later.count = 0;
    const kd_node *node = kd_node_at(search->tree, KD_ROOT);
    for (;;) {
        const kd_leaf *leaf = descend(metric, search, node, &later);
        double measures[KD_LEAF_SIZE];
        const double least = measure_leaf(metric, &search->query, leaf, measures);
        if (least < search->query.limit && !take_from_leaf(search, leaf, measures, least)) {
            return false;
        }
        do {
            if (later.count == 0) {
                return true;
            }
            node = later.nodes[--later.count];
        } while (later.measures[later.count] >= search->query.limit ||
                 is_too_far(metric, &search->query, node));
    }
}

static bool walk_portably(tree_search *search) {
    return search->tree->metric == DISPERSE_METRIC_L2
               ? walk(DISPERSE_METRIC_L2, kd_box_is_too_far, kd_measure_leaf, search)
               : walk(DISPERSE_METRIC_LINF, kd_box_is_too_far, kd_measure_leaf, search);
}

#ifdef KD_HAS_AVX2
KD_AVX2 static bool walk_with_avx2(tree_search *search) {
    return search->tree->metric == DISPERSE_METRIC_L2
               ? walk(DISPERSE_METRIC_L2, kd_box_is_too_far_avx2, kd_measure_leaf_avx2, search)
               : walk(DISPERSE_METRIC_LINF, kd_box_is_too_far_avx2, kd_measure_leaf_avx2, search);
}
#endif

static bool run(tree_search *search, double radius) {
    search->query.dimension = search->tree->dimension;
    search->query.limit = disperse_next_up(kd_accumulate(search->tree->metric, 0, radius));
    search->found = DISPERSE_NONE;
    if (search->tree->count == 0) {
        return true;
    }
#ifdef KD_HAS_AVX2
    if (search->tree->uses_avx2) {
        return walk_with_avx2(search);
    }
#endif
    return walk_portably(search);
}

size_t disperse_kdtree_nearest(const disperse_kdtree *tree, const double *query, double limit,
                               double *distance) {
    tree_search search = {.tree = tree, .query.point = query, .goal = FIND_NEAREST};
    run(&search, limit);
    if (distance) {
        const double reached =
            tree->metric == DISPERSE_METRIC_L2 ? sqrt(search.query.limit) : search.query.limit;
        *distance = search.found == DISPERSE_NONE ? limit : reached;
    }
    return search.found;
}

size_t disperse_kdtree_any_within(const disperse_kdtree *tree, const double *query, double radius) {
    tree_search search = {.tree = tree, .query.point = query, .goal = FIND_ANY};
    run(&search, radius);
    return search.found;
}

bool disperse_kdtree_visit_within(const disperse_kdtree *tree, const double *query, double radius,
                                  disperse_kdtree_visitor *visit, void *context) {
    tree_search search = {
        .tree = tree, .query.point = query, .goal = VISIT_ALL, .visit = visit, .context = context};
    return run(&search, radius);
}
