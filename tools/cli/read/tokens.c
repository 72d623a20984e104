#include "read/tokens.h"

#include "numbers/numbers.h"
#include "read/record.h"

#include <math.h>
#include <string.h>

enum { LONGEST_TOKEN = 1024 };

const char *cli_buffered(cli_source *source, size_t size) {
    while (source->end - source->start < size && cli_source_fill(source)) {
    }
    return source->text + source->start;
}

const char *cli_ahead(cli_source *source) {
    return cli_buffered(source, LONGEST_TOKEN);
}

/* Blanks are left to the caller, since the buffered text may end among them. */
bool cli_starts_comment(const char *text) {
    return (unsigned char)*text > ' ' && (cli_is_remark(text) || strncmp(text, "//", 2) == 0);
}

int cli_next_token(cli_source *source) {
    bool starts_line = source->line == 1 && source->start == 0;
    for (bool is_remark = false;; source->start++) {
        const char *text = cli_ahead(source);
        if (source->start == source->end) {
            return EOF;
        }
        if (*text == '\n') {
            source->line++;
            starts_line = true;
            is_remark = false;
        } else if (*text == '\xC2' && text[1] == '\xA0') {
            source->start++;
        } else if (starts_line && cli_starts_comment(text)) {
            is_remark = true;
        } else if (!is_remark && (unsigned char)*text > ' ') {
            return (unsigned char)*text;
        }
    }
}

bool cli_take_token(cli_source *source, char byte) {
    const bool is_there = cli_next_token(source) == byte;
    source->start += is_there;
    return is_there;
}

bool cli_expected(cli_source *source, const char *wanted) {
    const bool has_ended = cli_next_token(source) == EOF;
    const char *text = cli_ahead(source);
    size_t length = strcspn(text, "\n");
    length = length < 20 ? length : 20;
    while (((unsigned char)text[length] & 0xC0) == 0x80) {
        length++;
    }
    return cli_fail_at(source->run, source->name, source->line - (has_ended && source->line > 1),
                       "expected %s, but found %s", wanted,
                       has_ended ? "the end of the file" : cli_show(text, length).text);
}

bool cli_take_coordinate(cli_source *source, double *value) {
    cli_next_token(source);
    const char *text = cli_ahead(source);
    const char *end = cli_scan_number(text, '.', value);
    if (!end || end - text >= LONGEST_TOKEN || !isfinite(*value) || *end == '.' || *end == '-' ||
        *end == '+') {
        return cli_expected(source, "a finite number");
    }
    source->start += (size_t)(end - text);
    return true;
}

bool cli_check_depth(cli_source *source, size_t depth) {
    return depth <= CLI_MAX_NESTING ||
           cli_source_refuse(source, source->line, "the nesting is more than 100 deep");
}
