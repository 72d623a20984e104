/* Starting from saved points: by finding them again in the sequence, or else by going round them.
 * Either way a second handle is built, and taken up only when it is whole. */
#include "domain/sites.h"
#include "place/handle.h"

#include <string.h>

/* A replay may make a position for each saved point, some more for each that it finds, and a number
 * beyond those that suits their cost. So a file from elsewhere is soon given up. */
enum { EARNED = 4, SEARCHED_BEYOND = 256, COMPUTED_BEYOND = 65536 };

typedef struct restoring {
    disperse_setting setting; /* a copy, which owns nothing */
    size_t count;
    const double *given;
    const size_t *sites; /* null in other domains, like the next */
    bool *is_taken;
    disperse_point_list points; /* existing and then saved, in own coordinates */
    disperse_kdtree tree;       /* of those */
    double spacing;
    disperse_id *ids;
} restoring;

/* Whether the caller's point is at its site, and has that to itself. */
static bool takes_site(restoring *self, const disperse_sites *sites, size_t index) {
    const size_t width = sites->base.given_dimension;
    const size_t site = self->sites[index];
    bool takes = site < sites->tree.count && !self->is_taken[site];
    for (size_t axis = 0; takes && axis < width; axis++) {
        takes = self->given[index * width + axis] == sites->given[site * width + axis];
    }
    return takes && (self->is_taken[site] = true);
}

static disperse_status admit(restoring *self, size_t index) {
    const disperse_setting *setting = &self->setting;
    const disperse_domain *domain = setting->domain;
    const double *given = self->given + index * setting->given->given_dimension;
    DISPERSE_TRY(disperse_domain_check_points(setting->given, 1, given));
    double *point = disperse_point_at(&self->points, self->points.count++);
    disperse_domain_import(setting->given, given, point);
    const double slack = DISPERSE_PLACE_FEWEST_STEPS * domain->resolution;
    const double depth = self->sites ? 0 : domain->shape->depth(domain, point);
    const bool is_inside = self->sites ? takes_site(self, disperse_sites_of(domain), index)
                           : disperse_domain_is_cycle(domain)
                               ? *point >= 0 && *point <= domain->high[0]
                               : depth >= -slack;
    if (!is_inside) {
        return DISPERSE_IMPOSSIBLE_STATE;
    }
    const double limit =
        disperse_min(self->spacing, disperse_room_at_depth(depth, setting->margin_share));
    self->spacing = limit > 0 ? disperse_obstacles_distance(&self->tree, domain, point, limit) : 0;
    if (self->spacing == 0 && !self->sites) {
        return DISPERSE_IMPOSSIBLE_STATE;
    }
    return disperse_obstacles_add(&self->tree, &setting->options.allocator, point);
}

/* The saved point at a position, or `count` or more. */
static size_t saved_at(const restoring *self, const disperse_place *made, size_t slot) {
    double point[DISPERSE_DOMAIN_MAX_DIMENSION];
    disperse_domain_import(self->setting.given, disperse_point_at(&made->positions, slot), point);
    return disperse_kdtree_any_within(&self->tree, point, 0) - self->setting.options.existing_count;
}

/* Runs a new handle until it has made every saved point, and vacates its other positions. */
static disperse_status replay(restoring *self, disperse_place *made) {
    const bool searches =
        isnan(made->guarantee) || made->sequence->algorithm == &disperse_greedy_algorithm;
    const size_t most = self->count + (searches ? SEARCHED_BEYOND : COMPUTED_BEYOND);
    for (size_t slot = 0, found = 0; found < self->count; slot++) {
        DISPERSE_TRY(slot < most + EARNED * found ? disperse_place_add(made, NULL, NULL)
                                                  : DISPERSE_NOT_FOUND);
        found += saved_at(self, made, slot) < self->count;
    }
    for (size_t slot = 0; slot < made->slots.count; slot++) {
        const size_t index = saved_at(self, made, slot);
        if (index < self->count) {
            self->ids[index] = disperse_slots_id(&made->slots, slot);
        } else {
            DISPERSE_TRY(disperse_place_remove(made, disperse_slots_id(&made->slots, slot)));
        }
    }
    return DISPERSE_OK;
}

/* Gives the saved points the first slots of a new handle that has them as existing points. */
static disperse_status occupy(restoring *self, disperse_place *made) {
    const disperse_allocator *allocator = &made->sequence->allocator;
    const size_t count = self->count;
    DISPERSE_TRY(disperse_point_list_add(&made->positions, count, self->given));
    if (!DISPERSE_RESERVE(allocator, made->slots.generations, made->slots.capacity, count) ||
        (self->sites && !DISPERSE_RESERVE(allocator, made->sites, made->site_capacity, count))) {
        return DISPERSE_NO_MEMORY;
    }
    if (self->sites) {
        memcpy(made->sites, self->sites, count * sizeof *made->sites);
        disperse_farthest_occupy(made->sequence, self->is_taken);
    }
    for (size_t i = 0; i < count; i++) {
        self->ids[i] = disperse_slots_take(&made->slots);
    }
    made->sequence->count = count;
    made->saved_spacing = made->smallest = self->spacing;
    return DISPERSE_OK;
}

static disperse_status rebuild(restoring *self, const disperse_algorithm *own,
                               disperse_place **made) {
    disperse_status status = self->sites
                                 ? DISPERSE_NOT_FOUND
                                 : disperse_place_start(&self->setting, self->setting.given, made);
    status = status == DISPERSE_OK ? replay(self, *made) : status;
    if (status == DISPERSE_OK || status == DISPERSE_NO_MEMORY) {
        return status;
    }
    disperse_place_destroy(*made);
    *made = NULL;
    disperse_place_options *options = &self->setting.options;
    if (own != &disperse_greedy_algorithm && own != &disperse_sample_algorithm) {
        options->algorithm = DISPERSE_PLACE_AUTO;
        options->epsilon = 0;
    }
    options->existing = self->points.coordinates;
    options->existing_count = self->points.count;
    DISPERSE_TRY(disperse_place_start(&self->setting, self->setting.given, made));
    return occupy(self, *made);
}

static disperse_status admit_all(restoring *self, size_t *refused) {
    const disperse_place_options *options = &self->setting.options;
    DISPERSE_TRY(disperse_point_list_reserve(&self->points, options->existing_count + self->count));
    DISPERSE_TRY(
        disperse_point_list_add(&self->points, options->existing_count, options->existing));
    DISPERSE_TRY(disperse_obstacles_start(&self->tree, self->setting.domain, &options->allocator,
                                          options->existing_count, options->existing));
    for (size_t i = 0; i < self->count; i++) {
        const disperse_status status = admit(self, i);
        if (status != DISPERSE_OK) {
            *refused = status == DISPERSE_NO_MEMORY ? DISPERSE_NONE : i;
            return status;
        }
    }
    return DISPERSE_OK;
}

disperse_status disperse_place_restore(disperse_place *place, size_t count, const double *positions,
                                       const size_t *sites, disperse_id *ids, size_t *refused) {
    size_t unwanted = 0;
    refused = refused ? refused : &unwanted;
    *refused = DISPERSE_NONE;
    const disperse_sites *among = place ? disperse_sites_of(place->setting.domain) : NULL;
    if (!place || place->slots.count > 0 || (count > 0 && (!positions || (among && !sites)))) {
        return DISPERSE_BAD_ARGUMENT;
    }
    if (count == 0 || count > DISPERSE_MAX_SLOTS) {
        return count == 0 ? DISPERSE_OK : DISPERSE_COUNT_LIMIT;
    }
    const disperse_allocator *allocator = &place->setting.options.allocator;
    restoring self = {
        .setting = place->setting,
        .count = count,
        .given = positions,
        .sites = among ? sites : NULL,
        .is_taken =
            disperse_allocate_zeroed(allocator, among ? among->tree.count : 1, sizeof(bool)),
        .points = {.allocator = allocator, .dimension = place->setting.domain->dimension},
        .spacing = INFINITY,
        .ids = disperse_allocate(allocator, count, sizeof *ids)};
    disperse_status status =
        self.is_taken && self.ids ? admit_all(&self, refused) : DISPERSE_NO_MEMORY;
    disperse_place *made = NULL;
    status = status == DISPERSE_OK ? rebuild(&self, place->sequence->algorithm, &made) : status;
    if (status == DISPERSE_OK) {
        const disperse_place former = *place;
        *place = *made;
        *made = former;
        made->setting = place->setting; /* zeros */
        place->setting = former.setting;
        place->arrivals = count;
    }
    if (status == DISPERSE_OK && ids) {
        memcpy(ids, self.ids, count * sizeof *ids);
    }
    disperse_place_destroy(made);
    disperse_kdtree_free(&self.tree, allocator);
    disperse_release(allocator, self.is_taken);
    disperse_release(allocator, self.points.coordinates);
    disperse_release(allocator, self.ids);
    return status;
}
