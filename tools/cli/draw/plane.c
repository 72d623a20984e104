#include "draw/page.h"

#include <math.h>
#include <stdlib.h>

enum { LEAST_WIDTH = 640, CHART_HEIGHT = 540, AXIS_ROOM = 44 };

typedef struct plane {
    cli_run *run;
    const cli_svg *svg;
    cli_scale x, y;
    double width, height;
    size_t counts[MARK_KINDS];
    double dot_radius;
    bool has_labels;
    cli_taken taken;
    uint32_t pen_colour; /* of the open path in a crowd */
    double pen_width;
} plane;

static void include(plane *view, double x, double y) {
    view->x.low = fmin(view->x.low, x);
    view->x.high = fmax(view->x.high, x);
    view->y.low = fmin(view->y.low, y);
    view->y.high = fmax(view->y.high, y);
}

static bool has_label(const cli_svg *svg, const cli_mark *mark) {
    return (mark->kind == MARK_DOT || mark->kind == MARK_BAR) && cli_is_id(cli_mark_id(svg, mark));
}

static void measure(plane *view) {
    const cli_svg *svg = view->svg;
    size_t named = 0;
    view->x = view->y = (cli_scale){INFINITY, -(double)INFINITY, 0, 1};
    for (size_t i = 0; i < 2 * svg->edge_count; i++) {
        include(view, svg->edges[2 * i], svg->edges[2 * i + 1]);
    }
    for (size_t i = 0; i < svg->count; i++) {
        const cli_mark *mark = &svg->marks[i];
        const double *at = mark->at;
        view->counts[mark->kind]++;
        if (mark->kind == MARK_LINE || mark->kind == MARK_BAR) {
            include(view, at[0], at[1]);
            include(view, at[2], at[3]);
        } else if (mark->kind == MARK_DOT || mark->kind == MARK_SPECK) {
            include(view, at[0], at[1]);
        } else if (mark->kind != MARK_REGION) {
            include(view, at[0] - at[2], at[1] - at[3]);
            include(view, at[0] + at[2], at[1] + at[3]);
        }
        named += has_label(svg, mark);
    }
    view->has_labels = named > 0 && named <= MAX_LABELS;
}

static void fit_chart(plane *view) {
    view->x = cli_scale_widened(view->x);
    view->y = cli_scale_widened(view->y);
    view->width = PAGE_SIZE_PIXELS;
    view->height = CHART_HEIGHT;
    view->x.from = PAGE_MARGIN + AXIS_ROOM;
    view->x.to = view->width - PAGE_MARGIN;
    view->y.from = view->height - AXIS_ROOM;
    view->y.to = PAGE_MARGIN + LABEL_SIZE;
}

/* Both axes get one scale. A side with next to no extent is widened round its middle. */
static void fit_map(plane *view) {
    if (!(cli_scale_half(view->x) > 0 || cli_scale_half(view->y) > 0) ||
        isinf(cli_scale_half(view->x)) || isinf(cli_scale_half(view->y))) {
        view->x = cli_scale_widened(view->x);
        view->y = cli_scale_widened(view->y);
    }
    const double margin = view->has_labels ? 1.5 * PAGE_MARGIN : PAGE_MARGIN;
    const double left = view->svg->has_axis[1] ? AXIS_ROOM : 0;
    const double below = view->svg->has_axis[0] ? AXIS_ROOM / 2.0 : 0;
    const double room = PAGE_SIZE_PIXELS - 2 * margin - left;
    const double half = fmax(cli_scale_half(view->x), cli_scale_half(view->y));
    const double width = cli_scale_half(view->x) / half * room;
    const double height = cli_scale_half(view->y) / half * room;
    view->width = fmax(left + width + 2 * margin, LEAST_WIDTH);
    view->height = below + height + 2 * margin;
    view->x.from = (view->width + left - width) / 2;
    view->y.from = height + margin;
    view->x.to = view->x.from + width;
    view->y.to = margin;
}

static double pixel_x(const plane *view, double x) {
    return cli_scale_half(view->x) > 0 ? cli_scale_at(view->x, x) : view->x.from;
}

static double pixel_y(const plane *view, double y) {
    return cli_scale_half(view->y) > 0 ? cli_scale_at(view->y, y) : view->y.from;
}

/* A length along an axis. On a map the longer side has the more precise scale. */
static double pixels(const plane *view, double length, bool is_vertical) {
    const bool uses_y =
        view->svg->is_chart ? is_vertical : cli_scale_half(view->y) > cli_scale_half(view->x);
    return fabs(cli_scale_length(uses_y ? view->y : view->x, length));
}

static double clamp(double value, double low, double high) {
    return fmin(fmax(value, low), high);
}

/* The side of each item's share of the page. */
static double room_each(const plane *view, size_t count) {
    return sqrt(view->width * view->height / fmax((double)count, 1));
}

static void size_dots(plane *view) {
    const double spacing = view->svg->spacing;
    const double by_count = clamp(0.13 * room_each(view, view->counts[MARK_DOT]), 0.5, 5);
    const double least = fmax(by_count / 2, fmin(by_count, 0.9));
    view->dot_radius = spacing > 0 ? clamp(0.4 * pixels(view, spacing, false), least, 8) : by_count;
}

/* Chains of edges are written as one path. Each is closed through the first point of all, so that
 * the fill is right however the edges are ordered; the stroke leaves those closings out. */
static void put_path(const plane *view, const cli_mark *mark, bool is_fill) {
    const double *edges = view->svg->edges + 4 * (size_t)mark->at[0];
    const size_t count = (size_t)mark->at[1];
    const double *start = edges;
    cli_page_put(view->run, "<path d='");
    for (size_t i = 0; i < count; i++) {
        const double *edge = edges + 4 * i;
        if (edge == start) {
            cli_page_put(view->run, "M~ ~", pixel_x(view, edge[0]), pixel_y(view, edge[1]));
        }
        cli_page_put(view->run, "L~ ~", pixel_x(view, edge[2]), pixel_y(view, edge[3]));
        if (i + 1 == count || edge[2] != edge[4] || edge[3] != edge[5]) {
            if (edge[2] == start[0] && edge[3] == start[1]) {
                cli_page_put(view->run, "Z");
            } else if (is_fill) {
                cli_page_put(view->run, "L~ ~Z", pixel_x(view, edges[0]), pixel_y(view, edges[1]));
            }
            start = edge + 4;
        }
    }
    cli_page_put(view->run, "'");
}

/* Half of a shape's height or a line's thickness. Specks stay small, lest many make a blot. */
static double half_height(const plane *view, const cli_mark *mark) {
    const double room = room_each(view, view->counts[mark->kind]);
    const double spacing = pixels(view, view->svg->spacing, true);
    return mark->kind == MARK_LINE    ? clamp(room / 80, 0.15, 0.6)
           : mark->kind == MARK_BAR   ? clamp(spacing > 0 ? 0.35 * spacing : room / 30, 0.1, 5)
           : mark->kind == MARK_SPECK ? fmin(0.55 * mark->at[2] * view->dot_radius, 2)
           : mark->kind == MARK_DOT   ? mark->at[2] * view->dot_radius
                                      : fmax(pixels(view, mark->at[3], true), 0.2);
}

static void open_layer(const plane *view, cli_mark_kind kind) {
    const double room = room_each(view, view->counts[kind]);
    if (kind == MARK_REGION || kind == MARK_BALL) {
        cli_page_put(view->run, "<g fill='#f5f1e8' stroke='#8a8f9c' stroke-width='1'>\n");
    } else if (kind == MARK_DISK || kind == MARK_RECTANGLE) {
        cli_page_put(view->run, "<g fill-opacity='~' stroke-opacity='~' stroke-width='~'>\n",
                     view->svg->has_symbols ? 0.3 : clamp(room / 200, 0.08, 0.14),
                     view->counts[kind] > CLI_CROWD && !view->svg->has_symbols ? 0.15 : 0.6,
                     clamp(room / 50, 0.25, 1));
    } else if (kind == MARK_LINE || kind == MARK_BAR) {
        cli_page_put(view->run, "<g stroke-width='~'",
                     2 * half_height(view, &(cli_mark){.kind = kind}));
        cli_page_put(view->run, kind == MARK_BAR ? " stroke-linecap='butt'>\n" : ">\n");
    } else {
        cli_page_put(view->run, "<g>\n");
    }
}

/* Leaves the start tag open, and returns the element's name. */
static const char *put_shape(const plane *view, const cli_mark *mark) {
    cli_run *run = view->run;
    const double x = pixel_x(view, mark->at[0]);
    const double y = pixel_y(view, mark->at[1]);
    const double across = fmax(pixels(view, mark->at[2], false), 0.2);
    const double up = half_height(view, mark);
    switch (mark->kind) {
    case MARK_REGION:
        put_path(view, mark, true);
        cli_page_put(run, " stroke='none'/>\n");
        put_path(view, mark, false);
        cli_page_put(run, " fill='none'");
        return "path";
    case MARK_RECTANGLE:
        cli_page_put(run, "<rect x='~' y='~' width='~' height='~'", x - across, y - up, 2 * across,
                     2 * up);
        return "rect";
    case MARK_LINE:
    case MARK_BAR:
        cli_page_put(run, "<line x1='~' y1='~' x2='~' y2='~'", x, y, pixel_x(view, mark->at[2]),
                     pixel_y(view, mark->at[3]));
        return "line";
    default:
        cli_page_put(run, "<circle cx='~' cy='~' r='~'", x, y, up);
        return "circle";
    }
}

static void put_mark(const plane *view, const cli_mark *mark) {
    const char *element = put_shape(view, mark);
    if (mark->kind >= MARK_DISK && mark->kind != MARK_LINE && mark->kind != MARK_BAR) {
        cli_page_put(view->run, " fill='$'", mark->colour);
    }
    if (mark->kind >= MARK_DISK && mark->kind <= MARK_BAR && mark->kind != MARK_BUBBLE) {
        cli_page_put(view->run, " stroke='$'", mark->colour);
    }
    cli_page_close(view->run, element, cli_mark_id(view->svg, mark));
}

static int compare_looks(const void *a, const void *b) {
    const cli_mark *first = a;
    const cli_mark *second = b;
    const int order = (first->at[3] > second->at[3]) - (first->at[3] < second->at[3]);
    return first->colour != second->colour ? (int)first->colour - (int)second->colour : order;
}

/* In a crowd every shape is one stroke, a round one of no length. Those alike share a path, which
 * is left open. */
static void put_stroke(plane *view, const cli_mark *mark, size_t index) {
    enum { LONGEST_PATH = 2000 }; /* XML readers limit an attribute's length */
    const bool is_line = mark->kind == MARK_LINE || mark->kind == MARK_BAR;
    const double half = mark->kind == MARK_RECTANGLE ? mark->at[2] : 0;
    const double width = round(20 * half_height(view, mark)) / 10;
    if (index % LONGEST_PATH == 0 || mark->colour != view->pen_colour || width != view->pen_width) {
        cli_page_put(view->run, index > 0 ? "'/>\n" : "");
        cli_page_put(view->run, "<path stroke='$' stroke-width='~'",
                     view->pen_colour = mark->colour, view->pen_width = width);
        cli_page_put(view->run, half > 0 ? " stroke-linecap='butt' d='" : " d='");
    }
    const double x = pixel_x(view, mark->at[0] - half);
    const double y = pixel_y(view, mark->at[1]);
    const double across = pixel_x(view, is_line ? mark->at[2] : mark->at[0] + half) - x;
    const double down = is_line ? pixel_y(view, mark->at[3]) - y : 0;
    cli_page_put(view->run, "M^ ^l^ ^", x, y, across, down);
}

static cli_box box_round(const plane *view, const cli_mark *mark) {
    const double x = pixel_x(view, mark->at[0]);
    const double up = half_height(view, mark);
    const double across = mark->kind == MARK_BAR ? (pixel_x(view, mark->at[2]) - x) / 2 : up;
    return (cli_box){mark->kind == MARK_BAR ? x + across : x, pixel_y(view, mark->at[1]), across,
                     up};
}

/* Tries above the mark, below, right and left. A label with no room is left to the tooltip. */
static void put_beside(plane *view, const cli_mark *mark, cli_id id) {
    static const double sides[][2] = {{0, -1}, {0, 1}, {1, 0}, {-1, 0}};
    const cli_box own = box_round(view, mark);
    cli_box box = {.across = cli_label_width(id) * LABEL_SIZE / 2, .up = LABEL_SIZE / 2.0};
    for (size_t side = 0; side < (mark->kind == MARK_DOT ? 4 : 2); side++) {
        box.x = own.x + sides[side][0] * (own.across + box.across + 3);
        box.x = clamp(box.x, box.across, view->width - box.across);
        box.y = own.y + sides[side][1] * (own.up + box.up + 1);
        if (cli_take(&view->taken, box, false)) {
            cli_page_label(view->run, box.x, box.y, "middle", LABEL_SIZE, CLI_INK, id);
            return;
        }
    }
}

static void put_label(plane *view, const cli_mark *mark) {
    const cli_id id = cli_mark_id(view->svg, mark);
    const double x = pixel_x(view, mark->at[0]);
    const double y = pixel_y(view, mark->at[1]);
    const bool is_box = mark->kind == MARK_RECTANGLE;
    if (mark->kind == MARK_BUBBLE ||
        (view->svg->has_symbols && (is_box || mark->kind == MARK_DISK))) {
        const double across = pixels(view, mark->at[2], false);
        const double room =
            is_box ? fmin(across / cli_label_width(id), pixels(view, mark->at[3], true))
                   : across / hypot(cli_label_width(id), 1);
        const double size = fmin(1.7 * room, 18);
        if (size >= 7) {
            cli_page_label(view->run, x, y, "middle", size,
                           mark->kind == MARK_BUBBLE ? 0xFFFFFF : CLI_INK, id);
        }
    } else if (view->has_labels && has_label(view->svg, mark)) {
        put_beside(view, mark, id);
    }
}

/* On a map, an axis stands clear of the marks. */
static void put_axes(const plane *view) {
    const cli_svg *svg = view->svg;
    const double gap = svg->is_chart ? 0 : LABEL_SIZE;
    if (svg->is_chart || svg->has_axis[0]) {
        cli_page_axis(view->run, view->x, (cli_scale){0, 1, view->y.from + gap, view->y.to},
                      CLI_LEVEL, svg->x_label);
    }
    if (svg->is_chart || svg->has_axis[1]) {
        cli_page_axis(view->run, view->y, (cli_scale){0, 1, view->x.from - gap, view->x.to},
                      CLI_UPRIGHT, svg->y_label);
    }
}

void cli_draw_plane(cli_run *run, cli_svg *svg, const disperse_report *report) {
    plane view = {.run = run, .svg = svg};
    measure(&view);
    (svg->is_chart ? fit_chart : fit_map)(&view);
    size_dots(&view);
    if (svg->count > CLI_CROWD) {
        qsort(svg->marks, svg->count, sizeof *svg->marks, compare_looks);
    }
    cli_page_begin(run, svg, view.width, view.height, report);
    for (cli_mark_kind kind = MARK_REGION; kind < MARK_SPAN; kind++) {
        if (kind == MARK_DISK) {
            put_axes(&view);
        }
        if (view.counts[kind] > 0) {
            const bool is_crowd = view.counts[kind] > CLI_CROWD;
            open_layer(&view, kind);
            for (size_t i = 0, drawn = 0; i < svg->count; i++) {
                if (svg->marks[i].kind == kind) {
                    is_crowd ? put_stroke(&view, &svg->marks[i], drawn++)
                             : put_mark(&view, &svg->marks[i]);
                }
            }
            cli_page_put(run, is_crowd ? "'/>\n</g>\n" : "</g>\n");
        }
    }
    for (size_t i = 0; view.has_labels && i < svg->count; i++) {
        if (has_label(svg, &svg->marks[i])) {
            cli_take(&view.taken, box_round(&view, &svg->marks[i]), true);
        }
    }
    for (size_t i = 0; i < svg->count; i++) {
        put_label(&view, &svg->marks[i]);
    }
}
