/* Tokens of GeoJSON and WKT, read as a stream: a file may be one long line. */
#ifndef CLI_READ_TOKENS_H
#define CLI_READ_TOKENS_H

#include "read/source.h"

enum { CLI_MAX_NESTING = 100 };

/* The unread text, with `size` bytes of it buffered if there are so many. */
const char *cli_buffered(cli_source *source, size_t size);

/* Whether a comment or a code fence starts here, at the start of a line. */
bool cli_starts_comment(const char *text);

/* The unread text, with enough of it buffered for any number or keyword. */
const char *cli_ahead(cli_source *source);

/* Moves past blanks, comment lines and code fences, and returns the next byte, or EOF. */
int cli_next_token(cli_source *source);

/* Moves past the next token if it is `byte`. */
bool cli_take_token(cli_source *source, char byte);

bool cli_take_coordinate(cli_source *source, double *value);

/* Stops the run with "expected ..., but found ...". */
bool cli_expected(cli_source *source, const char *wanted);

/* False, with an error, past the limit on nesting. */
bool cli_check_depth(cli_source *source, size_t depth);

#endif
