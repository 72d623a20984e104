/* Finding the columns that --final wrote. */
#include "read/header.h"

static size_t find_exactly(const cli_record *header, const char *name) {
    for (size_t i = 0; i < header->filled; i++) {
        if (cli_is_word(header->fields[i].text, header->fields[i].length, name)) {
            return i;
        }
    }
    return DISPERSE_NONE;
}

/* Two coordinates may be a GeoJSON geometry, or lon and lat. */
static size_t find_axis(const cli_record *header, const char *prefix, size_t length, size_t axis,
                        size_t dimension) {
    for (size_t i = 0; dimension == 2 && length == 0 && i < header->filled; i++) {
        if (header->fields[i].axes == axis + 1) {
            return i;
        }
    }
    size_t column = find_exactly(header, cli_axis_name(prefix, length, axis, dimension).text);
    if (dimension == 2) {
        cli_shown name;
        snprintf(name.text, sizeof name.text, "%.*s%s", (int)length, prefix, axis ? "lat" : "lon");
        /* The answer's columns come before any that were carried. */
        const size_t other = find_exactly(header, name.text);
        column = other < column ? other : column;
    }
    return column;
}

/* By the last point of the shape, whose prefix sets it apart from carried columns. */
static size_t find_dimension(const cli_record *header, const char *stored) {
    const char *prefix = strrchr(stored, ',') ? strrchr(stored, ',') + 1 : stored;
    const size_t length = strcspn(prefix, "*");
    size_t count = 0;
    while (count < CLI_MAX_DIMENSION &&
           find_axis(header, prefix, length, count, CLI_MAX_DIMENSION) != DISPERSE_NONE) {
        count++;
    }
    for (size_t few = 3; count == 0 && few > 0; few--) {
        count = find_axis(header, prefix, length, few - 1, few) != DISPERSE_NONE ? few : 0;
    }
    return count > 0 ? count : 2;
}

bool cli_find_stored(const cli_record *header, const cli_shape *shape, size_t *id, size_t *columns,
                     size_t *count, cli_problem *problem) {
    const size_t dimension =
        shape->dimension > 0 ? shape->dimension : find_dimension(header, shape->stored);
    cli_shown name = {"id"};
    size_t column = *id = find_exactly(header, name.text);
    if (find_exactly(header, "event") == 0) {
        return cli_problem_is(problem, "these are events, but --resume reads what --final wrote");
    }
    for (const char *at = shape->stored; *at && column != DISPERSE_NONE; at += *at == ',') {
        const size_t length = strcspn(at, ",*");
        const bool is_point = at[length] == '*';
        for (size_t axis = 0; axis < (is_point ? dimension : 1) && column != DISPERSE_NONE;
             axis++) {
            name = cli_axis_name(at, length, axis, dimension);
            name.text[is_point ? strlen(name.text) : length] = '\0';
            column = columns[(*count)++] = is_point ? find_axis(header, at, length, axis, dimension)
                                                    : find_exactly(header, name.text);
        }
        if (is_point && column != DISPERSE_NONE && !shape->may_have_carried) {
            const cli_shown next = cli_axis_name(at, length, dimension, dimension + 1);
            if (find_exactly(header, next.text) == column + 1) {
                return cli_problem_is(problem,
                                      "the column %s makes more coordinates than the %zu of this "
                                      "run; if it was carried, give --carry again",
                                      next.text, dimension);
            }
        }
        at += length + is_point;
    }
    return column != DISPERSE_NONE ||
           cli_problem_is(problem, "there is no column named %s; --resume reads what --final wrote",
                          name.text);
}
