/* In a long sorted list, neighbours are nearly equal and so pack hexagonally. Rows share their
 * columns for a while, in a band, and draw closer as the circles shrink. */
#include "pack/offline/job.h"

/* A new band does not nestle into the last. It pays once the number of rows, times the share by
 * which the radius has fallen, reaches this. */
#define BAND_LOSS 0.4

typedef struct row {
    double y, radius;
} row;

typedef struct band {
    double anchor, half_pitch; /* odd rows are shifted from the anchor by the half pitch */
    double first_radius;
    size_t row_count;
    row last, before_last;
} band;

static double next_level(const band *current, double radius) {
    const double reach = current->last.radius + radius;
    const double squared = (reach - current->half_pitch) * (reach + current->half_pitch);
    const double nestled = current->last.y - sqrt(disperse_max(squared, 0));
    const double stacked = current->before_last.y - current->before_last.radius - radius;
    return current->row_count > 1 ? disperse_min(nestled, stacked) : nestled;
}

/* Spreads the columns so that the outermost touch the ends of the spans. */
static band start_band(const pack_span *spans, size_t span_count, double radius, size_t thinning,
                       double tolerance) {
    const double width = spans[span_count - 1].to - spans[0].from;
    const double half_columns = floor((width + tolerance) / radius) - (double)thinning;
    return (band){.anchor = spans[0].from,
                  .half_pitch = half_columns >= 1 ? width / half_columns : radius,
                  .first_radius = radius};
}

/* Where a lattice of circles of radius 1 has a point, beside a disk's centre. The centre may lie on
 * a circle, between two or between three; the others spread evenly, by the plastic number's powers,
 * over the quarter of a cell that symmetry leaves. */
static pack_point lattice_shift(size_t variant) {
    static const pack_point symmetric[] = {{0, 0}, {1, 0}, {1, 1 / DISPERSE_SQRT3}};
    const double k = (double)variant;
    return variant < 3 ? symmetric[variant]
                       : (pack_point){fmod(k * 0.7548776662466927, 1),
                                      fmod(k * 0.5698402909980532, 1) * DISPERSE_SQRT3 / 2};
}

static size_t fill_span(const band *current, pack_span span, double y, double tolerance,
                        size_t count, pack_disc *discs) {
    const double pitch = 2 * current->half_pitch;
    const double origin = current->anchor + (double)(current->row_count % 2) * current->half_pitch;
    const double first = ceil((span.from - tolerance - origin) / pitch);
    const double last = floor((span.to + tolerance - origin) / pitch);
    const size_t places = (size_t)disperse_clamp(last - first + 1, 0, (double)count);
    for (size_t i = 0; i < places; i++) {
        discs[i].x = origin + (first + (double)i) * pitch;
        discs[i].y = y;
    }
    return places;
}

size_t disperse_pack_hex_rows(pack_gaps *obstacles, size_t variant, size_t count,
                              pack_disc *discs) {
    const pack_outline *outline = &obstacles->outline;
    const double tolerance = pack_tolerance(outline);
    double ceiling = outline->height; /* no row reaches below it */
    double anchor = 0; /* of every band in a disk, whose width varies too much to fit */
    if (pack_is_disk(outline) && count > 0) {
        const double radius = discs[0].radius;
        const pack_point shift = lattice_shift(variant);
        const double rows = floor(((ceiling + tolerance) / radius - 1 - shift.y) / DISPERSE_SQRT3);
        ceiling = (shift.y + rows * DISPERSE_SQRT3 + 1) * radius;
        anchor = (shift.x + fmod(rows, 2)) * radius;
    }
    /* A grid's every row is a band of its own. */
    const bool is_grid = !pack_is_disk(outline) && variant == DISPERSE_PACK_GRID;
    band current = {0};
    size_t placed = 0;
    while (placed < count) {
        const double radius = discs[placed].radius;
        const bool fresh =
            is_grid || current.row_count == 0 ||
            (1 - radius / current.first_radius) * (double)current.row_count > BAND_LOSS;
        const double y = fresh ? ceiling - radius : next_level(&current, radius);
        if (y < outline->bottom + radius - tolerance) {
            break;
        }
        ceiling = disperse_min(ceiling, y - radius);
        const size_t span_count = disperse_pack_gaps_spans(obstacles, y, y, radius);
        if (span_count == 0) {
            current.row_count = 0;
            continue;
        }
        if (fresh) {
            anchor = is_grid ? obstacles->spans[0].from : anchor;
            current = pack_is_disk(outline) || is_grid
                          ? (band){.anchor = anchor, .half_pitch = radius, .first_radius = radius}
                          : start_band(obstacles->spans, span_count, radius, variant, tolerance);
        }
        for (size_t i = 0; i < span_count; i++) {
            placed += fill_span(&current, obstacles->spans[i], y, tolerance, count - placed,
                                discs + placed);
        }
        current.before_last = current.last;
        current.last = (row){y, radius};
        current.row_count++;
    }
    return placed;
}
