/* The pieces of JSON, for tables and for polygons. */
#include "read/tokens.h"

#include <stdlib.h>

static void keep(cli_source *source, cli_store *out, const char *text, size_t length) {
    if (!out) {
        return;
    }
    const size_t room = out->used < out->limit ? out->limit - out->used : 0;
    if (length > room && source->is_table) {
        cli_fault(source, source->line, "the object is longer than 1 MiB; " CLI_JSON_ADVICE);
    }
    length = length < room ? length : room;
    memcpy(out->text + out->used, text, length);
    out->used += length;
}

/* The code of an escape such as \u00e9, or one that is no character. */
static uint32_t unit_at(const char *text) {
    char digits[5] = "";
    if (text[0] != '\\' || text[1] != 'u' || strspn(text + 2, "0123456789abcdefABCDEF") < 4) {
        return UINT32_MAX;
    }
    return (uint32_t)strtoul(memcpy(digits, text + 2, 4), NULL, 16);
}

/* Writes the character of an escape to *out and moves that on. Returns its bytes, or 0 if bad. */
static size_t undo_escape(const char *text, char **out) {
    static const char letters[] = "\"\\/bfnrt";
    const char *letter = text[1] ? strchr(letters, text[1]) : NULL;
    if (letter) {
        *(*out)++ = "\"\\/\b\f\n\r\t"[letter - letters];
        return 2;
    }
    const uint32_t first = unit_at(text);
    if (first == UINT32_MAX) {
        return 0;
    }
    const uint32_t pair = cli_join_surrogates(first, unit_at(text + 6));
    *out = cli_write_utf8(*out, pair ? pair : first);
    return pair ? 12 : 6;
}

static bool read_string(cli_source *source, cli_store *out, bool keeps_escapes) {
    if (!cli_take_token(source, '"')) {
        return cli_expected(source, "a string in double quotes");
    }
    for (const size_t line = source->line; cli_is_sound(source);) {
        const char *text = cli_ahead(source);
        size_t size = 0;
        while ((unsigned char)text[size] >= ' ' && text[size] != '"' && text[size] != '\\') {
            size++;
        }
        char character[4];
        char *end = character;
        if (*text == '"') {
            source->start++;
            return true;
        }
        if (source->start == source->end || (*text == '\n' && source->is_table)) {
            return cli_fault(source, line, "a string is never closed");
        }
        size = *text == '\\' ? undo_escape(text, &end) : size;
        if (size == 0 && source->is_table) {
            return cli_expected(source, "text or an escape such as \\\\ or \\t");
        }
        size += size == 0;
        const bool is_undone = end > character && !keeps_escapes;
        keep(source, out, is_undone ? character : text,
             is_undone ? (size_t)(end - character) : size);
        source->line += *text == '\n';
        source->start += size;
    }
    return false;
}

bool cli_json_string(cli_source *source, cli_store *out) {
    return read_string(source, out, false);
}

static bool take_colon(cli_source *source) {
    return cli_take_token(source, ':') || cli_expected(source, "a colon");
}

bool cli_json_key(cli_source *source, cli_store *out) {
    return cli_json_string(source, out) && take_colon(source);
}

bool cli_json_has_item(cli_source *source, char closing, bool is_first) {
    const bool has_comma = is_first || (cli_is_sound(source) && cli_take_token(source, ','));
    if (!cli_is_sound(source) || cli_take_token(source, closing)) {
        return false;
    }
    return has_comma || cli_expected(source, closing == ']' ? "a comma or ]" : "a comma or }");
}

static const char *skip_digits(const char *text) {
    const char *at = text;
    while (cli_is_digit(*at)) {
        at++;
    }
    return at > text ? at : "?";
}

static bool is_number(const char *text, size_t length) {
    const char *at = text + (*text == '-');
    at = *at == '0' ? at + 1 : skip_digits(at);
    at = *at == '.' ? skip_digits(at + 1) : at;
    at = cli_lower(*at) == 'e' ? skip_digits(at + 1 + (at[1] == '-' || at[1] == '+')) : at;
    return at == text + length;
}

/* Python writes NaN and Infinity, which JSON lacks; they become null. */
static bool read_literal(cli_source *source, cli_store *out) {
    static const char words[][sizeof "-Infinity"] = {"true", "false",    "null",
                                                     "NaN",  "Infinity", "-Infinity"};
    const char *text = cli_ahead(source);
    size_t length = 0;
    while (cli_is_digit(text[length]) || cli_is_letter(text[length]) || text[length] == '.' ||
           text[length] == '-' || text[length] == '+') {
        length++;
    }
    size_t word = is_number(text, length) || !source->is_table ? 0 : DISPERSE_NONE;
    for (size_t i = 0; word == DISPERSE_NONE && i < CLI_LENGTH(words); i++) {
        word = strlen(words[i]) == length && memcmp(words[i], text, length) == 0 ? i : word;
    }
    if (length == 0 || length >= CLI_LONGEST_TOKEN || word == DISPERSE_NONE) {
        return cli_expected(source, "a JSON value");
    }
    keep(source, out, word > 1 ? "null" : text, word > 1 ? strlen("null") : length);
    source->start += length;
    return cli_is_sound(source);
}

static bool copy_string(cli_source *source, cli_store *out) {
    keep(source, out, "\"", 1);
    read_string(source, out, true);
    keep(source, out, "\"", 1);
    return cli_is_sound(source);
}

bool cli_json_value(cli_source *source, cli_store *out, size_t depth) {
    const int next = cli_next_token(source);
    if (next != '{' && next != '[') {
        return next == '"' ? copy_string(source, out) : read_literal(source, out);
    }
    const char *brackets = next == '{' ? "{}" : "[]";
    keep(source, out, brackets, 1);
    source->start++;
    for (bool is_first = true;
         cli_check_depth(source, depth) && cli_json_has_item(source, brackets[1], is_first);
         is_first = false) {
        keep(source, out, ",", !is_first);
        if (next == '[' || (copy_string(source, out) && take_colon(source))) {
            keep(source, out, ":", next == '{');
            cli_json_value(source, out, depth + 1);
        }
    }
    keep(source, out, brackets + 1, 1);
    return cli_is_sound(source);
}
