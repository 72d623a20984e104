/* Collecting a picture's shapes. */
#ifndef CLI_DRAW_MARKS_H
#define CLI_DRAW_MARKS_H

#include "basics.h"
#include "draw/colours.h"

/* Starts as zeros; the first fields may then be set. */
typedef struct cli_svg {
    /* Optional. The smallest distance between dots, which they then fill a good share of. */
    double spacing;
    /* Optional. What the two ends of the colour ramp mean, for a key beside the caption. */
    const char *ramp_ends[2];
    /* Optional, for the caption: what the report counts, if not a "point"; and what to say of the
     * answer, if not how its spacing compares with the best possible. */
    const char *noun;
    char remark[64];
    /* See-through shapes do not overlap: they are filled more strongly, and have their ids inside.
     */
    bool has_symbols;
    /* A chart scales x and y separately and has numbered axes. */
    bool is_chart;
    const char *x_label, *y_label;
    /* Spans lie on a dial of this length; 0 for a line. */
    double cycle;
    /* Optional. A stretch of the line that is shown whether or not spans reach it. */
    double extent[2];

    struct cli_mark *marks;
    size_t count, capacity;
    double *edges;
    size_t edge_count, edge_capacity;
    char *text;
    size_t text_size, text_capacity;
} cli_svg;

#define CLI_REMARK(svg, ...) snprintf((svg).remark, sizeof(svg).remark, __VA_ARGS__)

/* More shapes of a kind than this are a crowd: too small to point at, so drawn briefly and without
 * tooltips. Of a crowd of spans, only a sample is drawn. */
enum { CLI_CROWD = 5000 };

/* Regions, such as a domain or a container: pale, with an outline. An outline is edges
 * (x1, y1, x2, y2) with the region on their left, as disperse_domain_outline gives them. */
void cli_svg_outline(cli_svg *svg, const double *edges, size_t count);
void cli_svg_polygon(cli_svg *svg, const double *corners, size_t count);
void cli_svg_box(cli_svg *svg, const double *low, const double *high);
void cli_svg_ball(cli_svg *svg, const double *centre, double radius);

/* See-through shapes that may overlap. `half` is half the width and half the height. */
void cli_svg_disk(cli_svg *svg, const double *centre, double radius, uint32_t colour, cli_id id);
void cli_svg_square(cli_svg *svg, const double *centre, double radius, uint32_t colour, cli_id id);
void cli_svg_rectangle(cli_svg *svg, const double *centre, const double *half, uint32_t colour,
                       cli_id id);

/* A solid circle, with its id inside if that fits. */
void cli_svg_bubble(cli_svg *svg, const double *centre, double radius, uint32_t colour, cli_id id);

/* A thin line, such as a displacement, and a thick one that is an item in its own right. */
void cli_svg_line(cli_svg *svg, const double *from, const double *to, uint32_t colour);
void cli_svg_bar(cli_svg *svg, const double *from, const double *to, uint32_t colour, cli_id id);

/* A point, and a smaller one for what is secondary, such as a disk's centre. */
void cli_svg_dot(cli_svg *svg, const double *point, uint32_t colour, cli_id id);
void cli_svg_speck(cli_svg *svg, const double *point, uint32_t colour);

/* A point in the ramp's colour for `share`, large at 0 and small at 1. */
void cli_svg_ranked_dot(cli_svg *svg, const double *point, double share, cli_id id);

/* One dimension: an interval with a point in it, or NaN for none. Spans are stacked in lanes over
 * a numbered axis, or round a dial, where low > high wraps. Those in CLI_RED stand out however many
 * there are. If none has any length, they rise in the order given. Do not mix them with other
 * shapes. */
void cli_svg_span(cli_svg *svg, double low, double high, double point, uint32_t colour, cli_id id);

/* Makes the last span a label: drawn `length` long about its point, with a line from `target`. Its
 * interval is then faint, and may be NaN. Either every span has this or none has. */
void cli_svg_size(cli_svg *svg, double length, double target);

/* The rest is for the writers: the shapes as they are stored. */

/* In the order they are drawn. */
typedef enum cli_mark_kind {
    MARK_REGION,
    MARK_BALL,
    MARK_DISK,
    MARK_RECTANGLE,
    MARK_BUBBLE,
    MARK_LINE,
    MARK_BAR,
    MARK_SPECK,
    MARK_DOT,
    MARK_SPAN,
    MARK_SIZE,
    MARK_KINDS
} cli_mark_kind;

typedef struct cli_mark {
    cli_mark_kind kind;
    uint32_t colour;
    /* Lines and bars: both ends. Spans: low, high and the point. Regions: their first
     * edge and how many. Dots and specks: the centre and a relative size. Others: the centre, and
     * half the width and height. */
    double at[4];
    size_t id_offset; /* in the picture's text; DISPERSE_NONE for a number */
    size_t id_length;
} cli_mark;

cli_id cli_mark_id(const cli_svg *svg, const cli_mark *mark);

#endif
