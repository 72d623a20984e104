#include "spread/separate/starts.h"

#include "core/sphere.h"
#include "spread/lattice/occupancy.h"

enum {
    SMALL_PILE = 5,        /* so many open into a ring by themselves */
    SMALL_TIGHT_PILE = 40, /* and so many, under springs, into as good a cluster as the lattice's */
    WORK_A_POINT = 25
};

/* The width of a tight pile, as a share of the spacing. */
static const double tight_share = 0.25;

/* A round pile of n sites reaches 0.525 sqrt(n) steps, or 0.61 sqrt(n) rows. */
static const double rows_a_root = 0.62;

/* Makes a square pile rounder, yet keeps it within the smallest square that holds as many. */
static const double roundness = 0.01;

/* The sites of a square of the lattice, nearest its middle first. */
typedef struct rosette {
    disperse_metric metric;
    int64_t half_side;
    disperse_keyed *sites;
} rosette;

static void site_offset(const rosette *pattern, size_t index, double *offset) {
    const int64_t side = 2 * pattern->half_side + 1;
    const disperse_site site = {(int64_t)index % side - pattern->half_side,
                                (int64_t)index / side - pattern->half_side};
    disperse_site_position(pattern->metric, site, offset);
}

static bool make_rosette(rosette *pattern, const disperse_spreading *problem, size_t count) {
    const bool is_round = problem->form.shape != DISPERSE_BODIES_BOXES;
    const disperse_metric metric = is_round ? DISPERSE_METRIC_L2 : DISPERSE_METRIC_LINF;
    *pattern = (rosette){metric, (int64_t)(rows_a_root * sqrt((double)count)) + 1, NULL};
    const size_t side = 2 * (size_t)pattern->half_side + 1;
    const size_t total = side * side;
    pattern->sites =
        disperse_allocate(problem->context.allocator, 2 * total, sizeof *pattern->sites);
    if (!pattern->sites) {
        return false;
    }
    for (size_t i = 0; i < total; i++) {
        double offset[2];
        site_offset(pattern, i, offset);
        const double rank =
            disperse_planar_length(metric, offset[0], offset[1]) +
            roundness * disperse_planar_length(DISPERSE_METRIC_L2, offset[0], offset[1]);
        pattern->sites[i] = (disperse_keyed){rank, i};
    }
    disperse_sort(pattern->sites, total, pattern->sites + total);
    return true;
}

uint32_t *disperse_pile_sizes(disperse_spreading *problem, size_t count, const double *points,
                              double reach) {
    disperse_neighbours *grid = &problem->grid;
    uint32_t *sizes =
        disperse_neighbours_build(grid, problem->context.allocator, count, points, reach)
            ? disperse_allocate(problem->context.allocator, count, sizeof *sizes)
            : NULL;
    for (size_t row = 0; sizes && row < grid->row_count; row++) {
        const size_t end = grid->rows[row + 1].index;
        for (size_t at = grid->rows[row].index, low = at, high = at; at < end; at++) {
            const double x = grid->entries[at].point[0];
            while (x - grid->entries[low].point[0] > reach / 2) {
                low++;
            }
            while (high < end && grid->entries[high].point[0] - x <= reach / 2) {
                high++;
            }
            sizes[at] = (uint32_t)(high - low);
        }
    }
    return sizes;
}

/* The root of the mean square, which is the extent of equal bodies with as much area. */
static double usual_extent(const disperse_bodies *form, size_t axis) {
    double sum = 0;
    for (size_t i = 0; i < form->count; i++) {
        const double extent = disperse_body_extent(form, form->shape, i, axis);
        sum += extent * extent;
    }
    return sqrt(sum / (double)form->count);
}

/* Writes the offset, in steps, of the point of this `rank` in a pile of `size`. */
static void offset_in_pile(const disperse_bodies *form, const rosette *pattern, size_t rank,
                           size_t size, double *offset) {
    site_offset(pattern, pattern->sites[rank].index, offset);
    for (size_t axis = 0; form->locked_axes && axis < 2; axis++) {
        offset[axis] = form->locked_axes >> axis & 1 ? 0 : (double)rank - (double)size / 2;
    }
}

disperse_status disperse_unstack(disperse_spreading *problem, double spacing,
                                 disperse_pile_fit fit) {
    const bool is_tight = fit == DISPERSE_PILES_TIGHT;
    const disperse_bodies *form = &problem->form;
    /* Points that are close in degrees are no further apart on the globe. */
    const double width =
        2 * disperse_bodies_typical_size(form) * spacing / (problem->globe ? DISPERSE_DEGREE : 1);
    uint32_t *sizes = disperse_pile_sizes(problem, problem->count, problem->chart,
                                          is_tight ? tight_share * width : width);
    size_t largest = 0;
    for (size_t at = 0; sizes && at < problem->count; at++) {
        largest = sizes[at] > largest ? sizes[at] : largest;
    }
    const double usual[2] = {usual_extent(form, 0), usual_extent(form, 1)};
    rosette pattern = {.sites = NULL};
    const bool is_ready = sizes && make_rosette(&pattern, problem, largest);
    memcpy(problem->trial, problem->centres, disperse_spreading_bytes(problem));
    for (size_t at = 0; is_ready && at < problem->count; at++) {
        if (sizes[at] <= (is_tight ? SMALL_TIGHT_PILE : SMALL_PILE)) {
            continue;
        }
        const size_t disk = problem->grid.entries[at].index;
        double offset[2];
        offset_in_pile(form, &pattern, sizes[at] - 1, sizes[at], offset);
        const double rim = disperse_planar_length(pattern.metric, offset[0], offset[1]);
        const double step = is_tight ? spacing : disperse_min(spacing, problem->radii[disk] / rim);
        offset_in_pile(form, &pattern, at % sizes[at], sizes[at], offset);
        for (size_t axis = 0; axis < 2; axis++) {
            const double own = disperse_body_extent(form, form->shape, disk, axis);
            offset[axis] *= step * 2 * disperse_min(own, usual[axis]);
        }
        double *point = problem->trial + problem->dimension * disk;
        disperse_spreading_shift(problem, point, offset, point);
        disperse_spreading_confine(problem, disk, point);
    }
    disperse_release(problem->context.allocator, sizes);
    disperse_release(problem->context.allocator, pattern.sites);
    return is_ready
               ? disperse_context_spend(&problem->context, WORK_A_POINT * (uint64_t)problem->count)
               : DISPERSE_NO_MEMORY;
}
