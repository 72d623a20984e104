#include "place/offline/crowd.h"

#include "core/memory.h"

#include <string.h>

enum {
    DRAWS_A_POINT = 3,  /* in each round, to find holes */
    MOST_MOVABLE = 128, /* in a patch; in many dimensions nearly every point is near */
    STEPS_A_SQUEEZE = 200,
    WORK_A_COORDINATE = 30 /* to index it, or to cut it out */
};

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

static double *point_at(const disperse_crowd *self, const disperse_point_list *list, size_t index) {
    return list->points + index * self->dimension;
}

bool disperse_crowd_append(const disperse_crowd *self, disperse_point_list *list,
                           const double *point) {
    if (!DISPERSE_RESERVE(self->allocator, list->points, list->capacity,
                          (list->count + 1) * self->dimension)) {
        return false;
    }
    memmove(point_at(self, list, list->count++), point, self->dimension * sizeof *point);
    return true;
}

static bool enter(disperse_crowd *self, const double *point) {
    if (!DISPERSE_RESERVE(self->allocator, self->is_gone, self->gone_capacity,
                          self->tree.count + 1)) {
        return false;
    }
    self->is_gone[self->tree.count] = false;
    return disperse_kdtree_insert(&self->tree, self->allocator, point) &&
           disperse_crowd_append(self, &self->entries, point);
}

/* Drops the entries that are gone and indexes the rest, which become the answer if they are more.
 */
static bool tidy(disperse_crowd *self) {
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
    disperse_crowd *self = context;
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
    disperse_crowd *self = context;
    return disperse_crowd_append(self, &self->patch, point);
}

/* Makes the bodies: a new point at the hole, then the entries in reach by distance, then the
 * existing points in reach. */
static bool cut_patch(disperse_crowd *self, const double *hole, double radius, double reach) {
    disperse_bodies *bodies = &self->field.system.bodies;
    self->hole = hole;
    self->member_count = self->patch.count = 0;
    bool is_whole = disperse_crowd_append(self, &self->patch, hole) &&
                    disperse_kdtree_visit_within(&self->tree, hole, reach, note_member, self);
    if (self->member_count > 0 && is_whole) {
        disperse_sort(self->members, self->member_count, self->members + self->member_count);
    }
    bodies->movable = 1;
    for (size_t i = 0; is_whole && i < self->member_count; i++) {
        is_whole = disperse_crowd_append(self, &self->patch,
                                         point_at(self, &self->entries, self->members[i].index));
        bodies->movable += i < MOST_MOVABLE && self->members[i].key < radius;
    }
    is_whole = is_whole && disperse_kdtree_visit_within(&self->field.existing, hole, reach,
                                                        note_existing, self);
    bodies->points = self->patch.points;
    bodies->count = self->patch.count;
    disperse_budget_spend(&self->layout->context.budget,
                          WORK_A_COORDINATE * bodies->count * self->dimension);
    return is_whole;
}

static disperse_status relax_patch(disperse_crowd *self, double reach, bool *is_valid) {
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
static void drop_squeezed(disperse_crowd *self) {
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
static disperse_status squeeze(disperse_crowd *self, const double *hole) {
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

/* Draws places beside the points in hand, and beside the online ones, which reach every island. */
disperse_status disperse_crowd_fill_holes(disperse_crowd *self) {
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
                !disperse_crowd_append(self, &self->holes, place)) {
                return DISPERSE_NO_MEMORY;
            }
            self->ranks[self->holes.count - 1] = (disperse_keyed){-room, self->holes.count - 1};
        }
        status = disperse_context_spend(context, 0);
    }
    if (self->holes.count > 0) {
        disperse_sort(self->ranks, self->holes.count, self->ranks + self->holes.count);
    }
    for (size_t i = 0;
         status == DISPERSE_OK && i < self->holes.count && disperse_crowd_may_grow(self); i++) {
        const double *hole = point_at(self, &self->holes, self->ranks[i].index);
        if (disperse_kdtree_any_within(&self->tree, hole, -self->ranks[i].key * room_left) ==
            DISPERSE_NONE) {
            status = squeeze(self, hole);
        }
    }
    return status == DISPERSE_NO_MEMORY || tidy(self) ? status : DISPERSE_NO_MEMORY;
}

bool disperse_crowd_take(disperse_crowd *self, size_t count, double *points) {
    disperse_kdtree_free(&self->tree, self->allocator);
    self->entries.count = 0;
    for (double *point = points; count > 0; count--, point += self->dimension) {
        if (disperse_domain_pull_inside(self->field.domain, point, 0) >= 0 &&
            !disperse_crowd_append(self, &self->entries, point)) {
            return false;
        }
    }
    return tidy(self);
}

void disperse_crowd_free(disperse_crowd *self) {
    void *const blocks[] = {self->online.points,  self->holes.points, self->patch.points,
                            self->entries.points, self->is_gone,      self->ranks,
                            self->members};
    for (size_t i = 0; i < sizeof blocks / sizeof *blocks; i++) {
        disperse_release(self->allocator, blocks[i]);
    }
    disperse_kdtree_free(&self->tree, self->allocator);
    disperse_field_free(&self->field);
}
