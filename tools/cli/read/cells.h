/* What a field holds: a number in the spellings that spreadsheets use, a time, a point or the word
 * of an event. */
#ifndef CLI_READ_CELLS_H
#define CLI_READ_CELLS_H

#include "read/record.h"
#include "read/shape.h"

/* Why a row is bad. */
typedef struct cli_problem {
    char text[400];
} cli_problem;

/* Writes the cause and returns false. */
bool cli_problem_is(cli_problem *problem, const char *format, ...) CLI_PRINTF(2);

/* A field's value under each decimal mark; NaN where it has none. */
typedef struct cli_readings {
    double with_point, with_comma;
} cli_readings;

cli_readings cli_read_both_ways(cli_field field, char separator);

/* Whether the field is meant as a number, which NaN and infinity are. */
bool cli_is_numeric(cli_field field, char separator);

/* Whether it is meant as a date or a time, even an impossible one. */
bool cli_is_timelike(cli_field field);

/* Whether it is a WKT POINT. Then its two coordinates go to `point`, unless that is null. */
bool cli_read_point(cli_field field, double *point);

/* Whether the field is a word such as NA, or a number but for one slip, such as 1O.5. */
bool cli_is_broken_number(cli_field field);

typedef enum cli_event_word {
    CLI_WORD_ADD,
    CLI_WORD_REMOVE,
    CLI_WORD_RESIZE,
    CLI_WORD_MOVE,
    CLI_WORD_REJECT,
    CLI_WORD_ERROR,
    CLI_WORD_SKIP,
    CLI_WORD_OTHER
} cli_event_word;

cli_event_word cli_event_word_of(cli_field field);

#endif
