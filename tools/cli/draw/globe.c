/* What nearly fits in a hemisphere is drawn stereographically, and wide data with no outline to
 * show where north is on Mercator's map. Both keep disks round. A larger cap keeps its distances
 * from the centre, and the rest get Hammer's equal-area map of the world. */
#include "draw/svg.h"

#include <math.h>
#include <stdlib.h>

static const double degree = 3.14159265358979323846 / 180;
static const double earth_radius = 6371008.8;
static const double widest_view = 110;    /* degrees from the centre, where lengths are tripled */
static const double compact_view = 50;    /* beyond it, north at the sides is far from up */
static const double mercator_edge = 85;   /* the last latitude on that map */
static const double longest_stroke = 0.5; /* in degrees; longer edges are drawn as curves */

typedef struct map {
    double centre[2];
    bool is_world, is_equidistant, is_mercator;
    double *edges;
    size_t used, capacity;
} map;

/* East, north and up, as seen from above `centre`. */
static void turn(const double *centre, const double *point, double *seen) {
    const double east = (point[0] - centre[0]) * degree;
    const double out = cos(point[1] * degree) * cos(east);
    seen[0] = cos(point[1] * degree) * sin(east);
    seen[1] = cos(centre[1] * degree) * sin(point[1] * degree) - sin(centre[1] * degree) * out;
    seen[2] = sin(centre[1] * degree) * sin(point[1] * degree) + cos(centre[1] * degree) * out;
}

/* Moves a point to the map, in metres. */
static void project(const map *self, double *point) {
    if (self->is_mercator) {
        point[0] = earth_radius * remainder(point[0] - self->centre[0], 360) * degree;
        const double latitude = fmin(fmax(point[1], -mercator_edge), mercator_edge);
        point[1] = earth_radius * atanh(sin(latitude * degree));
        return;
    }
    double seen[3];
    turn(self->centre, self->is_world ? (double[]){remainder(point[0], 360) / 2, point[1]} : point,
         seen);
    const double aside = hypot(seen[0], seen[1]);
    const double scale = self->is_world         ? sqrt(2 / (1 + seen[2]))
                         : self->is_equidistant ? atan2(aside, seen[2]) / fmax(aside, 1e-300)
                                                : 2 / fmax(1 + seen[2], 0.5);
    point[0] = earth_radius * scale * seen[0] * (self->is_world ? 2 : 1);
    point[1] = earth_radius * scale * seen[1];
}

/* The scale changes across a large disk, so its northern and southern ends place it. */
static void project_disk(const map *self, double *disk) {
    const double reach = fmin(disk[2] / earth_radius / degree, 90);
    double south[] = {disk[0], disk[1] - reach};
    double north[] = {disk[0], disk[1] + reach};
    project(self, south);
    project(self, north);
    disk[0] = (south[0] + north[0]) / 2;
    disk[1] = (south[1] + north[1]) / 2;
    disk[2] = disk[3] = hypot(north[0] - south[0], north[1] - south[1]) / 2;
}

/* Adds an edge to the outline, or with `svg` draws it as a faint line. */
static void trace(map *self, const double *edge, cli_svg *svg) {
    const size_t cuts =
        (size_t)(hypot(edge[2] - edge[0], edge[3] - edge[1]) / longest_stroke / (svg ? 10 : 1)) + 1;
    for (size_t cut = 0; cut < cuts; cut++) {
        CLI_RESERVE(self->edges, self->capacity, self->used + 4);
        double *ends = self->edges + self->used;
        for (size_t i = 0; i < 4; i++) {
            const size_t steps = cut + i / 2;
            const double t = (double)steps / (double)cuts;
            ends[i] =
                steps == cuts ? edge[2 + i % 2] : edge[i % 2] + t * (edge[2 + i % 2] - edge[i % 2]);
        }
        project(self, ends);
        project(self, ends + 2);
        if (svg) {
            cli_svg_add(svg, MARK_LINE, ends, ends + 2, CLI_GREY, CLI_NO_ID);
        }
        self->used += svg ? 0 : 4;
    }
}

/* Where a map is aimed: at the marks, and at eight points along each edge, as edges may be long. */
static double *list_sights(const cli_svg *svg, const double *edges, size_t edge_count) {
    double *sights = cli_allocate(svg->count + 8 * edge_count, 2 * sizeof *sights);
    double *next = sights;
    for (size_t i = 0; i < svg->count; i++, next += 2) {
        memcpy(next, svg->marks[i].at, 2 * sizeof *next);
    }
    for (size_t i = 0; i < 8 * edge_count; i++, next += 2) {
        const double *edge = edges + i / 8 * 4;
        next[0] = edge[0] + (edge[2] - edge[0]) * (double)(i % 8) / 8;
        next[1] = edge[1] + (edge[3] - edge[1]) * (double)(i % 8) / 8;
    }
    return sights;
}

/* The middle of the box round the points' directions. */
static void find_centre(const double *points, size_t count, double *centre) {
    double low[3] = {1, 1, 1};
    double high[3] = {-1, -1, -1};
    for (size_t i = 0; i < count; i++) {
        double seen[3];
        turn((double[]){0, 0}, points + 2 * i, seen);
        for (size_t axis = 0; axis < 3; axis++) {
            low[axis] = fmin(low[axis], seen[axis]);
            high[axis] = fmax(high[axis], seen[axis]);
        }
    }
    const double east = low[0] + high[0];
    centre[0] = atan2(east, low[2] + high[2]) / degree;
    centre[1] = atan2(low[1] + high[1], hypot(east, low[2] + high[2])) / degree;
}

/* Chooses the map by how far from their centre the points reach. */
static void aim(map *self, const double *points, size_t count, bool has_outline) {
    double *centre = self->centre;
    find_centre(points, count, centre);
    double least_cosine = 1;
    double west = 0;
    double east = 0;
    bool has_pole = false;
    for (const double *point = points; point < points + 2 * count; point += 2) {
        double seen[3];
        turn(centre, point, seen);
        least_cosine = fmin(least_cosine, seen[2]);
        west = fmin(west, remainder(point[0] - centre[0], 360));
        east = fmax(east, remainder(point[0] - centre[0], 360));
        has_pole |= fabs(point[1]) > mercator_edge;
    }
    const bool is_global = least_cosine < cos(widest_view * degree);
    self->is_mercator = !has_outline && !has_pole && least_cosine < cos(compact_view * degree);
    self->is_world = is_global && !self->is_mercator;
    if (is_global) {
        centre[0] = 0;
    } else if (east - west < 180) { /* north is up midway, so that both sides lean alike */
        centre[0] += (west + east) / 2;
    }
}

/* The graticule, and the stretches of the map's rim that close the region's outline. */
static void draw_world(map *self, cli_svg *svg, const disperse_domain *domain) {
    for (int line = -180; line <= 180; line += 30) {
        trace(self, (double[]){line, -90, line, 90}, svg);
        if (abs(line) < 90) {
            trace(self, (double[]){-180, line, 180, line}, svg);
        }
    }
    for (int step = 0; step < 720; step++) {
        const double side = step < 360 ? 1 : -1;
        const double from = side * (step % 360 * longest_stroke - 90);
        const double middle[] = {side * (180 - 1e-9), from + side * longest_stroke / 2};
        if (!domain || disperse_domain_depth(domain, middle) >= 0) {
            trace(self, (double[]){side * 180, from, side * 180, from + side * longest_stroke},
                  NULL);
        }
    }
}

void cli_svg_project(cli_svg *svg, const disperse_domain *domain, const double *cap) {
    size_t count = 0;
    const double *edges = domain ? disperse_domain_outline(domain, &count) : NULL;
    const double reach = cap ? cap[2] / earth_radius : 0;
    map self = {.centre = {cap ? cap[0] : 0, cap ? cap[1] : 0},
                .is_equidistant = reach > 90 * degree};
    if (!cap) {
        double *sights = list_sights(svg, edges, count);
        aim(&self, sights, svg->count + 8 * count, count > 0);
        free(sights);
    }
    if (self.is_world ||
        (domain &&
         disperse_domain_depth(domain, (double[]){self.centre[0] + 180, -self.centre[1]}) >= 0)) {
        self = (map){.is_world = true};
    }
    for (size_t index = 0; index < svg->count; index++) {
        cli_mark *mark = &svg->marks[index];
        double *at = mark->at;
        if (mark->kind == MARK_LINE) { /* one that crosses the seam shrinks to its start */
            const double middle = self.centre[0];
            const double across = remainder(at[0] - middle, 360) - remainder(at[2] - middle, 360);
            const bool is_cut = (self.is_world || self.is_mercator) && fabs(across) > 180;
            at[2] = at[is_cut ? 0 : 2];
            at[3] = at[is_cut ? 1 : 3];
            project(&self, at + 2);
        }
        (mark->kind == MARK_DISK || mark->kind == MARK_BUBBLE ? project_disk : project)(&self, at);
    }
    for (size_t i = 0; i < count; i++) {
        trace(&self, edges + 4 * i, NULL);
    }
    if (self.is_world) {
        draw_world(&self, svg, domain);
    } else if (cap) {
        const double radius = earth_radius * (self.is_equidistant ? reach : 2 * tan(reach / 2));
        cli_svg_round(svg, MARK_BALL, (double[]){0, 0}, radius, 0, CLI_NO_ID);
    }
    cli_svg_outline(svg, self.edges, self.used / 4);
    free(self.edges);
}
