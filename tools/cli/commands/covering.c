#include "commands/covering.h"

#include <math.h>

static cli_id key_of(const disperse_id *ball) {
    return cli_named((const char *)ball, sizeof *ball);
}

void cli_note_opener(cli_covering *job, cli_id id, disperse_id ball) {
    cli_id key = key_of(&ball);
    key.carried = id.carried;
    if (id.carried && !cli_ids_find(&job->openers, key, &(disperse_id){0})) {
        cli_ids_put(&job->openers, key, ball);
    }
}

void cli_forget_opener(cli_covering *job, disperse_id ball) {
    cli_ids_take(&job->openers, key_of(&ball), &(disperse_id){0});
}

void cli_reserve_balls(cli_covering *job, size_t ball_count) {
    job->ball_count = ball_count;
    job->centres = cli_array(job->run, ball_count, job->dimension * sizeof *job->centres);
    job->counts = cli_array(job->run, ball_count, sizeof *job->counts);
}

/* Four numbers for each point, as disperse_cover_project gives them. */
static const double *flatten(const cli_covering *job, size_t level, size_t count,
                             const double *points) {
    disperse_cover_options options = job->options;
    options.levels = 1;
    options.zoom -= options.web_map ? level : 0;
    options.geo = false; /* degrees and metres pass through, for cli_svg_project */
    const double radius = options.web_map ? job->radius : ldexp(job->radius, (int)level);
    double *marks = cli_array(job->run, count, 4 * sizeof *marks);
    cli_check(job->run,
              disperse_cover_project(job->dimension, radius, count, points, &options, marks));
    return marks;
}

void cli_draw_cover(const cli_covering *job, size_t level, const disperse_report *report) {
    const size_t count = job->ball_count;
    const size_t point_count = job->points.count;
    const double *balls = flatten(job, level, count, job->centres);
    const double *points = flatten(job, level, point_count, job->points.values);
    const cli_mark_kind kind =
        job->options.metric == DISPERSE_METRIC_LINF ? MARK_RECTANGLE : MARK_DISK;
    const bool shows_counts = job->options.levels > 0;
    /* Dots stay small enough to show the balls beneath them. */
    const double crowd = fmax((double)point_count / fmax((double)count, 1), 16);
    cli_svg svg = {.spacing = count > 0 ? 0.7 * balls[3] / sqrt(crowd) : 0,
                   .shown_axes = 2,
                   .axes = job->dimension};
    double most = 1;
    for (size_t i = 0; i < count; i++) {
        most = fmax(most, (double)job->counts[i]);
    }
    for (size_t i = 0; i < count; i++) {
        const double *ball = balls + 4 * i;
        /* In many dimensions the balls' shadows would all overlap. */
        if (job->dimension <= 3) {
            cli_svg_round(&svg, kind, ball, ball[2], cli_colour(i),
                          cli_numbered(shows_counts ? 0 : i + 1));
        }
        /* Centres are over a radius apart, so bubbles of about half that keep their digits clear.
         */
        if (shows_counts) {
            const double size = ball[3] * (0.5 + 0.1 * sqrt((double)job->counts[i] / most));
            cli_svg_round(&svg, MARK_BUBBLE, ball, size, cli_colour(i),
                          cli_numbered(job->counts[i]));
        }
    }
    for (size_t i = 0; i < point_count; i++) {
        cli_svg_round(&svg, MARK_DOT, points + 4 * i, 1, cli_colour(job->balls[i]),
                      cli_rows_id(&job->points, i));
    }
    if (job->options.geo) {
        cli_svg_project(&svg, NULL, NULL);
    }
    const char *plural = count == 1 ? "" : "s";
    if (job->options.web_map || level > 0) {
        CLI_REMARK(svg, "in %zu cluster%s at %s %zu", count, plural,
                   job->options.web_map ? "zoom" : "level",
                   job->options.web_map ? job->options.zoom - level : level);
    } else {
        CLI_REMARK(svg, "in %zu cluster%s", count, plural);
    }
    cli_svg_write(job->run, &svg, report);
}
