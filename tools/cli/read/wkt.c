/* Well-known text. Whatever lies between geometries is passed over, such as an SRID or the other
 * cells of a table, unless it looks like a piece of a geometry. */
#include "read/wkt.h"

#include "read/tokens.h"

#include <string.h>

/* For polygons, how deeply the brackets nest. */
typedef enum wkt_type { NO_AREA, COLLECTION, POLYGON, MULTIPOLYGON, UNSUPPORTED, OTHER } wkt_type;

static size_t word_length(const char *text) {
    size_t length = 0;
    while (cli_is_letter(text[length])) {
        length++;
    }
    return length;
}

/* Z and M may be joined to a keyword, as in POLYGONM, or follow it. */
static wkt_type type_of(const char *text, size_t length) {
    while (length > 0 &&
           (cli_lower(text[length - 1]) == 'z' || cli_lower(text[length - 1]) == 'm')) {
        length--;
    }
    const size_t rank = cli_rank_in(text, length,
                                    "point multipoint linestring multilinestring; "
                                    "geometrycollection; polygon triangle; multipolygon; "
                                    "curvepolygon multisurface polyhedralsurface tin");
    return rank == DISPERSE_NONE ? OTHER : (wkt_type)rank;
}

/* Whether a bracket is followed by another, or by two numbers. */
static bool starts_coordinates(const char *text) {
    static const char number[] = "0123456789.-+eE";
    text += 1 + strspn(text + 1, " \t\n");
    const size_t length = strspn(text, number);
    return *text == '(' || (length > 0 && text[length] == ' ' && strspn(text + length + 1, number));
}

/* Whether the text after a keyword is its geometry, as it is not in "Rocky Point (north)". */
static bool opens_geometry(wkt_type type, const char *text) {
    if (type == OTHER || *text != '(') {
        return false;
    }
    const char *inside = text + 1 + strspn(text + 1, " \t\n");
    return type == COLLECTION || type == UNSUPPORTED || starts_coordinates(text) ||
           (type != NO_AREA && !cli_is_letter(*inside)) ||
           cli_is_word(inside, word_length(inside), "empty");
}

/* A geometry may sit in a cell of a table, so all the text is searched for one. */
bool cli_looks_like_wkt(const char *text) {
    while (*text) {
        const size_t length = word_length(text);
        const wkt_type type = type_of(text, length);
        if (type != OTHER) {
            const char *after = text + length + strspn(text + length, " \t\nZMzm");
            if (opens_geometry(type, after) || cli_is_word(after, word_length(after), "empty")) {
                return true;
            }
        }
        text += length > 0 ? length : 1;
    }
    return false;
}

static size_t word_ahead(cli_source *source) {
    cli_next_token(source);
    return word_length(cli_ahead(source));
}

static bool take_word(cli_source *source, const char *words) {
    const size_t length = word_ahead(source);
    const bool is_there = cli_rank_in(cli_ahead(source), length, words) == 0;
    source->start += is_there ? length : 0;
    return is_there;
}

static wkt_type take_type(cli_source *source) {
    const size_t length = word_ahead(source);
    const wkt_type type = type_of(cli_ahead(source), length);
    source->start += length;
    if (type != OTHER) {
        take_word(source, "z m zm");
    }
    return type;
}

static bool read_vertex(cli_source *source, cli_rings *rings) {
    double values[4];
    for (size_t i = 0; i < CLI_LENGTH(values); i++) {
        const int next = cli_next_token(source);
        if (i >= 2 && (next == ',' || next == ')')) {
            break;
        }
        /* GEOS writes NaN for a height that is not known. */
        if (!(i >= 2 && take_word(source, "nan")) && !cli_take_coordinate(source, &values[i])) {
            return false;
        }
    }
    return cli_add_vertex(source, rings, values);
}

static bool end_list(cli_source *source) {
    return !source->run->stopped &&
           (cli_take_token(source, ')') || cli_expected(source, "a comma or )"));
}

/* A ring has height 1, a polygon 2 and a multipolygon 3. */
static bool read_list(cli_source *source, cli_rings *rings, int height) {
    if (take_word(source, "empty")) {
        return true;
    }
    if (!cli_take_token(source, '(')) {
        return cli_expected(source, "(");
    }
    while ((height == 1 ? read_vertex(source, rings) : read_list(source, rings, height - 1)) &&
           cli_take_token(source, ',')) {
    }
    if (height <= POLYGON) {
        (height == POLYGON ? cli_end_part : cli_end_ring)(rings);
    }
    return end_list(source);
}

static bool skip_brackets(cli_source *source) {
    size_t open = 0;
    do {
        const int next = cli_next_token(source);
        if (next == EOF) {
            return cli_expected(source, ")");
        }
        open = open + (next == '(') - (next == ')');
        source->start++;
    } while (open > 0);
    return true;
}

static bool read_geometry(cli_source *source, cli_rings *rings, wkt_type type, size_t depth) {
    if (!cli_check_depth(source, depth) || take_word(source, "empty")) {
        return !source->run->stopped;
    }
    if (type == UNSUPPORTED || type == OTHER) {
        return cli_source_refuse(source, source->line,
                                 "the geometry's type is unknown or has curves; POLYGON and "
                                 "MULTIPOLYGON can be read");
    }
    if (cli_next_token(source) != '(') {
        return cli_expected(source, "(");
    }
    if (type != COLLECTION) {
        return type == NO_AREA ? skip_brackets(source) : read_list(source, rings, (int)type);
    }
    source->start++;
    while (read_geometry(source, rings, take_type(source), depth + 1) &&
           cli_take_token(source, ',')) {
    }
    return end_list(source);
}

bool cli_read_wkt(cli_source *source, cli_rings *rings) {
    for (int next = cli_next_token(source); next != EOF && !source->run->stopped;
         next = cli_next_token(source)) {
        if (next == '(' && starts_coordinates(cli_ahead(source))) {
            cli_expected(source, "POLYGON or MULTIPOLYGON before the coordinates");
        } else if (!cli_is_letter((char)next)) {
            source->start++;
        } else {
            const wkt_type type = take_type(source);
            const bool has_bracket = cli_next_token(source) == '(';
            const char *text = cli_ahead(source);
            if (opens_geometry(type, text)) {
                read_geometry(source, rings, type, 1);
            } else if (has_bracket && text[1 + strspn(text + 1, " ")] != '(') {
                source->start++; /* a name's bracket, as in "Farm (12 345 ha)" */
            }
        }
    }
    return !source->run->stopped;
}
