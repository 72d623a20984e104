#include "core/memory.h"

#include <stdlib.h>
#include <string.h>

/* These spare the first few growths. */
enum { SMALLEST_CAPACITY = 8, SMALLEST_TIGHT_STEP = 16 };

bool disperse_allocator_is_valid(const disperse_allocator *allocator) {
    return (allocator->reallocate == NULL) == (allocator->release == NULL);
}

void *disperse_reallocate(const disperse_allocator *allocator, void *block, size_t count,
                          size_t size) {
    if (size != 0 && count > (size_t)PTRDIFF_MAX / size) {
        return NULL;
    }
    const size_t bytes = count * size > 0 ? count * size : 1;
    return allocator->reallocate ? allocator->reallocate(allocator->context, block, bytes)
                                 : realloc(block, bytes);
}

void *disperse_allocate(const disperse_allocator *allocator, size_t count, size_t size) {
    return disperse_reallocate(allocator, NULL, count, size);
}

void *disperse_allocate_zeroed(const disperse_allocator *allocator, size_t count, size_t size) {
    void *block = disperse_allocate(allocator, count, size);
    if (block) {
        memset(block, 0, count * size);
    }
    return block;
}

void disperse_release(const disperse_allocator *allocator, void *block) {
    if (block && allocator->release) {
        allocator->release(allocator->context, block);
    } else {
        free(block);
    }
}

static void *grow_to(const disperse_allocator *allocator, void *block, size_t *capacity,
                     size_t wanted, size_t size) {
    void *grown = disperse_reallocate(allocator, block, wanted, size);
    if (!grown) {
        return block;
    }
    *capacity = wanted;
    return grown;
}

void *disperse_grow(const disperse_allocator *allocator, void *block, size_t *capacity,
                    size_t needed, size_t size) {
    size_t wanted = *capacity + *capacity / 2;
    wanted = wanted < SMALLEST_CAPACITY ? SMALLEST_CAPACITY : wanted;
    return grow_to(allocator, block, capacity, wanted < needed ? needed : wanted, size);
}

void *disperse_grow_tightly(const disperse_allocator *allocator, void *block, size_t *capacity,
                            size_t needed, size_t size) {
    return grow_to(allocator, block, capacity, needed + needed / 8 + SMALLEST_TIGHT_STEP, size);
}
