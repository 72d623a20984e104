/* Subcommands and their options. One declaration gives the parsing, the checks and the help. */
#ifndef CLI_COMMAND_H
#define CLI_COMMAND_H

#include <stdbool.h>

struct cli_run;

/* What an option's value must be. It is checked before the command runs. */
typedef enum cli_option_kind {
    CLI_FLAG,             /* no value */
    CLI_TEXT,             /* anything, such as a path */
    CLI_CHOICE,           /* one of the words in `value`, written "a|b|c" */
    CLI_POSITIVE,         /* a finite number above 0 */
    CLI_NOT_NEGATIVE,     /* a finite number, 0 or more */
    CLI_FRACTION,         /* a number above 0 and below 1 */
    CLI_WHOLE,            /* a whole number, 0 or more */
    CLI_POSITIVE_TIME,    /* as CLI_POSITIVE, or a length of time such as 15min or 24:00 */
    CLI_NOT_NEGATIVE_TIME /* likewise; cli_number gives both in seconds */
} cli_option_kind;

/* Lists of options end with {0}. */
typedef struct cli_option {
    const char *name; /* without the dashes */
    cli_option_kind kind;
    const char *value; /* what the help calls the value; null for a flag */
    const char *help;  /* the help wraps it */
} cli_option;

typedef enum cli_rule_kind {
    CLI_NOT_WITH,    /* a usage error with any of the others */
    CLI_NEEDS,       /* a usage error without one of them */
    CLI_IDLE_WITH,   /* a warning with any of them, that the option has no effect */
    CLI_IDLE_WITHOUT /* the same without one of them */
} cli_rule_kind;

/* How options go together. Both lists are names between spaces, where a choice may be narrowed to
 * some of its words: "offline metric=linf|cosine". Lists of rules end with {0}. */
typedef struct cli_rule {
    const char *options;
    cli_rule_kind kind;
    const char *others;
    const char *reason; /* ends the message; gives the remedy where that is not obvious */
} cli_rule;

typedef struct cli_command {
    const char *name;
    const char *summary;     /* a line for the list of commands */
    const char *usage;       /* what follows "disperse NAME " */
    const char *description; /* what it reads and writes; the help wraps it */
    /* Shell lines that run from the repository root, each under a comment. The overview shows the
     * first pair. */
    const char *example;
    /* Beside those that every command has: --format, --output, --stats and so on. */
    const cli_option *options;
    const cli_option *shared_options; /* a list shared with another command, or null */
    const cli_rule *rules;            /* or null */
    bool is_stream;                   /* it can answer each event at once */
    void (*run)(struct cli_run *run);
} cli_command;

extern const cli_command cli_command_place, cli_command_schedule, cli_command_pack,
    cli_command_cover, cli_command_intervals, cli_command_spread;

#endif
