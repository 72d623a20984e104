#include "read/disguises.h"

#include <stdlib.h>
#include <string.h>

static const char phrase_words[] =
    "and or to vs by of in the then against columns coordinates points pairs data values";

static bool is_header(const cli_wish *wish, const cli_record *row, const cli_record *comment) {
    const size_t matched = cli_names_matched(wish, comment);
    const size_t values = cli_count_values(wish, comment);
    /* Between separators, a row may leave out its last cells, and events differ in length. */
    if (comment->filled < row->filled || (comment->filled > row->filled && row->separator == ' ')) {
        return false;
    }
    for (size_t i = 0; matched < comment->filled && i < comment->filled; i++) {
        const cli_field word = comment->fields[i];
        if (comment->separator == ' ' &&
            (values > 0 || cli_rank_in(word.text, word.length, phrase_words) == 0 ||
             (word.length > 0 && word.text[word.length - 1] == ':'))) {
            return false;
        }
    }
    const bool heads_ids = !wish->shape->names[0] && comment->separator == row->separator &&
                           comment->separator != ' ' && comment->filled == row->filled &&
                           values == 0 && cli_find_likely_id(comment) == 0;
    return heads_ids || (matched > (row->filled > 1 ? 1U : 0U) &&
                         (comment->filled <= row->count || comment->separator == row->separator));
}

/* Whether a comment is cut as the row is, or names the columns in another order than is assumed. */
static bool may_be_header(const cli_wish *wish, const cli_record *row, cli_record *comment) {
    cli_layout layout = {0};
    bool is_likely = comment->separator == row->separator && row->separator != ' ' &&
                     comment->filled == row->filled && cli_count_values(wish, comment) == 0;
    if (cli_names_matched(wish, comment) > 1 &&
        cli_lay_out(&layout, wish, comment, NULL, &(cli_problem){""})) {
        for (size_t i = 1; i < layout.count; i++) {
            is_likely |= layout.columns[i] < layout.columns[i - 1];
        }
    }
    cli_layout_free(&layout);
    return is_likely;
}

bool cli_find_commented_header(cli_source *source, const cli_wish *wish, const cli_record *row,
                               cli_record *comment) {
    size_t best = DISPERSE_NONE;
    cli_shown doubted = {""};
    for (size_t at = 0; at < row->comment_size; at += comment->size) {
        cli_record_cut_comment(row, at, 0, comment);
        if (comment->problem || comment->filled == 0) {
            continue;
        }
        if (is_header(wish, row, comment)) {
            best = at;
        } else if (!wish->columns && may_be_header(wish, row, comment)) {
            doubted = cli_show_record(comment);
        }
    }
    if (best != DISPERSE_NONE) {
        cli_record_cut_comment(row, best, 0, comment);
    } else if (doubted.text[0]) {
        cli_warn(source->run, source->name, row->line,
                 "the comment %s is not taken for a header, so columns are read in their order",
                 doubted.text);
    }
    return best != DISPERSE_NONE;
}

/* pandas heads its index with nothing, and without the index counts its columns from 0. */
void cli_doubt_first_row(cli_source *source, const cli_record *row) {
    const char *next = row->text + row->size;
    bool is_count = row->filled > 1;
    for (size_t i = 0; i < row->filled && is_count; i++) {
        const size_t length = strcspn(next, (const char[]){row->separator, '\n', '\0'});
        is_count = strspn(row->fields[i].text, "0123456789") == row->fields[i].length &&
                   strtoul(row->fields[i].text, NULL, 10) == i && memchr(next, '.', length);
        next += length + (next[length] == row->separator);
    }
    if (is_count || row->fields[0].length == 0) {
        cli_warn(source->run, source->name, row->line,
                 "%s is read as a row; if it is a header, give its columns names",
                 cli_show_record(row).text);
    }
}

/* Whether the source's next row, cut as the header is, has numbers where the header needs them. */
static bool reads_under(const cli_wish *wish, const cli_layout *layout, cli_source *source,
                        cli_record *row) {
    if (!cli_record_peek(source, layout->separator, false, row)) {
        return false;
    }
    for (size_t i = 0; i < layout->count; i++) {
        const size_t column = layout->columns[i];
        if (column != DISPERSE_NONE &&
            !cli_is_value(wish, cli_field_at(row, column), row->separator)) {
            return false;
        }
    }
    return true;
}

/* Moves to a row with the wanted names and no numbers. A row of numbers alone, or two rows of one
 * form with numbers, are a table that starts above it. */
static bool find_header_ahead(cli_source *source, const cli_wish *wish, cli_record *record) {
    size_t last_width = 0;
    char last_separator = 0;
    for (size_t i = 0; i < CLI_MAX_TITLES && cli_record_peek(source, 0, false, record); i++) {
        const size_t numeric = cli_count_values(wish, record);
        if (record->problem || (numeric > 1 && numeric == record->filled) ||
            (numeric > 0 && record->filled == last_width && record->separator == last_separator)) {
            return false;
        }
        if (numeric == 0 && cli_names_matched(wish, record) > 0) {
            return true;
        }
        last_width = numeric > 0 ? record->filled : 0;
        last_separator = record->separator;
        cli_record_skip(source, record);
    }
    return false;
}

bool cli_skip_numbered_titles(cli_source *source, const cli_wish *wish) {
    const size_t start = source->start;
    const size_t line = source->line;
    cli_record record = {0};
    cli_layout layout = {0};
    cli_problem problem = {""};
    bool are_titles = find_header_ahead(source, wish, &record) &&
                      cli_lay_out(&layout, wish, &record, NULL, &problem);
    const size_t header_line = source->line;
    if (are_titles) {
        cli_record_skip(source, &record);
        are_titles = reads_under(wish, &layout, source, &record);
    }
    source->start = start;
    source->line = line;
    while (are_titles && cli_record_peek(source, 0, false, &record) && record.line < header_line) {
        const size_t next_start = source->start + record.size;
        const size_t next_line = source->line + record.line_count;
        are_titles = !reads_under(wish, &layout, source, &record);
        source->start = next_start;
        source->line = next_line;
    }
    source->start = are_titles ? source->start : start;
    source->line = are_titles ? source->line : line;
    cli_layout_free(&layout);
    cli_record_free(&record);
    return are_titles && header_line > line;
}
