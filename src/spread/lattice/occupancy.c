#include "spread/lattice/occupancy.h"

#include "core/bitset.h"
#include "core/memory.h"

enum { TILE_BITS = 3, TILE_SIDE = 1 << TILE_BITS, TILE_LAST = TILE_SIDE - 1 };

/* Widens the rectangle around a band, so that rounding leaves none of its sites outside. */
static const double rounding_allowance = 0.01;

/* The two ways in which a site can be closed to a search. */
typedef enum layer { TAKEN, VISITED, LAYERS } layer;

/* Bit 8 * row + column of a mask is a site. */
typedef struct disperse_tile {
    uint64_t closed[LAYERS], blocked;
    uint32_t closed_run[LAYERS]; /* this many tiles from here rightwards are wholly closed */
    uint32_t owners[TILE_SIDE * TILE_SIDE];
} tile;

/* A disk's part of one row of tiles. Most tiles are ruled out by the rectangle around it, so its
 * exact rows are worked out only on demand. */
typedef struct band {
    const disperse_lattice_disk *disk;
    disperse_metric metric;
    int64_t bottom, top; /* the disk's rows */
    int64_t index;
    int first_row, last_row; /* within the tiles */
    int64_t left, right;     /* the rectangle's columns */
    int64_t at, last;        /* the columns of tiles still to search */
    bool has_rows;
    int64_t low[TILE_SIDE], high[TILE_SIDE];
} band;

static int bit_of(disperse_site site) {
    return (int)((site.row & TILE_LAST) << TILE_BITS | (site.column & TILE_LAST));
}

static tile *find_tile(const disperse_occupancy *occupancy, int64_t column, int64_t row) {
    const uint32_t index = disperse_table_get(&occupancy->directory, column, row);
    return index == DISPERSE_TABLE_ABSENT ? NULL : &occupancy->tiles[index];
}

void disperse_occupancy_free(disperse_occupancy *occupancy, const disperse_allocator *allocator) {
    disperse_table_free(&occupancy->directory, allocator);
    disperse_release(allocator, occupancy->tiles);
}

void disperse_occupancy_clear(disperse_occupancy *occupancy) {
    disperse_table_clear(&occupancy->directory);
    occupancy->tile_count = 0;
}

bool disperse_occupancy_set(disperse_occupancy *occupancy, const disperse_allocator *allocator,
                            disperse_site site, uint32_t owner) {
    const int64_t column = site.column >> TILE_BITS;
    const int64_t row = site.row >> TILE_BITS;
    tile *home = find_tile(occupancy, column, row);
    if (!home) {
        const size_t index = occupancy->tile_count;
        if (!DISPERSE_RESERVE(allocator, occupancy->tiles, occupancy->tile_capacity, index + 1) ||
            !disperse_table_reserve(&occupancy->directory, allocator, index + 1)) {
            return false;
        }
        disperse_table_put(&occupancy->directory, column, row, (uint32_t)index);
        home = &occupancy->tiles[occupancy->tile_count++];
        home->closed[TAKEN] = home->blocked = 0;
        home->closed[VISITED] = UINT64_MAX;
        home->closed_run[TAKEN] = home->closed_run[VISITED] = 0;
    }
    const uint64_t mask = UINT64_C(1) << bit_of(site);
    home->owners[bit_of(site)] = owner;
    home->closed[TAKEN] &= ~mask;
    home->closed[TAKEN] |= owner == DISPERSE_SITE_FREE ? 0 : mask;
    home->blocked |= owner == DISPERSE_SITE_BLOCKED ? mask : 0;
    return true;
}

uint32_t disperse_occupancy_owner(const disperse_occupancy *occupancy, disperse_site site) {
    const tile *home = find_tile(occupancy, site.column >> TILE_BITS, site.row >> TILE_BITS);
    return home && home->closed[TAKEN] >> bit_of(site) & 1 ? home->owners[bit_of(site)]
                                                           : DISPERSE_SITE_FREE;
}

void disperse_occupancy_forget_visits(disperse_occupancy *occupancy) {
    for (size_t i = 0; i < occupancy->tile_count; i++) {
        tile *current = &occupancy->tiles[i];
        current->closed[VISITED] = current->blocked | ~current->closed[TAKEN];
        current->closed_run[VISITED] = 0;
    }
}

static inline void start_band(band *part, disperse_metric metric, const disperse_lattice_disk *disk,
                              int64_t *cursor) {
    const double per_height = metric == DISPERSE_METRIC_L2 ? 2 / DISPERSE_SQRT3 : 1;
    part->disk = disk;
    part->metric = metric;
    part->bottom = (int64_t)((disk->centre[1] - disk->radius) * per_height) + 1;
    part->top = (int64_t)((disk->centre[1] + disk->radius) * per_height);
    *cursor = *cursor > part->bottom >> TILE_BITS ? *cursor : part->bottom >> TILE_BITS;
}

/* Half the disk's width at a height above its centre. */
static inline double half_width(const band *part, double rise) {
    const double radius = part->disk->radius;
    return part->metric == DISPERSE_METRIC_L2 ? sqrt(fabs((radius - rise) * (radius + rise)))
                                              : radius;
}

/* False when the band lies above the disk. */
static inline bool enter_band(band *part, int64_t index) {
    const int64_t base = index << TILE_BITS;
    if (base > part->top || part->bottom > part->top) {
        return false;
    }
    const double *centre = part->disk->centre;
    const double height = disperse_row_height(part->metric);
    const double rise = disperse_clamp(0, (double)base * height - centre[1],
                                       (double)(base + TILE_LAST) * height - centre[1]);
    const double half = half_width(part, rise) + rounding_allowance;
    part->index = index;
    part->first_row = part->bottom > base ? (int)(part->bottom - base) : 0;
    part->last_row = part->top < base + TILE_LAST ? (int)(part->top - base) : TILE_LAST;
    part->left = (int64_t)(centre[0] - disperse_row_shift(part->metric, 1) - half) + 1;
    part->right = (int64_t)(centre[0] + half);
    part->at = part->left >> TILE_BITS;
    part->last = part->right >> TILE_BITS;
    part->has_rows = false;
    return true;
}

/* The columns from `low` to `high`, as one row of the tile at which the band stands. */
static inline uint64_t row_mask(const band *part, int64_t low, int64_t high) {
    const int64_t from = low - (part->at << TILE_BITS);
    const int64_t to = high - (part->at << TILE_BITS) + 1;
    const int64_t start = from < 0 ? 0 : from > TILE_SIDE ? TILE_SIDE : from;
    const int64_t end = to < start ? start : to > TILE_SIDE ? TILE_SIDE : to;
    return (UINT64_C(1) << end) - (UINT64_C(1) << start);
}

static void cut_rows(band *part) {
    const double *centre = part->disk->centre;
    const double height = disperse_row_height(part->metric);
    for (int row = part->first_row; row <= part->last_row; row++) {
        const double half =
            half_width(part, (double)((part->index << TILE_BITS) + row) * height - centre[1]);
        const double middle = centre[0] - disperse_row_shift(part->metric, row);
        part->low[row] = (int64_t)(middle - half) + 1;
        part->high[row] = (int64_t)(middle + half);
    }
    part->has_rows = true;
}

/* Those of the `open` sites of the band's tile that lie in the disk. */
static inline uint64_t keep_inside(band *part, uint64_t open) {
    const uint64_t first_column = UINT64_C(0x0101010101010101);
    const uint64_t rows = first_column << (part->first_row << TILE_BITS) &
                          first_column >> ((TILE_LAST - part->last_row) << TILE_BITS);
    open &= rows * row_mask(part, part->left, part->right);
    if (!open) {
        return 0;
    }
    if (!part->has_rows) {
        cut_rows(part);
    }
    uint64_t inside = 0;
    for (int row = (int)disperse_lowest_bit(open) >> TILE_BITS; row <= part->last_row; row++) {
        inside |= row_mask(part, part->low[row], part->high[row]) << (row << TILE_BITS);
    }
    return open & inside;
}

/* Moves the band past wholly closed tiles, noting the length of the run for the next search.
 * Returns the tile at which it stops, or null where none is stored. */
static inline tile *skip_closed(disperse_occupancy *occupancy, band *part, layer kind) {
    const int64_t start = part->at;
    tile *first = find_tile(occupancy, start, part->index);
    tile *current = first;
    while (current && current->closed[kind] == UINT64_MAX) {
        part->at += current->closed_run[kind] > 0 ? current->closed_run[kind] : 1;
        first->closed_run[kind] = (uint32_t)(part->at - start);
        current = part->at <= part->last ? find_tile(occupancy, part->at, part->index) : NULL;
    }
    return current;
}

bool disperse_occupancy_any(const disperse_occupancy *occupancy,
                            const disperse_lattice_disk *disk) {
    if (disk->radius >= 1) {
        return true;
    }
    band part;
    int64_t cursor = 0;
    for (start_band(&part, occupancy->metric, disk, &cursor); enter_band(&part, cursor); cursor++) {
        for (; part.at <= part.last; part.at++) {
            if (keep_inside(&part, UINT64_MAX)) {
                return true;
            }
        }
    }
    return false;
}

bool disperse_occupancy_find_free(disperse_occupancy *occupancy, const disperse_lattice_disk *disk,
                                  int64_t *cursor, disperse_site *found) {
    band part;
    for (start_band(&part, occupancy->metric, disk, cursor); enter_band(&part, *cursor);
         ++*cursor) {
        bool is_found = false;
        for (; part.at <= part.last && part.first_row <= part.last_row; part.at++) {
            const tile *current = skip_closed(occupancy, &part, TAKEN);
            const uint64_t open =
                keep_inside(&part, current ? ~current->closed[TAKEN] : UINT64_MAX);
            if (open) {
                const int bit = (int)disperse_lowest_bit(open);
                *found = (disperse_site){part.at << TILE_BITS | (bit & TILE_LAST),
                                         part.index << TILE_BITS | bit >> TILE_BITS};
                is_found = true;
                part.last_row = (bit >> TILE_BITS) - 1; /* only a lower row would be better */
            }
        }
        if (is_found) {
            return true;
        }
    }
    return false;
}

size_t disperse_occupancy_visit(disperse_occupancy *occupancy, const disperse_lattice_disk *disk,
                                int64_t *cursor, size_t most, uint32_t *owners) {
    size_t count = 0;
    band part;
    for (start_band(&part, occupancy->metric, disk, cursor); enter_band(&part, *cursor);
         ++*cursor) {
        for (; part.at <= part.last; part.at++) {
            tile *current = skip_closed(occupancy, &part, VISITED);
            uint64_t open = current ? keep_inside(&part, ~current->closed[VISITED]) : 0;
            for (; open; open &= open - 1) {
                const int bit = (int)disperse_lowest_bit(open);
                current->closed[VISITED] |= UINT64_C(1) << bit;
                owners[count++] = current->owners[bit];
                if (count == most) {
                    return count;
                }
            }
        }
    }
    return count;
}
