#include "write/rows.h"

#include "cargo.h"
#include "numbers/numbers.h"
#include "write/quoting.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A lead this short is copied at a fixed size, which needs no call. */
enum { SHORT_LEAD = 16 };

struct cli_column {
    char *name;
    char *lead; /* what comes before each value: a separator, or in JSON its key */
    size_t name_length, lead_length;
};

/* What starts and ends a row. In a list, every row but the first also has a comma before it. */
static const struct {
    const char *start, *end;
} frames[] = {[CLI_CSV] = {"", "\n"},
              [CLI_TSV] = {"", "\n"},
              [CLI_JSONL] = {"{", "}\n"},
              [CLI_JSON] = {"\n{", "}"},
              [CLI_GEOJSON] = {"\n{\"type\":\"Feature\",\"properties\":{", "}"}};

static bool is_json(const cli_run *run) {
    return run->columns.format >= CLI_JSONL;
}

static char separator_of(const cli_run *run) {
    return run->columns.format == CLI_TSV ? '\t' : ',';
}

static char *format_text(const cli_run *run, char *out, const char *text, size_t length) {
    return is_json(run) ? cli_format_json_id(out, text, length)
                        : cli_format_csv_text(out, text, length, separator_of(run), run->is_raw);
}

static size_t find_column(const cli_run *run, const char *name, size_t length) {
    for (size_t i = 0; i < run->columns.count + run->columns.carried_count; i++) {
        if (run->columns.list[i].name_length == length &&
            cli_is_word(run->columns.list[i].name, length, name)) {
            return i;
        }
    }
    return DISPERSE_NONE;
}

/* Sets the column after the last, for the caller to count. A name that is taken, in any case, as
 * databases see it, gets _in. */
static void add_column(cli_run *run, const char *name, size_t length) {
    char *room = cli_array(run, length + CLI_NUMBER_ROOM + sizeof "_in", 1);
    struct cli_column column = {memcpy(room, name, length), NULL, length, 0};
    for (size_t tries = 1; find_column(run, column.name, column.name_length) != DISPERSE_NONE;
         tries++) {
        char *end = cli_append(column.name + length, "_in");
        end = tries > 1 ? cli_format_count(end, tries + run->columns.repeats++) : end;
        *end = '\0';
        column.name_length = (size_t)(end - column.name);
    }
    const size_t index = run->columns.count + run->columns.carried_count;
    const char *start =
        index == 0 ? frames[run->columns.format].start : (const char[]){separator_of(run), '\0'};
    column.lead =
        cli_array(run, strlen(start) + cli_id_room(cli_named(column.name, column.name_length)), 1);
    char *end = cli_append(column.lead, start);
    if (is_json(run)) {
        end = cli_append(format_text(run, end, column.name, column.name_length), ":");
    }
    column.lead_length = (size_t)(end - column.lead);
    CLI_RESERVE(run->columns.list, run->columns.capacity, index + 1);
    run->columns.list[index] = column;
}

static void add_axes(cli_run *run, const char *prefix, size_t length, size_t dimension) {
    for (size_t axis = 0; axis < dimension; axis++, run->columns.count++) {
        cli_shown name = cli_axis_name(prefix, length, axis, dimension);
        if (run->has_degrees) {
            cli_append(name.text + length, axis == 0 ? "lon" : "lat");
        }
        add_column(run, name.text, strlen(name.text));
    }
}

static void add_columns(cli_run *run, const char *names, size_t dimension) {
    while (*names) {
        const size_t length = strcspn(names, ",");
        if (names[length - 1] == '*') {
            add_axes(run, names, length - 1, dimension);
        } else {
            add_column(run, names, length);
            run->columns.count++;
        }
        names += length + (names[length] == ',');
    }
}

/* Writes the header once both the command's names and the carried ones are known. */
static void open_rows(cli_run *run) {
    struct cli_columns *columns = &run->columns;
    if (columns->count == 0 || columns->awaits_names || columns->is_open || run->stopped) {
        return;
    }
    cli_cell name;
    for (size_t at = 0; cli_cargo_next(columns->carried_names, &at, &name);
         columns->carried_count++) {
        add_column(run, name.text, name.length);
    }
    const size_t count = is_json(run) ? 0 : columns->count + columns->carried_count;
    for (size_t i = 0; i < count; i++) {
        const cli_id text = cli_named(columns->list[i].name, columns->list[i].name_length);
        char *out = cli_output_room(&run->output, cli_id_room(text));
        cli_output_advance(&run->output, format_text(run, out, text.text, text.length));
        cli_output_print(&run->output, "%c", i + 1 < count ? separator_of(run) : '\n');
    }
    if (columns->format >= CLI_JSON) {
        cli_output_print(
            &run->output, "%s[",
            columns->format == CLI_JSON ? "" : "{\"type\":\"FeatureCollection\",\"features\":");
    }
    columns->is_plain = columns->format < CLI_JSON && columns->carried_count == 0;
    for (columns->is_open = true; columns->owed_errors > 0; columns->owed_errors--) {
        cli_put_unanswered(run, "error", CLI_NO_ID);
    }
}

void cli_put_header(cli_run *run, const char *before, size_t dimension, const char *after) {
    if (!run->writes_rows) {
        return;
    }
    add_columns(run, before, dimension);
    add_axes(run, "", 0, dimension);
    add_columns(run, after, dimension);
    if (run->columns.format == CLI_GEOJSON) {
        const size_t lat = find_column(run, "lat", strlen("lat"));
        const size_t y = lat != DISPERSE_NONE ? lat : find_column(run, "y", strlen("y"));
        if (y == DISPERSE_NONE || find_column(run, "z", strlen("z")) != DISPERSE_NONE) {
            run->writes_rows =
                cli_usage(run, "GeoJSON needs two coordinates; --format json takes any number");
        }
        run->columns.point_column = y - 1;
    }
    open_rows(run);
}

void cli_put_carried_names(cli_run *run, const char *names) {
    run->columns.carried_names = cli_copy(names, cli_cargo_size(names));
    run->columns.awaits_names = false;
    open_rows(run);
}

/* Writes what comes before a value of up to `size` bytes, and returns where to put that. There is
 * room after it for the end of a plain row. */
static inline char *begin_value(cli_run *run, size_t size) {
    const struct cli_column *column = &run->columns.list[run->columns.next];
    char *out = cli_output_room(&run->output, column->lead_length + SHORT_LEAD + size);
    memcpy(out, column->lead, SHORT_LEAD);
    if (column->lead_length > SHORT_LEAD) {
        memcpy(out, column->lead, column->lead_length);
    }
    return out + column->lead_length;
}

static void write_carried(cli_run *run) {
    struct cli_columns *columns = &run->columns;
    for (size_t at = 0; columns->next < columns->count + columns->carried_count; columns->next++) {
        cli_cell cell = {"", 0, true};
        cli_cargo_next(columns->carried, &at, &cell);
        char *out = begin_value(run, cli_id_room(cli_named(cell.text, cell.length)));
        if (!cell.is_typed || !is_json(run)) {
            out = format_text(run, out, cell.text, cell.length);
        } else {
            out = cell.length > 0 ? (char *)memcpy(out, cell.text, cell.length) + cell.length
                                  : cli_append(out, "null");
        }
        cli_output_advance(&run->output, out);
    }
    columns->carried = NULL;
}

static void write_geometry(cli_run *run) {
    const double *point = run->columns.point;
    if (isfinite(point[0]) && isfinite(point[1])) {
        cli_output_print(&run->output,
                         ",\"geometry\":{\"type\":\"Point\",\"coordinates\":[%s,%s]}}",
                         cli_show_number(point[0]).text, cli_show_number(point[1]).text);
    } else {
        cli_output_print(&run->output, ",\"geometry\":null}");
    }
}

static void end_any_row(cli_run *run) {
    struct cli_columns *columns = &run->columns;
    if (!columns->is_open) {
        run->output.used = 0;
        run->writes_rows = cli_usage(run, "--carry takes columns of the input, but none is read");
        return;
    }
    write_carried(run);
    const char *end = frames[columns->format].end;
    cli_output_write(&run->output, end, strlen(end));
    if (columns->format == CLI_GEOJSON) {
        write_geometry(run);
    }
    if (columns->format >= CLI_JSON && !columns->has_rows) {
        struct cli_column *first = columns->list;
        memmove(first->lead + 1, first->lead, first->lead_length++);
        first->lead[0] = ',';
        columns->has_rows = true;
    }
}

static inline void end_value(cli_run *run, char *out) {
    struct cli_columns *columns = &run->columns;
    if (++columns->next < columns->count) {
        cli_output_advance(&run->output, out);
        return;
    }
    if (columns->is_plain) {
        *out = '}';
        out += is_json(run);
        *out++ = '\n';
    }
    cli_output_advance(&run->output, out);
    if (!columns->is_plain) {
        end_any_row(run);
    }
    columns->next = 0;
    if (run->output.used >= CLI_OUTPUT_BLOCK) {
        cli_flush(run);
    }
}

void cli_put_numbers(cli_run *run, const double *values, size_t count) {
    struct cli_columns *columns = &run->columns;
    for (const double *value = values; count-- > 0 && run->writes_rows; value++) {
        if (columns->format == CLI_GEOJSON && columns->next - columns->point_column < 2) {
            columns->point[columns->next - columns->point_column] = *value;
            end_value(run, cli_output_room(&run->output, 0));
            continue;
        }
        char *out = begin_value(run, CLI_NUMBER_ROOM);
        end_value(run, isfinite(*value) ? cli_format_number(out, *value)
                       : is_json(run)   ? cli_append(out, "null")
                                        : out);
    }
}

void cli_put_blanks(cli_run *run, size_t count) {
    for (size_t i = 0; i < count; i++) {
        cli_put_numbers(run, (const double[]){NAN}, 1);
    }
}

void cli_put_bare_id(cli_run *run, const char *text, size_t length) {
    const cli_id id = cli_named(text, length);
    if (!cli_is_id(id)) {
        cli_put_blanks(run, 1);
    } else if (!text && !is_json(run)) {
        cli_put_count(run, length);
    } else if (run->writes_rows) {
        end_value(run, format_text(run, begin_value(run, cli_id_room(id)), text, length));
    }
}

void cli_put_word(cli_run *run, const char *word) {
    if (run->writes_rows) {
        char *out = begin_value(run, CLI_NUMBER_ROOM + 2);
        *out = '"';
        out = cli_append(out + is_json(run), word);
        *out = '"';
        end_value(run, out + is_json(run));
    }
}

void cli_put_count(cli_run *run, uint64_t count) {
    if (run->writes_rows) {
        end_value(run, cli_format_count(begin_value(run, CLI_NUMBER_ROOM), count));
    }
}

void cli_put_time(cli_run *run, double seconds) {
    if (run->times.kind < CLI_TIME_OF_DAY || !isfinite(seconds)) {
        cli_put_numbers(run, &seconds, 1);
        return;
    }
    char text[CLI_NUMBER_ROOM];
    *cli_format_time(text, seconds, run->times.kind) = '\0';
    cli_put_word(run, text);
}

void cli_put_unanswered(cli_run *run, const char *word, cli_id id) {
    if (!run->answers_all || run->stopped) {
        return;
    }
    if (!run->columns.is_open) {
        run->columns.owed_errors++;
        return;
    }
    /* The word takes the first column beside the id: event, or cover's ball. */
    const size_t id_column = find_column(run, "id", strlen("id"));
    for (size_t i = 0; i < run->columns.count; i++) {
        if (i == id_column) {
            cli_put_id(run, id);
        } else if (i < 2) {
            cli_put_word(run, word);
        } else {
            cli_put_blanks(run, 1);
        }
    }
}

void cli_end_rows(cli_run *run) {
    struct cli_columns *columns = &run->columns;
    columns->awaits_names = false;
    open_rows(run);
    if (columns->is_open && columns->format >= CLI_JSON) {
        cli_output_print(&run->output, "%s]%s\n", columns->has_rows ? "\n" : "",
                         columns->format == CLI_GEOJSON ? "}" : "");
    }
    free(columns->list);
    free(columns->carried_names);
    free(columns->resumed_names);
}
