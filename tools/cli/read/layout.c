/* Choosing the columns: by --columns and --id, else by name, else by position. */
#include "read/layout.h"

#include "options.h"

#include <stdlib.h>

typedef struct planner {
    cli_layout *layout;
    const cli_wish *wish;
    const cli_shape *shape; /* the wish's, or the point of its events */
    const cli_record *header, *row;
    size_t wanted; /* values that no option names, or 0 for any number of a point's */
    size_t chosen[CLI_MAX_NAMED], chosen_count; /* the columns that options name */
    size_t word; /* beside an event's point, the column of its word; else DISPERSE_NONE */
    cli_problem *problem;
    const char *remedy, *hint; /* the options that would settle the problem, or null */
} planner;

static bool list_columns(const planner *plan, const char *option, size_t *columns, size_t *count,
                         size_t limit) {
    return cli_list_chosen(plan->header, plan->layout->most, option,
                           cli_text(plan->wish->source->run, option), columns, count, limit,
                           plan->problem);
}

static bool is_among(size_t column, const size_t *columns, size_t count) {
    bool is_found = false;
    for (size_t i = 0; i < count; i++) {
        is_found |= columns[i] == column;
    }
    return is_found;
}

static bool is_chosen(const planner *plan, size_t column) {
    return is_among(column, plan->chosen, plan->chosen_count);
}

/* Finds the columns that the shape's options name, which are its last. */
static bool find_chosen(planner *plan) {
    const char *const *options = plan->shape->options;
    for (size_t at = 0, count = 1; at < CLI_MAX_NAMED; at++) {
        if (!options[at]) {
            continue;
        }
        if (at + 1 < CLI_MAX_NAMED && options[at + 1] &&
            strcmp(options[at], options[at + 1]) == 0) {
            count++;
            continue;
        }
        size_t found = 0;
        if (!list_columns(plan, options[at], plan->chosen + plan->chosen_count, &found, count)) {
            return false;
        }
        if (found < count) {
            return cli_problem_is(plan->problem, "--%s takes %zu columns", options[at], count);
        }
        plan->chosen_count += count;
        plan->wanted -= count;
        count = 1;
    }
    return true;
}

static bool find_id(planner *plan) {
    size_t *id = &plan->layout->id;
    if (plan->wish->id) {
        return list_columns(plan, "id", id, &(size_t){0}, 1);
    }
    if (plan->header && !cli_find_named(plan->header, plan->wish->id_names, id, plan->problem)) {
        plan->remedy = "--id";
        return false;
    }
    *id = plan->header && *id == DISPERSE_NONE ? cli_find_likely_id(plan->header) : *id;
    return true;
}

/* Whether so many columns are what is wanted, with the optional ones or without. */
static bool fits(const planner *plan, size_t count) {
    return cli_shape_width(plan->shape) == 0 || count == plan->wanted ||
           count == plan->wanted - cli_shape_count(plan->shape, CLI_OPTIONAL);
}

/* A list with one name too many includes the id, at the place it has in a row. An event's point may
 * have any length, so there the word and the id are known by their columns. */
static bool take_listed(const planner *plan) {
    cli_layout *layout = plan->layout;
    size_t listed = 0;
    if (!list_columns(plan, "columns", layout->columns, &listed, CLI_MAX_DIMENSION + 2)) {
        return false;
    }
    const size_t place = plan->wish->is_events ? 1 : 0;
    const bool has_word = plan->word != DISPERSE_NONE;
    const bool has_id =
        !has_word && !plan->wish->id && !fits(plan, listed) && fits(plan, listed - 1);
    for (size_t i = 0; i < listed; i++) {
        const size_t column = layout->columns[i];
        if (has_id && i == place) {
            layout->id = column;
        } else if (!has_word || (column != plan->word && column != layout->id)) {
            layout->columns[layout->count++] = column;
        }
    }
    if (layout->id == DISPERSE_NONE && !plan->header &&
        !is_among(place, layout->columns, layout->count) &&
        (plan->wish->is_events || !cli_is_numeric(plan->row->fields[0], plan->row->separator))) {
        layout->id = place;
    }
    return fits(plan, layout->count) ||
           cli_problem_is(plan->problem, "--columns lists %zu, but %zu are read", layout->count,
                          plan->wanted);
}

/* How many values a column of a table without a header holds. */
static size_t values_in(const planner *plan, size_t column) {
    if (is_chosen(plan, column) || column == plan->word) {
        return 0;
    }
    return 1U + (plan->row && cli_wants_coordinates(plan->shape) &&
                 cli_read_point(cli_field_at(plan->row, column), NULL));
}

/* Takes every column but the id's, which may be a first column that is text or one too many. */
static bool take_in_order(planner *plan) {
    cli_layout *layout = plan->layout;
    const cli_shape *shape = plan->shape;
    size_t spare = 0;
    for (size_t column = 0; column < layout->most; column++) {
        spare += values_in(plan, column);
    }
    const bool has_one_more = !fits(plan, spare) && fits(plan, spare - 1);
    const bool starts_with_text =
        plan->row && !shape->is_halfspaces && !cli_is_value(shape, plan->row, 0);
    if (layout->id == DISPERSE_NONE && plan->wish->is_events) {
        layout->id = 1;
    } else if (layout->id == DISPERSE_NONE && layout->most > 1 && !is_chosen(plan, 0) &&
               (starts_with_text || (has_one_more && !shape->never_guesses_id))) {
        layout->id = 0;
        layout->id_guess = has_one_more ? CLI_ID_BY_WIDTH : CLI_ID_BY_TEXT;
    }
    if (has_one_more && layout->id == DISPERSE_NONE) {
        plan->remedy = "--id 1 or --columns";
        return cli_problem_is(
            plan->problem,
            "there are %zu numbers where %zu are read, so the first may or may not be an id", spare,
            spare - 1);
    }
    /* Whatever follows an event is there to be carried. */
    const bool stops = plan->wish->is_events && !plan->header && plan->wanted > 0;
    for (size_t column = 0; column < layout->most && !(stops && layout->count == plan->wanted);
         column++) {
        for (size_t i = 0; column != layout->id && i < values_in(plan, column); i++) {
            layout->columns[layout->count++] = column;
        }
    }
    if (fits(plan, layout->count)) {
        return true;
    }
    const size_t expected = plan->wanted + plan->chosen_count;
    plan->hint = shape->hint;
    return cli_problem_is(
        plan->problem, "expected %zu number%s, with or without an id, but found %s", expected,
        expected == 1 ? "" : "s", cli_show_record(plan->header ? plan->header : plan->row).text);
}

static bool find_named(const planner *plan, size_t value, size_t *column) {
    cli_record header = *plan->header;
    header.fields = cli_allocate(header.filled, sizeof *header.fields);
    for (size_t i = 0; i < header.filled; i++) {
        const bool is_hidden = plan->shape->flags[value] & CLI_UNLESS_CHOSEN && is_chosen(plan, i);
        header.fields[i] = cli_field_at(plan->header, is_hidden ? DISPERSE_NONE : i);
    }
    const bool is_clear = cli_find_named(&header, plan->shape->names[value], column, plan->problem);
    free(header.fields);
    return is_clear;
}

static bool take_named(planner *plan) {
    for (cli_layout *layout = plan->layout; layout->count < plan->wanted; layout->count++) {
        const char *names = plan->shape->names[layout->count];
        size_t *column = &layout->columns[layout->count];
        if (!find_named(plan, layout->count, column)) {
            return false;
        }
        if (*column == DISPERSE_NONE && !(plan->shape->flags[layout->count] & CLI_OPTIONAL)) {
            plan->hint = plan->shape->hint;
            return cli_problem_is(plan->problem, "the header %s has no column named %.*s",
                                  cli_show_record(plan->header).text, (int)strcspn(names, " ;"),
                                  names);
        }
    }
    return true;
}

/* Says which columns were taken, as a doubt. */
static void own_up(const planner *plan) {
    enum { LISTED = 4 };
    const size_t count = plan->layout->count;
    char list[LISTED * (sizeof(cli_shown) + 2)] = "";
    char *end = list;
    for (size_t i = 0; i < count && i < LISTED; i++) {
        const size_t at = i + 1 < LISTED ? i : count - 1;
        end = cli_append(end, i == 0 ? "" : at == i ? ", " : " ... ");
        end = cli_append(end, cli_show_field(plan->header->fields[plan->layout->columns[at]]).text);
    }
    cli_problem_is(plan->problem, "the header lacks the usual names, so the %s taken to be %s",
                   count == 1 ? "only coordinate is" : "coordinates are", list);
}

/* Without the usual names, every column is a coordinate, so none may hold text. */
static bool take_features(planner *plan) {
    if (!take_in_order(plan)) {
        return false;
    }
    const cli_record *row = plan->row;
    for (size_t i = 0; row && i < plan->layout->count; i++) {
        const size_t column = plan->layout->columns[i];
        const cli_field name = plan->header->fields[column];
        if (cli_names_a_label(name)) {
            return cli_problem_is(plan->problem, "column %zu (%s) may or may not be a coordinate",
                                  column + 1, cli_show_field(name).text);
        }
        if (column < row->count && !cli_is_numeric(row->fields[column], row->separator)) {
            return cli_problem_is(plan->problem,
                                  "column %zu (%s) has no number on line %zu, so it is "
                                  "unclear which columns are coordinates",
                                  column + 1, cli_show_field(name).text, row->line);
        }
    }
    if (!plan->shape->is_halfspaces && !cli_is_numbered_header(plan->shape, plan->header)) {
        own_up(plan);
    }
    return true;
}

/* An x without a y, among numbers other than the command's own, may be R's row numbers or one of
 * many features. */
static bool check_lone_x(const planner *plan) {
    const cli_record *row = plan->row;
    size_t numbers = 0;
    for (size_t i = 0; row && i < row->filled && i < plan->layout->most; i++) {
        numbers += i != plan->layout->id && i != plan->layout->columns[0] &&
                   !cli_field_is(plan->header->fields[i], "ball count site level parent") &&
                   cli_is_numeric(row->fields[i], row->separator);
    }
    if (numbers == 1) {
        own_up(plan);
    }
    return numbers <= 1 ||
           cli_problem_is(
               plan->problem,
               "the header %s has an x but no y, so it is unclear which columns are coordinates",
               cli_show_record(plan->header).text);
}

static bool take_point(planner *plan) {
    const size_t count = cli_find_coordinates(plan->header, plan->shape->is_halfspaces,
                                              plan->layout->columns, plan->problem);
    if (count == 0 || count == DISPERSE_NONE) {
        return count == 0 && take_features(plan);
    }
    plan->layout->count = count;
    if (plan->wanted == 0) {
        return count > 1 || check_lone_x(plan);
    }
    return count == plan->wanted ||
           cli_problem_is(
               plan->problem, "the header %s names %zu coordinate%s, where the domain has %zu",
               cli_show_record(plan->header).text, count, count == 1 ? "" : "s", plan->wanted);
}

static bool take_columns(planner *plan) {
    if (plan->wish->columns) {
        return take_listed(plan);
    }
    plan->remedy = "--columns";
    if (plan->header && cli_shape_is_point(plan->shape)) {
        return take_point(plan);
    }
    const bool has_names = plan->header && !cli_is_numbered_header(plan->shape, plan->header);
    return has_names ? take_named(plan) : take_in_order(plan);
}

/* After its word, an event's point is found as a table's is. */
static bool take_event_point(planner *plan) {
    cli_layout *layout = plan->layout;
    const cli_record *row = plan->row;
    if (plan->header && !find_named(plan, 0, &plan->word)) {
        return false;
    }
    if (plan->word == DISPERSE_NONE) {
        /* Without a name it is the first column, or under a header the first that is listed. */
        if (plan->header && plan->wish->columns &&
            !list_columns(plan, "columns", layout->columns, &(size_t){0}, CLI_MAX_DIMENSION + 2)) {
            return false;
        }
        plan->word = layout->columns[0];
    }
    const cli_event_word word =
        row ? cli_event_word_of(cli_field_at(row, plan->word)) : CLI_WORD_OTHER;
    plan->row = plan->header && word != CLI_WORD_ADD ? NULL : row; /* it has no point to show */
    plan->shape = plan->shape->point;
    plan->wanted = cli_shape_width(plan->shape);
    layout->id = layout->id == DISPERSE_NONE && !plan->header ? 1 : layout->id;
    if (layout->id == DISPERSE_NONE) {
        return true; /* for the caller to refuse */
    }
    if (!take_columns(plan)) {
        return false;
    }
    if (layout->count == 0) {
        plan->remedy = NULL;
        return word == CLI_WORD_REMOVE
                   ? cli_problem_is(plan->problem,
                                    "the id %s is unknown, since nothing has been added",
                                    cli_show_field(cli_field_at(row, layout->id)).text)
                   : cli_problem_is(plan->problem,
                                    "expected an addition with its point, as in: add a 0 0");
    }
    memmove(layout->columns + 1, layout->columns, layout->count++ * sizeof *layout->columns);
    layout->columns[0] = plan->word;
    return true;
}

/* Moves the values apart where the optional ones are absent, and adds those that options name. */
static void complete_columns(const planner *plan) {
    cli_layout *layout = plan->layout;
    if (layout->count < plan->wanted) {
        for (size_t at = plan->wanted; at-- > 0;) {
            const bool is_optional = at < CLI_MAX_NAMED && plan->shape->flags[at] & CLI_OPTIONAL;
            layout->columns[at] = is_optional ? DISPERSE_NONE : layout->columns[--layout->count];
        }
        layout->count = plan->wanted;
    }
    for (size_t i = 0; i < plan->chosen_count; i++) {
        layout->columns[layout->count++] = plan->chosen[i];
    }
}

static bool choose(planner *plan) {
    cli_layout *layout = plan->layout;
    const bool is_events = plan->wish->is_events;
    if (!find_chosen(plan) || !find_id(plan) ||
        !(plan->shape->point ? take_event_point : take_columns)(plan)) {
        return false;
    }
    if (is_events && layout->id == DISPERSE_NONE) {
        plan->remedy = "--id";
        return cli_problem_is(plan->problem, "there is no column named id");
    }
    complete_columns(plan);
    if (layout->count == 0) {
        return cli_problem_is(plan->problem, "there is no column for a coordinate");
    }
    return layout->count - is_events <= CLI_MAX_DIMENSION ||
           cli_problem_is(plan->problem, "there are %zu coordinates, and the limit is 1,024",
                          layout->count - is_events);
}

/* Events differ in length, so without a header the first does not say how wide they may be. */
static size_t width_of_events(const cli_wish *wish, const cli_record *row) {
    const cli_shape *point = wish->shape->point;
    const size_t least = cli_shape_width(wish->shape) + 1 + (point ? cli_shape_width(point) : 0);
    const bool may_be_wider = wish->columns || cli_given(wish->source->run, "carry") ||
                              (point && cli_shape_width(point) == 0);
    return may_be_wider && row->filled > least ? row->filled : least;
}

/* --final fills every column, and between spaces a missing field would shift those after it. */
static size_t least_width(const cli_layout *layout, const cli_shape *shape) {
    size_t least = layout->id == DISPERSE_NONE ? 0 : layout->id + 1;
    for (size_t i = 0; i < layout->count; i++) {
        const size_t column = layout->columns[i];
        least = column != DISPERSE_NONE && column >= least ? column + 1 : least;
    }
    return shape->stored || layout->separator == ' ' ? layout->most : least;
}

bool cli_lay_out(cli_layout *layout, const cli_wish *wish, cli_record *header,
                 const cli_record *row, cli_problem *problem) {
    const cli_shape *shape = wish->shape;
    const cli_record *first = header ? header : row;
    /* Columns of WKT POINTs count where no others have the names of coordinates. */
    if (header && row && cli_wants_coordinates(shape) && !cli_has_named(header, CLI_NAMES_Y)) {
        for (size_t i = 0; i < header->filled; i++) {
            header->fields[i].axes = cli_read_point(cli_field_at(row, i), NULL) ? 3 : 0;
        }
    }
    const size_t width = wish->is_events && !header ? width_of_events(wish, first) : first->filled;
    *layout = (cli_layout){.separator = first->separator, .id = DISPERSE_NONE, .most = width};
    if (header && row) {
        layout->separator = row->separator; /* a header in a comment may have another */
    }
    layout->columns =
        cli_allocate(2 * (width + CLI_MAX_DIMENSION + CLI_MAX_NAMED), sizeof *layout->columns);
    planner plan = {layout,
                    wish,
                    shape,
                    header,
                    row,
                    cli_shape_width(shape),
                    .word = DISPERSE_NONE,
                    .problem = problem};
    const bool is_found =
        shape->stored ? cli_find_stored(header ? header : &(cli_record){0}, shape, &layout->id,
                                        layout->columns, &layout->count, problem)
                      : choose(&plan);
    const size_t length = strlen(problem->text);
    if (length > 0 && plan.remedy && wish->has_options) {
        snprintf(problem->text + length, sizeof problem->text - length, "; choose with %s%s%s",
                 plan.remedy, plan.hint ? ", " : "", plan.hint ? plan.hint : "");
    }
    layout->least = least_width(layout, shape);
    return is_found;
}
