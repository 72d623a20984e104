/* One dimension: spans in lanes over an axis, or in rings round a dial. Their points are repeated
 * as ticks on the axis, where their spacing shows. */
#include "draw/spans.h"

#include "numbers/numbers.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { LOW, HIGH, POINT, LANE };
enum { LANES_HEIGHT = 560, DIAL_SIZE = 900, DIAL_RADIUS = 190, RINGS_WIDTH = 130, RUG = 14 };

#define TURN 6.283185307179586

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
    const size_t key = isnan(first[POINT]) || isnan(second[POINT]) ? LOW : POINT;
    return first[key] != second[key] ? (first[key] > second[key]) - (first[key] < second[key])
                                     : (first[LANE] > second[LANE]) - (first[LANE] < second[LANE]);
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

/* How to draw a span in the first pass or the second; false when it belongs to the other. */
static bool style_for(const cli_mark *mark, bool is_second_pass, lanes *style) {
    if (is_second_pass) {
        style->dot_radius = fmax(style->dot_radius, 4);
        style->thickness = fmax(style->thickness, 4);
        style->has_labels = true;
    }
    return (mark->colour == CLI_RED) == is_second_pass;
}

static double tick_width(const cli_svg *svg) {
    return fmin(fmax(300 / (double)(svg->count + 1), 0.05), 1.5);
}

static void put_span_end(cli_run *run, const cli_svg *svg, const cli_mark *mark, lanes layout) {
    cli_page_put(run, " fill='none' stroke='$' stroke-opacity='0.3' stroke-width='~'", mark->colour,
                 layout.thickness);
    cli_page_close(run, "path", cli_mark_id(svg, mark));
}

static void put_dot(cli_run *run, const cli_svg *svg, const cli_mark *mark, double x, double y,
                    double radius) {
    cli_page_put(run, "<circle cx='~' cy='~' r='~' fill='$'", x, y, radius, mark->colour);
    cli_page_close(run, "circle", cli_mark_id(svg, mark));
}

static void draw_line(cli_run *run, cli_svg *svg, const disperse_report *report) {
    cli_scale x = {INFINITY, -(double)INFINITY, 2 * PAGE_MARGIN,
                   PAGE_SIZE_PIXELS - 2 * PAGE_MARGIN};
    if (svg->extent[0] < svg->extent[1]) {
        x.low = svg->extent[0];
        x.high = svg->extent[1];
    }
    double widest = 0;
    for (size_t i = 0; i < svg->count; i++) {
        x.low = fmin(x.low, svg->marks[i].at[LOW]);
        x.high = fmax(x.high, svg->marks[i].at[HIGH]);
        widest = fmax(widest, cli_label_width(cli_mark_id(svg, &svg->marks[i])) * LABEL_SIZE);
    }
    x = cli_scale_widened(x);
    const lanes all = assign_lanes(svg, LANES_HEIGHT, cli_scale_half(x));
    x.from += all.has_labels ? fmax(widest + 12 - PAGE_MARGIN, 0) : 0;
    const double axis = PAGE_MARGIN + (double)all.count * all.pitch + RUG + 8;
    cli_page_begin(run, svg, PAGE_SIZE_PIXELS, axis + 44, report);
    cli_page_axis(run, x, (cli_scale){0, 1, axis, PAGE_MARGIN}, CLI_LEVEL, svg->x_label);
    double last_label = INFINITY;
    for (size_t i = 0; i < 2 * svg->count; i++) {
        const cli_mark *mark = &svg->marks[i < svg->count ? i : i - svg->count];
        lanes layout = all;
        if (!style_for(mark, i >= svg->count, &layout)) {
            continue;
        }
        const double y = axis - RUG - 8 - (mark->at[LANE] + 0.5) * layout.pitch;
        const double low = cli_scale_at(x, mark->at[LOW]);
        const double high = cli_scale_at(x, mark->at[HIGH]);
        const double point = cli_scale_at(x, mark->at[POINT]);
        const cli_id id = cli_mark_id(svg, mark);
        if (low < high) {
            cli_page_put(run, "<path d='M~ ~H~'", low, y, high);
            put_span_end(run, svg, mark, layout);
        }
        if (!isnan(point)) {
            cli_page_put(run, "<path d='M~ ~v~' stroke='$' stroke-width='~'/>\n", point, axis,
                         (double)-RUG, mark->colour, tick_width(svg));
            put_dot(run, svg, mark, point, y, layout.dot_radius);
        }
        if (layout.has_labels) {
            const bool fits_before = low - 10 > cli_label_width(id) * LABEL_SIZE;
            last_label = fabs(y - last_label) < LABEL_SIZE ? last_label - LABEL_SIZE - 1 : y;
            cli_page_label(run, fits_before ? low - 10 : high + 10, last_label,
                           fits_before ? "end" : "start", LABEL_SIZE, CLI_INK, id);
        }
    }
}

typedef struct pixel {
    double x, y;
} pixel;

/* Zero is at the top, and the dial runs clockwise. */
static pixel on_dial(double turns, double radius) {
    return (pixel){DIAL_SIZE / 2.0 + radius * sin(TURN * turns),
                   DIAL_SIZE / 2.0 - radius * cos(TURN * turns)};
}

static void put_spoke(cli_run *run, double turns, double from, double to, uint32_t colour,
                      double width) {
    const pixel inner = on_dial(turns, from);
    const pixel outer = on_dial(turns, to);
    cli_page_put(run, "<path d='M~ ~L~ ~' stroke='$' stroke-width='~'/>\n", inner.x, inner.y,
                 outer.x, outer.y, colour, width);
}

/* Degrees, hours and minutes divide by twelve; other lengths take round steps. */
static void put_face(cli_run *run, double cycle, double radius) {
    double ticks[MAX_TICKS];
    size_t count = 0;
    if (fmod(cycle, 12) == 0 && cycle < 1e15) {
        for (; count < 12; count++) {
            ticks[count] = cycle / 12 * (double)count;
        }
    } else {
        count = cli_ticks((cli_scale){0, cycle, 0, 12}, 1, ticks);
    }
    cli_page_put(run, "<circle cx='~' cy='~' r='~' fill='#f5f1e8' stroke='$'/>\n", DIAL_SIZE / 2.0,
                 DIAL_SIZE / 2.0, radius, CLI_GREY);
    for (size_t i = 0; i < count && ticks[i] < 0.97 * cycle; i++) {
        const pixel at = on_dial(ticks[i] / cycle, radius - 26);
        const cli_shown number = cli_tick_label(run, ticks[i], count > 1 ? ticks[1] : 1);
        put_spoke(run, ticks[i] / cycle, radius - 6, radius, CLI_GREY, 1);
        cli_page_label(run, at.x, at.y, "middle", 11, PAGE_TEXT,
                       cli_named(number.text, strlen(number.text)));
    }
}

/* In two halves, since one arc command cannot draw a full turn. */
static void put_arc(cli_run *run, double low, double high, double radius) {
    const double sweep = high >= low ? fmin(high - low, 1) : high - low + 1;
    const pixel start = on_dial(low, radius);
    cli_page_put(run, "<path d='M~ ~", start.x, start.y);
    for (int half = 1; half <= 2; half++) {
        const pixel to = on_dial(low + sweep * half / 2, radius);
        cli_page_put(run, "A~ ~ 0 0 1 ~ ~", radius, radius, to.x, to.y);
    }
    cli_page_put(run, "'");
}

/* Each name runs along its own spoke. One that would touch an earlier one is left to the tooltip.
 */
static void put_spoke_label(cli_run *run, cli_taken *taken, double turns, double radius,
                            cli_id id) {
    const pixel at = on_dial(turns, radius);
    const double half = 0.4 * LABEL_SIZE;
    if (cli_take(taken, (cli_box){at.x, at.y, half, half}, false)) {
        cli_page_put(run, "<g transform='rotate(~ ~ ~)'>", 360 * turns + (turns < 0.5 ? -90 : 90),
                     at.x, at.y);
        cli_page_label(run, at.x, at.y, turns < 0.5 ? "start" : "end",
                       fmin((DIAL_SIZE / 2.0 - radius) / cli_label_width(id), LABEL_SIZE), CLI_INK,
                       id);
        cli_page_put(run, "</g>\n");
    }
}

static void draw_dial(cli_run *run, cli_svg *svg, const disperse_report *report) {
    const double cycle = svg->cycle;
    const lanes all = assign_lanes(svg, RINGS_WIDTH, cycle / 2);
    const double rim = DIAL_RADIUS + RUG + RINGS_WIDTH;
    const double face = rim - (double)all.count * all.pitch - RUG - 4;
    cli_page_begin(run, svg, DIAL_SIZE, DIAL_SIZE, report);
    put_face(run, cycle, face);
    cli_taken taken = {0};
    for (size_t i = 0; i < 2 * svg->count; i++) {
        const cli_mark *mark = &svg->marks[i < svg->count ? i : i - svg->count];
        lanes layout = all;
        if (!style_for(mark, i >= svg->count, &layout)) {
            continue;
        }
        const double radius = face + RUG + 4 + (mark->at[LANE] + 0.5) * layout.pitch;
        const double turns = mark->at[POINT] / cycle;
        if (mark->at[LOW] != mark->at[HIGH]) {
            put_arc(run, mark->at[LOW] / cycle, mark->at[HIGH] / cycle, radius);
            put_span_end(run, svg, mark, layout);
        }
        if (isnan(turns)) {
            continue;
        }
        const pixel point = on_dial(turns, radius);
        put_spoke(run, turns, face, layout.has_labels ? rim : face + RUG, mark->colour,
                  layout.has_labels ? 0.6 : tick_width(svg));
        put_dot(run, svg, mark, point.x, point.y, layout.dot_radius);
        if (layout.has_labels) {
            put_spoke_label(run, &taken, turns, rim + 5, cli_mark_id(svg, mark));
        }
    }
}

/* Labels are pairs of marks: a span, and then these. Their intervals share a few thin lanes. */
enum { LENGTH, TARGET };
enum { LEADER = 64, LABEL_DEPTH = 26, WINDOW_LANES = 12, WINDOW_PITCH = 3, AXIS_HEIGHT = 640 };

static double window_offset(const cli_svg *svg, const cli_mark *span) {
    return WINDOW_PITCH * (double)((span - svg->marks) / 2 % WINDOW_LANES + 2);
}

static void put_leader(cli_run *run, pixel from, pixel to) {
    cli_page_put(run, "<path d='M~ ~L~ ~' stroke='$'/><circle cx='~' cy='~' r='2' fill='$'/>\n",
                 from.x, from.y, to.x, to.y, CLI_GREY, from.x, from.y, CLI_INK);
}

/* Upright, as labels stand beside a chart, so that their text fits across them. */
static void draw_axis_labels(cli_run *run, cli_svg *svg, const disperse_report *report) {
    const bool has_walls = svg->extent[0] < svg->extent[1];
    cli_scale y = {has_walls ? svg->extent[0] : (double)INFINITY,
                   has_walls ? svg->extent[1] : -(double)INFINITY, PAGE_MARGIN + AXIS_HEIGHT,
                   PAGE_MARGIN};
    double width = 2 * LEADER;
    for (const cli_mark *span = svg->marks; span < svg->marks + svg->count; span += 2) {
        const double *size = span[1].at;
        y.low = fmin(fmin(y.low, span->at[LOW]),
                     fmin(span->at[POINT] - size[LENGTH] / 2, size[TARGET]));
        y.high = fmax(fmax(y.high, span->at[HIGH]),
                      fmax(span->at[POINT] + size[LENGTH] / 2, size[TARGET]));
        width = fmax(width, cli_label_width(cli_mark_id(svg, span)) * LABEL_SIZE + 16);
    }
    y = cli_scale_widened(y);
    const double axis = 5 * PAGE_MARGIN;
    const double left = axis + LEADER;
    const double right = left + width + WINDOW_PITCH * (WINDOW_LANES + 2);
    cli_page_begin(run, svg, right + 4 * PAGE_MARGIN, AXIS_HEIGHT + 2 * PAGE_MARGIN, report);
    cli_page_axis(run, y, (cli_scale){0, 1, axis, right}, CLI_UPRIGHT_TIMES, NULL);
    cli_taken taken = {0};
    for (size_t wall = 0; has_walls && wall < 2; wall++) {
        cli_page_put(run, "<path d='M~ ~H~' stroke='$'/>\n", axis,
                     cli_scale_at(y, svg->extent[wall]), right, CLI_INK);
    }
    for (const cli_mark *span = svg->marks; span < svg->marks + svg->count; span += 2) {
        const double point = cli_scale_at(y, span->at[POINT]);
        const double height = fmax(-cli_scale_length(y, span[1].at[LENGTH]), 0.5);
        if (!isnan(span->at[LOW])) {
            cli_page_put(run, "<path d='M~ ~V~M~ ~H~' stroke='$' stroke-opacity='0.4'/>\n",
                         left + width + window_offset(svg, span), cli_scale_at(y, span->at[LOW]),
                         cli_scale_at(y, span->at[HIGH]), left + width, point,
                         left + width + window_offset(svg, span), span->colour);
        }
        put_leader(run, (pixel){axis, cli_scale_at(y, span[1].at[TARGET])}, (pixel){left, point});
        cli_page_put(run,
                     "<rect x='~' y='~' width='~' height='~' fill='$' fill-opacity='0.25' "
                     "stroke='$' stroke-width='0.5'",
                     left, point - height / 2, width, height, span->colour, span->colour);
        cli_page_close(run, "rect", cli_mark_id(svg, span));
        const double size = fmin(fmax(height, 7), LABEL_SIZE);
        if ((svg->count / 2 <= MAX_LABELS || height >= size) &&
            cli_take(&taken, (cli_box){0, point, 1, 0.45 * size}, false)) {
            cli_page_label(run, left + 8, point, "start", size, CLI_INK, cli_mark_id(svg, span));
        }
    }
}

static void draw_dial_labels(cli_run *run, cli_svg *svg, const disperse_report *report) {
    const double cycle = svg->cycle;
    const double ring = DIAL_RADIUS + LEADER;
    cli_page_begin(run, svg, DIAL_SIZE, DIAL_SIZE, report);
    put_face(run, cycle, DIAL_RADIUS);
    cli_taken taken = {0};
    for (const cli_mark *span = svg->marks; span < svg->marks + svg->count; span += 2) {
        const double turns = span->at[POINT] / cycle;
        const double half = fmax(span[1].at[LENGTH] / cycle / 2, 2e-4);
        if (!isnan(span->at[LOW])) {
            put_arc(run, span->at[LOW] / cycle, span->at[HIGH] / cycle,
                    DIAL_RADIUS + window_offset(svg, span));
            cli_page_put(run, " fill='none' stroke='$' stroke-opacity='0.25'/>\n", span->colour);
        }
        put_leader(run, on_dial(span[1].at[TARGET] / cycle, DIAL_RADIUS),
                   on_dial(turns, ring - LABEL_DEPTH / 2.0));
        put_arc(run, turns - half, turns + half, ring);
        cli_page_put(run, " stroke-linecap='butt'");
        put_span_end(run, svg, span, (lanes){.thickness = LABEL_DEPTH});
        for (int side = -1; side <= 1; side += 2) {
            put_spoke(run, turns + side * half, ring - LABEL_DEPTH / 2.0, ring + LABEL_DEPTH / 2.0,
                      span->colour, 0.5);
        }
        if (svg->count / 2 <= MAX_LABELS) {
            put_spoke_label(run, &taken, turns, ring + LABEL_DEPTH / 2.0 + 6,
                            cli_mark_id(svg, span));
        }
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
    if (has_sizes) {
        (svg->cycle > 0 ? draw_dial_labels : draw_axis_labels)(run, svg, report);
    } else {
        (svg->cycle > 0 ? draw_dial : draw_line)(run, svg, report);
    }
    cli_page_end(run);
}
