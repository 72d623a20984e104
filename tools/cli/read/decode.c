#include "read/decode.h"

#include "numbers/powers.h"

enum { BYTE_ORDER_MARK = 0xFEFF, REPLACEMENT = 0xFFFD };

/* A character and the bytes it took; no bytes when it is unfinished. */
typedef struct character {
    uint32_t code;
    size_t size;
} character;

static character read_windows_1252(unsigned char byte) {
    static const uint16_t codes[32] = {
        0x20AC, 0x0081, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
        0x2039, 0x0152, 0x008D, 0x017D, 0x008F, 0x0090, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0x009D, 0x017E, 0x0178};
    return (character){byte >= 0x80 && byte < 0xA0 ? codes[byte - 0x80] : byte, 1};
}

uint32_t cli_join_surrogates(uint32_t first, uint32_t second) {
    const bool is_pair = first >> 10 == 0xD800 >> 10 && second >> 10 == 0xDC00 >> 10;
    return is_pair ? 0x10000 + ((first & 0x3FF) << 10 | (second & 0x3FF)) : 0;
}

static bool is_scalar(uint32_t code) {
    return code < 0xD800 || (code > 0xDFFF && code <= 0x10FFFF);
}

static character read_utf8(const unsigned char *bytes, size_t count, bool is_last) {
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    const character alone = read_windows_1252(bytes[0]);
    if (bytes[0] < 0xC2 || bytes[0] > 0xF4) {
        return alone;
    }
    const size_t size = bytes[0] < 0xE0 ? 2 : bytes[0] < 0xF0 ? 3 : 4;
    uint32_t code = bytes[0] & (0x7FU >> size);
    for (size_t i = 1; i < size; i++) {
        if (i == count) {
            return is_last ? alone : (character){0, 0};
        }
        if ((bytes[i] & 0xC0) != 0x80) {
            return alone;
        }
        code = code << 6 | (bytes[i] & 0x3FU);
    }
    return code >= least[size] && is_scalar(code) ? (character){code, size} : alone;
}

static uint32_t read_unit(const cli_decoder *decoder, const unsigned char *bytes) {
    uint32_t code = 0;
    for (size_t i = 0; i < decoder->unit; i++) {
        code = code << 8 | bytes[decoder->is_big_endian ? i : decoder->unit - 1 - i];
    }
    return code;
}

static character read_wide(const cli_decoder *decoder, const unsigned char *bytes, size_t count,
                           bool is_last) {
    const character unfinished = {REPLACEMENT, is_last ? count : 0};
    if (count < decoder->unit) {
        return unfinished;
    }
    const uint32_t code = read_unit(decoder, bytes);
    if (decoder->unit == 2 && code >> 10 == 0xD800 >> 10) {
        if (count < 4) {
            return unfinished;
        }
        const uint32_t pair = cli_join_surrogates(code, read_unit(decoder, bytes + 2));
        return pair ? (character){pair, 4} : (character){code, 2};
    }
    return (character){code, decoder->unit};
}

char *cli_write_utf8(char *out, uint32_t code) {
    static const uint32_t leads[] = {0, 0xC0, 0xE0, 0xF0};
    code = is_scalar(code) ? code : REPLACEMENT;
    const int more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    *out++ = (char)(leads[more] | code >> 6 * more);
    for (int i = more - 1; i >= 0; i--) {
        *out++ = (char)(0x80 | (code >> 6 * i & 0x3F));
    }
    return out;
}

/* By the byte-order mark, or else by the zero byte in a first character of UTF-16. */
static void detect(cli_decoder *decoder, const unsigned char *bytes, size_t count, bool is_last) {
    const bool may_be_utf32 =
        count >= 2 && (memcmp(bytes, "\xFF\xFE", 2) == 0 || (bytes[0] == 0 && bytes[1] == 0));
    if (count < (may_be_utf32 ? 4U : 2U)) {
        decoder->unit = is_last && may_be_utf32 ? 2 : is_last;
    } else if (may_be_utf32 &&
               (memcmp(bytes, "\xFF\xFE\0\0", 4) == 0 || memcmp(bytes, "\0\0\xFE\xFF", 4) == 0)) {
        *decoder = (cli_decoder){.unit = 4, .is_big_endian = bytes[0] == 0};
    } else if (memcmp(bytes, "\xFF\xFE", 2) == 0 || (bytes[0] != 0 && bytes[1] == 0)) {
        decoder->unit = 2;
    } else if (memcmp(bytes, "\xFE\xFF", 2) == 0 || (bytes[0] == 0 && bytes[1] != 0)) {
        *decoder = (cli_decoder){.unit = 2, .is_big_endian = true};
    } else {
        decoder->unit = 1;
    }
}

/* Copies ASCII up to the first carriage return, eight bytes at a time, and returns how much. */
static size_t copy_plain(const unsigned char *bytes, size_t count, char *out) {
    size_t done = 0;
    for (; done + 8 <= count; done += 8) {
        const uint64_t word = cli_load_word(bytes + done);
        const uint64_t returns = (word ^ CLI_EACH_BYTE('\r')) - CLI_EACH_BYTE(1);
        const uint64_t stops = (word | returns) & CLI_EACH_BYTE(0x80);
        cli_store_word(out + done, word);
        if (stops) {
            return done + (size_t)cli_trailing_zeros(stops) / 8;
        }
    }
    return done;
}

size_t cli_decode(cli_decoder *decoder, const unsigned char *bytes, size_t count, bool is_last,
                  char **out) {
    if (decoder->unit == 0) {
        detect(decoder, bytes, count, is_last);
    }
    size_t done = 0;
    while (decoder->unit > 0 && done < count) {
        const character next = decoder->unit == 1
                                   ? read_utf8(bytes + done, count - done, is_last)
                                   : read_wide(decoder, bytes + done, count - done, is_last);
        if (next.size == 0) {
            break;
        }
        done += next.size;
        if (!decoder->stray && decoder->unit == 1 && next.size == 1 && next.code >= 0x80) {
            decoder->stray = *out;
        }
        /* A mark is dropped anywhere, since files get joined end to end. */
        if (next.code != BYTE_ORDER_MARK && !(next.code == '\n' && decoder->after_return)) {
            *out = cli_write_utf8(*out, next.code == '\r' ? '\n' : next.code);
        }
        decoder->after_return = next.code == '\r';
        if (decoder->unit == 1 && !decoder->after_return) {
            const size_t copied = copy_plain(bytes + done, count - done, *out);
            done += copied;
            *out += copied;
        }
    }
    return done;
}

const char *cli_binary_kind(const unsigned char *bytes, size_t count) {
    static const struct {
        const char *start;
        size_t size;
        const char *kind;
    } kinds[] = {{"PK\3\4", 4, "a zip archive or a workbook; unpack it, or save it as CSV"},
                 {"\xD0\xCF\x11\xE0", 4, "a workbook; save it as CSV"},
                 {"\x1F\x8B", 2, "compressed; pipe it through zcat"},
                 {"\0\0\x27\x0A", 4, "a shapefile; export it as GeoJSON"},
                 {"SQLite format 3", 16, "a database; export it as CSV or GeoJSON"},
                 {"\x93NUMPY", 6, "a NumPy array; save it as text"},
                 {"PAR1\x15", 5, "a Parquet file; export it as CSV"}};
    for (size_t i = 0; i < CLI_LENGTH(kinds); i++) {
        if (count >= kinds[i].size && memcmp(bytes, kinds[i].start, kinds[i].size) == 0) {
            return kinds[i].kind;
        }
    }
    return NULL;
}
