/* Help pages. */
#ifndef CLI_HELP_H
#define CLI_HELP_H

#include "run.h"

/* The help of run->command or, when that is null, a list of `commands`, which ends with null. */
void cli_write_help(cli_run *run, const cli_command *const *commands);

#endif
