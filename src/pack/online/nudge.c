/* Room for a circle that grows: it and its neighbours are pushed apart by the relaxation layer,
 * each within a limit of where it is, and with the circles beyond them held still. */
#include "pack/online/handle.h"

#include "core/memory.h"
#include "relax/relax.h"

enum { STEPS_A_ROUND = 40, MOST_MOVABLE = 1024, MOST_BODIES = 4096 };

typedef struct stage {
    size_t movable, rounds;
    double limit; /* of a move, in radii of the growing circle */
} stage;

/* The first finds free room at once, and only the last moves anything by half the radius. */
static const stage stages[] = {
    {1, 2, 0.49}, {24, 8, 0.49}, {192, 24, 0.49}, {MOST_MOVABLE, 24, 0.49}, {64, 12, 1.5}};

/* A move is also held to so many times the growth, and so many of the circle's own radii. That
 * keeps a giant's dust out of the patch. */
static const double most_growths = 8;
static const double most_own_radii = 4;

/* Overlaps only tend to zero, so circles that still overlap are pushed as if larger by this share.
 * Swelling them all would set every circle that touches another moving. */
static const double swelling = 0.002;

/* A stage is given up when so many rounds in a row have not lowered the energy by this factor. */
enum { PATIENCE = 4 };
static const double least_fall = 0.7;

typedef struct patch {
    disperse_pack *pack;
    disperse_relaxation system; /* the growing circle first, and the others as they were reached */
    size_t capacity;
    size_t *slots;
    double *anchors, *limits, *sizes, *swollen;
} patch;

/* Sizes are short by what split and rounding may have left, so circles that touch are at rest. */
static bool join(void *context, const pack_resident *resident) {
    patch *self = context;
    disperse_bodies *bodies = &self->system.bodies;
    pack_circle *circle = &self->pack->circles[resident->owner];
    if (circle->in_patch || bodies->count == self->capacity) {
        return circle->in_patch;
    }
    const size_t at = bodies->count++;
    circle->in_patch = true;
    self->slots[at] = resident->owner;
    bodies->points[2 * at] = self->anchors[2 * at] = resident->disc.x;
    bodies->points[2 * at + 1] = self->anchors[2 * at + 1] = resident->disc.y;
    self->sizes[at] = self->swollen[at] =
        resident->disc.radius - 4 * pack_tolerance(&self->pack->outline);
    return true;
}

/* A body may move only once all that it could reach are in the patch. */
static void gather(patch *self, const pack_disc_tree *index, size_t newcomer, size_t movable,
                   double limit) {
    disperse_bodies *bodies = &self->system.bodies;
    bodies->count = bodies->movable = 0;
    join(self, &(pack_resident){.disc = pack_disc_for(self->pack, newcomer), .owner = newcomer});
    for (size_t i = 0; i < bodies->count && i < movable; i++) {
        pack_disc range = pack_disc_for(self->pack, self->slots[i]);
        self->limits[i] = disperse_min(limit, most_own_radii * range.radius);
        range.radius += self->limits[i];
        if (!disperse_pack_disc_tree_visit(index, range, join, self)) {
            break;
        }
        bodies->movable++;
    }
    for (size_t i = 0; i < bodies->count; i++) {
        self->pack->circles[self->slots[i]].in_patch = false;
    }
}

static disperse_status relax_with(patch *self, const double *sizes, int steps,
                                  disperse_strain *strain) {
    self->system.bodies.sizes = sizes;
    disperse_relaxation_disturb(&self->system);
    return disperse_relax(&self->system, &(disperse_descent){.most_steps = steps}, strain);
}

/* Succeeds only when a measurement at the true sizes finds no overlap. */
static disperse_status push_apart(patch *self, size_t rounds) {
    const disperse_relaxation *system = &self->system;
    double lowest = INFINITY;
    size_t last_round = PATIENCE;
    for (size_t round = 0; system->bodies.movable > 0; round++) {
        disperse_strain strain;
        disperse_status status = relax_with(self, self->sizes, 0, &strain);
        if (status != DISPERSE_OK || strain.worst == 0) {
            return status;
        }
        if (strain.energy < least_fall * lowest) {
            lowest = strain.energy;
            last_round = round + PATIENCE;
        }
        if (round == rounds || round == last_round || !isfinite(strain.energy)) {
            break;
        }
        for (size_t i = 0; i < system->awake_count; i++) {
            const size_t body = system->awake[i];
            self->swollen[body] =
                self->sizes[body] + swelling * disperse_min(self->sizes[body], self->limits[0]);
        }
        status = relax_with(self, self->swollen, STEPS_A_ROUND, &strain);
        if (status != DISPERSE_OK) {
            return status;
        }
    }
    return DISPERSE_NO_ROOM;
}

/* The index takes each step before any circle is settled, which may hand it to the gaps. */
static void take_up(const patch *self, pack_disc_tree *index) {
    enum { LEAVE, ARRIVE, SETTLE };
    const disperse_bodies *bodies = &self->system.bodies;
    for (int step = LEAVE; step <= SETTLE; step++) {
        for (size_t i = 0; i < bodies->movable; i++) {
            const pack_disc from = pack_disc_for(self->pack, self->slots[i]);
            const pack_disc to = {bodies->points[2 * i], bodies->points[2 * i + 1], from.radius};
            if (i > 0 && to.x == from.x && to.y == from.y) {
                continue;
            }
            if (step == SETTLE) {
                disperse_pack_settle_indexed(self->pack, self->slots[i], to);
            } else if (step == ARRIVE) {
                disperse_pack_disc_tree_insert(index, &self->pack->outline, to, self->slots[i]);
            } else if (i > 0) {
                disperse_pack_disc_tree_remove(index, from);
            }
        }
    }
}

disperse_status disperse_pack_nudge(disperse_pack *pack, pack_bottom_left *index, size_t newcomer,
                                    double growth) {
    const size_t stage_count = sizeof stages / sizeof *stages;
    const disperse_allocator *allocator = &pack->options.allocator;
    const size_t capacity = index->discs.count < MOST_BODIES ? index->discs.count + 1 : MOST_BODIES;
    disperse_context context = disperse_context_make(allocator, &(disperse_progress){0}, 0);
    patch self = {.pack = pack, .system.context = &context, .capacity = capacity};
    self.slots = disperse_allocate(allocator, capacity, sizeof *self.slots);
    self.anchors = disperse_allocate(allocator, capacity, 7 * sizeof *self.anchors);
    disperse_domain *domain = NULL;
    disperse_status status = self.slots && self.anchors
                                 ? disperse_pack_make_domain(&pack->outline, allocator, &domain)
                                 : DISPERSE_NO_MEMORY;
    if (status == DISPERSE_OK) {
        self.limits = self.anchors + 2 * capacity;
        self.sizes = self.limits + capacity;
        self.swollen = self.sizes + capacity;
        self.system.bodies = (disperse_bodies){.dimension = 2,
                                               .points = self.swollen + capacity,
                                               .scale = 1,
                                               .anchors = self.anchors,
                                               .limits = self.limits,
                                               .domain = domain,
                                               .wall_share = 1};
        status = DISPERSE_NO_ROOM;
    }
    for (size_t k = 0; self.limits && k < stage_count && status == DISPERSE_NO_ROOM; k++) {
        const double radius = pack_room_for(pack, newcomer);
        const double own = pack->circles[newcomer].radius / pack->frame.unit;
        const double limit =
            disperse_min(stages[k].limit * own, most_growths * growth + swelling * radius);
        gather(&self, &index->discs, newcomer, stages[k].movable, limit);
        status = push_apart(&self, stages[k].rounds);
    }
    if (status == DISPERSE_OK) {
        take_up(&self, &index->discs);
    }
    disperse_relaxation_free(&self.system);
    disperse_domain_destroy(domain);
    disperse_release(allocator, self.slots);
    disperse_release(allocator, self.anchors);
    /* Should the outline be no domain, the other steps can still place the circle. */
    return status == DISPERSE_OK || status == DISPERSE_NO_MEMORY ? status : DISPERSE_NO_ROOM;
}
