#include "read/table.h"

#include "numbers/numbers.h"
#include "read/ids.h"
#include "read/reader.h"
#include "write/rows.h"

#include <math.h>
#include <stdlib.h>

/* A column's role is the index of its value, or one of these. */
enum { ROLE_IGNORED = -1, ROLE_ID = -2 };

struct cli_table {
    cli_reader reader;
    cli_source own_source;
    int *roles; /* null when rows cannot be scanned in one pass */
    bool has_passed_removal;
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
static cli_event_word word_of(const cli_reader *reader) {
    if (reader->is_event_log) {
        return cli_event_word_of(cli_field_at(&reader->row, reader->event));
    }
    if (reader->ball == DISPERSE_NONE ||
        cli_field_at(&reader->row, reader->layout.columns[0]).length > 0) {
        return CLI_WORD_OTHER;
    }
    const cli_event_word word = cli_event_word_of(cli_field_at(&reader->row, reader->ball));
    return word >= CLI_WORD_ERROR ? word : CLI_WORD_OTHER;
}

static void start(cli_table *table, cli_source *source, const cli_shape *shape, cli_rows *rows) {
    cli_reader *reader = &table->reader;
    const cli_layout *layout = &reader->layout;
    cli_reader_start(reader, source, shape, false);
    for (size_t i = 0; i < layout->count; i++) {
        table->last = layout->columns[i] != DISPERSE_NONE ? i : table->last;
    }
    /* A column named event may be anyone's, so the first row must be an addition as well. */
    if (reader->is_event_log) {
        const cli_event_word word = cli_peek_row(reader, false) ? word_of(reader) : CLI_WORD_OTHER;
        reader->is_event_log =
            word != CLI_WORD_OTHER && word != CLI_WORD_MOVE && word != CLI_WORD_RESIZE;
    }
    if (layout->count > 0 && layout->separator != '|' && !reader->is_event_log &&
        !reader->objects && reader->carried_count == 0) {
        table->roles = make_roles(layout);
    }
    rows->width = layout->count > 0 ? layout->count : cli_shape_width(shape);
    rows->width = rows->width > 0 ? rows->width : 2;
    rows->has_other_columns = reader->has_other_columns;
    memcpy(rows->names, reader->names, sizeof rows->names);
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
    const char separator = table->reader.layout.separator;
    const int *const last = table->roles + table->reader.layout.most - 1;
    for (const int *role = table->roles;; role++) {
        while (*at == ' ') {
            at++;
        }
        const char *field = at;
        if (*role >= 0) {
            at = cli_scan_number(at, mark, &values[*role]);
            if (!at || !isfinite(values[*role]) ||
                (table->reader.watches_times && (*field == '0') & cli_is_digit(field[1]))) {
                return NULL;
            }
        } else {
            at = scan_text(at, separator);
            if (!at || (at == field && separator == ' ')) {
                return NULL;
            }
            *id = *role == ROLE_ID
                      ? cli_field_id((cli_field){.text = field, .length = (size_t)(at - field)},
                                     table->reader.wish.source->run->is_raw)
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

static disperse_status check(const cli_shape *shape, const double *values) {
    return shape->check ? shape->check(shape->context, values) : DISPERSE_OK;
}

/* The slack is for figures that were rounded before they were saved. */
static inline bool is_near_sum(const cli_table *table, const double *values) {
    const double value = values[table->last];
    return fabs(value - table->sum) < 0.02 * fabs(value) && table->reader.count > 1 &&
           !table->reader.wish.shape->stored;
}

/* A spreadsheet's last row may add up those above it. Both a label and its value must say so. */
static bool check_not_total(cli_table *table, const double *values) {
    for (size_t i = 0; i < table->reader.row.filled && is_near_sum(table, values); i++) {
        const cli_field field = table->reader.row.fields[i];
        if (cli_is_named(field, "total totals grandtotal sum summe gesamt totale totaal")) {
            return cli_problem_is(&table->reader.problem,
                                  "%s is the sum of the rows above it; delete that row, or rename "
                                  "it if it is an item",
                                  cli_show_field(field).text);
        }
    }
    return true;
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

/* Whether the rows so far have left nothing to be learnt from the next. */
static bool is_routine(const cli_reader *reader) {
    const char separator = reader->layout.separator;
    const cli_time_kind kind = reader->wish.source->run->times.kind;
    const bool may_have_times =
        reader->watches_times && (reader->count == reader->refused || kind == CLI_NO_TIME);
    return kind < CLI_TIME_OF_DAY && !may_have_times && reader->decimals.doubted_line == 0 &&
           reader->layout.id_guess == CLI_ID_KNOWN &&
           !(reader->decimals.mark == ',' && (separator == ',' || separator == ' '));
}

/* Takes buffered rows while they are ordinary and good. */
static void scan_rows(cli_table *table, size_t limit, cli_rows *rows) {
    cli_reader *reader = &table->reader;
    cli_source *source = reader->wish.source;
    const cli_shape *shape = reader->wish.shape;
    if (!table->roles || source->run->stopped || !is_routine(reader)) {
        return;
    }
    const char mark = cli_known_mark(&reader->decimals);
    const char *at = source->text + source->start;
    const char *const end = source->text + source->whole;
    const size_t blanked = cli_shape_count(shape, CLI_OPTIONAL) > 0 ? rows->width : 0;
    for (bool follows_on = false; at < end && rows->count < limit; follows_on = true) {
        double *values = cli_rows_room(rows);
        for (size_t i = 0; i < blanked; i++) {
            values[i] = NAN;
        }
        cli_id id = cli_numbered(reader->count + 1);
        const char *next = scan_row(table, at, mark, values, &id);
        if (!next || next - at > CLI_MAX_LINE || check(shape, values) != DISPERSE_OK ||
            is_near_sum(table, values)) {
            break;
        }
        commit(table, rows, &id, source->line++, follows_on);
        reader->count++;
        at = next;
    }
    source->start = (size_t)(at - source->text);
}

static bool read_values(cli_table *table, double *values) {
    cli_reader *reader = &table->reader;
    if (!cli_check_width(reader, reader->layout.least) || !cli_read_values(reader, values) ||
        !check_not_total(table, values)) {
        return false;
    }
    cli_doubt_values(reader);
    const disperse_status status = check(reader->wish.shape, values);
    return status == DISPERSE_OK ||
           cli_problem_is(&reader->problem, "%s", disperse_status_message(status));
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
    cli_reader *reader = &table->reader;
    cli_source *source = reader->wish.source;
    if (!cli_peek_row(reader, may_wait)) {
        return false;
    }
    const cli_event_word word = word_of(reader);
    const bool has_position = word < CLI_WORD_REJECT || word == CLI_WORD_OTHER;
    const cli_id id = cli_id_of_row(reader, reader->count + 1);
    const bool is_good = word == CLI_WORD_REMOVE
                             ? cli_check_width(reader, reader->layout.id + 1)
                             : !has_position || read_values(table, cli_rows_room(rows));
    if (is_good && has_position && replay(word, id, present, rows)) {
        commit(table, rows, &id, reader->row.line, false);
    } else if (!may_wait && (!is_good || source->run->answers_all)) {
        return false;
    } else if (!is_good) {
        cli_source_refuse_item(source, reader->row.line, id, reader->problem.text);
    } else if (source->is_main) {
        cli_put_unanswered(source->run, "skip", cli_id_of_row(reader, 0));
    }
    if (word == CLI_WORD_REMOVE && !present && !table->has_passed_removal) {
        table->has_passed_removal = true;
        cli_warn(source->run, source->name, reader->row.line,
                 "remove rows are passed over; with --events, points can leave");
    }
    reader->count++;
    cli_record_skip(source, &reader->row);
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
    return rows->count > 0 && !table->own_source.run->stopped;
}

void cli_table_close(cli_table *table) {
    if (table) {
        cli_reader_finish(&table->reader);
        free(table->roles);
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
    if (table.reader.is_event_log) {
        drop_removed(rows);
    }
    cli_ids_free(&present);
    cli_reader_finish(&table.reader);
    free(table.roles);
    return !source->run->stopped;
}

bool cli_load(cli_run *run, const char *path, const cli_shape *shape, cli_rows *rows) {
    cli_source source;
    cli_source_open(&source, run, path);
    const bool is_loaded = cli_load_source(&source, shape, rows);
    cli_source_close(&source);
    return is_loaded;
}
