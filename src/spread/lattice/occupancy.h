/* The sites of a square or hexagonal lattice of spacing 1, and which disk holds each.
 *
 * Only tiles of 8 by 8 sites with something in them are stored. A disk is one run of columns in
 * each row, so its part of a tile is a 64-bit mask, and no list of its sites is ever made.
 * Coordinates are positive. Odd rows of the hexagonal lattice lie half a step to the right. */
#ifndef DISPERSE_SPREAD_LATTICE_OCCUPANCY_H
#define DISPERSE_SPREAD_LATTICE_OCCUPANCY_H

#include "core/numbers.h"
#include "core/table.h"

/* Owners that are not disks. */
#define DISPERSE_SITE_FREE UINT32_MAX
#define DISPERSE_SITE_BLOCKED (UINT32_MAX - 1)

typedef struct disperse_site {
    int64_t column, row;
} disperse_site;

/* A disk or square, measured in lattice steps. */
typedef struct disperse_lattice_disk {
    double centre[2], radius;
} disperse_lattice_disk;

/* Starts as zeros but for `metric`: L2 for the hexagonal lattice. */
typedef struct disperse_occupancy {
    disperse_metric metric;
    disperse_table directory;
    struct disperse_tile *tiles;
    size_t tile_count, tile_capacity;
} disperse_occupancy;

void disperse_occupancy_free(disperse_occupancy *occupancy, const disperse_allocator *allocator);

/* Makes every site free. */
void disperse_occupancy_clear(disperse_occupancy *occupancy);

/* Gives a site an owner, or frees it. False when memory runs out, which only a site that never
 * had an owner can cause. */
bool disperse_occupancy_set(disperse_occupancy *occupancy, const disperse_allocator *allocator,
                            disperse_site site, uint32_t owner);
uint32_t disperse_occupancy_owner(const disperse_occupancy *occupancy, disperse_site site);

/* Whether the disk holds any site, free or not. */
bool disperse_occupancy_any(const disperse_occupancy *occupancy, const disperse_lattice_disk *disk);

/* The next two calls take a cursor that starts at 0 and saves them from searching a part of the
 * disk twice. Equal disks may share one. */

/* Finds the disk's lowest free site. The cursor lasts, and the call is valid, until a site is
 * freed. */
bool disperse_occupancy_find_free(disperse_occupancy *occupancy, const disperse_lattice_disk *disk,
                                  int64_t *cursor, disperse_site *found);

/* For a disk with no free site: marks up to `most` of its unvisited sites as visited, writes their
 * owners and returns how many. The cursor lasts until the marks are forgotten. */
size_t disperse_occupancy_visit(disperse_occupancy *occupancy, const disperse_lattice_disk *disk,
                                int64_t *cursor, size_t most, uint32_t *owners);

/* Makes the sites that disks hold now, and only those, unvisited. */
void disperse_occupancy_forget_visits(disperse_occupancy *occupancy);

static inline double disperse_row_height(disperse_metric metric) {
    return metric == DISPERSE_METRIC_L2 ? DISPERSE_SQRT3 / 2 : 1;
}

static inline double disperse_row_shift(disperse_metric metric, int64_t row) {
    return metric == DISPERSE_METRIC_L2 ? 0.5 * (double)(row & 1) : 0;
}

static inline void disperse_site_position(disperse_metric metric, disperse_site site,
                                          double *position) {
    position[0] = (double)site.column + disperse_row_shift(metric, site.row);
    position[1] = (double)site.row * disperse_row_height(metric);
}

#endif
