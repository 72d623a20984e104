/* A window of decoded text that slides over a file or a pipe. */
#ifndef CLI_READ_SOURCE_H
#define CLI_READ_SOURCE_H

#include "read/decode.h"
#include "run.h"

typedef struct cli_source {
    cli_run *run;
    const char *name; /* for messages */
    bool is_main;     /* the FILE argument, whose bad rows --keep-going skips */

    /* The unread text is from `start` to `end`, and its whole lines end at `whole`. Zero bytes
     * follow it, and the last line always has its \n. */
    char *text;
    size_t start, whole, end, capacity;
    size_t line; /* the line at `start`; readers keep it up */
    bool has_ended;
    bool lacks_line_end;                         /* the last \n was not in the file */
    bool has_doubted_comment, has_doubted_quote; /* those warnings are given once */
    bool has_layout, carries_all;

    /* For a table in JSON; see tokens.h. */
    bool is_table, has_row, stays_in_line;
    bool must_not_read, is_starved; /* the second is set when more was needed all the same */
    char fault[200];
    size_t fault_line;

    int descriptor;
    bool is_standard, may_block;
    cli_decoder decoder;
    unsigned char *raw;
    size_t raw_count;
} cli_source;

/* A null `path` is the main input, and "-" is standard input. Close it even after a failure. */
bool cli_source_open(cli_source *source, cli_run *run, const char *path);
void cli_source_close(cli_source *source);

/* Reads more, which may move the text; false at the end, and once the run has stopped. The output
 * is flushed first if the read would wait. */
bool cli_source_fill(cli_source *source);

/* Reports a bad row: as cli_refuse for the main input, and otherwise it stops the run. */
bool cli_source_refuse(cli_source *source, size_t line, const char *cause);

/* The same, with the id for the row of --answer-all. */
bool cli_source_refuse_item(cli_source *source, size_t line, cli_id id, const char *cause);

#endif
