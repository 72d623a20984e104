#include "read/polygon.h"

#include "read/geojson.h"
#include "read/table.h"
#include "read/tokens.h"
#include "read/wkt.h"

#include <string.h>

enum { SNIFFED = 1 << 16 }; /* bytes that decide the format */

static bool same_id(const cli_rows *rows, size_t index, size_t other) {
    const cli_id a = cli_rows_id(rows, index);
    const cli_id b = cli_rows_id(rows, other);
    return a.text && a.length == b.length && memcmp(a.text, b.text, a.length) == 0;
}

/* A ring ends where it returns to its first vertex, or where the id changes if ids name rings
 * rather than vertices. All the rings form one part, so one inside another is a hole. */
static bool read_vertex_rows(cli_source *source, cli_rings *rings) {
    static const cli_shape shape = {.names = {CLI_NAMES_X, CLI_NAMES_Y},
                                    .row_limit = CLI_MAX_VERTICES,
                                    .id_names = "ring; part polygon group; id; name"};
    cli_rows rows = {0};
    bool is_read =
        cli_load_source(source, &shape, &rows) &&
        (rows.count <= CLI_MAX_VERTICES || cli_refuse_vertices(source, source->line - 1));
    const bool ids_name_rings = rows.count >= 3 && same_id(&rows, 0, 1) && same_id(&rows, 0, 2);
    for (size_t i = 0; is_read && i < rows.count; i++) {
        const double *vertex = rows.values + 2 * i;
        if (ids_name_rings && i > 0 && !same_id(&rows, i - 1, i)) {
            cli_end_ring(rings);
        }
        const double *first = rows.values + 2 * rings->tally.ring_start;
        is_read = cli_add_vertex(source, rings, vertex);
        if (vertex - first >= 6 && vertex[0] == first[0] && vertex[1] == first[1]) {
            cli_end_ring(rings);
        }
    }
    cli_end_part(rings);
    cli_rows_free(&rows);
    return is_read;
}

/* What to do about geometry in a form that is not read, or null. */
static const char *unread_form(const char *text) {
    enum { SHORTEST_POLYGON = 2 * (13 + 3 * 16) }; /* hexadecimal digits of WKB */
    if (*text == '<') {
        return "this is XML, such as KML or SVG; export it as GeoJSON";
    }
    if (strstr(text, "\"coordinates\"") && strstr(text, "[[")) {
        return "this is GeoJSON inside a table; export the geometry alone, or as WKT";
    }
    for (; *text; text++) {
        const size_t length = strspn(text, "0123456789ABCDEFabcdef");
        if (length >= SHORTEST_POLYGON && text[0] == '0' && text[1] <= '1') {
            return "this is WKB; export it as WKT, as ST_AsText does, or as GeoJSON";
        }
        text += length > 0 ? length - 1 : 0;
    }
    return NULL;
}

/* The text from its first token on. The source stays put, as a table's comment may be its header.
 */
static const char *sniff(cli_source *source) {
    const char *text = cli_buffered(source, SNIFFED);
    for (;;) {
        while (*text && ((unsigned char)*text <= ' ' || strncmp(text, "\xC2\xA0", 2) == 0)) {
            text += *text == '\xC2' ? 2 : 1;
        }
        if (!cli_starts_comment(text)) {
            return text;
        }
        text += strcspn(text, "\n");
    }
}

bool cli_read_polygon(cli_run *run, const char *path, cli_rings *rings) {
    cli_source source;
    if (cli_source_open(&source, run, path)) {
        const char *text = sniff(&source);
        if (*text == '{' || *text == '[') {
            cli_read_geojson(&source, rings);
        } else if (cli_looks_like_wkt(text)) {
            cli_read_wkt(&source, rings);
        } else if (unread_form(text)) {
            cli_source_refuse(&source, 0, unread_form(text));
        } else {
            read_vertex_rows(&source, rings);
        }
        if (rings->tally.parts == 0) {
            cli_source_refuse(&source, 0, "the region is empty: the file holds no polygon");
        }
    }
    cli_source_close(&source);
    return !run->stopped;
}
