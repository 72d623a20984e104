/* Exact layouts on a segment or a cycle. */
#include "core/sort.h"
#include "place/offline/search.h"

/* The existing points in order, between two end marks. Null when memory runs out. */
static disperse_keyed *find_stops(const disperse_setting *setting) {
    const disperse_domain *domain = setting->domain;
    const size_t count = setting->options.existing_count;
    disperse_keyed *stops =
        disperse_allocate(&setting->options.allocator, count + 1, 2 * sizeof *stops);
    if (!stops) {
        return NULL;
    }
    const bool is_cycle = disperse_domain_is_cycle(domain);
    for (size_t i = 1; i <= count; i++) {
        stops[i] = (disperse_keyed){setting->options.existing[i - 1], i};
        if (is_cycle) {
            disperse_domain_pull_inside(domain, &stops[i].key, 0);
        }
    }
    disperse_sort(stops + 1, count, stops + 1 + count);
    const bool wraps = is_cycle && count > 0;
    stops[0].key = wraps ? stops[1].key : -(double)INFINITY;
    stops[count + 1].key = wraps ? stops[1].key + domain->high[0] : (double)INFINITY;
    return stops;
}

/* The most points that fit when each gap is `slack` longer. Writes the first `room` of them. */
static double lay(const disperse_setting *setting, const disperse_keyed *stops, double spacing,
                  double slack, size_t room, double *points) {
    const disperse_domain *domain = setting->domain;
    const size_t gap_count = setting->options.existing_count + 1;
    const double margin = setting->margin_share * spacing;
    const double low = domain->low[0] + margin;
    const double high = !disperse_domain_is_cycle(domain) ? domain->high[0] - margin
                        : gap_count > 1                   ? (double)INFINITY
                                        : disperse_max(domain->high[0] - spacing, 0);
    double count = 0;
    for (size_t gap = 0; gap < gap_count; gap++) {
        const double from = disperse_max(stops[gap].key + spacing, low);
        const double to = disperse_min(stops[gap + 1].key - spacing, high);
        const double steps = floor((to - from + slack) / spacing);
        for (size_t i = 0; points && (double)i <= steps && count + (double)i < (double)room; i++) {
            double *point = points + (size_t)count + i;
            *point = from + (to - from) * (steps > 0 ? (double)i / steps : 0.5);
            disperse_domain_pull_inside(domain, point, 0);
        }
        count += disperse_max(steps + 1, 0);
    }
    return count;
}

static disperse_status lay_by_count(disperse_search *self, const disperse_keyed *stops) {
    const disperse_setting *setting = &self->layout->setting;
    const size_t count = self->layout->points.count;
    double fits = self->spacing / 2;
    double fails = self->bound;
    for (int i = 0; i < DISPERSE_FULL_BISECTIONS; i++) {
        const double middle = (fits + fails) / 2;
        *(lay(setting, stops, middle, 0, 0, NULL) >= (double)count ? &fits : &fails) = middle;
    }
    DISPERSE_TRY(disperse_search_resize(self, count));
    lay(setting, stops, fits, 0, count, self->trial.coordinates);
    self->bound =
        disperse_min(self->bound, disperse_round_up(fails) + 2 * setting->domain->resolution);
    return disperse_search_offer(self, "exact", 0);
}

static disperse_status lay_by_separation(disperse_search *self, const disperse_keyed *stops) {
    disperse_layout *layout = self->layout;
    const double slack = self->domain->resolution;
    layout->report.value = self->bound =
        lay(&layout->setting, stops, self->spacing, slack, 0, NULL);
    if (self->bound > DISPERSE_PLACE_MAX_COORDINATES) {
        return DISPERSE_COUNT_LIMIT;
    }
    DISPERSE_TRY(disperse_point_list_reserve(&layout->points, (size_t)self->bound));
    layout->points.count = (size_t)self->bound;
    lay(&layout->setting, stops, self->spacing, slack, layout->points.count,
        layout->points.coordinates);
    return DISPERSE_OK;
}

disperse_status disperse_search_line(disperse_search *self) {
    disperse_keyed *stops = find_stops(&self->layout->setting);
    if (!stops) {
        return DISPERSE_NO_MEMORY;
    }
    const disperse_status status = (self->by_count ? lay_by_count : lay_by_separation)(self, stops);
    disperse_release(self->context->allocator, stops);
    return status;
}
