/* More points at a known separation: each is put in a hole, and those round it are pushed aside. */
#include "core/heap.h"
#include "place/offline/search.h"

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

typedef struct crowd {
    disperse_search *search;
    disperse_context *context;
    size_t dimension, count;
    double separation;
    disperse_kdtree tree;        /* a point that moves is removed, and entered again */
    disperse_point_list entries; /* by their numbers in the tree */
    disperse_point_list holes, patch;
    disperse_heap roomiest; /* of the holes */
    disperse_relaxation system;
} crowd;

static disperse_status enter(crowd *self, const double *point) {
    self->count++;
    DISPERSE_TRY(disperse_point_list_add(&self->entries, 1, point));
    return disperse_obstacles_add(&self->tree, self->context->allocator, point);
}

/* Makes the bodies: a new point at the hole, the nearest within the radius, which leave the tree,
 * and the others in reach. */
static disperse_status cut_patch(crowd *self, const double *hole, double radius, size_t *members) {
    disperse_point_list *patch = &self->patch;
    patch->count = 0;
    DISPERSE_TRY(disperse_point_list_add(patch, 1, hole));
    for (size_t i = 0; i < MOST_MOVABLE; i++) {
        members[i] = disperse_kdtree_nearest(&self->tree, hole, radius, NULL);
        if (members[i] == DISPERSE_NONE) {
            break;
        }
        DISPERSE_TRY(
            disperse_point_list_add(patch, 1, disperse_point_at(&self->entries, members[i])));
        disperse_kdtree_remove(&self->tree, disperse_point_at(&self->entries, members[i]),
                               members[i]);
        self->count--;
    }
    self->system.bodies.movable = patch->count;
    const disperse_search *search = self->search;
    const double reach = radius + rim * self->separation;
    DISPERSE_TRY(
        disperse_obstacles_list(&self->tree, search->domain, hole, reach, SIZE_MAX, patch));
    DISPERSE_TRY(
        disperse_obstacles_list(&search->existing, search->domain, hole, reach, SIZE_MAX, patch));
    self->system.bodies.points = patch->coordinates;
    self->system.bodies.count = patch->count;
    disperse_budget_spend(&self->context->budget,
                          WORK_A_COORDINATE * patch->count * self->dimension);
    return DISPERSE_OK;
}

/* It is valid when no overlap is left, and no point has strayed near one beyond the rim. */
static disperse_status relax_patch(crowd *self, const double *hole, double radius, bool *is_valid) {
    const disperse_domain *domain = self->search->domain;
    const disperse_descent descent = {.tolerance = padding / (1 + padding) +
                                                   DISPERSE_SEARCH_ROUNDINGS * domain->resolution /
                                                       self->separation / 2,
                                      .persistence = persistence,
                                      .most_steps = STEPS_A_SQUEEZE,
                                      .least_gain = least_gain};
    disperse_strain strain = {0};
    self->system.bodies.scale = self->separation * (1 + padding);
    disperse_relaxation_disturb(&self->system);
    DISPERSE_TRY(disperse_relax(&self->system, &descent, &strain));
    *is_valid = strain.squeezed == 0;
    const double farthest = radius + (rim - 1) * self->separation;
    for (size_t i = 0; *is_valid && i < self->system.bodies.movable; i++) {
        double *point = disperse_point_at(&self->patch, i);
        *is_valid =
            disperse_squared_distance(point, hole, self->dimension) <= farthest * farthest &&
            disperse_domain_pull_inside(domain, point, 0) >= 0;
    }
    return DISPERSE_OK;
}

/* Takes out a body, the likelier the more it is squeezed. */
static void drop_squeezed(crowd *self) {
    disperse_relaxation *system = &self->system;
    size_t worst = 0;
    double most = 0;
    for (size_t i = 0; i < system->awake_count; i++) {
        const double stress = disperse_relaxation_stress(system, system->awake[i]).squares *
                              disperse_random_unit(&self->context->random);
        worst = stress > most ? system->awake[i] : worst;
        most = disperse_max(most, stress);
    }
    double *point = disperse_point_at(&self->patch, worst);
    system->bodies.movable--;
    system->bodies.count--;
    memmove(point, point + self->dimension,
            (system->bodies.count - worst) * self->dimension * sizeof *point);
}

/* Tries a new point at the hole. Where there is no room, it may take another's place. */
static disperse_status squeeze(crowd *self, const double *hole) {
    const double radius = self->separation * disperse_random_between(&self->context->random,
                                                                     least_radius, greatest_radius);
    size_t members[MOST_MOVABLE] = {0};
    DISPERSE_TRY(cut_patch(self, hole, radius, members));
    const size_t moved = self->system.bodies.movable - 1;
    bool is_valid = false;
    disperse_status status = relax_patch(self, hole, radius, &is_valid);
    if (status == DISPERSE_OK && !is_valid && moved > 0) {
        drop_squeezed(self);
        status = relax_patch(self, hole, radius, &is_valid);
    }
    for (size_t i = 0; i < (is_valid ? self->system.bodies.movable : moved); i++) {
        if (!is_valid) {
            memcpy(disperse_point_at(&self->patch, i),
                   disperse_point_at(&self->entries, members[i]), self->dimension * sizeof *hole);
        }
        DISPERSE_TRY(enter(self, disperse_point_at(&self->patch, i)));
    }
    return status;
}

/* Draws places about a separation from these points, and lists the roomy ones. */
static disperse_status find_holes(crowd *self, const disperse_point_list *points) {
    const disperse_domain *domain = self->search->domain;
    const double margin = self->search->margin_share * self->separation;
    /* Uniform draws of this range have a root mean square length of the separation. */
    const double range = self->separation * sqrt(3 / (double)domain->given_dimension);
    for (size_t i = 0; i < DRAWS_A_POINT * points->count; i++) {
        double place[DISPERSE_DOMAIN_MAX_DIMENSION];
        for (size_t axis = 0; axis < self->dimension; axis++) {
            place[axis] = disperse_point_at(points, i / DRAWS_A_POINT)[axis] +
                          disperse_random_between(&self->context->random, -range, range);
        }
        DISPERSE_TRY(disperse_context_spend(self->context, self->search->query_work));
        double room = 0;
        if (disperse_domain_pull_inside(domain, place, margin) >= margin / 2) {
            disperse_kdtree_nearest(&self->search->existing, place, self->separation, &room);
            disperse_kdtree_nearest(&self->tree, place, room, &room);
        }
        if (room > least_hole * self->separation) {
            DISPERSE_TRY(disperse_point_list_add(&self->holes, 1, place));
            if (!disperse_heap_reserve(&self->roomiest, self->context->allocator,
                                       self->holes.count)) {
                return DISPERSE_NO_MEMORY;
            }
            disperse_heap_push(&self->roomiest, -room, self->holes.count - 1);
        }
    }
    return DISPERSE_OK;
}

static disperse_status fill_holes(crowd *self) {
    const disperse_search *search = self->search;
    disperse_point_list *best = &search->layout->points;
    for (size_t i = 0; i < best->count; i++) {
        DISPERSE_TRY(enter(self, disperse_point_at(best, i)));
    }
    disperse_budget_spend(&self->context->budget,
                          WORK_A_COORDINATE * best->count * self->dimension);
    DISPERSE_TRY(find_holes(self, best));
    /* The online points reach every island. */
    DISPERSE_TRY(find_holes(self, &search->online));
    disperse_status status = DISPERSE_OK;
    while (status == DISPERSE_OK && self->roomiest.count > 0 &&
           (double)self->count < search->bound &&
           (double)self->context->budget.spent < search->deadline) {
        const disperse_keyed next = disperse_heap_pop(&self->roomiest);
        const double *hole = disperse_point_at(&self->holes, next.index);
        if (disperse_kdtree_any_within(&self->tree, hole, -next.key * room_left) == DISPERSE_NONE) {
            status = squeeze(self, hole);
        }
    }
    best->count = 0;
    DISPERSE_TRY(disperse_obstacles_list(&self->tree, self->search->domain,
                                         self->search->domain->centre, INFINITY, SIZE_MAX, best));
    return status;
}

disperse_status disperse_search_squeeze(disperse_search *search) {
    disperse_context *context = search->context;
    const size_t dimension = search->domain->dimension;
    const disperse_point_list empty = {.allocator = context->allocator, .dimension = dimension};
    crowd self = {.search = search,
                  .context = context,
                  .dimension = dimension,
                  .separation = search->spacing,
                  .tree = disperse_kdtree_make(dimension, DISPERSE_METRIC_L2),
                  .entries = empty,
                  .holes = empty,
                  .patch = empty,
                  .system = {.context = context, .bodies = search->system.bodies}};
    self.system.list.has_crowded_obstacles = search->system.list.has_crowded_obstacles;
    self.system.bodies.wall_margin = (1 - search->margin_share) * padding * self.separation;
    disperse_budget_allow(&context->budget, INFINITY);
    const disperse_status status = fill_holes(&self);
    disperse_kdtree_free(&self.tree, context->allocator);
    disperse_heap_free(&self.roomiest, context->allocator);
    disperse_relaxation_free(&self.system);
    disperse_release(context->allocator, self.entries.coordinates);
    disperse_release(context->allocator, self.holes.coordinates);
    disperse_release(context->allocator, self.patch.coordinates);
    return status;
}
