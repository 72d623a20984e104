/* Well-known text. Whatever lies between geometries is passed over, such as an SRID or the other
 * cells of a table, unless it looks like a piece of a geometry. */
#include "read/polygon.h"
#include "read/tokens.h"

/* For polygons, how deeply the brackets nest. */
typedef enum wkt_type { NO_AREA, COLLECTION, POLYGON, MULTIPOLYGON, OTHER } wkt_type;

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
    const size_t rank = cli_rank_in(
        text, length,
        "point multipoint linestring multilinestring circularstring compoundcurve multicurve; "
        "geometrycollection; polygon triangle curvepolygon; "
        "multipolygon multisurface polyhedralsurface tin");
    return rank == DISPERSE_NONE ? OTHER : (wkt_type)rank;
}

/* Whether brackets are followed by so many vertices, as they are not in "Lot 4 (1 200 m2)". */
static bool starts_vertices(const char *text, size_t count) {
    text += strspn(text, "( \t\n");
    for (; count > 0; count--, text += 1 + strspn(text + 1, " \t\n")) {
        const size_t first = strspn(text, "0123456789.-+eE");
        const size_t all = strspn(text, "0123456789.-+eE \t\n");
        if (first == 0 || all < first + 2 ||
            !(text[all] == ',' || (text[all] == ')' && count == 1))) {
            return false;
        }
        text += all;
    }
    return true;
}

/* Whether the text after a keyword is its geometry, as it is not in "Rocky Point (north)". */
static bool opens_geometry(wkt_type type, const char *text) {
    if (type == OTHER || *text != '(') {
        return false;
    }
    const char *inside = text + 1 + strspn(text + 1, " \t\n");
    const size_t length = word_length(inside);
    return *inside == '(' || !*inside || starts_vertices(text, type == NO_AREA ? 1 : 2) ||
           type_of(inside, length) != OTHER || cli_is_word(inside, length, "empty");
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

/* `size` is the numbers in each of the ring's vertices, or 0 before its first. */
static bool read_vertex(cli_source *source, cli_rings *rings, size_t *size) {
    double values[4];
    size_t count = 0;
    for (; count < CLI_LENGTH(values); count++) {
        const int next = cli_next_token(source);
        if (count >= 2 && (next == ',' || next == ')')) {
            break;
        }
        /* GEOS writes NaN for a height that is not known. */
        if (!(count >= 2 && take_word(source, "nan")) &&
            !cli_take_coordinate(source, &values[count])) {
            return false;
        }
    }
    if (*size > 0 && count != *size) {
        return cli_fault(source, source->line,
                         "a vertex has %zu numbers after one with %zu; is a comma missing?", count,
                         *size);
    }
    *size = count;
    return cli_add_vertex(source, rings, values);
}

static bool end_list(cli_source *source) {
    return !source->run->stopped &&
           (cli_take_token(source, ')') || cli_expected(source, "a comma or )"));
}

/* A ring has height 1, a polygon 2 and a multipolygon 3; a piece of a compound ring has 0. In the
 * types that allow curves a member may have a keyword, and is read if it is straight. */
static bool read_list(cli_source *source, cli_rings *rings, int height) {
    const bool is_compound = height == 1 && take_word(source, "compoundcurve compoundcurvez");
    take_word(source,
              height == POLYGON ? "polygon curvepolygon polygonz curvepolygonz" : "linestring");
    take_word(source, "z m zm");
    if (take_word(source, "empty")) {
        return true;
    }
    if (take_word(source, "circularstring circularstringz")) {
        return cli_fault(source, source->line,
                         "the polygon has curves; make them straight, as ST_CurveToLine does");
    }
    if (!cli_take_token(source, '(')) {
        return cli_expected(source, "(");
    }
    size_t size = 0;
    while ((height > 1 || is_compound ? read_list(source, rings, height - 1)
                                      : read_vertex(source, rings, &size)) &&
           cli_take_token(source, ',')) {
    }
    if (height == 1 || height == POLYGON) {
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
    if (type == OTHER) {
        return cli_fault(source, source->line,
                         "the geometry's type is unknown; POLYGON and MULTIPOLYGON can be read");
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

void cli_read_wkt(cli_source *source, cli_rings *rings) {
    size_t last_line = 0; /* on which a polygon ended */
    bool has_doubted = false;
    for (int next = cli_next_token(source); next != EOF && !source->run->stopped;
         next = cli_next_token(source)) {
        if (next == '(' && starts_vertices(cli_buffered(source, CLI_LONGEST_TOKEN), 2)) {
            cli_expected(source, "POLYGON or MULTIPOLYGON before the coordinates");
        }
        if (!cli_is_letter((char)next)) {
            source->start++;
            continue;
        }
        const size_t line = source->line;
        const size_t vertices = rings->tally.vertices;
        const wkt_type type = take_type(source);
        cli_next_token(source);
        if (opens_geometry(type, cli_buffered(source, CLI_LONGEST_TOKEN)) &&
            read_geometry(source, rings, type, 1) && rings->tally.vertices > vertices) {
            if (line == last_line && !has_doubted) {
                cli_warn(source->run, source->name, line,
                         "the polygons on this line are united; if they are two columns of a "
                         "table, keep only the one that is meant");
                has_doubted = true;
            }
            last_line = source->line;
        }
    }
}
