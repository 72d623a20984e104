#include "read/events.h"

#include "read/reader.h"
#include "write/rows.h"

#include <stdlib.h>

enum { WORD, SIZE };

struct cli_events {
    cli_source source;
    cli_shape shape;
    cli_reader reader;
    cli_ids *ids;
    cli_id last_id;  /* of the event that the command has; CLI_NO_ID if none */
    size_t refusals; /* of the run, when the command got it */
    double point[CLI_MAX_DIMENSION];
};

static cli_events *open_events(cli_run *run, const char *size_names, const cli_shape *point,
                               cli_ids *ids) {
    cli_events *events = cli_allocate(1, sizeof *events);
    events->shape =
        (cli_shape){.names = {CLI_NAMES_EVENT "; command type", size_names}, .point = point};
    events->ids = ids;
    cli_source_open(&events->source, run, NULL);
    cli_reader_start(&events->reader, &events->source, &events->shape, true);
    return events;
}

cli_events *cli_events_open(cli_run *run, const char *size_names, cli_ids *ids) {
    return open_events(run, size_names, NULL, ids);
}

cli_events *cli_events_open_points(cli_run *run, const cli_shape *point, cli_ids *ids) {
    return open_events(run, NULL, point, ids);
}

size_t cli_events_dimension(const cli_events *events) {
    return events->reader.layout.count > 0 ? events->reader.layout.count - 1 : 2;
}

bool cli_events_size_named(const cli_events *events, const char *name) {
    return strcmp(events->reader.names[SIZE].text, name) == 0;
}

size_t cli_events_count(const cli_events *events) {
    return events->reader.count;
}

/* The rows that pack writes have more words: a rejection was an addition, or a resize if the id is
 * present, and the others are passed over like a move, which was no event at all. So is a resize,
 * by a command without sizes. */
static cli_event_word word_of(const cli_events *events, cli_id id) {
    cli_event_word word =
        cli_event_word_of(cli_field_at(&events->reader.row, events->reader.layout.columns[WORD]));
    const bool is_log = events->reader.is_event_log;
    disperse_id handle = 0;
    if (word == CLI_WORD_REJECT && is_log) {
        word = cli_ids_find(events->ids, id, &handle) && handle ? CLI_WORD_RESIZE : CLI_WORD_ADD;
    }
    const cli_event_word last = events->shape.names[SIZE] ? CLI_WORD_RESIZE : CLI_WORD_REMOVE;
    return word <= last || word == CLI_WORD_OTHER ? word : is_log ? CLI_WORD_MOVE : CLI_WORD_OTHER;
}

static bool parse(cli_events *events, cli_event_word word, cli_event *event) {
    cli_reader *reader = &events->reader;
    const cli_layout *layout = &reader->layout;
    if (word == CLI_WORD_OTHER && !reader->row.problem) {
        const cli_field field = cli_field_at(&reader->row, layout->columns[WORD]);
        const bool is_uncut = field.length > 0 && strcspn(field.text, " ,;\t\n") < field.length;
        return cli_problem_is(&reader->problem, "%s is not an event: expected add%s or remove%s",
                              cli_show_field(field).text,
                              events->shape.names[SIZE] ? ", resize" : "",
                              is_uncut ? ", then the separator that the first row has" : "");
    }
    if (!cli_check_width(reader, 0)) {
        return false;
    }
    if (event->id.length == 0) {
        return cli_problem_is(&reader->problem, "the event has no id");
    }
    if (word == CLI_WORD_REMOVE || layout->count == SIZE) {
        return true;
    }
    if (events->shape.point) {
        event->point = events->point;
        return cli_check_width(reader, layout->least) && cli_read_values(reader, events->point);
    }
    if (cli_field_at(&reader->row, layout->columns[SIZE]).length == 0) {
        return cli_problem_is(&reader->problem, "the %s of %s has no size",
                              event->is_add ? "addition" : "resize", cli_show_id(event->id).text);
    }
    return cli_read_values(reader, &event->size);
}

static bool match_id(cli_ids *ids, cli_event *event, cli_problem *problem) {
    if (event->is_add) {
        return !cli_ids_find(ids, event->id, &event->handle) || event->handle == 0 ||
               cli_problem_is(problem, "the id %s is already present", cli_show_id(event->id).text);
    }
    return (event->is_resize ? cli_ids_find(ids, event->id, &event->handle)
                             : cli_ids_take(ids, event->id, &event->handle)) ||
           cli_problem_is(problem, "the id %s is unknown or already removed",
                          cli_show_id(event->id).text);
}

bool cli_events_next(cli_events *events, cli_event *event) {
    cli_source *source = &events->source;
    cli_reader *reader = &events->reader;
    if (cli_is_id(events->last_id) && source->run->refusals > events->refusals) {
        cli_put_unanswered(source->run, "error", events->last_id);
    }
    events->last_id = CLI_NO_ID;
    while (cli_peek_row(reader, true)) {
        cli_record_skip(source, &reader->row);
        const cli_id id = cli_id_of_row(reader, 0);
        const cli_event_word word = word_of(events, id);
        *event = (cli_event){.is_add = word == CLI_WORD_ADD,
                             .is_resize = word == CLI_WORD_RESIZE,
                             .id = id,
                             .line = reader->row.line};
        if (word == CLI_WORD_MOVE) {
            cli_put_unanswered(source->run, "skip", event->id);
            continue;
        }
        reader->count++;

        if (!parse(events, word, event) || !match_id(events->ids, event, &reader->problem)) {
            cli_source_refuse_item(source, event->line, event->id, reader->problem.text);
        } else if (event->is_add || event->handle != 0) {
            events->last_id = id;
            events->refusals = source->run->refusals;
            return true;
        } else {
            cli_put_unanswered(source->run, "skip", event->id);
        }
    }
    return false;
}

void cli_events_close(cli_events *events) {
    if (events) {
        cli_reader_finish(&events->reader);
        cli_source_close(&events->source);
        free(events);
    }
}
