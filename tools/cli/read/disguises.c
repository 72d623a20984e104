/* Headers that look like comments, and titles that look like data. */
#include "read/reader.h"

#include <stdlib.h>

static const char phrase_words[] =
    "and or to vs by of in the then against columns coordinates points pairs data values";

static bool is_header(const cli_wish *wish, const cli_record *row, const cli_record *comment) {
    const size_t matched = cli_names_matched(wish, comment);
    const size_t values = cli_count_values(wish->shape, comment);
    /* Between separators, a row may leave out its last cells, and events differ in length. */
    if (comment->filled < row->filled || (comment->filled > row->filled && row->separator == ' ')) {
        return false;
    }
    for (size_t i = 0; matched < comment->filled && i < comment->filled; i++) {
        const cli_field word = comment->fields[i];
        if (comment->separator == ' ' && (values > 0 || cli_field_is(word, phrase_words) ||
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
                     comment->filled == row->filled && cli_count_values(wish->shape, comment) == 0;
    if (cli_names_matched(wish, comment) > 1 &&
        cli_lay_out(&layout, wish, comment, NULL, &(cli_problem){""})) {
        for (size_t i = 1; i < layout.count; i++) {
            is_likely |= layout.columns[i] < layout.columns[i - 1];
        }
    }
    free(layout.columns);
    return is_likely;
}

bool cli_find_commented_header(const cli_wish *wish, const cli_record *row, cli_record *header) {
    bool is_found = false;
    cli_shown doubted = {""};
    cli_record comment = {0};
    for (size_t at = 0; at < row->comment_size; at += comment.size) {
        const char *text = row->comment + at;
        const char *end = memchr(text, '\n', row->comment_size - at);
        cli_record_copy(&comment, text, (size_t)(end + 1 - text), 0, row->comment_line);
        if (comment.problem || comment.filled == 0) {
            continue;
        }
        if (is_header(wish, row, &comment)) {
            cli_record_copy(header, text, comment.size, 0, comment.line);
            is_found = true;
        } else if (!wish->columns && may_be_header(wish, row, &comment)) {
            doubted = cli_show_record(&comment);
        }
    }
    cli_record_free(&comment);
    if (!is_found && doubted.text[0]) {
        cli_warn(wish->source->run, wish->source->name, row->line,
                 "the comment %s is not taken for a header, so columns are read in their order",
                 doubted.text);
    }
    return is_found;
}

/* Whether the source's next row, cut as the header is, has numbers where the header needs them. */
static bool reads_under(const cli_wish *wish, const cli_layout *layout, cli_source source) {
    cli_record row = {0};
    bool reads = cli_record_peek(&source, layout->separator, false, &row);
    for (size_t i = 0; reads && i < layout->count; i++) {
        reads = layout->columns[i] == DISPERSE_NONE ||
                cli_is_value(wish->shape, &row, layout->columns[i]);
    }
    cli_record_free(&row);
    return reads;
}

/* Moves past a row with the wanted names and no numbers. A row of numbers alone, or two rows of one
 * form with numbers, are a table that starts above it. */
static bool pass_header(const cli_wish *wish, cli_source *source, cli_record *record) {
    size_t last_width = 0;
    char last_separator = 0;
    for (size_t i = 0; i < CLI_MAX_TITLES && cli_record_peek(source, 0, false, record); i++) {
        const size_t numeric = cli_count_values(wish->shape, record);
        cli_record_skip(source, record);
        if (record->problem || (numeric > 1 && numeric == record->filled) ||
            (numeric > 0 && record->filled == last_width && record->separator == last_separator)) {
            return false;
        }
        if (numeric == 0 && cli_names_matched(wish, record) > 0) {
            return true;
        }
        last_width = numeric > 0 ? record->filled : 0;
        last_separator = record->separator;
    }
    return false;
}

/* Copies of the source look ahead. They read nothing, and leave the warnings to the source. */
size_t cli_find_header_below(const cli_wish *wish) {
    cli_source titles = *wish->source;
    titles.has_doubted_comment = titles.has_doubted_quote = true;
    cli_source rows = titles;
    cli_record record = {0};
    cli_layout layout = {0};
    bool are_titles = pass_header(wish, &rows, &record) &&
                      cli_lay_out(&layout, wish, &record, NULL, &(cli_problem){""}) &&
                      reads_under(wish, &layout, rows);
    const size_t line = record.line;
    while (are_titles && cli_record_peek(&titles, 0, false, &record) && record.line < line) {
        are_titles = !reads_under(wish, &layout, titles);
        cli_record_skip(&titles, &record);
    }
    free(layout.columns);
    cli_record_free(&record);
    return are_titles ? line : 0;
}
