/* Warnings about rows that can be read, but may not mean what they seem to. */
#include "read/reader.h"

#include <stdlib.h>

/* The rows in which a guessed column of ids is watched. */
enum { WATCHED_ROWS = 4 };

/* pandas heads its index with nothing, and without the index counts its columns from 0. */
void cli_doubt_first_row(cli_source *source, const cli_record *row) {
    const char *next = row->text + row->size;
    bool is_count = row->filled > 1;
    for (size_t i = 0; i < row->filled && is_count; i++) {
        const size_t length = strcspn(next, (const char[]){row->separator, '\n', '\0'});
        is_count = strspn(row->fields[i].text, "0123456789") == row->fields[i].length &&
                   strtoul(row->fields[i].text, NULL, 10) == i && memchr(next, '.', length);
        next += length + (next[length] == row->separator);
    }
    if (is_count || row->fields[0].length == 0) {
        cli_warn(source->run, source->name, row->line,
                 "%s is read as a row; if it is a header, give its columns names",
                 cli_show_record(row).text);
    }
}

/* A first column may have passed for ids through a slip in its first row, or because the column
 * too many was the last. The first rows show it: by a number after text, by a fraction, or before
 * coordinates, which may have a height, by numbers that neither count up nor repeat. */
static void watch_ids(cli_reader *reader) {
    const cli_source *source = reader->wish.source;
    cli_layout *layout = &reader->layout;
    const cli_field field = reader->row.fields[0];
    const size_t seen = reader->count - reader->refused;
    const double step = strtod(field.text, NULL) - reader->last_id;
    const bool is_erratic =
        cli_wants_coordinates(reader->wish.shape) &&
        (seen == 1 ? step != 0 && step != 1 : seen == 2 && step != reader->id_step);
    reader->last_id += step;
    reader->id_step = step;
    const bool is_odd = (cli_is_numeric(field, layout->separator) &&
                         (layout->id_guess == CLI_ID_BY_TEXT || is_erratic ||
                          memchr(field.text, '.', field.length))) ||
                        (source->run->times.kind == CLI_TIME_OF_DAY &&
                         cli_parse_time(field.text, field.length, &(double){0}) == CLI_TIME_OF_DAY);
    if (is_odd) {
        cli_warn(source->run, source->name, reader->row.line, "%s is read as an id, since %s; %s",
                 cli_show_field(field).text,
                 layout->id_guess == CLI_ID_BY_TEXT ? "the first row has no number there"
                                                    : "there is one column more than is needed",
                 source->is_main ? "--id 1 or --columns settles it" : "a header settles it");
    }
    if (is_odd || seen + 1 >= WATCHED_ROWS) {
        layout->id_guess = CLI_ID_KNOWN;
    }
}

/* Whether a number is written as 0900, 093000, 20240130 or 202401300900 are. */
static bool is_packed_time(cli_field field) {
    char date[] = "0000-00-00";
    if (field.length % 2 != 0 || strspn(field.text, "0123456789") != field.length) {
        return false;
    }
    if (field.length < 8 || field.length == 10 || field.length > 14) {
        return (field.length == 4 || field.length == 6) && field.text[0] == '0';
    }
    snprintf(date, sizeof date, "%.4s-%.2s-%.2s", field.text, field.text + 4, field.text + 6);
    return strncmp(date, "19", 2) >= 0 && strncmp(date, "21", 2) < 0 &&
           cli_parse_time(date, strlen(date), &(double){0}) != CLI_NO_TIME;
}

/* Warns once if numbers may be times, or times of day may belong to dates in another column. */
static void watch_times(cli_reader *reader) {
    cli_run *run = reader->wish.source->run;
    const cli_record *row = &reader->row;
    const char *doubt = NULL;
    cli_field field = {0};
    for (size_t i = 0; i < reader->layout.count && run->times.kind == CLI_PLAIN_NUMBER && !doubt;
         i++) {
        field = cli_field_at(row, reader->layout.columns[i]);
        doubt = !(reader->wish.shape->flags[i] & CLI_TIME) || field.length == 0 ? NULL
                : is_packed_time(field)
                    ? "is read as a plain number; write times as 09:00 and dates as 2024-01-30"
                : run->times.has_lengths ? "is read as seconds, since a length of time has a unit"
                                         : NULL;
    }
    for (size_t i = 0; i < row->filled && run->times.kind == CLI_TIME_OF_DAY && !doubt; i++) {
        field = row->fields[i];
        doubt = cli_is_timelike(field) && !memchr(field.text, ':', field.length)
                    ? "is not read, so all times lie in one day; to span days, give each its date"
                    : NULL;
    }
    if (doubt) {
        cli_warn(run, reader->wish.source->name, row->line, "%s %s", cli_show_field(field).text,
                 doubt);
    }
    if (run->times.kind >= CLI_TIME_OF_DAY && run->times.bare) {
        cli_warn(run, reader->wish.source->name, row->line,
                 "beside times, --%s is in seconds; give it a unit, as in 90s, 15min or 24h",
                 run->times.bare);
    }
    reader->watches_times = !doubt && run->times.kind == CLI_PLAIN_NUMBER;
}

void cli_doubt_values(cli_reader *reader) {
    if (reader->layout.id_guess != CLI_ID_KNOWN) {
        watch_ids(reader);
    }
    if (reader->watches_times) {
        watch_times(reader);
    }
}
