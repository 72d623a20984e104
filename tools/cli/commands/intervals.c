/* disperse intervals: one point in each interval, as far apart as possible or moved least. */
#include "disperse/intervals.h"
#include "cli.h"

#include <math.h>
#include <stdlib.h>

/* A row is lo and hi, which are NaN where the file has none, and then these where they are read. */
typedef struct dispersing {
    cli_run *run;
    disperse_intervals_options options;
    bool moves_least;
    size_t target_column, length_column; /* 0 for none */
    cli_rows rows;
    double *points;
    disperse_report report;
} dispersing;

static disperse_status check_row(const void *context, const double *values) {
    const dispersing *job = context;
    const bool is_free = job->target_column && (isnan(values[0]) || isnan(values[1]));
    return !job->moves_least
               ? disperse_intervals_check(values, &job->options)
               : disperse_intervals_check_label(
                     is_free ? NULL : values, job->target_column ? values[job->target_column] : 0,
                     job->length_column ? values[job->length_column] : 0, &job->options);
}

static bool check_options(cli_run *run, const dispersing *job) {
    const double *within = job->options.within;
    if (!job->moves_least && (job->target_column || cli_given(run, "within"))) {
        return cli_usage(run, "--%s needs --separation or --lengths, to say how much room to make",
                         job->target_column ? "targets" : "within");
    }
    if (!job->moves_least && cli_given(run, "separation")) {
        return cli_usage(run, "--separation must be above 0, unless labels have --lengths");
    }
    if (job->moves_least && job->options.even) {
        return cli_usage(run, "--even spreads points out, but --separation and --lengths move them "
                              "as little as they can; give one or the other");
    }
    if (cli_given(run, "within") && (job->options.cycle > 0 || within[0] >= within[1])) {
        return cli_usage(run, job->options.cycle > 0
                                  ? "--within needs a line: a --cycle has no ends"
                                  : "--within is empty: LO is not below HI");
    }
    if (job->options.effort > DISPERSE_INTERVALS_MAX_EFFORT) {
        return cli_usage(run, "--effort must be at most %g", DISPERSE_INTERVALS_MAX_EFFORT);
    }
    return disperse_intervals_check((const double[2]){0}, &job->options) == DISPERSE_OK ||
           cli_usage(run, "--%s: %s",
                     job->options.cycle > 1e150        ? "cycle"
                     : job->options.separation > 1e150 ? "separation"
                                                       : "within",
                     disperse_status_message(DISPERSE_TOO_LARGE));
}

static void write_rows(cli_run *run, const cli_rows *rows, const double *points) {
    cli_put_header(run, "id", 1, "");
    for (size_t i = 0; i < rows->count && !run->stopped; i++) {
        cli_put_id(run, cli_rows_id(rows, i));
        cli_put_time(run, points[i]);
    }
}

static void draw(const dispersing *job) {
    const disperse_intervals_options *options = &job->options;
    const disperse_report *report = &job->report;
    const bool shows_witnesses = !isnan(report->bound);
    cli_svg svg = {.cycle = options->cycle, .extent = {options->within[0], options->within[1]}};
    for (size_t i = 0; i < job->rows.count; i++) {
        const double *ends = job->rows.values + i * job->rows.width;
        const bool is_witness = i == report->witness[0] || i == report->witness[1];
        const uint32_t colour = is_witness && shows_witnesses ? CLI_RED : CLI_BLUE;
        const cli_id id = cli_rows_id(&job->rows, i);
        cli_svg_span(&svg, ends[0], ends[1], job->points[i], colour, id);
        if (job->moves_least) {
            cli_svg_size(&svg, options->lengths ? options->lengths[i] : options->separation,
                         options->targets ? options->targets[i]
                                          : disperse_intervals_middle(ends, options));
        }
    }
    if (job->moves_least) {
        CLI_REMARK(svg, shows_witnesses ? "too crowded to fit" : "moved apart");
    }
    cli_svg_write(job->run, &svg, report);
}

static void keep_stats(const dispersing *job) {
    const disperse_report *report = &job->report;
    cli_id witnesses[CLI_LENGTH(report->witness)] = {{0}};
    size_t count = 0;
    for (; count < CLI_LENGTH(witnesses) && report->witness[count] != DISPERSE_NONE; count++) {
        witnesses[count] = cli_rows_id(&job->rows, report->witness[count]);
    }
    cli_stats(job->run, report);
    if (job->moves_least) {
        cli_stats_extra(job->run, "displacement", report->displacement);
        cli_stats_extra(job->run, "displacement_bound", report->displacement_bound);
    }
    cli_stats_ids(job->run, "witness", witnesses, count);
}

static void explain_shortfall(const dispersing *job) {
    const disperse_report *report = &job->report;
    /* A narrow miss needs every digit to show. */
    const double wish = job->options.lengths ? 1 : job->options.separation;
    const int digits = report->value > wish * (1 - 1e-11) ? 17 : 12;
    if (job->options.lengths) {
        cli_unmet(job->run, "the labels do not fit: they must shrink by a factor of %.*g", digits,
                  report->value);
        return;
    }
    cli_unmet(job->run,
              "separation %s was not reached: %s and %s are %.*g apart, and no placement "
              "exceeds %.*g",
              cli_text(job->run, "separation"),
              cli_show_id(cli_rows_id(&job->rows, report->witness[0])).text,
              cli_show_id(cli_rows_id(&job->rows, report->witness[1])).text, digits, report->value,
              digits, report->bound);
}

/* Times of day without other limits stay between the midnights round their targets. */
static double *whole_days(const double *targets, size_t count) {
    double days[2] = {0, CLI_DAY};
    for (size_t i = 0; i < count; i++) {
        days[0] = fmin(days[0], CLI_DAY * floor(targets[i] / CLI_DAY));
        days[1] = fmax(days[1], CLI_DAY * ceil(targets[i] / CLI_DAY));
    }
    double *ends = cli_allocate(count, sizeof days);
    for (size_t i = 0; i < 2 * count; i++) {
        ends[i] = days[i % 2];
    }
    return ends;
}

static void solve(dispersing *job) {
    cli_run *run = job->run;
    const cli_rows *rows = &job->rows;
    if (rows->count > 0 && job->options.cycle > 0 && run->times.kind >= CLI_DATE) {
        cli_fail_at(run, NULL, cli_rows_line(rows, 0),
                    "dates do not lie on a --cycle; give times of day");
        return;
    }
    const bool has_ends = rows->count > 0 && !isnan(rows->values[0] + rows->values[1]);
    if (rows->count > 0 && !has_ends &&
        fabs(fmax(rows->values[0], rows->values[1]) - rows->values[job->target_column]) > 0) {
        cli_warn(run, NULL, 0, "only one of lo and hi has a column, so it is not used");
    }
    double *ends = has_ends && rows->width > 2 ? cli_rows_columns(rows, 0, 2) : NULL;
    double *targets = job->target_column ? cli_rows_columns(rows, job->target_column, 1) : NULL;
    double *lengths = job->length_column ? cli_rows_columns(rows, job->length_column, 1) : NULL;
    if (targets && !has_ends && run->times.kind == CLI_TIME_OF_DAY && job->options.cycle == 0 &&
        !cli_given(run, "within")) {
        ends = whole_days(targets, rows->count);
    }
    job->options.targets = targets;
    job->options.lengths = lengths;
    job->points = cli_allocate(rows->count, sizeof *job->points);
    const disperse_status status =
        disperse_intervals_solve(rows->count, rows->width > 2 ? ends : rows->values, &job->options,
                                 job->points, &job->report);
    if (status == DISPERSE_NOT_REACHED || cli_check(run, status)) {
        if (run->draws) {
            draw(job);
        } else if (run->writes_rows) {
            write_rows(run, rows, job->points);
        }
        if (status == DISPERSE_NOT_REACHED) {
            explain_shortfall(job);
        } else if (!job->moves_least && isnan(job->report.guarantee)) {
            cli_warn(run, NULL, 0,
                     "the work limit was reached with a gap of %.12g, and no placement exceeds "
                     "%.12g; more --effort may close that",
                     job->report.value, job->report.bound);
        }
        keep_stats(job);
    }
    free(job->points);
    free(lengths);
    free(targets);
    free(ends);
}

static void run_intervals(cli_run *run) {
    dispersing job = {.run = run,
                      .options = {.cycle = cli_number(run, "cycle", 0),
                                  .even = cli_given(run, "even"),
                                  .progress = cli_progress(run),
                                  .effort = cli_number(run, "effort", 0),
                                  .separation = cli_number(run, "separation", 0)}};
    const unsigned flags = CLI_TIME | (cli_given(run, "targets") ? CLI_OPTIONAL : 0);
    cli_shape shape = {.names = {CLI_NAMES_START, CLI_NAMES_END},
                       .flags = {flags, flags},
                       .check = check_row,
                       .context = &job};
    if (cli_given(run, "targets")) {
        job.target_column = cli_shape_width(&shape);
        shape.options[job.target_column] = "targets";
        shape.flags[job.target_column] = CLI_TIME;
    }
    if (cli_given(run, "lengths")) {
        job.length_column = cli_shape_width(&shape);
        shape.options[job.length_column] = "lengths";
        shape.flags[job.length_column] = CLI_DURATION;
    }
    job.moves_least = job.options.separation > 0 || job.length_column;
    if (cli_time_range(run, "within", job.options.within) && check_options(run, &job) &&
        cli_load(run, NULL, &shape, &job.rows)) {
        solve(&job);
    }
    cli_rows_free(&job.rows);
}

static const cli_option intervals_options[] = {
    {"cycle", CLI_POSITIVE_TIME, "LENGTH",
     "the intervals are arcs of a cycle: lo > hi wraps past zero, and results lie in [0, LENGTH)"},
    {"even", CLI_FLAG, NULL,
     "make the other gaps as even as they can be; otherwise each point is as early as the smallest "
     "gap allows"},
    {"separation", CLI_NOT_NEGATIVE_TIME, "D",
     "reach D and no more, moving the points least from their targets; exit 3 if it does not fit"},
    {"lengths", CLI_TEXT, "COLUMN",
     "the same for labels of these lengths, centred on their points, with --separation between"},
    {"targets", CLI_TEXT, "COLUMN",
     "where each point wants to be (default: the middle of its interval); lo and hi are then "
     "optional"},
    {"within", CLI_TEXT, "LO:HI", "on a line, whole labels stay inside"},
    {"effort", CLI_POSITIVE, "N", "allow N times the work for nested arcs on a cycle (default 1)"},
    {0}};

const cli_command cli_command_intervals = {
    .name = "intervals",
    .summary = "one point in each interval, as far apart as possible",
    .usage = "[--cycle LENGTH] [--even | --separation D] [OPTIONS] [FILE]",
    .description =
        "Puts a point in each interval so that the smallest gap is as large as it can be. Reads "
        "rows of [id] lo hi, in any order, overlapping or not, and writes id,x. With --stats, "
        "\"witness\" names the two rows that force the gap: for more, start the first earlier or "
        "end the second later. With --separation or --lengths the points are labels instead, which "
        "part by the least sum of squared moves.",
    .example =
        "# Deliveries as far apart as their windows allow\n"
        "disperse intervals --even examples/deliveries.csv\n"
        "# Labels along an axis, without overlap\n"
        "disperse intervals --targets y --lengths height --within 0:400 examples/line-ends.csv",
    .options = intervals_options,
    .run = run_intervals};
