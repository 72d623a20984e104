/* The kd-tree's layout, shared by its insertion and its searches. */
#ifndef DISPERSE_CORE_KDTREE_NODES_H
#define DISPERSE_CORE_KDTREE_NODES_H

#include "core/kdtree.h"

enum {
    KD_ROOT = 0,
    KD_LEAF_SIZE = 32, /* large, since a leaf is measured side by side and without a branch */
    /* A subtree is lopsided when its smaller side holds less than this fraction of its points. */
    KD_LOPSIDED_ONE_IN = 8,
    /* A leaf splits only when nothing above it is lopsided, and (8/7)^161 passes the most points.
     */
    KD_MAX_DEPTH = 192
};

#define KD_NO_AXIS UINT32_MAX

#if defined(__GNUC__) && defined(__x86_64__)
#define KD_HAS_AVX2
#define KD_PROCESSOR_HAS_AVX2 __builtin_cpu_supports("avx2")
#else
#define KD_PROCESSOR_HAS_AVX2 false
#endif

/* Points equal to `split` may lie on either side. A leaf has no axis, and its points are in the
 * leaf record children[0]. */
typedef struct kd_node {
    double split;
    uint32_t axis, count;
    uint32_t children[2];
    double box[]; /* every lowest coordinate, then every highest */
} kd_node;

/* Coordinates are kept axis by axis, so that all the distances are summed side by side. Unused
 * places hold infinity. */
typedef struct kd_leaf {
    uint32_t indices[KD_LEAF_SIZE];
    double columns[][KD_LEAF_SIZE];
} kd_leaf;

static inline void *kd_record(const disperse_kdtree_pool *pool, uint32_t number) {
    return pool->records + number * pool->record_size;
}

static inline kd_node *kd_node_at(const disperse_kdtree *tree, uint32_t number) {
    return kd_record(&tree->nodes, number);
}

static inline kd_leaf *kd_leaf_of(const disperse_kdtree *tree, const kd_node *node) {
    return kd_record(&tree->leaves, node->children[0]);
}

#endif
