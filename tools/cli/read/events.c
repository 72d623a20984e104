#include "read/events.h"

#include "read/carry.h"
#include "write/rows.h"

#include <stdlib.h>
#include <string.h>

enum { WORD, SIZE };

struct cli_events {
    cli_source source;
    cli_shape shape;
    cli_layout layout;
    cli_decimals decimals;
    cli_record record;
    cli_ids *ids;
    size_t count;
    cli_id last_id;      /* of the event that the command has; CLI_NO_ID if none */
    size_t refusals;     /* of the run, when the command got it */
    cli_problem problem; /* of the last bad row */
    double point[CLI_MAX_DIMENSION];
};

static cli_events *open_events(cli_run *run, const char *size_names, const cli_shape *point,
                               cli_ids *ids) {
    cli_events *events = cli_allocate(1, sizeof *events);
    events->shape =
        (cli_shape){.names = {CLI_NAMES_EVENT "; command type", size_names}, .point = point};
    events->decimals = cli_decimals_start(run);
    events->ids = ids;
    cli_source_open(&events->source, run, NULL);
    cli_wish wish = cli_wish_for(&events->source, &events->shape);
    wish.is_events = true;
    cli_read_layout(&events->layout, &wish, &events->source);
    events->count = events->layout.refused;
    return events;
}

cli_events *cli_events_open(cli_run *run, const char *size_names, cli_ids *ids) {
    return open_events(run, size_names, NULL, ids);
}

cli_events *cli_events_open_points(cli_run *run, const cli_shape *point, cli_ids *ids) {
    return open_events(run, NULL, point, ids);
}

size_t cli_events_dimension(const cli_events *events) {
    return events->layout.count > 0 ? events->layout.count - 1 : 2;
}

bool cli_events_size_named(const cli_events *events, const char *name) {
    return strcmp(events->layout.names[SIZE].text, name) == 0;
}

size_t cli_events_count(const cli_events *events) {
    return events->count;
}

/* The rows that pack writes have more words: a rejection was an addition, or a resize if the id is
 * present, and the others are passed over like a move, which was no event at all. So is a resize,
 * by a command without sizes. */
static cli_event_word word_of(const cli_events *events, cli_id id) {
    cli_event_word word =
        cli_event_word_of(cli_field_at(&events->record, events->layout.columns[WORD]));
    const bool is_log = events->layout.is_event_log;
    disperse_id handle = 0;
    if (word == CLI_WORD_REJECT && is_log) {
        word = cli_ids_find(events->ids, id, &handle) && handle ? CLI_WORD_RESIZE : CLI_WORD_ADD;
    }
    const cli_event_word last = events->shape.names[SIZE] ? CLI_WORD_RESIZE : CLI_WORD_REMOVE;
    return word <= last || word == CLI_WORD_OTHER ? word : is_log ? CLI_WORD_MOVE : CLI_WORD_OTHER;
}

static bool parse(cli_events *events, cli_event_word word, cli_event *event, cli_problem *problem) {
    const cli_layout *layout = &events->layout;
    const cli_record *record = &events->record;
    const bool has_sizes = events->shape.names[SIZE];
    if (word == CLI_WORD_OTHER && !record->problem) {
        const cli_field field = cli_field_at(record, layout->columns[WORD]);
        const bool is_uncut = field.length > 0 && strcspn(field.text, " ,;\t\n") < field.length;
        return cli_problem_is(problem, "%s is not an event: expected add%s or remove%s",
                              cli_show(field.text, field.length).text, has_sizes ? ", resize" : "",
                              is_uncut ? ", then the separator that the first row has" : "");
    }
    if (!cli_check_width(layout, 0, record, problem)) {
        return false;
    }
    if (event->id.length == 0) {
        return cli_problem_is(problem, "the event has no id");
    }
    if (word == CLI_WORD_REMOVE || layout->count == SIZE) {
        return true;
    }
    if (events->shape.point) {
        event->point = events->point;
        return cli_check_width(layout, layout->least, record, problem) &&
               cli_read_cells(events->source.run, record, &layout->columns[SIZE], NULL,
                              layout->count - 1, &events->decimals, events->point, problem);
    }
    if (cli_field_at(record, layout->columns[SIZE]).length == 0) {
        return cli_problem_is(problem, "the %s of %s has no size",
                              event->is_add ? "addition" : "resize", cli_show_id(event->id).text);
    }
    return cli_read_cells(events->source.run, record, &layout->columns[SIZE], NULL, 1,
                          &events->decimals, &event->size, problem);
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
    if (cli_is_id(events->last_id) && source->run->refusals > events->refusals) {
        cli_put_unanswered(source->run, "error", events->last_id);
    }
    events->last_id = CLI_NO_ID;
    while (events->layout.count > 0 &&
           cli_peek_row(&events->layout, source, true, &events->record)) {
        cli_record_skip(source, &events->record);
        const cli_id id = cli_id_of_row(&events->layout, source->run, &events->record, 0);
        const cli_event_word word = word_of(events, id);
        *event = (cli_event){.is_add = word == CLI_WORD_ADD,
                             .is_resize = word == CLI_WORD_RESIZE,
                             .id = id,
                             .line = events->record.line};
        if (word == CLI_WORD_MOVE) {
            cli_put_unanswered(source->run, "skip", event->id);
            continue;
        }
        events->count++;

        if (!parse(events, word, event, &events->problem) ||
            !match_id(events->ids, event, &events->problem)) {
            cli_source_refuse_item(source, event->line, event->id, events->problem.text);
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
        cli_decimals_finish(&events->decimals, &events->source);
        cli_source_close(&events->source);
        cli_layout_free(&events->layout);
        cli_record_free(&events->record);
        free(events);
    }
}
