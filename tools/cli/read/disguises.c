#include "read/disguises.h"

#include <stdlib.h>

static const char phrase_words[] =
    "and or to vs by of in the then against columns coordinates points pairs data values";

bool cli_is_commented_header(const cli_wish *wish, const cli_record *row, cli_record *comment) {
    if (!row->comment || wish->is_events) {
        return false;
    }
    cli_record_cut_comment(row, comment);
    if (comment->problem || comment->filled != row->filled || cli_count_values(wish, comment) > 0) {
        return false;
    }
    const size_t matched = cli_names_matched(wish, comment);
    for (size_t i = 0; matched < comment->filled && i < comment->filled; i++) {
        const cli_field word = comment->fields[i];
        if (cli_rank_in(word.text, word.length, phrase_words) == 0 ||
            (word.length > 0 && word.text[word.length - 1] == ':')) {
            return false;
        }
    }
    return matched > (row->filled > 1 ? 1U : 0U);
}

bool cli_is_numbered_header(const cli_record *record) {
    const cli_field first = record->fields[0];
    const unsigned long start = record->filled > 1 ? strtoul(record->fields[1].text, NULL, 10) : 0;
    for (size_t i = 1; i < record->filled; i++) {
        char digits[24];
        snprintf(digits, sizeof digits, "%lu", start + (unsigned long)(i - 1));
        if (!cli_is_word(record->fields[i].text, record->fields[i].length, digits)) {
            return false;
        }
    }
    const bool has_years = record->filled > 3 && start >= 1900 && start <= 2100;
    return (first.length == 0 && start == 0) ||
           cli_rank_in(first.text, first.length, "id name index") == 0 ||
           (has_years && !cli_is_numeric(first, record->separator));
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
