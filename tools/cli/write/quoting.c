#include "write/quoting.h"

#include <string.h>

static char *write_json_text(char *out, const char *text, size_t length) {
    *out++ = '"';
    for (const char *at = text; at < text + length; at++) {
        const unsigned char byte = (unsigned char)*at;
        if (byte < ' ') {
            memcpy(out, "\\u00", sizeof "\\u00");
            out[4] = (char)('0' + byte / 16);
            out[5] = "0123456789abcdef"[byte % 16];
            out += CLI_LONGEST_ESCAPE;
            continue;
        }
        if (byte == '"' || byte == '\\') {
            *out++ = '\\';
        }
        *out++ = (char)byte;
    }
    *out++ = '"';
    return out;
}

/* Whether the reader would split the text, trim it or take it for a comment. */
static bool needs_quotes(const char *text, size_t length, char separator) {
    bool is_needed = text[0] == '#' || text[0] == '`' || text[0] == ' ' || text[length - 1] == ' ';
    for (const char *at = text; at < text + length; at++) {
        is_needed |= (unsigned char)*at < ' ' || *at == '"' ||
                     (separator == ',' && (*at == ',' || *at == ';'));
    }
    return is_needed;
}

/* Kept out of line, so that the path for plain text saves no registers. */
CLI_OUT_OF_LINE static char *write_guarded(char *out, const char *text, size_t length,
                                           char separator, bool is_raw) {
    const bool is_quoted = needs_quotes(text, length, separator);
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

/* Most text is only copied. Inside it, all that needs quotes is a semicolon or at most a comma. */
char *cli_format_csv_text(char *out, const char *text, size_t length, char separator, bool is_raw) {
    size_t at = 0;
    for (; at < length && (unsigned char)text[at] > ',' && text[at] != ';'; at++) {
        out[at] = text[at];
    }
    return at < length || (length > 0 && (text[0] == '`' || cli_starts_formula(text[0])))
               ? write_guarded(out, text, length, separator, is_raw)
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
