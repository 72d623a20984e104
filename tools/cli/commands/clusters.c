/* disperse cover with --events, --levels or --zooms. */
#include "commands/covering.h"

#include <math.h>
#include <stdlib.h>

typedef struct clustering {
    cli_run *run;
    cli_covering *cover;
    enum { EVENTS, POINTS, BALLS } writes;
    disperse_clusters *clusters;
    cli_ids ids;
} clustering;

static bool create(clustering *job, size_t dimension) {
    cli_covering *cover = job->cover;
    cover->dimension = dimension;
    return !job->run->stopped &&
           cli_check(job->run, disperse_clusters_create(dimension, cover->radius, &cover->options,
                                                        &job->clusters));
}

static void put_header(const clustering *job) {
    static const char *const before[] = {"event,id,ball", "id,ball", "level,ball,parent"};
    static const char *const after[] = {"", "ball_*", "count"};
    const bool has_zooms = job->cover->options.web_map && job->writes == BALLS;
    cli_put_header(job->run, has_zooms ? "zoom,ball,parent" : before[job->writes],
                   job->cover->dimension, has_zooms ? "count,mean_*" : after[job->writes]);
}

/* The library keeps a longitude as it was given. */
static void put_point(const clustering *job, double *point) {
    if (job->run->has_degrees && fabs(point[0]) > 180) {
        point[0] = remainder(point[0], 360);
    }
    cli_put_numbers(job->run, point, job->cover->dimension);
}

/* A live point's ball of level 0. Writes the point, unless that is null, and the ball's centre. */
static disperse_clusters_ball ball_of(const clustering *job, disperse_id handle, double *point,
                                      double *centre) {
    disperse_clusters_ball ball = {0};
    disperse_clusters_get(job->clusters, handle, point, &ball.id);
    disperse_clusters_get_ball(job->clusters, 0, ball.id, &ball, centre, NULL);
    return ball;
}

static void note_opener(clustering *job, cli_id id, disperse_id point) {
    disperse_id ball = 0;
    if (id.carried && job->writes == BALLS) {
        disperse_clusters_get(job->clusters, point, NULL, &ball);
        cli_note_opener(job->cover, id, ball);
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
            cli_forget_opener(job->cover, id);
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
    double centre[DISPERSE_COVER_MAX_DIMENSION];
    const disperse_clusters_ball ball = ball_of(job, event->handle, NULL, centre);
    if (!event->is_add && job->cover->openers.count > 0) {
        forget_openers(job, ball.id);
    }
    if ((event->is_add || cli_check(run, disperse_clusters_remove(job->clusters, event->handle))) &&
        job->writes == EVENTS) {
        cli_put_word(run, event->is_add ? "add" : "remove");
        cli_put_id(run, event->id);
        cli_put_count(run, ball.number + 1);
        put_point(job, centre);
    }
}

/* Returns the number of events read. */
static size_t read_events(clustering *job) {
    cli_shape shape = job->cover->shape;
    cli_resume saved = {0};
    if (cli_resume_load(job->run, "ball,*,ball_*", cli_shape_width(&shape), &saved) &&
        saved.rows.count > 0) {
        resume(job, &saved);
        shape.dimension = saved.dimension;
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
            job->clusters, rows->count - at, rows->values + at * rows->width, ids + at, &added);
        for (; added > 0; added--, at++) {
            note_opener(job, cli_rows_id(rows, at), ids[at]);
        }
        if (status != DISPERSE_OK) {
            cli_check_row(job->run, cli_rows_line(rows, at), status);
        }
    }
}

static void read_points(clustering *job) {
    cli_rows rows = {0};
    cli_table *table = cli_table_open(job->run, NULL, &job->cover->shape, &rows);
    cli_warn_if_degrees(job->run, job->run->file, &rows, job->cover->radius);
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
        cli_put_id(job->run, id);
        cli_put_count(job->run, ball_of(job, handle, point, centre).number + 1);
        put_point(job, point);
        put_point(job, centre);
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
    const disperse_cover_options *options = &job->cover->options;
    double centre[DISPERSE_COVER_MAX_DIMENSION];
    double mean[2];
    for (size_t i = 0; i < found->count && !run->stopped; i++) {
        const disperse_clusters_ball *ball = &found->balls[i];
        disperse_clusters_get_ball(job->clusters, level, ball->id, NULL, centre,
                                   options->web_map ? mean : NULL);
        cli_carry_from(run, cli_ids_text(&job->cover->openers, ball->id));
        cli_put_count(run, options->web_map ? options->zoom - level : level);
        cli_put_count(run, (level == 0 ? ball->number : i) + 1);
        disperse_clusters_ball parent;
        if (disperse_clusters_get_ball(job->clusters, level + 1, ball->parent, &parent, NULL,
                                       NULL) == DISPERSE_OK) {
            const disperse_clusters_ball *listed =
                bsearch(&parent, above->balls, above->count, sizeof parent, compare_numbers);
            cli_put_count(run, (size_t)(listed - above->balls) + 1);
        } else {
            cli_put_blanks(run, 1);
        }
        put_point(job, centre);
        cli_put_count(run, ball->point_count);
        cli_put_numbers(run, mean, options->web_map ? 2 : 0);
    }
}

static void put_levels(clustering *job) {
    disperse_clusters_found found = list_level(job, 0);
    for (size_t level = 0; level < job->cover->options.levels; level++) {
        const disperse_clusters_found above = list_level(job, level + 1);
        put_level(job, level, &found, &above);
        free(found.balls);
        found = above;
    }
    free(found.balls);
}

/* Draws the top level. The caption counts the points that are left. */
static void draw(const clustering *job, disperse_report report) {
    cli_covering *cover = job->cover;
    const size_t top = cover->options.levels - 1;
    const disperse_clusters_found found = list_level(job, top);
    cli_reserve_balls(cover, found.count);
    report.count = 0;
    for (size_t i = 0; i < found.count; i++) {
        disperse_clusters_get_ball(job->clusters, top, found.balls[i].id, NULL,
                                   cover->centres + i * cover->dimension, NULL);
        cover->counts[i] = found.balls[i].point_count;
        report.count += cover->counts[i];
    }
    free(found.balls);
    cli_draw_cover(cover, top, &report);
}

void cli_run_clusters(cli_covering *cover) {
    cli_run *run = cover->run;
    const bool has_events = cli_given(run, "events");
    clustering job = {.run = run,
                      .cover = cover,
                      .writes = has_events && cli_given(run, "final") ? POINTS
                                : cover->options.levels > 0           ? BALLS
                                                                      : EVENTS};
    cover->options.levels += cover->options.levels == 0;
    size_t count = 0;
    if (has_events) {
        count = read_events(&job);
    } else {
        read_points(&job);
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
}
