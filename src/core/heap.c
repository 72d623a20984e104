#include "core/heap.h"

#include "core/invariant.h"
#include "core/memory.h"

static bool precedes(disperse_keyed a, disperse_keyed b) {
    return a.key < b.key || (a.key == b.key && a.index < b.index);
}

static void rise(disperse_keyed *items, size_t hole, disperse_keyed item) {
    for (; hole > 0 && precedes(item, items[(hole - 1) / 2]); hole = (hole - 1) / 2) {
        items[hole] = items[(hole - 1) / 2];
    }
    items[hole] = item;
}

bool disperse_heap_reserve(disperse_heap *heap, const disperse_allocator *allocator, size_t total) {
    return DISPERSE_RESERVE(allocator, heap->items, heap->capacity, total);
}

void disperse_heap_free(disperse_heap *heap, const disperse_allocator *allocator) {
    disperse_release(allocator, heap->items);
    *heap = (disperse_heap){0};
}

void disperse_heap_push(disperse_heap *heap, double key, size_t index) {
    DISPERSE_ASSERT(heap->count < heap->capacity);
    rise(heap->items, heap->count++, (disperse_keyed){key, index});
}

disperse_keyed disperse_heap_pop(disperse_heap *heap) {
    DISPERSE_ASSERT(heap->count > 0);
    disperse_keyed *items = heap->items;
    const disperse_keyed least = items[0];
    const size_t last = --heap->count;
    /* The last item belongs near the bottom, so sink the hole all the way and let it rise. */
    size_t hole = 0;
    for (size_t child = 1; child < last; hole = child, child = 2 * hole + 1) {
        child += child + 1 < last && precedes(items[child + 1], items[child]);
        items[hole] = items[child];
    }
    rise(items, hole, items[last]);
    return least;
}
