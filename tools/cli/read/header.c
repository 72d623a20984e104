#include "read/header.h"

#include <stdlib.h>

/* Words that say nothing about which column is meant. */
static const char filler_words[] =
    "time at coord coords coordinate centre center centroid pos position point window bound "
    "circle disk disc value decimal dd deg degrees m km cm mm px metres meters s sec seconds ms";

static const char date_words[] = "date datetime timestamp ts dt utc local day";

static bool is_word_byte(char byte) {
    return cli_is_letter(byte) || cli_is_digit(byte) || (unsigned char)byte >= 0x80;
}

/* A word also ends where a capital follows a small letter, as in startTime. */
static size_t word_length(const char *text, size_t limit) {
    size_t length = 0;
    while (length < limit && is_word_byte(text[length]) &&
           !(length > 0 && text[length - 1] >= 'a' && cli_lower(text[length]) != text[length])) {
        length++;
    }
    return length;
}

static bool opens_bracket(const char *text, size_t limit) {
    return *text == '(' || *text == '[' || (limit >= 3 && memcmp(text, "\xEF\xBC\x88", 3) == 0);
}

static cli_name reduce(cli_field field, bool keeps_fillers) {
    size_t end = 1;
    while (end < field.length && !opens_bracket(field.text + end, field.length - end)) {
        end++;
    }
    cli_name name = {""};
    size_t size = 0;
    for (size_t at = 0; at < end && at < field.length;) {
        const size_t length = word_length(field.text + at, end - at);
        if (keeps_fillers || cli_rank_in(field.text + at, length, filler_words) != 0) {
            for (size_t i = 0; i < length && size + 1 < sizeof name.text; i++) {
                name.text[size++] = cli_lower(field.text[at + i]);
            }
        }
        at += length > 0 ? length : 1;
    }
    return name;
}

cli_name cli_name_of(cli_field field) {
    const cli_name name = reduce(field, false);
    return name.text[0] ? name : reduce(field, true);
}

bool cli_is_named(cli_field field, const char *words) {
    const cli_name name = cli_name_of(field);
    return cli_rank_in(name.text, strlen(name.text), words) == 0;
}

/* The rank in `names` of the first of a field's words that is among `words`. */
static size_t rank_by_word(cli_field field, const char *words, const char *names) {
    for (size_t at = 0; at < field.length;) {
        const size_t length = word_length(field.text + at, field.length - at);
        if (cli_rank_in(field.text + at, length, words) == 0) {
            return cli_rank_in(field.text + at, length, names);
        }
        at += length > 0 ? length : 1;
    }
    return DISPERSE_NONE;
}

/* A geometry's column ranks first. A name that needs its fillers dropped ranks below the same name
 * without any, and one such as stop_lat or start_date ranks below them all. */
enum { AS_A_PART = 100 };

static size_t rank_of(cli_field field, const char *names) {
    if ((field.axes & 1 && strstr(names, "lon ")) || (field.axes & 2 && strstr(names, "lat "))) {
        return 0;
    }
    const cli_name name = cli_name_of(field);
    const size_t length = strlen(name.text);
    const size_t rank = cli_rank_in(name.text, length, names);
    if (rank != DISPERSE_NONE) {
        return 1 + 2 * rank + (strcmp(name.text, reduce(field, true).text) != 0);
    }
    for (size_t stem = 1;
         stem < length && (strstr(names, CLI_NAMES_START) || strstr(names, CLI_NAMES_END));
         stem++) {
        if (cli_rank_in(name.text + stem, length - stem, date_words) == 0 &&
            cli_rank_in(name.text, stem, names) != DISPERSE_NONE) {
            return AS_A_PART;
        }
    }
    return rank_by_word(field, "lon lng longitude lat latitude", names) != DISPERSE_NONE
               ? AS_A_PART
               : DISPERSE_NONE;
}

bool cli_has_named(const cli_record *header, const char *names) {
    for (size_t i = 0; i < header->filled; i++) {
        if (rank_of(header->fields[i], names) != DISPERSE_NONE) {
            return true;
        }
    }
    return false;
}

static const char *lower_ranks(const char *names) {
    return strchr(names, ';') + 1;
}

/* Beside lon and lat, an x or a y on its own is something else, such as R's row numbers. */
static bool yields_to_pair(const cli_record *header, const char *names) {
    return (strcmp(names, CLI_NAMES_X) == 0 || strcmp(names, CLI_NAMES_Y) == 0) &&
           !(cli_has_named(header, "x") && cli_has_named(header, "y")) &&
           cli_has_named(header, lower_ranks(CLI_NAMES_X)) &&
           cli_has_named(header, lower_ranks(CLI_NAMES_Y));
}

bool cli_find_named(const cli_record *header, const char *names, size_t *column,
                    cli_problem *problem) {
    const char *accepted = yields_to_pair(header, names) ? lower_ranks(names) : names;
    size_t best = DISPERSE_NONE;
    size_t rival = DISPERSE_NONE;
    size_t part = DISPERSE_NONE;
    *column = DISPERSE_NONE;
    for (size_t i = 0; i < header->filled; i++) {
        const size_t rank = rank_of(header->fields[i], accepted);
        part = rank == AS_A_PART ? i : part;
        if (rank < best) {
            best = rank;
            *column = i;
            rival = DISPERSE_NONE;
        } else if (rank == best && best != DISPERSE_NONE) {
            rival = i;
        }
    }
    /* lat_deg is likelier than lat_min, but may be only a part of the latitude. */
    const bool is_doubtful = rival == DISPERSE_NONE && part != DISPERSE_NONE && best > 0 &&
                             best % 2 == 0 && part != *column;
    rival = is_doubtful ? part : rival;
    if (rival == DISPERSE_NONE) {
        return true;
    }
    cli_problem_is(problem, "columns %zu (%s) and %zu (%s) could both be %.*s%s", *column + 1,
                   cli_show_field(header->fields[*column]).text, rival + 1,
                   cli_show_field(header->fields[rival]).text, (int)strcspn(names, " ;"), names,
                   is_doubtful ? ", and only the former is read" : "");
    return is_doubtful;
}

static bool names_an_id(cli_field field) {
    static const char words[] = "id fid gid objectid";
    return rank_by_word(field, words, words) == 0;
}

size_t cli_find_likely_id(const cli_record *header) {
    for (size_t i = 0; i < header->filled; i++) {
        if (names_an_id(header->fields[i])) {
            return i;
        }
    }
    /* pandas and R leave the column of row names without a name, or give it one of these. */
    const cli_field first = header->fields[0];
    const bool is_frame =
        header->separator == '|' && header->count > header->filled && header->text[1] != ' ';
    return (first.length == 0 && !is_frame) || cli_field_is(first, "#") ||
                   rank_of(first, "index unnamed0 row rowname no") != DISPERSE_NONE
               ? 0
               : DISPERSE_NONE;
}

bool cli_names_a_label(cli_field field) {
    return names_an_id(field) ||
           rank_of(field, CLI_NAMES_ID "; index unnamed0 class target cluster") != DISPERSE_NONE;
}

/* Digits as a number; DISPERSE_NONE for other text and past the limit on columns. */
static size_t read_ordinal(const char *text, size_t length) {
    size_t number = 0;
    for (size_t i = 0; i < length; i++) {
        if (!cli_is_digit(text[i]) || number > CLI_MAX_COLUMNS) {
            return DISPERSE_NONE;
        }
        number = 10 * number + (size_t)(text[i] - '0');
    }
    return length > 0 ? number : DISPERSE_NONE;
}

/* Finds x1 to xk, or x0 to xk, in any order, where `letter` is x. */
static size_t find_numbered(const cli_record *header, char letter, size_t *columns,
                            cli_problem *problem) {
    size_t *places = cli_allocate(header->filled + 1, sizeof *places); /* column + 1 */
    size_t count = 0;
    for (size_t i = 0; i < header->filled; i++) {
        const cli_name name = cli_name_of(header->fields[i]);
        const size_t number = name.text[0] == letter
                                  ? read_ordinal(name.text + 1, strlen(name.text + 1))
                                  : DISPERSE_NONE;
        count += number != DISPERSE_NONE;
        if (number <= header->filled) {
            places[number] = i + 1;
        }
    }
    const size_t first = places[0] == 0;
    size_t found = 0;
    for (; found < count && places[first + found] > 0; found++) {
        columns[found] = places[first + found] - 1;
    }
    free(places);
    if (count > 1 && found < count) {
        cli_problem_is(problem, "the columns %c1, %c2 and so on skip or repeat a number", letter,
                       letter);
        return DISPERSE_NONE;
    }
    return count > 1 ? count : 0;
}

static size_t find_point(const cli_record *header, size_t *columns, cli_problem *problem) {
    static const char *const axes[] = {CLI_NAMES_X, CLI_NAMES_Y, "z"};
    size_t count = 0;
    /* Without its partner, a word such as "long" is no sign of a coordinate. */
    if (!cli_has_named(header, "x") && !cli_has_named(header, CLI_NAMES_Y)) {
        return find_numbered(header, 'x', columns, problem);
    }
    for (size_t axis = 0; axis < CLI_LENGTH(axes) && (axis == 0 || count > 0); axis++) {
        size_t column = DISPERSE_NONE;
        if (!cli_find_named(header, axes[axis], &column, problem)) {
            return DISPERSE_NONE;
        }
        if (column != DISPERSE_NONE && (axis < 2 || !header->fields[columns[0]].axes)) {
            columns[count++] = column;
        }
    }
    return count > 0 ? count : find_numbered(header, 'x', columns, problem);
}

size_t cli_find_coordinates(const cli_record *header, bool is_halfspace, size_t *columns,
                            cli_problem *problem) {
    size_t count = is_halfspace ? find_numbered(header, 'a', columns, problem) : 0;
    count = count > 0 ? count : find_point(header, columns, problem);
    if (!is_halfspace || count == 0 || count == DISPERSE_NONE) {
        return count;
    }
    if (!cli_find_named(header, "b; rhs", &columns[count], problem)) {
        return DISPERSE_NONE;
    }
    return columns[count] == DISPERSE_NONE ? 0 : count + 1;
}

size_t cli_find_chosen(const cli_record *header, size_t width, const char *choice, size_t length) {
    for (; length > 0 && *choice == ' '; length--) {
        choice++;
    }
    const size_t number = read_ordinal(choice, length);
    if (number >= 1 && number <= width) {
        return number - 1;
    }
    char *word = cli_copy(choice, length);
    const cli_name wanted = reduce((cli_field){.text = word, .length = length}, true);
    size_t exact = DISPERSE_NONE;
    size_t near = DISPERSE_NONE;
    size_t near_count = 0;
    for (size_t i = header ? header->filled : 0; i-- > 0;) {
        const cli_field field = header->fields[i];
        if (cli_is_word(field.text, field.length, word) ||
            (field.axes == 3 && cli_rank_in(word, length, "lon lat") == 0)) {
            exact = i;
        }
        if (wanted.text[0] && strcmp(reduce(field, true).text, wanted.text) == 0) {
            near = i;
            near_count++;
        }
    }
    free(word);
    return exact != DISPERSE_NONE || near_count != 1 ? exact : near;
}

/* Whether the choice is a range such as 2-9 within `width`. Sets its ends, counted from 0. */
static bool find_range(size_t width, const char *choice, size_t length, size_t *first,
                       size_t *last) {
    const size_t dash = strcspn(choice, "-");
    const size_t from = dash < length ? read_ordinal(choice, dash) : 0;
    const size_t to = dash < length ? read_ordinal(choice + dash + 1, length - dash - 1) : 0;
    *first = from - 1;
    *last = to - 1;
    return from >= 1 && from <= to && to <= width;
}

bool cli_list_chosen(const cli_record *header, size_t width, const char *option, const char *list,
                     size_t *columns, size_t *count, size_t limit, cli_problem *problem) {
    for (*count = 0;; list++) {
        /* Where one column is wanted, its name may hold commas. */
        const size_t length = strcspn(list, limit > 1 ? "," : "");
        size_t first = cli_find_chosen(header, width, list, length);
        size_t last = first;
        if (first == DISPERSE_NONE && !find_range(width, list, length, &first, &last)) {
            const cli_shown shown = cli_show(list, length);
            return header ? cli_problem_is(problem, "--%s: the header %s has no column %s", option,
                                           cli_show_record(header).text, shown.text)
                          : cli_problem_is(problem,
                                           "--%s: there is no column %s among %zu without a header",
                                           option, shown.text, width);
        }
        if (*count + (last - first) >= limit) {
            return cli_problem_is(problem, "--%s lists more than the limit of %zu", option, limit);
        }
        while (first <= last) {
            columns[(*count)++] = first++;
        }
        list += length;
        if (!*list) {
            return true;
        }
    }
}
