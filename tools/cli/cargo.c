/* A block is its size, and then for each cell a length, a byte for the type, and the text. */
#include "cargo.h"

#include <string.h>

enum { WORD = sizeof(size_t) };

size_t cli_cargo_size(const char *block) {
    size_t size = 0;
    if (block) {
        memcpy(&size, block, WORD);
    }
    return size;
}

static void resize(cli_cargo *cargo, size_t size) {
    CLI_RESERVE(cargo->bytes, cargo->capacity, size);
    memcpy(cargo->bytes, &size, WORD);
}

void cli_cargo_clear(cli_cargo *cargo) {
    resize(cargo, WORD);
}

void cli_cargo_add(cli_cargo *cargo, cli_cell cell) {
    const size_t at = cli_cargo_size(cargo->bytes);
    resize(cargo, at + WORD + 1 + cell.length);
    memcpy(cargo->bytes + at, &cell.length, WORD);
    cargo->bytes[at + WORD] = (char)cell.is_typed;
    memcpy(cargo->bytes + at + WORD + 1, cell.text, cell.length);
}

bool cli_cargo_next(const char *block, size_t *cursor, cli_cell *cell) {
    if (WORD + *cursor >= cli_cargo_size(block)) {
        return false;
    }
    const char *at = block + WORD + *cursor;
    *cell = (cli_cell){at + WORD + 1, cli_cargo_size(at), at[WORD] != 0};
    *cursor += WORD + 1 + cell->length;
    return true;
}
