/* Bytes as people save them, to valid UTF-8 with \n for every line end. */
#ifndef CLI_READ_DECODE_H
#define CLI_READ_DECODE_H

#include "basics.h"

enum { CLI_DECODE_GROWTH = 3 }; /* the most bytes out for a byte in */

/* Starts as zeros. */
typedef struct cli_decoder {
    size_t unit; /* 1 for UTF-8 and Windows-1252, 2 for UTF-16, 4 for UTF-32; 0 until known */
    bool is_big_endian;
    bool after_return;
    const char *stray; /* where the first byte that was taken as Windows-1252 was put, or null */
} cli_decoder;

/* Decodes `count` bytes to *out and moves that on. Returns how many it took: all but an unfinished
 * character, which must be offered again. The result does not depend on how the bytes are cut. */
size_t cli_decode(cli_decoder *decoder, const unsigned char *bytes, size_t count, bool is_last,
                  char **out);

/* Writes a character, or U+FFFD if the code is none, and returns its end. */
char *cli_write_utf8(char *out, uint32_t code);

/* The character that two units of UTF-16 make together, or 0. */
uint32_t cli_join_surrogates(uint32_t first, uint32_t second);

/* What kind of file starts with these bytes, if it is a known one that is not text; else null. */
const char *cli_binary_kind(const unsigned char *bytes, size_t count);

#endif
