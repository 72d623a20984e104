/* One run of a subcommand: its errors, exit code, --stats and progress. */
#ifndef CLI_RUN_H
#define CLI_RUN_H

#include "basics.h"
#include "command.h"
#include "numbers/times.h"
#include "write/output.h"

#include <stdio.h>

enum { CLI_EXIT_DONE, CLI_EXIT_FAILED, CLI_EXIT_USAGE, CLI_EXIT_UNMET };
enum { CLI_MAX_OPTIONS = 64 };

/* In the order of --format's words. */
typedef enum cli_format { CLI_CSV, CLI_TSV, CLI_SVG, CLI_JSONL, CLI_JSON, CLI_GEOJSON } cli_format;

typedef struct cli_run {
    /* For subcommands to read. With --quiet the first two are both false. */
    bool writes_rows; /* in any format; otherwise the row writers do nothing */
    bool draws;       /* SVG */
    bool wants_stats; /* a report that is costly to make can be spared without it */
    bool stopped;     /* by an error or a closed pipe: free everything and return */
    bool has_degrees; /* coordinates are lon,lat */
    const char *file; /* the FILE argument, or null */
    /* For subcommands to set, as a row's check can: a remedy, which ends the next error. */
    const char *advice;
    struct {
        cli_time_kind kind; /* what the CLI_TIME columns and options hold, once one is read */
        bool has_lengths;   /* a length of time had a unit */
        const char *bare;   /* an option whose length of time had none, or null */
    } times;

    /* The rest belongs to the shared parts. */
    const cli_command *command;
    const char *option_values[CLI_MAX_OPTIONS];
    bool keeps_going, answers_all, is_raw;
    size_t refusals; /* of rows, so far */
    bool has_read_standard_input;
    int exit_code;
    FILE *messages;
    cli_output output;
    struct cli_columns {
        cli_format format;
        struct cli_column *list; /* the command's, then the carried ones */
        size_t count, carried_count, capacity, next, repeats;
        bool awaits_names; /* of the carried columns, which no file has supplied yet */
        bool is_open, has_rows;
        bool is_plain;      /* open, a line a row, and nothing carried */
        size_t owed_errors; /* rows of --answer-all that wait for the header */
        char *carried_names;
        char *resumed_names; /* of the columns that came along in the file of --resume */
        const char *carried; /* for the row being written */
        size_t point_column; /* GeoJSON: where the coordinates start, and the row's */
        double point[2];
    } columns;
    void **owned;
    size_t owned_count, owned_capacity;
    disperse_report report;
    cli_output extras;   /* further members of --stats, as JSON; never flushed */
    double progress_due; /* clock time of the next update */
    bool shows_progress;
} cli_run;

/* Returns the block, which the run frees at its end. */
void *cli_own(cli_run *run, void *block);

/* As cli_allocate, for a block that the run owns. */
void *cli_array(cli_run *run, size_t count, size_t size);

/* Each of these writes "disperse: ..." to standard error and returns false, so that a function can
 * end with `return cli_fail(...)`. Once the run has stopped they say nothing more. */

/* Bad usage: stops the run, exit 2. */
bool cli_usage(cli_run *run, const char *format, ...) CLI_PRINTF(2);

/* Bad input, a limit or an I/O failure: stops the run, exit 1. */
bool cli_fail(cli_run *run, const char *format, ...) CLI_PRINTF(2);

/* The same, as "FILE:LINE: cause". A null `file` is the main input; line 0 is left out. */
bool cli_fail_at(cli_run *run, const char *file, size_t line, const char *format, ...)
    CLI_PRINTF(4);

/* A bad row of the main input: exit 1. It stops the run unless --keep-going was given, so the
 * caller need only skip the row. */
bool cli_refuse(cli_run *run, size_t line, const char *format, ...) CLI_PRINTF(3);

/* Valid output, but a wish was not met: exit 3, unless something worse happens. */
bool cli_unmet(cli_run *run, const char *format, ...) CLI_PRINTF(2);

/* A doubt, about a file unless that is null. It leaves the exit code as it is. */
void cli_warn(cli_run *run, const char *file, size_t line, const char *format, ...) CLI_PRINTF(4);

/* Advice for a person, so it is given only when standard error is a terminal. */
void cli_hint(cli_run *run, const char *format, ...) CLI_PRINTF(2);

/* True for DISPERSE_OK. Any other status stops the run with its message. */
bool cli_check(cli_run *run, disperse_status status);

/* True for DISPERSE_OK. Any other status refuses the row; running out of memory always stops. */
bool cli_check_row(cli_run *run, size_t line, disperse_status status);

/* Keeps figures for --stats, which is written when the command returns. NaN and infinities become
 * null, and so does a list of no ids. */
void cli_stats(cli_run *run, const disperse_report *report);
void cli_stats_extra(cli_run *run, const char *key, double value);
void cli_stats_witness(cli_run *run, const cli_id *ids, size_t count);

/* For a library call's options: shows how far a long call has come when standard error is a
 * terminal, and is all zeros otherwise. */
disperse_progress cli_progress(cli_run *run);

/* For the shared parts: writes out what is buffered, and stops the run if that fails. */
void cli_flush(cli_run *run);

/* For the shared parts: completes the output, writes --stats and returns the exit code. */
int cli_finish(cli_run *run);

#endif
