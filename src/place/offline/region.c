/* Layouts in a continuous domain. The online sequence gives the first answer and a bound, and shows
 * whether a separation asks for too many points. */
#include "core/report.h"
#include "place/offline/lattice.h"

enum {
    FIRST_FORECAST = 256, /* online points */
    COUNTED_LATTICES = 4, /* against the limit */
    WORK_A_QUERY = 25,    /* of a kd-tree, for each axis */
    WORK_AN_ONLINE_POINT = 1000
};

static const double online_share = 0.25; /* of the progress */

double disperse_layout_most(const disperse_setting *setting, double separation) {
    const disperse_domain *domain = setting->domain;
    const double least =
        separation - DISPERSE_SEARCH_ROUNDINGS * disperse_domain_least_length(domain);
    size_t fits = 0;
    size_t fails = SIZE_MAX / 2;
    if (disperse_domain_spacing_bound(domain, fails, setting->margin_share) >= least) {
        return INFINITY;
    }
    while (fails - fits > 1) {
        const size_t middle = fits + (fails - fits) / 2;
        *(disperse_domain_spacing_bound(domain, middle, setting->margin_share) >= least ? &fits
                                                                                        : &fails) =
            middle;
    }
    return (double)fits;
}

/* The count at the separation, if the online spacing goes on falling as it did while the points
 * quadrupled. It falls in fits and starts, so the dimension that this shows is taken half as high
 * again. Twice the count allows for what the search adds. */
static double forecast(const disperse_search *self, double earlier, double spacing) {
    const double power = earlier > spacing ? log(4) / log(earlier / spacing) : (double)INFINITY;
    const double exponent = disperse_clamp(1.5 * power, 1, (double)self->domain->given_dimension);
    return disperse_min(2 * (double)self->online.count * pow(spacing / self->spacing, exponent),
                        self->bound);
}

/* In a long strip the width holds the online spacing level, and it forecasts nothing. A lattice
 * that passes the limit settles it there, and in most other domains too. */
static disperse_status check_lattices(const disperse_search *self, size_t limit) {
    const disperse_domain *domain = self->domain;
    for (size_t number = 0; self->bound > (double)limit && number < COUNTED_LATTICES; number++) {
        const disperse_lattice lattice = disperse_lattice_draw(self, number, self->spacing);
        if (disperse_lattice_lay(self, &lattice, self->spacing, limit + 1, 0, NULL) > limit) {
            double in_box = 1;
            for (size_t axis = 0; axis < domain->dimension; axis++) {
                const double side = (domain->high[axis] - domain->low[axis]) / self->spacing;
                in_box *= floor(side - 2 * self->margin_share) + 1;
            }
            self->layout->report.value = disperse_clamp(in_box, (double)limit, self->bound);
            return DISPERSE_COUNT_LIMIT;
        }
    }
    return DISPERSE_OK;
}

/* Makes the layout `count` online positions, or as many as keep the separation. */
static disperse_status follow(disperse_search *self, disperse_place *place, double count) {
    disperse_layout *layout = self->layout;
    const size_t limit = disperse_layout_limit(self->domain);
    disperse_context_begin(&layout->context, online_share, WORK_AN_ONLINE_POINT * count);
    double earlier = 0;
    for (size_t due = FIRST_FORECAST / 4; (double)self->online.count < count;) {
        double point[DISPERSE_DOMAIN_MAX_DIMENSION];
        DISPERSE_TRY(disperse_context_spend(&layout->context, WORK_AN_ONLINE_POINT));
        DISPERSE_TRY(disperse_place_add(place, NULL, point));
        const double spacing = disperse_place_spacing(place);
        if (spacing < self->spacing) {
            break;
        }
        DISPERSE_TRY(disperse_point_list_add(&self->online, 1, point));
        if (!self->by_count && (self->online.count == due || self->online.count > limit)) {
            const double expected = earlier > 0 ? forecast(self, earlier, spacing) : 0;
            if (expected > (double)limit) {
                layout->report.value = expected;
                return DISPERSE_COUNT_LIMIT;
            }
            earlier = spacing;
            due *= 4;
        }
    }
    return disperse_point_list_add(&layout->points, self->online.count, self->online.coordinates);
}

static disperse_status follow_online(disperse_search *self, double count, disperse_report *report) {
    disperse_place *place = NULL;
    DISPERSE_TRY(disperse_place_create_in(&self->layout->setting, &place));
    const disperse_status status = follow(self, place, count);
    disperse_place_report(place, report);
    disperse_place_destroy(place);
    return status;
}

static disperse_status by_count(disperse_search *self, size_t count) {
    disperse_layout *layout = self->layout;
    const disperse_domain *domain = self->domain;
    disperse_report online = {0};
    DISPERSE_TRY(follow_online(self, (double)count, &online));
    layout->report.algorithm = online.algorithm;
    self->spacing = disperse_domain_distance(domain, online.value);
    self->bound = disperse_domain_distance(domain, online.bound);
    const disperse_status status = isnan(self->spacing) ? DISPERSE_OK
                                   : disperse_domain_is_segment(domain)
                                       ? disperse_search_line(self)
                                       : disperse_search_improve(self);
    if (status == DISPERSE_OK || status == DISPERSE_CANCELLED) {
        const double value = disperse_domain_length(domain, self->spacing);
        const double bound =
            disperse_reported_upper_bound(disperse_domain_length(domain, self->bound), value,
                                          disperse_domain_least_length(domain));
        layout->report =
            disperse_report_make(layout->report.algorithm, count, value, bound, online.guarantee);
    }
    return status;
}

static disperse_status fill_region(disperse_search *self) {
    const disperse_domain *domain = self->domain;
    const size_t limit = disperse_layout_limit(domain);
    disperse_report online = {0};
    DISPERSE_TRY(check_lattices(self, limit));
    DISPERSE_TRY(follow_online(self, self->bound, &online));
    if (disperse_domain_distance(domain, online.bound) <
        disperse_least_spacing(domain, self->spacing)) {
        self->bound = disperse_min(self->bound, (double)self->layout->points.count);
    }
    const double bound = self->bound;
    self->bound = disperse_min(bound, (double)limit);
    const disperse_status status = disperse_search_improve(self);
    self->bound = bound;
    self->layout->report.value = (double)limit;
    return status == DISPERSE_OK && self->layout->points.count >= limit && bound > (double)limit
               ? DISPERSE_COUNT_LIMIT
               : status;
}

static disperse_status by_separation(disperse_search *self, double separation) {
    disperse_layout *layout = self->layout;
    const bool is_line = disperse_domain_is_segment(self->domain);
    self->spacing = disperse_domain_distance(self->domain, separation);
    self->bound = disperse_layout_most(&layout->setting, separation);
    const disperse_status status = is_line ? disperse_search_line(self) : fill_region(self);
    if (status == DISPERSE_OK || status == DISPERSE_CANCELLED) {
        layout->report = disperse_report_make(is_line ? "exact" : "relaxed", layout->points.count,
                                              (double)layout->points.count, self->bound,
                                              is_line ? 1 : (double)NAN);
    }
    return status;
}

disperse_status disperse_layout_in_region(disperse_layout *layout, size_t count,
                                          double separation) {
    disperse_setting *setting = &layout->setting;
    /* A lone point has no distance to measure, and belongs in the middle all the same. */
    const bool is_alone =
        count == 1 && setting->options.existing_count == 0 && setting->margin_share == 0;
    if (is_alone && disperse_domain_has_boundary(setting->domain)) {
        setting->margin_share = 1;
        setting->options.no_boundary = false;
    }
    const disperse_domain *domain = setting->domain;
    const disperse_allocator *allocator = layout->context.allocator;
    disperse_search self = {.layout = layout,
                            .context = &layout->context,
                            .domain = domain,
                            .margin_share = setting->margin_share,
                            .query_work = domain->depth_cost + WORK_A_QUERY * domain->dimension,
                            .by_count = separation == 0,
                            .online = layout->points,
                            .trial = layout->points,
                            .system.context = &layout->context};
    disperse_status status =
        disperse_obstacles_start(&self.existing, domain, allocator, setting->options.existing_count,
                                 setting->options.existing);
    if (status == DISPERSE_OK) {
        status = self.by_count ? by_count(&self, count) : by_separation(&self, separation);
    }
    if (is_alone) {
        layout->report.value = layout->report.bound = layout->report.ratio = NAN;
    }
    disperse_kdtree_free(&self.existing, allocator);
    disperse_relaxation_free(&self.system);
    disperse_release(allocator, self.online.coordinates);
    disperse_release(allocator, self.trial.coordinates);
    return status;
}
