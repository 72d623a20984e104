#include "read/polygon.h"

#include "read/table.h"
#include "read/tokens.h"
#include "system/system.h"

enum {
    SNIFFED = 1 << 16,  /* bytes that decide the format */
    SHORTEST_VERTEX = 4 /* bytes, as in "0 0," */
};

static const cli_shape vertex_shape = {.names = {CLI_NAMES_X, CLI_NAMES_Y},
                                       .row_limit = CLI_MAX_VERTICES,
                                       .id_names = "ring; part polygon group; id; name"};

static bool same_id(const cli_rows *rows, size_t index, size_t other) {
    const cli_id a = cli_rows_id(rows, index);
    const cli_id b = cli_rows_id(rows, other);
    return a.text && a.length == b.length && memcmp(a.text, b.text, a.length) == 0;
}

/* An unclosed ring runs on into the next one, unless ids tell them apart. */
static void doubt_open_ring(cli_source *source, const cli_rows *rows, size_t start, size_t end) {
    for (size_t i = start + 3; i + 3 <= end; i++) {
        if (cli_rows_line(rows, i) - cli_rows_line(rows, i - 1) >
            cli_rows_line(rows, i - 1) - cli_rows_line(rows, i - 2)) {
            cli_warn(source->run, source->name, cli_rows_line(rows, i),
                     "this continues the ring above; if it starts another, end that one with its "
                     "first vertex, or add a column named ring");
            return;
        }
    }
    if (rows->has_other_columns && end - start >= 6) {
        cli_warn(source->run, source->name, cli_rows_line(rows, start),
                 "%zu rows are read as one ring; if a column tells rings apart, name it ring",
                 end - start);
    }
}

/* A ring ends where it returns to its first vertex, or where the id changes if ids name rings
 * rather than vertices. All the rings form one part, so one inside another is a hole. */
static void read_vertex_rows(cli_source *source, cli_rings *rings) {
    cli_rows rows = {0};
    if (cli_load_source(source, &vertex_shape, &rows) && rows.count > CLI_MAX_VERTICES) {
        cli_refuse_vertices(source, source->line - 1);
    }
    struct cli_tally *tally = &rings->tally;
    const bool ids_name_rings = rows.count >= 3 && same_id(&rows, 0, 1) && same_id(&rows, 0, 2);
    for (size_t i = 0; i < rows.count && !source->run->stopped; i++) {
        if (ids_name_rings && i > 0 && !same_id(&rows, i - 1, i)) {
            doubt_open_ring(source, &rows, tally->ring_start, i);
            cli_end_ring(rings);
        }
        const double *vertex = rows.values + 2 * tally->vertices++;
        const double *first = rows.values + 2 * tally->ring_start;
        if (vertex - first >= 6 && vertex[0] == first[0] && vertex[1] == first[1]) {
            cli_end_ring(rings);
        }
    }
    doubt_open_ring(source, &rows, tally->ring_start, tally->vertices);
    cli_end_part(rings);
    rings->vertices = rows.values;
    rows.values = NULL;
    cli_rows_free(&rows);
}

static void count_vertex_rows(cli_run *run, const char *path, cli_rings *rings) {
    cli_rows rows = {0};
    cli_table *table = cli_table_open(run, path, &vertex_shape, &rows);
    for (size_t room = CLI_MAX_VERTICES; cli_table_read(table, &rows); room -= rows.count) {
        if (rows.count > room) {
            rings->excess_line = cli_rows_line(&rows, room);
            break;
        }
    }
    cli_table_close(table);
    cli_rows_free(&rows);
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

static void read_any_form(cli_source *source, cli_rings *rings) {
    cli_buffered(source, SNIFFED);
    const char *text = cli_sniff(source);
    if (*text == '{' || *text == '[') {
        rings->is_geojson = true;
        cli_read_geojson(source, rings);
    } else if (cli_looks_like_wkt(text)) {
        cli_read_wkt(source, rings);
    } else if (unread_form(text)) {
        cli_source_refuse(source, 0, unread_form(text));
    } else if (rings->only_counts) {
        count_vertex_rows(source->run, source->name, rings);
    } else {
        read_vertex_rows(source, rings);
    }
}

/* The line on which a file passes the limit on vertices, or 0, from a silent pass that stores none.
 * It leaves alone what cannot be read twice, or is too short to pass the limit. */
static size_t find_excess(const cli_source *file) {
    if (file->is_standard ||
        cli_system_size(file->descriptor) / SHORTEST_VERTEX < CLI_MAX_VERTICES) {
        return 0;
    }
    cli_run silent = *file->run;
    silent.output = (cli_output){0};
    silent.messages = cli_system_open_null();
    cli_rings rings = {.only_counts = true};
    if (silent.messages) {
        cli_source source;
        if (cli_source_open(&source, &silent, file->name)) {
            read_any_form(&source, &rings);
        }
        cli_source_close(&source);
        fclose(silent.messages);
    }
    return rings.excess_line;
}

bool cli_read_polygon(cli_run *run, const char *path, cli_rings *rings) {
    cli_source source;
    if (cli_source_open(&source, run, path)) {
        const size_t excess_line = find_excess(&source);
        if (excess_line > 0) {
            cli_refuse_vertices(&source, excess_line);
        } else {
            read_any_form(&source, rings);
        }
        if (rings->tally.parts == 0) {
            cli_source_refuse(&source, 0, "the region is empty: the file holds no polygon");
        }
    }
    cli_source_close(&source);
    return !run->stopped;
}
