/* disperse spread: one point in each disk, as far apart as possible. */
#include "disperse/spread.h"
#include "cli.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct spreading {
    cli_run *run;
    disperse_spread_options options;
    cli_rows rows;
    double *centres, *radii, *points;
    disperse_report report;
} spreading;

static disperse_status check_disk(const void *common_radius, const double *values) {
    return disperse_spread_check(values,
                                 common_radius ? *(const double *)common_radius : values[2]);
}

static bool check_options(cli_run *run, const disperse_spread_options *options, double radius) {
    if (disperse_spread_check((const double[2]){0}, radius) != DISPERSE_OK) {
        return cli_usage(run, "--radius must be at most 1e150");
    }
    if (options->epsilon > 0 && options->epsilon < DISPERSE_SPREAD_MIN_EPSILON) {
        return cli_usage(run, "--epsilon must be at least %g", DISPERSE_SPREAD_MIN_EPSILON);
    }
    if (options->effort > DISPERSE_SPREAD_MAX_EFFORT) {
        return cli_usage(run, "--effort must be at most %g", DISPERSE_SPREAD_MAX_EFFORT);
    }
    const disperse_status status = disperse_spread_solve(0, NULL, NULL, options, NULL, NULL);
    if (status == DISPERSE_WRONG_ALGORITHM) {
        return cli_usage(run, "--separation does not work with --algorithm lattice");
    }
    return status == DISPERSE_OK || cli_usage(run, "--separation must be from 1e-150 to 1e150");
}

static void write_rows(const spreading *job) {
    cli_put_header(job->run, "id", 2, "");
    for (size_t i = 0; i < job->rows.count && !job->run->stopped; i++) {
        cli_put_id(job->run, cli_rows_id(&job->rows, i));
        cli_put_numbers(job->run, job->points + 2 * i, 2);
    }
}

static bool has_moved(const spreading *job, size_t i) {
    return job->points[2 * i] != job->centres[2 * i] ||
           job->points[2 * i + 1] != job->centres[2 * i + 1];
}

static void draw(const spreading *job) {
    const bool is_round = job->options.metric == DISPERSE_METRIC_L2;
    cli_svg svg = {.spacing = job->report.value > 0 ? job->report.value : 0};
    for (size_t i = 0; i < job->rows.count; i++) {
        const double *centre = job->centres + 2 * i;
        const double *point = job->points + 2 * i;
        uint32_t colour = CLI_INK;
        (is_round ? cli_svg_disk : cli_svg_square)(&svg, centre, job->radii[i], CLI_GREY,
                                                   CLI_NO_ID);
        if (has_moved(job, i)) {
            colour = CLI_BLUE;
            cli_svg_line(&svg, centre, point, CLI_BLUE);
            cli_svg_speck(&svg, centre, CLI_GREY);
        }
        const bool is_witness = i == job->report.witness[0] || i == job->report.witness[1];
        cli_svg_dot(&svg, point, is_witness ? CLI_RED : colour, cli_rows_id(&job->rows, i));
    }
    /* A separation that was reached is not a try at the optimum, so the caption omits the ratio. */
    disperse_report caption = job->report;
    caption.ratio = isnan(caption.guarantee) ? (double)NAN : caption.ratio;
    cli_svg_write(job->run, &svg, &caption);
}

static void keep_stats(const spreading *job) {
    size_t moved = 0;
    for (size_t i = 0; i < job->rows.count; i++) {
        moved += has_moved(job, i);
    }
    cli_id pair[2] = {{0}};
    const size_t pair_count = job->rows.count >= 2 ? 2 : 0;
    for (size_t i = 0; i < pair_count; i++) {
        pair[i] = cli_rows_id(&job->rows, job->report.witness[i]);
    }
    cli_stats(job->run, &job->report);
    cli_stats_extra(job->run, "moved", (double)moved);
    if (job->options.separation > 0) {
        cli_stats_extra(job->run, "displacement", job->report.displacement);
        cli_stats_extra(job->run, "displacement_bound", job->report.displacement_bound);
    }
    cli_stats_ids(job->run, "witness", pair, pair_count);
}

static void explain_shortfall(const spreading *job) {
    const disperse_report *report = &job->report;
    const char *wish = cli_text(job->run, "separation");
    const char *verdict =
        report->bound < job->options.separation
            ? "it is impossible, as no placement exceeds"
            : "more --effort or larger radii may reach it, as the proven limit is";
    /* A miss by a rounding needs every digit to show. */
    const int digits = report->value > job->options.separation * (1 - 1e-11) ? 17 : 12;
    cli_unmet(job->run, "separation %s was not reached: %s and %s are %.*g apart; %s %.*g", wish,
              cli_show_id(cli_rows_id(&job->rows, report->witness[0])).text,
              cli_show_id(cli_rows_id(&job->rows, report->witness[1])).text, digits, report->value,
              verdict, digits, report->bound);
}

static void solve(spreading *job, double common_radius) {
    const cli_rows *rows = &job->rows;
    job->centres = cli_allocate(rows->count, 2 * sizeof *job->centres);
    job->radii = cli_allocate(rows->count, sizeof *job->radii);
    job->points = cli_allocate(rows->count, 2 * sizeof *job->points);
    for (size_t i = 0; i < rows->count; i++) {
        const double *values = rows->values + i * rows->width;
        memcpy(job->centres + 2 * i, values, 2 * sizeof *values);
        job->radii[i] = rows->width > 2 ? values[2] : common_radius;
    }
    const disperse_status status = disperse_spread_solve(rows->count, job->centres, job->radii,
                                                         &job->options, job->points, &job->report);
    if (status != DISPERSE_NOT_REACHED && !cli_check(job->run, status)) {
        return;
    }
    if (job->run->draws) {
        draw(job);
    } else if (job->run->writes_rows) {
        write_rows(job);
    }
    if (status == DISPERSE_NOT_REACHED) {
        explain_shortfall(job);
    }
    keep_stats(job);
}

static void run_spread(cli_run *run) {
    spreading job = {
        .run = run,
        .options = {.algorithm = (disperse_spread_algorithm)cli_choice(run, "algorithm"),
                    .metric = (disperse_metric)cli_choice(run, "metric"),
                    .epsilon = cli_number(run, "epsilon", 0),
                    .effort = cli_number(run, "effort", 0),
                    .separation = cli_number(run, "separation", 0),
                    .seed = cli_whole(run, "seed", 0),
                    .progress = cli_progress(run)}};
    const double radius = cli_number(run, "radius", 0);
    const cli_shape centres = {
        .names = {CLI_NAMES_X, CLI_NAMES_Y}, .check = check_disk, .context = &radius};
    const cli_shape disks = {.names = {CLI_NAMES_X, CLI_NAMES_Y, CLI_NAMES_RADIUS},
                             .hint = "or give --radius",
                             .check = check_disk};
    if (check_options(run, &job.options, radius) &&
        cli_load(run, NULL, cli_given(run, "radius") ? &centres : &disks, &job.rows)) {
        solve(&job, radius);
    }
    cli_rows_free(&job.rows);
    free(job.centres);
    free(job.radii);
    free(job.points);
}

static const cli_option spread_options[] = {
    {"radius", CLI_NOT_NEGATIVE, "R", "how far every point may move; rows are then [id] x y"},
    {"separation", CLI_POSITIVE, "D",
     "stop at distance D, moving only points that must, and those little; where it does not fit, "
     "do "
     "the best and exit 3"},
    {"metric", CLI_CHOICE, "l2|linf",
     "round disks and symbols (the default), or squares of side 2r and square symbols"},
    {"algorithm", CLI_CHOICE, "auto|lattice",
     "a lattice and then a polish (the default), or the lattice alone"},
    {"effort", CLI_POSITIVE, "N", "work about N times as long for a better result (default 1)"},
    {"epsilon", CLI_FRACTION, "E", "the guarantee is 1 + E times the lattice's (default 0.01)"},
    {"seed", CLI_WHOLE, "N", "another seed gives another search (default 0)"},
    {0}};

const cli_command cli_command_spread = {
    .name = "spread",
    .summary = "one point in each disk, as far apart as possible",
    .usage = "[--radius R] [--separation D] [OPTIONS] [FILE]",
    .description =
        "Moves each point, by at most its radius, so that the closest pair is as far apart as it "
        "can be made. Reads rows of [id] x y r and writes id,x,y. A radius of 0 pins a point, and "
        "a point with room stays where it is. With --stats, \"witness\" names the closest pair.",
    .example = "disperse spread --separation 24 --stats examples/symbols.csv\n"
               "disperse spread --radius 0.25 --format svg examples/airports.csv > spread.svg",
    .options = spread_options,
    .run = run_spread};
