#include "dispatch.h"

#include "help.h"
#include "options.h"
#include "suggest.h"

#include <string.h>

enum { FORMAT_CSV, FORMAT_JSONL, FORMAT_SVG };

const cli_command *const cli_commands[] = {&cli_command_place,
                                           &cli_command_schedule,
                                           &cli_command_pack,
                                           &cli_command_cover,
                                           &cli_command_intervals,
                                           &cli_command_spread,
                                           NULL};

static bool find_command(cli_run *run, const char *name) {
    const char *best = NULL;
    for (const cli_command *const *command = cli_commands; *command; command++) {
        if (strcmp(name, (*command)->name) == 0) {
            run->command = *command;
            return true;
        }
        cli_suggest(name, strlen(name), (*command)->name, &best);
    }
    const cli_shown shown = cli_show(name, strlen(name));
    if (name[0] == '-') {
        return cli_usage(run, "the command comes first, before %s", shown.text);
    }
    return best ? cli_usage(run, "unknown command %s; did you mean %s?", shown.text, best)
                : cli_usage(run, "unknown command %s", shown.text);
}

/* Help and the version are given whatever else is on the line. */
static bool asks_for(const char *option, int count, char *const *arguments) {
    for (int at = 1; at < count && strcmp(arguments[at], "--") != 0; at++) {
        if (strcmp(arguments[at], option) == 0) {
            return true;
        }
    }
    return false;
}

static bool open_output(cli_run *run, const char *path) {
    return cli_output_open(&run->output, path) ||
           cli_fail_at(run, path, 0, "cannot write: %s", strerror(run->output.error));
}

static size_t chosen_format(const cli_run *run) {
    const char *path = cli_text(run, "output");
    const char *ending = path ? strrchr(path, '.') : NULL;
    const size_t format =
        ending ? cli_rank_in(ending, strlen(ending), ".csv; .jsonl .ndjson; .svg") : DISPERSE_NONE;
    return cli_given(run, "format") || format == DISPERSE_NONE ? cli_choice(run, "format") : format;
}

static void run_command(cli_run *run) {
    const size_t format = chosen_format(run);
    const bool is_quiet = cli_given(run, "quiet");
    run->writes_rows = !is_quiet && format != FORMAT_SVG;
    run->draws = !is_quiet && format == FORMAT_SVG;
    run->columns.is_json = format == FORMAT_JSONL;
    run->wants_stats = cli_given(run, "stats");
    run->keeps_going = cli_given(run, "keep-going");
    if (cli_exclusive(run, "quiet", "output") && open_output(run, cli_text(run, "output"))) {
        run->command->run(run);
    }
}

int cli_main(int count, char *const *arguments, FILE *messages) {
    cli_run run = {.messages = messages};
    const char *first = count > 1 ? arguments[1] : NULL;
    if (!first) {
        cli_usage(&run, "a command is needed");
    } else if (asks_for("--version", count, arguments)) {
        open_output(&run, NULL);
        cli_output_print(&run.output, "disperse %s\n", disperse_version());
    } else if (strcmp(first, "help") == 0 || asks_for("--help", count, arguments) ||
               asks_for("-h", count, arguments)) {
        const char *topic = strcmp(first, "help") != 0 ? first : count > 2 ? arguments[2] : "-";
        if (topic[0] == '-' || find_command(&run, topic)) {
            open_output(&run, NULL);
            cli_write_help(&run, cli_commands);
        }
    } else if (find_command(&run, first) && cli_parse_options(&run, count - 2, arguments + 2)) {
        run_command(&run);
    }
    return cli_finish(&run);
}
