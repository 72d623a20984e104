/* What a command wants from each row of a table. */
#ifndef CLI_READ_SHAPE_H
#define CLI_READ_SHAPE_H

#include "basics.h"

enum { CLI_MAX_NAMED = 8, CLI_MAX_DIMENSION = 1024 };

/* The names a header may give a column: words between spaces, in lower case and without
 * punctuation. Messages use the first. A semicolon starts a lower rank, used only when no column
 * has a higher one; two columns of one rank are an error. Headers are matched without their case,
 * punctuation, units in brackets, and words such as "time" or "centre": "Start time (s)" is start.
 */
#define CLI_NAMES_X "x; lon lng long longitude easting east cx"
#define CLI_NAMES_Y "y; lat latitude northing north cy"
#define CLI_NAMES_LON "lon lng long longitude; x"
#define CLI_NAMES_LAT "lat latitude; y"
#define CLI_NAMES_RADIUS "r radius rad"
#define CLI_NAMES_START "lo start; low lower begin from min earliest open opens left"
#define CLI_NAMES_END "hi end; high upper stop finish to until max latest close closes right"

/* What else may be said of a column. */
enum {
    /* The file may lack it, and its values are then NaN. Without a header, all such columns are
     * there or none is. */
    CLI_OPTIONAL = 1,
    CLI_UNLESS_CHOSEN = 2, /* a column that an option names is not this one, whatever its name */
    CLI_TIME = 4,          /* it may hold times of day or dates; see cli_put_time */
    CLI_DURATION = 8       /* it may hold lengths of time, such as 15min */
};

typedef struct cli_shape {
    /* The numbers in a row, in the order they have without a header. Where a command takes one
     * column fewer, as spread does with --radius, it gives another shape. Leave them all null for
     * a point, whose header may be x[,y[,z]], lon,lat, x1 to xk, or any names at all. */
    const char *names[CLI_MAX_NAMED];

    /* In place of names[i], the option whose value is that column's name or number. One that lists
     * several fills as many places in a row, so x, y, maybe r, and --boxes W,H are
     *
     *     {.names = {CLI_NAMES_X, CLI_NAMES_Y, CLI_NAMES_RADIUS},
     *      .options = {[3] = "boxes", [4] = "boxes"}, .flags = {[2] = CLI_OPTIONAL}}
     *
     * These come after the named ones, must have been given, and are no part of --columns. */
    const char *options[CLI_MAX_NAMED];
    unsigned flags[CLI_MAX_NAMED];

    /* For a file other than the main input: --carry takes its columns, if it is read first; and
     * --columns and --id apply to it. */
    bool is_carried, takes_options;

    /* Without a header, one number too many is an error rather than an id, as it may be a height.
     */
    bool never_guesses_id;

    /* The rows are half-spaces: a1 to ak and b by name, or else every column in order. */
    bool is_halfspaces;

    /* With `stored`: a column named like one more axis need not be one. */
    bool may_have_carried;

    /* For a point: its coordinates, or 0 for as many as the first row has, up to 1,024. */
    size_t dimension;

    /* For events: the shape of the point that an addition has. */
    const struct cli_shape *point;

    /* For what --final wrote: the exact names of the columns beside id, such as "ball,*,ball_*",
     * where * stands for each of `dimension` coordinates. Nothing is guessed. */
    const char *stored;

    /* Optional. Loading stops once there are more rows than this, for the caller to refuse. */
    size_t row_limit;

    /* Optional. What a header may call the ids, in place of id, name and the like. */
    const char *id_names;

    /* Optional. Ends the message about a missing column, as in "or give --radius". */
    const char *hint;

    /* Optional. A row for which this is not DISPERSE_OK is refused as it is read. */
    disperse_status (*check)(const void *context, const double *values);
    const void *context;
} cli_shape;

static inline bool cli_shape_is_point(const cli_shape *shape) {
    return !shape->names[0] && !shape->options[0];
}

/* The number of values that a shape wants, or 0 when the file decides. */
static inline size_t cli_shape_width(const cli_shape *shape) {
    size_t count = 0;
    while (count < CLI_MAX_NAMED && (shape->names[count] || shape->options[count])) {
        count++;
    }
    return count > 0 ? count : shape->dimension;
}

/* How many of a shape's columns have this flag. */
static inline size_t cli_shape_count(const cli_shape *shape, unsigned flag) {
    size_t count = 0;
    for (size_t i = 0; i < CLI_MAX_NAMED; i++) {
        count += (shape->flags[i] & flag) != 0;
    }
    return count;
}

#endif
