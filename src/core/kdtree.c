/* Growing the kd-tree. A full leaf is split by rebuilding it, or by rebuilding the highest
 * lopsided subtree above it, as in a scapegoat tree. */
#include "core/invariant.h"
#include "core/kdtree_nodes.h"
#include "core/memory.h"
#include "core/numbers.h"
#include "core/sort.h"

#include <string.h>

static bool pool_reserve(disperse_kdtree_pool *pool, const disperse_allocator *allocator,
                         size_t more) {
    const size_t needed = pool->made - pool->vacant_count + more;
    if (needed <= pool->capacity) {
        return true;
    }
    /* Records can be large, so there is no smallest capacity. */
    const size_t capacity = needed + pool->capacity / 2;
    void *records = disperse_reallocate(allocator, pool->records, capacity, pool->record_size);
    if (records) {
        pool->records = records;
        pool->capacity = capacity;
    }
    return records != NULL;
}

static uint32_t pool_take(disperse_kdtree_pool *pool) {
    if (pool->vacant_count == 0) {
        DISPERSE_ASSERT(pool->made < pool->capacity);
        return (uint32_t)pool->made++;
    }
    const uint32_t number = pool->first_vacant;
    memcpy(&pool->first_vacant, kd_record(pool, number), sizeof pool->first_vacant);
    pool->vacant_count--;
    return number;
}

static void pool_return(disperse_kdtree_pool *pool, uint32_t number) {
    memcpy(kd_record(pool, number), &pool->first_vacant, sizeof pool->first_vacant);
    pool->first_vacant = number;
    pool->vacant_count++;
}

disperse_kdtree disperse_kdtree_make(size_t dimension, disperse_metric metric) {
    return (disperse_kdtree){.dimension = dimension,
                             .metric = metric,
                             .uses_avx2 = KD_PROCESSOR_HAS_AVX2,
                             .nodes.record_size = sizeof(kd_node) + 2 * dimension * sizeof(double),
                             .leaves.record_size =
                                 sizeof(kd_leaf) + KD_LEAF_SIZE * dimension * sizeof(double)};
}

void disperse_kdtree_free(disperse_kdtree *tree, const disperse_allocator *allocator) {
    disperse_release(allocator, tree->nodes.records);
    disperse_release(allocator, tree->leaves.records);
    *tree = disperse_kdtree_make(tree->dimension, tree->metric);
}

static void clear_node(kd_node *node, size_t dimension) {
    node->axis = KD_NO_AXIS;
    node->count = 0;
    for (size_t axis = 0; axis < dimension; axis++) {
        node->box[axis] = INFINITY;
        node->box[dimension + axis] = -INFINITY;
    }
}

static void count_in(kd_node *node, size_t dimension, const double *restrict point) {
    double *low = node->box;
    double *high = node->box + dimension;
    for (size_t axis = 0; axis < dimension; axis++) {
        low[axis] = disperse_min(low[axis], point[axis]);
        high[axis] = disperse_max(high[axis], point[axis]);
    }
    node->count++;
}

static void give_leaf(disperse_kdtree *tree, kd_node *node) {
    node->children[0] = pool_take(&tree->leaves);
    kd_leaf *leaf = kd_leaf_of(tree, node);
    for (size_t axis = 0; axis < tree->dimension; axis++) {
        for (size_t place = 0; place < KD_LEAF_SIZE; place++) {
            leaf->columns[axis][place] = INFINITY;
        }
    }
}

static void store(const disperse_kdtree *tree, const kd_node *node, size_t place, uint32_t index,
                  const double *point) {
    kd_leaf *leaf = kd_leaf_of(tree, node);
    DISPERSE_ASSERT(place < KD_LEAF_SIZE);
    leaf->indices[place] = index;
    for (size_t axis = 0; axis < tree->dimension; axis++) {
        leaf->columns[axis][place] = point[axis];
    }
}

/* The points of a subtree while it is rebuilt. */
typedef struct loose_points {
    double *coordinates;
    uint32_t *indices;
    size_t count;
    disperse_random pivots;
} loose_points;

/* Moves a subtree's points out, and frees all its records but `node` itself. */
static void dismantle(disperse_kdtree *tree, const kd_node *node, loose_points *loose) {
    if (node->axis != KD_NO_AXIS) {
        for (size_t side = 0; side < 2; side++) {
            dismantle(tree, kd_node_at(tree, node->children[side]), loose);
            pool_return(&tree->nodes, node->children[side]);
        }
        return;
    }
    const kd_leaf *leaf = kd_leaf_of(tree, node);
    for (size_t place = 0; place < node->count; place++, loose->count++) {
        loose->indices[loose->count] = leaf->indices[place];
        for (size_t axis = 0; axis < tree->dimension; axis++) {
            loose->coordinates[loose->count * tree->dimension + axis] = leaf->columns[axis][place];
        }
    }
    pool_return(&tree->leaves, node->children[0]);
}

static uint32_t widest_axis(const kd_node *node, size_t dimension) {
    const double *low = node->box;
    const double *high = node->box + dimension;
    uint32_t widest = 0;
    for (uint32_t axis = 1; axis < dimension; axis++) {
        widest = high[axis] - low[axis] > high[widest] - low[widest] ? axis : widest;
    }
    return widest;
}

/* Leaves come out at least half full, and never full. */
static void build(disperse_kdtree *tree, kd_node *node, loose_points *loose, disperse_keyed *items,
                  size_t count) {
    const size_t dimension = tree->dimension;
    clear_node(node, dimension);
    for (size_t i = 0; i < count; i++) {
        count_in(node, dimension, loose->coordinates + items[i].index * dimension);
    }
    if (count < KD_LEAF_SIZE) {
        give_leaf(tree, node);
        for (size_t i = 0; i < count; i++) {
            store(tree, node, i, loose->indices[items[i].index],
                  loose->coordinates + items[i].index * dimension);
        }
        return;
    }
    node->axis = widest_axis(node, dimension);
    for (size_t i = 0; i < count; i++) {
        items[i].key = loose->coordinates[items[i].index * dimension + node->axis];
    }
    const size_t half = count / 2;
    disperse_select_plainly(items, count, half, &loose->pivots);
    node->split = items[half].key;
    node->children[0] = pool_take(&tree->nodes);
    node->children[1] = pool_take(&tree->nodes);
    build(tree, kd_node_at(tree, node->children[0]), loose, items, half);
    build(tree, kd_node_at(tree, node->children[1]), loose, items + half, count - half);
}

static size_t count_leaves(const disperse_kdtree *tree, uint32_t number) {
    const kd_node *node = kd_node_at(tree, number);
    return node->axis == KD_NO_AXIS
               ? 1
               : count_leaves(tree, node->children[0]) + count_leaves(tree, node->children[1]);
}

static bool rebuild(disperse_kdtree *tree, const disperse_allocator *allocator, uint32_t number) {
    const size_t count = kd_node_at(tree, number)->count;
    const size_t most_leaves = count / (KD_LEAF_SIZE / 2);
    const size_t leaves = count_leaves(tree, number);
    const size_t more_leaves = most_leaves > leaves ? most_leaves - leaves : 0;
    if (!pool_reserve(&tree->leaves, allocator, more_leaves) ||
        !pool_reserve(&tree->nodes, allocator, 2 * more_leaves)) {
        return false;
    }
    disperse_keyed *items = disperse_allocate(
        allocator, count, sizeof *items + tree->dimension * sizeof(double) + sizeof(uint32_t));
    if (!items) {
        return false;
    }
    loose_points loose = {.coordinates = (void *)(items + count)};
    loose.indices = (void *)(loose.coordinates + count * tree->dimension);
    kd_node *node = kd_node_at(tree, number);
    dismantle(tree, node, &loose);
    DISPERSE_ASSERT(loose.count == count);
    for (size_t i = 0; i < loose.count; i++) {
        items[i].index = i;
    }
    build(tree, node, &loose, items, loose.count);
    disperse_release(allocator, items);
    return true;
}

static uint32_t child_towards(const kd_node *node, const double *point) {
    return node->children[point[node->axis] >= node->split];
}

static bool is_lopsided(const disperse_kdtree *tree, const kd_node *node, uint32_t child) {
    return node->count - kd_node_at(tree, child)->count < node->count / KD_LOPSIDED_ONE_IN;
}

/* Makes sure that the leaf that `point` falls in has room for it. */
static bool make_room(disperse_kdtree *tree, const disperse_allocator *allocator,
                      const double *point) {
    if (tree->count == DISPERSE_KDTREE_MAX_COUNT) {
        return false;
    }
    if (tree->nodes.made == 0) {
        if (!pool_reserve(&tree->nodes, allocator, 1) ||
            !pool_reserve(&tree->leaves, allocator, 1)) {
            return false;
        }
        kd_node *root = kd_node_at(tree, pool_take(&tree->nodes));
        clear_node(root, tree->dimension);
        give_leaf(tree, root);
    }
    const kd_node *node = kd_node_at(tree, KD_ROOT);
    while (node->axis != KD_NO_AXIS) {
        node = kd_node_at(tree, child_towards(node, point));
    }
    if (node->count < KD_LEAF_SIZE) {
        return true;
    }
    uint32_t number = KD_ROOT;
    node = kd_node_at(tree, number);
    while (node->axis != KD_NO_AXIS && !is_lopsided(tree, node, child_towards(node, point))) {
        number = child_towards(node, point);
        node = kd_node_at(tree, number);
    }
    return rebuild(tree, allocator, number);
}

bool disperse_kdtree_insert(disperse_kdtree *tree, const disperse_allocator *allocator,
                            const double *point) {
    if (!make_room(tree, allocator, point)) {
        return false;
    }
    kd_node *node = kd_node_at(tree, KD_ROOT);
    while (node->axis != KD_NO_AXIS) {
        count_in(node, tree->dimension, point);
        node = kd_node_at(tree, child_towards(node, point));
    }
    store(tree, node, node->count, (uint32_t)tree->count++, point);
    count_in(node, tree->dimension, point);
    return true;
}

static bool remove_below(disperse_kdtree *tree, kd_node *node, const double *point, size_t index) {
    bool found = false;
    if (node->axis != KD_NO_AXIS) {
        found = (point[node->axis] <= node->split &&
                 remove_below(tree, kd_node_at(tree, node->children[0]), point, index)) ||
                (point[node->axis] >= node->split &&
                 remove_below(tree, kd_node_at(tree, node->children[1]), point, index));
    }
    for (size_t place = 0; node->axis == KD_NO_AXIS && place < node->count && !found; place++) {
        kd_leaf *leaf = kd_leaf_of(tree, node);
        found = leaf->indices[place] == index;
        for (size_t axis = 0; found && axis < tree->dimension; axis++) {
            leaf->columns[axis][place] = leaf->columns[axis][node->count - 1];
            leaf->columns[axis][node->count - 1] = INFINITY;
        }
        leaf->indices[place] = leaf->indices[found ? node->count - 1 : place];
    }
    node->count -= found;
    return found;
}

void disperse_kdtree_remove(disperse_kdtree *tree, const double *point, size_t index) {
    const bool found = remove_below(tree, kd_node_at(tree, KD_ROOT), point, index);
    DISPERSE_ASSERT(found);
}
