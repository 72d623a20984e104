/* Polygon files, and the store for their vertices, rings and parts. */
#ifndef CLI_READ_POLYGON_H
#define CLI_READ_POLYGON_H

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

/* The two notations, which add to the rings until the end of the source or an error. */
void cli_read_geojson(cli_source *source, cli_rings *rings);
void cli_read_wkt(cli_source *source, cli_rings *rings);
bool cli_looks_like_wkt(const char *text);

/* Reads GeoJSON, WKT or vertex rows, told apart by their content. There must be at least one ring.
 * False once the run has stopped. */
bool cli_read_polygon(cli_run *run, const char *path, cli_rings *rings);

#endif
