#include "numbers/times.h"

#include "numbers/numbers.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { MINUTE = 60, HOUR = 3600, LONGEST_TIME = 63, LAST_YEAR = 9999, MAX_DECIMALS = 9 };

/* Each take_ function moves *at past what it reads. */
static bool take(const char **at, const char *word) {
    const bool is_there = strncmp(*at, word, strlen(word)) == 0;
    *at += is_there ? strlen(word) : 0;
    return is_there;
}

static bool take_digits(const char **at, int least, int most, int *value) {
    int count = 0;
    for (*value = 0; count < most && cli_is_digit(**at); count++) {
        *value = 10 * *value + (*(*at)++ - '0');
    }
    return count >= least;
}

/* The days from 1970 to the first of a month, where 13 is the next January. Years are counted from
 * March, so that a leap day comes last, and from one 400-year cycle back, so that none is negative.
 */
static int days_before(int year, int month) {
    enum { DAYS_TO_1970 = 865565 };
    const int years = year + 400 - (month < 3);
    return 365 * years + years / 4 - years / 100 + years / 400 +
           (153 * ((month + 9) % 12) + 2) / 5 - DAYS_TO_1970;
}

/* With the year first, slashes are as clear as dashes; ogr2ogr writes them. */
static bool take_date(const char **at, double *seconds) {
    int year = 0;
    int month = 0;
    int day = 0;
    const char *mark = take_digits(at, 4, 4, &year) ? (**at == '/' ? "/" : "-") : NULL;
    if (!mark || !take(at, mark) || !take_digits(at, 1, 2, &month) || !take(at, mark) ||
        !take_digits(at, 1, 2, &day) || month < 1 || month > 12) {
        return false;
    }
    *seconds = (double)CLI_DAY * (days_before(year, month) + day - 1);
    return day >= 1 && day <= days_before(year, month + 1) - days_before(year, month);
}

typedef struct clock_reading {
    int hours, parts; /* 1 for hours alone, 2 with minutes, 3 with seconds */
    double whole, fraction;
} clock_reading;

static bool take_clock(const char **at, clock_reading *clock) {
    *clock = (clock_reading){.parts = 1};
    if (!take_digits(at, 1, MAX_DECIMALS, &clock->hours)) {
        return false;
    }
    clock->whole = (double)HOUR * clock->hours;
    for (int part = 0; clock->parts < 3 && take(at, ":"); clock->parts++) {
        if (!take_digits(at, 2, 2, &part) || part >= MINUTE) {
            return false;
        }
        clock->whole += clock->parts == 1 ? MINUTE * part : part;
    }
    if (clock->parts == 3 && (**at == '.' || **at == ',')) {
        const char *end = *at + 1 + strspn(*at + 1, "0123456789");
        if (cli_scan_number(*at, **at, &clock->fraction) != end) {
            return false;
        }
        *at = end;
    }
    return true;
}

/* A clock with or without am or pm. Only in full, as timetables write 25:10:00, may it pass 24. */
static bool take_time_of_day(const char **at, clock_reading *clock) {
    if (!take_clock(at, clock)) {
        return false;
    }
    /* Some locales put a narrow no-break space before am and pm. */
    (void)(take(at, " ") || take(at, "\xE2\x80\xAF") || take(at, "\xC2\xA0"));
    const bool is_late = take(at, "pm") || take(at, "p.m.");
    if (is_late || take(at, "am") || take(at, "a.m.")) {
        clock->whole += 12.0 * HOUR * (is_late - (clock->hours == 12));
        return clock->hours >= 1 && clock->hours <= 12;
    }
    return clock->parts == 3 || (clock->parts == 2 && clock->whole <= CLI_DAY);
}

static bool take_zone(const char **at, double *offset) {
    const bool is_named = take(at, "z") || take(at, "utc") || take(at, "gmt");
    const bool is_west = take(at, "-");
    int hours = 0;
    int minutes = 0;
    if (!is_west && !take(at, "+")) {
        return is_named;
    }
    const bool is_read = take_digits(at, 2, 2, &hours) &&
                         (!(take(at, ":") || **at) || take_digits(at, 2, 2, &minutes));
    *offset = (is_west ? -1 : 1) * (HOUR * hours + MINUTE * minutes);
    return is_read && hours < 24 && minutes < MINUTE;
}

/* Copies the text in lower case into zeros, and returns its end; null if it is too long. */
static const char *lower_copy(char *copy, const char *text, size_t length) {
    for (size_t i = 0; i < length && i < LONGEST_TIME; i++) {
        copy[i] = cli_lower(text[i]);
    }
    return length > 0 && length <= LONGEST_TIME ? copy + length : NULL;
}

/* Gives ISO 8601's basic form, 20250330T0830 or 20250330T083015, its dashes and colons. Returns
 * how many. */
static size_t punctuate(char *text) {
    static const char form[] = "....-..-..t..:..:";
    if (text[8] != 't' || strspn(text, "0123456789") != 8) {
        return 0;
    }
    size_t count = 0;
    for (size_t at = 0; form[at] && text[at]; at++) {
        if (strchr("-:", form[at]) && cli_is_digit(text[at])) {
            memmove(text + at + 1, text + at, strlen(text + at) + 1);
            text[at] = form[at];
            count++;
        }
    }
    return count;
}

cli_time_kind cli_parse_time(const char *text, size_t length, double *seconds) {
    char copy[LONGEST_TIME + 2 * CLI_SCAN_PADDING] = "";
    const char *end = lower_copy(copy, text, length);
    if (!end) {
        return CLI_NO_TIME;
    }
    end += punctuate(copy);
    const char *at = copy;
    clock_reading clock = {0};
    if (!take_date(&at, seconds)) {
        const bool is_negative = copy[0] == '-';
        at = copy + is_negative;
        const bool is_read = take_time_of_day(&at, &clock) && (!is_negative || clock.parts == 3);
        *seconds = (is_negative ? -1 : 1) * (clock.whole + clock.fraction);
        return is_read && at == end ? CLI_TIME_OF_DAY : CLI_NO_TIME;
    }
    if (at != end && !((take(&at, "t") || take(&at, " ")) && take_time_of_day(&at, &clock) &&
                       clock.whole + clock.fraction <= CLI_DAY)) {
        return CLI_NO_TIME;
    }
    double offset = 0;
    const bool has_zone = at != end;
    if (has_zone && !(take_zone(&at, &offset) && at == end)) {
        return CLI_NO_TIME;
    }
    *seconds = (*seconds + clock.whole - offset) + clock.fraction;
    return has_zone ? CLI_ZONED_DATE : CLI_DATE;
}

bool cli_parse_duration(const char *text, size_t length, double *seconds) {
    static const double units[] = {7 * CLI_DAY, CLI_DAY, HOUR, MINUTE, 1, 1e-3};
    char copy[LONGEST_TIME + CLI_SCAN_PADDING] = "";
    const char *const end = lower_copy(copy, text, length);
    const char *at = copy;
    *seconds = 0;
    /* Units must fall. A clock may come last, as in pandas' "1 days 02:00:00". */
    for (size_t least = 0; at != end; at += strspn(at, " ")) {
        const char *after = at;
        clock_reading clock;
        if (least <= 2 && take_clock(&after, &clock) && clock.parts > 1) {
            *seconds += clock.whole + clock.fraction;
            return after == end && isfinite(*seconds);
        }
        double count = 0;
        if (*at == '-' || !(at = cli_scan_number(at, '.', &count))) {
            return false;
        }
        at += strspn(at, " ");
        const size_t size = strspn(at, "abcdefghijklmnopqrstuvwxyz");
        const size_t unit = cli_rank_in(at, size,
                                        "w week weeks; d day days; h hr hrs hour hours; min mins "
                                        "minute minutes; s sec secs second seconds; ms");
        if (unit == DISPERSE_NONE || unit < least) {
            return false;
        }
        *seconds += count * units[unit];
        least = unit + 1;
        at += size;
    }
    return isfinite(*seconds);
}

/* Splits a value into whole seconds and the fewest decimals that give it back. Returns how many. */
static int split_seconds(double seconds, double *whole, double *decimals) {
    *whole = floor(seconds);
    int count = 0;
    double scale = 1;
    for (*decimals = 0; count < MAX_DECIMALS && *whole + *decimals / scale != seconds; count++) {
        scale *= 10;
        *decimals = round((seconds - *whole) * scale);
    }
    *whole += *decimals == scale;
    for (*decimals = fmod(*decimals, scale); count > 0 && fmod(*decimals, 10) == 0; count--) {
        *decimals /= 10;
    }
    return count;
}

static char *write_date(char *out, int days) {
    int year = 1971 + (int)floor(days / 365.2425);
    while (days_before(year, 1) > days) {
        year--;
    }
    int month = 12;
    while (days_before(year, month) > days) {
        month--;
    }
    return out + snprintf(out, CLI_NUMBER_ROOM, "%04d-%02d-%02dT", year, month,
                          days - days_before(year, month) + 1);
}

char *cli_format_time(char *out, double seconds, cli_time_kind kind) {
    if (kind < CLI_TIME_OF_DAY || seconds < (double)CLI_DAY * days_before(0, 1) ||
        seconds >= (double)CLI_DAY * days_before(LAST_YEAR, 13)) {
        return cli_format_number(out, seconds);
    }
    const char *const end = out + CLI_NUMBER_ROOM;
    double whole = 0;
    double decimals = 0;
    const int count = split_seconds(kind < CLI_DATE ? fabs(seconds) : seconds, &whole, &decimals);
    if (kind >= CLI_DATE) {
        const double days = floor(whole / CLI_DAY);
        out = write_date(out, (int)days);
        whole -= days * CLI_DAY;
    } else if (seconds < 0 && whole + decimals > 0) {
        *out++ = '-';
    }
    const long long rest = (long long)whole;
    out += snprintf(out, (size_t)(end - out), "%02lld:%02lld:%02lld", rest / HOUR,
                    rest / MINUTE % MINUTE, rest % MINUTE);
    if (count > 0) {
        out += snprintf(out, (size_t)(end - out), ".%0*d", count, (int)decimals);
    }
    *out = 'Z';
    return out + (kind == CLI_ZONED_DATE);
}

const char *cli_time_kind_name(cli_time_kind kind) {
    static const char *const names[] = {"no time", "a plain number", "a time of day",
                                        "a date without a zone", "a date with a zone"};
    return names[kind];
}
