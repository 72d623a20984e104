/* The store for a polygon's vertices, rings and parts. */
#ifndef CLI_READ_RINGS_H
#define CLI_READ_RINGS_H

#include "disperse/domain.h"
#include "read/source.h"

enum { CLI_MAX_VERTICES = 20000000 };

/* Starts as zeros. */
typedef struct cli_rings {
    double *vertices;
    size_t *ring_sizes, *part_sizes;
    struct cli_tally {
        size_t vertices, rings, parts;
        size_t ring_start, part_start; /* of those still open */
    } tally;
    size_t vertex_capacity, ring_capacity, part_capacity;
    bool is_geojson;
    bool only_counts;   /* the vertices are tallied, and nothing is stored */
    size_t excess_line; /* of the first vertex past the limit, or 0 */
} cli_rings;

disperse_polygon cli_rings_view(const cli_rings *rings);
void cli_rings_free(cli_rings *rings);

/* Stops the run for passing CLI_MAX_VERTICES on this line. */
bool cli_refuse_vertices(cli_source *source, size_t line);

/* Empty rings and parts are dropped. */
bool cli_add_vertex(cli_source *source, cli_rings *rings, const double *vertex);
void cli_end_ring(cli_rings *rings);
void cli_end_part(cli_rings *rings);

#endif
