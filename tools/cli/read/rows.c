/* The store for a table's rows. Rows that are numbered and on consecutive lines cost nothing
 * beyond their values. */
#include "read/table.h"

#include "cargo.h"

#include <stdlib.h>
#include <string.h>

void cli_rows_free(cli_rows *rows) {
    free(rows->values);
    free(rows->id_text);
    free(rows->id_ends);
    free(rows->cargo);
    free(rows->cargo_ends);
    free(rows->stretches);
    *rows = (cli_rows){0};
}

static const struct cli_stretch *stretch_of(const cli_rows *rows, size_t index) {
    size_t low = 0;
    for (size_t high = rows->stretch_count; high - low > 1;) {
        const size_t middle = low + (high - low) / 2;
        *(rows->stretches[middle].index <= index ? &low : &high) = middle;
    }
    return &rows->stretches[low];
}

cli_id cli_rows_id(const cli_rows *rows, size_t index) {
    const char *carried =
        rows->cargo_ends ? rows->cargo + (index > 0 ? rows->cargo_ends[index - 1] : 0) : NULL;
    if (rows->id_ends) {
        const size_t start = index > 0 ? rows->id_ends[index - 1] : 0;
        return (cli_id){rows->id_text + start, rows->id_ends[index] - start, carried};
    }
    const struct cli_stretch *stretch = stretch_of(rows, index);
    return (cli_id){NULL, stretch->number + (index - stretch->index), carried};
}

size_t cli_rows_line(const cli_rows *rows, size_t index) {
    const struct cli_stretch *stretch = stretch_of(rows, index);
    return stretch->line + (index - stretch->index);
}

bool cli_rows_named(const cli_rows *rows, size_t value, const char *name) {
    return strcmp(rows->names[value].text, name) == 0;
}

double *cli_rows_columns(const cli_rows *rows, size_t first, size_t width) {
    double *values = cli_allocate(rows->count, width * sizeof *values);
    for (size_t i = 0; i < rows->count; i++) {
        memcpy(values + i * width, rows->values + i * rows->width + first, width * sizeof *values);
    }
    return values;
}

void cli_rows_commit(cli_rows *rows, const cli_id *id, size_t line) {
    const size_t index = rows->count++;
    if (id->text) {
        const size_t start = index > 0 ? rows->id_ends[index - 1] : 0;
        CLI_RESERVE(rows->id_text, rows->id_text_capacity, start + id->length + 1);
        CLI_RESERVE(rows->id_ends, rows->id_capacity, index + 1);
        memcpy(rows->id_text + start, id->text, id->length);
        rows->id_ends[index] = start + id->length;
    }
    if (id->carried) {
        const size_t start = index > 0 ? rows->cargo_ends[index - 1] : 0;
        const size_t size = cli_cargo_size(id->carried);
        CLI_RESERVE(rows->cargo, rows->cargo_capacity, start + size);
        CLI_RESERVE(rows->cargo_ends, rows->cargo_end_capacity, index + 1);
        memcpy(rows->cargo + start, id->carried, size);
        rows->cargo_ends[index] = start + size;
    }
    if (index == 0) {
        rows->stretch_count = 0;
    } else {
        const struct cli_stretch *last = &rows->stretches[rows->stretch_count - 1];
        const size_t step = index - last->index;
        if (line == last->line + step && (id->text || id->length == last->number + step)) {
            return;
        }
    }
    CLI_RESERVE(rows->stretches, rows->stretch_capacity, rows->stretch_count + 1);
    rows->stretches[rows->stretch_count++] = (struct cli_stretch){index, line, id->length};
}

void cli_rows_append(cli_rows *rows, cli_id id, size_t line, const double *values) {
    memcpy(cli_rows_room(rows), values, rows->width * sizeof *values);
    cli_rows_commit(rows, &id, line);
}
