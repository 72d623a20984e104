/* Pictures. Add marks in the data's own coordinates, in any order, then write them. The picture is
 * fitted to the marks with y up, on white. Dots and strokes are sized by how many there are, ids
 * become tooltips, and when there are few they are printed as well.
 *
 *     cli_svg svg = {0};
 *     cli_svg_round(&svg, MARK_DISK, centre, radius, cli_colour(ball), CLI_NO_ID);
 *     cli_svg_round(&svg, MARK_DOT, point, 1, cli_colour(ball), id);
 *     cli_svg_write(run, &svg, &report);
 */
#ifndef CLI_DRAW_SVG_H
#define CLI_DRAW_SVG_H

#include "disperse/domain.h"
#include "run.h"

/* Colours are 0xRRGGBB. */
enum {
    CLI_INK = 0x1F2A44,
    CLI_GREY = 0x98A1B0,
    CLI_PALE = 0xCDD2DB, /* for a background that labels must be read against */
    CLI_BLUE = 0x2F6DB5,
    CLI_RED = 0xD1495B /* for what deserves attention, such as the closest pair */
};

/* Distinct colours for groups, going round after ten. */
uint32_t cli_colour(size_t index);

/* A scale for an order or a size: warm at 0, through purple, to blue at 1. */
uint32_t cli_colour_ramp(double share);

/* From the bottom layer up, each with the two pairs of numbers that make it. */
typedef enum cli_mark_kind {
    MARK_REGION,    /* a domain or a container; see cli_svg_outline */
    MARK_BALL,      /* a round one: its centre, and half its width and height */
    MARK_DISK,      /* likewise, but see-through, so that it may overlap others */
    MARK_RECTANGLE, /* likewise */
    MARK_BUBBLE,    /* likewise, but solid, and with its id inside if that fits */
    MARK_LINE,      /* a thin line, such as a displacement: its ends */
    MARK_BAR,       /* a thick one that is an item in its own right */
    MARK_SPECK,     /* a secondary point, such as a disk's centre: where, and its relative size */
    MARK_DOT,       /* a point, likewise */
    /* One dimension, never mixed with the kinds above: an interval, and a point in it. Spans are
     * stacked in lanes over a numbered axis, or round a dial, where low > high wraps. Those in
     * CLI_RED stand out however many there are. If none has any length, they rise in order. */
    MARK_SPAN,
    /* A length and a target, which make the span before it a label of that length, with a line from
     * the target. Its interval may then be NaN. Either every span has this or none has. */
    MARK_SIZE,
    MARK_KINDS
} cli_mark_kind;

typedef struct cli_mark {
    cli_mark_kind kind;
    uint32_t colour;
    double at[4];     /* for a region, its first edge and how many */
    size_t id_offset; /* in the picture's text; DISPERSE_NONE for a number */
    size_t id_length;
} cli_mark;

/* Starts as zeros. Those of the first fields that apply may then be set. */
typedef struct cli_svg {
    double spacing; /* the smallest distance between dots, which they then fill a good share of */
    const char *ramp_ends[2]; /* what the ends of the colour ramp mean, for a key */
    const char *noun;         /* what the report counts, if not a "point" */
    char remark[64];          /* what the caption says, if not how near the best the spacing is */
    size_t shown_axes, axes;  /* the caption tells when the first is less */
    /* See-through shapes do not overlap: they are filled more strongly, with their ids inside. */
    bool has_symbols;
    bool is_chart;    /* x and y are scaled separately, and both have numbered axes */
    bool has_axis[2]; /* a numbered axis for x or y, where they are scaled alike */
    const char *x_label, *y_label;
    double cycle;     /* spans lie on a dial of this length */
    double extent[2]; /* a stretch of the line that is shown whether or not spans reach it */

    cli_mark *marks;
    size_t count, capacity;
    double *edges;
    size_t edge_count, edge_capacity;
    char *text;
    size_t text_size, text_capacity;
} cli_svg;

#define CLI_REMARK(svg, ...) snprintf((svg).remark, sizeof(svg).remark, __VA_ARGS__)

/* More marks of a kind than this are a crowd: too small to point at, so drawn briefly and without
 * tooltips. Of a crowd of spans, only a sample is drawn. */
enum { CLI_CROWD = 5000 };

void cli_svg_add(cli_svg *svg, cli_mark_kind kind, const double *first, const double *second,
                 uint32_t colour, cli_id id);

/* The same for a mark that is as wide as it is high. */
void cli_svg_round(cli_svg *svg, cli_mark_kind kind, const double *centre, double size,
                   uint32_t colour, cli_id id);

/* Regions: pale, with an outline. That is edges (x1, y1, x2, y2) with the region on their left, as
 * disperse_domain_outline gives them. */
void cli_svg_outline(cli_svg *svg, const double *edges, size_t count);
void cli_svg_polygon(cli_svg *svg, const double *corners, size_t count);
void cli_svg_box(cli_svg *svg, const double *low, const double *high);

/* Makes a map of a finished picture, whose points are in degrees and whose radii and spacing are in
 * metres, and adds the domain, which may be null. `cap` is null, or that domain's centre and
 * radius. */
void cli_svg_project(cli_svg *svg, const disperse_domain *domain, const double *cap);

/* Writes the picture, unless the run has stopped, and frees it. The report gives the caption. */
void cli_svg_write(cli_run *run, cli_svg *svg, const disperse_report *report);

#endif
