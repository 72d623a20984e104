/* Powers of ten to 128 bits, and the word arithmetic that parsing and formatting share. */
#ifndef CLI_NUMBERS_POWERS_H
#define CLI_NUMBERS_POWERS_H

#include "basics.h"

#include <stdint.h>
#include <string.h>

enum { CLI_MAX_POWER = 350 };

typedef struct cli_wide {
    uint64_t high, low;
} cli_wide;

/* Entries are zero until first used. */
extern cli_wide cli_known_powers[2 * CLI_MAX_POWER + 1];
cli_wide cli_compute_power(int exponent);

/* The leading 128 bits of 10^exponent, rounded down. They are exact for exponents 0 to 55. */
static inline cli_wide cli_power_of_ten(int exponent) {
    const cli_wide known = cli_known_powers[exponent + CLI_MAX_POWER];
    return known.high ? known : cli_compute_power(exponent);
}

/* floor(exponent * log2(10)), for the exponents above. The offset keeps the shift unsigned. */
static inline int cli_binary_exponent(int exponent) {
    return ((exponent * 1741647 + (2048 << 19)) >> 19) - 2048;
}

static inline cli_wide cli_multiply(uint64_t a, uint64_t b) {
#if defined(__SIZEOF_INT128__)
    __extension__ const unsigned __int128 product = (unsigned __int128)a * b;
    return (cli_wide){(uint64_t)(product >> 64), (uint64_t)product};
#else
    const uint64_t low = (a & UINT32_MAX) * (b & UINT32_MAX);
    const uint64_t middle = (a >> 32) * (b & UINT32_MAX) + (low >> 32);
    const uint64_t other = (a & UINT32_MAX) * (b >> 32) + (middle & UINT32_MAX);
    return (cli_wide){(a >> 32) * (b >> 32) + (middle >> 32) + (other >> 32), a * b};
#endif
}

/* The leading 128 bits of a 192-bit product. */
static inline cli_wide cli_multiply_wide(cli_wide a, uint64_t b) {
    cli_wide product = cli_multiply(a.high, b);
    const uint64_t carried = cli_multiply(a.low, b).high;
    product.low += carried;
    product.high += product.low < carried;
    return product;
}

/* For both of these, the word must not be 0. */
static inline int cli_leading_zeros(uint64_t word) {
#if defined(__GNUC__)
    return __builtin_clzll(word);
#else
    int count = 0;
    while (!(word << count >> 63)) {
        count++;
    }
    return count;
#endif
}

static inline int cli_trailing_zeros(uint64_t word) {
#if defined(__GNUC__)
    return __builtin_ctzll(word);
#else
    return 63 - cli_leading_zeros(word & (0 - word));
#endif
}

/* Eight bytes as a word whose lowest byte is the first. */
static inline uint64_t cli_first_byte_lowest(uint64_t word) {
#if defined(__BYTE_ORDER__) && __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    return __builtin_bswap64(word);
#else
    return word;
#endif
}

static inline uint64_t cli_load_word(const void *bytes) {
    uint64_t word;
    memcpy(&word, bytes, sizeof word);
    return cli_first_byte_lowest(word);
}

static inline void cli_store_word(void *bytes, uint64_t word) {
    word = cli_first_byte_lowest(word);
    memcpy(bytes, &word, sizeof word);
}

#define CLI_EACH_BYTE(byte) (UINT64_C(0x0101010101010101) * (byte))

#endif
