#include "spread/separate/mobile_subset.h"

#include "core/memory.h"
#include "spread/separate/unstack.h"

/* Pushing alone is quick enough for fewer disks, or for radii of fewer goals. */
enum { LEAST_MOBILE_COUNT = 50 };
static const double mobile_radius = 3;

/* Asked only of an entry alone in its square, so all the searches together are linear. */
static bool has_company(const disperse_spreading *problem, const disperse_neighbour *entry) {
    disperse_neighbour_search search =
        disperse_neighbours_near(&problem->grid, entry->point, problem->goal);
    double apart = 0;
    for (size_t other; (other = disperse_neighbours_next_within(&search, problem->metric,
                                                                &apart)) != DISPERSE_NONE;) {
        if (other != entry->index) {
            return true;
        }
    }
    return false;
}

/* Lists the part's disks in `chosen`. The other two arrays are working room. */
static disperse_status choose(disperse_spreading *problem, uint32_t *chosen, size_t *count,
                              uint32_t *narrow, double *centres) {
    size_t narrow_count = 0;
    for (size_t i = 0; i < problem->count; i++) {
        if (problem->radii[i] >= mobile_radius * problem->goal) {
            chosen[(*count)++] = (uint32_t)i;
        } else {
            disperse_copy_point(centres + 2 * narrow_count, problem->centres + 2 * i);
            narrow[narrow_count++] = (uint32_t)i;
        }
    }
    if (*count < LEAST_MOBILE_COUNT) {
        return DISPERSE_NOT_FOUND;
    }
    uint32_t *sizes = disperse_pile_sizes(problem, narrow_count, centres, problem->goal);
    if (!sizes) {
        return DISPERSE_NO_MEMORY;
    }
    for (size_t at = 0; at < narrow_count; at++) {
        const disperse_neighbour *entry = &problem->grid.entries[at];
        if (sizes[at] == 1 && !has_company(problem, entry)) {
            chosen[(*count)++] = narrow[entry->index];
        }
    }
    disperse_release(problem->context.allocator, sizes);
    return *count < problem->count ? DISPERSE_OK : DISPERSE_NOT_FOUND;
}

disperse_status disperse_mobile_subset(disperse_spreading *problem,
                                       const disperse_spread_options *options,
                                       disperse_spreading *part) {
    const disperse_allocator *allocator = problem->context.allocator;
    *part = (disperse_spreading){.context.allocator = allocator};
    uint32_t *chosen = disperse_allocate(allocator, problem->count, sizeof *chosen);
    uint32_t *narrow = disperse_allocate(allocator, problem->count, sizeof *narrow);
    double *centres = disperse_allocate(allocator, 2 * problem->count, sizeof *centres);
    double *radii = disperse_allocate(allocator, problem->count, sizeof *radii);
    size_t count = 0;
    disperse_status status = chosen && narrow && centres && radii
                                 ? choose(problem, chosen, &count, narrow, centres)
                                 : DISPERSE_NO_MEMORY;
    if (status == DISPERSE_OK) {
        for (size_t i = 0; i < count; i++) {
            disperse_copy_point(centres + 2 * i, problem->centres + 2 * (size_t)chosen[i]);
            radii[i] = problem->radii[chosen[i]];
        }
        status = disperse_spreading_start(part, count, centres, radii, options);
    }
    for (size_t i = 0; status == DISPERSE_OK && i < count; i++) {
        part->input_index[i] = chosen[part->input_index[i]];
    }
    disperse_release(allocator, chosen);
    disperse_release(allocator, narrow);
    disperse_release(allocator, centres);
    disperse_release(allocator, radii);
    return status;
}
