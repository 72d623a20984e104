#include "read/objects.h"

#include "numbers/numbers.h"
#include "read/ids.h"
#include "read/json.h"

#include <stdlib.h>
#include <string.h>

/* Offsets in the object's text, where a zero byte follows each piece. */
typedef struct member {
    size_t key, key_length, value, length;
    bool is_typed;
    unsigned char axes;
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
    cli_output text;
    member *members;
    size_t count, capacity;
    size_t line;
    cli_record header;
    cli_output names; /* the header's text */
    cli_ids columns;  /* by key */
    bool has_doubted;
};

cli_objects *cli_objects_open(cli_source *source, const cli_shape *shape) {
    const char *text = cli_sniff(source);
    const char next = text[*text ? 1 + strspn(text + 1, " \t\n") : 0];
    if (!next || (*text != '{' && *text != '[') || !strchr(*text == '{' ? "\"}" : "{[]", next)) {
        return NULL;
    }
    cli_objects *objects = cli_allocate(1, sizeof *objects);
    *objects = (cli_objects){.source = source, .shape = shape};
    source->is_table = true;
    return objects;
}

void cli_objects_free(cli_objects *objects) {
    if (objects) {
        free(objects->text.buffer);
        free(objects->members);
        free(objects->names.buffer);
        cli_record_free(&objects->header);
        cli_ids_free(&objects->columns);
        free(objects);
    }
}

/* Ends the piece of text that began at `start`, and returns its length. */
static size_t end_piece(cli_output *text, size_t start) {
    memset(cli_output_room(text, CLI_SCAN_PADDING), 0, CLI_SCAN_PADDING);
    return text->used++ - start;
}

static void add_member(cli_objects *objects, member added) {
    CLI_RESERVE(objects->members, objects->capacity, objects->count + 1);
    objects->members[objects->count++] = added;
}

static void rename_member(cli_objects *objects, member *renamed, const char *key) {
    renamed->key = objects->text.used;
    cli_output_write(&objects->text, key, strlen(key));
    renamed->key_length = end_piece(&objects->text, renamed->key);
}

/* The first member from `from` on with this key; null if there is none. */
static member *find(const cli_objects *objects, size_t from, const char *key) {
    for (size_t i = from; i < objects->count; i++) {
        if (strcmp(objects->text.buffer + objects->members[i].key, key) == 0) {
            return &objects->members[i];
        }
    }
    return NULL;
}

/* "" for a member that is null or missing. Valid until the text grows. */
static const char *value_of(const cli_objects *objects, size_t from, const char *key) {
    const member *found = find(objects, from, key);
    return found ? objects->text.buffer + found->value : "";
}

/* A collection may name its type after its features, and a row may have "features" of its own. */
static bool opens_features(const cli_objects *objects, cli_source *source) {
    const char *type = value_of(objects, 0, "type");
    if (cli_next_token(source) != '[' || *type) {
        return strcmp(type, "FeatureCollection") == 0 && cli_next_token(source) == '[';
    }
    const char *text = cli_buffered(source, strchr(cli_ahead(source), '}') ? 0 : CLI_LONGEST_TOKEN);
    return text[1 + strspn(text + 1, " \t\n")] == '{' &&
           (strstr(text, "\"geometry\"") || strstr(text, "\"properties\""));
}

/* Adds an object's members, or stops inside a collection's features. */
static bool read_members(cli_objects *objects, cli_source *source, bool may_be_collection) {
    cli_output *text = &objects->text;
    if (!cli_take_token(source, '{')) {
        return cli_expected(source, "an object for each row, as pandas' orient=\"records\" writes");
    }
    for (bool is_first = true; cli_json_has_item(source, '}', is_first); is_first = false) {
        member next = {.key = text->used};
        if (!cli_json_key(source, text)) {
            return false;
        }
        next.key_length = end_piece(text, next.key);
        if (may_be_collection && strcmp(text->buffer + next.key, "features") == 0 &&
            opens_features(objects, source)) {
            objects->at = (position){.list = FEATURES, .is_first = true};
            return cli_take_token(source, '[');
        }
        next.value = text->used;
        next.is_typed = cli_next_token(source) != '"';
        if (!(next.is_typed ? cli_json_value(source, text, 2) : cli_json_string(source, text))) {
            return false;
        }
        text->used = next.is_typed && text->buffer[next.value] == 'n' ? next.value : text->used;
        next.length = end_piece(text, next.value);
        add_member(objects, next);
        if (objects->count > CLI_MAX_COLUMNS) {
            return cli_fault(source, source->line, "the object has more than 16,384 keys");
        }
    }
    return cli_is_sound(source);
}

/* Adds the members of a member that is an object, and returns where they start. */
static size_t unfold(cli_objects *objects, member folded) {
    const size_t start = objects->count;
    if (folded.is_typed && objects->text.buffer[folded.value] == '{') {
        cli_source inner = {.run = objects->source->run,
                            .text = cli_copy(objects->text.buffer + folded.value, folded.length),
                            .end = folded.length,
                            .has_ended = true,
                            .is_table = true};
        if (!read_members(objects, &inner, false)) {
            cli_fault(objects->source, objects->line, "%s", inner.fault);
        }
        free(inner.text);
    }
    return start;
}

static member copy_of(const cli_objects *objects, size_t from, const char *key) {
    const member *found = find(objects, from, key);
    return found ? *found : (member){0};
}

/* A feature's columns are its properties, its id, and its point as lon and lat. */
static void flatten(cli_objects *objects, bool is_feature) {
    static const char *const keys[][2] = {{"id", "id_in"}, {"lon", "lon_in"}, {"lat", "lat_in"}};
    const member properties = copy_of(objects, 0, "properties");
    member own[3] = {copy_of(objects, 0, "id"), {0}, {0}};
    const size_t geometry = is_feature ? unfold(objects, copy_of(objects, 0, "geometry")) : 0;
    const char *type = value_of(objects, geometry, "type");
    if (*type && strcmp(type, "Point") != 0) {
        cli_fault(objects->source, objects->line, "the geometry is a %s, where a Point is needed",
                  cli_show(type, strlen(type)).text);
    }
    const member point = copy_of(objects, geometry, "coordinates");
    for (size_t axis = 1, at = point.value; axis <= 2; axis++) {
        const bool is_there = point.is_typed && at + 1 < point.value + point.length;
        at += is_there;
        own[axis] = (member){.value = at,
                             .length = is_there ? strcspn(objects->text.buffer + at, ",]") : 0,
                             .is_typed = true,
                             .axes = (unsigned char)axis};
        at += own[axis].length;
    }
    objects->count = 0;
    unfold(objects, properties);
    for (size_t i = own[0].length > 0 ? 0 : 1; i < CLI_LENGTH(own); i++) {
        member *rival = find(objects, 0, keys[i][0]);
        if (rival) {
            rename_member(objects, rival, keys[i][1]);
        }
        rename_member(objects, &own[i], keys[i][0]);
        add_member(objects, own[i]);
    }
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
    for (const member *at = objects->members; at < objects->members + objects->count; at++) {
        const char first = objects->text.buffer[at->value];
        if (!at->is_typed || (first != '{' && first != '[')) {
            return false;
        }
    }
    return true;
}

/* Reads the next object that is a row, or as far as a fault. False if there is neither. */
static bool read_object(cli_objects *objects) {
    cli_source *source = objects->source;
    position *at = &objects->at;
    for (objects->count = 0; objects->count == 0 && find_object(objects);) {
        const bool is_alone = at->list == SEQUENCE;
        objects->text.used = 0;
        objects->line = source->line;
        source->stays_in_line = at->is_lines;
        const bool is_read = read_members(objects, source, is_alone && !at->is_lines);
        source->stays_in_line = false;
        if (!is_read) {
            break;
        }
        const char *type = value_of(objects, 0, "type");
        const bool is_point = strcmp(type, "Point") == 0 && find(objects, 0, "coordinates");
        if (objects->count == 0 && !at->is_first) {
            source->has_row = true;
            return !cli_fault(source, objects->line, "the object is empty");
        }
        if (at->is_first || strcmp(type, "FeatureCollection") == 0) {
            objects->count = 0;
        } else if (is_point || (find(objects, 0, "geometry") &&
                                (strcmp(type, "Feature") == 0 || find(objects, 0, "properties")))) {
            flatten(objects, !is_point);
        } else if (is_all_nested(objects)) {
            cli_fault(source, objects->line, "the object holds only arrays and objects; %s",
                      CLI_JSON_ADVICE);
        }
        at->is_lines |= is_alone && objects->count > 0 && source->line == objects->line;
        source->has_row = objects->count > 0;
    }
    if (!source->has_row && source->fault[0] && !source->is_starved) {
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
    return source->has_row || source->fault[0];
}

static void add_column(cli_objects *objects, cli_id key, unsigned char axes) {
    cli_record *header = &objects->header;
    if (!cli_ids_find(&objects->columns, key, &(disperse_id){0})) {
        cli_ids_put(&objects->columns, key, header->count);
        cli_output_write(&objects->names, key.text, key.length);
        cli_output_write(&objects->names, ",", 1);
        CLI_RESERVE(header->fields, header->capacity, header->count + 1);
        header->fields[header->count++] =
            (cli_field){.length = key.length, .is_json = true, .axes = axes};
    }
}

static void point_at_names(cli_objects *objects) {
    cli_record *header = &objects->header;
    header->size = end_piece(&objects->names, 0);
    header->text = objects->names.buffer;
    header->filled = header->count;
    objects->names.used--;
    for (size_t i = 0, at = 0; i < header->count; at += header->fields[i++].length + 1) {
        header->fields[i].text = header->text + at;
    }
}

void cli_objects_expect(cli_objects *objects, const char *key, size_t length) {
    add_column(objects, cli_named(key, length), 0);
    point_at_names(objects);
}

cli_record *cli_objects_header(cli_objects *objects) {
    cli_record *header = &objects->header;
    cli_ids_free(&objects->columns);
    header->count = objects->names.used = 0;
    for (const member *at = objects->members; at < objects->members + objects->count; at++) {
        add_column(objects, cli_named(objects->text.buffer + at->key, at->key_length), at->axes);
    }
    point_at_names(objects);
    header->separator = ',';
    header->line = objects->line;
    return header;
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
        const cli_id key = cli_named(objects->text.buffer + at->key, at->key_length);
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
        record->fields[column] = (cli_field){.text = objects->text.buffer + at->value,
                                             .length = at->length,
                                             .is_quoted = !at->is_typed,
                                             .is_json = true,
                                             .is_typed = at->is_typed};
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
