/* Pictures of points in a domain. */
#include "region.h"

#include "draw/globe.h"

#include <math.h>
#include <stdlib.h>

/* The early points are few and far apart, so they get most of the ramp. */
static double share_of(size_t index, size_t count) {
    return count > 1 ? pow((double)index / (double)(count - 1), count > 20 ? 0.4 : 1) : 0;
}

static void draw_line(cli_svg *svg, const cli_region *region, const cli_rows *points) {
    if (region->kind == CLI_CYCLE) {
        svg->cycle = region->high[0];
    } else {
        svg->extent[0] = region->low[0];
        svg->extent[1] = region->high[0];
    }
    for (size_t i = 0; i < region->existing.count; i++) {
        const double x = region->existing.values[i];
        cli_svg_span(svg, x, x, x, CLI_GREY, CLI_NO_ID);
    }
    for (size_t i = 0; i < points->count; i++) {
        const double x = points->values[i];
        cli_svg_span(svg, x, x, x,
                     region->is_unordered ? CLI_BLUE : cli_colour_ramp(share_of(i, points->count)),
                     cli_rows_id(points, i));
    }
}

/* The first three axes seen from above and to one side, with z up and the region's middle at the
 * origin; the third number is the distance away. The view is orthographic, so a ball stays round.
 */
static void project(const cli_region *region, const double *point, double *seen) {
    static const double turn = 0.5;
    static const double tilt = 0.4;
    if (region->dimension == 2) {
        seen[0] = point[0];
        seen[1] = point[1];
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
                cli_svg_line(svg, from, to, CLI_GREY);
            }
        }
    }
}

static void draw_outline(cli_svg *svg, const cli_region *region) {
    const double *low = region->low;
    const double *high = region->high;
    if (region->kind == CLI_AMONG && region->dimension == 2) {
        /* More specks than this would only make a blot, and a large file. */
        const size_t most_specks = 20000;
        for (size_t i = 0; i < region->sites.count; i += region->sites.count / most_specks + 1) {
            cli_svg_speck(svg, region->sites.values + 2 * i, CLI_GREY);
        }
    } else if (region->is_geo) {
        return; /* the projection adds it */
    } else if (region->kind == CLI_BALL) {
        const double middle[] = {(low[0] + high[0]) / 2, (low[1] + high[1]) / 2};
        cli_svg_ball(svg, region->dimension == 2 ? middle : (const double[]){0, 0},
                     (high[0] - low[0]) / 2);
    } else if (region->dimension > 2) {
        draw_frame(svg, region);
    } else if (region->kind == CLI_BOX) {
        cli_svg_box(svg, low, high);
    } else {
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

/* Far points are drawn first, and colour and size show depth. */
static void draw_in_depth(cli_svg *svg, const cli_region *region, const cli_rows *points) {
    sighting *sightings = cli_allocate(points->count, sizeof *sightings);
    for (size_t i = 0; i < points->count; i++) {
        project(region, points->values + i * region->dimension, sightings[i].seen);
        sightings[i].index = i;
    }
    qsort(sightings, points->count, sizeof *sightings, compare_depths);
    for (size_t i = 0; i < points->count; i++) {
        cli_svg_ranked_dot(svg, sightings[i].seen, 1 - (double)(i + 1) / (double)points->count,
                           cli_rows_id(points, sightings[i].index));
    }
    free(sightings);
}

void cli_region_draw(cli_svg *svg, const cli_region *region, const cli_rows *points) {
    if (region->dimension > 2 || !region->is_unordered) {
        svg->ramp_ends[0] = region->dimension > 2 ? "near" : "first";
        svg->ramp_ends[1] = region->dimension > 2 ? "far" : "last";
    }
    if (region->dimension == 2 && region->is_normalized) {
        svg->is_chart = true;
        svg->spacing = 0;
    }
    if (region->dimension == 1) {
        draw_line(svg, region, points);
        return;
    }
    draw_outline(svg, region);
    for (size_t i = 0; i < region->existing.count; i++) {
        double seen[3];
        project(region, region->existing.values + i * region->dimension, seen);
        cli_svg_dot(svg, seen, CLI_GREY, CLI_NO_ID);
    }
    if (region->dimension > 2) {
        draw_in_depth(svg, region, points);
        return;
    }
    for (size_t i = 0; i < points->count; i++) {
        if (region->is_unordered) {
            cli_svg_dot(svg, points->values + 2 * i, CLI_BLUE, cli_rows_id(points, i));
        } else {
            cli_svg_ranked_dot(svg, points->values + 2 * i, share_of(i, points->count),
                               cli_rows_id(points, i));
        }
    }
    if (region->is_geo) {
        cli_svg_project(svg, region->kind == CLI_AMONG ? NULL : region->domain,
                        region->kind == CLI_BALL ? region->cap : NULL);
    }
}
