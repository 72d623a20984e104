#include "read/resume.h"

#include "cargo.h"
#include "options.h"

#include <stdlib.h>

static void refuse_repeats(cli_run *run, const char *path, const cli_rows *rows) {
    cli_ids seen = {0};
    for (size_t i = 0; i < rows->count && !run->stopped; i++) {
        const cli_id id = cli_rows_id(rows, i);
        disperse_id line = 0;
        if (id.length == 0) {
            cli_fail_at(run, path, cli_rows_line(rows, i), "the row has no id");
        } else if (cli_ids_find(&seen, id, &line)) {
            cli_fail_at(run, path, cli_rows_line(rows, i), "the id %s is already on line %zu",
                        cli_show_id(id).text, (size_t)line);
        }
        cli_ids_put(&seen, cli_named(id.text, id.length), cli_rows_line(rows, i));
    }
    cli_ids_free(&seen);
}

bool cli_resume_load(cli_run *run, const char *columns, size_t dimension, cli_resume *saved) {
    const char *path = cli_text(run, "resume");
    saved->dimension = dimension;
    if (!path) {
        return !run->stopped;
    }
    const cli_shape shape = {.stored = columns,
                             .dimension = dimension,
                             .is_carried = saved->keeps_cells,
                             .may_have_carried = cli_given(run, "carry")};
    cli_source source;
    cli_source_open(&source, run, path);
    /* A number that was cut short is still a number, so outside JSON only the missing line end
     * shows it. */
    if (cli_load_source(&source, &shape, &saved->rows) && source.lacks_line_end &&
        !source.is_table) {
        cli_fail_at(run, source.name, source.line - 1,
                    "the row has no line end, so the file may have been cut off");
    }
    refuse_repeats(run, source.name, &saved->rows);
    cli_source_close(&source);
    size_t points = 0;
    size_t names = 1;
    for (const char *at = columns; *at; at++) {
        points += *at == '*';
        names += *at == ',';
    }
    if (saved->rows.count > 0 && points > 0) {
        saved->dimension = (saved->rows.width - (names - points)) / points;
    }
    saved->handles = cli_allocate(saved->rows.count, sizeof *saved->handles);
    return !run->stopped;
}

bool cli_resume_check(cli_run *run, const cli_resume *saved, disperse_status status, size_t refused,
                      const char *impossible) {
    if (status == DISPERSE_OK || refused == DISPERSE_NONE) {
        return cli_check(run, status);
    }
    return cli_fail_at(run, cli_text(run, "resume"), cli_rows_line(&saved->rows, refused), "%s",
                       status == DISPERSE_IMPOSSIBLE_STATE ? impossible
                                                           : disperse_status_message(status));
}

/* The cell that was saved under this name, or with the _in that a taken name gets. */
static cli_cell saved_cell(const char *names, const char *cells, cli_cell wanted) {
    cli_cell name;
    cli_cell cell;
    for (size_t at = 0, cell_at = 0;
         cli_cargo_next(names, &at, &name) && cli_cargo_next(cells, &cell_at, &cell);) {
        if (name.length >= wanted.length && memcmp(name.text, wanted.text, wanted.length) == 0 &&
            (name.length == wanted.length ||
             cli_is_word(name.text + wanted.length, name.length - wanted.length, "_in"))) {
            return cell;
        }
    }
    return (cli_cell){"", 0, true};
}

cli_cell cli_resume_cell(const cli_run *run, const cli_resume *saved, size_t row,
                         const char *name) {
    return saved_cell(run->columns.resumed_names, cli_rows_id(&saved->rows, row).carried,
                      (cli_cell){name, strlen(name), false});
}

void cli_resume_finish(cli_run *run, cli_resume *saved, cli_ids *ids) {
    cli_cargo cargo = {0};
    for (size_t i = 0; i < saved->rows.count && !run->stopped; i++) {
        cli_id id = cli_rows_id(&saved->rows, i);
        if (id.carried) {
            cli_cell name;
            cli_cargo_clear(&cargo);
            for (size_t at = 0; cli_cargo_next(run->columns.carried_names, &at, &name);) {
                cli_cargo_add(&cargo, saved_cell(run->columns.resumed_names, id.carried, name));
            }
            id.carried = cargo.bytes;
        }
        cli_ids_put(ids, id, saved->handles[i]);
    }
    free(cargo.bytes);
    free(saved->handles);
    cli_rows_free(&saved->rows);
    *saved = (cli_resume){0};
}
