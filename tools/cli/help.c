/* Help pages. */
#include "options.h"

enum { PAGE_WIDTH = 80, HELP_COLUMN = 24, NAMES_A_LINE = 7 };

/* Writes words from `column` on, breaking lines at spaces and where the text does. */
static void write_wrapped(cli_output *output, const char *text, size_t column, size_t indent) {
    while (*text) {
        const size_t length = strcspn(text, " \n");
        if (column > indent && column + 1 + length > PAGE_WIDTH) {
            cli_output_print(output, "\n");
            column = 0;
        }
        const size_t gap = column < indent ? indent - column : column > indent;
        cli_output_print(output, "%*s%.*s", (int)gap, "", (int)length, text);
        column += gap + length;
        text += length;
        if (*text && *text++ == '\n' && *text) {
            cli_output_print(output, "\n");
            column = 0;
        }
    }
    cli_output_print(output, "\n");
}

static void write_options(cli_output *output, const cli_option *options) {
    for (const cli_option *option = options; option && option->name; option++) {
        const char *value = option->value ? option->value : "";
        cli_output_print(output, "  --%s%s%s", option->name, *value ? " " : "", value);
        size_t column = strlen("  --") + strlen(option->name) + (*value ? 1 + strlen(value) : 0);
        if (column + 2 > HELP_COLUMN) {
            cli_output_print(output, "\n");
            column = 0;
        }
        write_wrapped(output, option->help, column, HELP_COLUMN);
    }
}

static void write_examples(cli_output *output, const char *lines, size_t most) {
    for (; *lines && most > 0; most--) {
        const size_t length = strcspn(lines, "\n");
        cli_output_print(output, "  %.*s\n", (int)length, lines);
        lines += length + (lines[length] == '\n');
    }
}

static void write_overview(cli_output *output, const cli_command *const *commands) {
    cli_output_print(output, "Usage: disperse COMMAND [OPTIONS] [FILE]\n\nExamples:\n");
    for (const cli_command *const *command = commands; *command; command++) {
        write_examples(output, (*command)->example, 2);
    }
    cli_output_print(output, "\n");
    write_wrapped(output,
                  "Places things far apart, packs them and covers them, with a proven bound on how "
                  "far from optimal each answer is. Reads FILE, or standard input when FILE is "
                  "absent or -. The folder examples/ comes with the source.",
                  0, 0);
    cli_output_print(output, "\nCommands:\n");
    for (const cli_command *const *command = commands; *command; command++) {
        cli_output_print(output, "  %-11s", (*command)->name);
        write_wrapped(output, (*command)->summary, 13, 13);
    }
    cli_output_print(output, "\nOptions of every command:\n");
    write_options(output, cli_common_options);
    cli_output_print(output, "\nExit codes: 0 done; 1 bad input, a limit or an I/O failure; 2 bad "
                             "usage;\n3 valid output, but a wish was not met.\n\n"
                             "'disperse COMMAND --help' gives a command's options and examples.\n");
}

void cli_write_help(cli_run *run, const cli_command *const *commands) {
    cli_output *output = &run->output;
    const cli_command *command = run->command;
    if (!command) {
        write_overview(output, commands);
        return;
    }
    cli_output_print(output, "Usage: disperse %s %s\n\nExamples:\n", command->name, command->usage);
    write_examples(output, command->example, SIZE_MAX);
    cli_output_print(output, "\n");
    write_wrapped(output, command->description, 0, 0);
    cli_output_print(output, "\nOptions:\n");
    write_options(output, command->shared_options);
    write_options(output, command->options);
    cli_output_print(output, "\nOptions of every command, which 'disperse --help' explains:");
    for (size_t i = 0; cli_common_options[i].name; i++) {
        cli_output_print(output, "%s --%s", i % NAMES_A_LINE ? "" : "\n ",
                         cli_common_options[i].name);
    }
    cli_output_print(output, "\n");
}
