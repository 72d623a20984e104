#include "intervals/sort_rows.h"

#include "core/memory.h"

/* `column` points into the first row, with `columns` still to compare. */
static void sort_from(const double *column, size_t columns, size_t width, disperse_keyed *order,
                      size_t count, disperse_keyed *scratch) {
    for (size_t i = 0; i < count; i++) {
        order[i].key = column[order[i].index * width];
    }
    disperse_sort(order, count, scratch);
    for (size_t start = 0, end = 1; columns > 1 && start < count; start = end++) {
        while (end < count && order[end].key == order[start].key) {
            end++;
        }
        if (end - start > 1) {
            sort_from(column + 1, columns - 1, width, order + start, end - start, scratch);
        }
    }
}

disperse_keyed *disperse_sort_rows(const double *rows, size_t count, size_t width,
                                   const disperse_allocator *allocator) {
    disperse_keyed *order = disperse_allocate(allocator, count, sizeof *order);
    disperse_keyed *scratch = disperse_allocate(allocator, count, sizeof *scratch);
    if (order && scratch) {
        for (size_t i = 0; i < count; i++) {
            order[i].index = i;
        }
        sort_from(rows, width, width, order, count, scratch);
    } else {
        disperse_release(allocator, order);
        order = NULL;
    }
    disperse_release(allocator, scratch);
    return order;
}
