/* Telling titles, the header and the first data row apart. */
#include "read/carry.h"
#include "read/disguises.h"
#include "read/tokens.h"

#include <stdlib.h>
#include <string.h>

/* The rows so far that are not data. They are titles if a header follows, and errors if not. */
typedef struct preamble {
    cli_source *source;
    const cli_wish *wish;
    struct {
        size_t line;
        cli_shown shown;
    } rows[CLI_MAX_TITLES];
    size_t count;
    size_t refused;
    cli_record header; /* the last of them, if `header_text` is set */
    char *header_text;
    bool is_recognised; /* it has the wanted names */
    bool has_looked_ahead;
} preamble;

static bool is_event(const preamble *so_far, const cli_record *record) {
    const size_t places = so_far->header_text || so_far->wish->columns ? record->filled : 1;
    for (size_t i = 0; i < places; i++) {
        if (cli_event_word_of(record->fields[i]) <
            (so_far->is_recognised ? CLI_WORD_OTHER : CLI_WORD_ERROR)) {
            return true;
        }
    }
    return false;
}

/* Whether a row with some numbers has too few to be data, as "Delivery windows 2024" has. */
static bool is_prose(const cli_wish *wish, const cli_record *record, size_t numeric) {
    const size_t wanted = cli_shape_width(wish->shape) - cli_shape_count(wish->shape, CLI_OPTIONAL);
    return !wish->columns && !wish->id &&
           !cli_is_value(wish, record->fields[0], record->separator) &&
           (numeric + 1 == record->filled ? numeric == 1 && wanted > 1
                                          : record->separator == ' ' || record->separator == '|');
}

/* Whether the row reads as a row of the table that the last one heads. */
static bool fits_header(const preamble *so_far, const cli_record *record) {
    const cli_record *header = &so_far->header;
    return so_far->header_text && header->separator == record->separator &&
           header->filled >= record->filled && header->filled <= record->count;
}

/* A first row whose only numbers are mistyped or missing must not pass for a header. */
static bool is_broken_row(const cli_wish *wish, const cli_record *record) {
    const cli_field last = record->fields[record->filled - 1];
    return !wish->is_events && !wish->columns && !wish->id &&
           (record->separator != ' ' || record->filled <= 2) && cli_is_broken_number(last) &&
           !cli_names_a_label(record->fields[0]);
}

/* The dashes under a header, as PowerShell, psql and Markdown have them. */
static bool is_rule(const cli_record *record) {
    return strspn(record->text, "-=+|: \t\f") + 1 == record->size;
}

typedef enum row_kind { DATA, PROSE, NAMES, KNOWN_NAMES } row_kind;

static row_kind classify(const preamble *so_far, const cli_record *record) {
    const cli_wish *wish = so_far->wish;
    const size_t numeric = wish->is_events ? 0 : cli_count_values(wish, record);
    const size_t matched = numeric < record->filled ? cli_names_matched(wish, record) : 0;
    if (wish->is_events && is_event(so_far, record)) {
        return DATA;
    }
    if (matched > (numeric > 0 && !wish->columns ? 1U : 0U) &&
        !(numeric > 0 && so_far->is_recognised)) {
        return KNOWN_NAMES;
    }
    /* A title may mention the names, as "Plot of x" does. */
    const bool follows_sentence = numeric == 0 && so_far->header.separator == ' ' &&
                                  so_far->header.filled > 1 && record->separator != ' ';
    if ((so_far->is_recognised && !follows_sentence) || fits_header(so_far, record)) {
        return DATA;
    }
    if (numeric == 0 && is_broken_row(wish, record)) {
        return PROSE;
    }
    if (numeric == 0 || cli_is_numbered_header(wish->shape, record)) {
        return NAMES;
    }
    return is_prose(wish, record, numeric) ? PROSE : DATA;
}

static void forget_header(preamble *so_far) {
    free(so_far->header_text);
    so_far->header_text = NULL;
    so_far->is_recognised = false;
}

static const char *advice_for(const cli_wish *wish, const char *shown) {
    if (strchr(shown, '|')) {
        return "; fields between bars may need a header";
    }
    const bool takes_sizes = wish->is_events && wish->shape->names[1];
    return takes_sizes ? "; a plain list of sizes needs --offline" : "";
}

static void refuse_titles(preamble *so_far) {
    for (size_t i = 0; i < so_far->count; i++) {
        cli_problem problem = {""};
        const char *shown = so_far->rows[i].shown.text;
        cli_problem_is(&problem, "%s is not %s, nor a title above a header%s", shown,
                       so_far->wish->is_events ? "an event (add or remove)" : "a row of numbers",
                       advice_for(so_far->wish, shown));
        cli_source_refuse(so_far->source, so_far->rows[i].line, problem.text);
    }
    so_far->refused += so_far->count;
    so_far->count = 0;
    forget_header(so_far);
}

static void hold(preamble *so_far, const cli_record *record, row_kind kind) {
    if (so_far->count == CLI_MAX_TITLES) {
        refuse_titles(so_far);
    }
    so_far->rows[so_far->count].line = record->line;
    so_far->rows[so_far->count++].shown = cli_show_record(record);
    forget_header(so_far);
    if (kind != PROSE) {
        so_far->header_text = cli_record_keep(record, &so_far->header);
        so_far->is_recognised = kind == KNOWN_NAMES;
    }
    /* A program that waits for each answer cannot wait to learn whether a row was a title. */
    if (so_far->source->run->answers_all && so_far->source->is_main &&
        (kind == PROSE || (kind == NAMES && so_far->wish->is_events && !so_far->wish->columns))) {
        refuse_titles(so_far);
    }
}

/* Whether the last row held is a header. One with unknown names must look like the row below. */
static bool has_header(preamble *so_far, cli_record *row) {
    const cli_wish *wish = so_far->wish;
    if (!so_far->header_text || so_far->is_recognised) {
        return so_far->is_recognised;
    }
    if (wish->is_events && !wish->columns) {
        return false;
    }
    if (!row) {
        return so_far->header.separator != ' ' || wish->columns;
    }
    cli_record_peek(so_far->source, so_far->header.separator, false, row);
    const bool fits = fits_header(so_far, row) && cli_count_values(wish, row) + wish->is_events > 0;
    const bool heads_columns = so_far->header.separator != ' ' && row->count > 1 &&
                               row->count >= so_far->header.filled / 2;
    cli_record_peek(so_far->source, 0, false, row);
    return fits || heads_columns;
}

static bool is_number_of_column(const char *choice) {
    return choice && cli_is_digit(*choice);
}

/* sqlite3, psql and Markdown put bars between fields, but an id or a note may hold one too. So bars
 * count only where the row makes no sense without them, or where they stand between spaces. Even
 * those are columns to an option that counts columns. */
static bool needs_bars(const preamble *so_far, const cli_record *usual, const cli_record *barred) {
    const cli_wish *wish = so_far->wish;
    const size_t matched = cli_names_matched(wish, usual);
    bool has_number = false;
    for (size_t i = 0; i < usual->filled; i++) {
        const cli_field field = usual->fields[i];
        if (usual->separator == ' ' && cli_is_word(field.text, field.length, "|")) {
            return !is_number_of_column(wish->columns) && !is_number_of_column(wish->id) &&
                   cli_names_matched(wish, barred) >= matched;
        }
        has_number |= cli_is_numeric(field, usual->separator);
    }
    const cli_field last = usual->fields[usual->filled - 1];
    const bool ends_badly = !wish->columns && !wish->id && memchr(last.text, '|', last.length);
    return matched == 0 && !is_event(so_far, usual) && (!has_number || ends_badly) &&
           (usual->filled == 1 || cli_count_values(wish, barred) > 0 || is_event(so_far, barred));
}

/* A name may hold another separator, as in "lo,hi,notes; remarks". The wanted names decide. */
static void recut(const preamble *so_far, cli_record *record) {
    const char suggested = record->separator;
    const size_t matched = cli_names_matched(so_far->wish, record);
    cli_record other = {0};
    for (const char *at = suggested == '\t' ? ";,|" : suggested == ';' ? ",|" : "|"; *at; at++) {
        cli_record line = *record;
        line.separator = *at;
        char *text = cli_record_keep(&line, &other);
        const bool is_better =
            other.size == record->size && other.filled > 1 &&
            (cli_names_matched(so_far->wish, &other) > (matched > 1 ? matched : 1) ||
             (*at == '|' && needs_bars(so_far, record, &other)));
        free(text);
        if (is_better) {
            cli_record_peek(so_far->source, *at, false, record);
            break;
        }
    }
    cli_record_free(&other);
}

/* The row under a header may hold another separator as text, as in Smith; J,1,2. False when the
 * row turns out blank, and no other is buffered. */
static bool recut_under_header(const preamble *so_far, cli_record *record) {
    const char separator = so_far->header.separator;
    if (!so_far->header_text || separator == ' ' || separator == record->separator) {
        return true;
    }
    return (cli_record_peek(so_far->source, separator, false, record) &&
            fits_header(so_far, record) && cli_count_values(so_far->wish, record) > 0) ||
           cli_record_peek(so_far->source, 0, false, record);
}

/* R's write.table quotes its names, and gives the column of row names none. */
static void name_row_names(preamble *so_far, const cli_record *row) {
    cli_record *header = &so_far->header;
    if (so_far->header_text && !so_far->wish->is_events && header->separator == row->separator &&
        header->filled + 1 == row->filled && header->fields[0].is_quoted &&
        row->fields[0].is_quoted) {
        cli_record_shift(header);
    }
}

/* Lays out the columns, carried ones too, and gives a doubt as a warning. False, after an error,
 * when they do not fit. Without a header, a later row may yet do. */
static bool lay_out(cli_source *source, const cli_wish *wish, cli_layout *layout,
                    cli_record *header, const cli_record *row) {
    cli_problem problem = {""};
    const size_t line = header ? header->line : row ? row->line : 0;
    const bool fits = line == 0 || cli_lay_out(layout, wish, header, row, &problem);
    if (fits && problem.text[0]) {
        cli_warn(source->run, source->name, line, "%s", problem.text);
    }
    if (fits && cli_choose_carried(layout, source, wish, header, &problem)) {
        source->has_layout = true;
        return true;
    }
    if (fits || (header && !layout->objects)) {
        return cli_fail_at(source->run, source->name, line, "%s", problem.text);
    }
    free(layout->columns);
    *layout = (cli_layout){.id = DISPERSE_NONE, .objects = layout->objects};
    return cli_source_refuse(source, line, problem.text);
}

/* Settles the layout at a data row, or at the end when that is null. False to go on looking. */
static bool settle(preamble *so_far, cli_layout *layout, cli_record *row) {
    cli_source *source = so_far->source;
    const cli_wish *wish = so_far->wish;
    if (row && !so_far->is_recognised &&
        (so_far->count == 0 || so_far->rows[so_far->count - 1].line < row->comment_line)) {
        cli_record comment = {0};
        const bool is_header = cli_find_commented_header(source, wish, row, &comment);
        const bool is_settled = is_header && lay_out(source, wish, layout, &comment, row);
        cli_record_free(&comment);
        if (is_header) {
            return is_settled;
        }
    }
    if (row) {
        name_row_names(so_far, row);
    }
    if (has_header(so_far, row)) {
        if (row) {
            cli_record_peek(source, so_far->header.separator, false, row);
        }
        return lay_out(source, wish, layout, &so_far->header, row);
    }
    refuse_titles(so_far);
    const bool is_settled = lay_out(source, wish, layout, NULL, row);
    if (is_settled && row) {
        cli_doubt_first_row(source, row);
    }
    return is_settled;
}

/* After --resume the first event may be a removal, which shows no keys for a point. They are then
 * those that --final writes. */
static void expect_point(cli_objects *objects, const cli_record *header, const cli_shape *point) {
    size_t *columns = cli_allocate(header->filled + CLI_MAX_NAMED, sizeof *columns);
    const bool has_none = cli_find_coordinates(header, columns, &(cli_problem){""}) == 0;
    free(columns);
    const size_t dimension = cli_shape_width(point);
    for (size_t axis = 0; has_none && axis < dimension; axis++) {
        const cli_shown name = cli_axis_name("", 0, axis, dimension);
        const char *key = point->names[0] ? point->names[axis] : name.text;
        cli_objects_expect(objects, key, strcspn(key, " "));
    }
}

/* In JSON, the first good object is both the header and the first row. */
static bool read_keys(cli_layout *layout, const cli_wish *wish, cli_source *source) {
    cli_record row = {0};
    size_t refused = 0;
    bool is_settled = false;
    while (!is_settled && cli_objects_peek(layout->objects, true, &row)) {
        if (row.problem) {
            cli_source_refuse(source, row.line, row.problem);
        } else {
            cli_record *header = cli_objects_header(layout->objects);
            if (wish->shape->point && !wish->columns) {
                expect_point(layout->objects, header, wish->shape->point);
            }
            cli_objects_peek(layout->objects, false, &row);
            is_settled = lay_out(source, wish, layout, header, &row);
        }
        source->has_row = is_settled;
        refused += !is_settled;
    }
    layout->refused = refused;
    cli_record_free(&row);
    return is_settled || (!source->run->stopped && lay_out(source, wish, layout, NULL, NULL));
}

bool cli_read_layout(cli_layout *layout, const cli_wish *wish, cli_source *source) {
    preamble so_far = {.source = source, .wish = wish};
    cli_record record = {0};
    bool is_settled = false;
    cli_layout_free(layout);
    layout->objects = cli_objects_open(source, wish->shape);
    if (layout->objects) {
        return read_keys(layout, wish, source);
    }
    if (strncmp(cli_sniff(source), "<?xml", strlen("<?xml")) == 0) {
        return cli_fail_at(source->run, source->name, 1, "this is XML, but CSV or JSON is needed");
    }
    while (!is_settled && cli_record_peek(source, 0, true, &record)) {
        if (!so_far.is_recognised && !record.problem) {
            recut(&so_far, &record);
        }
        if (so_far.count > 0 && is_rule(&record)) {
            cli_record_skip(source, &record);
            continue;
        }
        if (!recut_under_header(&so_far, &record)) {
            continue;
        }
        const row_kind kind = record.problem ? DATA : classify(&so_far, &record);
        if (kind == DATA && !so_far.is_recognised && !wish->is_events && !so_far.has_looked_ahead) {
            so_far.has_looked_ahead = true;
            if (cli_skip_numbered_titles(source, wish)) {
                forget_header(&so_far);
                continue;
            }
        }
        if (kind != DATA) {
            hold(&so_far, &record, kind);
        } else if (record.problem && !so_far.is_recognised) {
            cli_source_refuse(source, record.line, record.problem);
        } else {
            is_settled = settle(&so_far, layout, &record);
        }
        if (!is_settled) {
            so_far.refused += kind == DATA;
            cli_record_skip(source, &record);
        }
    }
    if (!is_settled && !source->run->stopped) {
        settle(&so_far, layout, NULL);
    }
    layout->refused = so_far.refused;
    forget_header(&so_far);
    cli_record_free(&so_far.header);
    cli_record_free(&record);
    return !source->run->stopped;
}
