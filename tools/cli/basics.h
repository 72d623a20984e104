/* Memory, ids and small helpers on text. */
#ifndef CLI_BASICS_H
#define CLI_BASICS_H

#include "disperse/core.h"

#include <string.h>

#if defined(__MINGW32__) && !defined(__clang__) /* plain "printf" would mean Microsoft's */
#define CLI_PRINTF(format_at) __attribute__((format(gnu_printf, format_at, (format_at) + 1)))
#elif defined(__GNUC__)
#define CLI_PRINTF(format_at) __attribute__((format(printf, format_at, (format_at) + 1)))
#else
#define CLI_PRINTF(format_at)
#endif

/* Keeps a rare case from slowing the function that calls it. */
#if defined(__GNUC__)
#define CLI_OUT_OF_LINE __attribute__((noinline))
#else
#define CLI_OUT_OF_LINE
#endif

#define CLI_LENGTH(array) (sizeof(array) / sizeof *(array))

/* These never return null: without memory the command says so and exits with 1, keeping the rows
 * already answered. Release with free. */
void *cli_allocate(size_t count, size_t size); /* zeroed */
void *cli_grow(void *block, size_t *capacity, size_t needed, size_t size);
char *cli_copy(const char *text, size_t length); /* terminated, and padded for cli_scan_number */

/* Names what to do before that exit. It must not allocate. */
void cli_on_no_memory(void (*tidy_up)(void));

/* Makes room for `needed` items in `array`. The arguments are evaluated more than once. */
#define CLI_RESERVE(array, capacity, needed)                                                       \
    ((void)((needed) <= (capacity) ||                                                              \
            ((array) = cli_grow((array), &(capacity), (needed), sizeof *(array)))))

/* An item's id: UTF-8 that is not terminated, or a number for an item that was given none. It
 * does not own its text. */
typedef struct cli_id {
    const char *text;    /* null for a numbered item */
    size_t length;       /* bytes of text, or else the number, from 1 */
    const char *carried; /* its row's cells for --carry (see cargo.h), or null */
} cli_id;

static inline cli_id cli_named(const char *text, size_t length) {
    return (cli_id){text, length, NULL};
}

static inline cli_id cli_numbered(size_t number) {
    return (cli_id){NULL, number, NULL};
}

/* For a part of a picture that stands for no item. */
#define CLI_NO_ID cli_numbered(0)

static inline bool cli_is_id(cli_id id) {
    return id.text || id.length > 0;
}

/* A user's text made fit for a message: in quotes, cut short, and without control characters.
 * Use it as printf("%s", cli_show_id(id).text). */
typedef struct cli_shown {
    char text[72];
} cli_shown;

cli_shown cli_show(const char *text, size_t length);
cli_shown cli_show_id(cli_id id);

/* A coordinate's column: x, y and z, or else x1 to xk, after `length` bytes of `prefix`. */
cli_shown cli_axis_name(const char *prefix, size_t length, size_t axis, size_t dimension);

/* Copies `text` with its terminator, and returns where that is. */
static inline char *cli_append(char *out, const char *text) {
    const size_t length = strlen(text);
    return (char *)memcpy(out, text, length + 1) + length;
}

static inline bool cli_is_digit(char byte) {
    return byte >= '0' && byte <= '9';
}

static inline char cli_lower(char byte) {
    return (char)(byte >= 'A' && byte <= 'Z' ? byte - 'A' + 'a' : byte);
}

static inline bool cli_is_letter(char byte) {
    return cli_lower(byte) >= 'a' && cli_lower(byte) <= 'z';
}

/* Whether a spreadsheet would run text that starts with this byte. */
static inline bool cli_starts_formula(char byte) {
    return byte == '=' || byte == '+' || byte == '-' || byte == '@';
}

/* Whether the text is `word`, in any case. */
bool cli_is_word(const char *text, size_t length, const char *word);

/* `list` holds words between spaces, in ranks between semicolons: "x; lon lng". Returns the rank
 * of the text, in any case, or DISPERSE_NONE. */
size_t cli_rank_in(const char *text, size_t length, const char *list);

#endif
