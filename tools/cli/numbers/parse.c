/* Decimal text to doubles. Short numbers need one exact operation (Clinger); up to 19 digits
 * nearly always need one wide product (Eisel and Lemire); strtod settles the rest. */
#include "numbers/numbers.h"
#include "numbers/powers.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

enum { MAX_DIGITS = 19 };

static const double signs[] = {1, -1};
static const double exact_powers[] = {1e0, 1e1, 1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                      1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};

/* The value of eight digits, one in each byte, by joining neighbours three times. */
static inline uint64_t join_digits(uint64_t digits) {
    digits = (digits * (1 + (10 << 8)) >> 8) & UINT64_C(0x00FF00FF00FF00FF);
    digits = (digits * (1 + (100 << 16)) >> 16) & UINT64_C(0x0000FFFF0000FFFF);
    return digits * (1 + (UINT64_C(10000) << 32)) >> 32;
}

/* Appends a run of digits to *significand, eight at a time, and returns its end. */
static inline const char *scan_digits(const char *text, uint64_t *significand) {
    static const uint32_t scales[] = {1, 10, 100, 1000, 10000, 100000, 1000000, 10000000};
    for (;; text += 8) {
        const uint64_t digits = cli_load_word(text) ^ CLI_EACH_BYTE('0');
        const uint64_t others = ((digits + CLI_EACH_BYTE(0x76)) | digits) & CLI_EACH_BYTE(0x80);
        if (others) {
            const unsigned count = (unsigned)cli_trailing_zeros(others) / 8;
            *significand =
                *significand * scales[count] + join_digits(digits << (56 - 8 * count) << 8);
            return text + count;
        }
        *significand = *significand * 100000000 + join_digits(digits);
    }
}

/* Adds an exponent such as e-7, if there is one, and returns its end. */
static const char *scan_exponent(const char *text, int64_t *exponent) {
    const char *at = text + 1 + (text[1] == '-' || text[1] == '+');
    if (!cli_is_digit(*at)) {
        return text;
    }
    int64_t size = 0;
    for (; cli_is_digit(*at); at++) {
        size = size < INT32_MAX ? 10 * size + (*at - '0') : size;
    }
    *exponent += text[1] == '-' ? -size : size;
    return at;
}

/* False when the product lies too near a tie, or outside the normal range. */
static bool scale_widely(uint64_t significand, int64_t exponent, double *value) {
    if (significand == 0 || exponent < -CLI_MAX_POWER || exponent > CLI_MAX_POWER) {
        return false;
    }
    const int zeros = cli_leading_zeros(significand);
    /* The true product exceeds this one by less than two units of its last place. */
    const cli_wide product =
        cli_multiply_wide(cli_power_of_ten((int)exponent), significand << zeros);
    const int dropped = 10 + (int)(product.high >> 63);
    const uint64_t half = UINT64_C(1) << (dropped - 1);
    const uint64_t rest = product.high & (2 * half - 1);
    if ((rest == half && product.low == 0) || (rest == half - 1 && product.low >= UINT64_MAX - 1)) {
        return false;
    }
    const int biased = cli_binary_exponent((int)exponent) - zeros + dropped + 1076;
    if (biased < 1 || biased > 2045) {
        return false;
    }
    /* The leading bit, and a carry from rounding, each add one to the exponent. */
    const uint64_t bits =
        ((uint64_t)(biased - 1) << 52) + (product.high >> dropped) + (rest >= half);
    memcpy(value, &bits, sizeof bits);
    return true;
}

/* The command never sets a locale, so strtod expects a point. */
static double convert_slowly(const char *text, const char *end, char mark) {
    char *copy = cli_copy(text, (size_t)(end - text));
    char *found = memchr(copy, mark, (size_t)(end - text));
    if (found) {
        *found = '.';
    }
    const double value = strtod(copy, NULL);
    free(copy);
    return value;
}

/* Counts from the first digit that is not zero. */
static ptrdiff_t significant_digits(const char *text, const char *end, char mark, bool has_mark) {
    for (; text < end && (*text == '0' || *text == mark); text++) {
        has_mark = has_mark && *text != mark;
    }
    return end - text - has_mark;
}

/* Kept out of line, so that the path for short numbers saves no registers. */
CLI_OUT_OF_LINE static const char *finish_long(const char *text, char mark, const char *end,
                                               uint64_t significand, int64_t exponent,
                                               double *value) {
    const char *start = text + (*text == '-' || *text == '+');
    const bool fits = end - start <= MAX_DIGITS ||
                      significant_digits(start, end, mark, exponent < 0) <= MAX_DIGITS;
    if ((*end | ' ') == 'e') {
        end = scan_exponent(end, &exponent);
    }
    double size = 0;
    if (!fits || (significand > 0 && !scale_widely(significand, exponent, &size))) {
        size = convert_slowly(start, end, mark);
    }
    *value = size * signs[*text == '-'];
    return end;
}

const char *cli_scan_number(const char *text, char mark, double *value) {
    const char *start = text + (*text == '-' || *text == '+');
    const char *end = start;
    uint64_t significand = 0;
    /* Whole parts are mostly short and of one length, which a plain loop handles best. */
    for (; cli_is_digit(*end); end++) {
        significand = 10 * significand + (uint64_t)(*end - '0');
    }
    ptrdiff_t digits = end - start;
    ptrdiff_t places = 0;
    if (*end == mark) {
        const char *fraction = end + 1;
        end = scan_digits(fraction, &significand);
        places = end - fraction;
        digits += places;
    }
    if (digits == 0) {
        return NULL;
    }
    if (digits > DBL_DIG || (*end | ' ') == 'e' || FLT_EVAL_METHOD != 0) {
        return finish_long(text, mark, end, significand, -places, value);
    }
    *value = (double)(int64_t)significand / exact_powers[places] * signs[*text == '-'];
    return end;
}

bool cli_parse_number(const char *text, size_t length, double *value) {
    char *copy = cli_copy(text, length);
    const char *end = cli_scan_number(copy + strspn(copy, " "), '.', value);
    const bool is_whole = end && end + strspn(end, " ") == copy + length;
    free(copy);
    return is_whole && isfinite(*value);
}

size_t cli_parse_list(const char *text, size_t length, char separator, double *values,
                      size_t capacity) {
    for (size_t count = 0; count < capacity; count++) {
        const char *end = memchr(text, separator, length);
        const size_t size = end ? (size_t)(end - text) : length;
        if (!cli_parse_number(text, size, &values[count])) {
            return 0;
        }
        if (!end) {
            return count + 1;
        }
        text += size + 1;
        length -= size + 1;
    }
    return 0;
}
