/* disperse schedule: a position for each stay, when all are known in advance. */
#include "disperse/schedule.h"
#include "cli.h"

#include <math.h>
#include <stdlib.h>

static disperse_status check_stay(const void *context, const double *stay) {
    (void)context;
    return disperse_schedule_check(stay);
}

static const cli_shape stay_shape = {
    .names = {"arrive arrives arrival in checkin eta; " CLI_NAMES_START,
              "depart departs departure leave out checkout etd; " CLI_NAMES_END},
    .flags = {CLI_TIME, CLI_TIME},
    .check = check_stay};

/* Each stay is a bar at its position, on a band that stands for the domain. */
static void draw_chart(cli_svg *svg, const cli_region *region, const cli_rows *stays,
                       const double *positions, double integral) {
    double low[] = {INFINITY, region->low[0]};
    double high[] = {-(double)INFINITY, region->high[0]};
    double stayed = 0;
    for (size_t i = 0; i < stays->count; i++) {
        const double from[] = {stays->values[2 * i], positions[i]};
        const double to[] = {stays->values[2 * i + 1], positions[i]};
        if (isnan(positions[i])) {
            continue;
        }
        cli_svg_add(svg, MARK_BAR, from, to, cli_colour(i), cli_rows_id(stays, i));
        low[0] = fmin(low[0], from[0]);
        high[0] = fmax(high[0], to[0]);
        stayed += to[0] - from[0];
    }
    if (stays->count > 0) {
        cli_svg_box(svg, low, high);
        /* Quiet hours raise the mean gap, so bars must also be thin enough for the crowd. */
        const double duration = high[0] - low[0];
        svg->spacing = fmin(integral / duration, 0.4 * (high[1] - low[1]) * (duration / stayed));
        for (size_t i = 0; i < region->existing.count; i++) {
            const double position = region->existing.values[i];
            cli_svg_add(svg, MARK_LINE, (const double[]){low[0], position},
                        (const double[]){high[0], position}, CLI_GREY, CLI_NO_ID);
        }
    }
    svg->is_chart = true;
    svg->x_label = "time";
    svg->y_label = "position";
}

static int compare_arrivals(const void *a, const void *b) {
    const double *first = *(const double *const *)a;
    const double *second = *(const double *const *)b;
    return *first != *second ? (*first > *second) - (*first < *second)
                             : (first > second) - (first < second);
}

/* The stays' rows, to be freed. */
static const double **by_arrival(const cli_rows *stays) {
    const double **order = cli_allocate(stays->count, sizeof *order);
    for (size_t i = 0; i < stays->count; i++) {
        order[i] = stays->values + 2 * i;
    }
    qsort(order, stays->count, sizeof *order, compare_arrivals);
    return order;
}

/* For how long anyone is present. */
static double busy_time(const cli_rows *stays) {
    const double **order = by_arrival(stays);
    double busy = 0;
    double until = -(double)INFINITY;
    for (size_t i = 0; i < stays->count; i++) {
        busy += fmax(order[i][1] - fmax(order[i][0], until), 0);
        until = fmax(until, order[i][1]);
    }
    free(order);
    return busy;
}

/* Every position at once, coloured by order of arrival. */
static void draw_map(cli_svg *svg, const cli_region *region, const cli_rows *stays,
                     const double *positions) {
    const double **order = by_arrival(stays);
    cli_rows points = {.width = region->dimension};
    for (size_t i = 0; i < stays->count; i++) {
        const size_t stay = (size_t)(order[i] - stays->values) / 2;
        if (!isnan(positions[stay * points.width])) {
            cli_rows_append(&points, cli_rows_id(stays, stay), 0, positions + stay * points.width);
        }
    }
    cli_region_draw(svg, region, &points);
    cli_rows_free(&points);
    free(order);
}

static void solve(cli_run *run, const cli_region *region, const disperse_schedule_options *options,
                  const cli_rows *stays) {
    const size_t dimension = region->dimension;
    double *positions = cli_array(run, stays->count, dimension * sizeof *positions);
    size_t *sites = cli_array(run, stays->count, sizeof *sites);
    disperse_report report;
    const disperse_status status = disperse_schedule_solve_sites(
        region->domain, stays->count, stays->values, options, positions, sites, &report);
    if (status != DISPERSE_NO_ROOM && !cli_region_check(run, region, status)) {
        return;
    }
    cli_stats(run, &report);
    cli_region_put_header(run, region, "id");
    for (size_t i = 0; i < stays->count && run->writes_rows && !run->stopped; i++) {
        const double *position = positions + i * dimension;
        cli_put_id(run, cli_rows_id(stays, i));
        cli_region_put(run, region, isnan(*position) ? NULL : position, sites[i]);
    }
    if (status == DISPERSE_NO_ROOM) {
        const size_t rejected = stays->count - report.count;
        cli_unmet(run, "every site was taken, so %zu %s no place; the first is on line %zu",
                  rejected, rejected == 1 ? "stay has" : "stays have",
                  cli_rows_line(stays, report.witness[0]));
    } else if (region->kind == CLI_BOX && dimension > 1) {
        cli_region_warn_if_thin(run, region, report.value / busy_time(stays));
    }
    if (run->draws) {
        cli_svg svg = {.noun = "stay"};
        if (dimension == 1) {
            draw_chart(&svg, region, stays, positions, report.value);
        } else {
            draw_map(&svg, region, stays, positions);
        }
        cli_svg_write(run, &svg, &report);
    }
}

static void run_schedule(cli_run *run) {
    cli_region region;
    cli_rows stays = {0};
    if (cli_region_read(run, true, &region)) {
        const disperse_place_options *shared = &region.options;
        const disperse_schedule_options options = {
            .algorithm = shared->algorithm,
            .method = (disperse_schedule_method)cli_choice(run, "method"),
            .epsilon = shared->epsilon,
            .no_boundary = shared->no_boundary,
            .existing = shared->existing,
            .existing_count = shared->existing_count,
            .seed = shared->seed,
            .progress = cli_progress(run),
            .margin = shared->margin,
            .half_margin = shared->half_margin};
        /* Options that do not fit are found with no stays, before the input is waited for. */
        if (cli_region_check(
                run, &region,
                disperse_schedule_solve(region.domain, 0, NULL, &options, NULL, NULL)) &&
            cli_load(run, NULL, &stay_shape, &stays)) {
            solve(run, &region, &options, &stays);
        }
    }
    cli_rows_free(&stays);
    cli_region_free(&region);
}

static const cli_option schedule_options[] = {
    {"method", CLI_CHOICE, "auto|layers",
     "layers is the published method, and auto is never worse"},
    {0}};

const cli_command cli_command_schedule = {
    .name = "schedule",
    .summary = "every stay is known in advance; give each a place far from the rest",
    .usage = "DOMAIN [OPTIONS] [FILE]",
    .description =
        "Gives each stay one position, so that the smallest distance present, integrated "
        "over time, is large. Reads rows of [id] arrive depart, and writes id,x,y. A stay "
        "ends just before its departure, so the next may arrive at that time. Times may be "
        "numbers, "
        "or such as 8:30 or 2025-03-30T08:30.",
    .example = "# Positions along a 400 m quay, for calls known in advance\n"
               "disperse schedule --box 0:400 examples/berths.csv\n"
               "# The same stays, in given seats\n"
               "disperse schedule --among examples/seats.csv examples/berths.csv",
    .options = schedule_options,
    .shared_options = cli_region_options,
    .run = run_schedule};
