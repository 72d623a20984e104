#include "relax/body_index.h"

#include "core/memory.h"
#include "relax/neighbour_list.h"

enum { CLASS_RATIO = 4, WORK_TO_ADD = 60, WORK_A_TREE = 30, WORK_A_VISIT = 3 };

typedef struct meeting {
    const disperse_body_index *index;
    const uint32_t *members;
    size_t body, other;
    const double *place;
    double scale;
    disperse_body_visitor *visit;
    void *context;
} meeting;

disperse_body_index disperse_body_index_make(const disperse_bodies *bodies,
                                             disperse_context *context) {
    disperse_body_index index = {.bodies = bodies, .context = context};
    const bool is_round = bodies->shape != DISPERSE_BODIES_BOXES;
    for (size_t i = 0; i < DISPERSE_SIZE_CLASSES; i++) {
        index.classes[i].tree = disperse_kdtree_make(
            bodies->dimension, is_round ? DISPERSE_METRIC_L2 : DISPERSE_METRIC_LINF);
    }
    index.largest = disperse_bodies_largest_size(bodies);
    return index;
}

void disperse_body_index_free(disperse_body_index *index) {
    for (size_t i = 0; i < DISPERSE_SIZE_CLASSES; i++) {
        disperse_kdtree_free(&index->classes[i].tree, index->context->allocator);
        disperse_release(index->context->allocator, index->classes[i].members);
    }
}

size_t disperse_body_index_class(const disperse_body_index *index, size_t body) {
    double size = CLASS_RATIO * disperse_body_outer(index->bodies, index->bodies->shape, body);
    size_t rank = 0;
    for (; size < index->largest && rank + 1 < DISPERSE_SIZE_CLASSES; rank++) {
        size *= CLASS_RATIO;
    }
    return rank;
}

bool disperse_body_index_add(disperse_body_index *index, size_t body) {
    const disperse_bodies *bodies = index->bodies;
    const disperse_allocator *allocator = index->context->allocator;
    disperse_size_class *own = &index->classes[disperse_body_index_class(index, body)];
    if (!DISPERSE_RESERVE(allocator, own->members, own->capacity, own->tree.count + 1)) {
        return false;
    }
    own->members[own->tree.count] = (uint32_t)body;
    own->widest = disperse_max(own->widest, disperse_body_outer(bodies, bodies->shape, body));
    disperse_budget_spend(&index->context->budget, WORK_TO_ADD);
    return disperse_kdtree_insert(&own->tree, allocator, bodies->points + bodies->dimension * body);
}

static bool consider(void *context, size_t member, const double *listed_at) {
    (void)listed_at; /* it may have moved since */
    meeting *self = context;
    self->other = self->members[member];
    disperse_budget_spend(&self->index->context->budget, WORK_A_VISIT);
    const double room =
        disperse_bodies_room(self->index->bodies, self->body, self->place, self->other);
    return room >= self->scale || self->other == self->body ||
           (self->visit && self->visit(self->context, self->other, room));
}

size_t disperse_body_index_meet(const disperse_body_index *index, size_t body, const double *place,
                                double scale, disperse_body_visitor *visit, void *context) {
    meeting self = {index, NULL, body, 0, place, scale, visit, context};
    const double size = disperse_body_outer(index->bodies, index->bodies->shape, body);
    for (size_t i = 0; i < DISPERSE_SIZE_CLASSES && scale > 0; i++) {
        const disperse_size_class *others = &index->classes[i];
        if (others->tree.count > 0 && size + others->widest > 0) {
            const double reach = disperse_round_up(scale * (size + others->widest));
            self.members = others->members;
            disperse_budget_spend(&index->context->budget, WORK_A_TREE);
            if (!disperse_kdtree_visit_within(&others->tree, place, reach, consider, &self)) {
                return self.other;
            }
        }
    }
    return DISPERSE_NONE;
}

/* The second index is the body that is searching. */
static bool keep_tightest(void *context, size_t other, double room) {
    disperse_pair *pair = context;
    if (room < pair->distance) {
        *pair = (disperse_pair){room, {other, pair->index[1]}};
    }
    return true;
}

/* The quick way, which works when some pair has no more room than a neighbour list's skin gives. */
static disperse_status find_in_list(const disperse_bodies *bodies, disperse_context *context,
                                    disperse_pair *tightest) {
    disperse_neighbour_list list = {0};
    const disperse_status status = disperse_neighbour_list_build(&list, bodies, context);
    if (status == DISPERSE_OK) {
        *tightest = disperse_neighbour_list_tightest(&list, bodies);
    }
    disperse_neighbour_list_free(&list, context->allocator);
    const bool is_sure =
        tightest->distance < bodies->scale * (1 + DISPERSE_SKIN_OF_LARGE_BODIES / 2);
    return status == DISPERSE_OK && !is_sure ? DISPERSE_NOT_FOUND : status;
}

/* Those already listed overlap nothing at the least room so far, so each search finds few. */
bool disperse_tightest_pair(const disperse_bodies *bodies, disperse_context *context,
                            disperse_pair *tightest) {
    *tightest = (disperse_pair){INFINITY, {DISPERSE_NONE, DISPERSE_NONE}};
    const disperse_status status = find_in_list(bodies, context, tightest);
    if (status == DISPERSE_OK || status == DISPERSE_NO_MEMORY) {
        return status == DISPERSE_OK;
    }
    disperse_body_index index = disperse_body_index_make(bodies, context);
    bool is_whole = true;
    for (size_t i = 0; is_whole && i < bodies->count && tightest->distance > 0; i++) {
        disperse_pair own = {tightest->distance, {DISPERSE_NONE, i}};
        disperse_body_index_meet(&index, i, bodies->points + bodies->dimension * i, own.distance,
                                 keep_tightest, &own);
        *tightest = own.index[0] == DISPERSE_NONE ? *tightest : own;
        is_whole = disperse_body_index_add(&index, i);
    }
    disperse_body_index_free(&index);
    return is_whole;
}
