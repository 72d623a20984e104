/* The columns of --carry: finding them, and packing a row's cells to travel with its id. */
#include "options.h"
#include "read/reader.h"
#include "write/rows.h"

#include <stdlib.h>

static void list_unread(cli_reader *reader) {
    const cli_layout *layout = &reader->layout;
    for (size_t column = 0; column < layout->most; column++) {
        bool is_read = column == layout->id || (reader->is_event_log && column == reader->event);
        for (size_t i = 0; i < layout->count; i++) {
            is_read |= column == layout->columns[i];
        }
        reader->carried[reader->carried_count] = column;
        reader->carried_count += !is_read;
    }
}

/* An empty file has whichever columns are listed. JSON may leave a key out where it has no value,
 * even in the first object. */
static bool list_chosen(cli_reader *reader, const cli_record *header, const char *list) {
    const cli_source *source = reader->wish.source;
    for (const char *at = list; *at; at += *at == ',') {
        const size_t length = strcspn(at, ",");
        if (reader->layout.count == 0) {
            cli_cargo_add(&reader->cargo, (cli_cell){at, length, false});
        } else if (reader->objects && header->count < CLI_MAX_COLUMNS && !cli_is_digit(*at) &&
                   cli_find_chosen(header, 0, at, length) == DISPERSE_NONE) {
            cli_warn(source->run, source->name, header->line,
                     "--carry: the first object has no key %s", cli_show(at, length).text);
            cli_objects_expect(reader->objects, at, length);
            reader->layout.most = header->count;
        }
        at += length;
    }
    return reader->layout.count == 0 ||
           cli_list_chosen(header, reader->layout.most, "carry", list, reader->carried,
                           &reader->carried_count, CLI_MAX_COLUMNS, &reader->problem);
}

bool cli_choose_carried(cli_reader *reader, const cli_record *header) {
    cli_source *source = reader->wish.source;
    cli_run *run = source->run;
    const bool is_stored = reader->wish.shape->stored;
    const bool is_carried = reader->wish.shape->is_carried;
    if (!(run->columns.awaits_names ? source->is_main || is_carried || is_stored
                                    : is_carried && is_stored)) {
        return true;
    }
    reader->carried = cli_allocate(CLI_MAX_COLUMNS + 1, sizeof *reader->carried);
    cli_cargo_clear(&reader->cargo);
    source->carries_all = is_stored || strcmp(cli_text(run, "carry"), "all") == 0;
    if (source->carries_all) {
        list_unread(reader);
    } else if (!list_chosen(reader, header, cli_text(run, "carry"))) {
        return false;
    }
    for (size_t i = 0; i < reader->carried_count; i++) {
        const size_t column = reader->carried[i];
        char number[32];
        cli_id name =
            cli_named(number, (size_t)snprintf(number, sizeof number, "column%zu", column + 1));
        if (header && header->fields[column].length > 0) {
            name = cli_field_id(header->fields[column], run->is_raw);
        }
        cli_cargo_add(&reader->cargo, (cli_cell){name.text, name.length, false});
    }
    const char *names = reader->cargo.bytes;
    const char *resumed = run->columns.resumed_names;
    if (is_stored) {
        run->columns.resumed_names = cli_copy(names, cli_cargo_size(names));
    } else {
        const bool is_unknown = reader->layout.count == 0 && source->carries_all;
        cli_put_carried_names(run, is_unknown && resumed ? resumed : names);
    }
    return true;
}

const char *cli_pack_carried(cli_reader *reader) {
    cli_cargo_clear(&reader->cargo);
    for (size_t i = 0; i < reader->carried_count; i++) {
        const cli_field field = cli_field_at(&reader->row, reader->carried[i]);
        const cli_id text = cli_field_id(field, reader->wish.source->run->is_raw);
        cli_cargo_add(&reader->cargo, (cli_cell){text.text, text.length, field.is_typed});
    }
    return reader->cargo.bytes;
}
