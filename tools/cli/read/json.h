/* The pieces of JSON, for tables and for polygons. Each is false after a fault (see tokens.h).
 * A table's values may be written out again, so there the grammar is kept to strictly; round a
 * polygon, a bare word or a stray backslash is forgiven. */
#ifndef CLI_READ_JSON_H
#define CLI_READ_JSON_H

#include "read/tokens.h"

/* Adds a string's text to `out`, with its escapes undone. Past 1 MiB in `out`, a table has a fault
 * and a polygon's text is cut short. */
bool cli_json_string(cli_source *source, cli_output *out);

/* The same for a key, with its colon. */
bool cli_json_key(cli_source *source, cli_output *out);

/* Adds any value to `out` as JSON without blanks, or passes over it if `out` is null. */
bool cli_json_value(cli_source *source, cli_output *out, size_t depth);

/* Whether an item follows, after an opening bracket or else after an item; if not, takes the
 * closing bracket. A comma before that is forgiven. */
bool cli_json_has_item(cli_source *source, char closing, bool is_first);

/* Ends the message about JSON that holds a table in another layout. */
#define CLI_JSON_ADVICE "each row needs its own object, as with pandas' orient=\"records\""

#endif
