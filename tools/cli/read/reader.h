/* What tables and events share: a file's layout, and the row at hand. */
#ifndef CLI_READ_READER_H
#define CLI_READ_READER_H

#include "cargo.h"
#include "read/layout.h"
#include "read/objects.h"

enum { CLI_MAX_TITLES = 100 };

/* What a file has shown of its decimal mark. 1,234 and 1.234 can be read two ways, so they follow
 * the numbers before them. */
typedef struct cli_decimals {
    char mark;     /* 0 until a number has one */
    bool is_sure;  /* it came from a number that can be read only one way */
    bool is_fixed; /* by --decimal */
    /* Between semicolons, the first 1.234 while no other number bears out its decimal point. */
    size_t doubted_line;
    cli_shown doubted;
} cli_decimals;

/* The mark to scan with. While there is none, a byte that UTF-8 never holds stands in. */
static inline char cli_known_mark(const cli_decimals *decimals) {
    return (char)(decimals->mark ? decimals->mark : '\xFF');
}

typedef struct cli_reader {
    cli_wish wish;
    cli_objects *objects; /* the reader of a table in JSON, or null */
    cli_layout layout;    /* without columns when there are no rows */
    cli_record row;
    cli_problem problem; /* of the last bad row */
    size_t count;        /* rows met so far, bad ones included */
    size_t refused;      /* those of them before the first good one */
    cli_decimals decimals;

    cli_name names[CLI_MAX_NAMED]; /* what the header calls the first values */
    bool is_event_log;             /* it starts event,id, as those of place and pack do */
    size_t event;                  /* that column, which in JSON may be anywhere */
    size_t ball;                   /* where cover writes error or skip, or DISPERSE_NONE */
    bool has_other_columns;        /* which are not read, and are no heights */

    size_t *carried, carried_count; /* the columns of --carry */
    cli_cargo cargo;

    double last_id, id_step; /* while a guessed column of ids is watched */
    bool watches_times;
} cli_reader;

/* Moves past any titles and the header to the first data row, and lays out the columns. */
void cli_reader_start(cli_reader *reader, cli_source *source, const cli_shape *shape,
                      bool is_events);
void cli_reader_finish(cli_reader *reader);

/* As cli_record_peek, for the data rows in any format. */
static inline bool cli_peek_row(cli_reader *reader, bool may_read) {
    return reader->layout.count > 0 &&
           (reader->objects ? cli_objects_peek(reader->objects, may_read, &reader->row)
                            : cli_record_peek(reader->wish.source, reader->layout.separator,
                                              may_read, &reader->row));
}

const char *cli_pack_carried(cli_reader *reader);

/* The row's id, or `number` where there is no column of ids, with its carried cells. It is valid
 * until the next row's. */
static inline cli_id cli_id_of_row(cli_reader *reader, size_t number) {
    const char *carried = reader->carried_count > 0 ? cli_pack_carried(reader) : NULL;
    const size_t column = reader->layout.id;
    const cli_id id = column == DISPERSE_NONE ? cli_numbered(number)
                                              : cli_field_id(cli_field_at(&reader->row, column),
                                                             reader->wish.source->run->is_raw);
    return (cli_id){id.text, id.length, carried};
}

bool cli_refuse_width(cli_reader *reader);

/* False, with the problem, when the row could not be cut or has the wrong number of fields. */
static inline bool cli_check_width(cli_reader *reader, size_t least) {
    const cli_record *row = &reader->row;
    return (!row->problem && row->count >= least && row->filled <= reader->layout.most) ||
           cli_refuse_width(reader);
}

/* Reads the row's finite values, after any event's word, and NaN for an absent column. The row must
 * be wide enough. False with the problem. */
bool cli_read_values(cli_reader *reader, double *values);

/* Warns if a table's row, once read, shows that its ids or times may not be what they seem. */
void cli_doubt_values(cli_reader *reader);

/* Warns if a first row of data may be a header of numbers. */
void cli_doubt_first_row(cli_source *source, const cli_record *row);

/* The rest are steps of cli_reader_start. */

/* Lays out the columns, carried ones too, and gives a doubt as a warning. False, after an error,
 * when they do not fit; without a header, a later row may yet do. Both records may be null. */
bool cli_settle_columns(cli_reader *reader, cli_record *header, const cli_record *row);

/* Finds the carried columns and gives the writer their names, if this file supplies them. False,
 * with the problem, if one is missing. */
bool cli_choose_carried(cli_reader *reader, const cli_record *header);

/* NumPy and gnuplot put the header in a comment. One above the first row counts if it has the
 * wanted names and the row's width, and is no phrase such as "x and y". Then it is copied to
 * *header. One that comes close gets a warning. */
bool cli_find_commented_header(const cli_wish *wish, const cli_record *row, cli_record *header);

/* A title such as "Survey 2024" looks like data. It is one if a header and its first row are
 * already buffered below it, so that no stream is held up, and no row between could belong to that
 * header. Returns the header's line, or 0. */
size_t cli_find_header_below(const cli_wish *wish);

#endif
