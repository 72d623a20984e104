#include "read/source.h"

#include "numbers/numbers.h"
#include "system/system.h"
#include "write/rows.h"

#include <errno.h>
#include <stdlib.h>

enum { BLOCK = 1 << 16 };

bool cli_source_open(cli_source *source, cli_run *run, const char *path) {
    *source = (cli_source){.run = run, .is_main = !path, .line = 1};
    path = path ? path : run->file;
    source->is_standard = !path || strcmp(path, "-") == 0;
    source->name = source->is_standard ? "<stdin>" : path;
    source->raw = cli_allocate(BLOCK, 1);
    source->text = cli_allocate(CLI_SCAN_PADDING, 1);
    source->descriptor = source->is_standard ? CLI_STANDARD_INPUT : cli_system_open(path);
    if (source->is_standard && run->has_read_standard_input) {
        return cli_usage(run, "standard input can be read only once; name a file for one input");
    }
    run->has_read_standard_input |= source->is_standard;
    if (source->descriptor < 0) {
        return cli_fail_at(run, source->name, 0, "cannot read: %s", strerror(errno));
    }
    source->may_block = cli_system_size(source->descriptor) < 0;
    return !run->stopped;
}

void cli_source_close(cli_source *source) {
    if (!source->is_standard && source->descriptor >= 0) {
        cli_system_close(source->descriptor);
    }
    free(source->raw);
    free(source->text);
}

/* Returns the bytes read, which is 0 at the end and after a failure. */
static size_t read_block(cli_source *source) {
    if (source->may_block && source->run->output.used > 0 &&
        !cli_system_is_ready(source->descriptor)) {
        cli_flush(source->run);
    }
    if (source->run->stopped) {
        return 0;
    }
    const ptrdiff_t count = cli_system_read(source->descriptor, source->raw + source->raw_count,
                                            BLOCK - source->raw_count);
    if (count < 0) {
        cli_fail_at(source->run, source->name, 0, "cannot read: %s", strerror(errno));
        return 0;
    }
    return (size_t)count;
}

static void slide(cli_source *source) {
    if (source->start > 0) {
        memmove(source->text, source->text + source->start, source->end - source->start);
        source->end -= source->start;
        source->whole = source->whole > source->start ? source->whole - source->start : 0;
        source->start = 0;
    }
}

bool cli_source_fill(cli_source *source) {
    if (source->has_ended || source->must_not_read) {
        source->is_starved |= !source->has_ended;
        return false;
    }
    const size_t count = read_block(source);
    source->raw_count += count;
    source->has_ended = count == 0;
    const char *kind =
        source->decoder.unit == 0 ? cli_binary_kind(source->raw, source->raw_count) : NULL;
    if (kind) {
        cli_fail_at(source->run, source->name, 0, "this is not text: it is %s", kind);
    }
    if (source->run->stopped) {
        return false;
    }

    slide(source);
    CLI_RESERVE(source->text, source->capacity,
                source->end + CLI_DECODE_GROWTH * source->raw_count + 1 + CLI_SCAN_PADDING);
    char *const fresh = source->text + source->end;
    char *out = fresh;
    const bool had_stray = source->decoder.stray != NULL;
    const size_t taken =
        cli_decode(&source->decoder, source->raw, source->raw_count, source->has_ended, &out);
    if (source->decoder.stray && !had_stray) {
        size_t line = source->line;
        for (const char *at = source->text; at < source->decoder.stray; at++) {
            line += *at == '\n';
        }
        cli_warn(source->run, source->name, line,
                 "the text is not UTF-8, and is read as Windows-1252; if names look wrong, save it "
                 "as UTF-8");
    }
    source->raw_count -= taken;
    memmove(source->raw, source->raw + taken, source->raw_count);
    if (source->has_ended && out > source->text && out[-1] != '\n') {
        *out++ = '\n';
        source->lacks_line_end = true;
    }
    memset(out, 0, CLI_SCAN_PADDING);
    source->end = (size_t)(out - source->text);
    const bool has_grown = out > fresh;
    while (out > fresh && out[-1] != '\n') {
        out--;
    }
    source->whole = out > fresh ? (size_t)(out - source->text) : source->whole;
    return has_grown || !source->has_ended;
}

bool cli_source_refuse_item(cli_source *source, size_t line, cli_id id, const char *cause) {
    if (!source->is_main) {
        return cli_fail_at(source->run, source->name, line, "%s", cause);
    }
    cli_refuse(source->run, line, "%s", cause);
    cli_put_unanswered(source->run, "error", id);
    return false;
}

bool cli_source_refuse(cli_source *source, size_t line, const char *cause) {
    return cli_source_refuse_item(source, line, CLI_NO_ID, cause);
}
