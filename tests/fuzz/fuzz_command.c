/* Whole commands. The first byte picks a command line and the second a format; the rest is the
 * input. The bytes are also given to the option parser as words, without running anything. */
#include "dispatch.h"
#include "fuzz/reading.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_WORDS = 24 };

static int split(char *text, char **words) {
    int count = 0;
    for (char *word = strtok(text, " \n"); word && count < MAX_WORDS; word = strtok(NULL, " \n")) {
        words[count++] = word;
    }
    return count;
}

static void parse_options(const cli_command *command, fuzz_input input) {
    char *text = cli_copy((const char *)input.data, input.size);
    char *words[MAX_WORDS];
    cli_run run = {.command = command, .messages = fuzz_messages()};
    const bool is_good = cli_parse_options(&run, split(text, words), words);
    FUZZ_REQUIRE(cli_finish(&run) == (is_good ? CLI_EXIT_DONE : CLI_EXIT_USAGE));
    free(text);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const char *const lines[] = {
        "place --box 0:1,0:1",
        "place --cycle 360 --columns 2 --id 1",
        "place --count 3 --algorithm sample --polygon",
        "place --count 3 --algorithm sample --halfspaces",
        "place --count 3 --box 0:1 --existing",
        "schedule --box 0:1",
        "schedule --ball 0,0,0:1 --decimal comma",
        "cover --radius 1",
        "cover --radius 1 --columns b,1 --id a",
        "cover --geo --radius 50000",
        "intervals",
        "intervals --cycle 24",
        "pack --square 10",
        "pack --offline",
        "spread --effort 0.01",
        "cover --events --radius 1",
        "cover --events --levels 3 --radius 1 --carry all",
        "cover --zooms 0:9 --radius 40",
        "cover --metric cosine --radius 0.1",
        "cover --events --final --radius 1 /dev/null --resume",
        "place --count 3 --among",
        "place --box 0:9,0:9 --algorithm sample --final /dev/null --resume",
        "pack --square 10 --final /dev/null --resume"};
    static const char *const formats[] = {"csv", "jsonl", "svg", "tsv --carry all --raw-text",
                                          "json --carry 1,b"};
    fuzz_input input = {data, size};
    const char *start = lines[fuzz_bytes(&input, 1) % CLI_LENGTH(lines)];
    const char *format = formats[fuzz_bytes(&input, 1) % CLI_LENGTH(formats)];
    char line[200];
    char *words[MAX_WORDS];
    snprintf(line, sizeof line,
             "disperse %s %s --format %s --keep-going --stats --output /dev/null", start,
             fuzz_file(input.data, input.size), format);
    const bool may_refuse_carry =
        strstr(format, "--carry") &&
        (strstr(start, "--count") || strstr(start, "--levels") || strstr(start, "--zooms"));
    FUZZ_REQUIRE(cli_main(split(line, words), words, fuzz_messages()) != CLI_EXIT_USAGE ||
                 may_refuse_carry);
    for (const cli_command *const *command = cli_commands; *command; command++) {
        parse_options(*command, input);
    }
    return 0;
}
