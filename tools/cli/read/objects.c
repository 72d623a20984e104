#include "read/objects.h"

#include "numbers/numbers.h"
#include "read/ids.h"
#include "read/tokens.h"

#include <stdlib.h>

/* Both lie in the object's text, where a zero byte follows each, or are constants. */
typedef struct member {
    cli_field key, value;
} member;

typedef struct position {
    enum { SEQUENCE, ARRAY, FEATURES } list;
    bool is_first; /* in the list */
    bool is_lines; /* an object of the sequence took one line, so every one must */
    bool is_lost;  /* in the rest of a bad object */
} position;

struct cli_objects {
    cli_source *source;
    const cli_shape *shape;
    position at;
    cli_store store; /* the object's text, which never moves */
    member *members;
    size_t count, capacity;
    size_t line;
    cli_record header;
    size_t header_capacity; /* for its text */
    cli_ids columns;        /* by key */
    bool has_doubted;
};

cli_objects *cli_objects_open(cli_source *source, const cli_shape *shape) {
    const char *text = cli_sniff(source);
    const char next = text[*text ? 1 + strspn(text + 1, " \t\n") : 0];
    if (!next || (*text != '{' && *text != '[') || !strchr(*text == '{' ? "\"}" : "{[]", next)) {
        return NULL;
    }
    cli_objects *objects = cli_allocate(1, sizeof *objects);
    /* Past the limit there is room for a zero byte after every key and value. */
    const cli_store store = {cli_allocate(2, CLI_MAX_LINE), 0, CLI_MAX_LINE};
    *objects = (cli_objects){.source = source, .shape = shape, .store = store};
    source->is_table = true;
    return objects;
}

void cli_objects_free(cli_objects *objects) {
    if (objects) {
        free(objects->store.text);
        free(objects->members);
        cli_record_free(&objects->header);
        cli_ids_free(&objects->columns);
        free(objects);
    }
}

/* Ends the piece of text that began at `start`. */
static cli_field end_piece(cli_store *store, size_t start) {
    store->text[store->used] = '\0';
    return (cli_field){store->text + start, store->used++ - start, .is_json = true};
}

static void add_member(cli_objects *objects, cli_field key, cli_field value) {
    CLI_RESERVE(objects->members, objects->capacity, objects->count + 1);
    objects->members[objects->count++] = (member){key, value};
}

/* The first member from `from` on with this key; null if there is none. */
static member *find(const cli_objects *objects, size_t from, const char *key) {
    for (size_t i = from; i < objects->count; i++) {
        if (strcmp(objects->members[i].key.text, key) == 0) {
            return &objects->members[i];
        }
    }
    return NULL;
}

/* Empty for a member that is null or missing. */
static cli_field value_of(const cli_objects *objects, size_t from, const char *key) {
    const member *found = find(objects, from, key);
    return found ? found->value : (cli_field){.text = ""};
}

static bool starts_with(cli_field value, char bracket) {
    return value.is_typed && *value.text == bracket;
}

/* A collection may name its type after its features, and a row may have "features" of its own. */
static bool opens_features(const cli_objects *objects, cli_source *source) {
    const char *type = value_of(objects, 0, "type").text;
    if (cli_next_token(source) != '[' || *type) {
        return strcmp(type, "FeatureCollection") == 0 && cli_next_token(source) == '[';
    }
    const char *text = cli_buffered(source, strchr(cli_ahead(source), '}') ? 0 : CLI_LONGEST_TOKEN);
    return text[1 + strspn(text + 1, " \t\n")] == '{' &&
           (strstr(text, "\"geometry\"") || strstr(text, "\"properties\""));
}

/* Adds an object's members, or stops inside a collection's features. */
static bool read_members(cli_objects *objects, cli_source *source, bool may_be_collection) {
    cli_store *store = &objects->store;
    if (!cli_take_token(source, '{')) {
        return cli_expected(source, "an object for each row, as pandas' orient=\"records\" writes");
    }
    for (bool is_first = true; cli_json_has_item(source, '}', is_first); is_first = false) {
        size_t start = store->used;
        if (!cli_json_key(source, store)) {
            return false;
        }
        const cli_field key = end_piece(store, start);
        if (may_be_collection && strcmp(key.text, "features") == 0 &&
            opens_features(objects, source)) {
            objects->at = (position){.list = FEATURES, .is_first = true};
            return cli_take_token(source, '[');
        }
        start = store->used;
        const bool is_typed = cli_next_token(source) != '"';
        if (!(is_typed ? cli_json_value(source, store, 2) : cli_json_string(source, store))) {
            return false;
        }
        store->used = is_typed && store->text[start] == 'n' ? start : store->used;
        cli_field value = end_piece(store, start);
        value.is_typed = is_typed;
        value.is_quoted = !is_typed;
        add_member(objects, key, value);
        if (objects->count > CLI_MAX_COLUMNS) {
            return cli_fault(source, source->line, "the object has more than 16,384 keys");
        }
    }
    return cli_is_sound(source);
}

/* Adds the members of a value that is an object, and returns where they start. */
static size_t unfold(cli_objects *objects, cli_field folded) {
    const size_t start = objects->count;
    cli_source inner = {.run = objects->source->run,
                        .text = objects->store.text,
                        .has_ended = true,
                        .is_table = true};
    if (starts_with(folded, '{')) {
        inner.start = (size_t)(folded.text - inner.text);
        inner.whole = inner.end = inner.start + folded.length;
        if (!read_members(objects, &inner, false)) {
            cli_fault(objects->source, objects->line, "%s", inner.fault);
        }
    }
    return start;
}

/* Adds a feature's own column, and gives a property with that key another. */
static void add_own(cli_objects *objects, const char *key, const char *other, unsigned char axes,
                    cli_field value) {
    member *rival = find(objects, 0, key);
    if (rival) {
        rival->key = (cli_field){other, strlen(other), .is_json = true};
    }
    add_member(objects, (cli_field){key, strlen(key), .axes = axes, .is_json = true}, value);
}

/* The item of an array that follows the bracket or comma at `text`. */
static cli_field item_after(const char *text) {
    text += *text != '\0';
    return (cli_field){text, strcspn(text, ",]"), .is_json = true, .is_typed = true};
}

/* A feature's columns are its properties, its id, and its point as lon and lat. */
static void flatten(cli_objects *objects, bool is_feature) {
    const cli_field properties = value_of(objects, 0, "properties");
    const cli_field id = value_of(objects, 0, "id");
    const size_t geometry = is_feature ? unfold(objects, value_of(objects, 0, "geometry")) : 0;
    const cli_field type = value_of(objects, geometry, "type");
    if (type.length > 0 && strcmp(type.text, "Point") != 0) {
        cli_fault(objects->source, objects->line, "the geometry is a %s, where a Point is needed",
                  cli_show_field(type).text);
    }
    const cli_field point = value_of(objects, geometry, "coordinates");
    const cli_field lon = item_after(starts_with(point, '[') ? point.text : "");
    objects->count = 0;
    unfold(objects, properties);
    if (id.length > 0) {
        add_own(objects, "id", "id_in", 0, id);
    }
    add_own(objects, "lon", "lon_in", 1, lon);
    add_own(objects, "lat", "lat_in", 2, item_after(lon.text + lon.length));
}

/* Moves to where the next object should start. False at the end, and after a fault. */
static bool find_object(cli_objects *objects) {
    cli_source *source = objects->source;
    position *at = &objects->at;
    while (at->is_lost && *cli_ahead(source) != '\n' && source->start < source->end) {
        source->start++;
    }
    at->is_lost = false;
    while (cli_is_sound(source)) {
        if (at->list == SEQUENCE && (at->is_lines || !cli_take_token(source, '['))) {
            return cli_next_token(source) != EOF;
        }
        const bool is_first = at->is_first || at->list == SEQUENCE;
        *at = (position){.list = at->list == SEQUENCE ? ARRAY : at->list};
        if (cli_json_has_item(source, ']', is_first)) {
            return true;
        }
        while (at->list == FEATURES && cli_json_has_item(source, '}', false) &&
               cli_json_key(source, NULL)) {
            cli_json_value(source, NULL, 2);
        }
        at->list = cli_is_sound(source) ? SEQUENCE : at->list;
    }
    return false;
}

/* An object without a single plain value is no row, but a table by columns or in a wrapper. */
static bool is_all_nested(const cli_objects *objects) {
    for (size_t i = 0; i < objects->count; i++) {
        const cli_field value = objects->members[i].value;
        if (!starts_with(value, '{') && !starts_with(value, '[')) {
            return false;
        }
    }
    return true;
}

/* Makes the members of the object just read a row's, or none if it was only a collection. */
static void make_row(cli_objects *objects) {
    const char *type = value_of(objects, 0, "type").text;
    const bool is_point = strcmp(type, "Point") == 0 && find(objects, 0, "coordinates");
    const char *fault = NULL;
    if (objects->at.is_first || strcmp(type, "FeatureCollection") == 0) {
        const bool has_features = value_of(objects, 0, "features").length > strlen("[]");
        fault = has_features ? "a FeatureCollection cannot be one row among others" : NULL;
        objects->count = 0;
    } else if (is_point || (find(objects, 0, "geometry") &&
                            (strcmp(type, "Feature") == 0 || find(objects, 0, "properties")))) {
        flatten(objects, !is_point);
    } else if (is_all_nested(objects)) {
        fault = objects->count == 0 ? "the object is empty"
                                    : "the object holds only arrays and objects; " CLI_JSON_ADVICE;
    }
    if (fault) {
        cli_fault(objects->source, objects->line, "%s", fault);
    }
}

/* Reads the next object that is a row, or as far as a fault. False if there is neither. */
static bool read_object(cli_objects *objects) {
    cli_source *source = objects->source;
    position *at = &objects->at;
    for (objects->count = 0; find_object(objects);) {
        const bool is_alone = at->list == SEQUENCE;
        objects->store.used = 0;
        objects->line = source->line;
        source->stays_in_line = at->is_lines;
        const bool is_read = read_members(objects, source, is_alone && !at->is_lines);
        source->stays_in_line = false;
        if (!is_read) {
            break;
        }
        make_row(objects);
        at->is_lines |= is_alone && objects->count > 0 && source->line == objects->line;
        if (objects->count > 0 || source->fault[0]) {
            return true;
        }
    }
    if (source->fault[0] && !source->is_starved) {
        /* A first line that was cut short shows only when the next object starts. */
        const bool is_cut = source->line == objects->line + 1 && *cli_ahead(source) == '{';
        at->is_lost = !is_cut;
        source->fault_line = is_cut && at->list == SEQUENCE ? objects->line : source->fault_line;
        /* While rows are unanswered, an error that stops the run waits its turn. */
        const bool is_fatal = at->list != SEQUENCE || source->fault_line != objects->line;
        source->is_starved = is_fatal && source->must_not_read;
        if (is_fatal && !source->must_not_read) {
            cli_fail_at(source->run, source->name, source->fault_line, "%s", source->fault);
        }
    }
    return source->fault[0];
}

static void add_column(cli_objects *objects, cli_field key) {
    cli_record *header = &objects->header;
    if (!cli_ids_find(&objects->columns, cli_named(key.text, key.length), &(disperse_id){0})) {
        cli_ids_put(&objects->columns, cli_named(key.text, key.length), header->count);
        CLI_RESERVE(header->copied, objects->header_capacity,
                    header->size + key.length + CLI_SCAN_PADDING);
        memset(header->copied + header->size, 0, key.length + CLI_SCAN_PADDING);
        memcpy(header->copied + header->size, key.text, key.length);
        header->size += key.length;
        header->copied[header->size++] = ',';
        CLI_RESERVE(header->fields, header->capacity, header->count + 1);
        header->fields[header->count++] = key;
    }
}

/* The header's text may have moved as it grew. */
static cli_record *finish_header(cli_record *header) {
    header->text = header->copied;
    header->filled = header->count;
    for (size_t i = 0, at = 0; i < header->count; at += header->fields[i++].length + 1) {
        header->fields[i].text = header->text + at;
    }
    return header;
}

void cli_objects_expect(cli_objects *objects, const char *key, size_t length) {
    add_column(objects, (cli_field){key, length, .is_json = true});
    finish_header(&objects->header);
}

cli_record *cli_objects_header(cli_objects *objects) {
    cli_ids_free(&objects->columns);
    objects->header.count = objects->header.size = 0;
    objects->header.separator = ',';
    objects->header.line = objects->line;
    for (size_t i = 0; i < objects->count; i++) {
        add_column(objects, objects->members[i].key);
    }
    return finish_header(&objects->header);
}

/* Streams cannot wait for every key, so one that the first object lacks is not read. */
static void doubt_key(cli_objects *objects, cli_id key) {
    cli_run *run = objects->source->run;
    bool matters = objects->source->carries_all || cli_rank_in(key.text, key.length, "id z") == 0;
    for (size_t i = 0; i < CLI_MAX_NAMED && objects->shape->names[i]; i++) {
        matters |= objects->shape->flags[i] & CLI_OPTIONAL &&
                   cli_rank_in(key.text, key.length, objects->shape->names[i]) != DISPERSE_NONE;
    }
    if (matters && !objects->has_doubted) {
        objects->has_doubted = true;
        cli_warn(run, objects->source->name, objects->line,
                 "the key %s is ignored, since the first object lacks it", cli_show_id(key).text);
    }
}

static void fill_in(cli_objects *objects, cli_record *record) {
    const cli_record *header = &objects->header;
    CLI_RESERVE(record->fields, record->capacity, header->count + 1);
    record->count = record->filled = header->count;
    for (size_t i = 0; i <= header->count; i++) {
        record->fields[i] = (cli_field){.text = "", .is_typed = true};
    }
    for (size_t i = 0; header->count > 0 && i < objects->count; i++) {
        const member *at = &objects->members[i];
        const cli_id key = cli_named(at->key.text, at->key.length);
        disperse_id column = i;
        const cli_field usual = cli_field_at(header, i);
        if ((i >= header->count || usual.length != key.length ||
             memcmp(usual.text, key.text, key.length) != 0) &&
            !cli_ids_find(&objects->columns, key, &column)) {
            doubt_key(objects, key);
            continue;
        }
        if (record->fields[column].is_json) {
            cli_fault(objects->source, objects->line, "the key %s is given twice",
                      cli_show_id(key).text);
        }
        record->fields[column] = at->value;
    }
}

bool cli_objects_peek(cli_objects *objects, bool may_read, cli_record *record) {
    cli_source *source = objects->source;
    if (!source->has_row) {
        const position before = objects->at;
        const size_t start = source->start;
        const size_t line = source->line;
        source->fault[0] = '\0';
        source->must_not_read = !may_read;
        source->has_row = read_object(objects) && !source->is_starved;
        if (source->is_starved) {
            objects->at = before;
            source->start = start;
            source->line = line;
        }
        source->must_not_read = source->is_starved = false;
    }
    if (!source->has_row || source->run->stopped) {
        return false;
    }
    fill_in(objects, record);
    record->names = &objects->header;
    record->separator = ',';
    record->line = objects->line;
    record->size = record->line_count = 0;
    record->problem = source->fault[0] ? source->fault : NULL;
    return true;
}
