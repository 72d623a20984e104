#include "core/heap.h"
#include "core/memory.h"
#include "core/random.h"
#include "core/slots.h"
#include "core/sort.h"
#include "support/check.h"
#include "support/meter.h"

#include <stdlib.h>

enum { MOST = 5000 };

static int compare_keyed(const void *left, const void *right) {
    const disperse_keyed *a = left;
    const disperse_keyed *b = right;
    if (a->key != b->key) {
        return a->key < b->key ? -1 : 1;
    }
    return (a->index > b->index) - (a->index < b->index);
}

static double awkward_key(disperse_random *random, size_t family) {
    static const double specials[] = {0.0, -0.0, INFINITY, -INFINITY, 5e-324, -5e-324, 1};
    const double unit = disperse_random_between(random, -1, 1);
    switch (family % 4) {
    case 0:
        return unit;
    case 1:
        return floor(unit * 10);
    case 2:
        return ldexp(unit, (int)disperse_random_below(random, 2000) - 1000);
    default:
        return specials[disperse_random_below(random, LENGTH(specials))];
    }
}

static void sort_and_heap_agree_with_qsort(void **state) {
    (void)state;
    static disperse_keyed items[MOST];
    static disperse_keyed expected[MOST];
    static disperse_keyed scratch[MOST];
    const disperse_allocator allocator = {0};
    disperse_random random = {1};
    disperse_heap heap = {0};
    assert_true(disperse_heap_reserve(&heap, &allocator, MOST));
    for (size_t count = 0, family = 0; count <= MOST; count += 1 + count / 8, family++) {
        for (size_t i = 0; i < count; i++) {
            items[i] = expected[i] = (disperse_keyed){awkward_key(&random, family), i};
            disperse_heap_push(&heap, items[i].key, i);
        }
        qsort(expected, count, sizeof *expected, compare_keyed);
        disperse_sort(items, count, scratch);
        for (size_t i = 0; i < count; i++) {
            assert_int_equal(items[i].index, expected[i].index);
            assert_int_equal(disperse_heap_pop(&heap).index, expected[i].index);
        }
    }
    disperse_heap_free(&heap, &allocator);
}

static void slots_reuse_the_lowest_and_refuse_stale_ids(void **state) {
    (void)state;
    const disperse_allocator allocator = {0};
    disperse_slots slots = {0};
    disperse_id ids[3];
    for (size_t i = 0; i < LENGTH(ids); i++) {
        assert_ok(disperse_slots_prepare_take(&slots, &allocator));
        ids[i] = disperse_slots_take(&slots);
    }
    assert_true(disperse_slots_vacate(&slots, &allocator, 0));
    assert_true(disperse_slots_vacate(&slots, &allocator, 2));
    assert_int_equal(disperse_slots_find(&slots, ids[0]), DISPERSE_NONE);
    assert_int_equal(disperse_slots_find(&slots, disperse_slots_take(&slots)), 0);
    assert_int_equal(disperse_slots_find(&slots, ids[0]), DISPERSE_NONE);
    assert_int_equal(disperse_slots_find(&slots, ids[1]), 1);
    assert_int_equal(disperse_slots_find(&slots, 0), DISPERSE_NONE);
    assert_int_equal(disperse_slots_live(&slots), 2);
    disperse_slots_free(&slots, &allocator);
}

static void a_failed_reserve_keeps_the_array(void **state) {
    (void)state;
    memory_meter meter = {.fail_at = 2};
    const disperse_allocator allocator = meter_allocator(&meter);
    size_t capacity = 4;
    int *array = disperse_allocate_zeroed(&allocator, capacity, sizeof *array);
    array[3] = 7;
    assert_false(DISPERSE_RESERVE(&allocator, array, capacity, 100));
    assert_false(DISPERSE_RESERVE(&allocator, array, capacity, SIZE_MAX / 2));
    assert_int_equal(capacity, 4);
    assert_true(DISPERSE_RESERVE(&allocator, array, capacity, 100));
    assert_int_equal(array[3], 7);
    disperse_release(&allocator, array);
    assert_int_equal(meter.live_bytes, 0);
}

static void an_arena_frees_all_that_it_gave_and_remembers_a_failure(void **state) {
    (void)state;
    memory_meter meter = {.fail_at = 3};
    const disperse_allocator allocator = meter_allocator(&meter);
    disperse_arena arena = {.allocator = &allocator};
    const double *zeros = disperse_arena_take_zeroed(&arena, 5, sizeof *zeros);
    assert_true(zeros[0] == 0 && zeros[4] == 0);
    assert_non_null(disperse_arena_take(&arena, 0, 1));
    assert_false(arena.has_failed);
    assert_null(disperse_arena_take(&arena, 1, 1));
    assert_null(disperse_arena_take(&arena, 1, 1));
    assert_true(arena.has_failed);
    disperse_arena_free(&arena);
    assert_int_equal(meter.live_bytes, 0);

    assert_non_null(disperse_arena_take(&arena, 1, 1));
    assert_null(disperse_arena_take(&arena, SIZE_MAX / 8 + 1, 8));
    disperse_arena_free(&arena);
    assert_int_equal(meter.live_bytes, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sort_and_heap_agree_with_qsort),
        cmocka_unit_test(slots_reuse_the_lowest_and_refuse_stale_ids),
        cmocka_unit_test(a_failed_reserve_keeps_the_array),
        cmocka_unit_test(an_arena_frees_all_that_it_gave_and_remembers_a_failure),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
