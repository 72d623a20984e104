/* Tokens of JSON and WKT, read as a stream: a file may be one long line.
 *
 * A fault in a polygon stops the run. In a table it is kept in source->fault, to be the row's. */
#ifndef CLI_READ_TOKENS_H
#define CLI_READ_TOKENS_H

#include "read/source.h"

enum { CLI_MAX_NESTING = 100, CLI_LONGEST_TOKEN = 1024 };

/* The unread text, with `size` bytes of it buffered if there are so many. */
const char *cli_buffered(cli_source *source, size_t size);

/* The text from its first token on, with at least the start of the second if the first is a JSON
 * bracket. The source stays put, as a table's comment may be its header. */
const char *cli_sniff(cli_source *source);

/* The unread text, with enough of it buffered for any number or keyword. It waits for no more than
 * the end of the line. */
static inline const char *cli_ahead(cli_source *source) {
    while (source->start >= source->whole && source->end - source->start < CLI_LONGEST_TOKEN &&
           cli_source_fill(source)) {
    }
    return source->text + source->start;
}

/* Moves past blanks, comment lines and code fences, and returns the next byte, or EOF. With
 * source->stays_in_line, the end of the line is a token. */
int cli_next_token(cli_source *source);

/* Moves past the next token if it is `byte`. */
bool cli_take_token(cli_source *source, char byte);

static inline bool cli_is_sound(const cli_source *source) {
    return !source->fault[0] && !source->run->stopped && !source->is_starved;
}

/* Returns false. Only the first fault counts. */
bool cli_fault(cli_source *source, size_t line, const char *format, ...) CLI_PRINTF(3);

bool cli_take_coordinate(cli_source *source, double *value);

/* The fault "expected ..., but found ...". */
bool cli_expected(cli_source *source, const char *wanted);

/* False, with a fault, past the limit on nesting. */
bool cli_check_depth(cli_source *source, size_t depth);

/* The pieces of JSON, each false after a fault. A table's values may be written out again, so there
 * the grammar is kept to strictly; round a polygon, a bare word or a stray backslash is forgiven.
 */

/* Where text is kept. What passes the limit is a fault in a table, and is cut off in a polygon. */
typedef struct cli_store {
    char *text;
    size_t used, limit;
} cli_store;

/* Adds a string's text to `out`, with its escapes undone, or passes over it if `out` is null. */
bool cli_json_string(cli_source *source, cli_store *out);

/* The same for a key, with its colon. */
bool cli_json_key(cli_source *source, cli_store *out);

/* The same for any value, which is kept as JSON without blanks. */
bool cli_json_value(cli_source *source, cli_store *out, size_t depth);

/* Whether an item follows, after an opening bracket or else after an item; if not, takes the
 * closing bracket. A comma before that is forgiven. */
bool cli_json_has_item(cli_source *source, char closing, bool is_first);

/* Ends the message about JSON that holds a table in another layout. */
#define CLI_JSON_ADVICE "each row needs its own object, as with pandas' orient=\"records\""

#endif
