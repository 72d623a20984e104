#include "dispatch.h"

#include "options.h"
#include "write/rows.h"

#include <string.h>

const cli_command *const cli_commands[] = {&cli_command_place,
                                           &cli_command_schedule,
                                           &cli_command_pack,
                                           &cli_command_cover,
                                           &cli_command_intervals,
                                           &cli_command_spread,
                                           NULL};

static bool find_command(cli_run *run, const char *name) {
    const char *best = NULL;
    for (const cli_command *const *command = cli_commands; *command; command++) {
        if (strcmp(name, (*command)->name) == 0) {
            run->command = *command;
            return true;
        }
        cli_suggest(name, strlen(name), (*command)->name, &best);
    }
    const cli_shown shown = cli_show(name, strlen(name));
    if (name[0] == '-') {
        return cli_usage(run, "the command comes first, before %s", shown.text);
    }
    return best ? cli_usage(run, "unknown command %s; did you mean %s?", shown.text, best)
                : cli_usage(run, "unknown command %s", shown.text);
}

/* Help and the version are given whatever else is on the line. */
static bool asks_for(const char *option, int count, char *const *arguments) {
    for (int at = 1; at < count && strcmp(arguments[at], "--") != 0; at++) {
        if (strcmp(arguments[at], option) == 0) {
            return true;
        }
    }
    return false;
}

static bool open_output(cli_run *run, const char *path) {
    return cli_output_open(&run->output, path) ||
           cli_fail_at(run, path, 0, "cannot write: %s", strerror(run->output.error));
}

static cli_format chosen_format(cli_run *run) {
    const char *path = cli_text(run, "output");
    const char *ending = path ? strrchr(path, '.') : NULL;
    if (!ending || cli_given(run, "format")) {
        return (cli_format)cli_choice(run, "format");
    }
    const size_t format = cli_rank_in(ending + 1, strlen(ending + 1),
                                      "csv; tsv tab; svg; jsonl ndjson; json; geojson; "
                                      "png jpg jpeg gif webp tif tiff bmp pdf eps ps html htm xml "
                                      "shp gpkg kml kmz gpx gml dxf fgb topojson geojsonl geojsons "
                                      "wkt xls xlsx ods docx parquet feather arrow npy npz h5 nc "
                                      "mat pkl rds db sqlite sql yaml yml gz bz2 xz zst zip");
    if (format > CLI_GEOJSON && format != DISPERSE_NONE) {
        cli_warn(run, path, 0, "this is written as CSV, whatever its name; see --format");
    }
    return format > CLI_GEOJSON ? CLI_CSV : (cli_format)format;
}

static const cli_rule common_rules[] = {
    {"quiet", CLI_NOT_WITH, "output", "the file would be emptied"},
    {"answer-all", CLI_NOT_WITH, "final offline count separation levels zooms quiet",
     "the first is for streams, and the second answers no events"},
    {0}};

static void run_command(cli_run *run) {
    const cli_format format = chosen_format(run);
    const bool is_quiet = cli_given(run, "quiet");
    run->writes_rows = !is_quiet && format != CLI_SVG;
    run->draws = !is_quiet && format == CLI_SVG;
    run->columns.format = format;
    run->columns.awaits_names = cli_given(run, "carry");
    run->wants_stats = cli_given(run, "stats");
    run->keeps_going = cli_given(run, "keep-going");
    run->answers_all = cli_given(run, "answer-all");
    run->is_raw = cli_given(run, "raw-text");
    run->has_degrees = cli_given(run, "geo") || cli_given(run, "zooms");
    if (run->answers_all && (!run->command->is_stream || run->draws)) {
        cli_usage(run, "--answer-all is for streams, but %s answers only at the end",
                  run->draws ? "a picture" : run->command->name);
    } else if (cli_check_rules(run, common_rules) && cli_check_rules(run, run->command->rules) &&
               open_output(run, cli_text(run, "output"))) {
        run->command->run(run);
        cli_end_rows(run);
    }
}

int cli_main(int count, char *const *arguments, FILE *messages) {
    cli_run run = {.messages = messages};
    const char *first = count > 1 ? arguments[1] : NULL;
    if (!first) {
        cli_usage(&run, "a command is needed");
    } else if (asks_for("--version", count, arguments)) {
        open_output(&run, NULL);
        cli_output_print(&run.output, "disperse %s\n", disperse_version());
    } else if (strcmp(first, "help") == 0 || asks_for("--help", count, arguments) ||
               asks_for("-h", count, arguments)) {
        const char *topic = strcmp(first, "help") != 0 ? first : count > 2 ? arguments[2] : "-";
        if (topic[0] == '-' || find_command(&run, topic)) {
            open_output(&run, NULL);
            cli_write_help(&run, cli_commands);
        }
    } else if (find_command(&run, first) && cli_parse_options(&run, count - 2, arguments + 2)) {
        run_command(&run);
    }
    return cli_finish(&run);
}
