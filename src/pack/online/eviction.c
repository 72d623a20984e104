/* A newcomer takes a gap or the room of smaller circles, and each of those does so in turn. The
 * gaps are changed as it goes, and changed back if any finds no place. */
#include "pack/online/handle.h"

#include "core/memory.h"
#include "core/random.h"

enum {
    SAMPLES = 96, /* places tried for one circle */
    OUTSIZE = 16  /* times the mean weight */
};

/* A rise through the whole outline costs as much as moving this share of the circle's weight. */
static const double cost_of_level = 0.01;

typedef struct change {
    pack_disc disc;
    size_t slot;
    bool arrives;
} change;

typedef struct eviction {
    disperse_pack *pack;
    change *changes;
    size_t count, capacity;
    disperse_heap homeless; /* largest first */
    double allowance;       /* the weight that may still be moved */
} eviction;

/* The weight in a disc's way. Infinite when that is over `most`, or a wall or a circle that is no
 * smaller is in the way. */
static double price_of(const pack_gaps *gaps, pack_disc disc, double most) {
    if (!pack_is_inside(&gaps->outline, (pack_point){disc.x, disc.y},
                        disc.radius - pack_tolerance(&gaps->outline))) {
        return INFINITY;
    }
    double weight = 0;
    pack_walk walk;
    for (const pack_resident *other = pack_first_in_way(&walk, gaps, disc); other;
         other = disperse_pack_walk_next(&walk)) {
        weight += other->disc.radius * other->disc.radius;
        if (other->disc.radius >= disc.radius || weight > most) {
            return INFINITY;
        }
    }
    return weight;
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
    const pack_gaps *gaps = &self->pack->gaps;
    const pack_outline *outline = &gaps->outline;
    const double radius = disc->radius;
    disperse_random random = {disperse_mix(self->pack->tally.moves) + gaps->discs.count};
    double least = INFINITY;
    for (size_t k = 0; k < SAMPLES; k++) {
        pack_disc trial = {.radius = radius};
        trial.x = disperse_random_between(&random, disperse_min(outline->left, 0), outline->right);
        trial.y = disperse_random_between(&random, outline->bottom, outline->height);
        trial = pulled_in(outline, trial);
        const double level = pack_level_of(outline, (pack_point){trial.x, trial.y}) / outline->size;
        const double cost = price_of(gaps, trial, disperse_min(least, self->allowance)) +
                            cost_of_level * level * radius * radius;
        if (cost < least) {
            least = cost;
            *disc = trial;
        }
    }
    return isfinite(least);
}

static void apply(pack_gaps *gaps, const change *entry, bool forwards) {
    if (entry->arrives == forwards) {
        pack_gaps_insert(gaps, entry->disc, entry->slot);
    } else {
        disperse_pack_disc_tree_remove(&gaps->discs, entry->disc);
    }
}

static disperse_status make_change(eviction *self, change entry) {
    const disperse_allocator *allocator = &self->pack->options.allocator;
    if (!DISPERSE_RESERVE(allocator, self->changes, self->capacity, self->count + 1) ||
        !disperse_heap_reserve(&self->homeless, allocator, self->homeless.count + !entry.arrives)) {
        return DISPERSE_NO_MEMORY;
    }
    self->changes[self->count++] = entry;
    apply(&self->pack->gaps, &entry, true);
    if (!entry.arrives) {
        self->allowance -= entry.disc.radius * entry.disc.radius;
        disperse_heap_push(&self->homeless, -entry.disc.radius, entry.slot);
    }
    return DISPERSE_OK;
}

/* Puts a circle in a gap, or else takes out those in its way. For one far above a crowd's mean,
 * first fit is slow and may miss free room, so sampling comes first. */
static disperse_status house(eviction *self, size_t slot) {
    pack_gaps *gaps = &self->pack->gaps;
    pack_disc disc = {.radius = pack_room_for(self->pack, slot)};
    const double mean =
        disperse_sum_value(self->pack->weight) / disperse_max((double)gaps->discs.count, 1);
    const bool is_outsize =
        gaps->discs.count > DISPERSE_PACK_GAPS_LIMIT && disc.radius * disc.radius > OUTSIZE * mean;
    const bool is_sampled = is_outsize && sample(self, &disc);
    const bool is_free = !is_sampled && disperse_pack_gaps_find(gaps, &disc);
    if (!is_sampled && !is_free && (is_outsize || self->allowance <= 0 || !sample(self, &disc))) {
        return DISPERSE_NO_ROOM;
    }
    pack_walk walk;
    for (const pack_resident *other; !is_free && (other = pack_first_in_way(&walk, gaps, disc));) {
        DISPERSE_TRY(make_change(self, (change){other->disc, other->owner, false}));
    }
    return make_change(self, (change){disc, slot, true});
}

/* Only smaller circles yield, and the largest are housed first, so none moves twice. */
disperse_status disperse_pack_add_to_gaps(disperse_pack *pack, size_t newcomer, double allowance) {
    eviction self = {.pack = pack, .allowance = allowance};
    disperse_status status =
        disperse_pack_index(pack) ? house(&self, newcomer) : DISPERSE_NO_MEMORY;
    while (status == DISPERSE_OK && self.homeless.count > 0) {
        status = house(&self, disperse_heap_pop(&self.homeless).index);
    }
    while (self.count > 0) {
        const change *entry = &self.changes[--self.count];
        if (status != DISPERSE_OK) {
            apply(&pack->gaps, entry, false);
        } else if (entry->arrives) {
            disperse_pack_settle_in_gaps(pack, entry->slot, entry->disc);
        }
    }
    disperse_release(&pack->options.allocator, self.changes);
    disperse_heap_free(&self.homeless, &pack->options.allocator);
    return status;
}
