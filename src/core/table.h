/* An open-addressing hash table from pairs of integers, such as cells, to 32-bit values. */
#ifndef DISPERSE_CORE_TABLE_H
#define DISPERSE_CORE_TABLE_H

#include "core/invariant.h"
#include "core/random.h"
#include "disperse/core.h"

/* The one value that cannot be stored. */
#define DISPERSE_TABLE_ABSENT UINT32_MAX

typedef struct disperse_table_entry {
    int64_t x, y;
    uint32_t value;
} disperse_table_entry;

/* Starts as zeros. The capacity is a power of two, and at least twice the count. */
typedef struct disperse_table {
    disperse_table_entry *entries;
    size_t count, capacity;
} disperse_table;

/* Makes room for `total` keys; false, with nothing changed, when memory runs out. */
bool disperse_table_reserve(disperse_table *table, const disperse_allocator *allocator,
                            size_t total);
void disperse_table_free(disperse_table *table, const disperse_allocator *allocator);

/* Removes every key and keeps the room. O(capacity). */
void disperse_table_clear(disperse_table *table);

/* The entry that holds the key, or the empty one where it would go. Needs a capacity. */
static inline disperse_table_entry *disperse_table_probe(const disperse_table *table, int64_t x,
                                                         int64_t y) {
    size_t at = (size_t)disperse_mix((uint64_t)x * UINT64_C(0x9e3779b97f4a7c15) + (uint64_t)y);
    for (;; at++) {
        disperse_table_entry *entry = &table->entries[at & (table->capacity - 1)];
        if (entry->value == DISPERSE_TABLE_ABSENT || (entry->x == x && entry->y == y)) {
            return entry;
        }
    }
}

/* The key's value, or DISPERSE_TABLE_ABSENT. Expected O(1). */
static inline uint32_t disperse_table_get(const disperse_table *table, int64_t x, int64_t y) {
    return table->count > 0 ? disperse_table_probe(table, x, y)->value : DISPERSE_TABLE_ABSENT;
}

/* Sets the key's value. A new key needs reserved room. Expected O(1). */
static inline void disperse_table_put(disperse_table *table, int64_t x, int64_t y, uint32_t value) {
    disperse_table_entry *entry = disperse_table_probe(table, x, y);
    table->count += entry->value == DISPERSE_TABLE_ABSENT;
    DISPERSE_ASSERT(table->count <= table->capacity / 2 && value != DISPERSE_TABLE_ABSENT);
    *entry = (disperse_table_entry){x, y, value};
}

#endif
