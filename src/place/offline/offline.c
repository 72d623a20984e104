/* The offline calls: they check the arguments, choose a method and hand its answer out. */
#include "core/memory.h"
#include "core/numbers.h"
#include "core/report.h"
#include "domain/sites.h"
#include "place/offline/layout.h"

static size_t count_limit(const disperse_domain *domain) {
    return disperse_sites_of(domain) ? SIZE_MAX
                                     : DISPERSE_PLACE_MAX_COORDINATES / domain->given_dimension;
}

static bool is_length(double separation) {
    return separation > 0 && separation <= DISPERSE_MAX_MAGNITUDE;
}

static disperse_status start(disperse_layout *layout, const disperse_domain *domain,
                             const disperse_place_options *options) {
    *layout = (disperse_layout){.report = disperse_report_make("relaxed", 0, NAN, NAN, NAN)};
    const disperse_status status = disperse_setting_start(&layout->setting, domain, options);
    const disperse_place_options *own = &layout->setting.options;
    layout->context =
        disperse_context_make(&own->allocator, &own->progress, disperse_mix(own->seed));
    layout->effort = own->effort > 0 ? own->effort : 1;
    return status;
}

static disperse_status finish(disperse_layout *layout, disperse_status status, double *positions,
                              size_t *sites, disperse_report *report) {
    if (status == DISPERSE_OK || status == DISPERSE_CANCELLED) {
        disperse_setting_export(&layout->setting, layout->count, layout->points, layout->sites,
                                positions);
        for (size_t i = 0; sites && i < layout->count; i++) {
            sites[i] = layout->sites ? layout->sites[i] : DISPERSE_NONE;
        }
    }
    if (report) {
        *report = layout->report;
    }
    disperse_release(layout->context.allocator, layout->points);
    disperse_release(layout->context.allocator, layout->sites);
    disperse_setting_free(&layout->setting);
    return status;
}

disperse_status disperse_place_solve(const disperse_domain *domain, size_t count,
                                     const disperse_place_options *options, double *positions,
                                     size_t *sites, disperse_report *report) {
    disperse_layout layout;
    disperse_status status = start(&layout, domain, options);
    if (status == DISPERSE_OK) {
        status = count > count_limit(domain) ? DISPERSE_COUNT_LIMIT
                 : count > 0 && !positions   ? DISPERSE_BAD_ARGUMENT
                                             : DISPERSE_OK;
    }
    if (status == DISPERSE_OK) {
        status = disperse_sites_of(domain) ? disperse_choose_by_count(&layout, count)
                                           : disperse_layout_by_count(&layout, count);
    }
    return finish(&layout, status, positions, sites, report);
}

disperse_status disperse_place_fill(const disperse_domain *domain, double separation,
                                    const disperse_place_options *options, size_t capacity,
                                    double *positions, size_t *sites, disperse_report *report) {
    disperse_layout layout;
    disperse_status status = start(&layout, domain, options);
    if (!report || !is_length(separation) || (capacity > 0 && !positions)) {
        status = DISPERSE_BAD_ARGUMENT;
    }
    if (status == DISPERSE_OK) {
        status = disperse_sites_of(domain) ? disperse_choose_by_separation(&layout, separation)
                                           : disperse_layout_by_separation(&layout, separation);
    }
    if ((status == DISPERSE_OK || status == DISPERSE_CANCELLED) && layout.count > capacity) {
        status = DISPERSE_SHORT_BUFFER;
    }
    return finish(&layout, status, positions, sites, report);
}

disperse_status disperse_place_fill_capacity(const disperse_domain *domain, double separation,
                                             const disperse_place_options *options,
                                             size_t *capacity) {
    if (!capacity || !is_length(separation)) {
        return DISPERSE_BAD_ARGUMENT;
    }
    disperse_setting setting;
    const disperse_status status = disperse_setting_start(&setting, domain, options);
    if (status == DISPERSE_OK) {
        const disperse_sites *sites = disperse_sites_of(domain);
        *capacity = sites ? sites->tree.count
                          : (size_t)disperse_min(disperse_layout_most(&setting, separation),
                                                 (double)count_limit(domain));
    }
    disperse_setting_free(&setting);
    return status;
}
