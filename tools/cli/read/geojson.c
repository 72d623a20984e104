/* GeoJSON. Keys come in any order, so coordinates are stored as they are met, by their nesting,
 * and taken back if the type turns out to have no area. */
#include "read/geojson.h"

#include "read/json.h"

#include <stdlib.h>
#include <string.h>

/* How deeply an array of coordinates nests. */
enum { EMPTY, POSITION, RING, POLYGON, MULTIPOLYGON };

/* The start of a string: enough for any key or type that matters. */
typedef struct json_word {
    char text[24];
    size_t length;
} json_word;

static bool read_value(cli_source *source, cli_rings *rings, size_t depth);

static json_word read_word(cli_source *source, bool (*read)(cli_source *, cli_output *)) {
    cli_output whole = {0};
    json_word word = {"", 0};
    if (read(source, &whole) && whole.used > 0) {
        word.length = whole.used < sizeof word.text ? whole.used : sizeof word.text - 1;
        memcpy(word.text, whole.buffer, word.length);
    }
    free(whole.buffer);
    return word;
}

static bool has_next(cli_source *source, char closing) {
    return cli_json_has_item(source, closing, false);
}

static bool read_position(cli_source *source, cli_rings *rings) {
    double values[3] = {0};
    size_t count = 0;
    while (cli_take_coordinate(source, &values[count < 2 ? count : 2])) {
        count++;
        if (!has_next(source, ']')) {
            break;
        }
    }
    if (count < 2) {
        return cli_source_refuse(source, source->line, "a position needs two numbers");
    }
    return !source->run->stopped && cli_add_vertex(source, rings, values);
}

/* Reads an array whose bracket has been taken. */
static bool read_coordinates(cli_source *source, cli_rings *rings, size_t depth, int *height) {
    *height = EMPTY;
    if (!cli_check_depth(source, depth) || cli_take_token(source, ']')) {
        return !source->run->stopped;
    }
    if (cli_next_token(source) != '[') {
        *height = POSITION;
        return read_position(source, rings);
    }
    do {
        int inner = EMPTY;
        if (!cli_take_token(source, '[')) {
            return cli_expected(source, "[");
        }
        if (!read_coordinates(source, rings, depth + 1, &inner)) {
            return false;
        }
        if (inner != EMPTY && *height != EMPTY && *height != inner + 1) {
            return cli_source_refuse(source, source->line, "the coordinates are nested unevenly");
        }
        *height = inner == EMPTY ? *height : inner + 1;
    } while (has_next(source, ']'));
    if (*height == RING) {
        cli_end_ring(rings);
    } else if (*height == POLYGON) {
        cli_end_part(rings);
    }
    return !source->run->stopped;
}

/* Keeps the coordinates of an object that has just ended, or takes them back to `before`. */
static bool settle(cli_source *source, cli_rings *rings, const json_word *type, int height,
                   const struct cli_tally *before, size_t line) {
    const size_t rank = cli_rank_in(type->text, type->length,
                                    "Point MultiPoint LineString MultiLineString; Topology; "
                                    "Polygon; MultiPolygon");
    if (rank == 1) {
        return cli_source_refuse(source, line, "this is TopoJSON; convert it to GeoJSON");
    }
    if (height == EMPTY) {
        return true;
    }
    if (rank == 0) {
        rings->tally = *before;
        return true;
    }
    if (rank == DISPERSE_NONE) {
        return cli_fail_at(source->run, source->name, line,
                           "the geometry's type is %s, where Polygon or MultiPolygon is needed",
                           type->length ? cli_show(type->text, type->length).text : "missing");
    }
    return (height >= POLYGON && height <= MULTIPOLYGON) ||
           cli_fail_at(source->run, source->name, line,
                       "a polygon's coordinates must be nested 3 deep, or 4 for several, not %d",
                       height);
}

/* Reads an object whose brace has been taken. A key with capitals is someone's own, except after a
 * "Type" with no "type", as .NET writes them all. */
static bool read_object(cli_source *source, cli_rings *rings, size_t depth) {
    const size_t line = source->line;
    struct cli_tally before = {0};
    json_word type = {0};
    bool has_capitals = false;
    int height = EMPTY;
    for (bool more = !cli_take_token(source, '}'); more; more = has_next(source, '}')) {
        const json_word key = read_word(source, cli_json_key);
        const bool is_small = strspn(key.text, "abcdefghijklmnopqrstuvwxyz") == key.length;
        size_t rank =
            cli_rank_in(key.text, key.length, "type; coordinates; geometry geometries features");
        rank = is_small || (rank == 0 ? type.length == 0 : has_capitals) ? rank : DISPERSE_NONE;
        if (rank == 0 && cli_next_token(source) == '"') {
            type = read_word(source, cli_json_string);
            has_capitals = !is_small;
        } else if (rank == 1 && height != EMPTY) {
            return cli_source_refuse(source, source->line, "the coordinates are given twice");
        } else if (rank == 1 && cli_take_token(source, '[')) {
            before = rings->tally;
            read_coordinates(source, rings, depth + 1, &height);
        } else if (rank == 2 && height == EMPTY) {
            read_value(source, rings, depth + 1);
        } else {
            cli_json_value(source, NULL, depth + 1);
        }
    }
    return !source->run->stopped && settle(source, rings, &type, height, &before, line);
}

static bool read_items(cli_source *source, cli_rings *rings, size_t depth) {
    for (bool more = !cli_take_token(source, ']'); more; more = has_next(source, ']')) {
        read_value(source, rings, depth + 1);
    }
    return !source->run->stopped;
}

static bool read_value(cli_source *source, cli_rings *rings, size_t depth) {
    return cli_check_depth(source, depth) &&
           (cli_take_token(source, '{')   ? read_object(source, rings, depth)
            : cli_take_token(source, '[') ? read_items(source, rings, depth)
                                          : cli_json_value(source, NULL, depth));
}

/* A file may hold several objects, a list of them, or bare coordinates. */
bool cli_read_geojson(cli_source *source, cli_rings *rings) {
    while (!source->run->stopped && cli_next_token(source) != EOF) {
        int height = EMPTY;
        if (cli_take_token(source, '{')) {
            read_object(source, rings, 1);
        } else if (!cli_take_token(source, '[')) {
            cli_expected(source, "{ or the end of the file");
        } else if (cli_next_token(source) == '{') {
            read_items(source, rings, 1);
        } else {
            read_coordinates(source, rings, 1, &height);
            cli_end_part(rings);
        }
    }
    return !source->run->stopped;
}
