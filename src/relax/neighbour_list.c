#include "relax/neighbour_list.h"

#include "core/invariant.h"
#include "core/kdtree.h"
#include "core/memory.h"
#include "domain/shape.h"

#include <string.h>

enum {
    /* In the plane. Bodies that do not overlap much have a third of this. */
    MOST_PAIRS_A_BODY = 16,
    /* Up to here, trying every pair is quicker than an index. */
    MOST_WITHOUT_INDEX = 80,
    WORK_TO_INDEX_A_BODY = 25
};

/* Of the typical size. A thicker skin lasts for more steps, but slows each. */
static const double skin_share = 0.6;

/* In typical sizes: larger bodies search for their own neighbours. */
static const double common_size = 2;

typedef struct listing {
    disperse_neighbour_list *list;
    const disperse_bodies *bodies;
    const disperse_allocator *allocator;
    size_t most_pairs, visits;
    size_t searcher; /* the body whose neighbours a kd-tree is giving */
} listing;

void disperse_neighbour_list_free(disperse_neighbour_list *list,
                                  const disperse_allocator *allocator) {
    disperse_neighbours_free(&list->grid, allocator);
    disperse_release(allocator, list->pairs);
    disperse_release(allocator, list->is_near_wall);
    disperse_release(allocator, list->first);
    disperse_release(allocator, list->others);
    disperse_release(allocator, list->listed_at);
    disperse_release(allocator, list->reaches);
}

/* How far a body and its skin reach. */
static DISPERSE_SPECIALISED double reach_of(const listing *self, disperse_body_shape shape,
                                            size_t body) {
    return self->list->scale * disperse_body_outer(self->bodies, shape, body) +
           disperse_body_skin(self->list, self->bodies, shape, body);
}

static double narrowing(const listing *self, size_t box, size_t axis) {
    const disperse_body_shape shape = DISPERSE_BODIES_BOXES;
    return self->list->scale * (disperse_body_outer(self->bodies, shape, box) -
                                disperse_body_extent(self->bodies, shape, box, axis));
}

static DISPERSE_SPECIALISED bool skins_meet(const listing *self, disperse_body_shape shape,
                                            size_t a, const double *at_a, size_t b,
                                            const double *at_b) {
    const double *reaches = self->list->reaches;
    const double reach = self->bodies->sizes ? reaches[a] + reaches[b] : 2 * reaches[0];
    if (shape != DISPERSE_BODIES_BOXES) {
        const size_t dimension = disperse_bodies_dimension(self->bodies, shape);
        return disperse_squared_distance(at_a, at_b, dimension) <= reach * reach;
    }
    return fabs(at_a[0] - at_b[0]) <= reach - narrowing(self, a, 0) - narrowing(self, b, 0) &&
           fabs(at_a[1] - at_b[1]) <= reach - narrowing(self, a, 1) - narrowing(self, b, 1);
}

/* False when there is no more room. Which pairs meet is as good as random, so it has no branch on
 * that. */
static DISPERSE_SPECIALISED bool note(listing *self, disperse_body_shape shape, size_t a,
                                      const double *at_a, size_t b, const double *at_b) {
    disperse_neighbour_list *list = self->list;
    if (!DISPERSE_RESERVE(self->allocator, list->pairs, list->pair_capacity,
                          2 * list->pair_count + 2)) {
        return false;
    }
    list->pairs[2 * list->pair_count] = (uint32_t)a;
    list->pairs[2 * list->pair_count + 1] = (uint32_t)b;
    const size_t can_move = (a < b ? a : b) < self->bodies->movable;
    list->pair_count += can_move & (size_t)skins_meet(self, shape, a, at_a, b, at_b);
    self->visits++;
    return list->pair_count <= self->most_pairs;
}

static bool note_disks(void *context, const disperse_neighbour *a, const disperse_neighbour *b) {
    return note(context, DISPERSE_BODIES_DISKS, a->index, a->point, b->index, b->point);
}

static bool note_boxes(void *context, const disperse_neighbour *a, const disperse_neighbour *b) {
    return note(context, DISPERSE_BODIES_BOXES, a->index, a->point, b->index, b->point);
}

static DISPERSE_SPECIALISED bool list_from_all(listing *self, disperse_body_shape shape) {
    const disperse_bodies *bodies = self->bodies;
    const size_t dimension = disperse_bodies_dimension(bodies, shape);
    for (size_t a = 0; a < bodies->movable; a++) {
        const double *at_a = bodies->points + dimension * a;
        for (size_t b = a + 1; b < bodies->count; b++) {
            const double *at_b = bodies->points + dimension * b;
            if (skins_meet(self, shape, a, at_a, b, at_b) && !note(self, shape, a, at_a, b, at_b)) {
                return false;
            }
        }
    }
    self->visits += bodies->movable * bodies->count * dimension / 8;
    return true;
}

static bool list_from_movable(listing *self, disperse_pair_visitor *visit, double widest) {
    const disperse_neighbours *grid = &self->list->grid;
    for (size_t at = 0; at < grid->count; at++) {
        const disperse_neighbour *entry = &grid->entries[at];
        if (entry->index >= self->bodies->movable) {
            continue;
        }
        disperse_neighbour_search search = disperse_neighbours_near(
            grid, entry->point, widest + reach_of(self, self->bodies->shape, entry->index));
        for (const disperse_neighbour *found; (found = disperse_neighbours_next(&search));) {
            if (found->index > entry->index && !visit(self, entry, found)) {
                return false;
            }
        }
    }
    return true;
}

static bool list_from_grid(listing *self, double widest) {
    disperse_neighbour_list *list = self->list;
    const disperse_bodies *bodies = self->bodies;
    const double common = list->scale * list->least_skin * (1 + common_size / skin_share);
    if (!disperse_neighbours_build(&list->grid, self->allocator, bodies->count, bodies->points,
                                   2 * disperse_min(widest, common))) {
        return false;
    }
    disperse_pair_visitor *visit = bodies->shape == DISPERSE_BODIES_BOXES ? note_boxes : note_disks;
    if (list->has_crowded_obstacles) {
        return list_from_movable(self, visit, widest);
    }
    return widest > common && bodies->sizes
               ? disperse_neighbours_sized_pairs(&list->grid, list->reaches, visit, self)
               : disperse_neighbours_pairs(&list->grid, visit, self);
}

/* A pair is left to the wider of its two balls, or else to the earlier. */
static bool note_ball(void *context, size_t found, const double *point) {
    listing *self = context;
    const disperse_body_shape shape = DISPERSE_BODIES_BALLS;
    const size_t ball = self->searcher;
    const double own = reach_of(self, shape, ball);
    const double other = reach_of(self, shape, found);
    self->visits += self->bodies->dimension;
    return other > own || (other == own && found <= ball) ||
           note(self, shape, ball, self->bodies->points + self->bodies->dimension * ball, found,
                point);
}

static bool list_from_tree(listing *self) {
    const disperse_bodies *bodies = self->bodies;
    disperse_kdtree tree = disperse_kdtree_make(bodies->dimension, DISPERSE_METRIC_L2);
    bool is_whole = true;
    for (size_t i = 0; is_whole && i < bodies->count; i++) {
        is_whole =
            disperse_kdtree_insert(&tree, self->allocator, bodies->points + bodies->dimension * i);
    }
    for (size_t i = 0; is_whole && i < (bodies->sizes ? bodies->count : bodies->movable); i++) {
        self->searcher = i;
        is_whole = disperse_kdtree_visit_within(&tree, bodies->points + bodies->dimension * i,
                                                2 * reach_of(self, DISPERSE_BODIES_BALLS, i),
                                                note_ball, self);
    }
    self->visits += WORK_TO_INDEX_A_BODY * bodies->dimension * bodies->count;
    disperse_kdtree_free(&tree, self->allocator);
    return is_whole;
}

/* False when memory runs out or the pairs are too many. */
static bool list_pairs(listing *self) {
    const disperse_bodies *bodies = self->bodies;
    double widest = 0;
    for (size_t i = 0; i < (bodies->sizes ? bodies->count : 1); i++) {
        self->list->reaches[i] = reach_of(self, bodies->shape, i);
        widest = disperse_max(widest, self->list->reaches[i]);
    }
    self->list->pair_count = 0;
    self->list->grid.count = 0;
    if (bodies->count > MOST_WITHOUT_INDEX) {
        self->visits += WORK_TO_INDEX_A_BODY * bodies->count;
        return bodies->shape == DISPERSE_BODIES_BALLS ? list_from_tree(self)
                                                      : list_from_grid(self, widest);
    }
    switch (bodies->shape) {
    case DISPERSE_BODIES_DISKS:
        return list_from_all(self, DISPERSE_BODIES_DISKS);
    case DISPERSE_BODIES_BOXES:
        return list_from_all(self, DISPERSE_BODIES_BOXES);
    default:
        return list_from_all(self, DISPERSE_BODIES_BALLS);
    }
}

static void mark_near_walls(listing *self) {
    const disperse_bodies *bodies = self->bodies;
    /* A box's corners lie beyond its extents. */
    const double factor = disperse_max(bodies->wall_share, 1) *
                          (bodies->shape == DISPERSE_BODIES_BOXES ? DISPERSE_SQRT2 : 1);
    /* A body that may overhang the walls feels them only that much later. */
    const double overhang = disperse_max(1 - bodies->wall_share, 0) * self->list->scale;
    self->list->wall_work = 0;
    for (size_t i = 0; i < bodies->movable; i++) {
        self->list->is_near_wall[i] =
            bodies->domain->shape->depth(bodies->domain, bodies->points + bodies->dimension * i) <
            factor * reach_of(self, bodies->shape, i) + bodies->wall_margin -
                overhang * disperse_body_outer(bodies, bodies->shape, i);
        self->list->wall_work += self->list->is_near_wall[i] ? bodies->wall_work : 0;
    }
    self->visits += (2 + bodies->wall_work) * bodies->movable;
}

static bool reserve(disperse_neighbour_list *list, const disperse_bodies *bodies,
                    const disperse_allocator *allocator) {
    const size_t reach_count = bodies->sizes ? bodies->count : 1;
    return DISPERSE_RESERVE(allocator, list->listed_at, list->point_capacity,
                            bodies->dimension * bodies->movable + 1) &&
           DISPERSE_RESERVE(allocator, list->reaches, list->reach_capacity, reach_count) &&
           (!bodies->domain ||
            DISPERSE_RESERVE(allocator, list->is_near_wall, list->wall_capacity, bodies->movable));
}

/* Small bodies that lie together have too many neighbours under the common skin, so it is thinned
 * until they fit, or it is down to the smallest body's own. */
static disperse_status list_with_thickest_skin(listing *self) {
    disperse_neighbour_list *list = self->list;
    const disperse_bodies *bodies = self->bodies;
    double smallest = list->typical;
    double largest = smallest;
    for (size_t i = 0; bodies->sizes && i < bodies->count; i++) {
        const double size = disperse_body_outer(bodies, bodies->shape, i);
        smallest = size > 0 ? disperse_min(smallest, size) : smallest;
        largest = disperse_max(largest, size);
    }
    list->least_skin = skin_share * list->typical;
    while (!list_pairs(self)) {
        if (list->pair_count <= self->most_pairs) {
            return DISPERSE_NO_MEMORY;
        }
        if (list->least_skin <= skin_share * smallest) {
            return DISPERSE_NO_ROOM;
        }
        list->least_skin /= 4;
    }
    list->growth_room = disperse_max(list->least_skin / largest, DISPERSE_SKIN_OF_LARGE_BODIES);
    return DISPERSE_OK;
}

disperse_status disperse_neighbour_list_build(disperse_neighbour_list *list,
                                              const disperse_bodies *bodies,
                                              disperse_context *context) {
    DISPERSE_ASSERT(bodies->scale > 0 && bodies->movable <= bodies->count);
    /* Neighbours multiply with the dimension. */
    const size_t others = bodies->dimension > 2 ? bodies->dimension - 1 : 1;
    const double most = MOST_PAIRS_A_BODY * (double)(others * others) * (double)bodies->count;
    listing self = {list, bodies, context->allocator, (size_t)disperse_min(most, INT32_MAX), 0, 0};
    list->scale = bodies->scale;
    list->typical = disperse_bodies_typical_size(bodies);
    list->wear = 0;
    list->is_indexed = false;
    const disperse_status status = reserve(list, bodies, context->allocator)
                                       ? list_with_thickest_skin(&self)
                                       : DISPERSE_NO_MEMORY;
    if (status == DISPERSE_OK) {
        memcpy(list->listed_at, bodies->points,
               bodies->dimension * bodies->movable * sizeof *list->listed_at);
        if (bodies->domain) {
            mark_near_walls(&self);
        }
    }
    list->scale = status == DISPERSE_OK ? list->scale : 0;
    disperse_budget_spend(&context->budget, self.visits);
    return status;
}

bool disperse_neighbour_list_index(disperse_neighbour_list *list, const disperse_bodies *bodies,
                                   disperse_context *context) {
    if (list->is_indexed) {
        return true;
    }
    const size_t ends = 2 * list->pair_count;
    if (!DISPERSE_RESERVE(context->allocator, list->first, list->first_capacity,
                          bodies->count + 1) ||
        !DISPERSE_RESERVE(context->allocator, list->others, list->other_capacity, ends)) {
        return false;
    }
    memset(list->first, 0, (bodies->count + 1) * sizeof *list->first);
    for (size_t i = 0; i < ends; i++) {
        list->first[list->pairs[i]]++;
    }
    for (size_t i = 0; i < bodies->count; i++) {
        list->first[i + 1] += list->first[i];
    }
    for (size_t i = 0; i < ends; i++) {
        list->others[--list->first[list->pairs[i]]] = list->pairs[i ^ 1];
    }
    disperse_budget_spend(&context->budget, ends + ends / 2);
    return list->is_indexed = true;
}

disperse_pair disperse_neighbour_list_tightest(const disperse_neighbour_list *list,
                                               const disperse_bodies *bodies) {
    disperse_pair tightest = {INFINITY, {DISPERSE_NONE, DISPERSE_NONE}};
    for (size_t k = 0; k < list->pair_count; k++) {
        const size_t a = list->pairs[2 * k];
        const size_t b = list->pairs[2 * k + 1];
        const double room =
            disperse_bodies_room(bodies, a, bodies->points + bodies->dimension * a, b);
        if (room < tightest.distance) {
            tightest = (disperse_pair){room, {a < b ? a : b, a < b ? b : a}};
        }
    }
    return tightest;
}
