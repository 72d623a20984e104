/* A known separation: start from a lattice or the online sequence, and squeeze more points into the
 * holes, one at a time. The steps are the same for any effort, which only decides when they end. */
#include "core/memory.h"
#include "core/report.h"
#include "place/offline/crowd.h"
#include "place/offline/line.h"

enum {
    FIRST_FORECAST = 256, /* online points */
    FIRST_LATTICES = 32,  /* compared for the first start, and for each later one */
    LATER_LATTICES = 4,
    PATIENCE = 20,         /* rounds in a row that add no point */
    MOST_FOR_RECOUNT = 48, /* up to here, pressing all the points finds what no patch can */
    WORK_AN_ONLINE_POINT = 1000
};

/* For one unit of effort, by the number of online points: about a second for hundreds, and then
 * enough more for a round or two. */
static const double work_a_point = 3e6;
static const double common_work = 3.5e8;
static const double further_work_a_point = 5e3;
static const double recount_effort = 0.25;

static const double online_share = 0.25; /* of the progress */

/* The least spacing that counts as the separation, and so the one that a bound must allow. */
static double least_spacing(const disperse_domain *domain, double separation) {
    return separation - DISPERSE_FIELD_ROUNDINGS * domain->resolution;
}

/* Starts from the fullest of some lattices, or from the online points if they are more. */
static bool start_afresh(disperse_crowd *self, size_t first, size_t tries) {
    const double rounding = DISPERSE_FIELD_ROUNDINGS * self->field.domain->resolution;
    disperse_lattice best = {0};
    size_t most = self->online.count;
    double spacing = 0;
    for (size_t number = first; number < first + tries; number++) {
        const disperse_lattice lattice =
            disperse_field_lattice(&self->field, number, self->separation);
        const double tried = self->separation + (lattice.is_aligned ? 0 : rounding);
        const size_t count =
            disperse_field_lay(&self->field, &lattice, tried, (size_t)self->most, 0, NULL);
        if (count > most) {
            best = lattice;
            spacing = tried;
            most = count;
        }
    }
    if (spacing == 0) {
        return disperse_crowd_take(self, most, self->online.points);
    }
    return DISPERSE_RESERVE(self->allocator, self->holes.points, self->holes.capacity,
                            most * self->dimension) &&
           disperse_crowd_take(
               self,
               disperse_field_lay(&self->field, &best, spacing, most, most, self->holes.points),
               self->holes.points);
}

/* Asks the search for a known count for one point more than the best, for as long as that fits. */
static disperse_status recount(disperse_crowd *self) {
    disperse_context *context = &self->layout->context;
    const disperse_progress silence = {0};
    disperse_status status = DISPERSE_OK;
    for (bool fits = true; fits && status == DISPERSE_OK &&
                           self->layout->count < MOST_FOR_RECOUNT &&
                           disperse_crowd_may_grow(self);) {
        disperse_layout more = {.setting = self->layout->setting,
                                .effort = recount_effort,
                                .context =
                                    disperse_context_make(self->allocator, &silence,
                                                          disperse_random_bits(&context->random))};
        status = disperse_layout_by_count(&more, self->layout->count + 1);
        fits = status == DISPERSE_OK &&
               disperse_domain_distance(self->field.domain, more.report.value) >=
                   least_spacing(self->field.domain, self->separation);
        if (status == DISPERSE_NO_MEMORY ||
            (fits && !disperse_crowd_take(self, more.count, more.points))) {
            status = DISPERSE_NO_MEMORY;
        } else {
            status = disperse_context_spend(context, more.context.budget.spent);
        }
        disperse_release(self->allocator, more.points);
    }
    return status;
}

static disperse_status search(disperse_crowd *self) {
    disperse_context *context = &self->layout->context;
    const double count = (double)self->online.count + 1;
    const double work = self->layout->effort * (disperse_min(work_a_point * count, common_work) +
                                                further_work_a_point * count);
    self->work = (double)context->budget.spent + work;
    disperse_context_begin(context, 1, work);
    disperse_field_expect(&self->field, self->separation);
    disperse_status status = DISPERSE_OK;
    for (size_t start = 0; status == DISPERSE_OK && (start == 0 || disperse_crowd_may_grow(self));
         start++) {
        status =
            start_afresh(self, start * FIRST_LATTICES, start == 0 ? FIRST_LATTICES : LATER_LATTICES)
                ? DISPERSE_OK
                : DISPERSE_NO_MEMORY;
        for (size_t idle = 0;
             status == DISPERSE_OK && idle < PATIENCE && disperse_crowd_may_grow(self); idle++) {
            const size_t before = self->live;
            status = disperse_crowd_fill_holes(self);
            idle = self->live > before ? 0 : idle;
        }
        status = status == DISPERSE_OK ? recount(self) : status;
    }
    return status;
}

double disperse_layout_most(const disperse_setting *setting, double separation) {
    const disperse_domain *domain = setting->domain;
    const double least =
        separation - DISPERSE_FIELD_ROUNDINGS * disperse_domain_least_length(domain);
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
static double forecast(const disperse_crowd *self, double earlier, double spacing) {
    const double power = earlier > spacing ? log(4) / log(earlier / spacing) : (double)INFINITY;
    const double exponent =
        disperse_clamp(1.5 * power, 1, (double)self->field.domain->given_dimension);
    return disperse_min(2 * (double)self->online.count * pow(spacing / self->separation, exponent),
                        self->most);
}

/* In a long strip the width holds the online spacing level, and it forecasts nothing. A lattice
 * that passes the limit settles it there, and in most other domains too. */
static disperse_status check_lattices(const disperse_crowd *self, size_t limit) {
    const disperse_domain *domain = self->field.domain;
    for (size_t number = 0; self->most > (double)limit && number < LATER_LATTICES; number++) {
        const disperse_lattice lattice =
            disperse_field_lattice(&self->field, number, self->separation);
        if (disperse_field_lay(&self->field, &lattice, self->separation, limit + 1, 0, NULL) >
            limit) {
            double in_box = 1;
            for (size_t axis = 0; axis < domain->dimension; axis++) {
                const double side = (domain->high[axis] - domain->low[axis]) / self->separation;
                in_box *= floor(side - 2 * self->field.margin_share) + 1;
            }
            self->layout->report.value = disperse_clamp(in_box, (double)limit, self->most);
            return DISPERSE_COUNT_LIMIT;
        }
    }
    return DISPERSE_OK;
}

/* Takes the online positions while they keep the separation. */
static disperse_status follow_online(disperse_crowd *self) {
    const size_t limit = DISPERSE_PLACE_MAX_COORDINATES / self->field.domain->given_dimension;
    disperse_place *place = NULL;
    disperse_status status = check_lattices(self, limit);
    if (status == DISPERSE_OK) {
        status = disperse_place_create_in(&self->layout->setting, &place);
    }
    disperse_context_begin(&self->layout->context, online_share, WORK_AN_ONLINE_POINT * self->most);
    double earlier = 0;
    for (size_t due = FIRST_FORECAST / 4; status == DISPERSE_OK;) {
        double point[DISPERSE_DOMAIN_MAX_DIMENSION];
        status = disperse_place_add(place, NULL, point);
        const double spacing = disperse_place_spacing(place);
        if (status != DISPERSE_OK || spacing < self->separation) {
            break;
        }
        status = disperse_crowd_append(self, &self->online, point)
                     ? disperse_context_spend(&self->layout->context, WORK_AN_ONLINE_POINT)
                     : DISPERSE_NO_MEMORY;
        if (self->online.count == due || self->online.count > limit) {
            const double expected = earlier > 0 ? forecast(self, earlier, spacing) : 0;
            if (expected > (double)limit) {
                self->layout->report.value = expected;
                status = DISPERSE_COUNT_LIMIT;
            }
            earlier = spacing;
            due *= 4;
        }
    }
    disperse_report online;
    if (status == DISPERSE_OK && disperse_place_report(place, &online) == DISPERSE_OK &&
        disperse_domain_distance(self->field.domain, online.bound) <
            least_spacing(self->field.domain, self->separation)) {
        self->most = disperse_min(self->most, (double)self->online.count);
    }
    disperse_place_destroy(place);
    return status;
}

static disperse_status fill_line(disperse_crowd *self) {
    disperse_layout *layout = self->layout;
    disperse_line line;
    if (!disperse_line_start(&line, &layout->setting)) {
        return DISPERSE_NO_MEMORY;
    }
    const double slack = self->field.domain->resolution;
    layout->report.value = self->most = disperse_line_lay(&line, self->separation, slack, 0, NULL);
    const disperse_status status =
        self->most > DISPERSE_PLACE_MAX_COORDINATES ? DISPERSE_COUNT_LIMIT
        : DISPERSE_RESERVE(self->allocator, layout->points, layout->capacity, (size_t)self->most)
            ? DISPERSE_OK
            : DISPERSE_NO_MEMORY;
    if (status == DISPERSE_OK) {
        layout->count = (size_t)self->most;
        disperse_line_lay(&line, self->separation, slack, layout->count, layout->points);
    }
    disperse_release(self->allocator, line.stops);
    return status;
}

disperse_status disperse_layout_by_separation(disperse_layout *layout, double separation) {
    const disperse_domain *domain = layout->setting.domain;
    disperse_crowd self = {.layout = layout,
                           .allocator = layout->context.allocator,
                           .dimension = domain->dimension,
                           .separation = disperse_domain_distance(domain, separation),
                           .most = disperse_layout_most(&layout->setting, separation),
                           .tree = disperse_kdtree_make(domain->dimension, DISPERSE_METRIC_L2)};
    const bool is_line = disperse_domain_is_segment(domain);
    disperse_status status = disperse_field_start(&self.field, layout);
    if (status == DISPERSE_OK) {
        status = is_line ? fill_line(&self) : follow_online(&self);
    }
    const double bound = self.most;
    if (status == DISPERSE_OK && !is_line) {
        self.most = disperse_min(
            bound, floor(DISPERSE_PLACE_MAX_COORDINATES / (double)domain->given_dimension));
        status = search(&self);
        if (status == DISPERSE_OK && (double)layout->count >= self.most && self.most < bound) {
            layout->report.value = self.most;
            status = DISPERSE_COUNT_LIMIT;
        }
    }
    if (status == DISPERSE_OK || status == DISPERSE_CANCELLED) {
        layout->report =
            disperse_report_make(is_line ? "exact" : "relaxed", layout->count,
                                 (double)layout->count, bound, is_line ? 1 : (double)NAN);
    }
    disperse_crowd_free(&self);
    return status;
}
