/* Rows in any of the formats. Name the columns once, then put one value after another: a row ends
 * when its last column is filled. All of these do nothing unless run->writes_rows.
 *
 *     cli_put_header(run, "event,id", 2, "r");
 *     cli_put_word(run, "add");
 *     cli_put_id(run, id);
 *     cli_put_numbers(run, circle, 3);
 *
 * The cells of --carry travel with a row's id, through cli_rows and cli_ids too, and are written
 * at the end of the row that the id is put in.
 */
#ifndef CLI_WRITE_ROWS_H
#define CLI_WRITE_ROWS_H

#include "run.h"

/* The columns are those named in `before`, then `dimension` coordinates (x, y, z, or x1 to xk, or
 * lon and lat), then those in `after`. Either list may be "". A name such as ball_* is the
 * coordinates again, after that prefix. GeoJSON takes x,y or lon,lat as the point, and without them
 * stops the run. */
void cli_put_header(cli_run *run, const char *before, size_t dimension, const char *after);

/* The command's own word, which needs no quoting and is shorter than CLI_NUMBER_ROOM. */
void cli_put_word(cli_run *run, const char *word);

/* Gives the row this id's cells of --carry, without the id. Call it before the row's last value. */
static inline void cli_carry_from(cli_run *run, cli_id id) {
    run->columns.carried = id.carried ? id.carried : run->columns.carried;
}

/* Always a string in JSON. CLI_NO_ID is left empty, and is null in JSON. The call takes the id
 * apart, so that it stays in registers. */
void cli_put_bare_id(cli_run *run, const char *text, size_t length);
static inline void cli_put_id(cli_run *run, cli_id id) {
    cli_carry_from(run, id);
    cli_put_bare_id(run, id.text, id.length);
}

void cli_put_count(cli_run *run, uint64_t count);

/* A value that is not finite is left empty in CSV, and is null in JSON. */
void cli_put_numbers(cli_run *run, const double *values, size_t count);
void cli_put_blanks(cli_run *run, size_t count);

/* A value of the kind that the input's CLI_TIME columns hold: a time, a date or a number. */
void cli_put_time(cli_run *run, double seconds);

/* With --answer-all, a whole row that has only the word, error or skip, and the id. The readers
 * see to this, except for a row of a table that the command itself refuses. */
void cli_put_unanswered(cli_run *run, const char *word, cli_id id);

/* For the shared parts: the carried columns' names as cargo, which the header waits for. */
void cli_put_carried_names(cli_run *run, const char *names);

/* For the shared parts: closes an array or a collection, even after an error, and frees. */
void cli_end_rows(cli_run *run);

#endif
