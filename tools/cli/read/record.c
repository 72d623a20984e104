#include "read/record.h"

#include <stdlib.h>

static const char open_quote[] = "a quoted field is never closed";

void cli_record_free(cli_record *record) {
    free(record->fields);
    free(record->copied);
    free(record->unescaped);
    free(record->comment);
    *record = (cli_record){0};
}

/* The bytes of the blank at `text`, or 0. Besides spaces and tabs, there are the no-break space
 * of web pages, and the NUL and Ctrl-Z that old exports pad with. */
static inline size_t blank_at(const char *text, char separator) {
    const unsigned char byte = (unsigned char)*text;
    if (byte > ' ') {
        return byte == 0xC2 && (unsigned char)text[1] == 0xA0 ? 2 : 0;
    }
    return byte == ' ' || (byte == '\t' && separator != '\t') || byte == '\0' || byte == 0x1A ||
           byte == '\f';
}

static inline const char *skip_blanks(const char *text, char separator) {
    for (size_t size = blank_at(text, separator); size > 0; size = blank_at(text, separator)) {
        text += size;
    }
    return text;
}

static inline size_t without_last_blanks(const char *text, size_t length) {
    /* As a signed byte, the last of every blank is at most a space. */
    while (length > 0 && (signed char)text[length - 1] <= ' ') {
        if (blank_at(text + length - 1, ' ') == 1) {
            length--;
        } else if (length > 1 && blank_at(text + length - 2, ' ') == 2) {
            length -= 2;
        } else {
            break;
        }
    }
    return length;
}

/* The quote that closes the one at `text`, or null. */
static const char *closing_quote(const char *text, const char *end) {
    for (text++; (text = memchr(text, '"', (size_t)(end - text))) != NULL; text += 2) {
        if (text[1] != '"') {
            break;
        }
    }
    return text;
}

static inline bool starts_remark(const char *text) {
    return text[0] == '#' && (text[1] == '\n' || blank_at(text + 1, ' '));
}

size_t cli_point_length(const char *text, const char **inside) {
    const char *at = text;
    if (cli_lower(*at) == 's' && cli_is_word(at, 5, "srid=")) {
        at += 5 + strspn(at + 5, "0123456789;");
    }
    if (cli_lower(*at) != 'p' || !cli_is_word(at, 5, "point")) {
        return 0;
    }
    at += 5 + strspn(at + 5, " ZMzm");
    if (*at++ != '(') {
        return 0;
    }
    *inside = at + strspn(at, " ");
    at += strspn(at, " 0123456789.+-eENa");
    /* Without its bracket, nothing would stop the search for the first number's end. */
    return *at == ')' && *inside + strcspn(*inside, " )") + 1 < at ? (size_t)(at + 1 - text) : 0;
}

/* Tab, else semicolon, else comma, else spaces, outside quotes. Tabs that only indent a line, end
 * it or follow another separator are blanks. Sets *is_open if a quote may close after `end`. */
static char suggested_separator(const char *text, const char *end, bool *is_open) {
    bool has_tab = false;
    bool has_semicolon = false;
    bool has_comma = false;
    bool starts_field = true;
    char last = ',';
    for (const char *at = text; *at != '\n'; at++) {
        const char *closing = *at == '"' && starts_field ? closing_quote(at, end) : NULL;
        const size_t point = starts_field ? cli_point_length(at, &(const char *){0}) : 0;
        *is_open |= *at == '"' && starts_field && !closing;
        at = closing ? closing : at + point - (point > 0);
        has_tab |= *at == '\t' && last != ',' && last != ';' && *skip_blanks(at, ' ') != '\n';
        has_semicolon |= *at == ';';
        has_comma |= *at == ',';
        starts_field = *at == ',' || *at == ';' || blank_at(at, ' ');
        last = (char)(blank_at(at, ' ') ? last : *at);
    }
    return (char)(has_tab ? '\t' : has_semicolon ? ';' : has_comma ? ',' : ' ');
}

/* Fills in a quoted field, and returns where it ends. Null when text follows the closing quote,
 * as in "Big" Joe: then the quotes are part of the field. */
static const char *cut_quoted(cli_record *record, const char *text, const char *end,
                              cli_field *field) {
    const char *closing = closing_quote(text, end);
    if (!closing) {
        record->problem = open_quote;
        return NULL;
    }
    const char *after = skip_blanks(closing + 1, record->separator);
    if (*after != '\n' &&
        (record->separator == ' ' ? after == closing + 1 : *after != record->separator)) {
        return NULL;
    }
    /* A field is written at the offset it has in the record, so the room is made once. */
    CLI_RESERVE(record->unescaped, record->unescaped_capacity, (size_t)(end - record->text));
    char *const copy = record->unescaped + (text - record->text);
    char *out = copy;
    for (const char *at = text + 1; at < closing; at += 1 + (*at == '"')) {
        record->line_count += *at == '\n';
        *out++ = *at;
    }
    *out = '\n';
    const char *first = skip_blanks(copy, ' ');
    *field = (cli_field){.text = first,
                         .length = without_last_blanks(first, (size_t)(out - first)),
                         .is_quoted = true};
    field->before = (uint16_t)(first - copy);
    field->after = (uint16_t)((size_t)(out - first) - field->length);
    return after;
}

static inline const char *cut_plain(char separator, const char *text, cli_field *field) {
    const char *at = text;
    if (separator == ' ') {
        const bool may_be_point = cli_lower(*at) == 'p' || cli_lower(*at) == 's';
        at += may_be_point ? cli_point_length(at, &(const char *){0}) : 0;
        for (;; at++) {
            while ((unsigned char)*at > ' ') {
                at++;
            }
            if (*at == ' ' || *at == '\n' || *at == '\t') {
                break;
            }
        }
    } else {
        while (*at != separator && *at != '\n') {
            at++;
        }
    }
    *field = (cli_field){.text = text, .length = without_last_blanks(text, (size_t)(at - text))};
    return at;
}

static const char *line_end(const char *text, const char *end) {
    return memchr(text, '\n', (size_t)(end - text));
}

static bool has_spaced_bar(const char *text) {
    while (*text != '\n' && strncmp(text, " | ", 3) != 0) {
        text++;
    }
    return *text != '\n';
}

/* Where bars stand between spaces, as psql's do, one inside a word is text. */
static const char *cut_between_spaced_bars(const char *text, cli_field *field) {
    const char *at = text;
    while (*at != '\n' &&
           (*at != '|' || (at > text && at[-1] != ' ' && at[1] != ' ' && at[1] != '\n'))) {
        at++;
    }
    *field = (cli_field){.text = text, .length = without_last_blanks(text, (size_t)(at - text))};
    return at;
}

/* Cuts the record at `text`. The text up to `end` is whole lines. */
static void cut(cli_record *record, const char *text, const char *end, char separator) {
    record->text = text;
    record->separator = separator;
    record->count = record->filled = 0;
    record->line_count = 1;
    record->problem = NULL;
    const bool has_frame = separator == '|' && text[0] == '|' && text[1] == ' '; /* Markdown's */
    const bool is_spaced = separator == '|' && has_spaced_bar(text);
    const char *at = skip_blanks(text + has_frame, separator);
    while (!record->problem) {
        if (separator == ' ' && (*at == '\n' || starts_remark(at))) {
            break;
        }
        CLI_RESERVE(record->fields, record->capacity, record->count + 1);
        cli_field *field = &record->fields[record->count++];
        const char *after = *at == '"' ? cut_quoted(record, at, end, field) : NULL;
        at = after       ? after
             : is_spaced ? cut_between_spaced_bars(at, field)
                         : cut_plain(separator, at, field);
        record->filled = field->length > 0 ? record->count : record->filled;
        if (record->count > CLI_MAX_COLUMNS) {
            record->problem = "the row has more than 16,384 columns";
        }
        if (*at == '\n') {
            break;
        }
        at = skip_blanks(at + (separator != ' '), separator);
    }
    record->size = (size_t)((*at == '\n' ? at : line_end(at, end)) + 1 - text);
}

/* False if the lines after `end` could change the record, or the separator that it suggests. */
static bool cut_as_suggested(cli_record *record, const char *text, const char *end,
                             char separator) {
    bool is_open = false;
    cut(record, text, end,
        (char)(separator ? separator : suggested_separator(text, end, &is_open)));
    return !is_open && record->problem != open_quote;
}

/* Such as #N/A in a row's first cell, which must not pass for a comment. */
static bool is_spreadsheet_error(const char *text) {
    return cli_rank_in(
               text, strcspn(text, ",;\t\n"),
               "#n/a #div/0! #value! #ref! #name? #num! #null! #error! #spill! #nv #wert!") == 0;
}

static bool ends_line(const char *text) {
    return text[strspn(text, " \t\f")] == '\n';
}

static bool is_row_count(const char *text) {
    const size_t digits = strspn(text, "0123456789");
    return digits > 0 &&
           ((strncmp(text + digits, " rows)", 6) == 0 && ends_line(text + digits + 6)) ||
            (strncmp(text + digits, " row)", 5) == 0 && ends_line(text + digits + 5)));
}

bool cli_is_remark(const char *text) {
    text = skip_blanks(text, ' ');
    return (text[0] == '#' && !is_spreadsheet_error(text)) ||
           (text[0] == '(' && is_row_count(text + 1)) ||
           (text[0] == '+' && text[1] == '-' && ends_line(text + strspn(text, "+-"))) ||
           (text[0] == '`' && strncmp(text, "```", 3) == 0) ||
           (text[0] == 's' && strncmp(text, "sep=", 4) == 0 && text[4] != '\n' && text[5] == '\n');
}

static bool refuse_length(cli_source *source) {
    return cli_fail_at(source->run, source->name, source->line, "the line is longer than 1 MiB");
}

void cli_record_copy(cli_record *copy, const char *text, size_t size, char separator, size_t line) {
    free(copy->copied);
    copy->copied = cli_copy(text, size);
    copy->line = line;
    cut_as_suggested(copy, copy->copied, copy->copied + size, separator);
}

void cli_doubt_comment(cli_source *source, const char *shown) {
    if (!source->has_doubted_comment) {
        cli_warn(
            source->run, source->name, source->line,
            "lines that start with # are comments; if %s is a row, put its first field in quotes",
            shown);
    }
    source->has_doubted_comment = true;
}

/* A number, a time, a point or an event. */
static bool may_be_value(cli_field field) {
    const size_t sign = strspn(field.text, "+-.");
    return (sign < field.length && cli_is_digit(field.text[sign]) &&
            strspn(field.text, "0123456789+-.,:/ eETZAPMapm") >= field.length) ||
           cli_point_length(field.text, &(const char *){0}) > 0 ||
           cli_field_is(field, "add remove");
}

/* "#12,0,5" may be a row that was put out of use, or one whose id starts with #. Between spaces, a
 * lone # is no id, and prose has words among its numbers. */
static bool may_be_row(const cli_record *row) {
    size_t values = 0;
    for (size_t i = 1; i < row->filled; i++) {
        values += may_be_value(row->fields[i]);
    }
    return values > 0 && row->fields[0].length > 0 &&
           (row->separator != ' ' ||
            (!blank_at(row->text, ' ') && (values + 1 == row->filled || values > 1)));
}

static void note_comment(cli_source *source, char separator, cli_record *record) {
    const char *text = skip_blanks(source->text + source->start, ' ');
    if (*text++ != '#' || (source->has_doubted_comment && source->has_layout)) {
        return;
    }
    const size_t size = (size_t)(line_end(text, source->text + source->whole) - text) + 1;
    const size_t offset =
        source->has_layout || record->comment_size > CLI_MAX_LINE ? 0 : record->comment_size;
    CLI_RESERVE(record->comment, record->comment_capacity, offset + size);
    memcpy(record->comment + offset, text, size);
    record->comment_size = offset + size;
    record->comment_line = source->line;
    cli_record row = {0};
    cli_record_copy(&row, text, size, separator, source->line);
    if (may_be_row(&row)) {
        cli_doubt_comment(source, cli_show(text - 1, size).text);
    }
    cli_record_free(&row);
}

/* A ditto mark or an inch sign opens a quote that swallows rows, up to the next one. Then the first
 * line and the last each have a whole row's separators. */
static void doubt_quote(cli_source *source, const cli_record *record) {
    size_t first = DISPERSE_NONE;
    size_t last = 0;
    for (const char *at = record->text; at + 1 < record->text + record->size; at++) {
        first = *at == '\n' && first == DISPERSE_NONE ? last : first;
        last = *at == '\n' ? 0 : last + (*at == record->separator);
    }
    if (record->count > 1 && first + 1 >= record->count && last + 1 >= record->count) {
        source->has_doubted_quote = true;
        cli_warn(source->run, source->name, record->line,
                 "a quoted field runs on to line %zu; if those lines are rows, write a lone \" as "
                 "\"\"\"\"",
                 record->line + record->line_count - 1);
    }
}

/* Cuts the next line if it is buffered; a comment has no fields. */
static bool cut_next(cli_source *source, char separator, cli_record *record) {
    if (source->start >= source->whole) {
        return false;
    }
    const char *text = source->text + source->start;
    const char *end = source->text + source->whole;
    record->line = source->line;
    if (cli_is_remark(text)) {
        cut(record, line_end(text, end), end, ' ');
        record->size += (size_t)(record->text - text);
        return true;
    }
    return cut_as_suggested(record, text, end, separator) || source->has_ended ||
           end - text > CLI_MAX_LINE;
}

bool cli_record_peek(cli_source *source, char separator, bool may_read, cli_record *record) {
    while (!source->run->stopped) {
        if (cut_next(source, separator, record)) {
            if (record->size > CLI_MAX_LINE + 1) {
                return may_read && refuse_length(source);
            }
            if (record->filled > 0 || record->problem) {
                if (record->line_count > 1 && !source->has_doubted_quote) {
                    doubt_quote(source, record);
                }
                return true;
            }
            note_comment(source, separator, record);
            cli_record_skip(source, record);
        } else if (!may_read || source->has_ended) {
            return false;
        } else if (source->start >= source->whole && source->end - source->start > CLI_MAX_LINE) {
            return refuse_length(source);
        } else {
            cli_source_fill(source);
        }
    }
    return false;
}

cli_shown cli_show_record(const cli_record *record) {
    return cli_show(record->text, record->size - 1);
}
