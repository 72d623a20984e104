/* Fields as numbers, in the spellings that spreadsheets use, and as the words of events. */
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

cli_decimals cli_decimals_start(const cli_run *run);

/* Warns of a doubt that the whole file has not settled. */
void cli_decimals_finish(const cli_decimals *decimals, cli_source *source);

/* The mark to scan with. While there is none, a byte that UTF-8 never holds stands in. */
static inline char cli_known_mark(const cli_decimals *decimals) {
    return (char)(decimals->mark ? decimals->mark : '\xFF');
}

/* Whether the field is meant as a number, which NaN and infinity are. */
bool cli_is_numeric(cli_field field, char separator);

/* Whether it is meant as a date or a time, even an impossible one. */
bool cli_is_timelike(cli_field field);

/* Whether it is a WKT POINT, which is read as two values where its column is listed twice. */
bool cli_is_point(cli_field field);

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

/* Reads the finite numbers in `count` of a record's columns, which it must have, and NaN for
 * DISPERSE_NONE. `flags` are a shape's, or null. */
bool cli_read_cells(cli_run *run, const cli_record *record, const size_t *columns,
                    const unsigned *flags, size_t count, cli_decimals *decimals, double *values,
                    cli_problem *problem);

#endif
