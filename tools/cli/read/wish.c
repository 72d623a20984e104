/* How far a row looks like the values that are wanted, or like their names. */
#include "options.h"
#include "read/layout.h"

#include <stdlib.h>

cli_wish cli_wish_for(cli_source *source, const cli_shape *shape, bool is_events) {
    const bool has_options = source->is_main || shape->takes_options;
    return (cli_wish){.source = source,
                      .shape = shape,
                      .is_events = is_events,
                      .has_options = has_options,
                      .columns = has_options ? cli_text(source->run, "columns") : NULL,
                      .id = has_options ? cli_text(source->run, "id") : NULL,
                      .id_names = shape->id_names ? shape->id_names : CLI_NAMES_ID};
}

bool cli_wants_coordinates(const cli_shape *shape) {
    shape = shape->point ? shape->point : shape;
    return shape->names[0] ? strstr(shape->names[0], "lon ") != NULL
                           : cli_shape_is_point(shape) && !shape->is_halfspaces;
}

bool cli_is_value(const cli_shape *shape, const cli_record *record, size_t column) {
    const cli_field field = cli_field_at(record, column);
    return cli_is_numeric(field, record->separator) ||
           (cli_read_point(field, NULL) && cli_wants_coordinates(shape)) ||
           (cli_shape_count(shape, CLI_TIME | CLI_DURATION) > 0 && cli_is_timelike(field));
}

size_t cli_count_values(const cli_shape *shape, const cli_record *record) {
    size_t count = 0;
    for (size_t i = 0; i < record->filled; i++) {
        count += cli_is_value(shape, record, i);
    }
    return count;
}

bool cli_is_numbered_header(const cli_shape *shape, const cli_record *record) {
    const cli_field first = record->fields[0];
    const size_t start = record->filled > 1 ? strtoul(record->fields[1].text, NULL, 10) : 0;
    for (size_t i = 1; i < record->filled; i++) {
        if (!cli_field_is(record->fields[i], cli_show_id(cli_numbered(start + i - 1)).text)) {
            return false;
        }
    }
    const bool heads_ids = cli_is_named(first, "id name index unnamed0");
    const bool has_years = record->filled > 3 && start >= 1900 && start <= 2100 &&
                           !cli_is_numeric(first, record->separator);
    return record->filled > 1 &&
           (start == 0 ? first.length == 0 || heads_ids
                       : cli_shape_is_point(shape) && (heads_ids || has_years));
}

static size_t count_listed(const cli_record *record, const char *list) {
    size_t count = 0;
    for (; *list; list += *list == ',', count++) {
        const size_t length = strcspn(list, ",");
        const bool is_by_number =
            cli_find_chosen(NULL, record->filled, list, length) != DISPERSE_NONE;
        if (is_by_number || cli_find_chosen(record, 0, list, length) == DISPERSE_NONE) {
            return 0;
        }
        list += length;
    }
    return count;
}

static size_t count_named(const cli_wish *wish, const cli_record *record) {
    const cli_shape *shape = wish->shape;
    size_t count = 0;
    for (size_t i = 0; i < cli_shape_width(shape); i++) {
        if (shape->options[i]) {
            const char *list = cli_text(wish->source->run, shape->options[i]);
            count += !cli_is_digit(*list) &&
                     cli_find_chosen(record, 0, list, strcspn(list, ",")) != DISPERSE_NONE;
        } else if (cli_has_named(record, shape->names[i])) {
            count++;
        } else if (!(shape->flags[i] & CLI_OPTIONAL)) {
            return 0;
        }
    }
    return count;
}

size_t cli_count_coordinates(const cli_shape *shape, const cli_record *record) {
    size_t *columns = cli_allocate(record->filled + CLI_MAX_NAMED, sizeof *columns);
    const size_t count =
        cli_find_coordinates(record, shape->is_halfspaces, columns, &(cli_problem){""});
    free(columns);
    return count == DISPERSE_NONE ? 2 : count;
}

size_t cli_names_matched(const cli_wish *wish, const cli_record *record) {
    const size_t count = wish->columns ? count_listed(record, wish->columns)
                         : cli_shape_is_point(wish->shape)
                             ? cli_count_coordinates(wish->shape, record)
                             : count_named(wish, record);
    return count + (count > 0 && cli_has_named(record, wish->id_names));
}
