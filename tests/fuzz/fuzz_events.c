/* The event reader and the table of live ids, checked against a plain list. */
#include "fuzz/reading.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct item {
    char *text;
    size_t length;
    disperse_id handle; /* 0 once removed */
} item;

static bool is_named(const item *held, cli_id id) {
    return id.text && held->length == id.length && memcmp(held->text, id.text, id.length) == 0;
}

static void require_listed(cli_ids *ids, const item *items, size_t count) {
    size_t cursor = 0;
    cli_id id;
    disperse_id handle = 0;
    for (size_t i = 0; i < count; i++) {
        if (items[i].handle != 0) {
            FUZZ_REQUIRE(cli_ids_next(ids, &cursor, &id, &handle));
            FUZZ_REQUIRE(handle == items[i].handle && is_named(&items[i], id));
            FUZZ_REQUIRE(is_named(&items[i], cli_ids_text(ids, handle)));
        }
    }
    FUZZ_REQUIRE(!cli_ids_next(ids, &cursor, &id, &handle));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    cli_run run;
    cli_ids ids = {0};
    item *items = cli_allocate(size, sizeof *items);
    size_t count = 0;
    fuzz_start_run(&run, data, size);
    cli_events *events = cli_events_open(&run, size % 2 ? CLI_NAMES_RADIUS : NULL, &ids);
    for (cli_event event; cli_events_next(events, &event);) {
        size_t at = 0;
        while (at < count && !(items[at].handle != 0 && is_named(&items[at], event.id))) {
            at++;
        }
        FUZZ_REQUIRE(event.id.length > 0 && isfinite(event.size) && event.is_add == (at == count));
        if (event.is_add) {
            const disperse_id handle = event.size < 0 ? 0 : count + 1; /* some are rejected */
            items[count++] =
                (item){cli_copy(event.id.text, event.id.length), event.id.length, handle};
            cli_ids_put(&ids, event.id, handle);
        } else {
            FUZZ_REQUIRE(event.handle == items[at].handle);
            items[at].handle = event.is_resize ? event.handle : 0;
        }
        require_listed(&ids, items, count);
    }
    cli_events_close(events);
    cli_finish(&run);
    cli_ids_free(&ids);
    while (count > 0) {
        free(items[--count].text);
    }
    free(items);
    return 0;
}
