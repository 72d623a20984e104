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

/* Starts each block of an arena, and keeps what follows aligned. */
typedef union disperse_arena_link {
    union disperse_arena_link *previous;
    // cppcheck-suppress unusedStructMember
    long double alignment; /* not every compiler has max_align_t */
} link;

void *disperse_arena_take(disperse_arena *arena, size_t count, size_t size) {
    const bool is_in_range = size == 0 || count <= (size_t)PTRDIFF_MAX / size;
    link *block = is_in_range && !arena->has_failed
                      ? disperse_allocate(arena->allocator, sizeof *block + count * size, 1)
                      : NULL;
    if (!block) {
        arena->has_failed = true;
        return NULL;
    }
    block->previous = arena->last;
    arena->last = block;
    return block + 1;
}

void *disperse_arena_take_zeroed(disperse_arena *arena, size_t count, size_t size) {
    void *block = disperse_arena_take(arena, count, size);
    return block ? memset(block, 0, count * size) : NULL;
}

void disperse_arena_free(disperse_arena *arena) {
    while (arena->last) {
        link *block = arena->last;
        arena->last = block->previous;
        disperse_release(arena->allocator, block);
    }
    arena->has_failed = false;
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
