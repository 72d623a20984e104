/* Telling titles, the header and the first data row apart. */
#include "options.h"
#include "read/reader.h"
#include "read/tokens.h"

#include <stdlib.h>

typedef enum row_kind { PROSE, NAMES, KNOWN_NAMES, DATA } row_kind;

/* The rows so far that are not data. They are titles if a header follows, and errors if not. */
typedef struct preamble {
    cli_reader *reader;
    const cli_wish *wish;
    struct {
        size_t line;
        cli_shown shown;
    } rows[CLI_MAX_TITLES];
    size_t count;
    row_kind last;     /* PROSE too when there is none */
    cli_record header; /* the last of them that had names */
} preamble;

static bool is_event(const preamble *so_far, const cli_record *record) {
    const size_t places = so_far->last != PROSE || so_far->wish->columns ? record->filled : 1;
    const cli_event_word end = so_far->last == KNOWN_NAMES ? CLI_WORD_OTHER : CLI_WORD_ERROR;
    bool is_found = false;
    for (size_t i = 0; i < places; i++) {
        is_found |= cli_event_word_of(record->fields[i]) < end;
    }
    return is_found;
}

/* Whether a row with some numbers has too few to be data, as "Delivery windows 2024" has. */
static bool is_prose(const cli_wish *wish, const cli_record *record, size_t numeric) {
    const size_t wanted = cli_shape_width(wish->shape) - cli_shape_count(wish->shape, CLI_OPTIONAL);
    const bool has_words = record->separator == ' ' || record->separator == '|';
    return !wish->columns && !wish->id && !cli_is_value(wish->shape, record, 0) &&
           (numeric + 1 == record->filled ? numeric == 1 && wanted > 1 : has_words);
}

/* Whether the row reads as a row of the table that the last one heads. */
static bool fits_header(const preamble *so_far, const cli_record *record) {
    const cli_record *header = &so_far->header;
    return so_far->last != PROSE && header->separator == record->separator &&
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

static row_kind classify(const preamble *so_far, const cli_record *record) {
    const cli_wish *wish = so_far->wish;
    if (record->problem || (wish->is_events && is_event(so_far, record))) {
        return DATA;
    }
    const bool is_recognised = so_far->last == KNOWN_NAMES;
    const size_t numeric = wish->is_events ? 0 : cli_count_values(wish->shape, record);
    const size_t matched = numeric < record->filled ? cli_names_matched(wish, record) : 0;
    if (matched > (numeric > 0 && !wish->columns ? 1U : 0U) && !(numeric > 0 && is_recognised)) {
        return KNOWN_NAMES;
    }
    /* A title may mention the names, as "Plot of x" does. */
    const bool follows_sentence = numeric == 0 && so_far->header.separator == ' ' &&
                                  so_far->header.filled > 1 && record->separator != ' ';
    if ((is_recognised && !follows_sentence) || fits_header(so_far, record)) {
        return DATA;
    }
    if (numeric == 0) {
        return is_broken_row(wish, record) ? PROSE : NAMES;
    }
    return cli_is_numbered_header(wish->shape, record) ? NAMES
           : is_prose(wish, record, numeric)           ? PROSE
                                                       : DATA;
}

static void refuse_titles(preamble *so_far) {
    const cli_wish *wish = so_far->wish;
    const bool takes_sizes = wish->is_events && wish->shape->names[1];
    for (size_t i = 0; i < so_far->count; i++) {
        cli_problem problem;
        const char *shown = so_far->rows[i].shown.text;
        cli_problem_is(&problem, "%s is not %s, nor a title above a header%s", shown,
                       wish->is_events ? "an event such as add or remove" : "a row of numbers",
                       strchr(shown, '|') ? "; fields between bars may need a header"
                       : takes_sizes      ? "; a plain list of sizes needs --offline"
                                          : "");
        cli_source_refuse(wish->source, so_far->rows[i].line, problem.text);
    }
    so_far->reader->refused += so_far->count;
    so_far->count = 0;
    so_far->last = PROSE;
}

static void hold(preamble *so_far, const cli_record *record, row_kind kind) {
    const cli_wish *wish = so_far->wish;
    if (so_far->count == CLI_MAX_TITLES) {
        refuse_titles(so_far);
    }
    so_far->rows[so_far->count].line = record->line;
    so_far->rows[so_far->count++].shown = cli_show_record(record);
    so_far->last = kind;
    if (kind != PROSE) {
        cli_record_copy(&so_far->header, record->text, record->size, record->separator,
                        record->line);
    }
    /* A program that waits for each answer cannot wait to learn whether a row was a title. */
    if (wish->source->run->answers_all && wish->source->is_main &&
        (kind == PROSE || (kind == NAMES && wish->is_events && !wish->columns))) {
        refuse_titles(so_far);
    }
}

/* Whether the last row held is a header. One with unknown names must look like the row below. */
static bool has_header(const preamble *so_far, const cli_record *row) {
    const cli_wish *wish = so_far->wish;
    const cli_record *header = &so_far->header;
    if (so_far->last != NAMES || (wish->is_events && !wish->columns)) {
        return so_far->last == KNOWN_NAMES;
    }
    if (!row) {
        return header->separator != ' ' || wish->columns;
    }
    cli_record below = {0};
    cli_record_copy(&below, row->text, row->size, header->separator, row->line);
    const bool fits = fits_header(so_far, &below) &&
                      (wish->is_events || cli_count_values(wish->shape, &below) > 0);
    const bool heads_columns =
        header->separator != ' ' && below.count > 1 && below.count >= header->filled / 2;
    cli_record_free(&below);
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
        if (usual->separator == ' ' && cli_field_is(usual->fields[i], "|")) {
            return !is_number_of_column(wish->columns) && !is_number_of_column(wish->id) &&
                   cli_names_matched(wish, barred) >= matched;
        }
        has_number |= cli_is_numeric(usual->fields[i], usual->separator);
    }
    const cli_field last = usual->fields[usual->filled - 1];
    const bool ends_badly = !wish->columns && !wish->id && memchr(last.text, '|', last.length);
    return matched == 0 && !is_event(so_far, usual) && (!has_number || ends_badly) &&
           (usual->filled == 1 || cli_count_values(wish->shape, barred) > 0 ||
            is_event(so_far, barred));
}

/* A name may hold another separator, as in "lo,hi,notes; remarks". The wanted names decide. */
static void recut(const preamble *so_far, cli_record *record) {
    const char suggested = record->separator;
    const size_t matched = cli_names_matched(so_far->wish, record);
    cli_record other = {0};
    for (const char *at = suggested == '\t' ? ";,|" : suggested == ';' ? ",|" : "|"; *at; at++) {
        cli_record_copy(&other, record->text, record->size, *at, record->line);
        if (other.size == record->size && other.filled > 1 &&
            (cli_names_matched(so_far->wish, &other) > (matched > 1 ? matched : 1) ||
             (*at == '|' && needs_bars(so_far, record, &other)))) {
            cli_record_peek(so_far->wish->source, *at, false, record);
            break;
        }
    }
    cli_record_free(&other);
}

/* The row under a header may hold another separator as text, as in Smith; J,1,2. False when the
 * row turns out blank, and no other is buffered. */
static bool recut_under_header(const preamble *so_far, cli_record *record) {
    const char separator = so_far->header.separator;
    if (so_far->last == PROSE || separator == ' ' || separator == record->separator) {
        return true;
    }
    return (cli_record_peek(so_far->wish->source, separator, false, record) &&
            fits_header(so_far, record) && cli_count_values(so_far->wish->shape, record) > 0) ||
           cli_record_peek(so_far->wish->source, 0, false, record);
}

/* R's write.table quotes its names, and gives the column of row names none. */
static void name_row_names(cli_record *header, const cli_record *row) {
    if (header->separator == row->separator && header->filled + 1 == row->filled &&
        header->fields[0].is_quoted && row->fields[0].is_quoted) {
        CLI_RESERVE(header->fields, header->capacity, header->count + 1);
        memmove(header->fields + 1, header->fields, header->count++ * sizeof *header->fields);
        header->fields[0] = (cli_field){.text = ""};
        header->filled++;
    }
}

/* Settles the layout at a data row, or at the end when that is null. False to go on looking. */
static bool settle(preamble *so_far, cli_record *row) {
    const cli_wish *wish = so_far->wish;
    cli_record *header = &so_far->header;
    if (row && so_far->last != KNOWN_NAMES &&
        (so_far->count == 0 || so_far->rows[so_far->count - 1].line < row->comment_line) &&
        cli_find_commented_header(wish, row, header)) {
        return cli_settle_columns(so_far->reader, header, row);
    }
    if (row && so_far->last != PROSE && !wish->is_events) {
        name_row_names(header, row);
    }
    if (has_header(so_far, row)) {
        if (row) {
            cli_record_peek(wish->source, header->separator, false, row);
        }
        return cli_settle_columns(so_far->reader, header, row);
    }
    refuse_titles(so_far);
    const bool is_settled = cli_settle_columns(so_far->reader, NULL, row);
    if (is_settled && row) {
        cli_doubt_first_row(wish->source, row);
    }
    return is_settled;
}

static void read_preamble(cli_reader *reader) {
    cli_source *source = reader->wish.source;
    cli_record *row = &reader->row;
    preamble so_far = {.reader = reader, .wish = &reader->wish};
    size_t header_line = 0; /* below titles with numbers */
    bool may_look_ahead = !reader->wish.is_events;
    bool is_settled = false;
    while (!is_settled && cli_record_peek(source, 0, true, row)) {
        const bool is_recognised = so_far.last == KNOWN_NAMES;
        if (!is_recognised && !row->problem) {
            recut(&so_far, row);
        }
        if (row->line < header_line || (so_far.count > 0 && is_rule(row))) {
            cli_record_skip(source, row);
            continue;
        }
        if (!recut_under_header(&so_far, row)) {
            continue;
        }
        const row_kind kind = classify(&so_far, row);
        if (kind == DATA && !is_recognised && may_look_ahead) {
            may_look_ahead = false;
            header_line = cli_find_header_below(&reader->wish);
        }
        if (row->line < header_line) {
            so_far.last = PROSE;
        } else if (kind != DATA) {
            hold(&so_far, row, kind);
        } else {
            is_settled = row->problem && !is_recognised
                             ? cli_source_refuse(source, row->line, row->problem)
                             : settle(&so_far, row);
            reader->refused += !is_settled;
        }
        if (!is_settled) {
            cli_record_skip(source, row);
        }
    }
    if (!is_settled && !source->run->stopped) {
        settle(&so_far, NULL);
    }
    cli_record_free(&so_far.header);
}

/* After --resume the first event may be a removal, which shows no keys for a point. They are then
 * those that --final writes. */
static void expect_point(cli_objects *objects, const cli_record *header, const cli_shape *point) {
    const size_t dimension = cli_count_coordinates(point, header) > 0 ? 0 : cli_shape_width(point);
    for (size_t axis = 0; axis < dimension; axis++) {
        const cli_shown name = cli_axis_name("", 0, axis, dimension);
        const char *key = point->names[0] ? point->names[axis] : name.text;
        cli_objects_expect(objects, key, strcspn(key, " "));
    }
}

/* In JSON, the first good object is both the header and the first row. */
static void read_keys(cli_reader *reader) {
    const cli_wish *wish = &reader->wish;
    cli_record *row = &reader->row;
    for (; cli_objects_peek(reader->objects, true, row); reader->refused++) {
        if (row->problem) {
            cli_source_refuse(wish->source, row->line, row->problem);
        } else {
            cli_record *header = cli_objects_header(reader->objects);
            if (wish->shape->point && !wish->columns) {
                expect_point(reader->objects, header, wish->shape->point);
            }
            cli_objects_peek(reader->objects, false, row);
            if (cli_settle_columns(reader, header, row)) {
                return;
            }
        }
        cli_record_skip(wish->source, row);
    }
    if (!wish->source->run->stopped) {
        cli_settle_columns(reader, NULL, NULL);
    }
}

void cli_reader_start(cli_reader *reader, cli_source *source, const cli_shape *shape,
                      bool is_events) {
    const char mark = "\0.,"[cli_choice(source->run, "decimal")];
    *reader = (cli_reader){.wish = cli_wish_for(source, shape, is_events),
                           .objects = cli_objects_open(source, shape),
                           .decimals = {.mark = mark, .is_sure = mark != 0, .is_fixed = mark != 0},
                           .ball = DISPERSE_NONE,
                           .watches_times = cli_shape_count(shape, CLI_TIME) > 0};
    if (reader->objects) {
        read_keys(reader);
    } else if (strncmp(cli_sniff(source), "<?xml", strlen("<?xml")) == 0) {
        cli_fail_at(source->run, source->name, 1, "this is XML, but CSV or JSON is needed");
    } else {
        read_preamble(reader);
    }
    reader->count = reader->refused;
}
