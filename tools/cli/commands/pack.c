/* disperse pack: circles in a container, as they come, go and change size, or all at once. */
#include "disperse/pack.h"
#include "cli.h"

#include <math.h>
#include <stdlib.h>

typedef struct packing {
    cli_run *run;
    disperse_pack_container container;
    const char *container_option; /* null when the container is to be chosen */
    disperse_pack_options options;
    const char *size_names;
    bool sizes_are_areas;
    bool writes_events;
    cli_rows sizes; /* offline */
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

/* A circle that has been resized moves with its former radius. */
static void put_moves(packing *job, const cli_event *event, double former_radius) {
    const size_t count = disperse_pack_count_moves(job->pack);
    CLI_RESERVE(job->moved, job->moved_capacity, count);
    disperse_pack_list_moves(job->pack, count, job->moved, NULL, NULL);
    for (size_t i = 0; i < count; i++) {
        double circle[3];
        disperse_pack_get(job->pack, job->moved[i], circle, &circle[2]);
        circle[2] = job->moved[i] == event->handle ? former_radius : circle[2];
        put_circle(job, "move", cli_ids_text(&job->ids, job->moved[i]), circle);
    }
}

static void add_or_resize(packing *job, const cli_event *event) {
    double circle[3] = {NAN, NAN, radius_for(job, event->size)};
    double former_radius = 0;
    disperse_id handle = 0;
    if (event->is_resize) {
        disperse_pack_get(job->pack, event->handle, NULL, &former_radius);
    }
    const disperse_status status =
        event->is_add ? disperse_pack_add(job->pack, circle[2], &handle, circle)
                      : disperse_pack_resize(job->pack, event->handle, circle[2], circle);
    if (status == DISPERSE_WORK_LIMIT) {
        cli_refuse(job->run, event->line, "%s", split_limit_message);
        return;
    }
    if (status != DISPERSE_NO_ROOM && !cli_check_row(job->run, event->line, status)) {
        return;
    }
    if (event->is_add) {
        cli_ids_put(&job->ids, event->id, handle);
    }
    if (job->writes_events && status == DISPERSE_OK) {
        put_moves(job, event, former_radius);
        put_circle(job, event->is_add ? "add" : "resize", event->id, circle);
    } else if (job->writes_events) {
        put_circle(job, "reject", event->id, circle);
    }
}

static void resume(packing *job, const cli_resume *saved) {
    double *centres = cli_rows_columns(&saved->rows, 0, 2);
    double *radii = cli_rows_columns(&saved->rows, 2, 1);
    size_t refused = 0;
    const disperse_status status = disperse_pack_restore(job->pack, saved->rows.count, centres,
                                                         radii, saved->handles, &refused);
    cli_resume_check(job->run, saved, status, refused,
                     "the circle crosses a wall, or overlaps an earlier one or its gap; resume "
                     "with the options that wrote the file");
    free(centres);
    free(radii);
}

static void pack_events(packing *job) {
    cli_run *run = job->run;
    const bool is_final = cli_given(run, "final") || run->draws;
    job->writes_events = run->writes_rows && !is_final;
    cli_resume saved = {0};
    if (cli_resume_load(run, "*,r", 2, &saved)) {
        resume(job, &saved);
    }
    cli_put_header(run, is_final ? "id" : "event,id", 2, "r");
    cli_events *events = cli_events_open(run, job->size_names, &job->ids);
    cli_resume_finish(run, &saved, &job->ids);
    job->sizes_are_areas |= cli_events_size_named(events, "area");
    cli_event event;
    while (cli_events_next(events, &event)) {
        if (event.is_add || event.is_resize) {
            add_or_resize(job, &event);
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
static bool lists_areas(const packing *job) {
    return job->sizes_are_areas || cli_rows_named(&job->sizes, 0, "area");
}

static disperse_status check_size(const void *context, const double *size) {
    const double radius = lists_areas(context) ? disperse_pack_radius_from_area(*size) : *size;
    return *size == 0 ? DISPERSE_OK : disperse_pack_check(radius);
}

static void pack_list(packing *job) {
    cli_run *run = job->run;
    const cli_shape shape = {.names = {job->size_names},
                             .hint = job->sizes_are_areas ? NULL : "or give --area",
                             .check = check_size,
                             .context = job};
    if (!cli_load(run, NULL, &shape, &job->sizes)) {
        return;
    }
    job->sizes_are_areas = lists_areas(job);
    const size_t count = job->sizes.count;
    double *radii = job->sizes.values;
    double *centres = cli_array(run, count, 2 * sizeof *centres);
    size_t zeros = 0;
    size_t first_line = 0;
    for (size_t i = 0; i < count; i++) {
        radii[i] = fabs(radius_for(job, radii[i]));
        first_line = radii[i] == 0 && zeros++ == 0 ? cli_rows_line(&job->sizes, i) : first_line;
    }
    if (zeros > 0) {
        cli_warn(run, run->file ? run->file : "-", first_line,
                 "a size of 0 gets no position (%zu such %s)", zeros, zeros == 1 ? "row" : "rows");
    }
    const disperse_status status =
        disperse_pack_solve(job->container_option ? &job->container : NULL, count, radii,
                            &job->options, centres, &job->report, &job->figures);
    if (status == DISPERSE_WORK_LIMIT) {
        cli_fail(run, "%s", split_limit_message);
    } else if (status == DISPERSE_NO_ROOM || cli_check(run, status)) {
        cli_put_header(run, "id", 2, "r");
    }
    for (size_t i = 0; i < count && !run->stopped; i++) {
        const double circle[3] = {centres[2 * i], centres[2 * i + 1], radii[i]};
        put_circle(job, NULL, cli_rows_id(&job->sizes, i), circle);
    }
}

/* Circles are coloured by size, from warm for the largest to blue for the smallest. */
static void draw(const packing *job) {
    const cli_rows *rows = &job->shown;
    cli_svg svg = {.noun = "circle"};
    const disperse_pack_container *given = &job->container;
    if (given->shape == DISPERSE_PACK_TRIANGLE) {
        cli_svg_polygon(&svg, given->corners, 3);
    } else if (!isnan(job->figures.radius)) {
        cli_svg_round(&svg, MARK_BALL, given->centre, job->figures.radius, 0, CLI_NO_ID);
    } else {
        const double high[] = {given->low[0] + job->figures.width,
                               given->low[1] + job->figures.height};
        cli_svg_box(&svg, given->low, high);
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
        cli_svg_round(&svg, MARK_BUBBLE, circle, circle[2], cli_colour_ramp(share),
                      cli_rows_id(rows, i));
    }
    CLI_REMARK(svg, "covering %.0f%% of the container", 100 * job->report.value);
    cli_svg_write(job->run, &svg, &(disperse_report){.count = rows->count});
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
    if (cli_given(run, "fit") || cli_given(run, "box") || cli_given(run, "ball")) {
        const bool is_disk = !isnan(figures->radius);
        cli_stats_extra(run, is_disk ? "radius" : "width",
                        is_disk ? figures->radius : figures->width);
        if (!is_disk) {
            cli_stats_extra(run, "height", figures->height);
        }
    }
    if (figures->rejected > 0) {
        cli_unmet(run, "%zu %s not fit", figures->rejected,
                  figures->rejected == 1 ? "circle did" : "circles did");
    }
}

static bool read_container(packing *job) {
    static const char *const names[] = {"square", "triangle", "box", "ball"}; /* by shape */
    cli_run *run = job->run;
    disperse_pack_container *container = &job->container;
    for (disperse_pack_shape shape = 0; shape < CLI_LENGTH(names); shape++) {
        if (cli_given(run, names[shape])) {
            job->container_option = names[shape];
            container->shape = shape;
        }
    }
    cli_region region;
    if (cli_region_read_planar(run, &region) && region.kind == CLI_BOX) {
        memcpy(container->low, region.low, sizeof container->low);
        memcpy(container->high, region.high, sizeof container->high);
    }
    memcpy(container->centre, region.ball, sizeof container->centre);
    container->radius = region.ball[2];
    container->side = cli_number(run, "square", 0);
    cli_region_free(&region);
    const char *corners = cli_text(run, "triangle");
    if (corners && cli_parse_list(corners, strlen(corners), ',', container->corners, 6) != 6) {
        return cli_usage(run, "--triangle takes six numbers, X1,Y1,X2,Y2,X3,Y3, not %s",
                         cli_show(corners, strlen(corners)).text);
    }
    return !run->stopped;
}

static bool read_fit(packing *job) {
    const char *text = cli_text(job->run, "fit");
    double sides[2];
    if (!text || cli_is_word(text, strlen(text), "square")) {
        return true;
    }
    if (cli_is_word(text, strlen(text), "circle")) {
        job->options.fit = DISPERSE_PACK_DISK;
        return true;
    }
    const bool has_sides = cli_parse_list(text, strlen(text), ':', sides, 2) == 2 && sides[1] > 0;
    job->options.fit = DISPERSE_PACK_RECTANGLE;
    job->options.aspect = has_sides ? sides[0] / sides[1] : 0;
    return (job->options.aspect > 0 && isfinite(job->options.aspect)) ||
           cli_usage(job->run, "--fit takes square, circle, or W:H as in 16:9, not %s",
                     cli_show(text, strlen(text)).text);
}

/* Reads the options and, online, makes the handle. */
static bool prepare(packing *job, bool offline) {
    cli_run *run = job->run;
    if (!read_container(job) || !read_fit(job) || !cli_check_range(run, "gap", 0, 1e150) ||
        !cli_check_range(run, "effort", 0, DISPERSE_PACK_MAX_EFFORT)) {
        return false;
    }
    if (!offline && !job->container_option) {
        return cli_usage(run, "a CONTAINER is needed: --square, --box, --ball or --triangle; or "
                              "give --offline to have one chosen");
    }
    const disperse_status status =
        offline ? disperse_pack_solve(job->container_option ? &job->container : NULL, 0, NULL,
                                      &job->options, NULL, NULL, NULL)
                : disperse_pack_create(&job->container, &job->options, &job->pack);
    if (status == DISPERSE_OK || status == DISPERSE_NO_MEMORY) {
        return cli_check(run, status);
    }
    return cli_usage(
        run, "--%s: %s%s", job->container_option ? job->container_option : "fit",
        disperse_status_message(status),
        status == DISPERSE_OBTUSE_TRIANGLE ? "; --offline takes it"
        : status == DISPERSE_PRECISION_LIMIT
            ? ", or the container is too thin: it or --gap is over 100,000 of its inradii"
            : "");
}

static void run_pack(cli_run *run) {
    const bool offline = cli_given(run, "offline");
    const bool areas = cli_given(run, "area");
    packing job = {.run = run,
                   .options = {.algorithm = (disperse_pack_algorithm)cli_choice(run, "algorithm"),
                               .effort = cli_number(run, "effort", 0),
                               .progress = cli_progress(run),
                               .gap = cli_number(run, "gap", 0),
                               .skip_zeros = true},
                   .size_names = areas ? "area; size value weight; " CLI_NAMES_RADIUS
                                       : CLI_NAMES_RADIUS "; area",
                   .sizes_are_areas = areas,
                   .shown.width = 3};
    if (prepare(&job, offline)) {
        (offline ? pack_list : pack_events)(&job);
    }
    if (job.report.algorithm) {
        conclude(&job);
    }
    disperse_pack_destroy(job.pack);
    cli_ids_free(&job.ids);
    cli_rows_free(&job.sizes);
    cli_rows_free(&job.shown);
    free(job.moved);
}

#define CONTAINERS "square box ball triangle"

static const cli_rule rules[] = {
    {CONTAINERS, CLI_NOT_WITH, CONTAINERS, "each is a whole CONTAINER"},
    {"fit", CLI_NEEDS, "offline", "it chooses the container for a whole list"},
    {"fit", CLI_NOT_WITH, CONTAINERS, "--fit chooses the container"},
    {"resume", CLI_NOT_WITH, "offline", "one carries on with events, and the other packs afresh"},
    {"effort", CLI_NEEDS, "offline", "events are answered at once"},
    {"effort", CLI_IDLE_WITH, "algorithm=split", "it makes no search"},
    {0}};

static const cli_option options[] = {
    {"square", CLI_POSITIVE, "SIDE", "CONTAINER: a square with a corner at the origin"},
    {"box", CLI_TEXT, "LO:HI,LO:HI", "CONTAINER: a rectangle"},
    {"ball", CLI_TEXT, "X,Y:R", "CONTAINER: a disk, in which live circles gather round the middle"},
    {"triangle", CLI_TEXT, "X1,Y1,X2,Y2,X3,Y3",
     "CONTAINER: a right triangle, or with --offline a right or obtuse one"},
    {"offline", CLI_FLAG, NULL,
     "read rows of [id] r and pack them all at once, as id,x,y,r; without a CONTAINER, in the "
     "smallest square that can be found"},
    {"fit", CLI_TEXT, "square|circle|W:H",
     "with --offline and no CONTAINER, the shape to make small: a circle is centred on the origin, "
     "and the others have a corner there"},
    {"gap", CLI_NOT_NEGATIVE, "G", "room to leave between circles, but not at the walls"},
    {"algorithm", CLI_CHOICE, "auto|split",
     "auto seldom moves anything, and goes past the capacity; split is Split Packing as published"},
    {"area", CLI_FLAG, NULL, "sizes are areas, as they are in a column named area"},
    {"effort", CLI_POSITIVE, "N", "with --offline, search about N times as long (default 1)"},
    {"final", CLI_FLAG, NULL, "write only the circles present at the end, as id,x,y,r"},
    {"resume", CLI_TEXT, "FILE", "start with the circles that --final wrote"},
    {0}};

const cli_command cli_command_pack = {
    .name = "pack",
    .summary = "circles come and go; keep them packed, moving little",
    .usage = "[CONTAINER] [--offline] [OPTIONS] [FILE]",
    .description =
        "Packs circles without overlap. Whatever is within the capacity fits: 0.539 of the largest "
        "square in a rectangle or a disk, or the incircle of an exactly right triangle (98% of it "
        "when the angle is up to 0.57 degrees off). Reads the events 'add ID RADIUS', 'resize ID "
        "RADIUS' and 'remove ID', and answers each at once with a row event,id,x,y,r, after a "
        "'move' row for each circle that made way. A circle that does not fit gets a 'reject' row, "
        "and the exit code is 3.",
    .example =
        "# A bubble chart\n"
        "disperse pack --offline --area examples/airports-by-state.csv --output chart.svg\n"
        "# Where to cut disks from a sheet, 3 mm apart\n"
        "disperse pack --offline --box 0:1000,0:500 --gap 3 examples/blanks.csv\n"
        "# Events from another program\n"
        "printf 'add a 0.3\\nadd b 0.2\\nremove a\\nadd c 0.25\\n' | disperse pack --square 1",
    .options = options,
    .rules = rules,
    .is_stream = true,
    .run = run_pack};
