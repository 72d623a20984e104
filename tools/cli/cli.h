/* Everything a subcommand needs. commands/place.c is a model of an online command, and
 * commands/schedule.c of an offline one.
 *
 * A subcommand is a `const cli_command cli_command_NAME` in commands/NAME.c, declared in command.h
 * and listed in dispatch.c. It declares its options, and the rules by which they go together. Its
 * function reads options (options.h) and input (read/table.h,
 * read/events.h), calls the library, and writes rows (write/rows.h) or a picture (draw/svg.h). It
 * returns nothing: errors are reported to the run (run.h), which then stops the readers and chooses
 * the exit code.
 */
#ifndef CLI_CLI_H
#define CLI_CLI_H

#include "draw/svg.h"
#include "numbers/numbers.h"
#include "options.h"
#include "read/events.h"
#include "read/resume.h"
#include "read/table.h"
#include "region.h"
#include "run.h"
#include "write/rows.h"

#endif
