#include "run.h"

#include "numbers/numbers.h"
#include "system/system.h"
#include "write/quoting.h"

#include <errno.h>
#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

enum { HINT = -1 }; /* in place of an exit code */

void *cli_own(cli_run *run, void *block) {
    CLI_RESERVE(run->owned, run->owned_capacity, run->owned_count + 1);
    run->owned[run->owned_count++] = block;
    return block;
}

void *cli_array(cli_run *run, size_t count, size_t size) {
    return cli_own(run, cli_allocate(count, size));
}

static void clear_progress(cli_run *run) {
    if (run->shows_progress) {
        fputs("\r\033[K", run->messages);
        run->shows_progress = false;
    }
}

static const char *name_of(const char *path) {
    return path && strcmp(path, "-") != 0 ? path : "<stdin>";
}

static void say(cli_run *run, int exit_code, const char *file, size_t line, const char *format,
                va_list arguments) {
    if (run->stopped) {
        return;
    }
    char cause[1024];
    vsnprintf(cause, sizeof cause, format, arguments);
    if (exit_code == CLI_EXIT_FAILED && run->advice) {
        snprintf(cause + strlen(cause), sizeof cause - strlen(cause), "; %s", run->advice);
        run->advice = NULL;
    }
    clear_progress(run);
    /* Earlier answers come first when both streams go to one place. */
    cli_output_flush(&run->output);
    const char *kind = exit_code == HINT ? "hint: " : exit_code == CLI_EXIT_DONE ? "warning: " : "";
    if (!file) {
        fprintf(run->messages, "disperse: %s%s\n", kind, cause);
    } else if (line == 0) {
        fprintf(run->messages, "disperse: %s: %s%s\n", file, kind, cause);
    } else {
        fprintf(run->messages, "disperse: %s:%zu: %s%s\n", file, line, kind, cause);
    }
    if (exit_code == CLI_EXIT_USAGE) {
        fprintf(run->messages, "Try 'disperse %s%s--help'.\n",
                run->command ? run->command->name : "", run->command ? " " : "");
    }
    if (exit_code == CLI_EXIT_FAILED || (exit_code != HINT && run->exit_code == CLI_EXIT_DONE)) {
        run->exit_code = exit_code;
    }
}

#define SAY(run, exit_code, file, line, format)                                                    \
    do {                                                                                           \
        va_list arguments;                                                                         \
        va_start(arguments, format);                                                               \
        say(run, exit_code, file, line, format, arguments);                                        \
        va_end(arguments);                                                                         \
    } while (false)

bool cli_usage(cli_run *run, const char *format, ...) {
    SAY(run, CLI_EXIT_USAGE, NULL, 0, format);
    run->stopped = true;
    return false;
}

bool cli_fail(cli_run *run, const char *format, ...) {
    SAY(run, CLI_EXIT_FAILED, NULL, 0, format);
    run->stopped = true;
    return false;
}

bool cli_fail_at(cli_run *run, const char *file, size_t line, const char *format, ...) {
    SAY(run, CLI_EXIT_FAILED, name_of(file ? file : run->file), line, format);
    run->stopped = true;
    return false;
}

bool cli_refuse(cli_run *run, size_t line, const char *format, ...) {
    SAY(run, CLI_EXIT_FAILED, name_of(run->file), line, format);
    run->refusals++;
    run->stopped = run->stopped || !run->keeps_going;
    return false;
}

bool cli_unmet(cli_run *run, const char *format, ...) {
    SAY(run, CLI_EXIT_UNMET, NULL, 0, format);
    return false;
}

void cli_warn(cli_run *run, const char *file, size_t line, const char *format, ...) {
    SAY(run, CLI_EXIT_DONE, file ? name_of(file) : NULL, line, format);
}

void cli_hint(cli_run *run, const char *format, ...) {
    if (cli_system_is_terminal(run->messages)) {
        SAY(run, HINT, NULL, 0, format);
    }
}

bool cli_check(cli_run *run, disperse_status status) {
    return status == DISPERSE_OK || cli_fail(run, "%s", disperse_status_message(status));
}

bool cli_check_row(cli_run *run, size_t line, disperse_status status) {
    if (status == DISPERSE_NO_MEMORY) {
        return cli_fail_at(run, NULL, line, "%s", disperse_status_message(status));
    }
    return status == DISPERSE_OK || cli_refuse(run, line, "%s", disperse_status_message(status));
}

void cli_stats(cli_run *run, const disperse_report *report) {
    run->report = *report;
}

static cli_shown figure(double value) {
    return isfinite(value) ? cli_show_number(value) : (cli_shown){"null"};
}

void cli_stats_extra(cli_run *run, const char *key, double value) {
    cli_output_print(&run->extras, ",\"%s\":%s", key, figure(value).text);
}

void cli_stats_witness(cli_run *run, const cli_id *ids, size_t count) {
    cli_output *extras = &run->extras;
    cli_output_print(extras, ",\"witness\":%s", count > 0 ? "[" : "null");
    for (size_t i = 0; i < count; i++) {
        char *out = cli_output_room(extras, cli_id_room(ids[i]));
        cli_output_advance(extras, cli_format_json_id(out, ids[i].text, ids[i].length));
        cli_output_print(extras, i + 1 < count ? "," : "]");
    }
}

static void write_stats(cli_run *run) {
    const disperse_report *report = &run->report;
    cli_output_write(&run->extras, "", 1);
    fprintf(run->messages,
            "{\"algorithm\":\"%s\",\"count\":%zu,\"value\":%s,\"bound\":%s,\"ratio\":%s,"
            "\"guarantee\":%s%s}\n",
            report->algorithm, report->count, figure(report->value).text,
            figure(report->bound).text, figure(report->ratio).text, figure(report->guarantee).text,
            run->extras.buffer);
}

static bool show_progress(void *context, double done) {
    cli_run *run = context;
    const double now = cli_system_seconds();
    if (done >= 1) {
        clear_progress(run);
    } else if (now >= run->progress_due) {
        fprintf(run->messages, "\rdisperse: %2.0f%%", floor(100 * done));
        run->shows_progress = true;
        run->progress_due = now + 0.1;
    }
    return true;
}

disperse_progress cli_progress(cli_run *run) {
    if (!cli_system_is_terminal(run->messages)) {
        return (disperse_progress){0};
    }
    run->progress_due = cli_system_seconds() + 0.5; /* short runs stay silent */
    return (disperse_progress){show_progress, run};
}

/* A closed pipe means that the reader has all it wants, which is no failure. */
static void check_output(cli_run *run) {
    const int error = run->output.error;
    if (error != 0 && error != EPIPE) {
        cli_fail_at(run, run->output.name, 0, "cannot write: %s", strerror(error));
    }
    run->stopped = run->stopped || error != 0;
}

void cli_flush(cli_run *run) {
    clear_progress(run);
    cli_output_flush(&run->output);
    check_output(run);
}

int cli_finish(cli_run *run) {
    cli_flush(run);
    cli_output_close(&run->output, !run->stopped);
    check_output(run);
    if (run->report.algorithm && run->output.error == 0 && run->wants_stats) {
        write_stats(run);
    }
    free(run->extras.buffer);
    while (run->owned_count > 0) {
        free(run->owned[--run->owned_count]);
    }
    free(run->owned);
    return run->exit_code;
}
