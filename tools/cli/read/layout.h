/* Which columns hold what. The first header or data row fixes it, so streams need no lookahead. */
#ifndef CLI_READ_LAYOUT_H
#define CLI_READ_LAYOUT_H

#include "read/header.h"

/* What is to be found in a file. */
typedef struct cli_wish {
    cli_source *source;
    const cli_shape *shape;
    bool is_events;           /* the shape's first column is then the event's word */
    bool has_options;         /* --columns and --id apply to this file */
    const char *columns, *id; /* their values, or null */
    const char *id_names;
} cli_wish;

cli_wish cli_wish_for(cli_source *source, const cli_shape *shape, bool is_events);

/* Whether the shape's first values are coordinates. */
bool cli_wants_coordinates(const cli_shape *shape);

/* Whether a field is meant as a value: a number, or a time or a point if the shape takes those. */
bool cli_is_value(const cli_shape *shape, const cli_record *record, size_t column);
size_t cli_count_values(const cli_shape *shape, const cli_record *record);

/* Whether the row is a run of numbers that head columns: ",0,1" or "id,0,1" from pandas, or for
 * points three years or more. */
bool cli_is_numbered_header(const cli_shape *shape, const cli_record *record);

/* How many of a row's fields have the usual names of a point's or a half-space's numbers. */
size_t cli_count_coordinates(const cli_shape *shape, const cli_record *record);

/* How many of a row's fields name a wanted column, if they name all that are needed; else 0. */
size_t cli_names_matched(const cli_wish *wish, const cli_record *record);

/* Why the first column was taken for ids, when neither its name nor an option said so. */
typedef enum cli_id_guess { CLI_ID_KNOWN, CLI_ID_BY_TEXT, CLI_ID_BY_WIDTH } cli_id_guess;

typedef struct cli_layout {
    char separator;
    size_t *columns; /* of the shape's values; DISPERSE_NONE if absent, and twice for a WKT POINT */
    size_t count;
    size_t id; /* the column of ids, or DISPERSE_NONE */
    cli_id_guess id_guess;
    size_t least, most; /* fields that a row needs, and may fill */
} cli_layout;

/* Makes a layout from a header, from the first data row, or from both; one may be null. False, with
 * the problem, when they do not fit the wish; true, with one, after a guess. Either way, release
 * its columns with free. */
bool cli_lay_out(cli_layout *layout, const cli_wish *wish, cli_record *header,
                 const cli_record *row, cli_problem *problem);

#endif
