/* A known separation: start from a lattice or the online sequence, and squeeze more points into the
 * holes, one at a time. The steps are the same for any effort, which only decides when they end. */
#include "core/memory.h"
#include "core/report.h"
#include "place/offline/field.h"
#include "place/offline/line.h"

#include <string.h>

enum {
    FIRST_FORECAST = 256, /* online points */
    FIRST_LATTICES = 32,  /* compared for the first start, and for each later one */
    LATER_LATTICES = 4,
    DRAWS_A_POINT = 3,  /* in each round, to find holes */
    PATIENCE = 20,      /* rounds in a row that add no point */
    MOST_MOVABLE = 128, /* in a patch; in many dimensions nearly every point is near */
    STEPS_A_SQUEEZE = 200,
    MOST_FOR_RECOUNT = 48, /* up to here, pressing all the points finds what no patch can */
    WORK_AN_ONLINE_POINT = 1000,
    WORK_A_COORDINATE = 30 /* to index it, or to cut it out */
};

/* For one unit of effort, by the number of online points: about a second for hundreds, and then
 * enough more for a round or two. */
static const double work_a_point = 3e6;
static const double common_work = 3.5e8;
static const double further_work_a_point = 5e3;
static const double recount_effort = 0.25;

static const double online_share = 0.25; /* of the progress */

/* In separations. A hole must be roomier than those of a hexagonal lattice. Points move within a
 * random radius of it, and those in the rim beyond stand still. */
static const double least_hole = 0.6;
static const double least_radius = 1.5;
static const double greatest_radius = 3.5;
static const double rim = 1.5;

/* A hole that has lost a tenth of its room since it was found has been filled. */
static const double room_left = 0.9;

/* Overlaps fade but never vanish, so bodies are this share too large, and may overlap by as much.
 * Each works on until it is nearly clear, and a patch that is hardly easing is given up. */
static const double padding = 0.002;
static const double persistence = 0.95;
static const double least_gain = 0.2;

/* Points in a row. Starts as zeros. */
typedef struct point_list {
    double *points;
    size_t count, capacity;
} point_list;

typedef struct filler {
    disperse_layout *layout;
    disperse_field field;
    const disperse_allocator *allocator;
    size_t dimension;
    double separation, most, work;
    point_list online, holes, patch;
    /* The layout in hand. A point that moves is marked as gone, and entered again. */
    point_list entries;
    disperse_kdtree tree;
    bool *is_gone;
    size_t live;
    disperse_keyed *ranks, *members; /* of the holes, and of the entries round one */
    size_t member_count, gone_capacity, rank_capacity, member_capacity;
    const double *hole;
} filler;

static double *point_at(const filler *self, const point_list *list, size_t index) {
    return list->points + index * self->dimension;
}

static bool reserve(const filler *self, point_list *list, size_t count) {
    return DISPERSE_RESERVE(self->allocator, list->points, list->capacity, count * self->dimension);
}

static bool append(const filler *self, point_list *list, const double *point) {
    if (!reserve(self, list, list->count + 1)) {
        return false;
    }
    memmove(point_at(self, list, list->count++), point, self->dimension * sizeof *point);
    return true;
}

static bool enter(filler *self, const double *point) {
    if (!DISPERSE_RESERVE(self->allocator, self->is_gone, self->gone_capacity,
                          self->tree.count + 1)) {
        return false;
    }
    self->is_gone[self->tree.count] = false;
    return disperse_kdtree_insert(&self->tree, self->allocator, point) &&
           append(self, &self->entries, point);
}

/* Drops the entries that are gone and indexes the rest, which become the answer if they are more.
 */
static bool tidy(filler *self) {
    const size_t count = self->entries.count;
    const size_t marked = self->tree.count;
    disperse_layout *layout = self->layout;
    disperse_kdtree_free(&self->tree, self->allocator);
    self->entries.count = 0;
    for (size_t i = 0; i < count; i++) {
        if (!(i < marked && self->is_gone[i]) && !enter(self, point_at(self, &self->entries, i))) {
            return false;
        }
    }
    self->live = self->entries.count;
    disperse_budget_spend(&layout->context.budget,
                          WORK_A_COORDINATE * self->live * self->dimension);
    if (self->live > layout->count) {
        if (!DISPERSE_RESERVE(self->allocator, layout->points, layout->capacity,
                              self->live * self->dimension)) {
            return false;
        }
        layout->count = self->live;
        memcpy(layout->points, self->entries.points,
               self->live * self->dimension * sizeof *layout->points);
    }
    return true;
}

static bool note_member(void *context, size_t entry, const double *point) {
    filler *self = context;
    if (!DISPERSE_RESERVE(self->allocator, self->members, self->member_capacity,
                          2 * self->member_count + 2)) {
        return false;
    }
    self->members[self->member_count] = (disperse_keyed){
        sqrt(disperse_squared_distance(point, self->hole, self->dimension)), entry};
    self->member_count += !self->is_gone[entry];
    return true;
}

static bool note_existing(void *context, size_t index, const double *point) {
    (void)index;
    filler *self = context;
    return append(self, &self->patch, point);
}

/* Makes the bodies: a new point at the hole, then the entries in reach by distance, then the
 * existing points in reach. */
static bool cut_patch(filler *self, const double *hole, double radius, double reach) {
    disperse_bodies *bodies = &self->field.system.bodies;
    self->hole = hole;
    self->member_count = self->patch.count = 0;
    bool is_whole = append(self, &self->patch, hole) &&
                    disperse_kdtree_visit_within(&self->tree, hole, reach, note_member, self);
    if (self->member_count > 0 && is_whole) {
        disperse_sort(self->members, self->member_count, self->members + self->member_count);
    }
    bodies->movable = 1;
    for (size_t i = 0; is_whole && i < self->member_count; i++) {
        is_whole =
            append(self, &self->patch, point_at(self, &self->entries, self->members[i].index));
        bodies->movable += self->members[i].key < radius && i < MOST_MOVABLE;
    }
    is_whole = is_whole && disperse_kdtree_visit_within(&self->field.existing, hole, reach,
                                                        note_existing, self);
    bodies->points = self->patch.points;
    bodies->count = self->patch.count;
    disperse_budget_spend(&self->layout->context.budget,
                          WORK_A_COORDINATE * bodies->count * self->dimension);
    return is_whole;
}

static disperse_status relax_patch(filler *self, double reach, bool *is_valid) {
    disperse_relaxation *system = &self->field.system;
    system->bodies.scale = self->separation * (1 + padding);
    system->bodies.wall_margin = (1 - self->field.margin_share) * padding * self->separation;
    const disperse_descent descent = {.tolerance = padding / (1 + padding) +
                                                   DISPERSE_FIELD_ROUNDINGS *
                                                       self->field.domain->resolution /
                                                       self->separation / 2,
                                      .persistence = persistence,
                                      .most_steps = STEPS_A_SQUEEZE,
                                      .least_gain = least_gain};
    disperse_strain strain;
    disperse_relaxation_disturb(system);
    const disperse_status status = disperse_relax(system, &descent, &strain);
    *is_valid = status == DISPERSE_OK && strain.squeezed == 0;
    const double farthest = reach - self->separation;
    for (size_t i = 0; *is_valid && i < system->bodies.movable; i++) {
        double *point = point_at(self, &self->patch, i);
        *is_valid =
            disperse_squared_distance(point, self->hole, self->dimension) <= farthest * farthest &&
            disperse_domain_pull_inside(self->field.domain, point, 0) >= 0;
    }
    return status;
}

/* Takes out a body, the likelier the more it is squeezed. */
static void drop_squeezed(filler *self) {
    disperse_relaxation *system = &self->field.system;
    size_t worst = 0;
    double most = 0;
    for (size_t i = 0; i < system->awake_count; i++) {
        const double stress = disperse_relaxation_stress(system, system->awake[i]).squares *
                              disperse_random_unit(&system->context->random);
        worst = stress > most ? system->awake[i] : worst;
        most = disperse_max(most, stress);
    }
    double *point = point_at(self, &self->patch, worst);
    system->bodies.movable--;
    system->bodies.count--;
    memmove(point, point + self->dimension,
            (system->bodies.count - worst) * self->dimension * sizeof *point);
}

/* Tries a new point at the hole. Where there is no room, it may take another's place. */
static disperse_status squeeze(filler *self, const double *hole) {
    const disperse_bodies *bodies = &self->field.system.bodies;
    const double radius = self->separation * disperse_random_between(&self->layout->context.random,
                                                                     least_radius, greatest_radius);
    const double reach = radius + rim * self->separation;
    if (!cut_patch(self, hole, radius, reach)) {
        return DISPERSE_NO_MEMORY;
    }
    const size_t moved = bodies->movable - 1;
    bool is_valid = false;
    disperse_status status = relax_patch(self, reach, &is_valid);
    if (status == DISPERSE_OK && !is_valid && moved > 0) {
        drop_squeezed(self);
        status = relax_patch(self, reach, &is_valid);
    }
    for (size_t i = 0; is_valid && i < bodies->movable; i++) {
        if (i < moved) {
            self->is_gone[self->members[i].index] = true;
        }
        if (!enter(self, point_at(self, &self->patch, i))) {
            return DISPERSE_NO_MEMORY;
        }
    }
    self->live += is_valid && bodies->movable > moved;
    return status;
}

static bool may_go_on(const filler *self) {
    return (double)self->layout->context.budget.spent < self->work &&
           (double)self->live < self->most && (double)self->layout->count < self->most;
}

/* Draws places beside the points in hand, and beside the online ones, which reach every island. */
static disperse_status fill_holes(filler *self) {
    const size_t sources = self->live + self->online.count;
    const size_t draws = DRAWS_A_POINT * sources;
    disperse_context *context = &self->layout->context;
    disperse_status status = DISPERSE_OK;
    self->holes.count = 0;
    for (size_t i = 0; status == DISPERSE_OK && i < draws; i++) {
        const size_t source = i / DRAWS_A_POINT;
        const double *from = source < self->live
                                 ? point_at(self, &self->entries, source)
                                 : point_at(self, &self->online, source - self->live);
        double place[DISPERSE_DOMAIN_MAX_DIMENSION];
        double room = 0;
        if (disperse_field_draw(&self->field, from, self->separation, place)) {
            disperse_kdtree_nearest(&self->field.existing, place, self->separation, &room);
            disperse_kdtree_nearest(&self->tree, place, room, &room);
        }
        if (room > least_hole * self->separation) {
            if (!DISPERSE_RESERVE(self->allocator, self->ranks, self->rank_capacity,
                                  2 * self->holes.count + 2) ||
                !append(self, &self->holes, place)) {
                return DISPERSE_NO_MEMORY;
            }
            self->ranks[self->holes.count - 1] = (disperse_keyed){-room, self->holes.count - 1};
        }
        status = disperse_context_spend(context, 0);
    }
    if (self->holes.count > 0) {
        disperse_sort(self->ranks, self->holes.count, self->ranks + self->holes.count);
    }
    for (size_t i = 0; status == DISPERSE_OK && i < self->holes.count && may_go_on(self); i++) {
        const double *hole = point_at(self, &self->holes, self->ranks[i].index);
        if (disperse_kdtree_any_within(&self->tree, hole, -self->ranks[i].key * room_left) ==
            DISPERSE_NONE) {
            status = squeeze(self, hole);
        }
    }
    return status == DISPERSE_NO_MEMORY || tidy(self) ? status : DISPERSE_NO_MEMORY;
}

/* Takes these points in hand, but for any that rounding has left outside for good. */
static bool take(filler *self, size_t count, double *points) {
    disperse_kdtree_free(&self->tree, self->allocator);
    self->entries.count = 0;
    for (double *point = points; count > 0; count--, point += self->dimension) {
        if (disperse_domain_pull_inside(self->field.domain, point, 0) >= 0 &&
            !append(self, &self->entries, point)) {
            return false;
        }
    }
    return tidy(self);
}

/* Starts from the fullest of some lattices, or from the online points if they are more. */
static bool start_afresh(filler *self, size_t first, size_t tries) {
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
        return take(self, most, self->online.points);
    }
    return reserve(self, &self->holes, most) &&
           take(self,
                disperse_field_lay(&self->field, &best, spacing, most, most, self->holes.points),
                self->holes.points);
}

/* Asks the search for a known count for one point more than the best, for as long as that fits. */
static disperse_status recount(filler *self) {
    disperse_context *context = &self->layout->context;
    const disperse_progress silence = {0};
    disperse_status status = DISPERSE_OK;
    for (bool fits = true; fits && status == DISPERSE_OK &&
                           self->layout->count < MOST_FOR_RECOUNT && may_go_on(self);) {
        disperse_layout more = {.setting = self->layout->setting,
                                .effort = recount_effort,
                                .context =
                                    disperse_context_make(self->allocator, &silence,
                                                          disperse_random_bits(&context->random))};
        status = disperse_layout_by_count(&more, self->layout->count + 1);
        fits = status == DISPERSE_OK && more.report.value >= self->separation;
        if (status == DISPERSE_NO_MEMORY || (fits && !take(self, more.count, more.points))) {
            status = DISPERSE_NO_MEMORY;
        } else {
            status = disperse_context_spend(context, more.context.budget.spent);
        }
        disperse_release(self->allocator, more.points);
    }
    return status;
}

static disperse_status search(filler *self) {
    disperse_context *context = &self->layout->context;
    const double count = (double)self->online.count + 1;
    const double work = self->layout->effort * (disperse_min(work_a_point * count, common_work) +
                                                further_work_a_point * count);
    self->work = (double)context->budget.spent + work;
    disperse_context_begin(context, 1, work);
    disperse_field_expect(&self->field, self->separation);
    disperse_status status = DISPERSE_OK;
    for (size_t start = 0; status == DISPERSE_OK && (start == 0 || may_go_on(self)); start++) {
        status =
            start_afresh(self, start * FIRST_LATTICES, start == 0 ? FIRST_LATTICES : LATER_LATTICES)
                ? DISPERSE_OK
                : DISPERSE_NO_MEMORY;
        for (size_t idle = 0; status == DISPERSE_OK && idle < PATIENCE && may_go_on(self); idle++) {
            const size_t before = self->live;
            status = fill_holes(self);
            idle = self->live > before ? 0 : idle;
        }
        status = status == DISPERSE_OK ? recount(self) : status;
    }
    return status;
}

double disperse_layout_most(const disperse_setting *setting, double separation) {
    const disperse_domain *domain = setting->domain;
    const double least = separation - DISPERSE_FIELD_ROUNDINGS * domain->resolution;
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
static double forecast(const filler *self, double earlier, double spacing) {
    const double power = earlier > spacing ? log(4) / log(earlier / spacing) : (double)INFINITY;
    const double exponent = disperse_clamp(1.5 * power, 1, (double)self->dimension);
    return disperse_min(2 * (double)self->online.count * pow(spacing / self->separation, exponent),
                        self->most);
}

/* Takes the online positions while they keep the separation. */
static disperse_status follow_online(filler *self) {
    const size_t limit = DISPERSE_PLACE_MAX_COORDINATES / self->dimension;
    disperse_place *place = NULL;
    disperse_status status = disperse_place_create_in(&self->layout->setting, &place);
    disperse_context_begin(&self->layout->context, online_share, WORK_AN_ONLINE_POINT * self->most);
    double earlier = 0;
    for (size_t due = FIRST_FORECAST / 4; status == DISPERSE_OK;) {
        double point[DISPERSE_DOMAIN_MAX_DIMENSION];
        status = disperse_place_add(place, NULL, point);
        const double spacing = disperse_place_spacing(place);
        if (status != DISPERSE_OK || spacing < self->separation) {
            break;
        }
        status = append(self, &self->online, point)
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
        online.bound <
            self->separation - DISPERSE_FIELD_ROUNDINGS * self->field.domain->resolution) {
        self->most = disperse_min(self->most, (double)self->online.count);
    }
    disperse_place_destroy(place);
    return status;
}

static disperse_status fill_line(filler *self) {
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
    filler self = {.layout = layout,
                   .allocator = layout->context.allocator,
                   .dimension = domain->dimension,
                   .separation = separation,
                   .most = disperse_layout_most(&layout->setting, separation),
                   .tree = disperse_kdtree_make(domain->dimension, DISPERSE_METRIC_L2)};
    const bool is_line = disperse_domain_is_segment(domain);
    disperse_status status = disperse_field_start(&self.field, layout);
    if (status == DISPERSE_OK) {
        status = is_line ? fill_line(&self) : follow_online(&self);
    }
    const double bound = self.most;
    if (status == DISPERSE_OK && !is_line) {
        self.most =
            disperse_min(bound, floor(DISPERSE_PLACE_MAX_COORDINATES / (double)self.dimension));
        status = search(&self);
    }
    if (status == DISPERSE_OK || status == DISPERSE_CANCELLED) {
        layout->report =
            disperse_report_make(is_line ? "exact" : "relaxed", layout->count,
                                 (double)layout->count, bound, is_line ? 1 : (double)NAN);
    }
    void *const blocks[] = {self.online.points,  self.holes.points, self.patch.points,
                            self.entries.points, self.is_gone,      self.ranks,
                            self.members};
    for (size_t i = 0; i < sizeof blocks / sizeof *blocks; i++) {
        disperse_release(self.allocator, blocks[i]);
    }
    disperse_kdtree_free(&self.tree, self.allocator);
    disperse_field_free(&self.field);
    return status;
}
