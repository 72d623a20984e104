#include "disperse/cover.h"
#include "cli.h"
#include "commands/clusters.h"
#include "draw/globe.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct covering {
    cli_run *run;
    size_t dimension;
    double radius;
    disperse_cover_options options;
    bool is_offline, is_final, keeps_points;
    cli_rows existing;
    cli_rows kept; /* every point, when offline or for a picture */
    size_t *balls; /* of those */
    size_t ball_capacity;
    cli_rows openers; /* with --final and --carry, the row that opened each new ball */
    /* The cover at the end. */
    double *centres;
    size_t *counts;
    size_t ball_count;
    disperse_report report;
} covering;

static const cli_shape flat_shape = {0};
static const cli_shape geo_shape = {.names = {CLI_NAMES_LON, CLI_NAMES_LAT},
                                    .never_guesses_id = true};

/* The dimension that the options fix, or 0. */
static size_t needed_dimension(const covering *job) {
    const disperse_cover_algorithm algorithm = job->options.algorithm;
    const bool is_free = algorithm == DISPERSE_COVER_CENTERED || algorithm == DISPERSE_COVER_GRID;
    if (is_free && !job->options.geo && !job->is_offline) {
        return 0;
    }
    return algorithm == DISPERSE_COVER_CUBIC_LATTICE ? 3 : 2;
}

/* Reads --zooms A:B, or a single zoom. */
static bool read_zooms(cli_run *run, disperse_cover_options *options) {
    const char *text = cli_text(run, "zooms");
    char *end = NULL;
    const unsigned long low = strtoul(text, &end, 10);
    options->zoom = end[0] == ':' && cli_is_digit(end[1]) ? strtoul(end + 1, &end, 10) : low;
    options->levels = options->zoom - low + 1;
    options->web_map = true;
    return (cli_is_digit(*text) && !*end && low <= options->zoom &&
            options->zoom <= DISPERSE_COVER_MAX_ZOOM) ||
           cli_usage(run, "--zooms takes whole numbers A:B, with 0 <= A <= B <= %d",
                     DISPERSE_COVER_MAX_ZOOM);
}

/* The options for points that leave, for levels, and for cosine. */
static bool read_modes(covering *job) {
    static const char *const modes[] = {"events", "levels", "zooms"};
    static const char *const clashes[][2] = {
        {"offline", "it has no balls that stay put to build on"},
        {"existing", "such balls have no points; carry on with --events --resume"}};
    cli_run *run = job->run;
    disperse_cover_options *options = &job->options;
    const bool is_cosine = options->metric == DISPERSE_METRIC_COSINE;
    for (size_t mode = 0; mode < CLI_LENGTH(modes); mode++) {
        for (size_t i = 0; i < CLI_LENGTH(clashes); i++) {
            if (cli_given(run, modes[mode]) && cli_given(run, clashes[i][0])) {
                return cli_usage(run, "--%s does not work with --%s: %s", clashes[i][0],
                                 modes[mode], clashes[i][1]);
            }
        }
        job->keeps_points |= cli_given(run, modes[mode]);
    }
    if (options->algorithm != DISPERSE_COVER_CENTERED && (job->keeps_points || is_cosine)) {
        return cli_usage(run, "%s needs --algorithm centered, not %s",
                         is_cosine ? "cosine" : "a cover with removal or levels",
                         cli_text(run, "algorithm"));
    }
    if (cli_given(run, "resume") && !cli_given(run, "events")) {
        return cli_usage(run, "--resume needs --events; without removal, use --existing");
    }
    if (cli_given(run, "zooms") && (options->geo || cli_given(run, "levels"))) {
        return cli_usage(run, "--zooms sets the levels, in pixels, so it takes no --%s",
                         options->geo ? "geo" : "levels");
    }
    const uint64_t levels = cli_whole(run, "levels", 0);
    if (cli_given(run, "levels") && (levels < 1 || levels > DISPERSE_COVER_MAX_LEVELS)) {
        return cli_usage(run, "--levels must be from 1 to %d", DISPERSE_COVER_MAX_LEVELS);
    }
    options->levels = (size_t)levels;
    if (is_cosine && (job->is_offline || levels > 1)) {
        return cli_usage(run, "--%s does not work with cosine: it needs the triangle inequality",
                         job->is_offline ? "offline" : "levels");
    }
    return !cli_given(run, "zooms") || read_zooms(run, options);
}

static bool read_options(covering *job) {
    cli_run *run = job->run;
    const disperse_cover_options *options = &job->options;
    const char *name = cli_text(run, "algorithm");
    const bool on_lattice = options->algorithm >= DISPERSE_COVER_SQUARE_LATTICE;
    if (on_lattice == cli_given(run, "radius")) {
        return on_lattice ? cli_usage(run, "%s has a radius of 1, and takes no --radius", name)
                          : cli_usage(run, "--radius is needed");
    }
    if (options->algorithm != DISPERSE_COVER_CENTERED && (options->geo || job->is_offline)) {
        return cli_usage(run, "%s does not work with --%s", name, options->geo ? "geo" : "offline");
    }
    const size_t dimension = needed_dimension(job);
    const disperse_status status =
        disperse_cover_check(dimension > 0 ? dimension : 2, job->radius,
                             (const double[3]){options->metric == DISPERSE_METRIC_COSINE}, options);
    if (status == DISPERSE_WRONG_ALGORITHM) {
        return cli_usage(run, "%s needs --metric %s",
                         options->geo       ? "--geo"
                         : options->web_map ? "--zooms"
                                            : name,
                         options->metric == DISPERSE_METRIC_L2 ? "linf" : "l2");
    }
    const char *least = options->metric == DISPERSE_METRIC_COSINE ? "1e-18" : "1e-150";
    return status == DISPERSE_OK || cli_usage(run, "--radius must be from %s to 1e150%s",
                                              options->geo       ? "1e-6"
                                              : options->web_map ? "5.12e-12 * 2^zoom"
                                                                 : least,
                                              options->levels > 1 ? ", at every level" : "");
}

/* Fixes the dimension, from the first rows or else the existing balls, and reads those balls. */
static bool prepare(covering *job, const cli_shape *shape, const cli_rows *first) {
    const char *path = cli_text(job->run, "existing");
    const cli_rows *existing = &job->existing;
    if (job->run->stopped || (path && !cli_load(job->run, path, shape, &job->existing))) {
        return false;
    }
    const size_t needed = needed_dimension(job);
    const size_t found = first->count == 0 && existing->count > 0 ? existing->width : first->width;
    job->dimension = job->kept.width = needed > 0 ? needed : found;
    if (first->count > 0 && first->width != job->dimension) {
        return cli_fail_at(job->run, NULL, cli_rows_line(first, 0),
                           "%s needs %zu coordinates, not %zu; choose with --columns or --id",
                           job->is_offline ? "--offline" : cli_text(job->run, "algorithm"), needed,
                           first->width);
    }
    if (existing->count > 0 && existing->width != job->dimension) {
        return cli_fail_at(job->run, path, cli_rows_line(existing, 0),
                           "the centres have %zu coordinates, but the points have %zu",
                           existing->width, job->dimension);
    }
    for (size_t i = 0; i < existing->count; i++) {
        const disperse_status status = disperse_cover_check_centre(
            job->dimension, job->radius, existing->values + i * job->dimension, &job->options);
        if (status != DISPERSE_OK) {
            return cli_fail_at(job->run, path, cli_rows_line(existing, i), "%s",
                               disperse_status_message(status));
        }
    }
    job->options.existing = existing->values;
    job->options.existing_count = existing->count;
    return true;
}

static bool wants_report(const cli_run *run) {
    return run->wants_stats || run->draws;
}

static void put_header(const covering *job) {
    const char *after = job->is_final ? "count" : "";
    if (job->options.geo) {
        cli_put_header(job->run, job->is_final ? "ball,lon,lat" : "id,ball,lon,lat", 0, after);
    } else {
        cli_put_header(job->run, job->is_final ? "ball" : "id,ball", job->dimension, after);
    }
}

static void put_ball(const covering *job, size_t ball, const double *centre) {
    cli_put_count(job->run, ball + 1);
    cli_put_numbers(job->run, centre, job->dimension);
}

static void keep(covering *job, const cli_rows *rows, size_t at, size_t ball) {
    CLI_RESERVE(job->balls, job->ball_capacity, job->kept.count + 1);
    job->balls[job->kept.count] = ball;
    cli_rows_append(&job->kept, cli_rows_id(rows, at), cli_rows_line(rows, at),
                    rows->values + at * job->dimension);
}

static void note_opener(covering *job, cli_id id, size_t ball) {
    if (id.carried && job->is_final && ball == job->existing.count + job->openers.count) {
        cli_rows_append(&job->openers, id, 0, &job->radius);
    }
}

static void answer(covering *job, disperse_cover *cover, const cli_rows *rows) {
    size_t balls[CLI_BATCH];
    double centre[DISPERSE_COVER_MAX_DIMENSION];
    for (size_t at = 0; at < rows->count && !job->run->stopped; at++) {
        size_t added = 0;
        const disperse_status status = disperse_cover_add_many(
            cover, rows->count - at, rows->values + at * job->dimension, balls + at, NULL, &added);
        for (; added > 0; added--, at++) {
            if (job->run->columns.carried_count > 0) {
                note_opener(job, cli_rows_id(rows, at), balls[at]);
            }
            if (job->run->draws) {
                keep(job, rows, at, balls[at]);
            } else if (!job->is_final && job->run->writes_rows) {
                disperse_cover_get(cover, balls[at], centre, NULL);
                cli_put_id(job->run, cli_rows_id(rows, at));
                put_ball(job, balls[at], centre);
            }
        }
        if (status != DISPERSE_OK) {
            cli_check_row(job->run, cli_rows_line(rows, at), status);
            cli_put_unanswered(job->run, "error", cli_rows_id(rows, at));
        }
    }
}

static void cover_online(covering *job, cli_table *table, cli_rows *rows) {
    cli_run *run = job->run;
    disperse_cover *cover = NULL;
    if (!cli_check(run,
                   disperse_cover_create(job->dimension, job->radius, &job->options, &cover))) {
        return;
    }
    put_header(job);
    do {
        answer(job, cover, rows);
    } while (cli_table_read(table, rows));
    if (job->is_final || run->draws) {
        job->ball_count = disperse_cover_count(cover);
        job->centres = cli_allocate(job->ball_count, job->dimension * sizeof *job->centres);
        job->counts = cli_allocate(job->ball_count, sizeof *job->counts);
        disperse_cover_list(cover, job->ball_count, job->centres, job->counts);
    }
    if (wants_report(run)) {
        cli_check(run, disperse_cover_report(cover, &job->report));
    }
    disperse_cover_destroy(cover);
}

static void cover_offline(covering *job, cli_table *table, cli_rows *rows) {
    cli_run *run = job->run;
    do {
        for (size_t at = 0; at < rows->count && !run->stopped; at++) {
            const disperse_status status =
                disperse_cover_check(2, job->radius, rows->values + 2 * at, &job->options);
            if (cli_check_row(run, cli_rows_line(rows, at), status)) {
                keep(job, rows, at, 0);
            }
        }
    } while (cli_table_read(table, rows));
    job->centres = cli_allocate(job->existing.count + job->kept.count, 2 * sizeof *job->centres);
    job->options.progress = cli_progress(run);
    if (run->stopped ||
        !cli_check(run,
                   disperse_cover_solve(2, job->radius, job->kept.count, job->kept.values,
                                        &job->options, job->balls, job->centres, &job->ball_count,
                                        wants_report(run) ? &job->report : NULL))) {
        return;
    }
    job->counts = cli_allocate(job->ball_count, sizeof *job->counts);
    size_t *firsts = cli_allocate(job->ball_count, sizeof *firsts);
    put_header(job);
    for (size_t i = 0; i < job->kept.count; i++) {
        firsts[job->balls[i]] = job->counts[job->balls[i]]++ == 0 ? i : firsts[job->balls[i]];
        if (!job->is_final) {
            cli_put_id(run, cli_rows_id(&job->kept, i));
            put_ball(job, job->balls[i], job->centres + 2 * job->balls[i]);
        }
    }
    for (size_t ball = job->existing.count; ball < job->ball_count; ball++) {
        note_opener(job, cli_rows_id(&job->kept, firsts[ball]), ball);
    }
    free(firsts);
}

static void draw(covering *job) {
    const size_t point_count = job->kept.count;
    const size_t count = point_count + job->ball_count;
    double *marks = cli_allocate(count, 4 * sizeof *marks);
    disperse_cover_options flat = job->options;
    flat.geo = false; /* degrees and metres pass through, for cli_svg_project */
    cli_check(job->run, disperse_cover_project(job->dimension, job->radius, point_count,
                                               job->kept.values, &flat, marks));
    cli_check(job->run, disperse_cover_project(job->dimension, job->radius, job->ball_count,
                                               job->centres, &flat, marks + 4 * point_count));
    /* Dots stay small enough to show the balls beneath them. */
    const double crowd = fmax((double)point_count / fmax((double)job->ball_count, 1), 16);
    cli_svg svg = {.spacing = count > 0 ? 0.7 * marks[3] / sqrt(crowd) : 0};
    /* In many dimensions the balls' shadows would all overlap. */
    for (size_t ball = 0; ball < job->ball_count && job->dimension <= 3; ball++) {
        const double *mark = marks + 4 * (point_count + ball);
        (job->options.metric == DISPERSE_METRIC_LINF ? cli_svg_square : cli_svg_disk)(
            &svg, mark, mark[2], cli_colour(ball), cli_numbered(ball + 1));
    }
    for (size_t i = 0; i < point_count; i++) {
        cli_svg_dot(&svg, marks + 4 * i, cli_colour(job->balls[i]), cli_rows_id(&job->kept, i));
    }
    if (job->options.geo) {
        cli_svg_project(&svg, NULL, NULL);
    }
    CLI_REMARK(svg, "in %zu cluster%s", job->ball_count, job->ball_count == 1 ? "" : "s");
    cli_svg_write(job->run, &svg, &job->report);
    free(marks);
}

static void run_cover(cli_run *run) {
    covering job = {.run = run,
                    .openers.width = 1,
                    .radius = cli_number(run, "radius", 1),
                    .options = {.algorithm = (disperse_cover_algorithm)cli_choice(run, "algorithm"),
                                .metric = (disperse_metric)cli_choice(run, "metric"),
                                .geo = cli_given(run, "geo")},
                    .is_offline = cli_given(run, "offline"),
                    .is_final = cli_given(run, "final")};
    if (job.options.algorithm == DISPERSE_COVER_GRID && !cli_given(run, "metric")) {
        job.options.metric = DISPERSE_METRIC_LINF;
    }
    if (!read_modes(&job) || !read_options(&job)) {
        return;
    }
    const cli_shape *shape = job.options.geo || job.options.web_map ? &geo_shape : &flat_shape;
    if (job.keeps_points) {
        cli_run_clusters(run, job.radius, &job.options, shape);
        return;
    }
    cli_rows rows = {0};
    cli_table *table = cli_table_open(run, NULL, shape, &rows);
    cli_table_read(table, &rows);
    if (prepare(&job, shape, &rows)) {
        (job.is_offline ? cover_offline : cover_online)(&job, table, &rows);
    }
    for (size_t ball = 0; job.is_final && ball < job.ball_count && !run->stopped; ball++) {
        if (ball - job.existing.count < job.openers.count) {
            cli_carry_from(run, cli_rows_id(&job.openers, ball - job.existing.count));
        }
        put_ball(&job, ball, job.centres + ball * job.dimension);
        cli_put_count(run, job.counts[ball]);
    }
    if (run->draws && !run->stopped) {
        draw(&job);
    }
    cli_stats(run, &job.report);
    cli_table_close(table);
    cli_rows_free(&rows);
    cli_rows_free(&job.existing);
    cli_rows_free(&job.kept);
    cli_rows_free(&job.openers);
    free(job.balls);
    free(job.centres);
    free(job.counts);
}

static const cli_option cover_options[] = {
    {"radius", CLI_POSITIVE, "R", "the radius of every ball; the lattice algorithms take none"},
    {"algorithm", CLI_CHOICE, "centered|hybrid|grid|square-lattice|hex-lattice|cubic-lattice",
     "where a new ball goes: on the point (the default); in the plane, on a hexagonal tiling where "
     "points crowd; on a grid of cubes; or on blocks of a lattice of whole numbers"},
    {"metric", CLI_CHOICE, "l2|linf|cosine",
     "round balls (the default), cubes (as grid has), or 1 - cos between vectors"},
    {"geo", CLI_FLAG, NULL, "points are lon,lat in degrees, and R is in metres"},
    {"offline", CLI_FLAG, NULL, "read all points first and use fewer balls; two dimensions only"},
    {"existing", CLI_TEXT, "FILE", "start from the ball centres in FILE, such as --final wrote"},
    {"final", CLI_FLAG, NULL,
     "write only the balls at the end, as ball,x,y,count; with --events, the live points, as "
     "id,ball,x,y,ball_x,ball_y"},
    {"events", CLI_FLAG, NULL,
     "read 'add ID X Y ...' and 'remove ID', and answer with event,id,ball,x,y"},
    {"resume", CLI_TEXT, "FILE",
     "with --events, start from the points and balls that --final wrote"},
    {"levels", CLI_WHOLE, "K",
     "K nested covers, each of twice the radius; writes level,ball,parent,x,y,count at the end"},
    {"zooms", CLI_TEXT, "A:B",
     "nested covers for a web map: points are lon,lat and R is in pixels; writes "
     "zoom,ball,parent,lon,lat,count,mean_lon,mean_lat at the end"},
    {0}};

const cli_command cli_command_cover = {
    .name = "cover",
    .summary = "points stream in; give each a ball of radius R",
    .usage = "--radius R [OPTIONS] [FILE]",
    .description =
        "Gives each point the nearest ball that holds it, or opens a new one. Reads rows "
        "'[id] x y ...' in up to 1,024 dimensions, and answers each at once with "
        "id,ball,x,y: the ball's number and centre. Balls never move, so the result "
        "depends on the order of the rows.",
    .example =
        "# Group the airports within 100 km of a centre\n"
        "disperse cover --geo --radius 100000 --final examples/airports.csv\n"
        "# One row for each group of near duplicates\n"
        "disperse cover --metric cosine --radius 0.1 --final --carry text examples/embeddings.csv\n"
        "# Points that come and go\n"
        "printf 'add a 0 0\\nadd b 0.5 0\\nremove a\\n' | disperse cover --events --radius 1",
    .options = cover_options,
    .run = run_cover};
