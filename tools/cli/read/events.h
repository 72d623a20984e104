/* The main input as events: `add ID [SIZE]` and `remove ID`. Bad rows, an id added twice and an
 * unknown id removed are reported and skipped here, so a command sees only good events.
 *
 *     cli_ids ids = {0};
 *     cli_events *events = cli_events_open(run, NULL, &ids);
 *     for (cli_event event; cli_events_next(events, &event);) {
 *         if (event.is_add) { ... add it, then cli_ids_put(&ids, event.id, handle) ... }
 *         else { ... remove event.handle ... }
 *     }
 *     cli_events_close(events);
 *
 * Put a rejected item with the handle 0: its removal is then passed over, and it may be added
 * again. The rows that place and pack write are read as the events that caused them. A command
 * that takes sizes also gets `resize ID SIZE`.
 */
#ifndef CLI_READ_EVENTS_H
#define CLI_READ_EVENTS_H

#include "read/ids.h"
#include "read/shape.h"
#include "run.h"

typedef struct cli_event {
    bool is_add, is_resize;
    cli_id id; /* valid until the next event */
    size_t line;
    double size;         /* of an addition or a resize, where the command takes one; finite */
    const double *point; /* of an addition, likewise; valid until the next event */
    disperse_id handle;  /* of a resize, or of a removal, whose id has already left `ids` */
} cli_event;

typedef struct cli_events cli_events;

/* `size_names` is what a header may call an addition's size (see shape.h), or null when there is
 * none. Reads as far as the first event. Never null. */
cli_events *cli_events_open(cli_run *run, const char *size_names, cli_ids *ids);

/* The same for `add ID X Y ...`. `point` must outlive the events. */
cli_events *cli_events_open_points(cli_run *run, const cli_shape *point, cli_ids *ids);

/* The coordinates of those points: as the first event has, or 2 when there is none. */
size_t cli_events_dimension(const cli_events *events);

/* Whether the header gave the size this name, as pack asks of "area". */
bool cli_events_size_named(const cli_events *events, const char *name);

/* False at the end, or once the run has stopped. */
bool cli_events_next(cli_events *events, cli_event *event);

/* The events read so far, good or bad. */
size_t cli_events_count(const cli_events *events);

void cli_events_close(cli_events *events);

#endif
