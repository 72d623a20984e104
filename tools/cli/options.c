#include "options.h"

#include "numbers/numbers.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

const cli_option cli_common_options[] = {
    {"format", CLI_CHOICE, "csv|tsv|svg|jsonl|json|geojson",
     "what to write (default: by the ending of --output, else csv)"},
    {"output", CLI_TEXT, "FILE", "write to FILE, which a failed run leaves as it was"},
    {"stats", CLI_FLAG, NULL, "end standard error with the value, bound and ratio, as JSON"},
    {"quiet", CLI_FLAG, NULL, "write no rows and no picture"},
    {"columns", CLI_TEXT, "A,B,...",
     "the columns to read, in the command's order: names, numbers from 1, or ranges such as 2-9"},
    {"id", CLI_TEXT, "COLUMN", "the column of ids, by name or by number from 1"},
    {"carry", CLI_TEXT, "COLUMN,...|all",
     "add these columns of the input (or of --among) to the rows; all is those that are not read"},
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

const char *cli_text(const cli_run *run, const char *name) {
    const size_t index = find_option(run, name, strlen(name));
    return index == DISPERSE_NONE ? NULL : run->option_values[index];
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
        const size_t length = strcspn(choices, "| ");
        if (cli_is_word(choices, length, text)) {
            return index;
        }
        if (choices[length] != '|') {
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

bool cli_check_range(cli_run *run, const char *name, double least, double most) {
    const double value = cli_number(run, name, least);
    return (value >= least && value <= most) ||
           cli_usage(run, "--%s must be at %s %s", name, value < least ? "least" : "most",
                     cli_show_number(value < least ? least : most).text);
}

/* The first option of a rule's list that was given, as "--name" or "--name word", passing over the
 * one shown as `except`. Empty if there is none. */
static cli_shown first_given(const cli_run *run, const char *list, const char *except) {
    for (; *list; list += strcspn(list, " "), list += *list == ' ') {
        const size_t length = strcspn(list, "= ");
        const size_t index = find_option(run, list, length);
        const char *value = index == DISPERSE_NONE ? NULL : run->option_values[index];
        const bool is_narrowed = list[length] == '=';
        if (value && (!is_narrowed || find_choice(list + length + 1, value) != DISPERSE_NONE)) {
            cli_shown shown;
            snprintf(shown.text, sizeof shown.text, "--%.*s%s%s", (int)length, list,
                     is_narrowed ? " " : "", is_narrowed ? value : "");
            if (strcmp(shown.text, except) != 0) {
                return shown;
            }
        }
    }
    return (cli_shown){""};
}

/* As "--a or --b". */
static cli_shown show_alternatives(const char *list) {
    cli_shown shown = {"--"};
    for (; *list; list++) {
        const size_t used = strlen(shown.text);
        snprintf(shown.text + used, sizeof shown.text - used, *list == ' ' ? " or --" : "%c",
                 *list);
    }
    return shown;
}

bool cli_check_rules(cli_run *run, const cli_rule *rules) {
    for (const cli_rule *rule = rules; rule && rule->options; rule++) {
        const cli_shown option = first_given(run, rule->options, "");
        const cli_shown given = first_given(run, rule->others, option.text);
        const bool wants_other = rule->kind == CLI_NEEDS || rule->kind == CLI_IDLE_WITHOUT;
        if (!option.text[0] || wants_other == (given.text[0] != '\0')) {
            continue;
        }
        const cli_shown other = wants_other ? show_alternatives(rule->others) : given;
        if (rule->kind == CLI_NOT_WITH || rule->kind == CLI_NEEDS) {
            return cli_usage(
                run, wants_other ? "%s needs %s: %s" : "%s and %s cannot be used together: %s",
                option.text, other.text, rule->reason);
        }
        cli_warn(run, NULL, 0, "%s has no effect %s %s: %s", option.text,
                 wants_other ? "without" : "with", other.text, rule->reason);
    }
    return true;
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
