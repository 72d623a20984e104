#include "read/tokens.h"

#include "numbers/numbers.h"
#include "read/record.h"

#include <math.h>
#include <stdarg.h>

const char *cli_buffered(cli_source *source, size_t size) {
    while (source->end - source->start < size && cli_source_fill(source)) {
    }
    return source->text + source->start;
}

/* Blanks are left to the caller, since the buffered text may end among them. */
static bool starts_comment(const char *text) {
    return (unsigned char)*text > ' ' && (cli_is_remark(text) || strncmp(text, "//", 2) == 0);
}

const char *cli_sniff(cli_source *source) {
    for (;;) {
        const char *text = source->text + source->start;
        const char *const end = source->text + source->end;
        while (text < end && ((unsigned char)*text <= ' ' || starts_comment(text) ||
                              strncmp(text, "\xC2\xA0", 2) == 0)) {
            text += starts_comment(text) ? strcspn(text, "\n") : *text == '\xC2' ? 2 : 1;
        }
        const bool is_clear =
            (text < source->text + source->whole || end - text >= CLI_LONGEST_TOKEN) &&
            ((*text != '{' && *text != '[') || text + 1 + strspn(text + 1, " \t\n") < end);
        if (is_clear || source->has_ended || source->run->stopped ||
            source->end - source->start > CLI_MAX_LINE) {
            return text;
        }
        cli_source_fill(source);
    }
}

int cli_next_token(cli_source *source) {
    bool starts_line = source->line == 1 && source->start == 0;
    for (bool is_remark = false;; source->start++) {
        const char *text = cli_ahead(source);
        if (source->start == source->end || source->is_starved) {
            return EOF;
        }
        if (*text == '\n' && !source->stays_in_line) {
            source->line++;
            starts_line = true;
            is_remark = false;
        } else if (*text == '\xC2' && text[1] == '\xA0') {
            source->start++;
        } else if (starts_line && !is_remark && starts_comment(text)) {
            is_remark = true;
        } else if (is_remark && *text == '(' && text[1] == '(') {
            cli_doubt_comment(source, "this");
        } else if (!is_remark && ((unsigned char)*text > ' ' || *text == '\n')) {
            return (unsigned char)*text;
        }
    }
}

bool cli_fault(cli_source *source, size_t line, const char *format, ...) {
    if (!source->fault[0]) {
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(source->fault, sizeof source->fault, format, arguments);
        va_end(arguments);
        source->fault_line = line;
    }
    return !source->is_table && cli_fail_at(source->run, source->name, line, "%s", source->fault);
}

bool cli_take_token(cli_source *source, char byte) {
    const bool is_there = cli_next_token(source) == byte;
    source->start += is_there;
    return is_there;
}

bool cli_expected(cli_source *source, const char *wanted) {
    if (!cli_is_sound(source)) {
        return false;
    }
    const bool has_ended = cli_next_token(source) == EOF;
    const char *text = cli_ahead(source);
    size_t length = strcspn(text, "\n");
    length = length < 20 ? length : 20;
    while (((unsigned char)text[length] & 0xC0) == 0x80) {
        length++;
    }
    return cli_fault(source, source->line - (has_ended && source->line > 1),
                     "expected %s, but found %s", wanted,
                     has_ended       ? "the end of the file"
                     : *text == '\n' ? "the end of the line"
                                     : cli_show(text, length).text);
}

bool cli_take_coordinate(cli_source *source, double *value) {
    cli_next_token(source);
    const char *text = cli_ahead(source);
    const char *end = cli_scan_number(text, '.', value);
    if (!end || end - text >= CLI_LONGEST_TOKEN || !isfinite(*value) || *end == '.' ||
        *end == '-' || *end == '+') {
        return cli_expected(source, "a finite number");
    }
    source->start += (size_t)(end - text);
    return true;
}

bool cli_check_depth(cli_source *source, size_t depth) {
    return depth <= CLI_MAX_NESTING ||
           cli_fault(source, source->line, "the nesting is more than 100 deep");
}
