/* Headers that look like comments or data, and titles that look like data. */
#ifndef CLI_READ_DISGUISES_H
#define CLI_READ_DISGUISES_H

#include "read/layout.h"

enum { CLI_MAX_TITLES = 100 };

/* NumPy and gnuplot put the header in a comment. One above the first row counts if it has the
 * wanted names and the row's width, and is no phrase such as "x and y". Then *comment is that
 * header. One that comes close gets a warning. */
bool cli_find_commented_header(cli_source *source, const cli_wish *wish, const cli_record *row,
                               cli_record *comment);

/* Warns if a first row of data may be a header of numbers. */
void cli_doubt_first_row(cli_source *source, const cli_record *row);

/* A title such as "Survey 2024" looks like data. It is passed over if a header and its first row
 * are already buffered below it, so that no stream is held up, and no row between could belong to
 * that header. Returns whether the source has moved to the header. */
bool cli_skip_numbered_titles(cli_source *source, const cli_wish *wish);

#endif
