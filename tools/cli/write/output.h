/* Buffered output, to standard output or to a file that is replaced in one step. */
#ifndef CLI_WRITE_OUTPUT_H
#define CLI_WRITE_OUTPUT_H

#include "basics.h"

enum { CLI_OUTPUT_BLOCK = 1 << 16 };

/* Starts as zeros. */
typedef struct cli_output {
    char *buffer;
    size_t used, capacity;
    int descriptor;
    int error; /* the errno of the first failure; later output is dropped */
    const char *name;
    bool is_created; /* by cli_system_create */
} cli_output;

/* Null or "-" is standard output. Devices and pipes are written directly, and other paths through
 * a temporary file beside them. */
bool cli_output_open(cli_output *output, const char *path);

/* Flushes and frees. The temporary file takes its target's place if `is_complete` and every write
 * succeeded, and is removed otherwise. */
void cli_output_close(cli_output *output, bool is_complete);

void cli_output_flush(cli_output *output);

/* Where to put up to `size` bytes; then say where they end with cli_output_advance. The buffer
 * grows rather than flushes, so that only whole rows leave it. */
static inline char *cli_output_room(cli_output *output, size_t size) {
    CLI_RESERVE(output->buffer, output->capacity, output->used + size);
    return output->buffer + output->used;
}

static inline void cli_output_advance(cli_output *output, const char *end) {
    output->used = (size_t)(end - output->buffer);
}

void cli_output_write(cli_output *output, const char *text, size_t length);
void cli_output_print(cli_output *output, const char *format, ...) CLI_PRINTF(2);

#endif
