#include "read/cells.h"

#include "numbers/numbers.h"
#include "options.h"

#include <math.h>
#include <stdarg.h>
#include <string.h>

enum { LONGEST_SPELLING = 100 };

bool cli_problem_is(cli_problem *problem, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(problem->text, sizeof problem->text, format, arguments);
    va_end(arguments);
    return false;
}

cli_decimals cli_decimals_start(const cli_run *run) {
    const char mark = "\0.,"[cli_choice(run, "decimal")];
    return (cli_decimals){.mark = mark, .is_sure = mark != 0, .is_fixed = mark != 0};
}

void cli_decimals_finish(const cli_decimals *decimals, cli_source *source) {
    if (decimals->doubted_line > 0) {
        cli_warn(source->run, source->name, decimals->doubted_line,
                 "%s was read with a decimal point, not as thousands; give --decimal point or "
                 "--decimal comma",
                 decimals->doubted.text);
    }
}

/* A field's value under each decimal mark; NaN where it has none. */
typedef struct readings {
    double with_point, with_comma;
} readings;

static double scan_whole(const char *text, size_t length, char mark) {
    double value = 0;
    return cli_scan_number(text, mark, &value) == text + length ? value : (double)NAN;
}

/* Replaces the typographic minus and dash, and the blanks and apostrophes that group digits, with
 * ASCII
 * '-' and ' '. Returns the new length. */
static size_t respell(cli_field field, char *out) {
    static const struct {
        const char *from;
        char to;
    } signs[] = {
        {"\xE2\x88\x92", '-'}, {"\xE2\x80\x93", '-'}, {"\xC2\xA0", ' '}, {"\xE2\x80\xAF", ' '},
        {"\xE2\x80\x89", ' '}, {"\xE2\x80\x99", ' '}, {"'", ' '}};
    size_t length = 0;
    for (size_t at = 0; at < field.length; length++) {
        size_t size = 1;
        out[length] = field.text[at];
        for (size_t i = 0; i < CLI_LENGTH(signs) && !cli_is_digit(field.text[at]); i++) {
            if (strncmp(field.text + at, signs[i].from, strlen(signs[i].from)) == 0) {
                out[length] = signs[i].to;
                size = strlen(signs[i].from);
            }
        }
        at += size;
    }
    return length;
}

/* Reads a number whose whole part may be in groups of three, set off by blanks or by `group`. */
static double scan_grouped(const char *text, size_t length, char mark, char group) {
    char joined[LONGEST_SPELLING + CLI_SCAN_PADDING] = "";
    const size_t sign = text[0] == '-' || text[0] == '+';
    size_t at = sign + strspn(text + sign, "0123456789");
    size_t size = at;
    memcpy(joined, text, at);
    const char between = text[at];
    if (at > sign && at <= sign + 3 && text[sign] != '0' && (between == ' ' || between == group)) {
        for (; text[at] == between && strspn(text + at + 1, "0123456789") == 3; at += 4) {
            memcpy(joined + size, text + at + 1, 3);
            size += 3;
        }
        if (at < length && text[at] != mark) {
            return NAN;
        }
    }
    memcpy(joined + size, text + at, length - at);
    return scan_whole(joined, size + length - at, mark);
}

/* Commas and groups need tabs, semicolons or quotes, since otherwise they could be separators. */
static readings read_both_ways(cli_field field, char separator) {
    const bool is_fenced = field.is_quoted || separator == '\t' || separator == ';';
    if (field.length >= LONGEST_SPELLING) {
        double value = 0;
        return (readings){cli_parse_number(field.text, field.length, &value) ? value : (double)NAN,
                          NAN};
    }
    char text[LONGEST_SPELLING + CLI_SCAN_PADDING] = "";
    const size_t length = respell(field, text);
    if (!is_fenced) {
        return (readings){scan_whole(text, length, '.'), NAN};
    }
    return (readings){scan_grouped(text, length, '.', ','), scan_grouped(text, length, ',', '.')};
}

static bool is_not_finite_word(cli_field field) {
    const size_t sign = field.length > 0 && (field.text[0] == '-' || field.text[0] == '+');
    return cli_rank_in(field.text + sign, field.length - sign, "nan inf infinity") == 0;
}

static size_t count_of(cli_field field, char byte) {
    size_t count = 0;
    for (size_t i = 0; i < field.length; i++) {
        count += field.text[i] == byte;
    }
    return count;
}

bool cli_is_numeric(cli_field field, char separator) {
    const readings both = read_both_ways(field, separator);
    /* 192.168.100.200 is an address. */
    const bool has_comma_reading = !isnan(both.with_comma) && count_of(field, ',') > 0;
    return !isnan(both.with_point) || has_comma_reading || is_not_finite_word(field);
}

cli_event_word cli_event_word_of(cli_field field) {
    static const char words[][sizeof "remove"] = {"add",    "remove", "resize", "move",
                                                  "reject", "error",  "skip"};
    /* Most are one of the first two, in small letters. */
    if (field.length == 3 ? memcmp(field.text, "add", 3) == 0
                          : field.length == 6 && memcmp(field.text, "remove", 6) == 0) {
        return field.length == 3 ? CLI_WORD_ADD : CLI_WORD_REMOVE;
    }
    cli_event_word word = CLI_WORD_ADD;
    while (word < CLI_WORD_OTHER && !cli_is_word(field.text, field.length, words[word])) {
        word++;
    }
    return word;
}

static size_t count_digits(cli_field field) {
    size_t count = 0;
    for (size_t i = 0; i < field.length; i++) {
        count += cli_is_digit(field.text[i]);
    }
    return count;
}

bool cli_is_broken_number(cli_field field) {
    const size_t marks = count_of(field, '.') + count_of(field, '-');
    return cli_rank_in(field.text, field.length, "na n/a #n/a null") == 0 ||
           (count_digits(field) > 0 && !cli_is_letter(field.text[0]) &&
            (unsigned char)field.text[0] < 0x80 &&
            count_digits(field) + marks + 1 >= field.length && !cli_is_numeric(field, ';'));
}

static bool is_date_or_time(cli_field field) {
    return count_digits(field) >= 3 && cli_is_digit(field.text[0]) &&
           (count_of(field, ':') > 0 || count_of(field, '-') == 2 || count_of(field, '/') == 2 ||
            (count_of(field, '.') == 2 && count_digits(field) == 8));
}

bool cli_is_timelike(cli_field field) {
    double seconds = 0;
    return (is_date_or_time(field) && 2 * count_digits(field) >= field.length) ||
           cli_parse_time(field.text, field.length, &seconds) != CLI_NO_TIME;
}

/* The mark that a field can only have been written with, or 0. */
static char certain_mark(cli_field field, readings both) {
    if (!isnan(both.with_point) && isnan(both.with_comma)) {
        return count_of(field, '.') + count_of(field, ',') > 0 ? '.' : 0;
    }
    return isnan(both.with_point) && !isnan(both.with_comma) && count_of(field, ',') > 0 ? ',' : 0;
}

static cli_problem place_of(const cli_record *record, size_t column) {
    cli_problem place;
    if (record->names) {
        const cli_field key = record->names->fields[column];
        cli_problem_is(&place, "key %s", cli_show(key.text, key.length).text);
    } else {
        cli_problem_is(&place, "column %zu", column + 1);
    }
    return place;
}

static bool refuse_cell(const cli_record *record, size_t column, cli_problem *problem) {
    const cli_field field = record->fields[column];
    const cli_shown shown = cli_show(field.text, field.length);
    if (field.length == 0) {
        return cli_problem_is(problem, "%s is empty, and needs a number",
                              place_of(record, column).text);
    }
    if (is_not_finite_word(field)) {
        return cli_problem_is(problem, "%s in %s is not a finite number", shown.text,
                              place_of(record, column).text);
    }
    const bool needs_fence = count_of(field, ',') > 0 && cli_is_numeric(field, ';');
    return cli_problem_is(
        problem, "%s in %s is not a number%s", shown.text, place_of(record, column).text,
        needs_fence              ? "; decimal commas need tabs, semicolons or quotes"
        : is_date_or_time(field) ? "; only intervals and schedule read dates and times"
                                 : "");
}

/* The mark for a field with two readings, or 0 when that would be a guess. Semicolons go with
 * decimal commas, and a point is a decimal point until the file shows otherwise. */
static char likely_mark(cli_field field, char separator, cli_decimals *decimals) {
    const bool has_comma = count_of(field, ',') > 0;
    if (decimals->is_fixed) {
        return decimals->mark;
    }
    if (!decimals->mark && (!has_comma || separator == ';')) {
        decimals->mark = has_comma ? ',' : '.';
    }
    const bool is_decimal = decimals->mark == (has_comma ? ',' : '.');
    const bool is_grouped = has_comma && decimals->is_sure && separator != ';';
    return (char)(is_decimal || is_grouped ? decimals->mark : 0);
}

static bool read_cell(const cli_record *record, size_t column, cli_decimals *decimals,
                      double *value, cli_problem *problem) {
    const cli_field field = record->fields[column];
    const readings both = read_both_ways(field, record->separator);
    char mark = certain_mark(field, both);
    if (isnan(both.with_point) && isnan(both.with_comma)) {
        return refuse_cell(record, column, problem);
    }
    /* 1.234.567 can only be thousands, unless it is a slip in a file of decimal points. */
    if (!mark && isnan(both.with_point) && !(decimals->mark == '.' && decimals->is_sure)) {
        mark = ',';
    }
    if (mark && decimals->mark && mark != decimals->mark && !decimals->is_sure) {
        return cli_problem_is(problem,
                              "%s has another decimal mark than the rows above, which may have "
                              "been misread; give --decimal point or --decimal comma",
                              cli_show(field.text, field.length).text);
    }
    if (!mark && !isnan(both.with_comma) && both.with_point != both.with_comma) {
        if (!decimals->mark && record->separator == ';' && count_of(field, '.') > 0) {
            decimals->doubted_line = record->line;
            decimals->doubted = cli_show(field.text, field.length);
        }
        mark = likely_mark(field, record->separator, decimals);
        if (!mark) {
            return cli_problem_is(problem,
                                  "%s in %s could have a decimal mark or a thousands "
                                  "separator; give --decimal point or --decimal comma",
                                  cli_show(field.text, field.length).text,
                                  place_of(record, column).text);
        }
    }
    *value = mark == ',' ? both.with_comma : both.with_point;
    if (isnan(*value)) {
        return refuse_cell(record, column, problem);
    }
    return isfinite(*value) ||
           cli_problem_is(problem, "%s in %s is too large for a finite number",
                          cli_show(field.text, field.length).text, place_of(record, column).text);
}

/* Most fields are plain numbers with the mark that is already known. */
static bool read_plain(cli_field field, char separator, char mark, double *value) {
    mark = (char)(field.is_typed ? '.' : mark);
    return field.length > 0 && !field.is_quoted &&
           (mark != ',' || separator == ';' || separator == '\t') &&
           cli_scan_number(field.text, mark, value) == field.text + field.length &&
           isfinite(*value);
}

static void learn_mark(cli_field field, char separator, cli_decimals *decimals) {
    if (count_of(field, '.') + count_of(field, ',') > 0) {
        const char mark = certain_mark(field, read_both_ways(field, separator));
        if (mark && (!decimals->mark || mark == decimals->mark)) {
            *decimals = (cli_decimals){.mark = mark, .is_sure = true};
        }
    }
}

/* Reads a WKT POINT that fills the field. */
static bool read_point(cli_field field, double *point) {
    const char *at = NULL;
    if (field.length == 0 || cli_point_length(field.text, &at) != field.length) {
        return false;
    }
    for (size_t axis = 0; axis < 2; axis++) {
        at = cli_scan_number(at + strspn(at, " "), '.', &point[axis]);
        if (!at || !isfinite(point[axis]) || (*at != ' ' && *at != ')')) {
            return false;
        }
    }
    return true;
}

bool cli_is_point(cli_field field) {
    return read_point(field, (double[2]){0});
}

/* Reads a field of a column that may hold times, unless it is a number. */
static bool read_time(cli_run *run, const cli_record *record, size_t column, unsigned flags,
                      double *value, cli_problem *problem) {
    const cli_field field = record->fields[column];
    const cli_shown shown = cli_show(field.text, field.length);
    if (flags & CLI_DURATION) {
        run->times.has_lengths = true;
        return cli_parse_duration(field.text, field.length, value) ||
               cli_problem_is(problem,
                              "%s in %s is not a number, nor a length of time such as "
                              "90s, 15min, 2h, 1d or 1:30",
                              shown.text, place_of(record, column).text);
    }
    if (!is_date_or_time(field)) {
        return cli_problem_is(
            problem,
            "%s in %s is not a number, nor a date or time such as 2025-04-03 14:30 or 8:30",
            shown.text, place_of(record, column).text);
    }
    const size_t digits = strspn(field.text, "0123456789");
    return cli_problem_is(problem, "%s in %s %s", shown.text, place_of(record, column).text,
                          digits <= 2 && field.text[digits] != ':'
                              ? "is ambiguous; write dates with the year first, as 2025-04-03"
                              : "is not a possible date or time, such as 2025-04-03 14:30 or 8:30");
}

bool cli_read_cells(cli_run *run, const cli_record *record, const size_t *columns,
                    const unsigned *flags, size_t count, cli_decimals *decimals, double *values,
                    cli_problem *problem) {
    for (size_t i = 0; i < count && (!decimals->mark || decimals->doubted_line > 0); i++) {
        learn_mark(cli_field_at(record, columns[i]), record->separator, decimals);
    }
    cli_time_kind known = run->times.kind;
    for (size_t i = 0; i < count; i++) {
        values[i] = NAN;
        if (columns[i] == DISPERSE_NONE) {
            continue;
        }
        const cli_field field = record->fields[columns[i]];
        if (i + 1 < count && columns[i + 1] == columns[i] && read_point(field, &values[i])) {
            i++;
            continue;
        }
        const unsigned timing =
            flags && i < CLI_MAX_NAMED ? flags[i] & (CLI_TIME | CLI_DURATION) : 0;
        cli_time_kind kind =
            timing & CLI_TIME ? cli_parse_time(field.text, field.length, &values[i]) : CLI_NO_TIME;
        if (kind == CLI_NO_TIME &&
            !read_plain(field, record->separator, cli_known_mark(decimals), &values[i]) &&
            !(timing && field.length > 0 && !cli_is_numeric(field, ';')
                  ? read_time(run, record, columns[i], timing, &values[i], problem)
                  : read_cell(record, columns[i], decimals, &values[i], problem))) {
            return false;
        }
        kind = kind == CLI_NO_TIME ? CLI_PLAIN_NUMBER : kind;
        if (timing & CLI_TIME && known != CLI_NO_TIME && kind != known) {
            return cli_problem_is(problem, "%s in %s is %s, but what came before is %s",
                                  cli_show(field.text, field.length).text,
                                  place_of(record, columns[i]).text, cli_time_kind_name(kind),
                                  cli_time_kind_name(known));
        }
        known = timing & CLI_TIME ? kind : known;
    }
    run->times.kind = known;
    return true;
}
