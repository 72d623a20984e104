#include "place/greedy/best_first.h"

#include "core/invariant.h"

#include <string.h>

static size_t dimension_of(const disperse_best_first *search) {
    return search->explorer.sequence->domain->dimension;
}

static size_t record_length(const disperse_best_first *search) {
    return 2 * dimension_of(search) + 2;
}

/* It lacks its sides, which follow from the number of splits that made it. */
static disperse_cell cell_at(const disperse_best_first *search, size_t offset, double ceiling) {
    const size_t dimension = dimension_of(search);
    double *record = search->records + offset;
    return (disperse_cell){.centre = record,
                           .ceiling = ceiling,
                           .best = record + dimension,
                           .clearance = record + 2 * dimension};
}

static double *splits_of(const disperse_cell *cell) {
    return cell->clearance + 1;
}

static void find_sides(const disperse_best_first *search, disperse_cell *cell, double *half_sides) {
    const disperse_domain *domain = search->explorer.sequence->domain;
    for (size_t axis = 0; axis < domain->dimension; axis++) {
        half_sides[axis] = (domain->high[axis] - domain->low[axis]) / 2;
    }
    for (size_t splits = (size_t)*splits_of(cell); splits > 0; splits--) {
        half_sides[disperse_longest_axis(half_sides, domain->dimension)] /= 2;
    }
    cell->half_sides = half_sides;
}

static disperse_status reserve_cell(disperse_best_first *search) {
    const disperse_allocator *allocator = &search->explorer.sequence->allocator;
    return DISPERSE_RESERVE(allocator, search->records, search->capacity,
                            search->used + record_length(search)) &&
                   disperse_heap_reserve(&search->queue, allocator, search->queue.count + 1)
               ? DISPERSE_OK
               : DISPERSE_NO_MEMORY;
}

/* Needs reserved room. The caller fills in the centre. */
static disperse_cell add_cell(disperse_best_first *search, double ceiling) {
    const disperse_cell cell = cell_at(search, search->used, ceiling);
    *cell.clearance = *splits_of(&cell) = 0;
    disperse_heap_push(&search->queue, -ceiling, search->used);
    search->used += record_length(search);
    return cell;
}

disperse_status disperse_best_first_start(disperse_best_first *search,
                                          const disperse_sequence *sequence) {
    const disperse_domain *domain = sequence->domain;
    search->explorer.sequence = sequence;
    search->explorer.nearby =
        (disperse_point_list){.allocator = &sequence->allocator, .dimension = domain->dimension};
    DISPERSE_TRY(reserve_cell(search));
    double *centre = add_cell(search, INFINITY).centre;
    for (size_t axis = 0; axis < domain->dimension; axis++) {
        centre[axis] = (domain->low[axis] + domain->high[axis]) / 2;
    }
    return DISPERSE_OK;
}

void disperse_best_first_free(disperse_best_first *search) {
    const disperse_allocator *allocator = search->explorer.nearby.allocator;
    disperse_heap_free(&search->queue, allocator);
    disperse_release(allocator, search->records);
    disperse_release(allocator, search->explorer.nearby.coordinates);
    disperse_release(allocator, search->explorer.lists);
}

void disperse_best_first_keep_to_rim(disperse_best_first *search) {
    search->explorer.rim_only = true;
    for (size_t offset = 0; offset < search->used; offset += record_length(search)) {
        *cell_at(search, offset, 0).clearance = 0;
    }
}

double disperse_best_first_ceiling(const disperse_best_first *search) {
    return search->queue.count > 0 ? -search->queue.items[0].key : 0;
}

static void split(disperse_best_first *search, const disperse_cell *cell) {
    const size_t dimension = dimension_of(search);
    const size_t axis = disperse_longest_axis(cell->half_sides, dimension);
    const disperse_cell twin = add_cell(search, cell->ceiling);
    cell->half_sides[axis] /= 2;
    memcpy(twin.centre, cell->centre, dimension * sizeof *twin.centre);
    *splits_of(&twin) = ++*splits_of(cell);
    cell->centre[axis] -= cell->half_sides[axis];
    twin.centre[axis] += cell->half_sides[axis];
}

static bool best_is_still_clear(const disperse_best_first *search, const disperse_cell *cell) {
    /* Across a cycle's seam, the same distance may be rounded in two ways. */
    const disperse_domain *domain = search->explorer.sequence->domain;
    const double needed = disperse_round_down(*cell->clearance) - domain->resolution;
    return needed > 0 &&
           disperse_sequence_room(search->explorer.sequence, cell->best, needed) >= needed;
}

disperse_status disperse_best_first_next(disperse_best_first *search, double floor,
                                         double *position) {
    while (disperse_best_first_ceiling(search) > floor) {
        DISPERSE_TRY(reserve_cell(search));
        const size_t offset = search->queue.items[0].index;
        disperse_cell cell = cell_at(search, offset, disperse_best_first_ceiling(search));
        if (best_is_still_clear(search, &cell)) {
            memcpy(position, cell.best, dimension_of(search) * sizeof *position);
            return DISPERSE_OK;
        }
        const disperse_budget work = search->explorer.work;
        if (disperse_budget_exhausted(&work)) {
            return DISPERSE_WORK_LIMIT;
        }
        double half_sides[DISPERSE_DOMAIN_MAX_DIMENSION];
        find_sides(search, &cell, half_sides);
        bool settled = false;
        const disperse_status status = disperse_cell_explore(&search->explorer, &cell, &settled);
        if (status != DISPERSE_OK) {
            search->explorer.work = work;
            return status;
        }
        DISPERSE_ASSERT(!(cell.ceiling > disperse_best_first_ceiling(search)));
        disperse_heap_pop(&search->queue);
        if (cell.ceiling > 0) {
            disperse_heap_push(&search->queue, -cell.ceiling, offset);
        }
        if (!settled) {
            split(search, &cell);
        }
    }
    return DISPERSE_NOT_FOUND;
}
