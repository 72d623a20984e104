/* A row's carried cells, packed in one block of bytes that can be copied anywhere. */
#ifndef CLI_CARGO_H
#define CLI_CARGO_H

#include "basics.h"

typedef struct cli_cell {
    const char *text;
    size_t length;
    bool is_typed; /* the text is JSON other than a string; none is null */
} cli_cell;

/* A block being packed. Starts as zeros; release `bytes` with free. */
typedef struct cli_cargo {
    char *bytes;
    size_t capacity;
} cli_cargo;

void cli_cargo_clear(cli_cargo *cargo);
void cli_cargo_add(cli_cargo *cargo, cli_cell cell);

/* The bytes of a block; 0 for null. */
size_t cli_cargo_size(const char *block);

/* Steps through a block's cells, of which null has none. *cursor starts at 0. */
bool cli_cargo_next(const char *block, size_t *cursor, cli_cell *cell);

#endif
