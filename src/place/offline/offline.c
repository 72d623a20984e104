/* The offline calls: they check the arguments, choose a method and hand its answer out. */
#include "core/report.h"
#include "domain/sites.h"
#include "place/offline/layout.h"

static bool is_length(double separation) {
    return separation > 0 && separation <= DISPERSE_MAX_MAGNITUDE;
}

static disperse_status search(disperse_layout *layout, size_t count, double separation) {
    const disperse_place_options *own = &layout->setting.options;
    layout->context =
        disperse_context_make(&own->allocator, &own->progress, disperse_mix(own->seed));
    layout->points = (disperse_point_list){.allocator = &own->allocator,
                                           .dimension = layout->setting.domain->dimension};
    layout->effort = own->effort > 0 ? own->effort : 1;
    return disperse_sites_of(layout->setting.domain)
               ? disperse_layout_among_sites(layout, count, separation)
               : disperse_layout_in_region(layout, count, separation);
}

static disperse_status start(disperse_layout *layout, const disperse_domain *domain,
                             const disperse_place_options *options) {
    *layout = (disperse_layout){.report = disperse_report_make("relaxed", 0, NAN, NAN, NAN)};
    return disperse_setting_start(&layout->setting, domain, options);
}

static disperse_status finish(disperse_layout *layout, disperse_status status, double *positions,
                              size_t *sites, disperse_report *report) {
    if (status == DISPERSE_OK || status == DISPERSE_CANCELLED) {
        disperse_setting_export(&layout->setting, layout->points.count, layout->points.coordinates,
                                layout->sites, positions);
        for (size_t i = 0; sites && i < layout->points.count; i++) {
            sites[i] = layout->sites ? layout->sites[i] : DISPERSE_NONE;
        }
    }
    if (report) {
        *report = layout->report;
    }
    disperse_release(&layout->setting.options.allocator, layout->points.coordinates);
    disperse_release(&layout->setting.options.allocator, layout->sites);
    disperse_setting_free(&layout->setting);
    return status;
}

disperse_status disperse_place_solve(const disperse_domain *domain, size_t count,
                                     const disperse_place_options *options, double *positions,
                                     size_t *sites, disperse_report *report) {
    disperse_layout layout;
    disperse_status status = start(&layout, domain, options);
    if (status == DISPERSE_OK) {
        status = !disperse_sites_of(domain) && count > disperse_layout_limit(domain)
                     ? DISPERSE_COUNT_LIMIT
                 : count > 0 && !positions ? DISPERSE_BAD_ARGUMENT
                                           : search(&layout, count, 0);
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
    status = status == DISPERSE_OK ? search(&layout, 0, separation) : status;
    if ((status == DISPERSE_OK || status == DISPERSE_CANCELLED) && layout.points.count > capacity) {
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
                                                 (double)disperse_layout_limit(domain));
    }
    disperse_setting_free(&setting);
    return status;
}
