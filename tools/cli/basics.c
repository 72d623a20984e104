#include "basics.h"

#include "numbers/numbers.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void (*before_exit)(void);

void cli_on_no_memory(void (*tidy_up)(void)) {
    before_exit = tidy_up;
}

static void *or_exit(void *block) {
    if (!block) {
        if (before_exit) {
            before_exit();
        }
        fputs("disperse: out of memory\n", stderr);
        _Exit(1);
    }
    return block;
}

void *cli_allocate(size_t count, size_t size) {
    return or_exit(calloc(count > 0 ? count : 1, size));
}

void *cli_grow(void *block, size_t *capacity, size_t needed, size_t size) {
    if (needed > SIZE_MAX / 4 / size) {
        return or_exit(NULL);
    }
    const size_t doubled = *capacity < 8 ? 16 : 2 * *capacity;
    *capacity = needed > doubled ? needed : doubled;
    return or_exit(realloc(block, *capacity * size));
}

char *cli_copy(const char *text, size_t length) {
    return memcpy(cli_allocate(length + CLI_SCAN_PADDING, 1), text, length);
}

cli_shown cli_show(const char *text, size_t length) {
    cli_shown shown = {"\""};
    size_t kept = length;
    if (length > sizeof shown.text - sizeof "\"...\"") {
        kept = sizeof shown.text - sizeof "\"...\"";
        while (kept > 0 && ((unsigned char)text[kept] & 0xC0) == 0x80) {
            kept--;
        }
    }
    for (size_t i = 0; i < kept; i++) {
        const bool is_control = (unsigned char)text[i] < ' ' || text[i] == 0x7F;
        shown.text[1 + i] = (char)(!is_control ? text[i] : text[i] == '\t' ? ' ' : '?');
    }
    snprintf(shown.text + 1 + kept, sizeof shown.text - 1 - kept, kept < length ? "...\"" : "\"");
    return shown;
}

cli_shown cli_show_id(cli_id id) {
    if (id.text) {
        return cli_show(id.text, id.length);
    }
    cli_shown shown;
    snprintf(shown.text, sizeof shown.text, "%zu", id.length);
    return shown;
}

static bool same_letters(const char *a, const char *b, size_t length) {
    for (size_t i = 0; i < length; i++) {
        if (cli_lower(a[i]) != cli_lower(b[i])) {
            return false;
        }
    }
    return true;
}

bool cli_is_word(const char *text, size_t length, const char *word) {
    size_t at = 0;
    while (at < length && word[at] && cli_lower(text[at]) == cli_lower(word[at])) {
        at++;
    }
    return at == length && !word[at];
}

size_t cli_rank_in(const char *text, size_t length, const char *list) {
    size_t rank = 0;
    while (*list) {
        const size_t size = strcspn(list, " ;");
        if (size == 0) {
            rank += *list++ == ';';
        } else if (size == length && same_letters(text, list, length)) {
            return rank;
        }
        list += size;
    }
    return DISPERSE_NONE;
}

cli_shown cli_axis_name(const char *prefix, size_t length, size_t axis, size_t dimension) {
    cli_shown name;
    if (dimension <= 3) {
        snprintf(name.text, sizeof name.text, "%.*s%c", (int)length, prefix, "xyz"[axis]);
    } else {
        snprintf(name.text, sizeof name.text, "%.*sx%zu", (int)length, prefix, axis + 1);
    }
    return name;
}
