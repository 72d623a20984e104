/* A subcommand's options: reading them, checking them, and the help on them. */
#ifndef CLI_OPTIONS_H
#define CLI_OPTIONS_H

#include "run.h"

/* These read the option `name`; one that the command does not declare is absent. They search by
 * name, so keep them out of loops. */
bool cli_given(const cli_run *run, const char *name);
const char *cli_text(const cli_run *run, const char *name); /* null when absent */
double cli_number(const cli_run *run, const char *name, double absent);
uint64_t cli_whole(const cli_run *run, const char *name, uint64_t absent);
size_t cli_choice(const cli_run *run, const char *name); /* the word's index; 0 when absent */

/* Reads an option's LO:HI, as numbers or as times (09:00:17:00), which the CLI_TIME columns must
 * then match. Leaves `ends` alone when it is absent. False after a usage error. */
bool cli_time_range(cli_run *run, const char *name, double ends[2]);

/* False, after a usage error, when the option is given with a number outside this range. */
bool cli_check_range(cli_run *run, const char *name, double least, double most);

/* False after a usage error. A command's own rules are checked before it runs. */
bool cli_check_rules(cli_run *run, const cli_rule *rules);

/* For the shared parts. */
extern const cli_option cli_common_options[];

/* Reads a command's arguments into the run; false after a usage error. */
bool cli_parse_options(cli_run *run, int count, char *const *arguments);

/* Keeps in *best whichever of it and `candidate` is the likelier meaning of a misspelt word. It
 * stays null while none is near. */
void cli_suggest(const char *word, size_t length, const char *candidate, const char **best);

/* The help of run->command or, when that is null, a list of `commands`, which ends with null. */
void cli_write_help(cli_run *run, const cli_command *const *commands);

#endif
