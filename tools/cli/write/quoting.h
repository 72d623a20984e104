/* Ids in CSV and JSON, where they must stay text. */
#ifndef CLI_WRITE_QUOTING_H
#define CLI_WRITE_QUOTING_H

#include "numbers/numbers.h"

enum { CLI_LONGEST_ESCAPE = 6 };

/* The bytes that writing an id may touch. */
static inline size_t cli_id_room(cli_id id) {
    return CLI_NUMBER_ROOM + (id.text ? CLI_LONGEST_ESCAPE * id.length : 0);
}

/* Both return the end of what they wrote. Raw text gets no apostrophe before a formula. */
char *cli_format_csv_text(char *out, const char *text, size_t length, char separator, bool is_raw);
char *cli_format_json_id(char *out, const char *text, size_t length); /* as in a cli_id */

#endif
