#include "read/table.h"

#include "numbers/numbers.h"
#include "read/carry.h"
#include "read/ids.h"
#include "write/rows.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A column's role is the index of its value, or one of these. */
enum { ROLE_IGNORED = -1, ROLE_ID = -2 };

/* The rows in which a guessed column of ids is watched. */
enum { WATCHED_ROWS = 4 };

struct cli_table {
    cli_source *source;
    cli_source own_source;
    const cli_shape *shape;
    cli_layout layout;
    cli_decimals decimals;
    cli_record record;
    cli_problem problem;     /* of the last bad row */
    int *roles;              /* null when rows cannot be scanned in one pass */
    size_t number;           /* rows met so far, bad ones included */
    double last_id, id_step; /* while a guessed column of ids is watched */
    bool watches_times, has_passed_removal;
    size_t last; /* the last value that the file has */
    double sum;  /* of the rows' last values, to recognise a total */
};

static int *make_roles(const cli_layout *layout) {
    int *roles = cli_allocate(layout->most, sizeof *roles);
    for (size_t column = 0; column < layout->most; column++) {
        roles[column] = column == layout->id ? ROLE_ID : ROLE_IGNORED;
    }
    for (size_t i = 0; i < layout->count; i++) {
        if (layout->columns[i] == DISPERSE_NONE) {
            continue;
        }
        if (roles[layout->columns[i]] != ROLE_IGNORED) {
            free(roles);
            return NULL;
        }
        roles[layout->columns[i]] = (int)i;
    }
    return roles;
}

/* Outside a log of events, the only words are those of --answer-all, in place of a ball and with
 * no point. */
static cli_event_word word_of(const cli_layout *layout, const cli_record *row) {
    const bool is_log = layout->is_event_log;
    if (!is_log &&
        (layout->ball == DISPERSE_NONE || cli_field_at(row, layout->columns[0]).length > 0)) {
        return CLI_WORD_OTHER;
    }
    const cli_event_word word =
        cli_event_word_of(cli_field_at(row, is_log ? layout->event : layout->ball));
    return is_log || word >= CLI_WORD_ERROR ? word : CLI_WORD_OTHER;
}

static void start(cli_table *table, cli_source *source, const cli_shape *shape, cli_rows *rows) {
    const cli_wish wish = cli_wish_for(source, shape);
    cli_layout *layout = &table->layout;
    table->source = source;
    table->shape = shape;
    table->watches_times = cli_shape_count(shape, CLI_TIME) > 0;
    table->decimals = cli_decimals_start(source->run);
    if (!cli_read_layout(layout, &wish, source)) {
        cli_layout_free(layout);
    }
    table->number = layout->refused;
    for (size_t i = 0; i < layout->count; i++) {
        table->last = layout->columns[i] != DISPERSE_NONE ? i : table->last;
    }
    /* A column named event may be anyone's, so the first row must be an addition as well. */
    if (layout->is_event_log) {
        const cli_event_word word = cli_peek_row(layout, source, false, &table->record)
                                        ? word_of(layout, &table->record)
                                        : CLI_WORD_OTHER;
        layout->is_event_log =
            word != CLI_WORD_OTHER && word != CLI_WORD_MOVE && word != CLI_WORD_RESIZE;
    }
    table->roles = layout->count > 0 && !layout->is_event_log && !layout->objects &&
                           layout->carried_count == 0 && layout->separator != '|'
                       ? make_roles(layout)
                       : NULL;
    rows->width = layout->count > 0 ? layout->count : cli_shape_width(shape);
    rows->width = rows->width > 0 ? rows->width : 2;
    rows->has_other_columns = layout->has_other_columns;
    memcpy(rows->names, layout->names, sizeof rows->names);
}

static void finish(cli_table *table) {
    cli_decimals_finish(&table->decimals, table->source);
    cli_layout_free(&table->layout);
    cli_record_free(&table->record);
    free(table->roles);
}

/* Returns the end of a field that needs no unquoting or trimming, or null. */
static inline const char *scan_text(const char *text, char separator) {
    const char *at = text;
    while (*at != separator && (unsigned char)*at >= ' ') {
        at++;
    }
    const bool is_plain = at > text && *text != '"' && *text != '#' && *text != '`' &&
                          *text != '(' && *text != '\xC2' && at[-1] != ' ' && at[-1] != '\xA0';
    return is_plain || at == text ? at : NULL;
}

/* Reads an ordinary row in one pass, and returns the start of the next line. Null leaves the row
 * to the general reader, which gives the same for every row that this takes. */
static inline const char *scan_row(const cli_table *table, const char *at, char mark,
                                   double *values, cli_id *id) {
    const char separator = table->layout.separator;
    const int *const last = table->roles + table->layout.most - 1;
    for (const int *role = table->roles;; role++) {
        while (*at == ' ') {
            at++;
        }
        const char *field = at;
        if (*role >= 0) {
            at = cli_scan_number(at, mark, &values[*role]);
            if (!at || !isfinite(values[*role]) ||
                (table->watches_times && (*field == '0') & cli_is_digit(field[1]))) {
                return NULL;
            }
        } else {
            at = scan_text(at, separator);
            if (!at || (at == field && separator == ' ')) {
                return NULL;
            }
            *id = *role == ROLE_ID
                      ? cli_field_id((cli_field){.text = field, .length = (size_t)(at - field)},
                                     table->source->run->is_raw)
                      : *id;
        }
        if (*at++ != (role == last ? '\n' : separator)) {
            return NULL;
        }
        if (role == last) {
            return at;
        }
    }
}

static disperse_status check(const cli_table *table, const double *values) {
    const cli_shape *shape = table->shape;
    return shape->check ? shape->check(shape->context, values) : DISPERSE_OK;
}

/* The slack is for figures that were rounded before they were saved. */
static inline bool is_near_sum(const cli_table *table, const double *values) {
    const double value = values[table->last];
    return !table->shape->stored && fabs(value - table->sum) < 0.02 * fabs(value) &&
           table->number > 1;
}

/* A spreadsheet's last row may add up those above it. Both a label and its value must say so. */
static bool check_not_total(const cli_table *table, const double *values, cli_problem *problem) {
    for (size_t i = 0; i < table->record.filled && is_near_sum(table, values); i++) {
        const cli_field field = table->record.fields[i];
        const cli_name name = cli_name_of(field);
        if (cli_rank_in(name.text, strlen(name.text),
                        "total totals grandtotal sum summe gesamt totale totaal") == 0) {
            return cli_problem_is(problem,
                                  "%s is the sum of the rows above it; delete that row, or rename "
                                  "it if it is an item",
                                  cli_show(field.text, field.length).text);
        }
    }
    return true;
}

/* A first column may have passed for ids through a slip in its first row, or because the column
 * too many was the last. The first rows show it: by a number after text, by a fraction, or before
 * coordinates, which may have a height, by numbers that neither count up nor repeat. */
static void watch_ids(cli_table *table) {
    cli_layout *layout = &table->layout;
    const cli_field field = table->record.fields[0];
    const size_t seen = table->number - layout->refused;
    const double step = strtod(field.text, NULL) - table->last_id;
    const bool is_erratic =
        cli_wants_coordinates(table->shape) &&
        (seen == 1 ? step != 0 && step != 1 : seen == 2 && step != table->id_step);
    table->last_id += step;
    table->id_step = step;
    const bool is_odd = (cli_is_numeric(field, layout->separator) &&
                         (layout->id_guess == CLI_ID_BY_TEXT || is_erratic ||
                          memchr(field.text, '.', field.length))) ||
                        (table->source->run->times.kind == CLI_TIME_OF_DAY &&
                         cli_parse_time(field.text, field.length, &(double){0}) == CLI_TIME_OF_DAY);
    if (is_odd) {
        cli_warn(table->source->run, table->source->name, table->record.line,
                 "%s is read as an id, since %s; %s", cli_show(field.text, field.length).text,
                 layout->id_guess == CLI_ID_BY_TEXT ? "the first row has no number there"
                                                    : "there is one column more than is needed",
                 table->source->is_main ? "--id 1 or --columns settles it" : "a header settles it");
    }
    if (is_odd || table->number + 1 >= layout->refused + WATCHED_ROWS) {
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
static void watch_times(cli_table *table) {
    cli_run *run = table->source->run;
    const cli_record *row = &table->record;
    const char *doubt = NULL;
    cli_field field = {0};
    for (size_t i = 0; i < table->layout.count && run->times.kind == CLI_PLAIN_NUMBER && !doubt;
         i++) {
        field = cli_field_at(row, table->layout.columns[i]);
        doubt = !(table->shape->flags[i] & CLI_TIME) || field.length == 0 ? NULL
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
        cli_warn(run, table->source->name, row->line, "%s %s",
                 cli_show(field.text, field.length).text, doubt);
    }
    if (run->times.kind >= CLI_TIME_OF_DAY && run->times.bare) {
        cli_warn(run, table->source->name, row->line,
                 "beside times, --%s is in seconds; give it a unit, as in 90s, 15min or 24h",
                 run->times.bare);
    }
    table->watches_times = !doubt && run->times.kind == CLI_PLAIN_NUMBER;
}

/* A numbered row on the line after the last one's needs nothing stored beyond its values. */
static inline void commit(cli_table *table, cli_rows *rows, const cli_id *id, size_t line,
                          bool follows_on) {
    table->sum += rows->values[rows->count * rows->width + table->last];
    if (follows_on && !id->text) {
        rows->count++;
    } else {
        cli_rows_commit(rows, id, line);
    }
}

/* Takes buffered rows while they are ordinary and good. */
static void scan_rows(cli_table *table, size_t limit, cli_rows *rows) {
    cli_source *source = table->source;
    const char separator = table->layout.separator;
    const char mark = cli_known_mark(&table->decimals);
    if (!table->roles || source->run->stopped || table->decimals.doubted_line > 0 ||
        table->layout.id_guess != CLI_ID_KNOWN ||
        (cli_shape_count(table->shape, CLI_TIME) > 0 &&
         (table->number == table->layout.refused || source->run->times.kind != CLI_PLAIN_NUMBER)) ||
        (mark == ',' && (separator == ',' || separator == ' '))) {
        return;
    }
    const char *at = source->text + source->start;
    const char *const end = source->text + source->whole;
    const size_t blanked = cli_shape_count(table->shape, CLI_OPTIONAL) > 0 ? rows->width : 0;
    for (bool follows_on = false; at < end && rows->count < limit; follows_on = true) {
        double *values = cli_rows_room(rows);
        for (size_t i = 0; i < blanked; i++) {
            values[i] = NAN;
        }
        cli_id id = cli_numbered(table->number + 1);
        const char *next = scan_row(table, at, mark, values, &id);
        if (!next || next - at > CLI_MAX_LINE || check(table, values) != DISPERSE_OK ||
            is_near_sum(table, values)) {
            break;
        }
        commit(table, rows, &id, source->line++, follows_on);
        table->number++;
        at = next;
    }
    source->start = (size_t)(at - source->text);
}

/* A removal needs only its id. */
static bool read_values(cli_table *table, cli_event_word word, double *values, cli_id *id) {
    cli_run *run = table->source->run;
    cli_layout *layout = &table->layout;
    const cli_record *record = &table->record;
    cli_problem *problem = &table->problem;
    const bool is_removal = word == CLI_WORD_REMOVE;
    *id = cli_id_of_row(layout, run, record, table->number + 1);
    if (!cli_check_width(layout, is_removal ? layout->id + 1 : layout->least, record, problem)) {
        return false;
    }
    if (is_removal) {
        return true;
    }
    if (!cli_read_cells(run, record, layout->columns, table->shape->flags, layout->count,
                        &table->decimals, values, problem) ||
        !check_not_total(table, values, problem)) {
        return false;
    }
    if (layout->id_guess != CLI_ID_KNOWN) {
        watch_ids(table);
    }
    if (table->watches_times) {
        watch_times(table);
    }
    const disperse_status status = check(table, values);
    return status == DISPERSE_OK || cli_problem_is(problem, "%s", disperse_status_message(status));
}

/* Applies an event row to the rows, where `present` maps each id to its row's index plus one. A
 * row that has gone is marked with infinity. Returns whether the event's values make a new row. */
static bool replay(cli_event_word word, cli_id id, cli_ids *present, cli_rows *rows) {
    disperse_id place = 0;
    if (!present || word == CLI_WORD_OTHER) {
        return word == CLI_WORD_ADD || word == CLI_WORD_OTHER;
    }
    if (word == CLI_WORD_ADD) {
        cli_ids_put(present, id, rows->count + 1);
    } else if (cli_ids_find(present, id, &place)) {
        double *values = rows->values + (place - 1) * rows->width;
        if (word == CLI_WORD_REMOVE) {
            values[0] = INFINITY;
        } else if (!isinf(values[0])) {
            memcpy(values, rows->values + rows->count * rows->width, rows->width * sizeof *values);
        }
    }
    return word == CLI_WORD_ADD;
}

/* Takes any one row. False when the batch must end. */
static bool read_row(cli_table *table, bool may_wait, cli_ids *present, cli_rows *rows) {
    const cli_layout *layout = &table->layout;
    const cli_record *record = &table->record;
    if (layout->count == 0 || !cli_peek_row(layout, table->source, may_wait, &table->record)) {
        return false;
    }
    const cli_event_word word = word_of(layout, record);
    cli_run *run = table->source->run;
    const bool is_answered = run->answers_all && table->source->is_main;
    const bool has_position = word < CLI_WORD_REJECT || word == CLI_WORD_OTHER;
    cli_id id = CLI_NO_ID;
    if (has_position && !read_values(table, word, cli_rows_room(rows), &id)) {
        if (!may_wait) {
            return false;
        }
        cli_source_refuse_item(table->source, record->line, id, table->problem.text);
    } else if (has_position && replay(word, id, present, rows)) {
        commit(table, rows, &id, record->line, false);
    } else if (is_answered && !may_wait) {
        return false;
    } else if (is_answered) {
        cli_put_unanswered(run, "skip", cli_id_of_row(&table->layout, run, record, 0));
    }
    if (word == CLI_WORD_REMOVE && !present && !table->has_passed_removal) {
        table->has_passed_removal = true;
        cli_warn(run, table->source->name, record->line,
                 "remove rows are passed over; with --events, points can leave");
    }
    table->number++;
    cli_record_skip(table->source, record);
    return true;
}

cli_table *cli_table_open(cli_run *run, const char *path, const cli_shape *shape, cli_rows *rows) {
    cli_table *table = cli_allocate(1, sizeof *table);
    cli_source_open(&table->own_source, run, path);
    start(table, &table->own_source, shape, rows);
    return table;
}

bool cli_table_read(cli_table *table, cli_rows *rows) {
    rows->count = 0;
    do {
        scan_rows(table, CLI_BATCH, rows);
    } while (rows->count < CLI_BATCH && read_row(table, rows->count == 0, NULL, rows));
    return rows->count > 0 && !table->source->run->stopped;
}

void cli_table_close(cli_table *table) {
    if (table) {
        finish(table);
        cli_source_close(&table->own_source);
        free(table);
    }
}

static void drop_removed(cli_rows *rows) {
    cli_rows kept = {.width = rows->width};
    memcpy(kept.names, rows->names, sizeof kept.names);
    for (size_t i = 0; i < rows->count; i++) {
        const double *values = rows->values + i * rows->width;
        if (!isinf(values[0])) {
            cli_rows_append(&kept, cli_rows_id(rows, i), cli_rows_line(rows, i), values);
        }
    }
    cli_rows_free(rows);
    *rows = kept;
}

bool cli_load_source(cli_source *source, const cli_shape *shape, cli_rows *rows) {
    cli_table table = {0};
    cli_ids present = {0};
    start(&table, source, shape, rows);
    const size_t limit = shape->row_limit > 0 ? shape->row_limit : SIZE_MAX;
    do {
        scan_rows(&table, limit, rows);
    } while (rows->count <= limit && read_row(&table, true, &present, rows));
    if (table.layout.is_event_log) {
        drop_removed(rows);
    }
    cli_ids_free(&present);
    finish(&table);
    return !source->run->stopped;
}

bool cli_load(cli_run *run, const char *path, const cli_shape *shape, cli_rows *rows) {
    cli_source source;
    cli_source_open(&source, run, path);
    const bool is_loaded = cli_load_source(&source, shape, rows);
    cli_source_close(&source);
    return is_loaded;
}
