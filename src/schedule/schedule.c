/* Tries the methods in turn, and keeps the best. */
#include "disperse/schedule.h"

#include "core/memory.h"
#include "core/numbers.h"
#include "core/report.h"
#include "domain/sites.h"
#include "place/obstacles.h"
#include "place/setting.h"
#include "schedule/ascent/ascent.h"
#include "schedule/even_spacing.h"
#include "schedule/integral.h"

#include <string.h>

static const size_t most_stays = (size_t)1 << 30; /* their events are numbered in 32 bits */
static const double share_before_ascent = 0.3;    /* of the progress */

typedef struct lane_method {
    const char *name, *even_name;
    bool (*assign)(const disperse_plan *plan, disperse_lanes *lanes);
} lane_method;

static const lane_method lane_methods[] = {
    {"layers", "layers, even", disperse_lanes_by_layers},
    {"earliest first", "earliest first, even", disperse_lanes_earliest_first},
    {"longest first", "longest first, even", disperse_lanes_longest_first},
    {"weightiest first", "weightiest first, even", disperse_lanes_weightiest_first}};

enum { METHOD_COUNT = sizeof lane_methods / sizeof *lane_methods };

typedef struct scheduler {
    disperse_setting setting;
    disperse_plan plan;
    disperse_place *place;
    disperse_lanes lanes;
    double *sequence; /* the positions that `place` has made */
    size_t sequence_capacity;
    double *best;               /* each stay's position */
    size_t *sites, *lane_sites; /* among given sites: of each stay, and of the sequence */
    size_t unseated;            /* the first stay that finds every site taken */
    double integral;
    const char *name;
} scheduler;

disperse_status disperse_schedule_check(const double *stay) {
    if (!stay) {
        return DISPERSE_BAD_ARGUMENT;
    }
    if (!isfinite(stay[0]) || !isfinite(stay[1])) {
        return DISPERSE_NOT_FINITE;
    }
    return stay[0] < stay[1] ? DISPERSE_OK : DISPERSE_BAD_STAY;
}

static disperse_status extend_sequence(scheduler *self, size_t count) {
    const size_t dimension = self->plan.domain->dimension;
    if (!DISPERSE_RESERVE(&self->plan.allocator, self->sequence, self->sequence_capacity,
                          count * dimension)) {
        return DISPERSE_NO_MEMORY;
    }
    for (size_t made = disperse_place_count(self->place); made < count; made++) {
        disperse_id id = 0;
        const disperse_status status =
            disperse_place_add(self->place, &id, self->sequence + made * dimension);
        if (status != DISPERSE_OK) {
            return status;
        }
        if (self->sites) {
            self->lane_sites[made] = disperse_place_site(self->place, id);
        }
        if (made < 2 * self->plan.timeline.peak) {
            disperse_report report;
            disperse_place_report(self->place, &report);
            self->plan.bounds[made + 1] = isnan(report.bound) ? 0 : report.bound;
        }
    }
    return DISPERSE_OK;
}

static bool consider(scheduler *self, const double *positions, const char *name) {
    const size_t dimension = self->plan.domain->dimension;
    disperse_score score;
    if (!disperse_plan_score(&self->plan, &self->lanes, positions, &score)) {
        return false;
    }
    if (!self->name || score.integral > self->integral) {
        self->integral = score.integral;
        self->name = name;
        for (size_t stay = 0; stay < self->plan.timeline.count; stay++) {
            memcpy(self->best + stay * dimension, positions + self->lanes.of_stay[stay] * dimension,
                   dimension * sizeof *positions);
            if (self->sites) {
                self->sites[stay] = self->lane_sites[self->lanes.of_stay[stay]];
            }
        }
    }
    return true;
}

static bool consider_even(scheduler *self, const char *name) {
    const disperse_plan *plan = &self->plan;
    if (!disperse_domain_is_segment(plan->domain) || plan->existing.count > 0 ||
        self->setting.options.half_margin) {
        return true;
    }
    double *positions = disperse_allocate(&plan->allocator, self->lanes.count, sizeof *positions);
    const bool considered = positions && disperse_even_positions(plan, &self->lanes, positions) &&
                            consider(self, positions, name);
    disperse_release(&plan->allocator, positions);
    return considered;
}

static disperse_status try_lanes(scheduler *self, const lane_method *method) {
    if (!method->assign(&self->plan, &self->lanes)) {
        return DISPERSE_NO_MEMORY;
    }
    const disperse_status status = extend_sequence(self, self->lanes.count);
    return status == DISPERSE_OK && !consider(self, self->sequence, method->name)
               ? DISPERSE_NO_MEMORY
               : status;
}

/* First come, first seated: a stay that arrives when every site is taken gets DISPERSE_NONE. */
static bool seats_all(scheduler *self) {
    const disperse_timeline *timeline = &self->plan.timeline;
    size_t vacant = disperse_sites_of(self->plan.domain)->tree.count;
    self->unseated = DISPERSE_NONE;
    for (size_t i = 0; i < 2 * timeline->count; i++) {
        const size_t stay = timeline->events[i].stay;
        if (!timeline->events[i].arrives) {
            vacant += self->sites[stay] != DISPERSE_NONE;
        } else if (vacant > 0) {
            self->sites[stay] = --vacant;
        } else {
            self->sites[stay] = DISPERSE_NONE;
            self->unseated = self->unseated == DISPERSE_NONE ? stay : self->unseated;
        }
    }
    return self->unseated == DISPERSE_NONE;
}

/* Positions cannot move, and a method may need more lanes than there are sites. First fit by
 * arrival needs the fewest. */
static disperse_status try_on_sites(scheduler *self, const disperse_schedule_options *options) {
    const disperse_timeline *timeline = &self->plan.timeline;
    self->sites =
        disperse_allocate(&self->plan.allocator, timeline->count, 2 * sizeof *self->sites);
    if (!self->sites) {
        return DISPERSE_NO_MEMORY;
    }
    if (!seats_all(self)) {
        return DISPERSE_NO_ROOM;
    }
    self->lane_sites = self->sites + timeline->count;
    for (size_t i = 0; i < METHOD_COUNT; i++) {
        const disperse_status status = try_lanes(self, &lane_methods[i]);
        if (status == DISPERSE_NO_ROOM) {
            continue;
        }
        if (status != DISPERSE_OK || options->method == DISPERSE_SCHEDULE_LAYERS) {
            return status;
        }
        if (!disperse_progress_continue(&options->progress, (double)(i + 1) / METHOD_COUNT)) {
            return DISPERSE_CANCELLED;
        }
    }
    return DISPERSE_OK;
}

static disperse_status try_methods(scheduler *self, const disperse_schedule_options *options) {
    if (disperse_sites_of(self->plan.domain)) {
        return try_on_sites(self, options);
    }
    if (options->method == DISPERSE_SCHEDULE_LAYERS) {
        return try_lanes(self, &lane_methods[0]);
    }
    for (size_t i = 0; i < METHOD_COUNT; i++) {
        const disperse_status status = try_lanes(self, &lane_methods[i]);
        if (status != DISPERSE_OK || !consider_even(self, lane_methods[i].even_name)) {
            return status != DISPERSE_OK ? status : DISPERSE_NO_MEMORY;
        }
        const double done = share_before_ascent * (double)(i + 1) / METHOD_COUNT;
        if (!disperse_progress_continue(&options->progress, done)) {
            return DISPERSE_CANCELLED;
        }
    }
    const double before = self->integral;
    const disperse_status status = disperse_ascend(
        &self->plan, &options->progress, share_before_ascent, self->best, &self->integral);
    self->name = self->integral > before ? "relaxed" : self->name;
    return status;
}

/* What doubling the points can cost the optimum; METHOD.md says why the paper's 2 needs the
 * boundary. */
static double doubling_cost(const disperse_plan *plan, size_t existing_count) {
    if (plan->margin_share > 0 || disperse_domain_is_cycle(plan->domain) ||
        plan->domain->is_boundless) {
        return 2;
    }
    return plan->domain->convex && existing_count == 0 ? 3 : (double)NAN;
}

/* The guarantee rests on this step, so the bound takes it too, and the ratio cannot pass the
 * guarantee where the bounds of two crowds differ more than their optima can. */
static void bound_by_doubling(scheduler *self, double cost) {
    double *bounds = self->plan.bounds;
    const size_t made = disperse_place_count(self->place);
    for (size_t crowd = 1; !isnan(cost) && crowd <= self->plan.timeline.peak; crowd++) {
        const size_t doubled = 2 * crowd < made ? 2 * crowd : made;
        bounds[crowd] = disperse_min(bounds[crowd], disperse_round_up(cost * bounds[doubled]));
    }
}

static disperse_report make_report(scheduler *self, size_t existing_count) {
    const disperse_timeline *timeline = &self->plan.timeline;
    disperse_report online;
    disperse_place_report(self->place, &online);
    const double resolution = disperse_domain_least_length(self->plan.domain);
    const double cost = doubling_cost(&self->plan, existing_count);
    bound_by_doubling(self, cost);
    const double bound = disperse_reported_upper_bound(
        disperse_plan_bound(&self->plan), self->integral, resolution * timeline->duration);
    disperse_report report = disperse_report_make(self->name ? self->name : lane_methods[0].name,
                                                  timeline->count, self->integral, bound, NAN);
    report.guarantee =
        disperse_rounded_guarantee(cost * online.guarantee, report.ratio, online.value, resolution);
    report.value = ldexp(report.value, timeline->exponent);
    report.bound = ldexp(report.bound, timeline->exponent);
    return report;
}

static disperse_status solve(scheduler *self, size_t count, const double *stays,
                             const disperse_schedule_options *options) {
    disperse_plan *plan = &self->plan;
    const disperse_allocator *allocator = &plan->allocator;
    const disperse_place_options online = {.algorithm = options->algorithm,
                                           .epsilon = options->epsilon,
                                           .no_boundary = options->no_boundary,
                                           .existing = options->existing,
                                           .existing_count = options->existing_count,
                                           .seed = options->seed,
                                           .allocator = *allocator,
                                           .margin = options->margin,
                                           .half_margin = options->half_margin};
    disperse_status status = disperse_setting_start(&self->setting, plan->domain, &online);
    if (status == DISPERSE_OK) {
        status = disperse_place_create_in(&self->setting, &self->place);
    }
    if (status != DISPERSE_OK) {
        return status;
    }
    plan->domain = self->setting.domain;
    plan->margin_share = self->setting.margin_share;
    status = disperse_obstacles_start(&plan->existing, plan->domain, allocator,
                                      options->existing_count, self->setting.options.existing);
    if (status != DISPERSE_OK || count == 0) {
        return status;
    }
    if (!disperse_timeline_build(&plan->timeline, allocator, count, stays)) {
        return DISPERSE_NO_MEMORY;
    }
    self->lanes.of_stay = disperse_allocate(allocator, count, sizeof *self->lanes.of_stay);
    self->best = disperse_allocate(allocator, count, plan->domain->dimension * sizeof *self->best);
    self->plan.bounds =
        disperse_allocate_zeroed(allocator, 2 * plan->timeline.peak + 1, sizeof *self->plan.bounds);
    return self->lanes.of_stay && self->best && self->plan.bounds ? try_methods(self, options)
                                                                  : DISPERSE_NO_MEMORY;
}

static void release(scheduler *self) {
    const disperse_allocator *allocator = &self->plan.allocator;
    disperse_place_destroy(self->place);
    disperse_kdtree_free(&self->plan.existing, allocator);
    disperse_timeline_free(&self->plan.timeline, allocator);
    disperse_release(allocator, self->lanes.of_stay);
    disperse_release(allocator, self->sequence);
    disperse_release(allocator, self->plan.bounds);
    disperse_release(allocator, self->best);
    disperse_release(allocator, self->sites);
    disperse_setting_free(&self->setting);
}

/* Schedules the stays that seats_all has seated, and then opens gaps for the others. */
static disperse_status solve_seated(const scheduler *self, const double *stays,
                                    const disperse_schedule_options *options, double *positions,
                                    size_t *sites, disperse_report *report) {
    const size_t count = self->plan.timeline.count;
    const size_t width = self->setting.given->given_dimension;
    double *seated = disperse_allocate(&self->plan.allocator, count, 2 * sizeof *seated);
    if (!seated) {
        return DISPERSE_NO_MEMORY;
    }
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        memcpy(seated + 2 * kept, stays + 2 * i, 2 * sizeof *seated);
        kept += self->sites[i] != DISPERSE_NONE;
    }
    const disperse_status status = disperse_schedule_solve_sites(self->setting.given, kept, seated,
                                                                 options, positions, sites, report);
    disperse_release(&self->plan.allocator, seated);
    if (status != DISPERSE_OK && status != DISPERSE_CANCELLED) {
        return status;
    }
    for (size_t i = count; i-- > 0;) {
        const bool has_site = self->sites[i] != DISPERSE_NONE;
        kept -= has_site;
        for (size_t axis = 0; axis < width; axis++) {
            positions[i * width + axis] = has_site ? positions[kept * width + axis] : (double)NAN;
        }
        if (sites) {
            sites[i] = has_site ? sites[kept] : DISPERSE_NONE;
        }
    }
    report->witness[0] = self->unseated;
    return status == DISPERSE_OK ? DISPERSE_NO_ROOM : status;
}

disperse_status disperse_schedule_solve(const disperse_domain *domain, size_t count,
                                        const double *stays,
                                        const disperse_schedule_options *options, double *positions,
                                        disperse_report *report) {
    return disperse_schedule_solve_sites(domain, count, stays, options, positions, NULL, report);
}

disperse_status disperse_schedule_solve_sites(const disperse_domain *domain, size_t count,
                                              const double *stays,
                                              const disperse_schedule_options *options,
                                              double *positions, size_t *sites,
                                              disperse_report *report) {
    const disperse_schedule_options settled = options ? *options : (disperse_schedule_options){0};
    disperse_report unused = {0};
    report = report ? report : &unused;
    *report = disperse_report_make(lane_methods[0].name, count, NAN, NAN, NAN);
    if ((count > 0 && (!stays || !positions)) || !disperse_allocator_is_valid(&settled.allocator) ||
        (settled.method != DISPERSE_SCHEDULE_AUTO && settled.method != DISPERSE_SCHEDULE_LAYERS)) {
        return DISPERSE_BAD_ARGUMENT;
    }
    if (count > most_stays) {
        return DISPERSE_COUNT_LIMIT;
    }
    for (size_t i = 0; i < count; i++) {
        const disperse_status status = disperse_schedule_check(stays + 2 * i);
        if (status != DISPERSE_OK) {
            report->witness[0] = i;
            return status;
        }
    }
    scheduler self = {.plan = {.domain = domain, .allocator = settled.allocator}};
    disperse_status status = solve(&self, count, stays, &settled);
    if (status == DISPERSE_OK || status == DISPERSE_CANCELLED) {
        *report = make_report(&self, settled.existing_count);
        disperse_setting_export(&self.setting, count, self.best, self.sites, positions);
        for (size_t i = 0; sites && i < count; i++) {
            sites[i] = self.sites ? self.sites[i] : DISPERSE_NONE;
        }
    } else if (status == DISPERSE_NO_ROOM) {
        status = solve_seated(&self, stays, &settled, positions, sites, report);
    }
    release(&self);
    return status;
}
