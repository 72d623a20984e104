/* --resume: the items that --final wrote, read back under their ids.
 *
 *     cli_resume saved = {0};
 *     if (cli_resume_load(run, "*,r", 2, &saved)) {
 *         status = disperse_..._restore(handle, saved.rows.count, ..., saved.handles, &refused);
 *         cli_resume_check(run, &saved, status, refused, "the circle overlaps another");
 *     }
 *     cli_events *events = cli_events_open(run, ..., &ids);
 *     cli_resume_finish(run, &saved, &ids);
 *
 * Without --resume there are no rows, and all of this does nothing. */
#ifndef CLI_READ_RESUME_H
#define CLI_READ_RESUME_H

#include "cargo.h"
#include "read/ids.h"
#include "read/table.h"

/* Starts as zeros. */
typedef struct cli_resume {
    cli_rows rows;
    size_t dimension;     /* of the rows' points; as asked for when there are no rows */
    disperse_id *handles; /* for the command to fill in, one a row */
    bool keeps_cells;     /* set it before loading, for cli_resume_cell */
} cli_resume;

/* `columns` is as shape.h's `stored`, and a `dimension` of 0 leaves that to the file. A missing
 * column, a bad or cut-off row and a repeated id are errors with their line. False once the run
 * has stopped. */
bool cli_resume_load(cli_run *run, const char *columns, size_t dimension, cli_resume *saved);

/* The text of a row in another column; empty when there is none of that name. */
cli_cell cli_resume_cell(const cli_run *run, const cli_resume *saved, size_t row, const char *name);

/* True for DISPERSE_OK. Otherwise stops the run at the line of row `refused`, which may be
 * DISPERSE_NONE. `impossible` says what DISPERSE_IMPOSSIBLE_STATE means for this command. */
bool cli_resume_check(cli_run *run, const cli_resume *saved, disperse_status status, size_t refused,
                      const char *impossible);

/* Puts the ids with their handles, and frees the rest. Call it once the events are open, since
 * they name the columns of --carry, and even after a failure. */
void cli_resume_finish(cli_run *run, cli_resume *saved, cli_ids *ids);

#endif
