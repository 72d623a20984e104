#include "commands/clusters.h"

#include "cli.h"
#include "draw/globe.h"

#include <math.h>
#include <stdlib.h>

typedef struct clustering {
    cli_run *run;
    size_t dimension;
    double radius;
    disperse_cover_options options;
    bool has_degrees;
    enum { EVENTS, POINTS, BALLS } writes;
    disperse_clusters *clusters;
    cli_ids ids;
    cli_ids openers; /* the cells of --carry for a table of balls, under the bytes of a ball's id */
} clustering;

static bool create(clustering *job, size_t dimension) {
    job->dimension = dimension;
    return !job->run->stopped &&
           cli_check(job->run, disperse_clusters_create(dimension, job->radius, &job->options,
                                                        &job->clusters));
}

static void put_header(const clustering *job) {
    const size_t axes = job->has_degrees ? 0 : job->dimension;
    if (job->options.web_map && job->writes == BALLS) {
        cli_put_header(job->run, "zoom,ball,parent,lon,lat", 0, "count,mean_lon,mean_lat");
        return;
    }
    static const char *const before[] = {"event,id,ball", "id,ball", "level,ball,parent"};
    const char *lead = before[job->writes];
    char names[32];
    snprintf(names, sizeof names, "%s%s", lead, job->has_degrees ? ",lon,lat" : "");
    const char *centre = job->has_degrees ? "ball_lon,ball_lat" : "ball_*";
    cli_put_header(job->run, names, axes,
                   job->writes == POINTS  ? centre
                   : job->writes == BALLS ? "count"
                                          : "");
}

static cli_id key_of(const disperse_id *ball) {
    return cli_named((const char *)ball, sizeof *ball);
}

static void note_opener(clustering *job, cli_id id, disperse_id point) {
    disperse_id ball = 0;
    if (id.carried && job->writes == BALLS &&
        disperse_clusters_get(job->clusters, point, NULL, &ball) == DISPERSE_OK &&
        !cli_ids_find(&job->openers, key_of(&ball), &point)) {
        cli_id key = key_of(&ball);
        key.carried = id.carried;
        cli_ids_put(&job->openers, key, ball);
    }
}

/* Before a point leaves this ball of level 0: forgets the openers that no ball will need. */
static void forget_openers(clustering *job, disperse_id id) {
    disperse_clusters_ball ball;
    for (size_t level = 0;
         disperse_clusters_get_ball(job->clusters, level, id, &ball, NULL, NULL) == DISPERSE_OK &&
         ball.point_count == 1;
         level++, id = ball.parent) {
        if (ball.parent != id) {
            cli_ids_take(&job->openers, key_of(&id), &(disperse_id){0});
        }
    }
}

static void resume(clustering *job, const cli_resume *saved) {
    const size_t count = saved->rows.count;
    uint64_t *numbers = cli_allocate(count, sizeof *numbers);
    for (size_t i = 0; i < count && !job->run->stopped; i++) {
        const double number = saved->rows.values[i * saved->rows.width];
        if (number >= 1 && number < 0x1p53 && number == floor(number)) {
            numbers[i] = (uint64_t)number - 1;
        } else {
            cli_fail_at(job->run, cli_text(job->run, "resume"), cli_rows_line(&saved->rows, i),
                        "a ball's number is a whole number from 1 to 2^53 - 1");
        }
    }
    double *points = cli_rows_columns(&saved->rows, 1, saved->dimension);
    double *centres = cli_rows_columns(&saved->rows, 1 + saved->dimension, saved->dimension);
    if (create(job, saved->dimension)) {
        size_t refused = 0;
        const disperse_status status = disperse_clusters_restore(
            job->clusters, count, points, numbers, centres, saved->handles, &refused);
        cli_resume_check(job->run, saved, status, refused,
                         "the point is outside its ball, or the ball's centre is in another or "
                         "differs between rows; resume with the options that wrote the file");
    }
    free(numbers);
    free(points);
    free(centres);
}

static void answer(clustering *job, cli_event *event) {
    cli_run *run = job->run;
    if (event->is_add) {
        if (!cli_check_row(run, event->line,
                           disperse_clusters_add(job->clusters, event->point, &event->handle))) {
            return;
        }
        cli_ids_put(&job->ids, event->id, event->handle);
        note_opener(job, event->id, event->handle);
    }
    disperse_clusters_ball ball = {0};
    double centre[DISPERSE_COVER_MAX_DIMENSION];
    disperse_clusters_get(job->clusters, event->handle, NULL, &ball.id);
    disperse_clusters_get_ball(job->clusters, 0, ball.id, &ball, centre, NULL);
    if (!event->is_add && job->openers.count > 0) {
        forget_openers(job, ball.id);
    }
    if ((event->is_add || cli_check(run, disperse_clusters_remove(job->clusters, event->handle))) &&
        job->writes == EVENTS) {
        cli_put_word(run, event->is_add ? "add" : "remove");
        cli_put_id(run, event->id);
        cli_put_count(run, ball.number + 1);
        cli_put_numbers(run, centre, job->dimension);
    }
}

/* Returns the number of events read. */
static size_t read_events(clustering *job, cli_shape shape) {
    cli_resume saved = {0};
    if (cli_resume_load(job->run, "ball,*,ball_*", cli_shape_width(&shape), &saved) &&
        saved.rows.count > 0) {
        resume(job, &saved);
        shape.dimension = job->dimension;
    }
    cli_events *events = cli_events_open_points(job->run, &shape, &job->ids);
    cli_resume_finish(job->run, &saved, &job->ids);
    cli_event event;
    for (size_t at = 0; cli_ids_next(&job->ids, &at, &event.id, &event.handle);) {
        note_opener(job, event.id, event.handle);
    }
    if (!job->run->stopped && (job->clusters || create(job, cli_events_dimension(events)))) {
        put_header(job);
        while (cli_events_next(events, &event)) {
            answer(job, &event);
        }
    }
    const size_t count = cli_events_count(events);
    cli_events_close(events);
    return count;
}

static void add_rows(clustering *job, const cli_rows *rows) {
    disperse_id ids[CLI_BATCH];
    for (size_t at = 0; at < rows->count && !job->run->stopped; at++) {
        size_t added = 0;
        const disperse_status status = disperse_clusters_add_many(
            job->clusters, rows->count - at, rows->values + at * job->dimension, ids + at, &added);
        for (; added > 0; added--, at++) {
            note_opener(job, cli_rows_id(rows, at), ids[at]);
        }
        if (status != DISPERSE_OK) {
            cli_check_row(job->run, cli_rows_line(rows, at), status);
        }
    }
}

static void read_points(clustering *job, const cli_shape *shape) {
    cli_rows rows = {0};
    cli_table *table = cli_table_open(job->run, NULL, shape, &rows);
    if (create(job, rows.width)) {
        put_header(job);
        while (cli_table_read(table, &rows)) {
            add_rows(job, &rows);
        }
    }
    cli_table_close(table);
    cli_rows_free(&rows);
}

static void put_points(const clustering *job) {
    double point[DISPERSE_COVER_MAX_DIMENSION];
    double centre[DISPERSE_COVER_MAX_DIMENSION];
    cli_id id;
    disperse_id handle = 0;
    for (size_t at = 0; !job->run->stopped && cli_ids_next(&job->ids, &at, &id, &handle);) {
        disperse_clusters_ball ball = {0};
        disperse_clusters_get(job->clusters, handle, point, &ball.id);
        disperse_clusters_get_ball(job->clusters, 0, ball.id, &ball, centre, NULL);
        cli_put_id(job->run, id);
        cli_put_count(job->run, ball.number + 1);
        cli_put_numbers(job->run, point, job->dimension);
        cli_put_numbers(job->run, centre, job->dimension);
    }
}

static int compare_numbers(const void *a, const void *b) {
    const disperse_clusters_ball *first = a;
    const disperse_clusters_ball *second = b;
    return (first->number > second->number) - (first->number < second->number);
}

/* A level's balls, oldest first; none past the top. Release `balls` with free. */
static disperse_clusters_found list_level(const clustering *job, size_t level) {
    disperse_clusters_found found = {.capacity = disperse_clusters_count(job->clusters, level)};
    found.balls = cli_allocate(found.capacity, sizeof *found.balls);
    disperse_clusters_list(job->clusters, level, NULL, NULL, &found);
    qsort(found.balls, found.count, sizeof *found.balls, compare_numbers);
    return found;
}

static void put_level(clustering *job, size_t level, const disperse_clusters_found *found,
                      const disperse_clusters_found *above) {
    cli_run *run = job->run;
    double centre[DISPERSE_COVER_MAX_DIMENSION];
    double mean[2];
    for (size_t i = 0; i < found->count && !run->stopped; i++) {
        const disperse_clusters_ball *ball = &found->balls[i];
        disperse_clusters_get_ball(job->clusters, level, ball->id, NULL, centre,
                                   job->options.web_map ? mean : NULL);
        cli_carry_from(run, cli_ids_text(&job->openers, ball->id));
        cli_put_count(run, job->options.web_map ? job->options.zoom - level : level);
        cli_put_count(run, (level == 0 ? ball->number : i) + 1);
        disperse_clusters_ball parent;
        if (disperse_clusters_get_ball(job->clusters, level + 1, ball->parent, &parent, NULL,
                                       NULL) == DISPERSE_OK) {
            const disperse_clusters_ball *listed =
                bsearch(&parent, above->balls, above->count, sizeof parent, compare_numbers);
            cli_put_count(run, (size_t)(listed - above->balls) + 1);
        } else {
            cli_put_id(run, CLI_NO_ID);
        }
        cli_put_numbers(run, centre, job->dimension);
        cli_put_count(run, ball->point_count);
        cli_put_numbers(run, mean, job->options.web_map ? 2 : 0);
    }
}

static void put_levels(clustering *job) {
    disperse_clusters_found found = list_level(job, 0);
    for (size_t level = 0; level < job->options.levels; level++) {
        const disperse_clusters_found above = list_level(job, level + 1);
        put_level(job, level, &found, &above);
        free(found.balls);
        found = above;
    }
    free(found.balls);
}

/* The top level's balls, each with its count. Centres are over a radius apart, so bubbles of
 * about half that keep their digits clear. */
static void draw(const clustering *job, disperse_report report) {
    const size_t top = job->options.levels - 1;
    disperse_clusters_found found = list_level(job, top);
    double *centres = cli_allocate(found.count, job->dimension * sizeof *centres);
    size_t most = 1;
    report.count = 0; /* the caption counts the points that are left */
    for (size_t i = 0; i < found.count; i++) {
        disperse_clusters_get_ball(job->clusters, top, found.balls[i].id, NULL,
                                   centres + i * job->dimension, NULL);
        most = found.balls[i].point_count > most ? found.balls[i].point_count : most;
        report.count += found.balls[i].point_count;
    }
    disperse_cover_options options = job->options;
    options.levels = 1;
    options.zoom -= options.web_map ? top : 0;
    const double radius = options.web_map ? job->radius : ldexp(job->radius, (int)top);
    options.geo = false; /* degrees and metres pass through, for cli_svg_project */
    double *marks = cli_allocate(found.count, 4 * sizeof *marks);
    cli_check(job->run, disperse_cover_project(job->dimension, radius, found.count, centres,
                                               &options, marks));
    cli_svg svg = {0};
    for (size_t i = 0; i < found.count; i++) {
        const double *mark = marks + 4 * i;
        const double share = sqrt((double)found.balls[i].point_count / (double)most);
        (options.metric == DISPERSE_METRIC_LINF ? cli_svg_square : cli_svg_disk)(
            &svg, mark, mark[2], cli_colour(i), CLI_NO_ID);
        cli_svg_bubble(&svg, mark, mark[3] * (0.5 + 0.1 * share), cli_colour(i),
                       cli_numbered(found.balls[i].point_count));
    }
    if (job->options.geo) {
        cli_svg_project(&svg, NULL, NULL);
    }
    CLI_REMARK(svg, "in %zu cluster%s", found.count, found.count == 1 ? "" : "s");
    cli_svg_write(job->run, &svg, &report);
    free(found.balls);
    free(centres);
    free(marks);
}

void cli_run_clusters(cli_run *run, double radius, const disperse_cover_options *options,
                      const cli_shape *shape) {
    const bool has_events = cli_given(run, "events");
    clustering job = {.run = run,
                      .radius = radius,
                      .options = *options,
                      .has_degrees = options->geo || options->web_map,
                      .writes = options->levels > 0 ? BALLS : EVENTS};
    job.options.levels += options->levels == 0;
    size_t count = 0;
    if (has_events) {
        job.writes = cli_given(run, "final") ? POINTS : job.writes;
        count = read_events(&job, *shape);
    } else {
        read_points(&job, shape);
    }
    if (job.writes != EVENTS && run->writes_rows && !run->stopped) {
        job.writes == POINTS ? put_points(&job) : put_levels(&job);
    }
    disperse_report report;
    if ((run->wants_stats || run->draws) && !run->stopped &&
        cli_check(run, disperse_clusters_report(job.clusters, &report))) {
        if (run->draws) {
            draw(&job, report);
        }
        report.count = has_events ? count : report.count;
        cli_stats(run, &report);
    }
    disperse_clusters_destroy(job.clusters);
    cli_ids_free(&job.ids);
    cli_ids_free(&job.openers);
}
