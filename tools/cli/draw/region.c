/* Pictures of points in a domain. */
#include "region.h"

#include <math.h>
#include <stdlib.h>

/* The early points are few and far apart, so they get most of the ramp. */
static double share_of(size_t index, size_t count) {
    return count > 1 ? pow((double)index / (double)(count - 1), count > 20 ? 0.4 : 1) : 0;
}

static void draw_point(cli_svg *svg, const cli_region *region, const double *at, double size,
                       uint32_t colour, cli_id id) {
    if (region->dimension == 1) {
        cli_svg_round(svg, MARK_SPAN, (const double[]){*at, *at}, *at, colour, id);
    } else {
        cli_svg_round(svg, MARK_DOT, at, size, colour, id);
    }
}

/* The first three axes seen from above and to one side, with z up and the region's middle at the
 * origin; the third number is the distance away. The view is orthographic, so a ball stays round.
 */
static void project(const cli_region *region, const double *point, double *seen) {
    static const double turn = 0.5;
    static const double tilt = 0.4;
    if (region->dimension <= 2) {
        memcpy(seen, point, region->dimension * sizeof *point);
        return;
    }
    double offset[3];
    for (size_t axis = 0; axis < 3; axis++) {
        offset[axis] = point[axis] - (region->low[axis] + region->high[axis]) / 2;
        const double side = region->high[axis] - region->low[axis];
        offset[axis] /= region->is_normalized && side > 0 ? side : 1;
    }
    seen[0] = offset[0] * cos(turn) + offset[1] * sin(turn);
    const double back = offset[1] * cos(turn) - offset[0] * sin(turn);
    seen[1] = back * sin(tilt) + offset[2] * cos(tilt);
    seen[2] = back * cos(tilt) - offset[2] * sin(tilt);
}

static void project_corner(const cli_region *region, unsigned corner, double *seen) {
    double point[3];
    for (unsigned axis = 0; axis < 3; axis++) {
        point[axis] = corner >> axis & 1 ? region->high[axis] : region->low[axis];
    }
    project(region, point, seen);
}

static void draw_frame(cli_svg *svg, const cli_region *region) {
    for (unsigned corner = 0; corner < 8; corner++) {
        for (unsigned step = 1; step < 8; step *= 2) {
            if (!(corner & step)) {
                double from[3];
                double to[3];
                project_corner(region, corner, from);
                project_corner(region, corner | step, to);
                cli_svg_add(svg, MARK_LINE, from, to, CLI_GREY, CLI_NO_ID);
            }
        }
    }
}

void cli_region_draw_domain(cli_svg *svg, const cli_region *region) {
    const double *low = region->low;
    const double *high = region->high;
    /* More specks than this would only make a blot, and a large file. */
    const size_t most_specks = 20000;
    for (size_t i = 0; region->dimension == 2 && i < region->sites.count;
         i += region->sites.count / most_specks + 1) {
        cli_svg_round(svg, MARK_SPECK, region->sites.values + 2 * i, 1, CLI_PALE, CLI_NO_ID);
    }
    if (region->is_geo) {
        cli_svg_project(svg, region->kind == CLI_AMONG ? NULL : region->domain,
                        region->kind == CLI_BALL ? region->ball : NULL);
    } else if (region->kind == CLI_CYCLE) {
        svg->cycle = high[0];
    } else if (region->dimension == 1) {
        svg->extent[0] = low[0];
        svg->extent[1] = high[0];
    } else if (region->kind == CLI_BALL) {
        cli_svg_round(svg, MARK_BALL, region->dimension == 2 ? region->ball : (double[]){0, 0},
                      region->ball[2], 0, CLI_NO_ID);
    } else if (region->dimension > 2) {
        draw_frame(svg, region);
    } else if (region->kind == CLI_BOX) {
        cli_svg_box(svg, low, high);
    } else if (region->domain) {
        size_t count = 0;
        const double *edges = disperse_domain_outline(region->domain, &count);
        cli_svg_outline(svg, edges, count);
    }
}

typedef struct sighting {
    double seen[3];
    size_t index;
} sighting;

static int compare_depths(const void *a, const void *b) {
    const sighting *first = a;
    const sighting *second = b;
    return first->seen[2] != second->seen[2]
               ? (first->seen[2] < second->seen[2]) - (first->seen[2] > second->seen[2])
               : (first->index > second->index) - (first->index < second->index);
}

/* Colour and size show the points' order. Past two dimensions they show depth instead, and far
 * points are drawn first. */
void cli_region_draw(cli_svg *svg, const cli_region *region, const cli_rows *points) {
    const size_t count = points->count;
    const bool has_depth = region->dimension > 2;
    const bool is_ranked = has_depth || !region->is_unordered;
    if (is_ranked) {
        svg->ramp_ends[0] = has_depth ? "near" : "first";
        svg->ramp_ends[1] = has_depth ? "far" : "last";
    }
    svg->is_chart = region->dimension == 2 && region->is_normalized;
    svg->spacing = svg->is_chart || has_depth ? 0 : svg->spacing;
    svg->shown_axes = 3;
    svg->axes = region->dimension;
    for (size_t i = 0; i < region->existing.count; i++) {
        double seen[3];
        project(region, region->existing.values + i * region->dimension, seen);
        draw_point(svg, region, seen, 1, CLI_GREY, CLI_NO_ID);
    }
    sighting *sightings = cli_allocate(count, sizeof *sightings);
    for (size_t i = 0; i < count; i++) {
        project(region, points->values + i * region->dimension, sightings[i].seen);
        sightings[i].index = i;
    }
    qsort(sightings, has_depth ? count : 0, sizeof *sightings, compare_depths);
    for (size_t i = 0; i < count; i++) {
        const double share = has_depth ? 1 - (double)(i + 1) / (double)count : share_of(i, count);
        draw_point(svg, region, sightings[i].seen, is_ranked ? 1.5 - 0.85 * share : 1,
                   is_ranked ? cli_colour_ramp(share) : CLI_BLUE,
                   cli_rows_id(points, sightings[i].index));
    }
    free(sightings);
    cli_region_draw_domain(svg, region);
}
