/* Doubles to their shortest decimal text, by Raffaello Giulietti's Schubfach method. */
#include "numbers/numbers.h"
#include "numbers/powers.h"

#include <math.h>
#include <stdio.h>

#define TEN_TO_8 UINT64_C(100000000)
#define TEN_TO_16 (TEN_TO_8 * TEN_TO_8)

typedef struct decimal {
    uint64_t digits;
    int exponent;
} decimal;

/* The whole part of the product, made odd if there is a fraction, so that comparisons with even
 * numbers come out as they would exactly. */
static inline uint64_t scale_to_odd(cli_wide power, uint64_t factor) {
    const cli_wide product = cli_multiply_wide(power, factor);
    return product.high | (product.low > 1);
}

/* The decimal with the fewest digits among the reals that round to a positive double, and the
 * nearest of those. It may end in zeros. */
static inline decimal shortest_decimal(uint64_t bits) {
    const uint64_t fraction = bits & ((UINT64_C(1) << 52) - 1);
    const int biased = (int)(bits >> 52);
    const uint64_t significand = biased > 0 ? fraction | UINT64_C(1) << 52 : fraction;
    const int binary = biased > 0 ? biased - 1075 : -1074;
    const bool is_lopsided = fraction == 0 && biased > 1;

    /* The unit 10^exponent is the largest that is no wider than the rounding interval. */
    const int64_t scaled = (int64_t)binary * 1262611 - (is_lopsided ? 524031 : 0);
    const int exponent = (int)((scaled + (INT64_C(512) << 22)) >> 22) - 512;
    cli_wide power = cli_power_of_ten(-exponent);
    power.low += exponent > 0 || exponent < -55;
    const int shift = binary + cli_binary_exponent(-exponent) + 1;

    /* In quarters of that unit. An odd significand loses ties, so its interval is open. */
    const uint64_t open = significand & 1;
    const uint64_t low = scale_to_odd(power, (4 * significand - 2 + is_lopsided) << shift) + open;
    const uint64_t middle = scale_to_odd(power, 4 * significand << shift);
    const uint64_t high = scale_to_odd(power, (4 * significand + 2) << shift) - open;

    /* At most one multiple of ten lies inside; failing that, one of the two nearest units does. */
    const uint64_t tens = high / 40;
    const uint64_t below = middle / 4;
    const uint64_t nearer_above = (middle & 3) + (below & 1) > 2;
    const uint64_t goes_up = (4 * below < low) | (nearer_above & (4 * below + 4 <= high));
    const uint64_t takes_tens = 0 - (uint64_t)(40 * tens >= low);
    return (decimal){(10 * tens & takes_tens) | ((below + goes_up) & ~takes_tens), exponent};
}

/* The eight digits of a number below 10^8, one in each byte, by halving three times. */
static inline uint64_t split_digits(uint64_t value) {
    const uint64_t fours = value / 10000 | value % 10000 << 32;
    const uint64_t hundreds = (fours * 10486 >> 20) & UINT64_C(0x0000007F0000007F);
    const uint64_t twos = hundreds | (fours - 100 * hundreds) << 16;
    const uint64_t tens = (twos * 103 >> 10) & UINT64_C(0x000F000F000F000F);
    return tens | (twos - 10 * tens) << 8;
}

static inline char *format_small_count(char *out, uint64_t value) {
    const uint64_t digits = split_digits(value);
    const int zeros = cli_trailing_zeros(digits | UINT64_C(1) << 56) / 8;
    cli_store_word(out, (digits | CLI_EACH_BYTE('0')) >> 8 * zeros);
    return out + 8 - zeros;
}

/* Kept out of line, so that the path for small counts saves no registers. */
CLI_OUT_OF_LINE static char *format_large_count(char *out, uint64_t value) {
    out = cli_format_count(out, value / TEN_TO_8);
    cli_store_word(out, split_digits(value % TEN_TO_8) | CLI_EACH_BYTE('0'));
    return out + 8;
}

char *cli_format_count(char *out, uint64_t value) {
    return value < TEN_TO_8 ? format_small_count(out, value) : format_large_count(out, value);
}

/* Seventeen digits, of which `count` come before the trailing zeros. */
typedef struct figures {
    char first;
    uint64_t middle, last;
    int count;
} figures;

static inline figures spell(uint64_t digits) {
    const uint64_t leading = digits / TEN_TO_8;
    const uint64_t middle = split_digits((uint32_t)leading % TEN_TO_8);
    const uint64_t last = split_digits(digits - leading * TEN_TO_8);
    const int count = last     ? 17 - cli_leading_zeros(last) / 8
                      : middle ? 9 - cli_leading_zeros(middle) / 8
                               : 1;
    return (figures){(char)('0' + (uint32_t)leading / TEN_TO_8), middle | CLI_EACH_BYTE('0'),
                     last | CLI_EACH_BYTE('0'), count};
}

static inline void store_figures(char *out, figures text) {
    out[0] = text.first;
    cli_store_word(out + 1, text.middle);
    cli_store_word(out + 9, text.last);
}

/* Stores the figures with a point after the first `point` of them, 1 to 16. The tail is shifted
 * in registers, since reading back what was just stored would stall. */
static inline void store_with_point(char *out, figures text, int point) {
    store_figures(out, text);
    const int shift = 8 * ((point - 1) % 8);
    out[point] = '.';
    if (point <= 8) {
        cli_store_word(out + point + 1, text.middle >> shift);
        cli_store_word(out + 10, text.last);
    } else {
        cli_store_word(out + point + 1, text.last >> shift);
    }
}

char *cli_format_number(char *out, double value) {
    if (value == 0) {
        *out = '0';
        return out + 1;
    }
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    *out = '-';
    out += bits >> 63;
    decimal number = shortest_decimal(bits << 1 >> 1);
    while (number.digits < TEN_TO_16 / 10) {
        number = (decimal){10 * number.digits, number.exponent - 1};
    }
    const bool is_short = number.digits < TEN_TO_16;
    const figures text = spell(number.digits * (1 + 9 * (uint64_t)is_short));
    const int point = number.exponent + 17 - is_short;

    if (point > 0 && point < text.count) {
        store_with_point(out, text, point);
        return out + text.count + 1;
    }
    if (point <= 0 && point > -6) {
        cli_store_word(out, CLI_EACH_BYTE('0'));
        out[1] = '.';
        store_figures(out + 2 - point, text);
        return out + 2 - point + text.count;
    }
    if (point > 0 && point <= 21) {
        store_figures(out, text);
        cli_store_word(out + 17, CLI_EACH_BYTE('0'));
        return out + point;
    }
    store_with_point(out, text, 1);
    out += text.count + (text.count > 1);
    *out++ = 'e';
    *out = '-';
    return format_small_count(out + (point < 1), (uint64_t)(point < 1 ? 1 - point : point - 1));
}

cli_shown cli_show_number(double value) {
    cli_shown shown = {""};
    if (isfinite(value)) {
        *cli_format_number(shown.text, value) = '\0';
    } else {
        snprintf(shown.text, sizeof shown.text, "%g", value);
    }
    return shown;
}
