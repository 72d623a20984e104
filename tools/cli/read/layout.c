/* Choosing the columns: by --columns and --id, else by name, else by position. */
#include "read/layout.h"

#include "options.h"
#include "read/stored.h"

#include <stdlib.h>
#include <string.h>

typedef struct planner {
    cli_layout *layout;
    const cli_wish *wish;
    const cli_record *header, *row;
    size_t width;  /* fields in the file */
    size_t wanted; /* values that no option names, or 0 for any number of a point's */
    size_t needed; /* those of them that are not optional */
    size_t chosen[CLI_MAX_NAMED], chosen_count; /* the columns that options name */
    size_t word; /* beside an event's point, the column of its word; else DISPERSE_NONE */
    cli_problem *problem;
} planner;

cli_wish cli_wish_for(const cli_source *source, const cli_shape *shape) {
    const bool has_options = source->is_main || shape->takes_options;
    return (cli_wish){.run = source->run,
                      .shape = shape,
                      .has_options = has_options,
                      .columns = has_options ? cli_text(source->run, "columns") : NULL,
                      .id = has_options ? cli_text(source->run, "id") : NULL};
}

static bool is_point(const cli_shape *shape) {
    return !shape->names[0] && !shape->options[0];
}

bool cli_wants_coordinates(const cli_shape *shape) {
    shape = shape->point ? shape->point : shape;
    return shape->names[0] ? strstr(shape->names[0], "lon ") != NULL
                           : is_point(shape) && !shape->is_halfspaces;
}

bool cli_is_numbered_header(const cli_shape *shape, const cli_record *record) {
    const cli_field first = record->fields[0];
    const unsigned long start = record->filled > 1 ? strtoul(record->fields[1].text, NULL, 10) : 0;
    for (size_t i = 1; i < record->filled; i++) {
        char digits[24];
        snprintf(digits, sizeof digits, "%lu", start + (unsigned long)(i - 1));
        if (!cli_is_word(record->fields[i].text, record->fields[i].length, digits)) {
            return false;
        }
    }
    const cli_name name = cli_name_of(first);
    const bool heads_ids = cli_rank_in(name.text, strlen(name.text), "id name index unnamed0") == 0;
    const bool has_years = record->filled > 3 && start >= 1900 && start <= 2100 &&
                           !cli_is_numeric(first, record->separator);
    return record->filled > 1 && (start == 0 ? first.length == 0 || heads_ids
                                             : is_point(shape) && (heads_ids || has_years));
}

bool cli_is_value(const cli_wish *wish, cli_field field, char separator) {
    return cli_is_numeric(field, separator) ||
           (cli_is_point(field) && cli_wants_coordinates(wish->shape)) ||
           (cli_shape_count(wish->shape, CLI_TIME | CLI_DURATION) > 0 && cli_is_timelike(field));
}

size_t cli_count_values(const cli_wish *wish, const cli_record *record) {
    size_t count = 0;
    for (size_t i = 0; i < record->filled; i++) {
        count += cli_is_value(wish, record->fields[i], record->separator);
    }
    return count;
}

/* Ends the problem with what would settle it. Only the main input has options for that. */
static bool advise(const planner *plan, const char *option, const char *hint) {
    char *text = plan->problem->text;
    const size_t length = strlen(text);
    const size_t room = sizeof plan->problem->text - length;
    if (plan->wish->has_options) {
        snprintf(text + length, room, "; choose with %s%s%s", option, hint ? ", " : "",
                 hint ? hint : "");
    }
    return false;
}

/* Finds the columns that the shape's options name, which are its last. */
static bool find_chosen(planner *plan) {
    const cli_shape *shape = plan->wish->shape;
    for (size_t at = 0, count = 0; at < CLI_MAX_NAMED; at += count) {
        const char *option = shape->options[at];
        for (count = 1; option && at + count < CLI_MAX_NAMED && shape->options[at + count] &&
                        strcmp(shape->options[at + count], option) == 0;) {
            count++;
        }
        size_t found = 0;
        if (option &&
            !(cli_list_chosen(plan->header, plan->width, option, cli_text(plan->wish->run, option),
                              plan->chosen + plan->chosen_count, &found, count, plan->problem) &&
              (found == count ||
               cli_problem_is(plan->problem, "--%s takes %zu columns", option, count)))) {
            return false;
        }
        plan->chosen_count += found;
    }
    plan->wanted -= plan->chosen_count;
    plan->needed = plan->wanted - cli_shape_count(shape, CLI_OPTIONAL);
    return true;
}

static bool is_chosen(const planner *plan, size_t column) {
    bool is_found = false;
    for (size_t i = 0; i < plan->chosen_count; i++) {
        is_found |= plan->chosen[i] == column;
    }
    return is_found;
}

/* Whether so many columns are what is wanted, with the optional ones or without. */
static bool fits(const planner *plan, size_t count) {
    return cli_shape_width(plan->wish->shape) == 0 || count == plan->wanted ||
           count == plan->needed;
}

/* Moves the values apart where the optional ones are absent, and adds those that options name. */
static void complete_columns(const planner *plan) {
    cli_layout *layout = plan->layout;
    const bool lacks_optional = layout->count < plan->wanted;
    for (size_t at = plan->wanted; lacks_optional && at-- > 0;) {
        const bool is_optional = at < CLI_MAX_NAMED && plan->wish->shape->flags[at] & CLI_OPTIONAL;
        layout->columns[at] = is_optional ? DISPERSE_NONE : layout->columns[--layout->count];
    }
    layout->count = lacks_optional ? plan->wanted : layout->count;
    for (size_t i = 0; i < plan->chosen_count; i++) {
        layout->columns[layout->count++] = plan->chosen[i];
    }
}

/* A list with one name too many includes the id, at the place it has in a row. An event's point may
 * have any length, so there the word and the id are known by their columns. */
static bool take_listed(const planner *plan) {
    cli_layout *layout = plan->layout;
    if (!cli_list_chosen(plan->header, plan->width, "columns", plan->wish->columns, layout->columns,
                         &layout->count, CLI_MAX_DIMENSION + 2, plan->problem)) {
        return false;
    }
    if (plan->word != DISPERSE_NONE) {
        const size_t listed = layout->count;
        layout->count = 0;
        for (const size_t *at = layout->columns; at < layout->columns + listed; at++) {
            layout->columns[layout->count] = *at;
            layout->count += *at != plan->word && *at != layout->id;
        }
    } else if (!fits(plan, layout->count) && fits(plan, layout->count - 1) && !plan->wish->id) {
        const size_t place = plan->wish->is_events ? 1 : 0;
        layout->id = layout->columns[place];
        memmove(layout->columns + place, layout->columns + place + 1,
                (--layout->count - place) * sizeof *layout->columns);
    }
    return fits(plan, layout->count) ||
           cli_problem_is(plan->problem, "--columns lists %zu, but %zu are read", layout->count,
                          plan->wanted);
}

static bool starts_with_text(const planner *plan) {
    return plan->row && !plan->wish->shape->is_halfspaces &&
           !cli_is_value(plan->wish, plan->row->fields[0], plan->row->separator);
}

/* How many values a column of a table without a header holds. */
static size_t values_in(const planner *plan, size_t column) {
    return is_chosen(plan, column) || column == plan->word
               ? 0
               : 1U + (plan->row && cli_is_point(cli_field_at(plan->row, column)) &&
                       cli_wants_coordinates(plan->wish->shape));
}

/* Takes every column but the id's, which may be a first column that is text or one too many. */
static bool take_in_order(const planner *plan) {
    cli_layout *layout = plan->layout;
    const cli_shape *shape = plan->wish->shape;
    size_t spare = 0;
    for (size_t column = 0; column < plan->width; column++) {
        spare += values_in(plan, column);
    }
    const bool has_one_more = !fits(plan, spare) && fits(plan, spare - 1);
    if (layout->id == DISPERSE_NONE && plan->wish->is_events) {
        layout->id = 1;
    } else if (layout->id == DISPERSE_NONE && plan->width > 1 && !is_chosen(plan, 0) &&
               (starts_with_text(plan) || (has_one_more && !shape->never_guesses_id))) {
        layout->id = 0;
        layout->id_guess = has_one_more ? CLI_ID_BY_WIDTH : CLI_ID_BY_TEXT;
    }
    for (size_t column = 0; column < plan->width; column++) {
        /* Whatever follows an event is there to be carried. */
        const bool is_extra = plan->wish->is_events && !plan->header && plan->wanted > 0 &&
                              layout->count == plan->wanted;
        for (size_t i = 0; column != layout->id && !is_extra && i < values_in(plan, column); i++) {
            layout->columns[layout->count++] = column;
        }
    }
    if (has_one_more && layout->id == DISPERSE_NONE) {
        cli_problem_is(
            plan->problem,
            "there are %zu numbers where %zu are read, so the first may or may not be an id", spare,
            spare - 1);
        return advise(plan, "--id 1 or --columns", NULL);
    }
    if (!fits(plan, layout->count)) {
        cli_problem_is(plan->problem, "expected %zu number%s, with or without an id, but found %s",
                       plan->wanted + plan->chosen_count,
                       plan->wanted + plan->chosen_count == 1 ? "" : "s",
                       cli_show_record(plan->header ? plan->header : plan->row).text);
        return advise(plan, "--columns", shape->hint);
    }
    return true;
}

static bool find_named(const planner *plan, size_t value, size_t *column) {
    const cli_shape *shape = plan->wish->shape;
    cli_record header = *plan->header;
    header.fields = cli_allocate(header.filled, sizeof *header.fields);
    for (size_t i = 0; i < header.filled; i++) {
        const bool is_hidden = shape->flags[value] & CLI_UNLESS_CHOSEN && is_chosen(plan, i);
        header.fields[i] = cli_field_at(plan->header, is_hidden ? DISPERSE_NONE : i);
    }
    const bool is_clear = cli_find_named(&header, shape->names[value], column, plan->problem);
    free(header.fields);
    return is_clear;
}

static bool take_named(const planner *plan) {
    cli_layout *layout = plan->layout;
    const cli_shape *shape = plan->wish->shape;
    for (; layout->count < plan->wanted; layout->count++) {
        const char *names = shape->names[layout->count];
        size_t *column = &layout->columns[layout->count];
        if (!find_named(plan, layout->count, column)) {
            return advise(plan, "--columns", NULL);
        }
        if (*column == DISPERSE_NONE && !(shape->flags[layout->count] & CLI_OPTIONAL)) {
            cli_problem_is(plan->problem, "the header %s has no column named %.*s",
                           cli_show_record(plan->header).text, (int)strcspn(names, " ;"), names);
            return advise(plan, "--columns", shape->hint);
        }
    }
    return true;
}

/* Says which columns were taken, as a doubt. */
static void own_up(const planner *plan) {
    enum { LISTED = 4 };
    const size_t *columns = plan->layout->columns;
    const size_t count = plan->layout->count;
    char list[LISTED * (sizeof(cli_shown) + 2)] = "";
    for (size_t i = 0; i < count && i < LISTED; i++) {
        const size_t column = columns[i + 1 < LISTED ? i : count - 1];
        const cli_field name = plan->header->fields[column];
        snprintf(list + strlen(list), sizeof list - strlen(list), "%s%s",
                 i == 0                              ? ""
                 : i + 1 == LISTED && count > LISTED ? " ... "
                                                     : ", ",
                 cli_show(name.text, name.length).text);
    }
    cli_problem_is(plan->problem, "the header lacks the usual names, so the %s taken to be %s",
                   count == 1 ? "only coordinate is" : "coordinates are", list);
    advise(plan, "--columns", NULL);
}

/* Without the usual names, every column is a coordinate, so none may hold text. */
static bool take_features(const planner *plan) {
    if (!take_in_order(plan)) {
        return false;
    }
    const cli_record *row = plan->row;
    for (size_t i = 0; row && i < plan->layout->count; i++) {
        const size_t column = plan->layout->columns[i];
        const cli_field name = plan->header->fields[column];
        if (cli_names_a_label(name)) {
            cli_problem_is(plan->problem, "column %zu (%s) may or may not be a coordinate",
                           column + 1, cli_show(name.text, name.length).text);
            return advise(plan, "--columns", NULL);
        }
        if (column < row->count && !cli_is_numeric(row->fields[column], row->separator)) {
            cli_problem_is(plan->problem,
                           "column %zu (%s) has no number on line %zu, so it is "
                           "unclear which columns are coordinates",
                           column + 1, cli_show(name.text, name.length).text, row->line);
            return advise(plan, "--columns", NULL);
        }
    }
    if (!plan->wish->shape->is_halfspaces &&
        !cli_is_numbered_header(plan->wish->shape, plan->header)) {
        own_up(plan);
    }
    return true;
}

static size_t find_values(const cli_wish *wish, const cli_record *header, size_t *columns,
                          cli_problem *problem) {
    return wish->shape->is_halfspaces ? cli_find_coefficients(header, columns, problem)
                                      : cli_find_coordinates(header, columns, problem);
}

static const char *id_names(const cli_wish *wish) {
    return wish->shape->id_names ? wish->shape->id_names : CLI_NAMES_ID;
}

/* An x without a y, among numbers other than the command's own, may be R's row numbers or one of
 * many features. */
static size_t numbers_beside_x(const planner *plan) {
    const cli_record *row = plan->row;
    size_t numbers = 0;
    for (size_t i = 0; row && i < row->filled && i < plan->width; i++) {
        const cli_field name = plan->header->fields[i];
        numbers += i != plan->layout->id && i != plan->layout->columns[0] &&
                   cli_rank_in(name.text, name.length, "ball count site level parent") != 0 &&
                   cli_is_numeric(row->fields[i], row->separator);
    }
    return plan->wanted == 0 && plan->layout->count == 1 ? numbers : 0;
}

static bool take_point(const planner *plan) {
    cli_layout *layout = plan->layout;
    const size_t count = find_values(plan->wish, plan->header, layout->columns, plan->problem);
    if (count == DISPERSE_NONE) {
        return advise(plan, "--columns", NULL);
    }
    if (count == 0) {
        return take_features(plan);
    }
    layout->count = count;
    if (numbers_beside_x(plan) == 1) {
        own_up(plan);
    } else if (numbers_beside_x(plan) > 1) {
        cli_problem_is(
            plan->problem,
            "the header %s has an x but no y, so it is unclear which columns are coordinates",
            cli_show_record(plan->header).text);
        return advise(plan, "--columns", NULL);
    }
    if (plan->wanted > 0 && count != plan->wanted) {
        cli_problem_is(
            plan->problem, "the header %s names %zu coordinate%s, where the domain has %zu",
            cli_show_record(plan->header).text, count, count == 1 ? "" : "s", plan->wanted);
        return advise(plan, "--columns", NULL);
    }
    return true;
}

static bool find_id(const planner *plan) {
    cli_layout *layout = plan->layout;
    const char *choice = plan->wish->id;
    size_t count = 0;
    if (choice) {
        return cli_list_chosen(plan->header, plan->width, "id", choice, &layout->id, &count, 1,
                               plan->problem);
    }
    if (!plan->header) {
        return true;
    }
    if (!cli_find_named(plan->header, id_names(plan->wish), &layout->id, plan->problem)) {
        return advise(plan, "--id", NULL);
    }
    if (layout->id == DISPERSE_NONE) {
        layout->id = cli_find_likely_id(plan->header);
    }
    return true;
}

static bool take_columns(const planner *plan) {
    cli_layout *layout = plan->layout;
    if (!plan->wish->columns) {
        return !plan->header                                             ? take_in_order(plan)
               : is_point(plan->wish->shape)                             ? take_point(plan)
               : cli_is_numbered_header(plan->wish->shape, plan->header) ? take_in_order(plan)
                                                                         : take_named(plan);
    }
    if (!take_listed(plan)) {
        return false;
    }
    if (layout->id == DISPERSE_NONE && !plan->header) {
        const bool is_text = !cli_is_numeric(plan->row->fields[0], plan->row->separator);
        layout->id = plan->wish->is_events ? 1 : is_text ? 0 : DISPERSE_NONE;
        for (size_t i = 0; i < layout->count; i++) {
            layout->id = layout->columns[i] == layout->id ? DISPERSE_NONE : layout->id;
        }
    }
    return true;
}

/* After its word, an event's point is found as a table's is. */
static bool take_event_point(const planner *plan) {
    cli_layout *layout = plan->layout;
    cli_wish wish = *plan->wish;
    planner point = *plan;
    point.wish = &wish;
    wish.shape = wish.shape->point;
    point.wanted = point.needed = cli_shape_width(wish.shape);
    if (plan->header && !find_named(plan, 0, &point.word)) {
        return false;
    }
    if (point.word == DISPERSE_NONE) {
        /* Without a name it is the first column, or under a header the first that is listed. */
        if (plan->header && wish.columns) {
            cli_list_chosen(plan->header, plan->width, "columns", wish.columns, layout->columns,
                            &(size_t){0}, CLI_MAX_DIMENSION, &(cli_problem){""});
        }
        point.word = layout->columns[0];
    }
    if (plan->header && plan->row &&
        cli_event_word_of(cli_field_at(plan->row, point.word)) != CLI_WORD_ADD) {
        point.row = NULL; /* it has no point to learn from */
    }
    layout->id = layout->id == DISPERSE_NONE && !plan->header ? 1 : layout->id;
    if (layout->id == DISPERSE_NONE) {
        return true; /* for the caller to refuse */
    }
    if (!take_columns(&point)) {
        return false;
    }
    memmove(layout->columns + 1, layout->columns, layout->count++ * sizeof *layout->columns);
    layout->columns[0] = point.word;
    /* A stream that starts with a removal shows no point, and has nothing to remove. */
    if (layout->count == 1 && plan->row &&
        cli_event_word_of(cli_field_at(plan->row, point.word)) == CLI_WORD_REMOVE) {
        const cli_field id = cli_field_at(plan->row, layout->id);
        return cli_problem_is(plan->problem, "the id %s is unknown, since nothing has been added",
                              cli_show(id.text, id.length).text);
    }
    return layout->count > 1 ||
           cli_problem_is(plan->problem, "expected an addition with its point, as in: add a 0 0");
}

static void note_widths(const planner *plan) {
    cli_layout *layout = plan->layout;
    const cli_record *header = plan->header;
    layout->most = plan->width;
    layout->ball = DISPERSE_NONE;
    layout->least = layout->id == DISPERSE_NONE ? 0 : layout->id + 1;
    for (size_t i = 0; i < layout->count; i++) {
        const size_t column = layout->columns[i];
        if (column == DISPERSE_NONE) {
            continue;
        }
        layout->least = column >= layout->least ? column + 1 : layout->least;
        if (header && i < CLI_MAX_NAMED) {
            layout->names[i] = cli_name_of(header->fields[column]);
        }
    }
    /* Between spaces, a missing field would shift those after it. */
    if (layout->separator == ' ') {
        layout->least = plan->width;
    }
    if (!header) {
        return;
    }
    size_t others = header->filled - (layout->id != DISPERSE_NONE);
    for (size_t i = header->filled; i-- > 0;) {
        const cli_field name = header->fields[i];
        others -= others > 0 &&
                  cli_rank_in(name.text, name.length, "z m alt altitude elevation height") == 0;
        if (cli_rank_in(name.text, name.length, CLI_NAMES_EVENT) == 0 && header->filled > 2 &&
            (name.is_json ? layout->id != DISPERSE_NONE : i == 0 && layout->id == 1)) {
            const cli_field id = header->fields[layout->id];
            layout->is_event_log = cli_is_word(id.text, id.length, "id");
            layout->event = i;
        }
    }
    layout->ball = cli_find_chosen(header, 0, "ball", strlen("ball"));
    layout->has_other_columns = others > layout->count;
}

/* Columns of WKT POINTs count where no others have the names of coordinates. */
static void mark_points(cli_record *header, const cli_record *row) {
    size_t column = DISPERSE_NONE;
    cli_find_named(header, CLI_NAMES_Y, &column, &(cli_problem){""});
    for (size_t i = 0; column == DISPERSE_NONE && i < header->filled; i++) {
        header->fields[i].axes = cli_is_point(cli_field_at(row, i)) ? 3 : 0;
    }
}

bool cli_lay_out(cli_layout *layout, const cli_wish *wish, cli_record *header,
                 const cli_record *row, cli_problem *problem) {
    if (header && row && cli_wants_coordinates(wish->shape)) {
        mark_points(header, row);
    }
    const cli_record *first = header ? header : row;
    planner plan = {.layout = layout,
                    .wish = wish,
                    .header = header,
                    .row = row,
                    .width = first->filled,
                    .wanted = cli_shape_width(wish->shape),
                    .word = DISPERSE_NONE,
                    .problem = problem};
    const bool may_be_wider = wish->columns || cli_given(wish->run, "carry");
    const cli_shape *point = wish->shape->point;
    const size_t least = plan.wanted + 1 + (point ? cli_shape_width(point) : 0);
    if (wish->is_events && !header &&
        (plan.width < least || !(may_be_wider || (point && cli_shape_width(point) == 0)))) {
        plan.width = least; /* events differ in length */
    }
    layout->separator = (row ? row : header)->separator;
    layout->columns =
        cli_allocate(2 * (plan.width + CLI_MAX_DIMENSION + CLI_MAX_NAMED), sizeof *layout->columns);
    layout->id = DISPERSE_NONE;
    if (wish->shape->stored) {
        if (!cli_find_stored(header, wish->shape, &layout->id, layout->columns, &layout->count,
                             problem)) {
            return false;
        }
        note_widths(&plan);
        layout->least = plan.width; /* --final fills every column */
        return true;
    }
    if (!find_chosen(&plan) || !find_id(&plan) ||
        !(point ? take_event_point : take_columns)(&plan)) {
        return false;
    }
    if (wish->is_events && layout->id == DISPERSE_NONE) {
        cli_problem_is(problem, "there is no column named id");
        return advise(&plan, "--id", NULL);
    }
    complete_columns(&plan);
    if (layout->count == 0) {
        return cli_problem_is(problem, "there is no column for a coordinate");
    }
    if (layout->count - wish->is_events > CLI_MAX_DIMENSION) {
        return cli_problem_is(problem, "there are %zu coordinates, and the limit is 1,024",
                              layout->count - wish->is_events);
    }
    note_widths(&plan);
    return true;
}

size_t cli_names_matched(const cli_wish *wish, const cli_record *record) {
    cli_problem problem = {""};
    size_t matched = 0;
    size_t column = DISPERSE_NONE;
    if (wish->columns) {
        for (const char *list = wish->columns; *list; list += *list == ',') {
            const size_t length = strcspn(list, ",");
            const bool is_by_number =
                cli_find_chosen(NULL, record->filled, list, length) != DISPERSE_NONE;
            if (is_by_number || cli_find_chosen(record, 0, list, length) == DISPERSE_NONE) {
                return 0;
            }
            matched++;
            list += length;
        }
    } else if (!is_point(wish->shape)) {
        for (size_t i = 0; i < cli_shape_width(wish->shape); i++) {
            const char *option = wish->shape->options[i];
            if (option) {
                const char *list = cli_text(wish->run, option);
                matched += cli_find_chosen(record, 0, list, strcspn(list, ",")) != DISPERSE_NONE &&
                           !cli_is_digit(*list);
                continue;
            }
            cli_find_named(record, wish->shape->names[i], &column, &problem);
            if (column == DISPERSE_NONE && !(wish->shape->flags[i] & CLI_OPTIONAL)) {
                return 0;
            }
            matched += column != DISPERSE_NONE;
        }
    } else {
        size_t *columns = cli_allocate(record->filled + CLI_MAX_NAMED, sizeof *columns);
        matched = find_values(wish, record, columns, &problem);
        matched = matched == DISPERSE_NONE ? 2 : matched;
        free(columns);
    }
    cli_find_named(record, id_names(wish), &column, &problem);
    return matched + (matched > 0 && column != DISPERSE_NONE);
}

bool cli_refuse_width(const cli_layout *layout, const cli_record *row, cli_problem *problem) {
    if (row->problem) {
        return cli_problem_is(problem, "%s", row->problem);
    }
    const char *between = layout->separator == ' '    ? "spaces"
                          : layout->separator == '\t' ? "tabs"
                          : layout->separator == ';'  ? "semicolons"
                          : layout->separator == '|'  ? "bars"
                                                      : "commas";
    const char *advice = layout->id != DISPERSE_NONE && row->filled > layout->most
                             ? "; a field that holds the separator needs quotes"
                         : layout->names[0].text[0] && row->filled == layout->most + 1
                             ? "; a column of row names needs a name in the header"
                             : "";
    return cli_problem_is(problem, "expected %zu column%s between %s, but found %zu in %s%s",
                          layout->most, layout->most == 1 ? "" : "s", between, row->filled,
                          cli_show_record(row).text, advice);
}

void cli_layout_free(cli_layout *layout) {
    cli_objects_free(layout->objects);
    free(layout->columns);
    free(layout->carried);
    free(layout->cargo.bytes);
    *layout = (cli_layout){.id = DISPERSE_NONE};
}
