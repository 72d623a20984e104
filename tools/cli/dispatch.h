/* From the command line to a subcommand's function. */
#ifndef CLI_DISPATCH_H
#define CLI_DISPATCH_H

#include "run.h"

extern const cli_command *const cli_commands[]; /* ends with null */

/* The whole command. Returns the exit code. */
int cli_main(int count, char *const *arguments, FILE *messages);

#endif
