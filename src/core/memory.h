/* Allocation through the caller's allocator, with sizes checked for overflow. */
#ifndef DISPERSE_CORE_MEMORY_H
#define DISPERSE_CORE_MEMORY_H

#include "disperse/core.h"

/* False when only one of the two functions is set. */
bool disperse_allocator_is_valid(const disperse_allocator *allocator);

/* Room for `count` items of `size` bytes. Null only on failure, even for a count of 0. */
void *disperse_allocate(const disperse_allocator *allocator, size_t count, size_t size);
void *disperse_allocate_zeroed(const disperse_allocator *allocator, size_t count, size_t size);

/* Null on failure, which leaves `block` valid. */
void *disperse_reallocate(const disperse_allocator *allocator, void *block, size_t count,
                          size_t size);

/* `block` may be null, and may hold `*allocator` itself. */
void disperse_release(const disperse_allocator *allocator, void *block);

/* Arrays that are freed together. Starts as zeros but for the allocator. */
typedef struct disperse_arena {
    const disperse_allocator *allocator;
    union disperse_arena_link *last;
    bool has_failed; /* so that one check serves a run of requests */
} disperse_arena;

/* As disperse_allocate and disperse_allocate_zeroed. After a failure they give only null. */
void *disperse_arena_take(disperse_arena *arena, size_t count, size_t size);
void *disperse_arena_take_zeroed(disperse_arena *arena, size_t count, size_t size);

/* Leaves the arena empty and usable. One of all zeros may be freed too. */
void disperse_arena_free(disperse_arena *arena);

/* Returns a status other than DISPERSE_OK to the caller, so the function must own no memory. */
#define DISPERSE_TRY(call)                                                                         \
    do {                                                                                           \
        const disperse_status tried_ = (call);                                                     \
        if (tried_ != DISPERSE_OK) {                                                               \
            return tried_;                                                                         \
        }                                                                                          \
    } while (false)

/* Grows `block` geometrically to at least `needed` items and updates *capacity. On failure it
 * returns `block` and leaves *capacity. Use it through DISPERSE_RESERVE. */
void *disperse_grow(const disperse_allocator *allocator, void *block, size_t *capacity,
                    size_t needed, size_t size);
void *disperse_grow_tightly(const disperse_allocator *allocator, void *block, size_t *capacity,
                            size_t needed, size_t size);

/* Makes room for `needed` items in `array`; false, with nothing changed, when memory runs out.
 * Reserving before changing anything is how a failed call leaves its handle as it was. The
 * arguments are evaluated more than once. */
#define DISPERSE_RESERVE(allocator, array, capacity, needed)                                       \
    DISPERSE_RESERVE_BY(disperse_grow, allocator, array, capacity, needed)

/* The same for arrays that are most of a handle's memory. They grow by an eighth, where the others
 * may leave a third unused. */
#define DISPERSE_RESERVE_TIGHTLY(allocator, array, capacity, needed)                               \
    DISPERSE_RESERVE_BY(disperse_grow_tightly, allocator, array, capacity, needed)

#define DISPERSE_RESERVE_BY(grow, allocator, array, capacity, needed)                              \
    ((needed) <= (capacity) ||                                                                     \
     ((array) = (grow)((allocator), (array), &(capacity), (needed), sizeof *(array)),              \
      (needed) <= (capacity)))

static inline void disperse_prefetch(const void *address) {
#if defined(__GNUC__)
    __builtin_prefetch(address);
    /* Without this, gcc takes a function that only prefetches for dead code. */
    __asm__ __volatile__("");
#else
    (void)address;
#endif
}

#endif
