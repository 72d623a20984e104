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

/* Quotes whatever the reader would otherwise split, trim or take for a comment. */
static bool needs_quotes(const char *text, size_t length, char separator) {
    bool is_special = text[0] == '#' || text[0] == '`' || text[0] == ' ' || text[length - 1] == ' ';
    for (size_t i = 0; i < length; i++) {
        const char byte = text[i];
        is_special |= (unsigned char)byte < ' ' || byte == '"' ||
                      (separator == ',' && (byte == ',' || byte == ';'));
    }
    return is_special;
}

char *cli_format_csv_text(char *out, const char *text, size_t length, char separator, bool is_raw) {
    if (length == 0) {
        return out;
    }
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

char *cli_format_json_id(char *out, cli_id id) {
    if (id.text) {
        return write_json_text(out, id.text, id.length);
    }
    *out = '"';
    out = cli_format_count(out + 1, id.length);
    *out = '"';
    return out + 1;
}
