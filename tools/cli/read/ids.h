/* The text ids that are live, each with the library's id for it. Memory follows their number. */
#ifndef CLI_READ_IDS_H
#define CLI_READ_IDS_H

#include "basics.h"

/* Starts as zeros. Ids that it returns are valid until the next cli_ids_put. */
typedef struct cli_ids {
    struct cli_id_entry *entries; /* in order of arrival; removed ones stay until a rebuild */
    size_t count, capacity;
    char *text;
    size_t text_capacity;
    uint64_t *by_text;   /* hash tables of 2 * capacity slots */
    uint32_t *by_handle; /* made at the first cli_ids_text */
} cli_ids;

void cli_ids_free(cli_ids *ids);

/* For the two below, which take the id apart so that it stays in registers. */
bool cli_ids_seek(const cli_ids *ids, const char *text, size_t length, bool takes,
                  disperse_id *handle);

static inline bool cli_ids_find(const cli_ids *ids, cli_id id, disperse_id *handle) {
    return cli_ids_seek(ids, id.text, id.length, false, handle);
}

/* Finds an id and removes it. */
static inline bool cli_ids_take(cli_ids *ids, cli_id id, disperse_id *handle) {
    return cli_ids_seek(ids, id.text, id.length, true, handle);
}

/* Adds an id as the latest, in place of any with the same text. */
void cli_ids_put(cli_ids *ids, cli_id id, disperse_id handle);

/* The text for one of the library's ids, or CLI_NO_ID. */
cli_id cli_ids_text(cli_ids *ids, disperse_id handle);

/* Steps through the ids in order of arrival, passing over those whose handle is 0. *cursor starts
 * at 0. */
bool cli_ids_next(const cli_ids *ids, size_t *cursor, cli_id *id, disperse_id *handle);

#endif
