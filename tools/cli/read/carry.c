#include "read/carry.h"

#include "options.h"
#include "write/rows.h"

#include <stdlib.h>
#include <string.h>

static void list_unread(cli_layout *layout, bool *is_read) {
    for (size_t i = 0; i <= layout->count; i++) {
        const size_t column = i < layout->count ? layout->columns[i] : layout->id;
        is_read[column < layout->most ? column : layout->most] = true;
    }
    is_read[layout->event] |= layout->is_event_log;
    for (size_t column = 0; column < layout->most; column++) {
        layout->carried[layout->carried_count] = column;
        layout->carried_count += !is_read[column];
    }
}

/* JSON may leave a key out where it has no value, even in the first object. */
static void expect_keys(cli_layout *layout, cli_source *source, const cli_record *header,
                        const char *list) {
    for (; *list && header->count < CLI_MAX_COLUMNS; list += *list == ',') {
        const size_t length = strcspn(list, ",");
        if (!cli_is_digit(*list) && cli_find_chosen(header, 0, list, length) == DISPERSE_NONE) {
            cli_warn(source->run, source->name, header->line,
                     "--carry: the first object has no key %s", cli_show(list, length).text);
            cli_objects_expect(layout->objects, list, length);
            layout->most = header->count;
        }
        list += length;
    }
}

bool cli_choose_carried(cli_layout *layout, cli_source *source, const cli_wish *wish,
                        const cli_record *header, cli_problem *problem) {
    cli_run *run = source->run;
    const bool is_stored = wish->shape->stored;
    const bool is_carried = wish->shape->is_carried;
    if (!(run->columns.awaits_names ? source->is_main || is_carried || is_stored
                                    : is_carried && is_stored)) {
        return true;
    }
    const char *list = is_stored ? "all" : cli_text(run, "carry");
    layout->carried = cli_allocate(CLI_MAX_COLUMNS + 1, sizeof *layout->carried);
    source->carries_all = strcmp(list, "all") == 0;
    if (layout->objects && header && !source->carries_all) {
        expect_keys(layout, source, header, list);
    }
    if (source->carries_all) {
        bool *is_read = cli_allocate(layout->most + 1, sizeof *is_read);
        list_unread(layout, is_read);
        free(is_read);
    } else if (layout->count > 0 &&
               !cli_list_chosen(header, layout->most, "carry", list, layout->carried,
                                &layout->carried_count, CLI_MAX_COLUMNS, problem)) {
        return false;
    }
    cli_cargo_clear(&layout->cargo);
    for (size_t i = 0; i < layout->carried_count; i++) {
        const size_t column = layout->carried[i];
        char number[32];
        cli_id name =
            cli_named(number, (size_t)snprintf(number, sizeof number, "column%zu", column + 1));
        if (header && header->fields[column].length > 0) {
            name = cli_field_id(header->fields[column], run->is_raw);
        }
        cli_cargo_add(&layout->cargo, (cli_cell){name.text, name.length, false});
    }
    /* An empty file has whichever columns are asked for. */
    for (; layout->count == 0 && *list && !source->carries_all; list += *list == ',') {
        cli_cargo_add(&layout->cargo, (cli_cell){list, strcspn(list, ","), false});
        list += strcspn(list, ",");
    }
    const char *resumed = run->columns.resumed_names;
    if (is_stored) {
        run->columns.resumed_names =
            cli_copy(layout->cargo.bytes, cli_cargo_size(layout->cargo.bytes));
    } else {
        const bool is_unknown = layout->count == 0 && strcmp(list, "all") == 0;
        cli_put_carried_names(run, is_unknown && resumed ? resumed : layout->cargo.bytes);
    }
    return true;
}

const char *cli_pack_carried(cli_layout *layout, const cli_run *run, const cli_record *row) {
    cli_cargo_clear(&layout->cargo);
    for (size_t i = 0; i < layout->carried_count; i++) {
        const cli_field field = cli_field_at(row, layout->carried[i]);
        const cli_id text = cli_field_id(field, run->is_raw);
        cli_cargo_add(&layout->cargo, (cli_cell){text.text, text.length, field.is_typed});
    }
    return layout->cargo.bytes;
}
