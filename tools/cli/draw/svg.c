#include "draw/svg.h"

#include "draw/page.h"

#include <stdlib.h>

void cli_svg_add(cli_svg *svg, cli_mark_kind kind, const double *first, const double *second,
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

void cli_svg_round(cli_svg *svg, cli_mark_kind kind, const double *centre, double size,
                   uint32_t colour, cli_id id) {
    cli_svg_add(svg, kind, centre, (const double[]){size, size}, colour, id);
}

/* Adds a shape of `count` edges, and returns where to write them. */
static double *add_region(cli_svg *svg, size_t count) {
    const double range[] = {(double)svg->edge_count, (double)count};
    cli_svg_round(svg, MARK_REGION, range, 0, 0, CLI_NO_ID);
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

void cli_svg_write(cli_run *run, cli_svg *svg, const disperse_report *report) {
    const bool has_spans = svg->cycle > 0 || svg->extent[0] < svg->extent[1] ||
                           (svg->count > 0 && svg->marks[0].kind == MARK_SPAN);
    if (!run->stopped) {
        (has_spans ? cli_draw_spans : cli_draw_plane)(run, svg, report);
        cli_page_put(run, "</svg>\n");
    }
    free(svg->marks);
    free(svg->edges);
    free(svg->text);
}
