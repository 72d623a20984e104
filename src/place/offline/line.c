#include "place/offline/line.h"

#include "core/memory.h"
#include "core/numbers.h"

bool disperse_line_start(disperse_line *line, const disperse_setting *setting) {
    const disperse_domain *domain = setting->domain;
    const size_t count = setting->options.existing_count;
    disperse_keyed *stops =
        disperse_allocate(&setting->options.allocator, count + 1, 2 * sizeof *stops);
    *line = (disperse_line){setting, stops, count + 1};
    if (!stops) {
        return false;
    }
    const bool is_cycle = disperse_domain_is_cycle(domain);
    for (size_t i = 1; i <= count; i++) {
        stops[i] = (disperse_keyed){setting->options.existing[i - 1], i};
        if (is_cycle) {
            disperse_domain_pull_inside(domain, &stops[i].key, 0);
        }
    }
    disperse_sort(stops + 1, count, stops + 1 + count);
    stops[0].key = -(double)INFINITY;
    stops[count + 1].key = INFINITY;
    if (is_cycle && count > 0) {
        stops[0].key = stops[1].key;
        stops[count + 1].key = stops[1].key + domain->high[0];
    }
    return true;
}

double disperse_line_lay(const disperse_line *line, double spacing, double slack, size_t room,
                         double *points) {
    const disperse_domain *domain = line->setting->domain;
    const double margin = line->setting->margin_share * spacing;
    const bool is_cycle = disperse_domain_is_cycle(domain);
    const double low = domain->low[0] + margin;
    const double high = !is_cycle             ? domain->high[0] - margin
                        : line->gap_count > 1 ? (double)INFINITY
                                              : disperse_max(domain->high[0] - spacing, 0);
    double count = 0;
    for (size_t gap = 0; gap < line->gap_count; gap++) {
        const double from = disperse_max(line->stops[gap].key + spacing, low);
        const double to = disperse_min(line->stops[gap + 1].key - spacing, high);
        const double steps = floor((to - from + slack) / spacing);
        for (size_t i = 0; (double)i <= steps && count + (double)i < (double)room; i++) {
            double *point = points + (size_t)count + i;
            *point = from + (to - from) * (steps > 0 ? (double)i / steps : 0.5);
            disperse_domain_pull_inside(domain, point, 0);
        }
        count += disperse_max(steps + 1, 0);
    }
    return count;
}
