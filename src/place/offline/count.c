/* A known count. */
#include "core/memory.h"
#include "place/offline/layout.h"

disperse_status disperse_layout_by_count(disperse_layout *layout, size_t count) {
    disperse_place *place = NULL;
    disperse_status status =
        DISPERSE_RESERVE(layout->context.allocator, layout->points, layout->capacity,
                         count * layout->setting.domain->dimension)
            ? disperse_place_create_in(&layout->setting, &place)
            : DISPERSE_NO_MEMORY;
    if (status == DISPERSE_OK) {
        status = disperse_place_add_many(place, count, NULL, layout->points, NULL);
    }
    if (status == DISPERSE_OK) {
        layout->count = count;
        disperse_place_report(place, &layout->report);
    }
    disperse_place_destroy(place);
    return status;
}
