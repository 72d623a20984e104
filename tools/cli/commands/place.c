/* disperse place: points come and go, and each is put far from the rest. */
#include "disperse/place.h"
#include "cli.h"
#include "region.h"

#include <stdlib.h>

enum { CHUNK = 1024 };

typedef struct placing {
    cli_run *run;
    cli_region region;
    disperse_place *place;
    bool is_final;  /* only what is present at the end is wanted */
    cli_rows shown; /* that, for a picture */
} placing;

/* Writes a row; `event` is null for a point that is present at the end. */
static void put_point(placing *job, const char *event, cli_id id, const double *position) {
    if (job->run->draws) {
        cli_rows_append(&job->shown, id, 0, position);
    }
    if (event) {
        cli_put_word(job->run, event);
    }
    cli_put_id(job->run, id);
    cli_put_numbers(job->run, position, job->region.dimension);
}

/* No point ever leaves, so each is written as it is made and no ids are kept. */
static void place_count(placing *job, uint64_t count) {
    cli_run *run = job->run;
    const size_t dimension = job->region.dimension;
    const disperse_progress progress = cli_progress(run);
    double *positions = cli_allocate(CHUNK * dimension, sizeof *positions);
    for (size_t done = 0; done < count && !run->stopped;) {
        size_t added = 0;
        const disperse_status status = disperse_place_add_many(
            job->place, count - done < CHUNK ? count - done : CHUNK, NULL, positions, &added);
        for (size_t i = 0; i < added; i++) {
            put_point(job, job->is_final ? NULL : "add", cli_numbered(++done),
                      positions + i * dimension);
        }
        cli_region_check(run, &job->region, status);
        if (progress.update) {
            progress.update(progress.context, (double)done / (double)count);
        }
    }
    free(positions);
}

static bool answer(placing *job, cli_event *event, cli_ids *ids, double *position) {
    disperse_status status = DISPERSE_OK;
    if (event->is_add) {
        status = disperse_place_add(job->place, &event->handle, position);
        if (status == DISPERSE_OK) {
            cli_ids_put(ids, event->id, event->handle);
        }
    } else {
        disperse_place_get(job->place, event->handle, position);
        status = disperse_place_remove(job->place, event->handle);
    }
    if (status == DISPERSE_WORK_LIMIT) {
        return cli_refuse(job->run, event->line, "%s", cli_region_work_limit(&job->region));
    }
    return cli_check_row(job->run, event->line, status);
}

/* Returns the number of events read. */
static size_t place_events(placing *job) {
    double position[DISPERSE_DOMAIN_MAX_DIMENSION];
    cli_ids ids = {0};
    cli_event event;
    cli_events *events = cli_events_open(job->run, NULL, &ids);
    while (cli_events_next(events, &event)) {
        if (answer(job, &event, &ids, position) && !job->is_final) {
            put_point(job, event.is_add ? "add" : "remove", event.id, position);
        }
    }
    size_t cursor = 0;
    while (job->is_final && !job->run->stopped &&
           cli_ids_next(&ids, &cursor, &event.id, &event.handle)) {
        disperse_place_get(job->place, event.handle, position);
        put_point(job, NULL, event.id, position);
    }
    const size_t count = cli_events_count(events);
    cli_events_close(events);
    cli_ids_free(&ids);
    return count;
}

static void place_all(placing *job) {
    cli_run *run = job->run;
    disperse_report report;
    job->shown.width = job->region.dimension;
    cli_put_header(run, job->is_final ? "id" : "event,id", job->region.dimension, "");
    if (cli_given(run, "count")) {
        place_count(job, cli_whole(run, "count", 0));
        disperse_place_report(job->place, &report);
    } else {
        const size_t count = place_events(job);
        disperse_place_report(job->place, &report);
        report.count = count;
    }
    cli_stats(run, &report);
    if (run->draws) {
        cli_svg svg = {.spacing = job->region.dimension == 2 ? report.value : 0};
        report.count = job->shown.count;
        cli_region_draw(&svg, &job->region, &job->shown);
        cli_svg_write(run, &svg, &report);
    }
}

static void run_place(cli_run *run) {
    if (run->file && cli_given(run, "count")) {
        cli_usage(run, "--count reads no FILE");
        return;
    }
    placing job = {.run = run, .is_final = cli_given(run, "final") || run->draws};
    if (cli_region_read(run, &job.region) &&
        cli_region_check(
            run, &job.region,
            disperse_place_create(job.region.domain, &job.region.options, &job.place))) {
        place_all(&job);
    }
    disperse_place_destroy(job.place);
    cli_region_free(&job.region);
    cli_rows_free(&job.shown);
}

static const cli_option options[] = {
    {"count", CLI_WHOLE, "N", "place N points, with ids 1 to N, and read nothing"},
    {"final", CLI_FLAG, NULL, "write only the points present at the end, as id,x,y"},
    {0}};

const cli_command cli_command_place = {
    .name = "place",
    .summary = "points come and go; put each far from the rest",
    .usage = "DOMAIN [OPTIONS] [FILE]",
    .description = "Puts each arriving point far from the others and from the boundary, and never "
                   "moves it. Reads the events 'add ID' and 'remove ID', and answers each at once "
                   "with a row event,id,x,y.",
    .example = "disperse place --box 0:16,0:9 --count 100 --stats\n"
               "printf 'add a\\nadd b\\nremove a\\nadd c\\n' | disperse place --cycle 360\n"
               "disperse place --polygon examples/italy.geojson --count 2000 --format svg",
    .options = options,
    .shared_options = cli_region_options,
    .run = run_place};
