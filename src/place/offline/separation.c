/* A known separation. */
#include "core/memory.h"
#include "core/report.h"
#include "place/offline/layout.h"

#include <math.h>

double disperse_layout_most(const disperse_setting *setting, double separation) {
    size_t fits = 0;
    size_t fails = SIZE_MAX / 2;
    if (disperse_domain_spacing_bound(setting->domain, fails, setting->margin_share) >=
        separation) {
        return INFINITY;
    }
    while (fails - fits > 1) {
        const size_t middle = fits + (fails - fits) / 2;
        const double bound =
            disperse_domain_spacing_bound(setting->domain, middle, setting->margin_share);
        *(bound >= separation ? &fits : &fails) = middle;
    }
    return (double)fits;
}

disperse_status disperse_layout_by_separation(disperse_layout *layout, double separation) {
    const size_t dimension = layout->setting.domain->dimension;
    const double most = disperse_layout_most(&layout->setting, separation);
    if (most * (double)dimension > DISPERSE_PLACE_MAX_COORDINATES) {
        layout->report.value = most;
        return DISPERSE_COUNT_LIMIT;
    }
    disperse_place *place = NULL;
    disperse_status status = disperse_place_create_in(&layout->setting, &place);
    for (disperse_report online = {.value = INFINITY};
         status == DISPERSE_OK && !(online.value < separation);) {
        status = DISPERSE_RESERVE(layout->context.allocator, layout->points, layout->capacity,
                                  (layout->count + 1) * dimension)
                     ? disperse_place_add(place, NULL, layout->points + layout->count * dimension)
                     : DISPERSE_NO_MEMORY;
        disperse_place_report(place, &online);
        layout->count += !(online.value < separation);
    }
    disperse_place_destroy(place);
    layout->report =
        disperse_report_make("greedy", layout->count, (double)layout->count, most, NAN);
    return status;
}
