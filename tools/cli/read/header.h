/* Finding columns by the names in a header. */
#ifndef CLI_READ_HEADER_H
#define CLI_READ_HEADER_H

#include "read/cells.h"

#define CLI_NAMES_ID "id; identifier uid uuid; name; label; key; ball"
#define CLI_NAMES_EVENT "event action op operation"

/* A column's name, reduced as shape.h describes. */
typedef struct cli_name {
    char text[32];
} cli_name;

cli_name cli_name_of(cli_field field);

/* Sets *column to the column with the best of `names`, or to DISPERSE_NONE. False, with the
 * problem, when two are equally good. A doubt is written as a problem too, with true. */
bool cli_find_named(const cli_record *header, const char *names, size_t *column,
                    cli_problem *problem);

bool cli_has_named(const cli_record *header, const char *names);

/* Whether the field, reduced to a name, is one of the words. */
bool cli_is_named(cli_field field, const char *words);

/* Where no column has an id's usual names: the first that is called store_id, fid or the like, or
 * a first column of row names. DISPERSE_NONE if there is none. */
size_t cli_find_likely_id(const cli_record *header);

/* Whether a column is called what ids and classes are, and so holds no coordinate. */
bool cli_names_a_label(cli_field field);

/* Finds a point's columns by their usual names, or a half-space's: a1 to ak or a point's, and b.
 * Returns how many, which is 0 when there are none and DISPERSE_NONE after a problem. `columns` has
 * room for every field and CLI_MAX_NAMED more. */
size_t cli_find_coordinates(const cli_record *header, bool is_halfspace, size_t *columns,
                            cli_problem *problem);

/* The column that the user chose by number, or else by name; DISPERSE_NONE if there is none among
 * the first `width`. `header` may be null. */
size_t cli_find_chosen(const cli_record *header, size_t width, const char *choice, size_t length);

/* The columns in an option's list of names, numbers and ranges such as 2-9. False, with the
 * problem, when one is missing or there are more than `limit`. */
bool cli_list_chosen(const cli_record *header, size_t width, const char *option, const char *list,
                     size_t *columns, size_t *count, size_t limit, cli_problem *problem);

/* Finds the id and a shape's `stored` columns, by their exact names. False, with the problem, when
 * one is missing. `columns` has room for two points and CLI_MAX_NAMED more. */
bool cli_find_stored(const cli_record *header, const cli_shape *shape, size_t *id, size_t *columns,
                     size_t *count, cli_problem *problem);

#endif
