/* Lines cut into fields. A record is one line, or several where a quoted field holds line ends. */
#ifndef CLI_READ_RECORD_H
#define CLI_READ_RECORD_H

#include "read/source.h"

enum { CLI_MAX_LINE = 1 << 20, CLI_MAX_COLUMNS = 1 << 14 };

/* Without its quotes and the blanks round it. */
typedef struct cli_field {
    const char *text;
    size_t length;
    uint16_t before, after; /* bytes of those blanks that are inside its quotes */
    unsigned char axes; /* in a header, if the column is a geometry's: 1 for x, 2 for y, or both */
    bool is_quoted;
    bool is_json;  /* it has no guarding apostrophe */
    bool is_typed; /* JSON other than a string; null has no text */
} cli_field;

/* Starts as zeros. Its text lies in the source, unless it is a copy. */
typedef struct cli_record {
    cli_field *fields;
    size_t count, capacity;
    size_t filled;  /* fields up to the last that is not empty */
    char separator; /* a space stands for any run of blanks */
    const char *text;
    size_t size; /* bytes, with the last \n */
    size_t line, line_count;
    const char *problem;            /* why it could not be cut, or null */
    const struct cli_record *names; /* in JSON, the keys */
    char *copied;                   /* its own text, or null */
    char *unescaped;
    size_t unescaped_capacity;
    char *comment; /* those above the first row, each from after its # to its \n; or null */
    size_t comment_size, comment_capacity, comment_line;
} cli_record;

void cli_record_free(cli_record *record);

/* Shows the next record that is neither blank nor a comment, without moving past it. A `separator`
 * of 0 means whichever the record suggests. False at the end, once the run has stopped, and when
 * the record is not all buffered unless `may_read`. Reading invalidates earlier records. */
bool cli_record_peek(cli_source *source, char separator, bool may_read, cli_record *record);

static inline void cli_record_skip(cli_source *source, const cli_record *record) {
    source->has_row = false;
    source->start += record->size;
    source->line += record->line_count;
}

/* Makes *copy a record of these whole lines that outlives them. `separator` is as for a peek. */
void cli_record_copy(cli_record *copy, const char *text, size_t size, char separator, size_t line);

/* Warns, once, that the comment on the source's line may be a row. */
void cli_doubt_comment(cli_source *source, const char *shown);

/* The length of the WKT POINT that starts here, or 0. Sets where its coordinates start. */
size_t cli_point_length(const char *text, const char **inside);

/* Whether a line is a comment, a Markdown code fence, the hint that tells Excel the separator, the
 * count of rows that psql ends with, or the +---+ that frames a table. */
bool cli_is_remark(const char *text);

cli_shown cli_show_record(const cli_record *record);

static inline cli_shown cli_show_field(cli_field field) {
    return cli_show(field.text, field.length);
}

/* Whether the field is one of the words, which have spaces between them, in any case. */
static inline bool cli_field_is(cli_field field, const char *words) {
    return cli_rank_in(field.text, field.length, words) == 0;
}

/* An empty field for a column that the record lacks. */
static inline cli_field cli_field_at(const cli_record *record, size_t column) {
    return column < record->count ? record->fields[column] : (cli_field){.text = ""};
}

/* The field as an id: with the blanks in its quotes, without the apostrophe that guards a formula.
 */
static inline cli_id cli_field_id(cli_field field, bool is_raw) {
    field.text -= field.before;
    field.length += field.before + field.after;
    const size_t guard = !is_raw && !field.is_json && field.length > 1 && field.text[0] == '\'' &&
                         cli_starts_formula(field.text[1]);
    return cli_named(field.text + guard, field.length - guard);
}

#endif
