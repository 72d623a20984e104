#include "draw/page.h"

#include "numbers/numbers.h"

#include <float.h>
#include <math.h>
#include <stdarg.h>
#include <string.h>

enum { CAPTION_HEIGHT = 22, LONGEST_LABEL = 20, FAR_OFF_PAGE = 1000000 };

cli_scale cli_scale_widened(cli_scale scale) {
    if (!(scale.low <= scale.high)) {
        scale.low = scale.high = 0;
    }
    scale.low = fmax(scale.low, -DBL_MAX);
    scale.high = fmin(scale.high, DBL_MAX);
    if (cli_scale_half(scale) <= 0) {
        const double reach = fmax(fabs(scale.low) * 1e-6, 1);
        scale.low = fmax(scale.low - reach, -DBL_MAX);
        scale.high = fmin(scale.high + reach, DBL_MAX);
    }
    return scale;
}

void cli_page_put(cli_run *run, const char *markup, ...) {
    cli_output *output = &run->output;
    va_list arguments;
    va_start(arguments, markup);
    for (; *markup; markup++) {
        char *out = cli_output_room(output, CLI_NUMBER_ROOM);
        if (*markup == '~' || *markup == '^') {
            const double steps = *markup == '~' ? 100 : 10;
            const double pixels =
                fmin(fmax(va_arg(arguments, double), -FAR_OFF_PAGE), FAR_OFF_PAGE);
            out = cli_format_number(out, round(steps * pixels) / steps);
        } else if (*markup == '$') {
            out += snprintf(out, CLI_NUMBER_ROOM, "#%06x", va_arg(arguments, unsigned));
        } else {
            *out++ = (char)(*markup == '\'' ? '"' : *markup);
        }
        cli_output_advance(output, out);
    }
    va_end(arguments);
    if (output->used >= CLI_OUTPUT_BLOCK) {
        cli_flush(run);
    }
}

static bool starts_character(char byte) {
    return ((unsigned char)byte & 0xC0) != 0x80;
}

/* XML cannot hold control characters, U+FFFE or U+FFFF, even escaped. */
static void put_text(cli_run *run, cli_id id, size_t most_characters) {
    cli_output *output = &run->output;
    if (!id.text) {
        cli_output_print(output, "%zu", id.length);
        return;
    }
    for (size_t at = 0, characters = 0; at < id.length; at++) {
        const char *text = id.text + at;
        if (starts_character(*text) && ++characters > most_characters) {
            cli_output_print(output, "\xE2\x80\xA6");
            break;
        }
        if (*text == '<' || *text == '>' || *text == '&') {
            cli_output_print(output, "&%s;", *text == '<' ? "lt" : *text == '>' ? "gt" : "amp");
        } else if (id.length - at >= 3 && memcmp(text, "\xEF\xBF", 2) == 0 &&
                   (unsigned char)text[2] >= 0xBE) {
            cli_output_write(output, "?", 1);
            at += 2;
        } else {
            cli_output_write(output, (unsigned char)*text < ' ' ? " " : text, 1);
        }
    }
}

static void put_caption(cli_run *run, const cli_svg *svg, const disperse_report *report) {
    cli_output *output = &run->output;
    cli_output_print(output, "%zu %s%s", report->count, svg->noun ? svg->noun : "point",
                     report->count == 1 ? "" : "s");
    if (svg->remark[0]) {
        cli_output_print(output, ", %s", svg->remark);
    } else if (report->count > 1 && report->ratio <= 1 + 1e-9) {
        cli_output_print(output, ", as far apart as possible");
    } else if (report->count > 1 && report->ratio <= 100) {
        cli_output_print(output, ", at least %.0f%% as far apart as possible",
                         floor(100 / report->ratio));
    }
    if (svg->shown_axes < svg->axes) {
        cli_output_print(output, " (%zu of %zu axes shown)", svg->shown_axes, svg->axes);
    }
}

static cli_id text_id(const char *text) {
    return cli_named(text, strlen(text));
}

static void put_key(cli_run *run, const char *const *ends, double right, double y) {
    enum { STEPS = 7, PITCH = 12 };
    const double last = right - cli_label_width(text_id(ends[1])) * LABEL_SIZE - 10;
    for (int step = 0; step < STEPS; step++) {
        const double share = step / (STEPS - 1.0);
        cli_page_put(run, "<path d='M~ ~h0' stroke='$' stroke-width='~'/>\n",
                     last - PITCH * (STEPS - 1 - step), y, cli_colour_ramp(share), 9 - 4 * share);
    }
    cli_page_label(run, last - PITCH * STEPS, y, "end", LABEL_SIZE, PAGE_TEXT, text_id(ends[0]));
    cli_page_label(run, last + 10, y, "start", LABEL_SIZE, PAGE_TEXT, text_id(ends[1]));
}

void cli_page_begin(cli_run *run, const cli_svg *svg, double width, double height,
                    const disperse_report *report) {
    const double whole = ceil(height) + CAPTION_HEIGHT;
    cli_page_put(run,
                 "<svg xmlns='http://www.w3.org/2000/svg' width='~' height='~' viewBox='0 0 ~ ~' "
                 "font-family='Helvetica, Arial, sans-serif' stroke-linejoin='round' "
                 "stroke-linecap='round'>\n<rect width='100%' height='100%' fill='#fff'/>\n"
                 "<text x='~' y='~' font-size='13' fill='$'>",
                 ceil(width), whole, ceil(width), whole, (double)PAGE_MARGIN, whole - 16,
                 PAGE_TEXT);
    put_caption(run, svg, report);
    cli_page_put(run, "</text>\n");
    if (svg->ramp_ends[0]) {
        put_key(run, svg->ramp_ends, width - PAGE_MARGIN, whole - 20);
    }
}

void cli_page_close(cli_run *run, const char *element, cli_id id) {
    if (!cli_is_id(id)) {
        cli_page_put(run, "/>\n");
        return;
    }
    cli_page_put(run, "><title>");
    put_text(run, id, SIZE_MAX);
    cli_output_print(&run->output, "</title></%s>\n", element);
}

void cli_page_label(cli_run *run, double x, double y, const char *anchor, double size,
                    uint32_t colour, cli_id id) {
    if (cli_is_id(id)) {
        cli_page_put(run, "<text x='~' y='~' font-size='~' fill='$' pointer-events='none' ", x,
                     y + 0.35 * size, size, colour);
        cli_output_print(&run->output, "text-anchor=\"%s\">", anchor);
        put_text(run, id, LONGEST_LABEL);
        cli_page_put(run, "</text>\n");
    }
}

bool cli_take(cli_taken *taken, cli_box box, bool is_forced) {
    for (size_t i = 0; i < taken->count && !is_forced; i++) {
        const cli_box other = taken->boxes[i];
        if (fabs(box.x - other.x) < box.across + other.across &&
            fabs(box.y - other.y) < box.up + other.up) {
            return false;
        }
    }
    if (taken->count < CLI_LENGTH(taken->boxes)) {
        taken->boxes[taken->count++] = box;
    }
    return true;
}

double cli_label_width(cli_id id) {
    size_t characters = id.text ? 0 : strlen(cli_show_id(id).text);
    for (size_t at = 0; id.text && at < id.length && characters <= LONGEST_LABEL; at++) {
        characters += starts_character(id.text[at]);
    }
    return 0.58 * (double)characters;
}

size_t cli_ticks(cli_scale scale, double spacing, double *ticks) {
    const double rough = cli_scale_half(scale) / fmax(fabs(scale.to - scale.from) / spacing / 2, 1);
    const double exponent = floor(log10(rough));
    const double leading = rough / pow(10, exponent);
    const double multiple = leading <= 1 ? 1 : leading <= 2 ? 2 : leading <= 5 ? 5 : 10;
    const double first = ceil(scale.low / (multiple * pow(10, exponent)) - 1e-9);
    size_t count = 0;
    for (int step = 0; step < MAX_TICKS && fabs(first) < 1e14; step++) {
        /* Going through text gives the double nearest to the round decimal. */
        char text[CLI_NUMBER_ROOM];
        const int length =
            snprintf(text, sizeof text, "%.0fe%.0f", (first + step) * multiple, exponent);
        if (cli_parse_number(text, (size_t)length, &ticks[count]) && ticks[count] <= scale.high) {
            count++;
        }
    }
    return count;
}

/* Ticks at round times of day, or at whole days or weeks. */
static size_t time_ticks(cli_scale scale, double spacing, double *ticks) {
    static const double steps[] = {
        1,    2,    5,    10,    15,    30,    60,      120,         300,         600,         900,
        1800, 3600, 7200, 10800, 21600, 43200, CLI_DAY, 2 * CLI_DAY, 7 * CLI_DAY, 14 * CLI_DAY};
    const double rough = (scale.high - scale.low) * spacing / fabs(scale.to - scale.from);
    size_t at = 0;
    while (at + 1 < CLI_LENGTH(steps) && steps[at] < rough) {
        at++;
    }
    const double step = steps[at] * ceil(rough / steps[at]);
    size_t count = 0;
    for (; count < MAX_TICKS && (ceil(scale.low / step) + (double)count) * step <= scale.high;
         count++) {
        ticks[count] = (ceil(scale.low / step) + (double)count) * step;
    }
    return count > 1 ? count : cli_ticks(scale, 2 * spacing, ticks);
}

cli_shown cli_tick_label(const cli_run *run, double value, double step) {
    const cli_time_kind kind = run->times.kind == CLI_ZONED_DATE ? CLI_DATE : run->times.kind;
    cli_shown label = {""};
    char *end = cli_format_time(label.text, value, kind);
    char *clock = memchr(label.text, 'T', (size_t)(end - label.text));
    if (clock) {
        *clock = ' ';
    }
    if (memchr(label.text, ':', (size_t)(end - label.text)) && fmod(step, 60) == 0) {
        end = clock && fmod(step, CLI_DAY) == 0 ? clock : end - strlen(":00");
    }
    *end = '\0';
    return label;
}

void cli_page_axis(cli_run *run, cli_scale along, cli_scale across, cli_axis axis,
                   const char *label) {
    double ticks[MAX_TICKS];
    const bool is_vertical = axis != CLI_LEVEL;
    const cli_time_kind kind = axis == CLI_UPRIGHT ? CLI_NO_TIME : run->times.kind;
    /* Pixels between ticks, by the width of their labels. */
    const double spacing = is_vertical               ? 50
                           : kind >= CLI_DATE        ? 125
                           : kind == CLI_TIME_OF_DAY ? 70
                                                     : 90;
    const size_t count = (kind >= CLI_TIME_OF_DAY ? time_ticks : cli_ticks)(along, spacing, ticks);
    label = kind == CLI_ZONED_DATE ? "UTC" : label;
    for (size_t i = 0; i < count; i++) {
        const double at = cli_scale_at(along, ticks[i]);
        const cli_shown number =
            axis == CLI_UPRIGHT
                ? cli_show_number(ticks[i])
                : cli_tick_label(run, ticks[i], count > 1 ? ticks[1] - ticks[0] : 1);
        if (is_vertical) {
            cli_page_put(run, "<path d='M~ ~H~' stroke='#e6e9ef'/>\n", across.from, at, across.to);
            cli_page_label(run, across.from - 8, at, "end", 11, PAGE_TEXT, text_id(number.text));
        } else {
            cli_page_put(run, "<path d='M~ ~V~' stroke='#e6e9ef'/>\n", at, across.from, across.to);
            const double last = PAGE_SIZE_PIXELS - 11 * cli_label_width(text_id(number.text)) / 2;
            cli_page_label(run, fmin(at, last), across.from + 14, "middle", 11, PAGE_TEXT,
                           text_id(number.text));
        }
    }
    if (is_vertical) {
        cli_page_put(run, "<path d='M~ ~V~' stroke='$'/>\n", across.from, along.from, along.to,
                     CLI_GREY);
    } else {
        cli_page_put(run, "<path d='M~ ~H~' stroke='$'/>\n", along.from, across.from, along.to,
                     CLI_GREY);
    }
    if (label) {
        cli_page_label(run, is_vertical ? across.from : along.to,
                       is_vertical ? along.to - 16 : across.from + 32,
                       is_vertical ? "middle" : "end", LABEL_SIZE, CLI_INK, text_id(label));
    }
}
