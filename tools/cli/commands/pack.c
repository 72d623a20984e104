/* disperse pack: circles in a square or a triangle, as they come and go or all at once. */
#include "disperse/pack.h"
#include "cli.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct packing {
    cli_run *run;
    disperse_pack_container container;
    bool has_container;
    disperse_pack_options options;
    const char *size_names;
    bool sizes_are_areas;
    bool writes_events;
    cli_rows shown; /* x, y and r of what is present at the end, for a picture */
    disperse_report report;
    disperse_pack_figures figures;

    disperse_pack *pack;
    cli_ids ids;
    disperse_id *moved;
    size_t moved_capacity;
} packing;

static const char split_limit_message[] =
    "the work limit was reached: in a triangle whose legs are as s to 1, Split Packing takes 2^32 "
    "/ (1 + s^2) circles, or 65,536 if that is more; use --algorithm auto";

static double radius_for(const packing *job, double size) {
    return job->sizes_are_areas ? disperse_pack_radius_from_area(size) : size;
}

/* Writes a row of x, y and r; `event` is null for a circle as it is at the end. */
static void put_circle(packing *job, const char *event, cli_id id, const double *circle) {
    if (event) {
        cli_put_word(job->run, event);
    } else if (job->run->draws && !isnan(circle[0])) {
        cli_rows_append(&job->shown, id, 0, circle);
    }
    cli_put_id(job->run, id);
    cli_put_numbers(job->run, circle, 3);
}

static void put_live(packing *job, const char *event, cli_id id, disperse_id handle) {
    double circle[3];
    disperse_pack_get(job->pack, handle, circle, &circle[2]);
    put_circle(job, event, id, circle);
}

static void add(packing *job, const cli_event *event) {
    double circle[3] = {NAN, NAN, radius_for(job, event->size)};
    disperse_id handle = 0;
    const disperse_status status = disperse_pack_add(job->pack, circle[2], &handle, circle);
    if (status == DISPERSE_WORK_LIMIT) {
        cli_refuse(job->run, event->line, "%s", split_limit_message);
        return;
    }
    if (status != DISPERSE_NO_ROOM && !cli_check_row(job->run, event->line, status)) {
        return;
    }
    cli_ids_put(&job->ids, event->id, handle);
    if (job->writes_events) {
        const size_t count = handle ? disperse_pack_count_moves(job->pack) : 0;
        CLI_RESERVE(job->moved, job->moved_capacity, count);
        disperse_pack_list_moves(job->pack, count, job->moved, NULL, NULL);
        for (size_t i = 0; i < count; i++) {
            put_live(job, "move", cli_ids_text(&job->ids, job->moved[i]), job->moved[i]);
        }
        put_circle(job, handle ? "add" : "reject", event->id, circle);
    }
}

static void pack_events(packing *job) {
    cli_run *run = job->run;
    const bool is_final = cli_given(run, "final") || run->draws;
    job->writes_events = run->writes_rows && !is_final;
    cli_put_header(run, is_final ? "id" : "event,id", 2, "r");
    cli_events *events = cli_events_open(run, job->size_names, &job->ids);
    job->sizes_are_areas |= cli_events_size_named(events, "area");
    cli_event event;
    while (cli_events_next(events, &event)) {
        if (event.is_add) {
            add(job, &event);
            continue;
        }
        if (job->writes_events) {
            put_live(job, "remove", event.id, event.handle);
        }
        cli_check(run, disperse_pack_remove(job->pack, event.handle));
    }
    for (size_t cursor = 0;
         is_final && !run->stopped && cli_ids_next(&job->ids, &cursor, &event.id, &event.handle);) {
        put_live(job, NULL, event.id, event.handle);
    }
    disperse_pack_report(job->pack, &job->report);
    disperse_pack_get_figures(job->pack, &job->figures);
    job->report.count = cli_events_count(events);
    cli_events_close(events);
}

/* The header is read by the time a row is checked, so it can say that sizes are areas. */
typedef struct size_list {
    packing *job;
    cli_rows rows;
} size_list;

static disperse_status check_size(const void *context, const double *size) {
    const size_list *list = context;
    list->job->sizes_are_areas |= cli_rows_named(&list->rows, 0, "area");
    return disperse_pack_check(radius_for(list->job, *size));
}

static void pack_list(packing *job) {
    cli_run *run = job->run;
    size_list list = {.job = job};
    const cli_shape shape = {.names = {job->size_names},
                             .hint = job->sizes_are_areas ? NULL : "or give --area",
                             .check = check_size,
                             .context = &list};
    if (cli_load(run, NULL, &shape, &list.rows)) {
        const size_t count = list.rows.count;
        double *radii = list.rows.values;
        double *centres = cli_allocate(count, 2 * sizeof *centres);
        for (size_t i = 0; i < count; i++) {
            radii[i] = radius_for(job, radii[i]);
        }
        const disperse_status status =
            disperse_pack_solve(job->has_container ? &job->container : NULL, count, radii,
                                &job->options, centres, &job->report, &job->figures);
        if (status == DISPERSE_WORK_LIMIT) {
            cli_fail(run, "%s", split_limit_message);
        } else if (status == DISPERSE_NO_ROOM || cli_check(run, status)) {
            cli_put_header(run, "id", 2, "r");
        }
        for (size_t i = 0; i < count && !run->stopped; i++) {
            const double circle[3] = {centres[2 * i], centres[2 * i + 1], radii[i]};
            put_circle(job, NULL, cli_rows_id(&list.rows, i), circle);
        }
        free(centres);
    }
    cli_rows_free(&list.rows);
}

/* Circles are coloured by size, from warm for the largest to blue for the smallest. */
static void draw(const packing *job) {
    const cli_rows *rows = &job->shown;
    cli_svg svg = {0};
    if (job->container.shape == DISPERSE_PACK_TRIANGLE) {
        cli_svg_polygon(&svg, job->container.corners, 3);
    } else {
        const double corners[] = {0, 0, job->figures.side, job->figures.side};
        cli_svg_box(&svg, corners, corners + 2);
    }
    double least = INFINITY;
    double most = 0;
    for (size_t i = 0; i < rows->count; i++) {
        least = fmin(least, rows->values[3 * i + 2]);
        most = fmax(most, rows->values[3 * i + 2]);
    }
    for (size_t i = 0; i < rows->count; i++) {
        const double *circle = rows->values + 3 * i;
        const double share = most > least ? (most - circle[2]) / (most - least) : 1;
        cli_svg_bubble(&svg, circle, circle[2], cli_colour_ramp(share), cli_rows_id(rows, i));
    }
    disperse_report caption = job->report;
    caption.count = rows->count;
    /* In a given container the ratio only says whether anything was left out. */
    caption.ratio = job->has_container ? (double)NAN : caption.ratio;
    cli_svg_write(job->run, &svg, &caption);
}

static void conclude(const packing *job) {
    cli_run *run = job->run;
    const disperse_pack_figures *figures = &job->figures;
    if (run->draws) {
        draw(job);
    }
    cli_stats(run, &job->report);
    cli_stats_extra(run, "capacity", figures->capacity);
    cli_stats_extra(run, "inserted_area", figures->inserted_area);
    cli_stats_extra(run, "moved_area", figures->moved_area);
    cli_stats_extra(run, "moves", (double)figures->moves);
    cli_stats_extra(run, "rejected", (double)figures->rejected);
    cli_stats_extra(run, "side", figures->side);
    if (figures->rejected > 0) {
        cli_unmet(run, "%zu %s not fit", figures->rejected,
                  figures->rejected == 1 ? "circle did" : "circles did");
    }
}

/* Reads the container and the effort and, online, makes the handle. */
static bool prepare(packing *job, bool offline) {
    cli_run *run = job->run;
    const char *corners = cli_text(run, "triangle");
    job->has_container = corners || cli_given(run, "square");
    job->container.shape = corners ? DISPERSE_PACK_TRIANGLE : DISPERSE_PACK_SQUARE;
    job->container.side = cli_number(run, "square", 1);
    if (corners && cli_parse_list(corners, strlen(corners), ',', job->container.corners, 6) != 6) {
        return cli_usage(run, "--triangle takes six numbers: X1,Y1,X2,Y2,X3,Y3");
    }
    if (!offline && !job->has_container) {
        return cli_usage(run, "give --square or --triangle, or --offline to have a square chosen");
    }
    if (cli_given(run, "effort") && (!offline || job->options.effort > DISPERSE_PACK_MAX_EFFORT)) {
        return cli_usage(run, "--effort goes with --offline, and is at most %d",
                         DISPERSE_PACK_MAX_EFFORT);
    }
    const disperse_status status =
        offline ? disperse_pack_solve(&job->container, 0, NULL, NULL, NULL, NULL, NULL)
                : disperse_pack_create(&job->container, &job->options, &job->pack);
    if (status == DISPERSE_OK || status == DISPERSE_NO_MEMORY) {
        return cli_check(run, status);
    }
    return cli_usage(run, "--%s: %s%s", corners ? "triangle" : "square",
                     disperse_status_message(status),
                     status == DISPERSE_OBTUSE_TRIANGLE ? "; --offline takes it" : "");
}

static void run_pack(cli_run *run) {
    const bool offline = cli_given(run, "offline");
    const bool areas = cli_given(run, "area");
    packing job = {.run = run,
                   .options = {.algorithm = (disperse_pack_algorithm)cli_choice(run, "algorithm"),
                               .effort = cli_number(run, "effort", 0),
                               .progress = cli_progress(run)},
                   .size_names = areas ? "area; size value weight; " CLI_NAMES_RADIUS
                                       : CLI_NAMES_RADIUS "; area",
                   .sizes_are_areas = areas,
                   .shown.width = 3};
    if (cli_exclusive(run, "square", "triangle") && prepare(&job, offline)) {
        (offline ? pack_list : pack_events)(&job);
    }
    if (job.report.algorithm) {
        conclude(&job);
    }
    disperse_pack_destroy(job.pack);
    cli_ids_free(&job.ids);
    cli_rows_free(&job.shown);
    free(job.moved);
}

static const cli_option options[] = {
    {"square", CLI_POSITIVE, "SIDE", "the container is a square with a corner at the origin"},
    {"triangle", CLI_TEXT, "X1,Y1,X2,Y2,X3,Y3",
     "the container is a right triangle, or with --offline a right or obtuse one"},
    {"offline", CLI_FLAG, NULL,
     "read rows of [id] r and pack them all at once, as id,x,y,r; without a container, in the "
     "smallest square that can be found"},
    {"algorithm", CLI_CHOICE, "auto|split",
     "auto seldom moves anything, and goes past the capacity; split is Split Packing as published"},
    {"area", CLI_FLAG, NULL, "sizes are areas, as they are in a column named area"},
    {"effort", CLI_POSITIVE, "N", "with --offline, search about N times as long (default 1)"},
    {"final", CLI_FLAG, NULL, "write only the circles present at the end, as id,x,y,r"},
    {0}};

const cli_command cli_command_pack = {
    .name = "pack",
    .summary = "circles come and go; keep them packed, moving little",
    .usage = "[CONTAINER] [--offline] [OPTIONS] [FILE]",
    .description =
        "Packs circles without overlap. Whatever is within the capacity fits: 0.539 of a square's "
        "area, or the incircle of an exactly right triangle (98% of it when the angle is up to "
        "0.57 degrees off). Reads the events 'add ID RADIUS' and 'remove ID', and "
        "answers each at once with a row event,id,x,y,r, after a 'move' row for each circle that "
        "made way. A circle that does not fit gets a 'reject' row, and the exit code is 3.",
    .example =
        "printf 'add a 0.3\\nadd b 0.2\\nremove a\\nadd c 0.25\\n' | disperse pack --square 1\n"
        "disperse pack --square 300 --final --stats examples/tray.csv\n"
        "disperse pack --offline --area --format svg examples/airports-by-state.csv",
    .options = options,
    .run = run_pack};
