/* Times of day, ISO 8601 dates and lengths of time, all as seconds. */
#ifndef CLI_NUMBERS_TIMES_H
#define CLI_NUMBERS_TIMES_H

#include "basics.h"

enum { CLI_DAY = 86400 };

/* Dates count from the start of 1970, in UTC if they have a zone. */
typedef enum cli_time_kind {
    CLI_NO_TIME,
    CLI_PLAIN_NUMBER,
    CLI_TIME_OF_DAY,
    CLI_DATE,
    CLI_ZONED_DATE
} cli_time_kind;

/* Reads a whole text such as 8:30, 8:30 pm, 2025-03-30, 2025-03-30T01:00+01:00 or 20250330T0100Z.
 * CLI_NO_TIME for anything else, such as a plain number or the 30th of February. */
cli_time_kind cli_parse_time(const char *text, size_t length, double *seconds);

/* Reads a whole text such as 90s, 15min, 1.5h, 1h 30min, 1d or 24:00, but no plain number. */
bool cli_parse_duration(const char *text, size_t length, double *seconds);

/* Writes a finite value as its kind, with at most nine decimals, and returns the end. It needs
 * CLI_NUMBER_ROOM. What lies outside the years 0 to 9999 is written as a number. */
char *cli_format_time(char *out, double seconds, cli_time_kind kind);

/* For messages: "a time of day", "a plain number" and so on. */
const char *cli_time_kind_name(cli_time_kind kind);

#endif
