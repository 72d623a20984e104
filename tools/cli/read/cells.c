#include "read/cells.h"

#include "numbers/numbers.h"

#include <math.h>
#include <stdarg.h>

enum { LONGEST_SPELLING = 100 };

bool cli_problem_is(cli_problem *problem, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(problem->text, sizeof problem->text, format, arguments);
    va_end(arguments);
    return false;
}

static double scan_whole(const char *text, size_t length, char mark) {
    double value = 0;
    return cli_scan_number(text, mark, &value) == text + length ? value : (double)NAN;
}

/* Replaces the typographic minus and dash, and the blanks and apostrophes that group digits, with
 * ASCII '-' and ' '. Returns the new length. */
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
cli_readings cli_read_both_ways(cli_field field, char separator) {
    const bool is_fenced = field.is_quoted || separator == '\t' || separator == ';';
    if (field.length >= LONGEST_SPELLING) {
        double value = 0;
        return (cli_readings){
            cli_parse_number(field.text, field.length, &value) ? value : (double)NAN, NAN};
    }
    char text[LONGEST_SPELLING + CLI_SCAN_PADDING] = "";
    const size_t length = respell(field, text);
    if (!is_fenced) {
        return (cli_readings){scan_whole(text, length, '.'), NAN};
    }
    return (cli_readings){scan_grouped(text, length, '.', ','),
                          scan_grouped(text, length, ',', '.')};
}

static size_t count_of(cli_field field, char byte) {
    size_t count = 0;
    for (size_t i = 0; i < field.length; i++) {
        count += field.text[i] == byte;
    }
    return count;
}

bool cli_is_numeric(cli_field field, char separator) {
    const cli_readings both = cli_read_both_ways(field, separator);
    /* 192.168.100.200 is an address. */
    const bool has_comma_reading = !isnan(both.with_comma) && count_of(field, ',') > 0;
    return !isnan(both.with_point) || has_comma_reading ||
           cli_field_is(field, "nan +nan -nan inf +inf -inf infinity +infinity -infinity");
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
    return cli_field_is(field, "na n/a #n/a null") ||
           (count_digits(field) > 0 && !cli_is_letter(field.text[0]) &&
            (unsigned char)field.text[0] < 0x80 &&
            count_digits(field) + marks + 1 >= field.length && !cli_is_numeric(field, ';'));
}

bool cli_is_timelike(cli_field field) {
    const size_t digits = count_digits(field);
    const bool has_marks = count_of(field, ':') > 0 || count_of(field, '-') == 2 ||
                           count_of(field, '/') == 2 || (count_of(field, '.') == 2 && digits == 8);
    return (digits >= 3 && 2 * digits >= field.length && cli_is_digit(field.text[0]) &&
            has_marks) ||
           cli_parse_time(field.text, field.length, &(double){0}) != CLI_NO_TIME;
}

bool cli_read_point(cli_field field, double *point) {
    const char *at = NULL;
    if (field.length == 0 || cli_point_length(field.text, &at) != field.length) {
        return false;
    }
    for (size_t axis = 0; axis < 2; axis++) {
        double unwanted = 0;
        double *value = point ? &point[axis] : &unwanted;
        at = cli_scan_number(at + strspn(at, " "), '.', value);
        if (!at || !isfinite(*value) || (*at != ' ' && *at != ')')) {
            return false;
        }
    }
    return true;
}
