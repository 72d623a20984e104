/* disperse intervals: one point in each interval, as far apart as possible. */
#include "disperse/intervals.h"
#include "cli.h"

#include <stdlib.h>

static disperse_status check_interval(const void *options, const double *interval) {
    return disperse_intervals_check(interval, options);
}

static void refuse_nested_arcs(cli_run *run, const cli_rows *rows, const disperse_report *report) {
    const size_t outer = report->witness[0];
    const size_t inner = report->witness[1];
    cli_fail_at(run, NULL, cli_rows_line(rows, inner),
                "arc %s lies strictly inside arc %s of line %zu; on a cycle, arcs may overlap but "
                "not nest",
                cli_show_id(cli_rows_id(rows, inner)).text,
                cli_show_id(cli_rows_id(rows, outer)).text, cli_rows_line(rows, outer));
}

static void write_rows(cli_run *run, const cli_rows *rows, const double *points) {
    cli_put_header(run, "id", 1, "");
    for (size_t i = 0; i < rows->count && !run->stopped; i++) {
        cli_put_id(run, cli_rows_id(rows, i));
        cli_put_time(run, points[i]);
    }
}

static void draw(cli_run *run, const cli_rows *rows, const double *points, double cycle,
                 const disperse_report *report) {
    cli_svg svg = {.cycle = cycle};
    for (size_t i = 0; i < rows->count; i++) {
        const bool is_witness = i == report->witness[0] || i == report->witness[1];
        cli_svg_span(&svg, rows->values[2 * i], rows->values[2 * i + 1], points[i],
                     is_witness ? CLI_RED : CLI_BLUE, cli_rows_id(rows, i));
    }
    cli_svg_write(run, &svg, report);
}

static void keep_stats(cli_run *run, const cli_rows *rows, const disperse_report *report) {
    cli_id witnesses[CLI_LENGTH(report->witness)] = {{0}};
    size_t count = 0;
    for (; count < CLI_LENGTH(witnesses) && report->witness[count] != DISPERSE_NONE; count++) {
        witnesses[count] = cli_rows_id(rows, report->witness[count]);
    }
    cli_stats(run, report);
    cli_stats_ids(run, "witness", witnesses, count);
}

static void solve(cli_run *run, const cli_rows *rows, const disperse_intervals_options *options) {
    double *points = cli_allocate(rows->count, sizeof *points);
    disperse_report report;
    const disperse_status status =
        disperse_intervals_solve(rows->count, rows->values, options, points, &report);
    if (status == DISPERSE_NESTED_ARCS) {
        refuse_nested_arcs(run, rows, &report);
    } else if (cli_check(run, status)) {
        if (run->draws) {
            draw(run, rows, points, options->cycle, &report);
        } else if (run->writes_rows) {
            write_rows(run, rows, points);
        }
        keep_stats(run, rows, &report);
    }
    free(points);
}

static void run_intervals(cli_run *run) {
    const disperse_intervals_options options = {.cycle = cli_number(run, "cycle", 0),
                                                .even = cli_given(run, "even"),
                                                .progress = cli_progress(run)};
    if (disperse_intervals_solve(0, NULL, &options, NULL, NULL) != DISPERSE_OK) {
        cli_usage(run, "--cycle: %s", disperse_status_message(DISPERSE_TOO_LARGE));
        return;
    }
    const cli_shape shape = {.names = {CLI_NAMES_START, CLI_NAMES_END},
                             .flags = {CLI_TIME, CLI_TIME},
                             .check = check_interval,
                             .context = &options};
    cli_rows rows = {0};
    if (cli_load(run, NULL, &shape, &rows)) {
        solve(run, &rows, &options);
    }
    cli_rows_free(&rows);
}

static const cli_option intervals_options[] = {
    {"cycle", CLI_POSITIVE_TIME, "LENGTH",
     "the intervals are arcs of a cycle: lo > hi wraps past zero, and results lie in [0, LENGTH); "
     "no arc may lie strictly inside another"},
    {"even", CLI_FLAG, NULL,
     "make the other gaps as even as they can be; otherwise each point is as early as the smallest "
     "gap allows"},
    {0}};

const cli_command cli_command_intervals = {
    .name = "intervals",
    .summary = "one point in each interval, as far apart as possible",
    .usage = "[--cycle LENGTH] [--even] [OPTIONS] [FILE]",
    .description =
        "Puts a point in each interval so that the smallest gap is as large as it can be. Reads "
        "rows of [id] lo hi, in any order, overlapping or not, and writes id,x. With --stats, "
        "\"witness\" names the two rows that force the gap: for more, start the first earlier or "
        "end the second later.",
    .example = "disperse intervals --even --stats examples/deliveries.csv\n"
               "disperse intervals --cycle 24 --even examples/backups.csv",
    .options = intervals_options,
    .run = run_intervals};
