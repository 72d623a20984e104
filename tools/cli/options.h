/* Reading a subcommand's options. */
#ifndef CLI_OPTIONS_H
#define CLI_OPTIONS_H

#include "run.h"

/* These read the option `name`, which the command must have declared. They search by name, so
 * keep them out of loops. */
bool cli_given(const cli_run *run, const char *name);
const char *cli_text(const cli_run *run, const char *name); /* null when absent */
double cli_number(const cli_run *run, const char *name, double absent);
uint64_t cli_whole(const cli_run *run, const char *name, uint64_t absent);
size_t cli_choice(const cli_run *run, const char *name); /* the word's index; 0 when absent */

/* Reads an option's LO:HI, as numbers or as times (09:00:17:00), which the CLI_TIME columns must
 * then match. Leaves `ends` alone when it is absent. False after a usage error. */
bool cli_time_range(cli_run *run, const char *name, double ends[2]);

/* False, after a usage error, when both options were given. */
bool cli_exclusive(cli_run *run, const char *name, const char *other);

/* For the shared parts. */
extern const cli_option cli_common_options[];

bool cli_is_declared(const cli_run *run, const char *name);

/* Reads a command's arguments into the run; false after a usage error. */
bool cli_parse_options(cli_run *run, int count, char *const *arguments);

#endif
