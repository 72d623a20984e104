/* disperse cover: points stream in, and each is given a ball of one radius. */
#include "commands/covering.h"

#include <stdlib.h>

#define LATTICES "square-lattice|hex-lattice|cubic-lattice"

/* Reads --zooms A:B, or a single zoom. */
static bool read_zooms(cli_run *run, disperse_cover_options *options) {
    const char *text = cli_text(run, "zooms");
    char *end = NULL;
    const unsigned long low = strtoul(text, &end, 10);
    options->zoom = end[0] == ':' && cli_is_digit(end[1]) ? strtoul(end + 1, &end, 10) : low;
    options->levels = options->zoom - low + 1;
    return (cli_is_digit(*text) && !*end && low <= options->zoom &&
            options->zoom <= DISPERSE_COVER_MAX_ZOOM) ||
           cli_usage(run, "--zooms takes whole numbers A:B, with 0 <= A <= B <= %d, not %s",
                     DISPERSE_COVER_MAX_ZOOM, cli_show(text, strlen(text)).text);
}

/* Leaves the dimension at 0 where the input decides it. */
static bool read_options(cli_covering *job) {
    cli_run *run = job->run;
    disperse_cover_options *options = &job->options;
    const disperse_cover_algorithm algorithm = options->algorithm;
    const bool is_cosine = options->metric == DISPERSE_METRIC_COSINE;
    if (algorithm < DISPERSE_COVER_SQUARE_LATTICE && !cli_given(run, "radius")) {
        return cli_usage(run, "--radius is needed");
    }
    options->levels = (size_t)cli_whole(run, "levels", 0);
    if (!cli_check_range(run, "levels", 1, DISPERSE_COVER_MAX_LEVELS) ||
        (options->web_map && !read_zooms(run, options))) {
        return false;
    }
    if (is_cosine && options->levels > 1) {
        return cli_usage(run, "--metric cosine has one level: more need the triangle inequality");
    }
    if (algorithm == DISPERSE_COVER_GRID) {
        options->metric = DISPERSE_METRIC_LINF;
    } else if (algorithm != DISPERSE_COVER_CENTERED || options->geo || cli_given(run, "offline")) {
        job->dimension = algorithm == DISPERSE_COVER_CUBIC_LATTICE ? 3 : 2;
    }
    const char *least = options->geo       ? "1e-6"
                        : options->web_map ? "5.12e-12 * 2^zoom"
                        : is_cosine        ? "1e-18"
                                           : "1e-150";
    return disperse_cover_check(job->dimension > 0 ? job->dimension : 2, job->radius,
                                (const double[3]){is_cosine}, options) == DISPERSE_OK ||
           cli_usage(run, "--radius must be from %s to 1e150%s", least,
                     options->levels > 1 ? ", at every level" : "");
}

/* Fixes the dimension, from the first rows or else the existing balls, and reads those balls. */
static bool prepare(cli_covering *job, const cli_rows *first, cli_rows *existing) {
    cli_run *run = job->run;
    const char *path = cli_text(run, "existing");
    if (run->stopped || (path && !cli_load(run, path, &job->shape, existing))) {
        return false;
    }
    if (job->dimension == 0) {
        job->dimension = first->count == 0 && existing->count > 0 ? existing->width : first->width;
    }
    if (first->count > 0 && first->width != job->dimension) {
        return cli_fail_at(run, NULL, cli_rows_line(first, 0),
                           "%s needs %zu coordinates, not %zu; choose with --columns or --id",
                           cli_given(run, "offline") ? "--offline" : cli_text(run, "algorithm"),
                           job->dimension, first->width);
    }
    if (existing->count > 0 && existing->width != job->dimension) {
        return cli_fail_at(run, path, cli_rows_line(existing, 0),
                           "the centres have %zu coordinates, but the points have %zu",
                           existing->width, job->dimension);
    }
    for (size_t i = 0; i < existing->count; i++) {
        const disperse_status status = disperse_cover_check_centre(
            job->dimension, job->radius, existing->values + i * job->dimension, &job->options);
        if (status != DISPERSE_OK) {
            return cli_fail_at(run, path, cli_rows_line(existing, i), "%s",
                               disperse_status_message(status));
        }
    }
    cli_warn_if_degrees(run, run->file, first, job->radius);
    job->points.width = job->dimension;
    job->options.existing = existing->values;
    job->options.existing_count = existing->count;
    return true;
}

static void put_header(const cli_covering *job, bool is_final) {
    cli_put_header(job->run, is_final ? "ball" : "id,ball", job->dimension,
                   is_final ? "count" : "");
}

static void put_ball(const cli_covering *job, size_t ball, const double *centre) {
    cli_put_count(job->run, ball + 1);
    cli_put_numbers(job->run, centre, job->dimension);
}

static void keep(cli_covering *job, const cli_rows *rows, size_t at, size_t ball) {
    CLI_RESERVE(job->balls, job->ball_capacity, job->points.count + 1);
    job->balls[job->points.count] = ball;
    cli_rows_append(&job->points, cli_rows_id(rows, at), cli_rows_line(rows, at),
                    rows->values + at * job->dimension);
}

static void answer(cli_covering *job, disperse_cover *cover, const cli_rows *rows, bool is_final) {
    cli_run *run = job->run;
    size_t balls[CLI_BATCH];
    double centre[DISPERSE_COVER_MAX_DIMENSION];
    for (size_t at = 0; at < rows->count && !run->stopped; at++) {
        size_t added = 0;
        const disperse_status status = disperse_cover_add_many(
            cover, rows->count - at, rows->values + at * job->dimension, balls + at, NULL, &added);
        for (; added > 0; added--, at++) {
            if (run->draws) {
                keep(job, rows, at, balls[at]);
            } else if (!is_final && run->writes_rows) {
                disperse_cover_get(cover, balls[at], centre, NULL);
                cli_put_id(run, cli_rows_id(rows, at));
                put_ball(job, balls[at], centre);
            } else if (run->columns.carried_count > 0 &&
                       balls[at] == job->options.existing_count + job->openers.count) {
                cli_note_opener(job, cli_rows_id(rows, at), balls[at] + 1);
            }
        }
        if (status != DISPERSE_OK) {
            cli_check_row(run, cli_rows_line(rows, at), status);
            cli_put_unanswered(run, "error", cli_rows_id(rows, at));
        }
    }
}

/* `report` is null where it is not wanted. */
static void cover_online(cli_covering *job, cli_table *table, cli_rows *rows, bool is_final,
                         disperse_report *report) {
    cli_run *run = job->run;
    disperse_cover *cover = NULL;
    if (!cli_check(run,
                   disperse_cover_create(job->dimension, job->radius, &job->options, &cover))) {
        return;
    }
    put_header(job, is_final);
    do {
        answer(job, cover, rows, is_final);
    } while (cli_table_read(table, rows));
    if (is_final || run->draws) {
        cli_reserve_balls(job, disperse_cover_count(cover));
        disperse_cover_list(cover, job->ball_count, job->centres, job->counts);
    }
    if (report) {
        cli_check(run, disperse_cover_report(cover, report));
    }
    disperse_cover_destroy(cover);
}

static void cover_offline(cli_covering *job, cli_table *table, cli_rows *rows, bool is_final,
                          disperse_report *report) {
    cli_run *run = job->run;
    const cli_rows *points = &job->points;
    do {
        for (size_t at = 0; at < rows->count && !run->stopped; at++) {
            const disperse_status status =
                disperse_cover_check(2, job->radius, rows->values + 2 * at, &job->options);
            if (cli_check_row(run, cli_rows_line(rows, at), status)) {
                keep(job, rows, at, 0);
            }
        }
    } while (cli_table_read(table, rows));
    cli_reserve_balls(job, job->options.existing_count + points->count);
    job->options.progress = cli_progress(run);
    if (run->stopped ||
        !cli_check(run, disperse_cover_solve(2, job->radius, points->count, points->values,
                                             &job->options, job->balls, job->centres,
                                             &job->ball_count, report))) {
        return;
    }
    put_header(job, is_final);
    for (size_t i = 0; i < points->count; i++) {
        const size_t ball = job->balls[i];
        if (!is_final) {
            cli_put_id(run, cli_rows_id(points, i));
            put_ball(job, ball, job->centres + 2 * ball);
        } else if (job->counts[ball]++ == 0 && ball >= job->options.existing_count) {
            cli_note_opener(job, cli_rows_id(points, i), ball + 1);
        }
    }
}

static void cover_table(cli_covering *job) {
    cli_run *run = job->run;
    const bool is_final = cli_given(run, "final");
    disperse_report report = {0};
    cli_rows rows = {0};
    cli_rows existing = {0};
    cli_table *table = cli_table_open(run, NULL, &job->shape, &rows);
    cli_table_read(table, &rows);
    if (prepare(job, &rows, &existing)) {
        (cli_given(run, "offline") ? cover_offline : cover_online)(
            job, table, &rows, is_final, run->wants_stats || run->draws ? &report : NULL);
    }
    for (size_t ball = 0; is_final && ball < job->ball_count && !run->stopped; ball++) {
        cli_carry_from(run, cli_ids_text(&job->openers, ball + 1));
        put_ball(job, ball, job->centres + ball * job->dimension);
        cli_put_count(run, job->counts[ball]);
    }
    if (run->draws && !run->stopped) {
        cli_draw_cover(job, 0, &report);
    }
    cli_stats(run, &report);
    cli_table_close(table);
    cli_rows_free(&rows);
    cli_rows_free(&existing);
}

static void run_cover(cli_run *run) {
    cli_covering job = {
        .run = run,
        .radius = cli_number(run, "radius", 1),
        .options = {.algorithm = (disperse_cover_algorithm)cli_choice(run, "algorithm"),
                    .metric = (disperse_metric)cli_choice(run, "metric"),
                    .geo = cli_given(run, "geo"),
                    .web_map = cli_given(run, "zooms")}};
    if (run->has_degrees) {
        job.shape = (cli_shape){.names = {CLI_NAMES_LON, CLI_NAMES_LAT}, .never_guesses_id = true};
    }
    if (read_options(&job)) {
        (job.options.levels > 0 || cli_given(run, "events") ? cli_run_clusters : cover_table)(&job);
    }
    cli_ids_free(&job.openers);
    cli_rows_free(&job.points);
    free(job.balls);
}

static const cli_rule rules[] = {
    {"offline", CLI_NOT_WITH, "events levels zooms", "an offline cover has no balls that stay put"},
    {"existing", CLI_NOT_WITH, "events levels zooms",
     "such balls have no points; carry on with --events --resume"},
    {"resume", CLI_NEEDS, "events", "without removal, use --existing"},
    {"zooms", CLI_NOT_WITH, "geo levels",
     "--zooms itself reads lon,lat, and sets levels in pixels"},
    {"algorithm=hybrid|grid|" LATTICES, CLI_NOT_WITH,
     "events levels zooms geo offline metric=cosine", "the second needs --algorithm centered"},
    {"radius", CLI_NOT_WITH, "algorithm=" LATTICES, "on a lattice the radius is 1"},
    {"metric=linf|cosine", CLI_NOT_WITH, "geo zooms algorithm=hybrid|" LATTICES,
     "the second needs --metric l2"},
    {"metric=l2", CLI_NOT_WITH, "algorithm=grid", "the second needs --metric linf"},
    {"metric=cosine", CLI_NOT_WITH, "offline", "the second needs the triangle inequality"},
    {0}};

static const cli_option cover_options[] = {
    {"radius", CLI_POSITIVE, "R", "the radius of every ball; the lattice algorithms take none"},
    {"algorithm", CLI_CHOICE, "centered|hybrid|grid|" LATTICES,
     "where a new ball goes: centered (the default) puts it on the point, hybrid on a hexagonal "
     "tiling of the plane where points crowd, and grid on a grid of cubes; the lattices take "
     "whole-number coordinates"},
    {"metric", CLI_CHOICE, "l2|linf|cosine",
     "round balls (the default), cubes (as grid has), or 1 - cos between vectors"},
    {"geo", CLI_FLAG, NULL, CLI_GEO_HELP},
    {"offline", CLI_FLAG, NULL, "read all points first and use fewer balls; two dimensions only"},
    {"existing", CLI_TEXT, "FILE", "start with the ball centres in FILE, such as --final wrote"},
    {"final", CLI_FLAG, NULL,
     "write only the balls at the end, as ball,x,y,count; with --events, the live points, as "
     "id,ball,x,y,ball_x,ball_y"},
    {"events", CLI_FLAG, NULL,
     "read 'add ID X Y ...' and 'remove ID', and answer with event,id,ball,x,y"},
    {"resume", CLI_TEXT, "FILE",
     "with --events, start with the points and balls that --final wrote"},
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
        "# Marker clusters of 40 pixels, at every zoom of a web map\n"
        "disperse cover --zooms 3:16 --radius 40 examples/airports.csv\n"
        "# One row for each group of near duplicates\n"
        "disperse cover --metric cosine --radius 0.1 --final --carry text examples/embeddings.csv\n"
        "# Points that come and go\n"
        "printf 'add a 0 0\\nadd b 0.5 0\\nremove a\\n' | disperse cover --events --radius 1",
    .options = cover_options,
    .rules = rules,
    .is_stream = true,
    .run = run_cover};
