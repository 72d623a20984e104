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
static bool join(patch *self, const pack_resident *resident) {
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
        resident->disc.radius - 4 * pack_tolerance(&self->pack->vessel.outline);
    return true;
}

/* A body may move only once all that it could reach are in the patch. */
static void gather(patch *self, size_t newcomer, size_t movable, double limit) {
    disperse_bodies *bodies = &self->system.bodies;
    bodies->count = bodies->movable = 0;
    join(self, &(pack_resident){.disc = pack_disc_for(self->pack, newcomer), .owner = newcomer});
    for (size_t i = 0; i < bodies->count && i < movable; i++) {
        pack_disc range = pack_disc_for(self->pack, self->slots[i]);
        self->limits[i] = disperse_min(limit, most_own_radii * range.radius);
        range.radius += self->limits[i];
        pack_walk walk;
        const pack_resident *near = disperse_pack_walk_first(&walk, &self->pack->gaps.discs, range);
        while (near && join(self, near)) {
            near = disperse_pack_walk_next(&walk);
        }
        if (near) {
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
        disperse_strain strain = {0};
        DISPERSE_TRY(relax_with(self, self->sizes, 0, &strain));
        if (strain.worst == 0) {
            return DISPERSE_OK;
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
        DISPERSE_TRY(relax_with(self, self->swollen, STEPS_A_ROUND, &strain));
    }
    return DISPERSE_NO_ROOM;
}

static bool has_moved(const patch *self, size_t body) {
    const double *point = self->system.bodies.points + 2 * body;
    return point[0] != self->anchors[2 * body] || point[1] != self->anchors[2 * body + 1];
}

/* All that move leave the gaps before any arrives, since discs there must lie apart. The growing
 * circle has left already. */
static void take_up(const patch *self) {
    disperse_pack *pack = self->pack;
    const disperse_bodies *bodies = &self->system.bodies;
    for (size_t i = 1; i < bodies->movable; i++) {
        if (has_moved(self, i)) {
            disperse_pack_disc_tree_remove(&pack->gaps.discs, pack_disc_for(pack, self->slots[i]));
        }
    }
    for (size_t i = 0; i < bodies->movable; i++) {
        const size_t slot = self->slots[i];
        const pack_disc to = {bodies->points[2 * i], bodies->points[2 * i + 1],
                              pack_room_for(pack, slot)};
        if (i == 0 || has_moved(self, i)) {
            pack_gaps_insert(&pack->gaps, to, slot);
            disperse_pack_settle_in_gaps(pack, slot, to);
        }
    }
}

disperse_status disperse_pack_nudge(disperse_pack *pack, size_t newcomer, double growth) {
    const pack_outline *outline = &pack->vessel.outline;
    if (pack_room_for(pack, newcomer) > outline->inradius + pack_tolerance(outline)) {
        return DISPERSE_NO_ROOM;
    }
    const size_t capacity =
        pack->gaps.discs.count < MOST_BODIES ? pack->gaps.discs.count + 1 : MOST_BODIES;
    disperse_arena arena = {.allocator = &pack->options.allocator};
    disperse_context context = disperse_context_make(arena.allocator, &(disperse_progress){0}, 0);
    patch self = {.pack = pack, .system.context = &context, .capacity = capacity};
    disperse_bodies *bodies = &self.system.bodies;
    *bodies = (disperse_bodies){.dimension = 2, .scale = 1, .wall_share = 1};
    bodies->points = disperse_arena_take(&arena, capacity, 2 * sizeof *bodies->points);
    bodies->anchors = self.anchors =
        disperse_arena_take(&arena, capacity, 2 * sizeof *self.anchors);
    bodies->limits = self.limits = disperse_arena_take(&arena, capacity, sizeof *self.limits);
    self.sizes = disperse_arena_take(&arena, capacity, sizeof *self.sizes);
    self.swollen = disperse_arena_take(&arena, capacity, sizeof *self.swollen);
    self.slots = disperse_arena_take(&arena, capacity, sizeof *self.slots);
    disperse_domain *domain = NULL;
    disperse_status status = arena.has_failed
                                 ? DISPERSE_NO_MEMORY
                                 : disperse_pack_make_domain(outline, arena.allocator, &domain);
    bodies->domain = domain;
    status = status == DISPERSE_OK ? DISPERSE_NO_ROOM : status;
    const double own = pack->circles[newcomer].radius / pack->vessel.unit;
    const double most = most_growths * growth + swelling * pack_room_for(pack, newcomer);
    for (size_t k = 0; k < sizeof stages / sizeof *stages && status == DISPERSE_NO_ROOM; k++) {
        gather(&self, newcomer, stages[k].movable, disperse_min(stages[k].limit * own, most));
        status = push_apart(&self, stages[k].rounds);
    }
    if (status == DISPERSE_OK) {
        take_up(&self);
    }
    disperse_relaxation_free(&self.system);
    disperse_domain_destroy(domain);
    disperse_arena_free(&arena);
    /* Should the outline be no domain, the other steps can still place the circle. */
    return status == DISPERSE_OK || status == DISPERSE_NO_MEMORY ? status : DISPERSE_NO_ROOM;
}
