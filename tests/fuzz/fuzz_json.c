/* Tables in JSON. Batches, which give up and start again at the end of the buffer, must agree with
 * loading all at once. What is carried into GeoJSON must read back as the same rows. */
#include "fuzz/reading.h"

#include <stdlib.h>
#include <string.h>

static const cli_shape shape = {.names = {CLI_NAMES_X, CLI_NAMES_Y}};

static void require_row(const cli_rows *rows, size_t at, const cli_rows *others, size_t other) {
    FUZZ_REQUIRE(at < rows->count && other < others->count);
    FUZZ_REQUIRE(rows->values[2 * at] == others->values[2 * other] &&
                 rows->values[2 * at + 1] == others->values[2 * other + 1]);
}

/* Copies what the run wrote to `text`, unless that was so long that it was flushed. */
static void load_and_write(const uint8_t *data, size_t size, cli_format format, cli_rows *rows,
                           cli_output *text) {
    cli_run run;
    fuzz_start_run(&run, data, size);
    cli_parse_options(&run, 1, (char *[]){(char[]){"--carry=all"}});
    run.writes_rows = run.columns.awaits_names = true;
    run.columns.format = format;
    run.output.descriptor = -1;
    rows->count = cli_load(&run, NULL, &shape, rows) ? rows->count : 0;
    cli_put_header(&run, "id", 2, "");
    for (size_t i = 0; i < rows->count; i++) {
        cli_put_id(&run, cli_rows_id(rows, i));
        cli_put_numbers(&run, rows->values + 2 * i, 2);
    }
    cli_end_rows(&run);
    cli_output_write(text, run.output.used > 0 ? run.output.buffer : "",
                     run.output.error ? 0 : run.output.used);
    run.output.used = 0;
    cli_finish(&run);
}

static void compare_batches(const uint8_t *data, size_t size, const cli_rows *rows) {
    enum { BLOCK = 1 << 16 };
    /* Blank lines put the end of the first block somewhere in the text. */
    const size_t padding = BLOCK - (data[size - 1] * size >> 8);
    char *padded = memset(cli_allocate(padding + size, 1), '\n', padding);
    memcpy(padded + padding, data, size);
    cli_run run;
    cli_rows batch = {0};
    size_t done = 0;
    fuzz_start_run(&run, (const uint8_t *)padded, padding + size);
    cli_table *table = cli_table_open(&run, NULL, &shape, &batch);
    while (cli_table_read(table, &batch)) {
        for (size_t i = 0; i < batch.count; i++) {
            require_row(rows, done++, &batch, i);
        }
    }
    FUZZ_REQUIRE(done == rows->count);
    cli_table_close(table);
    cli_finish(&run);
    cli_rows_free(&batch);
    free(padded);
}

static bool holds(const uint8_t *data, size_t size, const char *word) {
    for (size_t at = 0; at + strlen(word) <= size; at++) {
        if (cli_is_word((const char *)data + at, strlen(word), word)) {
            return true;
        }
    }
    return false;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size < 2 || size > 20000 || (data[0] != '{' && data[0] != '[') || data[1] < '\n') {
        return 0;
    }
    cli_rows rows = {0};
    cli_output text = {0};
    load_and_write(data, size, CLI_GEOJSON, &rows, &text);
    /* A stream takes the additions of an event log, and a load what is left of them. */
    if (rows.count > 0 && !holds(data, size, "move")) {
        compare_batches(data, size, &rows);
    }
    /* A carried column may be called event, or Total, and so change what the rows mean. */
    if (rows.count > 0 && text.used > 0 && !holds(data, size, "add") && !holds(data, size, "tot")) {
        cli_rows again = {0};
        cli_output ignored = {0};
        load_and_write((const uint8_t *)text.buffer, text.used, CLI_JSON, &again, &ignored);
        FUZZ_REQUIRE(again.count == rows.count);
        for (size_t i = 0; i < rows.count; i++) {
            require_row(&rows, i, &again, i);
        }
        cli_rows_free(&again);
        free(ignored.buffer);
    }
    cli_rows_free(&rows);
    free(text.buffer);
    return 0;
}
