#include "write/rows.h"

#include "cargo.h"
#include "numbers/numbers.h"
#include "write/quoting.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

struct cli_column {
    char *name;
    char *key; /* in JSON, the name in quotes and a colon */
    size_t name_length, key_length;
};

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

static size_t find_column(const cli_run *run, const char *name) {
    for (size_t i = 0; i < run->columns.count + run->columns.carried_count; i++) {
        if (cli_is_word(run->columns.list[i].name, run->columns.list[i].name_length, name)) {
            return i;
        }
    }
    return DISPERSE_NONE;
}

/* Sets the column after the last, for the caller to count. A name that is taken, in any case, as
 * databases see it, gets _in. */
static void add_column(cli_run *run, const char *name, size_t length) {
    struct cli_column column = {cli_copy(name, length), NULL, length, 0};
    for (size_t tries = 1; find_column(run, column.name) != DISPERSE_NONE; tries++) {
        free(column.name);
        column.name = memcpy(cli_allocate(length + CLI_NUMBER_ROOM + 3, 1), name, length);
        char *end = stpcpy(column.name + length, "_in");
        end = tries > 1 ? cli_format_count(end, tries + run->columns.repeats++) : end;
        *end = '\0';
        column.name_length = (size_t)(end - column.name);
    }
    column.key = cli_allocate(cli_id_room(cli_named(column.name, column.name_length)), 1);
    char *end = format_text(run, column.key, column.name, column.name_length);
    *end = ':';
    column.key_length = (size_t)(end - column.key) + is_json(run);
    const size_t index = run->columns.count + run->columns.carried_count;
    CLI_RESERVE(run->columns.list, run->columns.capacity, index + 1);
    run->columns.list[index] = column;
}

static void add_axes(cli_run *run, const char *prefix, size_t length, size_t dimension) {
    for (size_t axis = 0; axis < dimension; axis++, run->columns.count++) {
        const cli_shown name = cli_axis_name(prefix, length, axis, dimension);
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
        cli_output_write(&run->output, columns->list[i].key, columns->list[i].key_length);
        cli_output_print(&run->output, "%c", i + 1 < count ? separator_of(run) : '\n');
    }
    if (columns->format >= CLI_JSON) {
        cli_output_print(
            &run->output, "%s[",
            columns->format == CLI_JSON ? "" : "{\"type\":\"FeatureCollection\",\"features\":");
    }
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
        const size_t y = find_column(run, find_column(run, "lat") != DISPERSE_NONE ? "lat" : "y");
        if (y == DISPERSE_NONE || find_column(run, "z") != DISPERSE_NONE) {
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

static char *begin_member(cli_run *run, size_t size) {
    enum { LONGEST_LEAD = 64, SHORT_KEY = 16 }; /* a copy of a fixed size needs no call */
    struct cli_columns *columns = &run->columns;
    const struct cli_column *column = &columns->list[columns->next];
    char *out = cli_output_room(&run->output, LONGEST_LEAD + column->key_length + size);
    if (columns->next == 0 && columns->format >= CLI_JSON) {
        out = stpcpy(out, columns->has_rows ? ",\n" : "\n");
        out =
            stpcpy(out, columns->format == CLI_JSON ? "" : "{\"type\":\"Feature\",\"properties\":");
        columns->has_rows = true;
    }
    *out++ = columns->next == 0 ? '{' : ',';
    memcpy(out, column->key, SHORT_KEY);
    if (column->key_length > SHORT_KEY) {
        memcpy(out, column->key, column->key_length);
    }
    return out + column->key_length;
}

/* Writes what comes before a value of up to `size` bytes, and returns where to put that. */
static inline char *begin_value(cli_run *run, size_t size) {
    if (is_json(run)) {
        return begin_member(run, size);
    }
    char *out = cli_output_room(&run->output, size + 2);
    *out = separator_of(run);
    return out + (run->columns.next > 0);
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
                                  : stpcpy(out, "null");
        }
        cli_output_advance(&run->output, out);
    }
    columns->carried = NULL;
}

static void end_object(cli_run *run) {
    const double *point = run->columns.point;
    if (run->columns.format != CLI_GEOJSON) {
        memcpy(cli_output_room(&run->output, sizeof "}\n"), "}\n", sizeof "}\n");
        run->output.used += run->columns.format == CLI_JSONL ? 2 : 1;
    } else if (isfinite(point[0]) && isfinite(point[1])) {
        cli_output_print(&run->output,
                         "},\"geometry\":{\"type\":\"Point\",\"coordinates\":[%s,%s]}}",
                         cli_show_number(point[0]).text, cli_show_number(point[1]).text);
    } else {
        cli_output_print(&run->output, "},\"geometry\":null}");
    }
}

static inline void end_row(cli_run *run) {
    if (!run->columns.is_open) {
        run->output.used = 0;
        run->writes_rows = cli_usage(run, "--carry takes columns of the input, but none is read");
        return;
    }
    if (run->columns.carried_count > 0) {
        write_carried(run);
    }
    if (is_json(run)) {
        end_object(run);
    } else {
        *cli_output_room(&run->output, 1) = '\n';
        run->output.used++;
    }
    run->columns.next = 0;
    if (run->output.used >= CLI_OUTPUT_BLOCK) {
        cli_flush(run);
    }
}

static inline void end_value(cli_run *run, const char *out) {
    cli_output_advance(&run->output, out);
    if (++run->columns.next == run->columns.count) {
        end_row(run);
    }
}

void cli_put_numbers(cli_run *run, const double *values, size_t count) {
    struct cli_columns *columns = &run->columns;
    for (size_t i = 0; i < count && run->writes_rows; i++) {
        if (columns->format == CLI_GEOJSON && columns->next - columns->point_column < 2) {
            columns->point[columns->next - columns->point_column] = values[i];
            end_value(run, cli_output_room(&run->output, 0));
            continue;
        }
        char *out = begin_value(run, CLI_NUMBER_ROOM);
        end_value(run, isfinite(values[i]) ? cli_format_number(out, values[i])
                       : is_json(run)      ? stpcpy(out, "null")
                                           : out);
    }
}

static void put_nothing(cli_run *run) {
    cli_put_numbers(run, (const double[]){NAN}, 1);
}

void cli_put_bare_id(cli_run *run, const char *text, size_t length) {
    const cli_id id = cli_named(text, length);
    if (!cli_is_id(id)) {
        put_nothing(run);
    } else if (run->writes_rows) {
        char *out = begin_value(run, cli_id_room(id));
        end_value(run, is_json(run) ? cli_format_json_id(out, text, length)
                       : text       ? format_text(run, out, text, length)
                                    : cli_format_count(out, length));
    }
}

void cli_put_word(cli_run *run, const char *word) {
    if (run->writes_rows) {
        char *out = begin_value(run, CLI_NUMBER_ROOM + 2);
        *out = '"';
        out += is_json(run);
        for (size_t i = 0; i < CLI_NUMBER_ROOM && word[i]; i++) {
            *out++ = word[i];
        }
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
    const size_t id_column = find_column(run, "id");
    for (size_t i = 0; i < run->columns.count; i++) {
        if (i == id_column) {
            cli_put_id(run, id);
        } else if (i < 2) {
            cli_put_word(run, word);
        } else {
            put_nothing(run);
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
    for (size_t i = 0; i < columns->count + columns->carried_count; i++) {
        free(columns->list[i].name);
        free(columns->list[i].key);
    }
    free(columns->list);
    free(columns->carried_names);
    free(columns->resumed_names);
}
