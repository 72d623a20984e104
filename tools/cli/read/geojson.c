/* GeoJSON. Keys come in any order, so coordinates are stored as they are met, by their nesting,
 * and taken back if the type turns out to have no area. */
#include "read/geojson.h"

#include "read/tokens.h"

#include <string.h>

/* How deeply an array of coordinates nests. */
enum { EMPTY, POSITION, RING, POLYGON, MULTIPOLYGON };

/* The start of a string: enough for any key or type that matters. */
typedef struct json_word {
    char text[24];
    size_t length;
} json_word;

static bool read_value(cli_source *source, cli_rings *rings, size_t depth);

static bool read_string(cli_source *source, json_word *word) {
    word->length = 0;
    if (!cli_take_token(source, '"')) {
        return cli_expected(source, "a string in double quotes");
    }
    const size_t line = source->line;
    for (bool is_escaped = false;;) {
        const char byte = *cli_ahead(source);
        if (source->start == source->end) {
            return cli_source_refuse(source, line, "a string is never closed");
        }
        source->start++;
        source->line += byte == '\n';
        if (byte == '"' && !is_escaped) {
            return true;
        }
        is_escaped = byte == '\\' && !is_escaped;
        if (word->length < sizeof word->text) {
            word->text[word->length++] = byte;
        }
    }
}

/* After an item: whether another follows. A comma before the closing bracket is forgiven. */
static bool has_next(cli_source *source, char closing) {
    const bool has_comma = cli_take_token(source, ',');
    if (source->run->stopped || cli_take_token(source, closing)) {
        return false;
    }
    return has_comma || cli_expected(source, closing == ']' ? "a comma or ]" : "a comma or }");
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

/* Reads an object whose brace has been taken. With null `rings` it is only passed over. */
static bool read_object(cli_source *source, cli_rings *rings, size_t depth) {
    const size_t line = source->line;
    struct cli_tally before = {0};
    json_word type = {0};
    int height = EMPTY;
    for (bool more = !cli_take_token(source, '}'); more; more = has_next(source, '}')) {
        json_word key;
        if (!read_string(source, &key)) {
            return false;
        }
        if (!cli_take_token(source, ':')) {
            return cli_expected(source, "a colon");
        }
        const size_t rank = rings ? cli_rank_in(key.text, key.length,
                                                "type; coordinates; geometry geometries features")
                                  : DISPERSE_NONE;
        if (rank == 0 && cli_next_token(source) == '"') {
            read_string(source, &type);
        } else if (rank == 1 && height != EMPTY) {
            return cli_source_refuse(source, source->line, "the coordinates are given twice");
        } else if (rank == 1 && cli_take_token(source, '[')) {
            before = rings->tally;
            read_coordinates(source, rings, depth + 1, &height);
        } else {
            read_value(source, rank == 2 && height == EMPTY ? rings : NULL, depth + 1);
        }
    }
    return !source->run->stopped && (!rings || settle(source, rings, &type, height, &before, line));
}

/* Numbers, true, false, null, and the NaN that some programs write. */
static bool skip_literal(cli_source *source) {
    const char *text = cli_ahead(source);
    size_t length = 0;
    while (cli_is_letter(text[length]) || cli_is_digit(text[length]) || text[length] == '.' ||
           text[length] == '-' || text[length] == '+') {
        length++;
    }
    source->start += length;
    return length > 0 || cli_expected(source, "a JSON value");
}

static bool read_items(cli_source *source, cli_rings *rings, size_t depth) {
    for (bool more = !cli_take_token(source, ']'); more; more = has_next(source, ']')) {
        read_value(source, rings, depth + 1);
    }
    return !source->run->stopped;
}

static bool read_value(cli_source *source, cli_rings *rings, size_t depth) {
    json_word ignored;
    if (!cli_check_depth(source, depth)) {
        return false;
    }
    if (cli_take_token(source, '{')) {
        return read_object(source, rings, depth);
    }
    if (cli_take_token(source, '[')) {
        return read_items(source, rings, depth);
    }
    return cli_next_token(source) == '"' ? read_string(source, &ignored) : skip_literal(source);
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
