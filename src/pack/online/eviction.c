/* Making way: a newcomer takes the room of smaller circles, and each of those takes a gap or makes
 * way in turn. The index is changed as it goes, and changed back if any finds no place. */
#include "pack/online/handle.h"

#include "core/memory.h"
#include "core/random.h"

/* Places tried for one circle: so many anywhere, and as many again near the best so far. */
enum { SAMPLES = 48 };

/* A rise through the whole outline costs as much as moving this share of the circle's weight. */
static const double cost_of_level = 0.01;

typedef struct change {
    pack_disc disc;
    size_t slot;
    bool arrives;
} change;

typedef struct eviction {
    disperse_pack *pack;
    pack_bottom_left *index;
    change *changes;
    size_t count, capacity;
    disperse_heap homeless; /* largest first */
    double allowance;       /* the weight that may still be moved */
} eviction;

typedef struct price {
    double radius, most;
    double weight; /* of the circles in the way */
} price;

static pack_disc range_of(const eviction *self, pack_disc disc) {
    return (pack_disc){disc.x, disc.y, disc.radius - pack_tolerance(&self->pack->outline)};
}

static bool add_to_price(void *context, const pack_resident *resident) {
    price *sum = context;
    sum->weight += resident->disc.radius * resident->disc.radius;
    return resident->disc.radius < sum->radius && sum->weight <= sum->most;
}

/* The weight in a disc's way. Infinite when that is over `most`, or a wall or a circle that is no
 * smaller is in the way. */
static double price_of(const eviction *self, pack_disc disc, double most) {
    const pack_disc range = range_of(self, disc);
    price sum = {disc.radius, most, 0};
    return pack_is_inside(&self->pack->outline, (pack_point){disc.x, disc.y}, range.radius) &&
                   disperse_pack_disc_tree_visit(&self->index->discs, range, add_to_price, &sum)
               ? sum.weight
               : (double)INFINITY;
}

/* Moves a place in from the walls that a circle there would cross, one after another. */
static pack_disc pulled_in(const pack_outline *outline, pack_disc disc) {
    for (const pack_wall *wall = outline->walls; wall < outline->walls + outline->wall_count;
         wall++) {
        const double lack = disperse_max(disc.radius - pack_depth(wall, disc.x, disc.y), 0);
        disc.x += lack * wall->inward.x;
        disc.y += lack * wall->inward.y;
    }
    const double rim = disperse_max(outline->inradius - disc.radius, 0);
    const double out = sqrt(disc.x * disc.x + disc.y * disc.y);
    const double share = pack_is_disk(outline) && out > rim ? rim / out : 1;
    return (pack_disc){share * disc.x, share * disc.y, disc.radius};
}

/* Moves `disc` to the cheapest of some random places; false when none is within the allowance. */
static bool sample(const eviction *self, pack_disc *disc) {
    const pack_outline *outline = &self->pack->outline;
    const double radius = disc->radius;
    disperse_random random = {disperse_mix(self->pack->tally.moves) + self->index->discs.count};
    double least = INFINITY;
    for (size_t k = 0; k < (size_t)2 * SAMPLES; k++) {
        pack_disc trial = {.radius = radius};
        trial.x = disperse_random_between(&random, disperse_min(outline->left, 0), outline->right);
        trial.y = disperse_random_between(&random, outline->bottom, outline->height);
        if (k >= SAMPLES && isfinite(least)) {
            const double reach = radius * (2 - (double)k / SAMPLES);
            trial.x = disc->x + disperse_random_between(&random, -reach, reach);
            trial.y = disc->y + disperse_random_between(&random, -reach, reach);
        }
        trial = pulled_in(outline, trial);
        const double level = pack_level_of(outline, (pack_point){trial.x, trial.y}) / outline->size;
        const double cost = price_of(self, trial, disperse_min(least, self->allowance)) +
                            cost_of_level * level * radius * radius;
        if (cost < least) {
            least = cost;
            *disc = trial;
        }
    }
    return isfinite(least);
}

static bool record(eviction *self, change entry) {
    if (!DISPERSE_RESERVE(&self->pack->options.allocator, self->changes, self->capacity,
                          self->count + 1)) {
        return false;
    }
    self->changes[self->count++] = entry;
    return true;
}

static bool record_departure(void *context, const pack_resident *resident) {
    return record(context, (change){resident->disc, resident->owner, false});
}

static void apply(const eviction *self, const change *entry, bool forwards) {
    if (entry->arrives == forwards) {
        disperse_pack_disc_tree_insert(&self->index->discs, &self->pack->outline, entry->disc,
                                       entry->slot);
    } else {
        disperse_pack_disc_tree_remove(&self->index->discs, entry->disc);
    }
}

/* Puts a circle in the index, and takes out those in its way unless the place is known to be free.
 */
static disperse_status occupy(eviction *self, size_t slot, pack_disc disc, bool is_free) {
    const size_t first = self->count;
    if (!(is_free || disperse_pack_disc_tree_visit(&self->index->discs, range_of(self, disc),
                                                   record_departure, self)) ||
        !record(self, (change){disc, slot, true}) ||
        !disperse_heap_reserve(&self->homeless, &self->pack->options.allocator, self->count)) {
        self->count = first;
        return DISPERSE_NO_MEMORY;
    }
    for (const change *entry = self->changes + first; entry < self->changes + self->count;
         entry++) {
        apply(self, entry, true);
        if (!entry->arrives) {
            self->allowance -= entry->disc.radius * entry->disc.radius;
            disperse_heap_push(&self->homeless, -entry->disc.radius, entry->slot);
        }
    }
    return DISPERSE_OK;
}

/* Only smaller circles yield, and the largest are housed first, so none moves twice. */
static disperse_status evict(eviction self, size_t newcomer, pack_disc place) {
    disperse_pack *pack = self.pack;
    if (!isfinite(price_of(&self, place, self.allowance))) {
        return DISPERSE_NO_ROOM;
    }
    disperse_status status = disperse_pack_prepare_moves(pack)
                                 ? occupy(&self, newcomer, place, false)
                                 : DISPERSE_NO_MEMORY;
    while (status == DISPERSE_OK && self.homeless.count > 0) {
        const disperse_keyed next = disperse_heap_pop(&self.homeless);
        pack_disc disc = {.radius = -next.key};
        const bool is_free = disperse_pack_bottom_left_find(self.index, &pack->outline, &disc);
        status = is_free || sample(&self, &disc) ? occupy(&self, next.index, disc, is_free)
                                                 : DISPERSE_NO_ROOM;
    }
    while (self.count > 0) {
        const change *entry = &self.changes[--self.count];
        if (status != DISPERSE_OK) {
            apply(&self, entry, false);
        } else if (entry->arrives) {
            disperse_pack_settle_indexed(pack, entry->slot, entry->disc);
        }
    }
    disperse_release(&pack->options.allocator, self.changes);
    disperse_heap_free(&self.homeless, &pack->options.allocator);
    return status;
}

/* Tries the lowest place among the larger circles alone, which finds what is too tight to sample.
 */
static disperse_status evict_between_larger(const eviction *self, size_t newcomer) {
    /* Of the newcomer's radius: the smallest circles are asked first. */
    static const double shares[] = {0.2, 0.4, 0.7, 1};
    disperse_pack *pack = self->pack;
    pack_bottom_left larger = {0};
    disperse_status status = DISPERSE_NO_ROOM;
    for (size_t k = 0; k < sizeof shares / sizeof *shares && status == DISPERSE_NO_ROOM; k++) {
        const pack_disc_tree *all = &self->index->discs;
        pack_disc disc = {.radius = pack_room_for(pack, newcomer)};
        pack_disc_tree_clear(&larger.discs);
        if (!disperse_pack_bottom_left_reserve(&larger, &pack->options.allocator, all->count)) {
            status = DISPERSE_NO_MEMORY;
            break;
        }
        for (size_t i = 0; i < all->count; i++) {
            if (all->residents[i].disc.radius >= shares[k] * disc.radius) {
                disperse_pack_disc_tree_insert(&larger.discs, &pack->outline,
                                               all->residents[i].disc, i);
            }
        }
        if (larger.discs.count < all->count &&
            disperse_pack_bottom_left_find(&larger, &pack->outline, &disc)) {
            status = evict(*self, newcomer, disc);
        }
    }
    disperse_pack_bottom_left_free(&larger, &pack->options.allocator);
    return status;
}

disperse_status disperse_pack_make_way(disperse_pack *pack, pack_bottom_left *index,
                                       size_t newcomer, double allowance) {
    const eviction self = {.pack = pack, .index = index, .allowance = allowance};
    pack_disc disc = {.radius = pack_room_for(pack, newcomer)};
    const disperse_status status =
        sample(&self, &disc) ? evict(self, newcomer, disc) : DISPERSE_NO_ROOM;
    return status == DISPERSE_NO_ROOM && allowance > 0 ? evict_between_larger(&self, newcomer)
                                                       : status;
}

disperse_status disperse_pack_make_way_in_place(disperse_pack *pack, pack_bottom_left *index,
                                                size_t newcomer, double allowance) {
    return evict((eviction){.pack = pack, .index = index, .allowance = allowance}, newcomer,
                 pulled_in(&pack->outline, pack_disc_for(pack, newcomer)));
}
