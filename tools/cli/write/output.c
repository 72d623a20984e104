#include "write/output.h"

#include "system/system.h"

#include <errno.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

/* What a lack of memory must tidy up. */
static cli_output *open_output;

/* For a sudden exit: writes the whole lines in the open output, and removes its temporary file. */
static void abandon(void) {
    cli_output *output = open_output;
    if (output) {
        while (output->used > 0 && output->buffer[output->used - 1] != '\n') {
            output->used--;
        }
        cli_output_flush(output);
        cli_system_remove_temporary();
    }
}

bool cli_output_open(cli_output *output, const char *path) {
    const bool is_standard = !path || strcmp(path, "-") == 0;
    CLI_RESERVE(output->buffer, output->capacity, (size_t)2 * CLI_OUTPUT_BLOCK);
    open_output = output;
    cli_on_no_memory(abandon);
    output->name = is_standard ? "<stdout>" : path;
    output->descriptor = is_standard ? CLI_STANDARD_OUTPUT : cli_system_create(path);
    output->is_created = !is_standard && output->descriptor >= 0;
    output->error = output->descriptor < 0 ? errno : 0;
    return output->descriptor >= 0;
}

void cli_output_flush(cli_output *output) {
    for (size_t done = 0; done < output->used && output->error == 0;) {
        const ptrdiff_t written =
            cli_system_write(output->descriptor, output->buffer + done, output->used - done);
        if (written >= 0) {
            done += (size_t)written;
        } else {
            output->error = errno;
        }
    }
    output->used = 0;
}

void cli_output_close(cli_output *output, bool is_complete) {
    cli_output_flush(output);
    const bool keeps = is_complete && output->error == 0;
    if (output->is_created && !cli_system_finish(output->descriptor, keeps) && output->error == 0) {
        output->error = errno;
    }
    open_output = NULL;
    free(output->buffer);
    *output = (cli_output){.error = output->error, .name = output->name};
}

void cli_output_write(cli_output *output, const char *text, size_t length) {
    memcpy(cli_output_room(output, length + 1), text, length);
    output->used += length;
}

void cli_output_print(cli_output *output, const char *format, ...) {
    for (size_t room = 256;;) {
        va_list arguments;
        va_start(arguments, format);
        const int length = vsnprintf(cli_output_room(output, room), room, format, arguments);
        va_end(arguments);
        if (length < 0 || (size_t)length < room) {
            output->used += length < 0 ? 0 : (size_t)length;
            return;
        }
        room = (size_t)length + 1;
    }
}
