#include "draw/marks.h"

#include <string.h>

static void add(cli_svg *svg, cli_mark_kind kind, const double *first, const double *second,
                uint32_t colour, cli_id id) {
    CLI_RESERVE(svg->marks, svg->capacity, svg->count + 1);
    svg->marks[svg->count++] = (cli_mark){kind,
                                          colour,
                                          {first[0], first[1], second[0], second[1]},
                                          id.text ? svg->text_size : DISPERSE_NONE,
                                          id.length};
    if (id.text) {
        CLI_RESERVE(svg->text, svg->text_capacity, svg->text_size + id.length + 1);
        memcpy(svg->text + svg->text_size, id.text, id.length);
        svg->text_size += id.length;
    }
}

cli_id cli_mark_id(const cli_svg *svg, const cli_mark *mark) {
    return (cli_id){mark->id_offset == DISPERSE_NONE ? NULL : svg->text + mark->id_offset,
                    mark->id_length, NULL};
}

static const double nothing[2] = {0, 0};

/* Adds a shape of `count` edges, and returns where to write them. */
static double *add_region(cli_svg *svg, size_t count) {
    add(svg, MARK_REGION, (const double[]){(double)svg->edge_count, (double)count}, nothing, 0,
        CLI_NO_ID);
    svg->edge_count += count;
    CLI_RESERVE(svg->edges, svg->edge_capacity, 4 * svg->edge_count + 1);
    return svg->edges + 4 * (svg->edge_count - count);
}

void cli_svg_outline(cli_svg *svg, const double *edges, size_t count) {
    if (count > 0) {
        memcpy(add_region(svg, count), edges, 4 * count * sizeof *edges);
    }
}

void cli_svg_polygon(cli_svg *svg, const double *corners, size_t count) {
    double *edges = add_region(svg, count);
    for (size_t i = 0; i < count; i++) {
        memcpy(edges + 4 * i, corners + 2 * i, 2 * sizeof *edges);
        memcpy(edges + 4 * i + 2, corners + 2 * ((i + 1) % count), 2 * sizeof *edges);
    }
}

void cli_svg_box(cli_svg *svg, const double *low, const double *high) {
    const double corners[] = {low[0], low[1], high[0], low[1], high[0], high[1], low[0], high[1]};
    cli_svg_polygon(svg, corners, 4);
}

void cli_svg_ball(cli_svg *svg, const double *centre, double radius) {
    add(svg, MARK_BALL, centre, (const double[]){radius, radius}, 0, CLI_NO_ID);
}

void cli_svg_disk(cli_svg *svg, const double *centre, double radius, uint32_t colour, cli_id id) {
    add(svg, MARK_DISK, centre, (const double[]){radius, radius}, colour, id);
}

void cli_svg_square(cli_svg *svg, const double *centre, double radius, uint32_t colour, cli_id id) {
    add(svg, MARK_RECTANGLE, centre, (const double[]){radius, radius}, colour, id);
}

void cli_svg_rectangle(cli_svg *svg, const double *centre, const double *half, uint32_t colour,
                       cli_id id) {
    add(svg, MARK_RECTANGLE, centre, half, colour, id);
}

void cli_svg_bubble(cli_svg *svg, const double *centre, double radius, uint32_t colour, cli_id id) {
    add(svg, MARK_BUBBLE, centre, (const double[]){radius, radius}, colour, id);
}

void cli_svg_line(cli_svg *svg, const double *from, const double *to, uint32_t colour) {
    add(svg, MARK_LINE, from, to, colour, CLI_NO_ID);
}

void cli_svg_bar(cli_svg *svg, const double *from, const double *to, uint32_t colour, cli_id id) {
    add(svg, MARK_BAR, from, to, colour, id);
}

void cli_svg_dot(cli_svg *svg, const double *point, uint32_t colour, cli_id id) {
    add(svg, MARK_DOT, point, (const double[]){1, 0}, colour, id);
}

void cli_svg_ranked_dot(cli_svg *svg, const double *point, double share, cli_id id) {
    add(svg, MARK_DOT, point, (const double[]){1.5 - 0.85 * share, 0}, cli_colour_ramp(share), id);
}

void cli_svg_speck(cli_svg *svg, const double *point, uint32_t colour) {
    add(svg, MARK_SPECK, point, (const double[]){0.55, 0}, colour, CLI_NO_ID);
}

void cli_svg_span(cli_svg *svg, double low, double high, double point, uint32_t colour, cli_id id) {
    add(svg, MARK_SPAN, (const double[]){low, high}, (const double[]){point, 0}, colour, id);
}

void cli_svg_size(cli_svg *svg, double length, double target) {
    add(svg, MARK_SIZE, (const double[]){length, target}, nothing, 0, CLI_NO_ID);
}
