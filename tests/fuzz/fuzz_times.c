/* Times and lengths of time. A time that is read must be written so that it reads back the same,
 * and so must any double, to the nanosecond. */
#include "fuzz/fuzz.h"
#include "numbers/numbers.h"
#include "numbers/times.h"

#include <math.h>
#include <string.h>

static void require_round_trip(double seconds, cli_time_kind kind) {
    char text[CLI_NUMBER_ROOM];
    const size_t length = (size_t)(cli_format_time(text, seconds, kind) - text);
    double again = 0;
    FUZZ_REQUIRE(length < sizeof text);
    FUZZ_REQUIRE(memchr(text, ':', length) ? cli_parse_time(text, length, &again) == kind
                                           : cli_parse_number(text, length, &again));
    FUZZ_REQUIRE(fabs(again - seconds) <= 1e-9);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    double seconds = 0;
    const cli_time_kind kind = cli_parse_time((const char *)data, size, &seconds);
    if (kind != CLI_NO_TIME) {
        require_round_trip(seconds, kind);
    }
    if (cli_parse_duration((const char *)data, size, &seconds)) {
        FUZZ_REQUIRE(isfinite(seconds) && seconds >= 0);
    }
    if (size >= sizeof seconds && isfinite(*(double *)memcpy(&seconds, data, sizeof seconds))) {
        require_round_trip(seconds, (cli_time_kind)(CLI_TIME_OF_DAY + size % 3));
    }
    return 0;
}
