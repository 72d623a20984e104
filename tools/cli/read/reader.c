#include "read/reader.h"

#include <stdlib.h>

static void note_header(cli_reader *reader, const cli_record *header) {
    const cli_layout *layout = &reader->layout;
    for (size_t i = 0; i < layout->count && i < CLI_MAX_NAMED; i++) {
        reader->names[i] = cli_name_of(cli_field_at(header, layout->columns[i]));
    }
    const bool has_id = header->filled > 2 && cli_field_is(cli_field_at(header, layout->id), "id");
    size_t known = layout->count + (layout->id != DISPERSE_NONE);
    for (size_t i = header->filled; i-- > 0;) {
        const cli_field name = header->fields[i];
        known += cli_field_is(name, "z m alt altitude elevation height");
        if (has_id && cli_field_is(name, CLI_NAMES_EVENT) &&
            (name.is_json || (i == 0 && layout->id == 1))) {
            reader->is_event_log = true;
            reader->event = i;
        }
    }
    reader->has_other_columns = header->filled > known;
    reader->ball = cli_find_chosen(header, 0, "ball", strlen("ball"));
}

bool cli_settle_columns(cli_reader *reader, cli_record *header, const cli_record *row) {
    cli_source *source = reader->wish.source;
    cli_problem *problem = &reader->problem;
    const size_t line = header ? header->line : row ? row->line : 0;
    problem->text[0] = '\0';
    const bool fits =
        line == 0 || cli_lay_out(&reader->layout, &reader->wish, header, row, problem);
    if (fits && problem->text[0]) {
        cli_warn(source->run, source->name, line, "%s", problem->text);
    }
    if (fits && header) {
        note_header(reader, header);
    }
    if (fits && cli_choose_carried(reader, header)) {
        source->has_layout = true;
        return true;
    }
    free(reader->layout.columns);
    reader->layout = (cli_layout){.id = DISPERSE_NONE};
    return fits || (header && !reader->objects)
               ? cli_fail_at(source->run, source->name, line, "%s", problem->text)
               : cli_source_refuse(source, line, problem->text);
}

bool cli_refuse_width(cli_reader *reader) {
    static const char separators[] = " \t;,|";
    static const char *const names[] = {"spaces", "tabs", "semicolons", "commas", "bars"};
    const cli_layout *layout = &reader->layout;
    const cli_record *row = &reader->row;
    if (row->problem) {
        return cli_problem_is(&reader->problem, "%s", row->problem);
    }
    const char *advice = "";
    if (row->filled > layout->most && layout->id != DISPERSE_NONE) {
        advice = "; a field that holds the separator needs quotes";
    } else if (row->filled == layout->most + 1 && reader->names[0].text[0]) {
        advice = "; a column of row names needs a name in the header";
    }
    return cli_problem_is(
        &reader->problem, "expected %zu column%s between %s, but found %zu in %s%s", layout->most,
        layout->most == 1 ? "" : "s", names[strchr(separators, layout->separator) - separators],
        row->filled, cli_show_record(row).text, advice);
}

void cli_reader_finish(cli_reader *reader) {
    const cli_source *source = reader->wish.source;
    if (reader->decimals.doubted_line > 0) {
        cli_warn(source->run, source->name, reader->decimals.doubted_line,
                 "%s was read with a decimal point, not as thousands; give --decimal point or "
                 "--decimal comma",
                 reader->decimals.doubted.text);
    }
    cli_objects_free(reader->objects);
    free(reader->layout.columns);
    cli_record_free(&reader->row);
    free(reader->carried);
    free(reader->cargo.bytes);
}
