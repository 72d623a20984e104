/* GeoJSON. Keys come in any order, so coordinates are stored as they are met, by their nesting,
 * and taken back if the type turns out to have no area. After a fault every list ends at once. */
#include "read/polygon.h"
#include "read/tokens.h"

/* How deeply an array of coordinates nests. */
enum { EMPTY, POSITION, RING, POLYGON, MULTIPOLYGON };

/* The start of a string: enough for any key or type that matters. */
typedef struct json_word {
    char text[24];
    size_t length;
} json_word;

static void read_value(cli_source *source, cli_rings *rings, size_t depth);

static json_word read_word(cli_source *source, bool (*read)(cli_source *, cli_store *)) {
    json_word word = {"", 0};
    cli_store store = {word.text, 0, sizeof word.text - 1};
    read(source, &store);
    word.length = store.used;
    return word;
}

static void read_position(cli_source *source, cli_rings *rings) {
    double values[3] = {0};
    size_t count = 0;
    do {
        count += cli_take_coordinate(source, &values[count < 2 ? count : 2]);
    } while (cli_json_has_item(source, ']', false));
    if (count < 2) {
        cli_fault(source, source->line, "a position needs two numbers");
    }
    cli_add_vertex(source, rings, values);
}

/* Reads an array whose bracket has been taken, and returns how deeply it nests. */
static int read_coordinates(cli_source *source, cli_rings *rings, size_t depth) {
    if (!cli_check_depth(source, depth) || cli_take_token(source, ']')) {
        return EMPTY;
    }
    if (cli_next_token(source) != '[') {
        read_position(source, rings);
        return POSITION;
    }
    int height = EMPTY;
    do {
        const bool is_array = cli_take_token(source, '[') || cli_expected(source, "[");
        const int inner = is_array ? read_coordinates(source, rings, depth + 1) : EMPTY;
        if (inner != EMPTY && height != EMPTY && height != inner + 1) {
            cli_fault(source, source->line, "the coordinates are nested unevenly");
        }
        height = inner == EMPTY ? height : inner + 1;
    } while (cli_json_has_item(source, ']', false));
    if (height == RING || height == POLYGON) {
        (height == RING ? cli_end_ring : cli_end_part)(rings);
    }
    return height;
}

/* Whether to keep the coordinates of an object that has just ended. */
static bool has_area(cli_source *source, const json_word *type, int height, size_t line) {
    const size_t rank =
        cli_rank_in(type->text, type->length,
                    "Point MultiPoint LineString MultiLineString; Topology; Polygon MultiPolygon");
    if (rank == 1) {
        return cli_fault(source, line, "this is TopoJSON; convert it to GeoJSON");
    }
    if (rank == 0 || height == EMPTY) {
        return false;
    }
    if (rank == DISPERSE_NONE) {
        return cli_fault(source, line,
                         "the geometry's type is %s, where Polygon or MultiPolygon is needed",
                         type->length ? cli_show(type->text, type->length).text : "missing");
    }
    return height == POLYGON || height == MULTIPOLYGON ||
           cli_fault(source, line,
                     "a polygon's coordinates must be nested 3 deep, or 4 for several, not %d",
                     height);
}

/* Reads an object whose brace has been taken. A key with capitals is someone's own, except after a
 * "Type" with no "type", as .NET writes them all. */
static void read_object(cli_source *source, cli_rings *rings, size_t depth) {
    const size_t line = source->line;
    struct cli_tally before = {0};
    json_word type = {0};
    bool has_capitals = false;
    int height = EMPTY;
    for (bool is_first = true; cli_json_has_item(source, '}', is_first); is_first = false) {
        const json_word key = read_word(source, cli_json_key);
        const bool is_small = strspn(key.text, "abcdefghijklmnopqrstuvwxyz") == key.length;
        size_t rank =
            cli_rank_in(key.text, key.length, "type; coordinates; geometry geometries features");
        rank = is_small || (rank == 0 ? type.length == 0 : has_capitals) ? rank : DISPERSE_NONE;
        if (rank == 0 && cli_next_token(source) == '"') {
            type = read_word(source, cli_json_string);
            has_capitals = !is_small;
        } else if (rank == 1 && height != EMPTY) {
            cli_fault(source, source->line, "the coordinates are given twice");
        } else if (rank == 1 && cli_take_token(source, '[')) {
            before = rings->tally;
            height = read_coordinates(source, rings, depth + 1);
        } else if (rank == 2 && height == EMPTY) {
            read_value(source, rings, depth + 1);
        } else {
            cli_json_value(source, NULL, depth + 1);
        }
    }
    if (!has_area(source, &type, height, line) && height != EMPTY) {
        rings->tally = before;
    }
}

static void read_items(cli_source *source, cli_rings *rings, size_t depth) {
    for (bool is_first = true; cli_json_has_item(source, ']', is_first); is_first = false) {
        read_value(source, rings, depth + 1);
    }
}

static void read_value(cli_source *source, cli_rings *rings, size_t depth) {
    if (cli_check_depth(source, depth) && cli_take_token(source, '{')) {
        read_object(source, rings, depth);
    } else if (cli_take_token(source, '[')) {
        read_items(source, rings, depth);
    } else {
        cli_json_value(source, NULL, depth);
    }
}

/* A file may hold several objects, a list of them, or bare coordinates. */
void cli_read_geojson(cli_source *source, cli_rings *rings) {
    while (cli_is_sound(source) && cli_next_token(source) != EOF) {
        if (cli_take_token(source, '{')) {
            read_object(source, rings, 1);
        } else if (!cli_take_token(source, '[')) {
            cli_expected(source, "{ or the end of the file");
        } else if (cli_next_token(source) == '{') {
            read_items(source, rings, 1);
        } else {
            read_coordinates(source, rings, 1);
            cli_end_part(rings);
        }
    }
}
