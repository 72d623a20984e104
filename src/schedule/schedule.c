/* Tries the methods in turn, and keeps the best. */
#include "disperse/schedule.h"

#include "core/report.h"
#include "domain/sites.h"
#include "place/obstacles.h"
#include "place/setting.h"
#include "schedule/plan.h"

#include <string.h>

static const size_t most_stays = (size_t)1 << 30; /* their events are numbered in 32 bits */
static const double share_before_ascent = 0.3;    /* of the progress */

/* By colouring: with the positions of `place`, and with even ones. */
static const char *const names[DISPERSE_COLOURINGS][2] = {
    {"layers", "layers, even"},
    {"earliest first", "earliest first, even"},
    {"weightiest first", "weightiest first, even"}};

typedef struct scheduler {
    disperse_setting setting;
    disperse_plan plan;
    disperse_arena arena;
    disperse_place *place;
    disperse_lanes lanes;
    double *sequence; /* the positions that `place` has made */
    size_t sequence_capacity;
    double *even;               /* the lanes' even positions, where those apply */
    double *best;               /* each stay's position */
    size_t *sites, *lane_sites; /* among given sites: of each stay, and of the sequence */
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
        DISPERSE_TRY(disperse_place_add(self->place, &id, self->sequence + made * dimension));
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

static disperse_status try_lanes(scheduler *self, disperse_colouring colouring) {
    if (!disperse_assign_lanes(&self->plan, colouring, &self->lanes)) {
        return DISPERSE_NO_MEMORY;
    }
    DISPERSE_TRY(extend_sequence(self, self->lanes.count));
    return consider(self, self->sequence, names[colouring][0]) ? DISPERSE_OK : DISPERSE_NO_MEMORY;
}

/* Among given sites, positions cannot move, and a colouring may need more lanes than there are
 * sites. First fit by arrival never does. */
static disperse_status try_methods(scheduler *self, const disperse_schedule_options *options) {
    for (disperse_colouring colouring = 0; colouring < DISPERSE_COLOURINGS; colouring++) {
        const disperse_status status = try_lanes(self, colouring);
        if (status == DISPERSE_NO_ROOM && self->sites) {
            continue;
        }
        if (status != DISPERSE_OK || options->method == DISPERSE_SCHEDULE_LAYERS) {
            return status;
        }
        if (self->even && !(disperse_even_positions(&self->plan, self->lanes.count, self->even) &&
                            consider(self, self->even, names[colouring][1]))) {
            return DISPERSE_NO_MEMORY;
        }
        const double done = (double)(colouring + 1) / DISPERSE_COLOURINGS;
        if (!disperse_progress_continue(&options->progress,
                                        self->sites ? done : share_before_ascent * done)) {
            return DISPERSE_CANCELLED;
        }
    }
    if (self->sites) {
        return DISPERSE_OK;
    }
    const double before = self->integral;
    const disperse_status status = disperse_ascend(
        &self->plan, &options->progress, share_before_ascent, self->best, &self->integral);
    self->name = self->integral > before ? "relaxed" : self->name;
    return status;
}

/* What doubling the points can cost the optimum; METHOD.md says why the paper's 2 needs the
 * boundary. */
static double doubling_cost(const disperse_plan *plan) {
    if (plan->margin_share > 0 || disperse_domain_is_cycle(plan->domain) ||
        plan->domain->is_boundless) {
        return 2;
    }
    return plan->domain->convex && plan->existing.count == 0 ? 3 : (double)NAN;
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

static disperse_report make_report(scheduler *self) {
    const disperse_timeline *timeline = &self->plan.timeline;
    disperse_report online;
    disperse_place_report(self->place, &online);
    const double resolution = disperse_domain_least_length(self->plan.domain);
    const double cost = doubling_cost(&self->plan);
    bound_by_doubling(self, cost);
    const double bound = disperse_reported_upper_bound(
        disperse_plan_bound(&self->plan), self->integral, resolution * timeline->duration);
    disperse_report report = disperse_report_make(self->name ? self->name : names[0][0],
                                                  timeline->admitted, self->integral, bound, NAN);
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
    DISPERSE_TRY(disperse_setting_start(&self->setting, plan->domain, &online));
    DISPERSE_TRY(disperse_place_create_in(&self->setting, &self->place));
    plan->domain = self->setting.domain;
    plan->margin_share = self->setting.margin_share;
    DISPERSE_TRY(disperse_obstacles_start(&plan->existing, plan->domain, allocator,
                                          options->existing_count, self->setting.options.existing));
    if (count == 0) {
        return DISPERSE_OK;
    }
    disperse_arena *arena = &self->arena;
    const disperse_sites *sites = disperse_sites_of(plan->domain);
    if (!disperse_timeline_build(&plan->timeline, arena, count, stays,
                                 sites ? sites->tree.count : count)) {
        return DISPERSE_NO_MEMORY;
    }
    self->lanes.of_stay = disperse_arena_take_zeroed(arena, count, sizeof *self->lanes.of_stay);
    self->best = disperse_arena_take(arena, count, plan->domain->dimension * sizeof *self->best);
    plan->bounds =
        disperse_arena_take_zeroed(arena, 2 * plan->timeline.peak + 1, sizeof *plan->bounds);
    if (sites) {
        self->sites = disperse_arena_take(arena, count, sizeof *self->sites);
        self->lane_sites = disperse_arena_take(arena, count, sizeof *self->lane_sites);
    } else if (disperse_domain_is_segment(plan->domain) && plan->existing.count == 0 &&
               !self->setting.options.half_margin) {
        self->even = disperse_arena_take(arena, count, sizeof *self->even);
    }
    return arena->has_failed ? DISPERSE_NO_MEMORY : try_methods(self, options);
}

static void write_answer(const scheduler *self, double *positions, size_t *sites) {
    const disperse_timeline *timeline = &self->plan.timeline;
    const size_t width = self->setting.given->given_dimension;
    disperse_setting_export(&self->setting, timeline->count, self->best, self->sites, positions);
    for (size_t stay = 0; stay < timeline->count; stay++) {
        const bool is_admitted = timeline->spans[stay].end > 0;
        for (size_t axis = 0; !is_admitted && axis < width; axis++) {
            positions[stay * width + axis] = NAN;
        }
        if (sites) {
            sites[stay] = self->sites && is_admitted ? self->sites[stay] : DISPERSE_NONE;
        }
    }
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
    *report = disperse_report_make(names[0][0], count, NAN, NAN, NAN);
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
    scheduler self = {.plan = {.domain = domain, .allocator = settled.allocator},
                      .arena.allocator = &settled.allocator};
    disperse_status status = solve(&self, count, stays, &settled);
    if (status == DISPERSE_OK || status == DISPERSE_CANCELLED) {
        *report = make_report(&self);
        write_answer(&self, positions, sites);
        if (self.plan.timeline.admitted < count) {
            report->witness[0] = self.plan.timeline.first_turned_away;
            status = status == DISPERSE_OK ? DISPERSE_NO_ROOM : status;
        }
    }
    disperse_place_destroy(self.place);
    disperse_kdtree_free(&self.plan.existing, &settled.allocator);
    disperse_release(&settled.allocator, self.sequence);
    disperse_arena_free(&self.arena);
    disperse_setting_free(&self.setting);
    return status;
}
