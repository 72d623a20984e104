/* disperse intervals: one point in each interval, as far apart as possible or moved least. */
#include "disperse/intervals.h"
#include "cli.h"
#include "commands/verdict.h"

#include <math.h>

/* A row is lo and hi, which are NaN where the file has none, and then these where they are read. */
typedef struct dispersing {
    cli_run *run;
    disperse_intervals_options options;
    bool moves_least;
    size_t target_column, length_column; /* 0 for none */
    cli_rows rows;
} dispersing;

static disperse_status check_row(const void *context, const double *values) {
    const dispersing *job = context;
    const bool is_free = job->target_column && (isnan(values[0]) || isnan(values[1]));
    const disperse_status status =
        !job->moves_least
            ? disperse_intervals_check(values, &job->options)
            : disperse_intervals_check_label(
                  is_free ? NULL : values, job->target_column ? values[job->target_column] : 0,
                  job->length_column ? values[job->length_column] : 0, &job->options);
    if (status != DISPERSE_OK) {
        job->run->advice = status == DISPERSE_BAD_INTERVAL
                               ? "if it wraps round, as past midnight, give --cycle"
                           : status == DISPERSE_NO_ROOM ? "its interval lies outside --within"
                                                        : NULL;
    }
    return status;
}

static bool check_options(cli_run *run, const dispersing *job) {
    const double *within = job->options.within;
    if (!job->moves_least && cli_given(run, "separation")) {
        return cli_usage(run, "--separation must be above 0, unless labels have --lengths");
    }
    if (cli_given(run, "within") && within[0] >= within[1]) {
        return cli_usage(run, "--within is empty, since LO is not below HI");
    }
    return cli_check_range(run, "effort", 0, DISPERSE_INTERVALS_MAX_EFFORT) &&
           cli_check_range(run, "cycle", 0, 1e150) &&
           cli_check_range(run, "separation", 0, 1e150) &&
           (disperse_intervals_check((const double[2]){0}, &job->options) == DISPERSE_OK ||
            cli_usage(run, "--within: %s", disperse_status_message(DISPERSE_TOO_LARGE)));
}

static void draw(const dispersing *job, const double *points, const disperse_report *report) {
    const disperse_intervals_options *options = &job->options;
    const bool shows_witnesses = !isnan(report->bound);
    cli_svg svg = {.cycle = options->cycle,
                   .extent = {options->within[0], options->within[1]},
                   .noun = options->lengths ? "label" : NULL};
    for (size_t i = 0; i < job->rows.count; i++) {
        const double *ends = job->rows.values + i * job->rows.width;
        const bool is_witness = i == report->witness[0] || i == report->witness[1];
        cli_svg_add(&svg, MARK_SPAN, ends, (const double[]){points[i], 0},
                    is_witness && shows_witnesses ? CLI_RED : CLI_BLUE, cli_rows_id(&job->rows, i));
        if (job->moves_least) {
            const double size[] = {options->lengths ? options->lengths[i] : options->separation,
                                   options->targets ? options->targets[i]
                                                    : disperse_intervals_middle(ends, options)};
            cli_svg_round(&svg, MARK_SIZE, size, 0, 0, CLI_NO_ID);
        }
    }
    if (job->moves_least) {
        CLI_REMARK(svg, shows_witnesses ? "too crowded to fit" : "moved apart");
    }
    cli_svg_write(job->run, &svg, report);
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
    disperse_intervals_options *options = &job->options;
    if (job->target_column) {
        options->targets = cli_own(run, cli_rows_columns(rows, job->target_column, 1));
    }
    if (job->length_column) {
        options->lengths = cli_own(run, cli_rows_columns(rows, job->length_column, 1));
    }
    const bool keeps_to_days = options->targets && run->times.kind == CLI_TIME_OF_DAY &&
                               options->cycle == 0 && !cli_given(run, "within");
    const double *ends = rows->width == 2 ? rows->values
                         : has_ends       ? cli_own(run, cli_rows_columns(rows, 0, 2))
                         : keeps_to_days  ? cli_own(run, whole_days(options->targets, rows->count))
                                          : NULL;
    double *points = cli_array(run, rows->count, sizeof *points);
    disperse_report report;
    const disperse_status status =
        disperse_intervals_solve(rows->count, ends, options, points, &report);
    if (status != DISPERSE_NOT_REACHED && !cli_check(run, status)) {
        return;
    }
    cli_put_header(run, "id", 1, "");
    for (size_t i = 0; i < rows->count && run->writes_rows && !run->stopped; i++) {
        cli_put_id(run, cli_rows_id(rows, i));
        cli_put_time(run, points[i]);
    }
    if (run->draws) {
        draw(job, points, &report);
    }
    if (!job->moves_least && isnan(report.guarantee)) {
        cli_warn(run, NULL, 0,
                 "the work limit was reached with a gap of %.12g, and no placement exceeds %.12g; "
                 "more --effort may close that",
                 report.value, report.bound);
    }
    const cli_aim aim = {options->lengths ? "labels" : NULL, options->separation};
    cli_give_verdict(run, rows, aim, status, &report);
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
    shape.hint = job.moves_least && !job.target_column ? "or give --targets" : NULL;
    if (cli_time_range(run, "within", job.options.within) && check_options(run, &job) &&
        cli_load(run, NULL, &shape, &job.rows)) {
        solve(&job);
    }
    cli_rows_free(&job.rows);
}

static const cli_rule rules[] = {
    {"targets within", CLI_NEEDS, "separation lengths", "they say how much room to make"},
    {"even", CLI_NOT_WITH, "separation lengths",
     "one spreads points out, and the other moves them as little as it can"},
    {"within", CLI_NOT_WITH, "cycle", "a cycle has no ends"},
    {"effort", CLI_IDLE_WITHOUT, "cycle", "only nested arcs have a work limit"},
    {0}};

static const cli_option intervals_options[] = {
    {"cycle", CLI_POSITIVE_TIME, "LENGTH",
     "the intervals are arcs of a cycle: lo > hi wraps past zero, and results lie in [0, LENGTH)"},
    {"even", CLI_FLAG, NULL,
     "make the other gaps as even as they can be; otherwise each point is as early as the smallest "
     "gap allows"},
    {"separation", CLI_NOT_NEGATIVE_TIME, "D",
     "reach D and no more, moving the points least from their targets; exit 3 if it does not fit"},
    {"lengths", CLI_TEXT, "COLUMN",
     "the same for labels of these lengths, centred on their points, with --separation as the gap "
     "between them"},
    {"targets", CLI_TEXT, "COLUMN",
     "where each point wants to be (default: the middle of its interval); lo and hi are then "
     "optional"},
    {"within", CLI_TEXT, "LO:HI", "on a line, whole labels stay inside"},
    {"effort", CLI_POSITIVE, "N",
     "with nested arcs on a --cycle, search up to N times as long (default 1)"},
    {0}};

const cli_command cli_command_intervals = {
    .name = "intervals",
    .summary = "one point in each interval, as far apart as possible",
    .usage = "[--even | --separation D | --lengths COLUMN] [OPTIONS] [FILE]",
    .description =
        "Puts a point in each interval so that the smallest gap is as large as it can be. Reads "
        "rows of [id] lo hi, in any order, overlapping or not, and writes id,x. With --stats, "
        "\"witness\" names the two rows that force the gap: for more, start the first earlier or "
        "end the second later. With --separation or --lengths the points are labels instead, which "
        "part by the least sum of squared moves. Values may be times, such as 8:30 or "
        "2025-03-30, and lengths 15min or 2h.",
    .example =
        "# Deliveries as far apart as their windows allow\n"
        "disperse intervals --even examples/deliveries.csv\n"
        "# Labels along an axis, without overlap\n"
        "disperse intervals --targets y --lengths height --within 0:400 examples/line-ends.csv",
    .options = intervals_options,
    .rules = rules,
    .run = run_intervals};
