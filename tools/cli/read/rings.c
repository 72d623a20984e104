/* The store for a polygon's vertices, rings and parts. */
#include "read/polygon.h"

#include <stdlib.h>

disperse_polygon cli_rings_view(const cli_rings *rings) {
    return (disperse_polygon){rings->vertices, rings->ring_sizes, rings->tally.rings,
                              rings->part_sizes, rings->tally.parts};
}

void cli_rings_free(cli_rings *rings) {
    free(rings->vertices);
    free(rings->ring_sizes);
    free(rings->part_sizes);
    *rings = (cli_rings){0};
}

bool cli_refuse_vertices(cli_source *source, size_t line) {
    return cli_source_refuse(source, line,
                             "there are more than 20 million vertices; simplify the polygon");
}

bool cli_add_vertex(cli_source *source, cli_rings *rings, const double *vertex) {
    if (rings->tally.vertices == CLI_MAX_VERTICES) {
        rings->excess_line = source->line;
        return cli_refuse_vertices(source, source->line);
    }
    if (!rings->only_counts) {
        CLI_RESERVE(rings->vertices, rings->vertex_capacity, 2 * rings->tally.vertices + 2);
        memcpy(rings->vertices + 2 * rings->tally.vertices, vertex, 2 * sizeof *vertex);
    }
    rings->tally.vertices++;
    return true;
}

void cli_end_ring(cli_rings *rings) {
    struct cli_tally *tally = &rings->tally;
    if (tally->vertices > tally->ring_start && !rings->only_counts) {
        CLI_RESERVE(rings->ring_sizes, rings->ring_capacity, tally->rings + 1);
        rings->ring_sizes[tally->rings++] = tally->vertices - tally->ring_start;
        tally->ring_start = tally->vertices;
    }
}

void cli_end_part(cli_rings *rings) {
    struct cli_tally *tally = &rings->tally;
    cli_end_ring(rings);
    if (tally->rings > tally->part_start) {
        CLI_RESERVE(rings->part_sizes, rings->part_capacity, tally->parts + 1);
        rings->part_sizes[tally->parts++] = tally->rings - tally->part_start;
        tally->part_start = tally->rings;
    }
}
