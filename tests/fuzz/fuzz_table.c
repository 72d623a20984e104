/* The decoder and the table reader. The first byte picks the shape. Decoding must not depend on
 * how the bytes are cut, the one-pass scanner must agree with the general reader, and rows that
 * are written must read back the same. */
#include "fuzz/reading.h"
#include "write/quoting.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const cli_shape shapes[] = {
    {.names = {CLI_NAMES_START, CLI_NAMES_END}},
    {.dimension = 0},
    {.dimension = 2},
    {.names = {CLI_NAMES_RADIUS "; area"}},
    {.is_halfspaces = true},
    {.names = {CLI_NAMES_START, CLI_NAMES_END}, .flags = {CLI_TIME, CLI_TIME}}};

/* Offers the bytes `step` at a time, and returns the length of the text. */
static size_t decode(const uint8_t *data, size_t size, size_t step, char *text) {
    cli_decoder decoder = {0};
    char *out = text;
    size_t taken = 0;
    for (size_t offered = step; offered < size; offered += step) {
        taken += cli_decode(&decoder, data + taken, offered - taken, false, &out);
    }
    FUZZ_REQUIRE(cli_decode(&decoder, data + taken, size - taken, true, &out) == size - taken);
    return (size_t)(out - text);
}

static void load(const void *data, size_t size, const cli_shape *shape, cli_rows *rows) {
    cli_run run;
    fuzz_start_run(&run, data, size);
    if (!cli_load(&run, NULL, shape, rows)) {
        rows->count = 0;
    }
    cli_finish(&run);
    for (size_t i = 0; i < rows->count * rows->width; i++) {
        FUZZ_REQUIRE(isfinite(rows->values[i]));
    }
}

static void require_same(const cli_rows *rows, const cli_output *text, const cli_shape *shape) {
    cli_rows others = {0};
    load(text->buffer, text->used, shape, &others);
    FUZZ_REQUIRE(others.count == rows->count);
    for (size_t i = 0; i < rows->count; i++) {
        const cli_id id = cli_rows_id(rows, i);
        const cli_id other = cli_rows_id(&others, i);
        FUZZ_REQUIRE(others.width == rows->width);
        FUZZ_REQUIRE(!id.text || (other.text && id.length == other.length &&
                                  memcmp(id.text, other.text, id.length) == 0));
        for (size_t at = i * rows->width; at < (i + 1) * rows->width; at++) {
            FUZZ_REQUIRE(rows->values[at] == others.values[at]);
        }
    }
    cli_rows_free(&others);
}

/* A blank at the end of a line changes nothing, but keeps the scanner from taking the row. */
static void compare_readers(const char *text, size_t length, const cli_shape *shape,
                            const cli_rows *rows) {
    if (strlen(text) < length || strchr(text, '"') || strstr(text, "sep=") || text[0] < ' ' ||
        text[0] == 'P') {
        return; /* there a blank, or decoding twice, does change something */
    }
    cli_output padded = {0};
    for (size_t at = 0; at < length; at++) {
        cli_output_write(&padded, "\f", text[at] == '\n');
        cli_output_write(&padded, text + at, 1);
    }
    require_same(rows, &padded, shape);
    free(padded.buffer);
}

static void write_and_read_back(const cli_rows *rows) {
    cli_output text = {0};
    cli_output_print(&text, "id");
    for (size_t axis = 0; axis < rows->width; axis++) {
        cli_output_print(&text, ",x%zu", axis + 1);
    }
    for (size_t i = 0; i < rows->count; i++) {
        const cli_id id = cli_rows_id(rows, i);
        cli_output_print(&text, "\n");
        char *out = cli_output_room(&text, cli_id_room(id));
        cli_output_advance(&text,
                           cli_format_csv_text(out, id.text, id.text ? id.length : 0, ',', false));
        for (size_t at = i * rows->width; at < (i + 1) * rows->width; at++) {
            cli_output_print(&text, ",%s", cli_show_number(rows->values[at]).text);
        }
    }
    require_same(rows, &text, &(cli_shape){0});
    free(text.buffer);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    fuzz_input input = {data, size};
    const cli_shape *shape = &shapes[fuzz_bytes(&input, 1) % CLI_LENGTH(shapes)];
    char *whole = cli_allocate(CLI_DECODE_GROWTH * size + 1, 1);
    char *cut = cli_allocate(CLI_DECODE_GROWTH * size + 1, 1);
    const size_t length = decode(input.data, input.size, size, whole);
    whole[length] = '\0';
    FUZZ_REQUIRE(decode(input.data, input.size, 1 + size % 11, cut) == length &&
                 memcmp(whole, cut, length) == 0);

    cli_rows rows = {0};
    load(input.data, input.size, shape, &rows);
    if (!cli_binary_kind(input.data, input.size)) {
        compare_readers(whole, length, shape, &rows);
    }
    write_and_read_back(&rows);
    cli_rows_free(&rows);
    free(whole);
    free(cut);
    return 0;
}
