#include "options.h"

#include "numbers/numbers.h"
#include "suggest.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

const cli_option cli_common_options[] = {
    {"format", CLI_CHOICE, "csv|tsv|svg|jsonl|json|geojson",
     "what to write (default: by the ending of --output, else csv)"},
    {"output", CLI_TEXT, "FILE", "write to FILE, which a failed run leaves as it was"},
    {"stats", CLI_FLAG, NULL, "end standard error with the value, bound and ratio, as JSON"},
    {"quiet", CLI_FLAG, NULL, "write no rows"},
    {"columns", CLI_TEXT, "A,B,...",
     "the columns to read, by name, by number from 1, or by a range such as 2-9"},
    {"id", CLI_TEXT, "COLUMN", "the column of ids, by name or by number from 1"},
    {"carry", CLI_TEXT, "COLUMN,...|all",
     "add these columns of the input to the answer; all is those that are not read"},
    {"raw-text", CLI_FLAG, NULL, "put no apostrophe before text such as =A1, and take none off"},
    {"decimal", CLI_CHOICE, "auto|point|comma", "the decimal mark, where 1,234 is ambiguous"},
    {"keep-going", CLI_FLAG, NULL, "report each bad row, skip it, and exit 1 at the end"},
    {"answer-all", CLI_FLAG, NULL,
     "in a stream, write an error or skip row for each event that has no other answer"},
    {"help", CLI_FLAG, NULL, "show this help"},
    {"version", CLI_FLAG, NULL, "show the version"},
    {0}};

/* The run's options in one sequence; null past its end. */
static const cli_option *option_at(const cli_run *run, size_t index) {
    enum { LISTS = 3 };
    const cli_option *lists[LISTS] = {cli_common_options, run->command->options,
                                      run->command->shared_options};
    size_t at = 0;
    for (size_t list = 0; list < LISTS; list++) {
        for (const cli_option *option = lists[list]; option && option->name; option++) {
            if (at++ == index && index < CLI_MAX_OPTIONS) {
                return option;
            }
        }
    }
    return NULL;
}

static size_t find_option(const cli_run *run, const char *name, size_t length) {
    for (size_t index = 0; option_at(run, index); index++) {
        if (cli_is_word(name, length, option_at(run, index)->name)) {
            return index;
        }
    }
    return DISPERSE_NONE;
}

bool cli_is_declared(const cli_run *run, const char *name) {
    return find_option(run, name, strlen(name)) != DISPERSE_NONE;
}

const char *cli_text(const cli_run *run, const char *name) {
    const size_t index = find_option(run, name, strlen(name));
    if (index == DISPERSE_NONE) {
        fprintf(stderr, "disperse: internal error: --%s is not declared\n", name);
        abort();
    }
    return run->option_values[index];
}

bool cli_given(const cli_run *run, const char *name) {
    return cli_text(run, name) != NULL;
}

static bool parse_amount(const char *text, double *value) {
    return cli_parse_number(text, strlen(text), value) ||
           cli_parse_duration(text, strlen(text), value);
}

double cli_number(const cli_run *run, const char *name, double absent) {
    const char *text = cli_text(run, name);
    double value = absent;
    return text && parse_amount(text, &value) ? value : absent;
}

static cli_time_kind parse_end(const char *text, size_t length, double *value) {
    return cli_parse_number(text, length, value) ? CLI_PLAIN_NUMBER
                                                 : cli_parse_time(text, length, value);
}

/* Times hold colons too, so each is tried until the ends are of one kind. */
bool cli_time_range(cli_run *run, const char *name, double ends[2]) {
    const char *text = cli_text(run, name);
    for (const char *at = text; at && (at = strchr(at, ':')) != NULL; at++) {
        const cli_time_kind kind = parse_end(text, (size_t)(at - text), &ends[0]);
        if (kind != CLI_NO_TIME && kind == parse_end(at + 1, strlen(at + 1), &ends[1])) {
            run->times.kind = kind;
            return true;
        }
    }
    return !text || cli_usage(run, "--%s takes LO:HI, as in 0:10 or 09:00:17:00, not %s", name,
                              cli_show(text, strlen(text)).text);
}

/* Digits are read exactly, and forms such as 1e6 while a double holds them. */
static bool parse_whole(const char *text, uint64_t *whole) {
    if (*text && text[strspn(text, "0123456789")] == '\0') {
        errno = 0;
        *whole = strtoull(text, NULL, 10);
        return errno == 0;
    }
    double value = 0;
    if (!cli_parse_number(text, strlen(text), &value) || value < 0 || value > 0x1p53) {
        return false;
    }
    *whole = (uint64_t)value;
    return value == floor(value);
}

uint64_t cli_whole(const cli_run *run, const char *name, uint64_t absent) {
    const char *text = cli_text(run, name);
    uint64_t value = absent;
    return text && parse_whole(text, &value) ? value : absent;
}

static size_t find_choice(const char *choices, const char *text) {
    for (size_t index = 0;; index++) {
        const size_t length = strcspn(choices, "|");
        if (cli_is_word(choices, length, text)) {
            return index;
        }
        if (choices[length] == '\0') {
            return DISPERSE_NONE;
        }
        choices += length + 1;
    }
}

size_t cli_choice(const cli_run *run, const char *name) {
    const char *text = cli_text(run, name);
    return text ? find_choice(option_at(run, find_option(run, name, strlen(name)))->value, text)
                : 0;
}

bool cli_exclusive(cli_run *run, const char *name, const char *other) {
    return !cli_given(run, name) || !cli_given(run, other) ||
           cli_usage(run, "--%s and --%s cannot be used together", name, other);
}

/* Null when the value is good, and otherwise what it should have been. */
static const char *unmet_need(const cli_option *option, const char *text) {
    double number = 0;
    uint64_t whole = 0;
    const bool is_number = cli_parse_number(text, strlen(text), &number);
    switch (option->kind) {
    case CLI_CHOICE:
        return find_choice(option->value, text) != DISPERSE_NONE ? NULL : option->value;
    case CLI_POSITIVE:
        return is_number && number > 0 ? NULL : "a number above 0";
    case CLI_NOT_NEGATIVE:
        return is_number && number >= 0 ? NULL : "a number, 0 or more";
    case CLI_POSITIVE_TIME:
        return parse_amount(text, &number) && number > 0
                   ? NULL
                   : "a number above 0, or a length of time such as 90s, 15min, 2h, 1d or 24:00";
    case CLI_NOT_NEGATIVE_TIME:
        return parse_amount(text, &number) && number >= 0
                   ? NULL
                   : "a number, 0 or more, or a length of time such as 90s, 15min, 2h, 1d or 24:00";
    case CLI_FRACTION:
        return is_number && number > 0 && number < 1 ? NULL : "a number above 0 and below 1";
    case CLI_WHOLE:
        return parse_whole(text, &whole) ? NULL : "a whole number, 0 or more";
    default:
        return *text ? NULL : option->value;
    }
}

static bool refuse_unknown(cli_run *run, const char *argument, size_t length) {
    const size_t dashes = argument[1] == '-' ? 2 : 1;
    const char *best = NULL;
    for (size_t index = 0; option_at(run, index); index++) {
        cli_suggest(argument + dashes, length - dashes, option_at(run, index)->name, &best);
    }
    const cli_shown shown = cli_show(argument, length);
    return best ? cli_usage(run, "unknown option %s; did you mean --%s?", shown.text, best)
                : cli_usage(run, "%s has no option %s", run->command->name, shown.text);
}

/* Takes one option, and its value from `next` if it needs that. Returns the arguments used, or 0
 * after an error. */
static int take_option(cli_run *run, const char *argument, const char *next) {
    const size_t length = strcspn(argument, "=");
    const size_t index =
        argument[1] == '-' ? find_option(run, argument + 2, length - 2) : DISPERSE_NONE;
    if (index == DISPERSE_NONE) {
        return refuse_unknown(run, argument, length);
    }
    const cli_option *option = option_at(run, index);
    const bool is_joined = argument[length] == '=';
    if (option->kind == CLI_FLAG) {
        run->option_values[index] = "";
        return !is_joined || cli_usage(run, "--%s takes no value", option->name);
    }
    const char *value = is_joined ? argument + length + 1 : next;
    if (!value || (!is_joined && strncmp(value, "--", 2) == 0)) {
        return cli_usage(run, "--%s needs a value: %s", option->name, option->value);
    }
    const char *need = unmet_need(option, value);
    if (need) {
        return cli_usage(run, "--%s takes %s, not %s", option->name, need,
                         cli_show(value, strlen(value)).text);
    }
    if (run->option_values[index] && strcmp(run->option_values[index], value) != 0) {
        return cli_usage(run, "--%s is given twice, with different values", option->name);
    }
    run->option_values[index] = value;
    if (option->kind >= CLI_POSITIVE_TIME) {
        const bool has_unit = cli_parse_duration(value, strlen(value), &(double){0});
        run->times.has_lengths |= has_unit;
        run->times.bare =
            has_unit || cli_number(run, option->name, 0) == 0 ? run->times.bare : option->name;
    }
    return is_joined ? 1 : 2;
}

bool cli_parse_options(cli_run *run, int count, char *const *arguments) {
    bool options_ended = false;
    for (int at = 0; at < count && !run->stopped;) {
        const char *argument = arguments[at];
        if (!options_ended && strcmp(argument, "--") == 0) {
            options_ended = true;
            at++;
        } else if (!options_ended && argument[0] == '-' && argument[1] != '\0') {
            at += take_option(run, argument, at + 1 < count ? arguments[at + 1] : NULL);
        } else if (run->file) {
            cli_usage(run, "only one FILE is read, but %s follows %s",
                      cli_show(argument, strlen(argument)).text,
                      cli_show(run->file, strlen(run->file)).text);
        } else {
            run->file = argument;
            at++;
        }
    }
    return !run->stopped;
}
