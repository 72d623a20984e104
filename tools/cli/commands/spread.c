/* disperse spread: one point in each disk, as far apart as possible; or symbols that part. */
#include "disperse/spread.h"
#include "cli.h"
#include "draw/globe.h"
#include "region.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct spreading {
    cli_run *run;
    disperse_spread_options options;
    cli_rows rows;
    cli_region region;
    double common_radius;          /* NaN without --radius */
    size_t first_size, size_count; /* among the values of a row */
    double *centres, *radii, *sizes, *points;
    disperse_report report;
} spreading;

static bool has_aim(const spreading *job) {
    return job->size_count > 0 || job->options.separation + job->options.gap > 0;
}

/* NaN when a point may move any distance. */
static double radius_of(const spreading *job, const double *values) {
    return isnan(job->common_radius) ? values[2] : job->common_radius;
}

static disperse_status check_row(const void *context, const double *values) {
    const spreading *job = context;
    const double radius = radius_of(job, values);
    disperse_status status = disperse_spread_check(values, isnan(radius) ? 0 : radius);
    for (size_t i = 0; i < job->size_count && status == DISPERSE_OK; i++) {
        status = disperse_spread_check_size(values[job->first_size + i]);
    }
    return job->options.geo && fabs(values[1]) > 90 ? DISPERSE_BAD_LATITUDE : status;
}

static bool check_sizes(const spreading *job) {
    cli_run *run = job->run;
    if (job->options.geo &&
        (job->size_count == 2 || job->options.along || job->options.metric != DISPERSE_METRIC_L2 ||
         job->options.algorithm == DISPERSE_SPREAD_LATTICE)) {
        return cli_usage(run, "the globe has no square grid, so --geo takes no --boxes, --along, "
                              "--metric linf or --algorithm lattice");
    }
    if (job->size_count > 0 && job->options.separation > 0) {
        return cli_usage(run, "--separation is for points; --gap leaves room between symbols");
    }
    if (job->size_count == 1 && job->options.metric != DISPERSE_METRIC_L2) {
        return cli_usage(run, "--circles are round, so for --metric linf use --boxes");
    }
    if (job->options.algorithm == DISPERSE_SPREAD_LATTICE &&
        (job->size_count > 0 || job->options.gap > 0 || job->options.along ||
         job->options.domain)) {
        return cli_usage(run, "--algorithm lattice takes no sizes, --gap, --along or DOMAIN");
    }
    return disperse_spread_check_size(job->options.gap) == DISPERSE_OK
               ? cli_exclusive(run, "circles", "boxes")
               : cli_usage(run, "--gap must be 0, or from 1e-150 to 1e150");
}

static bool check_options(cli_run *run, const disperse_spread_options *options, double radius) {
    if (radius > 0 && disperse_spread_check((const double[2]){0}, radius) != DISPERSE_OK) {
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
    cli_put_header(job->run, "id", job->options.geo ? 0 : 2, job->options.geo ? "lon,lat" : "");
    for (size_t i = 0; i < job->rows.count && !job->run->stopped; i++) {
        cli_put_id(job->run, cli_rows_id(&job->rows, i));
        cli_put_numbers(job->run, job->points + 2 * i, 2);
    }
}

static bool has_moved(const spreading *job, size_t i) {
    return job->points[2 * i] != job->centres[2 * i] ||
           job->points[2 * i + 1] != job->centres[2 * i + 1];
}

/* At their true size, and without the disks of allowed movement, which would hide them. */
static void draw_symbol(cli_svg *svg, const spreading *job, size_t i, uint32_t colour) {
    const double *size = job->sizes + job->size_count * i;
    const cli_id id = cli_rows_id(&job->rows, i);
    if (job->size_count == 1) {
        cli_svg_disk(svg, job->points + 2 * i, *size, colour, id);
    } else {
        cli_svg_rectangle(svg, job->points + 2 * i, (const double[]){size[0] / 2, size[1] / 2},
                          colour, id);
    }
    if (has_moved(job, i)) {
        cli_svg_line(svg, job->centres + 2 * i, job->points + 2 * i, CLI_GREY);
    }
}

static void draw(const spreading *job) {
    const bool is_round = job->options.metric == DISPERSE_METRIC_L2;
    cli_svg svg = {.spacing = job->report.value > 0 ? job->report.value : 0,
                   .has_symbols = job->size_count > 0};
    if (job->options.domain && !job->options.geo) {
        cli_region_draw(&svg, &job->region, &(cli_rows){0});
        svg.ramp_ends[0] = NULL;
    }
    for (size_t i = 0; i < job->rows.count; i++) {
        const double *centre = job->centres + 2 * i;
        const double *point = job->points + 2 * i;
        const bool is_witness = i == job->report.witness[0] || i == job->report.witness[1];
        const uint32_t colour = has_moved(job, i) ? CLI_BLUE : CLI_INK;
        if (svg.has_symbols) {
            draw_symbol(&svg, job, i, is_witness && job->report.value < 1 ? CLI_RED : colour);
            continue;
        }
        if (job->radii && job->rows.count <= CLI_CROWD) {
            (is_round ? cli_svg_disk : cli_svg_square)(&svg, centre, job->radii[i], CLI_GREY,
                                                       CLI_NO_ID);
        }
        if (has_moved(job, i)) {
            cli_svg_line(&svg, centre, point, CLI_BLUE);
            cli_svg_speck(&svg, centre, CLI_GREY);
        }
        cli_svg_dot(&svg, point, is_witness ? CLI_RED : colour, cli_rows_id(&job->rows, i));
    }
    if (job->options.geo) {
        cli_svg_project(&svg, job->options.domain,
                        job->region.kind == CLI_BALL ? job->region.cap : NULL);
    }
    if (svg.has_symbols) {
        svg.noun = "symbol";
        CLI_REMARK(svg, job->report.value < 1 ? "too crowded to fit" : "without overlap");
    } else if (isnan(job->report.guarantee) && isfinite(job->report.value)) {
        CLI_REMARK(svg, "the closest %.5g%s apart", job->report.value,
                   job->options.geo ? " m" : "");
    }
    cli_svg_write(job->run, &svg, &job->report);
}

static void keep_stats(const spreading *job) {
    size_t moved = 0;
    for (size_t i = 0; i < job->rows.count; i++) {
        moved += has_moved(job, i);
    }
    cli_id pair[2] = {{0}};
    size_t pair_count = 0;
    for (; pair_count < 2 && job->report.witness[pair_count] != DISPERSE_NONE; pair_count++) {
        pair[pair_count] = cli_rows_id(&job->rows, job->report.witness[pair_count]);
    }
    cli_stats(job->run, &job->report);
    cli_stats_extra(job->run, "moved", (double)moved);
    if (has_aim(job)) {
        cli_stats_extra(job->run, "displacement", job->report.displacement);
        cli_stats_extra(job->run, "displacement_bound", job->report.displacement_bound);
    }
    cli_stats_ids(job->run, "witness", pair, pair_count);
}

static void explain_shortfall(const spreading *job) {
    const disperse_report *report = &job->report;
    const double aim = job->size_count > 0 ? 1 : job->options.separation + job->options.gap;
    const char *verdict =
        report->bound < aim ? "it is impossible, as no placement exceeds"
                            : "more --effort or larger radii may reach it, as the proven limit is";
    /* A miss by a rounding needs every digit to show. */
    const int digits = report->value > aim * (1 - 1e-11) ? 17 : 12;
    const bool is_pair = report->witness[1] != DISPERSE_NONE;
    const cli_shown first = cli_show_id(cli_rows_id(&job->rows, report->witness[0]));
    const cli_shown second = cli_show_id(cli_rows_id(&job->rows, report->witness[is_pair]));
    if (job->size_count > 0) {
        cli_unmet(job->run, "the symbols must be scaled by %.*g to fit, and then %s touches %s; %s",
                  digits, report->value, first.text, is_pair ? second.text : "the boundary",
                  report->bound < aim ? "full size is impossible"
                                      : "more room or --effort may help");
    } else {
        const bool has_gap = job->options.gap > 0;
        cli_unmet(job->run, "separation %s%s%s was not reached: %s and %s are %.*g apart; %s %.*g",
                  job->options.separation > 0 ? cli_text(job->run, "separation") : "",
                  has_gap && job->options.separation > 0 ? " + " : "",
                  has_gap ? cli_text(job->run, "gap") : "", first.text, second.text, digits,
                  report->value, verdict, digits, report->bound);
    }
}

static void copy_columns(spreading *job) {
    const cli_rows *rows = &job->rows;
    const bool has_radii = rows->count > 0 && !isnan(radius_of(job, rows->values));
    job->centres = cli_allocate(rows->count, 2 * sizeof *job->centres);
    job->radii = has_radii ? cli_allocate(rows->count, sizeof *job->radii) : NULL;
    job->sizes = cli_allocate(rows->count * job->size_count + 1, sizeof *job->sizes);
    job->points = cli_allocate(rows->count, 2 * sizeof *job->points);
    for (size_t i = 0; i < rows->count; i++) {
        const double *values = rows->values + i * rows->width;
        memcpy(job->centres + 2 * i, values, 2 * sizeof *values);
        memcpy(job->sizes + job->size_count * i, values + job->first_size,
               job->size_count * sizeof *values);
        if (has_radii) {
            job->radii[i] = radius_of(job, values);
        }
    }
    job->options.circles = job->size_count == 1 ? job->sizes : NULL;
    job->options.boxes = job->size_count == 2 ? job->sizes : NULL;
}

static void solve(spreading *job) {
    const cli_rows *rows = &job->rows;
    copy_columns(job);
    const disperse_status status = disperse_spread_solve(rows->count, job->centres, job->radii,
                                                         &job->options, job->points, &job->report);
    if (status == DISPERSE_NO_ROOM) {
        cli_fail_at(job->run, NULL, cli_rows_line(rows, job->report.witness[0]),
                    "this point is outside the DOMAIN, and r or --along leaves it no way in");
    }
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

static bool load(spreading *job) {
    cli_shape shape = {.names = {CLI_NAMES_X, CLI_NAMES_Y}, .check = check_row, .context = job};
    if (job->options.geo) {
        shape.names[0] = CLI_NAMES_LON;
        shape.names[1] = CLI_NAMES_LAT;
    }
    job->first_size = 2;
    if (isnan(job->common_radius)) {
        const bool is_optional = has_aim(job) || job->options.domain;
        shape.names[2] = CLI_NAMES_RADIUS;
        shape.flags[2] = CLI_UNLESS_CHOSEN | (is_optional ? CLI_OPTIONAL : 0);
        shape.hint = is_optional ? NULL : "or give --radius";
        job->first_size = 3;
    }
    for (size_t i = 0; i < job->size_count; i++) {
        shape.options[job->first_size + i] = job->size_count == 1 ? "circles" : "boxes";
    }
    return cli_load(job->run, NULL, &shape, &job->rows);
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
                    .progress = cli_progress(run),
                    .gap = cli_number(run, "gap", 0),
                    .geo = cli_given(run, "geo"),
                    .along = (disperse_spread_along)(cli_given(run, "along") +
                                                     cli_choice(run, "along"))},
        .common_radius = cli_number(run, "radius", NAN),
        .size_count = cli_given(run, "boxes") ? 2 : cli_given(run, "circles")};
    job.options.domain = cli_region_read_planar(run, &job.region) ? job.region.domain : NULL;
    if (!run->stopped && check_sizes(&job) && check_options(run, &job.options, job.common_radius) &&
        load(&job)) {
        solve(&job);
    }
    cli_region_free(&job.region);
    free(job.sizes);
    cli_rows_free(&job.rows);
    free(job.centres);
    free(job.radii);
    free(job.points);
}

static const cli_option spread_options[] = {
    {"radius", CLI_NOT_NEGATIVE, "R", "how far every point may move; rows are then [id] x y"},
    {"separation", CLI_POSITIVE, "D",
     "stop at distance D, moving only points that must, and those little; where it does not fit, "
     "do the best and exit 3"},
    {"circles", CLI_TEXT, "COLUMN", "part circles with these radii, moving them little"},
    {"boxes", CLI_TEXT, "W,H", "the same for upright rectangles, by their width and height"},
    {"gap", CLI_NOT_NEGATIVE, "G", "room to leave between symbols, but not at the boundary"},
    {"along", CLI_CHOICE, "x|y", "move along this axis only, as in a beeswarm"},
    {"box", CLI_TEXT, "LO:HI,LO:HI", "DOMAIN: a rectangle, which whole symbols stay inside"},
    {"ball", CLI_TEXT, "X,Y:R", "DOMAIN: a disk"},
    {"polygon", CLI_TEXT, "FILE", "DOMAIN: GeoJSON, WKT or rows of vertices"},
    {"geo", CLI_FLAG, NULL, "points are lon,lat in degrees, and lengths are metres"},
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
    .usage = "[--radius R] [--separation D | --circles COLUMN | --boxes W,H] [OPTIONS] [FILE]",
    .description =
        "Moves each point, by at most its radius, so that the closest pair is as far apart as it "
        "can be made. Reads rows of [id] x y r and writes id,x,y. A radius of 0 pins a point, and "
        "a point with room stays where it is. With --stats, \"witness\" names the closest pair. "
        "With sizes, a separation, a gap or a DOMAIN, r is optional, and without it a point may "
        "move any distance. Symbols that do not fit give exit 3 and the factor to scale them by.",
    .example = "# A cartogram: circles near their states, without overlap\n"
               "disperse spread --circles radius examples/states.csv --output cartogram.svg\n"
               "# Markers 24 pixels apart, each moving by at most its r\n"
               "disperse spread --separation 24 --stats examples/symbols.csv",
    .options = spread_options,
    .run = run_spread};
