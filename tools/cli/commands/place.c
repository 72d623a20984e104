/* disperse place: points come and go, and each is put far from the rest. */
#include "disperse/place.h"
#include "cli.h"
#include "system/system.h"

#include <math.h>
#include <stdlib.h>

enum { CHUNK = 1024 };

/* --offline is suggested where it is quick, and the bound leaves it something to gain. */
enum { MOST_FOR_HINT = 10000 };
static const double hinted_ratio = 1.1;

typedef struct placing {
    cli_run *run;
    cli_region region;
    disperse_place *place;
    bool is_final;   /* only what is present at the end is wanted */
    size_t rejected; /* points for which no site was free */
    cli_rows shown;  /* that, for a picture */
} placing;

/* Writes a row; `event` is null for a point that is present at the end. */
static void put_point(placing *job, const char *event, cli_id id, const double *position,
                      size_t site) {
    if (job->run->draws) {
        cli_rows_append(&job->shown,
                        site == DISPERSE_NONE ? id : cli_rows_id(&job->region.sites, site), 0,
                        position);
    }
    if (event) {
        cli_put_word(job->run, event);
    }
    cli_put_id(job->run, id);
    cli_region_put(job->run, &job->region, position, site);
}

static void reject(placing *job, cli_id id) {
    job->rejected++;
    if (!job->is_final) {
        put_point(job, "reject", id, NULL, DISPERSE_NONE);
    }
}

/* No point ever leaves, so each is written as it is made and no ids are kept. */
static void place_count(placing *job, uint64_t count) {
    cli_run *run = job->run;
    const size_t dimension = job->region.dimension;
    const disperse_progress progress = cli_progress(run);
    double *positions = cli_array(run, CHUNK * dimension, sizeof *positions);
    disperse_id ids[CHUNK];
    disperse_status status = DISPERSE_OK;
    size_t done = 0;
    while (done < count && status == DISPERSE_OK && !run->stopped) {
        size_t added = 0;
        status = disperse_place_add_many(job->place, count - done < CHUNK ? count - done : CHUNK,
                                         ids, positions, &added);
        for (size_t i = 0; i < added; i++) {
            put_point(job, job->is_final ? NULL : "add", cli_numbered(++done),
                      positions + i * dimension, disperse_place_site(job->place, ids[i]));
        }
        cli_region_check(run, &job->region, status == DISPERSE_NO_ROOM ? DISPERSE_OK : status);
        if (progress.update) {
            progress.update(progress.context, (double)done / (double)count);
        }
    }
    while (done < count && !job->is_final && run->writes_rows && !run->stopped) {
        reject(job, cli_numbered(++done));
    }
    job->rejected += count - done;
}

static bool answer(placing *job, cli_event *event, cli_ids *ids, double *position, size_t *site) {
    disperse_status status = DISPERSE_OK;
    if (event->is_add) {
        status = disperse_place_add(job->place, &event->handle, position);
        if (status == DISPERSE_NO_ROOM) {
            cli_ids_put(ids, event->id, 0);
            reject(job, event->id);
            return false;
        }
        if (status == DISPERSE_OK) {
            cli_ids_put(ids, event->id, event->handle);
            *site = disperse_place_site(job->place, event->handle);
        }
    } else {
        *site = disperse_place_site(job->place, event->handle);
        disperse_place_get(job->place, event->handle, position);
        status = disperse_place_remove(job->place, event->handle);
    }
    if (status == DISPERSE_WORK_LIMIT) {
        return cli_refuse(job->run, event->line, "%s", cli_region_work_limit(&job->region));
    }
    return cli_check_row(job->run, event->line, status);
}

/* Sites may share an id or a position, so both make the key. */
static cli_id site_key(cli_cargo *key, cli_cell name, const cli_rows *rows, size_t row) {
    cli_cargo_clear(key);
    cli_cargo_add(key, (cli_cell){name.text, name.length, false});
    for (size_t axis = 0; axis < rows->width; axis++) {
        const double value = rows->values[row * rows->width + axis] + 0.0; /* -0 is written as 0 */
        cli_cargo_add(key, (cli_cell){(const char *)&value, sizeof value, false});
    }
    return cli_named(key->bytes, cli_cargo_size(key->bytes));
}

/* Gives each saved row a site of its key, or DISPERSE_NONE. Until then, its handle is the number of
 * the next row with that key, from 1. */
static void find_sites(const placing *job, const cli_resume *saved, size_t *found) {
    const cli_rows *sites = &job->region.sites;
    cli_ids waiting = {0};
    cli_cargo bytes = {0};
    for (size_t row = saved->rows.count; row-- > 0;) {
        const cli_id key =
            site_key(&bytes, cli_resume_cell(job->run, saved, row, "site"), &saved->rows, row);
        found[row] = DISPERSE_NONE;
        saved->handles[row] = 0;
        cli_ids_find(&waiting, key, &saved->handles[row]);
        cli_ids_put(&waiting, key, row + 1);
    }
    for (size_t site = 0; site < sites->count; site++) {
        const cli_id id = cli_rows_id(sites, site);
        const cli_shown number = cli_show_id(id);
        const cli_cell name = {id.text ? id.text : number.text,
                               id.text ? id.length : strlen(number.text), false};
        const cli_id key = site_key(&bytes, name, sites, site);
        disperse_id row = 0;
        if (cli_ids_find(&waiting, key, &row) && row > 0) {
            found[row - 1] = site;
            cli_ids_put(&waiting, key, saved->handles[row - 1]);
        }
    }
    free(bytes.bytes);
    cli_ids_free(&waiting);
}

static void resume(placing *job, const cli_resume *saved) {
    const bool is_among = job->region.kind == CLI_AMONG;
    size_t *sites = cli_allocate(saved->rows.count, sizeof *sites);
    if (is_among) {
        find_sites(job, saved, sites);
    }
    size_t refused = 0;
    const disperse_status status = disperse_place_restore(
        job->place, saved->rows.count, saved->rows.values, sites, saved->handles, &refused);
    cli_resume_check(job->run, saved, status, refused,
                     is_among ? "--among has no free site with this id and position"
                              : "the point is outside the domain or its margin, or on its boundary "
                                "or another point; resume with the options that wrote the file");
    free(sites);
}

/* Returns the number of events read. */
static size_t place_events(placing *job) {
    double position[CLI_MAX_DIMENSION];
    size_t site = DISPERSE_NONE;
    cli_ids ids = {0};
    cli_event event;
    const bool is_among = job->region.kind == CLI_AMONG;
    cli_resume saved = {.keeps_cells = is_among};
    if (cli_resume_load(job->run, "*", job->region.dimension, &saved) && saved.rows.count > 0) {
        resume(job, &saved);
    }
    if (!job->run->file && cli_system_is_terminal(stdin)) {
        cli_hint(job->run, "type events such as 'add a', or give --count or --separation");
    }
    if (is_among && (cli_given(job->run, "id") || cli_given(job->run, "columns"))) {
        job->run->advice = "when events are read, --id and --columns are theirs, not --among's";
    }
    cli_events *events = cli_events_open(job->run, NULL, &ids);
    job->run->advice = NULL;
    cli_resume_finish(job->run, &saved, &ids);
    while (cli_events_next(events, &event)) {
        if (answer(job, &event, &ids, position, &site) && !job->is_final) {
            put_point(job, event.is_add ? "add" : "remove", event.id, position, site);
        }
    }
    size_t cursor = 0;
    while (job->is_final && !job->run->stopped &&
           cli_ids_next(&ids, &cursor, &event.id, &event.handle)) {
        disperse_place_get(job->place, event.handle, position);
        put_point(job, NULL, event.id, position, disperse_place_site(job->place, event.handle));
    }
    const size_t count = cli_events_count(events);
    cli_events_close(events);
    cli_ids_free(&ids);
    return count;
}

static void conclude(placing *job, disperse_report *report, double spacing) {
    cli_stats(job->run, report);
    cli_region_warn_if_thin(job->run, &job->region, spacing);
    if (job->rejected > 0) {
        cli_unmet(job->run, "every site was taken, so %zu %s no place", job->rejected,
                  job->rejected == 1 ? "point has" : "points have");
    }
    if (job->run->draws) {
        cli_svg svg = {.spacing = spacing};
        report->count = job->shown.count;
        if (cli_given(job->run, "separation")) {
            CLI_REMARK(svg, "at least %.10g%s apart", spacing, job->region.is_geo ? " m" : "");
        }
        cli_region_draw(&svg, &job->region, &job->shown);
        cli_svg_write(job->run, &svg, report);
    }
}

static void place_all(placing *job) {
    cli_run *run = job->run;
    disperse_report report;
    cli_region_put_header(run, &job->region, job->is_final ? "id" : "event,id");
    if (cli_given(run, "count")) {
        place_count(job, cli_whole(run, "count", 0));
        disperse_place_report(job->place, &report);
        if (report.count > 1 && report.count <= MOST_FOR_HINT && job->rejected == 0 &&
            report.ratio > hinted_ratio) {
            cli_hint(run,
                     "if no more points will come, --offline usually puts these %zu farther apart",
                     report.count);
        }
    } else {
        const size_t count = place_events(job);
        disperse_place_report(job->place, &report);
        report.count = count;
    }
    conclude(job, &report, report.value);
}

static bool find_capacity(const placing *job, double separation, size_t *capacity) {
    const cli_region *region = &job->region;
    const disperse_status status =
        disperse_place_fill_capacity(region->domain, separation, &region->options, capacity);
    return status == DISPERSE_BAD_ARGUMENT && separation > region->options.margin
               ? cli_usage(job->run, "--separation %g is larger than any domain", separation)
               : cli_region_check(job->run, region, status);
}

static void place_offline(placing *job) {
    cli_run *run = job->run;
    const cli_region *region = &job->region;
    const size_t dimension = region->dimension;
    const size_t limit = DISPERSE_PLACE_MAX_COORDINATES / dimension;
    const double separation = cli_number(run, "separation", 0);
    disperse_place_options offline = region->options;
    offline.effort = cli_number(run, "effort", 0);
    offline.progress = cli_progress(run);
    size_t count = (size_t)cli_whole(run, "count", 0);
    if (region->kind == CLI_AMONG) {
        job->rejected = count > region->sites.count ? count - region->sites.count : 0;
        count -= job->rejected;
    } else if (cli_whole(run, "count", 0) > limit) {
        cli_usage(run, "--offline takes a --count of at most %zu in this domain", limit);
        return;
    }
    if (separation > 0 && !find_capacity(job, separation, &count)) {
        return;
    }
    double *positions = cli_array(run, count, dimension * sizeof *positions);
    size_t *sites = cli_array(run, count, sizeof *sites);
    disperse_report report;
    const disperse_status status =
        separation > 0
            ? disperse_place_fill(region->domain, separation, &offline, count, positions, sites,
                                  &report)
            : disperse_place_solve(region->domain, count, &offline, positions, sites, &report);
    if (status == DISPERSE_COUNT_LIMIT && separation > 0) {
        cli_shown amount = {"countless"};
        if (isfinite(report.value)) {
            snprintf(amount.text, sizeof amount.text, "about %.3g", report.value);
        }
        cli_fail(run, "--separation %s would give %s points, and the limit is %zu; is it in %s?",
                 cli_text(run, "separation"), amount.text, limit,
                 region->is_geo ? "metres" : "the domain's units");
    } else if (cli_region_check(run, region, status)) {
        cli_region_put_header(run, region, "id");
        for (size_t i = 0; i < report.count && !run->stopped; i++) {
            put_point(job, NULL, cli_numbered(i + 1), positions + i * dimension, sites[i]);
        }
        if (separation > 0 && report.count == 0) {
            cli_warn(run, NULL, 0,
                     "no point fits: the separation is also kept from any --existing points, and "
                     "from the boundary, unless --margin or --no-boundary is given");
        }
        conclude(job, &report, separation > 0 ? separation : report.value);
    }
}

static bool check_usage(cli_run *run, bool reads_input) {
    static const cli_rule rules_without_input[] = {
        {"id columns", CLI_IDLE_WITHOUT, "among", "no table is read"},
        {"keep-going", CLI_IDLE_WITH, "count separation",
         "it is for bad events, and none are read"},
        {0}};
    if (run->file && !reads_input) {
        return cli_usage(run,
                         "--%s reads no FILE; for a region give --polygon FILE, and for sites "
                         "--among FILE",
                         cli_given(run, "count") ? "count" : "separation");
    }
    return cli_check_range(run, "effort", 0, DISPERSE_PLACE_MAX_EFFORT) &&
           (reads_input || cli_check_rules(run, rules_without_input));
}

static void run_place(cli_run *run) {
    const bool is_offline = cli_given(run, "offline") || cli_given(run, "separation");
    const bool reads_input = !is_offline && !cli_given(run, "count");
    placing job = {.run = run, .is_final = cli_given(run, "final") || run->draws};
    cli_region *region = &job.region;
    if (check_usage(run, reads_input) && cli_region_read(run, reads_input, region)) {
        region->is_unordered = is_offline;
        job.shown.width = region->dimension;
        if (is_offline) {
            place_offline(&job);
        } else if (cli_region_check(
                       run, region,
                       disperse_place_create(region->domain, &region->options, &job.place))) {
            place_all(&job);
        }
    }
    disperse_place_destroy(job.place);
    cli_region_free(region);
    cli_rows_free(&job.shown);
}

static const cli_rule rules[] = {
    {"count", CLI_NOT_WITH, "separation", "each decides the other"},
    {"resume", CLI_NOT_WITH, "count offline separation",
     "--resume carries on with events; to keep clear of earlier points, give --existing"},
    {"offline", CLI_NEEDS, "count separation",
     "it reads no events; for stays that are known in advance, see disperse schedule"},
    {"effort", CLI_NEEDS, "offline separation", "otherwise each point is placed at once"},
    {0}};

static const cli_option options[] = {
    {"count", CLI_WHOLE, "N", "place N points, with ids 1 to N, and read no events"},
    {"offline", CLI_FLAG, NULL,
     "with --count, find the best layout for exactly N points, as id,x,y"},
    {"separation", CLI_POSITIVE, "D",
     "fit as many points as it can at least D apart, as id,x,y, and read no events"},
    {"effort", CLI_POSITIVE, "N",
     "with --offline or --separation, search about N times as long (default 1)"},
    {"final", CLI_FLAG, NULL, "write only the points present at the end, as id,x,y"},
    {"resume", CLI_TEXT, "FILE", "start with the points that --final wrote"},
    {0}};

const cli_command cli_command_place = {
    .name = "place",
    .summary = "points come and go; put each far from the rest",
    .usage = "DOMAIN [OPTIONS] [FILE]",
    .description = "Puts each arriving point far from the others and from the boundary, and never "
                   "moves it. Reads the events 'add ID' and 'remove ID', and answers each at once "
                   "with a row event,id,x,y. When the count or the spacing is known, --offline and "
                   "--separation do better, and write id,x,y.",
    .example = "# 50 sampling sites across Italy\n"
               "disperse place --geo --polygon examples/italy.geojson --offline --count 50\n"
               "# Thin the airports to 100 km apart\n"
               "disperse place --geo --among examples/airports.csv --id iata --separation 100000\n"
               "# Hues for series that come and go\n"
               "printf 'add a\\nadd b\\nremove a\\nadd c\\n' | disperse place --cycle 360",
    .options = options,
    .shared_options = cli_region_options,
    .rules = rules,
    .is_stream = true,
    .run = run_place};
