#include "core/slots.h"

#include "core/invariant.h"
#include "core/memory.h"

void disperse_slots_free(disperse_slots *slots, const disperse_allocator *allocator) {
    disperse_release(allocator, slots->generations);
    disperse_heap_free(&slots->vacant, allocator);
    *slots = (disperse_slots){0};
}

disperse_status disperse_slots_prepare_take(disperse_slots *slots,
                                            const disperse_allocator *allocator) {
    const size_t needed = disperse_slots_next(slots) + 1;
    if (needed > DISPERSE_MAX_SLOTS) {
        return DISPERSE_COUNT_LIMIT;
    }
    return DISPERSE_RESERVE(allocator, slots->generations, slots->capacity, needed)
               ? DISPERSE_OK
               : DISPERSE_NO_MEMORY;
}

disperse_id disperse_slots_take(disperse_slots *slots) {
    const size_t slot = disperse_slots_next(slots);
    if (slot == slots->count) {
        slots->generations[slots->count++] = 0;
    } else {
        disperse_heap_pop(&slots->vacant);
    }
    slots->generations[slot]++;
    DISPERSE_ASSERT(disperse_slots_is_taken(slots, slot));
    return disperse_slots_id(slots, slot);
}

bool disperse_slots_vacate(disperse_slots *slots, const disperse_allocator *allocator,
                           size_t slot) {
    DISPERSE_ASSERT(slot < slots->count && disperse_slots_is_taken(slots, slot));
    if (!disperse_heap_reserve(&slots->vacant, allocator, slots->vacant.count + 1)) {
        return false;
    }
    disperse_heap_push(&slots->vacant, (double)slot, slot);
    slots->generations[slot]++;
    return true;
}

size_t disperse_slots_find(const disperse_slots *slots, disperse_id id) {
    const size_t slot = (size_t)(id & UINT32_MAX);
    const bool live = slot < slots->count && disperse_slots_is_taken(slots, slot) &&
                      disperse_slots_id(slots, slot) == id;
    return live ? slot : DISPERSE_NONE;
}
