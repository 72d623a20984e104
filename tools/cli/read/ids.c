#include "read/ids.h"

#include "cargo.h"
#include "numbers/powers.h"

#include <stdlib.h>

/* A slot of `by_text` holds an entry's hash above its index plus one, and a slot of `by_handle`
 * the index plus one. Nothing is deleted from either: a rebuild drops the removed entries. */
struct cli_id_entry {
    disperse_id handle;
    size_t offset;
    uint32_t hash;
    unsigned length : 30;
    unsigned has_cargo : 1; /* it follows the text */
    unsigned is_live : 1;
};

enum { LEAST_CAPACITY = 64 };

static uint64_t mix(uint64_t word) {
    const cli_wide product = cli_multiply(word, UINT64_C(0x9E3779B97F4A7C15));
    return product.high ^ product.low;
}

static uint32_t hash_text(cli_id id) {
    uint64_t hash = id.length;
    size_t at = 0;
    for (; at + 8 <= id.length; at += 8) {
        hash = mix(hash ^ cli_load_word(id.text + at));
    }
    uint64_t rest = 0;
    for (; at < id.length; at++) {
        rest = rest << 8 | (unsigned char)id.text[at];
    }
    return (uint32_t)mix(mix(hash) ^ rest);
}

static cli_id text_of(const cli_ids *ids, const struct cli_id_entry *entry) {
    const char *text = ids->text + entry->offset;
    return (cli_id){text, entry->length, entry->has_cargo ? text + entry->length : NULL};
}

static size_t size_of(cli_id id) {
    return id.length + (id.carried ? cli_cargo_size(id.carried) : 0);
}

static struct cli_id_entry *entry_in(const cli_ids *ids, uint64_t slot) {
    return &ids->entries[(uint32_t)slot - 1];
}

/* The slot that holds this text, live or not, or else the empty one where it would go. */
static uint64_t *slot_for(const cli_ids *ids, cli_id id, uint32_t hash) {
    const size_t mask = 2 * ids->capacity - 1;
    for (size_t at = hash & mask;; at = (at + 1) & mask) {
        uint64_t *slot = &ids->by_text[at];
        if (*slot == 0) {
            return slot;
        }
        if (*slot >> 32 == hash) {
            const cli_id held = text_of(ids, entry_in(ids, *slot));
            if (held.length == id.length && memcmp(held.text, id.text, id.length) == 0) {
                return slot;
            }
        }
    }
}

static uint32_t *handle_slot_for(const cli_ids *ids, disperse_id handle) {
    const size_t mask = 2 * ids->capacity - 1;
    size_t at = (size_t)mix(mix(handle)) & mask;
    while (ids->by_handle[at] != 0 && entry_in(ids, ids->by_handle[at])->handle != handle) {
        at = (at + 1) & mask;
    }
    return &ids->by_handle[at];
}

static size_t text_size(const cli_ids *ids) {
    const struct cli_id_entry *last = ids->count > 0 ? &ids->entries[ids->count - 1] : NULL;
    return last ? last->offset + size_of(text_of(ids, last)) : 0;
}

/* Drops the removed entries, and leaves room for at least as many new ones as are live. */
static void rebuild(cli_ids *ids) {
    const size_t old_count = ids->count;
    ids->count = 0;
    for (size_t i = 0; i < old_count; i++) {
        struct cli_id_entry entry = ids->entries[i];
        if (entry.is_live) {
            const size_t offset = text_size(ids);
            if (offset < entry.offset) {
                memmove(ids->text + offset, ids->text + entry.offset,
                        size_of(text_of(ids, &entry)));
            }
            entry.offset = offset;
            ids->entries[ids->count++] = entry;
        }
    }
    size_t capacity = LEAST_CAPACITY;
    while (capacity < 2 * ids->count) {
        capacity *= 2;
    }
    free(ids->by_text);
    free(ids->by_handle);
    ids->by_handle = NULL;
    ids->capacity = 0;
    ids->entries = cli_grow(ids->entries, &ids->capacity, capacity, sizeof *ids->entries);
    ids->by_text = cli_allocate(2 * capacity, sizeof *ids->by_text);
    for (size_t i = 0; i < ids->count; i++) {
        const struct cli_id_entry *entry = &ids->entries[i];
        *slot_for(ids, text_of(ids, entry), entry->hash) = (uint64_t)entry->hash << 32 | (i + 1);
    }
}

void cli_ids_free(cli_ids *ids) {
    free(ids->entries);
    free(ids->text);
    free(ids->by_text);
    free(ids->by_handle);
    *ids = (cli_ids){0};
}

bool cli_ids_seek(const cli_ids *ids, const char *text, size_t length, bool takes,
                  disperse_id *handle) {
    const cli_id id = cli_named(text, length);
    const uint64_t slot = ids->count > 0 ? *slot_for(ids, id, hash_text(id)) : 0;
    if (slot == 0 || !entry_in(ids, slot)->is_live) {
        return false;
    }
    *handle = entry_in(ids, slot)->handle;
    if (takes) {
        entry_in(ids, slot)->is_live = false;
    }
    return true;
}

void cli_ids_put(cli_ids *ids, cli_id id, disperse_id handle) {
    if (ids->count == ids->capacity) {
        rebuild(ids);
    }
    const uint32_t hash = hash_text(id);
    uint64_t *slot = slot_for(ids, id, hash);
    if (*slot != 0) {
        entry_in(ids, *slot)->is_live = false;
    }
    const size_t offset = text_size(ids);
    CLI_RESERVE(ids->text, ids->text_capacity, offset + size_of(id) + 1);
    memcpy(ids->text + offset, id.text, id.length);
    if (id.carried) {
        memcpy(ids->text + offset + id.length, id.carried, cli_cargo_size(id.carried));
    }
    ids->entries[ids->count++] = (struct cli_id_entry){
        handle, offset, hash, id.length & (INT32_MAX >> 1), id.carried != NULL, true};
    *slot = (uint64_t)hash << 32 | ids->count;
    if (ids->by_handle) {
        *handle_slot_for(ids, handle) = (uint32_t)ids->count;
    }
}

cli_id cli_ids_text(cli_ids *ids, disperse_id handle) {
    if (ids->count == 0) {
        return CLI_NO_ID;
    }
    if (!ids->by_handle) {
        ids->by_handle = cli_allocate(2 * ids->capacity, sizeof *ids->by_handle);
        for (size_t i = 0; i < ids->count; i++) {
            *handle_slot_for(ids, ids->entries[i].handle) = (uint32_t)(i + 1);
        }
    }
    const uint32_t slot = *handle_slot_for(ids, handle);
    return slot != 0 && entry_in(ids, slot)->is_live ? text_of(ids, entry_in(ids, slot))
                                                     : CLI_NO_ID;
}

bool cli_ids_next(const cli_ids *ids, size_t *cursor, cli_id *id, disperse_id *handle) {
    while (*cursor < ids->count) {
        const struct cli_id_entry *entry = &ids->entries[(*cursor)++];
        if (entry->is_live && entry->handle != 0) {
            *id = text_of(ids, entry);
            *handle = entry->handle;
            return true;
        }
    }
    return false;
}
