#include "core/table.h"

#include "core/memory.h"

enum { SMALLEST_CAPACITY = 16 }; /* a power of two, as every capacity is */

bool disperse_table_reserve(disperse_table *table, const disperse_allocator *allocator,
                            size_t total) {
    if (total <= table->capacity / 2) {
        return true;
    }
    if (total > SIZE_MAX / 4) {
        return false;
    }
    disperse_table grown = {.capacity = SMALLEST_CAPACITY};
    while (grown.capacity / 2 < total) {
        grown.capacity *= 2;
    }
    grown.entries = disperse_allocate(allocator, grown.capacity, sizeof *grown.entries);
    if (!grown.entries) {
        return false;
    }
    disperse_table_clear(&grown);
    for (size_t at = 0; at < table->capacity; at++) {
        const disperse_table_entry entry = table->entries[at];
        if (entry.value != DISPERSE_TABLE_ABSENT) {
            disperse_table_put(&grown, entry.x, entry.y, entry.value);
        }
    }
    disperse_release(allocator, table->entries);
    *table = grown;
    return true;
}

void disperse_table_free(disperse_table *table, const disperse_allocator *allocator) {
    disperse_release(allocator, table->entries);
    *table = (disperse_table){0};
}

void disperse_table_clear(disperse_table *table) {
    for (size_t at = 0; at < table->capacity; at++) {
        table->entries[at] = (disperse_table_entry){.value = DISPERSE_TABLE_ABSENT};
    }
    table->count = 0;
}
