/* Finding the columns that --final wrote, by their exact names. */
#ifndef CLI_READ_STORED_H
#define CLI_READ_STORED_H

#include "read/cells.h"

/* Finds the id and a shape's `stored` columns. False, with the problem, when one is missing or
 * `header` is null. `columns` has room for two points and CLI_MAX_NAMED more. */
bool cli_find_stored(const cli_record *header, const cli_shape *shape, size_t *id, size_t *columns,
                     size_t *count, cli_problem *problem);

#endif
