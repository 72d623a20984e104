/* One dimension: spans in lanes over an axis, or in rings round a dial. Their points are repeated
 * as ticks on the axis, where their spacing shows. */
#include "draw/page.h"

#include <math.h>
#include <stdlib.h>

enum { LOW, HIGH, POINT, LANE }; /* a span's numbers */
enum { LENGTH, TARGET };         /* and those of its size */
enum { LANES_HEIGHT = 560, DIAL_SIZE = 900, DIAL_RADIUS = 190, RINGS_WIDTH = 130, RUG = 14 };
enum { FIRST_LANE = RUG + 8, AXIS_HEIGHT = 640, LEADER = 56, RING_DEPTH = 26 };
enum { WINDOW_LANES = 12, WINDOW_PITCH = 3, WINDOWS_DEPTH = WINDOW_PITCH * (WINDOW_LANES + 2) };

#define TURN 6.283185307179586

/* An axis or a dial. A place beside it is a value along it, and so many pixels out from it. */
typedef struct track {
    cli_run *run;
    cli_svg *svg;
    bool is_dial, is_upright;
    cli_scale scale; /* along an axis */
    double base;     /* where the axis lies, or the dial's radius */
    cli_taken taken;
    double last_label; /* its y, above an axis */
} track;

typedef struct pixel {
    double x, y;
} pixel;

/* Lane 0 is nearest the axis. */
typedef struct lanes {
    size_t count;
    double pitch; /* pixels from one to the next */
    double dot_radius, thickness;
    bool has_labels;
} lanes;

static int compare_marks(const void *a, const void *b) {
    const double *first = ((const cli_mark *)a)->at;
    const double *second = ((const cli_mark *)b)->at;
    const size_t key = first[POINT] != second[POINT] ? POINT : LANE;
    return (first[key] > second[key]) - (first[key] < second[key]);
}

/* Sorts the spans by their points, and returns how many lanes would keep them clear. Few spans get
 * a lane each, so that their labels have room, and so do overlapping ones while they fit. */
static double sort_spans(cli_svg *svg, double room, double half_length, bool has_labels) {
    qsort(svg->marks, svg->count, sizeof *svg->marks, compare_marks);
    double covered = 0;
    bool overlap = false;
    for (size_t i = 0; i < svg->count; i++) {
        const double *at = svg->marks[i].at;
        const double share = (at[HIGH] / 2 - at[LOW] / 2) / half_length;
        covered += share < 0 ? share + 1 : share;
        overlap = overlap || share < 0 || (i > 0 && at[LOW] < svg->marks[i - 1].at[HIGH]);
    }
    const double count = (double)svg->count;
    const bool has_own_lane = (has_labels && svg->cycle <= 0) || (overlap && 2 * count <= room);
    return has_own_lane ? count : ceil(4 * covered + sqrt(count) / 2);
}

/* Spans are dealt round the lanes, which keeps neighbours apart. Bare points rise in order. */
static lanes assign_lanes(cli_svg *svg, double room, double half_length) {
    bool are_points = true;
    for (size_t i = 0; i < svg->count; i++) {
        svg->marks[i].at[LANE] = (double)i;
        are_points = are_points && svg->marks[i].at[LOW] == svg->marks[i].at[HIGH];
    }
    const double count = fmax((double)svg->count, 1);
    const bool has_labels = svg->count <= (svg->cycle > 0 ? MAX_LABELS : MAX_LABELS / 2);
    const double wanted = are_points ? count : sort_spans(svg, room, half_length, has_labels);
    const double used = fmin(fmin(wanted, count), room);
    for (size_t i = 0; i < svg->count; i++) {
        svg->marks[i].at[LANE] = are_points ? (double)i * used / count : fmod((double)i, used);
    }
    const double pitch = fmin(room / used, 22);
    const double dot_radius = fmin(0.15 * sqrt(PAGE_SIZE_PIXELS * used * pitch / count), 4.5);
    return (lanes){(size_t)used, pitch, fmin(fmax(dot_radius, 0.6), 0.7 * pitch + 0.3),
                   fmin(0.6 * pitch, 7), has_labels};
}

/* On a dial, zero is at the top, and values run clockwise. */
static pixel pixel_at(const track *self, double value, double out) {
    if (self->is_dial) {
        const double angle = TURN * (value / self->svg->cycle);
        return (pixel){DIAL_SIZE / 2.0 + (self->base + out) * sin(angle),
                       DIAL_SIZE / 2.0 - (self->base + out) * cos(angle)};
    }
    const double along = cli_scale_at(self->scale, value);
    return self->is_upright ? (pixel){self->base + out, along} : (pixel){along, self->base - out};
}

static void put_line(const track *self, pixel from, pixel to, uint32_t colour, double width) {
    cli_page_put(self->run, "<path d='M~ ~L~ ~' stroke='$' stroke-width='~'/>\n", from.x, from.y,
                 to.x, to.y, colour, width);
}

/* A line straight out from the track. */
static void put_spoke(const track *self, double value, double from, double to, uint32_t colour,
                      double width) {
    put_line(self, pixel_at(self, value, from), pixel_at(self, value, to), colour, width);
}

/* A see-through stroke along the track, whose start tag is left open. On a dial it has two halves,
 * since one arc command cannot draw a full turn. */
static void open_stretch(const track *self, const double *ends, double out, uint32_t colour,
                         double width) {
    const double cycle = self->svg->cycle;
    const double length = ends[HIGH] - ends[LOW];
    const double sweep = length >= 0 ? fmin(length, cycle) : length + cycle;
    const pixel start = pixel_at(self, ends[LOW], out);
    cli_page_put(self->run, "<path d='M~ ~", start.x, start.y);
    for (int half = 1; self->is_dial && half <= 2; half++) {
        const pixel to = pixel_at(self, ends[LOW] + sweep * half / 2, out);
        cli_page_put(self->run, "A~ ~ 0 0 1 ~ ~", self->base + out, self->base + out, to.x, to.y);
    }
    if (!self->is_dial) {
        const pixel end = pixel_at(self, ends[HIGH], out);
        cli_page_put(self->run, "L~ ~", end.x, end.y);
    }
    cli_page_put(self->run, "' fill='none' stroke='$' stroke-opacity='0.3' stroke-width='~'",
                 colour, width);
}

static void put_dot(const track *self, pixel at, double radius, uint32_t colour, cli_id id) {
    cli_page_put(self->run, "<circle cx='~' cy='~' r='~' fill='$'", at.x, at.y, radius, colour);
    cli_page_close(self->run, "circle", id);
}

/* Degrees, hours and minutes divide by twelve; other lengths take round steps. */
static void begin_dial(track *self, double radius, const disperse_report *report) {
    const double cycle = self->svg->cycle;
    double ticks[MAX_TICKS];
    size_t count = 0;
    if (fmod(cycle, 12) == 0 && cycle < 1e15) {
        for (; count < 12; count++) {
            ticks[count] = cycle / 12 * (double)count;
        }
    } else {
        count = cli_ticks((cli_scale){0, cycle, 0, 12}, 1, ticks);
    }
    self->base = radius;
    cli_page_begin(self->run, self->svg, DIAL_SIZE, DIAL_SIZE, report);
    cli_page_put(self->run, "<circle cx='~' cy='~' r='~' fill='#f5f1e8' stroke='$'/>\n",
                 DIAL_SIZE / 2.0, DIAL_SIZE / 2.0, radius, CLI_GREY);
    for (size_t i = 0; i < count && ticks[i] < 0.97 * cycle; i++) {
        const pixel at = pixel_at(self, ticks[i], -26);
        const cli_shown number = cli_tick_label(self->run, ticks[i], count > 1 ? ticks[1] : 1);
        put_spoke(self, ticks[i], -6, 0, CLI_GREY, 1);
        cli_page_label(self->run, at.x, at.y, "middle", 11, PAGE_TEXT,
                       cli_named(number.text, strlen(number.text)));
    }
}

/* Gives an axis the range of all that it must show. Returns the width of the widest name. */
static double fit_axis(track *self, double from, double to) {
    const cli_svg *svg = self->svg;
    const bool has_extent = svg->extent[0] < svg->extent[1];
    double low = has_extent ? svg->extent[0] : (double)INFINITY;
    double high = has_extent ? svg->extent[1] : -(double)INFINITY;
    double widest = 0;
    for (size_t i = 0; i < svg->count; i++) {
        const double *at = svg->marks[i].at;
        if (svg->marks[i].kind == MARK_SIZE) {
            const double point = svg->marks[i - 1].at[POINT];
            low = fmin(low, fmin(point - at[LENGTH] / 2, at[TARGET]));
            high = fmax(high, fmax(point + at[LENGTH] / 2, at[TARGET]));
        } else {
            low = fmin(low, at[LOW]);
            high = fmax(high, at[HIGH]);
            widest = fmax(widest, cli_label_width(cli_mark_id(svg, &svg->marks[i])) * LABEL_SIZE);
        }
    }
    self->scale = cli_scale_widened((cli_scale){low, high, from, to});
    return widest;
}

/* Each name runs along its own spoke. One that would touch an earlier one is left to the tooltip.
 */
static void name_spoke(track *self, double value, double out, cli_id id) {
    const pixel at = pixel_at(self, value, out);
    const double turns = value / self->svg->cycle;
    const double half = 0.4 * LABEL_SIZE;
    const double room = DIAL_SIZE / 2.0 - self->base - out;
    if (cli_take(&self->taken, (cli_box){at.x, at.y, half, half}, false)) {
        cli_page_put(self->run, "<g transform='rotate(~ ~ ~)'>",
                     360 * turns + (turns < 0.5 ? -90 : 90), at.x, at.y);
        cli_page_label(self->run, at.x, at.y, turns < 0.5 ? "start" : "end",
                       fmin(room / cli_label_width(id), LABEL_SIZE), CLI_INK, id);
        cli_page_put(self->run, "</g>\n");
    }
}

static void name_lane(track *self, const double *ends, double out, cli_id id) {
    const pixel low = pixel_at(self, ends[LOW], out);
    const bool fits_before = low.x - 10 > cli_label_width(id) * LABEL_SIZE;
    const bool is_crowded = fabs(low.y - self->last_label) < LABEL_SIZE;
    self->last_label = is_crowded ? self->last_label - LABEL_SIZE - 1 : low.y;
    cli_page_label(self->run, fits_before ? low.x - 10 : pixel_at(self, ends[HIGH], out).x + 10,
                   self->last_label, fits_before ? "end" : "start", LABEL_SIZE, CLI_INK, id);
}

static void put_span(track *self, const cli_mark *span, lanes style) {
    const double *at = span->at;
    const cli_id id = cli_mark_id(self->svg, span);
    const double out = FIRST_LANE + (at[LANE] + 0.5) * style.pitch;
    const double rim = FIRST_LANE + (double)style.count * style.pitch;
    if (at[LOW] != at[HIGH]) {
        open_stretch(self, at, out, span->colour, style.thickness);
        cli_page_close(self->run, "path", id);
    }
    if (self->is_dial && style.has_labels) {
        put_spoke(self, at[POINT], 0, rim, span->colour, 0.6);
        name_spoke(self, at[POINT], rim + 5, id);
    } else {
        const double width = fmin(fmax(300 / (double)(self->svg->count + 1), 0.05), 1.5);
        put_spoke(self, at[POINT], 0, RUG, span->colour, width);
    }
    put_dot(self, pixel_at(self, at[POINT], out), style.dot_radius, span->colour, id);
    if (!self->is_dial && style.has_labels) {
        name_lane(self, at, out, id);
    }
}

static void draw_spans(track *self, const disperse_report *report) {
    cli_svg *svg = self->svg;
    const double widest = fit_axis(self, 2 * PAGE_MARGIN, PAGE_SIZE_PIXELS - 2 * PAGE_MARGIN);
    const lanes plain = self->is_dial
                            ? assign_lanes(svg, RINGS_WIDTH, svg->cycle / 2)
                            : assign_lanes(svg, LANES_HEIGHT, cli_scale_half(self->scale));
    const double depth = (double)plain.count * plain.pitch;
    if (self->is_dial) {
        begin_dial(self, DIAL_RADIUS + RINGS_WIDTH - depth, report);
    } else {
        self->scale.from += plain.has_labels ? fmax(widest + 12 - PAGE_MARGIN, 0) : 0;
        self->base = PAGE_MARGIN + depth + FIRST_LANE;
        cli_page_begin(self->run, svg, PAGE_SIZE_PIXELS, self->base + 44, report);
        cli_page_axis(self->run, self->scale, (cli_scale){0, 1, self->base, PAGE_MARGIN}, CLI_LEVEL,
                      NULL);
    }
    /* Those that stand out go on top. */
    const lanes bold = {plain.count, plain.pitch, fmax(plain.dot_radius, 4),
                        fmax(plain.thickness, 4), true};
    for (int is_bold = 0; is_bold <= 1; is_bold++) {
        for (size_t i = 0; i < svg->count; i++) {
            if ((svg->marks[i].colour == CLI_RED) == is_bold) {
                put_span(self, &svg->marks[i], is_bold ? bold : plain);
            }
        }
    }
}

/* A label is a span and then its size. It is a box `depth` pixels deep, with a leader from its
 * target. Beyond the boxes, the intervals share a few thin lanes. */
static void put_label(track *self, const cli_mark *span, double depth) {
    const double *size = span[1].at;
    const double point = span->at[POINT];
    const double ends[] = {point - size[LENGTH] / 2, point + size[LENGTH] / 2};
    const cli_id id = cli_mark_id(self->svg, span);
    const bool has_window = !isnan(span->at[LOW]);
    const double edge = LEADER + depth;
    if (has_window) {
        const size_t lane = (size_t)(span - self->svg->marks) / 2 % WINDOW_LANES;
        const double out = edge + WINDOW_PITCH * (double)(lane + 2);
        open_stretch(self, span->at, out, span->colour, 1.5);
        cli_page_put(self->run, "/>\n");
        put_spoke(self, point, edge, out, span->colour, 0.5);
    }
    const pixel target = pixel_at(self, size[TARGET], 0);
    const pixel foot = pixel_at(self, point, LEADER);
    put_line(self, target, foot, CLI_GREY, 1);
    put_dot(self, target, 2, CLI_INK, CLI_NO_ID);
    open_stretch(self, ends, LEADER + depth / 2, span->colour, depth);
    cli_page_put(self->run, " stroke-linecap='butt'");
    cli_page_close(self->run, "path", id);
    put_spoke(self, ends[LOW], LEADER, edge, span->colour, 0.5);
    put_spoke(self, ends[HIGH], LEADER, edge, span->colour, 0.5);

    const bool are_few = self->svg->count / 2 <= MAX_LABELS;
    const double height = -cli_scale_length(self->scale, size[LENGTH]);
    const double letters = fmin(fmax(height, 7), LABEL_SIZE);
    if (self->is_dial && are_few) {
        name_spoke(self, point, edge + (has_window ? WINDOWS_DEPTH : 0) + 6, id);
    } else if (!self->is_dial && (are_few || height >= letters) &&
               cli_take(&self->taken, (cli_box){0, foot.y, 1, 0.45 * letters}, false)) {
        cli_page_label(self->run, foot.x + 8, foot.y, "start", letters, CLI_INK, id);
    }
}

/* The axis is upright, as labels stand beside a chart, so that their text fits across them. */
static void draw_labels(track *self, const disperse_report *report) {
    const cli_svg *svg = self->svg;
    const double widest = fit_axis(self, PAGE_MARGIN + AXIS_HEIGHT, PAGE_MARGIN);
    const double depth = self->is_dial ? RING_DEPTH : fmax(widest + 16, 128);
    const double reach = LEADER + depth + WINDOWS_DEPTH;
    if (self->is_dial) {
        begin_dial(self, DIAL_RADIUS, report);
    } else {
        self->is_upright = true;
        self->base = 5 * PAGE_MARGIN;
        cli_page_begin(self->run, svg, self->base + reach + 4 * PAGE_MARGIN,
                       AXIS_HEIGHT + 2 * PAGE_MARGIN, report);
        cli_page_axis(self->run, self->scale, (cli_scale){0, 1, self->base, self->base + reach},
                      CLI_UPRIGHT_TIMES, NULL);
    }
    for (size_t wall = 0; svg->extent[0] < svg->extent[1] && wall < 2; wall++) {
        put_spoke(self, svg->extent[wall], 0, reach, CLI_INK, 1);
    }
    for (size_t i = 0; i < svg->count; i += 2) {
        put_label(self, &svg->marks[i], depth);
    }
}

/* Keeps one item in so many, and those that stand out. An item is `width` marks. */
static void thin_crowd(cli_svg *svg, size_t width) {
    const size_t stride = (svg->count + CLI_CROWD - 1) / CLI_CROWD;
    size_t kept = 0;
    for (size_t i = 0; i < svg->count; i += width) {
        if (i / width % stride == 0 || svg->marks[i].colour == CLI_RED) {
            memmove(svg->marks + kept, svg->marks + i, width * sizeof *svg->marks);
            kept += width;
        }
    }
    svg->count = kept;
    CLI_REMARK(*svg, "of which 1 in %zu is drawn", stride);
}

void cli_draw_spans(cli_run *run, cli_svg *svg, const disperse_report *report) {
    const bool has_sizes = svg->count > 1 && svg->marks[1].kind == MARK_SIZE;
    if (svg->count > CLI_CROWD) {
        thin_crowd(svg, has_sizes ? 2 : 1);
    }
    track self = {.run = run, .svg = svg, .is_dial = svg->cycle > 0, .last_label = INFINITY};
    (has_sizes ? draw_labels : draw_spans)(&self, report);
}
