/* What intervals and spread say of a table that they have solved. */
#ifndef CLI_COMMANDS_VERDICT_H
#define CLI_COMMANDS_VERDICT_H

#include "read/table.h"

/* What was asked for beyond the largest spacing. All zeros for nothing. */
typedef struct cli_aim {
    const char *sized; /* what the rows are called if they have sizes, such as "labels" */
    double separation; /* otherwise */
} cli_aim;

/* Keeps the report for --stats, with the displacement if there is an aim and the witnesses by their
 * ids. For DISPERSE_NOT_REACHED, says by how much the aim was missed. */
void cli_give_verdict(cli_run *run, const cli_rows *rows, cli_aim aim, disperse_status status,
                      const disperse_report *report);

#endif
