/* Which columns hold what. The first header or data row fixes it, so streams need no lookahead. */
#ifndef CLI_READ_LAYOUT_H
#define CLI_READ_LAYOUT_H

#include "cargo.h"
#include "read/header.h"
#include "read/objects.h"

/* What is to be found in a file. */
typedef struct cli_wish {
    const cli_run *run;
    const cli_shape *shape;
    bool is_events;      /* the shape's first column is then the event's word */
    bool has_options;    /* it is the main input, to which the next two apply */
    const char *columns; /* --columns, or null */
    const char *id;      /* --id, or null */
} cli_wish;

cli_wish cli_wish_for(const cli_source *source, const cli_shape *shape);

/* Whether the shape's first values are coordinates. */
bool cli_wants_coordinates(const cli_shape *shape);

/* Whether a field is meant as a value: a number, or a time or a point if the shape takes those. */
bool cli_is_value(const cli_wish *wish, cli_field field, char separator);
size_t cli_count_values(const cli_wish *wish, const cli_record *record);

/* Why the first column was taken for ids, when neither its name nor an option said so. */
typedef enum cli_id_guess { CLI_ID_KNOWN, CLI_ID_BY_TEXT, CLI_ID_BY_WIDTH } cli_id_guess;

/* Starts as zeros. */
typedef struct cli_layout {
    char separator;
    cli_objects *objects; /* the reader of a table in JSON, or null */
    size_t *columns;      /* where the shape's values are; DISPERSE_NONE for one that is absent */
    size_t count;
    size_t id; /* the column of ids, or DISPERSE_NONE */
    cli_id_guess id_guess;
    size_t least, most; /* fields that a row needs, and may fill */
    size_t refused;     /* bad rows skipped before the first good one */

    bool is_event_log;             /* the header starts event,id, as those of place and pack do */
    size_t event;                  /* that column, which in JSON may be anywhere */
    size_t ball;                   /* where cover writes error or skip, or DISPERSE_NONE */
    bool has_other_columns;        /* which are not read, and are no heights */
    cli_name names[CLI_MAX_NAMED]; /* what the header calls the first values */

    size_t *carried; /* see carry.h */
    size_t carried_count;
    cli_cargo cargo;
} cli_layout;

/* Fills in an empty layout from a header, from the first data row, or from both; one may be null.
 * False, with the problem, when they do not fit the wish; true, with one, after a guess. */
bool cli_lay_out(cli_layout *layout, const cli_wish *wish, cli_record *header,
                 const cli_record *row, cli_problem *problem);

/* Whether the row is a run of numbers that head columns: ",0,1" or "id,0,1" from pandas, or for
 * points three years or more. */
bool cli_is_numbered_header(const cli_shape *shape, const cli_record *record);

/* How many of a row's fields name a wanted column, if they name all that are needed; else 0. */
size_t cli_names_matched(const cli_wish *wish, const cli_record *record);

/* Moves past any titles and the header, and lays out the columns. The source is left at the first
 * data row. With no rows at all, `count` may stay 0. False once the run has stopped. */
bool cli_read_layout(cli_layout *layout, const cli_wish *wish, cli_source *source);

/* As cli_record_peek, for the data rows in any format. */
static inline bool cli_peek_row(const cli_layout *layout, cli_source *source, bool may_read,
                                cli_record *row) {
    return layout->objects ? cli_objects_peek(layout->objects, may_read, row)
                           : cli_record_peek(source, layout->separator, may_read, row);
}

bool cli_refuse_width(const cli_layout *layout, const cli_record *row, cli_problem *problem);

/* False, with the problem, when a data row could not be cut or has the wrong number of fields. */
static inline bool cli_check_width(const cli_layout *layout, size_t least, const cli_record *row,
                                   cli_problem *problem) {
    return (!row->problem && row->count >= least && row->filled <= layout->most) ||
           cli_refuse_width(layout, row, problem);
}

void cli_layout_free(cli_layout *layout);

#endif
