/* Tables of numbers with optional ids. Bad rows are reported and skipped here, so a command sees
 * only good ones. All at once:
 *
 *     cli_rows rows = {0};
 *     if (cli_load(run, NULL, &shape, &rows)) { ... }
 *     cli_rows_free(&rows);
 *
 * Or as a stream:
 *
 *     cli_table *table = cli_table_open(run, NULL, &shape, &rows);
 *     while (cli_table_read(table, &rows)) { ... answer rows.count rows ... }
 *     cli_table_close(table);
 */
#ifndef CLI_READ_TABLE_H
#define CLI_READ_TABLE_H

#include "read/header.h"
#include "read/shape.h"

/* Starts as zeros. */
typedef struct cli_rows {
    double *values; /* row after row, in the shape's order */
    size_t count;
    size_t width; /* values in a row; 2 for points of any dimension when the input is empty */
    cli_name names[CLI_MAX_NAMED]; /* see cli_rows_named */

    bool has_other_columns; /* which are not read, and are no heights */

    /* For the functions below. */
    size_t capacity;
    char *id_text;
    size_t *id_ends; /* null when the rows are numbered */
    size_t id_text_capacity, id_capacity;
    char *cargo;
    size_t *cargo_ends; /* null when nothing is carried */
    size_t cargo_capacity, cargo_end_capacity;
    struct cli_stretch {
        size_t index, line, number;
    } * stretches; /* where lines or numbers stop rising by one a row */
    size_t stretch_count, stretch_capacity;
} cli_rows;

void cli_rows_free(cli_rows *rows);

/* A row's id, valid until the rows change. */
cli_id cli_rows_id(const cli_rows *rows, size_t index);

/* The line on which a row starts, for errors that are found later. */
size_t cli_rows_line(const cli_rows *rows, size_t index);

/* Whether the header gave the shape's column `value` this name, as pack asks of "area". */
bool cli_rows_named(const cli_rows *rows, size_t value, const char *name);

/* A copy of `width` values of every row, from value `first` on. Never null; release with free. */
double *cli_rows_columns(const cli_rows *rows, size_t first, size_t width);

/* Adds a row of rows->width values, for commands that keep some of a stream, as for a picture.
 * Ids must be all text or all numbers, and all or none with carried cells. */
void cli_rows_append(cli_rows *rows, cli_id id, size_t line, const double *values);

/* Reads a whole table. A null `path` is the main input; in any other file, such as --existing, a
 * bad row stops the run and --columns and --id do not apply. From the event rows that place and
 * pack write, it takes what is present at the end. False once the run has stopped. */
bool cli_load(cli_run *run, const char *path, const cli_shape *shape, cli_rows *rows);

typedef struct cli_table cli_table;

/* Reads as far as the first data row, and sets rows->width and the names. Never null: check
 * run->stopped. `shape` must outlive the table. */
cli_table *cli_table_open(cli_run *run, const char *path, const cli_shape *shape, cli_rows *rows);

/* Replaces `rows` with the next batch, of at most CLI_BATCH rows; false at the end or once the run
 * has stopped. It waits for one row only and adds those already buffered, so an answer is never
 * held up, and it ends a batch before a bad row, so errors come in order. Of event rows it takes
 * the additions. */
enum { CLI_BATCH = 1024 };
bool cli_table_read(cli_table *table, cli_rows *rows);

void cli_table_close(cli_table *table);

/* For the shared parts: as cli_load, from a source that is already open. */
bool cli_load_source(cli_source *source, const cli_shape *shape, cli_rows *rows);

/* For the shared parts: cli_rows_append in two steps, so that values are parsed in place. */
static inline double *cli_rows_room(cli_rows *rows) {
    CLI_RESERVE(rows->values, rows->capacity, (rows->count + 1) * rows->width);
    return rows->values + rows->count * rows->width;
}

void cli_rows_commit(cli_rows *rows, const cli_id *id, size_t line);

#endif
