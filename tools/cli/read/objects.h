/* JSON objects as the rows of a table: in a sequence such as JSON Lines, in an array, or as GeoJSON
 * features. One object is held at a time. */
#ifndef CLI_READ_OBJECTS_H
#define CLI_READ_OBJECTS_H

#include "read/record.h"
#include "read/shape.h"

typedef struct cli_objects cli_objects;

/* Null unless the source starts as JSON does. `shape` must outlive the result. */
cli_objects *cli_objects_open(cli_source *source, const cli_shape *shape);
void cli_objects_free(cli_objects *objects);

/* As cli_record_peek, with a field for each column. Bad JSON is the record's problem where the next
 * row can be found, and otherwise stops the run. */
bool cli_objects_peek(cli_objects *objects, bool may_read, cli_record *record);

/* Makes the keys of the object last shown the columns, and returns them as a header. */
cli_record *cli_objects_header(cli_objects *objects);

/* Adds a column for a key that only later objects may have. */
void cli_objects_expect(cli_objects *objects, const char *key, size_t length);

#endif
