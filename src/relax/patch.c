#include "relax/patch.h"

#include "core/memory.h"
#include "relax/steppers.h"

#include <string.h>

enum { MOST_BODIES = 400, MOST_MOVABLE = 128, WORK_A_CUT = 100, WORK_A_MEMBER = 15 };

/* In widths: the least and greatest radius of a patch, and the rim round it, which is wide enough
 * that no body moves past it. Small patches are the commoner. */
static const double least_radius = 1.8;
static const double greatest_radius = 5;
static const double rim = 1.8;

bool disperse_patch_start(disperse_patch *patch, const disperse_relaxation *whole, bool takes_all) {
    const disperse_allocator *allocator = whole->context->allocator;
    const disperse_bodies *bodies = &whole->bodies;
    const size_t capacity = takes_all || bodies->count < MOST_BODIES ? bodies->count : MOST_BODIES;
    const size_t dimension = bodies->dimension;
    double *numbers = disperse_allocate(allocator, capacity, (3 * dimension + 3) * sizeof *numbers);
    *patch = (disperse_patch){.system = {.context = whole->context, .bodies = *bodies},
                              .capacity = capacity};
    patch->system.bodies.points = numbers;
    patch->members = disperse_allocate(allocator, 2 * capacity, sizeof *patch->members);
    if (!numbers || !patch->members) {
        return false;
    }
    patch->anchors = numbers + dimension * capacity;
    patch->sizes = patch->anchors + dimension * capacity;
    patch->limits = patch->sizes + 2 * capacity;
    patch->homes = patch->limits + capacity;
    disperse_bodies *part = &patch->system.bodies;
    part->anchors = bodies->anchors ? patch->anchors : NULL;
    part->sizes = bodies->sizes ? patch->sizes : NULL;
    part->limits = bodies->limits ? patch->limits : NULL;
    part->homes = bodies->homes ? patch->homes : NULL;
    patch->largest = disperse_bodies_largest_size(bodies);
    return true;
}

void disperse_patch_free(disperse_patch *patch) {
    const disperse_allocator *allocator = patch->system.context->allocator;
    disperse_release(allocator, patch->system.bodies.points);
    disperse_release(allocator, patch->members);
    disperse_relaxation_free(&patch->system);
}

/* Takes a body as member number `count` if it is in reach, and returns the new count. A patch that
 * is full gives up its rim for it. */
static size_t consider(disperse_patch *patch, const disperse_bodies *bodies, size_t body,
                       size_t count) {
    const size_t focus = patch->members[0].index;
    const double reach = patch->radius + rim * patch->width;
    const double distance =
        disperse_body_clearance(bodies, body, bodies->points + bodies->dimension * focus) +
        patch->width / 2;
    if (distance > reach || body == focus) {
        return count;
    }
    if (count == patch->capacity) {
        disperse_sort(patch->members, count, patch->members + count);
        count -= count / 4;
    }
    /* An obstacle of the whole counts as lying beyond the rim. */
    const double rank = body < bodies->movable ? disperse_max(distance, 0) : reach;
    patch->members[count] = (disperse_keyed){rank, body};
    return count + 1;
}

/* The grid has not followed earlier hops, so a body may be missed. That costs at worst a wasted
 * hop. */
static size_t find_members(disperse_patch *patch, const disperse_relaxation *whole, size_t focus) {
    const disperse_bodies *bodies = &whole->bodies;
    size_t count = 1;
    patch->members[0] = (disperse_keyed){0, focus};
    if (whole->list.grid.count > patch->capacity) {
        const double reach =
            patch->radius + (rim + 0.5) * patch->width + bodies->scale * patch->largest;
        disperse_neighbour_search search =
            disperse_neighbours_near(&whole->list.grid, bodies->points + 2 * focus, reach);
        for (const disperse_neighbour *found; (found = disperse_neighbours_next(&search));) {
            count = consider(patch, bodies, found->index, count);
        }
    } else {
        for (size_t body = 0; body < bodies->count; body++) {
            count = consider(patch, bodies, body, count);
        }
        disperse_budget_spend(&whole->context->budget, bodies->count * bodies->dimension / 2);
    }
    disperse_sort(patch->members, count, patch->members + count);
    return count;
}

static void copy_item(double *to, size_t at, const double *from, size_t item, size_t length) {
    if (from) {
        memcpy(to + length * at, from + length * item, length * sizeof *to);
    }
}

void disperse_patch_cut(disperse_patch *patch, const disperse_relaxation *whole, size_t focus,
                        bool takes_all) {
    const disperse_bodies *bodies = &whole->bodies;
    disperse_bodies *part = &patch->system.bodies;
    disperse_random *random = &whole->context->random;
    patch->width =
        disperse_max(disperse_typical_width(whole),
                     2 * bodies->scale * disperse_body_inner(bodies, bodies->shape, focus));
    const double share = disperse_random_unit(random);
    patch->radius =
        patch->width * (least_radius + (greatest_radius - least_radius) * share * share);
    if (takes_all) {
        patch->radius = INFINITY;
    } else if (bodies->count <= MOST_MOVABLE && disperse_random_below(random, 2)) {
        patch->radius = 3 * greatest_radius * patch->width; /* enough to rearrange a small crowd */
    }
    part->scale = bodies->scale;
    part->count = find_members(patch, whole, focus);
    part->movable = 0;
    for (size_t i = 0; i < part->count; i++) {
        const size_t body = patch->members[i].index;
        copy_item(part->points, i, bodies->points, body, bodies->dimension);
        copy_item(patch->sizes, i, bodies->sizes, body, disperse_size_length(bodies->shape));
        if (body < bodies->movable &&
            (takes_all || (i < MOST_MOVABLE && patch->members[i].key <= patch->radius))) {
            copy_item(patch->anchors, i, bodies->anchors, body, bodies->dimension);
            copy_item(patch->limits, i, bodies->limits, body, 1);
            copy_item(patch->homes, i, bodies->homes, body, bodies->dimension);
            part->movable++;
        }
    }
    disperse_relaxation_disturb(&patch->system);
    disperse_budget_spend(&whole->context->budget, WORK_A_CUT + WORK_A_MEMBER * part->count);
}

void disperse_patch_paste(const disperse_patch *patch, disperse_relaxation *whole) {
    const disperse_bodies *part = &patch->system.bodies;
    for (size_t i = 0; i < part->movable; i++) {
        copy_item(whole->bodies.points, patch->members[i].index, part->points, i, part->dimension);
    }
    whole->bodies.scale = part->scale;
    disperse_relaxation_disturb(whole);
}
