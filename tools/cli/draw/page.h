/* What the layouts share: the document, text and axes. Everything here is in pixels. */
#ifndef CLI_DRAW_PAGE_H
#define CLI_DRAW_PAGE_H

#include "draw/svg.h"

/* The two layouts, in plane.c and spans.c, each write a document but for its end tag. */
void cli_draw_plane(cli_run *run, cli_svg *svg, const disperse_report *report);
void cli_draw_spans(cli_run *run, cli_svg *svg, const disperse_report *report);

static inline cli_id cli_mark_id(const cli_svg *svg, const cli_mark *mark) {
    return cli_named(mark->id_offset == DISPERSE_NONE ? NULL : svg->text + mark->id_offset,
                     mark->id_length);
}

/* Maps a range of data to pixels. Halves are used, since a whole range may overflow. */
typedef struct cli_scale {
    double low, high;
    double from, to;
} cli_scale;

static inline double cli_scale_half(cli_scale scale) {
    return scale.high / 2 - scale.low / 2;
}

static inline double cli_scale_length(cli_scale scale, double length) {
    return length / 2 / cli_scale_half(scale) * (scale.to - scale.from);
}

static inline double cli_scale_at(cli_scale scale, double value) {
    return scale.from +
           (value / 2 - scale.low / 2) / cli_scale_half(scale) * (scale.to - scale.from);
}

/* Gives a range that is empty or a single value some extent. */
cli_scale cli_scale_widened(cli_scale scale);

enum { PAGE_SIZE_PIXELS = 960, PAGE_MARGIN = 28, MAX_LABELS = 60, LABEL_SIZE = 12 };
enum { PAGE_TEXT = 0x6B7486 }; /* the colour of captions and axes */

/* Writes markup in which each ~ takes a double, as pixels, each ^ the same to a tenth, each $ a
 * colour, and an apostrophe stands for a double quote. */
void cli_page_put(cli_run *run, const char *markup, ...);

/* Opens the document. The caption goes below `height`. */
void cli_page_begin(cli_run *run, const cli_svg *svg, double width, double height,
                    const disperse_report *report);

/* Ends an element whose start tag is still open, giving it the id as its tooltip. */
void cli_page_close(cli_run *run, const char *element, cli_id id);

/* Prints an id, cut short if it is long. `anchor` is start, middle or end. */
void cli_page_label(cli_run *run, double x, double y, const char *anchor, double size,
                    uint32_t colour, cli_id id);

typedef struct cli_box {
    double x, y, across, up; /* the centre, and half the width and height */
} cli_box;

/* What labels must keep off: earlier labels, and the marks that have one. */
typedef struct cli_taken {
    cli_box boxes[2 * MAX_LABELS];
    size_t count;
} cli_taken;

/* Takes a box if it is free, or if `is_forced`. */
bool cli_take(cli_taken *taken, cli_box box, bool is_forced);

/* About how many pixels wide a label is, at a size of one pixel. */
double cli_label_width(cli_id id);

/* Round values within the scale's range, about `spacing` pixels apart. Returns how many. */
enum { MAX_TICKS = 32 };
size_t cli_ticks(cli_scale scale, double spacing, double *ticks);

/* A tick's value as the input has its times, as briefly as its distance from the next allows. */
cli_shown cli_tick_label(const cli_run *run, double value, double step);

/* A level axis shows times if the input has them, and an upright one only if told to. */
typedef enum cli_axis { CLI_LEVEL, CLI_UPRIGHT, CLI_UPRIGHT_TIMES } cli_axis;

/* A numbered axis, with grid lines that run from `across.from`, where it lies, to `across.to`. */
void cli_page_axis(cli_run *run, cli_scale along, cli_scale across, cli_axis axis,
                   const char *label);

#endif
