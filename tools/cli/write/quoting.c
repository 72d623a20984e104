#include "write/quoting.h"

#include <stdio.h>

static char *write_json_text(char *out, const char *text, size_t length) {
    *out++ = '"';
    for (size_t i = 0; i < length; i++) {
        if ((unsigned char)text[i] < ' ') {
            out += snprintf(out, CLI_LONGEST_ESCAPE + 1, "\\u%04x", (unsigned)text[i]);
            continue;
        }
        if (text[i] == '"' || text[i] == '\\') {
            *out++ = '\\';
        }
        *out++ = text[i];
    }
    *out++ = '"';
    return out;
}

/* Kept out of line, so that the path for plain text saves no registers. */
__attribute__((noinline)) static char *write_guarded(char *out, const char *text, size_t length,
                                                     bool is_quoted, bool is_raw) {
    double number = 0;
    *out = '"';
    out += is_quoted;
    if (!is_raw && cli_starts_formula(text[0]) && !cli_parse_number(text, length, &number)) {
        *out++ = '\'';
    }
    for (size_t i = 0; i < length; i++) {
        *out = '"';
        out += text[i] == '"';
        *out++ = text[i];
    }
    *out = '"';
    return out + is_quoted;
}

/* Quotes whatever the reader would otherwise split, trim or take for a comment. The text is copied
 * on the way, since most needs nothing more. */
char *cli_format_csv_text(char *out, const char *text, size_t length, char separator, bool is_raw) {
    if (length == 0) {
        return out;
    }
    const uint64_t special = UINT32_MAX | UINT64_C(1) << '"' |
                             (separator == ',' ? UINT64_C(1) << ',' | UINT64_C(1) << ';' : 0);
    bool is_quoted = text[0] == '#' || text[0] == '`' || text[0] == ' ' || text[length - 1] == ' ';
    for (size_t i = 0; i < length; i++) {
        const unsigned char byte = (unsigned char)(out[i] = text[i]);
        is_quoted |= byte < 64 && special >> byte & 1;
    }
    return is_quoted || cli_starts_formula(text[0])
               ? write_guarded(out, text, length, is_quoted, is_raw)
               : out + length;
}

char *cli_format_json_id(char *out, const char *text, size_t length) {
    if (text) {
        return write_json_text(out, text, length);
    }
    *out = '"';
    out = cli_format_count(out + 1, length);
    *out = '"';
    return out + 1;
}
