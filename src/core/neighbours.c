/* Every test compares a rounded difference with the reach. Rounding keeps order, so no pair is
 * missed at any magnitude. */
#include "core/neighbours.h"

#include "core/memory.h"

void disperse_neighbours_free(disperse_neighbours *grid, const disperse_allocator *allocator) {
    disperse_release(allocator, grid->entries);
    disperse_release(allocator, grid->rows);
    disperse_release(allocator, grid->order);
    *grid = (disperse_neighbours){0};
}

static bool reserve(disperse_neighbours *grid, const disperse_allocator *allocator, size_t count) {
    if (count < grid->capacity) {
        return true;
    }
    disperse_neighbours_free(grid, allocator);
    grid->entries = disperse_allocate(allocator, count, sizeof *grid->entries);
    grid->rows = disperse_allocate(allocator, count + 1, sizeof *grid->rows);
    grid->order = disperse_allocate(allocator, count, sizeof *grid->order);
    if (!grid->entries || !grid->rows || !grid->order) {
        return false;
    }
    grid->capacity = count + 1;
    return true;
}

/* Where the row that begins at `start` ends, among items sorted by y. */
static size_t row_end(const disperse_keyed *order, size_t count, size_t start, double reach) {
    size_t end = start + 1;
    while (end < count && order[end].key - order[start].key <= reach) {
        end++;
    }
    return end;
}

bool disperse_neighbours_build(disperse_neighbours *grid, const disperse_allocator *allocator,
                               size_t count, const double *points, double reach) {
    if (!reserve(grid, allocator, count)) {
        return false;
    }
    disperse_keyed *order = grid->order;
    for (size_t i = 0; i < count; i++) {
        order[i] = (disperse_keyed){points[2 * i + 1], i};
    }
    disperse_sort(order, count, grid->rows);
    size_t row_count = 0;
    for (size_t start = 0, end = 0; start < count; start = end) {
        end = row_end(order, count, start, reach);
        grid->rows[row_count++] = (disperse_keyed){order[start].key, start};
        for (size_t at = start; at < end; at++) {
            order[at].key = points[2 * order[at].index];
        }
        /* The rows still to come leave just enough scratch room. */
        disperse_sort(order + start, end - start, grid->rows + row_count);
    }
    grid->rows[row_count] = (disperse_keyed){INFINITY, count};
    for (size_t at = 0; at < count; at++) {
        const size_t index = order[at].index;
        grid->entries[at] = (disperse_neighbour){{order[at].key, points[2 * index + 1]}, index};
    }
    grid->count = count;
    grid->row_count = row_count;
    grid->reach = reach;
    return true;
}

/* Pairs `entry` with the entries from `at` on, until they lie too far to its right. */
static bool visit_run(const disperse_neighbours *grid, const disperse_neighbour *entry, size_t at,
                      size_t end, disperse_pair_visitor *visit, void *context) {
    for (; at < end && grid->entries[at].point[0] - entry->point[0] <= grid->reach; at++) {
        const disperse_neighbour *other = &grid->entries[at];
        if (other->point[1] - entry->point[1] <= grid->reach && !visit(context, entry, other)) {
            return false;
        }
    }
    return true;
}

bool disperse_neighbours_pairs(const disperse_neighbours *grid, disperse_pair_visitor *visit,
                               void *context) {
    for (size_t row = 0; row < grid->row_count; row++) {
        const size_t end = grid->rows[row + 1].index;
        const size_t above_end = row + 1 < grid->row_count ? grid->rows[row + 2].index : end;
        size_t above = end;
        for (size_t at = grid->rows[row].index; at < end; at++) {
            const disperse_neighbour *entry = &grid->entries[at];
            while (above < above_end &&
                   entry->point[0] - grid->entries[above].point[0] > grid->reach) {
                above++;
            }
            if (!visit_run(grid, entry, at + 1, end, visit, context) ||
                !visit_run(grid, entry, above, above_end, visit, context)) {
                return false;
            }
        }
    }
    return true;
}

disperse_neighbour_search disperse_neighbours_near(const disperse_neighbours *grid,
                                                   const double *spot, double reach) {
    /* The last row that starts too low may still reach the square. */
    size_t row = 0;
    for (size_t left = grid->row_count; left > 1; left -= left / 2) {
        row += spot[1] - grid->rows[row + left / 2].key > reach ? left / 2 : 0;
    }
    return (disperse_neighbour_search){grid, {spot[0], spot[1]}, reach, row, 0, 0};
}

static bool enter_next_row(disperse_neighbour_search *search) {
    const disperse_neighbours *grid = search->grid;
    if (search->next_row == grid->row_count ||
        grid->rows[search->next_row].key - search->spot[1] > search->reach) {
        return false;
    }
    size_t at = grid->rows[search->next_row++].index;
    search->end = grid->rows[search->next_row].index;
    for (size_t left = search->end - at; left > 1; left -= left / 2) {
        at +=
            search->spot[0] - grid->entries[at + left / 2].point[0] > search->reach ? left / 2 : 0;
    }
    search->at = at + (search->spot[0] - grid->entries[at].point[0] > search->reach);
    return true;
}

const disperse_neighbour *disperse_neighbours_next(disperse_neighbour_search *search) {
    do {
        while (search->at < search->end) {
            const disperse_neighbour *entry = &search->grid->entries[search->at++];
            if (entry->point[0] - search->spot[0] > search->reach) {
                search->at = search->end;
            } else if (fabs(entry->point[1] - search->spot[1]) <= search->reach) {
                return entry;
            }
        }
    } while (enter_next_row(search));
    return NULL;
}

size_t disperse_neighbours_next_within(disperse_neighbour_search *search, disperse_metric metric,
                                       double *distance) {
    for (const disperse_neighbour *found; (found = disperse_neighbours_next(search));) {
        *distance = disperse_planar_distance(metric, found->point, search->spot);
        if (*distance < search->reach) {
            return found->index;
        }
    }
    return DISPERSE_NONE;
}

/* Pairs a wide entry with the narrower ones that lie beyond the grid's own reach. */
static bool visit_far(const disperse_neighbours *grid, const double *radii,
                      const disperse_neighbour *entry, disperse_pair_visitor *visit,
                      void *context) {
    const double radius = radii[entry->index];
    disperse_neighbour_search search = disperse_neighbours_near(grid, entry->point, 2 * radius);
    for (const disperse_neighbour *found; (found = disperse_neighbours_next(&search));) {
        const double other = radii[found->index];
        const bool is_narrower = other < radius || (other == radius && found < entry);
        if (is_narrower &&
            disperse_planar_distance(DISPERSE_METRIC_LINF, entry->point, found->point) >
                grid->reach &&
            !visit(context, entry, found)) {
            return false;
        }
    }
    return true;
}

bool disperse_neighbours_sized_pairs(const disperse_neighbours *grid, const double *radii,
                                     disperse_pair_visitor *visit, void *context) {
    /* These come first, so that the visitor can stop at a pile, which each search would cross. */
    if (!disperse_neighbours_pairs(grid, visit, context)) {
        return false;
    }
    for (size_t at = 0; at < grid->count; at++) {
        const disperse_neighbour *entry = &grid->entries[at];
        if (2 * radii[entry->index] > grid->reach &&
            !visit_far(grid, radii, entry, visit, context)) {
            return false;
        }
    }
    return true;
}

typedef struct closest_search {
    disperse_metric metric;
    disperse_pair best;
    double reach;
    size_t patience; /* pairs to visit before a finer grid is worth building */
} closest_search;

static void consider(closest_search *search, const double *a, const double *b, size_t a_index,
                     size_t b_index) {
    const double distance = disperse_planar_distance(search->metric, a, b);
    if (distance < search->best.distance) {
        search->best = a_index < b_index ? (disperse_pair){distance, {a_index, b_index}}
                                         : (disperse_pair){distance, {b_index, a_index}};
    }
}

static bool visit_for_closest(void *context, const disperse_neighbour *a,
                              const disperse_neighbour *b) {
    closest_search *search = context;
    consider(search, a->point, b->point, a->index, b->index);
    search->patience -= search->patience > 0;
    return search->patience > 0 || 4 * search->best.distance >= search->reach;
}

bool disperse_closest_pair(disperse_neighbours *grid, const disperse_allocator *allocator,
                           size_t count, const double *points, disperse_metric metric,
                           disperse_pair *closest) {
    closest_search search = {.metric = metric, .best = {INFINITY, {0, 1}}};
    for (size_t i = 1; i < count; i++) {
        consider(&search, points + 2 * (i - 1), points + 2 * i, i - 1, i);
    }
    while (search.best.distance > 0) {
        search.reach = search.best.distance;
        search.patience = 8 * count;
        if (!disperse_neighbours_build(grid, allocator, count, points, search.reach)) {
            return false;
        }
        if (disperse_neighbours_pairs(grid, visit_for_closest, &search)) {
            break;
        }
    }
    *closest = search.best;
    return true;
}
