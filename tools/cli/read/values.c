/* A row's values: numbers under the decimal mark that the file has shown, times and points. */
#include "numbers/numbers.h"
#include "read/reader.h"

#include <math.h>

#define GIVE_DECIMAL "give --decimal point or --decimal comma"

static bool has(cli_field field, char byte) {
    return memchr(field.text, byte, field.length) != NULL;
}

/* Says what is wrong with a cell, or else that it is empty. */
static bool refuse(cli_reader *reader, size_t column, const char *cause) {
    const cli_record *row = &reader->row;
    const cli_field field = row->fields[column];
    const char *kind = row->names ? "key" : "column";
    const cli_shown place = row->names ? cli_show_field(row->names->fields[column])
                                       : cli_show_id(cli_numbered(column + 1));
    if (field.length == 0) {
        return cli_problem_is(&reader->problem, "%s %s is empty, and needs a number", kind,
                              place.text);
    }
    return cli_problem_is(&reader->problem, "%s in %s %s %s", cli_show_field(field).text, kind,
                          place.text, cause);
}

static const char *why_no_number(cli_field field) {
    if (cli_is_numeric(field, ';')) {
        return has(field, ',') ? "is not a number; decimal commas need tabs, semicolons or quotes"
               : cli_is_letter(field.text[field.length - 1]) ? "is not a finite number"
                                                             : "is not a number";
    }
    return cli_is_timelike(field)
               ? "is not a number; only intervals and schedule read dates and times"
               : "is not a number";
}

static const char *why_no_time(cli_field field) {
    const size_t digits = strspn(field.text, "0123456789");
    if (digits > 0 && digits <= 2 && field.text[digits] != ':' && cli_is_timelike(field)) {
        return "is ambiguous; write dates with the year first, as 2025-04-03";
    }
    return cli_is_timelike(field)
               ? "is not a possible date or time, such as 2025-04-03 14:30 or 8:30"
               : "is not a number, nor a date or time such as 2025-04-03 14:30 or 8:30";
}

/* The mark that a field can only have been written with, or 0. */
static char certain_mark(cli_field field, cli_readings both) {
    if (!isnan(both.with_point) && isnan(both.with_comma)) {
        return has(field, '.') || has(field, ',') ? '.' : 0;
    }
    return isnan(both.with_point) && !isnan(both.with_comma) && has(field, ',') ? ',' : 0;
}

static void learn_mark(cli_field field, char separator, cli_decimals *decimals) {
    if (has(field, '.') || has(field, ',')) {
        const char mark = certain_mark(field, cli_read_both_ways(field, separator));
        if (mark && (!decimals->mark || mark == decimals->mark)) {
            *decimals = (cli_decimals){.mark = mark, .is_sure = true};
        }
    }
}

/* The mark for a field with two readings, or 0 when that would be a guess. Semicolons go with
 * decimal commas, and a point is a decimal point until the file shows otherwise. */
static char likely_mark(cli_field field, const cli_record *row, cli_decimals *decimals) {
    const char written = has(field, ',') ? ',' : '.';
    if (!decimals->mark && written == '.' && row->separator == ';') {
        decimals->doubted_line = row->line;
        decimals->doubted = cli_show_field(field);
    }
    if (!decimals->mark && (written == '.' || row->separator == ';')) {
        decimals->mark = written;
    }
    const bool is_grouped = written == ',' && decimals->is_sure && row->separator != ';';
    return (char)(decimals->is_fixed || decimals->mark == written || is_grouped ? decimals->mark
                                                                                : 0);
}

static bool read_spelled(cli_reader *reader, size_t column, double *value) {
    cli_decimals *decimals = &reader->decimals;
    const cli_field field = reader->row.fields[column];
    const cli_readings both = cli_read_both_ways(field, reader->row.separator);
    char mark = certain_mark(field, both);
    /* 1.234.567 can only be thousands, unless it is a slip in a file of decimal points. */
    if (isnan(both.with_point) && !isnan(both.with_comma) &&
        !(decimals->mark == '.' && decimals->is_sure)) {
        mark = ',';
    }
    if (mark && decimals->mark && mark != decimals->mark && !decimals->is_sure) {
        return cli_problem_is(&reader->problem,
                              "%s has another decimal mark than the rows above, which may have "
                              "been misread; " GIVE_DECIMAL,
                              cli_show_field(field).text);
    }
    if (!mark && !isnan(both.with_comma) && both.with_point != both.with_comma) {
        mark = likely_mark(field, &reader->row, decimals);
        if (!mark) {
            return refuse(reader, column,
                          "could have a decimal mark or a thousands separator; " GIVE_DECIMAL);
        }
    }
    *value = mark == ',' ? both.with_comma : both.with_point;
    return isfinite(*value) ||
           refuse(reader, column,
                  isnan(*value) ? why_no_number(field) : "is too large for a finite number");
}

/* Reads a number in any spelling, or a length of time if the flags allow one. */
static bool read_unusual(cli_reader *reader, size_t column, unsigned flags, double *value) {
    const cli_field field = reader->row.fields[column];
    if (!(flags & (CLI_TIME | CLI_DURATION)) || field.length == 0 || cli_is_numeric(field, ';')) {
        return read_spelled(reader, column, value);
    }
    if (!(flags & CLI_DURATION)) {
        return refuse(reader, column, why_no_time(field));
    }
    reader->wish.source->run->times.has_lengths = true;
    return cli_parse_duration(field.text, field.length, value) ||
           refuse(reader, column,
                  "is not a number, nor a length of time such as 90s, 15min, 2h, 1d or 1:30");
}

/* Most fields are plain numbers with the mark that is already known. */
static inline bool read_number(cli_reader *reader, size_t column, unsigned flags, double *value) {
    const cli_field field = reader->row.fields[column];
    const char separator = reader->row.separator;
    const char mark = (char)(field.is_typed ? '.' : cli_known_mark(&reader->decimals));
    const bool is_plain = field.length > 0 && !field.is_quoted &&
                          (mark != ',' || separator == ';' || separator == '\t') &&
                          cli_scan_number(field.text, mark, value) == field.text + field.length &&
                          isfinite(*value);
    return is_plain || read_unusual(reader, column, flags, value);
}

/* Reads a time or a number. It must be of the kind that is known, if one is, and sets that. */
static bool read_time(cli_reader *reader, size_t column, unsigned flags, cli_time_kind *known,
                      double *value) {
    const cli_field field = reader->row.fields[column];
    cli_time_kind kind = cli_parse_time(field.text, field.length, value);
    if (kind == CLI_NO_TIME && !read_number(reader, column, flags, value)) {
        return false;
    }
    kind = kind == CLI_NO_TIME ? CLI_PLAIN_NUMBER : kind;
    if (*known != CLI_NO_TIME && kind != *known) {
        cli_problem mixture;
        cli_problem_is(&mixture, "is %s, but what came before is %s", cli_time_kind_name(kind),
                       cli_time_kind_name(*known));
        return refuse(reader, column, mixture.text);
    }
    *known = kind;
    return true;
}

bool cli_read_values(cli_reader *reader, double *values) {
    const cli_record *row = &reader->row;
    const size_t *columns = reader->layout.columns + reader->wish.is_events;
    const size_t count = reader->layout.count - reader->wish.is_events;
    cli_decimals *decimals = &reader->decimals;
    for (size_t i = 0; i < count && (!decimals->mark || decimals->doubted_line > 0); i++) {
        learn_mark(cli_field_at(row, columns[i]), row->separator, decimals);
    }
    cli_run *run = reader->wish.source->run;
    cli_time_kind known = run->times.kind;
    for (size_t i = 0; i < count; i++) {
        const unsigned flags = i < CLI_MAX_NAMED ? reader->wish.shape->flags[i] : 0;
        if (columns[i] == DISPERSE_NONE) {
            values[i] = NAN;
        } else if (i + 1 < count && columns[i + 1] == columns[i] &&
                   cli_read_point(row->fields[columns[i]], &values[i])) {
            i++;
        } else if (!(flags & CLI_TIME ? read_time(reader, columns[i], flags, &known, &values[i])
                                      : read_number(reader, columns[i], flags, &values[i]))) {
            return false;
        }
    }
    run->times.kind = known;
    return true;
}
