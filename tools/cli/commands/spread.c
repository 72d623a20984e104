/* disperse spread: one point in each disk, as far apart as possible; or symbols that part. */
#include "disperse/spread.h"
#include "cli.h"
#include "commands/verdict.h"

#include <math.h>

typedef struct spreading {
    cli_run *run;
    disperse_spread_options options;
    cli_rows rows;
    cli_region region;
    cli_aim aim;
    double common_radius;          /* NaN without --radius */
    size_t first_size, size_count; /* among the values of a row */
    double *centres, *radii, *sizes, *points;
    disperse_report report;
} spreading;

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

static bool check_options(cli_run *run) {
    return cli_check_range(run, "radius", 0, 1e150) &&
           cli_check_range(run, "separation", 1e-150, 1e150) &&
           (cli_number(run, "gap", 0) == 0 || cli_check_range(run, "gap", 1e-150, 1e150)) &&
           cli_check_range(run, "epsilon", DISPERSE_SPREAD_MIN_EPSILON, 1) &&
           cli_check_range(run, "effort", 0, DISPERSE_SPREAD_MAX_EFFORT);
}

static bool has_moved(const spreading *job, size_t i) {
    return job->points[2 * i] != job->centres[2 * i] ||
           job->points[2 * i + 1] != job->centres[2 * i + 1];
}

/* Symbols have their true size, and no disks of allowed movement, which would hide them. */
static void draw_row(cli_svg *svg, const spreading *job, size_t i) {
    const double *centre = job->centres + 2 * i;
    const double *point = job->points + 2 * i;
    const double *size = job->rows.values + i * job->rows.width + job->first_size;
    const cli_id id = cli_rows_id(&job->rows, i);
    const bool is_marked = (i == job->report.witness[0] || i == job->report.witness[1]) &&
                           (!svg->has_symbols || job->report.value < 1);
    const uint32_t colour = is_marked ? CLI_RED : has_moved(job, i) ? CLI_BLUE : CLI_INK;
    if (job->size_count == 2) {
        cli_svg_add(svg, MARK_RECTANGLE, point, (const double[]){size[0] / 2, size[1] / 2}, colour,
                    id);
    } else if (job->size_count == 1) {
        cli_svg_round(svg, MARK_DISK, point, *size, colour, id);
    } else {
        cli_svg_round(svg, MARK_DOT, point, 1, colour, id);
    }
    if (!svg->has_symbols && job->radii && job->rows.count <= CLI_CROWD) {
        cli_svg_round(svg, job->options.metric == DISPERSE_METRIC_L2 ? MARK_DISK : MARK_RECTANGLE,
                      centre, job->radii[i], CLI_GREY, CLI_NO_ID);
    }
    /* In a beeswarm the moves would lie on top of each other, and of the points. */
    if (has_moved(job, i) && !job->options.along) {
        cli_svg_add(svg, MARK_LINE, centre, point, svg->has_symbols ? CLI_GREY : CLI_BLUE,
                    CLI_NO_ID);
        if (!svg->has_symbols) {
            cli_svg_round(svg, MARK_SPECK, centre, 1, CLI_GREY, CLI_NO_ID);
        }
    }
}

static void draw(const spreading *job) {
    const double value = job->report.value;
    cli_svg svg = {.spacing = value > 0 ? value : 0,
                   .has_symbols = job->size_count > 0,
                   .has_axis = {job->options.along == DISPERSE_SPREAD_ALONG_Y,
                                job->options.along == DISPERSE_SPREAD_ALONG_X}};
    for (size_t i = 0; i < job->rows.count; i++) {
        draw_row(&svg, job, i);
    }
    cli_region_draw_domain(&svg, &job->region);
    if (svg.has_symbols) {
        svg.noun = "symbol";
        CLI_REMARK(svg, value < 1 ? "too crowded to fit" : "without overlap");
    } else if (isnan(job->report.guarantee) && isfinite(value)) {
        CLI_REMARK(svg, "the closest %.*g%s apart", value < 1e5 ? 5 : 8, value,
                   job->options.geo ? " m" : "");
    }
    cli_svg_write(job->run, &svg, &job->report);
}

/* Splits the rows into the library's arrays. */
static void take_columns(spreading *job) {
    cli_run *run = job->run;
    const cli_rows *rows = &job->rows;
    job->centres = cli_own(run, cli_rows_columns(rows, 0, 2));
    job->points = cli_array(run, rows->count, 2 * sizeof *job->points);
    if (job->size_count > 0) {
        job->sizes = cli_own(run, cli_rows_columns(rows, job->first_size, job->size_count));
        *(job->size_count == 1 ? &job->options.circles : &job->options.boxes) = job->sizes;
    }
    if (rows->count > 0 && !isnan(radius_of(job, rows->values))) {
        job->radii = cli_array(run, rows->count, sizeof *job->radii);
    }
    double longest = job->aim.separation;
    for (size_t i = 0; i < rows->count; i++) {
        if (job->radii) {
            job->radii[i] = radius_of(job, rows->values + i * rows->width);
        }
        longest = fmax(longest, job->sizes   ? job->sizes[job->size_count * i]
                                : job->radii ? job->radii[i]
                                             : 0);
    }
    cli_warn_if_degrees(run, run->file, rows, longest);
}

static void solve(spreading *job) {
    cli_run *run = job->run;
    const cli_rows *rows = &job->rows;
    const disperse_status status = disperse_spread_solve(rows->count, job->centres, job->radii,
                                                         &job->options, job->points, &job->report);
    if (status == DISPERSE_NO_ROOM) {
        cli_fail_at(run, NULL, cli_rows_line(rows, job->report.witness[0]),
                    "this point is outside the DOMAIN, and r or --along leaves it no way in");
    }
    if (status != DISPERSE_NOT_REACHED && !cli_check(run, status)) {
        return;
    }
    size_t moved = 0;
    cli_put_header(run, "id", 2, "");
    for (size_t i = 0; i < rows->count && !run->stopped; i++) {
        cli_put_id(run, cli_rows_id(rows, i));
        cli_put_numbers(run, job->points + 2 * i, 2);
        moved += has_moved(job, i);
    }
    if (run->draws) {
        draw(job);
    }
    cli_stats_extra(run, "moved", (double)moved);
    cli_give_verdict(run, rows, job->aim, status, &job->report);
}

static bool load(spreading *job) {
    cli_shape shape = {.names = {CLI_NAMES_X, CLI_NAMES_Y}, .check = check_row, .context = job};
    if (job->options.geo) {
        shape.names[0] = CLI_NAMES_LON;
        shape.names[1] = CLI_NAMES_LAT;
    }
    job->first_size = 2;
    if (isnan(job->common_radius)) {
        const bool is_optional = job->aim.sized || job->aim.separation > 0 || job->options.domain;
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
    job.aim =
        (cli_aim){job.size_count > 0 ? "symbols" : NULL, job.options.separation + job.options.gap};
    job.options.domain = cli_region_read_planar(run, &job.region) ? job.region.domain : NULL;
    if (!run->stopped && check_options(run) && load(&job)) {
        take_columns(&job);
        solve(&job);
    }
    cli_region_free(&job.region);
    cli_rows_free(&job.rows);
}

static const cli_rule rules[] = {
    {"geo", CLI_NOT_WITH, "boxes along metric=linf algorithm=lattice",
     "the globe has no square grid"},
    {"circles", CLI_NOT_WITH, "boxes", "all symbols have one shape"},
    {"separation", CLI_NOT_WITH, "circles boxes",
     "--separation is for points; --gap leaves room between symbols"},
    {"circles", CLI_NOT_WITH, "metric=linf", "circles are round; for squares, use --boxes"},
    {"algorithm=lattice", CLI_NOT_WITH, "separation circles boxes gap along box ball polygon",
     "the second needs --algorithm auto"},
    {"effort seed", CLI_IDLE_WITH, "algorithm=lattice", "it makes no search"},
    {"epsilon", CLI_IDLE_WITH, "circles boxes along box ball polygon geo",
     "there is then no guarantee"},
    {0}};

static const cli_option spread_options[] = {
    {"radius", CLI_NOT_NEGATIVE, "R", "how far every point may move; rows are then [id] x y"},
    {"separation", CLI_POSITIVE, "D",
     "stop at distance D, moving only points that must, and those little; where it does not fit, "
     "do the best and exit 3"},
    {"circles", CLI_TEXT, "COLUMN",
     "part circles whose radii are in this column, moving them little"},
    {"boxes", CLI_TEXT, "W,H",
     "the same for upright rectangles, whose width and height are in these two columns"},
    {"gap", CLI_NOT_NEGATIVE, "G", "room to leave between symbols, but not at the boundary"},
    {"along", CLI_CHOICE, "x|y", "move along this axis only, as in a beeswarm"},
    {"box", CLI_TEXT, "LO:HI,LO:HI", "DOMAIN: a rectangle"},
    {"ball", CLI_TEXT, "X,Y:R", "DOMAIN: the points within R of a centre"},
    {"polygon", CLI_TEXT, "FILE", "DOMAIN: GeoJSON, WKT or rows of vertices"},
    {"geo", CLI_FLAG, NULL, CLI_GEO_HELP},
    {"metric", CLI_CHOICE, "l2|linf",
     "round disks and symbols (the default), or squares of side 2r and square symbols"},
    {"algorithm", CLI_CHOICE, "auto|lattice",
     "a lattice and then a polish (the default), or the lattice alone"},
    {"effort", CLI_POSITIVE, "N", "search about N times as long (default 1)"},
    {"epsilon", CLI_FRACTION, "E",
     "a smaller E gives a better guarantee, and takes longer (default 0.01)"},
    {"seed", CLI_WHOLE, "N",
     "the seed of the random choices, where the algorithm makes any (default 0)"},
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
        "move any distance. Whole symbols stay inside a DOMAIN, and those that do not fit give "
        "exit 3 and the factor to scale them by.",
    .example = "# A cartogram: circles near their states, without overlap\n"
               "disperse spread --circles radius examples/states.csv --output cartogram.svg\n"
               "# A beeswarm: each keeps its x\n"
               "disperse spread --circles r --along y --carry species examples/swarm.csv\n"
               "# Markers 24 pixels apart, each moving by at most its r\n"
               "disperse spread --separation 24 --stats examples/symbols.csv",
    .options = spread_options,
    .rules = rules,
    .run = run_spread};
